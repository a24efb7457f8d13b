//! A copy of one connected part of a figure, with its variables and constraints, for the solver to work on.

use bevy_platform::collections::HashMap;
use glam::DVec2;
use poncelet_math::Frame;
use poncelet_ops::residual::Residuals;
use poncelet_ops::{Kind, Meaning, ObjectState, OpId, Program, Value};

use super::constraint::{Constraint, ConstraintKind};
use super::pose::{ChosenRoot, Pose};
use super::scope::{ConnectedComponent, ProblemScope};
use super::variable::Variable;
use crate::board::{Board, Id, Object, Objects};

/// A residual below this counts as zero, unless rounding errors are larger.
const MIN_TOLERANCE: f64 = 1e-10;

/// Variables, constraints, and the program that computes the one from the other.
///
/// The rest of the solver refers to steps, variables and constraints by their indices here.
#[derive(Clone)]
pub(super) struct ConstraintProblem {
    pub program: Program,
    /// One for each step of the program.
    pub steps: Vec<StepInfo>,
    pub step_of: HashMap<Id, usize>,
    /// The centre and the size of the figure. Residuals are measured in it.
    pub frame: Frame,
    /// The nearest to the seeds come first.
    pub variables: Vec<Variable>,
    /// In order of creation, with the drag targets last.
    pub constraints: Vec<Constraint>,
    /// Free objects that would be variables but for their pins.
    pub pinned: Vec<Id>,
    /// Whether variables were left out because of a limit.
    pub is_partial: bool,
    /// The coordinates that the variables have on the board.
    committed: Vec<DVec2>,
}

/// The object that a step of the program computes.
#[derive(Clone, Copy)]
pub(super) struct StepInfo {
    pub id: Id,
    pub kind: Kind,
    /// `None` for Euclidean geometry.
    pub geometry: Option<Id>,
    pub is_named: bool,
}

/// Returns the condition that a requirement demands, or `None` if it has none that the solver can meet.
pub fn condition_of<'w>(objects: Objects<'w>, requirement: Object<'w>) -> Option<Object<'w>> {
    let mut condition = objects.parents(requirement).next()?;
    while condition.dependency().operation.residual.is_none() {
        condition = objects.parents(condition).next().filter(|parent| parent.kind() == Kind::Boolean)?;
    }
    Some(condition)
}

