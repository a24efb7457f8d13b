//! Moving a figure until its requirements hold.

use glam::DVec2;
use poncelet_ops::{ObjectState, Value};

use super::non_degeneracy::NonDegeneracy;
use super::plan::{MAX_DENSE_VARIABLES, PlanPurpose, Resistance, SolvePlan};
use super::pose::Pose;
use super::problem::ConstraintProblem;
use super::scope::ProblemScope;
use super::system::{EquationSystem, VariableSet};
use crate::board::{Board, Id, Objects};

/// A requirement is first tried with only this many of the nearest variables.
const NEARBY_VARIABLES: usize = 40;
/// Points within this fraction of the figure's extent have run together.
const MIN_SEPARATION: f64 = 1.5e-3;
/// How often the search starts again from other positions, in a small figure.
const MAX_RESTARTS: usize = 48;
/// The restarts end when there are this many solutions to choose the nearest from.
const MAX_SOLUTIONS: usize = 3;
/// At most this many requirements and pins are left out, one by one, to find the cause of a conflict.
const MAX_SUSPECTS: usize = 24;

/// How a requirement came to hold.
#[derive(Debug)]
pub enum RequireOutcome {
    /// It follows from the rest of the figure.
    Implied,
    /// It happened to hold already.
    Unmoved,
    /// These objects were moved. Each comes with the state that it had before.
    Moved(Vec<(Id, ObjectState)>),
}

/// The requirements and pinned objects that keep a requirement from being met. If there are none, the
/// construction itself does.
#[derive(Debug)]
pub struct Conflict(pub Vec<Id>);

/// Meets a requirement that is on the board. If `preferred` can meet it by moving alone, only that moves.
///
/// # Errors
///
/// After a conflict, the caller must roll its transaction back.
pub fn require(
    board: &mut Board<'_>,
    requirement: Id,
    preferred: Option<Id>,
) -> Result<RequireOutcome, Conflict> {
    let objects = board.evaluated();
    let seeds = [requirement];
    let scope = ProblemScope { max_variables: NEARBY_VARIABLES, ..ProblemScope::around(&seeds) };
    if holds(objects, requirement) {
        let mut problem =
            active_problem(objects, ProblemScope { honours_pins: false, varies_numbers: true, ..scope });
        let (new, others): (Vec<usize>, Vec<usize>) =
            (0..problem.constraints.len()).partition(|&k| problem.constraints[k].owner == requirement);
        let holds_exactly = new.iter().all(|&k| problem.holds(k));
        let variables = VariableSet::all(&problem);
        if EquationSystem::new(&mut problem, &variables, &others).additional_rank(&new) == 0 {
            return Ok(RequireOutcome::Implied);
        } else if holds_exactly {
            return Ok(RequireOutcome::Unmoved);
        }
    }
    let mut problem = active_problem(objects, scope);
    // A number that the user has set is changed only if nothing else affects the requirement.
    if problem.pinned.is_empty() && problem.variables.is_empty() {
        problem = active_problem(objects, ProblemScope { varies_numbers: true, ..scope });
    }
    let by_preferred = problem
        .variables
        .iter()
        .position(|variable| Some(variable.id) == preferred)
        .and_then(|variable| search(objects, problem.clone(), vec![variable], 0));
    let by_nearby = || search_all(objects, problem.clone(), MAX_RESTARTS);
    let by_distant = || {
        let wider = ProblemScope { max_variables: MAX_DENSE_VARIABLES, ..scope };
        problem.is_partial.then(|| search_all(objects, active_problem(objects, wider), MAX_RESTARTS))?
    };
    let Some(pose) = by_preferred.or_else(by_nearby).or_else(by_distant) else {
        return Err(find_conflict(objects, &problem, scope));
    };
    let before =
        pose.moves.iter().filter_map(|(id, _)| Some((*id, objects.get(*id)?.state().clone()))).collect();
    apply_and_check(board, pose, &problem).map(|()| RequireOutcome::Moved(before))
}

/// Moves the rest of the figure until the requirements hold again, after some objects were changed other
/// than by a drag. `may_jump` allows a solution that is far from the present figure.
///
/// # Errors
///
/// Returns the requirements that were broken, if no solution is found.
pub fn restore_requirements(board: &mut Board<'_>, changed: &[Id], may_jump: bool) -> Result<(), Conflict> {
    if !board.objects().has_constraints() {
        return Ok(());
    }
    let objects = board.evaluated();
    let affected = objects.downstream(changed.iter().copied()).into_iter();
    let broken = Vec::from_iter(
        affected
            .filter(|object| object.dependency().is_requirement() && !holds(objects, object.id))
            .map(|object| object.id),
    );
    if broken.is_empty() {
        return Ok(());
    }
    let scope =
        ProblemScope { frozen: changed, max_variables: MAX_DENSE_VARIABLES, ..ProblemScope::around(&broken) };
    let problem = active_problem(objects, scope);
    match search_all(objects, problem.clone(), if may_jump { MAX_RESTARTS } else { 0 }) {
        Some(pose) => apply_and_check(board, pose, &problem),
        None => Err(Conflict(broken)),
    }
}

/// The values of some pinned objects, for checking afterwards that they have not moved.
pub struct PinnedValues(Vec<(Id, Value)>);

impl PinnedValues {
    /// Records the real, pinned objects that depend on an object.
    pub fn downstream_of(objects: Objects<'_>, id: Id) -> Self {
        let pinned = objects
            .downstream([id])
            .into_iter()
            .filter(|object| object.style().is_pinned && object.value().is_real());
        Self(pinned.map(|object| (object.id, object.value().clone())).collect())
    }

