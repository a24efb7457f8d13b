//! Matching the roots after a step with the roots before it.

use std::f64::consts::SQRT_2;
use std::ops::Sub;

use arrayvec::ArrayVec;
use poncelet_math::{Complex, Triple};

use super::roots::MAX_ROOTS;

/// The Hermitian matrix vv*/|v|² of a homogeneous vector v, as nine real numbers. It does not depend on the
/// scale of v, so the difference of two of them is meaningful.
#[derive(Clone, Copy)]
pub(super) struct Projector([f64; 9]);

impl Projector {
    pub fn new(coordinates: Triple) -> Self {
        let Triple { x, y, z } = coordinates;
        let weight = coordinates.norm_squared().recip();
        let [a, b, c] = [x * y.conj(), y * z.conj(), z * x.conj()].map(|product| product * SQRT_2);
        Self(
            [x.norm_sqr(), y.norm_sqr(), z.norm_sqr(), a.re, a.im, b.re, b.im, c.re, c.im]
                .map(|entry| entry * weight),
        )
    }

    fn dot(self, other: Self) -> f64 {
        self.0.iter().zip(other.0).map(|(a, b)| a * b).sum()
    }

    /// Returns the norm. For the difference of two projectors, it is the sine of the angle between their vectors.
    pub fn length(self) -> f64 {
        (self.dot(self) / 2.0).sqrt()
    }
}

impl Sub for Projector {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| self.0[k] - other.0[k]))
    }
}

/// Returns the index of each old root's successor among the new roots, matching the nearest pairs first.
/// If there are fewer new roots than old ones, some have no successor.
pub(super) fn match_roots(old: &[Projector], new: &[Projector]) -> [Option<usize>; MAX_ROOTS] {
    let mut moves: ArrayVec<(f64, u8, u8), { MAX_ROOTS * MAX_ROOTS }> = ArrayVec::new();
    for (i, &from) in (0..).zip(old) {
        moves.extend((0..).zip(new).map(|(j, &to)| ((to - from).dot(to - from), i, j)));
    }
    moves.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then((a.1 != a.2).cmp(&(b.1 != b.2))));
    let mut successors = [None; MAX_ROOTS];
    for (i, j) in moves.into_iter().map(|(_, i, j)| (usize::from(i), usize::from(j))) {
        if successors[i].is_none() && !successors.contains(&Some(j)) {
            successors[i] = Some(j);
        }
    }
    // Two close roots that travel far together keep their sides.
    for i in 0..old.len() {
        for j in 0..i {
            if let (Some(a), Some(b)) = (successors[i], successors[j])
                && (old[i] - old[j]).dot(new[a] - new[b]) < 0.0
            {
                successors.swap(i, j);
            }
        }
    }
    successors
}

/// The vector from one root of a pair to the other, before and after a step, in one affine chart.
pub(super) struct Separation {
    before: Triple,
    after: Triple,
}

impl Separation {
    /// Chooses the chart in which all four vectors are best conditioned. It prefers Cartesian coordinates for
    /// points, and slope and offset for lines.
    pub fn new(before: [Triple; 2], after: [Triple; 2], are_lines: bool) -> Self {
        let vectors = [before[0], before[1], after[0], after[1]];
        let conditioning = |&k: &usize| {
            let min = vectors
                .iter()
                .map(|coordinates| coordinates.to_array()[k].l1_norm())
                .fold(f64::INFINITY, f64::min);
            if k < 2 {
                min
            } else if are_lines {
                min / 4.0
            } else {
                min * 4.0
            }
        };
        let chart = (0..3).max_by(|a, b| conditioning(a).total_cmp(&conditioning(b))).unwrap_or(2);
        let [a, b, c, d] = vectors.map(|coordinates| coordinates * coordinates.to_array()[chart].inv());
        Self { before: a - b, after: c - d }
    }

    /// Returns the ratio of the new distance to the old one.
    pub fn growth(&self) -> f64 {
        (self.after.norm_squared() / self.before.norm_squared()).sqrt()
    }

    /// Returns whether the roots have gone from real to complex, or back.
    pub fn has_changed_reality(&self) -> bool {
        let rotation = self.before.conj().dot(self.after);
        rotation.re.abs() < rotation.im.abs()
    }

    /// Returns whether the two successors must be exchanged, after a step through a singular position.
    ///
    /// Where two real roots turn complex, the vector between them turns by i; on the way back it turns
    /// by -i, so that they return to their own sides. Where they only touch, they pass each other.
    pub fn needs_swap(&self, have_met: bool) -> bool {
        let Self { before, after } = *self;
        let rotation = before.conj().dot(after);
        if !self.has_changed_reality() {
            return (rotation.re < 0.0) != have_met;
        }
        let largest = before.to_array().into_iter().max_by(|a, b| a.l1_norm().total_cmp(&b.l1_norm()));
        let was_real = largest.is_some_and(|entry: Complex| entry.re.abs() > entry.im.abs());
        (rotation.im > 0.0) != was_real
    }
}
