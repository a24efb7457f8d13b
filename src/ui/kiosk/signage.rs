//! The signs and buttons of an exhibit: beside the figure on a wide screen, above and below it on a tall
//! one.

use std::path::Path;

use bevy_egui::egui;
use bevy_egui::egui::{Align2, FontId, Rect, ScrollArea, Sense, Ui, Vec2, pos2, vec2};
use poncelet_core::board::Rgb;
use poncelet_core::i18n::tr;
use poncelet_io::settings::playlist::Playlist;

use crate::ui::context::UiContext;
use crate::ui::panels::gallery_previews::PiecePreviews;
use crate::ui::widgets;
use crate::ui::widgets::style::color;
use crate::ui::widgets::{FloatingPanel, Icon, glyph, icons, style};

/// What a visitor's press on a button asks for.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum VisitorAction {
    ToggleCatalogue,
    /// Opens the piece with this index in the playlist.
    Open(usize),
    Next,
    Restart,
    /// Switches to the language with this code.
    SetLanguage(String),
}

/// The translated texts on the signs.
pub(super) struct SignText {
    pub title: String,
    pub caption: String,
    /// What a visitor can do.
    pub hint: String,
}

/// Returns the translated title of a piece, or the stem of its file name if it has no title.
pub(super) fn piece_title(title: &str, file_name: &str) -> String {
    if title.is_empty() {
        Path::new(file_name).file_stem().unwrap_or_default().to_string_lossy().into()
    } else {
        tr(title)
    }
}

/// The parts of the screen in an exhibit.
pub(super) struct KioskLayout {
    pub figure: Rect,
    heading: Rect,
    caption: Rect,
    buttons: Rect,
    /// The size of text and buttons, as a multiple of their size on a small screen.
    scale: f32,
}

impl KioskLayout {
    /// Divides a screen.
    pub fn new(screen: Rect) -> Self {
        let scale = (screen.size().min_elem() / 720.0).min(screen.size().max_elem() / 1280.0).max(0.7);
        let row = 84.0 * scale;
        let margin = 28.0 * scale;
        if screen.width() >= screen.height() {
            let (side, figure) = screen.split_left_right_at_x(screen.left() + (410.0 * scale).round());
            let (texts, buttons) =
                side.shrink(margin).split_top_bottom_at_y(side.bottom() - margin / 2.0 - row);
            Self {
                figure,
                heading: texts.with_max_y(texts.center().y - 90.0 * scale),
                caption: texts.with_min_y(texts.center().y - 90.0 * scale),
                buttons: buttons.with_max_y(buttons.top() + row).expand2(vec2(margin / 2.0, 0.0)),
                scale,
            }
        } else {
            let figure = screen
                .with_min_y((120.0 * scale).round())
                .with_max_y((screen.bottom() - 360.0 * scale).round());
            let (caption, buttons) = screen
                .with_min_y(figure.bottom())
                .shrink(margin)
                .split_top_bottom_at_y(screen.bottom() - margin - row);
            Self {
                figure,
                heading: screen.with_max_y(figure.top()).shrink2(vec2(margin, margin / 2.0)),
                caption,
                buttons,
                scale,
            }
        }
    }

    /// Shows the texts and the buttons. `progress` is the fraction of the story that has played, while it
    /// plays.
    pub fn show_signs(
        &self,
        context: &UiContext<'_>,
        text: &SignText,
        progress: Option<f32>,
    ) -> Option<VisitorAction> {
        let egui = context.egui;
        let theme = &context.theme;
        let screen = context.egui.content_rect();
        let is_wide = self.figure.left() > screen.left();
        let backgrounds = if is_wide {
            vec![screen.with_max_x(self.figure.left())]
        } else {
            vec![screen.with_max_y(self.figure.top()), screen.with_min_y(self.figure.bottom())]
        };
        let last = backgrounds.len() - 1;
        let background = |(k, rect): (usize, Rect)| {
            opaque_area(egui, ("signage", k), rect, |ui| {
                ui.painter().rect(
                    rect,
                    0.0,
                    color(theme.panel),
                    (1.0, color(theme.border)),
                    egui::StrokeKind::Middle,
                );
                if k == 0 {
                    paint_fitted_text(
                        ui,
                        self.heading,
                        &text.title,
                        style::strong(44.0 * self.scale),
                        theme.foreground,
                        if is_wide { 1.0 } else { 0.5 },
                    );
                }
                (k == last).then(|| self.show_caption_and_buttons(ui, context, text, progress))?
            })
        };
        backgrounds.into_iter().enumerate().map(background).fold(None, Option::or)
    }

