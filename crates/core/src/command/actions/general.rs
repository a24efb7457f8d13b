//! The basic actions: printing, moving and deleting objects, undo, and the commonest settings.

use poncelet_ops::{Formula, Kind};

use super::action::Action;
use super::arguments::{
    boolean, color, named_object, named_objects, not_animatable, pixels, positions, real_number, view_index,
};
use super::edits::{restyle, set_sheet};
use super::{reasoning, space};
use crate::animation::Animation;
use crate::board::{Board, Edit, Refusal, Style};
use crate::command::error::Error;
use crate::command::eval::{build, requirements};
use crate::command::reply::Reply;
use crate::command::syntax::ast::{Expr, ExprKind};
use crate::command::syntax::vocabulary::ActionId;
use crate::i18n::tr;
use crate::solve;
use crate::solve::Grab;

/// The longest time that `Animate` runs for, in seconds of the figure's own time.
const MAX_ANIMATION_SECONDS: f64 = 600.0;

pub(super) const ACTIONS: &[Action] = &[
    Action {
        id: ActionId::Print,
        parameters: &["value", "…"],
        help: "Shows values without adding anything to the figure",
        example: "Print(M, Area(t))",
        perform: reasoning::print,
    },
    Action {
        id: ActionId::Drag,
        parameters: &["object", "place", "…"],
        help: "Drags an object through the given positions, or a number through the given values. A line, curve, plane or solid is grabbed at the first position",
        example: "Drag(C, (2, 4), (3, 3))",
        perform: drag,
    },
    Action {
        id: ActionId::NextRoot,
        parameters: &["object"],
        help: "Switches an object with several solutions to the next one, preferring a real solution",
        example: "NextRoot(X)",
        perform: next_root,
    },
    Action {
        id: ActionId::SendToInfinity,
        parameters: &["object"],
        help: "Moves a free point, a free line or a point that slides on a line to infinity; `Drag` brings it back",
        example: "SendToInfinity(D)",
        perform: send_to_infinity,
    },
    Action {
        id: ActionId::Animate,
        parameters: &["driver", "seconds"],
        help: "Advances the animation at once by the given number of seconds; one full cycle takes 8 seconds",
        example: "Animate(P, 2)",
        perform: animate,
    },
    Action {
        id: ActionId::UseGeometry,
        parameters: &["absolute", "[view]"],
        help: "Sets the geometry for new objects: Euclidean, Hyperbolic, Elliptic, a conic as the absolute, a line as the line at infinity, or a number as the curvature. If a view is given, it applies only to objects drawn by hand in that view",
        example: "UseGeometry(Hyperbolic)",
        perform: use_geometry,
    },
    Action {
        id: ActionId::Delete,
        parameters: &["object", "…"],
        help: "Deletes objects and everything that depends on them",
        example: "Delete(P)",
        perform: |board, arguments| {
            board.delete_all(&named_objects(board, arguments)?)?;
            Ok(Reply::Nothing)
        },
    },
    Action {
        id: ActionId::Undo,
        parameters: &[],
        help: "Takes back the last statement or drag",
        example: "Undo()",
        perform: |board, _| {
            board.undo();
            Ok(Reply::Nothing)
        },
    },
    Action {
        id: ActionId::Redo,
        parameters: &[],
        help: "Restores what was last undone",
        example: "Redo()",
        perform: |board, _| {
            board.redo();
            Ok(Reply::Nothing)
        },
    },
    Action {
        id: ActionId::SetColor,
        parameters: &["object", "…", "\"#rrggbb\""],
        help: "Colours objects; a name such as \"red\" will do too",
        example: "SetColor(c, \"red\")",
        perform: |board, arguments| {
            let last = arguments.len() - 1;
            let color = Some(color(&arguments[last])?);
            restyle(board, &arguments[..last], |style| Style { color, ..style })
        },
    },
    Action {
        id: ActionId::SetLineThickness,
        parameters: &["object", "…", "pixels"],
        help: "Sets the line thickness of objects",
        example: "SetLineThickness(c, 5)",
        perform: |board, arguments| {
            let last = arguments.len() - 1;
            let thickness = Some(pixels(
                board,
                &arguments[last],
                Style::THICKNESS_RANGE,
                "the thickness is out of range",
            )?);
            restyle(board, &arguments[..last], |style| Style { thickness, ..style })
        },
    },
    Action {
        id: ActionId::Hide,
        parameters: &["object", "…"],
        help: "Hides objects without hiding those that depend on them",
        example: "Hide(l, m)",
        perform: |board, arguments| restyle(board, arguments, |style| Style { is_hidden: true, ..style }),
    },
    Action {
        id: ActionId::Show,
        parameters: &["object", "…"],
        help: "Shows hidden objects again",
        example: "Show(l)",
        perform: |board, arguments| restyle(board, arguments, |style| Style { is_hidden: false, ..style }),
    },
    Action {
        id: ActionId::ShowLabel,
        parameters: &["object", "…", "true or false"],
        help: "Shows or hides the labels of objects; points and measurements are labelled by default",
        example: "ShowLabel(c, true)",
        perform: |board, arguments| {
            let last = arguments.len() - 1;
            let shows_label = Some(boolean(&arguments[last])?);
            restyle(board, &arguments[..last], |style| Style { shows_label, ..style })
        },
    },
    Action {
        id: ActionId::SetTrace,
        parameters: &["object", "true or false"],
        help: "Sets whether an object leaves a fading trail as it moves",
        example: "SetTrace(M, true)",
        perform: |board, arguments| {
            let has_trail = boolean(&arguments[1])?;
            restyle(board, &arguments[..1], |style| Style { has_trail, ..style })
        },
    },
    Action {
        id: ActionId::ShowGrid,
        parameters: &["true or false"],
        help: "Shows or hides the grid",
        example: "ShowGrid(true)",
        perform: |board, arguments| set_sheet(board, |sheet| &mut sheet.shows_grid, boolean(&arguments[0])?),
    },
    Action {
        id: ActionId::ShowAxes,
        parameters: &["true or false"],
        help: "Shows or hides the axes",
        example: "ShowAxes(true)",
        perform: |board, arguments| set_sheet(board, |sheet| &mut sheet.shows_axes, boolean(&arguments[0])?),
    },
    Action {
        id: ActionId::Title,
        parameters: &["\"text\""],
        help: "Gives the figure a title",
        example: "Title(\"A sample\")",
        perform: |board, arguments| {
            set_sheet(board, |sheet| &mut sheet.title, arguments[0].as_text()?.into())
        },
    },
    Action {
        id: ActionId::Description,
        parameters: &["\"text\""],
        help: "Sets the description shown under the figure's title",
        example: "Description(\"Drag C.\")",
        perform: |board, arguments| {
            set_sheet(board, |sheet| &mut sheet.description, arguments[0].as_text()?.into())
        },
    },
];

