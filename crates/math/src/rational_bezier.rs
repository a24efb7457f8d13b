//! Lines and conics in pieces that any projective map can carry, through infinity too.

use std::f64::consts::FRAC_1_SQRT_2;

use arrayvec::ArrayVec;
use glam::{DMat3, DVec3};

use crate::eigen::eigen;
use crate::model_projection::ON_RIM;
use crate::{Arc, Conic, Extent, LinearObject, Point};

/// A piece of a real line or conic: the Bézier curve on three vectors of homogeneous coordinates.
#[derive(Clone, Copy, Debug)]
pub struct RationalBezier(pub [DVec3; 3]);

impl RationalBezier {
    /// All positive mixtures of the two.
    pub fn straight(from: DVec3, to: DVec3) -> Self {
        Self([from, from.midpoint(to), to])
    }

    /// From 0 at its start to 1 at its end.
    pub fn at(&self, t: f64) -> DVec3 {
        self.blossom(t, t)
    }

    fn blossom(&self, s: f64, t: f64) -> DVec3 {
        let [a, b, c] = self.0;
        a.lerp(b, s).lerp(b.lerp(c, s), t)
    }

    pub fn part(&self, from: f64, to: f64) -> Self {
        Self([self.at(from), self.blossom(from, to), self.at(to)])
    }

    pub fn mapped(&self, matrix: DMat3) -> Self {
        Self(self.0.map(|control| matrix * control))
    }

    /// The same piece with ends of unit weight, so that its parameter runs evenly.
    pub fn balanced(&self, weight: impl Fn(DVec3) -> f64) -> Self {
        let [a, b, c] = self.0;
        let (first, last) = (weight(a), weight(c));
        if first > 0.0 && last > 0.0 { Self([a / first, b / (first * last).sqrt(), c / last]) } else { *self }
    }

    /// Its parts on the positive side of a plane through the origin.
    pub fn above(&self, plane: DVec3) -> ArrayVec<Self, 3> {
        let [a, b, c] = self.0.map(|control| plane.dot(control));
        if a.min(b).min(c) >= 0.0 || a.max(b).max(c) <= 0.0 {
            return (a.min(b).min(c) >= 0.0).then_some(*self).into_iter().collect();
        }
        let (bend, slope) = (a - 2.0 * b + c, b - a);
        let larger = -(slope + (slope * slope - bend * a).sqrt().copysign(slope));
        let mut stops: ArrayVec<f64, 4> = [a / larger, larger / bend]
            .into_iter()
            .filter(|&t| 0.0 < t && t < 1.0)
            .chain([0.0, 1.0])
            .collect();
        stops.sort_by(f64::total_cmp);
        let kept = stops.array_windows().filter(|&&[from, to]| plane.dot(self.at(from.midpoint(to))) >= 0.0);
        kept.map(|&[from, to]| self.part(from, to)).collect()
    }

    /// Its parts within the unit circle.
    pub fn within_rim(&self) -> ArrayVec<Self, 8> {
        let mut spans = ArrayVec::new();
        self.find_within([0.0, 1.0], &mut spans);
        spans.into_iter().map(|[from, to]| self.part(from, to)).collect()
    }

    fn find_within(&self, [from, to]: [f64; 2], spans: &mut ArrayVec<[f64; 2], 8>) {
        const SHORTEST: f64 = 1e-13;
        let form = |u: DVec3, v: DVec3| u.z * v.z * (1.0 + ON_RIM) - u.x * v.x - u.y * v.y;
        let [a, b, c] = self.part(from, to).0;
        // The depth along it is a quartic, which stays between these Bernstein coefficients.
        let depths = [form(a, a), form(a, b), form(a, c) + 2.0 * form(b, b), form(b, c), form(c, c)];
        if depths.iter().all(|&depth| depth >= 0.0) {
            match spans.last_mut() {
                Some([_, end]) if *end == from => *end = to,
                _ => _ = spans.try_push([from, to]),
            }
        } else if depths.iter().any(|&depth| depth > 0.0) && to - from > SHORTEST {
            self.find_within([from, from.midpoint(to)], spans);
            self.find_within([from.midpoint(to), to], spans);
        }
    }

