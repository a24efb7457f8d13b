//! The common points of a cubic with a line, a conic or another cubic.

use std::f64::consts::TAU;

use arrayvec::ArrayVec;
use glam::{DMat3, DVec2, EulerRot};

use super::{Cubic, Form};
use crate::matrix::Matrix;
use crate::polynomial::HIGHEST_DEGREE;
use crate::roots::polish;
use crate::symmetric::Symmetric;
use crate::{
    Complex, Conic, Frame, Line, Point, Triple, Undefined, ZERO, elimination, polynomial, tolerance,
};

type Points = ArrayVec<Point, HIGHEST_DEGREE>;

/// A curve to cut a cubic with.
#[derive(Clone, Copy)]
pub(super) enum Cutter {
    Conic(Symmetric),
    Cubic(Form),
}

impl Cubic {
    #[doc(hidden)]
    pub fn meet_line(&self, line: Line) -> Result<Points, Undefined> {
        points_out(self.frame, cut(&self.form, self.frame.line_in(line))?)
    }

    #[doc(hidden)]
    pub fn meet_conic(&self, conic: &Conic) -> Result<Points, Undefined> {
        let frame = self.frame.or_smaller(conic.frame());
        points_out(frame, common(&self.form_in(frame), Cutter::Conic(conic.points_in(frame)))?)
    }

    #[doc(hidden)]
    pub fn meet_cubic(&self, other: &Self) -> Result<Points, Undefined> {
        let frame = self.frame.or_smaller(other.frame);
        points_out(frame, common(&self.form_in(frame), Cutter::Cubic(other.form_in(frame)))?)
    }

    /// The third point on the chord through two of its points; on the tangent, if they are one.
    #[doc(hidden)]
    pub fn third_point(&self, first: Point, second: Point) -> Result<Point, Undefined> {
        if !(self.holds(first) && self.holds(second)) {
            return Err(Undefined::NotOnCurve);
        }
        let [p, q] = [first, second].map(|point| self.frame.point_in(point));
        let chord = if p.cross(q).size() > tolerance::CLOSE { p.cross(q) } else { self.form.slope(p) };
        // Along p + tv the roots are 0, that of q and the third, and the equation gives their sum.
        let v = chord.cross(p.conj()).unit();
        let (along, weight) = (q.dot(v.conj()) / v.norm_squared(), q.dot(p.conj()) / p.norm_squared());
        let (cubed, squared) = (self.form.slope(v).dot(v), self.form.slope(v).dot(p) * 3.0);
        let linear = self.form.slope(p).dot(v) * 3.0;
        let by_sum = p * (cubed * weight) - v * (squared * weight + cubed * along);
        let by_product = p * (cubed * along) + v * (linear * weight);
        let by_next = p * (squared * along + linear * weight) - v * (linear * along);
        let third = Matrix([by_sum, by_product, by_next]).largest_row();
        if third.size() <= tolerance::ROUNDING {
            return Err(Undefined::SharedLine);
        }
        self.frame.point_out(third)
    }

    /// The real point that is nearest a place.
    #[doc(hidden)]
    pub fn nearest(&self, place: DVec2) -> Option<DVec2> {
        let plane = self.plane_curve()?;
        let local = (place - self.frame.origin) / self.frame.unit;
        let settled = plane.settle(local);
        let distance = |foot: &DVec2| foot.distance(local);
        let feet = settled
            .filter(|foot| distance(foot) <= tolerance::CLOSE)
            .map(|foot| vec![foot])
            .unwrap_or_else(|| {
                // Where the gradient points at the place; that condition is a cubic too.
                let [along_x, along_y] =
                    [Matrix::IDENTITY.0[0], Matrix::IDENTITY.0[1]].map(|axis| self.form.polar(axis));
                let first = Form::product(Triple::real(1.0, 0.0, -local.x), &along_y);
                let second = Form::product(Triple::real(0.0, 1.0, -local.y), &along_x);
                let normals = Form(std::array::from_fn(|k| first.0[k] - second.0[k])).unit();
                let feet = common(&self.form, Cutter::Cubic(normals)).unwrap_or_default();
                let real =
                    feet.into_iter().filter_map(|foot| plane.settle(Point::new(foot).ok()?.position()?));
                real.chain(settled).collect()
            });
        let foot = feet.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some(self.frame.origin + foot * self.frame.unit)
    }
}

fn points_out(frame: Frame, roots: impl IntoIterator<Item = Triple>) -> Result<Points, Undefined> {
    roots.into_iter().map(|root| frame.point_out(root.plainest())).collect()
}

