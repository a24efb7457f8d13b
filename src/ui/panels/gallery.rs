//! The first screen: pieces to open, and a blank sheet.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Rect, RichText, ScrollArea, Sense, StrokeKind, Ui, Vec2, vec2};
use poncelet_core::board::Objects;
use poncelet_core::i18n::tr;
use poncelet_core::view::Theme;
use poncelet_io::gallery::{GalleryPiece, PIECES};

use super::gallery_previews::PiecePreviews;
use super::keypad;
use crate::ui::context::{DocumentAction, Request, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::style::color;
use crate::ui::widgets::{Icon, glyph, style};

const SPACING: f32 = 20.0;
const MARGIN: f32 = 32.0;
const HEADER_HEIGHT: f32 = 68.0;
const GROUP_HEADING_HEIGHT: f32 = 44.0;
/// The height of the part of a card below its picture.
const CAPTION_HEIGHT: f32 = 126.0;

/// The screen with the built-in pieces.
#[derive(Default)]
pub(crate) struct Gallery {
    previews: PiecePreviews,
    query: String,
}

impl Gallery {
    /// Shows the gallery over the whole window.
    pub fn show(&mut self, context: &mut UiContext<'_>) {
        let egui = context.egui;
        let screen = context.egui.content_rect();
        let width = (screen.width() - 2.0 * MARGIN).clamp(200.0, 1500.0);
        let columns = ((width / 290.0) as usize).clamp(1, 4);
        let card_width = ((width + SPACING) / columns as f32 - SPACING).floor();
        // Two rows should be seen, and enough of the third to tell that there is more.
        let room = (screen.height() - HEADER_HEIGHT - MARGIN - 3.0 * SPACING - 60.0 - GROUP_HEADING_HEIGHT)
            / 2.0
            - CAPTION_HEIGHT;
        let size =
            vec2(card_width, room.clamp(card_width * 0.42, card_width * 0.62).floor() + CAPTION_HEIGHT);
        let background = color(context.theme.background);
        let all = |ui: &mut Ui| {
            let margin = vec2((screen.width() - width) / 2.0, MARGIN).max(Vec2::ZERO);
            let inner = Rect::from_min_size(ui.cursor().min + margin, vec2(width, HEADER_HEIGHT));
            ui.scope_builder(egui::UiBuilder::new().max_rect(inner), |ui| {
                header(ui, context, &mut self.query)
            });
            let mut top = inner.bottom();
            for (heading, pieces) in self.groups() {
                let corner = egui::pos2(inner.left(), top + GROUP_HEADING_HEIGHT);
                // The blank sheet belongs to no group, so the heading starts after it.
                let indent = if pieces.len() > 1 && pieces[0].is_none() && columns > 1 {
                    size.x + SPACING
                } else {
                    0.0
                };
                ui.painter().text(
                    corner + vec2(indent, -8.0),
                    Align2::LEFT_BOTTOM,
                    heading,
                    style::strong(19.0),
                    color(context.theme.muted),
                );
                for (k, piece) in pieces.into_iter().enumerate() {
                    let position = corner
                        + (size + Vec2::splat(SPACING)) * vec2((k % columns) as f32, (k / columns) as f32);
                    let slot = Rect::from_min_size(position.round(), size);
                    self.show_card(ui, context, slot, piece);
                    top = slot.bottom() + SPACING / 2.0;
                }
            }
            ui.advance_cursor_after_rect(inner.with_max_y(top + SPACING));
        };
        let area = egui::Area::new("gallery".into())
            .fixed_pos(screen.min)
            .sense(Sense::CLICK)
            .constrain(false)
            .fade_in(false);
        area.show(egui, |ui| {
            ui.painter().rect_filled(screen, 0.0, background);
            ui.set_min_size(screen.size());
            ui.set_max_size(screen.size());
            ScrollArea::vertical().auto_shrink(false).show(ui, all);
        });
    }

    /// Returns the headings, each with its pieces that mention every word of the query. `None` is the blank
    /// sheet.
    fn groups(&self) -> Vec<(String, Vec<Option<&'static GalleryPiece>>)> {
        let query = self.query.to_lowercase();
        let fits = |piece: &&GalleryPiece| {
            let texts = [piece.name, piece.group, piece.title(), piece.description()];
            let all = texts.map(|text| format!("{text} {} ", tr(text))).concat().to_lowercase();
            query.split_whitespace().all(|word| all.contains(word))
        };
        let found = Vec::from_iter(PIECES.iter().filter(|piece| query.is_empty() || fits(piece)));
        let group = |pieces: &[&'static GalleryPiece]| {
            (tr(pieces[0].group), pieces.iter().copied().map(Some).collect())
        };
        let mut groups: Vec<(String, Vec<_>)> =
            found.chunk_by(|a, b| a.group == b.group).map(group).collect();
        match groups.first_mut() {
            Some((_, first)) if query.is_empty() => first.insert(0, None),
            Some(_) => {}
            None => groups.push((tr!("No piece mentions that. Make your own?"), vec![None])),
        }
        groups
    }

    fn show_card(
        &mut self,
        ui: &Ui,
        context: &mut UiContext<'_>,
        rect: Rect,
        piece: Option<&'static GalleryPiece>,
    ) {
        let theme = context.theme;
        let picture = rect.with_max_y(rect.bottom() - CAPTION_HEIGHT).shrink(8.0);
        let Some(piece) = piece else {
            let texts = [
                tr!("A blank sheet"),
                tr!("Build a figure of your own from points, lines, circles and conics."),
            ];
            context.requests.extend(
                card(ui, &theme, rect, "blank", texts).then_some(Request::Leave(DocumentAction::New)),
            );
            ui.painter().rect_filled(picture, style::ROUNDING, color(theme.background));
            ui.painter().circle_filled(picture.center(), 30.0, color(theme.accent));
            return Icon::Glyph(glyph::PLUS).paint(
                ui.painter(),
                picture.center(),
                color(theme.panel),
                color(theme.panel),
            );
        };
        if card(ui, &theme, rect, piece.name, [piece.title(), piece.description()].map(tr)) {
            context.requests.push(Request::Leave(DocumentAction::Open(piece.into())));
        }
        self.previews.paint(ui, context, picture, piece.name, || Ok(piece.into()));
    }
}

fn header(ui: &mut Ui, context: &mut UiContext<'_>, query: &mut String) {
    let theme = context.theme;
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        if widgets::text_button(ui, &theme, "Open a file", false) {
            context.requests.push(Request::Leave(DocumentAction::Browse));
        }
        let has_work = |(_, page): (u64, Objects<'_>)| page.count() > 0 || page.ink().all().next().is_some();
        if context.objects().each_page().any(has_work)
            && widgets::text_button(ui, &theme, "Back to the figure", true)
        {
            context.requests.push(Request::Back);
        }
        let field = egui::Id::new("gallery search");
        keypad::open_only_on_tap(ui.ctx(), field);
        widgets::sized_field(
            ui,
            field,
            query,
            &tr!("Search"),
            vec2((ui.available_width() * 0.3).min(220.0), style::TOUCH),
        );
        ui.vertical(|ui| {
            ui.add(egui::Label::new(RichText::new("Poncelet").font(style::strong(34.0))).truncate());
            let motto =
                RichText::new(tr!("Choose a figure, drag its points, and see what stays true.")).size(17.0);
            ui.add(egui::Label::new(motto.color(color(theme.muted))).truncate());
        });
    });
}

