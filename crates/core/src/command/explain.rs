//! Rewrites a figure that has requirements as an ordered construction with no `Require`.

use bevy_platform::collections::{HashMap, HashSet};
use glam::DVec2;
use poncelet_math::Frame;
use poncelet_ops::{Notation, Operation, Root, Value, table};

use super::error::{Error, ErrorKind};
use super::print::describe::Digits;
use super::print::near::position_picking_root;
use super::print::{describe, findings, notation, script, values};
use super::run::run_script;
use super::syntax::vocabulary::ActionId;
use crate::board::{Board, Id, Object, Objects};
use crate::i18n::tr;
use crate::solve;
use crate::solve::{Placement, Term};

/// How many of the former requirements are also tested in a slightly moved figure.
const MAX_CHECKED_REQUIREMENTS: usize = 200;
/// The residual below which two values count as the same. Where two loci touch, half the digits are lost.
const TOLERANCE: f64 = 1e-6;

/// One statement of a construction, `name = definition`.
#[derive(Clone, Debug)]
pub struct ConstructionStep {
    /// The object that it defines.
    pub id: Id,
    /// The exact definition, with the `near` that picks each result.
    pub definition: String,
    /// The definition for people to read, with no `near`.
    pub summary: String,
    /// Whether this definition takes the place of a requirement.
    pub replaces_requirement: bool,
    parents: Vec<Id>,
    /// The geometry that it is made in, if that matters. The inner `None` is Euclidean.
    geometry: Option<Option<Id>>,
}

/// A term in the language, written both ways that a step needs.
#[derive(Clone)]
struct WrittenTerm {
    definition: String,
    summary: String,
    /// Whether it can be an operand of an operator without brackets.
    is_atomic: bool,
}

/// Returns the steps of a construction that gives the current figure. They have been run on an
/// empty board, and the result compared with the figure.
pub fn find_steps(objects: Objects<'_>) -> Result<Vec<ConstructionStep>, Error> {
    let placements = solve::placements(objects).map_err(|unsolved| {
        not_found(tr!(
            "no order of the objects settles {ties}",
            ties = findings::list_constraints(objects, &unsolved)
        ))
    })?;
    let mut new_steps = HashMap::new();
    for placement in &placements {
        let step = objects
            .get(placement.id)
            .filter(|object| object.name().is_some())
            .and_then(|object| closed_form_step(objects, object, placement))
            .ok_or_else(|| {
                not_found(tr!("{name} has no closed form", name = objects.display_name(placement.id)))
            })?;
        new_steps.insert(placement.id, step);
    }
    let steps = in_dependency_order(objects, new_steps);
    check_by_running(objects, &steps)?;
    Ok(steps)
}

fn not_found(why: String) -> Error {
    let cause = tr!("no construction was found: {why}", why = tr(why));
    Error::new(ErrorKind::Unsupported, cause, "the figure still works as it is declared")
}

