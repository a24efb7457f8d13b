//! Buttons, captions, colour swatches and text fields.

use bevy_egui::egui;
use bevy_egui::egui::{
    Color32, Frame, Rect, Response, RichText, Sense, Ui, Vec2, WidgetInfo, WidgetType, vec2,
};
use poncelet_core::board::Rgb;
use poncelet_core::i18n::tr;
use poncelet_core::view::Theme;

use super::style::{self, ROUNDING, TILE_HEIGHT, TOUCH, color, tint};

/// Tints a button, according to whether it is pressed, selected or pointed at.
pub(crate) fn highlight(ui: &Ui, theme: &Theme, response: &Response, is_selected: bool) {
    let amount = match () {
        () if response.is_pointer_button_down_on() => 0.24,
        () if is_selected => 0.16,
        () if response.hovered() || response.has_focus() => 0.08,
        () => return,
    };
    ui.painter().rect_filled(response.rect.shrink(1.0), ROUNDING, tint(theme, amount));
}

/// Adds a button whose content the caller paints. `name` is what a screen reader says.
pub(crate) fn button(
    ui: &Ui,
    theme: &Theme,
    rect: Rect,
    id: egui::Id,
    name: &str,
    is_selected: bool,
) -> Response {
    let response = ui.interact(rect, id, Sense::click());
    response.widget_info(|| WidgetInfo::selected(WidgetType::Button, true, is_selected, name));
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    highlight(ui, theme, &response, is_selected);
    response
}

/// Shows small, wrapped text within a card.
pub(crate) fn caption(ui: &mut Ui, text: impl Into<String>, ink: Rgb) {
    let text = RichText::new(tr(text.into())).size(14.0).color(color(ink));
    Frame::new().inner_margin(vec2(12.0, 3.0)).show(ui, |ui| ui.add(egui::Label::new(text).wrap()));
}

/// Shows the colours of the palette, and then the default colour. Returns the one that was pressed, which is
/// `Some(None)` for the default.
pub(crate) fn swatches(
    ui: &mut Ui,
    theme: &Theme,
    current: Option<Rgb>,
    default: Rgb,
) -> Option<Option<Rgb>> {
    let colors =
        Rgb::PALETTE.map(|(name, color)| (name, Some(color))).into_iter().chain([("usual colour", None)]);
    let row = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let pressed = colors.filter(|&(name, swatch)| {
            let (_, rect) = ui.allocate_space(Vec2::splat(TOUCH));
            let response = button(ui, theme, rect, ui.layer_id().id.with(name), &tr(name), current == swatch);
            ui.painter().circle_filled(rect.center(), 15.0, color(swatch.unwrap_or(default)));
            response.on_hover_text(tr(name)).clicked()
        });
        pressed.last().map(|(_, swatch)| swatch)
    };
    ui.horizontal(row).inner
}

/// Paints a title and a detail in a row of a list, each cut short if it is too long.
pub(crate) fn two_lines(ui: &Ui, rect: Rect, lines: [(String, Color32); 2]) {
    let rows = [(style::regular(16.0), -19.0), (style::regular(13.0), 3.0)];
    for ((text, ink), (font, top)) in lines.into_iter().zip(rows) {
        let mut job = egui::text::LayoutJob::simple_singleline(text.chars().take(300).collect(), font, ink);
        job.wrap = egui::text::TextWrapping::truncate_at_width(rect.width());
        ui.painter().galley(rect.left_center() + vec2(0.0, top), ui.painter().layout_job(job), ink);
    }
}

/// Shows a button with a label, and returns whether it was pressed. The main one of a dialog stands out.
pub(crate) fn text_button(ui: &mut Ui, theme: &Theme, label: &str, is_main: bool) -> bool {
    let (ink, fill) = if is_main {
        (color(theme.panel), color(theme.accent))
    } else {
        (color(theme.foreground), tint(theme, 0.08))
    };
    let text = ui.painter().layout_no_wrap(tr(label), style::strong(16.0), ink);
    let (_, rect) = ui.allocate_space(vec2((text.size().x + 40.0).max(TOUCH), TOUCH));
    let response = ui.interact(rect, ui.layer_id().id.with(label), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, tr(label)));
    let emphasis = if response.hovered() || response.has_focus() { 0.12 } else { 0.0 };
    ui.painter().rect_filled(rect, ROUNDING, fill.lerp_to_gamma(color(theme.foreground), emphasis));
    ui.painter().galley(rect.center() - text.size() / 2.0, text, ink);
    response.clicked()
}

/// Shows a one-line text field, with room for one tile after it.
pub(crate) fn field(ui: &mut Ui, id: egui::Id, text: &mut String, hint: &str) {
    sized_field(ui, id, text, hint, vec2((ui.available_width() - 76.0).max(TOUCH), TILE_HEIGHT));
}

/// Shows a one-line text field of a given size.
pub(crate) fn sized_field(ui: &mut Ui, id: egui::Id, text: &mut String, hint: &str, size: Vec2) -> Response {
    let field = egui::TextEdit::singleline(text)
        .id(id)
        .font(style::regular(19.0))
        .hint_text(tr(hint))
        .char_limit(2000);
    let response = ui.add_sized(size, field.margin(vec2(12.0, 4.0)).vertical_align(egui::Align::Center));
    name_field(ui, id, hint);
    if response.changed() {
        ui.ctx().request_repaint();
    }
    response
}

/// Gives a text field the name that a screen reader says.
pub(crate) fn name_field(ui: &Ui, id: egui::Id, name: &str) {
    ui.ctx().accesskit_node_builder(id, |node| node.set_label(tr(name)));
}
