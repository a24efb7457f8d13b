//! Adds requirements and keeps them true, with the solver's conflicts turned into errors.

use poncelet_ops::{Kind, ObjectState, OpId, table};

use crate::board::{Board, Dependency, Id, Objects, Record};
use crate::command::error::{Error, ErrorKind};
use crate::command::print::findings::list_constraints;
use crate::i18n::tr;
use crate::solve;
use crate::solve::{Conflict, RequireOutcome};

/// Adds a condition to the board and requires it, as one undo step. Returns the requirement, and how
/// the figure came to meet it.
///
/// If moving `preferred_mover` alone can meet the condition, nothing else moves.
pub fn require(
    board: &mut Board<'_>,
    condition: &Dependency,
    preferred_mover: Option<Id>,
) -> Result<(Id, RequireOutcome), Error> {
    board.transaction(|board| {
        let condition = board.define(Record::new(condition.clone(), ObjectState::None))?;
        require_existing(board, None, condition, preferred_mover)
    })
}

/// Requires a condition that is on the board already. Returns the requirement, which gets a fresh
/// name if none is given, and how the figure came to meet it.
///
/// After an error, the caller must roll its transaction back.
pub fn require_existing(
    board: &mut Board<'_>,
    name: Option<&str>,
    condition: Id,
    preferred_mover: Option<Id>,
) -> Result<(Id, RequireOutcome), Error> {
    let unsuitable = || {
        Error::invalid_argument("this condition cannot be required", "use one that `poncelet commands` lists")
    };
    let operation = table::overload(OpId::Require, &[Kind::Boolean]).ok_or_else(unsuitable)?;
    let record = Record::new(board.objects().dependency(operation, &[condition]), ObjectState::None);
    let id = match name {
        Some(name) => board.define(record.named(name))?,
        None => board.add(record)?,
    };
    let objects = board.objects();
    if objects.get(id).and_then(|requirement| solve::condition_of(objects, requirement)).is_none() {
        return Err(unsuitable());
    }
    match solve::require(board, id, preferred_mover) {
        Ok(fit) => Ok((id, fit)),
        Err(Conflict(others)) if others.is_empty() => Err(Error::new(
            ErrorKind::Unsatisfiable,
            "the requirement cannot be met: no figure of this construction has it, short of collapsing",
            "check the condition, or drag the sketch nearer to what you mean",
        )),
        Err(Conflict(others)) => Err(Error::new(
            ErrorKind::Unsatisfiable,
            tr!(
                "the requirement cannot be met together with {ties}",
                ties = list_constraints(board.objects(), &others)
            ),
            conflict_suggestion(board.objects(), &others),
        )),
    }
}

/// Moves the rest of the figure so that all requirements and pins hold again, after some objects
/// were moved or redefined.
///
/// After an error, the caller must roll its transaction back.
pub fn restore_constraints(board: &mut Board<'_>, changed: &[Id]) -> Result<(), Error> {
    solve::restore_requirements(board, changed, true).map_err(|Conflict(broken)| {
        let objects = board.objects();
        let names = if broken.is_empty() { tr!("a requirement") } else { list_constraints(objects, &broken) };
        let cause = tr!("after that, {names} cannot be met", names);
        Error::new(ErrorKind::Unsatisfiable, cause, conflict_suggestion(objects, &broken))
    })
}

/// Says how to get rid of conflicting constraints, each of which is a requirement or a pinned object.
fn conflict_suggestion(objects: Objects<'_>, constraints: &[Id]) -> &'static str {
    let is_requirement =
        |id: &Id| objects.get(*id).is_some_and(|object| object.dependency().is_requirement());
    if constraints.iter().all(is_requirement) {
        "first delete a requirement"
    } else if constraints.iter().any(is_requirement) {
        "first delete a requirement or unpin something"
    } else {
        "first unpin something"
    }
}