    /// Returns whether all those that still exist have the recorded values.
    pub fn are_unchanged(&self, objects: Objects<'_>) -> bool {
        self.0.iter().all(|(id, value)| objects.get(*id).is_none_or(|object| object.value().is_same(value)))
    }
}

fn holds(objects: Objects<'_>, requirement: Id) -> bool {
    objects.get(requirement).is_some_and(|object| *object.value() == Value::Boolean(true))
}

/// Makes a problem without the constraints whose objects are complex or undefined now, except the seeds'.
fn active_problem(objects: Objects<'_>, scope: ProblemScope<'_>) -> ConstraintProblem {
    let mut problem = ConstraintProblem::new(objects, scope);
    problem.retain_constraints(|problem, k| {
        scope.seeds.contains(&problem.constraints[k].owner) || problem.residuals(k).is_some()
    });
    problem
}

/// Applies a solution, and checks the conditions themselves. Zero residuals do not tell everything: a circle
/// may touch the circle of an arc beyond the arc's ends.
fn apply_and_check(board: &mut Board<'_>, pose: Pose, problem: &ConstraintProblem) -> Result<(), Conflict> {
    pose.apply_to(board);
    let objects = board.evaluated();
    let is_requirement =
        |id: &Id| objects.get(*id).is_some_and(|object| object.dependency().is_requirement());
    let mut requirements =
        problem.constraints.iter().map(|constraint| constraint.owner).filter(is_requirement);
    if requirements.all(|id| holds(objects, id)) { Ok(()) } else { Err(Conflict(Vec::new())) }
}

fn search_all(objects: Objects<'_>, problem: ConstraintProblem, max_restarts: usize) -> Option<Pose> {
    let variables = (0..problem.variables.len()).collect();
    search(objects, problem, variables, max_restarts)
}

/// Searches for the nearest figure that meets all the constraints and is not degenerate.
///
/// It starts from the present figure, the sketch. If that fails it restarts from the closed forms, and then
/// from ever larger random perturbations of the sketch.
fn search(
    objects: Objects<'_>,
    mut problem: ConstraintProblem,
    variables: Vec<usize>,
    max_restarts: usize,
) -> Option<Pose> {
    let non_degeneracy = NonDegeneracy::new(objects, &problem);
    // The work of one attempt grows steeply with the figure.
    let restarts = match variables.len() {
        0 => 0,
        count => max_restarts.min(4 + 6000 / (1 + count * count)),
    };
    let variables = VariableSet::new(&problem, variables);
    let constraints = Vec::from_iter(0..problem.constraints.len());
    let snapshot = variables.snapshot(&problem);
    let sketch = problem.coordinates();
    let mut rng = fastrand::Rng::with_seed(1);
    let mut solutions = Vec::new();
    for attempt in 0..=restarts {
        variables.restore(&mut problem, &snapshot);
        if attempt == 1 {
            let plan = SolvePlan::new(&mut problem, PlanPurpose::Move, &|_| Resistance::default());
            plan.solve(&mut problem, &sketch, &sketch, 0.0);
        } else if attempt > 1 {
            let amplitude = 0.05 + attempt as f64 / restarts as f64;
            let perturbed = Vec::from_iter(variables.indices.iter().map(|&k| {
                sketch[k] + (DVec2::new(rng.f64(), rng.f64()) - 0.5) * amplitude * problem.variables[k].scale
            }));
            variables.move_to(&mut problem, perturbed);
        }
        let mut system = EquationSystem::new(&mut problem, &variables, &constraints);
        if !(system.solve(120) && non_degeneracy.holds(system.problem, MIN_SEPARATION)) {
            continue;
        }
        let first_solution = variables.snapshot(system.problem);
        system.relax_towards(&sketch, 2.0);
        system.polish(&|system| Some(system.variables.displacement(system.problem, &sketch)));
        // The nearest solution may be degenerate, or nearly so.
        if !non_degeneracy.holds(&problem, 10.0 * MIN_SEPARATION) {
            variables.restore(&mut problem, &first_solution);
        }
        solutions.push((variables.displacement(&problem, &sketch).norm(), problem.pose()));
        if attempt == 0 || solutions.len() == MAX_SOLUTIONS {
            break;
        }
    }
    solutions.into_iter().min_by(|(a, _), (b, _)| a.total_cmp(b)).map(|(_, pose)| pose)
}

/// Finds the requirements and pins without any one of which the new requirement could be met.
///
/// If no single one is to blame, they all are, unless the requirement fails even without them.
fn find_conflict(objects: Objects<'_>, problem: &ConstraintProblem, scope: ProblemScope<'_>) -> Conflict {
    let owners = problem.constraints.iter().map(|constraint| constraint.owner);
    let mut suspects =
        Vec::from_iter(owners.chain(problem.pinned.iter().copied()).filter(|id| !scope.seeds.contains(id)));
    suspects.sort_unstable();
    suspects.dedup();
    let unpinned = active_problem(objects, ProblemScope { honours_pins: false, ..scope });
    let is_solvable_without = |removed: &[Id]| {
        let frozen = Vec::from_iter(problem.pinned.iter().copied().filter(|id| !removed.contains(id)));
        let mut trial = if frozen.len() == problem.pinned.len() { problem.clone() } else { unpinned.clone() };
        trial.retain_constraints(|trial, k| !removed.contains(&trial.constraints[k].owner));
        let variables =
            (0..trial.variables.len()).filter(|&k| !frozen.contains(&trial.variables[k].id)).collect();
        search(objects, trial, variables, 3).is_some()
    };
    let culprits = Vec::from_iter(
        suspects.iter().copied().take(MAX_SUSPECTS).filter(|&suspect| is_solvable_without(&[suspect])),
    );
    Conflict(if culprits.is_empty() && is_solvable_without(&suspects) { suspects } else { culprits })
}
