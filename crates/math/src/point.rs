//! Points, and the line that joins two of them.

use glam::DVec2;

use crate::{Complex, Line, ONE, Triple, Undefined, ZERO, modulus, tolerance};

/// A point of the complex projective plane. It may be complex, or at infinity.
///
/// `==` compares the stored coordinates exactly, so it can be false for two ways of writing one point.
/// To compare real, finite points, compare their [positions](Self::position).
// Scaled by a positive factor so that |z| is 1, or else z is 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point(Triple);

impl Point {
    /// The point (0, 0).
    pub const ORIGIN: Self = Self(Triple::real(0.0, 0.0, 1.0));

    /// Creates the point (x, y). Beyond about 10¹⁰⁰ from the origin, a point is at infinity.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::NotFinite`] if a coordinate is infinite or NaN.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{DVec2, Point, Undefined};
    ///
    /// assert_eq!(Point::from_xy(3.0, 4.0)?.position(), Some(DVec2::new(3.0, 4.0)));
    /// assert_eq!(Point::from_xy(f64::NAN, 4.0), Err(Undefined::NotFinite));
    /// # Ok::<(), Undefined>(())
    /// ```
    #[inline]
    pub fn from_xy(x: f64, y: f64) -> Result<Self, Undefined> {
        Self::from_triple(Triple::real(x, y, 1.0))
    }

    /// Creates the point at a position, as [`Self::from_xy`] does from two numbers.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::NotFinite`] if a coordinate is infinite or NaN.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{DVec2, Point};
    ///
    /// assert_eq!(Point::from_position(DVec2::ZERO)?, Point::ORIGIN);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    #[inline]
    pub fn from_position(position: DVec2) -> Result<Self, Undefined> {
        Self::from_xy(position.x, position.y)
    }

    /// Creates the point with the homogeneous coordinates (x : y : z). It is at infinity if z is zero.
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
    /// use poncelet::{Complex, DVec2, Point};
    ///
    /// let point = Point::from_coordinates([6.0, 8.0, 2.0].map(Complex::from))?;
    /// assert_eq!(point.position(), Some(DVec2::new(3.0, 4.0)));
    ///
    /// let circular_point = Point::from_coordinates([Complex::ONE, Complex::I, Complex::ZERO])?;
    /// assert_eq!(circular_point.position(), None);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    #[inline]
    pub fn from_coordinates(coordinates: [Complex; 3]) -> Result<Self, Undefined> {
        Self::from_triple(coordinates.into())
    }

    /// Returns the homogeneous coordinates (x : y : z), at an unspecified scale.
    #[inline]
    pub fn coordinates(self) -> [Complex; 3] {
        self.0.to_array()
    }

    /// Returns the Cartesian coordinates, or `None` if the point is complex or at infinity.
    #[inline]
    pub fn position(self) -> Option<DVec2> {
        if let position @ Some(_) = self.cartesian() {
            return position;
        }
        let affine = self.affine()?;
        let (re, im) = (affine.re().truncate(), affine.im().truncate());
        let noise = tolerance::COINCIDENCE * re.abs().max_element().max(1.0);
        (im.abs().max_element() <= noise).then_some(re)
    }

    /// Creates a point from homogeneous coordinates, keeping their orientation.
    #[doc(hidden)]
    #[inline]
    pub fn from_triple(coordinates: Triple) -> Result<Self, Undefined> {
        let v = coordinates.validated()?;
        let weight = modulus(v.z);
        if weight * tolerance::MAX_COORDINATE >= v.xy_l1_norm() {
            Ok(Self(v.divided_by(weight)))
        } else {
            Ok(Self(v.with_z_zero().divided_by(modulus(v.x).max(modulus(v.y)))))
        }
    }

    /// Creates the point (x : y : 1) quickly. Returns `None` if the position is too far out or not finite,
    /// which [`Self::from_position`] handles.
    #[inline]
    #[doc(hidden)]
    pub fn try_cartesian(position: DVec2) -> Option<Self> {
        (position.abs().element_sum() <= tolerance::MAX_COORDINATE)
            .then(|| Self::from_position_unchecked(position))
    }

    /// Creates the point (x : y : 1). The position must be within [`tolerance::MAX_COORDINATE`].
    #[inline]
    #[doc(hidden)]
    pub fn from_position_unchecked(position: DVec2) -> Self {
        Self(Triple::real(position.x, position.y, 1.0))
    }

    /// Returns the position if the stored coordinates are exactly (x : y : 1), with x and y real. The
    /// fast paths apply to such points.
    #[inline]
    #[doc(hidden)]
    pub fn cartesian(self) -> Option<DVec2> {
        let Triple { x, y, z } = self.0;
        (z == ONE && x.im == 0.0 && y.im == 0.0).then(|| DVec2::new(x.re, y.re))
    }

    /// Returns the stored coordinates, with their orientation.
    #[doc(hidden)]
    #[inline]
    pub fn triple(self) -> Triple {
        self.0
    }

    /// Returns the same point with the opposite orientation.
    #[doc(hidden)]
    #[inline]
    pub fn antipode(self) -> Self {
        Self(-self.0)
    }

    /// Returns the coordinates scaled to z = 1, or `None` if the point is at infinity.
    #[doc(hidden)]
    #[inline]
    pub fn affine(self) -> Option<Triple> {
        (self.0.z != ZERO).then(|| Triple { z: ONE, ..self.0 * self.0.z.conj() })
    }

    /// Returns the same point with z = 1 if it is finite. The join of two such points is oriented from
    /// the first to the second, as it appears on the screen.
    #[doc(hidden)]
    #[inline]
    pub fn dehomogenized(self) -> Self {
        self.affine().map_or(self, Self)
    }

    /// Returns the unit vector towards a real point at infinity, or `None` for any other point.
    #[doc(hidden)]
    pub fn direction_at_infinity(self) -> Option<DVec2> {
        let real = self.0.to_real().filter(|v| v.z == 0.0)?;
        Some(real.truncate().normalize())
    }

    /// Returns the line through two points, directed from this one to the other.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::SamePoint`] if the points coincide.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Point, Undefined};
    ///
    /// let line = Point::from_xy(0.0, 1.0)?.join(Point::from_xy(2.0, 5.0)?)?;
    /// assert!(line.contains(Point::from_xy(1.0, 3.0)?));
    /// assert_eq!(Point::ORIGIN.join(Point::ORIGIN), Err(Undefined::SamePoint));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    #[inline]
    pub fn join(self, other: Self) -> Result<Line, Undefined> {
        let (line, separation) = match (self.affine(), other.affine()) {
            // Work from differences, since products of coordinates lose digits far from the origin.
            (Some(p), Some(q)) => {
                let (a, b) = (p.y - q.y, q.x - p.x);
                let nearer = if p.xy_l1_norm() <= q.xy_l1_norm() { p } else { q };
                let line = Triple::new(a, b, -(a * nearer.x + b * nearer.y));
                let distance = line.xy_l1_norm() / nearer.xy_l1_norm().max(1.0);
                (line * (self.0.z * other.0.z), distance)
            }
            _ => {
                let line = self.0.cross(other.0);
                (line, line.l1_norm())
            }
        };
        if separation <= tolerance::COINCIDENCE {
            return Err(Undefined::SamePoint);
        }
        Line::from_triple(line)
    }
}
