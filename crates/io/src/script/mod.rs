//! Running Rhai programs. A program runs as a background job, and can reach the board only by sending it
//! requests in the command language. The calling thread answers those until the program ends.

mod engine;
mod limits;
mod protocol;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::mpsc::channel;
use std::time::Instant;

use engine::{ObjectRef, ProgramError};
use limits::{MAX_DURATION, MAX_OBJECTS, MAX_REQUESTS, out_of_time, past_limit};
use poncelet_core::board::{Board, Edit, Id, Style, is_name};
use poncelet_core::command;
use poncelet_core::command::print::describe;
use poncelet_core::command::print::describe::Digits;
use poncelet_core::command::{Error, ErrorKind, Listener, Reply};
use poncelet_core::i18n::tr;
use poncelet_ops::{Kind, Value};
use protocol::{BoardRequest, BoardResponse, PendingRequest};

use crate::jobs::Job;

/// Runs a program as one step of undo. After an error, the board is as it was.
pub(crate) fn run(board: &mut Board<'_>, text: &str, listen: Listener<'_>) -> Result<(), Error> {
    let lines = Vec::from_iter(command::lines(text));
    let deadline = Instant::now() + MAX_DURATION;
    let source = normalise_punctuation(&lines.join("\n"));
    let macros = Vec::from_iter(board.objects().macros().all().map(|definition| definition.name.clone()));
    let (sender, requests) = channel();
    let job = Job::start_with_large_stack(move || engine::evaluate(&source, &macros, sender, deadline));
    let newest_before = board.objects().newest();
    let max_count = board.objects().count() + MAX_OBJECTS;
    let mut temporarily_named = Vec::new();
    board.transaction(|board| {
        // The loop ends with the program, which then drops the sender.
        for (count, PendingRequest { request, reply_to }) in requests.into_iter().enumerate() {
            let response = if board.objects().count() > max_count {
                Err(past_limit(tr!("{limit} objects", limit = MAX_OBJECTS)))
            } else if count >= MAX_REQUESTS {
                Err(past_limit(tr!("{limit} commands", limit = MAX_REQUESTS)))
            } else if Instant::now() > deadline {
                Err(out_of_time())
            } else {
                respond(board, request, &mut temporarily_named, listen)
            };
            // If the program has died, waiting for the job reports that.
            reply_to.send(response).ok();
        }
        let outcome = job.wait().ok_or_else(|| {
            Error::new(
                ErrorKind::Interrupted,
                "the program could not be run",
                "try again with more memory free",
            )
        })?;
        let variables = outcome.map_err(|ProgramError { line, error }| match line {
            Some(number) => error.on_line(number, lines.get(number - 1).copied().unwrap_or_default()),
            None => error,
        })?;
        assign_names(board, variables, &temporarily_named, newest_before)
    })
}

/// Carries out one request. New objects that get a temporary name are added to `temporarily_named`.
fn respond(
    board: &mut Board<'_>,
    request: BoardRequest,
    temporarily_named: &mut Vec<Id>,
    listen: Listener<'_>,
) -> Result<BoardResponse, Error> {
    let mut ids = Vec::new();
    match request {
        BoardRequest::Run(text) if !command::lines(&text).all(command::can_roll_back) => {
            return Err(Error::new(
                ErrorKind::Script,
                "a program is one step on one page",
                "leave out Undo, Redo and the commands for pages",
            ));
        }
        BoardRequest::Run(text) => {
            let mut verdict = None;
            command::run_script(board, &text, &mut |board, reply| {
                match &reply {
                    Reply::Made(made) => ids.clone_from(made),
                    Reply::Required(id, _) => ids = vec![*id],
                    Reply::Verdict(found) => verdict = Some(found.holds()),
                    _ => {}
                }
                // A remark on each of thousands of points would be slow, and drown the results.
                if !matches!(reply, Reply::Made(_)) {
                    listen(board, reply);
                }
            })?;
            if let Some(holds) = verdict {
                return Ok(BoardResponse::Value(Value::Boolean(holds).into()));
            }
        }
        BoardRequest::Construct(call) => {
            let newest = board.objects().newest();
            let response = respond(board, BoardRequest::Run(call), temporarily_named, listen)?;
            let BoardResponse::Objects(made) = response else { return Ok(response) };
            ids.extend(made.into_iter().map(|(id, _)| id));
            // Free the automatic names: a later statement about `A` must not get whatever was made first.
            for &id in ids.iter().filter(|&&id| Some(id) > newest) {
                let name = (temporarily_named.len() + 1..)
                    .map(|k| format!("_{k}"))
                    .find(|name| board.objects().named(name).is_none())
                    .unwrap_or_default();
                board.apply(Edit::Rename(id, name))?;
                temporarily_named.push(id);
            }
        }
        BoardRequest::Describe(text) => {
            let (_, value) = board.without_active_view(|board| command::evaluate_expression(board, &text))?;
            return Ok(BoardResponse::Text(describe::value(&value, Digits::PRINTED)));
        }
        BoardRequest::Evaluate(text) => {
            return Ok(BoardResponse::Value(
                board.without_active_view(|board| command::evaluate_expression(board, &text))?.1.into(),
            ));
        }
        BoardRequest::Find(name) => {
            let missing =
                || Error::new(ErrorKind::UnknownName, tr!("no object {name}", name), "check the spelling");
            ids.push(board.objects().named(&name).ok_or_else(missing)?.id);
        }
        BoardRequest::Print(text) => listen(board, Reply::Answer(text)),
    }
    Ok(BoardResponse::Objects(ids.into_iter().map(|id| (id, board.objects().display_name(id))).collect()))
}

