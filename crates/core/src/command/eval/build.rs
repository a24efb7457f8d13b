//! Makes the objects of a statement, and evaluates the arguments of actions.

use glam::DVec2;
use poncelet_math::Undefined;
use poncelet_ops::{Given, Kind, Number, OpId, Value};

use super::resolved::Resolved;
use super::scope::{EvalScope, with_statement_scope};
use super::{requirements, resolve};
use crate::board::{Board, Edit, Id, Record, Refusal};
use crate::command::error::Error;
use crate::command::print::near::near_position;
use crate::command::syntax::ast::{Expr, ExprKind, Statement};
use crate::i18n::tr;

/// Makes or redefines the objects of a statement, and returns them.
pub(crate) fn define_objects(board: &mut Board<'_>, statement: &Statement) -> Result<Vec<Id>, Error> {
    let geometry = board.objects().geometry_for(statement.targets.iter().map(|target| target.name.as_str()));
    let define = |board: &mut Board<'_>, scope: &EvalScope<'_>| define_in_scope(board, scope, statement);
    let ids = with_statement_scope(board, geometry, define, |_| None)?;
    // Only these kinds can be out of range. Others are not evaluated yet, because the move of a
    // point may be one of several that belong together.
    if board.objects().kinds(&ids).iter().any(|kind| kind.is_spatial() || *kind == Kind::Number) {
        let objects = board.evaluated();
        for object in ids.iter().filter_map(|&id| objects.get(id)) {
            check_range(object.value(), &statement.expression)?;
        }
    }
    Ok(ids)
}

fn define_in_scope(
    board: &mut Board<'_>,
    scope: &EvalScope<'_>,
    statement: &Statement,
) -> Result<Vec<Id>, Error> {
    let resolved = match resolve::resolve(board, scope, &statement.expression)? {
        text @ Resolved::Constant(Given::Text(_)) => {
            Resolved::apply(board, scope.geometry, OpId::Text, &[text])?
        }
        Resolved::Constant(Given::Bitmap(_)) => {
            return Err(Error::invalid_argument(
                "a bitmap has no place of its own",
                "write Picture(Bitmap(\"…\"), A, B)",
            ));
        }
        other => other,
    };
    if statement.targets.is_empty() {
        add_with_fresh_names(board, resolved, &statement.expression)
    } else {
        define_targets(board, resolved, statement)
    }
}

/// Adds the results of a statement that gives no names.
fn add_with_fresh_names(board: &mut Board<'_>, resolved: Resolved, source: &Expr) -> Result<Vec<Id>, Error> {
    let refused = |refusal| Error::from(refusal).at_column(source.column);
    match resolved {
        Resolved::Existing(id) => Err(Error::syntax(
            "the line only names an object",
            tr!("write Print({name}) to see its value", name = board.objects().display_name(id)),
        )),
        Resolved::Derived { dependency, near, like: None } => {
            board.add_results(&dependency, near).map_err(refused)
        }
        Resolved::MacroResults(ids) => {
            for &id in &ids {
                let objects = board.objects();
                let result = objects.get(id).ok_or(Refusal::Gone)?;
                let name =
                    result.name().map_or_else(|| objects.fresh_name(result.dependency()), String::from);
                board.apply(Edit::Rename(id, name)).map_err(refused)?;
            }
            Ok(ids)
        }
        other => Ok(vec![board.add(other.to_record(board, 0)?).map_err(refused)?]),
    }
}

/// Makes or redefines one object for each name of a statement, which has at least one.
fn define_targets(
    board: &mut Board<'_>,
    mut resolved: Resolved,
    statement: &Statement,
) -> Result<Vec<Id>, Error> {
    let refused = |refusal| Error::from(refusal).at_column(statement.expression.column);
    resolved.check_target_count(board, &statement.targets)?;
    // A redefined object stays as near as it can to where it was.
    if let Resolved::Derived { dependency, near: near @ None, .. } = &mut resolved {
        let objects = board.evaluated();
        let old = objects.named(&statement.targets[0].name).filter(|old| old.kind() == dependency.kind);
        *near = old.and_then(|old| near_position(objects, old));
    }
    let mut ids = Vec::new();
    for (rank, target) in statement.targets.iter().enumerate() {
        // The results of a macro may depend on each other, so they are renamed and not copied.
        if let Resolved::MacroResults(results) = &resolved
            && board.objects().named(&target.name).is_none()
            && board.objects().get(results[rank]).is_some_and(|result| result.name().is_none())
        {
            board.apply(Edit::Rename(results[rank], target.name.clone())).map_err(refused)?;
            ids.push(results[rank]);
        } else {
            let record = resolved.to_record(board, rank)?.named(&target.name);
            ids.push(board.define(record).map_err(refused)?);
        }
    }
    requirements::restore_constraints(board, &ids)?;
    Ok(ids)
}

