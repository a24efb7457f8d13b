//! What floats over the views themselves: a tab on each, and a handle on the borders between them.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, CursorIcon, Pos2, Sense, Ui, Vec2, vec2};
use glam::DVec2;
use poncelet_core::board::{View, ViewKind, Views};
use poncelet_core::i18n::tr;
use poncelet_core::view::{Pane, Partition, geometry_name, panes};
use poncelet_ops::IconStroke;

use crate::ui::context::{Request, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::style::{GAP, PADDING, TOUCH, color};
use crate::ui::widgets::{FloatingPanel, Icon, icons, style};

const TABS: [&str; Views::MAX_COUNT] = ["view 1", "view 2", "view 3", "view 4"];
const SLIDERS: [&str; Views::MAX_COUNT] = ["slider 1", "slider 2", "slider 3", "slider 4"];
const SLIDER_WIDTH: f32 = 132.0;

/// Returns the icon, the label and the tooltip for a kind of view.
pub(super) fn appearance(kind: ViewKind) -> (&'static [IconStroke], &'static str, &'static str) {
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

/// Returns whether the views have tabs. A single, untilted Cartesian view needs none.
pub(super) fn are_shown(views: &Views) -> bool {
    !matches!(&views.all[..], [View { kind: ViewKind::Cartesian, tilt: 0.0, map: None, .. }])
}

/// Shows the tabs, to the left of the x coordinate `right`, and the handle.
pub(crate) fn show(context: &mut UiContext<'_>, right: f32) {
    let views = context.objects().views().clone();
    let margins = context.margins;
    if !are_shown(&views) && !context.egui.is_being_dragged(egui::Id::new(SLIDERS[0]).with("knob")) {
        return;
    }
    for (k, (view, pane)) in views.all.iter().zip(panes(&views, context.canvas, margins)).enumerate() {
        tab(context, k, view, pane, right);
    }
    let partition = Partition::new(&views, context.canvas, margins);
    let crossing = partition.crossing.as_dvec2();
    let long = partition.long_axis;
    if views.all.len() > 1 {
        // With three or four views, one handle at the crossing moves both borders.
        let mut pixel = crossing;
        pixel[1 - long] = if views.all.len() == 2 {
            (partition.min + partition.max).as_dvec2()[1 - long] / 2.0
        } else {
            crossing[1 - long]
        };
        if let Some(pixel) = border_handle(context, pixel, (views.all.len() == 2).then_some(long)) {
            let split = partition.split_at(pixel);
            context.board.set_split(if views.all.len() == 2 { split.with_y(views.split.y) } else { split });
        }
    }
}

fn tab(context: &mut UiContext<'_>, k: usize, view: &View, pane: Pane, right: f32) {
    let egui = context.egui;
    let theme = context.theme;
    let objects = context.objects();
    let [min, max] =
        [pane.corner, pane.corner + pane.canvas.size].map(|pixel| widgets::to_points(egui, pixel.as_dvec2()));
    let corner = egui::pos2(max.x.min(right), min.y) + vec2(-GAP, GAP) * 0.6;
    let room = max.x.min(right) - min.x - GAP;
    if room < TOUCH + 2.0 * PADDING {
        return;
    }
    let (icon, label, _) = appearance(view.kind);
    let label = &tr(if view.kind == ViewKind::Poincare && view.morph == 0.0 { "Klein" } else { label });
    let through = view.map.and_then(|id| objects.get(id)).map(|map| {
        ", ".to_string() + &tr!("through {name}", name = map.name().map_or(tr!("a map"), String::from))
    });
    let detail = match view.kind {
        ViewKind::Graph => tr!("what is made from what"),
        ViewKind::Solid => tr!("drag beside it to turn it"),
        _ => geometry_name(objects, objects.geometry_in(view)) + &through.unwrap_or_default(),
    };
    // In a small view the tab shows only its icon, because the figure needs the room.
    let is_cramped = (max - min).min_elem() < 300.0 || room < 400.0;
    let is_active = k == context.active_view_index() && objects.views().all.len() > 1;
    let panel = FloatingPanel { name: TABS[k], pivot: Align2::RIGHT_TOP, at: corner };
    let (rect, is_pressed) = panel.chip(egui, &theme, is_active, |ui| {
        let width = |text: &str, size| {
            ui.painter().layout_no_wrap(text.into(), style::regular(size), color(theme.foreground)).size().x
        };
        let whole = TOUCH + width(label, 16.0).max(width(&detail, 13.0)) + 14.0;
        let (_, rect) =
            ui.allocate_space(vec2(if is_cramped || whole > room { TOUCH } else { whole }, TOUCH));
        let response = ui.interact(rect, ui.layer_id().id.with("tab"), Sense::click());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, label));
        widgets::highlight(ui, &theme, &response, false);
        Icon::from(icon).paint(
            ui.painter(),
            rect.left_center() + vec2(TOUCH / 2.0, 0.0),
            color(theme.foreground),
            color(theme.accent),
        );
        if !is_cramped && whole <= room {
            widgets::two_lines(
                ui,
                rect.with_min_x(rect.left() + TOUCH),
                [(label.clone(), color(theme.foreground)), (detail, color(theme.muted))],
            );
        }
        response.clicked()
    });
    context.requests.extend(is_pressed.then_some(Request::OpenView(k)));
    // A slider that is held stays, even when it has come back to zero.
    let slider_id = egui::Id::new(SLIDERS[k]).with("knob");
    let (ends, value, range) = match view.kind {
        ViewKind::Poincare => (["Klein", "Poincaré"], view.morph, 0.0..=1.0),
        ViewKind::Cartesian if view.tilt > 0.0 || egui.is_being_dragged(slider_id) => {
            (["upright", "tilted"], view.tilt, View::TILT_RANGE)
        }
        _ => return,
    };
    if room > SLIDER_WIDTH && (!is_cramped || k == context.active_view_index()) {
        let panel = FloatingPanel {
            name: SLIDERS[k],
            pivot: Align2::RIGHT_TOP,
            at: rect.right_bottom() + vec2(0.0, 4.0),
        };
        let (_, new_value) =
            panel.chip(egui, &theme, false, |ui| slider(ui, context, slider_id, ends, value, range));
        if let Some(value) = new_value {
            context.board.navigate_view(k, |view| {
                *(if view.kind == ViewKind::Poincare { &mut view.morph } else { &mut view.tilt }) = value
            });
        }
    }
}

