//! The images of points, lines and conics under a map.

use arrayvec::ArrayVec;
use glam::DVec2;

use super::{Map, MapKind, to_world_matrix};
use crate::matrix::Matrix;
use crate::symmetric::Symmetric;
use crate::{Conic, ConicAnchor, Frame, Line, Point, Triple, Undefined, ZERO, tolerance};

impl Map {
    /// Returns the image of a point under a collineation.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::NoImage`] if the map is a correlation, for which there is
    /// [`Self::dual_of_point`], and [`Undefined::AllZero`] if a singular map gives the point no image.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{DVec2, Geometry, Point};
    ///
    /// let shift = Geometry::EUCLIDEAN.translation([Point::ORIGIN, Point::from_xy(3.0, 1.0)?])?;
    /// assert_eq!(shift.transform_point(Point::from_xy(1.0, 1.0)?)?.position(), Some(DVec2::new(4.0, 2.0)));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn transform_point(&self, point: Point) -> Result<Point, Undefined> {
        if self.is_correlation() {
            return Err(Undefined::NoImage);
        }
        Point::from_triple(self.apply_to_point(point.triple()))
    }

    /// Returns the image of a line under a collineation.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::NoImage`] if the map is a correlation, for which there is
    /// [`Self::dual_of_line`], and [`Undefined::AllZero`] if a singular map gives the line no image.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Geometry, Point};
    ///
    /// let shift = Geometry::EUCLIDEAN.translation([Point::ORIGIN, Point::from_xy(0.0, 2.0)?])?;
    /// let x_axis = Point::ORIGIN.join(Point::from_xy(1.0, 0.0)?)?;
    /// assert!(shift.transform_line(x_axis)?.contains(Point::from_xy(9.0, 2.0)?));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn transform_line(&self, line: Line) -> Result<Line, Undefined> {
        if self.is_correlation() {
            return Err(Undefined::NoImage);
        }
        Line::from_triple(self.apply_to_line(line))
    }

    /// Returns the line to which a correlation takes a point. [`Self::polarity`] has an example.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::NoImage`] if the map is a collineation, and [`Undefined::AllZero`] if a
    /// singular map gives the point no image.
    pub fn dual_of_point(&self, point: Point) -> Result<Line, Undefined> {
        if !self.is_correlation() {
            return Err(Undefined::NoImage);
        }
        Line::from_triple(self.apply_to_point(point.triple()))
    }

    /// Returns the point to which a correlation takes a line.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::NoImage`] if the map is a collineation, and [`Undefined::AllZero`] if a
    /// singular map gives the line no image.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Conic, DVec2, Line, Map, Point};
    ///
    /// let polarity = Map::polarity(&Conic::circle(Point::from_xy(1.0, 2.0)?, 3.0)?)?;
    /// let centre = polarity.dual_of_line(Line::AT_INFINITY)?;
    /// assert!(centre.position().unwrap().distance(DVec2::new(1.0, 2.0)) < 1e-12);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn dual_of_line(&self, line: Line) -> Result<Point, Undefined> {
        if !self.is_correlation() {
            return Err(Undefined::NoImage);
        }
        Point::from_triple(self.apply_to_line(line))
    }

    /// Returns the image of a conic. Under a correlation, its points are the images of the original's
    /// tangents.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::AllZero`] if the map or the conic is so degenerate that the image has no
    /// equation, and [`Undefined::NotFinite`] if the equation overflows.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Complex, Conic, Map, Point};
    ///
    /// let rows = [[2.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    /// let stretch = Map::from_matrix(rows.map(|row| row.map(Complex::from)))?;
    /// let ellipse = stretch.transform_conic(&Conic::circle(Point::ORIGIN, 5.0)?)?;
    /// assert!(ellipse.contains(Point::from_xy(6.0, 4.0)?));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn transform_conic(&self, conic: &Conic) -> Result<Conic, Undefined> {
        let (frame, local) = self.between_frames(conic.frame);
        let point_form = conic.point_form.in_basis(local.cofactors().0);
        let line_form = conic.line_form.in_basis(local.0);
        if self.is_correlation() {
            return Conic::with_dual(frame, line_form, point_form, ConicAnchor::Unknown);
        }
        let transform_anchor = |position, heading, anchor: fn(DVec2, f64) -> ConicAnchor| {
            let image = self.transform_tangent_vector(position, DVec2::from_angle(heading));
            image.map_or(ConicAnchor::Unknown, |(position, direction)| anchor(position, direction.to_angle()))
        };
        let anchor = match conic.anchor() {
            ConicAnchor::Around { centre, heading } => {
                transform_anchor(centre, heading, |centre, heading| ConicAnchor::Around { centre, heading })
            }
            ConicAnchor::Through { pivot, heading } => {
                transform_anchor(pivot, heading, |pivot, heading| ConicAnchor::Through { pivot, heading })
            }
            ConicAnchor::Unknown => ConicAnchor::Unknown,
        };
        if conic.is_circle && self.kind == MapKind::Similarity {
            let [xx, yy, zz, _, xz, yz] = point_form.0;
            let quadratic = (xx + yy) / 2.0;
            return Ok(Conic::new(frame, Symmetric([quadratic, quadratic, zz, ZERO, xz, yz]), anchor)?
                .with_is_circle(true));
        }
        Conic::with_dual(frame, point_form, line_form, anchor)
    }

    /// Returns the coordinates of the image of a point. Under a correlation they are those of a line.
    #[doc(hidden)]
    pub fn apply_to_point(&self, point: Triple) -> Triple {
        let shift = Frame::new(self.origin, 1.0);
        to_world_matrix(shift, self.is_correlation())
            .apply(apply_without_noise(&self.matrix, shift.world_to_local().apply(point)))
    }

    /// Returns the coordinates of the image of a line. Under a correlation they are those of a point.
    #[doc(hidden)]
    pub fn apply_to_line(&self, line: Line) -> Triple {
        let shift = Frame::new(self.origin, 1.0);
        let local = shift.local_to_world().transposed().apply(line.triple());
        to_world_matrix(shift, !self.is_correlation())
            .apply(apply_without_noise(&self.matrix.cofactors(), local))
    }

    /// Returns the images of a position and of a small vector at it, or `None` unless both are real and
    /// finite.
    fn transform_tangent_vector(&self, position: DVec2, vector: DVec2) -> Option<(DVec2, DVec2)> {
        let [p, v] = [position.extend(1.0), vector.extend(0.0)].map(|x| self.apply_to_point(x.into()));
        let derivative = (v * p.z - p * v.z) * (p.z * p.z).inv();
        let image = Point::from_triple(p).ok()?.position()?;
        derivative.re().is_finite().then(|| (image, derivative.re().truncate()))
    }

    /// Returns a frame around the image of `frame`, and the matrix of the map from the one to the other.
    pub(crate) fn between_frames(&self, frame: Frame) -> (Frame, Matrix) {
        let to_world = self.relative_frame(frame).local_to_world();
        if self.is_correlation() {
            return (frame, (to_world.transposed() * self.matrix * to_world).normalized());
        }
        let corners = [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
        let images = corners.iter().filter_map(|&corner| {
            Point::from_triple(self.apply_to_point((frame.origin + corner * frame.unit).extend(1.0).into()))
                .ok()
        });
        let image = Frame::around_elements(&ArrayVec::<_, 5>::from_iter(images), &[]);
        (image, (self.relative_frame(image).world_to_local() * self.matrix * to_world).normalized())
    }
}

/// Multiplies a vector by a matrix. Entries that cancel become zero, so that an image at infinity is
/// exactly there.
fn apply_without_noise(matrix: &Matrix, v: Triple) -> Triple {
    let entry = |row: Triple| {
        let terms = (row.x * v.x).l1_norm() + (row.y * v.y).l1_norm() + (row.z * v.z).l1_norm();
        Some(row.dot(v)).filter(|sum| sum.l1_norm() > tolerance::ROUNDING * terms).unwrap_or(ZERO)
    };
    matrix.0.map(entry).into()
}
