//! Dragging a figure that has constraints, by continuation: in steps so small that nothing jumps.
//!
//! All distances here are scaled, so that 1 is about the size of the figure.

use std::collections::VecDeque;

use glam::DVec2;

use super::constraint::{ConstraintKind, Target};
use super::non_degeneracy::NonDegeneracy;
use super::plan::{MAX_DENSE_VARIABLES, PlanPurpose, Resistance, SolvePlan};
use super::problem::ConstraintProblem;
use super::scope::ProblemScope;
use super::system::{EquationSystem, VariableSet};
use crate::board::{Board, Id, Objects};

/// The first step of the targets is short, since it only serves to measure the variables' velocities.
const FIRST_STEP: f64 = 0.01;
const MAX_STEP: f64 = 0.15;
/// If a step this short fails, the targets count as out of reach.
const MIN_STEP: f64 = 2e-5;
/// A variable may always move this far in one step. Beyond that, it must move much as predicted.
const SAFE_MOVE: f64 = 0.03;
/// The error of the prediction may be this fraction of the move.
const MAX_PREDICTION_ERROR: f64 = 0.25;
/// If the plan would move a variable this many times faster than the targets, all variables share the work.
const MAX_SPEED_RATIO: f64 = 30.0;
/// The limit on the number of steps for one pointer event.
const MAX_STEPS: usize = 400;
/// Points may pass through each other, but a step may not end with two of them this close.
const MIN_SEPARATION: f64 = 1e-6;
/// While the targets are out of reach, the figure is not squeezed until points are this close.
const MIN_SEPARATION_WHEN_BLOCKED: f64 = 2e-3;
/// A variable may get this far from its start, and this much further for each unit that the targets travel.
const DISPLACEMENT_ALLOWANCE: f64 = 12.0;

/// A drag in progress, with the problem and the plan that are reused from event to event.
pub(super) struct ConstrainedDrag {
    pub problem: ConstraintProblem,
    plan: SolvePlan,
    /// The variables that the plan moves.
    planned: VariableSet,
    /// The variables that are solved for together when the plan fails.
    nearby: VariableSet,
    /// The union of `planned` and `nearby`.
    movable: VariableSet,
    /// The constraints that the movable variables affect, and all the targets.
    constraints: Vec<usize>,
    /// The constraints that are targets.
    targets: Vec<usize>,
    /// A variable with a degree of freedom left stays as near here as it can, so dragging back restores it.
    rest: Vec<DVec2>,
    non_degeneracy: NonDegeneracy,
    /// The variables' coordinates at the start of the drag.
    start: Vec<DVec2>,
    /// How far from `start` a variable may go.
    max_displacement: f64,
    /// Whether the last targets were out of reach.
    pub is_blocked: bool,
}

/// The way that one target must go during one pointer event.
struct TargetPath {
    constraint: usize,
    start: Target,
    end: Target,
    length: f64,
}

/// Puts each target a fraction of the way along its path.
fn set_targets(problem: &mut ConstraintProblem, paths: &[TargetPath], fraction: f64) {
    for path in paths {
        problem.constraints[path.constraint].kind =
            ConstraintKind::Target(path.start.lerp(path.end, fraction));
    }
}

impl ConstrainedDrag {
    pub fn new(objects: Objects<'_>, scope: ProblemScope<'_>) -> Self {
        let mut problem = ConstraintProblem::new(objects, scope);
        // A constraint that cannot be evaluated now, or does not hold, must not make the figure jump.
        problem.retain_constraints(|problem, k| {
            if problem.constraints[k].is_target() { problem.residuals(k).is_some() } else { problem.holds(k) }
        });
        let targets =
            Vec::from_iter((0..problem.constraints.len()).filter(|&k| problem.constraints[k].is_target()));
        let resistances = resistances(&problem, &targets);
        let mut plan = SolvePlan::new(&mut problem, PlanPurpose::Move, &|variable| resistances[variable]);
        plan.retain_affected_by(&problem, &targets);
        let planned = VariableSet::new(
            &problem,
            plan.blocks.iter().flat_map(|block| block.variables.indices.clone()).collect(),
        );
        let nearby =
            VariableSet::new(&problem, (0..problem.variables.len().min(MAX_DENSE_VARIABLES)).collect());
        let distant = planned.indices.iter().filter(|&&variable| variable >= nearby.indices.len());
        let movable = VariableSet::new(&problem, nearby.indices.iter().chain(distant).copied().collect());
        let mut constraints = [movable.constraints(&problem), targets.clone()].concat();
        constraints.sort_unstable();
        constraints.dedup();
        Self {
            rest: problem.coordinates(),
            start: problem.coordinates(),
            non_degeneracy: NonDegeneracy::new(objects, &problem),
            max_displacement: DISPLACEMENT_ALLOWANCE,
            is_blocked: false,
            problem,
            plan,
            planned,
            nearby,
            movable,
            constraints,
            targets,
        }
    }

