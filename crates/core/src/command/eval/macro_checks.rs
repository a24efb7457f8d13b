//! The checks on a call of a macro: its arguments, and the limits that stop a runaway expansion.

use bevy_platform::collections::HashMap;
use poncelet_ops::Kind;

use super::scope::EvalScope;
use crate::board::{Id, Objects};
use crate::command::error::Error;
use crate::command::syntax::ast::Call;
use crate::command::syntax::macro_definition::MacroDefinition;
use crate::command::syntax::parser::MAX_NESTING;
use crate::i18n::tr;

/// How deeply macros may call each other.
const MAX_CALL_DEPTH: usize = 24;
/// How many macros one statement may call in all.
const MAX_CALLS: usize = 5000;
/// How many terms a result may have when it is written out as one expression.
const MAX_RESULT_TERMS: usize = 50_000;

/// The kinds of object that a parameter with no example accepts.
pub const OPERAND_KINDS: &[Kind] = {
    use Kind::*;
    &[
        Point,
        Line,
        Ray,
        Segment,
        Vector,
        Conic,
        Arc,
        Cubic,
        Polygon,
        Locus,
        PointSet,
        Tiling,
        Collineation,
        Correlation,
        NonlinearMap,
        Number,
        Boolean,
        Text,
        SpacePoint,
        Plane,
        Solid,
    ]
};

/// Returns the kinds that a parameter accepts whose example is of the given kind.
pub(super) fn accepted_kinds(example: Kind) -> &'static [Kind] {
    use Kind::*;
    match example {
        Line => &[Line, Ray, Segment, Vector],
        Conic => &[Conic, Arc],
        Quotation => &[Quotation],
        _ => OPERAND_KINDS.iter().find(|kind| **kind == example).map_or(&[], std::slice::from_ref),
    }
}

/// Counts one more call of a macro, and fails if the calls are too many or nest too deeply.
pub(super) fn count_call(caller: &EvalScope<'_>) -> Result<(), Error> {
    caller.macro_calls.set(caller.macro_calls.get() + 1);
    if caller.macro_depth < MAX_CALL_DEPTH && caller.macro_calls.get() <= MAX_CALLS {
        return Ok(());
    }
    let cause = tr!(
        "macros call each other more than {limit} deep, or {most_calls} times",
        limit = MAX_CALL_DEPTH,
        most_calls = MAX_CALLS
    );
    Err(Error::limit_exceeded(cause, "a macro cannot call itself; for recursion, write a .rhai program"))
}

/// Fails unless a call has one argument for each parameter.
pub(super) fn check_argument_count(
    name: &str,
    definition: &MacroDefinition,
    call: &Call,
) -> Result<(), Error> {
    let count = definition.parameters.len();
    if call.arguments.len() == count {
        return Ok(());
    }
    let cause = tr!("{name} takes {count} values, not {other}", name, count, other = call.arguments.len());
    Err(Error::invalid_argument(cause, usage(name, definition)))
}

/// Fails unless an argument of the `given` kind suits a parameter whose example is of the `wanted` kind.
pub(super) fn check_argument_kind(
    name: &str,
    definition: &MacroDefinition,
    parameter: &str,
    wanted: Kind,
    given: Kind,
) -> Result<(), Error> {
    if accepted_kinds(wanted).contains(&given) {
        return Ok(());
    }
    let cause = tr!(
        "{name} takes a {noun} as {parameter}, not a {other}",
        name,
        noun = tr(wanted.noun()),
        parameter,
        other = tr(given.noun())
    );
    Err(Error::invalid_argument(cause, usage(name, definition)))
}

fn usage(name: &str, definition: &MacroDefinition) -> String {
    let parameters = Vec::from_iter(definition.parameters.iter().map(|parameter| parameter.name.as_str()));
    tr!("write {name}({list})", name, list = parameters.join(", "))
}

/// The size of the expression that defines an object.
#[derive(Clone, Copy)]
struct ExpressionSize {
    depth: usize,
    terms: usize,
}

/// Fails if a result is too large to save. An unnamed object is written out in full wherever it is
/// used, so the text can grow exponentially with the number of objects.
pub(super) fn check_result_size(objects: Objects<'_>, results: &[Id]) -> Result<(), Error> {
    let mut sizes = HashMap::<Id, ExpressionSize>::new();
    let mut stack = Vec::from(results);
    while let Some(object) = stack.last().and_then(|&id| objects.get(id)) {
        let unnamed_parents = Vec::from_iter(
            objects.parents(object).filter(|parent| parent.name().is_none()).map(|parent| parent.id),
        );
        if let Some(&unmeasured) = unnamed_parents.iter().find(|id| !sizes.contains_key(*id)) {
            stack.push(unmeasured);
            continue;
        }
        let mut size = ExpressionSize { depth: 1, terms: 1 };
        for parent in &unnamed_parents {
            size.depth = size.depth.max(sizes[parent].depth + 1);
            size.terms += sizes[parent].terms;
        }
        if size.depth > MAX_NESTING / 2 || size.terms > MAX_RESULT_TERMS {
            return Err(Error::limit_exceeded(
                "the result of the macro is too intricate to be written out",
                "have it return some of its steps too, in a macro of their own",
            ));
        }
        sizes.insert(object.id, size);
        stack.pop();
    }
    Ok(())
}
