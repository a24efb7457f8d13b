//! The recursive walk over an expression: names, operations, and the expansion of macros.

use std::sync::Arc;

use bevy_platform::collections::HashMap;
use glam::{DVec2, DVec3};
use poncelet_ops::{Bitmap, Formula, Given, Kind, OpId, Value, table};

use super::resolved::Resolved;
use super::scope::EvalScope;
use super::{diagnostics, macro_checks, meshes};
use crate::board::{Board, Edit, Id, Macro, Object, Record, Refusal};
use crate::command::error::Error;
use crate::command::syntax::ast::{Call, Expr, ExprKind, Statement};
use crate::command::syntax::macro_definition::MacroDefinition;
use crate::command::syntax::vocabulary::{ActionId, BITMAP, CONSTANTS};
use crate::i18n::tr;
use crate::solve;

/// Finds out what an expression stands for, and puts its operands on the board.
pub(super) fn resolve(
    board: &mut Board<'_>,
    scope: &EvalScope<'_>,
    expression: &Expr,
) -> Result<Resolved, Error> {
    let resolved = match &expression.kind {
        ExprKind::Number(number) => Ok(Resolved::Constant(Given::Number(*number))),
        ExprKind::Text(text) => Ok(Resolved::Constant(Given::Text(text.as_str().into()))),
        ExprKind::Name(name) => resolve_name(board, scope, name),
        ExprKind::Call(call) => resolve_call(board, scope, call),
        ExprKind::Object(id) => match board.objects().get(*id) {
            Some(_) => Ok(Resolved::Existing(*id)),
            None => Err(Refusal::Gone.into()),
        },
        ExprKind::Constant(given) => Ok(Resolved::Constant(given.clone())),
    };
    resolved.map_err(|error| error.at_column(expression.column))
}

/// Returns the object that an expression stands for. Unless it is a name, an unnamed one is made.
pub(super) fn to_object(
    board: &mut Board<'_>,
    scope: &EvalScope<'_>,
    expression: &Expr,
) -> Result<Id, Error> {
    resolve(board, scope, expression)?.to_object(board)
}

/// Returns the kind and the current value of an expression, and leaves the figure unchanged.
pub(super) fn probe(
    board: &mut Board<'_>,
    scope: &EvalScope<'_>,
    expression: &Expr,
) -> Result<(Kind, Value), Error> {
    board.trial(|board| {
        let Record { dependency, mut state, .. } = resolve(board, scope, expression)?.to_record(board, 0)?;
        Ok((dependency.kind, board.evaluated().evaluate(&dependency, &mut state)))
    })
}

/// Returns the position of a real, finite point, or (re, im) for a number. `source` is the
/// expression that has this value, for the column of the error.
pub(super) fn to_position(value: &Value, source: &Expr) -> Result<DVec2, Error> {
    match value {
        Value::Number(number) => Ok(DVec2::new(number.value.re, number.value.im)),
        other => other.position().ok_or_else(|| {
            Error::invalid_argument("a place must be a real, finite point", "write one such as (1, 2)")
                .at_column(source.column)
        }),
    }
}

fn resolve_name(board: &Board<'_>, scope: &EvalScope<'_>, name: &str) -> Result<Resolved, Error> {
    let object = match &scope.locals {
        Some(locals) => locals.get(name).copied(),
        None => board.objects().named(name).map(|object| object.id),
    };
    if let Some(id) = object {
        return Ok(Resolved::Existing(id));
    }
    match CONSTANTS.iter().find(|(constant, _)| *constant == name) {
        Some(&(_, value)) => Ok(Resolved::number(value)),
        None if scope.locals.is_some() => Err(Error::unknown_name(
            tr!("no {name} is known there", name),
            "make it a parameter, or define it on an earlier line",
        )),
        None => Err(diagnostics::unknown_object(board.objects(), name)),
    }
}

