//! A conic beside the absolute: its foci, centres, axes and asymptotes, and conics made from foci.

use std::f64::consts::TAU;

use arrayvec::ArrayVec;
use glam::DVec2;

use super::Geometry;
use crate::matrix::Matrix;
use crate::symmetric::Symmetric;
use crate::{
    Complex, Conic, Frame, Line, ONE, Outline, Point, Triple, Undefined, ZERO, polynomial, real, sqrt,
    tolerance,
};

impl Geometry {
    /// Of the two conics with these foci through a point, the ellipse or the hyperbola.
    #[doc(hidden)]
    pub fn confocal(&self, foci: [Point; 2], point: Point, is_ellipse: bool) -> Result<Conic, Undefined> {
        let frame = Frame::around([foci[0], foci[1], point]);
        let (local, p) = (self.in_frame(frame), self.weighted(point, None)?);
        let inwards = |x: Triple| frame.inwards().apply(x).shrunk(frame.unit);
        let [f, g] = [self.weighted(foci[0], Some(p))?, self.weighted(foci[1], Some(p))?].map(inwards);
        let (l, m) = (inwards(p).cross(f), inwards(p).cross(g));
        // Its tangents are those of the two foci plus a multiple of the absolute's.
        let lengths = sqrt(local.lines.form(l, l)) * sqrt(local.lines.form(m, m));
        let weight = -(local.lines.form(l, m) + if is_ellipse { lengths } else { -lengths }) / 2.0;
        let dual = (Symmetric::pair(f, g) + local.lines * (weight / frame.unit.powi(4))).plainest().unit();
        let outline = match (foci[0].position(), foci[1].position()) {
            (Some(centre), Some(other)) => Outline::About { centre, heading: (other - centre).to_angle() },
            _ => Outline::Unknown,
        };
        Conic::with_dual(frame, dual.adjugate(), dual, outline)
    }

    /// The points whose distances from a focus and from a directrix have sines in a given ratio.
    #[doc(hidden)]
    pub fn focal_conic(&self, focus: Point, directrix: Line, ratio: Complex) -> Result<Conic, Undefined> {
        let frame = Frame::amid(&[focus], &[directrix]);
        let basis = frame.outwards().transposed().0;
        let (f, l) = (self.weighted(focus, None)?, self.weighted_line(directrix)? * ratio);
        let local = Triple::from(basis.map(|x| l.dot(x)));
        let outline = match (focus.position(), directrix.course()) {
            (Some(centre), Some((_, way))) => Outline::About { centre, heading: way.to_angle() },
            _ => Outline::Unknown,
        };
        Conic::new(
            frame,
            (self.circle_form(f, ZERO, basis) - Symmetric::pair(local, local)).plainest(),
            outline,
        )
    }

    /// Where the tangents that it shares with the absolute cross: four points in a flat plane, and
    /// six in a curved one. Those within the absolute come first.
    #[doc(hidden)]
    pub fn foci(&self, conic: &Conic) -> Result<ArrayVec<Point, 6>, Undefined> {
        let frame = conic.frame();
        let (tangents, pairs): (ArrayVec<Line, 4>, &[_]) = if self.curvature == 0.0 {
            let from = |turn| conic.tangents_from(Point::new(Triple::new(ONE, turn, ZERO))?);
            let tangents = from(Complex::I)?.into_iter().chain(from(-Complex::I)?);
            (tangents.collect(), &[(0, 2), (1, 3), (0, 3), (1, 2)])
        } else {
            let tangents = conic.common_tangents_in(frame, &self.absolute()?)?;
            (tangents, &[(0, 1), (2, 3), (0, 2), (1, 3), (0, 3), (1, 2)])
        };
        let focus = |&(i, j): &(usize, usize)| {
            let crossing = frame.line_in(tangents[i]).cross(frame.line_in(tangents[j]));
            if crossing.size() <= tolerance::CLOSE {
                conic.pole(tangents[i])
            } else {
                frame.point_out(crossing.plainest())
            }
        };
        let mut foci: ArrayVec<_, 6> = pairs.iter().map(focus).collect::<Result<_, _>>()?;
        if self.curvature == 0.0 && conic.touches(Line::AT_INFINITY) {
            // A parabola has just one that is not at infinity.
            let nearness = |focus: &Point| frame.point_in(*focus).z.l1_norm();
            return Ok(foci
                .into_iter()
                .max_by(|a, b| nearness(a).total_cmp(&nearness(b)))
                .into_iter()
                .collect());
        }
        foci.sort_by_key(|&focus| !self.is_within(focus));
        Ok(foci)
    }

    fn is_within(&self, point: Point) -> bool {
        point.triple().to_real().is_some_and(|p| self.points.form(p.into(), p.into()).re > 0.0)
    }

    /// The corners of the triangle that is its own polar in both the conic and the absolute, in the
    /// conic's frame. A corner that could be anywhere on a line is left out.
    fn self_polar_corners(&self, conic: &Conic) -> ArrayVec<Triple, 3> {
        let product = (Matrix::from(self.in_frame(conic.frame()).lines) * Matrix::from(conic.points)).unit();
        // Without their mean, close eigenvalues keep their digits.
        let product = product - Matrix::IDENTITY * (product.trace() / 3.0);
        if product.size() <= tolerance::SAME {
            return ArrayVec::new();
        }
        let product = product.unit();
        let values = polynomial::cubic(-product.trace(), product.cofactors().trace(), -product.determinant());
        let size = values.iter().map(|value| value.norm()).fold(0.0, f64::max);
        // The circles of a curved plane are not exact, and their double eigenvalue parts by the root of that.
        let least = size * if self.curvature == 0.0 { 1e-6 } else { 1e-4 };
        let is_simple = |&k: &usize| (1..3).all(|step| (values[k] - values[(k + step) % 3]).norm() > least);
        let corner =
            |k: usize| (product - Matrix::IDENTITY * values[k]).cofactors().largest_row().unit().plainest();
        (0..3).filter(is_simple).map(corner).collect()
    }

