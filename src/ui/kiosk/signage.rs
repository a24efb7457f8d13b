//! What visitors read and press: beside the figure on a wide screen, above and below it on a tall one.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, FontId, Rect, ScrollArea, Sense, Ui, Vec2, pos2, vec2};
use poncelet_core::board::Rgb;
use poncelet_core::i18n::tr;
use poncelet_io::settings::playlist::Playlist;

use crate::ui::panels::gallery_previews::Showcase;
use crate::ui::session::preferences;
use crate::ui::widgets::style::color;
use crate::ui::widgets::{Float, Icon, glyph, icons, style};
use crate::ui::{UiContext, widgets};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Press {
    Browse,
    Piece(usize),
    /// By so many pieces.
    Turn(isize),
    Again,
    Language(String),
}

/// The parts of the screen.
pub(super) struct Plan {
    pub figure: Rect,
    heading: Rect,
    caption: Rect,
    buttons: Rect,
    /// Type and buttons are so many times their size on a small screen.
    scale: f32,
}

impl Plan {
    pub fn new(screen: Rect) -> Self {
        let scale = (screen.size().min_elem() / 720.0).min(screen.size().max_elem() / 1280.0).max(0.7);
        let (row, margin) = (84.0 * scale, 28.0 * scale);
        if screen.width() >= screen.height() {
            let (side, figure) = screen.split_left_right_at_x(screen.left() + (410.0 * scale).round());
            let (words, buttons) =
                side.shrink(margin).split_top_bottom_at_y(side.bottom() - margin / 2.0 - row);
            Self {
                figure,
                heading: words.with_max_y(words.center().y - 90.0 * scale),
                caption: words.with_min_y(words.center().y - 90.0 * scale),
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

    /// `progress` is that of the story, while it plays.
    pub fn show(
        &self,
        surface: &UiContext<'_>,
        [title, caption, hint]: [&str; 3],
        progress: Option<f32>,
    ) -> Option<Press> {
        let (egui, theme, screen) = (surface.egui, &surface.theme, surface.egui.content_rect());
        let is_wide = self.figure.left() > screen.left();
        let grounds = if is_wide {
            vec![screen.with_max_x(self.figure.left())]
        } else {
            vec![screen.with_max_y(self.figure.top()), screen.with_min_y(self.figure.bottom())]
        };
        let last = grounds.len() - 1;
        let ground = |(k, rect): (usize, Rect)| {
            covering(egui, ("signage", k), rect, |ui| {
                ui.painter().rect(
                    rect,
                    0.0,
                    color(theme.panel),
                    (1.0, color(theme.rim)),
                    egui::StrokeKind::Middle,
                );
                if k == 0 {
                    write(
                        ui,
                        self.heading,
                        title,
                        style::strong(44.0 * self.scale),
                        theme.ink,
                        if is_wide { 1.0 } else { 0.5 },
                    );
                }
                (k == last).then(|| self.lower_part(ui, surface, [caption, hint], progress))?
            })
        };
        grounds.into_iter().enumerate().map(ground).fold(None, Option::or)
    }

    fn lower_part(
        &self,
        ui: &Ui,
        surface: &UiContext<'_>,
        [caption, hint]: [&str; 2],
        progress: Option<f32>,
    ) -> Option<Press> {
        let (theme, scale) = (&surface.theme, self.scale);
        let track =
            [self.caption.left_top(), self.caption.right_top()].map(|end| end + vec2(0.0, 14.0 * scale));
        ui.painter().line_segment(track, (3.0 * scale, color(theme.rim)));
        progress.iter().for_each(|&share| {
            _ = ui
                .painter()
                .line_segment([track[0], track[0].lerp(track[1], share)], (3.0 * scale, color(theme.accent)))
        });
        let (words, foot) = self
            .caption
            .with_min_y(track[0].y + 16.0 * scale)
            .split_top_bottom_at_y(self.caption.bottom() - 64.0 * scale);
        write(ui, words, caption, style::regular(28.0 * scale), theme.ink, 0.0);
        Icon::Glyph(glyph::HAND).paint(
            ui.painter(),
            foot.left_center() + vec2(14.0, 0.0),
            color(theme.accent),
            color(theme.accent),
        );
        write(ui, foot.with_min_x(foot.left() + 40.0), hint, style::strong(22.0 * scale), theme.accent, 0.5);

        let (language, code) = preferences::next_language(surface.world).unwrap_or_default();
        let buttons = [
            (glyph::LAYOUT_GRID.into(), tr!("All pieces"), Press::Browse),
            (glyph::HISTORY.into(), tr!("Start again"), Press::Again),
            (glyph::ARROW_RIGHT.into(), tr!("Next piece"), Press::Turn(1)),
            (Icon::from(icons::SPHERE), language, Press::Language(code)),
        ];
        let size = vec2(self.buttons.width() / buttons.len() as f32, self.buttons.height());
        let is_pressed = |(k, (icon, word, _)): &(usize, (Icon, String, Press))| {
            let rect = Rect::from_min_size(self.buttons.min + vec2(size.x * *k as f32, 0.0), size);
            let response = widgets::button(ui, theme, rect, egui::Id::new(("kiosk button", k)), word, false);
            icon.paint(
                ui.painter(),
                rect.center() - vec2(0.0, 14.0 * scale),
                color(theme.ink),
                color(theme.accent),
            );
            ui.painter().text(
                rect.center() + vec2(0.0, 20.0 * scale),
                Align2::CENTER_CENTER,
                word,
                style::regular(15.0 * scale),
                color(theme.ink),
            );
            response.clicked()
        };
        Vec::from_iter(buttons.into_iter().enumerate().filter(is_pressed)).pop().map(|(_, (.., press))| press)
    }

    pub fn countdown(&self, surface: &UiContext<'_>, seconds: f64) {
        let lines = [
            (
                tr!("Starting again in {seconds}", seconds = seconds.ceil().max(1.0)),
                style::strong(36.0 * self.scale),
            ),
            (tr!("Touch the screen to go on playing"), style::regular(22.0 * self.scale)),
        ];
        let lines = lines
            .map(|(text, font)| egui::RichText::new(text).font(font).color(color(surface.theme.warning)));
        let at = self.figure.center_bottom() - vec2(0.0, 24.0 * self.scale);
        Float { name: "countdown", pivot: Align2::CENTER_BOTTOM, at }.note(
            surface.egui,
            &surface.theme,
            self.figure.width(),
            lines,
        );
    }

    /// A picture of each piece, in the place of the figure.
    pub fn catalogue(
        &self,
        surface: &UiContext<'_>,
        showcase: &mut Showcase,
        playlist: &Playlist,
        numbers: &[usize],
    ) -> Option<Press> {
        let (theme, gap) = (&surface.theme, 16.0 * self.scale);
        let columns = ((self.figure.width() / (230.0 * self.scale)) as usize).max(1);
        let width = ((self.figure.width() - gap) / columns as f32 - gap).floor();
        // Half a row is cut off, which tells that there is more.
        let rows = (self.figure.height() / (0.62 * width + 56.0 * self.scale + gap)).floor() + 0.5;
        let size = vec2(width, (self.figure.height() / rows - gap).floor());
        let cards = |ui: &mut Ui| {
            let (_, all) = ui.allocate_space(vec2(
                ui.available_width(),
                numbers.len().div_ceil(columns) as f32 * (size.y + gap) + gap,
            ));
            let is_pressed = |&(k, &number): &(usize, &usize)| {
                let corner = all.min
                    + Vec2::splat(gap)
                    + (size + Vec2::splat(gap)) * vec2((k % columns) as f32, (k / columns) as f32);
                let (rect, name) = (Rect::from_min_size(corner.round(), size), &playlist.pieces[number]);
                ui.painter().add(style::card(theme).inner_margin(0).paint(rect));
                let (picture, label) =
                    rect.shrink(6.0).split_top_bottom_at_y(rect.bottom() - (56.0 * self.scale).round());
                let title = showcase
                    .paint(ui, surface, picture, name, || playlist.source(number))
                    .map(|title| super::title(title, name))
                    .unwrap_or_default();
                write(
                    ui,
                    label.shrink2(vec2(8.0, 2.0)),
                    &title,
                    style::strong(18.0 * self.scale),
                    theme.ink,
                    0.5,
                );
                widgets::button(ui, theme, rect, egui::Id::new(("piece", number)), &title, false).clicked()
            };
            numbers.iter().enumerate().filter(is_pressed).last().map(|(_, &number)| Press::Piece(number))
        };
        covering(surface.egui, "catalogue", self.figure, |ui| {
            ui.painter().rect_filled(self.figure, 0.0, color(theme.paper));
            ScrollArea::vertical()
                .auto_shrink(false)
                .scroll_source(egui::scroll_area::ScrollSource::ALL)
                .show(ui, cards)
                .inner
        })
    }
}

/// An area that takes all touches within it.
fn covering<T>(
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

/// In smaller type if it would not fit. `share` of the room that is left goes above it.
fn write(ui: &Ui, rect: Rect, text: &str, font: FontId, ink: Rgb, share: f32) {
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
    let corner = pos2(rect.left(), rect.top() + share * (rect.height() - galley.size().y).max(0.0));
    ui.painter().with_clip_rect(rect.expand(2.0)).galley(corner, galley, color(ink));
}
