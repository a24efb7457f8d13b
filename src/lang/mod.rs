//! The command language, for scripts and the command bar alike.

mod actions;
mod build;
pub(crate) mod complete;
pub(crate) mod describe;
mod error;
mod explain;
pub(crate) mod reference;
mod syntax;
mod token;

#[cfg(test)]
mod tests;

pub use error::Error;
pub(crate) use error::closest;
pub(crate) use syntax::DEEPEST;

use crate::board::{Board, Id};
use crate::ops::Value;

/// What a statement gives back.
#[derive(Debug)]
pub(crate) enum Reply {
    Nothing,
    Made(Vec<Id>),
    Printed(Vec<Value>),
}

/// Runs one line as one step of undo. A line with a fault changes nothing.
pub(crate) fn run_statement(board: &mut Board<'_>, line: &str) -> Result<Reply, Error> {
    let Some(statement) = syntax::parse(line)? else { return Ok(Reply::Nothing) };
    board.transaction(|board| match actions::find(&statement)? {
        Some((action, call)) => action.run(board, call),
        None => build::statement(board, &statement).map(Reply::Made),
    })
}

/// Runs a script up to its first fault, handing on what it prints as it goes.
pub(crate) fn run_script(
    board: &mut Board<'_>,
    text: &str,
    print: &mut dyn FnMut(Vec<Value>),
) -> Result<(), Error> {
    for (number, line) in (1..).zip(lines(text)) {
        if let Reply::Printed(values) =
            run_statement(board, line).map_err(|error| error.on_line(number, line))?
        {
            print(values);
        }
    }
    Ok(())
}

/// The lines of a text, however they are ended.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'))
}
