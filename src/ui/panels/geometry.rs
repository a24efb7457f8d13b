//! The row of the menu that chooses a geometry.

use glam::DVec2;
use poncelet_core::board::{Objects, ViewKind, Window};
use poncelet_core::command;
use poncelet_core::command::Error;
use poncelet_core::command::print::describe;
use poncelet_core::command::print::describe::Digits;
use poncelet_core::i18n::tr;
use poncelet_core::view::written_name;
use poncelet_ops::{Kind, table};

use crate::input::Tool;
use crate::ui::UiContext;
use crate::ui::widgets::{Tile, icons};

/// The name of the slider for the curvature.
const CURVATURE: &str = "κ";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Choice {
    /// By its word in the language.
    Named(&'static str),
    Slider,
    Absolute,
}

/// The choice in use, and its name for the heading.
pub(crate) fn present(objects: Objects<'_>) -> (Choice, String) {
    let absolute = describe::absolute(objects, objects.geometry(), Digits::Decimals(2));
    if let Some(word) = ["Euclidean", "Hyperbolic", "Elliptic"].into_iter().find(|word| *word == absolute) {
        return (
            Choice::Named(word),
            match word {
                "Hyperbolic" => tr!("Hyperbolic geometry"),
                "Elliptic" => tr!("Elliptic geometry"),
                _ => tr!("Euclidean geometry"),
            },
        );
    }
    let parent = objects.geometry().and_then(|id| objects.parents(objects.get(id)?).next());
    let absolute = String::from_iter(written_name(&absolute).chars().take(60));
    match parent.map(|parent| parent.kind()) {
        Some(Kind::Number) => {
            let word = if objects.geometry_value(objects.geometry()).curvature() < 0.0 {
                "Hyperbolic"
            } else {
                "Elliptic"
            };
            let choice = if parent.is_some_and(|number| number.name().is_some()) {
                Choice::Slider
            } else {
                Choice::Named(word)
            };
            (choice, tr!("Geometry of curvature {absolute}", absolute))
        }
        Some(Kind::Conic) => (Choice::Absolute, tr!("Geometry with the absolute {absolute}", absolute)),
        _ => (Choice::Absolute, tr!("Affine geometry, with {absolute} at infinity", absolute)),
    }
}

pub(crate) fn tiles<T>(objects: Objects<'_>, meaning: fn(Choice) -> T) -> Vec<Tile<T>> {
    let (present, _) = present(objects);
    let choices = [
        (icons::EUCLIDEAN, "Euclidean", Choice::Named("Euclidean"), "The flat plane"),
        (
            icons::HYPERBOLIC,
            "Hyperbolic",
            Choice::Named("Hyperbolic"),
            "The inside of the unit circle, with curvature −1",
        ),
        (
            icons::ELLIPTIC,
            "Elliptic",
            Choice::Named("Elliptic"),
            "The sphere seen from its centre, with curvature 1",
        ),
        (icons::CURVATURE, "Curvature", Choice::Slider, "A slider from hyperbolic through flat to elliptic"),
        (icons::ABSOLUTE, "Absolute", Choice::Absolute, "Measure against a conic, or put a line at infinity"),
    ];
    choices
        .map(|(icon, word, choice, tip)| {
            Tile::new(icon, word, meaning(choice)).tip(tip).on(choice == present)
        })
        .into()
}

/// With several views, the choice holds for the one that a hand was last in.
pub(crate) fn choose(surface: &mut UiContext<'_>, choice: Choice) {
    let (view, is_alone) = (surface.workplace(), surface.objects().views().all.len() == 1);
    let using = |absolute: &str| {
        if is_alone {
            format!("UseGeometry({absolute})")
        } else {
            format!("UseGeometry({absolute}, {})", view + 1)
        }
    };
    // A curved view goes on showing the plane that it shows.
    let (objects, own) = (surface.objects(), surface.view());
    let shown = objects.modelled(own.absolute, own.kind).map_or(0.0, |geometry| geometry.curvature());
    let is_shown = |word| (word == "Hyperbolic" && shown < 0.0) || (word == "Elliptic" && shown > 0.0);
    let is_constant = own
        .absolute
        .and_then(|id| objects.parents(objects.get(id)?).next())
        .is_some_and(|absolute| absolute.kind() == Kind::Number);
    let script = match choice {
        Choice::Named(word) if is_shown(word) && is_constant => using(&shown.to_string()),
        Choice::Absolute => {
            let operation = table::named(table::GEOMETRY).next();
            return surface.bench_mut().take_up(operation.map_or(Tool::Move, Tool::Ask));
        }
        Choice::Named(word) => using(word),
        Choice::Slider if surface.objects().named(CURVATURE).is_some() => using(CURVATURE),
        Choice::Slider => format!("{CURVATURE} = Slider(-1, 1) near {shown}\n{}", using(CURVATURE)),
    };
    let was_flat = surface.objects().geometry().is_none();
    let outcome = surface.board().transaction(|board| command::run_script(board, &script, &mut |_, _| ()));
    let is_newly_curved =
        was_flat && surface.objects().geometry().is_some() && surface.view().kind == ViewKind::Cartesian;
    let done = match (is_newly_curved && !close_in(surface, view), is_alone) {
        (true, _) => {
            "That holds for what you make from now on. A curved plane is best seen within 1 of the origin: zoom in there, or take a new sheet."
        }
        (false, true) => "That holds for what you make from now on",
        (false, false) => "That holds for what you make in this view from now on",
    };
    surface.bench_mut().notice = Some(outcome.as_ref().map_or_else(Error::advice, |()| done.into()));
}

/// At the usual zoom, the whole hyperbolic plane would be the size of a coin. Zooms a view in on
/// the unit circle if the figure lies within that, and returns whether it does.
pub(crate) fn close_in(surface: &mut UiContext<'_>, view: usize) -> bool {
    let is_small = surface
        .objects()
        .all()
        .filter_map(|object| object.value().position())
        .all(|place| place.length() < 1.0);
    let lowest = if surface.objects().views().all.len() == 1 { -1.55 } else { -1.15 };
    if is_small {
        surface
            .board()
            .look(view, |view| view.window = Window::new(DVec2::new(-1.2, lowest), DVec2::new(1.2, 1.15)));
    }
    is_small
}
