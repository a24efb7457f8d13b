//! Conics that pass through points and touch lines. Each dual pair of cases is one computation.

use arrayvec::ArrayVec;

use crate::matrix::Matrix;
use crate::symmetric::Symmetric;
use crate::{Conic, Frame, Line, Outline, Point, Triple, Undefined, ZERO, polynomial, sqrt, tolerance};

impl Conic {
    /// The conic through five points: a line pair if three are collinear. The matrix is a
    /// polynomial in the points, so its orientation is continuous.
    #[doc(hidden)]
    pub fn through(points: [Point; 5]) -> Result<Self, Undefined> {
        let frame = Frame::around(points);
        let matrix = through_five(points.map(|point| frame.point_in(point)), frame)?;
        let outline = match (points[0].position(), points[1].position()) {
            (Some(pivot), Some(next)) => Outline::Through { pivot, heading: (next - pivot).to_angle() },
            _ => Outline::Unknown,
        };
        Self::new(frame, matrix, outline)
    }

    /// The one, two or four conics through some points that touch some lines, five in all.
    #[doc(hidden)]
    pub fn fitting(points: &[Point], lines: &[Line]) -> Result<ArrayVec<Self, 4>, Undefined> {
        let frame = Frame::amid(points, lines);
        let on: ArrayVec<_, 5> = points.iter().map(|&point| frame.point_in(point)).collect();
        let touched: ArrayVec<_, 5> = lines.iter().map(|&line| frame.line_in(line)).collect();
        let is_dual = lines.len() > points.len();
        let matrices = if is_dual { fit(&touched, &on, frame)? } else { fit(&on, &touched, frame)? };
        let conic = |matrix: Symmetric| {
            let (points_form, dual) =
                if is_dual { (matrix.adjugate(), matrix) } else { (matrix, matrix.adjugate()) };
            let conic = Self::with_dual(frame, points_form, dual, Outline::Unknown)?;
            let pivot = points.first().copied().or_else(|| conic.pole(*lines.first()?).ok());
            let heading = lines.first().and_then(|line| line.course());
            Ok(match pivot.and_then(Point::position).zip(heading) {
                Some((pivot, (_, way))) => {
                    conic.outlined(Outline::Through { pivot, heading: way.to_angle() })
                }
                None => conic,
            })
        };
        matrices.into_iter().map(|matrix| conic(matrix.plainest())).collect()
    }

    /// Touches this conic at its point `contact`, and passes through three more.
    #[doc(hidden)]
    pub fn touching(&self, contact: Point, others: [Point; 3]) -> Result<Self, Undefined> {
        if !self.holds(contact) {
            return Err(Undefined::NotOnCurve);
        }
        let (tangent, frame) =
            (self.polar(contact)?, Frame::around([contact, others[0], others[1], others[2]]));
        let ([a, b, c], p) = (others.map(|point| frame.point_in(point)), frame.point_in(contact));
        let pencil =
            [Symmetric::pair(frame.line_in(tangent), a.cross(b)), Symmetric::pair(p.cross(a), p.cross(b))];
        let matrix = member_through(pencil, c);
        if matrix.size() <= frame.rounding() {
            return Err(Undefined::ManyConics);
        }
        let outline =
            contact.position().zip(others[0].position()).map_or(Outline::Unknown, |(pivot, next)| {
                Outline::Through { pivot, heading: (next - pivot).to_angle() }
            });
        Self::new(frame, matrix, outline)
    }

    #[doc(hidden)]
    pub fn line_pair(l: Line, m: Line) -> Result<Self, Undefined> {
        let frame = Frame::amid(&[], &[l, m]);
        Self::new(frame, Symmetric::pair(frame.line_in(l), frame.line_in(m)), Outline::Unknown)
    }

    /// Its tangents are the lines through either point, and its points are their join, twice.
    #[doc(hidden)]
    pub fn point_pair(p: Point, q: Point) -> Result<Self, Undefined> {
        let frame = Frame::around([p, q]);
        let (join, dual) = (frame.line_in(p.join(q)?), Symmetric::pair(frame.point_in(p), frame.point_in(q)));
        Self::with_dual(frame, Symmetric::pair(join, join), dual, Outline::Unknown)
    }
}

fn pencil([a, b, c, d]: [Triple; 4]) -> [Symmetric; 2] {
    [Symmetric::pair(a.cross(b), c.cross(d)), Symmetric::pair(a.cross(c), b.cross(d))]
}

fn member_through([first, second]: [Symmetric; 2], point: Triple) -> Symmetric {
    first * second.form(point, point) - second * first.form(point, point)
}

fn collinear_triples(points: &[Triple], frame: Frame) -> usize {
    let triples = (0..points.len()).flat_map(|i| (0..i).flat_map(move |j| (0..j).map(move |k| (i, j, k))));
    triples
        .filter(|&(i, j, k)| points[i].cross(points[j]).dot(points[k]).l1_norm() <= frame.rounding())
        .count()
}

fn through_five(points @ [a, b, c, d, e]: [Triple; 5], frame: Frame) -> Result<Symmetric, Undefined> {
    // A line pair has at most two collinear triples; a repeated point gives three.
    if collinear_triples(&points, frame) > 2 {
        return Err(Undefined::ManyConics);
    }
    let (ab, cd, ac, bd) = (a.cross(b), c.cross(d), a.cross(c), b.cross(d));
    Ok(Symmetric::pair(ab, cd) * (ac.dot(e) * bd.dot(e)) - Symmetric::pair(ac, bd) * (ab.dot(e) * cd.dot(e)))
}

/// For more points than lines.
fn fit(points: &[Triple], lines: &[Triple], frame: Frame) -> Result<ArrayVec<Symmetric, 4>, Undefined> {
    let collinear = collinear_triples(points, frame);
    match (points, lines) {
        (&[a, b, c, d, e], []) => Ok([through_five([a, b, c, d, e], frame)?].into_iter().collect()),
        (&[a, b, c, d], &[line]) if collinear <= 1 => {
            let [first, second] = pencil([a, b, c, d]).map(|member| member.unit());
            // A line touches where the conic's form on it has a zero determinant.
            let u = line.cross(Matrix::crossing(line).largest_row().conj()).unit();
            let v = line.cross(u.conj()).unit();
            let [[p, q, r], [s, t, w]] = [first, second].map(|m| [m.form(u, u), m.form(u, v), m.form(v, v)]);
            let weights = polynomial::quadratic(p * r - q * q, (p * w + r * s) / 2.0 - q * t, s * w - t * t);
            Ok(weights.map(|[x, y]| first * x + second * y).into_iter().collect())
        }
        (&[a, b, c], &[l, m]) if collinear == 0 && l.cross(m).size() > tolerance::SAME => {
            // Such a conic is the line pair less the square of the chord of contact.
            let heights = [a, b, c].map(|point| {
                let [from_l, from_m] = [l, m].map(|line| line.dot(point));
                if from_l.l1_norm().min(from_m.l1_norm()) <= tolerance::HIT {
                    ZERO
                } else {
                    sqrt(from_l * from_m)
                }
            });
            let (sides, volume) = (Matrix([a, b, c]).cofactors().0, a.cross(b).dot(c));
            let conic = |[second, third]: [f64; 2]| {
                let chord = sides[0] * heights[0]
                    + sides[1] * (heights[1] * second)
                    + sides[2] * (heights[2] * third);
                Symmetric::pair(l, m) * (volume * volume) - Symmetric::pair(chord, chord)
            };
            Ok([[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].map(conic).into())
        }
        _ => Err(Undefined::ManyConics),
    }
}
