use glam::DVec2;

use crate::{Complex, Point, Triple, Undefined, ZERO, modulus, tolerance};

/// A line of the complex projective plane.
// Scaled by a positive factor so that the larger of |a| and |b| is 1, or else both are 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line(Triple);

impl Line {
    #[doc(hidden)]
    pub const AT_INFINITY: Self = Self(Triple::real(0.0, 0.0, 1.0));

    /// The coefficients [a : b : c] of ax + by + c = 0, at any scale.
    pub fn coordinates(self) -> [Complex; 3] {
        self.0.to_array()
    }

    #[doc(hidden)]
    pub fn new(coordinates: Triple) -> Result<Self, Undefined> {
        let v = coordinates.checked()?;
        let weight =
            Some(modulus(v.x).max(modulus(v.y))).filter(|weight| (weight - 1.0).abs() > 2.0 * f64::EPSILON);
        let weight = weight.unwrap_or(1.0);
        if weight * tolerance::FARTHEST >= v.z.l1_norm() {
            Ok(Self(v.shrunk(weight)))
        } else {
            Ok(Self(Triple::new(ZERO, ZERO, v.z / modulus(v.z))))
        }
    }

    /// For one through two plain points.
    #[inline]
    pub(super) fn plain(coordinates: glam::DVec3) -> Self {
        let weight = coordinates.truncate().abs().max_element();
        Self((coordinates / if (weight - 1.0).abs() > 2.0 * f64::EPSILON { weight } else { 1.0 }).into())
    }

    #[doc(hidden)]
    pub fn triple(self) -> Triple {
        self.0
    }

    /// For a real, finite line: its point nearest the origin, and its unit direction.
    #[doc(hidden)]
    pub fn course(self) -> Option<(DVec2, DVec2)> {
        let v = self.0.to_real()?;
        let normal = v.truncate().try_normalize()?;
        Some((-normal * v.z / v.truncate().length(), -normal.perp()))
    }

    /// How far the line passes from a place on the paper; infinite for the line at infinity.
    #[doc(hidden)]
    pub fn miss(self, place: DVec2) -> f64 {
        modulus(self.0.dot(place.extend(1.0).into())) / self.0.with_z_zero().norm()
    }

    #[doc(hidden)]
    pub fn holds(self, point: Point) -> bool {
        let p = point.triple();
        let terms = self.0.planar_size() * p.planar_size() + (self.0.z * p.z).l1_norm();
        self.0.dot(p).l1_norm() <= tolerance::CLOSE + tolerance::HIT * terms
    }

    /// The common point; at infinity for parallels.
    #[doc(hidden)]
    pub fn meet(self, other: Self) -> Result<Point, Undefined> {
        let point = self.0.cross(other.0);
        let offset = self.0.z.l1_norm().max(other.0.z.l1_norm()).max(1.0);
        let turn = point.z.l1_norm();
        if turn <= tolerance::SAME && point.planar_size() <= tolerance::SAME * offset {
            // Every finite line differs from the line at infinity, however far out it lies.
            if (self.0.planar_size() == 0.0) == (other.0.planar_size() == 0.0) {
                return Err(Undefined::SameLine);
            }
        }
        Point::new(if turn <= tolerance::ROUNDING { point.with_z_zero() } else { point })
    }
}
