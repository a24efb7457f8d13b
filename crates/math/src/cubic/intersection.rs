//! The common points of a cubic with a line, a conic or another cubic.

use std::f64::consts::TAU;

use arrayvec::ArrayVec;
use glam::{DMat3, DVec2, EulerRot};

use super::{Cubic, CubicForm};
use crate::conic::pencil::refine_intersection;
use crate::matrix::Matrix;
use crate::polynomial::MAX_DEGREE;
use crate::symmetric::Symmetric;
use crate::{
    Complex, Conic, Frame, Line, Point, Triple, Undefined, ZERO, elimination, polynomial, tolerance,
};

type Points = ArrayVec<Point, MAX_DEGREE>;

/// The equation of a curve that a cubic can be intersected with.
#[derive(Clone, Copy)]
pub(super) enum CurveEquation {
    Conic(Symmetric),
    Cubic(CubicForm),
}

/// The common points of two curves, as seen from a centre.
struct Projection {
    centre: Triple,
    /// For each common point, another point on its line to the centre.
    directions: ArrayVec<Triple, MAX_DEGREE>,
    /// A score that is higher the further apart those lines are.
    separation: f64,
}

impl Cubic {
    /// Returns the three common points of the cubic and a line.
    #[doc(hidden)]
    pub fn intersect_line(&self, line: Line) -> Result<Points, Undefined> {
        points_to_world(self.frame, intersect_line(&self.form, self.frame.line_to_local(line))?)
    }

    /// Returns the six common points of the cubic and a conic.
    #[doc(hidden)]
    pub fn intersect_conic(&self, conic: &Conic) -> Result<Points, Undefined> {
        let frame = self.frame.min_by_unit(conic.frame());
        points_to_world(
            frame,
            intersect_curves(&self.form_in(frame), CurveEquation::Conic(conic.point_form_in(frame)))?,
        )
    }

    /// Returns the nine common points of two cubics.
    #[doc(hidden)]
    pub fn intersect_cubic(&self, other: &Self) -> Result<Points, Undefined> {
        let frame = self.frame.min_by_unit(other.frame);
        points_to_world(
            frame,
            intersect_curves(&self.form_in(frame), CurveEquation::Cubic(other.form_in(frame)))?,
        )
    }

    /// Returns the third point on the chord through two of the cubic's points, or on the tangent if they
    /// coincide.
    #[doc(hidden)]
    pub fn third_point(&self, first: Point, second: Point) -> Result<Point, Undefined> {
        if !(self.contains(first) && self.contains(second)) {
            return Err(Undefined::NotOnCurve);
        }
        let [p, q] = [first, second].map(|point| self.frame.point_to_local(point));
        let chord =
            if p.cross(q).l1_norm() > tolerance::RELATION { p.cross(q) } else { self.form.polar_line(p) };
        // Along p + tv the roots are 0, that of q and the third, and the equation gives their sum.
        let v = chord.cross(p.conj()).normalized();
        let along = q.dot(v.conj()) / v.norm_squared();
        let weight = q.dot(p.conj()) / p.norm_squared();
        let cubic = self.form.polar_line(v).dot(v);
        let quadratic = self.form.polar_line(v).dot(p) * 3.0;
        let linear = self.form.polar_line(p).dot(v) * 3.0;
        let by_sum = p * (cubic * weight) - v * (quadratic * weight + cubic * along);
        let by_product = p * (cubic * along) + v * (linear * weight);
        let by_next = p * (quadratic * along + linear * weight) - v * (linear * along);
        let third = Matrix([by_sum, by_product, by_next]).largest_row();
        if third.l1_norm() <= tolerance::ROUNDING {
            return Err(Undefined::SharedLine);
        }
        self.frame.point_to_world(third)
    }