/// Shows the frame and the text of a card. Returns whether it was pressed.
fn card(ui: &Ui, theme: &Theme, rect: Rect, name: &str, [title, sentence]: [String; 2]) -> bool {
    let response = ui.interact(rect, ui.layer_id().id.with(name), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, &title));
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    if !ui.is_rect_visible(rect) {
        return response.clicked();
    }
    let frame = style::card(theme).inner_margin(0);
    let painter = ui.painter();
    painter.add(frame.paint(rect));
    if response.hovered() || response.has_focus() {
        painter.rect_stroke(rect, frame.corner_radius, (2.0, color(theme.accent)), StrokeKind::Outside);
    }
    let corner = rect.left_bottom() + vec2(18.0, 2.0 - CAPTION_HEIGHT);
    let width = painter.layout_no_wrap(title.clone(), style::strong(19.0), color(theme.foreground)).size().x;
    let size = (19.0 * (rect.width() - 32.0) / width).floor().clamp(14.0, 19.0);
    let mut job =
        egui::text::LayoutJob::simple_singleline(title, style::strong(size), color(theme.foreground));
    job.wrap = egui::text::TextWrapping::truncate_at_width(rect.width() - 30.0);
    painter.galley(corner, painter.layout_job(job), color(theme.foreground));
    let mut job = egui::text::LayoutJob::simple(
        sentence,
        style::regular(14.5),
        color(theme.muted),
        rect.width() - 36.0,
    );
    job.wrap.max_rows = 5;
    painter.galley(corner + vec2(0.0, 28.0), painter.layout_job(job), color(theme.muted));
    response.clicked()
}
