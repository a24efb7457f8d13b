//! Counting a figure's degrees of freedom, and turning its requirements into a construction.

use bevy_platform::collections::HashSet;
use poncelet_ops::{Kind, Value};

use super::plan::{PlanPurpose, Resistance, SolvePlan};
use super::problem::ConstraintProblem;
use super::scope::ProblemScope;
use super::term::Placement;
use super::variable::is_variable;
use crate::board::{Freedom, Id, Object, Objects};

/// Returns a problem for each part of the figure that constraints connect. The scope's seeds are ignored.
fn independent_problems(
    objects: Objects<'_>,
    scope: ProblemScope<'static>,
) -> impl Iterator<Item = ConstraintProblem> {
    let mut seen = HashSet::new();
    let owners = objects
        .constraints()
        .filter(move |object| scope.honours_pins || object.dependency().is_requirement());
    owners.filter_map(move |owner| {
        let seeds = seen.insert(owner.id).then_some([owner.id])?;
        let problem = ConstraintProblem::new(objects, ProblemScope { seeds: &seeds, ..scope });
        seen.extend(problem.constraints.iter().map(|constraint| constraint.owner));
        Some(problem)
    })
}

/// Counts the degrees of freedom of the free and sliding objects, less those that constraints take away.
pub fn degrees_of_freedom(objects: Objects<'_>) -> usize {
    let unconstrained = |object: Object<'_>| match (object.dependency().freedom(), object.kind()) {
        (Freedom::Free, _) if object.name().is_none() || object.style().is_pinned => 0,
        (Freedom::Free, Kind::Point | Kind::Line) => 2,
        (Freedom::Free, Kind::Number) | (Freedom::Sliding, Kind::Point) => 1,
        (Freedom::Sliding, _) => usize::from(is_variable(object)),
        _ => 0,
    };
    let ranks =
        independent_problems(objects, ProblemScope { varies_numbers: true, ..ProblemScope::around(&[]) })
            .map(|mut problem| {
                SolvePlan::new(&mut problem, PlanPurpose::Count, &|_| Resistance::default()).rank
            });
    objects.all().map(unconstrained).sum::<usize>().saturating_sub(ranks.sum())
}

/// Returns new definitions for the objects that the requirements fix.
///
/// # Errors
///
/// Returns a requirement that does not hold at present, or else those that are left in loops.
pub fn placements(objects: Objects<'_>) -> Result<Vec<Placement>, Vec<Id>> {
    let mut placements = Vec::new();
    for mut problem in
        independent_problems(objects, ProblemScope { honours_pins: false, ..ProblemScope::around(&[]) })
    {
        let is_broken =
            |id: &Id| objects.get(*id).is_some_and(|object| *object.value() != Value::Boolean(true));
        if let Some(broken) = problem.constraints.iter().map(|constraint| constraint.owner).find(is_broken) {
            return Err(vec![broken]);
        }
        // A pinned object stays free if it can, and one without a name cannot be redefined.
        let level = |object: Object<'_>| {
            usize::from(object.style().is_pinned) + 2 * usize::from(object.name().is_none())
        };
        let levels = Vec::from_iter(
            problem.variables.iter().map(|variable| objects.get(variable.id).map_or(0, level)),
        );
        let resistance = |variable: usize| Resistance { level: levels[variable], tie_breaker: 0 };
        let plan = SolvePlan::new(&mut problem, PlanPurpose::Explain, &resistance);
        if plan.has_loops {
            let mut in_loops =
                Vec::from_iter(plan.blocks[0].constraints.iter().map(|&k| problem.constraints[k].owner));
            in_loops.dedup();
            return Err(in_loops);
        }
        placements.extend(plan.blocks.into_iter().flat_map(|block| block.placements));
    }
    Ok(placements)
}
