//! The tolerances that are shared across the kernel. Each is relative to the size of what is compared.
//!
//! A threshold that belongs to one algorithm stands beside that algorithm.

/// Curves that miss each other by less than this are tangent: their two roots become one double root.
pub const TANGENCY: f64 = 1e-10;

/// Points or lines closer than this coincide. It is relative to their distance from the origin, or to
/// one unit if that is more.
pub const COINCIDENCE: f64 = 1e-12;

/// A sum that cancels to less than this fraction of its terms is zero.
pub const ROUNDING: f64 = 4e-15;

/// A number whose imaginary part is relatively smaller than this is real.
pub const REAL: f64 = 1e-9;

/// A relation, such as incidence, holds if its residual is below this. It allows for the rounding error
/// of a long construction.
pub const RELATION: f64 = 1e-8;

/// A point further out than this is at infinity. This bound is absolute, and keeps the square of every
/// coordinate finite.
pub const MAX_COORDINATE: f64 = 1e100;

/// Returns `sum`, or zero if it is within the rounding error of terms whose magnitudes add up to `terms`.
#[inline]
pub fn zero_if_cancelled(sum: f64, terms: f64) -> f64 {
    if sum.abs() <= ROUNDING * terms { 0.0 } else { sum }
}