fn requirements(objects: Objects<'_>) -> impl Iterator<Item = Object<'_>> {
    objects.constraints().filter(|object| object.dependency().is_requirement())
}

/// Fails unless the steps make the same figure again, and its former requirements stay true when it moves.
fn check_by_running(objects: Objects<'_>, steps: &[ConstructionStep]) -> Result<(), Error> {
    let mut world = Board::empty_world();
    let mut replica = Board::new(&mut world);
    run_script(&mut replica, &statements(objects, steps, None).join("\n"), &mut |_, _| ())
        .map_err(|error| not_found(error.message()))?;
    let replica = replica.evaluated();
    let copy_of = |id: Id| replica.named(&objects.display_name(id));

    let differs = |step: &&ConstructionStep| {
        objects.get(step.id).zip(copy_of(step.id)).is_none_or(|(original, copy)| {
            original.value().is_real()
                && original.kind().has_shape()
                && !is_close(original.value(), copy.value())
        })
    };
    if let Some(step) = steps.iter().find(differs) {
        return Err(not_found(tr!("{name} comes out elsewhere", name = objects.display_name(step.id))));
    }
    for requirement in requirements(objects).take(MAX_CHECKED_REQUIREMENTS) {
        if copy_of(requirement.id).is_some_and(|copy| solve::fails_nearby(replica, copy.id)) {
            let ties = findings::list_constraints(objects, &[requirement.id]);
            return Err(not_found(tr!("{ties} would not stay true", ties)));
        }
    }
    Ok(())
}

/// Tells whether two values agree within [`TOLERANCE`]. Where they have no residual, any real value will do.
fn is_close(expected: &Value, actual: &Value) -> bool {
    let residuals = expected
        .frame()
        .or(expected.central_position().map(|position| Frame::new(position, 1.0 + position.length())))
        .and_then(|frame| poncelet_ops::residual::difference(expected, actual, frame));
    expected.is_same(actual)
        || residuals
            .map_or(actual.is_real(), |residuals| residuals.iter().all(|residual| residual.abs() < TOLERANCE))
}

/// Returns the step for an object that keeps its definition. A requirement becomes its bare
/// condition, which is now always true.
fn unchanged_step(objects: Objects<'_>, object: Object<'_>) -> ConstructionStep {
    let condition = findings::required_condition(objects, object);
    ConstructionStep {
        id: object.id,
        definition: match condition {
            Some(condition) => describe::mention(objects, condition, Digits::Exact),
            None => describe::definition(objects, object, Digits::Exact),
        },
        summary: describe::summary(objects, condition.unwrap_or(object)),
        replaces_requirement: false,
        parents: object.dependency().parents.to_vec(),
        geometry: objects.geometry_of(object),
    }
}

/// Returns the step that defines an object by the solver's closed form. Returns `None` if no result
/// of that gives the current value of the object.
fn closed_form_step(
    objects: Objects<'_>,
    object: Object<'_>,
    placement: &Placement,
) -> Option<ConstructionStep> {
    let value_of = |id| Some(objects.get(id)?.value());
    let expected = object.value();
    placement.terms.iter().find_map(|term| {
        let results =
            term.results(&value_of, &|term, operands, root| write_term(objects, term, operands, root));
        let WrittenTerm { definition, summary, .. } = results.into_iter().find_map(|(value, written)| {
            let Some(command) = placement.slides_by else {
                return is_close(expected, &value).then_some(written);
            };
            let operation = table::overload(command, &[term.kind()])?;
            write_sliding(operation, &value, written, expected)
        })?;
        let geometry = Some(term.geometry());
        Some(ConstructionStep {
            id: object.id,
            definition,
            summary,
            replaces_requirement: true,
            parents: term.objects(),
            geometry,
        })
    })
}

/// Writes an object that slides on a path, with a `near` that gives it the `expected` value.
/// Returns `None` if none does.
fn write_sliding(
    operation: &Operation,
    path: &Value,
    written_path: WrittenTerm,
    expected: &Value,
) -> Option<WrittenTerm> {
    let gives_expected = |&near: &DVec2| {
        let mut state = operation.initial_state(Some(near), 0);
        is_close(expected, &operation.apply(std::slice::from_ref(path), &mut state))
    };
    let near = values::position(near_candidates(expected, path).find(gives_expected)?, Digits::Exact);
    Some(WrittenTerm {
        definition: format!("{} near {near}", notation::format(operation, &[written_path.definition])),
        summary: notation::format(operation, &[written_path.summary]),
        is_atomic: false,
    })
}

/// Returns positions that may pick a point or a line among all those that slide on a path.
fn near_candidates(slider: &Value, path: &Value) -> impl Iterator<Item = DVec2> + use<> {
    let mut candidates = Vec::from_iter(slider.position());
    if let Value::Straight(linear) = slider {
        let line = linear.line();
        if let Value::Conic(conic) = path {
            // A tangent is picked by the point where it touches.
            candidates.extend(conic.pole(line).ok().and_then(|pole| pole.position()));
        }
        candidates.extend(
            line.foot_and_direction().map(|(foot, direction)| path.position().unwrap_or(foot) + direction),
        );
    }
    candidates.into_iter()
}

/// Writes a term whose operands are written already. For a term with several results, `root` holds
/// them all and the index of the one that is meant.
fn write_term(
    objects: Objects<'_>,
    term: &Term,
    operands: &[WrittenTerm],
    root: Option<(&[Root], usize)>,
) -> WrittenTerm {
    let atom = |text: String| WrittenTerm { definition: text.clone(), summary: text, is_atomic: true };
    match term {
        Term::Object(id, _) => match objects.get(*id) {
            Some(object) if object.name().is_none() => {
                let operation = object.dependency().operation;
                let summary = describe::summary(objects, object);
                let is_atomic = operation.notation == Notation::Call
                    && !operation.has_choice()
                    && !summary.starts_with('-');
                WrittenTerm {
                    definition: describe::definition(objects, object, Digits::Exact),
                    summary,
                    is_atomic,
                }
            }
            _ => atom(objects.display_name(*id)),
        },
        Term::Constant(given) => atom(values::literal(given, Digits::Exact)),
        Term::Call(operation, ..) => {
            let is_call = operation.notation == Notation::Call;
            let write = |text_of: fn(&WrittenTerm) -> &str| {
                let bracketed = operands.iter().map(|operand| {
                    let text = text_of(operand);
                    if operand.is_atomic || is_call { text.into() } else { format!("({text})") }
                });
                notation::format(operation, &Vec::from_iter(bracketed))
            };
            let mut definition = write(|operand| &operand.definition);
            let near = root.and_then(|(roots, index)| position_picking_root(roots, index));
            if let Some(near) = near {
                definition += &format!(" near {}", values::position(near, Digits::Decimals(8)));
            }
            let summary = write(|operand| &operand.summary);
            WrittenTerm { definition, summary, is_atomic: is_call && near.is_none() }
        }
    }
}

/// Returns a step for each named object, after those that it depends on. Otherwise they keep the
/// order in which they were made, with the requirements last.
fn in_dependency_order(
    objects: Objects<'_>,
    mut new_steps: HashMap<Id, ConstructionStep>,
) -> Vec<ConstructionStep> {
    enum Visit {
        Enter(Id),
        /// All parents of the object have their steps.
        Leave(Id),
    }
    let (requirements, others): (Vec<_>, Vec<_>) =
        objects.listed().map(|(_, object)| object).partition(|object| object.dependency().is_requirement());
    let mut stack =
        Vec::from_iter(others.iter().chain(&requirements).rev().map(|object| Visit::Enter(object.id)));
    let mut entered = HashSet::new();
    let mut steps = Vec::new();
    while let Some(visit) = stack.pop() {
        let (Visit::Enter(id) | Visit::Leave(id)) = visit;
        let Some(object) = objects.get(id) else { continue };
        match visit {
            Visit::Enter(_) if entered.insert(id) => {
                let parents =
                    new_steps.get(&id).map_or(&object.dependency().parents[..], |step| &step.parents);
                stack.push(Visit::Leave(id));
                stack.extend(parents.iter().rev().copied().map(Visit::Enter));
            }
            Visit::Leave(_) if object.name().is_some() => {
                steps.push(new_steps.remove(&id).unwrap_or_else(|| unchanged_step(objects, object)));
            }
            _ => {}
        }
    }
    steps
}

/// Writes steps as statements, for a board whose geometry is `current_geometry`. They end in the
/// geometry of the sheet.
fn statements(
    objects: Objects<'_>,
    steps: &[ConstructionStep],
    mut current_geometry: Option<Id>,
) -> Vec<String> {
    let mut lines = Vec::new();
    for step in steps {
        if let Some(geometry) = step.geometry
            && geometry != current_geometry
        {
            lines.push(script::use_geometry(objects, geometry, None));
            current_geometry = geometry;
        }
        lines.push(format!("{} = {}", objects.display_name(step.id), step.definition));
    }
    if current_geometry != objects.sheet_geometry() {
        lines.push(script::use_geometry(objects, objects.sheet_geometry(), None));
    }
    lines
}

/// Returns the steps as a script, with the title and the style of each object. The former
/// requirements are hidden.
pub fn script(objects: Objects<'_>, steps: &[ConstructionStep]) -> String {
    let lines = [
        script::heading(objects),
        statements(objects, steps, None),
        script::styles(objects),
        script::apply_to_all(ActionId::Hide, requirements(objects).filter_map(Object::name)),
    ];
    lines.concat().join("\n")
}

/// Deletes the requirements and redefines the objects by the construction, as one undo step.
pub fn adopt(board: &mut Board<'_>, steps: &[ConstructionStep]) -> Result<(), Error> {
    let objects = board.objects();
    let requirements = Vec::from_iter(requirements(objects).map(|requirement| requirement.id));
    let new_steps = Vec::from_iter(steps.iter().filter(|step| step.replaces_requirement).cloned());
    let script = statements(objects, &new_steps, objects.sheet_geometry()).join("\n");
    board.transaction(|board| {
        board.delete_all(&requirements)?;
        run_script(board, &script, &mut |_, _| ())
    })
}
