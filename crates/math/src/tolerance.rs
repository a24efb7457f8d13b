//! Every threshold of the kernel. Each is a fraction of the size of what is being compared.

/// A curve that misses another by less than this touches it: the roots are one double root.
pub const HIT: f64 = 1e-10;

/// Points or lines closer than this are the same. The size is their distance from the origin,
/// but at least one unit.
pub const SAME: f64 = 1e-12;

/// A sum that cancels to less than this is zero.
pub const ROUNDING: f64 = 4e-15;

/// An imaginary part below this is rounding.
pub const REAL: f64 = 1e-9;

/// A relation that is missed by less than this holds. It allows for the rounding of a long construction.
pub const CLOSE: f64 = 1e-8;

/// A point further out than this is at infinity, which keeps every square of a coordinate finite.
pub const FARTHEST: f64 = 1e100;

/// `sum`, or zero if it is no more than the rounding of terms whose sizes add up to `terms`.
pub fn unless_rounding(sum: f64, terms: f64) -> f64 {
    if sum.abs() <= ROUNDING * terms { 0.0 } else { sum }
}
