//! Support for those who use a keyboard alone, or a screen reader.

use std::time::Duration;

use bevy::a11y::{AccessibilityRequested, ActionRequest};
use bevy::prelude::{Messages, Res, ResMut, Single, With};
use bevy_egui::{EguiContext, EguiInput, egui};
use poncelet_core::view::Theme;

use crate::render::BoardCamera;
use crate::ui::context::WakeTimer;
use crate::ui::widgets::style::{ROUNDING, color};

/// The time between frames while a screen reader listens, since its actions do not wake the app.
const SCREEN_READER_POLL: Duration = Duration::from_millis(250);

/// The system that passes a screen reader's actions to egui. bevy_egui only sends the widgets' names out.
pub(super) fn serve_screen_reader(
    requested: Option<Res<AccessibilityRequested>>,
    camera: Single<(&mut EguiContext, &mut EguiInput), With<BoardCamera>>,
    mut actions: ResMut<Messages<ActionRequest>>,
    mut wake_timer: ResMut<WakeTimer>,
) {
    if requested.is_some_and(|requested| requested.get()) {
        let (mut egui, mut input) = camera.into_inner();
        egui.get_mut().enable_accesskit();
        wake_timer.wake_within(SCREEN_READER_POLL);
        input.0.events.extend(actions.drain().map(|action| egui::Event::AccessKitActionRequest(action.0)));
    }
}

/// Draws an outline round the widget that has the keyboard focus, unless that is a text field.
pub(super) fn outline_focused_widget(egui: &egui::Context, theme: &Theme) {
    let focused = egui.memory(egui::Memory::focused).filter(|_| !egui.text_edit_focused());
    if let Some(response) = focused.and_then(|id| egui.read_response(id)) {
        let painter = egui.layer_painter(egui::LayerId::new(egui::Order::Tooltip, "focus".into()));
        painter.rect_stroke(
            response.interact_rect,
            ROUNDING,
            (3.0, color(theme.requirement)),
            egui::StrokeKind::Middle,
        );
    }
}
