//! Escaping text for TeX, using only the fonts that every installation has.

use std::collections::BTreeSet;

use crate::tex_symbols;
use crate::tex_symbols::{BASELINE, SUBSCRIPTS, SUPERSCRIPTS, translated};

/// Returns TeX that prints `text`. A character that cannot be printed becomes a question mark, and is added
/// to `unprintable`.
pub(super) fn escaped(text: &str, unprintable: &mut BTreeSet<char>) -> String {
    let mut escape = |letter| {
        escape_char(letter).unwrap_or_else(|| {
            unprintable.insert(letter);
            "{?}".into()
        })
    };
    // Adjacent formulas are merged, because `$$` would open display math.
    text.chars().map(&mut escape).collect::<String>().replace("$$", "{}").replace("  ", " \\ ")
}

/// Returns TeX that prints one character, or `None` if there is none.
fn escape_char(letter: char) -> Option<String> {
    let formula = |text: &str| format!("${text}$");
    Some(match letter {
        '#' | '%' | '&' | '_' => format!("\\{letter}"),
        '$' => "{\\char36}".into(),
        '^' => "\\^{}".into(),
        '{' | '}' => formula(&format!("\\{letter}")),
        '<' | '>' | '|' => formula(&letter.to_string()),
        '"' | '”' => "{''}".into(),
        '“' => "{``}".into(),
        '„' => "{,,}".into(),
        '‘' => "{`}".into(),
        '’' => "{'}".into(),
        // Without braces, these would form ligatures with their neighbours.
        '-' | '`' | '\'' => format!("{{{letter}}}"),
        '–' => "{--}".into(),
        '—' => "{---}".into(),
        '−' => formula("-"),
        '′' => formula("{}'"),
        '″' => formula("{}''"),
        '°' => formula("{}^\\circ"),
        _ if letter.is_whitespace() => " ".into(),
        _ if let Some((_, command)) = tex_symbols::all().find(|(symbol, _)| *symbol == letter) => {
            formula(&format!("\\{command}"))
        }
        _ if let Some(baseline) = translated(letter, SUPERSCRIPTS, BASELINE) => {
            formula(&format!("{{}}^{{\\mathsf{{{baseline}}}}}"))
        }
        _ if let Some(baseline) = translated(letter, SUBSCRIPTS, BASELINE) => {
            formula(&format!("{{}}_{{\\mathsf{{{baseline}}}}}"))
        }
        _ if let Some(latin) = translated(letter, "ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo") => {
            latin.into()
        }
        // The excluded Latin letters need fonts that may not be installed.
        _ if letter.is_ascii_graphic()
            || ('À'..='ž').contains(&letter) && !"ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(letter) =>
        {
            letter.into()
        }
        _ => return None,
    })
}
