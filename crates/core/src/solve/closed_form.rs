//! Placing variables in closed form: from their loci to constructions, and from those to coordinates.

use glam::DVec2;
use poncelet_ops::{Kind, Meaning, OpId, Predicate, Value};

use super::loci::{LineFamily, VariableLocus, loci, object_term};
use super::problem::ConstraintProblem;
use super::term::{Placement, Term};
use super::variable::VariableKind;

/// Returns the construction that places a variable so that some constraints hold, if one is known.
pub(super) fn placement(
    problem: &ConstraintProblem,
    variable: usize,
    constraints: &[usize],
) -> Option<Placement> {
    let variable = &problem.variables[variable];
    let step = variable.step as u32;
    let kind = problem.kind(step);
    let term = |step| object_term(problem, step);
    // Each entry holds the alternatives that one constraint allows. A sliding object starts with one entry.
    let mut all_loci = match (problem.meaning(step), problem.operands(step), kind) {
        (Some(Meaning::SlidingPoint), &[path], _) => vec![vec![VariableLocus::On(term(path))]],
        (Some(Meaning::TurningLine), &[pivot], _) => {
            vec![vec![VariableLocus::Lines(LineFamily::Through(term(pivot)))]]
        }
        (Some(Meaning::RollingTangent), &[conic], _) => {
            vec![vec![VariableLocus::Lines(LineFamily::TangentTo(term(conic)))]]
        }
        (_, [], Kind::Point | Kind::Line) | (_, _, Kind::Conic) => Vec::new(),
        _ => return None,
    };
    for &constraint in constraints {
        all_loci.push(loci(problem, variable, &problem.constraints[constraint])?);
    }
    let id = variable.id;
    match &all_loci[..] {
        [only]
            if kind == Kind::Line
                && let [VariableLocus::Lines(LineFamily::TangentTo(conic))] = &only[..] =>
        {
            Some(Placement { id, terms: vec![conic.clone()], slides_by: Some(OpId::Tangent) })
        }
        [only] => {
            let support = |locus: &VariableLocus| match locus {
                VariableLocus::On(curve) => Some(curve.clone()),
                VariableLocus::Lines(family) => family.vertex(),
            };
            let slides_by = match kind {
                Kind::Point => Some(OpId::Point),
                Kind::Line => Some(OpId::Line),
                _ => None,
            };
            Some(Placement { id, terms: only.iter().map(support).collect::<Option<_>>()?, slides_by })
        }
        [first, second] => {
            let terms = first.iter().flat_map(|a| second.iter().map(move |b| intersection(a, b)));
            Some(Placement { id, terms: terms.collect::<Option<_>>()?, slides_by: None })
        }
        _ => None,
    }
}

/// Solves a problem of Apollonius: places a Euclidean circle that must touch or pass through other objects.
///
/// The circle is constructed from those objects, and the variables that it was drawn from follow it.
/// Returns these variables with their placements. `may_move` tells which variables are available.
pub(super) fn circle_placements(
    problem: &ConstraintProblem,
    circle: u32,
    constraints: &[usize],
    may_move: impl Fn(usize) -> bool,
) -> Option<Vec<(usize, Placement)>> {
    let meaning = problem.meaning(circle).filter(|_| problem.geometry(circle).is_none())?;
    let variable_at = |step: u32| {
        problem.variables.iter().position(|variable| variable.step == step as usize).filter(|&k| may_move(k))
    };
    let free_point_at = |step: u32| variable_at(step).filter(|&k| problem.variables[k].is_free_point());
    let touched_by = |&constraint: &usize| {
        let constraint = &problem.constraints[constraint];
        match (constraint.predicate()?, constraint.operands()) {
            (Predicate::OnPath | Predicate::Tangent, &[first, other]) if first == circle => Some(other),
            (Predicate::OnPath | Predicate::Tangent, &[other, second]) if second == circle => Some(other),
            _ => None,
        }
    };
    let mut touched: Vec<u32> = constraints.iter().map(touched_by).collect::<Option<_>>()?;
    let (centre, mut defining) = match problem.operands(circle) {
        [centre, rest @ ..] if meaning.is_circle_about_centre() => {
            (Some(free_point_at(*centre)?), rest.to_vec())
        }
        points if meaning == Meaning::Circumcircle => (None, points.to_vec()),
        _ => return None,
    };
    // Three objects fix a circle. If the constraints give fewer, its earliest defining points stay put.
    defining.sort_by_key(|&step| (free_point_at(step).is_some(), step));
    let staying = 3_usize.checked_sub(touched.len()).filter(|&count| count <= defining.len())?;
    let followers = defining.split_off(staying);
    touched.extend(defining.iter().filter(|&&step| problem.kind(step) == Kind::Point));
    let operands = touched.iter().map(|&step| object_term(problem, step)).collect();
    let solution = Term::call(OpId::TangentCircle, None, operands)?;

    let placed = |k: usize, term: Term, slides_by| {
        (k, Placement { id: problem.variables[k].id, terms: vec![term], slides_by })
    };
    let mut placements = Vec::new();
    if let Some(centre) = centre {
        placements.push(placed(centre, Term::call(OpId::Center, None, vec![solution.clone()])?, None));
    }
    for step in followers {
        placements.push(placed(free_point_at(step)?, solution.clone(), Some(OpId::Point)));
    }
    if meaning == Meaning::CircleWithFreeRadius {
        placements.push(placed(variable_at(circle)?, solution, None));
    }
    let is_circular =
        placements.iter().any(|(k, _)| touched.iter().any(|&step| problem.variables[*k].affects(step)));
    (!is_circular).then_some(placements)
}

