//! The command language, for scripts and the command bar alike.

pub mod actions;
pub mod complete;
mod error;
pub mod eval;
pub mod print;
pub mod reference;
pub mod syntax;

#[cfg(test)]
mod macro_tests;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use error::{Error, ErrorKind, closest, tamed};
pub use eval::explain::{OTHER_WORDS, command_names};
pub use eval::meshes::MeshReader;
use poncelet_ops::{Kind, Value};
pub use syntax::parser::DEEPEST;
pub use syntax::token::plain;

use crate::board::{Board, Id, MAX_OBJECTS, Macro, Objects, Refusal, Window};
use crate::solve::{Fit, Verdict};

/// What a statement gives back.
#[derive(Debug)]
pub enum Reply {
    Nothing,
    Made(Vec<Id>),
    Printed(Printed),
    Required(Id, Fit),
    Verdict(Verdict),
    /// To a question on a line of its own.
    Answer(String),
    /// Something that a file holds and the figure does not.
    Note(String),
}

impl Reply {
    /// What else is worth telling.
    pub fn remarks(&self, objects: Objects<'_>) -> Vec<String> {
        match self {
            Self::Made(ids) => print::findings::twins(objects, ids),
            Self::Printed(printed) => printed.remarks.clone(),
            Self::Note(note) => vec![note.clone()],
            Self::Required(id, fit) => Vec::from_iter(print::findings::fit(objects, *id, fit)),
            _ => Vec::new(),
        }
    }
}

/// Hears each reply of a script.
pub type Listener<'a> = &'a mut dyn FnMut(&mut Board<'_>, Reply);

/// The values of one `Print`, and the view that says how fine a locus among them must be.
#[derive(Debug)]
pub struct Printed {
    pub values: Vec<Value>,
    /// For each value that is known as a fraction.
    pub fractions: Vec<Option<String>>,
    pub window: Window,
    remarks: Vec<String>,
}

impl Printed {
    pub fn each(&self) -> impl Iterator<Item = (&Value, Option<&str>)> {
        self.values.iter().zip(self.fractions.iter().map(Option::as_deref))
    }

    pub fn words(&self, digits: print::describe::Digits) -> String {
        Vec::from_iter(self.each().map(|(value, fraction)| print::describe::exact(value, fraction, digits)))
            .join("; ")
    }
}

/// The kind and the present value of a lone expression. Nothing is left behind.
pub fn operand(board: &mut Board<'_>, text: &str) -> Result<(Kind, Value), Error> {
    let statement = syntax::parser::parse(text)?.filter(|statement| statement.names.is_empty());
    let statement = statement.ok_or_else(|| {
        Error::new(ErrorKind::InvalidArgument, "expected a value", "write a number or a name")
    })?;
    eval::build::kind_and_value(board, &statement.expression)
}

/// Runs one line as one step of undo. A line with a fault changes nothing.
pub fn run_statement(board: &mut Board<'_>, line: &str) -> Result<Reply, Error> {
    run_line(board, line).map_err(|error| {
        let would_do =
            |other: &str| can_be_taken_back(other) && board.trial(|board| run_line(board, other).is_ok());
        syntax::commas::with_advice(error, line, would_do)
    })
}

fn run_line(board: &mut Board<'_>, line: &str) -> Result<Reply, Error> {
    if let Some(definition) = eval::macros::read(&[line], 1)? {
        return eval::macros::define(board, &definition, &[line]).map(|_| Reply::Nothing);
    }
    let Some(statement) = syntax::parser::parse(line)? else { return Ok(Reply::Nothing) };
    let is_macro = matches!(&statement.expression.form, syntax::parser::Form::Call(call) if board.objects().macros().find(&call.name).is_some());
    board.transaction(|board| match if is_macro { None } else { actions::registry::find(&statement)? } {
        Some((action, call)) => {
            action.run(board, call, statement.names.first().map(|(_, name)| name.as_str()))
        }
        None => eval::build::statement(board, &statement).map(Reply::Made),
    })
}

/// Runs a script up to its first fault, handing on its replies as it goes.
pub fn run_script(board: &mut Board<'_>, text: &str, listen: Listener<'_>) -> Result<(), Error> {
    if text.len() > MAX_OBJECTS
        && lines(text).filter(|line| line.split('#').next().is_some_and(|words| words.contains('='))).count()
            > MAX_OBJECTS
    {
        return Err(Refusal::TooManyObjects.into());
    }
    board.in_no_view(|board| {
        let mut numbered = (1..).zip(lines(text));
        while let Some((number, line)) = numbered.next() {
            if eval::macros::opens_a_block(line) {
                let mut block = vec![line];
                for (_, line) in numbered.by_ref() {
                    block.push(line);
                    if eval::macros::is_end(line) {
                        break;
                    }
                }
                eval::macros::read(&block, number)?
                    .iter()
                    .try_for_each(|definition| eval::macros::define(board, definition, &block).map(drop))?;
                continue;
            }
            let reply = run_statement(board, line).map_err(|error| error.on_line(number, line))?;
            listen(board, reply);
        }
        Ok(())
    })
}

/// Takes the text of one macro, and nothing else but comments.
pub fn define_macro(board: &mut Board<'_>, text: &str) -> Result<Arc<Macro>, Error> {
    let (all, has_words) =
        (Vec::from_iter(lines(text)), |line: &&str| !matches!(syntax::parser::parse(line), Ok(None)));
    let first = all.iter().position(has_words).unwrap_or(0);
    let block = &all[first..all.iter().rposition(has_words).map_or(first, |last| last + 1)];
    let definition = eval::macros::read(block, first + 1)?.ok_or_else(|| {
        Error::new(ErrorKind::InvalidArgument, "expected a macro", "start it with the word Macro")
    })?;
    eval::macros::define(board, &definition, block)
}

/// Whether what a line does can be taken back together with other lines.
pub fn can_be_taken_back(line: &str) -> bool {
    let Ok(Some(statement)) = syntax::parser::parse(line) else { return true };
    let Ok(Some((action, _))) = actions::registry::find(&statement) else { return true };
    !matches!(action.name, "Undo" | "Redo")
        && actions::whiteboard::PAGE_ACTIONS.iter().all(|other| other.name != action.name)
}

/// The lines of a text, however they are ended.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'))
}
