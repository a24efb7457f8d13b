use std::array::from_fn;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use bnum::cast::As;
use glam::DVec3;

use crate::SolidError;
use crate::numbers::{Coefficient, Given, Wide, Widest, across, certain_sign, cross, dot, widen};

/// Steps of the grid to one unit.
pub(super) const STEPS: f64 = 1000.0;
/// The largest coordinate, in steps.
pub(super) const RANGE: Given = 1_000_000_000_000;

/// A place on the grid, within the range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GridPoint([Given; 3]);

impl GridPoint {
    pub const ORIGIN: Self = Self([0; 3]);

    pub fn nearest(place: DVec3) -> Result<Self, SolidError> {
        if !place.is_finite() {
            return Err(SolidError::OutOfRange);
        }
        Self::new((place * STEPS).round().as_i64vec3().to_array())
    }

    pub(super) fn new(steps: [Given; 3]) -> Result<Self, SolidError> {
        steps
            .iter()
            .all(|x| (-RANGE..=RANGE).contains(x))
            .then_some(Self(steps))
            .ok_or(SolidError::OutOfRange)
    }

    pub(super) fn steps(self) -> [Given; 3] {
        self.0
    }

    pub(super) fn coefficients(self) -> [Coefficient; 3] {
        self.0.map(Coefficient::from)
    }

    pub fn place(self) -> DVec3 {
        DVec3::from(self.0.map(|x| x as f64)) / STEPS
    }
}

/// A corner: a place on the grid, or one where three planes meet.
#[derive(Clone, Debug)]
pub(super) struct Point {
    /// In steps. It depends on the point alone, not on how it was found, and rounding it keeps the order of
    /// points. So it serves for hashes and boxes without a margin.
    pub near: [f64; 3],
    /// With a positive weight. None on the grid, where `near` is exact.
    meeting: Option<Arc<[Wide; 4]>>,
}

impl From<GridPoint> for Point {
    fn from(point: GridPoint) -> Self {
        Self { near: point.0.map(|x| x as f64), meeting: None }
    }
}

impl Point {
    /// From homogeneous coordinates of either orientation. The point must be finite, and not far out of range.
    pub fn new(entries: [Wide; 4]) -> Self {
        const FRACTION: u32 = 64;
        let entries = if entries[3].is_negative() { entries.map(|x| -x) } else { entries };
        let fixed: [i128; 3] = from_fn(|k| ((entries[k] << FRACTION) / entries[3]).as_());
        let is_on_grid = fixed.iter().all(|x| x.trailing_zeros() >= FRACTION)
            && widen(fixed.map(|x| x >> FRACTION))
                .iter()
                .zip(entries)
                .all(|(&x, entry)| x * entries[3] == entry);
        Self {
            near: fixed.map(|x| x as f64 / (1u128 << FRACTION) as f64),
            meeting: (!is_on_grid).then(|| entries.into()),
        }
    }

    pub fn on_grid(&self) -> Option<[Coefficient; 3]> {
        self.meeting.is_none().then(|| self.near.map(|x| (x as Given).into()))
    }

    pub fn entries(&self) -> [Wide; 4] {
        match &self.meeting {
            Some(entries) => **entries,
            None => widen(from_fn(|k| self.near.get(k).map_or(1, |&x| (x as Given).into()))),
        }
    }

    pub fn place(&self) -> DVec3 {
        DVec3::from(self.near) / STEPS
    }

    /// The size against which the error of a coordinate is relative. The one covers the fixed-point division.
    pub fn size(&self, axis: usize) -> f64 {
        self.near[axis].abs() + 1.0
    }

    pub fn moved(&self, by: [Given; 3]) -> Self {
        if self.meeting.is_none() {
            return Self { near: from_fn(|k| self.near[k] + by[k] as f64), meeting: None };
        }
        let entries = self.entries();
        Self::new(from_fn(|k| entries[k] + by.get(k).map_or(0, |&x| x).as_::<Wide>() * entries[3]))
    }

    pub fn compare(&self, other: &Self, axis: usize) -> Ordering {
        let (a, b) = (self.near[axis], other.near[axis]);
        if a != b {
            return a.total_cmp(&b);
        }
        if self.meeting.as_ref().map(Arc::as_ptr) == other.meeting.as_ref().map(Arc::as_ptr) {
            return Ordering::Equal;
        }
        let [p, q] = [self.entries(), other.entries()];
        let product = |a: Wide, b: Wide| a.as_::<Widest>() * b.as_::<Widest>();
        product(p[axis], q[3]).cmp(&product(q[axis], p[3]))
    }
}

/// `Greater` if the way from `a` through `b` to `c` turns counter-clockwise about an axis.
pub(super) fn turn(axis: usize, a: &Point, b: &Point, c: &Point) -> Ordering {
    let [u, v] = across(axis);
    let step = |p: &Point, k: usize| p.near[k] - a.near[k];
    let error = |p: &Point, k: usize| p.size(k) + a.size(k);
    // Each step is off by a share of the size of its ends, not of itself.
    let size = |p: &Point, q: &Point| {
        let product = error(p, u) * error(q, v) * f64::EPSILON;
        step(p, u).abs() * error(q, v) + error(p, u) * step(q, v).abs() + product
    };
    let value = step(b, u) * step(c, v) - step(b, v) * step(c, u);
    certain_sign(value, size(b, c) + size(c, b)).unwrap_or_else(|| {
        if let (Some(a), Some(b), Some(c)) = (a.on_grid(), b.on_grid(), c.on_grid()) {
            return ((b[u] - a[u]) * (c[v] - a[v])).cmp(&((b[v] - a[v]) * (c[u] - a[u])));
        }
        let [a, b, c] = [a, b, c].map(Point::entries).map(|p| [p[u], p[v], p[3]].map(As::as_::<Widest>));
        dot(a, cross(b, c)).cmp(&0.as_())
    })
}

impl PartialEq for Point {
    fn eq(&self, other: &Self) -> bool {
        self.near == other.near && (0..3).all(|axis| self.compare(other, axis).is_eq())
    }
}

impl Eq for Point {}

impl Hash for Point {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.near.iter().for_each(|x| state.write_u64(x.to_bits()));
    }
}
