//! The statements that open views and set them up.

use std::ops::RangeInclusive;

use glam::DVec2;
use poncelet_ops::Kind;

use super::arguments::{object, objects, real_number, switch, view};
use super::registry::Action;
use crate::board::{Board, Edit, View, ViewKind, Views, Window};
use crate::command::eval::build;
use crate::command::syntax::parser::{Expression, Form};
use crate::command::{Error, ErrorKind, Reply, closest};
use crate::i18n::tr;
use crate::view::{Canvas, Chart, fitting, navigate};

pub(crate) const ACTIONS: &[Action] = &[
    Action {
        name: "View",
        parameters: &["kind", "…"],
        help: "Shows the figure in up to four views: Cartesian, Poincare, HalfPlane, Sphere, Dual, Graph or Solid",
        example: "View(Cartesian, Poincare)",
        perform: open,
    },
    Action {
        name: "Window",
        parameters: &["xmin", "ymin", "xmax", "ymax", "[view]"],
        help: "Sets the least area in view. A disc or a sphere is the unit circle of these coordinates",
        example: "Window(-8, -5, 8, 5)",
        perform: window,
    },
    Action {
        name: "Fit",
        parameters: &["[view]"],
        help: "Brings the whole figure into view",
        example: "Fit()",
        perform: |board, arguments| {
            let k = view(board, arguments.first())?;
            let mut fitted = board.settled().views().all[k].clone();
            fitting::fit(board.objects(), &mut fitted);
            change(board, k, |view| *view = fitted)
        },
    },
    Action {
        name: "LookAt",
        parameters: &["place", "[view]"],
        help: "Pans or turns a view until a place is in its middle; in a dual view, makes it the centre of the duality",
        example: "LookAt(C)",
        perform: look_at,
    },
    Action {
        name: "Posture",
        parameters: &["view", "entry", "…"],
        help: "Pans and turns a curved, dual or solid view by a matrix, given as nine numbers by columns",
        example: "Posture(2, 0, 1, 0, -1, 0, 0, 0, 0, 1)",
        perform: |board, arguments| {
            let k = view(board, arguments.first())?;
            let entries: Vec<_> =
                arguments[1..].iter().map(|entry| real_number(board, entry)).collect::<Result<_, _>>()?;
            let posture = (entries.len() == 9).then(|| glam::DMat3::from_cols_slice(&entries));
            let posture = posture.filter(|&posture| board.objects().views().all[k].kind.admits(posture));
            let posture = posture.ok_or_else(|| {
                Error::new(ErrorKind::InvalidArgument, "that is no motion of the view's model", "use LookAt")
            })?;
            change(board, k, |view| view.posture = posture)
        },
    },
    Action {
        name: "Tilt",
        parameters: &["angle", "[view]"],
        help: "Leans a Cartesian view back by up to 85°; from 57° on, the line at infinity is in sight",
        example: "Tilt(70°)",
        perform: |board, arguments| {
            let tilt = within(board, &arguments[0], View::TILTS, "use 0° to 85°, with the sign °")?;
            let k = view_of_kind(board, arguments.get(1), ViewKind::Cartesian)?;
            change(board, k, |view| view.tilt = tilt)
        },
    },
    Action {
        name: "Morph",
        parameters: &["amount", "[view]"],
        help: "Takes a Poincare view from Klein's model, at 0, to Poincaré's, at 1",
        example: "Morph(0.5)",
        perform: |board, arguments| {
            let morph =
                within(board, &arguments[0], 0.0..=1.0, "use 0 for Klein's model to 1 for Poincaré's")?;
            let k = view_of_kind(board, arguments.get(1), ViewKind::Poincare)?;
            change(board, k, |view| view.morph = morph)
        },
    },
    Action {
        name: "ViewMap",
        parameters: &["map or None", "[view]"],
        help: "Puts a collineation or a correlation in front of a Cartesian view, which then shows the images",
        example: "ViewMap(T)",
        perform: view_map,
    },
    Action {
        name: "ShowComplex",
        parameters: &["true or false", "[view]"],
        help: "Switches the real images of complex elements in one view",
        example: "ShowComplex(false)",
        perform: |board, arguments| {
            let (shows, k) = (switch(&arguments[0])?, view(board, arguments.get(1))?);
            change(board, k, |view| view.shows_complex = shows)
        },
    },
    Action {
        name: "HideIn",
        parameters: &["view", "object", "…"],
        help: "Hides objects in one view alone",
        example: "HideIn(1, l, m)",
        perform: |board, arguments| {
            let (k, ids) = (view(board, arguments.first())?, objects(board, &arguments[1..])?);
            change(board, k, |view| view.hidden.extend(ids))
        },
    },
    Action {
        name: "ShowIn",
        parameters: &["view", "object", "…"],
        help: "Takes back `HideIn`",
        example: "ShowIn(1, c)",
        perform: |board, arguments| {
            let (k, ids) = (view(board, arguments.first())?, objects(board, &arguments[1..])?);
            change(board, k, |view| view.hidden.retain(|id| !ids.contains(id)))
        },
    },
    Action {
        name: "PlaceNode",
        parameters: &["object", "place", "[view]"],
        help: "Puts an object's node at a place in a graph, whose top is at (0, 6)",
        example: "PlaceNode(A, (-8, 7))",
        perform: |board, arguments| {
            let (id, place) = (object(board, &arguments[0])?, build::place(board, &arguments[1])?);
            let k = view_of_kind(board, arguments.get(2), ViewKind::Graph)?;
            change(board, k, |view| _ = view.nodes.insert(id, place))
        },
    },
    Action {
        name: "Split",
        parameters: &["share", "[share]"],
        help: "Sets the first view's share of the width, and the top row's share of the height",
        example: "Split(0.6)",
        perform: |board, arguments| {
            let mut views = board.objects().views().clone();
            for (k, share) in arguments.iter().enumerate() {
                views.split[k] = within(board, share, Views::SHARES, "use 0.15 to 0.85")?;
            }
            board.apply(Edit::Views(views))?;
            Ok(Reply::Nothing)
        },
    },
];

