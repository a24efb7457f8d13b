//! Actions in space: dragging an object, and turning the camera of a solid view.

use std::f64::consts::FRAC_PI_2;

use glam::DVec3;
use poncelet_ops::Value;

use super::action::Action;
use super::arguments::{number_in_range, real_number, view_index_of_kind};
use super::edits::change_view;
use crate::board::{Board, Id, ViewKind};
use crate::command::error::Error;
use crate::command::eval::build;
use crate::command::reply::Reply;
use crate::command::syntax::ast::Expr;
use crate::command::syntax::vocabulary::ActionId;
use crate::solve::SpaceGrab;
use crate::view::Orbit;

pub(super) const ACTIONS: &[Action] = &[Action {
    id: ActionId::Orbit,
    parameters: &["azimuth", "elevation", "[view]"],
    help: "Sets the direction from which a solid view looks: the azimuth from the x axis and the elevation above the plane z = 0",
    example: "Orbit(30°, 20°)",
    perform: |board, arguments| {
        let azimuth = real_number(board, &arguments[0])?;
        let elevation = number_in_range(
            board,
            &arguments[1],
            -FRAC_PI_2..=FRAC_PI_2,
            "use -90° to 90°, with the sign °",
        )?;
        let index = view_index_of_kind(board, arguments.get(2), ViewKind::Solid)?;
        change_view(board, index, |view| {
            view.posture = Orbit::from_angles(azimuth, elevation).view_transform()
        })
    },
}];

/// Drags an object through positions in space. A plane or a solid is grabbed at the first of them.
pub(super) fn drag(board: &mut Board<'_>, id: Id, arguments: &[Expr]) -> Result<Reply, Error> {
    let path: Vec<DVec3> =
        arguments.iter().map(|argument| space_position(board, argument)).collect::<Result<_, _>>()?;
    let start = match board.evaluated().get(id).map(|object| object.value()) {
        Some(Value::SpacePoint(point)) => point.position(),
        _ => path[0],
    };
    if let Some(grab) = SpaceGrab::new(board, id) {
        for position in path {
            grab.move_to_offset(board, position - start);
        }
        grab.release(board);
    }
    Ok(Reply::Nothing)
}

fn space_position(board: &mut Board<'_>, argument: &Expr) -> Result<DVec3, Error> {
    match build::exact_value(board, argument)?.value {
        Value::SpacePoint(point) => Ok(point.position()),
        _ => Err(Error::invalid_argument("this takes a place in space", "write one such as (1, 2, 3)")
            .at_column(argument.column)),
    }
}
