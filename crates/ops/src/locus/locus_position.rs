//! Points on a locus. Each runs the locus's construction for itself, with a driver and roots of its own, so
//! it is exactly on the curve and moves with the figure like any other object.

use std::mem::discriminant;

use glam::DVec2;
use poncelet_math::{Point, Undefined};

use super::Locus;
use super::definition::LocusDefinition;
use super::sampler::{PolylineSampler, SampleRegion, nearest_on_edge};
use crate::motion::StepReport;
use crate::{DriverSweep, ObjectState, Program, TraceStep};

/// The state of a point on a locus.
#[derive(Clone, Debug, PartialEq)]
pub struct LocusPosition {
    /// Where the point last was.
    pub position: DVec2,
    /// The state of the locus's driver that gives this point.
    pub driver: ObjectState,
    /// The states of the construction's objects that choose among roots, in topological order.
    pub root_states: Vec<ObjectState>,
}

/// One edge of a sampled locus, and its distance from a target position.
struct SampledEdge {
    distance: f64,
    /// Where the driver was at the start of the edge.
    start_laps: f64,
    /// The sweep as it was at the end of the edge.
    sweep: DriverSweep,
}

impl LocusPosition {
    /// Finds the point of a locus that is nearest `near`, or without `near`, nearest the locus's current point.
    pub fn new(locus: &Locus, near: Option<DVec2>) -> Result<Self, Undefined> {
        let definition = &locus.definition;
        let near = near.or_else(|| locus.current_position()).unwrap_or_default();
        let SampledEdge { start_laps, sweep, .. } = nearest_edge(locus, near).ok_or(Undefined::UnrealPath)?;
        let evaluate_at = |laps: f64| {
            let program = definition.perturbed(&sweep.program, &sweep.domain, laps);
            (definition.position(&program, &sweep.domain, laps, None), program)
        };
        let distance =
            |laps: f64| evaluate_at(laps).0.map_or(f64::INFINITY, |position| position.distance(near));
        // A ternary search. The nearest point of the curve may lie a little beyond the ends of the edge.
        let margin = (sweep.laps - start_laps) * 0.3;
        let (mut low, mut high) = (start_laps - margin, sweep.laps + margin);
        for _ in 0..48 {
            let [first, second] = [0.45, 0.55].map(|fraction| low + (high - low) * fraction);
            if distance(first) <= distance(second) { high = second } else { low = first }
        }
        let (position, program) = evaluate_at(low);
        Self::from_program(definition, position.ok_or(Undefined::UnrealPath)?, program)
    }

    /// Takes the states from a copy of the construction whose point is at `position`.
    fn from_program(
        definition: &LocusDefinition,
        position: DVec2,
        mut program: Program,
    ) -> Result<Self, Undefined> {
        // A jump gives the driver a lasting path parameter, where its domain gave it only a position.
        program.evaluate(TraceStep::JUMP);
        let state = |slot| program.state(slot).cloned().ok_or(Undefined::NoDriver);
        let states = root_slots(definition).map(state).collect::<Result<_, _>>()?;
        Ok(Self { position, driver: state(definition.mechanism.driver)?, root_states: states })
    }

    /// Advances the point to where the locus is after a step. Returns `None` if the locus no longer has the
    /// construction that the point was put on.
    pub(crate) fn follow(
        &mut self,
        locus: &Locus,
        step: TraceStep,
    ) -> Option<(Result<Point, Undefined>, StepReport)> {
        let definition = &locus.definition;
        let driver = definition.mechanism.driver;
        let mut program = definition.mechanism.program.clone();
        let slots = root_slots(definition);
        let has_same_driver = program.state(driver).map(discriminant) == Some(discriminant(&self.driver));
        if slots.clone().count() != self.root_states.len() || !has_same_driver {
            return None;
        }
        program.set_state(driver, self.driver.clone());
        for (slot, state) in slots.clone().zip(self.root_states.drain(..)) {
            program.set_state(slot, state);
        }
        let report = program.evaluate(step);
        self.root_states.extend(slots.filter_map(|slot| program.state(slot).cloned()));
        self.driver = program.state(driver)?.clone();
        let point = definition.current_point(&program);
        self.position = point.ok().and_then(Point::position).unwrap_or(self.position);
        Some((point, report))
    }
}

/// Returns the slots of a construction, other than its driver, that choose among roots.
fn root_slots(definition: &LocusDefinition) -> impl Iterator<Item = usize> + Clone {
    definition.mechanism.program.traced().filter(|&slot| slot != definition.mechanism.driver)
}

/// Samples a locus and returns the edge nearest a position, or `None` if the locus has no real part.
fn nearest_edge(locus: &Locus, near: DVec2) -> Option<SampledEdge> {
    let size = locus
        .construction_size()
        .max(locus.current_position().map_or(0.0, |position| position.distance(near) / 10.0));
    let mut sampler = PolylineSampler::new(SampleRegion::around(near, size, 2e-4));
    let mut nearest: Option<SampledEdge> = None;
    let mut previous: Option<DVec2> = None;
    locus.definition.sweep(&mut sampler, &mut |sweep, start_laps, position| {
        let Some((from, to)) = std::mem::replace(&mut previous, position).zip(position) else { return };
        // A very long edge goes through infinity, and one over which the driver stood still joins two runs.
        if from.distance(to) < 100.0 * size && start_laps != sweep.laps {
            let distance = nearest_on_edge([from, to], near).distance(near);
            if nearest.as_ref().is_none_or(|nearest| distance < nearest.distance) {
                nearest = Some(SampledEdge { distance, start_laps, sweep: sweep.clone() });
            }
        }
    });
    nearest
}