pub(crate) fn change(
    board: &mut Board<'_>,
    view: usize,
    how: impl FnOnce(&mut View),
) -> Result<Reply, Error> {
    board.change_view(view, how)?;
    Ok(Reply::Nothing)
}

pub(crate) fn within(
    board: &mut Board<'_>,
    argument: &Expression,
    range: RangeInclusive<f64>,
    advice: &str,
) -> Result<f64, Error> {
    let number = real_number(board, argument)?;
    let nearest = number.clamp(*range.start(), *range.end());
    ((number - nearest).abs() < 1e-12).then_some(nearest).ok_or_else(|| {
        Error::new(ErrorKind::InvalidArgument, "the number is out of range", advice).at(argument.column)
    })
}

/// The view with that number, or else the first of this kind.
pub(crate) fn view_of_kind(
    board: &mut Board<'_>,
    argument: Option<&Expression>,
    kind: ViewKind,
) -> Result<usize, Error> {
    let first = board.objects().views().all.iter().position(|view| view.kind == kind);
    let k = if argument.is_some() { Some(view(board, argument)?) } else { first };
    let word = kind.word();
    k.filter(|&k| board.objects().views().all[k].kind == kind).ok_or_else(|| {
        let advice = first.map_or_else(
            || tr!("open one with View({word})", word),
            |k| tr!("view {number} is one", number = k + 1),
        );
        Error::new(ErrorKind::InvalidArgument, tr!("that takes a {word} view", word), advice)
    })
}

fn kind(argument: &Expression) -> Result<ViewKind, Error> {
    let word = match &argument.form {
        Form::Name(word) | Form::Text(word) => word.as_str(),
        _ => "",
    };
    ViewKind::named(word).ok_or_else(|| {
        let words = ViewKind::ALL.map(ViewKind::word);
        let advice = match closest(word, words) {
            _ if word.eq_ignore_ascii_case("Klein") => tr!("write View(Poincare), and then Morph(0)"),
            Some(known) => tr!("did you mean {known}?", known),
            None => tr!("write one of {list}", list = words.join(", ")),
        };
        Error::new(ErrorKind::InvalidArgument, "no such kind of view", advice).at(argument.column)
    })
}

