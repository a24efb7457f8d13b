//! Programs in Rhai. One runs on a thread of its own, and all that it can do is to send statements
//! of the command language to the board.

mod engine;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::mpsc::{Sender, channel};
use std::time::{Duration, Instant};

use engine::Term;
use poncelet_core::board::{Board, Edit, Id, Style, is_name};
use poncelet_core::command;
use poncelet_core::command::print::describe;
use poncelet_core::command::print::describe::Digits;
use poncelet_core::command::{Error, ErrorKind, Listener, Reply};
use poncelet_core::i18n::tr;
use poncelet_ops::{Kind, Value};

use crate::jobs::Job;

const LONGEST: Duration = Duration::from_secs(20);
const MAX_OBJECTS: usize = 100_000;
const MAX_ORDERS: usize = 300_000;

/// What a program asks of the board.
enum Order {
    Run(String),
    /// A call, whose results have working names until the program ends.
    Make(String),
    Evaluate(String),
    Describe(String),
    Find(String),
    Say(String),
}

enum Answer {
    Objects(Vec<(Id, String)>),
    Value(Box<Value>),
    Words(String),
}

/// An order, and where its answer goes.
type Errand = (Order, Sender<Result<Answer, Error>>);

fn past_limit(what: impl std::fmt::Display) -> Error {
    Error::new(
        ErrorKind::Script,
        tr!("the program went past its limit of {what}", what = tr(what)),
        "look for a loop with no end, or make the work smaller",
    )
}

fn out_of_time() -> Error {
    past_limit(tr!("{limit} seconds", limit = LONGEST.as_secs()))
}

/// As one step of undo. After a fault, the board is as it was.
pub(crate) fn run(board: &mut Board<'_>, text: &str, listen: Listener<'_>) -> Result<(), Error> {
    let (lines, deadline) = (Vec::from_iter(command::lines(text)), Instant::now() + LONGEST);
    let (orders, errands) = channel::<Errand>();
    let (source, macros) = (
        with_plain_signs(&lines.join("\n")),
        Vec::from_iter(board.objects().macros().all().map(|known| known.name.clone())),
    );
    let job = Job::start(move || engine::evaluate(&source, &macros, orders, deadline));
    let (newest, most) = (board.objects().newest(), board.objects().count() + MAX_OBJECTS);
    let mut working = Vec::new();
    board.transaction(|board| {
        // This ends when the program does, since that drops the other end.
        for (count, (order, answers)) in errands.into_iter().enumerate() {
            let answer = match () {
                () if board.objects().count() > most => {
                    Err(past_limit(tr!("{limit} objects", limit = MAX_OBJECTS)))
                }
                () if count >= MAX_ORDERS => Err(past_limit(tr!("{limit} commands", limit = MAX_ORDERS))),
                () if Instant::now() > deadline => Err(out_of_time()),
                () => obey(board, order, &mut working, listen),
            };
            answers.send(answer).ok();
        }
        let lost = || {
            (
                None,
                Error::new(
                    ErrorKind::Script,
                    "the program could not be run",
                    "try again with more memory free",
                ),
            )
        };
        let variables = job.wait().unwrap_or_else(|| Err(lost())).map_err(|(line, error)| match line {
            Some(number) => error.on_line(number, lines.get(number - 1).copied().unwrap_or_default()),
            None => error,
        })?;
        name_all(board, variables, &working, newest)
    })
}

