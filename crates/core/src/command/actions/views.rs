//! Actions that open views and set them up.

use glam::{DMat3, DVec2};
use poncelet_ops::Kind;

use super::action::Action;
use super::arguments::{
    boolean, named_object, named_objects, number_in_range, real_numbers, view_index, view_index_of_kind,
};
use super::edits::change_view;
use crate::board::{Board, Edit, View, ViewKind, Views, Window};
use crate::command::error::Error;
use crate::command::eval::build;
use crate::command::reply::Reply;
use crate::command::spelling::closest_match;
use crate::command::syntax::ast::{Expr, ExprKind};
use crate::command::syntax::vocabulary::ActionId;
use crate::i18n::tr;
use crate::view::{Canvas, Chart, fitting, navigate};

pub(super) const ACTIONS: &[Action] = &[
    Action {
        id: ActionId::View,
        parameters: &["kind", "…"],
        help: "Shows the figure in up to four views: Cartesian, Poincare, HalfPlane, Sphere, Dual, Graph or Solid",
        example: "View(Cartesian, Poincare)",
        perform: open_views,
    },
    Action {
        id: ActionId::Window,
        parameters: &["xmin", "ymin", "xmax", "ymax", "[view]"],
        help: "Sets the rectangle that a view must show. In a disc or sphere view, the outline is the unit circle in these coordinates",
        example: "Window(-8, -5, 8, 5)",
        perform: set_window,
    },
    Action {
        id: ActionId::Fit,
        parameters: &["[view]"],
        help: "Brings the whole figure into view",
        example: "Fit()",
        perform: |board, arguments| {
            let index = view_index(board, arguments.first())?;
            let mut fitted = board.evaluated().views().all[index].clone();
            fitting::fit(board.objects(), &mut fitted);
            change_view(board, index, |view| *view = fitted)
        },
    },
    Action {
        id: ActionId::LookAt,
        parameters: &["place", "[view]"],
        help: "Centres a view on a position; in a dual view, makes that position the centre of the duality",
        example: "LookAt(C)",
        perform: look_at,
    },
    Action {
        id: ActionId::Posture,
        parameters: &["view", "entry", "…"],
        help: "Sets the position and rotation of a curved, dual or solid view with a 3 × 3 matrix, given column by column",
        example: "Posture(2, 0, 1, 0, -1, 0, 0, 0, 0, 1)",
        perform: |board, arguments| {
            let index = view_index(board, arguments.first())?;
            let entries = real_numbers(board, &arguments[1..])?;
            let posture = (entries.len() == 9).then(|| DMat3::from_cols_slice(&entries));
            let posture =
                posture.filter(|&posture| board.objects().views().all[index].kind.is_valid_posture(posture));
            let posture = posture.ok_or_else(|| {
                Error::invalid_argument("that is no motion of the view's model", "use LookAt")
            })?;
            change_view(board, index, |view| view.posture = posture)
        },
    },
    Action {
        id: ActionId::Tilt,
        parameters: &["angle", "[view]"],
        help: "Tilts a Cartesian view back by up to 85°; at 57° or more, the line at infinity is visible",
        example: "Tilt(70°)",
        perform: |board, arguments| {
            let tilt =
                number_in_range(board, &arguments[0], View::TILT_RANGE, "use 0° to 85°, with the sign °")?;
            let index = view_index_of_kind(board, arguments.get(1), ViewKind::Cartesian)?;
            change_view(board, index, |view| view.tilt = tilt)
        },
    },
    Action {
        id: ActionId::Morph,
        parameters: &["amount", "[view]"],
        help: "Blends a Poincare view between the Klein model (0) and the Poincaré model (1)",
        example: "Morph(0.5)",
        perform: |board, arguments| {
            let morph = number_in_range(
                board,
                &arguments[0],
                0.0..=1.0,
                "use 0 for Klein's model to 1 for Poincaré's",
            )?;
            let index = view_index_of_kind(board, arguments.get(1), ViewKind::Poincare)?;
            change_view(board, index, |view| view.morph = morph)
        },
    },
    Action {
        id: ActionId::ViewMap,
        parameters: &["map or None", "[view]"],
        help: "Makes a Cartesian view show the image of the figure under a collineation or a correlation",
        example: "ViewMap(T)",
        perform: set_view_map,
    },
    Action {
        id: ActionId::ShowComplex,
        parameters: &["true or false", "[view]"],
        help: "Shows or hides the real representations of complex objects in one view",
        example: "ShowComplex(false)",
        perform: |board, arguments| {
            let shows = boolean(&arguments[0])?;
            let index = view_index(board, arguments.get(1))?;
            change_view(board, index, |view| view.shows_complex = shows)
        },
    },
    Action {
        id: ActionId::HideIn,
        parameters: &["view", "object", "…"],
        help: "Hides objects in one view only",
        example: "HideIn(1, l, m)",
        perform: |board, arguments| {
            let index = view_index(board, arguments.first())?;
            let ids = named_objects(board, &arguments[1..])?;
            change_view(board, index, |view| view.hidden.extend(ids))
        },
    },
    Action {
        id: ActionId::ShowIn,
        parameters: &["view", "object", "…"],
        help: "Shows objects again that `HideIn` hid in a view",
        example: "ShowIn(1, c)",
        perform: |board, arguments| {
            let index = view_index(board, arguments.first())?;
            let ids = named_objects(board, &arguments[1..])?;
            change_view(board, index, |view| view.hidden.retain(|id| !ids.contains(id)))
        },
    },
    Action {
        id: ActionId::PlaceNode,
        parameters: &["object", "place", "[view]"],
        help: "Moves an object's node to a position in a Graph view; the top of the graph is at (0, 6)",
        example: "PlaceNode(A, (-8, 7))",
        perform: |board, arguments| {
            let id = named_object(board, &arguments[0])?;
            let position = build::position(board, &arguments[1])?;
            let index = view_index_of_kind(board, arguments.get(2), ViewKind::Graph)?;
            change_view(board, index, |view| _ = view.node_positions.insert(id, position))
        },
    },
    Action {
        id: ActionId::Split,
        parameters: &["share", "[share]"],
        help: "Sets the fraction of the width that the first view takes, and the fraction of the height that the top row takes",
        example: "Split(0.6)",
        perform: |board, arguments| {
            let mut views = board.objects().views().clone();
            for (axis, fraction) in arguments.iter().enumerate() {
                views.split[axis] = number_in_range(board, fraction, Views::SPLIT_RANGE, "use 0.15 to 0.85")?;
            }
            board.apply(Edit::Views(views))?;
            Ok(Reply::Nothing)
        },
    },
];

