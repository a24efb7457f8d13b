//! Commas that may have been meant as decimal points.

use crate::command::Error;
use crate::i18n::tr;

/// So many commas of a line are tried.
const MOST: usize = 8;

/// If a line would do with points for some commas between its digits, the error says so.
pub fn with_advice(error: Error, line: &str, mut would_do: impl FnMut(&str) -> bool) -> Error {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let commas = line.match_indices(',').map(|(at, _)| at);
    let commas = Vec::from_iter(
        commas
            .filter(|&at| line[..at].ends_with(is_digit) && line[at + 1..].starts_with(is_digit))
            .take(MOST),
    );
    // Where the comma is decimal, a semicolon parts the values.
    let with_points = |chosen: &[usize]| {
        let letters = line.char_indices().map(|(at, letter)| {
            if chosen.contains(&at) {
                '.'
            } else if letter == ';' {
                ','
            } else {
                letter
            }
        });
        String::from_iter(letters)
    };
    let tails = (0..commas.len()).map(|first| &commas[first..]);
    let Some(&[at, ..]) = tails.chain(commas.chunks(1)).find(|chosen| would_do(&with_points(chosen))) else {
        return error;
    };
    let whole = &line[line[..at].trim_end_matches(is_digit).len()..at];
    let part = line[at + 1..].split(|letter| !is_digit(letter)).next().unwrap_or_default();
    error.suggesting(tr!("a comma parts values, so {whole},{part} is two numbers: write decimals with a point, as in {whole}.{part}", whole, part))
}
