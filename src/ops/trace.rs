//! How an object stays the same one of several results.

use arrayvec::ArrayVec;
use glam::DVec2;

use super::Value;
use crate::math::{Frame, Line, Point, Straight, Triple, Undefined, tolerance};

/// The most results that any operation has.
pub(crate) const MOST: usize = 4;

/// A root may be trusted after a move of this fraction of its distance to the next root.
const SAFE_MOVE: f64 = 0.3;

/// One result of an operation that has several.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Root {
    Point(Point),
    Line(Line),
}

/// All the results of an operation, in the order of its formula.
pub(crate) struct Roots {
    /// Distances between roots are taken here.
    frame: Frame,
    all: ArrayVec<Root, MOST>,
    /// A root beyond the end of a segment has no value, but is followed all the same.
    is_beyond: [bool; MOST],
}

/// The roots as they last were, and which of them this object is. Objects that share their
/// parents hold the same list and match it in the same way, so they never become the same root.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Trace {
    all: ArrayVec<Root, MOST>,
    own: usize,
}

impl Root {
    fn in_frame(self, frame: Frame) -> Triple {
        match self {
            Self::Point(point) => frame.point_in(point),
            Self::Line(line) => frame.line_in(line),
        }
    }

    fn flipped(self) -> Self {
        match self {
            Self::Point(point) => Self::Point(point.antipode()),
            Self::Line(line) => Self::Line(line.reversed()),
        }
    }

    /// Real roots first, then complex ones, then those at infinity; each by distance from `near`.
    fn preference(self, near: Option<DVec2>) -> (u8, f64) {
        let (is_real, distance) = match self {
            Self::Point(point) => {
                let place = Triple::from(near.unwrap_or_default().extend(1.0));
                (point.position().is_some(), point.affine().map(|p| (p - place).norm()))
            }
            Self::Line(line) => {
                let miss = line.miss(near.unwrap_or_default());
                (line.course().is_some(), miss.is_finite().then_some(miss))
            }
        };
        match (distance, near) {
            (None, _) => (2, 0.0),
            (Some(distance), Some(_)) => (u8::from(!is_real), distance),
            (Some(_), None) => (u8::from(!is_real), 0.0),
        }
    }
}

impl Roots {
    pub fn points(frame: Frame, points: impl IntoIterator<Item = Point>) -> Self {
        let all = points.into_iter().map(|point| Root::Point(point.upright())).collect();
        Self { frame, all, is_beyond: [false; MOST] }
    }

    pub fn lines(frame: Frame, lines: impl IntoIterator<Item = Line>) -> Self {
        Self { frame, all: lines.into_iter().map(Root::Line).collect(), is_beyond: [false; MOST] }
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// The count, but 1 for a lone double root, such as the tangent at a point of a conic.
    pub fn distinct(&self) -> usize {
        let gap = |a: Root, b: Root| a.in_frame(self.frame).gap_squared(b.in_frame(self.frame));
        match self.all[..] {
            [a, b] if gap(a, b) <= tolerance::HIT.powi(2) => 1,
            _ => self.count(),
        }
    }

    pub fn within(mut self, straight: &Straight) -> Self {
        for (root, is_beyond) in self.all.iter().zip(&mut self.is_beyond) {
            *is_beyond |= matches!(root, Root::Point(point) if !straight.reaches(*point));
        }
        self
    }
}

impl Trace {
    /// None unless `own` is one of at most four roots.
    pub fn new(all: &[Root], own: usize) -> Option<Self> {
        Some(Self { all: all.try_into().ok().filter(|_| own < all.len())?, own })
    }

    pub fn roots(&self) -> &[Root] {
        &self.all
    }

    pub fn own(&self) -> usize {
        self.own
    }

    pub(super) fn start(roots: &Roots, near: Option<DVec2>, rank: usize) -> Result<Self, Undefined> {
        let mut order: ArrayVec<usize, MOST> = (0..roots.all.len()).collect();
        let key = |&k: &usize| (near.is_none() && roots.is_beyond[k], roots.all[k].preference(near));
        order.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
        Ok(Self { all: roots.all.clone(), own: *order.get(rank).ok_or(Undefined::NoSuchRoot)? })
    }

    pub(super) fn value(&self, roots: &Roots) -> Result<Value, Undefined> {
        match self.all[self.own] {
            _ if roots.is_beyond[self.own] => Err(Undefined::BeyondEnd),
            Root::Point(point) => Ok(point.into()),
            Root::Line(line) => Ok(line.into()),
        }
    }

    /// Moves on to new roots, each succeeding the nearest old one. Returns whether the step was
    /// too long to be sure of that.
    pub(super) fn follow(&mut self, roots: &Roots) -> bool {
        let local = |all: &[Root]| -> ArrayVec<Triple, MOST> {
            all.iter().map(|root| root.in_frame(roots.frame)).collect()
        };
        let (old, new) = (local(&self.all), local(&roots.all));
        let mut moves = [[0.0; MOST]; MOST];
        for (from, row) in old.iter().zip(&mut moves) {
            for (to, gap) in new.iter().zip(row) {
                *gap = from.gap_squared(*to);
            }
        }
        let successor = if old.len() == new.len() {
            cheapest_pairing(&moves, new.len())[self.own]
        } else {
            let row = moves[self.own];
            (0..new.len()).min_by(|&i, &j| row[i].total_cmp(&row[j])).unwrap_or(0)
        };
        let room = clearance(&old, self.own).min(clearance(&new, successor));
        let is_stuck_together =
            clearance(&old, self.own).max(clearance(&new, successor)) <= tolerance::HIT.powi(2);
        // After half a turn each root is near the other's old place, and only their order shows it.
        let is_far = moves[self.own][successor] > SAFE_MOVE.powi(2) * room || successor != self.own;
        let is_doubtful = is_far && !is_stuck_together;

        let has_turned_over = old[self.own].conj().dot(new[successor]).re < 0.0;
        self.all.clone_from(&roots.all);
        self.own = successor;
        if has_turned_over {
            self.all[successor] = self.all[successor].flipped();
        }
        is_doubtful
    }
}

/// The squared distance from one root to the nearest other.
fn clearance(roots: &[Triple], own: usize) -> f64 {
    let others = (0..roots.len()).filter(|&k| k != own);
    others.map(|k| roots[own].gap_squared(roots[k])).fold(1.0, f64::min)
}

/// For each old root, its successor. A tie, as where two roots turn complex, keeps the formula's
/// order, which the orientations of the operands fix.
fn cheapest_pairing(moves: &[[f64; MOST]; MOST], count: usize) -> [usize; MOST] {
    let cost = |pairing: &[usize; MOST]| (0..count).map(|k| moves[k][pairing[k]]).sum::<f64>();
    let mut pairing: [usize; MOST] = std::array::from_fn(|k| k);
    let mut best = (cost(&pairing), pairing);
    // Heap's algorithm: each swap gives a new permutation.
    let (mut swaps, mut k) = ([0; MOST], 1);
    while k < count {
        if swaps[k] == k {
            swaps[k] = 0;
            k += 1;
            continue;
        }
        pairing.swap(if k % 2 == 0 { 0 } else { swaps[k] }, k);
        swaps[k] += 1;
        k = 1;
        if cost(&pairing) < best.0 * (1.0 - tolerance::HIT.sqrt()) {
            best = (cost(&pairing), pairing);
        }
    }
    best.1
}
