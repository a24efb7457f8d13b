//! The metric features of a conic (foci, centres, axes, asymptotes, area), and conics made from foci.

use std::f64::consts::TAU;

use arrayvec::ArrayVec;
use glam::DVec2;

use super::Geometry;
use crate::matrix::Matrix;
use crate::symmetric::Symmetric;
use crate::{
    Complex, Conic, ConicAnchor, Frame, Line, ONE, Point, Triple, Undefined, ZERO, polynomial, real, sqrt,
    tolerance,
};

impl Geometry {
    /// Returns the ellipse, or else the hyperbola, that has these foci and passes through a point.
    #[doc(hidden)]
    pub fn conic_with_foci(
        &self,
        foci: [Point; 2],
        point: Point,
        is_ellipse: bool,
    ) -> Result<Conic, Undefined> {
        let frame = Frame::around([foci[0], foci[1], point]);
        let local = self.in_frame(frame);
        let p = self.normalize_point(point, None)?;
        let to_local = |x: Triple| frame.world_to_local().apply(x).divided_by(frame.unit);
        let [f, g] =
            [self.normalize_point(foci[0], Some(p))?, self.normalize_point(foci[1], Some(p))?].map(to_local);
        let (l, m) = (to_local(p).cross(f), to_local(p).cross(g));
        // Its tangents are those of the two foci plus a multiple of the absolute's.
        let lengths = sqrt(local.line_form.form(l, l)) * sqrt(local.line_form.form(m, m));
        let weight = -(local.line_form.form(l, m) + if is_ellipse { lengths } else { -lengths }) / 2.0;
        let dual = (Symmetric::symmetric_product(f, g) + local.line_form * (weight / frame.unit.powi(4)))
            .real_if_possible()
            .normalized();
        let anchor = match (foci[0].position(), foci[1].position()) {
            (Some(centre), Some(other)) => {
                ConicAnchor::Around { centre, heading: (other - centre).to_angle() }
            }
            _ => ConicAnchor::Unknown,
        };
        Conic::with_dual(frame, dual.adjugate(), dual, anchor)
    }

    /// Returns the conic of the points whose distances from a focus and from a directrix have a given ratio.
    /// In a curved plane it is the ratio of the sines of those distances.
    #[doc(hidden)]
    pub fn conic_with_directrix(
        &self,
        focus: Point,
        directrix: Line,
        eccentricity: Complex,
    ) -> Result<Conic, Undefined> {
        let frame = Frame::around_elements(&[focus], &[directrix]);
        let basis = frame.local_to_world().transposed().0;
        let f = self.normalize_point(focus, None)?;
        let l = self.normalize_line(directrix)? * eccentricity;
        let local = Triple::from(basis.map(|x| l.dot(x)));
        let anchor = match (focus.position(), directrix.foot_and_direction()) {
            (Some(centre), Some((_, direction))) => {
                ConicAnchor::Around { centre, heading: direction.to_angle() }
            }
            _ => ConicAnchor::Unknown,
        };
        Conic::new(
            frame,
            (self.circle_form(f, ZERO, basis) - Symmetric::symmetric_product(local, local))
                .real_if_possible(),
            anchor,
        )
    }

    /// Returns the foci: the intersections of the tangents that the conic shares with the absolute.
    ///
    /// There are four in a flat plane, or one for a parabola, and six in a curved plane. The real ones within
    /// the absolute come first.
    #[doc(hidden)]
    pub fn foci(&self, conic: &Conic) -> Result<ArrayVec<Point, 6>, Undefined> {
        let frame = conic.frame();
        let (tangents, pairs): (ArrayVec<Line, 4>, &[_]) = if self.curvature == 0.0 {
            let from = |y| conic.tangents_from(Point::from_triple(Triple::new(ONE, y, ZERO))?);
            let tangents = from(Complex::I)?.into_iter().chain(from(-Complex::I)?);
            (tangents.collect(), &[(0, 2), (1, 3), (0, 3), (1, 2)])
        } else {
            let tangents = conic.common_tangents_in(frame, &self.absolute()?)?;
            (tangents, &[(0, 1), (2, 3), (0, 2), (1, 3), (0, 3), (1, 2)])
        };
        let focus = |&(i, j): &(usize, usize)| {
            let vertex = frame.line_to_local(tangents[i]).cross(frame.line_to_local(tangents[j]));
            if vertex.l1_norm() <= tolerance::RELATION {
                conic.pole(tangents[i])
            } else {
                frame.point_to_world(vertex.real_if_possible())
            }
        };
        let mut foci: ArrayVec<_, 6> = pairs.iter().map(focus).collect::<Result<_, _>>()?;
        if self.curvature == 0.0 && conic.is_tangent_to_line(Line::AT_INFINITY) {
            // A parabola has just one that is not at infinity.
            let weight = |focus: &Point| frame.point_to_local(*focus).z.l1_norm();
            return Ok(foci.into_iter().max_by(|a, b| weight(a).total_cmp(&weight(b))).into_iter().collect());
        }
        foci.sort_by_key(|&focus| !self.is_within_absolute(focus));
        Ok(foci)
    }

