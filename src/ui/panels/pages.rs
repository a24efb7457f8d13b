//! The pages of the document, as a strip of small pictures.

use bevy::platform::collections::HashMap;
use bevy_egui::egui;
use bevy_egui::egui::{Align2, ScrollArea, StrokeKind, TextureHandle, Ui, Vec2, vec2};
use glam::UVec2;
use poncelet_core::board::{Edit, Objects, Pages};
use poncelet_core::i18n::tr;
use poncelet_core::view::Theme;

use super::thumbnails;
use super::thumbnails::Thumbnails;
use crate::ui::context::{PageRequest, Request, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::style::{ROUNDING, color};
use crate::ui::widgets::{FloatingPanel, Tile, glyph, style};

const PICTURE_SIZE: Vec2 = vec2(160.0, 96.0);
const MARGIN: f32 = 6.0;

/// All that the picture of a page depends on.
#[derive(Clone, Copy, PartialEq)]
struct PictureKey {
    revision: u64,
    size: UVec2,
    theme: Theme,
}

/// The card with a picture of each page.
#[derive(Default)]
pub(crate) struct PageStrip {
    painter: Thumbnails,
    /// The pictures, by the keys of their pages.
    pictures: HashMap<u64, (PictureKey, Option<TextureHandle>)>,
    /// The page that was last scrolled to, and the egui pass that last showed it.
    last_shown: Option<(usize, u64)>,
}

impl PageStrip {
    /// Shows the strip, and returns the new floor.
    pub fn show(&mut self, context: &mut UiContext<'_>, floor: f32) -> f32 {
        let egui = context.egui;
        let theme = context.theme;
        let objects = context.objects();
        let pages = objects.pages();
        let current = objects.pages().current();
        let last = self.last_shown.replace((current, egui.cumulative_pass_nr()));
        let is_new = last.is_none_or(|(page, pass)| page != current || pass + 1 < egui.cumulative_pass_nr());
        // Moving the camera changes no revision, so the current page is drawn anew when the strip opens.
        self.pictures.retain(|key, _| {
            !(is_new && *key == pages.current_key())
                && objects.each_page().any(|(page_key, _)| page_key == *key)
        });
        let has_room = pages.count() < Pages::MAX_COUNT;
        let tiles = vec![
            Tile::new(glyph::FILE_PLUS, "New page", PageRequest::Add { is_copy: false }).enabled(has_room),
            Tile::new(glyph::COPY, "Duplicate", PageRequest::Add { is_copy: true }).enabled(has_room),
            Tile::new(glyph::ARROW_LEFT, "Put earlier", PageRequest::Shift(-1))
                .enabled(current > 0)
                .starting_group(),
            Tile::new(glyph::ARROW_RIGHT, "Put later", PageRequest::Shift(1))
                .enabled(current + 1 < pages.count()),
            Tile::new(glyph::TRASH, "Remove", PageRequest::Remove)
                .enabled(pages.count() > 1)
                .starting_group(),
            Tile::new(glyph::UNDO, "Restore", PageRequest::Restore)
                .enabled(pages.can_restore())
                .tip("The page that was removed last"),
        ];
        let (rect, request) = FloatingPanel::above(egui, "pages", floor).card(egui, &theme, |ui| {
            // The width does not depend on the number of pages, so that the buttons stay under the finger.
            ui.set_width(widgets::max_card_width(egui).min(3.5 * (PICTURE_SIZE.x + 2.0 * MARGIN)));
            let strip = |ui: &mut Ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                let all = objects.each_page().enumerate();
                all.filter(|&(k, page)| self.picture(ui, context, k, page, is_new))
                    .last()
                    .map(|(k, _)| PageRequest::Open(k))
            };
            let opened = ScrollArea::horizontal().show(ui, |ui| ui.horizontal(strip).inner).inner;
            widgets::tiles(ui, &theme, ui.available_width(), tiles).or(opened)
        });
        context.requests.extend(request.map(Request::Page));
        rect.top()
    }

    /// Shows the picture of the page with the index `k`. Returns whether it was pressed.
    fn picture(
        &mut self,
        ui: &mut Ui,
        context: &UiContext<'_>,
        k: usize,
        (key, page): (u64, Objects<'_>),
        scrolls: bool,
    ) -> bool {
        let theme = &context.theme;
        let is_open = k == context.objects().pages().current();
        let (_, rect) = ui.allocate_space(PICTURE_SIZE + vec2(2.0 * MARGIN, 2.0 * MARGIN + 20.0));
        let name = tr!("Page {number}", number = k + 1);
        let response = widgets::button(ui, theme, rect, ui.layer_id().id.with(key), &name, is_open);
        if is_open && scrolls {
            ui.scroll_to_rect(rect, None);
        }
        if ui.is_rect_visible(rect) {
            let frame = egui::Rect::from_min_size(rect.min + Vec2::splat(MARGIN), PICTURE_SIZE);
            let picture_key = PictureKey {
                revision: page.revision(),
                size: thumbnails::pixels(context, PICTURE_SIZE),
                theme: *theme,
            };
            if self.pictures.get(&key).is_none_or(|(cached, _)| *cached != picture_key) {
                self.pictures
                    .insert(key, (picture_key, self.painter.draw(context, page, picture_key.size, 0.35)));
            }
            if let Some(texture) = &self.pictures[&key].1 {
                egui::Image::new(texture).corner_radius(ROUNDING - 4).paint_at(ui, frame);
            }
            let outline = if is_open { (2.5, color(theme.accent)) } else { (1.0, color(theme.guide)) };
            ui.painter().rect_stroke(frame, ROUNDING - 4, outline, StrokeKind::Inside);
            ui.painter().text(
                rect.center_bottom() - vec2(0.0, 4.0),
                Align2::CENTER_BOTTOM,
                name,
                style::regular(14.0),
                color(theme.foreground),
            );
        }
        response.clicked()
    }
}

/// Carries out a request. Turning past the first or the last page does nothing.
pub(crate) fn handle(context: &mut UiContext<'_>, request: PageRequest) {
    let board = &mut context.board;
    let current = board.objects().pages().current();
    match request {
        PageRequest::Open(k) => board.apply_or_report(Edit::TurnToPage(k)),
        PageRequest::Turn(step) => {
            let target = current.saturating_add_signed(step);
            if target < board.objects().pages().count() {
                board.apply_or_report(Edit::TurnToPage(target));
            }
        }
        PageRequest::Add { is_copy } => board.apply_or_report(Edit::AddPage { is_copy }),
        PageRequest::Shift(step) => board.move_page(current.saturating_add_signed(step)),
        PageRequest::Remove => board.apply_or_report(Edit::RemovePage),
        PageRequest::Restore => board.restore_page(),
    }
}