    /// Halves it until it no longer hugs its middle control, as a conic near a line pair does.
    fn push_evenly(self, halvings: u32, bows: &mut Vec<Self>) {
        let even = self.balanced(DVec3::length);
        if halvings > 0 && even.0[1].length() > 2.0 {
            even.part(0.0, 0.5).push_evenly(halvings - 1, bows);
            even.part(0.5, 1.0).push_evenly(halvings - 1, bows);
        } else {
            bows.push(even);
        }
    }
}

impl Point {
    /// Real coordinates, with z = 1 unless it is at infinity. A trace of imaginary noise is dropped.
    #[doc(hidden)]
    pub fn real_coordinates(self) -> Option<DVec3> {
        let v = self.upright().triple();
        (!self.is_complex()).then(|| v.to_real().unwrap_or(v.re()))
    }
}

impl LinearObject {
    /// Empty if it is complex.
    #[doc(hidden)]
    pub fn bows(&self) -> ArrayVec<RationalBezier, 2> {
        let ends = self.ends().and_then(|[from, to]| from.real_coordinates().zip(to.real_coordinates()));
        let whole = |from: DVec3, via: DVec3| {
            [RationalBezier::straight(from, via), RationalBezier::straight(via, -from)].into()
        };
        let only = |from, to| [RationalBezier::straight(from, to)].into_iter().collect();
        match (self.extent(), ends, self.ruler()) {
            (Extent::Line, _, Some(ruler)) => whole(ruler.start.extend(1.0), ruler.step.extend(0.0)),
            (Extent::Line, ..) if self.line().triple().planar_size() == 0.0 => whole(DVec3::X, DVec3::Y),
            (Extent::Line, ..) | (_, None, _) => ArrayVec::new(),
            (Extent::Ray, Some((from, to)), _) if from.z != 0.0 => only(from, to - from * to.z),
            (Extent::Outside, Some((from, to)), _) => only(from, -to),
            (_, Some((from, to)), _) => only(from, to),
        }
    }
}

impl Conic {
    /// Once round it. Empty if it is complex or has no real point.
    #[doc(hidden)]
    pub fn bows(&self) -> Vec<RationalBezier> {
        let form = self.points.plainest();
        let [(largest, first), (middle, second), (least, third)] = eigen(form.re());
        // A degenerate conic is drawn as a proper one that no zoom can tell from it.
        let unless_lost =
            |value: f64, tiny: f64| if (value / largest).abs() > 1e-14 { value / largest } else { tiny };
        let (middle, least) = (unless_lost(middle, -1e-22), unless_lost(least, -1e-36));
        if !form.is_real() || middle.min(least) > 0.0 {
            return Vec::new();
        }
        let mut axes = [first, second / middle.abs().sqrt(), third / least.abs().sqrt()];
        axes.swap(2, if middle > 0.0 { 2 } else { usize::from(least > 0.0) });
        let ([u, v, inside], mut bows) = (axes, Vec::new());
        for [from, to] in [[u, v], [v, -u], [-u, -v], [-v, u]] {
            RationalBezier([inside + from, (inside + from + to) * FRAC_1_SQRT_2, inside + to])
                .push_evenly(6, &mut bows);
        }
        let outwards = self.frame.outwards().re();
        bows.iter_mut().for_each(|bow| *bow = bow.mapped(outwards));
        bows
    }
}

impl Arc {
    #[doc(hidden)]
    pub fn bows(&self) -> [RationalBezier; 8] {
        let [start, middle, end] = self.knots;
        let whole = RationalBezier([start, 2.0 * middle - start.midpoint(end), end]).balanced(DVec3::length);
        std::array::from_fn(|k| whole.part(k as f64 / 8.0, (k + 1) as f64 / 8.0))
    }
}
