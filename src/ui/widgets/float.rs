//! Where a panel lies, and what it sits on.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Frame, Pos2, Rect, RichText, Sense, Ui, pos2, vec2};
use poncelet_core::view::Theme;

use super::style::{GAP, ROUNDING, color};
use super::{stage, style, widest};

/// A panel that floats over the paper, with its `pivot` at a position.
pub(crate) struct Float {
    pub name: &'static str,
    pub pivot: Align2,
    pub at: Pos2,
}

impl Float {
    /// Centred, one gap above a height.
    pub fn above(egui: &egui::Context, name: &'static str, floor: f32) -> Self {
        Self { name, pivot: Align2::CENTER_BOTTOM, at: pos2(stage(egui).center().x, floor - GAP * 0.75) }
    }

    pub fn card<R>(
        self,
        egui: &egui::Context,
        theme: &Theme,
        content: impl FnOnce(&mut Ui) -> R,
    ) -> (Rect, R) {
        self.show(egui, style::card(theme), true, content)
    }

    /// Words, perhaps a bar, and a button. Returns its top, and whether that was pressed.
    pub fn progress(
        self,
        egui: &egui::Context,
        theme: &Theme,
        words: &str,
        share: Option<f32>,
        button: &str,
    ) -> (f32, bool) {
        let row = |ui: &mut Ui| {
            ui.allocate_space(vec2(4.0, style::TOUCH));
            ui.label(RichText::new(words).size(16.0));
            let bar = |share| {
                egui::ProgressBar::new(share)
                    .desired_width(180.0)
                    .desired_height(10.0)
                    .fill(color(theme.accent))
            };
            share.into_iter().for_each(|share| drop(ui.add(bar(share))));
            super::answer(ui, theme, button, false)
        };
        let (rect, is_pressed) = self.card(egui, theme, |ui| ui.horizontal(row).inner);
        (rect.top(), is_pressed)
    }

    /// A small card that is only as large as its one button.
    pub fn chip<R>(
        self,
        egui: &egui::Context,
        theme: &Theme,
        is_marked: bool,
        content: impl FnOnce(&mut Ui) -> R,
    ) -> (Rect, R) {
        let rim = (theme.weight as f32, color(if is_marked { theme.accent } else { theme.rim }));
        self.show(
            egui,
            Frame::new().fill(color(theme.panel).gamma_multiply(0.9)).stroke(rim).corner_radius(ROUNDING),
            true,
            content,
        )
    }

    /// Text on the paper itself, which a finger reaches through.
    pub fn note(
        self,
        egui: &egui::Context,
        theme: &Theme,
        most: f32,
        lines: impl IntoIterator<Item = RichText>,
    ) -> Rect {
        let frame = Frame::new()
            .fill(color(theme.paper).gamma_multiply(0.92))
            .corner_radius(ROUNDING)
            .inner_margin(vec2(12.0, 7.0));
        let write = |ui: &mut Ui| {
            ui.set_max_width(most.min(widest(egui) - GAP));
            lines.into_iter().for_each(|line| drop(ui.add(egui::Label::new(line).wrap())));
        };
        self.show(egui, frame, false, write).0
    }

    fn show<R>(
        self,
        egui: &egui::Context,
        frame: Frame,
        is_solid: bool,
        content: impl FnOnce(&mut Ui) -> R,
    ) -> (Rect, R) {
        let id = egui::Id::new(self.name);
        let size_before = egui.memory(|memory| memory.area_rect(id)).map(|rect| rect.size());
        let order = match self.name {
            _ if !is_solid => egui::Order::Background,
            super::keypad::NAME => egui::Order::Foreground,
            _ => egui::Order::Middle,
        };
        let area = egui::Area::new(id)
            .order(order)
            .pivot(self.pivot)
            .fixed_pos(self.at)
            .interactable(is_solid)
            .sense(Sense::CLICK)
            .fade_in(false);
        let shown = area.show(egui, |ui| frame.show(ui, content).inner);
        // egui placed it by its former size; without another pass it would jump for one frame.
        if size_before.is_none_or(|size| (size - shown.response.rect.size()).length() > 1.0) {
            egui.request_discard("a panel changed its size");
            egui.request_repaint();
        }
        (shown.response.rect, shown.inner)
    }
}
