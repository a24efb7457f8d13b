//! The room that panels have in the window. Lengths are in egui's points.

use bevy_egui::egui;
use bevy_egui::egui::Rect;

use super::style::{GAP, PADDING, TOUCH};

/// Converts a physical pixel of the window to a position among the panels.
pub(crate) fn to_points(egui: &egui::Context, pixel: glam::DVec2) -> egui::Pos2 {
    egui::pos2(pixel.x as f32, pixel.y as f32) / egui.pixels_per_point()
}

/// Returns the part of the window that a toolbar at the side leaves to the other panels.
pub(crate) fn panel_area(egui: &egui::Context) -> Rect {
    egui.data(|data| data.get_temp("stage".into())).unwrap_or(egui.content_rect())
}

/// Sets the part of the window that the panels may use, for the rest of this pass.
pub(crate) fn set_panel_area(egui: &egui::Context, panel_area: Rect) {
    egui.data_mut(|data| data.insert_temp("stage".into(), panel_area));
}

/// Returns the greatest width that the content of a card can have.
pub(crate) fn max_card_width(egui: &egui::Context) -> f32 {
    (panel_area(egui).width() - 2.0 * (GAP + PADDING)).max(TOUCH)
}
