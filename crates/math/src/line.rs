//! Lines, and the point where two of them meet.

use glam::{DVec2, DVec3};

use crate::{Complex, Point, Triple, Undefined, ZERO, modulus, tolerance};

/// A line of the complex projective plane. It may be complex, or the line at infinity.
///
/// A real line [a : b : c] is directed along (b, −a), which matters for angles. `==` compares the stored
/// coordinates exactly, so it can be false for two ways of writing one line.
// Scaled by a positive factor so that the larger of |a| and |b| is 1, or else both are 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line(Triple);

impl Line {
    /// The line at infinity, z = 0, on which parallel lines meet.
    pub const AT_INFINITY: Self = Self(Triple::real(0.0, 0.0, 1.0));

    /// Creates the line ax + by + c = 0 from its homogeneous coordinates [a : b : c].
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::AllZero`] if all three are zero, and [`Undefined::NotFinite`] if one is
    /// infinite or NaN.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Complex, Line, Point};
    ///
    /// let line = Line::from_coordinates([1.0, 2.0, -4.0].map(Complex::from))?;
    /// assert!(line.contains(Point::from_xy(2.0, 1.0)?));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    #[inline]
    pub fn from_coordinates(coordinates: [Complex; 3]) -> Result<Self, Undefined> {
        Self::from_triple(coordinates.into())
    }

    /// Returns the coefficients [a : b : c] of ax + by + c = 0, at an unspecified scale.
    #[inline]
    pub fn coordinates(self) -> [Complex; 3] {
        self.0.to_array()
    }

    /// Creates a line from homogeneous coordinates, keeping their orientation.
    #[doc(hidden)]
    #[inline]
    pub fn from_triple(coordinates: Triple) -> Result<Self, Undefined> {
        let v = coordinates.validated()?;
        let weight = snap_to_one(modulus(v.x).max(modulus(v.y)));
        if weight * tolerance::MAX_COORDINATE >= v.z.l1_norm() {
            Ok(Self(v.divided_by(weight)))
        } else {
            Ok(Self(Triple::new(ZERO, ZERO, v.z / modulus(v.z))))
        }
    }

    /// Creates a line from real coordinates that are known to be those of a finite line.
    #[inline]
    pub(crate) fn from_real_unchecked(coordinates: DVec3) -> Self {
        let weight = snap_to_one(coordinates.truncate().abs().max_element());
        Self((coordinates / weight).into())
    }

    /// Returns the stored coordinates, with their orientation.
    #[doc(hidden)]
    #[inline]
    pub fn triple(self) -> Triple {
        self.0
    }

    /// Returns the point of the line that is nearest the origin, and the line's unit direction.
    /// Returns `None` if the line is complex or at infinity.
    #[doc(hidden)]
    #[inline]
    pub fn foot_and_direction(self) -> Option<(DVec2, DVec2)> {
        let v = self.0.to_real()?;
        let normal = v.truncate().try_normalize()?;
        Some((-normal * v.z / v.truncate().length(), -normal.perp()))
    }

    /// Returns the Euclidean distance to a position. It is infinite for the line at infinity.
    #[doc(hidden)]
    #[inline]
    pub fn distance_to(self, position: DVec2) -> f64 {
        modulus(self.0.dot(position.extend(1.0).into())) / self.0.with_z_zero().norm()
    }

    /// Returns whether a point lies on the line, allowing for the rounding error of a long construction.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::Point;
    ///
    /// let diagonal = Point::ORIGIN.join(Point::from_xy(1.0, 1.0)?)?;
    /// assert!(diagonal.contains(Point::from_xy(0.1 + 0.2, 0.3)?));
    /// assert!(!diagonal.contains(Point::from_xy(0.3, 0.301)?));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    #[inline]
    pub fn contains(self, point: Point) -> bool {
        let p = point.triple();
        let terms = self.0.xy_l1_norm() * p.xy_l1_norm() + (self.0.z * p.z).l1_norm();
        self.0.dot(p).l1_norm() <= tolerance::RELATION + tolerance::TANGENCY * terms
    }

    /// Returns the common point of two lines. Parallel lines meet at infinity.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::SameLine`] if the lines coincide.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Complex, DVec2, Line};
    ///
    /// let line = |a, b, c| Line::from_coordinates([a, b, c].map(Complex::from));
    /// let vertical = line(1.0, 0.0, -2.0)?;
    /// assert_eq!(vertical.meet(line(1.0, -1.0, 1.0)?)?.position(), Some(DVec2::new(2.0, 3.0)));
    /// assert!(Line::AT_INFINITY.contains(vertical.meet(line(1.0, 0.0, 5.0)?)?));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    #[inline]
    pub fn meet(self, other: Self) -> Result<Point, Undefined> {
        let point = self.0.cross(other.0);
        let offset = self.0.z.l1_norm().max(other.0.z.l1_norm()).max(1.0);
        let sine = point.z.l1_norm();
        if sine <= tolerance::COINCIDENCE && point.xy_l1_norm() <= tolerance::COINCIDENCE * offset {
            // Every finite line differs from the line at infinity, however far out it lies.
            if (self.0.xy_l1_norm() == 0.0) == (other.0.xy_l1_norm() == 0.0) {
                return Err(Undefined::SameLine);
            }
        }
        Point::from_triple(if sine <= tolerance::ROUNDING { point.with_z_zero() } else { point })
    }
}

/// Returns 1 for a weight that is 1 but for rounding, so that normalising a line again does not change it.
#[inline]
fn snap_to_one(weight: f64) -> f64 {
    if (weight - 1.0).abs() > 2.0 * f64::EPSILON { weight } else { 1.0 }
}
