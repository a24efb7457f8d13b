//! Exact planes, the side test against them, and their intersections.

use std::array::from_fn;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::Neg;

use bnum::cast::As;
use glam::DVec3;
use num_integer::Integer;

use crate::numbers::{Coefficient, GridCoordinate, Wide, certain_sign, cross, dot, widen, xyz};
use crate::vertex::{GridPoint, STEPS_PER_UNIT, Vertex};

/// An oriented plane with integer coefficients, spanned by grid points. Its normal points to its front.
#[derive(Clone, Copy, Debug)]
pub struct ExactPlane {
    /// The coefficients of ax + by + cz + d = 0, for coordinates in steps.
    exact: [Coefficient; 4],
    /// The exact coefficients, rounded to floating point.
    approx: [f64; 4],
}

impl ExactPlane {
    /// Returns the plane through three points, which run counter-clockwise as seen from its front. Returns
    /// `None` if they are collinear.
    pub fn through(points: [GridPoint; 3]) -> Option<Self> {
        Self::unreduced(points).map(Self::reduced)
    }

    /// Returns the plane through a point with a given normal, or `None` if the normal is zero.
    pub fn from_point_and_normal(point: GridPoint, normal: GridPoint) -> Option<Self> {
        Self::with_normal(point.coefficients(), normal.coefficients()).map(Self::reduced)
    }

    /// Does what [`Self::through`] does, without reducing to lowest terms. That is quicker, and good for side
    /// tests and intersections, but the result may compare unequal to the same plane.
    pub(super) fn unreduced(points: [GridPoint; 3]) -> Option<Self> {
        let [a, b, c] = points.map(GridPoint::coefficients);
        Self::with_normal(a, cross(from_fn(|k| b[k] - a[k]), from_fn(|k| c[k] - a[k])))
    }

    /// Returns the unreduced plane through a point with a given normal, or `None` if the normal is zero.
    #[inline]
    pub(super) fn with_normal(point: [Coefficient; 3], normal: [Coefficient; 3]) -> Option<Self> {
        (normal != [0; 3]).then(|| Self::new([normal[0], normal[1], normal[2], -dot(normal, point)]))
    }

    /// Returns the plane perpendicular to an axis at a coordinate, facing in the positive direction.
    #[inline]
    pub(super) fn perpendicular_to_axis(axis: usize, coordinate: GridCoordinate) -> Self {
        Self::new(from_fn(|k| if k == 3 { (-coordinate).into() } else { (k == axis).into() }))
    }

    #[inline]
    pub(super) fn new(exact: [Coefficient; 4]) -> Self {
        Self { exact, approx: exact.map(|x| x as f64) }
    }

    /// Reduces the coefficients to lowest terms, so that equal planes compare equal.
    pub(super) fn reduced(self) -> Self {
        let mut divisor = 0;
        for entry in self.exact {
            divisor = if divisor == 0 { entry.abs() } else { divisor.gcd(&(entry % divisor)) };
        }
        Self::new(self.exact.map(|x| x / divisor))
    }

    pub(super) fn translated(&self, offset: [GridCoordinate; 3]) -> Self {
        let [x, y, z, constant] = self.exact;
        Self::new([x, y, z, constant - dot([x, y, z], offset.map(Coefficient::from))])
    }

    /// Returns the unit normal, rounded.
    #[inline]
    pub fn normal(&self) -> DVec3 {
        DVec3::from(xyz(self.approx)).normalize()
    }

    /// Returns how far a position is in front of the plane, in units and rounded.
    #[inline]
    pub fn signed_distance(&self, position: DVec3) -> f64 {
        let normal = DVec3::from(xyz(self.approx));
        (normal.dot(position) + self.approx[3] / STEPS_PER_UNIT) / normal.length()
    }

    /// Returns the axis along which the normal has its largest component.
    #[inline]
    pub(super) fn dominant_axis(&self) -> usize {
        (0..3).max_by_key(|&k| self.exact[k].abs()).unwrap_or_default()
    }

    /// Returns the sign of the normal's component along an axis.
    #[inline]
    pub(super) fn normal_sign(&self, axis: usize) -> Ordering {
        self.exact[axis].cmp(&0)
    }

    /// Evaluates the equation at a grid point, exactly. The result is proportional to the signed distance.
    #[inline]
    pub(super) fn evaluate(&self, point: [Coefficient; 3]) -> Coefficient {
        dot(xyz(self.exact), point) + self.exact[3]
    }

    /// Returns `Greater` for a vertex in front of the plane, `Equal` for one on it and `Less` for one behind.
    /// The answer is exact.
    #[inline]
    pub(super) fn side(&self, point: &Vertex) -> Ordering {
        let normal = xyz(self.approx);
        let magnitude = dot(normal.map(f64::abs), from_fn(|k| point.error_scale(k))) + self.approx[3].abs();
        certain_sign(dot(normal, point.approx) + self.approx[3], magnitude).unwrap_or_else(|| {
            match point.on_grid() {
                Some(point) => self.evaluate(point).cmp(&0),
                None => {
                    let (plane, point) = (widen(self.exact), point.homogeneous());
                    (dot(xyz(plane), xyz(point)) + plane[3] * point[3]).cmp(&0.as_())
                }
            }
        })
    }

    /// Returns the line in which two planes meet.
    pub(super) fn intersect(&self, other: &Self) -> PluckerLine {
        let (p, q) = (widen(self.exact), widen(other.exact));
        PluckerLine { direction: cross(xyz(p), xyz(q)), moment: from_fn(|k| p[3] * q[k] - q[3] * p[k]) }
    }
}

impl Neg for ExactPlane {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { exact: self.exact.map(Neg::neg), approx: self.approx.map(Neg::neg) }
    }
}

impl PartialEq for ExactPlane {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.exact == other.exact
    }
}

impl Eq for ExactPlane {}

impl Hash for ExactPlane {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        for coefficient in self.exact {
            state.write_i128(coefficient);
        }
    }
}

/// The directed line in which two planes meet, in Plücker coordinates: the six minors of their coefficients.
pub(super) struct PluckerLine {
    direction: [Wide; 3],
    moment: [Wide; 3],
}

impl PluckerLine {
    /// Returns the vertex where the line meets a plane, which must not be parallel to it. This is the
    /// four-dimensional cross product of the three planes.
    pub fn intersect(&self, plane: &ExactPlane) -> Vertex {
        let plane = widen(plane.exact);
        let [x, y, z] = cross(xyz(plane), self.moment);
        let [u, v, w] = self.direction.map(|entry| entry * plane[3]);
        Vertex::new([x - u, y - v, z - w, dot(xyz(plane), self.direction)])
    }
}
