//! The syntax of names, and the names that new objects get.

use poncelet_ops::{Kind, OpId};

use super::{Dependency, Objects};

/// The character that encloses a name which is not an identifier. The quotes are part of the name.
pub const NAME_QUOTE: char = '`';

/// Returns whether an identifier can start with this character.
pub fn is_name_start(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

/// Returns whether an identifier can continue with this character.
pub fn is_name_part(character: char) -> bool {
    is_name_start(character) || character.is_ascii_digit() || matches!(character, '\'' | '₀'..='₉')
}

fn can_be_quoted(character: char) -> bool {
    !character.is_control() && character != NAME_QUOTE
}

/// Returns how many characters at the start of a text form an identifier, such as `A1'` or `h_{a,b}`.
pub fn name_length(characters: impl Iterator<Item = char>) -> usize {
    let mut length = 0;
    let mut previous = ' ';
    let mut is_in_braces = false;
    for (index, character) in characters.enumerate() {
        match character {
            '}' if is_in_braces => {
                is_in_braces = false;
                length = index + 1;
            }
            _ if is_in_braces && character != '{' && can_be_quoted(character) => {}
            _ if is_in_braces => break,
            '{' if previous == '_' => is_in_braces = true,
            _ if is_name_start(character) || (index > 0 && is_name_part(character)) => length = index + 1,
            _ => break,
        }
        previous = character;
    }
    length
}

/// Returns whether a text is a valid name: an identifier, or other text in quotes.
pub fn is_name(text: &str) -> bool {
    !text.is_empty() && name_for(bare_name(text)) == text
}

/// Turns any text into a name: the text itself if it is an identifier, and otherwise the text in quotes.
pub fn name_for(text: &str) -> String {
    // The command language reads these three as a degree sign and as primes.
    let is_identifier = !text.is_empty()
        && name_length(text.chars()) == text.chars().count()
        && !text.contains(['º', '’', '′']);
    if is_identifier {
        return text.into();
    }
    let inner: String =
        text.chars().map(|character| if can_be_quoted(character) { character } else { '_' }).collect();
    format!("{NAME_QUOTE}{}{NAME_QUOTE}", if inner.is_empty() { " " } else { &inner })
}

/// Returns a name without its quotes, if it has any.
pub fn bare_name(name: &str) -> &str {
    name.strip_prefix(NAME_QUOTE).and_then(|rest| rest.strip_suffix(NAME_QUOTE)).unwrap_or(name)
}

/// Returns the names that geometers expect for such an object, separated by spaces. They leave out
/// e, i, I, J and π, which are constants.
fn customary_names(dependency: &Dependency) -> &'static str {
    match (dependency.kind, dependency.operation.id) {
        (Kind::Point | Kind::SpacePoint, _) => "A B C D E F G H K L M N O P Q R S T U V W X Y Z",
        (Kind::Line | Kind::Ray, _) => "a b f g h l m n p q",
        (Kind::Segment | Kind::Vector, _) => "s u v w",
        (Kind::Conic, OpId::Circle | OpId::Compass | OpId::TangentCircle) | (Kind::Arc, _) => "c",
        (Kind::Conic | Kind::Cubic | Kind::Locus | Kind::PointSet, _) => "k",
        (Kind::Collineation | Kind::Correlation | Kind::NonlinearMap, _) => "Φ Ψ Ω",
        (Kind::Boolean, OpId::Require) => "rule",
        (Kind::Boolean, _) => "z",
        (Kind::Quotation | Kind::Text | Kind::Geometry, _) => "o",
        (Kind::Bitmap | Kind::Picture, _) => "picture",
        (Kind::Polygon | Kind::Tiling, _) => "t",
        (Kind::Solid | Kind::Mesh, _) => "solid",
        (Kind::Plane, _) => "plane",
        (Kind::Number, OpId::Volume) => "volume",
        (Kind::Number, OpId::Angle) => "α β γ δ θ φ ψ ω",
        (Kind::Number, OpId::Distance) => "d",
        (Kind::Number, OpId::Area) => "area",
        (Kind::Number, OpId::CrossRatio) => "λ",
        (Kind::Number, _) => "r",
    }
}

impl Objects<'_> {
    /// Returns an unused name of the customary sort for a new object. Once the bare letters are taken
    /// it numbers them, round by round: A, B, …, A1, B1, …
    pub fn fresh_name(&self, dependency: &Dependency) -> String {
        let stems = customary_names(dependency);
        let free_name_in = |round: usize| {
            // Requirements are many and alike, so all of them are numbered.
            let suffix = match round + usize::from(dependency.is_requirement()) {
                0 => String::new(),
                number => number.to_string(),
            };
            let mut names = stems.split(' ').map(|stem| format!("{stem}{suffix}"));
            names.find(|name| self.named(name).is_none())
        };
        // An exponential search finds the end of the full rounds without walking through them.
        let mut full_round = 0;
        let mut open_round = 0;
        while free_name_in(open_round).is_none() {
            full_round = open_round;
            open_round = open_round * 2 + 1;
        }
        while open_round - full_round > 1 {
            let middle = full_round.midpoint(open_round);
            if free_name_in(middle).is_some() {
                open_round = middle;
            } else {
                full_round = middle;
            }
        }
        free_name_in(open_round).unwrap_or_default()
    }
}
