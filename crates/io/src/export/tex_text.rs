//! Any text as TeX that prints it, with nothing but the fonts that every TeX has.

use std::collections::BTreeSet;

use crate::tex_symbols;
use crate::tex_symbols::{LEVEL, LOWERED, RAISED, translated};

/// A letter that it has no way to print becomes a question mark, and is added to `lost`.
pub(super) fn escaped(text: &str, lost: &mut BTreeSet<char>) -> String {
    let mut each = |letter| {
        printed(letter).unwrap_or_else(|| {
            lost.insert(letter);
            "{?}".into()
        })
    };
    // Neighbouring formulas are one, or their signs would open a display.
    text.chars().map(&mut each).collect::<String>().replace("$$", "{}").replace("  ", " \\ ")
}

fn printed(letter: char) -> Option<String> {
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
        // These would join their neighbours in other signs.
        '-' | '`' | '\'' => format!("{{{letter}}}"),
        '–' => "{--}".into(),
        '—' => "{---}".into(),
        '−' => formula("-"),
        '′' => formula("{}'"),
        '″' => formula("{}''"),
        '°' => formula("{}^\\circ"),
        _ if letter.is_whitespace() => " ".into(),
        _ if let Some((_, word)) = tex_symbols::all().find(|(sign, _)| *sign == letter) => {
            formula(&format!("\\{word}"))
        }
        _ if let Some(level) = translated(letter, RAISED, LEVEL) => {
            formula(&format!("{{}}^{{\\mathsf{{{level}}}}}"))
        }
        _ if let Some(level) = translated(letter, LOWERED, LEVEL) => {
            formula(&format!("{{}}_{{\\mathsf{{{level}}}}}"))
        }
        _ if let Some(latin) = translated(letter, "ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo") => {
            latin.into()
        }
        // The others of these blocks need fonts that may not be there.
        _ if letter.is_ascii_graphic()
            || ('À'..='ž').contains(&letter) && !"ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(letter) =>
        {
            letter.into()
        }
        _ => return None,
    })
}