fn slider(
    ui: &mut Ui,
    context: &UiContext<'_>,
    slider_id: egui::Id,
    [low, high]: [&str; 2],
    value: f64,
    range: std::ops::RangeInclusive<f64>,
) -> Option<f64> {
    let (_, rect) = ui.allocate_space(vec2(SLIDER_WIDTH, TOUCH));
    let labels = rect.shrink2(vec2(10.0, 2.0));
    for (label, corner, align) in
        [(low, labels.left_top(), Align2::LEFT_TOP), (high, labels.right_top(), Align2::RIGHT_TOP)]
    {
        ui.painter().text(corner, align, tr(label), style::regular(12.0), color(context.theme.muted));
    }
    widgets::slider(
        ui,
        &context.theme,
        rect.shrink2(vec2(4.0, 0.0)).translate(vec2(0.0, 7.0)),
        slider_id,
        &tr!("From {low} to {high}", low = tr(low), high = tr(high)),
        value,
        range,
    )
}

/// Shows a handle at a pixel, for a border that moves along one axis or else along both. Returns the pixel
/// that it is dragged to.
fn border_handle(context: &UiContext<'_>, pixel: DVec2, axis: Option<usize>) -> Option<DVec2> {
    let egui = context.egui;
    let theme = context.theme;
    let area = egui::Area::new("border".into())
        .pivot(Align2::CENTER_CENTER)
        .fixed_pos(widgets::to_points(egui, pixel));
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
        let ink = color(if response.hovered() || response.dragged() { theme.accent } else { theme.muted });
        ui.painter().rect(
            egui::Rect::from_center_size(rect.center(), size),
            13.0,
            color(theme.panel),
            (1.5, ink),
            egui::StrokeKind::Inside,
        );
        let direction = if axis == Some(0) { Vec2::Y } else { Vec2::X };
        let dots = if axis.is_some() {
            vec![direction * -8.0, Vec2::ZERO, direction * 8.0]
        } else {
            vec![direction * 5.0, direction * -5.0, direction.rot90() * 5.0, direction.rot90() * -5.0]
        };
        for offset in dots {
            ui.painter().circle_filled(rect.center() + offset, 1.6, ink);
        }
        response
            .on_hover_cursor(cursor)
            .interact_pointer_pos()
            .filter(|_| egui.input(|input| input.pointer.is_decidedly_dragging()))
    });
    dragged.inner.map(|Pos2 { x, y }| DVec2::new(x.into(), y.into()) * f64::from(egui.pixels_per_point()))
}