    /// Returns the real point of the cubic that is nearest a position, or `None` if the cubic is complex.
    #[doc(hidden)]
    pub fn nearest_point(&self, position: DVec2) -> Option<DVec2> {
        let curve = self.implicit_curve()?;
        let local = (position - self.frame.origin) / self.frame.unit;
        let projected = curve.project(local);
        let distance = |foot: &DVec2| foot.distance(local);
        let feet = match projected {
            Some(foot) if distance(&foot) <= tolerance::RELATION => vec![foot],
            _ => {
                let refine = |foot| curve.project(Point::from_triple(foot).ok()?.position()?);
                self.normal_feet(local).into_iter().filter_map(refine).chain(projected).collect()
            }
        };
        let foot = feet.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some(self.frame.origin + foot * self.frame.unit)
    }

    /// Returns the points whose normals pass through a position, all in the cubic's frame.
    fn normal_feet(&self, local: DVec2) -> ArrayVec<Triple, MAX_DEGREE> {
        // The condition that the gradient points at the position is a cubic too.
        let [along_x, along_y] =
            [Matrix::IDENTITY.0[0], Matrix::IDENTITY.0[1]].map(|axis| self.form.polar_conic(axis));
        let first = CubicForm::product(Triple::real(1.0, 0.0, -local.x), &along_y);
        let second = CubicForm::product(Triple::real(0.0, 1.0, -local.y), &along_x);
        let normals = CubicForm(std::array::from_fn(|k| first.0[k] - second.0[k])).normalized();
        intersect_curves(&self.form, CurveEquation::Cubic(normals)).unwrap_or_default()
    }
}

fn points_to_world(frame: Frame, roots: impl IntoIterator<Item = Triple>) -> Result<Points, Undefined> {
    roots.into_iter().map(|root| frame.point_to_world(root.real_if_possible())).collect()
}

/// Returns the three points of a cubic on a line.
pub(super) fn intersect_line(form: &CubicForm, line: Triple) -> Result<ArrayVec<Triple, 3>, Undefined> {
    let u = line.cross(Matrix::cross_product(line).largest_row().conj()).normalized();
    let v = line.cross(u.conj()).normalized();
    // Of four points, one is well off the curve, and can stand for t = ∞.
    let bases =
        [(u, v), (v, u), (u + v, u - v), (u - v, u + v)].map(|(p, q)| (p.normalized(), q.normalized()));
    let magnitude = |(_, far): &(Triple, Triple)| form.polar_line(*far).dot(*far).l1_norm();
    let best = bases.into_iter().max_by(|a, b| magnitude(a).total_cmp(&magnitude(b)));
    let (near, far) =
        best.filter(|best| magnitude(best) > tolerance::COINCIDENCE).ok_or(Undefined::SharedLine)?;
    let (at_near, at_far) = (form.polar_line(near), form.polar_line(far));
    let coefficients = [at_near.dot(near), at_near.dot(far) * 3.0, at_far.dot(near) * 3.0, at_far.dot(far)];
    Ok(polynomial::roots(&coefficients).into_iter().map(|t| near + far * t).collect())
}

impl CurveEquation {
    /// Returns the polar line of a point. Its product with the point is the value of the equation there.
    fn polar_line(&self, point: Triple) -> Triple {
        match self {
            Self::Conic(conic) => conic.apply(point),
            Self::Cubic(form) => form.polar_line(point),
        }
    }

    fn degree(&self) -> usize {
        if matches!(self, Self::Conic(_)) { 2 } else { 3 }
    }

    /// Returns the coefficients of the equation along `foot` + t `centre`, starting with the constant.
    fn restrict_to_line(&self, foot: Triple, centre: Triple) -> ArrayVec<Complex, 4> {
        let (at_foot, at_centre) = (self.polar_line(foot), self.polar_line(centre));
        match self {
            Self::Conic(_) => {
                [at_foot.dot(foot), at_foot.dot(centre) * 2.0, at_centre.dot(centre)].into_iter().collect()
            }
            Self::Cubic(_) => [
                at_foot.dot(foot),
                at_foot.dot(centre) * 3.0,
                at_centre.dot(foot) * 3.0,
                at_centre.dot(centre),
            ]
            .into(),
        }
    }
}