pub(super) fn cut(form: &Form, line: Triple) -> Result<ArrayVec<Triple, 3>, Undefined> {
    let u = line.cross(Matrix::crossing(line).largest_row().conj()).unit();
    let v = line.cross(u.conj()).unit();
    // Of four points, one is well off the curve, and can stand for t = ∞.
    let bases = [(u, v), (v, u), (u + v, u - v), (u - v, u + v)].map(|(p, q)| (p.unit(), q.unit()));
    let height = |(_, far): &(Triple, Triple)| form.slope(*far).dot(*far).l1_norm();
    let best = bases.into_iter().max_by(|a, b| height(a).total_cmp(&height(b)));
    let (near, far) = best.filter(|best| height(best) > tolerance::SAME).ok_or(Undefined::SharedLine)?;
    let (at_near, at_far) = (form.slope(near), form.slope(far));
    let coefficients = [at_near.dot(near), at_near.dot(far) * 3.0, at_far.dot(near) * 3.0, at_far.dot(far)];
    Ok(polynomial::roots(&coefficients).into_iter().map(|t| near + far * t).collect())
}

impl Cutter {
    fn slope(&self, point: Triple) -> Triple {
        match self {
            Self::Conic(conic) => conic.apply(point),
            Self::Cubic(form) => form.slope(point),
        }
    }

    fn degree(&self) -> usize {
        if matches!(self, Self::Conic(_)) { 2 } else { 3 }
    }

    /// Its equation along `foot` + t `eye`, from the constant up.
    fn along(&self, foot: Triple, eye: Triple) -> ArrayVec<Complex, 4> {
        let (at_foot, at_eye) = (self.slope(foot), self.slope(eye));
        match self {
            Self::Conic(_) => {
                [at_foot.dot(foot), at_foot.dot(eye) * 2.0, at_eye.dot(eye)].into_iter().collect()
            }
            Self::Cubic(_) => {
                [at_foot.dot(foot), at_foot.dot(eye) * 3.0, at_eye.dot(foot) * 3.0, at_eye.dot(eye)].into()
            }
        }
    }
}

/// Seen from an eye, the common points lie in the directions where a resultant is zero. Of a few
/// eyes, the one that sees them best apart is used.
pub(super) fn common(form: &Form, cutter: Cutter) -> Result<ArrayVec<Triple, HIGHEST_DEGREE>, Undefined> {
    let curves = [Cutter::Cubic(*form), cutter];
    let views = [(0.4, 1.1, 2.3), (2.9, 0.6, 0.8), (4.4, 2.0, 5.1)].into_iter().filter_map(|(a, b, c)| {
        let axes = DMat3::from_euler(EulerRot::ZXZ, a, b, c);
        let basis = [axes.x_axis, axes.y_axis, axes.z_axis].map(Triple::from);
        let directions = directions(&curves, basis)?;
        let pairs = (0..directions.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        let apart = pairs.map(|(i, j)| directions[i].gap_squared(directions[j]).max(1e-8).ln());
        Some((apart.sum::<f64>(), basis[2], directions))
    });
    let (_, eye, directions) = views.max_by(|a, b| a.0.total_cmp(&b.0)).ok_or(Undefined::SharedLine)?;
    let point = |foot: Triple| {
        let candidates =
            polynomial::roots(&cutter.along(foot, eye)).into_iter().map(|t| (foot + eye * t).unit());
        let miss = |point: &Triple| form.slope(*point).dot(*point).l1_norm();
        let root = candidates.min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or(foot);
        let step = |root| polish(curves.map(|curve| (curve.slope(root), curve.degree() as f64)), root);
        step(step(root)).checked()
    };
    directions.into_iter().map(point).collect()
}

/// The lines from the eye to the common points, each as a point on it.
fn directions(curves: &[Cutter; 2], [u, v, eye]: [Triple; 3]) -> Option<ArrayVec<Triple, HIGHEST_DEGREE>> {
    if curves.iter().any(|curve| curve.slope(eye).dot(eye).l1_norm() <= tolerance::CLOSE) {
        return None;
    }
    let (degree, size) = (3 * curves[1].degree(), 3 + curves[1].degree());
    let turn = |k: usize| Complex::from_polar(1.0, TAU * k as f64 / (degree + 1) as f64);
    let resultant = |t: Complex| {
        let mut rows = ArrayVec::<_, 6>::new();
        for curve in curves {
            let equation = curve.along(u + v * t, eye);
            for shift in 0..size - curve.degree() {
                let mut row = [ZERO; 6];
                row[shift..shift + equation.len()].copy_from_slice(&equation);
                rows.push(row);
            }
        }
        elimination::determinant(&mut rows)
    };
    // Its values round the unit circle give its coefficients.
    let values: ArrayVec<_, 10> = (0..=degree).map(|k| resultant(turn(k))).collect();
    let coefficient =
        |power: usize| values.iter().enumerate().map(|(k, value)| value * turn(k * power).conj()).sum();
    let coefficients: ArrayVec<Complex, 10> = (0..=degree).map(coefficient).collect();
    let total: f64 = coefficients.iter().map(|entry| entry.l1_norm()).sum();
    let is_usable = total > tolerance::ROUNDING && coefficients[degree].l1_norm() > tolerance::HIT * total;
    is_usable.then(|| polynomial::roots(&coefficients).into_iter().map(|t| (u + v * t).unit()).collect())
}
