//! Reducing many coordinates to a few that still tell objects apart.

use poncelet_math::Complex;

/// Fixed pseudo-random numbers between -1 and 1, from a linear congruential generator.
const WEIGHTS: [f64; 101] = {
    let mut weights = [0.0; 101];
    let mut state = 7_u64;
    let mut k = 0;
    while k < weights.len() {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        weights[k] = (state >> 40) as f64 / (1 << 23) as f64 - 1.0;
        k += 1;
    }
    weights
};

/// Returns `N` real linear combinations of up to ten entries. The weights depend only on `seed`.
pub(super) fn random_projection<const N: usize>(seed: usize, entries: &[Complex]) -> [Complex; N] {
    std::array::from_fn(|k| {
        let first = (seed * N + k) * 10 % 91;
        entries.iter().zip(&WEIGHTS[first..]).map(|(entry, weight)| entry * weight).sum()
    })
}
