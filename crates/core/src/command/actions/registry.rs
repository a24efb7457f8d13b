//! The list of all actions, and the search for the one that a statement calls.

use super::action::Action;
use super::{general, reasoning, space, story, style, views, whiteboard};
use crate::board::Board;
use crate::command::error::Error;
use crate::command::eval::diagnostics;
use crate::command::reply::Reply;
use crate::command::syntax::ast::{Call, ExprKind, Statement};
use crate::command::syntax::vocabulary::ActionId;

/// Returns all actions, in the order of the command reference.
pub(crate) fn all() -> impl Iterator<Item = &'static Action> {
    const GROUPS: &[&[Action]] = &[
        general::ACTIONS,
        reasoning::ACTIONS,
        views::ACTIONS,
        space::ACTIONS,
        style::ACTIONS,
        story::ACTIONS,
        whiteboard::ACTIONS,
        whiteboard::PAGE_ACTIONS,
    ];
    GROUPS.iter().copied().flatten()
}

/// A statement that calls an action.
pub(crate) struct Invocation<'a> {
    action: &'static Action,
    call: &'a Call,
    /// The name in `name = Require(…)`. No other action takes one.
    requirement_name: Option<&'a str>,
}

/// Returns the action that a statement calls, or `None` if it is a definition. Fails if an action is
/// given a name or a `near` that it cannot take.
pub(crate) fn find(statement: &Statement) -> Result<Option<Invocation<'_>>, Error> {
    let ExprKind::Call(call) = &statement.expression.kind else { return Ok(None) };
    let Some(action) = all().find(|action| call.is_named(action.id.name())) else { return Ok(None) };
    // `n = DegreesOfFreedom()` defines a number.
    if !statement.targets.is_empty() && action.id == ActionId::DegreesOfFreedom {
        return Ok(None);
    }
    let max_targets = usize::from(action.id == ActionId::Require);
    if statement.targets.len() > max_targets || call.near.is_some() {
        return Err(diagnostics::not_an_operation(&call.name).at_column(call.column));
    }
    let requirement_name = statement.targets.first().map(|target| target.name.as_str());
    Ok(Some(Invocation { action, call, requirement_name }))
}

impl Invocation<'_> {
    pub fn run(&self, board: &mut Board<'_>) -> Result<Reply, Error> {
        if self.requirement_name.is_none() {
            return self.action.run(board, self.call);
        }
        self.action.check_argument_count(self.call)?;
        reasoning::require_expression(board, self.requirement_name, &self.call.arguments[0])
            .map_err(|error| error.at_column(self.call.column))
    }

    /// Tells whether a transaction can roll the action back. It cannot if the action moves through
    /// the undo history or changes the pages.
    pub fn is_transactional(&self) -> bool {
        !matches!(self.action.id, ActionId::Undo | ActionId::Redo)
            && whiteboard::PAGE_ACTIONS.iter().all(|page_action| page_action.id != self.action.id)
    }
}