fn resolve_call(board: &mut Board<'_>, scope: &EvalScope<'_>, call: &Call) -> Result<Resolved, Error> {
    if let Some(id) = call.operation {
        return call_operation(board, scope, id, call);
    }
    // A macro hides a command, so that a new command breaks nobody's files.
    if let Some(stored) = board.objects().macros().find(&call.name).cloned() {
        let results = call_macro(board, scope, &stored, call)?;
        if let Some(near) = &call.near {
            let position = to_position(&near_value(board, scope, near)?, near)?;
            choose_macro_results(board, &results, position)?;
        }
        return Ok(Resolved::MacroResults(results));
    }
    if call.is_named(ActionId::DegreesOfFreedom.name()) && call.arguments.is_empty() {
        let count = solve::degrees_of_freedom(board.evaluated()) as f64;
        return Ok(Resolved::number(count.into()));
    }
    if call.is_named(BITMAP)
        && let [data] = &call.arguments[..]
    {
        let bitmap = Bitmap::from_base64(data.as_text()?)?;
        return Ok(Resolved::Constant(Given::Bitmap(bitmap.into())));
    }
    // The table has an entry for requirements, but only the action may make one.
    match table::named(&call.name).next().map(|operation| operation.id) {
        None | Some(OpId::Require) => Err(diagnostics::not_an_operation(&call.name)),
        Some(id) => call_operation(board, scope, id, call),
    }
}

fn call_operation(
    board: &mut Board<'_>,
    scope: &EvalScope<'_>,
    id: OpId,
    call: &Call,
) -> Result<Resolved, Error> {
    let operands = resolve_operands(board, scope, id, &call.arguments)?;
    let hint = match &call.near {
        Some(source) => Some((near_value(board, scope, source)?, source)),
        None => None,
    };
    let mut resolved = Resolved::apply(board, scope.geometry, id, &operands)?;
    if let Some((value, source)) = hint
        && let Resolved::Derived { dependency, near, like } = &mut resolved
    {
        // A value with no position, such as a line or a complex point, is compared with the roots.
        let is_compared = match value {
            Value::Point(_) | Value::Straight(_) | Value::Conic(_) => value.position().is_none(),
            Value::Number(_) => dependency.kind == Kind::Number && !value.is_real(),
            _ => false,
        };
        if is_compared && matches!(dependency.operation.formula, Formula::Several(_)) {
            board.evaluate();
            *like = Some(value.into());
        } else {
            *near = Some(to_position(&value, source)?);
        }
    }
    Ok(resolved)
}

/// Resolves the arguments of an operation. A text that comes first in `Mesh` is loaded as a mesh,
/// which stands at the origin unless a position follows.
fn resolve_operands(
    board: &mut Board<'_>,
    scope: &EvalScope<'_>,
    id: OpId,
    mut arguments: &[Expr],
) -> Result<Vec<Resolved>, Error> {
    let mut operands = Vec::with_capacity(arguments.len());
    if id == OpId::Mesh
        && let [Expr { kind: ExprKind::Text(source), column, .. }, rest @ ..] = arguments
    {
        // A macro travels to other documents, where the name of a file would mean something else.
        let may_read_files = scope.locals.is_none();
        let mesh = meshes::load(board, source, may_read_files).map_err(|error| error.at_column(*column))?;
        operands.push(Resolved::Constant(Given::Mesh(mesh.into())));
        if rest.is_empty() {
            operands.extend(Given::space_point_at(DVec3::ZERO).map(Resolved::Constant));
        }
        arguments = rest;
    }
    for argument in arguments {
        operands.push(resolve(board, scope, argument)?);
    }
    Ok(operands)
}

/// Evaluates the expression after `near`.
fn near_value(board: &mut Board<'_>, scope: &EvalScope<'_>, near: &Expr) -> Result<Value, Error> {
    // Inside a macro it is Euclidean, so that it gives the same position in every geometry.
    let geometry = scope.geometry.filter(|_| scope.macro_depth == 0);
    let (_, value) = probe(board, &EvalScope { geometry, locals: scope.locals.clone(), ..*scope }, near)?;
    Ok(value)
}

