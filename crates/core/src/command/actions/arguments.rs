//! Reads the arguments of actions. Each error points at the column of its argument.

use std::ops::RangeInclusive;

use glam::DVec2;
use poncelet_math::as_real;
use poncelet_ops::Value;

use crate::board::{Board, Id, Rgb, ViewKind};
use crate::command::error::Error;
use crate::command::eval::{build, diagnostics};
use crate::command::syntax::ast::{Expr, ExprKind};
use crate::i18n::tr;

/// Reads the name of an existing object.
pub(super) fn named_object(board: &Board<'_>, argument: &Expr) -> Result<Id, Error> {
    let found = match &argument.kind {
        ExprKind::Name(name) => {
            board.objects().named(name).ok_or_else(|| diagnostics::unknown_object(board.objects(), name))
        }
        _ => {
            Err(Error::invalid_argument("expected the name of an object", "name it first, as in A = (1, 2)"))
        }
    };
    found.map(|object| object.id).map_err(|error| error.at_column(argument.column))
}

pub(super) fn named_objects(board: &Board<'_>, arguments: &[Expr]) -> Result<Vec<Id>, Error> {
    arguments.iter().map(|argument| named_object(board, argument)).collect()
}

/// Evaluates each argument as a position in world coordinates.
pub(super) fn positions(board: &mut Board<'_>, arguments: &[Expr]) -> Result<Vec<DVec2>, Error> {
    arguments.iter().map(|argument| build::position(board, argument)).collect()
}

pub(super) fn real_number(board: &mut Board<'_>, argument: &Expr) -> Result<f64, Error> {
    let number = match build::value(board, argument)? {
        Value::Number(number) => as_real(number.value),
        _ => None,
    };
    number.ok_or_else(|| {
        Error::invalid_argument("expected a real number", "write one such as 2.5").at_column(argument.column)
    })
}

pub(super) fn real_numbers(board: &mut Board<'_>, arguments: &[Expr]) -> Result<Vec<f64>, Error> {
    arguments.iter().map(|argument| real_number(board, argument)).collect()
}

/// Reads a number in a range. One that is outside it by a mere rounding error is clamped.
pub(super) fn number_in_range(
    board: &mut Board<'_>,
    argument: &Expr,
    range: RangeInclusive<f64>,
    suggestion: &str,
) -> Result<f64, Error> {
    let number = real_number(board, argument)?;
    let clamped = number.clamp(*range.start(), *range.end());
    if (number - clamped).abs() < 1e-12 {
        Ok(clamped)
    } else {
        Err(Error::invalid_argument("the number is out of range", suggestion).at_column(argument.column))
    }
}

/// Reads a size in pixels. `cause` is the message for one that is outside the range.
pub(super) fn pixels(
    board: &mut Board<'_>,
    argument: &Expr,
    range: RangeInclusive<f32>,
    cause: &str,
) -> Result<f32, Error> {
    let pixels = real_number(board, argument)? as f32;
    if !range.contains(&pixels) {
        let suggestion = tr!("use {least} to {most} pixels", least = range.start(), most = range.end());
        return Err(Error::invalid_argument(cause, suggestion).at_column(argument.column));
    }
    Ok(pixels)
}

/// Reads `true` or `false`, in any letter case.
pub(super) fn boolean(argument: &Expr) -> Result<bool, Error> {
    let parsed = match &argument.kind {
        ExprKind::Name(word) => word.to_lowercase().parse().ok(),
        _ => None,
    };
    parsed.ok_or_else(|| {
        Error::invalid_argument("expected a switch", "write true or false").at_column(argument.column)
    })
}

pub(super) fn color(argument: &Expr) -> Result<Rgb, Error> {
    let text = argument.as_text()?;
    text.parse().map_err(|_| {
        Error::invalid_argument(tr!("no colour \"{text}\"", text), Rgb::syntax_hint())
            .at_column(argument.column)
    })
}

/// Reads the number of an open view, counted from 1, and returns its index. With no argument it is 0.
pub(super) fn view_index(board: &mut Board<'_>, argument: Option<&Expr>) -> Result<usize, Error> {
    let Some(argument) = argument else { return Ok(0) };
    let count = board.objects().views().all.len();
    let error = |cause: &str| {
        let suggestion = match count {
            1 => "only view 1 is open; open more with View(Cartesian, Poincare)".to_string(),
            _ => tr!("write a whole number from 1 to {count}", count),
        };
        Error::invalid_argument(cause, suggestion).at_column(argument.column)
    };
    let number = real_number(board, argument).map_err(|_| error("expected the number of a view"))?;
    if number.fract() == 0.0 && (1.0..=count as f64).contains(&number) {
        Ok(number as usize - 1)
    } else {
        Err(error(&tr!("there is no view {number}", number)))
    }
}

/// Reads the number of a view of the given kind, and returns its index. With no argument it is that
/// of the first such view.
pub(super) fn view_index_of_kind(
    board: &mut Board<'_>,
    argument: Option<&Expr>,
    kind: ViewKind,
) -> Result<usize, Error> {
    let first = board.objects().views().all.iter().position(|view| view.kind == kind);
    let index = if argument.is_some() { Some(view_index(board, argument)?) } else { first };
    index.filter(|&index| board.objects().views().all[index].kind == kind).ok_or_else(|| {
        let word = kind.name();
        let suggestion = match first {
            Some(index) => tr!("view {number} is one", number = index + 1),
            None => tr!("open one with View({word})", word),
        };
        Error::invalid_argument(tr!("that takes a {word} view", word), suggestion)
    })
}

/// Returns the error for an object that an animation cannot drive.
pub(super) fn not_animatable(name: &str) -> Error {
    Error::invalid_argument(
        tr!("{name} has no course to run along", name),
        "name a real number, or something that slides, such as a point on a circle",
    )
}
