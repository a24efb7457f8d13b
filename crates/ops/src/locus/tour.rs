//! Taking a locus's driver over the whole real branch, until the figure is as it began.

use glam::DVec2;

use super::Recipe;
use super::sampler::PolylineSampler;
use crate::{DriverDomain, DriverSweep, Event, TraceStep, Value};

/// The most work for one branch, counted in evaluations of a plain formula.
const MAX_WORK: usize = 3_000_000;

/// A tour that has not closed after so many laps, or turns, is given up.
const MAX_LAPS: f64 = 24.0;
const MAX_TURNS: usize = 64;

/// The tour starts so many laps from the driver, whose own place is often a special one.
const OFFSET: f64 = 0.000_618;

/// Told of each stride: the runner after it, where the driver was before it, and the place reached.
pub(super) type StepCallback<'a> = dyn FnMut(&DriverSweep, f64, Option<DVec2>) + 'a;

impl Recipe {
    pub(super) fn tour(&self, pen: &mut PolylineSampler, onlooker: &mut StepCallback<'_>) {
        let (driver, output) = (self.mechanism.driver, self.mechanism.output);
        for start in [None].into_iter().chain(self.other_starts.iter().map(Some)) {
            let mut program = self.mechanism.program.clone();
            if let Some(start) = start {
                program.remember(driver, start.clone());
            }
            let Ok(course) = DriverDomain::through(&program, driver) else { continue };
            let mut runner = DriverSweep::new(program, driver, course);
            runner.allow(MAX_WORK / (1 + self.warp.as_ref().map_or(0, |warp| warp.weight() / 4)));
            let Some(mut origin) = first_real(runner, output) else { continue };
            if !self.run(origin.clone(), pen, onlooker) {
                origin.reverse();
                self.run(origin, pen, onlooker);
            }
        }
    }

    /// Runs one way from the origin, and returns whether it came back to it.
    fn run(
        &self,
        mut runner: DriverSweep,
        pen: &mut PolylineSampler,
        onlooker: &mut StepCallback<'_>,
    ) -> bool {
        let (origin, heading, began) = (runner.laps, runner.direction(), runner.clock());
        let state = |runner: &DriverSweep| {
            let steps = runner.program.traced().chain([self.mechanism.output]);
            Vec::from_iter(steps.map(|step| runner.program.value(step).clone()))
        };
        let (first_state, mut turns): (Vec<Value>, _) = (state(&runner), 0);
        pen.lift();
        let place = self.place(&runner.program, &runner.course, origin, pen.sight.lens.as_ref());
        pen.visit(place, true);
        onlooker(&runner, origin, place);
        while !runner.is_spent() && runner.clock() - began < MAX_LAPS && turns < MAX_TURNS {
            // It stops at the origin on every lap.
            let gone = ((runner.laps - origin) * runner.direction()).rem_euclid(1.0);
            let reach = if gone < 1.0 - 1e-12 { 1.0 - gone } else { 1.0 };
            let (before, mut seen) = (runner.laps, (None, 0.0));
            let event =
                runner.stride(reach, &[self.mechanism.output], |program, course, laps, stride: TraceStep| {
                    let place = self.place(program, course, laps, pen.sight.lens.as_ref());
                    seen = (place, pen.strain(place, stride));
                    seen.1
                });
            match event {
                Event::Retried => {}
                Event::Turned => turns += 1,
                Event::AtEnd => return false,
                Event::Moved => {
                    pen.visit(seen.0, seen.1 > 1.0);
                    onlooker(&runner, before, seen.0);
                    let is_back = runner.has_strides_to_spare()
                        && (runner.laps - before).abs() >= reach - 1e-12
                        && runner.direction() == heading;
                    if is_back && state(&runner).iter().zip(&first_state).all(|(now, then)| now.is_same(then))
                    {
                        return true;
                    }
                }
            }
        }
        false
    }
}

/// The runner at a place where the output is real: just beside the driver, or else further on.
fn first_real(runner: DriverSweep, output: usize) -> Option<DriverSweep> {
    let mut backwards = runner.clone();
    backwards.reverse();
    let mut runners = [runner, backwards];
    for round in 0..200 {
        for runner in &mut runners {
            let (end, mut has_moved) =
                (runner.clock() + if round == 0 { OFFSET } else { 8.0 * OFFSET }, false);
            while runner.clock() < end && !runner.is_spent() {
                match runner.stride(end - runner.clock(), &[], |_, _, _, _| 0.0) {
                    Event::AtEnd => break,
                    event => has_moved = event == Event::Moved,
                }
            }
            if has_moved && runner.program.value(output).is_real() {
                return Some(runner.clone());
            }
        }
    }
    None
}