/// Evaluates a placement, and returns the coordinates of the result that is nearest to `expected`.
///
/// A point that may still slide goes as near to `rest` as it can.
pub(super) fn evaluate_placement(
    problem: &ConstraintProblem,
    variable: usize,
    placement: &Placement,
    expected: DVec2,
    rest: DVec2,
) -> Option<DVec2> {
    let variable = &problem.variables[variable];
    let value_of = |id| Some(problem.program.value(*problem.step_of.get(&id)?));
    let results = placement.terms.iter().flat_map(|term| term.results(&value_of, &|_, _, _| ()));
    let candidates = results.filter_map(|(value, ())| match (placement.slides_by, &variable.kind, &value) {
        // The parameter of a circle with a free radius is that radius.
        (None, VariableKind::Parameter { .. }, Value::Conic(circle))
            if problem.steps[variable.step].geometry.is_none() =>
        {
            Some(DVec2::X * circle.principal_form()?.as_circle()?.1)
        }
        (None, ..) => variable.coordinates_of(&value),
        (Some(OpId::Point), VariableKind::Point { .. }, _) => value.nearest_position(rest),
        _ => None,
    });
    let distance = |candidate: &DVec2| ((*candidate - expected) / variable.scale).length();
    candidates.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// Returns the points or lines that belong to two loci.
fn intersection(first: &VariableLocus, second: &VariableLocus) -> Option<Term> {
    use LineFamily::{TangentTo, Through};
    use VariableLocus::{Lines, On};
    match (first, second) {
        (On(a), On(b)) => as_midpoint(a, b)
            .or_else(|| as_midpoint(b, a))
            .or_else(|| Term::call(OpId::Intersect, None, vec![a.clone(), b.clone()])),
        (Lines(Through(point)), Lines(family)) | (Lines(family), Lines(Through(point))) => {
            family.through(point.clone())
        }
        (Lines(TangentTo(a)), Lines(TangentTo(b))) => {
            Term::call(OpId::Tangent, None, vec![a.clone(), b.clone()])
        }
        (Lines(tangents @ TangentTo(_)), Lines(parallels))
        | (Lines(parallels), Lines(tangents @ TangentTo(_))) => tangents.through(parallels.vertex()?),
        _ => None,
    }
}

/// Recognises the intersection of the line through two points with their perpendicular bisector.
fn as_midpoint(line: &Term, bisector: &Term) -> Option<Term> {
    let Term::Call(line_operation, _, joined) = line else { return None };
    let Term::Call(bisector_operation, geometry, bisected) = bisector else { return None };
    let is_midpoint = line_operation.meaning == Some(Meaning::Join)
        && bisector_operation.meaning == Some(Meaning::PerpendicularBisector)
        && bisected.iter().all(|point| joined.contains(point));
    is_midpoint.then(|| Term::call(OpId::Midpoint, *geometry, bisected.clone()))?
}
