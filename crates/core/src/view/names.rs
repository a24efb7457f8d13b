//! Typesets the names of objects.

use crate::board::bare_name;

/// Returns a name as it is printed, with trailing digits as subscripts and true primes: `A1'` becomes A₁′.
pub fn display_name(name: &str) -> String {
    let name = bare_name(name);
    let braced_subscript = name.split_once("_{").and_then(|(stem, rest)| Some((stem, rest.split_once('}')?)));
    let name = &match braced_subscript {
        Some((stem, (digits, rest))) if digits.bytes().all(|digit| digit.is_ascii_digit()) => {
            format!("{stem}_{digits}{rest}")
        }
        _ => name.into(),
    };
    let stem = name.trim_end_matches(|character: char| character.is_ascii_digit() || character == '\'');
    let stem = if stem.is_empty() { name } else { stem };
    let suffix = name[stem.len()..].chars().map(|character| match character.to_digit(10) {
        Some(digit) => char::from_u32(u32::from('₀') + digit).unwrap_or(character),
        None => '′',
    });
    let stem = stem.strip_suffix('_').filter(|rest| !rest.is_empty() && stem != name).unwrap_or(stem);
    stem.chars().chain(suffix).collect()
}
