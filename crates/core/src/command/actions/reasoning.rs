//! The statements that declare what must hold, or ask what does.

use poncelet_ops::table::REQUIRE;
use poncelet_ops::{Given, Kind, ObjectState, Value, table};

use super::registry::{Action, restyle};
use crate::board::{Board, Dependency, Id, Objects, Record, Style};
use crate::command::eval::build;
use crate::command::print::findings;
use crate::command::syntax::parser::{Call, Expression, Form};
use crate::command::{Error, ErrorKind, Printed, Reply};
use crate::i18n::tr;
use crate::solve;
use crate::solve::{Conflict, FIGURES, Fit, Verdict};

pub(crate) const FREEDOMS: &str = "DegreesOfFreedom";
const VERIFY: &str = "Verify";
const DISCOVER: &str = "Discover";

pub(crate) const ACTIONS: &[Action] = &[
    Action {
        name: REQUIRE,
        parameters: &["condition"],
        help: "Moves the figure as little as it can until a condition holds, and keeps it so. `name = Require(…)` names the requirement, for `Delete`",
        example: "Require(Distance(A, C) == Distance(B, C))",
        perform: |board, arguments| require_statement(board, None, &arguments[0]),
    },
    Action {
        name: "Pin",
        parameters: &["object", "…"],
        help: "Holds objects still, whatever is dragged or required",
        example: "Pin(A, B)",
        perform: |board, arguments| restyle(board, arguments, |style| Style { is_pinned: true, ..style }),
    },
    Action {
        name: "Unpin",
        parameters: &["object", "…"],
        help: "Lets pinned objects move again",
        example: "Unpin(D)",
        perform: |board, arguments| restyle(board, arguments, |style| Style { is_pinned: false, ..style }),
    },
    Action {
        name: VERIFY,
        parameters: &["condition"],
        help: "Tests a condition in many random figures of the same construction, and moves nothing. In `Print` it is true or false",
        example: "Verify(AreCollinear(P, M, D))",
        perform: |board, arguments| Ok(Reply::Verdict(verify(board, &arguments[0])?)),
    },
    Action {
        name: DISCOVER,
        parameters: &[],
        help: "Lists what holds without having been constructed. In `Print` it is a text",
        example: "Discover()",
        perform: |board, _| Ok(Reply::Answer(discover(board))),
    },
    Action {
        name: FREEDOMS,
        parameters: &[],
        help: "How many freedoms the requirements and pins leave now. It may stand wherever a number does",
        example: "DegreesOfFreedom()",
        perform: |board, _| Ok(Reply::Answer(solve::degrees_of_freedom(board.settled()).to_string())),
    },
];

/// `Print`, whose values may be questions.
pub(crate) fn print(board: &mut Board<'_>, arguments: &[Expression]) -> Result<Reply, Error> {
    let (mut values, mut fractions, mut remarks) = (Vec::new(), Vec::new(), Vec::new());
    for argument in arguments {
        let mut fraction = None;
        let is_called = |call: &Call, name: &str| call.name.eq_ignore_ascii_case(name);
        values.push(match &argument.form {
            Form::Call(call)
                if is_called(call, VERIFY)
                    && let [condition] = &call.arguments[..] =>
            {
                let verdict = verify(board, condition)?;
                remarks.push(format!("{VERIFY}: {}", findings::verdict(&verdict)));
                Value::Boolean(verdict.holds())
            }
            Form::Call(call) if is_called(call, DISCOVER) && call.arguments.is_empty() => {
                Given::Words(discover(board).replace('\n', " ").into())
                    .value()
                    .unwrap_or_else(Value::Undefined)
            }
            _ => {
                let value;
                (value, fraction) = build::exact_value(board, argument)?;
                value
            }
        });
        fractions.push(fraction);
    }
    Ok(Reply::Printed(Printed { values, fractions, window: board.objects().window(), remarks }))
}

fn condition(board: &mut Board<'_>, expression: &Expression) -> Result<Id, Error> {
    let id = build::object(board, expression)?;
    match board.objects().kinds(&[id])[..] {
        [Kind::Boolean] => Ok(id),
        ref kinds => {
            let cause = tr!(
                "expected a condition, not a {noun}",
                noun = tr(kinds.first().map_or("value", |kind| kind.noun()))
            );
            Err(Error::new(
                ErrorKind::InvalidArgument,
                cause,
                "write one such as AreCollinear(A, B, C), or Distance(A, B) == 3",
            )
            .at(expression.column))
        }
    }
}