impl ConstraintProblem {
    pub fn new(objects: Objects<'_>, scope: ProblemScope<'_>) -> Self {
        let component = ConnectedComponent::new(objects, scope);
        let (program, order) = objects.upstream_program(scope.seeds.iter().chain(&component.owners).copied());
        let step_of: HashMap<Id, usize> =
            order.iter().enumerate().map(|(step, object)| (object.id, step)).collect();
        let frame = frame_around(program.values());
        let variables = Vec::from_iter(
            component
                .variables
                .iter()
                .filter_map(|&id| Variable::new(id, *step_of.get(&id)?, &program, frame)),
        );
        let step_info = |object: &Object<'_>| StepInfo {
            id: object.id,
            kind: object.kind(),
            geometry: object.dependency().geometry(),
            is_named: object.name().is_some(),
        };
        let mut problem = Self {
            committed: variables.iter().map(|variable| variable.coordinates).collect(),
            steps: order.iter().map(step_info).collect(),
            constraints: Vec::new(),
            pinned: component.pinned,
            is_partial: component.is_partial,
            program,
            step_of,
            frame,
            variables,
        };
        for owner in component.owners.iter().filter_map(|&id| objects.get(id)) {
            if owner.dependency().is_requirement() {
                problem.add_requirement(objects, owner);
            } else if scope.has_pin_constraint(owner) {
                problem.add_constraint(
                    owner.id,
                    ConstraintKind::Pin(owner.value().clone().into()),
                    &[owner.id],
                );
            }
        }
        for &(owner, target) in scope.targets.iter().filter(|(id, _)| component.owners.contains(id)) {
            problem.add_constraint(owner, ConstraintKind::Target(target), &[owner]);
        }
        problem.link_variables(scope.seeds);
        problem
    }

    fn add_constraint(&mut self, owner: Id, kind: ConstraintKind, reads: &[Id]) {
        let slots = reads.iter().filter_map(|id| self.step_of.get(id)).map(|&step| step as u32).collect();
        self.constraints.push(Constraint { owner, kind, slots, variables: Vec::new() });
    }

    /// Adds one constraint for each repetition of the condition's last parameter.
    fn add_requirement(&mut self, objects: Objects<'_>, requirement: Object<'_>) {
        let Some(condition) = condition_of(objects, requirement).map(Object::dependency) else { return };
        let (shared, repeated) = condition.operands().split_at(condition.operation.parameters.len() - 1);
        for &last in repeated {
            let reads = Vec::from_iter(shared.iter().copied().chain([last]).chain(condition.geometry()));
            let kind = ConstraintKind::Condition(condition.operation, condition.geometry());
            self.add_constraint(requirement.id, kind, &reads);
        }
    }

    /// Finds the steps and the constraints that each variable affects.
    fn link_variables(&mut self, seeds: &[Id]) {
        let mut children = vec![Vec::new(); self.steps.len()];
        for (step, info) in self.steps.iter().enumerate() {
            // A condition is read through its residuals. Its truth is needed only if it is a seed.
            let is_evaluated = info.kind != Kind::Boolean
                || (seeds.contains(&info.id) && self.program.operation(step).id != OpId::Require);
            if is_evaluated {
                for &parent in self.program.parents(step) {
                    children[parent as usize].push(step as u32);
                }
            }
        }
        let mut readers = vec![Vec::new(); self.steps.len()];
        for (k, constraint) in self.constraints.iter().enumerate() {
            for &slot in &constraint.slots {
                readers[slot as usize].push(k);
            }
        }
        let mut last_visitor = vec![usize::MAX; self.steps.len()];
        for (k, variable) in self.variables.iter_mut().enumerate() {
            let mut stack = vec![variable.step as u32];
            while let Some(step) = stack.pop() {
                if std::mem::replace(&mut last_visitor[step as usize], k) != k {
                    variable.downstream.push(step);
                    variable.constraints.extend(&readers[step as usize]);
                    stack.extend(&children[step as usize]);
                }
            }
            variable.downstream.sort_unstable();
            variable.constraints.sort_unstable();
            variable.constraints.dedup();
            for &constraint in &variable.constraints {
                self.constraints[constraint].variables.push(k);
            }
        }
    }

    /// Removes the constraints that `keep` rejects. The indices of the others change.
    pub fn retain_constraints(&mut self, keep: impl Fn(&Self, usize) -> bool) {
        let retained = Vec::from_iter((0..self.constraints.len()).filter(|&k| keep(self, k)));
        self.constraints = retained.iter().map(|&k| self.constraints[k].clone()).collect();
        for variable in &mut self.variables {
            variable.constraints =
                variable.constraints.iter().filter_map(|k| retained.binary_search(k).ok()).collect();
        }
    }

    pub fn value_of(&self, id: Id) -> &Value {
        self.program.value(self.step_of[&id])
    }

    pub fn kind(&self, step: u32) -> Kind {
        self.steps[step as usize].kind
    }

    /// Returns the geometry that a step is made in, or `None` for Euclidean geometry.
    pub fn geometry(&self, step: u32) -> Option<Id> {
        self.steps[step as usize].geometry
    }

    /// Returns which construction a step is, if its table entry says so.
    pub fn meaning(&self, step: u32) -> Option<Meaning> {
        self.program.operation(step as usize).meaning
    }

    /// Returns the steps that a step reads, without its geometry.
    pub fn operands(&self, step: u32) -> &[u32] {
        let parents = self.program.parents(step as usize);
        &parents[..parents.len() - usize::from(self.geometry(step).is_some())]
    }

    /// Returns the two points that a line, ray, segment or vector is drawn through.
    pub fn joined_points(&self, step: u32) -> Option<[u32; 2]> {
        match (self.meaning(step)?, self.operands(step)) {
            (Meaning::Join, &[from, to]) => Some([from, to]),
            _ => None,
        }
    }

    /// Returns the two objects that a distance or a length is measured between.
    pub fn measured_between(&self, step: u32) -> Option<[u32; 2]> {
        match (self.meaning(step)?, self.operands(step)) {
            (Meaning::Distance, &[from, to]) => Some([from, to]),
            (Meaning::Length, &[segment]) => self.joined_points(segment),
            _ => None,
        }
    }

    /// Returns the present coordinates of all the variables.
    pub fn coordinates(&self) -> Vec<DVec2> {
        self.variables.iter().map(|variable| variable.coordinates).collect()
    }

    pub fn residuals(&self, constraint: usize) -> Option<Residuals> {
        self.constraints[constraint].residuals(&self.program, self.frame)
    }

    /// Returns the size of the rounding error in a residual.
    pub fn rounding_error(&self) -> f64 {
        self.frame.rounding_error()
    }

    /// Returns the size below which the solver takes a residual for zero.
    pub fn tolerance(&self) -> f64 {
        MIN_TOLERANCE.max(100.0 * self.rounding_error())
    }

    /// Returns the scaled step of the finite differences.
    pub fn difference_step(&self) -> f64 {
        self.rounding_error().sqrt()
    }

    /// Returns the size below which a finite-difference derivative is only rounding error.
    pub fn derivative_tolerance(&self) -> f64 {
        200.0 * self.difference_step()
    }

    /// Returns how much of a unit row of derivatives must be new for it to count as independent.
    pub fn rank_tolerance(&self) -> f64 {
        10.0 * self.derivative_tolerance()
    }

    pub fn holds(&self, constraint: usize) -> bool {
        let tolerance = 10.0 * self.tolerance();
        self.residuals(constraint)
            .is_some_and(|residuals| residuals.iter().all(|residual| residual.abs() <= tolerance))
    }

    /// Sets a variable, within its bounds. The steps that it affects are stale until they are evaluated.
    pub fn set_variable(&mut self, variable: usize, coordinates: DVec2) {
        let variable = &mut self.variables[variable];
        variable.coordinates = variable.clamp(coordinates);
        self.program.set_state(variable.step, variable.state());
    }

    /// Sets a variable, and evaluates the steps that it affects.
    pub fn move_variable(&mut self, variable: usize, coordinates: DVec2) {
        self.set_variable(variable, coordinates);
        self.program.evaluate_perturbed(&self.variables[variable].downstream);
    }

    /// Calls `read` with one coordinate of a variable moved by a finite-difference step, and moves it back.
    ///
    /// Returns what was read, and the signed, scaled step.
    pub fn perturbed<T>(
        &mut self,
        variable: usize,
        axis: usize,
        read: impl Fn(&Self) -> Option<T>,
    ) -> Option<(T, f64)> {
        let Variable { coordinates, scale, .. } = self.variables[variable];
        let step = DVec2::AXES[axis] * scale * self.difference_step();
        // At a bound, or where something is about to turn complex, only one direction works.
        let outcome = [1.0, -1.0].into_iter().find_map(|sign| {
            let moved = coordinates + step * sign;
            if self.variables[variable].clamp(moved) != moved {
                return None;
            }
            self.move_variable(variable, moved);
            Some((read(self)?, (moved - coordinates)[axis] / scale[axis]))
        });
        self.move_variable(variable, coordinates);
        outcome
    }

    /// Returns the state that puts a variable's object on the board where it is in the problem.
    fn board_state(&self, variable: &Variable) -> Option<ObjectState> {
        let state = self.program.state(variable.step)?;
        if !variable.is_projected() {
            return Some(state.clone());
        }
        let operands = self.program.operands(variable.step);
        self.program
            .operation(variable.step)
            .slide_to(operands, &ObjectState::None, variable.coordinates)
            .ok()
    }

    /// Returns what has changed since the problem was made or last committed.
    pub fn pose(&self) -> Pose {
        let pairs = || self.variables.iter().zip(&self.committed);
        let has_any_moved = pairs().any(|(variable, committed)| variable.coordinates != *committed);
        // A projected point moves with its curve, though its coordinates stay the same.
        let moves = pairs()
            .filter(|(variable, committed)| {
                variable.coordinates != **committed || (has_any_moved && variable.is_projected())
            })
            .filter_map(|(variable, _)| Some((variable.id, self.board_state(variable)?)));
        let root = |(step, info): (usize, &StepInfo)| match self.program.state(step)? {
            state @ ObjectState::Trace(_) => Some(ChosenRoot {
                id: info.id,
                value: self.program.value(step).clone(),
                state: state.clone(),
            }),
            _ => None,
        };
        Pose { moves: moves.collect(), roots: self.steps.iter().enumerate().filter_map(root).collect() }
    }

    /// Moves the board's objects to where the problem has them.
    pub fn commit(&mut self, board: &mut Board<'_>) {
        self.pose().apply_to(board);
        self.committed = self.coordinates();
    }
}