    /// Returns in how many independent ways the requirements and pins let an object follow its target.
    pub fn degrees_of_freedom_of(&mut self, id: Id) -> usize {
        let (mut targets, others): (Vec<usize>, Vec<usize>) = self
            .nearby
            .constraints(&self.problem)
            .iter()
            .partition(|&&k| self.problem.constraints[k].is_target());
        targets.retain(|&k| self.problem.constraints[k].owner == id);
        EquationSystem::new(&mut self.problem, &self.nearby, &others).additional_rank(&targets)
    }

    /// Returns the free and sliding objects that the plan moves.
    pub fn moving_objects(&self) -> impl Iterator<Item = Id> {
        self.planned.indices.iter().map(|&variable| self.problem.variables[variable].id)
    }

    /// Returns the pinned objects and the requirements that limit the drag.
    pub fn restraints(&self) -> impl Iterator<Item = Id> {
        let constraints = self.problem.constraints.iter().filter(|constraint| !constraint.is_target());
        self.problem.pinned.iter().copied().chain(constraints.map(|constraint| constraint.owner))
    }

    /// Moves the figure, and the board with it, to new targets, or as near to them as it can get.
    pub fn follow(&mut self, board: &mut Board<'_>, new_targets: &[(Id, Target)]) {
        let paths = Vec::from_iter(self.targets.iter().filter_map(|&k| self.target_path(k, new_targets)));
        let length = paths.iter().map(|path| path.length).fold(0.0, f64::max);
        // A target that may go to infinity may take the figure along.
        if paths.iter().any(|path| matches!(path.end, Target::Homogeneous(_))) {
            self.max_displacement = f64::INFINITY;
        } else {
            self.max_displacement += DISPLACEMENT_ALLOWANCE * length * f64::from(!self.is_blocked);
        }
        if length > 0.0 && (self.is_blocked || !self.track(board, &paths, length)) {
            set_targets(&mut self.problem, &paths, 1.0);
            self.is_blocked = !self.approach_targets(board);
        }
    }

    fn target_path(&self, constraint: usize, new_targets: &[(Id, Target)]) -> Option<TargetPath> {
        let problem = &self.problem;
        let owner = problem.constraints[constraint].owner;
        let step = problem.constraints[constraint].slots[0] as usize;
        let previous = problem.constraints[constraint].target()?;
        let end = new_targets.iter().find(|(id, _)| *id == owner).map_or(previous, |(_, target)| *target);
        let start = end.met_now(previous, &problem.program, step)?;
        let variable = problem.variables.iter().find(|variable| variable.step == step);
        let parameter_scale = variable.map_or(1.0, |variable| variable.scale.x);
        let length = start.distance(end, problem.program.value(step), problem.frame, parameter_scale);
        Some(TargetPath { constraint, start, end, length })
    }

    /// Returns the greatest distance of a movable variable from its entry in `coordinates`.
    fn max_distance_from(&self, coordinates: &[DVec2]) -> f64 {
        self.movable
            .indices
            .iter()
            .map(|&k| self.problem.variables[k].distance(coordinates[k]))
            .fold(0.0, f64::max)
    }

    fn is_valid_solution(&self) -> bool {
        self.constraints.iter().all(|&constraint| self.problem.holds(constraint))
            && self.non_degeneracy.holds(&self.problem, MIN_SEPARATION)
            && self.max_distance_from(&self.start) <= self.max_displacement
    }

