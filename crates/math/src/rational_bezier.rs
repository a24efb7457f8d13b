//! Lines and conics as rational Bézier curves, which any projective map can transform, also through infinity.

use std::f64::consts::FRAC_1_SQRT_2;

use arrayvec::ArrayVec;
use glam::{DMat3, DVec3};

use crate::eigen::symmetric_eigen;
use crate::model_projection::BOUNDARY_TOLERANCE;
use crate::{Arc, Conic, Extent, LinearObject, Point};

/// A piece of a real line or conic: the quadratic Bézier curve on three control points in homogeneous
/// coordinates.
#[derive(Clone, Copy, Debug)]
pub struct RationalBezier(pub [DVec3; 3]);

impl RationalBezier {
    /// Returns the segment that consists of all positive combinations of two vectors.
    #[inline]
    pub fn segment(from: DVec3, to: DVec3) -> Self {
        Self([from, from.midpoint(to), to])
    }

    /// Returns the homogeneous coordinates at a parameter, which runs from 0 at the start to 1 at the end.
    #[inline]
    pub fn point_at(&self, t: f64) -> DVec3 {
        self.blossom(t, t)
    }

    /// Evaluates the polar form of the curve, by de Casteljau's algorithm with two parameters.
    #[inline]
    fn blossom(&self, s: f64, t: f64) -> DVec3 {
        let [a, b, c] = self.0;
        a.lerp(b, s).lerp(b.lerp(c, s), t)
    }

    /// Returns the part between two parameters.
    #[inline]
    pub fn subsegment(&self, from: f64, to: f64) -> Self {
        Self([self.point_at(from), self.blossom(from, to), self.point_at(to)])
    }

    /// Returns its image under a real collineation.
    #[inline]
    pub fn mapped(&self, matrix: DMat3) -> Self {
        Self(self.0.map(|control| matrix * control))
    }

    /// Returns the same curve with ends of unit weight, so that its parameter runs evenly. It is left as it
    /// is if a weight is not positive.
    pub fn with_unit_ends(&self, weight: impl Fn(DVec3) -> f64) -> Self {
        let [a, b, c] = self.0;
        let (first, last) = (weight(a), weight(c));
        if first > 0.0 && last > 0.0 { Self([a / first, b / (first * last).sqrt(), c / last]) } else { *self }
    }

    /// Returns its parts on the positive side of a plane through the origin.
    pub fn clip_to_half_space(&self, plane: DVec3) -> ArrayVec<Self, 3> {
        let [a, b, c] = self.0.map(|control| plane.dot(control));
        if a.min(b).min(c) >= 0.0 || a.max(b).max(c) <= 0.0 {
            return (a.min(b).min(c) >= 0.0).then_some(*self).into_iter().collect();
        }
        let quadratic = a - 2.0 * b + c;
        let linear = b - a;
        let larger = -(linear + (linear * linear - quadratic * a).sqrt().copysign(linear));
        let mut breakpoints: ArrayVec<f64, 4> = [a / larger, larger / quadratic]
            .into_iter()
            .filter(|&t| 0.0 < t && t < 1.0)
            .chain([0.0, 1.0])
            .collect();
        breakpoints.sort_by(f64::total_cmp);
        let inside = breakpoints
            .array_windows()
            .filter(|&&[from, to]| plane.dot(self.point_at(from.midpoint(to))) >= 0.0);
        inside.map(|&[from, to]| self.subsegment(from, to)).collect()
    }

    /// Returns its parts within the unit circle.
    pub fn clip_to_unit_disc(&self) -> ArrayVec<Self, 8> {
        let mut spans = ArrayVec::new();
        self.find_spans_in_disc([0.0, 1.0], &mut spans);
        spans.into_iter().map(|[from, to]| self.subsegment(from, to)).collect()
    }

    /// Appends the parameter intervals within `[from, to]` that lie in the unit circle, found by bisection.
    fn find_spans_in_disc(&self, [from, to]: [f64; 2], spans: &mut ArrayVec<[f64; 2], 8>) {
        const MIN_SPAN: f64 = 1e-13;
        let form = |u: DVec3, v: DVec3| u.z * v.z * (1.0 + BOUNDARY_TOLERANCE) - u.x * v.x - u.y * v.y;
        let [a, b, c] = self.subsegment(from, to).0;
        // The depth along it is a quartic, which stays between these Bernstein coefficients.
        let depths = [form(a, a), form(a, b), form(a, c) + 2.0 * form(b, b), form(b, c), form(c, c)];
        if depths.iter().all(|&depth| depth >= 0.0) {
            match spans.last_mut() {
                Some([_, end]) if *end == from => *end = to,
                _ => _ = spans.try_push([from, to]),
            }
        } else if depths.iter().any(|&depth| depth > 0.0) && to - from > MIN_SPAN {
            self.find_spans_in_disc([from, from.midpoint(to)], spans);
            self.find_spans_in_disc([from.midpoint(to), to], spans);
        }
    }

