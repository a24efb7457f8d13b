//! Maps that are given by a matrix, by the images of some points, or by a conic.

use glam::DVec2;

use super::{Map, MapKind};
use crate::matrix::Matrix;
use crate::{Complex, Conic, Frame, Line, Point, Triple, Undefined, tolerance};

impl Map {
    /// Creates the collineation that multiplies the column (x, y, z) of a point's coordinates by the
    /// matrix with these rows. A singular matrix is accepted, but has no [inverse](Self::inverse).
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::AllZero`] if every entry is zero, and [`Undefined::NotFinite`] if one is
    /// infinite or NaN, or all are subnormal.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Complex, DVec2, Map, Point};
    ///
    /// // (x, y) ↦ (x + 2y, y + 5)
    /// let rows = [[1.0, 2.0, 0.0], [0.0, 1.0, 5.0], [0.0, 0.0, 1.0]];
    /// let map = Map::from_matrix(rows.map(|row| row.map(Complex::from)))?;
    /// assert_eq!(map.transform_point(Point::from_xy(1.0, 1.0)?)?.position(), Some(DVec2::new(3.0, 6.0)));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn from_matrix(rows: [[Complex; 3]; 3]) -> Result<Self, Undefined> {
        Self::new(Matrix(rows.map(Triple::from)), MapKind::Collineation)
    }

    /// Returns the collineation that takes four points to four others, in order.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::NoSingleMap`] if three of either four are collinear.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{DVec2, Map, Point};
    ///
    /// let point = |(x, y)| Point::from_xy(x, y).unwrap();
    /// let square = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(point);
    /// let trapezium = [(0.0, 0.0), (4.0, 0.0), (3.0, 3.0), (1.0, 3.0)].map(point);
    /// let map = Map::collineation(square, trapezium)?;
    ///
    /// // The diagonals' common point goes to the diagonals' common point.
    /// let image = map.transform_point(point((0.5, 0.5)))?;
    /// assert!(image.position().unwrap().distance(DVec2::new(2.0, 2.0)) < 1e-12);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn collineation(from: [Point; 4], to: [Point; 4]) -> Result<Self, Undefined> {
        let frame = Frame::around(to);
        let local = four_point_matrix(frame.origin, from, to.map(|point| frame.point_to_local(point)))?;
        Self::with_origin(frame.origin, scaling(frame).local_to_world() * local, MapKind::Collineation)
    }

    /// Returns the correlation that takes four points to four lines.
    #[doc(hidden)]
    pub fn correlation(from: [Point; 4], to: [Line; 4]) -> Result<Self, Undefined> {
        let frame = Frame::around_elements(&[], &to);
        let local = four_point_matrix(frame.origin, from, to.map(|line| frame.line_to_local(line)))?;
        Self::with_origin(
            frame.origin,
            scaling(frame).world_to_local().transposed() * local,
            MapKind::Correlation,
        )
    }

    /// Returns the affine map that takes three points to three others. Each must be scaled so that its
    /// product with the line at infinity is 1.
    pub(crate) fn affinity(from: [Triple; 3], to: [Triple; 3]) -> Result<Self, Undefined> {
        let source = Matrix(from);
        let target = Matrix(to);
        let sides = (from[1] - from[0]).l1_norm() * (from[2] - from[0]).l1_norm();
        if source.determinant().l1_norm() <= tolerance::COINCIDENCE * sides {
            return Err(Undefined::NoSingleMap);
        }
        Self::new(
            target.transposed() * source.cofactors() * source.determinant().conj(),
            MapKind::Collineation,
        )
    }

    /// Returns the collineation that fixes the lines through a centre and the points of an axis, and takes
    /// one point to another. Those two must be collinear with the centre.
    #[doc(hidden)]
    pub fn central_collineation(
        centre: Point,
        axis: Line,
        from: Point,
        to: Point,
    ) -> Result<Self, Undefined> {
        let frame = Frame::around([centre, from, to]);
        let [c, p, q] = [centre, from, to].map(|point| frame.point_to_local(point));
        let l = frame.line_to_local(axis);
        if c.cross(p).dot(q).l1_norm() > tolerance::RELATION {
            return Err(Undefined::NotCollinear);
        }
        // q is p + λc, up to scale.
        let ray = c.cross(q);
        let identity_weight = ray.dot(ray.conj()) * l.dot(p);
        let centre_weight = q.cross(p).dot(ray.conj());
        if identity_weight.l1_norm() <= tolerance::COINCIDENCE.powi(2)
            || c.cross(p).l1_norm() <= tolerance::COINCIDENCE
        {
            return Err(Undefined::NoSingleMap);
        }
        let local = Matrix::IDENTITY * identity_weight + Matrix::outer(c, l) * centre_weight;
        Self::with_origin(
            frame.origin,
            scaling(frame).local_to_world() * local * scaling(frame).world_to_local(),
            MapKind::Collineation,
        )
    }

    /// Returns the correlation that takes each point to its polar in a conic, and each line to its pole.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::DegenerateConic`] if the conic is degenerate.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Conic, Map, Point};
    ///
    /// let polarity = Map::polarity(&Conic::circle(Point::ORIGIN, 2.0)?)?;
    /// assert!(polarity.is_correlation());
    /// assert!(polarity.dual_of_point(Point::from_xy(4.0, 0.0)?)?.contains(Point::from_xy(1.0, 7.0)?));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn polarity(conic: &Conic) -> Result<Self, Undefined> {
        if conic.is_degenerate() {
            return Err(Undefined::DegenerateConic);
        }
        let origin = conic.frame.origin;
        Self::with_origin(origin, conic.point_form_in(Frame::new(origin, 1.0)).into(), MapKind::Correlation)
    }
}

/// Returns the frame with the same unit at the world's origin.
fn scaling(frame: Frame) -> Frame {
    Frame { origin: DVec2::ZERO, ..frame }
}

/// Returns the matrix that takes four points, in coordinates relative to `origin`, to four vectors.
fn four_point_matrix(origin: DVec2, from: [Point; 4], to: [Triple; 4]) -> Result<Matrix, Undefined> {
    let frame = Frame::around(from);
    // Scale the first three vectors so that they add up to the fourth.
    let basis = |[a, b, c, d]: [Triple; 4]| {
        let sides = Matrix([a, b, c]).cofactors();
        let weights = sides.apply(d).to_array();
        let is_general =
            weights.iter().chain(&[sides.0[0].dot(a)]).all(|x| x.l1_norm() > frame.rounding_error());
        is_general
            .then(|| Matrix([a * weights[0], b * weights[1], c * weights[2]]))
            .ok_or(Undefined::NoSingleMap)
    };
    let source = basis(from.map(|point| frame.point_to_local(point)))?;
    Ok((basis(to)?.transposed() * source.cofactors()).normalized()
        * Frame { origin: frame.origin - origin, ..frame }.world_to_local())
}