/// Makes the objects of a macro, all unnamed, and returns its results.
fn call_macro(
    board: &mut Board<'_>,
    caller: &EvalScope<'_>,
    stored: &Arc<Macro>,
    call: &Call,
) -> Result<Vec<Id>, Error> {
    let name = &stored.name;
    let definition = MacroDefinition::from_stored(stored)?;
    macro_checks::count_call(caller)?;
    // A macro from the library must travel with the document that uses it.
    board.apply(Edit::Macro(name.clone(), Some(stored.clone())))?;
    macro_checks::check_argument_count(name, &definition, call)?;

    let inside_macro = |error: Error| error.within(&tr!("the macro {name}", name));
    let mut scope =
        EvalScope { locals: Some(HashMap::new()), macro_depth: caller.macro_depth + 1, ..*caller };
    let mut temporaries = Vec::new();
    for (parameter, argument) in definition.parameters.iter().zip(&call.arguments) {
        let id = to_object(board, caller, argument)?;
        if let Some(example) = &parameter.example {
            let given = board.objects().kinds(&[id])[0];
            let (wanted, _) = probe(board, &scope, example).map_err(inside_macro)?;
            macro_checks::check_argument_kind(name, &definition, &parameter.name, wanted, given)
                .map_err(|error| error.at_column(argument.column))?;
        }
        scope.bind(&parameter.name, id);
        temporaries.push(id);
    }

    let is_outermost = caller.macro_depth == 0;
    let results = expand_macro(board, &mut scope, &definition, &mut temporaries)
        .map_err(|error| if is_outermost { inside_macro(error) } else { error })?;
    if is_outermost {
        macro_checks::check_result_size(board.objects(), &results)?;
    }
    caller.temporaries.borrow_mut().extend(temporaries);
    Ok(results)
}

/// Runs the body of a macro and returns its results. All that it makes is added to `temporaries`.
fn expand_macro(
    board: &mut Board<'_>,
    scope: &mut EvalScope<'_>,
    definition: &MacroDefinition,
    temporaries: &mut Vec<Id>,
) -> Result<Vec<Id>, Error> {
    for statement in &definition.body {
        let ids = local_objects(board, scope, statement)?;
        temporaries.extend(&ids);
        for (target, id) in statement.targets.iter().zip(ids) {
            scope.bind(&target.name, id);
        }
    }
    let results: Vec<_> =
        definition.results.iter().map(|result| to_object(board, scope, result)).collect::<Result<_, _>>()?;
    temporaries.extend(&results);
    Ok(results)
}

/// Returns an object for each name of a statement in a macro. They get no names on the board.
fn local_objects(
    board: &mut Board<'_>,
    scope: &EvalScope<'_>,
    statement: &Statement,
) -> Result<Vec<Id>, Error> {
    let resolved = resolve(board, scope, &statement.expression)?;
    resolved.check_target_count(board, &statement.targets)?;
    match resolved {
        Resolved::Existing(id) => Ok(vec![id]),
        Resolved::MacroResults(ids) => Ok(ids),
        new => {
            (0..statement.targets.len()).map(|rank| Ok(board.define(new.to_record(board, rank)?)?)).collect()
        }
    }
}

/// Applies `near` to those results of a macro that have a choice. Where several are roots of the
/// same construction, the first takes the nearest root, the second the next nearest, and so on.
fn choose_macro_results(board: &mut Board<'_>, results: &[Id], near: DVec2) -> Result<(), Error> {
    let objects = board.evaluated();
    let has_choice =
        |result: &Object<'_>| result.name().is_none() && result.dependency().operation.has_choice();
    let undecided = Vec::from_iter(results.iter().filter_map(|&id| objects.get(id)).filter(has_choice));
    if undecided.is_empty() {
        return Err(Error::invalid_argument(
            "the macro's results leave nothing for near to choose",
            "use near within the macro, with a parameter for the place",
        ));
    }
    let mut edits = Vec::new();
    for (index, result) in undecided.iter().enumerate() {
        let dependency = result.dependency();
        let is_sibling = |other: &&Object<'_>| {
            other.dependency().operation == dependency.operation
                && other.dependency().parents == dependency.parents
        };
        let rank = undecided[..index].iter().filter(is_sibling).count();
        let state = dependency.operation.initial_state(Some(near), rank);
        edits.push(Edit::Jump(result.id, vec![(result.id, state)]));
    }
    for edit in edits {
        board.apply(edit)?;
    }
    Ok(())
}
