//! The card that opens, changes and closes views. It acts on the one that a hand was last in.

use bevy_egui::egui::Ui;
use poncelet_core::board::{Edit, Id, Refusal, View, ViewKind, Views};
use poncelet_core::i18n::tr;
use poncelet_core::view::{fitting, written_name};
use poncelet_ops::{Kind, table};

use super::toolbar::Dock;
use super::{geometry, view_tabs};
use crate::ui::widgets::{Tile, glyph, icons};
use crate::ui::{Request, UiContext, widgets};

/// What the button Tilt leans a view back by, in degrees.
const USUAL_TILT: f64 = 70.0;
/// The newest so many maps are offered.
const MAX_MAPS: usize = 12;

#[derive(Default)]
pub(crate) struct ViewCard {
    pub is_open: bool,
    page: Page,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Main,
    Adding,
    Maps,
}

enum Choice {
    Turn(Page),
    Become(ViewKind),
    Add(ViewKind),
    Change(Box<View>),
    Fit,
    Close,
    Ask(Request),
}

impl ViewCard {
    /// Returns whether it was open.
    pub fn close(&mut self) -> bool {
        std::mem::take(self).is_open
    }

    pub fn show(&mut self, surface: &mut UiContext<'_>, dock: Dock) {
        let (egui, theme) = (surface.egui, surface.theme);
        let float = dock.float("views");
        let (_, choice) = float.card(egui, &theme, |ui| {
            ui.set_max_width(widgets::widest(egui).min(520.0));
            match self.page {
                Page::Main => main_page(ui, surface),
                Page::Adding => row(ui, surface, "Add a view beside it", kinds(None, Choice::Add)),
                Page::Maps => maps_page(ui, surface),
            }
        });
        let Some(choice) = choice else { return };
        egui.request_repaint();
        let (k, views) = (surface.workplace(), surface.objects().views().clone());
        let outcome = match choice {
            Choice::Turn(page) => return self.page = page,
            Choice::Ask(request) => return surface.requests.push(request),
            Choice::Become(kind) if kind == views.all[k].kind => Ok(()),
            Choice::Become(kind) => open(surface, k, kind),
            Choice::Add(kind) => open(surface, views.all.len(), kind),
            Choice::Change(changed) => surface.board().change_view(k, |view| *view = *changed),
            Choice::Fit => {
                fit(surface, k);
                Ok(())
            }
            Choice::Close => surface.board().close_view(k),
        };
        if outcome.is_err() {
            surface.report(outcome);
        }
        self.close();
    }
}

fn row(ui: &mut Ui, surface: &UiContext<'_>, heading: &str, tiles: Vec<Tile<Choice>>) -> Option<Choice> {
    widgets::caption(ui, heading, surface.theme.quiet);
    widgets::tiles(ui, &surface.theme, ui.available_width(), tiles)
}

fn kinds(present: Option<ViewKind>, meaning: fn(ViewKind) -> Choice) -> Vec<Tile<Choice>> {
    let tile = |kind| {
        let (icon, word, tip) = view_tabs::looks(kind);
        Tile::new(icon, word, meaning(kind)).tip(tip).on(present == Some(kind))
    };
    ViewKind::ALL.map(tile).into()
}

fn main_page(ui: &mut Ui, surface: &UiContext<'_>) -> Option<Choice> {
    let (objects, view) = (surface.objects(), surface.view());
    let (count, changed) = (objects.views().all.len(), |view| Choice::Change(Box::new(view)));
    let mut options = vec![
        Tile::new(glyph::PLUS, "Add a view", Choice::Turn(Page::Adding))
            .enabled(count < Views::MOST)
            .tip("Up to four"),
        Tile::new(glyph::X, "Close view", Choice::Close).enabled(count > 1),
        Tile::new(glyph::SCAN, "Fit", Choice::Fit).tip("Bring the whole figure into this view"),
    ];
    let switch = changed(View { shows_complex: !view.shows_complex, ..view.clone() });
    options.push(match view.kind {
        ViewKind::Graph => {
            let tidy = changed(View { nodes: Default::default(), window: None, ..view.clone() });
            Tile::new(glyph::LAYOUT_GRID, "Tidy", tidy)
                .enabled(!view.nodes.is_empty())
                .tip("Put the nodes back in their layers")
        }
        _ => Tile::new(icons::COMPLEX, "Complex", switch)
            .on(view.shows_complex)
            .tip("Show complex elements by their real images"),
    });
    if view.kind == ViewKind::Cartesian {
        let tilt = if view.tilt > 0.0 { 0.0 } else { USUAL_TILT.to_radians() };
        options.extend([
            Tile::new(icons::TILT, "Tilt", changed(View { tilt, ..view.clone() }))
                .on(view.tilt > 0.0)
                .tip("See the line at infinity; or drag three fingers upwards"),
            Tile::new(glyph::MOVE_3D, "Map", Choice::Turn(Page::Maps))
                .on(view.map.is_some())
                .tip("Look through a projective map"),
        ]);
    }
    let tiling = table::find("Tiling", &[Kind::Number; 2]).filter(|_| view.kind.curvature().is_some());
    options.extend(tiling.map(|entry| {
        Tile::new(entry.icon, "Tiling", Choice::Ask(Request::Ask(entry)))
            .tip("Such as 7 sides, and 3 at a corner")
    }));
    if view.hidden.iter().any(|&id| objects.get(id).is_some()) {
        let all = changed(View { hidden: Default::default(), ..view.clone() });
        options.push(Tile::new(glyph::EYE, "Show all", all).tip("What was hidden in this view alone"));
    }
    let heading = if count == 1 {
        tr!("Show the figure as")
    } else {
        tr!("Show view {number} as", number = surface.workplace() + 1)
    };
    let geometries = geometry::tiles(objects, |choice| Choice::Ask(Request::Geometry(choice)));
    let kind = row(ui, surface, &heading, kinds(Some(view.kind), Choice::Become));
    let geometry = row(ui, surface, "Measure what is made here as", geometries);
    ui.separator();
    kind.or(geometry).or(widgets::tiles(ui, &surface.theme, ui.available_width(), options))
}