fn obey(
    board: &mut Board<'_>,
    order: Order,
    working: &mut Vec<Id>,
    listen: Listener<'_>,
) -> Result<Answer, Error> {
    let mut ids = Vec::new();
    match order {
        Order::Run(text) if !command::lines(&text).all(command::can_be_taken_back) => {
            return Err(Error::new(
                ErrorKind::Script,
                "a program is one step on one page",
                "leave out Undo, Redo and the commands for pages",
            ));
        }
        Order::Run(text) => {
            let mut verdict = None;
            command::run_script(board, &text, &mut |board, reply| {
                match &reply {
                    Reply::Made(made) => ids.clone_from(made),
                    Reply::Required(id, _) => ids = vec![*id],
                    Reply::Verdict(own) => verdict = Some(own.holds()),
                    _ => {}
                }
                // A remark on each of thousands of points would be slow, and drown the results.
                if !matches!(reply, Reply::Made(_)) {
                    listen(board, reply);
                }
            })?;
            if let Some(holds) = verdict {
                return Ok(Answer::Value(Value::Boolean(holds).into()));
            }
        }
        Order::Make(call) => {
            let newest = board.objects().newest();
            let answer = obey(board, Order::Run(call), working, listen)?;
            let Answer::Objects(made) = answer else { return Ok(answer) };
            ids.extend(made.into_iter().map(|(id, _)| id));
            // A statement that says A must not get whatever happened to be made first.
            for &id in ids.iter().filter(|&&id| Some(id) > newest) {
                let names = (working.len() + 1..).map(|k| format!("_{k}"));
                let name =
                    names.into_iter().find(|name| board.objects().named(name).is_none()).unwrap_or_default();
                board.apply(Edit::Rename(id, name))?;
                working.push(id);
            }
        }
        Order::Describe(text) => {
            let (_, value) = board.in_no_view(|board| command::operand(board, &text))?;
            return Ok(Answer::Words(describe::value(&value, Digits::PRINTED)));
        }
        Order::Evaluate(text) => {
            return Ok(Answer::Value(board.in_no_view(|board| command::operand(board, &text))?.1.into()));
        }
        Order::Find(name) => {
            let missing =
                || Error::new(ErrorKind::Script, tr!("no object {name}", name), "check the spelling");
            ids.push(board.objects().named(&name).ok_or_else(missing)?.id);
        }
        Order::Say(text) => listen(board, Reply::Answer(text)),
    }
    Ok(Answer::Objects(ids.into_iter().map(|id| (id, board.objects().title(id))).collect()))
}

/// What a variable holds takes its name, unless another object has that. The rest get the usual
/// names; the points among them are mostly many, and get no label.
fn name_all(
    board: &mut Board<'_>,
    variables: Vec<(String, Term)>,
    working: &[Id],
    newest: Option<Id>,
) -> Result<(), Error> {
    let mut names = BTreeMap::new();
    // Of two variables with one name, the later hides the earlier.
    for (name, term) in variables.into_iter().rev().filter(|(name, _)| is_name(name)) {
        let is_free = board.objects().named(&name).is_none() && !names.values().any(|other| *other == name);
        let id = if is_free { term.id.or_else(|| give_a_body(board, &name, &term.text)) } else { None };
        names.extend(
            id.filter(|&id| Some(id) > newest && board.objects().get(id).is_some()).map(|id| (id, name)),
        );
    }
    for (&id, name) in &names {
        board.apply(Edit::Rename(id, name.clone()))?;
    }
    for &id in working {
        let objects = board.objects();
        let Some(object) = objects
            .get(id)
            .filter(|own| own.name().is_some_and(|name| name.starts_with('_')) && !names.contains_key(&id))
        else {
            continue;
        };
        let (name, style) = (objects.fresh_name(object.dependency()), object.style().clone());
        let shows_label = style.shows_label.or((object.kind() == Kind::Point).then_some(false));
        board.apply(Edit::Rename(id, name))?;
        board.apply(Edit::Restyle(id, Style { shows_label, ..style }))?;
    }
    Ok(())
}

/// Makes an object of an expression, unless that is a constant or what it reads is gone.
fn give_a_body(board: &mut Board<'_>, name: &str, expression: &str) -> Option<Id> {
    let made = board.transaction(|board| {
        command::run_statement(board, &format!("{name} = {expression}")).map_err(drop)?;
        board
            .objects()
            .named(name)
            .filter(|own| !own.dependency().parents.is_empty())
            .map(|own| own.id)
            .ok_or(())
    });
    made.ok()
}

/// With the signs that a word processor has replaced, but for those within plain quotes.
fn with_plain_signs(text: &str) -> String {
    let (mut closing, mut last) = (None, ' ');
    let plain = |letter: char| {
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
            (None, _) => command::plain(letter),
        }
    };
    text.chars().map(plain).collect()
}