/// Gives the objects of a finished program their final names. An object in a variable takes that variable's
/// name, if it is free. The rest get automatic names, and the points among them get no label, because there
/// are usually many.
fn assign_names(
    board: &mut Board<'_>,
    variables: Vec<(String, ObjectRef)>,
    temporarily_named: &[Id],
    newest_before: Option<Id>,
) -> Result<(), Error> {
    let mut names = BTreeMap::new();
    // Of two variables with one name, the later hides the earlier.
    for (name, reference) in variables.into_iter().rev().filter(|(name, _)| is_name(name)) {
        let is_free = board.objects().named(&name).is_none() && !names.values().any(|other| *other == name);
        let id = if is_free {
            reference.id.or_else(|| define_from_expression(board, &name, &reference.text))
        } else {
            None
        };
        names.extend(
            id.filter(|&id| Some(id) > newest_before && board.objects().get(id).is_some())
                .map(|id| (id, name)),
        );
    }
    for (&id, name) in &names {
        board.apply(Edit::Rename(id, name.clone()))?;
    }
    for &id in temporarily_named {
        let objects = board.objects();
        let Some(object) = objects.get(id).filter(|object| {
            object.name().is_some_and(|name| name.starts_with('_')) && !names.contains_key(&id)
        }) else {
            continue;
        };
        let name = objects.fresh_name(object.dependency());
        let style = object.style().clone();
        let shows_label = style.shows_label.or((object.kind() == Kind::Point).then_some(false));
        board.apply(Edit::Rename(id, name))?;
        board.apply(Edit::Restyle(id, Style { shows_label, ..style }))?;
    }
    Ok(())
}

/// Makes a named object from an expression. Returns `None` if the expression is constant, or if something
/// that it uses has been deleted.
fn define_from_expression(board: &mut Board<'_>, name: &str, expression: &str) -> Option<Id> {
    // This is a trial. If the statement is refused, the variable simply gets no object.
    let trial = board.transaction(|board| {
        if command::run_statement(board, &format!("{name} = {expression}")).is_err() {
            return Err(());
        }
        match board.objects().named(name) {
            Some(object) if !object.dependency().parents.is_empty() => Ok(object.id),
            _ => Err(()),
        }
    });
    trial.ok()
}

/// Restores the ASCII quotes, minus signs and spaces that a word processor has replaced. Comments and strings
/// in straight quotes are left alone.
fn normalise_punctuation(text: &str) -> String {
    // The character that ends the current string or comment, if one is open.
    let mut closing = None;
    let mut last = ' ';
    let normalise = |letter: char| {
        let before = std::mem::replace(&mut last, letter);
        match (closing, letter) {
            (Some(end), _) => {
                closing = closing.filter(|_| letter != end || before == '\\');
                last = if before == '\\' { ' ' } else { letter };
                letter
            }
            (None, '"' | '`') => {
                closing = Some(letter);
                letter
            }
            (None, '/') if before == '/' => {
                closing = Some('\n');
                letter
            }
            (None, _) if letter.is_whitespace() && !letter.is_ascii() => ' ',
            (None, _) => command::normalize_char(letter),
        }
    };
    text.chars().map(normalise).collect()
}
