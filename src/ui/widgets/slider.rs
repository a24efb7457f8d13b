//! A slider that works by touch, by keyboard and through a screen reader.

use std::ops::RangeInclusive;

use bevy_egui::egui;
use bevy_egui::egui::{Rect, Response, Sense, Ui, WidgetInfo, vec2};
use poncelet_core::view::Theme;

use super::style::{color, tint};

/// Shows a handle on a track. Returns the value that the user asks for, rounded to one of 120 steps. `name`
/// is what a screen reader says.
pub(crate) fn slider(
    ui: &Ui,
    theme: &Theme,
    rect: Rect,
    id: egui::Id,
    name: &str,
    value: f64,
    range: RangeInclusive<f64>,
) -> Option<f64> {
    const HANDLE_RADIUS: f32 = 12.0;
    const STEPS: f64 = 120.0;
    let response = ui.interact(rect, id, Sense::drag());
    let (min, max) = range.into_inner();
    response.widget_info(|| WidgetInfo::slider(true, value, name));
    let start = rect.left_center() + vec2(HANDLE_RADIUS, 0.0);
    let end = rect.right_center() - vec2(HANDLE_RADIUS, 0.0);
    let fraction = if max > min { ((value - min) / (max - min)).clamp(0.0, 1.0) } else { 0.0 };
    let handle = start.lerp(end, fraction as f32);
    ui.painter().line_segment([start, end], (5.0, tint(theme, 0.22)));
    ui.painter().line_segment([start, handle], (5.0, color(theme.accent)));
    ui.painter().circle(handle, HANDLE_RADIUS - 1.0, color(theme.accent), (2.0, color(theme.panel)));
    let asked = match response.interact_pointer_pos() {
        Some(pointer) => f64::from((pointer.x - start.x) / (end.x - start.x)),
        None => fraction + steps_from_keys(ui, &response)? * 4.0 / STEPS,
    }
    .clamp(0.0, 1.0);
    Some(min + (max - min) * (asked * STEPS).round() / STEPS)
}

/// Returns by how many steps the arrow keys or a screen reader have moved the handle, or `None` for none.
fn steps_from_keys(ui: &Ui, response: &Response) -> Option<f64> {
    use egui::accesskit::Action;
    let has_focus = response.has_focus();
    if has_focus {
        ui.memory_mut(|memory| {
            memory.set_focus_lock_filter(
                response.id,
                egui::EventFilter { horizontal_arrows: true, ..Default::default() },
            )
        });
    }
    let count = |key, action| {
        ui.input(|input| {
            usize::from(has_focus) * input.num_presses(key)
                + input.num_accesskit_action_requests(response.id, action)
        }) as f64
    };
    Some(count(egui::Key::ArrowRight, Action::Increment) - count(egui::Key::ArrowLeft, Action::Decrement))
        .filter(|steps| *steps != 0.0)
}
