//! A declared figure as an ordered construction with no `Require`.

use bevy_platform::collections::{HashMap, HashSet};
use glam::DVec2;
use poncelet_ops::{Notation, Root, Value, table};

use super::describe::Digits;
use super::near::clear_of_the_others;
use super::{describe, script};
use crate::board::{Board, Id, Object, Objects};
use crate::command::actions::reasoning;
use crate::command::{Error, ErrorKind, run_script};
use crate::i18n::tr;
use crate::solve;
use crate::solve::{Placement, Term};

/// So many former requirements are tried in a neighbouring figure too.
const MAX_CHECKED: usize = 200;

/// One statement, `name = definition`.
#[derive(Clone, Debug)]
pub struct Step {
    pub id: Id,
    /// With the places that pick each result, and without them.
    pub definition: String,
    pub summary: String,
    /// Whether a requirement has become this definition.
    pub is_new: bool,
    parents: Vec<Id>,
    /// If it matters: what it is made in.
    geometry: Option<Option<Id>>,
}

/// Text with and without `near`, and whether it can be an operand of an operator as it is.
#[derive(Clone)]
struct Written {
    texts: [String; 2],
    is_whole: bool,
}

/// The steps of a construction that gives the present figure. It has been run, to be sure.
pub fn construction(objects: Objects<'_>) -> Result<Vec<Step>, Error> {
    let not_found = |why: String| {
        Error::new(
            ErrorKind::InvalidArgument,
            tr!("no construction was found: {why}", why = tr(why)),
            "the figure still works as it is declared",
        )
    };
    let placements = solve::placements(objects).map_err(|left| {
        not_found(tr!("no order of the objects settles {ties}", ties = reasoning::ties(objects, &left)))
    })?;
    let mut placed = HashMap::new();
    for placement in &placements {
        let step = objects
            .get(placement.id)
            .filter(|object| object.name().is_some())
            .and_then(|object| placed_step(objects, object, placement));
        placed.insert(
            placement.id,
            step.ok_or_else(|| {
                not_found(tr!("{name} has no closed form", name = objects.title(placement.id)))
            })?,
        );
    }
    let steps = in_order(objects, placed);
    let mut world = Board::empty_world();
    let mut replica = Board::new(&mut world);
    run_script(&mut replica, &statements(objects, &steps, None).join("\n"), &mut |_, _| ())
        .map_err(|error| not_found(error.advice()))?;
    let replica = replica.settled();
    let differs = |step: &&Step| {
        let (own, copy) = (objects.get(step.id), replica.named(&objects.title(step.id)));
        own.zip(copy).is_none_or(|(own, copy)| {
            own.value().is_real() && own.kind().has_shape() && !is_alike(own.value(), copy.value())
        })
    };
    if let Some(step) = steps.iter().find(differs) {
        return Err(not_found(tr!("{name} comes out elsewhere", name = objects.title(step.id))));
    }
    let fails_nearby = |rule: &Id| {
        replica.named(&objects.title(*rule)).is_some_and(|own| solve::fails_nearby(replica, own.id))
    };
    let mut rules =
        objects.tied().filter(|own| own.dependency().is_requirement()).map(|own| own.id).take(MAX_CHECKED);
    match rules.find(fails_nearby) {
        Some(rule) => {
            Err(not_found(tr!("{ties} would not stay true", ties = reasoning::ties(objects, &[rule]))))
        }
        None => Ok(steps),
    }
}

/// Where two loci touch, half the digits are lost.
fn is_alike(own: &Value, other: &Value) -> bool {
    let misses = own
        .frame()
        .or(own.landmark().map(|place| poncelet_math::Frame::new(place, 1.0 + place.length())))
        .and_then(|frame| poncelet_ops::residual::difference(own, other, frame));
    own.is_same(other) || misses.map_or(other.is_real(), |misses| misses.iter().all(|miss| miss.abs() < 1e-6))
}

fn plain_step(objects: Objects<'_>, object: Object<'_>) -> Step {
    // What was required is now a question, to which the answer is always yes.
    let (definition, summary) =
        match objects.parents(object).next().filter(|_| object.dependency().is_requirement()) {
            Some(condition) => {
                (describe::mention(objects, condition, Digits::Exact), describe::summary(objects, condition))
            }
            None => {
                (describe::definition(objects, object, Digits::Exact), describe::summary(objects, object))
            }
        };
    let parents = object.dependency().parents.to_vec();
    Step { id: object.id, definition, summary, is_new: false, parents, geometry: objects.geometry_of(object) }
}

fn placed_step(objects: Objects<'_>, object: Object<'_>, placement: &Placement) -> Option<Step> {
    let (value_of, own) = (|id| Some(objects.get(id)?.value()), object.value());
    placement.terms.iter().find_map(|term| {
        let results = term.results(&value_of, &|term, operands, root| write(objects, term, operands, root));
        let [definition, summary] = results.into_iter().find_map(|(value, Written { texts, .. })| {
            let Some(command) = placement.slides_by else { return is_alike(own, &value).then_some(texts) };
            let operation = table::overload(command, &[term.kind()])?;
            let command = command.name();
            let gives_it = |&near: &DVec2| {
                is_alike(
                    own,
                    &operation
                        .apply(std::slice::from_ref(&value), &mut operation.first_memory(Some(near), 0)),
                )
            };
            let near = describe::place(places_on(own, &value).find(gives_it)?, Digits::Exact);
            Some([format!("{command}({}) near {near}", texts[0]), format!("{command}({})", texts[1])])
        })?;
        let geometry = Some(term.geometry());
        Some(Step { id: object.id, definition, summary, is_new: true, parents: term.objects(), geometry })
    })
}

