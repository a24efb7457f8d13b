//! The panels of a solid view: the shelf of solids to add, and how far the work on a large one has come.

use std::time::Duration;

use bevy_egui::egui;
use bevy_egui::egui::Align2;
use glam::{DVec2, DVec3};
use poncelet_core::board::{Board, Record, ViewKind};
use poncelet_core::command;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_core::view::{Display, fitting};
use poncelet_io::jobs::solids::SolidJobs;
use poncelet_ops::{Given, Kind, Operation, table};

use crate::input::Tool;
use crate::ui::widgets::style::GAP;
use crate::ui::widgets::{Float, Tile, glyph, icons};
use crate::ui::{Request, UiContext, widgets};

/// Work that is over sooner is not mentioned.
const A_WHILE: Duration = Duration::from_millis(500);
const PLATONIC: [&str; 5] = ["Tetrahedron", "Cube", "Octahedron", "Dodecahedron", "Icosahedron"];

#[derive(Default)]
pub(crate) struct Shelf {
    is_open: bool,
}

enum Choice {
    Toggle,
    Add(&'static Operation),
    Ask(Request),
    ShowSpace,
}

impl Shelf {
    /// Returns the top of what it covers, unless the figure has nothing to do with space.
    pub fn show(&mut self, surface: &mut UiContext<'_>, floor: f32) -> Option<f32> {
        let (egui, theme, objects) = (surface.egui, surface.theme, surface.objects());
        let view = objects.views().all.iter().position(|view| view.kind == ViewKind::Solid);
        let is_empty = objects.in_space(surface.view()).next().is_none();
        if surface.bench().tool() != Tool::Move || (view.is_none() && is_empty) {
            return None;
        }
        let is_open = view.is_some() && (self.is_open || is_empty);
        let mut tiles = if is_open { wares() } else { Vec::new() };
        tiles.extend(match view {
            None => Some(Tile::new(icons::SOLID, "Show solids", Choice::ShowSpace).tip("Open a solid view")),
            Some(_) if is_empty => None,
            Some(_) if is_open => Some(Tile::new(glyph::X, "Close", Choice::Toggle).starting_group()),
            Some(_) => Some(Tile::new(glyph::PLUS, "Add a solid", Choice::Toggle)),
        });
        let aside = egui::pos2(widgets::stage(egui).right() - GAP, floor - GAP * 0.75);
        let float = if is_open {
            Float::above(egui, "shelf", floor)
        } else {
            Float { name: "shelf", pivot: Align2::RIGHT_BOTTOM, at: aside }
        };
        let (rect, choice) =
            float.card(egui, &theme, |ui| widgets::tiles(ui, &theme, widgets::widest(egui), tiles));
        let Some(choice) = choice else { return Some(if is_open { rect.top() } else { floor }) };
        self.is_open = matches!(choice, Choice::Toggle) && !is_open;
        let outcome = match choice {
            Choice::Toggle => Ok(()),
            Choice::Add(operation) => add(surface, view.unwrap_or_default(), operation),
            Choice::Ask(request) => {
                surface.requests.push(request);
                Ok(())
            }
            Choice::ShowSpace => fitting::show_space(&mut surface.board()).map_err(Error::from),
        };
        surface.report(outcome.map_err(|error| error.advice()));
        egui.request_repaint();
        Some(floor)
    }
}

fn wares() -> Vec<Tile<Choice>> {
    let tile = |name: &'static str, word, meaning: fn(&'static Operation) -> Choice| {
        table::named(name).next().map(|entry| Tile::new(entry.icon, word, meaning(entry)).tip(entry.help))
    };
    let mut tiles =
        Vec::from_iter(["Box"].into_iter().chain(PLATONIC).filter_map(|name| tile(name, name, Choice::Add)));
    tiles.extend(tile("Prism", "Prism", |entry| Choice::Ask(Request::Ask(entry))));
    tiles.push(Tile::new(glyph::FOLDER_OPEN, "From a file", Choice::Ask(Request::AddMesh)).tip("STL or OBJ"));
    tiles.extend(tile("Plane", "Plane", Choice::Add).map(Tile::starting_group));
    tiles.extend(tile(table::PLACE_IN_SPACE, "Point", Choice::Add).map(|own| own.told_apart_by("in space")));
    tiles
}

