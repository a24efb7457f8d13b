//! Isometries, and the similarities and affine maps of a flat plane.

use glam::DVec2;

use super::{Family, Geometry};
use crate::map::MapKind;
use crate::matrix::Matrix;
use crate::{Complex, Line, Map, ONE, Point, Triple, Undefined, ZERO, real};

impl Geometry {
    /// Wraps the matrix of a map that takes this geometry's circles to circles.
    fn map_from_matrix(&self, matrix: Matrix) -> Result<Map, Undefined> {
        Map::new(
            matrix,
            if self.family == Family::Euclidean { MapKind::Similarity } else { MapKind::Collineation },
        )
    }

    /// Returns the matrix that takes a vector to its component along a normalised point.
    fn projection_onto(&self, centre: Triple) -> Matrix {
        Matrix::outer(centre, self.point_form.apply(centre))
    }

    /// Returns the reflection in a point: the half-turn about it.
    #[doc(hidden)]
    pub fn point_reflection(&self, centre: Point) -> Result<Map, Undefined> {
        self.map_from_matrix(
            self.projection_onto(self.normalize_point(centre, None)?) * real(2.0) - Matrix::IDENTITY,
        )
    }

    /// Returns the reflection in a line.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::NoDirection`] if the line is tangent to the absolute, as the line at infinity is
    /// in the Euclidean plane, and for any line in an affine geometry.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{DVec2, Geometry, Point};
    ///
    /// let diagonal = Point::ORIGIN.join(Point::from_xy(1.0, 1.0)?)?;
    /// let reflection = Geometry::EUCLIDEAN.line_reflection(diagonal)?;
    /// let image = reflection.transform_point(Point::from_xy(3.0, 1.0)?)?;
    /// assert_eq!(image.position(), Some(DVec2::new(1.0, 3.0)));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn line_reflection(&self, mirror: Line) -> Result<Map, Undefined> {
        let l = mirror.triple();
        self.map_from_matrix(
            Matrix::IDENTITY
                - Matrix::outer(self.line_form.apply(l), l) * (2.0 / self.line_norm_squared(l)?),
        )
    }

    /// Returns the counter-clockwise rotation about a centre, by an angle in radians.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::AtInfinity`] if the centre is on the absolute, [`Undefined::NotFinite`] if the
    /// angle is infinite or NaN, and [`Undefined::Affine`] in an affine geometry.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{DVec2, Geometry, Point};
    ///
    /// let turn = Geometry::EUCLIDEAN.rotation(Point::from_xy(1.0, 1.0)?, 90_f64.to_radians().into())?;
    /// assert_eq!(turn.transform_point(Point::from_xy(3.0, 1.0)?)?.position(), Some(DVec2::new(1.0, 3.0)));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn rotation(&self, centre: Point, angle: Complex) -> Result<Map, Undefined> {
        self.require_metric()?;
        let c = self.normalize_point(centre, None)?;
        // Exactly zero at right angles, so that a quarter turn keeps whole numbers whole.
        let [cosine, sine] =
            [angle.cos(), angle.sin()].map(|x| if x.l1_norm() < 4.0 * f64::EPSILON { ZERO } else { x });
        let quarter_turn = Matrix::from(self.line_form) * Matrix::cross_product(c);
        self.map_from_matrix(
            Matrix::IDENTITY * cosine + self.projection_onto(c) * (ONE - cosine) + quarter_turn * sine,
        )
    }

    /// Returns the translation that takes one point to another, along the line through them.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::AtInfinity`] if either point is on the absolute, which in the Euclidean plane
    /// means at infinity.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{DVec2, Geometry, Point};
    ///
    /// // Hyperbolic translations add as velocities do in special relativity.
    /// let half = Point::from_xy(0.5, 0.0)?;
    /// let image = Geometry::with_curvature(-1.0).translation([Point::ORIGIN, half])?.transform_point(half)?;
    /// assert!(image.position().unwrap().distance(DVec2::new(0.8, 0.0)) < 1e-12);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn translation(&self, [from, to]: [Point; 2]) -> Result<Map, Undefined> {
        self.point_reflection(self.midpoint(from, to)?)?.after(&self.point_reflection(from)?)
    }

    fn require_flat(&self) -> Result<(), Undefined> {
        if self.curvature == 0.0 { Ok(()) } else { Err(Undefined::Curved) }
    }

    /// Returns the scaling about a centre by a factor. Fails in a curved plane.
    #[doc(hidden)]
    pub fn dilation(&self, centre: Point, factor: Complex) -> Result<Map, Undefined> {
        self.require_flat()?;
        self.map_from_matrix(
            Matrix::IDENTITY * factor
                + self.projection_onto(self.normalize_point(centre, None)?) * (ONE - factor),
        )
    }

    /// Returns the affine map that takes the first three points to the last three. Fails in a curved plane.
    #[doc(hidden)]
    pub fn affinity(&self, points: [Point; 6]) -> Result<Map, Undefined> {
        self.require_flat()?;
        let [a, b, c, d, e, f] = points.map(|point| self.normalize_point(point, None));
        Map::affinity([a?, b?, c?], [d?, e?, f?])
    }

    /// Returns the orientation-preserving similarity that takes the first two points to the last two. Fails
    /// in a curved plane.
    #[doc(hidden)]
    pub fn similarity(&self, points: [Point; 4]) -> Result<Map, Undefined> {
        self.require_flat()?;
        let [a, b, c, d] = points.map(|point| self.normalize_point(point, None));
        let right_triangle = |p: Triple, q: Triple| [p, q, p + Triple::new(p.y - q.y, q.x - p.x, ZERO)];
        self.map_from_matrix(
            Map::affinity(right_triangle(a?, b?), right_triangle(c?, d?))?.matrix_about(DVec2::ZERO),
        )
    }
}
