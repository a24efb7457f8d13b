//! The ten problems of Apollonius at once, by Lie's geometry of oriented circles.
//!
//! The circle with centre (X, Y) and signed radius R is the vector (W, X, Y, R, 1), where
//! W = X² + Y² − R². Touching a given circle, line or point is linear in that vector. Three such
//! equations leave a line of vectors, which meets the quadric of circles twice.

use arrayvec::ArrayVec;

use crate::symmetric::Symmetric;
use crate::{
    Complex, Conic, Frame, Line, ONE, Outline, Point, Undefined, ZERO, elimination, polynomial, real, sqrt,
    tolerance,
};

/// Something for a circle to touch or to pass through.
#[derive(Clone, Copy)]
pub enum Cycle<'a> {
    Point(Point),
    Line(Line),
    Circle(&'a Conic),
}

type Vector = [Complex; 5];

impl Cycle<'_> {
    /// Its equation, for one of its two orientations.
    fn row(self, frame: Frame) -> Result<Vector, Undefined> {
        let row = match self {
            Self::Point(point) => {
                let [x, y, z] = frame.point_in(point).to_array();
                [z * z, -2.0 * x * z, -2.0 * y * z, ZERO, x * x + y * y]
            }
            Self::Line(line) => {
                let [a, b, c] = frame.line_in(line).to_array();
                [ZERO, a, b, sqrt(a * a + b * b), c]
            }
            Self::Circle(circle) => {
                let [xx, yy, zz, xy, xz, yz] = circle.points_in(frame).plainest().0;
                if (xx - yy).l1_norm() + xy.l1_norm() > tolerance::CLOSE * xx.l1_norm().max(tolerance::CLOSE)
                {
                    return Err(Undefined::NoCircle);
                }
                [xx, 2.0 * xz, 2.0 * yz, 2.0 * sqrt(xz * xz + yz * yz - xx * zz), zz]
            }
        };
        let size: f64 = row.iter().map(|entry| entry.l1_norm()).sum();
        size.is_normal().then(|| row.map(|entry| entry / size)).ok_or(Undefined::AtInfinity)
    }

    fn frame(cycles: [Self; 3]) -> Frame {
        let (mut points, mut lines, mut largest) =
            (ArrayVec::<_, 3>::new(), ArrayVec::<_, 3>::new(), 0.0_f64);
        for cycle in cycles {
            match cycle {
                Self::Point(point) => points.push(point),
                Self::Line(line) => lines.push(line),
                Self::Circle(circle) => {
                    points.extend(Point::at(circle.frame().origin));
                    largest = largest.max(circle.frame().unit);
                }
            }
        }
        let frame = Frame::amid(&points, &lines);
        Frame::new(frame.origin, frame.unit.max(largest))
    }

    /// The Euclidean circles that touch all three, up to eight, and a frame amid them.
    pub fn touching(cycles: [Self; 3]) -> Result<(Frame, ArrayVec<Conic, 8>), Undefined> {
        let frame = Self::frame(cycles);
        let rows = [cycles[0].row(frame)?, cycles[1].row(frame)?, cycles[2].row(frame)?];
        // Turning all three round gives the same circles, so the first that has a sense keeps it.
        let sensed: ArrayVec<usize, 3> = (0..3).filter(|&k| !matches!(cycles[k], Self::Point(_))).collect();
        let (mut circles, are_lines) =
            (ArrayVec::new(), cycles.iter().all(|cycle| matches!(cycle, Self::Line(_))));
        for senses in 0..1 << sensed.len().saturating_sub(1) {
            let mut rows = rows;
            for (_, &k) in sensed.iter().skip(1).enumerate().filter(|(bit, _)| senses >> bit & 1 == 1) {
                rows[k][3] = -rows[k][3];
            }
            let Some(mut pair) = on_quadric(rows, frame) else { continue };
            // All lines touch the point at infinity; and three points have one circle, with both senses.
            pair.sort_by(|a, b| (a[0].l1_norm() / size(a)).total_cmp(&(b[0].l1_norm() / size(b))));
            for [w, x, y, _, t] in pair.into_iter().take(if are_lines || sensed.is_empty() { 1 } else { 2 }) {
                let form = Symmetric([t, t, w, ZERO, -x, -y]).unit().plainest();
                circles.extend(Conic::new(frame, form, Outline::Unknown).map(|circle| circle.circular(true)));
            }
        }
        if circles.is_empty() { Err(Undefined::ManyConics) } else { Ok((frame, circles)) }
    }
}

fn size(vector: &Vector) -> f64 {
    vector.iter().map(|entry| entry.l1_norm()).sum()
}

/// The two circles that satisfy three equations, unless there are endlessly many.
fn on_quadric([a, b, c]: [Vector; 3], frame: Frame) -> Option<[Vector; 2]> {
    let solution = |fourth: Vector| elimination::null_vector(&mut [a, b, c, fourth], 10.0 * frame.rounding());
    let unit = |vector: Vector| vector.map(|entry| entry / size(&vector));
    let first = unit(solution([ONE, real(0.37), real(-0.61), real(0.83), real(0.29)])?);
    let second = unit(solution(first.map(|entry| entry.conj()))?);
    let form =
        |u: Vector, v: Vector| u[1] * v[1] + u[2] * v[2] - u[3] * v[3] - (u[0] * v[4] + u[4] * v[0]) / 2.0;
    let roots = polynomial::quadratic(form(first, first), form(first, second), form(second, second));
    let circles = roots.map(|[s, t]| std::array::from_fn(|k| first[k] * s + second[k] * t));
    circles.iter().all(|circle| size(circle).is_normal()).then_some(circles)
}
