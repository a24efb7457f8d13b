//! The command language, for scripts and the command bar alike.

mod actions;
mod arguments;
mod build;
pub(crate) mod commas;
pub(crate) mod complete;
pub(crate) mod construction;
pub(crate) mod describe;
mod error;
mod explain;
pub(crate) mod findings;
mod looks;
pub(crate) mod macros;
mod meshes;
pub(crate) mod narration;
pub(crate) mod reasoning;
pub(crate) mod recording;
pub(crate) mod reference;
pub(crate) mod script;
mod space;
pub(crate) mod story;
mod syntax;
mod token;
mod views;
mod whereabouts;
mod whiteboard;

#[cfg(test)]
mod macro_tests;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use error::Error;
pub(crate) use error::{closest, tamed};
pub(crate) use explain::OTHER_WORDS;
pub(crate) use explain::command_names;
pub(crate) use meshes::MeshReader;
pub(crate) use syntax::DEEPEST;
pub(crate) use token::plain;

use crate::board::{Board, Id, MOST_OBJECTS, Macro, Objects, Refusal, Window};
use crate::ops::{Kind, Value};
use crate::solve::{Fit, Verdict};

/// What a statement gives back.
#[derive(Debug)]
pub(crate) enum Reply {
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
            Self::Made(ids) => findings::twins(objects, ids),
            Self::Printed(printed) => printed.remarks.clone(),
            Self::Note(note) => vec![note.clone()],
            Self::Required(id, fit) => Vec::from_iter(findings::fit(objects, *id, fit)),
            _ => Vec::new(),
        }
    }
}

/// Hears each reply of a script.
pub(crate) type Listener<'a> = &'a mut dyn FnMut(&mut Board<'_>, Reply);

/// The values of one `Print`, and the view that says how fine a locus among them must be.
#[derive(Debug)]
pub(crate) struct Printed {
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

    pub fn words(&self, digits: describe::Digits) -> String {
        Vec::from_iter(self.each().map(|(value, fraction)| describe::exact(value, fraction, digits)))
            .join("; ")
    }
}

/// The kind and the present value of a lone expression. Nothing is left behind.
pub(crate) fn operand(board: &mut Board<'_>, text: &str) -> Result<(Kind, Value), Error> {
    let statement = syntax::parse(text)?.filter(|statement| statement.names.is_empty());
    let statement = statement.ok_or_else(|| Error::new("expected a value", "write a number or a name"))?;
    build::kind_and_value(board, &statement.expression)
}

/// Runs one line as one step of undo. A line with a fault changes nothing.
pub(crate) fn run_statement(board: &mut Board<'_>, line: &str) -> Result<Reply, Error> {
    run_line(board, line).map_err(|error| {
        let would_do =
            |other: &str| can_be_taken_back(other) && board.trial(|board| run_line(board, other).is_ok());
        commas::with_advice(error, line, would_do)
    })
}

fn run_line(board: &mut Board<'_>, line: &str) -> Result<Reply, Error> {
    if let Some(definition) = macros::read(&[line], 1)? {
        return macros::define(board, &definition, &[line]).map(|_| Reply::Nothing);
    }
    let Some(statement) = syntax::parse(line)? else { return Ok(Reply::Nothing) };
    let is_macro = matches!(&statement.expression.form, syntax::Form::Call(call) if board.objects().macros().find(&call.name).is_some());
    board.transaction(|board| match if is_macro { None } else { actions::find(&statement)? } {
        Some((action, call)) => {
            action.run(board, call, statement.names.first().map(|(_, name)| name.as_str()))
        }
        None => build::statement(board, &statement).map(Reply::Made),
    })
}

/// Runs a script up to its first fault, handing on its replies as it goes.
pub(crate) fn run_script(board: &mut Board<'_>, text: &str, listen: Listener<'_>) -> Result<(), Error> {
    if text.len() > MOST_OBJECTS
        && lines(text).filter(|line| line.split('#').next().is_some_and(|words| words.contains('='))).count()
            > MOST_OBJECTS
    {
        return Err(Refusal::TooManyObjects.into());
    }
    board.in_no_view(|board| {
        let mut numbered = (1..).zip(lines(text));
        while let Some((number, line)) = numbered.next() {
            if macros::opens_a_block(line) {
                let mut block = vec![line];
                for (_, line) in numbered.by_ref() {
                    block.push(line);
                    if macros::is_end(line) {
                        break;
                    }
                }
                macros::read(&block, number)?
                    .iter()
                    .try_for_each(|definition| macros::define(board, definition, &block).map(drop))?;
                continue;
            }
            let reply = run_statement(board, line).map_err(|error| error.on_line(number, line))?;
            listen(board, reply);
        }
        Ok(())
    })
}

/// Takes the text of one macro, and nothing else but comments.
pub(crate) fn define_macro(board: &mut Board<'_>, text: &str) -> Result<Arc<Macro>, Error> {
    let (all, has_words) =
        (Vec::from_iter(lines(text)), |line: &&str| !matches!(syntax::parse(line), Ok(None)));
    let first = all.iter().position(has_words).unwrap_or(0);
    let block = &all[first..all.iter().rposition(has_words).map_or(first, |last| last + 1)];
    let definition = macros::read(block, first + 1)?
        .ok_or_else(|| Error::new("expected a macro", "start it with the word Macro"))?;
    macros::define(board, &definition, block)
}

/// Whether what a line does can be taken back together with other lines.
pub(crate) fn can_be_taken_back(line: &str) -> bool {
    let Ok(Some(statement)) = syntax::parse(line) else { return true };
    let Ok(Some((action, _))) = actions::find(&statement) else { return true };
    !matches!(action.name, "Undo" | "Redo")
        && whiteboard::PAGE_ACTIONS.iter().all(|other| other.name != action.name)
}

/// The lines of a text, however they are ended.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'))
}
