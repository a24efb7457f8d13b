//! Converting LaTeX formulas to the nearest plain Unicode text.

use crate::tex_symbols;
use crate::tex_symbols::{BASELINE, SUBSCRIPTS, SUPERSCRIPTS, translated};

/// The depth to which nested groups are parsed. Deeper ones only lose their braces.
const MAX_DEPTH: usize = 20;

/// Converts a formula to plain text. Commands that only affect the look are dropped.
pub(super) fn to_plain_text(latex: &str) -> String {
    let text = group(&mut { latex }, 0);
    Vec::from_iter(text.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" "))).join("\n")
}

/// Turns the indices in `A_1` and `A_{12}` into subscripts, as GeoGebra does in any text.
pub(super) fn with_indices(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('_') {
        let braced = after.strip_prefix('{').and_then(|inner| {
            inner[..inner.floor_char_boundary(40)].find('}').map(|end| (&inner[..end], &inner[end + 1..]))
        });
        let (index, later) = braced.unwrap_or_else(|| after.split_at(after.ceil_char_boundary(1)));
        plain += before;
        plain += &to_script(index, '_', SUBSCRIPTS);
        rest = later;
    }
    plain + rest
}

/// Writes a text in `letters`, which are the subscripts or superscripts. If one is missing, writes it after
/// `sign`.
fn to_script(text: &str, sign: char, letters: &str) -> String {
    let small = text.chars().map(|letter| translated(letter, BASELINE, letters)).collect::<Option<String>>();
    small
        .filter(|small| !small.is_empty())
        .unwrap_or_else(|| format!("{sign}{}", if sign == '^' { bracketed(text) } else { text.into() }))
}

/// Puts a text in parentheses if it has more than one term.
fn bracketed(text: &str) -> String {
    if text.trim().contains([' ', '+', '-', '/', '·', '√']) {
        format!("({})", text.trim())
    } else {
        text.trim().into()
    }
}

/// Consumes and converts the text up to the closing brace.
fn group(rest: &mut &str, depth: usize) -> String {
    let mut text = String::new();
    while !rest.is_empty() {
        match rest.strip_prefix('}') {
            Some(after) if depth > 0 => {
                *rest = after;
                break;
            }
            _ => text += &atom(rest, depth),
        }
    }
    text
}

/// Consumes and converts one character, group or command.
fn atom(rest: &mut &str, depth: usize) -> String {
    let Some(letter) = rest.chars().next() else { return String::new() };
    *rest = &rest[letter.len_utf8()..];
    match letter {
        '{' if depth < MAX_DEPTH => group(rest, depth + 1),
        '^' if depth < MAX_DEPTH => match argument(rest, depth) {
            ring if ring == "°" => ring,
            power => to_script(&power, '^', SUPERSCRIPTS),
        },
        '_' if depth < MAX_DEPTH => to_script(&argument(rest, depth), '_', SUBSCRIPTS),
        '\\' if depth < MAX_DEPTH => command(rest, depth),
        '{' | '}' | '$' => String::new(),
        '~' | '&' | '\n' => " ".into(),
        _ => letter.into(),
    }
}

fn argument(rest: &mut &str, depth: usize) -> String {
    *rest = rest.trim_start();
    atom(rest, depth + 1)
}

/// Consumes and converts a command with its arguments. The backslash has already been consumed.
fn command(rest: &mut &str, depth: usize) -> String {
    let length = rest.len() - rest.trim_start_matches(|letter: char| letter.is_ascii_alphabetic()).len();
    let word;
    (word, *rest) = rest.split_at(rest.ceil_char_boundary(length.max(1)));
    match word {
        "\\" | "cr" => "\n".into(),
        "," | ";" | ":" | " " | "quad" | "qquad" => " ".into(),
        "frac" | "dfrac" | "tfrac" => {
            format!("{}/{}", bracketed(&argument(rest, depth)), bracketed(&argument(rest, depth)))
        }
        "therefore" => "∴".into(),
        "square" | "Box" => "□".into(),
        "sqrt" => format!("√{}", bracketed(&argument(rest, depth))),
        "circ" | "degree" => "°".into(),
        "overrightarrow" | "vec" => format!("→{}", argument(rest, depth)),
        "widehat" | "measuredangle" => "∠".into(),
        "overarc" | "wideparen" => "⌒".into(),
        "color" | "textcolor" | "colorbox" | "bgcolor" | "begin" | "end" | "hspace" | "vspace"
        | "scalebox" | "phantom" => {
            argument(rest, depth);
            String::new()
        }
        "sin" | "cos" | "tan" | "cot" | "ln" | "log" | "lim" | "min" | "max" | "exp" | "%" | "$" | "&"
        | "#" | "_" | "{" | "}" => word.into(),
        // The rest only change how the letters after them look.
        _ => tex_symbols::all()
            .find(|(_, command)| *command == word)
            .map(|(sign, _)| sign.into())
            .unwrap_or_default(),
    }
}