/// A view that is of its kind already stays as it is.
fn open(board: &mut Board<'_>, arguments: &[Expression]) -> Result<Reply, Error> {
    if let Some(extra) = arguments.get(Views::MOST) {
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            tr!("there can be at most {limit} views", limit = Views::MOST),
            "leave the rest out",
        )
        .at(extra.column));
    }
    for (k, argument) in arguments.iter().enumerate() {
        let (kind, mut views) = (kind(argument)?, board.objects().views().clone());
        if views.all.get(k).is_some_and(|old| old.kind == kind) {
            continue;
        }
        let mut new = board.natural_view(kind, 1.0)?;
        if matches!(kind, ViewKind::Dual | ViewKind::Solid) {
            fitting::fit(board.settled(), &mut new);
        }
        // With none, a script that is written of it would have it fitted anew.
        if kind == ViewKind::Dual && new.window.is_none() {
            new.window = Window::new(DVec2::NEG_ONE, DVec2::ONE);
        }
        // A script may set the window before the kind. On the board, a window is where one was looking.
        let is_kept = k == 0
            && board.objects().workplace().is_none()
            && ![kind, views.all[0].kind].contains(&ViewKind::Graph);
        new.window = views.all[0].window.filter(|_| is_kept).or(new.window);
        views.all.splice(k..views.all.len().min(k + 1), [new]);
        board.apply(Edit::Views(views))?;
    }
    let mut views = board.objects().views().clone();
    views.all.truncate(arguments.len());
    board.apply(Edit::Views(views))?;
    Ok(Reply::Nothing)
}

fn window(board: &mut Board<'_>, arguments: &[Expression]) -> Result<Reply, Error> {
    let edges: Vec<_> =
        arguments[..4].iter().map(|edge| real_number(board, edge)).collect::<Result<_, _>>()?;
    let window =
        Window::new(DVec2::from_slice(&edges[..2]), DVec2::from_slice(&edges[2..])).ok_or_else(|| {
            Error::new(ErrorKind::InvalidArgument, "the window is empty or out of range", Window::limits())
        })?;
    let k = view(board, arguments.get(4))?;
    change(board, k, |view| view.window = Some(window))
}

fn look_at(board: &mut Board<'_>, arguments: &[Expression]) -> Result<Reply, Error> {
    let (place, k) = (build::place(board, &arguments[0])?, view(board, arguments.get(1))?);
    let (objects, canvas) = (board.settled(), Canvas::default());
    let mut turned = objects.views().all[k].clone();
    // Upright, so that the middle of the window is the place however the view is tilted.
    let upright = View { tilt: 0.0, ..turned.clone() };
    let window = turned.window.unwrap_or_else(|| navigate::natural_window(turned.kind, canvas, 0.0));
    Chart::new(objects, &upright, window, canvas).centre_on(&mut turned, place).map_err(|_| {
        Error::new(
            ErrorKind::InvalidArgument,
            tr!("view {number} does not show that place", number = k + 1),
            "name a place well within its plane",
        )
        .at(arguments[0].column)
    })?;
    change(board, k, |view| *view = turned)
}

fn view_map(board: &mut Board<'_>, arguments: &[Expression]) -> Result<Reply, Error> {
    let is_none = matches!(&arguments[0].form, Form::Name(word) if word.eq_ignore_ascii_case("None") && board.objects().named(word).is_none());
    let map = (!is_none).then(|| build::object(board, &arguments[0])).transpose()?;
    if let [kind] = board.objects().kinds(map.as_slice())[..]
        && !matches!(kind, Kind::Collineation | Kind::Correlation)
    {
        let cause = tr!("a {noun} cannot stand in front of a view", noun = tr(kind.noun()));
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            cause,
            "give a collineation, a correlation, or None",
        )
        .at(arguments[0].column));
    }
    let k = view_of_kind(board, arguments.get(1), ViewKind::Cartesian)?;
    change(board, k, |view| view.map = map)
}
