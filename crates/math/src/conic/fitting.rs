//! Conics through given points and tangent to given lines. Each dual pair of cases is one computation.

use arrayvec::ArrayVec;

use crate::matrix::Matrix;
use crate::symmetric::Symmetric;
use crate::{Conic, ConicAnchor, Frame, Line, Point, Triple, Undefined, ZERO, polynomial, sqrt, tolerance};

impl Conic {
    /// Returns the conic through five points. If three of them are collinear, it is a line pair.
    ///
    /// # Errors
    ///
    /// Returns [`Undefined::ManyConics`] if two of the points coincide or four are collinear.
    ///
    /// # Examples
    ///
    /// ```
    /// # use poncelet_math as poncelet;
    /// use poncelet::{Conic, Point};
    ///
    /// let [a, b, c, d, e] = [-2.0, -1.0, 1.0, 2.0, 4.0].map(|x| Point::from_xy(x, 1.0 / x));
    /// let hyperbola = Conic::through([a?, b?, c?, d?, e?])?;
    /// assert!(hyperbola.contains(Point::from_xy(10.0, 0.1)?));
    /// # Ok::<(), poncelet::Undefined>(())
    /// ```
    pub fn through(points: [Point; 5]) -> Result<Self, Undefined> {
        let frame = Frame::around(points);
        let matrix = through_five(points.map(|point| frame.point_to_local(point)), frame)?;
        let anchor = match (points[0].position(), points[1].position()) {
            (Some(pivot), Some(next)) => ConicAnchor::Through { pivot, heading: (next - pivot).to_angle() },
            _ => ConicAnchor::Unknown,
        };
        Self::new(frame, matrix, anchor)
    }

    /// Returns the one, two or four conics through some points and tangent to some lines, five in all.
    #[doc(hidden)]
    pub fn through_and_tangent_to(points: &[Point], lines: &[Line]) -> Result<ArrayVec<Self, 4>, Undefined> {
        let frame = Frame::around_elements(points, lines);
        let local_points: ArrayVec<_, 5> = points.iter().map(|&point| frame.point_to_local(point)).collect();
        let local_lines: ArrayVec<_, 5> = lines.iter().map(|&line| frame.line_to_local(line)).collect();
        let is_dual = lines.len() > points.len();
        let matrices = if is_dual {
            fit(&local_lines, &local_points, frame)?
        } else {
            fit(&local_points, &local_lines, frame)?
        };
        let conic = |matrix: Symmetric| {
            let (point_form, line_form) =
                if is_dual { (matrix.adjugate(), matrix) } else { (matrix, matrix.adjugate()) };
            let conic = Self::with_dual(frame, point_form, line_form, ConicAnchor::Unknown)?;
            let pivot = points.first().copied().or_else(|| conic.pole(*lines.first()?).ok());
            let first_line = lines.first().and_then(|line| line.foot_and_direction());
            Ok(match pivot.and_then(Point::position).zip(first_line) {
                Some((pivot, (_, direction))) => {
                    conic.with_anchor(ConicAnchor::Through { pivot, heading: direction.to_angle() })
                }
                None => conic,
            })
        };
        matrices.into_iter().map(|matrix| conic(matrix.real_if_possible())).collect()
    }

    /// Returns the conic that touches this one at its point `contact`, and passes through three more points.
    #[doc(hidden)]
    pub fn tangent_at(&self, contact: Point, others: [Point; 3]) -> Result<Self, Undefined> {
        if !self.contains(contact) {
            return Err(Undefined::NotOnCurve);
        }
        let tangent = self.polar(contact)?;
        let frame = Frame::around([contact, others[0], others[1], others[2]]);
        let [a, b, c] = others.map(|point| frame.point_to_local(point));
        let p = frame.point_to_local(contact);
        let pencil = [
            Symmetric::symmetric_product(frame.line_to_local(tangent), a.cross(b)),
            Symmetric::symmetric_product(p.cross(a), p.cross(b)),
        ];
        let matrix = member_through(pencil, c);
        if matrix.l1_norm() <= frame.rounding_error() {
            return Err(Undefined::ManyConics);
        }
        let anchor =
            contact.position().zip(others[0].position()).map_or(ConicAnchor::Unknown, |(pivot, next)| {
                ConicAnchor::Through { pivot, heading: (next - pivot).to_angle() }
            });
        Self::new(frame, matrix, anchor)
    }

    /// Returns the degenerate conic that consists of two lines.
    #[doc(hidden)]
    pub fn line_pair(l: Line, m: Line) -> Result<Self, Undefined> {
        let frame = Frame::around_elements(&[], &[l, m]);
        Self::new(
            frame,
            Symmetric::symmetric_product(frame.line_to_local(l), frame.line_to_local(m)),
            ConicAnchor::Unknown,
        )
    }

