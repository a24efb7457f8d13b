//! Suggestions for misspelt words.

/// Only this many characters of a typed word are compared.
const MAX_COMPARED_CHARS: usize = 64;
/// A prefix of at least this length counts as one typing error.
const MIN_PREFIX_CHARS: usize = 4;

/// Returns the known word that was most likely meant, ignoring letter case. Returns `None` if even
/// the closest one differs in more than about a third of the letters.
pub fn closest_match<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(MAX_COMPARED_CHARS).collect();
    let length = typed.chars().count();
    let edit_distance = |word: &str| {
        let word = word.to_lowercase();
        let is_prefix = length >= MIN_PREFIX_CHARS && word.starts_with(&typed);
        if is_prefix { 1 } else { strsim::osa_distance(&typed, &word) }
    };
    let (distance, word) =
        known.into_iter().map(|word| (edit_distance(word), word)).min_by_key(|&(distance, _)| distance)?;
    (distance <= (length + 1) / 3).then_some(word)
}
