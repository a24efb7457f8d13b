//! The description of one action.

use crate::board::Board;
use crate::command::error::Error;
use crate::command::reply::Reply;
use crate::command::syntax::ast::{Call, Expr};
use crate::command::syntax::vocabulary::ActionId;
use crate::i18n::tr;

/// An action, with its entry in the command reference.
pub(crate) struct Action {
    pub id: ActionId,
    /// The parameters as they are shown. A `…` repeats the one before it, and a last one in
    /// square brackets may be left out.
    pub parameters: &'static [&'static str],
    /// A description, which is also a key into the translation files.
    pub help: &'static str,
    /// A use of it on the sample figure.
    pub example: &'static str,
    /// Does the work. The number of arguments has been checked against `parameters`.
    pub(super) perform: fn(&mut Board<'_>, &[Expr]) -> Result<Reply, Error>,
}

impl Action {
    /// Returns how it is typed, such as `Animate(driver, seconds)`.
    pub fn signature(&self) -> String {
        format!("{}({})", self.id, self.parameters.join(", "))
    }

    /// Performs the action with the arguments of a call.
    pub(super) fn run(&self, board: &mut Board<'_>, call: &Call) -> Result<Reply, Error> {
        self.check_argument_count(call)?;
        (self.perform)(board, &call.arguments).map_err(|error| error.at_column(call.column))
    }

    pub(super) fn check_argument_count(&self, call: &Call) -> Result<(), Error> {
        let given = call.arguments.len();
        let fits = match self.parameters {
            repeating if repeating.contains(&"…") => given + 1 >= repeating.len(),
            [required @ .., last] if last.starts_with('[') => {
                given == required.len() || given == required.len() + 1
            }
            required => given == required.len(),
        };
        if fits {
            return Ok(());
        }
        let cause = match given {
            1 => tr!("{name} cannot take 1 value", name = self.id),
            _ => tr!("{name} cannot take {given} values", name = self.id, given),
        };
        Err(Error::invalid_argument(cause, tr!("write {signature}", signature = self.signature()))
            .at_column(call.column))
    }
}