    /// Appends the curve, halved until it no longer hugs its middle control point, as a conic near a line
    /// pair does.
    fn subdivide_into(self, max_depth: u32, beziers: &mut Vec<Self>) {
        let balanced = self.with_unit_ends(DVec3::length);
        if max_depth > 0 && balanced.0[1].length() > 2.0 {
            balanced.subsegment(0.0, 0.5).subdivide_into(max_depth - 1, beziers);
            balanced.subsegment(0.5, 1.0).subdivide_into(max_depth - 1, beziers);
        } else {
            beziers.push(balanced);
        }
    }
}

impl Point {
    /// Returns real coordinates, with z = 1 unless the point is at infinity, or `None` if it is complex.
    #[doc(hidden)]
    pub fn real_coordinates(self) -> Option<DVec3> {
        let v = self.dehomogenized().triple();
        (!self.is_complex()).then(|| v.to_real().unwrap_or(v.re()))
    }
}

impl LinearObject {
    /// Returns the object as at most two Bézier segments, or as none if it is complex.
    #[doc(hidden)]
    pub fn to_beziers(&self) -> ArrayVec<RationalBezier, 2> {
        let ends = self.ends().and_then(|[from, to]| from.real_coordinates().zip(to.real_coordinates()));
        let whole = |from: DVec3, via: DVec3| {
            [RationalBezier::segment(from, via), RationalBezier::segment(via, -from)].into()
        };
        let only = |from, to| [RationalBezier::segment(from, to)].into_iter().collect();
        match (self.extent(), ends, self.parametrisation()) {
            (Extent::Line, _, Some(parametrisation)) => {
                whole(parametrisation.start.extend(1.0), parametrisation.step.extend(0.0))
            }
            (Extent::Line, ..) if self.line().triple().xy_l1_norm() == 0.0 => whole(DVec3::X, DVec3::Y),
            (Extent::Line, ..) | (_, None, _) => ArrayVec::new(),
            (Extent::Ray, Some((from, to)), _) if from.z != 0.0 => only(from, to - from * to.z),
            (Extent::Outside, Some((from, to)), _) => only(from, -to),
            (_, Some((from, to)), _) => only(from, to),
        }
    }
}

impl Conic {
    /// Returns Bézier curves that go once round the conic, or none if it is complex or has no real point.
    #[doc(hidden)]
    pub fn to_beziers(&self) -> Vec<RationalBezier> {
        let form = self.point_form.real_if_possible();
        let [(largest, first), (middle, second), (smallest, third)] = symmetric_eigen(form.re());
        // A degenerate conic is drawn as a proper one that no zoom can tell from it.
        let relative_or =
            |value: f64, tiny: f64| if (value / largest).abs() > 1e-14 { value / largest } else { tiny };
        let (middle, smallest) = (relative_or(middle, -1e-22), relative_or(smallest, -1e-36));
        if !form.is_real() || middle.min(smallest) > 0.0 {
            return Vec::new();
        }
        let mut axes = [first, second / middle.abs().sqrt(), third / smallest.abs().sqrt()];
        axes.swap(2, if middle > 0.0 { 2 } else { usize::from(smallest > 0.0) });
        let [u, v, inside] = axes;
        let mut beziers = Vec::new();
        for [from, to] in [[u, v], [v, -u], [-u, -v], [-v, u]] {
            RationalBezier([inside + from, (inside + from + to) * FRAC_1_SQRT_2, inside + to])
                .subdivide_into(6, &mut beziers);
        }
        let to_world = self.frame.local_to_world().re();
        for bezier in &mut beziers {
            *bezier = bezier.mapped(to_world);
        }
        beziers
    }
}

impl Arc {
    /// Returns the arc as eight consecutive Bézier curves.
    #[doc(hidden)]
    pub fn to_beziers(&self) -> [RationalBezier; 8] {
        let [start, middle, end] = self.knots;
        let whole =
            RationalBezier([start, 2.0 * middle - start.midpoint(end), end]).with_unit_ends(DVec3::length);
        std::array::from_fn(|k| whole.subsegment(k as f64 / 8.0, (k + 1) as f64 / 8.0))
    }
}
