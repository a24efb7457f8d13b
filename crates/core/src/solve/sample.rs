//! Making random figures of the same construction, and testing conditions in them.

use glam::DVec2;
use poncelet_ops::{Meaning, Movement, Value};

use super::non_degeneracy::NonDegeneracy;
use super::plan::MAX_DENSE_VARIABLES;
use super::pose::Pose;
use super::problem::ConstraintProblem;
use super::scope::ProblemScope;
use super::system::{EquationSystem, VariableSet};
use super::variable::Variable;
use crate::board::{Id, Objects};

/// The number of random figures that `Verify` tests.
pub const VERIFY_FIGURES: usize = 100;
/// A random figure is reached in this many legs, after each of which the requirements are met again.
const LEGS: usize = 4;
/// Figures with points closer than this fraction of their extent are rejected, since in them rounding errors
/// could pass for a counterexample.
const MIN_SEPARATION: f64 = 5e-3;
/// A condition clearly fails if it has a residual larger than this.
const CLEAR_RESIDUAL: f64 = 1e-6;
const MAX_RADIUS: f64 = 1.2;

/// Makes random figures by moving the variables continuously, as a drag could. It ignores pins.
pub(super) struct FigureSampler {
    original: ConstraintProblem,
    non_degeneracy: NonDegeneracy,
    variables: VariableSet,
    /// The steps that are real now, and must stay so.
    real_steps: Vec<usize>,
    rng: fastrand::Rng,
    /// The scaled distance that a variable may move. It grows with a success and shrinks with a failure.
    radius: f64,
    /// Now and then a figure is made this many times further away.
    far_factor: f64,
}

impl FigureSampler {
    /// Makes a sampler whose figures hold the values of the `watched` objects.
    pub fn new(objects: Objects<'_>, watched: &[Id]) -> Self {
        let scope = ProblemScope {
            honours_pins: false,
            varies_numbers: true,
            max_variables: MAX_DENSE_VARIABLES,
            ..ProblemScope::around(watched)
        };
        let mut original = ConstraintProblem::new(objects, scope);
        original.retain_constraints(ConstraintProblem::holds);
        let steps = 0..original.steps.len();
        // Coordinates tell the two sides of an axis apart, so some figures must cross even a distant one.
        let reads_axes = steps.clone().any(|step| original.meaning(step as u32) == Some(Meaning::Coordinate));
        Self {
            far_factor: 4.0
                * (1.0 + f64::from(reads_axes) * original.frame.origin.length() / original.frame.unit),
            real_steps: steps.filter(|&step| original.program.value(step).is_real()).collect(),
            non_degeneracy: NonDegeneracy::new(objects, &original),
            variables: VariableSet::all(&original),
            rng: fastrand::Rng::with_seed(7),
            radius: 0.3,
            original,
        }
    }

    fn try_random_figure(&mut self) -> Option<ConstraintProblem> {
        let factor = if self.radius >= MAX_RADIUS && self.rng.f64() < 0.25 { self.far_factor } else { 1.0 };
        let radius = factor * self.radius * (0.3 + 0.7 * self.rng.f64());
        let mut figure = self.original.clone();
        let random_leg = |variable: &Variable| {
            (DVec2::new(self.rng.f64(), self.rng.f64()) * 2.0 - 1.0) * variable.scale * radius / LEGS as f64
        };
        let legs = Vec::from_iter(figure.variables.iter().map(random_leg));
        let constraints = Vec::from_iter(0..figure.constraints.len());
        figure.program.activate(figure.variables.iter().map(|variable| variable.step));
        for _ in 0..LEGS {
            let mut moves = Vec::new();
            for (k, leg) in legs.iter().enumerate() {
                let start = figure.variables[k].state();
                figure.set_variable(k, figure.variables[k].coordinates + *leg);
                moves.push(Movement {
                    slot: figure.variables[k].step,
                    start,
                    end: figure.variables[k].state(),
                });
            }
            figure.program.advance(&moves);
            if !EquationSystem::new(&mut figure, &self.variables, &constraints).solve(20) {
                return None;
            }
        }
        let is_real = self.real_steps.iter().all(|&step| figure.program.value(step).is_real());
        (is_real && self.non_degeneracy.holds(&figure, MIN_SEPARATION)).then_some(figure)
    }
}

