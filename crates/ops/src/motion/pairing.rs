//! Which new root succeeds which old one.

use std::f64::consts::SQRT_2;
use std::ops::Sub;

use arrayvec::ArrayVec;
use poncelet_math::{Complex, Triple};

use super::roots::MOST;

/// An element as a point of a flat space, where its scale is gone and differences make sense.
#[derive(Clone, Copy)]
pub(super) struct Spot([f64; 9]);

impl Spot {
    pub fn new(key: Triple) -> Self {
        let (Triple { x, y, z }, weight) = (key, key.norm_squared().recip());
        let [a, b, c] = [x * y.conj(), y * z.conj(), z * x.conj()].map(|product| product * SQRT_2);
        Self(
            [x.norm_sqr(), y.norm_sqr(), z.norm_sqr(), a.re, a.im, b.re, b.im, c.re, c.im]
                .map(|entry| entry * weight),
        )
    }

    fn dot(self, other: Self) -> f64 {
        self.0.iter().zip(other.0).map(|(a, b)| a * b).sum()
    }

    /// For the difference of two elements: about the angle between them.
    pub fn length(self) -> f64 {
        (self.dot(self) / 2.0).sqrt()
    }
}

impl Sub for Spot {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| self.0[k] - other.0[k]))
    }
}

/// For each old root, its successor, so that they move least. If there are fewer new ones, some have none.
pub(super) fn successors(old: &[Spot], new: &[Spot]) -> [Option<usize>; MOST] {
    let mut moves: ArrayVec<(f64, u8, u8), { MOST * MOST }> = ArrayVec::new();
    for (i, &from) in (0..).zip(old) {
        moves.extend((0..).zip(new).map(|(j, &to)| ((to - from).dot(to - from), i, j)));
    }
    moves.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then((a.1 != a.2).cmp(&(b.1 != b.2))));
    let mut pairing = [None; MOST];
    for (i, j) in moves.into_iter().map(|(_, i, j)| (usize::from(i), usize::from(j))) {
        if pairing[i].is_none() && !pairing.contains(&Some(j)) {
            pairing[i] = Some(j);
        }
    }
    // Two close roots that travel far together keep their sides.
    for i in 0..old.len() {
        for j in 0..i {
            if let (Some(a), Some(b)) = (pairing[i], pairing[j])
                && (old[i] - old[j]).dot(new[a] - new[b]) < 0.0
            {
                pairing.swap(i, j);
            }
        }
    }
    pairing
}

/// The step from one root of a pair to the other, before and after a stride, in one affine chart.
pub(super) struct Parting([Triple; 2]);

impl Parting {
    /// Points are best seen on the paper, and lines by their slope and offset.
    pub fn new(before: [Triple; 2], after: [Triple; 2], are_lines: bool) -> Self {
        let keys = [before[0], before[1], after[0], after[1]];
        let merit = |&k: &usize| {
            let least = keys.iter().map(|key| key.to_array()[k].l1_norm()).fold(f64::INFINITY, f64::min);
            if k < 2 {
                least
            } else if are_lines {
                least / 4.0
            } else {
                least * 4.0
            }
        };
        let chart = (0..3).max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or(2);
        let [a, b, c, d] = keys.map(|key| key * key.to_array()[chart].inv());
        Self([a - b, c - d])
    }

    /// The new gap over the old one.
    pub fn growth(&self) -> f64 {
        (self.0[1].norm_squared() / self.0[0].norm_squared()).sqrt()
    }

    /// Whether they have gone from real to complex, or back.
    pub fn has_folded(&self) -> bool {
        let turn = self.0[0].conj().dot(self.0[1]);
        turn.re.abs() < turn.im.abs()
    }

    /// Whether the pair, having gone through a singular position, is the wrong way round.
    ///
    /// Where two real roots turn complex, the step between them turns by i; on the way back it turns
    /// by -i, so that they return to their own sides. Where they only touch, they pass each other.
    pub fn is_crossed(&self, have_met: bool) -> bool {
        let [before, after] = self.0;
        let turn = before.conj().dot(after);
        if !self.has_folded() {
            return (turn.re < 0.0) != have_met;
        }
        let largest = before.to_array().into_iter().max_by(|a, b| a.l1_norm().total_cmp(&b.l1_norm()));
        let was_real = largest.is_some_and(|entry: Complex| entry.re.abs() > entry.im.abs());
        (turn.im > 0.0) != was_real
    }
}
