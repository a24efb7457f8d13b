//! Common points and common tangents of conics and lines.

use arrayvec::ArrayVec;
use glam::{DVec2, DVec3};

use super::pencil::{
    intersect_circles, intersect_conics, intersect_line, orthogonal_part, remaining_intersections,
    second_intersection, split_line_pair,
};
use crate::symmetric::Symmetric;
use crate::{Complex, Conic, Frame, Line, ONE, Point, Triple, Undefined, ZERO, tolerance};

impl Conic {
    /// Returns the two common points of the conic and a line. They are equal if the line is a tangent, and
    /// complex if it misses the conic. Reversing the line exchanges them.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::SharedLine`] if the line is part of a degenerate conic.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Complex, Conic, DVec2, Line, Point};
    ///
    /// let circle = Conic::circle(Point::ORIGIN, 5.0)?;
    /// let horizontal = |y: f64| Line::from_coordinates([0.0, 1.0, -y].map(Complex::from));
    /// for point in circle.intersect_line(horizontal(3.0)?)? {
    ///     assert!(point.position().unwrap().abs().distance(DVec2::new(4.0, 3.0)) < 1e-12);
    /// }
    ///
    /// // The line y = 13 meets the circle at x = ±12i.
    /// let [x, _, z] = circle.intersect_line(horizontal(13.0)?)?[0].coordinates();
    /// assert!(((x / z).im.abs() - 12.0).abs() < 1e-12);
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn intersect_line(&self, line: Line) -> Result<[Point; 2], Undefined> {
        let [p, q] = intersect_line(&self.point_form, &self.line_form, self.frame.line_to_local(line))?;
        Ok([self.frame.point_to_world(p)?, self.frame.point_to_world(q)?])
    }

    /// Does what [`Self::intersect_line`] does in real arithmetic, as a fast path. Returns `None` unless
    /// both points are real, finite and well apart.
    #[inline(always)]
    #[doc(hidden)]
    pub fn try_intersect_real_line(&self, line: Line) -> Option<[DVec2; 2]> {
        const MARGIN: f64 = 1e-6;
        let Frame { origin, unit } = self.frame;
        let l = line.triple();
        if !(self.point_form.is_real() && l.im() == DVec3::ZERO) {
            return None;
        }
        let [xx, yy, zz, xy, xz, yz] = &self.point_form.0;
        let [xx, yy, zz, xy, xz, yz] = [xx.re, yy.re, zz.re, xy.re, xz.re, yz.re];
        let normal = l.re().truncate();
        let u = normal * (-(l.z.re + normal.dot(origin)) / (unit * normal.length_squared()));
        let v = -normal.perp();

        // The line is u + tv in the conic's frame, and along it the equation is uu + 2uv·t + vv·t² = 0.
        let half_gradient = DVec2::new(xx * u.x + xy * u.y + xz, xy * u.x + yy * u.y + yz);
        let uu = half_gradient.dot(u) + xz * u.x + yz * u.y + zz;
        let uv = half_gradient.dot(v);
        let vv = xx * v.x * v.x + 2.0 * xy * v.x * v.y + yy * v.y * v.y;
        let discriminant = uv * uv - uu * vv;
        let is_well_conditioned = discriminant > MARGIN * (uu.abs() + vv.abs()).powi(2)
            && vv.abs() > MARGIN
            && u.length_squared() < 1e4;
        if !is_well_conditioned {
            return None;
        }
        let sum = -(uv + discriminant.sqrt().copysign(uv));
        let (s, t) = if sum > 0.0 { (sum / vv, uu / sum) } else { (uu / sum, sum / vv) };
        let p = origin + (u + v * s) * unit;
        let q = origin + (u + v * t) * unit;
        ((p.abs() + q.abs()).element_sum() <= tolerance::MAX_COORDINATE).then_some([p, q])
    }

