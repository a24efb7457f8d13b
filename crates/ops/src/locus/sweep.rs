//! Sweeping the driver of a locus over each whole real branch, until the figure is back where it began.

use glam::DVec2;

use super::definition::LocusDefinition;
use super::sampler::PolylineSampler;
use crate::{DriverDomain, DriverSweep, SweepEvent, Value};

/// The limit on the work for one branch, counted in evaluations of a simple formula.
const MAX_WORK: usize = 3_000_000;

/// A sweep is given up if it has not closed after this many laps.
const MAX_LAPS: f64 = 24.0;

/// A sweep is given up if it has not closed after turning round this many times.
const MAX_TURNS: usize = 64;

/// A sweep starts this many laps from the driver, whose own position is often a special one.
const START_OFFSET: f64 = 0.000_618;

/// Is called after each accepted step with the sweep, the driver's laps before the step, and the position
/// reached, if that is real.
pub(super) type StepCallback<'a> = dyn FnMut(&DriverSweep, f64, Option<DVec2>) + 'a;

impl LocusDefinition {
    /// Feeds the whole curve to a sampler, which also limits the length of the steps.
    pub(super) fn sweep(&self, sampler: &mut PolylineSampler, on_step: &mut StepCallback<'_>) {
        let driver = self.mechanism.driver;
        for start in [None].into_iter().chain(self.other_starts.iter().map(Some)) {
            let mut program = self.mechanism.program.clone();
            if let Some(start) = start {
                program.set_state(driver, start.clone());
            }
            let Ok(domain) = DriverDomain::of_driver(&program, driver) else { continue };
            let mut sweep = DriverSweep::new(program, driver, domain);
            sweep.set_budget(MAX_WORK / (1 + self.nonlinear_map.as_ref().map_or(0, |map| map.cost() / 4)));
            let Some(mut sweep) = find_real_start(sweep, self.mechanism.output) else { continue };
            let is_closed = self.sweep_one_way(sweep.clone(), sampler, on_step);
            if !is_closed {
                sweep.reverse();
                self.sweep_one_way(sweep, sampler, on_step);
            }
        }
    }

    /// Sweeps in one direction, and returns whether the figure came back to where it began.
    fn sweep_one_way(
        &self,
        mut sweep: DriverSweep,
        sampler: &mut PolylineSampler,
        on_step: &mut StepCallback<'_>,
    ) -> bool {
        let output = self.mechanism.output;
        let start_laps = sweep.laps;
        let start_direction = sweep.direction();
        let start_travelled = sweep.laps_travelled();
        // The roots and the output together tell whether the figure is back where it began.
        let configuration = |sweep: &DriverSweep| -> Vec<Value> {
            sweep.program.traced().chain([output]).map(|slot| sweep.program.value(slot).clone()).collect()
        };
        let start_configuration = configuration(&sweep);

        sampler.end_polyline();
        let position =
            self.position(&sweep.program, &sweep.domain, start_laps, sampler.region.projection.as_ref());
        sampler.visit(position, true);
        on_step(&sweep, start_laps, position);

        let mut turns = 0;
        while !sweep.is_budget_spent()
            && sweep.laps_travelled() - start_travelled < MAX_LAPS
            && turns < MAX_TURNS
        {
            // On every lap, a step ends exactly at the start.
            let into_lap = ((sweep.laps - start_laps) * sweep.direction()).rem_euclid(1.0);
            let rest_of_lap = if into_lap < 1.0 - 1e-12 { 1.0 - into_lap } else { 1.0 };
            let laps_before = sweep.laps;
            let mut position = None;
            let mut error_ratio = 0.0;
            let event = sweep.try_step(rest_of_lap, &[output], |program, domain, laps, step| {
                position = self.position(program, domain, laps, sampler.region.projection.as_ref());
                error_ratio = sampler.error_ratio(position, step);
                error_ratio
            });
            match event {
                SweepEvent::Rejected => {}
                SweepEvent::Turned => turns += 1,
                SweepEvent::AtEnd => return false,
                SweepEvent::Moved => {
                    sampler.visit(position, error_ratio > 1.0);
                    on_step(&sweep, laps_before, position);
                    let is_at_start = sweep.has_ample_budget()
                        && (sweep.laps - laps_before).abs() >= rest_of_lap - 1e-12
                        && sweep.direction() == start_direction;
                    if is_at_start
                        && configuration(&sweep).iter().zip(&start_configuration).all(|(a, b)| a.is_same(b))
                    {
                        return true;
                    }
                }
            }
        }
        false
    }
}

/// Moves a sweep a little, and then further in both directions, until its output is real. Returns `None` if
/// it never is.
fn find_real_start(forwards: DriverSweep, output: usize) -> Option<DriverSweep> {
    let mut backwards = forwards.clone();
    backwards.reverse();
    let mut sweeps = [forwards, backwards];
    for round in 0..200 {
        for sweep in &mut sweeps {
            let end = sweep.laps_travelled() + if round == 0 { START_OFFSET } else { 8.0 * START_OFFSET };
            let mut has_moved = false;
            while sweep.laps_travelled() < end && !sweep.is_budget_spent() {
                match sweep.try_step(end - sweep.laps_travelled(), &[], |_, _, _, _| 0.0) {
                    SweepEvent::AtEnd => break,
                    event => has_moved = event == SweepEvent::Moved,
                }
            }
            if has_moved && sweep.program.value(output).is_real() {
                return Some(sweep.clone());
            }
        }
    }
    None
}
