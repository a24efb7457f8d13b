//! Writing numbers in the text formats.

/// Formats a number with at most `decimals` decimals, and with no exponent, trailing zeros or negative zero.
/// `decimals` must be at least 1.
pub(super) fn decimal(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    match text.trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".into(),
        short => short.into(),
    }
}
