//! By how much a relation is missed: a real number that passes smoothly through zero where it
//! holds, for a solver to follow. Lengths are in the unit of a frame. None for complex elements.

use arrayvec::ArrayVec;
use glam::{DVec2, DVec3};

use crate::{Conic, Cubic, Frame, Line, Point, Triple, tolerance};

impl Frame {
    /// Real coordinates of unit length.
    pub fn real_point(self, point: Point) -> Option<DVec3> {
        self.point_in(point).to_real()?.try_normalize()
    }

    pub fn real_line(self, line: Line) -> Option<DVec3> {
        self.line_in(line).to_real()?.try_normalize()
    }

    /// About the least height of the triangle.
    pub fn off_line(self, points: [Point; 3]) -> Option<f64> {
        if let [Some(a), Some(b), Some(c)] = points.map(Point::position) {
            let sides = a.distance_squared(b) + b.distance_squared(c) + c.distance_squared(a);
            return Some((b - a).perp_dot(c - a) / sides.sqrt().max(f64::MIN_POSITIVE) / self.unit);
        }
        Some(out_of_range([
            self.real_point(points[0])?,
            self.real_point(points[1])?,
            self.real_point(points[2])?,
        ]))
    }

    pub fn off_point(self, lines: [Line; 3]) -> Option<f64> {
        Some(out_of_range([self.real_line(lines[0])?, self.real_line(lines[1])?, self.real_line(lines[2])?]))
    }

    /// The signed distance of a point from a line.
    pub fn beside_line(self, point: Point, line: Line) -> Option<f64> {
        let (p, l) = (self.real_point(point.upright())?, self.real_line(line)?);
        let weight = p.z.abs() * l.truncate().length();
        Some(p.dot(l) / weight.max(1e-3))
    }

    /// Close to the signed distance, near the conic.
    pub fn beside_conic(self, point: Point, conic: &Conic) -> Option<f64> {
        let (form, own) = (conic.points.plainest(), conic.frame);
        let p = own.real_point(point).filter(|_| form.is_real())?;
        let p = p / p.z.abs().max(1e-6);
        let slope = form.re() * p;
        Some(first_order(slope.dot(p), 2.0 * slope.truncate().length()) * own.unit / self.unit)
    }

    pub fn beside_cubic(self, point: Point, cubic: &Cubic) -> Option<f64> {
        let own = cubic.frame();
        let (value, slope) = cubic.plane_curve()?.at((point.position()? - own.origin) / own.unit);
        Some(first_order(value, slope.length()) * own.unit / self.unit)
    }

    /// About how far the line must shift to touch the conic.
    pub fn off_tangent(self, line: Line, conic: &Conic) -> Option<f64> {
        let (form, own) = (conic.tangents.plainest(), conic.frame);
        let l = own.real_line(line).filter(|_| form.is_real())?;
        let l = l / l.truncate().length().max(1e-6);
        let pole = form.re() * l;
        Some(first_order(pole.dot(l), 2.0 * pole.z.hypot(0.2 * pole.length())) * own.unit / self.unit)
    }

    /// For circles, the gap that is nearer closing: from outside, or from within.
    pub fn off_contact(self, first: &Conic, second: &Conic) -> Option<f64> {
        let circle = |conic: &Conic| conic.principal()?.circle().filter(|_| conic.is_circle);
        if let Some(((a, r), (b, s))) = circle(first).zip(circle(second)) {
            let gaps = [a.distance(b) - (r + s), a.distance(b) - (r - s).abs()];
            return Some(gaps[usize::from(gaps[1].abs() < gaps[0].abs())] / self.unit);
        }
        first.frame_with(second).off_double(&first.meet_conic(second).ok()?)
    }

    /// The square of the step between the two closest of some common points. It is negative once
    /// they have become conjugate.
    pub fn off_double(self, points: &[Point]) -> Option<f64> {
        let places: ArrayVec<Triple, 9> = points.iter().filter_map(|point| point.affine()).collect();
        let pairs = (0..places.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        let squares = pairs.filter_map(|(i, j)| {
            let (step, middle) =
                ((places[i] - places[j]).shrunk(self.unit), (places[i] + places[j]).shrunk(self.unit));
            let is_real_pair = middle.im().length() <= tolerance::HIT.sqrt() * (1.0 + step.norm());
            is_real_pair.then(|| (step.x * step.x + step.y * step.y).re)
        });
        squares.min_by(|a, b| a.abs().total_cmp(&b.abs())).map(|square| square / 16.0)
    }

    /// Two coordinates of an element about a like one, in a plane that touches the unit sphere there.
    pub fn turn_from(target: DVec3, element: DVec3) -> DVec2 {
        let (first, second) = target.any_orthonormal_pair();
        DVec2::new(first.dot(element), second.dot(element))
            / target.dot(element).abs().max(0.1).copysign(target.dot(element))
    }
}

fn out_of_range([a, b, c]: [DVec3; 3]) -> f64 {
    let spread = a.cross(b).length_squared() + b.cross(c).length_squared() + c.cross(a).length_squared();
    a.dot(b.cross(c)) / spread.sqrt().max(f64::MIN_POSITIVE)
}

/// The value over the slope, but finite where the slope vanishes.
fn first_order(value: f64, slope: f64) -> f64 {
    value / (slope * slope + value.abs()).sqrt().max(f64::MIN_POSITIVE)
}
