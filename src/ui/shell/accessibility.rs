//! The panels for those who use a keyboard alone, or a screen reader.

use std::time::Duration;

use bevy::a11y::{AccessibilityRequested, ActionRequest};
use bevy::prelude::{Messages, With, World};
use bevy_egui::{EguiInput, egui};
use poncelet_core::view::Theme;

use super::{egui_bridge, wake_timer};
use crate::render::BoardCamera;
use crate::ui::widgets::style::{ROUNDING, color};

/// What a screen reader asks for does not wake the app, so it looks so often while one is listening.
const LISTENING: Duration = Duration::from_millis(250);

/// bevy_egui sends the names out, but does not take the reader's presses in.
pub(crate) fn serve_screen_reader(world: &mut World) {
    let is_wanted = world.get_resource::<AccessibilityRequested>().is_some_and(AccessibilityRequested::get);
    let Some(egui) = egui_bridge::context(world).filter(|_| is_wanted) else { return };
    egui.enable_accesskit();
    wake_timer::wake_within(world, LISTENING);
    let requests =
        world.get_resource_mut::<Messages<ActionRequest>>().map(|mut all| Vec::from_iter(all.drain()));
    if let Ok(mut input) = world.query_filtered::<&mut EguiInput, With<BoardCamera>>().single_mut(world) {
        input.0.events.extend(
            requests.into_iter().flatten().map(|request| egui::Event::AccessKitActionRequest(request.0)),
        );
    }
}

pub(crate) fn ring_the_focus(egui: &egui::Context, theme: &Theme) {
    let focused = egui.memory(egui::Memory::focused).filter(|_| !egui.text_edit_focused());
    if let Some(response) = focused.and_then(|id| egui.read_response(id)) {
        let painter = egui.layer_painter(egui::LayerId::new(egui::Order::Tooltip, "focus".into()));
        painter.rect_stroke(
            response.interact_rect,
            ROUNDING,
            (3.0, color(theme.rule)),
            egui::StrokeKind::Middle,
        );
    }
}
