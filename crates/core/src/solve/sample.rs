//! Other figures of the same construction, at random, and what holds in them.

use glam::DVec2;
use poncelet_ops::{Value, Way};

use super::non_degeneracy::NonDegeneracy;
use super::plan::MAX_IN_LOOPS;
use super::problem::{ConstraintProblem, Pose, Scope};
use super::system::{Movers, System};
use crate::board::{Id, Objects};

/// How many figures `Verify` looks at.
pub const FIGURES: usize = 100;
/// A figure is reached in so many legs, after each of which the requirements are met again.
const LEGS: usize = 4;
/// In a figure that is nearly degenerate, rounding could pass for a counterexample.
const TOGETHER: f64 = 5e-3;
const CLEAR_MISS: f64 = 1e-6;
const FARTHEST: f64 = 1.2;

/// Moves the figure's freedoms at random, as a hand could. Pins do not count.
pub(super) struct Sampler {
    origin: ConstraintProblem,
    apart: NonDegeneracy,
    movers: Movers,
    /// The steps that are real now, and must stay so.
    real: Vec<usize>,
    dice: fastrand::Rng,
    /// How far the next figure may be from this one, in its sizes.
    reach: f64,
    /// So many times further, now and then.
    leap: f64,
}

impl Sampler {
    pub fn new(objects: Objects<'_>, watched: &[Id]) -> Self {
        let scope = Scope {
            honours_pins: false,
            turns_numbers: true,
            most_knobs: MAX_IN_LOOPS,
            ..Scope::of(watched)
        };
        let mut origin = ConstraintProblem::new(objects, scope);
        origin.retain_ties(ConstraintProblem::holds);
        let real = (0..origin.parts.len()).filter(|&step| origin.program.value(step).is_real()).collect();
        let (apart, movers) =
            (NonDegeneracy::new(objects, &origin), Movers::new(&origin, (0..origin.knobs.len()).collect()));
        // Coordinates tell the two sides of an axis apart, however far off that is.
        let reads_axes = (0..origin.parts.len() as u32).any(|step| matches!(origin.call(step).0, "x" | "y"));
        let leap = 4.0 * (1.0 + f64::from(reads_axes) * origin.frame.origin.length() / origin.frame.unit);
        Self { leap, origin, apart, movers, real, dice: fastrand::Rng::with_seed(7), reach: 0.3 }
    }

    /// None if many tries give no figure.
    pub fn next(&mut self) -> Option<ConstraintProblem> {
        (0..30).find_map(|_| {
            let figure = self.wander();
            self.reach = if figure.is_some() { (self.reach * 1.3).min(FARTHEST) } else { self.reach * 0.7 };
            figure
        })
    }

    fn wander(&mut self) -> Option<ConstraintProblem> {
        // Where all goes well, some figures are far from this one.
        let leap = if self.reach >= FARTHEST && self.dice.f64() < 0.25 { self.leap } else { 1.0 };
        let (mut rig, reach) = (self.origin.clone(), leap * self.reach * (0.3 + 0.7 * self.dice.f64()));
        let leg = |knob: &super::variable::Variable| {
            (DVec2::new(self.dice.f64(), self.dice.f64()) * 2.0 - 1.0) * knob.scale * reach / LEGS as f64
        };
        let (legs, ties) = (Vec::from_iter(rig.knobs.iter().map(leg)), Vec::from_iter(0..rig.ties.len()));
        rig.program.activate(rig.knobs.iter().map(|knob| knob.step));
        for _ in 0..LEGS {
            let mut ways = Vec::new();
            for (k, leg) in legs.iter().enumerate() {
                let start = rig.knobs[k].memory();
                rig.turn(k, rig.knobs[k].at + *leg);
                ways.push(Way { step: rig.knobs[k].step, start, end: rig.knobs[k].memory() });
            }
            rig.program.travel(&ways);
            System { rig: &mut rig, movers: &self.movers, ties: &ties }.meet(20).then_some(())?;
        }
        (self.real.iter().all(|&step| rig.program.value(step).is_real())
            && self.apart.is_kept(&rig, TOGETHER))
        .then_some(rig)
    }
}

#[derive(Debug)]
pub enum Verdict {
    /// In so many random figures.
    Held(usize),
    /// Already in the present figure.
    FailsHere,
    /// With a figure in which it does.
    Fails(Pose),
    /// The condition has no value, or no other figure was found.
    Untested,
}

impl Verdict {
    pub fn holds(&self) -> bool {
        matches!(self, Self::Held(_))
    }
}

/// Tests a condition that is on the board in so many random figures. Nothing moves.
pub fn verify(objects: Objects<'_>, condition: Id, figures: usize) -> Verdict {
    match objects.get(condition).map(|object| object.value()) {
        Some(Value::Boolean(true)) => {}
        Some(Value::Boolean(false)) => return Verdict::FailsHere,
        _ => return Verdict::Untested,
    }
    let (mut sampler, mut count) = (Sampler::new(objects, &[condition]), 0);
    for rig in std::iter::from_fn(|| sampler.next()).take(2 * figures) {
        let step = rig.steps[&condition];
        let misses = rig.program.operation(step).misfit.filter(|_| {
            !rig.program.operation(step).repeats
                || rig.call(step as u32).1.len() == rig.program.operation(step).parameters.len()
        });
        let is_doubtful = || {
            misses
                .and_then(|misfit| misfit(rig.program.operands(step), rig.frame))
                .is_some_and(|misses| misses.iter().all(|miss| miss.abs() < CLEAR_MISS))
        };
        match rig.program.value(step) {
            Value::Boolean(true) => count += 1,
            _ if is_doubtful() => {}
            _ => return Verdict::Fails(rig.pose()),
        }
        if count == figures {
            break;
        }
    }
    if count == 0 { Verdict::Untested } else { Verdict::Held(count) }
}

/// Whether a condition is clearly missed once the figure has been moved a little.
pub fn fails_nearby(objects: Objects<'_>, condition: Id) -> bool {
    let misses = Sampler { reach: 0.01, ..Sampler::new(objects, &[condition]) }.next().and_then(|rig| {
        let step = rig.steps[&condition];
        rig.program.operation(step).misfit?(rig.program.operands(step), rig.frame)
    });
    misses.is_some_and(|misses| misses.iter().any(|miss| miss.abs() > CLEAR_MISS))
}

/// An earlier point that this one coincides with, however the figure is moved.
pub fn twin_of(objects: Objects<'_>, id: Id) -> Option<Id> {
    /// In a larger figure, looking would slow every new point down.
    const LARGEST: usize = 2000;
    const MAX_ANCESTORS: usize = 100;
    let value = objects
        .get(id)
        .filter(|own| {
            matches!(own.value(), Value::Point(_))
                && !own.dependency().parents.is_empty()
                && objects.count() <= LARGEST
        })?
        .value();
    let mut twins = objects
        .all()
        .filter(|other| {
            other.id < id
                && matches!(other.value(), Value::Point(_))
                && other.name().is_some()
                && other.value().is_same(value)
        })
        .take(3);
    let is_always = |other: Id| {
        if objects.upstream([id, other]).len() > MAX_ANCESTORS {
            return false;
        }
        let mut sampler = Sampler::new(objects, &[id, other]);
        (0..6).all(|_| {
            sampler.next().is_some_and(|rig| {
                rig.program.value(rig.steps[&id]).is_same(rig.program.value(rig.steps[&other]))
            })
        })
    };
    twins.find(|other| is_always(other.id)).map(|other| other.id)
}
