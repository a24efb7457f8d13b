//! What floats over the views themselves: a tab on each, and handles on the borders between them.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, CursorIcon, Pos2, Sense, Ui, Vec2, vec2};
use glam::DVec2;
use poncelet_core::board::{View, ViewKind, Views};
use poncelet_core::i18n::tr;
use poncelet_core::view::{Pane, Partition, geometry_name, panes};
use poncelet_ops::IconStroke;

use crate::ui::shell::egui_bridge;
use crate::ui::widgets::style::{GAP, PADDING, TOUCH, color};
use crate::ui::widgets::{Float, Icon, icons, style};
use crate::ui::{Request, UiContext, widgets};

const TABS: [&str; Views::MOST] = ["view 1", "view 2", "view 3", "view 4"];
const SLIDERS: [&str; Views::MOST] = ["slider 1", "slider 2", "slider 3", "slider 4"];
const TRACK: f32 = 132.0;

/// Its picture, its word, and what it is good for.
pub(crate) fn looks(kind: ViewKind) -> (&'static [IconStroke], &'static str, &'static str) {
    match kind {
        ViewKind::Cartesian => (icons::CARTESIAN, "Cartesian", "The flat sheet, which can be tilted"),
        ViewKind::Poincare => (icons::POINCARE, "Poincaré", "The hyperbolic plane in a disc"),
        ViewKind::HalfPlane => (icons::HALF_PLANE, "Half-plane", "The hyperbolic plane above a line"),
        ViewKind::Sphere => (icons::SPHERE, "Sphere", "The whole plane on a ball; opposite points are one"),
        ViewKind::Dual => (icons::DUAL, "Dual", "Points as lines, and lines as points"),
        ViewKind::Solid => (icons::SOLID, "Solid", "Space, with the paper as its floor"),
        ViewKind::Graph => (icons::GRAPH, "Graph", "What is made from what"),
    }
}

/// A lone flat sheet needs no tab.
pub(crate) fn are_shown(views: &Views) -> bool {
    !matches!(&views.all[..], [View { kind: ViewKind::Cartesian, tilt: 0.0, map: None, .. }])
}

/// They keep to the left of `right`.
pub(crate) fn show(surface: &mut UiContext<'_>, right: f32) {
    let (views, margins) = (surface.objects().views().clone(), *surface.world.resource());
    if !are_shown(&views) && !surface.egui.is_being_dragged(egui::Id::new(SLIDERS[0]).with("knob")) {
        return;
    }
    for (k, (view, pane)) in views.all.iter().zip(panes(&views, surface.canvas(), margins)).enumerate() {
        tab(surface, k, view, pane, right);
    }
    let partition = Partition::new(&views, surface.canvas(), margins);
    let (crossing, long) = (partition.crossing.as_dvec2(), partition.long);
    if views.all.len() > 1 {
        // With three or four views, one handle at the crossing moves both borders.
        let mut pixel = crossing;
        pixel[1 - long] = if views.all.len() == 2 {
            (partition.min + partition.max).as_dvec2()[1 - long] / 2.0
        } else {
            crossing[1 - long]
        };
        if let Some(pixel) = handle(surface, pixel, (views.all.len() == 2).then_some(long)) {
            let split = partition.split_at(pixel);
            surface.board().split_at(if views.all.len() == 2 { split.with_y(views.split.y) } else { split });
        }
    }
}

