//! The integer types of the exact arithmetic, and the floating-point filter in front of them.
//!
//! With grid coordinates of at most R = 10¹² steps, the numbers are bounded as follows:
//!
//! | Numbers | Bound | Bits, with the sign |
//! | --- | --- | --- |
//! | Of a grid point | R | 41 |
//! | Of a plane that meets the range | 4R² for the normal, 12R³ for the offset | 83, 125 |
//! | Of a vertex where three planes meet | 256R⁶ for the weight, 768R⁷ for the rest | 249, 290 |
//!
//! So the side test of a vertex against a plane takes at most 375 bits.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use bnum::cast::As;
use bnum::t;

/// A coordinate of a grid point, in steps.
pub(super) type GridCoordinate = i64;
/// A coefficient of a plane's equation.
pub(super) type Coefficient = i128;
/// A homogeneous coordinate of a vertex, or the product of a vertex and a plane.
pub(super) type Wide = t!(I384);
/// A product of the coordinates of three vertices. Only its sign is ever used.
pub(super) type Widest = t!(I896);

/// A bound on the error of a short sum of products in `f64`, relative to the sum of their magnitudes. The
/// factors carry one rounding each, and at most five more follow; this allows for sixteen.
pub(super) const RELATIVE_ERROR_BOUND: f64 = 8.0 * f64::EPSILON;

/// Returns the sign of a rounded sum whose terms add up to `magnitude` in absolute value. Returns `None` if
/// rounding could have changed the sign, so that exact arithmetic is needed.
#[inline]
pub(super) fn certain_sign(value: f64, magnitude: f64) -> Option<Ordering> {
    (value.abs() > magnitude * RELATIVE_ERROR_BOUND).then(|| value.total_cmp(&0.0))
}

#[inline]
pub(super) fn widen<const N: usize>(entries: [Coefficient; N]) -> [Wide; N] {
    entries.map(As::as_)
}

#[inline]
pub(super) fn cross<T: Copy + Mul<Output = T> + Sub<Output = T>>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline]
pub(super) fn dot<T: Copy + Mul<Output = T> + Add<Output = T>>(a: [T; 3], b: [T; 3]) -> T {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// Drops the last of four homogeneous coordinates.
#[inline]
pub(super) fn xyz<T: Copy>([x, y, z, _]: [T; 4]) -> [T; 3] {
    [x, y, z]
}

/// Returns the other two axes, in counter-clockwise order about this one.
#[inline]
pub(super) fn other_axes(axis: usize) -> [usize; 2] {
    [(axis + 1) % 3, (axis + 2) % 3]
}