    /// The centre; in a curved plane there are up to three, and the one inside the conic is first.
    #[doc(hidden)]
    pub fn centres(&self, conic: &Conic) -> Result<ArrayVec<Point, 3>, Undefined> {
        if let Some(horizon) = self.horizon() {
            return Ok([conic.pole(horizon)?].into_iter().collect());
        }
        let mut corners = self.self_polar_corners(conic);
        let local = self.in_frame(conic.frame());
        let side = |form: &Symmetric, p: &Triple| (form.form(*p, *p) * form.determinant().conj()).re <= 0.0;
        corners.sort_by_key(|corner| (side(&local.points, corner), side(&conic.points, corner)));
        let centres: ArrayVec<_, 3> =
            corners.into_iter().filter_map(|p| conic.frame().point_out(p).ok()).collect();
        if centres.is_empty() { Err(Undefined::NoCentre) } else { Ok(centres) }
    }

    /// The lines of symmetry; the one through the real foci is first.
    #[doc(hidden)]
    pub fn axes(&self, conic: &Conic) -> Result<ArrayVec<Line, 3>, Undefined> {
        let frame = conic.frame();
        let polars = self.self_polar_corners(conic).into_iter().map(|corner| conic.points.apply(corner));
        let lines = polars.filter_map(|polar| frame.line_out(polar.plainest()).ok());
        let is_near = |line: &Line| frame.line_in(*line).planar_size() > tolerance::CLOSE;
        let mut axes: ArrayVec<_, 3> = lines.filter(|line| self.curvature != 0.0 || is_near(line)).collect();
        let focus = frame.point_in(self.foci(conic)?[0]);
        let miss = |line: &Line| frame.line_in(*line).dot(focus).l1_norm();
        axes.sort_by(|a, b| miss(a).total_cmp(&miss(b)));
        if axes.len() < if self.curvature == 0.0 { 1 } else { 2 } {
            Err(Undefined::EveryAxis)
        } else {
            Ok(axes)
        }
    }

    /// Its tangents where it meets the absolute.
    #[doc(hidden)]
    pub fn asymptotes(&self, conic: &Conic) -> Result<ArrayVec<Line, 4>, Undefined> {
        let ends = match self.horizon() {
            Some(horizon) => conic.meet_line(horizon)?.into_iter().collect(),
            None => conic.meet_conic(&self.absolute()?)?,
        };
        ends.into_iter().map(|end| conic.polar(end)).collect()
    }

    /// The real points of a conic whose normals pass through a point.
    #[doc(hidden)]
    pub fn feet(&self, conic: &Conic, point: Point) -> Vec<DVec2> {
        let on_paper = point.position().and_then(|place| conic.principal()?.nearest(place));
        let frame = conic.frame();
        // The point, the foot and the absolute pole of the tangent there are collinear.
        let poles = Matrix::from(self.in_frame(frame).lines) * Matrix::from(conic.points);
        let [x, y, z] = (Matrix::crossing(frame.point_in(point)) * poles).0;
        let normals = Symmetric([x.x, y.y, z.z, (x.y + y.x) / 2.0, (x.z + z.x) / 2.0, (y.z + z.y) / 2.0]);
        let normals = Conic::new(frame, normals, Outline::Unknown).ok().filter(|_| self.curvature != 0.0);
        let feet = normals.and_then(|normals| conic.meet_conic(&normals).ok()).unwrap_or_default();
        feet.into_iter().filter_map(Point::position).chain(on_paper).collect()
    }

    /// The area within an ellipse.
    #[doc(hidden)]
    pub fn enclosed(&self, conic: &Conic) -> Result<Complex, Undefined> {
        const STEPS: u32 = 256;
        let (frame, form) = (conic.frame(), conic.points);
        let centre = self.weighted(self.centres(conic)?[0], None).map_err(|_| Undefined::NotClosed)?;
        let centre = frame.inwards().apply(centre).shrunk(frame.unit);
        // About the centre it is x²/a² + y²/b² = 1; these are 1/a² + 1/b² and 1/(ab)².
        let (scale, volume) = (-form.form(centre, centre), frame.unit.powi(4));
        let sum = self.in_frame(frame).lines.contract(&form) / (scale * volume) + self.curvature;
        let product = -form.determinant() / (scale.powi(3) * volume);
        let half_gap = sqrt(sum * sum / 4.0 - product).re;
        let least = sum.re / 2.0 - half_gap;
        if !(conic.principal().is_some() && least > 0.0 && least + self.curvature > 0.0) {
            return Err(Undefined::NotClosed);
        }
        // By the eccentric angle, in which the sum converges quickly however thin the ellipse is.
        let [aa, bb] = [least.recip(), (sum.re / 2.0 + half_gap).recip()];
        let density = |step: u32| {
            let turn = DVec2::from_angle(TAU * f64::from(step) / f64::from(STEPS));
            let root = (1.0 + self.curvature * (aa * turn.x * turn.x + bb * turn.y * turn.y)).sqrt();
            1.0 / (root * (1.0 + root))
        };
        Ok(real((0..STEPS).map(density).sum::<f64>() * TAU / f64::from(STEPS) / product.re.sqrt()))
    }
}
