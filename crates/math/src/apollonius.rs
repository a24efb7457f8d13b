//! The ten problems of Apollonius at once, by Lie's geometry of oriented circles.
//!
//! The circle with centre (X, Y) and signed radius R is the vector (W, X, Y, R, 1), where
//! W = X² + Y² − R². Touching a given circle, line or point is linear in that vector. Three such
//! equations leave a line of vectors, which meets the quadric of circles twice.

use arrayvec::ArrayVec;

use crate::symmetric::Symmetric;
use crate::{
    Complex, Conic, ConicAnchor, Frame, Line, ONE, Point, Undefined, ZERO, elimination, polynomial, real,
    sqrt, tolerance,
};

/// A point for a circle to pass through, or a line or circle for it to touch.
#[derive(Clone, Copy)]
pub enum Cycle<'a> {
    Point(Point),
    Line(Line),
    Circle(&'a Conic),
}

/// Lie coordinates (W, X, Y, R, 1) up to scale, or the coefficients of a linear equation in them.
type LieVector = [Complex; 5];

impl Cycle<'_> {
    /// Returns the equation of the circles that touch this cycle, for one of its two orientations.
    fn tangency_equation(self, frame: Frame) -> Result<LieVector, Undefined> {
        let equation = match self {
            Self::Point(point) => {
                let [x, y, z] = frame.point_to_local(point).to_array();
                [z * z, -2.0 * x * z, -2.0 * y * z, ZERO, x * x + y * y]
            }
            Self::Line(line) => {
                let [a, b, c] = frame.line_to_local(line).to_array();
                [ZERO, a, b, sqrt(a * a + b * b), c]
            }
            Self::Circle(circle) => {
                let [xx, yy, zz, xy, xz, yz] = circle.point_form_in(frame).real_if_possible().0;
                if (xx - yy).l1_norm() + xy.l1_norm()
                    > tolerance::RELATION * xx.l1_norm().max(tolerance::RELATION)
                {
                    return Err(Undefined::NoCircle);
                }
                [xx, 2.0 * xz, 2.0 * yz, 2.0 * sqrt(xz * xz + yz * yz - xx * zz), zz]
            }
        };
        let norm: f64 = equation.iter().map(|entry| entry.l1_norm()).sum();
        norm.is_normal().then(|| equation.map(|entry| entry / norm)).ok_or(Undefined::AtInfinity)
    }

    /// Returns a frame around three cycles.
    fn frame(cycles: [Self; 3]) -> Frame {
        let mut points = ArrayVec::<_, 3>::new();
        let mut lines = ArrayVec::<_, 3>::new();
        let mut max_unit = 0.0_f64;
        for cycle in cycles {
            match cycle {
                Self::Point(point) => points.push(point),
                Self::Line(line) => lines.push(line),
                Self::Circle(circle) => {
                    points.extend(Point::from_position(circle.frame().origin));
                    max_unit = max_unit.max(circle.frame().unit);
                }
            }
        }
        let frame = Frame::around_elements(&points, &lines);
        Frame::new(frame.origin, frame.unit.max(max_unit))
    }

    /// Returns a frame around three cycles, and the Euclidean circles that touch all three: up to eight.
    pub fn tangent_circles(cycles: [Self; 3]) -> Result<(Frame, ArrayVec<Conic, 8>), Undefined> {
        let frame = Self::frame(cycles);
        let rows = [
            cycles[0].tangency_equation(frame)?,
            cycles[1].tangency_equation(frame)?,
            cycles[2].tangency_equation(frame)?,
        ];
        // Reversing all three gives the same circles, so the first that has an orientation keeps it.
        let oriented: ArrayVec<usize, 3> = (0..3).filter(|&k| !matches!(cycles[k], Self::Point(_))).collect();
        let are_lines = cycles.iter().all(|cycle| matches!(cycle, Self::Line(_)));
        let mut circles = ArrayVec::new();
        for flips in 0..1 << oriented.len().saturating_sub(1) {
            let mut rows = rows;
            for (_, &k) in oriented.iter().skip(1).enumerate().filter(|(bit, _)| flips >> bit & 1 == 1) {
                rows[k][3] = -rows[k][3];
            }
            let Some(mut pair) = solve_on_quadric(rows, frame) else { continue };
            // All lines touch the point at infinity; and three points have one circle, in both orientations.
            pair.sort_by(|a, b| (a[0].l1_norm() / l1_norm(a)).total_cmp(&(b[0].l1_norm() / l1_norm(b))));
            for [w, x, y, _, t] in pair.into_iter().take(if are_lines || oriented.is_empty() { 1 } else { 2 })
            {
                let form = Symmetric([t, t, w, ZERO, -x, -y]).normalized().real_if_possible();
                circles.extend(
                    Conic::new(frame, form, ConicAnchor::Unknown).map(|circle| circle.with_is_circle(true)),
                );
            }
        }
        if circles.is_empty() { Err(Undefined::ManyConics) } else { Ok((frame, circles)) }
    }
}

fn l1_norm(vector: &LieVector) -> f64 {
    vector.iter().map(|entry| entry.l1_norm()).sum()
}

/// Returns the two circles that satisfy three equations, or `None` if there are infinitely many.
fn solve_on_quadric([a, b, c]: [LieVector; 3], frame: Frame) -> Option<[LieVector; 2]> {
    let solution =
        |fourth: LieVector| elimination::null_vector(&mut [a, b, c, fourth], 10.0 * frame.rounding_error());
    let normalize = |vector: LieVector| vector.map(|entry| entry / l1_norm(&vector));
    let first = normalize(solution([ONE, real(0.37), real(-0.61), real(0.83), real(0.29)])?);
    let second = normalize(solution(first.map(|entry| entry.conj()))?);
    let form = |u: LieVector, v: LieVector| {
        u[1] * v[1] + u[2] * v[2] - u[3] * v[3] - (u[0] * v[4] + u[4] * v[0]) / 2.0
    };
    let roots = polynomial::quadratic(form(first, first), form(first, second), form(second, second));
    let circles = roots.map(|[s, t]| std::array::from_fn(|k| first[k] * s + second[k] * t));
    circles.iter().all(|circle| l1_norm(circle).is_normal()).then_some(circles)
}