    fn is_within_absolute(&self, point: Point) -> bool {
        point.triple().to_real().is_some_and(|p| self.point_form.form(p.into(), p.into()).re > 0.0)
    }

    /// Returns the corners of the triangle that is self-polar for both the conic and the absolute, in the
    /// conic's frame. A corner that could be anywhere on a line is left out.
    fn self_polar_corners(&self, conic: &Conic) -> ArrayVec<Triple, 3> {
        let product = (Matrix::from(self.in_frame(conic.frame()).line_form) * Matrix::from(conic.point_form))
            .normalized();
        // Without their mean, close eigenvalues keep their digits.
        let product = product - Matrix::IDENTITY * (product.trace() / 3.0);
        if product.l1_norm() <= tolerance::COINCIDENCE {
            return ArrayVec::new();
        }
        let product = product.normalized();
        let eigenvalues =
            polynomial::cubic(-product.trace(), product.cofactors().trace(), -product.determinant());
        let max_modulus = eigenvalues.iter().map(|eigenvalue| eigenvalue.norm()).fold(0.0, f64::max);
        // Circles of a curved plane are inexact, and their double eigenvalue splits by the root of the error.
        let min_gap = max_modulus * if self.curvature == 0.0 { 1e-6 } else { 1e-4 };
        let is_simple =
            |&k: &usize| (1..3).all(|step| (eigenvalues[k] - eigenvalues[(k + step) % 3]).norm() > min_gap);
        let corner = |k: usize| {
            (product - Matrix::IDENTITY * eigenvalues[k])
                .cofactors()
                .largest_row()
                .normalized()
                .real_if_possible()
        };
        (0..3).filter(is_simple).map(corner).collect()
    }

    /// Returns the centre of a conic. In a curved plane there are up to three, and the one inside it is
    /// first.
    #[doc(hidden)]
    pub fn centres(&self, conic: &Conic) -> Result<ArrayVec<Point, 3>, Undefined> {
        if let Some(infinity) = self.line_at_infinity() {
            return Ok([conic.pole(infinity)?].into_iter().collect());
        }
        let mut corners = self.self_polar_corners(conic);
        let local = self.in_frame(conic.frame());
        let is_outside =
            |form: &Symmetric, p: &Triple| (form.form(*p, *p) * form.determinant().conj()).re <= 0.0;
        corners.sort_by_key(|corner| {
            (is_outside(&local.point_form, corner), is_outside(&conic.point_form, corner))
        });
        let centres: ArrayVec<_, 3> =
            corners.into_iter().filter_map(|p| conic.frame().point_to_world(p).ok()).collect();
        if centres.is_empty() { Err(Undefined::NoCentre) } else { Ok(centres) }
    }