/// In the middle of the view and of a round size, with free points to change it by. Each goes a little
/// aside from the last, so that they overlap.
fn add(surface: &mut UiContext<'_>, view: usize, operation: &'static Operation) -> Result<(), Error> {
    let (objects, Some(list)) = (surface.objects(), surface.world.resource::<Display>().lists.get(view))
    else {
        return Ok(());
    };
    let own = &objects.views().all[view];
    let Some(eye) = list.chart(objects, own).eye() else { return Ok(()) };
    let round = |place: DVec3| eye.rounded(place, true, list.pane.canvas.density);
    let size = round(DVec3::X * eye.viewport.size.min_element() / eye.viewport.scale / 4.0).x.max(0.01);
    let count = objects.in_space(own).filter(|own| own.kind() == Kind::Solid).count();
    let middle = match count {
        0 => round(eye.place(eye.viewport.size * DVec2::new(0.5, 0.45), DVec3::ZERO)),
        _ if operation.result == Some(Kind::Plane) => round(list.pivot),
        _ => round(list.pivot + DVec3::new(0.6, -0.3, 0.3) * size),
    };
    let (steps, edge): (&[[f64; 3]], _) = match operation.name() {
        "Box" => (&[[-0.5; 3], [0.5; 3]], None),
        "Plane" => (&[[0.9, -0.3, -0.3], [-0.3, -0.3, 0.9], [-0.3, -0.9, -0.3]], None),
        "Dodecahedron" => (&[[0.0; 3]], Some(size / 2.0)),
        "Tetrahedron" => (&[[0.0; 3]], Some(size * 1.5)),
        _ => (&[[0.0; 3]], Some(size)),
    };
    let places = Vec::from_iter(steps.iter().map(|&step| round(middle + DVec3::from(step) * size)));
    surface.board().transaction(|board| {
        let mut operands: Vec<_> =
            places.into_iter().map(|place| add_point(board, place)).collect::<Result<_, _>>()?;
        operands.extend(edge.map(|edge| edge.to_string()));
        if operation.result != Some(Kind::SpacePoint) {
            command::run_statement(board, &format!("{}({})", operation.name(), operands.join(", ")))?;
        }
        Ok(())
    })
}

/// Returns its name.
fn add_point(board: &mut Board<'_>, place: DVec3) -> Result<String, Error> {
    let given = Given::in_space(place).map_err(|reason| {
        Error::new(ErrorKind::InvalidArgument, reason.to_string(), "zoom in, or tap Fit")
    })?;
    let id = board.add(Record::free(given))?;
    Ok(board.objects().title(id))
}

/// Returns its top, or `floor` if there is nothing to tell.
pub(crate) fn progress(surface: &mut UiContext<'_>, floor: f32) -> f32 {
    let (egui, theme, workshop) = (surface.egui, surface.theme, surface.world.resource::<SolidJobs>());
    let share = workshop.progress().filter(|(time, _)| *time >= A_WHILE).map(|(_, share)| share);
    if share.is_none() && !workshop.is_stopped() {
        return floor;
    }
    let (words, button) = match share {
        Some(_) => (tr!("Working out the solid"), tr!("Stop")),
        None => (tr!("Stopped, so the solid is not up to date"), tr!("Go on")),
    };
    let (top, is_pressed) =
        Float::above(egui, "workshop", floor).progress(egui, &theme, &words, share, &button);
    if is_pressed {
        let mut workshop = surface.world.resource_mut::<SolidJobs>();
        if share.is_some() {
            workshop.stop()
        } else {
            workshop.go_on()
        }
        egui.request_repaint();
    }
    top
}
