//! Tracing the connected components of a real cubic. It is done on the unit sphere, where infinity is no
//! obstacle.

use glam::{DVec2, DVec3};

use super::intersection::CurveEquation;
use super::{Cubic, CubicForm, intersection};
use crate::{Complex, Frame, Point, Triple};

/// The longest step on the unit sphere.
const MAX_STEP: f64 = 0.04;
/// The trace ends when it needs a shorter step than this, as it does at a cusp.
const MIN_STEP: f64 = 1e-7;
/// The cosine of the largest angle by which the tangent may turn in one step.
const MIN_TURN_COSINE: f64 = 0.995;
const MAX_VERTICES: usize = 2000;

/// A connected component of a real cubic, as a polyline on the unit sphere.
#[derive(Clone, Debug)]
pub struct CubicBranch {
    frame: Frame,
    form: CubicForm,
    chain: Vec<DVec3>,
    /// The index of the vertex from which it was traced.
    pub start: usize,
    /// Whether it is a loop. Otherwise it ends in cusps.
    pub is_closed: bool,
}

impl Cubic {
    /// Traces the branch through a point. Returns `None` if either is complex, or no step can be made from
    /// there.
    #[doc(hidden)]
    pub fn branch_through(&self, point: Point) -> Option<CubicBranch> {
        let form = CubicForm::from_coefficients(self.implicit_curve()?.0.map(Complex::from));
        let mut branch =
            CubicBranch { frame: self.frame, form, chain: Vec::new(), start: 0, is_closed: false };
        let seed = branch.project(self.frame.point_to_local(point).to_real()?)?;
        let tangent = branch.tangent(seed)?;
        (branch.chain, branch.is_closed) = branch.trace(seed, tangent);
        if !branch.is_closed {
            let (backwards, _) = branch.trace(seed, -tangent);
            branch.start = backwards.len() - 1;
            branch.chain.splice(..0, backwards.into_iter().skip(1).rev());
        }
        (branch.chain.len() > 1).then_some(branch)
    }

    /// Returns one position on each branch.
    #[doc(hidden)]
    pub fn branch_positions(&self) -> Vec<DVec2> {
        // Each oval has tangents through a point outside it, and every line meets the odd branch.
        let viewpoints = [Triple::real(0.83, 0.47, 0.05), Triple::real(-0.39, 0.91, 0.11)];
        let contacts = viewpoints.map(|viewpoint| {
            intersection::intersect_curves(
                &self.form,
                CurveEquation::Conic(self.form.polar_conic(viewpoint).normalized()),
            )
        });
        let on_line = intersection::intersect_line(&self.form, Triple::real(0.61, -0.77, 0.13));
        let mut positions = Vec::new();
        let mut branches = Vec::<CubicBranch>::new();
        for seed in on_line.into_iter().flatten().chain(contacts.into_iter().flatten().flatten()) {
            let Some((unit, point)) =
                seed.to_real().map(DVec3::normalize).zip(self.frame.point_to_world(seed).ok())
            else {
                continue;
            };
            let is_near =
                |segment: &[DVec3]| unit.cross(segment[0]).length() <= segment[0].distance(segment[1]);
            if !branches.iter().any(|branch| branch.chain.windows(2).any(is_near))
                && let Some((position, branch)) = point.position().zip(self.branch_through(point))
            {
                positions.push(position);
                branches.push(branch);
            }
        }
        positions
    }
}

impl CubicBranch {
    pub fn segment_count(&self) -> usize {
        self.chain.len() - 1
    }

    /// Returns the position at a parameter, which counts segments from 0 to [`Self::segment_count`].
    pub fn position_at(&self, parameter: f64) -> DVec2 {
        let segment = (parameter as usize).min(self.segment_count() - 1);
        let between = self.chain[segment].lerp(self.chain[segment + 1], parameter - segment as f64);
        let point = self.project(between).unwrap_or(between);
        self.frame.origin + point.truncate() * self.frame.unit / point.z.abs().max(1e-12).copysign(point.z)
    }

    /// Moves a vector onto the curve and the unit sphere, by a few Newton steps.
    fn project(&self, point: DVec3) -> Option<DVec3> {
        (0..4).try_fold(point.try_normalize()?, |point, _| {
            let gradient = self.form.polar_line(point.into()).re();
            (point - gradient * (gradient.dot(point) / (3.0 * gradient.length_squared()))).try_normalize()
        })
    }

    /// Returns the unit tangent at a point of the curve, or `None` at a singular point.
    fn tangent(&self, point: DVec3) -> Option<DVec3> {
        point.cross(self.form.polar_line(point.into()).re()).try_normalize()
    }

    /// Traces the curve from `seed` in one direction. Returns the vertices, and whether they came back to the
    /// seed.
    fn trace(&self, seed: DVec3, first_tangent: DVec3) -> (Vec<DVec3>, bool) {
        let mut chain = vec![seed];
        let mut current = seed;
        let mut tangent = first_tangent;
        let mut step = MAX_STEP;
        while step >= MIN_STEP && chain.len() < MAX_VERTICES {
            let side = current.dot(seed).signum();
            let to_seed = seed * side - current;
            let is_ahead = to_seed.dot(tangent) > MIN_TURN_COSINE * to_seed.length();
            if chain.len() > 2
                && is_ahead
                && to_seed.length() <= step
                && tangent.dot(first_tangent) * side > 0.9
            {
                chain.push(seed * side);
                return (chain, true);
            }
            // The gradient reverses at a node, where the trace goes straight on.
            let next = self.project(current + tangent * step).and_then(|next| {
                let next_tangent = self.tangent(next)?;
                let is_smooth =
                    next_tangent.dot(tangent).abs().min((next - current).normalize().dot(tangent))
                        > MIN_TURN_COSINE;
                is_smooth.then(|| (next, next_tangent * next_tangent.dot(tangent).signum()))
            });
            match next {
                Some(next) => {
                    (current, tangent) = next;
                    chain.push(current);
                    step = (step * 1.5).min(MAX_STEP);
                }
                None => step /= 2.0,
            }
        }
        (chain, false)
    }
}
