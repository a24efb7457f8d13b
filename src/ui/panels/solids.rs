//! The panels of a solid view: the palette of solids to add, and the progress of work on a large solid.

use std::time::Duration;

use bevy_egui::egui;
use bevy_egui::egui::Align2;
use glam::{DVec2, DVec3};
use poncelet_core::board::{Board, Record, ViewKind};
use poncelet_core::command::{Construction, Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_core::view::fitting;
use poncelet_io::jobs::solids::SolidJobs;
use poncelet_ops::{Given, Kind, OpId, Operation, table};

use crate::input::{Callable, Tool};
use crate::ui::context::{Request, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::style::GAP;
use crate::ui::widgets::{FloatingPanel, Tile, glyph, icons};

/// Progress is shown only for work that has taken at least this long.
const PROGRESS_DELAY: Duration = Duration::from_millis(500);
/// The solids that are added with one press.
const READY_MADE: [OpId; 6] =
    [OpId::Box, OpId::Tetrahedron, OpId::Cube, OpId::Octahedron, OpId::Dodecahedron, OpId::Icosahedron];

/// The card from which solids, planes and points are added to a solid view.
#[derive(Default)]
pub(crate) struct SolidPalette {
    is_open: bool,
}

enum PaletteAction {
    Toggle,
    Add(OpId),
    Request(Request),
    OpenSolidView,
}

impl SolidPalette {
    /// Shows the card or its button, and returns the new floor. Returns `None` if there is nothing to show,
    /// because the figure has nothing to do with space or another tool is active.
    pub fn show(&mut self, context: &mut UiContext<'_>, floor: f32) -> Option<f32> {
        let egui = context.egui;
        let theme = context.theme;
        let objects = context.objects();
        let view = objects.views().all.iter().position(|view| view.kind == ViewKind::Solid);
        let is_empty = objects.shown_in_space(context.active_view()).next().is_none();
        if context.tool() != Tool::Move || (view.is_none() && is_empty) {
            return None;
        }
        let is_open = view.is_some() && (self.is_open || is_empty);
        let mut tiles = if is_open { palette_tiles() } else { Vec::new() };
        tiles.extend(match view {
            None => Some(
                Tile::new(icons::SOLID, "Show solids", PaletteAction::OpenSolidView).tip("Open a solid view"),
            ),
            Some(_) if is_empty => None,
            Some(_) if is_open => Some(Tile::new(glyph::X, "Close", PaletteAction::Toggle).starting_group()),
            Some(_) => Some(Tile::new(glyph::PLUS, "Add a solid", PaletteAction::Toggle)),
        });
        let panel = if is_open {
            FloatingPanel::above(egui, "shelf", floor)
        } else {
            let at = egui::pos2(widgets::panel_area(egui).right() - GAP, floor - GAP * 0.75);
            FloatingPanel { name: "shelf", pivot: Align2::RIGHT_BOTTOM, at }
        };
        let (rect, action) =
            panel.card(egui, &theme, |ui| widgets::tiles(ui, &theme, widgets::max_card_width(egui), tiles));
        let Some(action) = action else { return Some(if is_open { rect.top() } else { floor }) };
        self.is_open = matches!(action, PaletteAction::Toggle) && !is_open;
        let outcome = match action {
            PaletteAction::Toggle => Ok(()),
            PaletteAction::Add(operation) => add_to_view(context, view.unwrap_or_default(), operation),
            PaletteAction::Request(request) => {
                context.requests.push(request);
                Ok(())
            }
            PaletteAction::OpenSolidView => fitting::show_solid_view(&mut context.board).map_err(Error::from),
        };
        context.report(outcome.map_err(|error| error.message()));
        egui.request_repaint();
        Some(floor)
    }
}

fn palette_tiles() -> Vec<Tile<PaletteAction>> {
    let tile = |id: OpId, label: &str, action: fn(&'static Operation) -> PaletteAction| {
        let operation = table::overloads(id).next()?;
        Some(Tile::new(operation.icon, label, action(operation)).tip(operation.help))
    };
    let add = |operation: &'static Operation| PaletteAction::Add(operation.id);
    let ask = |operation| PaletteAction::Request(Request::Ask(Callable::Operation(operation)));
    let mut tiles = Vec::from_iter(READY_MADE.into_iter().filter_map(|id| tile(id, id.name(), add)));
    tiles.extend(tile(OpId::Prism, "Prism", ask));
    tiles.push(
        Tile::new(glyph::FOLDER_OPEN, "From a file", PaletteAction::Request(Request::AddMesh))
            .tip("STL or OBJ"),
    );
    tiles.extend(tile(OpId::Plane, "Plane", add).map(Tile::starting_group));
    tiles.extend(tile(OpId::SpaceCoordinates, "Point", add).map(|tile| tile.with_key("in space")));
    tiles
}

/// Adds an object of a round size in the middle of a view, with free points to change it by.
/// Each solid goes a little aside from the last one, so that they overlap.
fn add_to_view(context: &mut UiContext<'_>, view: usize, operation: OpId) -> Result<(), Error> {
    let objects = context.objects();
    let Some(list) = context.display.lists.get(view) else { return Ok(()) };
    let view = &objects.views().all[view];
    let Some(camera) = list.chart(objects, view).camera() else { return Ok(()) };
    let round = |position: DVec3| camera.rounded(position, true, list.pane.canvas.density);
    let size = round(DVec3::X * camera.viewport.size.min_element() / camera.viewport.scale / 4.0).x.max(0.01);
    let centre = if objects.shown_in_space(view).all(|object| object.kind() != Kind::Solid) {
        round(camera.unproject(camera.viewport.size * DVec2::new(0.5, 0.45), DVec3::ZERO))
    } else if operation == OpId::Plane {
        round(list.pivot)
    } else {
        round(list.pivot + DVec3::new(0.6, -0.3, 0.3) * size)
    };
    let (offsets, edge): (&[[f64; 3]], _) = match operation {
        OpId::Box => (&[[-0.5; 3], [0.5; 3]], None),
        OpId::Plane => (&[[0.9, -0.3, -0.3], [-0.3, -0.3, 0.9], [-0.3, -0.9, -0.3]], None),
        OpId::Dodecahedron => (&[[0.0; 3]], Some(size / 2.0)),
        OpId::Tetrahedron => (&[[0.0; 3]], Some(size * 1.5)),
        _ => (&[[0.0; 3]], Some(size)),
    };
    let positions = Vec::from_iter(offsets.iter().map(|&offset| round(centre + DVec3::from(offset) * size)));
    context.board.transaction(|board| {
        let mut operands: Vec<_> =
            positions.into_iter().map(|position| add_point(board, position)).collect::<Result<_, _>>()?;
        operands.extend(edge.map(Construction::number));
        if operation != OpId::SpaceCoordinates {
            Construction::call(operation, operands).add(board)?;
        }
        Ok(())
    })
}

/// Adds a free point in space, and returns it as an operand.
fn add_point(board: &mut Board<'_>, position: DVec3) -> Result<Construction, Error> {
    let given = Given::space_point_at(position)
        .map_err(|reason| Error::new(ErrorKind::LimitExceeded, reason.to_string(), "zoom in, or tap Fit"))?;
    Ok(board.add(Record::free(given))?.into())
}

/// Shows how far the work on a large solid has got, with a button that stops or resumes it. Returns the new floor.
pub(crate) fn show_progress(context: &UiContext<'_>, jobs: &mut SolidJobs, floor: f32) -> f32 {
    let egui = context.egui;
    let fraction = jobs.progress().filter(|(time, _)| *time >= PROGRESS_DELAY).map(|(_, fraction)| fraction);
    let (text, button) = match fraction {
        Some(_) => (tr!("Working out the solid"), tr!("Stop")),
        None if jobs.is_stopped() => (tr!("Stopped, so the solid is not up to date"), tr!("Go on")),
        None => return floor,
    };
    let (top, is_pressed) = FloatingPanel::above(egui, "workshop", floor).progress(
        egui,
        &context.theme,
        &text,
        fraction,
        &button,
    );
    if is_pressed {
        match fraction {
            Some(_) => jobs.stop(),
            None => jobs.resume(),
        }
        egui.request_repaint();
    }
    top
}
