//! Reading the arguments of an action.

use poncelet_math::as_real;
use poncelet_ops::Value;

use crate::board::{Board, Id, Rgb};
use crate::command::eval::{build, explain};
use crate::command::syntax::parser::{Expression, Form};
use crate::command::{Error, ErrorKind};
use crate::i18n::tr;

pub(crate) fn objects(board: &Board<'_>, arguments: &[Expression]) -> Result<Vec<Id>, Error> {
    arguments.iter().map(|argument| object(board, argument)).collect()
}

pub(crate) fn object(board: &Board<'_>, argument: &Expression) -> Result<Id, Error> {
    let found = match &argument.form {
        Form::Name(name) => {
            board.objects().named(name).ok_or_else(|| explain::no_object(board.objects(), name))
        }
        _ => Err(Error::new(
            ErrorKind::InvalidArgument,
            "expected the name of an object",
            "name it first, as in A = (1, 2)",
        )),
    };
    found.map(|object| object.id).map_err(|error| error.at(argument.column))
}

pub(crate) fn real_number(board: &mut Board<'_>, argument: &Expression) -> Result<f64, Error> {
    let number = match build::value(board, argument)? {
        Value::Number(number) => as_real(number.value),
        _ => None,
    };
    number.ok_or_else(|| {
        Error::new(ErrorKind::InvalidArgument, "expected a real number", "write one such as 2.5")
            .at(argument.column)
    })
}

pub(crate) fn text(argument: &Expression) -> Result<&str, Error> {
    match &argument.form {
        Form::Text(text) => Ok(text),
        _ => Err(Error::new(ErrorKind::InvalidArgument, "expected text", "put it in double quotes")
            .at(argument.column)),
    }
}

pub(crate) fn switch(argument: &Expression) -> Result<bool, Error> {
    let word = if let Form::Name(word) = &argument.form { word.to_lowercase().parse().ok() } else { None };
    word.ok_or_else(|| {
        Error::new(ErrorKind::InvalidArgument, "expected a switch", "write true or false").at(argument.column)
    })
}

pub(crate) fn color(argument: &Expression) -> Result<Rgb, Error> {
    let text = text(argument)?;
    text.parse().map_err(|()| {
        Error::new(ErrorKind::InvalidArgument, tr!("no colour \"{text}\"", text), Rgb::forms())
            .at(argument.column)
    })
}

/// The index of a view, from its number; the first, if there is none.
pub(crate) fn view(board: &mut Board<'_>, argument: Option<&Expression>) -> Result<usize, Error> {
    let Some(argument) = argument else { return Ok(0) };
    let count = board.objects().views().all.len();
    let advice = || match count {
        1 => "only view 1 is open; open more with View(Cartesian, Poincare)".to_string(),
        _ => tr!("write a whole number from 1 to {count}", count),
    };
    let number = real_number(board, argument).map_err(|_| {
        Error::new(ErrorKind::InvalidArgument, "expected the number of a view", advice()).at(argument.column)
    })?;
    let is_open = number.fract() == 0.0 && (1.0..=count as f64).contains(&number);
    is_open.then(|| number as usize - 1).ok_or_else(|| {
        Error::new(ErrorKind::InvalidArgument, tr!("there is no view {number}", number), advice())
            .at(argument.column)
    })
}