/// Returns a frame at the median of some values, as large as most of them are apart. Outliers do not count.
fn frame_around(values: &[Value]) -> Frame {
    let mut positions = Vec::from_iter(values.iter().filter_map(Value::position));
    if positions.is_empty() {
        positions.extend(values.iter().filter_map(Value::central_position));
    }
    let median = |axis: usize| quantile(positions.iter().map(|position| position[axis]).collect(), 0.5);
    let origin = DVec2::from([0, 1].map(|axis| median(axis).unwrap_or(0.0)));
    let radius = |value: &Value| match value {
        Value::Straight(line) if line.ends().is_none() => Some(line.line().distance_to(origin)),
        Value::Conic(conic) if positions.len() < 3 => Some(conic.frame().unit),
        value => Some(value.position()?.distance(origin)),
    };
    let min_radius = 1e-9 * origin.length();
    let radii = values.iter().filter_map(radius).filter(|radius| radius.is_finite() && *radius > min_radius);
    Frame::new(origin, 2.0 * quantile(radii.collect(), 0.66).unwrap_or(0.5))
}

fn quantile(mut numbers: Vec<f64>, fraction: f64) -> Option<f64> {
    let k = (numbers.len() as f64 * fraction) as usize;
    (k < numbers.len()).then(|| *numbers.select_nth_unstable_by(k, f64::total_cmp).1)
}
