//! A point on a locus. It runs the locus's construction for itself, with a driver and roots of its
//! own, so it is exactly on the curve and moves with the figure like any other object.

use glam::DVec2;
use poncelet_math::{Point, Undefined};

use super::sampler::{PolylineSampler, SampleRegion, foot};
use super::{Locus, Recipe};
use crate::motion::Report;
use crate::{DriverDomain, DriverSweep, ObjectState, Program, TraceStep};

#[derive(Clone, Debug, PartialEq)]
pub struct Follower {
    /// Where it last was.
    pub put: DVec2,
    pub driver: ObjectState,
    /// The memories of the steps that choose among roots, in order.
    pub choices: Vec<ObjectState>,
}

impl Follower {
    /// The one nearest a place; or else where the construction itself stands.
    pub fn new(locus: &Locus, near: Option<DVec2>) -> Result<Self, Undefined> {
        let recipe = &locus.recipe;
        let near = near.or_else(|| locus.present_place()).unwrap_or_default();
        let size = locus.extent().max(locus.present_place().map_or(0.0, |place| place.distance(near) / 10.0));
        let (mut best, mut last): (Option<(f64, DriverSweep, f64)>, Option<DVec2>) = (None, None);
        recipe.tour(
            &mut PolylineSampler::new(SampleRegion::round(near, size, 2e-4)),
            &mut |runner, before, place| {
                // An edge through infinity is no edge.
                let is_short = |&(from, to): &(DVec2, DVec2)| from.distance(to) < 100.0 * size;
                let edge = std::mem::replace(&mut last, place)
                    .zip(place)
                    .filter(is_short)
                    .filter(|_| before != runner.laps);
                if let Some(miss) = edge.map(|(from, to)| foot([from, to], near).distance(near))
                    && best.as_ref().is_none_or(|(least, ..)| miss < *least)
                {
                    best = Some((miss, runner.clone(), before));
                }
            },
        );
        let (_, runner, before) = best.ok_or(Undefined::UnrealPath)?;
        let at = |laps: f64| {
            let program = recipe.glance(&runner.program, &runner.course, laps);
            (recipe.place(&program, &runner.course, laps, None), program)
        };
        let miss = |laps: f64| at(laps).0.map_or(f64::INFINITY, |place| place.distance(near));
        // The foot on the curve may lie a little beyond the ends of the edge.
        let margin = (runner.laps - before) * 0.3;
        let (mut low, mut high) = (before - margin, runner.laps + margin);
        for _ in 0..48 {
            let [first, second] = [0.45, 0.55].map(|part| low + (high - low) * part);
            if miss(first) <= miss(second) { high = second } else { low = first }
        }
        let (place, program) = at(low);
        recipe.follower(place.ok_or(Undefined::UnrealPath)?, &program)
    }

    /// Gives nothing if the construction is no longer the one that it was put on.
    pub(crate) fn follow(
        &mut self,
        locus: &Locus,
        stride: TraceStep,
    ) -> Option<(Result<Point, Undefined>, Report)> {
        let (recipe, driver) = (&locus.recipe, locus.recipe.mechanism.driver);
        let mut program = recipe.mechanism.program.clone();
        let traced = recipe.choosers();
        let is_alike =
            program.memory(driver).map(std::mem::discriminant) == Some(std::mem::discriminant(&self.driver));
        if traced.clone().count() != self.choices.len() || !is_alike {
            return None;
        }
        program.remember(driver, self.driver.clone());
        traced.clone().zip(self.choices.drain(..)).for_each(|(step, choice)| program.remember(step, choice));
        let report = program.evaluate(stride);
        self.choices.extend(traced.filter_map(|step| program.memory(step).cloned()));
        self.driver = program.memory(driver)?.clone();
        let point = recipe.point(&program, || Ok((DriverDomain::through(&program, driver)?, 0.0)));
        self.put = point.ok().and_then(Point::position).unwrap_or(self.put);
        Some((point, report))
    }
}

impl Recipe {
    fn choosers(&self) -> impl Iterator<Item = usize> + Clone {
        self.mechanism.program.traced().filter(|&step| step != self.mechanism.driver)
    }

    fn follower(&self, put: DVec2, program: &Program) -> Result<Follower, Undefined> {
        // A jump gives the driver a reading that lasts, where its course gave only a place.
        let mut program = program.clone();
        program.evaluate(TraceStep::JUMP);
        let memory = |step| program.memory(step).cloned().ok_or(Undefined::NoDriver);
        let choices = self.choosers().map(memory).collect::<Result<_, _>>()?;
        Ok(Follower { put, driver: memory(self.mechanism.driver)?, choices })
    }
}
