//! The first screen: pieces to open, and a blank sheet.

use bevy::prelude::World;

use bevy_egui::egui::{
    self, Align2, Rect, RichText, ScrollArea, Sense, StrokeKind, TextureHandle, Ui, Vec2, vec2,
};
use glam::UVec2;

use super::style::{self, color};
use super::thumbnails::{self, Thumbnails};
use super::widgets::{self, Icon};
use super::{Intent, Request, Surface, glyph};
use crate::board::Objects;
use crate::io::Source;
use crate::io::gallery::{PIECES, Piece};
use crate::view::Theme;

const SPACING: f32 = 20.0;
const MARGIN: f32 = 32.0;
const HEADER: f32 = 68.0;
/// The part of a card below its picture.
const CAPTION: f32 = 126.0;

#[derive(Default)]
pub(super) struct Gallery {
    exhibits: Vec<Exhibit>,
    painter: Thumbnails,
}

struct Exhibit {
    piece: &'static Piece,
    world: World,
    /// With the size and the theme it was drawn for.
    thumbnail: Option<((UVec2, Theme), TextureHandle)>,
}

impl Gallery {
    pub fn show(&mut self, surface: &mut Surface<'_>) {
        if self.exhibits.is_empty() {
            let exhibit =
                |piece| Some(Exhibit { piece, world: Source::from(piece).load().ok()?, thumbnail: None });
            self.exhibits.extend(PIECES.iter().filter_map(exhibit));
        }
        let (egui, screen) = (surface.egui, surface.egui.content_rect());
        let width = (screen.width() - 2.0 * MARGIN).clamp(200.0, 1500.0);
        let columns = ((width / 290.0) as usize).clamp(1, 4);
        let card_width = ((width + SPACING) / columns as f32 - SPACING).floor();
        // Two rows should be seen, and enough of the third to tell that there is more.
        let room = (screen.height() - HEADER - MARGIN - 3.0 * SPACING - 60.0) / 2.0 - CAPTION;
        let picture = vec2(card_width, room.clamp(card_width * 0.42, card_width * 0.62).floor());
        self.draw_thumbnails(surface, picture - Vec2::splat(16.0));
        egui::Area::new("gallery".into())
            .fixed_pos(screen.min)
            .sense(Sense::CLICK)
            .constrain(false)
            .fade_in(false)
            .show(egui, |ui| {
                ui.painter().rect_filled(screen, 0.0, color(surface.theme.paper));
                ui.set_min_size(screen.size());
                ui.set_max_size(screen.size());
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                    let margin = vec2((screen.width() - width) / 2.0, MARGIN).max(Vec2::ZERO);
                    let inner = Rect::from_min_size(ui.cursor().min + margin, vec2(width, HEADER));
                    ui.scope_builder(egui::UiBuilder::new().max_rect(inner), |ui| header(ui, surface));
                    let step = picture + vec2(SPACING, CAPTION + SPACING);
                    let slot = |k: usize| {
                        let corner = inner.left_bottom()
                            + vec2(0.0, SPACING)
                            + step * vec2((k % columns) as f32, (k / columns) as f32);
                        Rect::from_min_size(corner.round(), picture + vec2(0.0, CAPTION))
                    };
                    self.cards(ui, surface, slot);
                    ui.advance_cursor_after_rect(slot(self.exhibits.len()).expand2(vec2(0.0, SPACING)));
                });
            });
    }

    fn cards(&self, ui: &mut Ui, surface: &mut Surface<'_>, slot: impl Fn(usize) -> Rect) {
        let theme = surface.theme;
        let picture = |rect: Rect| rect.with_max_y(rect.bottom() - CAPTION).shrink(8.0);
        for (k, exhibit) in (1..).zip(&self.exhibits) {
            let sheet = Objects::new(&exhibit.world).sheet();
            if card(ui, &theme, slot(k), exhibit.piece.name, [&sheet.title, &sheet.description]) {
                surface.requests.push(Request::Leave(Intent::Open(exhibit.piece.into())));
            }
            if let Some((_, texture)) = &exhibit.thumbnail {
                egui::Image::new(texture).corner_radius(style::ROUNDING).paint_at(ui, picture(slot(k)));
            }
        }
        let blank = slot(0);
        if card(
            ui,
            &theme,
            blank,
            "blank",
            ["A blank sheet", "Build a figure of your own from points, lines, circles and conics."],
        ) {
            surface.requests.push(Request::Leave(Intent::New));
        }
        ui.painter().rect_filled(picture(blank), style::ROUNDING, color(theme.paper));
        ui.painter().circle_filled(picture(blank).center(), 30.0, color(theme.accent));
        Icon::Glyph(glyph::PLUS).paint(
            ui.painter(),
            picture(blank).center(),
            color(theme.panel),
            color(theme.panel),
        );
    }

    fn draw_thumbnails(&mut self, surface: &Surface<'_>, size: Vec2) {
        let key = (thumbnails::pixels(surface, size), surface.theme);
        for exhibit in self
            .exhibits
            .iter_mut()
            .filter(|exhibit| exhibit.thumbnail.as_ref().is_none_or(|(old, _)| *old != key))
        {
            exhibit.thumbnail = self
                .painter
                .draw(surface, Objects::new(&exhibit.world), key.0, 0.6)
                .map(|texture| (key, texture));
        }
    }
}

fn header(ui: &mut Ui, surface: &mut Surface<'_>) {
    let theme = surface.theme;
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        if widgets::answer(ui, &theme, "Open a file", false) {
            surface.requests.push(Request::Leave(Intent::Browse));
        }
        let has_work = |(_, page): (u64, Objects<'_>)| page.count() > 0 || page.ink().all().next().is_some();
        if surface.objects().each_page().any(has_work)
            && widgets::answer(ui, &theme, "Back to the figure", true)
        {
            surface.requests.push(Request::Back);
        }
        ui.vertical(|ui| {
            ui.add(egui::Label::new(RichText::new("Poncelet").font(style::strong(34.0))).truncate());
            let motto =
                RichText::new("Choose a figure, drag its points, and see what stays true.").size(17.0);
            ui.add(egui::Label::new(motto.color(color(theme.quiet))).truncate());
        });
    });
}

/// Returns whether it was pressed.
fn card(ui: &Ui, theme: &Theme, rect: Rect, name: &str, [title, sentence]: [&str; 2]) -> bool {
    let response = ui.interact(rect, ui.layer_id().id.with(name), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, title));
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    let (frame, painter) = (style::card(theme).inner_margin(0), ui.painter());
    painter.add(frame.paint(rect));
    if response.hovered() || response.has_focus() {
        painter.rect_stroke(rect, frame.corner_radius, (2.0, color(theme.accent)), StrokeKind::Outside);
    }
    let corner = rect.left_bottom() + vec2(18.0, 2.0 - CAPTION);
    painter.text(corner, Align2::LEFT_TOP, title, style::strong(19.0), color(theme.ink));
    let mut job = egui::text::LayoutJob::simple(
        sentence.into(),
        style::regular(14.5),
        color(theme.quiet),
        rect.width() - 36.0,
    );
    job.wrap.max_rows = 5;
    painter.galley(corner + vec2(0.0, 28.0), painter.layout_job(job), color(theme.quiet));
    response.clicked()
}
