//! Moving things in space, and moving round them.

use std::f64::consts::FRAC_PI_2;

use glam::DVec3;
use poncelet_ops::Value;

use super::arguments::real_number;
use super::registry::Action;
use super::views::{change, view_of_kind, within};
use crate::board::{Board, Id, ViewKind};
use crate::command::eval::build;
use crate::command::syntax::parser::Expression;
use crate::command::{Error, ErrorKind, Reply};
use crate::solve::SpaceGrab;
use crate::view::Orbit;

pub(crate) const ACTIONS: &[Action] = &[Action {
    name: "Orbit",
    parameters: &["azimuth", "elevation", "[view]"],
    help: "Has a solid view look from a direction: so far round from the x axis, and so far above the paper",
    example: "Orbit(30°, 20°)",
    perform: |board, arguments| {
        let azimuth = real_number(board, &arguments[0])?;
        let elevation =
            within(board, &arguments[1], -FRAC_PI_2..=FRAC_PI_2, "use -90° to 90°, with the sign °")?;
        let k = view_of_kind(board, arguments.get(2), ViewKind::Solid)?;
        change(board, k, |view| view.posture = Orbit::from(azimuth, elevation).posture())
    },
}];

pub(crate) fn drag(board: &mut Board<'_>, id: Id, arguments: &[Expression]) -> Result<Reply, Error> {
    let place = |argument: &Expression| match build::exact_value(board, argument)?.0 {
        Value::SpacePoint(point) => Ok(point.place()),
        _ => Err(Error::new(
            ErrorKind::InvalidArgument,
            "this takes a place in space",
            "write one such as (1, 2, 3)",
        )
        .at(argument.column)),
    };
    let places: Vec<DVec3> = arguments.iter().map(place).collect::<Result<_, _>>()?;
    let start = match board.settled().get(id).map(|object| object.value()) {
        Some(Value::SpacePoint(point)) => point.place(),
        _ => places[0],
    };
    if let Some(grab) = SpaceGrab::new(board, id) {
        places.into_iter().for_each(|place| grab.shift(board, place - start));
        grab.release(board);
    }
    Ok(Reply::Nothing)
}