    /// Returns the two tangents through a point. They are equal if the point is on the conic, and complex
    /// if it is inside.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::EveryTangent`] if the conic is degenerate and every line through the point is a
    /// tangent.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Conic, DVec2, Point};
    ///
    /// let circle = Conic::circle(Point::ORIGIN, 15.0)?;
    /// for tangent in circle.tangents_from(Point::from_xy(25.0, 0.0)?)? {
    ///     let contact = circle.pole(tangent)?.position().unwrap();
    ///     assert!(contact.abs().distance(DVec2::new(9.0, 12.0)) < 1e-12);
    /// }
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn tangents_from(&self, point: Point) -> Result<[Line; 2], Undefined> {
        let [l, m] = intersect_line(&self.line_form, &self.point_form, self.frame.point_to_local(point))
            .map_err(|_| Undefined::EveryTangent)?;
        Ok([self.frame.line_to_world(l)?, self.frame.line_to_world(m)?])
    }

    /// Returns the frame of the smaller conic, within which any real common points lie.
    #[doc(hidden)]
    #[inline]
    pub fn common_frame(&self, other: &Self) -> Frame {
        self.frame.min_by_unit(other.frame)
    }

    /// Returns the four common points of two conics, in no particular order. They may be complex, and a
    /// point of contact is repeated.
    ///
    /// All Euclidean circles pass through the two circular points at infinity. For two conics that were
    /// constructed as such circles, those are left out, so there are two results.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::SameConic`] if the conics coincide, and [`Undefined::SharedLine`] if they are
    /// degenerate and have a line in common. [`Undefined::DegenerateConic`] means that one of them has
    /// degenerated so far that it has no equation.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Complex, Conic, DVec2, Point};
    ///
    /// // x² − y² = 7 meets x² + y² = 25 at (±4, ±3).
    /// let hyperbola = Conic::from_coefficients([1.0, -1.0, -7.0, 0.0, 0.0, 0.0].map(Complex::from))?;
    /// let points = hyperbola.intersect_conic(&Conic::circle(Point::ORIGIN, 5.0)?)?;
    /// assert_eq!(points.len(), 4);
    /// for point in points {
    ///     assert!(point.position().unwrap().abs().distance(DVec2::new(4.0, 3.0)) < 1e-12);
    /// }
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn intersect_conic(&self, other: &Self) -> Result<Vec<Point>, Undefined> {
        Ok(self.common_points(other)?.to_vec())
    }

    /// Does what [`Self::intersect_conic`] does, without allocating.
    #[doc(hidden)]
    pub fn common_points(&self, other: &Self) -> Result<ArrayVec<Point, 4>, Undefined> {
        let frame = self.common_frame(other);
        let (a, b) = (self.point_form_in(frame), other.point_form_in(frame));
        if self.is_circle && other.is_circle {
            return intersect_circles(&a, &b)?.into_iter().map(|p| frame.point_to_world(p)).collect();
        }
        intersect_conics(&a, &b)?.into_iter().map(|p| frame.point_to_world(p)).collect()
    }

    /// Returns the four common tangents of two conics.
    #[doc(hidden)]
    pub fn common_tangents(&self, other: &Self) -> Result<ArrayVec<Line, 4>, Undefined> {
        self.common_tangents_in(self.common_frame(other), other)
    }

    /// Returns the four common tangents, computed in the given frame.
    pub(crate) fn common_tangents_in(
        &self,
        frame: Frame,
        other: &Self,
    ) -> Result<ArrayVec<Line, 4>, Undefined> {
        let lines = intersect_conics(&self.line_form_in(frame), &other.line_form_in(frame))?;
        lines.into_iter().map(|line| frame.line_to_world(line)).collect()
    }

