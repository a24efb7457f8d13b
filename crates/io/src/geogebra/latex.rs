//! Formulas in LaTeX as plain text, as near as that can come.

use crate::tex_symbols;
use crate::tex_symbols::{LEVEL, LOWERED, RAISED, translated};

/// Groups within groups are followed so deep, and beyond that only lose their braces.
const DEEPEST: usize = 20;

pub(super) fn plain(latex: &str) -> String {
    let text = group(&mut { latex }, 0);
    Vec::from_iter(text.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" "))).join("\n")
}

/// `A_1` and `A_{12}` with their digits lowered, as GeoGebra shows them in any text.
pub(super) fn with_indices(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('_') {
        let braced = after.strip_prefix('{').and_then(|inner| {
            inner[..inner.floor_char_boundary(40)].find('}').map(|end| (&inner[..end], &inner[end + 1..]))
        });
        let (index, later) = braced.unwrap_or_else(|| after.split_at(after.ceil_char_boundary(1)));
        plain += before;
        plain += &shifted(index, '_', LOWERED);
        rest = later;
    }
    plain + rest
}

fn shifted(text: &str, sign: char, letters: &str) -> String {
    let small = text.chars().map(|letter| translated(letter, LEVEL, letters)).collect::<Option<String>>();
    small
        .filter(|small| !small.is_empty())
        .unwrap_or_else(|| format!("{sign}{}", if sign == '^' { bracketed(text) } else { text.into() }))
}

fn bracketed(text: &str) -> String {
    if text.trim().contains([' ', '+', '-', '/', '·', '√']) {
        format!("({})", text.trim())
    } else {
        text.trim().into()
    }
}

/// Up to a closing brace.
fn group(rest: &mut &str, depth: usize) -> String {
    let mut text = String::new();
    while !rest.is_empty() {
        match rest.strip_prefix('}') {
            Some(after) if depth > 0 => {
                *rest = after;
                break;
            }
            _ => text += &piece(rest, depth),
        }
    }
    text
}

fn piece(rest: &mut &str, depth: usize) -> String {
    let Some(letter) = rest.chars().next() else { return String::new() };
    *rest = &rest[letter.len_utf8()..];
    match letter {
        '{' if depth < DEEPEST => group(rest, depth + 1),
        '^' if depth < DEEPEST => match argument(rest, depth) {
            ring if ring == "°" => ring,
            power => shifted(&power, '^', RAISED),
        },
        '_' if depth < DEEPEST => shifted(&argument(rest, depth), '_', LOWERED),
        '\\' if depth < DEEPEST => command(rest, depth),
        '{' | '}' | '$' => String::new(),
        '~' | '&' | '\n' => " ".into(),
        _ => letter.into(),
    }
}

fn argument(rest: &mut &str, depth: usize) -> String {
    *rest = rest.trim_start();
    piece(rest, depth + 1)
}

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
        _ => {
            tex_symbols::all().find(|(_, own)| *own == word).map(|(sign, _)| sign.into()).unwrap_or_default()
        }
    }
}
