//! Grid points, exact vertices, and the exact predicates on them.

use std::array::from_fn;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use bnum::cast::As;
use glam::DVec3;

use crate::SolidError;
use crate::numbers::{
    Coefficient, GridCoordinate, Wide, Widest, certain_sign, cross, dot, other_axes, widen,
};

/// The number of grid steps in one unit of length.
pub(super) const STEPS_PER_UNIT: f64 = 1000.0;
/// The largest magnitude of a coordinate, in steps.
pub(super) const MAX_COORDINATE: GridCoordinate = 1_000_000_000_000;

/// A point whose coordinates are whole numbers of steps, within the range of the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GridPoint([GridCoordinate; 3]);

impl GridPoint {
    pub const ORIGIN: Self = Self([0; 3]);

    /// Rounds a position, in units, to the grid. Fails if it is out of range or not finite.
    pub fn nearest(position: DVec3) -> Result<Self, SolidError> {
        if !position.is_finite() {
            return Err(SolidError::OutOfRange);
        }
        Self::new((position * STEPS_PER_UNIT).round().as_i64vec3().to_array())
    }

    /// Creates a point from coordinates in steps. Fails if it is out of range.
    #[inline]
    pub(super) fn new(steps: [GridCoordinate; 3]) -> Result<Self, SolidError> {
        steps
            .iter()
            .all(|x| (-MAX_COORDINATE..=MAX_COORDINATE).contains(x))
            .then_some(Self(steps))
            .ok_or(SolidError::OutOfRange)
    }

    /// Returns the coordinates in steps.
    #[inline]
    pub(super) fn steps(self) -> [GridCoordinate; 3] {
        self.0
    }

    /// Returns the coordinates in steps, widened for arithmetic with planes.
    #[inline]
    pub(super) fn coefficients(self) -> [Coefficient; 3] {
        self.0.map(Coefficient::from)
    }

    /// Returns the position in units.
    #[inline]
    pub fn position(self) -> DVec3 {
        DVec3::from(self.0.map(|x| x as f64)) / STEPS_PER_UNIT
    }
}

/// An exact vertex: a grid point, or the intersection of three planes.
#[derive(Clone, Debug)]
pub(super) struct Vertex {
    /// The rounded coordinates, in steps. They depend only on the point, not on how it was found, and the
    /// rounding is monotonic. So they serve for hashes and bounding boxes without a margin.
    pub approx: [f64; 3],
    /// Homogeneous coordinates with a positive weight. `None` on the grid, where `approx` is exact.
    exact: Option<Arc<[Wide; 4]>>,
}

impl From<GridPoint> for Vertex {
    #[inline]
    fn from(point: GridPoint) -> Self {
        Self { approx: point.0.map(|x| x as f64), exact: None }
    }
}

impl Vertex {
    /// Creates a vertex from homogeneous coordinates of either sign. It must be finite, and not far out of
    /// range.
    pub fn new(homogeneous: [Wide; 4]) -> Self {
        const FRACTION_BITS: u32 = 64;
        let homogeneous = if homogeneous[3].is_negative() { homogeneous.map(|x| -x) } else { homogeneous };
        let fixed: [i128; 3] = from_fn(|k| ((homogeneous[k] << FRACTION_BITS) / homogeneous[3]).as_());
        let is_on_grid = fixed.iter().all(|x| x.trailing_zeros() >= FRACTION_BITS)
            && widen(fixed.map(|x| x >> FRACTION_BITS))
                .iter()
                .zip(homogeneous)
                .all(|(&x, entry)| x * homogeneous[3] == entry);
        Self {
            approx: fixed.map(|x| x as f64 / (1u128 << FRACTION_BITS) as f64),
            exact: (!is_on_grid).then(|| homogeneous.into()),
        }
    }

    /// Returns the coordinates in steps, or `None` if the vertex is not a grid point.
    #[inline]
    pub fn on_grid(&self) -> Option<[Coefficient; 3]> {
        self.exact.is_none().then(|| self.approx.map(|x| (x as GridCoordinate).into()))
    }