    fn show_caption_and_buttons(
        &self,
        ui: &Ui,
        context: &UiContext<'_>,
        text: &SignText,
        progress: Option<f32>,
    ) -> Option<VisitorAction> {
        let theme = &context.theme;
        let scale = self.scale;
        let track =
            [self.caption.left_top(), self.caption.right_top()].map(|end| end + vec2(0.0, 14.0 * scale));
        ui.painter().line_segment(track, (3.0 * scale, color(theme.border)));
        if let Some(fraction) = progress {
            let done = [track[0], track[0].lerp(track[1], fraction)];
            ui.painter().line_segment(done, (3.0 * scale, color(theme.accent)));
        }
        let (caption, foot) = self
            .caption
            .with_min_y(track[0].y + 16.0 * scale)
            .split_top_bottom_at_y(self.caption.bottom() - 64.0 * scale);
        paint_fitted_text(ui, caption, &text.caption, style::regular(28.0 * scale), theme.foreground, 0.0);
        Icon::Glyph(glyph::HAND).paint(
            ui.painter(),
            foot.left_center() + vec2(14.0, 0.0),
            color(theme.accent),
            color(theme.accent),
        );
        paint_fitted_text(
            ui,
            foot.with_min_x(foot.left() + 40.0),
            &text.hint,
            style::strong(22.0 * scale),
            theme.accent,
            0.5,
        );

        let (language, code) = context
            .preferences
            .next_language()
            .map(|next| (next.native_name(), next.code.clone()))
            .unwrap_or_default();
        let buttons = [
            (glyph::LAYOUT_GRID.into(), tr!("All pieces"), VisitorAction::ToggleCatalogue),
            (glyph::HISTORY.into(), tr!("Start again"), VisitorAction::Restart),
            (glyph::ARROW_RIGHT.into(), tr!("Next piece"), VisitorAction::Next),
            (Icon::from(icons::SPHERE), language, VisitorAction::SetLanguage(code)),
        ];
        let size = vec2(self.buttons.width() / buttons.len() as f32, self.buttons.height());
        let is_pressed = |(k, (icon, label, _)): &(usize, (Icon, String, VisitorAction))| {
            let rect = Rect::from_min_size(self.buttons.min + vec2(size.x * *k as f32, 0.0), size);
            let response = widgets::button(ui, theme, rect, egui::Id::new(("kiosk button", k)), label, false);
            icon.paint(
                ui.painter(),
                rect.center() - vec2(0.0, 14.0 * scale),
                color(theme.foreground),
                color(theme.accent),
            );
            ui.painter().text(
                rect.center() + vec2(0.0, 20.0 * scale),
                Align2::CENTER_CENTER,
                label,
                style::regular(15.0 * scale),
                color(theme.foreground),
            );
            response.clicked()
        };
        Vec::from_iter(buttons.into_iter().enumerate().filter(is_pressed))
            .pop()
            .map(|(_, (.., action))| action)
    }

    /// Warns that the piece will start again in some seconds.
    pub fn show_countdown(&self, context: &UiContext<'_>, seconds: f64) {
        let lines = [
            (
                tr!("Starting again in {seconds}", seconds = seconds.ceil().max(1.0)),
                style::strong(36.0 * self.scale),
            ),
            (tr!("Touch the screen to go on playing"), style::regular(22.0 * self.scale)),
        ];
        let lines = lines
            .map(|(text, font)| egui::RichText::new(text).font(font).color(color(context.theme.warning)));
        let at = self.figure.center_bottom() - vec2(0.0, 24.0 * self.scale);
        FloatingPanel { name: "countdown", pivot: Align2::CENTER_BOTTOM, at }.note(
            context.egui,
            &context.theme,
            self.figure.width(),
            lines,
        );
    }

