//! The card that opens, changes and closes views. It acts on the active view.

use bevy_egui::egui::Ui;
use poncelet_core::board::{Edit, Id, Refusal, View, ViewKind, Views};
use poncelet_core::i18n::tr;
use poncelet_core::view::{display_name, fitting};
use poncelet_ops::{Kind, OpId, table};

use super::{geometry, view_tabs};
use crate::input::Callable;
use crate::ui::context::{Request, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::{Dock, Tile, glyph, icons};

/// The angle by which the Tilt button leans a view back.
const DEFAULT_TILT_DEGREES: f64 = 70.0;
/// This many of the newest maps are offered.
const MAX_MAPS: usize = 12;

/// The card, and which of its pages is shown.
#[derive(Default)]
pub(crate) struct ViewCard {
    pub is_open: bool,
    page: ViewCardPage,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum ViewCardPage {
    #[default]
    Main,
    Adding,
    Maps,
}

enum ViewAction {
    ShowPage(ViewCardPage),
    SetKind(ViewKind),
    Add(ViewKind),
    Change(Box<View>),
    Fit,
    Close,
    Request(Request),
}

impl ViewCard {
    /// Closes the card, and returns whether it was open.
    pub fn close(&mut self) -> bool {
        std::mem::take(self).is_open
    }

    /// Shows the card.
    pub fn show(&mut self, context: &mut UiContext<'_>, dock: Dock) {
        let egui = context.egui;
        let theme = context.theme;
        let panel = dock.panel("views");
        let (_, action) = panel.card(egui, &theme, |ui| {
            ui.set_max_width(widgets::max_card_width(egui).min(520.0));
            match self.page {
                ViewCardPage::Main => main_page(ui, context),
                ViewCardPage::Adding => {
                    row(ui, context, "Add a view beside it", kind_tiles(None, ViewAction::Add))
                }
                ViewCardPage::Maps => maps_page(ui, context),
            }
        });
        let Some(action) = action else { return };
        egui.request_repaint();
        let k = context.active_view_index();
        let views = context.objects().views().clone();
        let outcome = match action {
            ViewAction::ShowPage(page) => return self.page = page,
            ViewAction::Request(request) => return context.requests.push(request),
            ViewAction::SetKind(kind) if kind == views.all[k].kind => Ok(()),
            ViewAction::SetKind(kind) => replace_view(context, k, kind),
            ViewAction::Add(kind) => replace_view(context, views.all.len(), kind),
            ViewAction::Change(changed) => context.board.change_view(k, |view| *view = *changed),
            ViewAction::Fit => {
                fit(context, k);
                Ok(())
            }
            ViewAction::Close => context.board.close_view(k),
        };
        if let Err(refusal) = outcome {
            context.editor.notice.show(refusal.to_string());
        }
        self.close();
    }
}

fn row(
    ui: &mut Ui,
    context: &UiContext<'_>,
    heading: &str,
    tiles: Vec<Tile<ViewAction>>,
) -> Option<ViewAction> {
    widgets::caption(ui, heading, context.theme.muted);
    widgets::tiles(ui, &context.theme, ui.available_width(), tiles)
}

fn kind_tiles(current: Option<ViewKind>, action: fn(ViewKind) -> ViewAction) -> Vec<Tile<ViewAction>> {
    let tile = |kind| {
        let (icon, label, tip) = view_tabs::appearance(kind);
        Tile::new(icon, label, action(kind)).tip(tip).on(current == Some(kind))
    };
    ViewKind::ALL.map(tile).into()
}

fn main_page(ui: &mut Ui, context: &UiContext<'_>) -> Option<ViewAction> {
    let objects = context.objects();
    let view = context.active_view();
    let count = objects.views().all.len();
    let changed = |view| ViewAction::Change(Box::new(view));
    let mut options = vec![
        Tile::new(glyph::PLUS, "Add a view", ViewAction::ShowPage(ViewCardPage::Adding))
            .enabled(count < Views::MAX_COUNT)
            .tip("Up to four"),
        Tile::new(glyph::X, "Close view", ViewAction::Close).enabled(count > 1),
        Tile::new(glyph::SCAN, "Fit", ViewAction::Fit).tip("Bring the whole figure into this view"),
    ];
    let switch = changed(View { shows_complex: !view.shows_complex, ..view.clone() });
    options.push(match view.kind {
        ViewKind::Graph => {
            let tidy = changed(View { node_positions: Default::default(), window: None, ..view.clone() });
            Tile::new(glyph::LAYOUT_GRID, "Tidy", tidy)
                .enabled(!view.node_positions.is_empty())
                .tip("Put the nodes back in their layers")
        }
        _ => Tile::new(icons::COMPLEX, "Complex", switch)
            .on(view.shows_complex)
            .tip("Show complex elements by their real images"),
    });
    if view.kind == ViewKind::Cartesian {
        let tilt = if view.tilt > 0.0 { 0.0 } else { DEFAULT_TILT_DEGREES.to_radians() };
        options.extend([
            Tile::new(icons::TILT, "Tilt", changed(View { tilt, ..view.clone() }))
                .on(view.tilt > 0.0)
                .tip("See the line at infinity; or drag three fingers upwards"),
            Tile::new(glyph::MOVE_3D, "Map", ViewAction::ShowPage(ViewCardPage::Maps))
                .on(view.map.is_some())
                .tip("Look through a projective map"),
        ]);
    }
    let tiling =
        table::overload(OpId::Tiling, &[Kind::Number; 2]).filter(|_| view.kind.curvature().is_some());
    options.extend(tiling.map(|operation| {
        Tile::new(operation.icon, "Tiling", ViewAction::Request(Request::Ask(Callable::Operation(operation))))
            .tip("Such as 7 sides, and 3 at a corner")
    }));
    if view.hidden.iter().any(|&id| objects.get(id).is_some()) {
        let all = changed(View { hidden: Default::default(), ..view.clone() });
        options.push(Tile::new(glyph::EYE, "Show all", all).tip("What was hidden in this view alone"));
    }
    let heading = if count == 1 {
        tr!("Show the figure as")
    } else {
        tr!("Show view {number} as", number = context.active_view_index() + 1)
    };
    let geometries = geometry::tiles(objects).into_iter().map(|tile| tile.map(ViewAction::Request)).collect();
    let kind = row(ui, context, &heading, kind_tiles(Some(view.kind), ViewAction::SetKind));
    let geometry = row(ui, context, "Measure what is made here as", geometries);
    ui.separator();
    kind.or(geometry).or(widgets::tiles(ui, &context.theme, ui.available_width(), options))
}

fn maps_page(ui: &mut Ui, context: &UiContext<'_>) -> Option<ViewAction> {
    let view = context.active_view();
    let is_map = |kind| matches!(kind, Kind::Collineation | Kind::Correlation);
    let maps = context.objects().non_planar().filter(|object| is_map(object.kind()));
    let maps = Vec::from_iter(maps.filter_map(|map| Some((Some(map.id), display_name(map.name()?)))));
    widgets::caption(
        ui,
        if maps.is_empty() {
            tr!("The figure has no map yet. Make one, and come back here.")
        } else {
            tr!(
                "In view {number}, show the image of the figure under",
                number = context.active_view_index() + 1
            )
        },
        context.theme.muted,
    );
    let names =
        maps[maps.len().saturating_sub(MAX_MAPS)..].iter().cloned().chain([(None::<Id>, tr!("No map"))]);
    let buttons = |ui: &mut Ui| {
        let pressed = names
            .filter(|(map, name)| widgets::text_button(ui, &context.theme, name, *map == view.map))
            .last();
        let new = table::overloads(OpId::Projectivity)
            .next()
            .filter(|_| widgets::text_button(ui, &context.theme, "Make a map", false));
        pressed
            .map(|(map, _)| ViewAction::Change(View { map, ..view.clone() }.into()))
            .or(new.map(|operation| ViewAction::Request(Request::Ask(Callable::Operation(operation)))))
    };
    ui.horizontal_wrapped(buttons).inner
}

/// Brings the whole figure into the view with the index `k`.
pub(crate) fn fit(context: &mut UiContext<'_>, k: usize) {
    let mut fitted = context.objects().views().all[k].clone();
    fitting::fit(context.objects(), &mut fitted);
    context.board.navigate_view(k, |view| *view = fitted);
}

/// Replaces the view with the index `k` by a new one, or adds one if `k` is the number of views. The new
/// view is sized to hold the figure.
fn replace_view(context: &mut UiContext<'_>, k: usize, kind: ViewKind) -> Result<(), Refusal> {
    let extent = fitting::enclosing_radius(context.objects());
    // On a sphere, the figure should lie well this side of the equator.
    let radius = if kind == ViewKind::Sphere && extent > 1.0 { extent / 2.0 } else { extent };
    let was_flat = context.objects().non_planar().all(|object| object.kind() != Kind::Geometry);
    context.board.transaction(|board| {
        let mut new = board.natural_view(kind, radius)?;
        let mut views = board.objects().views().clone();
        let old = views.all.get(k).or(views.all.first());
        new.shows_complex = old.is_none_or(|old| old.shows_complex);
        new.hidden = views.all.get(k).map(|old| old.hidden.clone()).unwrap_or_default();
        if kind == ViewKind::Dual {
            fitting::centre_duality(board.evaluated(), &mut new);
        }
        fitting::fit(board.evaluated(), &mut new);
        views.all.splice(k..views.all.len().min(k + 1), [new]);
        board.apply(Edit::Views(views)).map(drop)
    })?;
    context.board.set_active_view(k);
    for other in 0..context.objects().views().all.len() {
        let view = &context.objects().views().all[other];
        if view.kind == ViewKind::Cartesian && view.window.is_none() && was_flat && kind.curvature().is_some()
        {
            geometry::zoom_to_unit_circle(context, other);
        }
    }
    context.editor.notice.set(kind.curvature().map(|sign| {
        if sign < 0.0 {
            tr!("What you make in this view is hyperbolic")
        } else {
            tr!("What you make in this view is elliptic")
        }
    }));
    Ok(())
}
