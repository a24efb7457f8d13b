//! Panels that float over the figure: where they lie, and the frames that they have.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Frame, Order, Pos2, Rect, RichText, Sense, Ui, pos2, vec2};
use poncelet_core::view::Theme;

use super::controls::text_button;
use super::layout::{max_card_width, panel_area};
use super::style;
use super::style::{GAP, ROUNDING, color};

/// Where the cards that open from the toolbar go.
#[derive(Clone, Copy)]
pub(crate) struct Dock {
    /// The y coordinate that centred cards stay above.
    pub floor: f32,
    /// Which corner of a card goes to `corner`.
    pub pivot: Align2,
    pub corner: Pos2,
}

impl Dock {
    /// Creates the dock above a bar at the bottom of the window.
    pub fn above(bar: Rect) -> Self {
        Self {
            floor: bar.top(),
            pivot: Align2::RIGHT_BOTTOM,
            corner: bar.right_top() - vec2(0.0, GAP * 0.75),
        }
    }

    /// Returns the position for a card at the dock's corner.
    pub fn panel(self, name: &'static str) -> FloatingPanel {
        FloatingPanel { name, pivot: self.pivot, at: self.corner }
    }
}

/// A panel that floats over the figure, with its `pivot` at a position.
pub(crate) struct FloatingPanel {
    /// The name of its egui area, which no other panel may have.
    pub name: &'static str,
    pub pivot: Align2,
    pub at: Pos2,
}

impl FloatingPanel {
    /// Creates a panel that is centred, one gap above the y coordinate `floor`.
    pub fn above(egui: &egui::Context, name: &'static str, floor: f32) -> Self {
        Self { name, pivot: Align2::CENTER_BOTTOM, at: pos2(panel_area(egui).center().x, floor - GAP * 0.75) }
    }

    /// Shows content on a card. Returns the card's rectangle, and what `content` returns.
    pub fn card<R>(
        self,
        egui: &egui::Context,
        theme: &Theme,
        content: impl FnOnce(&mut Ui) -> R,
    ) -> (Rect, R) {
        self.show(egui, style::card(theme), Order::Middle, content)
    }

    /// Shows content on a card that lies above all other panels and dialogs.
    pub fn foreground_card<R>(
        self,
        egui: &egui::Context,
        theme: &Theme,
        content: impl FnOnce(&mut Ui) -> R,
    ) -> (Rect, R) {
        self.show(egui, style::card(theme), Order::Foreground, content)
    }

    /// Shows a card with a text, a bar if a fraction is given, and a button. Returns the top of the card,
    /// and whether the button was pressed.
    pub fn progress(
        self,
        egui: &egui::Context,
        theme: &Theme,
        text: &str,
        fraction: Option<f32>,
        button: &str,
    ) -> (f32, bool) {
        let row = |ui: &mut Ui| {
            ui.allocate_space(vec2(4.0, style::TOUCH));
            ui.label(RichText::new(text).size(16.0));
            let bar = |fraction| {
                egui::ProgressBar::new(fraction)
                    .desired_width(180.0)
                    .desired_height(10.0)
                    .fill(color(theme.accent))
            };
            if let Some(fraction) = fraction {
                ui.add(bar(fraction));
            }
            text_button(ui, theme, button, false)
        };
        let (rect, is_pressed) = self.card(egui, theme, |ui| ui.horizontal(row).inner);
        (rect.top(), is_pressed)
    }

    /// Shows content on a small card with no padding. A marked one has an outline in the accent colour.
    pub fn chip<R>(
        self,
        egui: &egui::Context,
        theme: &Theme,
        is_marked: bool,
        content: impl FnOnce(&mut Ui) -> R,
    ) -> (Rect, R) {
        let outline = (theme.stroke_scale as f32, color(if is_marked { theme.accent } else { theme.border }));
        self.show(
            egui,
            Frame::new().fill(color(theme.panel).gamma_multiply(0.9)).stroke(outline).corner_radius(ROUNDING),
            Order::Middle,
            content,
        )
    }

    /// Shows lines of text right on the figure, which can be touched through them. Returns their rectangle.
    pub fn note(
        self,
        egui: &egui::Context,
        theme: &Theme,
        max_width: f32,
        lines: impl IntoIterator<Item = RichText>,
    ) -> Rect {
        let frame = Frame::new()
            .fill(color(theme.background).gamma_multiply(0.92))
            .corner_radius(ROUNDING)
            .inner_margin(vec2(12.0, 7.0));
        let write = |ui: &mut Ui| {
            ui.set_max_width(max_width.min(max_card_width(egui) - GAP));
            for line in lines {
                ui.add(egui::Label::new(line).wrap());
            }
        };
        self.show(egui, frame, Order::Background, write).0
    }

    fn show<R>(
        self,
        egui: &egui::Context,
        frame: Frame,
        order: Order,
        content: impl FnOnce(&mut Ui) -> R,
    ) -> (Rect, R) {
        let id = egui::Id::new(self.name);
        let size_before = egui.memory(|memory| memory.area_rect(id)).map(|rect| rect.size());

        let area = egui::Area::new(id)
            .order(order)
            .pivot(self.pivot)
            .fixed_pos(self.at)
            .interactable(order != Order::Background)
            .sense(Sense::CLICK)
            .fade_in(false);
        let shown = area.show(egui, |ui| frame.show(ui, content).inner);
        // egui placed the panel by its former size. Without another pass it would jump for one frame.
        if size_before.is_none_or(|size| (size - shown.response.rect.size()).length() > 1.0) {
            egui.request_discard("a panel changed its size");
            egui.request_repaint();
        }
        (shown.response.rect, shown.inner)
    }
}