    /// Returns the conic's axes of symmetry. The one through the real foci is first.
    #[doc(hidden)]
    pub fn axes(&self, conic: &Conic) -> Result<ArrayVec<Line, 3>, Undefined> {
        let frame = conic.frame();
        let polars = self.self_polar_corners(conic).into_iter().map(|corner| conic.point_form.apply(corner));
        let lines = polars.filter_map(|polar| frame.line_to_world(polar.real_if_possible()).ok());
        let is_finite = |line: &Line| frame.line_to_local(*line).xy_l1_norm() > tolerance::RELATION;
        let mut axes: ArrayVec<_, 3> =
            lines.filter(|line| self.curvature != 0.0 || is_finite(line)).collect();
        let focus = frame.point_to_local(self.foci(conic)?[0]);
        let distance_from_focus = |line: &Line| frame.line_to_local(*line).dot(focus).l1_norm();
        axes.sort_by(|a, b| distance_from_focus(a).total_cmp(&distance_from_focus(b)));
        if axes.len() < if self.curvature == 0.0 { 1 } else { 2 } {
            Err(Undefined::EveryAxis)
        } else {
            Ok(axes)
        }
    }

    /// Returns the conic's tangents at the points where it meets the absolute.
    #[doc(hidden)]
    pub fn asymptotes(&self, conic: &Conic) -> Result<ArrayVec<Line, 4>, Undefined> {
        let ends = match self.line_at_infinity() {
            Some(infinity) => conic.intersect_line(infinity)?.into_iter().collect(),
            None => conic.common_points(&self.absolute()?)?,
        };
        ends.into_iter().map(|end| conic.polar(end)).collect()
    }

    /// Returns candidates for the point of a conic that is nearest `point`: the Euclidean nearest point and,
    /// in a curved plane, every real point whose normal passes through `point`.
    #[doc(hidden)]
    pub fn normal_feet(&self, conic: &Conic, point: Point) -> Vec<DVec2> {
        let euclidean_nearest =
            point.position().and_then(|position| conic.principal_form()?.nearest_point(position));
        let frame = conic.frame();
        // The point, the foot and the absolute pole of the tangent there are collinear.
        let poles = Matrix::from(self.in_frame(frame).line_form) * Matrix::from(conic.point_form);
        let [x, y, z] = (Matrix::cross_product(frame.point_to_local(point)) * poles).0;
        let normals = Symmetric([x.x, y.y, z.z, (x.y + y.x) / 2.0, (x.z + z.x) / 2.0, (y.z + z.y) / 2.0]);
        let normals = Conic::new(frame, normals, ConicAnchor::Unknown).ok().filter(|_| self.curvature != 0.0);
        let feet = normals.and_then(|normals| conic.common_points(&normals).ok()).unwrap_or_default();
        feet.into_iter().filter_map(Point::position).chain(euclidean_nearest).collect()
    }

    /// Returns the area within an ellipse. Fails if the conic is not a closed curve within the absolute.
    #[doc(hidden)]
    pub fn ellipse_area(&self, conic: &Conic) -> Result<Complex, Undefined> {
        const STEPS: u32 = 256;
        let frame = conic.frame();
        let form = conic.point_form;
        let centre = self.normalize_point(self.centres(conic)?[0], None).map_err(|_| Undefined::NotClosed)?;
        let centre = frame.world_to_local().apply(centre).divided_by(frame.unit);
        // About the centre it is x²/a² + y²/b² = 1; `sum` is 1/a² + 1/b², and `product` is 1/(ab)².
        let scale = -form.form(centre, centre);
        let frame_factor = frame.unit.powi(4);
        let sum =
            self.in_frame(frame).line_form.trace_of_product(&form) / (scale * frame_factor) + self.curvature;
        let product = -form.determinant() / (scale.powi(3) * frame_factor);
        let half_gap = sqrt(sum * sum / 4.0 - product).re;
        let smaller = sum.re / 2.0 - half_gap;
        if !(conic.principal_form().is_some() && smaller > 0.0 && smaller + self.curvature > 0.0) {
            return Err(Undefined::NotClosed);
        }
        // Integrate over the eccentric angle, in which the sum converges quickly however thin the ellipse is.
        let [aa, bb] = [smaller.recip(), (sum.re / 2.0 + half_gap).recip()];
        let density = |step: u32| {
            let direction = DVec2::from_angle(TAU * f64::from(step) / f64::from(STEPS));
            let root = (1.0
                + self.curvature * (aa * direction.x * direction.x + bb * direction.y * direction.y))
                .sqrt();
            1.0 / (root * (1.0 + root))
        };
        Ok(real((0..STEPS).map(density).sum::<f64>() * TAU / f64::from(STEPS) / product.re.sqrt()))
    }
}