    /// Shows a picture of each of some pieces, in place of the figure.
    pub fn show_catalogue(
        &self,
        context: &UiContext<'_>,
        previews: &mut PiecePreviews,
        playlist: &Playlist,
        indices: &[usize],
    ) -> Option<VisitorAction> {
        let theme = &context.theme;
        let gap = 16.0 * self.scale;
        let columns = ((self.figure.width() / (230.0 * self.scale)) as usize).max(1);
        let width = ((self.figure.width() - gap) / columns as f32 - gap).floor();
        // Half a row is cut off, which tells that there is more.
        let rows = (self.figure.height() / (0.62 * width + 56.0 * self.scale + gap)).floor() + 0.5;
        let size = vec2(width, (self.figure.height() / rows - gap).floor());
        let cards = |ui: &mut Ui| {
            let (_, all) = ui.allocate_space(vec2(
                ui.available_width(),
                indices.len().div_ceil(columns) as f32 * (size.y + gap) + gap,
            ));
            let is_pressed = |&(k, &index): &(usize, &usize)| {
                let corner = all.min
                    + Vec2::splat(gap)
                    + (size + Vec2::splat(gap)) * vec2((k % columns) as f32, (k / columns) as f32);
                let rect = Rect::from_min_size(corner.round(), size);
                let name = &playlist.pieces[index];
                ui.painter().add(style::card(theme).inner_margin(0).paint(rect));
                let (picture, label) =
                    rect.shrink(6.0).split_top_bottom_at_y(rect.bottom() - (56.0 * self.scale).round());
                let title = previews
                    .paint(ui, context, picture, name, || playlist.source(index))
                    .map(|title| piece_title(title, name))
                    .unwrap_or_default();
                paint_fitted_text(
                    ui,
                    label.shrink2(vec2(8.0, 2.0)),
                    &title,
                    style::strong(18.0 * self.scale),
                    theme.foreground,
                    0.5,
                );
                widgets::button(ui, theme, rect, egui::Id::new(("piece", index)), &title, false).clicked()
            };
            indices.iter().enumerate().filter(is_pressed).last().map(|(_, &index)| VisitorAction::Open(index))
        };
        opaque_area(context.egui, "catalogue", self.figure, |ui| {
            ui.painter().rect_filled(self.figure, 0.0, color(theme.background));
            ScrollArea::vertical()
                .auto_shrink(false)
                .scroll_source(egui::scroll_area::ScrollSource::ALL)
                .show(ui, cards)
                .inner
        })
    }
}

/// Shows content in an area that takes all the touches within it.
fn opaque_area<T>(
    egui: &egui::Context,
    name: impl std::hash::Hash + std::fmt::Debug,
    rect: Rect,
    content: impl FnOnce(&mut Ui) -> T,
) -> T {
    let area = egui::Area::new(egui::Id::new(name))
        .fixed_pos(rect.min)
        .sense(Sense::CLICK)
        .constrain(false)
        .fade_in(false);
    let filling = |ui: &mut Ui| {
        ui.set_min_size(rect.size());
        ui.set_max_size(rect.size());
        content(ui)
    };
    area.show(egui, filling).inner
}

/// Paints text in a rectangle, in a smaller font if it would not fit. `alignment` is the fraction of the
/// spare height that goes above it.
fn paint_fitted_text(ui: &Ui, rect: Rect, text: &str, font: FontId, ink: Rgb, alignment: f32) {
    if !ui.is_rect_visible(rect) {
        return;
    }
    let text = String::from_iter(text.chars().take(500));
    let longest_word = text.split_whitespace().max_by_key(|word| word.len()).unwrap_or_default();
    let mut fonts = [1.0, 0.88, 0.76, 0.64]
        .map(|factor| FontId { size: (font.size * factor).round(), ..font.clone() })
        .into_iter();
    let laid_out = |font: FontId| ui.painter().layout(text.clone(), font, color(ink), rect.width());
    let fits = |font: &FontId| {
        laid_out(font.clone()).size().y <= rect.height()
            && ui.painter().layout_no_wrap(longest_word.into(), font.clone(), color(ink)).size().x
                <= rect.width()
    };
    let galley =
        laid_out(fonts.find(fits).unwrap_or(FontId { size: (font.size * 0.54).round(), ..font.clone() }));
    let corner = pos2(rect.left(), rect.top() + alignment * (rect.height() - galley.size().y).max(0.0));
    ui.painter().with_clip_rect(rect.expand(2.0)).galley(corner, galley, color(ink));
}