    /// Returns whether two conics are tangent, that is, whether two of their common points coincide.
    #[doc(hidden)]
    pub fn is_tangent_to_conic(&self, other: &Self) -> Result<bool, Undefined> {
        let frame = self.common_frame(other);
        let points: ArrayVec<_, 4> =
            self.common_points(other)?.into_iter().map(|p| frame.point_to_local(p)).collect();
        let mut pairs = (0..points.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        Ok(pairs.any(|(i, j)| points[i].sine_squared_to(points[j]) <= tolerance::RELATION))
    }

    /// Returns the two lines of a line pair. Fails if the conic is not degenerate.
    #[doc(hidden)]
    pub fn as_line_pair(&self) -> Result<[Line; 2], Undefined> {
        let [l, m] =
            self.is_degenerate().then(|| split_line_pair(&self.point_form)).ok_or(Undefined::NoPair)?;
        Ok([self.frame.line_to_world(l.real_if_possible())?, self.frame.line_to_world(m.real_if_possible())?])
    }

    /// Returns the two points of a point pair. Fails if the conic is not one.
    #[doc(hidden)]
    pub fn as_point_pair(&self) -> Result<[Point; 2], Undefined> {
        let is_pair = self.is_degenerate() && self.line_form.l1_norm() > 0.0;
        let [p, q] = is_pair.then(|| split_line_pair(&self.line_form)).ok_or(Undefined::NoPair)?;
        Ok([
            self.frame.point_to_world(p.real_if_possible())?,
            self.frame.point_to_world(q.real_if_possible())?,
        ])
    }

    /// Returns the two positions of a conic that has flattened to a real, finite point pair.
    #[doc(hidden)]
    pub fn real_point_pair(&self) -> Option<[DVec2; 2]> {
        let is_flat = self.point_form.adjugate().l1_norm() <= tolerance::ROUNDING;
        let is_pair = is_flat && self.line_form.adjugate().l1_norm() > tolerance::RELATION;
        let [from, to] = is_pair.then(|| self.as_point_pair().ok())??;
        Some([from.position()?, to.position()?])
    }

    /// Returns the second common point of the conic and a line, given the first.
    #[doc(hidden)]
    pub fn other_intersection_with_line(&self, line: Line, known: Point) -> Result<Point, Undefined> {
        let l = self.frame.line_to_local(line);
        let p = self.frame.point_to_local(known);
        if !self.contains(known) || l.dot(p).l1_norm() > tolerance::RELATION {
            return Err(Undefined::NotOnCurve);
        }
        self.frame
            .point_to_world(second_intersection(&self.point_form, l, p))
            .map_err(|_| Undefined::SharedLine)
    }

    /// Returns the remaining common points of two conics, given two or three of them. For two circles, one
    /// known point is enough.
    #[doc(hidden)]
    pub fn other_common_points(
        &self,
        other: &Self,
        known: &[Point],
    ) -> Result<ArrayVec<Point, 2>, Undefined> {
        if !known.iter().all(|&point| self.contains(point) && other.contains(point)) {
            return Err(Undefined::NotOnCurve);
        }
        let frame = self.common_frame(other);
        let (a, b) = (self.point_form_in(frame), other.point_form_in(frame));
        let mut local: ArrayVec<_, 3> = known.iter().map(|&point| frame.point_to_local(point)).collect();
        if let [point] = local[..] {
            let is_circle =
                |m: &Symmetric| (m.0[0] - m.0[1]).l1_norm() + m.0[3].l1_norm() <= tolerance::RELATION;
            let circular = [Complex::I, -Complex::I].map(|y| Triple::new(ONE, y, ZERO));
            local = [circular[0], circular[1], point].into();
            if !(is_circle(&a) && is_circle(&b)) {
                return Err(Undefined::NoCircle);
            }
        }
        remaining_intersections(&a, &b, &local)?
            .into_iter()
            .map(|point| frame.point_to_world(point.real_if_possible()))
            .collect()
    }

    /// Returns the remaining common tangents of two conics, given two or three of them.
    #[doc(hidden)]
    pub fn other_common_tangents(
        &self,
        other: &Self,
        known: &[Line],
    ) -> Result<ArrayVec<Line, 2>, Undefined> {
        if !known.iter().all(|&line| self.is_tangent_to_line(line) && other.is_tangent_to_line(line)) {
            return Err(Undefined::NotTangent);
        }
        let frame = self.common_frame(other);
        let local: ArrayVec<_, 3> = known.iter().map(|&line| frame.line_to_local(line)).collect();
        let lines = remaining_intersections(&self.line_form_in(frame), &other.line_form_in(frame), &local)?;
        lines.into_iter().map(|line| frame.line_to_world(line.real_if_possible())).collect()
    }

    /// Returns the direction from this conic to another, as matrix entries orthogonal to its own. The
    /// direction swings round quickly when the two conics pass close by each other.
    #[doc(hidden)]
    pub fn pencil_direction(&self, other: &Self, frame: Frame) -> [Complex; 6] {
        orthogonal_part(&self.point_form_in(frame), &other.point_form_in(frame)).0
    }
}