fn drag(board: &mut Board<'_>, arguments: &[Expr]) -> Result<Reply, Error> {
    let id = named_object(board, &arguments[0])?;
    if board.objects().kinds(&[id]).iter().any(|kind| kind.is_spatial()) {
        return space::drag(board, id, &arguments[1..]);
    }
    let mut path = positions(board, &arguments[1..])?.into_iter();
    // Anything with an extent is grabbed at the first position.
    let is_point_like = matches!(board.objects().kinds(&[id])[..], [Kind::Point | Kind::Number | Kind::Text]);
    let mut grab = Grab::new(board, id, if is_point_like { None } else { path.next() });
    for position in path {
        grab.move_to(board, position);
    }
    grab.release(board);
    Ok(Reply::Nothing)
}

fn next_root(board: &mut Board<'_>, arguments: &[Expr]) -> Result<Reply, Error> {
    let id = named_object(board, &arguments[0])?;
    let objects = board.evaluated();
    let formula = objects.get(id).map(|object| object.dependency().operation.formula);
    if !matches!(formula, Some(Formula::Several(_))) {
        return Err(Error::invalid_argument(
            tr!("{name} is not one of several results", name = objects.display_name(id)),
            "name an object such as a point where a line meets a circle",
        ));
    }
    if let Some(edit) = solve::next_root(objects, id) {
        board.apply(edit)?;
    }
    requirements::restore_constraints(board, &[id])?;
    Ok(Reply::Nothing)
}

fn send_to_infinity(board: &mut Board<'_>, arguments: &[Expr]) -> Result<Reply, Error> {
    let id = named_object(board, &arguments[0])?;
    let state = solve::state_at_infinity(board.evaluated(), id).ok_or_else(|| {
        Error::invalid_argument(
            tr!("{name} is not free to go to infinity", name = board.objects().display_name(id)),
            "name a free point, a free line, or a point on a line or a ray",
        )
    })?;
    board.apply(Edit::Move(id, state))?;
    requirements::restore_constraints(board, &[id])?;
    Ok(Reply::Nothing)
}

fn animate(board: &mut Board<'_>, arguments: &[Expr]) -> Result<Reply, Error> {
    let id = named_object(board, &arguments[0])?;
    let seconds = real_number(board, &arguments[1])?;
    if !(0.0..=MAX_ANIMATION_SECONDS).contains(&seconds) {
        let suggestion = tr!("use 0 to {limit} seconds", limit = MAX_ANIMATION_SECONDS);
        return Err(
            Error::invalid_argument("the time is out of range", suggestion).at_column(arguments[1].column)
        );
    }
    let mut animation =
        Animation::start(board, id).ok_or_else(|| not_animatable(&board.objects().display_name(id)))?;
    animation.advance(board, seconds);
    animation.stop(board);
    Ok(Reply::Nothing)
}

fn use_geometry(board: &mut Board<'_>, arguments: &[Expr]) -> Result<Reply, Error> {
    // An object hides a keyword of the same name.
    let keyword = match &arguments[0].kind {
        ExprKind::Name(word) if board.objects().named(word).is_none() => word.to_lowercase(),
        ExprKind::Text(word) => word.to_lowercase(),
        _ => String::new(),
    };
    let absolute = match keyword.as_str() {
        "euclidean" => None,
        "hyperbolic" => Some(board.define_curvature(-1.0)?),
        "elliptic" => Some(board.define_curvature(1.0)?),
        "" => Some(build::object(board, &arguments[0])?),
        // Any other word may still be a constant, such as `pi`.
        _ => Some(build::object(board, &arguments[0]).map_err(|_| {
            Error::invalid_argument("no such geometry", Refusal::NoAbsolute.remedy())
                .at_column(arguments[0].column)
        })?),
    };
    let only_in_view = arguments.get(1).map(|number| view_index(board, Some(number))).transpose()?;
    board.use_geometry(absolute, only_in_view)?;
    Ok(Reply::Nothing)
}