    /// Follows the targets along their paths by predictor-corrector steps, and returns whether it got to
    /// the end. `length` is that of the longest path.
    fn track(&mut self, board: &mut Board<'_>, paths: &[TargetPath], length: f64) -> bool {
        // Progress and steps are fractions of the paths.
        let mut done = 0.0;
        let mut next_step = FIRST_STEP / length;
        let mut velocities: Option<Vec<DVec2>> = None;
        for _ in 0..MAX_STEPS {
            let step = if done + 1.2 * next_step >= 1.0 { 1.0 - done } else { next_step };
            let is_last = step == 1.0 - done;
            set_targets(&mut self.problem, paths, if is_last { 1.0 } else { done + step });
            let snapshot = self.movable.snapshot(&self.problem);
            let before = self.problem.coordinates();
            let predicted = match &velocities {
                Some(velocities) => {
                    before.iter().zip(velocities).map(|(from, velocity)| *from + *velocity * step).collect()
                }
                None => before.clone(),
            };

            let plan_worked = self.plan.solve(&mut self.problem, &predicted, &self.rest, 3.0 * step * length)
                && self.max_distance_from(&before) <= MAX_SPEED_RATIO * step * length
                && self.is_valid_solution();
            let is_solved = plan_worked || {
                self.movable.restore(&mut self.problem, &snapshot);
                let constraints = self.nearby.constraints(&self.problem);
                EquationSystem::new(&mut self.problem, &self.nearby, &constraints).solve(8)
                    && self.is_valid_solution()
            };

            let moved = self.max_distance_from(&before);
            let prediction_error = self.max_distance_from(&predicted);
            let is_continuous = moved <= SAFE_MOVE.min(MAX_SPEED_RATIO * MAX_SPEED_RATIO * step * length)
                || (velocities.is_some()
                    && prediction_error <= MAX_PREDICTION_ERROR * moved.min(4.0 * MAX_STEP));
            let is_steady = velocities.is_none()
                || prediction_error <= MAX_PREDICTION_ERROR * moved
                || step * length <= FIRST_STEP / 4.0
                || !plan_worked;
            if !(is_solved && is_continuous && is_steady) {
                self.movable.restore(&mut self.problem, &snapshot);
                next_step = step * 0.38;
                if next_step * length < MIN_STEP {
                    return false;
                }
                continue;
            }

            let moves = self.problem.variables.iter().zip(&before);
            velocities = Some(moves.map(|(variable, from)| (variable.coordinates - *from) / step).collect());
            if !plan_worked {
                self.rest = self.problem.coordinates();
            }
            self.problem.commit(board);
            if is_last {
                return true;
            }
            done += step;
            // Far from the figure everything is on a larger scale, so the steps may grow.
            next_step = (3.0 * step).min((MAX_STEP / length).max(0.1 * done));
        }
        false
    }

    /// Comes as near to the targets as the other constraints allow, and returns whether it has reached them.
    fn approach_targets(&mut self, board: &mut Board<'_>) -> bool {
        let all_constraints = self.nearby.constraints(&self.problem);
        let hard_constraints =
            Vec::from_iter(all_constraints.iter().copied().filter(|k| !self.targets.contains(k)));
        let is_allowed = |problem: &ConstraintProblem| {
            let mut starts = problem.variables.iter().zip(&self.start);
            self.non_degeneracy.holds(problem, MIN_SEPARATION_WHEN_BLOCKED)
                && starts.all(|(variable, start)| variable.distance(*start) <= self.max_displacement)
        };
        let mut damping = 1e-3;
        for _ in 0..MAX_STEPS / 2 {
            let mut system = EquationSystem::new(&mut self.problem, &self.nearby, &hard_constraints);
            let step_length = system.step_towards(&self.targets, &mut damping, &is_allowed);
            self.problem.commit(board);
            if step_length.is_none_or(|length| length < 1e-11) {
                break;
            }
        }
        let has_arrived = self.targets.iter().all(|&target| self.problem.holds(target));
        if !has_arrived {
            EquationSystem::new(&mut self.problem, &self.nearby, &hard_constraints)
                .polish(&|system| system.with_constraints(&self.targets).residuals());
        }
        self.return_to_rest(&all_constraints);
        self.problem.commit(board);
        has_arrived
    }

    /// Holds the dragged objects where they have got to, and lets whatever moved needlessly go back.
    fn return_to_rest(&mut self, constraints: &[usize]) {
        for &k in &self.targets {
            let constraint = &mut self.problem.constraints[k];
            if let Some(target) = constraint.target()
                && let Some(reached) =
                    target.met_now(target, &self.problem.program, constraint.slots[0] as usize)
            {
                constraint.kind = ConstraintKind::Target(reached);
            }
        }
        let snapshot = self.nearby.snapshot(&self.problem);
        EquationSystem::new(&mut self.problem, &self.nearby, constraints)
            .relax_towards(&self.rest, 4.0 * MAX_STEP);
        if !self.non_degeneracy.holds(&self.problem, MIN_SEPARATION_WHEN_BLOCKED) {
            self.nearby.restore(&mut self.problem, &snapshot);
            self.rest = self.problem.coordinates();
        }
    }
}

/// Ranks the variables by the number of construction steps from them to a dragged object, or 0 if there is
/// no such way, and then by their number of constraints.
fn resistances(problem: &ConstraintProblem, targets: &[usize]) -> Vec<Resistance> {
    let mut depths = vec![0; problem.steps.len()];
    let mut queue = VecDeque::from_iter(targets.iter().map(|&k| (problem.constraints[k].slots[0], 1)));
    while let Some((step, depth)) = queue.pop_front() {
        if depths[step as usize] == 0 {
            depths[step as usize] = depth;
            queue.extend(problem.program.parents(step as usize).iter().map(|&parent| (parent, depth + 1)));
        }
    }
    let variables = problem.variables.iter();
    variables
        .map(|variable| Resistance { level: depths[variable.step], tie_breaker: variable.constraints.len() })
        .collect()
}