impl Iterator for FigureSampler {
    type Item = ConstraintProblem;

    /// Returns a random figure, or `None` if many attempts give no valid one.
    fn next(&mut self) -> Option<ConstraintProblem> {
        (0..30).find_map(|_| {
            let figure = self.try_random_figure();
            self.radius =
                if figure.is_some() { (self.radius * 1.3).min(MAX_RADIUS) } else { self.radius * 0.7 };
            figure
        })
    }
}

/// The result of testing a condition in random figures.
#[derive(Debug)]
pub enum Verdict {
    /// It held in this many random figures.
    Held(usize),
    /// It fails in the present figure.
    FailsHere,
    /// It holds in the present figure, but fails in this pose.
    Fails(Pose),
    /// It is undefined, or no other figure was found.
    Untested,
}

impl Verdict {
    pub fn holds(&self) -> bool {
        matches!(self, Self::Held(_))
    }
}

/// Tests a condition that is on the board in up to `figures` random figures. Nothing on the board moves.
pub fn verify(objects: Objects<'_>, condition: Id, figures: usize) -> Verdict {
    match objects.get(condition).map(|object| object.value()) {
        Some(Value::Boolean(true)) => {}
        Some(Value::Boolean(false)) => return Verdict::FailsHere,
        _ => return Verdict::Untested,
    }
    let mut held = 0;
    for figure in FigureSampler::new(objects, &[condition]).take(2 * figures) {
        match figure.value_of(condition) {
            Value::Boolean(true) => held += 1,
            _ if nearly_holds(&figure, condition) => {}
            _ => return Verdict::Fails(figure.pose()),
        }
        if held == figures {
            break;
        }
    }
    if held == 0 { Verdict::Untested } else { Verdict::Held(held) }
}

/// Returns whether a condition fails by so little that rounding could be to blame.
fn nearly_holds(figure: &ConstraintProblem, condition: Id) -> bool {
    let step = figure.step_of[&condition];
    let operation = figure.program.operation(step);
    // The residuals say nothing about repeated operands.
    let has_extra_operands =
        operation.repeats && figure.operands(step as u32).len() != operation.parameters.len();
    !has_extra_operands
        && operation
            .residual
            .and_then(|residuals| residuals(figure.program.operands(step), figure.frame))
            .is_some_and(|residuals| residuals.iter().all(|residual| residual.abs() < CLEAR_RESIDUAL))
}

/// Returns whether a condition clearly fails once the figure has been moved a little.
pub fn fails_nearby(objects: Objects<'_>, condition: Id) -> bool {
    let mut sampler = FigureSampler { radius: 0.01, ..FigureSampler::new(objects, &[condition]) };
    let residuals = sampler.next().and_then(|figure| {
        let step = figure.step_of[&condition];
        figure.program.operation(step).residual?(figure.program.operands(step), figure.frame)
    });
    residuals.is_some_and(|residuals| residuals.iter().any(|residual| residual.abs() > CLEAR_RESIDUAL))
}

/// Returns an earlier named point that a constructed point coincides with, however the figure is moved.
pub fn always_coincident_point(objects: Objects<'_>, id: Id) -> Option<Id> {
    /// In a larger figure, the search would slow down the making of every point.
    const MAX_OBJECTS: usize = 2000;
    const MAX_ANCESTORS: usize = 100;
    const MAX_CANDIDATES: usize = 3;
    const SAMPLES: usize = 6;
    let point = objects.get(id)?;
    let value = point.value();
    if !matches!(value, Value::Point(_))
        || point.dependency().parents.is_empty()
        || objects.count() > MAX_OBJECTS
    {
        return None;
    }
    let candidates = objects.all().filter(|other| {
        other.id < id
            && matches!(other.value(), Value::Point(_))
            && other.name().is_some()
            && other.value().is_same(value)
    });
    let always_coincides = |&other: &Id| {
        if objects.upstream([id, other]).len() > MAX_ANCESTORS {
            return false;
        }
        let mut sampler = FigureSampler::new(objects, &[id, other]);
        (0..SAMPLES)
            .all(|_| sampler.next().is_some_and(|figure| figure.value_of(id).is_same(figure.value_of(other))))
    };
    candidates.take(MAX_CANDIDATES).map(|other| other.id).find(always_coincides)
}
