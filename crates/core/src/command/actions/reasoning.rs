//! Actions that declare what must hold, or ask what does.

use poncelet_ops::{Given, Kind, Value};

use super::action::Action;
use super::edits::restyle;
use crate::board::{Board, Id, Style};
use crate::command::error::Error;
use crate::command::eval::build;
use crate::command::eval::build::ExactValue;
pub use crate::command::eval::requirements::{require, require_existing, restore_constraints};
use crate::command::print::findings;
pub use crate::command::print::findings::list_constraints;
use crate::command::reply::{Printed, Reply};
use crate::command::syntax::ast::{Expr, ExprKind};
use crate::command::syntax::vocabulary::ActionId;
use crate::i18n::tr;
use crate::solve;
use crate::solve::{VERIFY_FIGURES, Verdict};

pub(super) const ACTIONS: &[Action] = &[
    Action {
        id: ActionId::Require,
        parameters: &["condition"],
        help: "Moves the figure as little as possible to make a condition true, and keeps it true. Write `name = Require(…)` so that you can `Delete` the requirement later",
        example: "Require(Distance(A, C) == Distance(B, C))",
        perform: |board, arguments| require_expression(board, None, &arguments[0]),
    },
    Action {
        id: ActionId::Pin,
        parameters: &["object", "…"],
        help: "Fixes objects so that neither dragging nor a requirement moves them",
        example: "Pin(A, B)",
        perform: |board, arguments| restyle(board, arguments, |style| Style { is_pinned: true, ..style }),
    },
    Action {
        id: ActionId::Unpin,
        parameters: &["object", "…"],
        help: "Lets pinned objects move again",
        example: "Unpin(D)",
        perform: |board, arguments| restyle(board, arguments, |style| Style { is_pinned: false, ..style }),
    },
    Action {
        id: ActionId::Verify,
        parameters: &["condition"],
        help: "Tests a condition on many random versions of the construction, without moving the figure. Inside `Print` it gives true or false",
        example: "Verify(AreCollinear(P, M, D))",
        perform: |board, arguments| Ok(Reply::Verdict(verify(board, &arguments[0])?)),
    },
    Action {
        id: ActionId::Discover,
        parameters: &[],
        help: "Lists properties of the figure that hold although they were not constructed. Inside `Print` it gives a text",
        example: "Discover()",
        perform: |board, _| Ok(Reply::Answer(discover(board))),
    },
    Action {
        id: ActionId::DegreesOfFreedom,
        parameters: &[],
        help: "The number of degrees of freedom that the requirements and pins currently leave. It can be used wherever a number can",
        example: "DegreesOfFreedom()",
        perform: |board, _| Ok(Reply::Answer(solve::degrees_of_freedom(board.evaluated()).to_string())),
    },
];

/// Performs `Print`, whose arguments may also be the questions `Verify` and `Discover`.
pub(super) fn print(board: &mut Board<'_>, arguments: &[Expr]) -> Result<Reply, Error> {
    let mut values = Vec::new();
    let mut fractions = Vec::new();
    let mut remarks = Vec::new();
    for argument in arguments {
        let ExactValue { value, fraction } = match &argument.kind {
            ExprKind::Call(call)
                if call.is_named(ActionId::Verify.name())
                    && let [condition] = &call.arguments[..] =>
            {
                let verdict = verify(board, condition)?;
                remarks.push(format!("{}: {}", ActionId::Verify, findings::verdict(&verdict)));
                ExactValue { value: Value::Boolean(verdict.holds()), fraction: None }
            }
            ExprKind::Call(call) if call.is_named(ActionId::Discover.name()) && call.arguments.is_empty() => {
                let report = Given::Text(discover(board).replace('\n', " ").into());
                ExactValue { value: report.value().unwrap_or_else(Value::Undefined), fraction: None }
            }
            _ => build::exact_value(board, argument)?,
        };
        values.push(value);
        fractions.push(fraction);
    }
    Ok(Reply::Printed(Printed { values, fractions, window: board.objects().window(), remarks }))
}

/// Returns the object for an expression that must be a condition.
fn condition(board: &mut Board<'_>, expression: &Expr) -> Result<Id, Error> {
    let id = build::object(board, expression)?;
    let noun = match board.objects().kinds(&[id]).first() {
        Some(Kind::Boolean) => return Ok(id),
        Some(kind) => kind.noun(),
        None => "value",
    };
    let cause = tr!("expected a condition, not a {noun}", noun = tr(noun));
    let suggestion = "write one such as AreCollinear(A, B, C), or Distance(A, B) == 3";
    Err(Error::invalid_argument(cause, suggestion).at_column(expression.column))
}

fn verify(board: &mut Board<'_>, expression: &Expr) -> Result<Verdict, Error> {
    board.trial(|board| {
        let condition = condition(board, expression)?;
        Ok(solve::verify(board.evaluated(), condition, VERIFY_FIGURES))
    })
}

fn discover(board: &mut Board<'_>) -> String {
    let objects = board.evaluated();
    findings::report(objects, &solve::discover::discover(objects))
}

/// Performs `Require`. The requirement gets a fresh name if none is given.
pub(super) fn require_expression(
    board: &mut Board<'_>,
    name: Option<&str>,
    expression: &Expr,
) -> Result<Reply, Error> {
    let condition = condition(board, expression)?;
    let (id, fit) = require_existing(board, name, condition, None)?;
    Ok(Reply::Required(id, fit))
}
