//! What may be a name, and the names that new objects get.

use poncelet_ops::Kind;

use super::{Dependency, Objects};

pub fn is_name_start(letter: char) -> bool {
    letter.is_alphabetic() || letter == '_'
}

pub fn is_name_part(letter: char) -> bool {
    is_name_start(letter) || letter.is_ascii_digit() || matches!(letter, '\'' | '₀'..='₉')
}

/// A name that is no plain one stands between two of these, which are kept as part of it.
pub const NAME_QUOTE: char = '`';

fn can_be_quoted(letter: char) -> bool {
    !letter.is_control() && letter != NAME_QUOTE
}

/// How many letters at the start of a text make a plain name, such as `A1'` or `h_{a,b}`.
pub fn name_length(letters: impl Iterator<Item = char>) -> usize {
    let (mut length, mut previous, mut is_in_braces) = (0, ' ', false);
    for (k, letter) in letters.enumerate() {
        match letter {
            '}' if is_in_braces => (is_in_braces, length) = (false, k + 1),
            _ if is_in_braces && letter != '{' && can_be_quoted(letter) => {}
            _ if is_in_braces => break,
            '{' if previous == '_' => is_in_braces = true,
            _ if is_name_start(letter) || (k > 0 && is_name_part(letter)) => length = k + 1,
            _ => break,
        }
        previous = letter;
    }
    length
}

pub fn is_name(text: &str) -> bool {
    !text.is_empty() && name_for(bare_name(text)) == text
}

/// The name that reads as any text does: that itself, or else it in quotes.
pub fn name_for(text: &str) -> String {
    // The language reads these as a prime and a degree sign.
    let is_plain = !text.is_empty()
        && name_length(text.chars()) == text.chars().count()
        && !text.contains(['º', '’', '′']);
    if is_plain {
        return text.into();
    }
    let inner =
        String::from_iter(text.chars().map(|letter| if can_be_quoted(letter) { letter } else { '_' }));
    format!("{NAME_QUOTE}{}{NAME_QUOTE}", if inner.is_empty() { " " } else { &inner })
}

/// Without its quotes.
pub fn bare_name(name: &str) -> &str {
    name.strip_prefix(NAME_QUOTE).and_then(|rest| rest.strip_suffix(NAME_QUOTE)).unwrap_or(name)
}

impl Objects<'_> {
    /// An unused name in the letters that geometers expect for what is made so.
    pub fn fresh_name(&self, made: &Dependency) -> String {
        // Without e, i, I, J and π, which mean something else.
        let stems = match (made.kind, made.operation.name()) {
            (Kind::Point | Kind::SpacePoint, _) => "A B C D E F G H K L M N O P Q R S T U V W X Y Z",
            (Kind::Line | Kind::Ray, _) => "a b f g h l m n p q",
            (Kind::Segment | Kind::Vector, _) => "s u v w",
            (Kind::Conic, "Circle" | "Compass" | "TangentCircle") | (Kind::Arc, _) => "c",
            (Kind::Conic | Kind::Cubic | Kind::Locus | Kind::Cloud, _) => "k",
            (Kind::Collineation | Kind::Correlation | Kind::Warp, _) => "Φ Ψ Ω",
            (Kind::Boolean, poncelet_ops::table::REQUIRE) => "rule",
            (Kind::Boolean, _) => "z",
            (Kind::Words | Kind::Text | Kind::Geometry, _) => "o",
            (Kind::Bitmap | Kind::Picture, _) => "picture",
            (Kind::Polygon | Kind::Tiling, _) => "t",
            (Kind::Solid | Kind::Mesh, _) => "solid",
            (Kind::Plane, _) => "plane",
            (Kind::Number, poncelet_ops::table::VOLUME) => "volume",
            (Kind::Number, "Angle") => "α β γ δ θ φ ψ ω",
            (Kind::Number, "Distance") => "d",
            (Kind::Number, "Area") => "area",
            (Kind::Number, "CrossRatio") => "λ",
            (Kind::Number, _) => "r",
        };
        let free_in = |round: usize| {
            // Rules are many and alike, so all are numbered.
            let suffix = match round + usize::from(made.is_requirement()) {
                0 => String::new(),
                number => number.to_string(),
            };
            let mut names = stems.split(' ').map(|stem| format!("{stem}{suffix}"));
            names.find(|name| self.named(name).is_none())
        };
        // Doubling, then halving, finds the end of the full rounds without walking through them.
        let (mut full, mut open) = (0, 0);
        while free_in(open).is_none() {
            (full, open) = (open, open * 2 + 1);
        }
        while open - full > 1 {
            let middle = full.midpoint(open);
            *(if free_in(middle).is_some() { &mut open } else { &mut full }) = middle;
        }
        free_in(open).unwrap_or_default()
    }
}
