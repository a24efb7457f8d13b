//! The row of buttons that chooses the geometry of new objects.

use glam::DVec2;
use poncelet_core::board::{Board, Objects, ViewKind, Window};
use poncelet_core::command::print::describe;
use poncelet_core::command::print::describe::Digits;
use poncelet_core::command::{Construction, Error};
use poncelet_core::i18n::tr;
use poncelet_core::view::display_name;
use poncelet_ops::{Kind, OpId, table};

use crate::input::Callable;
use crate::ui::context::{GeometryChoice, Request, UiContext};
use crate::ui::widgets::{Tile, icons};

/// The name of the slider for the curvature.
const CURVATURE_SLIDER: &str = "κ";

/// Returns the choice that is in use, and a phrase that names the geometry.
pub(super) fn current(objects: Objects<'_>) -> (GeometryChoice, String) {
    let Some(absolute) = objects.geometry().and_then(|id| objects.parents(objects.get(id)?).next()) else {
        return (GeometryChoice::Euclidean, tr!("Euclidean geometry"));
    };
    let is_named = absolute.name().is_some();
    let kind = absolute.kind();
    let text = describe::geometry_argument(objects, objects.geometry(), Digits::Decimals(2));
    let absolute = String::from_iter(display_name(&text).chars().take(60));
    match kind {
        // A curvature of 1 or -1 is written as a word.
        _ if text == "Hyperbolic" => (GeometryChoice::Hyperbolic, tr!("Hyperbolic geometry")),
        _ if text == "Elliptic" => (GeometryChoice::Elliptic, tr!("Elliptic geometry")),
        Kind::Number => {
            let choice = match objects.geometry_value(objects.geometry()).curvature() {
                _ if is_named => GeometryChoice::Slider,
                curvature if curvature < 0.0 => GeometryChoice::Hyperbolic,
                _ => GeometryChoice::Elliptic,
            };
            (choice, tr!("Geometry of curvature {absolute}", absolute))
        }
        Kind::Conic => (GeometryChoice::Absolute, tr!("Geometry with the absolute {absolute}", absolute)),
        _ => (GeometryChoice::Absolute, tr!("Affine geometry, with {absolute} at infinity", absolute)),
    }
}

/// Returns a button for each geometry.
pub(super) fn tiles(objects: Objects<'_>) -> Vec<Tile<Request>> {
    let (current, _) = current(objects);
    let tile = |icon, label, choice, tip| {
        Tile::new(icon, label, Request::Geometry(choice)).tip(tip).on(choice == current)
    };
    vec![
        tile(icons::EUCLIDEAN, "Euclidean", GeometryChoice::Euclidean, "The flat plane"),
        tile(
            icons::HYPERBOLIC,
            "Hyperbolic",
            GeometryChoice::Hyperbolic,
            "The inside of the unit circle, with curvature −1",
        ),
        tile(
            icons::ELLIPTIC,
            "Elliptic",
            GeometryChoice::Elliptic,
            "The sphere seen from its centre, with curvature 1",
        ),
        tile(
            icons::CURVATURE,
            "Curvature",
            GeometryChoice::Slider,
            "A slider from hyperbolic through flat to elliptic",
        ),
        tile(
            icons::ABSOLUTE,
            "Absolute",
            GeometryChoice::Absolute,
            "Measure against a conic, or put a line at infinity",
        ),
    ]
}

/// Switches to a geometry. If there are several views, the choice holds for the active one only.
pub(crate) fn choose(context: &mut UiContext<'_>, choice: GeometryChoice) {
    if choice == GeometryChoice::Absolute {
        if let Some(operation) = table::overloads(OpId::Geometry).next() {
            context.editor.start_asking(Callable::Operation(operation));
        }
        return;
    }
    let view = context.active_view_index();
    let is_only_view = context.objects().views().all.len() == 1;
    let was_flat = context.objects().geometry().is_none();
    let outcome = use_geometry(&mut context.board, choice, view);
    let is_newly_curved = was_flat
        && context.objects().geometry().is_some()
        && context.active_view().kind == ViewKind::Cartesian;
    let message = if is_newly_curved && !zoom_to_unit_circle(context, view) {
        "That holds for what you make from now on. A curved plane is best seen within 1 of the origin: zoom in there, or take a new sheet."
    } else if is_only_view {
        "That holds for what you make from now on"
    } else {
        "That holds for what you make in this view from now on"
    };
    context.editor.notice.show(outcome.map_or_else(|error| error.message(), |()| message.into()));
}

/// Makes the edits for a geometry of constant curvature, as one undo step.
fn use_geometry(board: &mut Board<'_>, choice: GeometryChoice, view: usize) -> Result<(), Error> {
    let objects = board.objects();
    let only_in = (objects.views().all.len() > 1).then_some(view);
    let view = &objects.views().all[view];
    // A curved view goes on showing the plane that it shows.
    let shown =
        objects.modelled_geometry(view.absolute, view.kind).map_or(0.0, |geometry| geometry.curvature());
    let shown_absolute = view.absolute.and_then(|id| objects.parents(objects.get(id)?).next());
    let is_constant = shown_absolute.is_some_and(|absolute| absolute.kind() == Kind::Number);
    let curvature = |sign: f64| if is_constant && shown * sign > 0.0 { shown } else { sign };
    let slider = objects.named(CURVATURE_SLIDER).map(|slider| slider.id);
    board.transaction(|board| {
        let absolute = match (choice, slider) {
            (GeometryChoice::Hyperbolic, _) => Some(board.define_curvature(curvature(-1.0))?),
            (GeometryChoice::Elliptic, _) => Some(board.define_curvature(curvature(1.0))?),
            (GeometryChoice::Slider, Some(slider)) => Some(slider),
            (GeometryChoice::Slider, None) => {
                let slider = Construction::call(OpId::Slider, [-1.0, 1.0].map(Construction::number));
                Some(slider.near(DVec2::new(shown, 0.0)).define_as(board, CURVATURE_SLIDER)?)
            }
            (GeometryChoice::Euclidean | GeometryChoice::Absolute, _) => None,
        };
        Ok(board.use_geometry(absolute, only_in)?)
    })
}

/// Zooms a view in on the unit circle if the figure lies within that, and returns whether it does.
/// At the default zoom, the whole hyperbolic plane would be the size of a coin.
pub(super) fn zoom_to_unit_circle(context: &mut UiContext<'_>, view: usize) -> bool {
    let objects = context.objects();
    let fits =
        objects.all().filter_map(|object| object.value().position()).all(|position| position.length() < 1.0);
    let bottom = if objects.views().all.len() == 1 { -1.55 } else { -1.15 };
    if fits {
        context.board.navigate_view(view, |view| {
            view.window = Window::new(DVec2::new(-1.2, bottom), DVec2::new(1.2, 1.15))
        });
    }
    fits
}
