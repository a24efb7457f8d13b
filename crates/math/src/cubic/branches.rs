//! Walking along a real cubic. The walk is on the sphere, where infinity is no obstacle.

use glam::{DVec2, DVec3};

use super::intersection::Cutter;
use super::{Cubic, Form, intersection};
use crate::{Complex, Frame, Point, Triple};

const LONGEST_STEP: f64 = 0.04;
const SHORTEST_STEP: f64 = 1e-7;
/// The cosine of the most that one step may turn.
const STRAIGHT_ENOUGH: f64 = 0.995;
const MAX_STEPS: usize = 2000;

/// A connected part of a cubic, as a chain of its points.
#[derive(Clone, Debug)]
pub struct Branch {
    frame: Frame,
    form: Form,
    chain: Vec<DVec3>,
    /// Which link the walk started from.
    pub start: usize,
    /// Otherwise it ends in cusps.
    pub is_closed: bool,
}

impl Cubic {
    #[doc(hidden)]
    pub fn branch_through(&self, point: Point) -> Option<Branch> {
        let form = Form::from_coefficients(self.plane_curve()?.0.map(Complex::from));
        let mut branch = Branch { frame: self.frame, form, chain: Vec::new(), start: 0, is_closed: false };
        let seed = branch.settle(self.frame.point_in(point).to_real()?)?;
        let heading = branch.heading(seed)?;
        (branch.chain, branch.is_closed) = branch.walk(seed, heading);
        if !branch.is_closed {
            let (before, _) = branch.walk(seed, -heading);
            branch.start = before.len() - 1;
            branch.chain.splice(..0, before.into_iter().skip(1).rev());
        }
        (branch.chain.len() > 1).then_some(branch)
    }

    /// A place on each branch.
    #[doc(hidden)]
    pub fn branch_places(&self) -> Vec<DVec2> {
        // Each oval has tangents through a point outside it, and every line meets the odd branch.
        let eyes = [Triple::real(0.83, 0.47, 0.05), Triple::real(-0.39, 0.91, 0.11)];
        let contacts =
            eyes.map(|eye| intersection::common(&self.form, Cutter::Conic(self.form.polar(eye).unit())));
        let crossings = intersection::cut(&self.form, Triple::real(0.61, -0.77, 0.13));
        let (mut places, mut branches) = (Vec::new(), Vec::<Branch>::new());
        for seed in crossings.into_iter().flatten().chain(contacts.into_iter().flatten().flatten()) {
            let Some((unit, point)) =
                seed.to_real().map(DVec3::normalize).zip(self.frame.point_out(seed).ok())
            else {
                continue;
            };
            let is_near = |link: &[DVec3]| unit.cross(link[0]).length() <= link[0].distance(link[1]);
            if !branches.iter().any(|branch| branch.chain.windows(2).any(is_near))
                && let Some((place, branch)) = point.position().zip(self.branch_through(point))
            {
                places.push(place);
                branches.push(branch);
            }
        }
        places
    }
}

impl Branch {
    pub fn links(&self) -> usize {
        self.chain.len() - 1
    }

    /// The place after so many links, from 0 to [`Self::links`].
    pub fn place(&self, along: f64) -> DVec2 {
        let link = (along as usize).min(self.links() - 1);
        let between = self.chain[link].lerp(self.chain[link + 1], along - link as f64);
        let point = self.settle(between).unwrap_or(between);
        self.frame.origin + point.truncate() * self.frame.unit / point.z.abs().max(1e-12).copysign(point.z)
    }

    fn settle(&self, point: DVec3) -> Option<DVec3> {
        (0..4).try_fold(point.try_normalize()?, |point, _| {
            let slope = self.form.slope(point.into()).re();
            (point - slope * (slope.dot(point) / (3.0 * slope.length_squared()))).try_normalize()
        })
    }

    fn heading(&self, point: DVec3) -> Option<DVec3> {
        point.cross(self.form.slope(point.into()).re()).try_normalize()
    }

    /// The chain, and whether it came back to its seed.
    fn walk(&self, seed: DVec3, first_heading: DVec3) -> (Vec<DVec3>, bool) {
        let (mut chain, mut here, mut heading, mut step) = (vec![seed], seed, first_heading, LONGEST_STEP);
        while step >= SHORTEST_STEP && chain.len() < MAX_STEPS {
            let side = here.dot(seed).signum();
            let home = seed * side - here;
            let is_ahead = home.dot(heading) > STRAIGHT_ENOUGH * home.length();
            if chain.len() > 2 && is_ahead && home.length() <= step && heading.dot(first_heading) * side > 0.9
            {
                chain.push(seed * side);
                return (chain, true);
            }
            // The gradient turns over at a crossing, and the walk goes straight on.
            let next = self.settle(here + heading * step).and_then(|next| {
                let onward = self.heading(next)?;
                let is_smooth =
                    onward.dot(heading).abs().min((next - here).normalize().dot(heading)) > STRAIGHT_ENOUGH;
                is_smooth.then(|| (next, onward * onward.dot(heading).signum()))
            });
            match next {
                Some(next) => {
                    (here, heading) = next;
                    chain.push(here);
                    step = (step * 1.5).min(LONGEST_STEP);
                }
                None => step /= 2.0,
            }
        }
        (chain, false)
    }
}
