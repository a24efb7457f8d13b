//! From a part of a figure to the text of a macro that repeats it (Winroth 5.3.6).

use std::collections::BTreeSet;

use poncelet_math::Complex;
use poncelet_ops::{Formula, Kind, Value};

use super::describe;
use super::describe::Digits;
use super::near::whereabouts;
use crate::board::{Id, Object, Objects, is_name};
use crate::command::{Error, ErrorKind};
use crate::i18n::tr;

/// What nothing else among some objects is made from is a result, and the rest are inputs. If
/// that leaves none, they are the free objects above. Both keep the order of choosing.
pub fn split(objects: Objects<'_>, chosen: &[Id]) -> (Vec<Id>, Vec<Id>) {
    let has_chosen_ancestor =
        |id: &Id| objects.upstream([*id]).iter().any(|above| above.id != *id && chosen.contains(&above.id));
    let (results, inputs): (Vec<Id>, Vec<Id>) = chosen.iter().partition(|id| has_chosen_ancestor(id));
    if !results.is_empty() {
        return (inputs, results);
    }
    let is_free = |object: &Object<'_>| object.name().is_some() && object.dependency().parents.is_empty();
    let mut inputs = Vec::from_iter(
        objects.upstream(chosen.iter().copied()).into_iter().filter(is_free).map(|object| object.id),
    );
    inputs.sort_unstable();
    let results = chosen.iter().copied().filter(|id| !inputs.contains(id)).collect();
    (inputs, results)
}

pub fn record(objects: Objects<'_>, name: &str, inputs: &[Id], results: &[Id]) -> Result<String, Error> {
    if !is_name(name) {
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            "that is no name",
            "use a letter, followed by letters and digits",
        ));
    }
    if crate::command::command_names().any(|known| known.eq_ignore_ascii_case(name)) {
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            tr!("{name} is a command already", name),
            "give the macro another name",
        ));
    }
    if inputs.is_empty() || results.is_empty() {
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            "a macro needs inputs and results",
            "select some objects, and what is made from them",
        ));
    }
    let (mut needed, mut waiting) = (BTreeSet::new(), Vec::from(results));
    while let Some(object) = waiting.pop().and_then(|id| objects.get(id)) {
        if !inputs.contains(&object.id) && needed.insert(object.id) {
            waiting.extend(object.dependency().operands());
        }
    }
    let parameters =
        inputs.iter().filter_map(|&id| objects.get(id)).map(parameter).collect::<Result<Vec<_>, _>>()?;
    let anchors = Vec::from_iter(
        inputs.iter().filter_map(|&id| objects.get(id)).filter(|input| input.value().position().is_some()),
    );
    let mut lines = vec![format!("Macro {name}({})", parameters.join(", "))];
    let mut local = |object: Object<'_>| {
        let near = |own: Object<'_>| relative_place(objects, own, &anchors);
        let definition = describe::definition_with(objects, object, &near);
        let skipped = String::from_iter(
            (0..rank(objects, object).filter(|_| anchors.len() < 2).unwrap_or(0))
                .map(|k| format!("other{k}, ")),
        );
        lines.push(format!("  {skipped}{} = {definition}", objects.title(object.id)));
    };
    objects
        .upstream(results.iter().copied())
        .into_iter()
        .filter(|own| needed.contains(&own.id) && own.name().is_some())
        .for_each(&mut local);
    lines.push(format!(
        "  Return {}\nEnd",
        Vec::from_iter(results.iter().map(|&id| objects.title(id))).join(", ")
    ));
    Ok(lines.join("\n"))
}

/// Its name, with its present value as the example that tells its kind.
fn parameter(input: Object<'_>) -> Result<String, Error> {
    use Kind::*;
    let (name, digits) = (input.name().unwrap_or_default(), Digits::Decimals(3));
    match input.value() {
        value if !value.is_real() => Err(Error::new(
            ErrorKind::InvalidArgument,
            tr!("{name} is not real just now", name),
            "move the figure until it is",
        )),
        Value::Arc(arc) => Ok(format!("{name} = {}", describe::value(&(*arc.conic()).into(), digits))),
        value
            if matches!(
                input.kind(),
                Point | Line | Ray | Segment | Vector | Conic | Cubic | Polygon | Number
            ) =>
        {
            Ok(format!("{name} = {}", describe::value(value, digits)))
        }
        _ => Ok(name.into()),
    }
}

/// Where it is, told by a turn and a stretch of the first two inputs, so that it goes along with them.
fn relative_place(objects: Objects<'_>, object: Object<'_>, anchors: &[Object<'_>]) -> Option<String> {
    let place = whereabouts(objects, object)?;
    let ([first, second, ..], false) = (anchors, object.kind() == Kind::Number) else {
        return (object.kind() == Kind::Number).then(|| describe::real(place.x, Digits::Exact));
    };
    let offset = |own: glam::DVec2| {
        first.value().position().map(|origin| Complex::new(own.x - origin.x, own.y - origin.y))
    };
    let (stretch, turn) = Some(offset(place)? / offset(second.value().position()?)?)
        .filter(|ratio| ratio.is_finite())?
        .to_polar();
    let [stretch, turn] =
        [stretch, turn.to_degrees()].map(|number| describe::real(number, Digits::Decimals(4)));
    Some(format!("Dilate(Rotate({1}, {turn}°, {0}), {stretch}, {0})", first.name()?, second.name()?))
}

/// Which of several names it would get, with no place to say.
fn rank(objects: Objects<'_>, object: Object<'_>) -> Option<usize> {
    let made = object.dependency();
    let count =
        objects.roots(made).filter(|_| matches!(made.operation.formula, Formula::Several(_)))?.count();
    (0..count)
        .find(|&k| objects.evaluate(made, &mut made.operation.first_memory(None, k)).is_same(object.value()))
}
