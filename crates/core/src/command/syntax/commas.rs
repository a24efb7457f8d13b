//! Advice for users who write decimals with a comma.

use crate::command::error::Error;
use crate::i18n::tr;

/// Only the first few commas between digits are tried as decimal points.
const MAX_COMMAS: usize = 8;

/// Improves the suggestion of an error if the line would run with decimal points in place of some
/// commas. `would_run` tries a rewritten line.
pub fn suggest_decimal_points(error: Error, line: &str, mut would_run: impl FnMut(&str) -> bool) -> Error {
    let is_digit = |character: char| character.is_ascii_digit();
    let is_between_digits =
        |&offset: &usize| line[..offset].ends_with(is_digit) && line[offset + 1..].starts_with(is_digit);
    let offsets = line.match_indices(',').map(|(offset, _)| offset);
    let commas = Vec::from_iter(offsets.filter(is_between_digits).take(MAX_COMMAS));

    // Try all the commas from some comma on, and then each comma alone.
    let suffixes = (0..commas.len()).map(|first| &commas[first..]);
    let mut candidates = suffixes.chain(commas.chunks(1));
    let Some(&[comma, ..]) = candidates.find(|chosen| would_run(&with_decimal_points(line, chosen))) else {
        return error;
    };
    let whole = &line[line[..comma].trim_end_matches(is_digit).len()..comma];
    let part = line[comma + 1..].split(|character| !is_digit(character)).next().unwrap_or_default();
    error.with_suggestion(tr!(
        "a comma parts values, so {whole},{part} is two numbers: write decimals with a point, as in {whole}.{part}",
        whole,
        part
    ))
}

/// Replaces the commas at the given byte offsets by points. Semicolons become commas, because they
/// separate values where the comma is the decimal sign.
fn with_decimal_points(line: &str, commas: &[usize]) -> String {
    let rewrite = |(offset, character)| match character {
        _ if commas.contains(&offset) => '.',
        ';' => ',',
        other => other,
    };
    line.char_indices().map(rewrite).collect()
}
