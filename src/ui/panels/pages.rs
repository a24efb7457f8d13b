//! The pages of the document, as a strip of small pictures.

use bevy::platform::collections::HashMap;
use bevy_egui::egui;
use bevy_egui::egui::{Align2, ScrollArea, StrokeKind, TextureHandle, Ui, Vec2, vec2};
use glam::UVec2;
use poncelet_core::board::{Objects, Pages};
use poncelet_core::i18n::tr;
use poncelet_core::view::Theme;

use super::thumbnails;
use super::thumbnails::Thumbnails;
use crate::ui::widgets::style::{ROUNDING, color};
use crate::ui::widgets::{Float, Tile, glyph, style};
use crate::ui::{Request, UiContext, widgets};

const PICTURE: Vec2 = vec2(160.0, 96.0);
const MARGIN: f32 = 6.0;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Choice {
    Open(usize),
    /// So many pages on.
    Turn(isize),
    Add {
        is_copy: bool,
    },
    Shift(isize),
    Remove,
    Restore,
}

/// What a picture was drawn for: a revision of its page, a size and a theme.
type Occasion = (u64, UVec2, Theme);

#[derive(Default)]
pub(crate) struct Strip {
    painter: Thumbnails,
    /// By the keys of the pages.
    pictures: HashMap<u64, (Occasion, Option<TextureHandle>)>,
    /// The page that was last scrolled to, and the pass of egui that last showed it.
    seen: Option<(usize, u64)>,
}

impl Strip {
    /// Returns its top.
    pub fn show(&mut self, surface: &mut UiContext<'_>, floor: f32) -> f32 {
        let (egui, theme, objects) = (surface.egui, surface.theme, surface.objects());
        let (pages, current) = (objects.pages(), objects.pages().current());
        let last = self.seen.replace((current, egui.cumulative_pass_nr()));
        let is_new = last.is_none_or(|(page, pass)| page != current || pass + 1 < egui.cumulative_pass_nr());
        // Looking around changes no revision.
        self.pictures.retain(|key, _| {
            !(is_new && *key == pages.key()) && objects.each_page().any(|(own, _)| own == *key)
        });
        let has_room = pages.count() < Pages::MOST;
        let tiles = vec![
            Tile::new(glyph::FILE_PLUS, "New page", Choice::Add { is_copy: false }).enabled(has_room),
            Tile::new(glyph::COPY, "Duplicate", Choice::Add { is_copy: true }).enabled(has_room),
            Tile::new(glyph::ARROW_LEFT, "Put earlier", Choice::Shift(-1))
                .enabled(current > 0)
                .starting_group(),
            Tile::new(glyph::ARROW_RIGHT, "Put later", Choice::Shift(1)).enabled(current + 1 < pages.count()),
            Tile::new(glyph::TRASH, "Remove", Choice::Remove).enabled(pages.count() > 1).starting_group(),
            Tile::new(glyph::UNDO, "Restore", Choice::Restore)
                .enabled(pages.can_restore())
                .tip("The page that was removed last"),
        ];
        let (rect, choice) = Float::above(egui, "pages", floor).card(egui, &theme, |ui| {
            // Of one width however many there are, so that the buttons stay under the finger.
            ui.set_width(widgets::widest(egui).min(3.5 * (PICTURE.x + 2.0 * MARGIN)));
            let strip = |ui: &mut Ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                let all = objects.each_page().enumerate();
                all.filter(|&(k, page)| self.picture(ui, surface, k, page, is_new))
                    .last()
                    .map(|(k, _)| Choice::Open(k))
            };
            let opened = ScrollArea::horizontal().show(ui, |ui| ui.horizontal(strip).inner).inner;
            widgets::tiles(ui, &theme, ui.available_width(), tiles).or(opened)
        });
        surface.requests.extend(choice.map(Request::Page));
        rect.top()
    }

    /// Returns whether it was pressed.
    fn picture(
        &mut self,
        ui: &mut Ui,
        surface: &UiContext<'_>,
        k: usize,
        (key, page): (u64, Objects<'_>),
        scrolls: bool,
    ) -> bool {
        let (theme, is_open) = (&surface.theme, k == surface.objects().pages().current());
        let (_, rect) = ui.allocate_space(PICTURE + vec2(2.0 * MARGIN, 2.0 * MARGIN + 20.0));
        let name = tr!("Page {number}", number = k + 1);
        let response = widgets::button(ui, theme, rect, ui.layer_id().id.with(key), &name, is_open);
        if is_open && scrolls {
            ui.scroll_to_rect(rect, None);
        }
        if ui.is_rect_visible(rect) {
            let (frame, occasion) = (
                egui::Rect::from_min_size(rect.min + Vec2::splat(MARGIN), PICTURE),
                (page.revision(), thumbnails::pixels(surface, PICTURE), *theme),
            );
            if self.pictures.get(&key).is_none_or(|(known, _)| *known != occasion) {
                self.pictures.insert(key, (occasion, self.painter.draw(surface, page, occasion.1, 0.35)));
            }
            if let Some(texture) = &self.pictures[&key].1 {
                egui::Image::new(texture).corner_radius(ROUNDING - 4).paint_at(ui, frame);
            }
            let rim = if is_open { (2.5, color(theme.accent)) } else { (1.0, color(theme.guide)) };
            ui.painter().rect_stroke(frame, ROUNDING - 4, rim, StrokeKind::Inside);
            ui.painter().text(
                rect.center_bottom() - vec2(0.0, 4.0),
                Align2::CENTER_BOTTOM,
                name,
                style::regular(14.0),
                color(theme.ink),
            );
        }
        response.clicked()
    }
}

pub(crate) fn choose(surface: &mut UiContext<'_>, choice: Choice) {
    let mut board = surface.board();
    let current = board.objects().pages().current();
    match choice {
        Choice::Open(k) => _ = board.turn_to(k),
        Choice::Turn(step) => _ = board.turn_to(current.saturating_add_signed(step)),
        Choice::Add { is_copy } => _ = board.add_page(is_copy),
        Choice::Shift(step) => board.move_page(current.saturating_add_signed(step)),
        Choice::Remove => _ = board.remove_page(),
        Choice::Restore => board.restore_page(),
    }
}