/// Returns the common points of a cubic and another curve.
///
/// Projected from a centre, they lie in the directions where a resultant vanishes. Of a few centres, the
/// one that separates those directions best is used.
pub(super) fn intersect_curves(
    form: &CubicForm,
    other: CurveEquation,
) -> Result<ArrayVec<Triple, MAX_DEGREE>, Undefined> {
    let curves = [CurveEquation::Cubic(*form), other];
    let projections =
        [(0.4, 1.1, 2.3), (2.9, 0.6, 0.8), (4.4, 2.0, 5.1)].into_iter().filter_map(|(a, b, c)| {
            let axes = DMat3::from_euler(EulerRot::ZXZ, a, b, c);
            let basis = [axes.x_axis, axes.y_axis, axes.z_axis].map(Triple::from);
            let directions = root_directions(&curves, basis)?;
            let pairs = (0..directions.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
            let separations = pairs.map(|(i, j)| directions[i].sine_squared_to(directions[j]).max(1e-8).ln());
            Some(Projection { centre: basis[2], separation: separations.sum(), directions })
        });
    let Projection { centre, directions, .. } =
        projections.max_by(|a, b| a.separation.total_cmp(&b.separation)).ok_or(Undefined::SharedLine)?;
    let point = |foot: Triple| {
        let candidates = polynomial::roots(&other.restrict_to_line(foot, centre))
            .into_iter()
            .map(|t| (foot + centre * t).normalized());
        let residual = |point: &Triple| form.polar_line(*point).dot(*point).l1_norm();
        let root = candidates.min_by(|a, b| residual(a).total_cmp(&residual(b))).unwrap_or(foot);
        let step = |root| {
            refine_intersection(curves.map(|curve| (curve.polar_line(root), curve.degree() as f64)), root)
        };
        step(step(root)).validated()
    };
    directions.into_iter().map(point).collect()
}

/// Returns the lines from `centre` to the common points, each as its point on the line through `u` and `v`.
/// Returns `None` if this centre is badly placed, or the curves share a component.
fn root_directions(
    curves: &[CurveEquation; 2],
    [u, v, centre]: [Triple; 3],
) -> Option<ArrayVec<Triple, MAX_DEGREE>> {
    if curves.iter().any(|curve| curve.polar_line(centre).dot(centre).l1_norm() <= tolerance::RELATION) {
        return None;
    }
    let degree = 3 * curves[1].degree();
    let sylvester_size = 3 + curves[1].degree();
    let root_of_unity = |k: usize| Complex::from_polar(1.0, TAU * k as f64 / (degree + 1) as f64);
    let resultant = |t: Complex| {
        let mut rows = ArrayVec::<_, 6>::new();
        for curve in curves {
            let equation = curve.restrict_to_line(u + v * t, centre);
            for shift in 0..sylvester_size - curve.degree() {
                let mut row = [ZERO; 6];
                row[shift..shift + equation.len()].copy_from_slice(&equation);
                rows.push(row);
            }
        }
        elimination::determinant(&mut rows)
    };
    // Its values round the unit circle give its coefficients.
    let values: ArrayVec<_, 10> = (0..=degree).map(|k| resultant(root_of_unity(k))).collect();
    let coefficient = |power: usize| {
        values.iter().enumerate().map(|(k, value)| value * root_of_unity(k * power).conj()).sum()
    };
    let coefficients: ArrayVec<Complex, 10> = (0..=degree).map(coefficient).collect();
    let total: f64 = coefficients.iter().map(|entry| entry.l1_norm()).sum();
    let is_usable =
        total > tolerance::ROUNDING && coefficients[degree].l1_norm() > tolerance::TANGENCY * total;
    is_usable
        .then(|| polynomial::roots(&coefficients).into_iter().map(|t| (u + v * t).normalized()).collect())
}