/// Places that may pick a point or a line among those that slide on a path.
fn places_on(own: &Value, path: &Value) -> impl Iterator<Item = DVec2> + use<> {
    let on_line = match own {
        Value::Straight(straight) => {
            let touch = if let Value::Conic(conic) = path {
                conic.pole(straight.line()).ok().and_then(|pole| pole.position())
            } else {
                None
            };
            let aside = straight.line().course().map(|(foot, way)| path.position().unwrap_or(foot) + way);
            [touch, aside]
        }
        _ => [None; 2],
    };
    own.position().into_iter().chain(on_line.into_iter().flatten())
}

fn write(objects: Objects<'_>, term: &Term, operands: &[Written], root: Option<(&[Root], usize)>) -> Written {
    let (texts, is_whole) = match term {
        Term::Object(id, _) => match objects.get(*id) {
            Some(object) if object.name().is_none() => (
                [describe::definition(objects, object, Digits::Exact), describe::summary(objects, object)],
                object.dependency().operation.notation == Notation::Call
                    && !object.dependency().operation.has_choice()
                    && !describe::summary(objects, object).starts_with('-'),
            ),
            _ => ([(); 2].map(|()| objects.title(*id)), true),
        },
        Term::Constant(given) => ([(); 2].map(|()| describe::given(given, Digits::Exact)), true),
        Term::Call(operation, ..) => {
            let mut texts = [0, 1].map(|k| {
                let is_call = operation.notation == Notation::Call;
                let bracket = |own: &Written| {
                    if own.is_whole || is_call { own.texts[k].clone() } else { format!("({})", own.texts[k]) }
                };
                let operands = Vec::from_iter(operands.iter().map(bracket));
                match operation.notation {
                    Notation::Infix(_) => operands.join(&format!(" {} ", operation.name())),
                    Notation::Prefix(_) => format!("{}{}", operation.name(), operands.concat()),
                    _ => describe::call(operation, &Vec::from_iter(operands.iter().map(String::as_str))),
                }
            });
            let near = root.and_then(|(roots, own)| clear_of_the_others(roots, own));
            texts[0].extend(near.map(|near| format!(" near {}", describe::place(near, Digits::Decimals(8)))));
            (texts, near.is_none() && operation.notation == Notation::Call)
        }
    };
    Written { texts, is_whole }
}

/// Each named object after those that it is made from, and otherwise in the order of making.
fn in_order(objects: Objects<'_>, mut placed: HashMap<Id, Step>) -> Vec<Step> {
    let (rules, others): (Vec<_>, Vec<_>) =
        objects.listed().map(|(_, object)| object).partition(|object| object.dependency().is_requirement());
    let mut waiting = Vec::from_iter(others.iter().chain(&rules).rev().map(|object| (object.id, false)));
    let (mut seen, mut steps) = (HashSet::new(), Vec::new());
    while let Some((id, is_ready)) = waiting.pop() {
        let Some(object) = objects.get(id) else { continue };
        if is_ready {
            steps.extend(
                object.name().map(|_| placed.remove(&id).unwrap_or_else(|| plain_step(objects, object))),
            );
        } else if seen.insert(id) {
            let parents = placed.get(&id).map_or(&object.dependency().parents[..], |step| &step.parents);
            waiting.push((id, true));
            waiting.extend(parents.iter().rev().map(|&parent| (parent, false)));
        }
    }
    steps
}

fn statements(objects: Objects<'_>, steps: &[Step], mut in_use: Option<Id>) -> Vec<String> {
    let mut lines = Vec::new();
    let mut switch_to = |geometry: Option<Id>, lines: &mut Vec<String>| {
        if std::mem::replace(&mut in_use, geometry) != geometry {
            lines.push(format!("UseGeometry({})", describe::absolute(objects, geometry, Digits::Exact)));
        }
    };
    for step in steps {
        step.geometry.into_iter().for_each(|geometry| switch_to(geometry, &mut lines));
        lines.push(format!("{} = {}", objects.title(step.id), step.definition));
    }
    switch_to(objects.sheet_geometry(), &mut lines);
    lines
}

/// The steps as a script, with the title and each object's style.
pub fn script(objects: Objects<'_>, steps: &[Step]) -> String {
    let former_rules =
        objects.tied().filter(|own| own.dependency().is_requirement()).filter_map(Object::name);
    let lines = [
        script::heading(objects),
        statements(objects, steps, None),
        script::looks(objects),
        script::listing("Hide", former_rules),
    ];
    lines.concat().join("\n")
}

/// Puts the construction in the place of the requirements, as one step of undo.
pub fn adopt(board: &mut Board<'_>, steps: &[Step]) -> Result<(), Error> {
    let objects = board.objects();
    let rules = Vec::from_iter(
        objects.tied().filter(|object| object.dependency().is_requirement()).map(|object| object.id),
    );
    let new = Vec::from_iter(steps.iter().filter(|step| step.is_new).cloned());
    let script = statements(objects, &new, objects.sheet_geometry()).join("\n");
    board.transaction(|board| {
        board.delete_all(&rules)?;
        run_script(board, &script, &mut |_, _| ())
    })
}
