//! The three classes of number, and how wide each can be. With coordinates of at most R = 10¹² steps:
//!
//! | Class | Bound | Bits, with the sign |
//! | --- | --- | --- |
//! | Given | R | 41 |
//! | Of a plane that meets the range | 4R² for the normal, 12R³ for the offset | 83, 125 |
//! | Of a point where three planes meet | 256R⁶ for the weight, 768R⁷ for the rest | 249, 290 |
//!
//! So the side test of a point against a plane takes at most 375 bits.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use bnum::cast::As;
use bnum::t;

pub(super) type Given = i64;
pub(super) type Coefficient = i128;
pub(super) type Wide = t!(I384);
/// Holds a product of three meeting points. Only the sign of one is ever used.
pub(super) type Widest = t!(I896);

/// Bounds the error of a short sum of products in `f64`, relative to the sum of their sizes. The factors carry
/// one rounding each, and at most five more follow; this allows for sixteen.
pub(super) const SLACK: f64 = 8.0 * f64::EPSILON;

/// The sign of a rounded value, if it is further from zero than its error can be.
pub(super) fn certain_sign(value: f64, size: f64) -> Option<Ordering> {
    (value.abs() > size * SLACK).then(|| value.total_cmp(&0.0))
}

pub(super) fn widen<const N: usize>(entries: [Coefficient; N]) -> [Wide; N] {
    entries.map(As::as_)
}

pub(super) fn cross<T: Copy + Mul<Output = T> + Sub<Output = T>>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub(super) fn dot<T: Copy + Mul<Output = T> + Add<Output = T>>(a: [T; 3], b: [T; 3]) -> T {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn spatial<T: Copy>([x, y, z, _]: [T; 4]) -> [T; 3] {
    [x, y, z]
}

/// The other two axes, in the order that turns counter-clockwise about this one.
pub(super) fn across(axis: usize) -> [usize; 2] {
    [(axis + 1) % 3, (axis + 2) % 3]
}