fn maps_page(ui: &mut Ui, surface: &UiContext<'_>) -> Option<Choice> {
    let (view, is_map) = (surface.view(), |kind| matches!(kind, Kind::Collineation | Kind::Correlation));
    let maps = surface.objects().off_paper().filter(|object| is_map(object.kind()));
    let maps = Vec::from_iter(maps.filter_map(|map| Some((Some(map.id), written_name(map.name()?)))));
    widgets::caption(
        ui,
        if maps.is_empty() {
            tr!("The figure has no map yet. Make one, and come back here.")
        } else {
            tr!("In view {number}, show the image of the figure under", number = surface.workplace() + 1)
        },
        surface.theme.quiet,
    );
    let names =
        maps[maps.len().saturating_sub(MAX_MAPS)..].iter().cloned().chain([(None::<Id>, tr!("No map"))]);
    let buttons = |ui: &mut Ui| {
        let chosen =
            names.filter(|(map, name)| widgets::answer(ui, &surface.theme, name, *map == view.map)).last();
        let new = table::named("Projectivity")
            .next()
            .filter(|_| widgets::answer(ui, &surface.theme, "Make a map", false));
        chosen
            .map(|(map, _)| Choice::Change(View { map, ..view.clone() }.into()))
            .or(new.map(|entry| Choice::Ask(Request::Ask(entry))))
    };
    ui.horizontal_wrapped(buttons).inner
}

pub(crate) fn fit(surface: &mut UiContext<'_>, k: usize) {
    let mut fitted = surface.objects().views().all[k].clone();
    fitting::fit(surface.objects(), &mut fitted);
    surface.board().look(k, |view| *view = fitted);
}

/// Makes a view anew, or adds it if `k` is the number of views. It is sized to hold the figure.
fn open(surface: &mut UiContext<'_>, k: usize, kind: ViewKind) -> Result<(), Refusal> {
    let reach = fitting::enclosing_radius(surface.objects());
    // On a sphere, the figure should lie well this side of the equator.
    let radius = if kind == ViewKind::Sphere && reach > 1.0 { reach / 2.0 } else { reach };
    let was_flat = surface.objects().off_paper().all(|object| object.kind() != Kind::Geometry);
    surface.board().transaction(|board| {
        let (mut new, mut views) = (board.natural_view(kind, radius)?, board.objects().views().clone());
        let old = views.all.get(k).or(views.all.first());
        new.shows_complex = old.is_none_or(|old| old.shows_complex);
        new.hidden = views.all.get(k).map(|old| old.hidden.clone()).unwrap_or_default();
        if kind == ViewKind::Dual {
            fitting::centre_duality(board.settled(), &mut new);
        }
        fitting::fit(board.settled(), &mut new);
        views.all.splice(k..views.all.len().min(k + 1), [new]);
        board.apply(Edit::Views(views)).map(drop)
    })?;
    surface.board().work_in(k);
    for other in 0..surface.objects().views().all.len() {
        let view = &surface.objects().views().all[other];
        if view.kind == ViewKind::Cartesian && view.window.is_none() && was_flat && kind.curvature().is_some()
        {
            geometry::close_in(surface, other);
        }
    }
    surface.bench_mut().notice = kind.curvature().map(|sign| {
        if sign < 0.0 {
            tr!("What you make in this view is hyperbolic")
        } else {
            tr!("What you make in this view is elliptic")
        }
    });
    Ok(())
}
