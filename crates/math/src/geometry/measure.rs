//! Distances, angles and areas, and the tests for parallel and perpendicular lines.

use std::f64::consts::TAU;

use glam::DVec2;

use super::{Family, Geometry};
use crate::{Complex, Frame, Line, ONE, Point, Undefined, real, sqrt, tolerance};

impl Geometry {
    /// Returns the distance between two points. In an elliptic plane it is measured the shorter way round.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::AtInfinity`] if a point is on the absolute, which in the Euclidean plane means at
    /// infinity. Returns [`Undefined::Affine`] in an affine geometry.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Geometry, Point};
    ///
    /// let distance = Geometry::EUCLIDEAN.distance(Point::from_xy(1.0, 1.0)?, Point::from_xy(4.0, 5.0)?)?;
    /// assert_eq!(distance.re, 5.0);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn distance(&self, p: Point, q: Point) -> Result<Complex, Undefined> {
        self.require_metric()?;
        let (p, q) = (self.normalize_point(p, None)?, self.normalize_point(q, None)?);
        let quadrance = self.quadrance(p, q);
        let cosine = self.point_form.form(p, q);
        // Near a quarter turn the sine alone has lost half its digits.
        if self.curvature > 0.0 && quadrance.im == 0.0 && cosine.im == 0.0 && quadrance.re >= 0.0 {
            return Ok(real(
                (quadrance.re * self.curvature).sqrt().atan2(cosine.re.abs()) / self.curvature.sqrt(),
            ));
        }
        Ok(self.quadrance_to_distance(quadrance))
    }

    /// Returns the length of the segment between two points as it is drawn. In an elliptic plane that may be
    /// the longer way round.
    #[doc(hidden)]
    pub fn segment_length(&self, p: Point, q: Point) -> Result<Complex, Undefined> {
        let is_longer = self.curvature > 0.0
            && self.point_form.form(self.normalize_point(p, None)?, self.normalize_point(q, None)?).re < 0.0;
        self.distance(p, q)
            .map(|distance| if is_longer { TAU / 2.0 / self.curvature.sqrt() - distance } else { distance })
    }

    /// Returns the distance from a point to a line, along the perpendicular.
    #[doc(hidden)]
    pub fn distance_to_line(&self, point: Point, line: Line) -> Result<Complex, Undefined> {
        let p = self.normalize_point(point, None)?;
        let l = line.triple();
        Ok(self.quadrance_to_distance(l.dot(p).powi(2) / self.line_norm_squared(l)?))
    }

    /// Returns the counter-clockwise angle from the direction of `l` to that of `m`, in radians. Its real
    /// part is in [0, 2π). Lines that meet outside the absolute make an angle with an imaginary part.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::NoDirection`] if a line is tangent to the absolute, as the line at infinity is in
    /// the Euclidean plane, and for any lines in an affine geometry.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Geometry, Point};
    ///
    /// let east = Point::ORIGIN.join(Point::from_xy(1.0, 0.0)?)?;
    /// let north_east = Point::ORIGIN.join(Point::from_xy(1.0, 1.0)?)?;
    /// assert!((Geometry::EUCLIDEAN.angle(east, north_east)?.re.to_degrees() - 45.0).abs() < 1e-12);
    /// assert!((Geometry::EUCLIDEAN.angle(north_east, east)?.re.to_degrees() - 315.0).abs() < 1e-12);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn angle(&self, l: Line, m: Line) -> Result<Complex, Undefined> {
        let (l, m) = (self.normalize_line(l)?, self.normalize_line(m)?);
        let vertex = l.cross(m);
        let sine = sqrt(self.point_form.form(vertex, vertex));
        let sine = if (sine * vertex.z.conj()).re < 0.0 { -sine } else { sine };
        let rotation = self.line_form.form(l, m) + Complex::I * sine;
        let arg = rotation.arg();
        let angle = if arg < -tolerance::COINCIDENCE { arg + TAU } else { arg.max(0.0) };
        let log_modulus = rotation.norm().ln();
        Ok(Complex::new(angle, if log_modulus.abs() <= tolerance::TANGENCY { 0.0 } else { -log_modulus }))
    }

    /// Returns the area of a polygon, whichever way round it runs. There must be at least one corner.
    #[doc(hidden)]
    pub fn polygon_area(&self, corners: &[DVec2]) -> Result<Complex, Undefined> {
        let normalize = |&corner: &DVec2| self.normalize_point(Point::from_position(corner)?, None);
        let first = normalize(&corners[0])?;
        let mut sum = 0.0;
        for side in corners[1..].windows(2) {
            let [a, b, c] = [first, normalize(&side[0])?, normalize(&side[1])?];
            let determinant = a.dot((b - a).cross(c - a));
            let cosines =
                ONE + self.point_form.form(a, b) + self.point_form.form(b, c) + self.point_form.form(c, a);
            let is_inside =
                [a, b, c].iter().all(|corner| corner.im().length() <= tolerance::REAL * corner.norm());
            if !is_inside {
                return Err(Undefined::OutsideAbsolute);
            }
            sum += match self.curvature {
                0.0 => determinant.re / 2.0,
                curvature => 2.0 * (curvature * determinant.re).atan2(cosines.re) / curvature,
            };
        }
        Ok(real(sum.abs()))
    }

    /// Returns the cosine of the angle between two lines, or `None` if it is undefined or not real.
    #[doc(hidden)]
    pub fn cosine_between(&self, l: Line, m: Line) -> Option<f64> {
        let cosine = self.line_form.form(self.normalize_line(l).ok()?, self.normalize_line(m).ok()?);
        (cosine.im.abs() <= tolerance::REAL).then_some(cosine.re)
    }

    /// Returns a residual that is zero for parallel lines. In a flat plane it is signed, and in a curved one
    /// it is the square of a sine.
    #[doc(hidden)]
    pub fn parallelism_residual(&self, l: Line, m: Line, frame: Frame) -> Option<f64> {
        if let Some(infinity) = self.line_at_infinity().filter(|_| self.is_affine()) {
            return frame.concurrency_residual([l, m, infinity]);
        }
        let vertex = self.normalize_line(l).ok()?.to_real()?.cross(self.normalize_line(m).ok()?.to_real()?);
        Some(if self.curvature == 0.0 {
            vertex.z
        } else {
            self.point_form.form(vertex.into(), vertex.into()).re.max(0.0)
        })
    }

    /// Returns whether two lines are perpendicular, that is, conjugate with respect to the absolute.
    #[doc(hidden)]
    pub fn are_perpendicular(&self, l: Line, m: Line) -> Result<bool, Undefined> {
        Ok(self.line_form.form(self.normalize_line(l)?, self.normalize_line(m)?).l1_norm()
            <= tolerance::RELATION)
    }

    /// Returns whether two lines coincide, or have no common point within the absolute.
    #[doc(hidden)]
    pub fn are_parallel(&self, l: Line, m: Line) -> Result<bool, Undefined> {
        let Ok(common) = l.meet(m) else { return Ok(true) };
        if let Family::Affine(horizon) = self.family {
            return Ok(common.triple().normalized().dot(horizon).l1_norm() <= tolerance::RELATION);
        }
        let vertex = self.normalize_line(l)?.cross(self.normalize_line(m)?);
        let sine_squared = self.point_form.form(vertex, vertex);
        let threshold = if self.curvature == 0.0 { tolerance::RELATION.powi(2) } else { tolerance::RELATION };
        Ok(sine_squared.re <= threshold && sine_squared.im.abs() <= threshold)
    }
}