fn tab(surface: &mut UiContext<'_>, k: usize, view: &View, pane: Pane, right: f32) {
    let (egui, theme, objects) = (surface.egui, surface.theme, surface.objects());
    let [min, max] = [pane.corner, pane.corner + pane.canvas.size]
        .map(|pixel| egui_bridge::position(egui, pixel.as_dvec2()));
    let (corner, room) =
        (egui::pos2(max.x.min(right), min.y) + vec2(-GAP, GAP) * 0.6, max.x.min(right) - min.x - GAP);
    if room < TOUCH + 2.0 * PADDING {
        return;
    }
    let (icon, word, _) = looks(view.kind);
    let word = &tr(if view.kind == ViewKind::Poincare && view.morph == 0.0 { "Klein" } else { word });
    let through = view.map.and_then(|id| objects.get(id)).map(|map| {
        ", ".to_string() + &tr!("through {name}", name = map.name().map_or(tr!("a map"), String::from))
    });
    let detail = match view.kind {
        ViewKind::Graph => tr!("what is made from what"),
        ViewKind::Solid => tr!("drag beside it to turn it"),
        _ => geometry_name(objects, objects.geometry_in(view)) + &through.unwrap_or_default(),
    };
    // In a small view the figure needs the room.
    let is_cramped = (max - min).min_elem() < 300.0 || room < 400.0;
    let is_active = k == surface.workplace() && objects.views().all.len() > 1;
    let float = Float { name: TABS[k], pivot: Align2::RIGHT_TOP, at: corner };
    let (rect, is_pressed) = float.chip(egui, &theme, is_active, |ui| {
        let width = |text: &str, size| {
            ui.painter().layout_no_wrap(text.into(), style::regular(size), color(theme.ink)).size().x
        };
        let whole = TOUCH + width(word, 16.0).max(width(&detail, 13.0)) + 14.0;
        let (_, rect) =
            ui.allocate_space(vec2(if is_cramped || whole > room { TOUCH } else { whole }, TOUCH));
        let response = ui.interact(rect, ui.layer_id().id.with("tab"), Sense::click());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, word));
        widgets::highlight(ui, &theme, &response, false);
        Icon::from(icon).paint(
            ui.painter(),
            rect.left_center() + vec2(TOUCH / 2.0, 0.0),
            color(theme.ink),
            color(theme.accent),
        );
        if !is_cramped && whole <= room {
            widgets::two_lines(
                ui,
                rect.with_min_x(rect.left() + TOUCH),
                [(word.clone(), color(theme.ink)), (detail, color(theme.quiet))],
            );
        }
        response.clicked()
    });
    surface.requests.extend(is_pressed.then_some(Request::OpenView(k)));
    // A slider that is held stays, even when it has come back to nothing.
    let knob = egui::Id::new(SLIDERS[k]).with("knob");
    let (ends, value, range) = match view.kind {
        ViewKind::Poincare => (["Klein", "Poincaré"], view.morph, 0.0..=1.0),
        ViewKind::Cartesian if view.tilt > 0.0 || egui.is_being_dragged(knob) => {
            (["upright", "tilted"], view.tilt, View::TILTS)
        }
        _ => return,
    };
    if room > TRACK && (!is_cramped || k == surface.workplace()) {
        let float =
            Float { name: SLIDERS[k], pivot: Align2::RIGHT_TOP, at: rect.right_bottom() + vec2(0.0, 4.0) };
        let (_, slid) = float.chip(egui, &theme, false, |ui| slider(ui, surface, knob, ends, (value, range)));
        if let Some(value) = slid {
            surface.board().look(k, |view| {
                *(if view.kind == ViewKind::Poincare { &mut view.morph } else { &mut view.tilt }) = value
            });
        }
    }
}

fn slider(
    ui: &mut Ui,
    surface: &UiContext<'_>,
    knob: egui::Id,
    [low, high]: [&str; 2],
    (value, range): (f64, std::ops::RangeInclusive<f64>),
) -> Option<f64> {
    let (_, rect) = ui.allocate_space(vec2(TRACK, TOUCH));
    let words = rect.shrink2(vec2(10.0, 2.0));
    for (word, corner, align) in
        [(low, words.left_top(), Align2::LEFT_TOP), (high, words.right_top(), Align2::RIGHT_TOP)]
    {
        ui.painter().text(corner, align, tr(word), style::regular(12.0), color(surface.theme.quiet));
    }
    widgets::slider(
        ui,
        &surface.theme,
        rect.shrink2(vec2(4.0, 0.0)).translate(vec2(0.0, 7.0)),
        (knob, &tr!("From {low} to {high}", low = tr(low), high = tr(high))),
        value,
        range,
    )
}

/// A grip at a pixel, for a border that moves along one axis or else both. Gives where it is dragged to.
fn handle(surface: &UiContext<'_>, pixel: DVec2, axis: Option<usize>) -> Option<DVec2> {
    let (egui, theme) = (surface.egui, surface.theme);
    let area = egui::Area::new("border".into())
        .pivot(Align2::CENTER_CENTER)
        .fixed_pos(egui_bridge::position(egui, pixel));
    let dragged = area.sense(Sense::CLICK).fade_in(false).constrain(false).show(egui, |ui| {
        let (rect, response) = ui.allocate_exact_size(Vec2::splat(TOUCH), Sense::DRAG);
        response.widget_info(|| {
            egui::WidgetInfo::labeled(
                egui::WidgetType::ResizeHandle,
                true,
                tr!("The border between the views"),
            )
        });
        let (size, cursor) = match axis {
            Some(0) => (vec2(14.0, 44.0), CursorIcon::ResizeHorizontal),
            Some(_) => (vec2(44.0, 14.0), CursorIcon::ResizeVertical),
            None => (vec2(26.0, 26.0), CursorIcon::Move),
        };
        let ink = color(if response.hovered() || response.dragged() { theme.accent } else { theme.quiet });
        ui.painter().rect(
            egui::Rect::from_center_size(rect.center(), size),
            13.0,
            color(theme.panel),
            (1.5, ink),
            egui::StrokeKind::Inside,
        );
        let way = if axis == Some(0) { Vec2::Y } else { Vec2::X };
        let dots = if axis.is_some() {
            vec![way * -8.0, Vec2::ZERO, way * 8.0]
        } else {
            vec![way * 5.0, way * -5.0, way.rot90() * 5.0, way.rot90() * -5.0]
        };
        dots.into_iter().for_each(|step| _ = ui.painter().circle_filled(rect.center() + step, 1.6, ink));
        response
            .on_hover_cursor(cursor)
            .interact_pointer_pos()
            .filter(|_| egui.input(|input| input.pointer.is_decidedly_dragging()))
    });
    dragged.inner.map(|Pos2 { x, y }| DVec2::new(x.into(), y.into()) * f64::from(egui.pixels_per_point()))
}