/// Fails if a call gives something outside the range of coordinates in space. An object may be
/// moved out of that range later, but it must not start there.
fn check_range(value: &Value, source: &Expr) -> Result<(), Error> {
    match (value, &source.kind) {
        (Value::Undefined(reason @ Undefined::OutOfRange), ExprKind::Call(_)) => {
            let suggestion = "use a larger unit, so that the coordinates are smaller";
            Err(Error::limit_exceeded(reason.to_string(), suggestion).at_column(source.column))
        }
        _ => Ok(()),
    }
}

/// A value, and the fraction that it equals exactly if it is the volume of a solid.
pub(crate) struct ExactValue {
    pub value: Value,
    pub fraction: Option<String>,
}

/// Returns the current value of an expression, and leaves the figure unchanged. Unlike [`value`],
/// it waits for the exact volume of a solid, and fails for a value that is out of range.
pub(crate) fn exact_value(board: &mut Board<'_>, expression: &Expr) -> Result<ExactValue, Error> {
    let evaluate = |board: &mut Board<'_>, scope: &EvalScope<'_>| {
        board.trial(|board| exact_value_in_scope(board, scope, expression))
    };
    let exact = with_statement_scope(board, board.objects().geometry(), evaluate, |_| None)?;
    check_range(&exact.value, expression)?;
    Ok(exact)
}

fn exact_value_in_scope(
    board: &mut Board<'_>,
    scope: &EvalScope<'_>,
    expression: &Expr,
) -> Result<ExactValue, Error> {
    let Record { dependency, mut state, .. } =
        resolve::resolve(board, scope, expression)?.to_record(board, 0)?;
    let objects = board.evaluated();
    let operand = dependency.parents.first().and_then(|&id| objects.get(id));
    let measured = match dependency.operation.id {
        OpId::Volume => operand,
        OpId::Alias => operand.and_then(|volume| objects.measured_solid(volume)),
        _ => None,
    };
    Ok(match measured.and_then(|object| object.solid()).map(|solid| solid.mesh()) {
        Some(Ok(mesh)) => ExactValue {
            value: Number::scalar(mesh.volume.into()).into(),
            fraction: Some(mesh.exact_volume().into()),
        },
        Some(Err(reason)) => ExactValue { value: Value::Undefined(reason), fraction: None },
        None => ExactValue { value: objects.evaluate(&dependency, &mut state), fraction: None },
    })
}

/// Returns the object that an expression stands for. Unless it is a name, an unnamed one is made.
pub(crate) fn object(board: &mut Board<'_>, expression: &Expr) -> Result<Id, Error> {
    let to_object =
        |board: &mut Board<'_>, scope: &EvalScope<'_>| resolve::to_object(board, scope, expression);
    with_statement_scope(board, board.objects().geometry(), to_object, |id| Some(*id))
}

/// Returns the kind and the current value of an expression, and leaves the figure unchanged.
pub(crate) fn kind_and_value(board: &mut Board<'_>, expression: &Expr) -> Result<(Kind, Value), Error> {
    let probe = |board: &mut Board<'_>, scope: &EvalScope<'_>| resolve::probe(board, scope, expression);
    with_statement_scope(board, board.objects().geometry(), probe, |_| None)
}

/// Returns the current value of an expression, and leaves the figure unchanged.
pub(crate) fn value(board: &mut Board<'_>, expression: &Expr) -> Result<Value, Error> {
    kind_and_value(board, expression).map(|(_, value)| value)
}

/// Evaluates an expression as a position in world coordinates. A number gives (re, im).
pub(crate) fn position(board: &mut Board<'_>, expression: &Expr) -> Result<DVec2, Error> {
    resolve::to_position(&value(board, expression)?, expression)
}
