//! Turns a part of a figure into the text of a macro that repeats it (Winroth 5.3.6).

use std::collections::BTreeSet;

use glam::DVec2;
use poncelet_math::Complex;
use poncelet_ops::{Formula, Kind, OpId, Value};

use super::describe;
use super::describe::Digits;
use super::near::near_position;
use crate::board::{Id, Object, Objects, is_name};
use crate::command::error::Error;
use crate::command::syntax::vocabulary::command_names;
use crate::i18n::tr;

/// Divides selected objects into the inputs and the results of a macro, in that order.
///
/// A selected object that depends on another selected one is a result, and the rest are inputs, in
/// the order of selection. If that gives no result, the inputs are the free objects that the
/// selection depends on.
pub fn inputs_and_results(objects: Objects<'_>, selected: &[Id]) -> (Vec<Id>, Vec<Id>) {
    let has_selected_ancestor = |id: &Id| {
        objects.upstream([*id]).iter().any(|ancestor| ancestor.id != *id && selected.contains(&ancestor.id))
    };
    let (results, inputs): (Vec<Id>, Vec<Id>) = selected.iter().partition(|id| has_selected_ancestor(id));
    if !results.is_empty() {
        return (inputs, results);
    }
    let is_free = |object: &Object<'_>| object.name().is_some() && object.dependency().parents.is_empty();
    let ancestors = objects.upstream(selected.iter().copied());
    let mut inputs = Vec::from_iter(ancestors.into_iter().filter(is_free).map(|object| object.id));
    inputs.sort_unstable();
    let results = selected.iter().copied().filter(|id| !inputs.contains(id)).collect();
    (inputs, results)
}

/// Returns the text of a macro that makes the results from the inputs, as the figure does.
pub fn record(objects: Objects<'_>, name: &str, inputs: &[Id], results: &[Id]) -> Result<String, Error> {
    check_name(name)?;
    if inputs.is_empty() || results.is_empty() {
        return Err(Error::invalid_argument(
            "a macro needs inputs and results",
            "select some objects, and what is made from them",
        ));
    }
    let input_objects = || inputs.iter().filter_map(|&id| objects.get(id));
    let parameters = input_objects().map(parameter).collect::<Result<Vec<_>, _>>()?;
    let anchors = Vec::from_iter(input_objects().filter(|input| input.value().position().is_some()));
    let needed = objects_between(objects, inputs, results);

    let mut lines = vec![format!("Macro {name}({})", parameters.join(", "))];
    for object in objects.upstream(results.iter().copied()) {
        if needed.contains(&object.id) && object.name().is_some() {
            lines.push(local_definition(objects, object, &anchors));
        }
    }
    let result_names = Vec::from_iter(results.iter().map(|&id| objects.display_name(id)));
    lines.push(format!("  Return {}\nEnd", result_names.join(", ")));
    Ok(lines.join("\n"))
}

fn check_name(name: &str) -> Result<(), Error> {
    if !is_name(name) {
        return Err(Error::invalid_argument(
            "that is no name",
            "use a letter, followed by letters and digits",
        ));
    }
    if command_names().any(|command| command.eq_ignore_ascii_case(name)) {
        return Err(Error::invalid_argument(
            tr!("{name} is a command already", name),
            "give the macro another name",
        ));
    }
    Ok(())
}

/// Returns the results and all that they depend on, stopping short of the inputs.
fn objects_between(objects: Objects<'_>, inputs: &[Id], results: &[Id]) -> BTreeSet<Id> {
    let mut found = BTreeSet::new();
    let mut pending = Vec::from(results);
    while let Some(object) = pending.pop().and_then(|id| objects.get(id)) {
        if !inputs.contains(&object.id) && found.insert(object.id) {
            pending.extend(object.dependency().operands());
        }
    }
    found
}

/// Writes a parameter. Where the language can, its current value follows as the example that fixes its kind.
fn parameter(input: Object<'_>) -> Result<String, Error> {
    use Kind::*;
    let name = input.name().unwrap_or_default();
    let with_example = |value: &Value| format!("{name} = {}", describe::value(value, Digits::Decimals(3)));
    let has_literal =
        matches!(input.kind(), Point | Line | Ray | Segment | Vector | Conic | Cubic | Polygon | Number);
    match input.value() {
        value if !value.is_real() => Err(Error::invalid_argument(
            tr!("{name} is not real just now", name),
            "move the figure until it is",
        )),
        Value::Arc(arc) => Ok(with_example(&(*arc.conic()).into())),
        value if has_literal => Ok(with_example(value)),
        _ => Ok(name.into()),
    }
}

/// Writes the line of a macro that defines an object. `anchors` are the inputs that have a position.
fn local_definition(objects: Objects<'_>, object: Object<'_>, anchors: &[Object<'_>]) -> String {
    let near = |part: Object<'_>| relative_near(objects, part, anchors);
    let definition = describe::definition_with_near(objects, object, &near);
    // With fewer than two anchors there is no `near`, so dummy names skip the earlier roots.
    let skipped = if anchors.len() < 2 { root_index(objects, object).unwrap_or(0) } else { 0 };
    let dummies = String::from_iter((0..skipped).map(|index| format!("other{index}, ")));
    format!("  {dummies}{} = {definition}", objects.display_name(object.id))
}

/// Writes the position of an object as the second anchor, rotated and dilated about the first, so
/// that it moves with them. A number is written as it is.
fn relative_near(objects: Objects<'_>, object: Object<'_>, anchors: &[Object<'_>]) -> Option<String> {
    let position = near_position(objects, object)?;
    if object.kind() == Kind::Number {
        return Some(describe::real(position.x, Digits::Exact));
    }
    let [first, second, ..] = anchors else { return None };
    let origin = first.value().position()?;
    let offset = |to: DVec2| Complex::new(to.x - origin.x, to.y - origin.y);
    let ratio = offset(position) / offset(second.value().position()?);
    if !ratio.is_finite() {
        return None;
    }
    let (factor, angle) = ratio.to_polar();
    let [factor, degrees] =
        [factor, angle.to_degrees()].map(|number| describe::real(number, Digits::Decimals(4)));
    let centre = first.name()?;
    let rotated = format!("{}({}, {degrees}°, {centre})", OpId::Rotate.name(), second.name()?);
    Some(format!("{}({rotated}, {factor}, {centre})", OpId::Dilate.name()))
}

/// Returns which of the names in `P, Q = …` an object would get with no `near`, counted from 0.
/// Returns `None` if it is not one of several roots.
fn root_index(objects: Objects<'_>, object: Object<'_>) -> Option<usize> {
    let dependency = object.dependency();
    if !matches!(dependency.operation.formula, Formula::Several(_)) {
        return None;
    }
    (0..objects.roots(dependency)?.count()).find(|&index| {
        let mut state = dependency.operation.initial_state(None, index);
        objects.evaluate(dependency, &mut state).is_same(object.value())
    })
}
