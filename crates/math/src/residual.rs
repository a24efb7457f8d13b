//! Residuals of geometric relations, for the constraint solver.
//!
//! A residual is a real number that passes smoothly through zero where its relation holds. Lengths are in
//! the unit of a frame. Every function returns `None` for complex elements.

use arrayvec::ArrayVec;
use glam::{DVec2, DVec3};

use crate::{Conic, Cubic, Frame, Line, Point, Triple, tolerance};

impl Frame {
    /// Returns real local coordinates of unit length for a point.
    pub fn real_point(self, point: Point) -> Option<DVec3> {
        self.point_to_local(point).to_real()?.try_normalize()
    }

    /// Returns real local coordinates of unit length for a line.
    pub fn real_line(self, line: Line) -> Option<DVec3> {
        self.line_to_local(line).to_real()?.try_normalize()
    }

    /// Returns roughly the signed smallest height of the triangle of three points.
    pub fn collinearity_residual(self, points: [Point; 3]) -> Option<f64> {
        if let [Some(a), Some(b), Some(c)] = points.map(Point::position) {
            let sides = a.distance_squared(b) + b.distance_squared(c) + c.distance_squared(a);
            return Some((b - a).perp_dot(c - a) / sides.sqrt().max(f64::MIN_POSITIVE) / self.unit);
        }
        Some(relative_determinant([
            self.real_point(points[0])?,
            self.real_point(points[1])?,
            self.real_point(points[2])?,
        ]))
    }

    /// Returns a residual that is zero when three lines pass through one point.
    pub fn concurrency_residual(self, lines: [Line; 3]) -> Option<f64> {
        Some(relative_determinant([
            self.real_line(lines[0])?,
            self.real_line(lines[1])?,
            self.real_line(lines[2])?,
        ]))
    }

    /// Returns the signed distance of a point from a line, kept finite when either is at infinity.
    pub fn point_line_residual(self, point: Point, line: Line) -> Option<f64> {
        let p = self.real_point(point.dehomogenized())?;
        let l = self.real_line(line)?;
        let weight = p.z.abs() * l.truncate().length();
        Some(p.dot(l) / weight.max(1e-3))
    }

    /// Returns an estimate of the signed distance of a point from a conic, which is accurate near the conic.
    pub fn point_conic_residual(self, point: Point, conic: &Conic) -> Option<f64> {
        let form = conic.point_form.real_if_possible();
        let conic_frame = conic.frame;
        let p = conic_frame.real_point(point).filter(|_| form.is_real())?;
        let p = p / p.z.abs().max(1e-6);
        let half_gradient = form.re() * p;
        Some(
            first_order_distance(half_gradient.dot(p), 2.0 * half_gradient.truncate().length())
                * conic_frame.unit
                / self.unit,
        )
    }

    /// Returns an estimate of the signed distance of a point from a cubic, which is accurate near the cubic.
    pub fn point_cubic_residual(self, point: Point, cubic: &Cubic) -> Option<f64> {
        let cubic_frame = cubic.frame();
        let (value, gradient) = cubic
            .implicit_curve()?
            .value_and_gradient((point.position()? - cubic_frame.origin) / cubic_frame.unit);
        Some(first_order_distance(value, gradient.length()) * cubic_frame.unit / self.unit)
    }

    /// Returns roughly how far a line must shift to touch a conic.
    pub fn line_tangency_residual(self, line: Line, conic: &Conic) -> Option<f64> {
        let form = conic.line_form.real_if_possible();
        let conic_frame = conic.frame;
        let l = conic_frame.real_line(line).filter(|_| form.is_real())?;
        let l = l / l.truncate().length().max(1e-6);
        let pole = form.re() * l;
        Some(
            first_order_distance(pole.dot(l), 2.0 * pole.z.hypot(0.2 * pole.length())) * conic_frame.unit
                / self.unit,
        )
    }

    /// Returns a residual that is zero when two conics touch. For circles it is the gap to external or to
    /// internal contact, whichever is smaller.
    pub fn conic_tangency_residual(self, first: &Conic, second: &Conic) -> Option<f64> {
        let circle = |conic: &Conic| conic.principal_form()?.as_circle().filter(|_| conic.is_circle);
        if let Some(((a, r), (b, s))) = circle(first).zip(circle(second)) {
            let gaps = [a.distance(b) - (r + s), a.distance(b) - (r - s).abs()];
            return Some(gaps[usize::from(gaps[1].abs() < gaps[0].abs())] / self.unit);
        }
        first.common_frame(second).double_root_residual(&first.common_points(second).ok()?)
    }

    /// Returns a multiple of the squared distance between the closest two of some common points. It is
    /// negative once they have become complex conjugates.
    pub fn double_root_residual(self, points: &[Point]) -> Option<f64> {
        let positions: ArrayVec<Triple, 9> = points.iter().filter_map(|point| point.affine()).collect();
        let pairs = (0..positions.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        let squares = pairs.filter_map(|(i, j)| {
            let difference = (positions[i] - positions[j]).divided_by(self.unit);
            let sum = (positions[i] + positions[j]).divided_by(self.unit);
            let is_real_pair = sum.im().length() <= tolerance::TANGENCY.sqrt() * (1.0 + difference.norm());
            is_real_pair.then(|| (difference.x * difference.x + difference.y * difference.y).re)
        });
        squares.min_by(|a, b| a.abs().total_cmp(&b.abs())).map(|square| square / 16.0)
    }

    /// Returns the two coordinates of `element` in the plane that touches the unit sphere at `target`. Both
    /// are zero when the two are the same point, or the same line.
    pub fn gnomonic_offset(target: DVec3, element: DVec3) -> DVec2 {
        let (first, second) = target.any_orthonormal_pair();
        DVec2::new(first.dot(element), second.dot(element))
            / target.dot(element).abs().max(0.1).copysign(target.dot(element))
    }
}

/// Returns the determinant of three unit vectors, relative to how far apart they are.
fn relative_determinant([a, b, c]: [DVec3; 3]) -> f64 {
    let separation = a.cross(b).length_squared() + b.cross(c).length_squared() + c.cross(a).length_squared();
    a.dot(b.cross(c)) / separation.sqrt().max(f64::MIN_POSITIVE)
}

/// Returns the value divided by the norm of the gradient, but finite where the gradient vanishes.
fn first_order_distance(value: f64, gradient_norm: f64) -> f64 {
    value / (gradient_norm * gradient_norm + value.abs()).sqrt().max(f64::MIN_POSITIVE)
}