fn view_kind(argument: &Expr) -> Result<ViewKind, Error> {
    let word = argument.as_word().unwrap_or_default();
    ViewKind::from_name(word).ok_or_else(|| {
        let words = ViewKind::ALL.map(ViewKind::name);
        let suggestion = match closest_match(word, words) {
            _ if word.eq_ignore_ascii_case("Klein") => tr!("write View(Poincare), and then Morph(0)"),
            Some(known) => tr!("did you mean {known}?", known),
            None => tr!("write one of {list}", list = words.join(", ")),
        };
        Error::invalid_argument("no such kind of view", suggestion).at_column(argument.column)
    })
}

/// Opens one view for each argument, and closes the rest. A view of the right kind stays as it is.
fn open_views(board: &mut Board<'_>, arguments: &[Expr]) -> Result<Reply, Error> {
    if let Some(extra) = arguments.get(Views::MAX_COUNT) {
        return Err(Error::limit_exceeded(
            tr!("there can be at most {limit} views", limit = Views::MAX_COUNT),
            "leave the rest out",
        )
        .at_column(extra.column));
    }
    for (index, argument) in arguments.iter().enumerate() {
        let kind = view_kind(argument)?;
        let mut views = board.objects().views().clone();
        if views.all.get(index).is_some_and(|old| old.kind == kind) {
            continue;
        }
        let mut new = board.natural_view(kind, 1.0)?;
        if matches!(kind, ViewKind::Dual | ViewKind::Solid) {
            fitting::fit(board.evaluated(), &mut new);
        }
        // Without a window, an exported script would fit the view anew each time it is run.
        if kind == ViewKind::Dual && new.window.is_none() {
            new.window = Window::new(DVec2::NEG_ONE, DVec2::ONE);
        }
        // A script may set the window before the kind, so it is kept. When a user works in a view, the
        // window is only where they last looked, and is dropped.
        let keeps_window = index == 0
            && board.objects().active_view().is_none()
            && ![kind, views.all[0].kind].contains(&ViewKind::Graph);
        new.window = views.all[0].window.filter(|_| keeps_window).or(new.window);
        views.all.splice(index..views.all.len().min(index + 1), [new]);
        board.apply(Edit::Views(views))?;
    }
    let mut views = board.objects().views().clone();
    views.all.truncate(arguments.len());
    board.apply(Edit::Views(views))?;
    Ok(Reply::Nothing)
}

fn set_window(board: &mut Board<'_>, arguments: &[Expr]) -> Result<Reply, Error> {
    let edges = real_numbers(board, &arguments[..4])?;
    let window =
        Window::new(DVec2::from_slice(&edges[..2]), DVec2::from_slice(&edges[2..])).ok_or_else(|| {
            Error::invalid_argument("the window is empty or out of range", Window::limits_hint())
        })?;
    let index = view_index(board, arguments.get(4))?;
    change_view(board, index, |view| view.window = Some(window))
}

fn look_at(board: &mut Board<'_>, arguments: &[Expr]) -> Result<Reply, Error> {
    let target = build::position(board, &arguments[0])?;
    let index = view_index(board, arguments.get(1))?;
    let objects = board.evaluated();
    let canvas = Canvas::default();
    let mut turned = objects.views().all[index].clone();
    // Ignore the tilt, so that the target ends up in the middle of the window however the view leans.
    let upright = View { tilt: 0.0, ..turned.clone() };
    let window = turned.window.unwrap_or_else(|| navigate::default_window(turned.kind, canvas, 0.0));
    Chart::new(objects, &upright, window, canvas).centre_on(&mut turned, target).map_err(|_| {
        Error::invalid_argument(
            tr!("view {number} does not show that place", number = index + 1),
            "name a place well within its plane",
        )
        .at_column(arguments[0].column)
    })?;
    change_view(board, index, |view| *view = turned)
}

fn set_view_map(board: &mut Board<'_>, arguments: &[Expr]) -> Result<Reply, Error> {
    // An object called `None` hides the keyword.
    let is_none = match &arguments[0].kind {
        ExprKind::Name(word) => word.eq_ignore_ascii_case("None") && board.objects().named(word).is_none(),
        _ => false,
    };
    let map = (!is_none).then(|| build::object(board, &arguments[0])).transpose()?;
    if let [kind] = board.objects().kinds(map.as_slice())[..]
        && !matches!(kind, Kind::Collineation | Kind::Correlation)
    {
        let cause = tr!("a {noun} cannot stand in front of a view", noun = tr(kind.noun()));
        return Err(Error::invalid_argument(cause, "give a collineation, a correlation, or None")
            .at_column(arguments[0].column));
    }
    let index = view_index_of_kind(board, arguments.get(1), ViewKind::Cartesian)?;
    change_view(board, index, |view| view.map = map)
}
