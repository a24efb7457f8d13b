//! Midpoints, bisectors, perpendiculars and parallels.

use arrayvec::ArrayVec;

use super::Geometry;
use crate::{Complex, Line, Point, Triple, Undefined, sqrt, tolerance};

impl Geometry {
    /// Returns the midpoint between two points, and then the outer one, which in a flat plane is at infinity.
    /// If one of the points is on the absolute, that is the only result.
    #[doc(hidden)]
    pub fn midpoints(&self, p: Point, q: Point) -> Result<ArrayVec<Point, 2>, Undefined> {
        match (self.normalize_point(p, None), self.normalize_point(q, None)) {
            (Ok(first), Ok(_)) => {
                let second = self.normalize_point(q, Some(first))?;
                let outer = p.join(q).and_then(|_| Point::from_triple((first - second).real_if_possible()));
                Ok([Point::from_triple((first + second).real_if_possible())?]
                    .into_iter()
                    .chain(outer)
                    .collect())
            }
            (Ok(_), Err(_)) => Ok([q].into_iter().collect()),
            (Err(_), Ok(_)) => Ok([p].into_iter().collect()),
            (Err(reason), Err(_)) => Err(reason),
        }
    }

    /// Returns the point halfway between two points. If one of them is on the absolute, it returns that one.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::AtInfinity`] if both points are on the absolute, which in the Euclidean plane
    /// means at infinity.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{DVec2, Geometry, Point};
    ///
    /// let end = Point::from_xy(0.8, 0.0)?;
    /// let euclidean = Geometry::EUCLIDEAN.midpoint(Point::ORIGIN, end)?;
    /// let hyperbolic = Geometry::with_curvature(-1.0).midpoint(Point::ORIGIN, end)?;
    /// assert_eq!(euclidean.position(), Some(DVec2::new(0.4, 0.0)));
    /// assert!(hyperbolic.position().unwrap().distance(DVec2::new(0.5, 0.0)) < 1e-12);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn midpoint(&self, p: Point, q: Point) -> Result<Point, Undefined> {
        match (self.normalize_point(p, None), self.normalize_point(q, None)) {
            (Ok(first), Ok(_)) => Point::from_triple(first + self.normalize_point(q, Some(first))?),
            _ => Ok(self.midpoints(p, q)?[0]),
        }
    }

    /// Returns the bisector between the directions of two lines, and then the other bisector. If the lines
    /// coincide, one bisector is their perpendicular at `vertex`, and is left out if that is `None`.
    #[doc(hidden)]
    pub fn angle_bisectors(
        &self,
        l: Line,
        m: Line,
        vertex: Option<Point>,
    ) -> Result<ArrayVec<Line, 2>, Undefined> {
        let (l, m) = (self.normalize_line(l)?, self.normalize_line(m)?);
        let (sum, difference) = (l + m, l - m);
        let line = |bisector: Triple, other: Triple| {
            let has_cancelled = bisector.l1_norm() <= tolerance::RELATION * other.l1_norm();
            if has_cancelled {
                self.perpendicular(vertex?, Line::from_triple(other).ok()?).ok()
            } else {
                Line::from_triple(bisector.real_if_possible()).ok()
            }
        };
        Ok([line(sum, difference), line(difference, sum)].into_iter().flatten().collect())
    }

    /// Returns the perpendicular to a line through a point. It is directed a quarter turn counter-clockwise
    /// from the line.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::NoDirection`] for the line at infinity of a flat plane, and for any line in an
    /// affine geometry. Returns [`Undefined::SamePoint`] if the point is the one through which all the line's
    /// perpendiculars pass: its pole in the absolute.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{DVec2, Geometry, Point};
    ///
    /// let diagonal = Point::ORIGIN.join(Point::from_xy(1.0, 1.0)?)?;
    /// let perpendicular = Geometry::EUCLIDEAN.perpendicular(Point::from_xy(4.0, 0.0)?, diagonal)?;
    /// assert_eq!(perpendicular.meet(diagonal)?.position(), Some(DVec2::new(2.0, 2.0)));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn perpendicular(&self, point: Point, line: Line) -> Result<Line, Undefined> {
        let pole =
            Point::from_triple(self.line_form.apply(line.triple())).map_err(|_| Undefined::NoDirection)?;
        point.join(pole)
    }

    /// Returns the parallel to a line through a point. In a curved plane, that is the line whose common
    /// perpendicular with `line` passes through the point.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::NoDirection`] if the line is the point's polar in the absolute, which in a flat
    /// plane is the line at infinity. Returns [`Undefined::SamePoint`] if the point is on both the line and
    /// the absolute.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Geometry, Point};
    ///
    /// let diagonal = Point::ORIGIN.join(Point::from_xy(1.0, 1.0)?)?;
    /// let parallel = Geometry::EUCLIDEAN.parallel(Point::from_xy(4.0, 0.0)?, diagonal)?;
    /// assert!(parallel.contains(Point::from_xy(5.0, 1.0)?));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn parallel(&self, point: Point, line: Line) -> Result<Line, Undefined> {
        let polar = match self.line_at_infinity() {
            Some(infinity) => infinity,
            None => Line::from_triple(self.point_form.apply(point.dehomogenized().triple()))?,
        };
        point.join(line.meet(polar).map_err(|_| Undefined::NoDirection)?)
    }

    /// Returns the two lines through a point that make `angle` with the direction of `line`. In a flat plane,
    /// or for a point on the line, the second is the one for the opposite angle.
    #[doc(hidden)]
    pub fn lines_at_angle(&self, point: Point, line: Line, angle: Complex) -> Result<[Line; 2], Undefined> {
        let point = point.dehomogenized();
        let parallel = self.normalize_line(self.parallel(point, line)?)?;
        let perpendicular = self.normalize_line(self.perpendicular(point, line)?)?;
        let mut sine = angle.sin();
        if self.curvature != 0.0 {
            let height = self.normalize_line(line)?.dot(self.normalize_point(point, None)?);
            let root = sqrt(sine * sine - height * height * self.curvature);
            sine = if (root * sine.conj()).re < 0.0 { -root } else { root };
        }
        Ok([
            Line::from_triple(parallel * angle.cos() + perpendicular * sine)?,
            Line::from_triple(parallel * angle.cos() - perpendicular * sine)?,
        ])
    }
}