    /// Returns the degenerate conic whose tangents are the lines through either point. Its points are
    /// the join of the two, counted twice.
    #[doc(hidden)]
    pub fn point_pair(p: Point, q: Point) -> Result<Self, Undefined> {
        let frame = Frame::around([p, q]);
        let join = frame.line_to_local(p.join(q)?);
        let dual = Symmetric::symmetric_product(frame.point_to_local(p), frame.point_to_local(q));
        Self::with_dual(frame, Symmetric::symmetric_product(join, join), dual, ConicAnchor::Unknown)
    }
}

/// Returns two line pairs that span the pencil of conics through four points.
fn pencil_through([a, b, c, d]: [Triple; 4]) -> [Symmetric; 2] {
    [
        Symmetric::symmetric_product(a.cross(b), c.cross(d)),
        Symmetric::symmetric_product(a.cross(c), b.cross(d)),
    ]
}

/// Returns the conic of a pencil that passes through a point.
fn member_through([first, second]: [Symmetric; 2], point: Triple) -> Symmetric {
    first * second.form(point, point) - second * first.form(point, point)
}

fn count_collinear_triples(points: &[Triple], frame: Frame) -> usize {
    let triples = (0..points.len()).flat_map(|i| (0..i).flat_map(move |j| (0..j).map(move |k| (i, j, k))));
    triples
        .filter(|&(i, j, k)| points[i].cross(points[j]).dot(points[k]).l1_norm() <= frame.rounding_error())
        .count()
}

/// Returns the matrix of the conic through five points. It is a polynomial in their coordinates, so its
/// orientation is continuous.
fn through_five(points @ [a, b, c, d, e]: [Triple; 5], frame: Frame) -> Result<Symmetric, Undefined> {
    // A line pair has at most two collinear triples; a repeated point gives three.
    if count_collinear_triples(&points, frame) > 2 {
        return Err(Undefined::ManyConics);
    }
    let (ab, cd, ac, bd) = (a.cross(b), c.cross(d), a.cross(c), b.cross(d));
    Ok(Symmetric::symmetric_product(ab, cd) * (ac.dot(e) * bd.dot(e))
        - Symmetric::symmetric_product(ac, bd) * (ab.dot(e) * cd.dot(e)))
}

/// Returns the matrices of the conics through some points and tangent to fewer lines, five in all.
fn fit(points: &[Triple], lines: &[Triple], frame: Frame) -> Result<ArrayVec<Symmetric, 4>, Undefined> {
    let collinear = count_collinear_triples(points, frame);
    match (points, lines) {
        (&[a, b, c, d, e], []) => Ok([through_five([a, b, c, d, e], frame)?].into_iter().collect()),
        (&[a, b, c, d], &[line]) if collinear <= 1 => {
            let [first, second] = pencil_through([a, b, c, d]).map(|member| member.normalized());
            // A line touches where the conic's form on it has a zero determinant.
            let u = line.cross(Matrix::cross_product(line).largest_row().conj()).normalized();
            let v = line.cross(u.conj()).normalized();
            let [[p, q, r], [s, t, w]] = [first, second].map(|m| [m.form(u, u), m.form(u, v), m.form(v, v)]);
            let weights = polynomial::quadratic(p * r - q * q, (p * w + r * s) / 2.0 - q * t, s * w - t * t);
            Ok(weights.map(|[x, y]| first * x + second * y).into_iter().collect())
        }
        (&[a, b, c], &[l, m]) if collinear == 0 && l.cross(m).l1_norm() > tolerance::COINCIDENCE => {
            // Such a conic is the line pair less the square of the chord of contact.
            let heights = [a, b, c].map(|point| {
                let [from_l, from_m] = [l, m].map(|line| line.dot(point));
                if from_l.l1_norm().min(from_m.l1_norm()) <= tolerance::TANGENCY {
                    ZERO
                } else {
                    sqrt(from_l * from_m)
                }
            });
            let sides = Matrix([a, b, c]).cofactors().0;
            let determinant = a.cross(b).dot(c);
            let conic = |[second, third]: [f64; 2]| {
                let chord = sides[0] * heights[0]
                    + sides[1] * (heights[1] * second)
                    + sides[2] * (heights[2] * third);
                Symmetric::symmetric_product(l, m) * (determinant * determinant)
                    - Symmetric::symmetric_product(chord, chord)
            };
            Ok([[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].map(conic).into())
        }
        _ => Err(Undefined::ManyConics),
    }
}
