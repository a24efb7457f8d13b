//! Programs in Rhai. One runs on a thread of its own, and all that it can do is to send statements
//! of the command language to the board.

mod engine;
#[cfg(test)]
mod tests;

use std::sync::mpsc::{Sender, channel};
use std::time::{Duration, Instant};

use super::background::Job;
use crate::board::{Board, Edit, Id, is_name};
use crate::lang::{self, Error, Listener, Reply};
use crate::ops::Value;

const LONGEST: Duration = Duration::from_secs(30);
const MOST_OBJECTS: usize = 200_000;
const MOST_ORDERS: usize = 300_000;

/// What a program asks of the board.
enum Order {
    Run(String),
    Evaluate(String),
    Find(String),
    Say(String),
}

enum Answer {
    Objects(Vec<(Id, String)>),
    Value(Box<Value>),
}

/// An order, and where its answer goes.
type Errand = (Order, Sender<Result<Answer, Error>>);

fn past_limit(what: impl std::fmt::Display) -> Error {
    Error::new(
        format!("the program went past its limit of {what}"),
        "look for a loop or a recursion with no end",
    )
}

fn out_of_time() -> Error {
    past_limit(format_args!("{} seconds", LONGEST.as_secs()))
}

/// As one step of undo. After a fault, the board is as it was.
pub(super) fn run(board: &mut Board<'_>, text: &str, listen: Listener<'_>) -> Result<(), Error> {
    let (lines, deadline) = (Vec::from_iter(lang::lines(text)), Instant::now() + LONGEST);
    let (orders, errands) = channel::<Errand>();
    let (source, macros) =
        (lines.join("\n"), Vec::from_iter(board.objects().macros().all().map(|known| known.name.clone())));
    let job = Job::start(move || engine::evaluate(&source, &macros, orders, deadline));
    let (newest, most) =
        (board.objects().all().last().map(|own| own.id), board.objects().count() + MOST_OBJECTS);
    board.transaction(|board| {
        // This ends when the program does, since that drops the other end.
        for (count, (order, answers)) in errands.into_iter().enumerate() {
            let answer = match () {
                () if board.objects().count() > most => {
                    Err(past_limit(format_args!("{MOST_OBJECTS} objects")))
                }
                () if count >= MOST_ORDERS => Err(past_limit(format_args!("{MOST_ORDERS} commands"))),
                () if Instant::now() > deadline => Err(out_of_time()),
                () => obey(board, order, listen),
            };
            answers.send(answer).ok();
        }
        let lost = || (None, Error::new("the program could not be run", "try again with more memory free"));
        let variables = job.wait().unwrap_or_else(|| Err(lost())).map_err(|(line, error)| match line {
            Some(number) => error.on_line(number, lines.get(number - 1).copied().unwrap_or_default()),
            None => error,
        })?;
        name_after(board, &variables, newest)
    })
}

fn obey(board: &mut Board<'_>, order: Order, listen: Listener<'_>) -> Result<Answer, Error> {
    let mut ids = Vec::new();
    match order {
        Order::Run(text) if !lang::lines(&text).all(lang::can_be_taken_back) => {
            return Err(Error::new(
                "a program is one step on one page",
                "leave out Undo, Redo and the commands for pages",
            ));
        }
        Order::Run(text) => {
            let mut verdict = None;
            lang::run_script(board, &text, &mut |board, reply| {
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
        Order::Evaluate(text) => {
            return Ok(Answer::Value(board.in_no_view(|board| lang::operand(board, &text))?.1.into()));
        }
        Order::Find(name) => {
            let missing = || Error::new(format!("no object {name}"), "check the spelling");
            ids.push(board.objects().named(&name).ok_or_else(missing)?.id);
        }
        Order::Say(text) => listen(board, Reply::Answer(text)),
    }
    Ok(Answer::Objects(ids.into_iter().map(|id| (id, board.objects().title(id))).collect()))
}

/// What a program has made takes the name of the variable that holds it, unless an older object has that.
fn name_after(board: &mut Board<'_>, variables: &[(String, Id)], newest: Option<Id>) -> Result<(), Error> {
    for (name, id) in variables.iter().filter(|(name, id)| is_name(name) && Some(*id) > newest) {
        let objects = board.objects();
        let holder = objects.named(name).map(|other| (other.id, objects.fresh_name(other.dependency())));
        match holder {
            _ if objects.get(*id).is_none() => continue,
            Some((other, _)) if other == *id || Some(other) <= newest => continue,
            Some((other, fresh)) => _ = board.apply(Edit::Rename(other, fresh))?,
            None => {}
        }
        board.apply(Edit::Rename(*id, name.clone()))?;
    }
    Ok(())
}