    /// Returns exact homogeneous coordinates, with a positive weight.
    #[inline]
    pub fn homogeneous(&self) -> [Wide; 4] {
        match &self.exact {
            Some(homogeneous) => **homogeneous,
            None => widen(from_fn(|k| self.approx.get(k).map_or(1, |&x| (x as GridCoordinate).into()))),
        }
    }

    /// Returns the rounded position in units.
    #[inline]
    pub fn position(&self) -> DVec3 {
        DVec3::from(self.approx) / STEPS_PER_UNIT
    }

    /// Returns the magnitude to which the error of a rounded coordinate is relative. The added 1 covers the
    /// fixed-point division.
    #[inline]
    pub fn error_scale(&self, axis: usize) -> f64 {
        self.approx[axis].abs() + 1.0
    }

    pub fn translated(&self, offset: [GridCoordinate; 3]) -> Self {
        if self.exact.is_none() {
            return Self { approx: from_fn(|k| self.approx[k] + offset[k] as f64), exact: None };
        }
        let homogeneous = self.homogeneous();
        Self::new(from_fn(|k| {
            homogeneous[k] + offset.get(k).map_or(0, |&x| x).as_::<Wide>() * homogeneous[3]
        }))
    }

    /// Compares one coordinate of two vertices, exactly.
    #[inline]
    pub fn compare(&self, other: &Self, axis: usize) -> Ordering {
        let (a, b) = (self.approx[axis], other.approx[axis]);
        if a != b {
            return a.total_cmp(&b);
        }
        if self.exact.as_ref().map(Arc::as_ptr) == other.exact.as_ref().map(Arc::as_ptr) {
            return Ordering::Equal;
        }
        let [p, q] = [self.homogeneous(), other.homogeneous()];
        let product = |a: Wide, b: Wide| a.as_::<Widest>() * b.as_::<Widest>();
        product(p[axis], q[3]).cmp(&product(q[axis], p[3]))
    }
}

/// Returns `Greater` if the path from `a` through `b` to `c` turns counter-clockwise about an axis, and
/// `Equal` if it is straight when seen along that axis. The answer is exact.
#[inline]
pub(super) fn orientation(axis: usize, a: &Vertex, b: &Vertex, c: &Vertex) -> Ordering {
    let [u, v] = other_axes(axis);
    let difference = |p: &Vertex, k: usize| p.approx[k] - a.approx[k];
    let error = |p: &Vertex, k: usize| p.error_scale(k) + a.error_scale(k);
    // The error of a difference is relative to the magnitudes of its ends, not to its own.
    let magnitude = |p: &Vertex, q: &Vertex| {
        let product = error(p, u) * error(q, v) * f64::EPSILON;
        difference(p, u).abs() * error(q, v) + error(p, u) * difference(q, v).abs() + product
    };
    let value = difference(b, u) * difference(c, v) - difference(b, v) * difference(c, u);
    certain_sign(value, magnitude(b, c) + magnitude(c, b)).unwrap_or_else(|| {
        if let (Some(a), Some(b), Some(c)) = (a.on_grid(), b.on_grid(), c.on_grid()) {
            return ((b[u] - a[u]) * (c[v] - a[v])).cmp(&((b[v] - a[v]) * (c[u] - a[u])));
        }
        let [a, b, c] = [a, b, c].map(Vertex::homogeneous).map(|p| [p[u], p[v], p[3]].map(As::as_::<Widest>));
        dot(a, cross(b, c)).cmp(&0.as_())
    })
}

impl PartialEq for Vertex {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.approx == other.approx && (0..3).all(|axis| self.compare(other, axis).is_eq())
    }
}

impl Eq for Vertex {}

impl Hash for Vertex {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        for coordinate in self.approx {
            state.write_u64(coordinate.to_bits());
        }
    }
}