fn verify(board: &mut Board<'_>, expression: &Expression) -> Result<Verdict, Error> {
    board.trial(|board| {
        let condition = condition(board, expression)?;
        Ok(solve::verify(board.settled(), condition, FIGURES))
    })
}

fn discover(board: &mut Board<'_>) -> String {
    let objects = board.settled();
    findings::report(objects, &solve::discover::discover(objects))
}

pub(crate) fn require_statement(
    board: &mut Board<'_>,
    name: Option<&str>,
    expression: &Expression,
) -> Result<Reply, Error> {
    let condition = condition(board, expression)?;
    let (id, fit) = demand(board, name, condition, None)?;
    Ok(Reply::Required(id, fit))
}

/// Requires a condition that is not on the board yet, as one step of undo. If `alone` can meet it by
/// itself, nothing else moves.
pub fn require(board: &mut Board<'_>, condition: &Dependency, alone: Option<Id>) -> Result<(Id, Fit), Error> {
    board.transaction(|board| {
        let condition = board.define(Record::new(condition.clone(), ObjectState::None))?;
        demand(board, None, condition, alone)
    })
}

/// The same for a condition that is. After a fault, the caller must take its edits back.
pub fn demand(
    board: &mut Board<'_>,
    name: Option<&str>,
    condition: Id,
    alone: Option<Id>,
) -> Result<(Id, Fit), Error> {
    let unfit = || {
        Error::new(
            ErrorKind::InvalidArgument,
            "this condition cannot be required",
            "use one that `poncelet commands` lists",
        )
    };
    let operation = table::find(REQUIRE, &[Kind::Boolean]).ok_or_else(unfit)?;
    let record = Record::new(board.objects().dependency(operation, &[condition]), ObjectState::None);
    let id = match name {
        Some(name) => board.define(record.named(name))?,
        None => board.add(record)?,
    };
    let objects = board.objects();
    objects.get(id).and_then(|own| solve::condition_of(objects, own)).ok_or_else(unfit)?;
    match solve::require(board, id, alone) {
        Ok(fit) => Ok((id, fit)),
        Err(Conflict(others)) if others.is_empty() => Err(Error::new(
            ErrorKind::InvalidArgument,
            "the requirement cannot be met: no figure of this construction has it, short of collapsing",
            "check the condition, or drag the sketch nearer to what you mean",
        )),
        Err(Conflict(others)) => Err(Error::new(
            ErrorKind::InvalidArgument,
            tr!("the requirement cannot be met together with {ties}", ties = ties(board.objects(), &others)),
            remedy(board.objects(), &others),
        )),
    }
}

/// Has the rest of the figure follow objects that were moved or redefined. If it cannot, the caller
/// must take its edits back.
pub fn uphold(board: &mut Board<'_>, changed: &[Id]) -> Result<(), Error> {
    solve::uphold(board, changed, true).map_err(|Conflict(broken)| {
        let objects = board.objects();
        let names = if broken.is_empty() { tr!("a requirement") } else { ties(objects, &broken) };
        Error::new(
            ErrorKind::InvalidArgument,
            tr!("after that, {names} cannot be met", names),
            remedy(objects, &broken),
        )
    })
}

fn remedy(objects: Objects<'_>, ties: &[Id]) -> &'static str {
    let is_rule = |id: &Id| objects.get(*id).is_some_and(|object| object.dependency().is_requirement());
    match (ties.iter().all(is_rule), ties.iter().any(is_rule)) {
        (true, _) => "first delete a requirement",
        (_, true) => "first delete a requirement or unpin something",
        _ => "first unpin something",
    }
}

/// Requirements and pins, in words.
pub fn ties(objects: Objects<'_>, ids: &[Id]) -> String {
    const MOST: usize = 6;
    let ids = std::collections::BTreeSet::from_iter(ids.iter().copied());
    let each = ids.iter().filter_map(|&id| objects.get(id)).take(MOST).map(|object| {
        match objects.parents(object).next().filter(|_| object.dependency().is_requirement()) {
            Some(condition) => {
                format!(
                    "{} ({})",
                    objects.title(object.id),
                    crate::command::print::describe::summary(objects, condition)
                )
            }
            None => tr!("the pin on {name}", name = objects.title(object.id)),
        }
    });
    findings::listing(
        each.chain((ids.len() > MOST).then(|| tr!("{count} more", count = ids.len() - MOST))).collect(),
    )
}
