//! Every object, with its definition and its value.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Rect, RichText, ScrollArea, Ui, vec2};
use poncelet_core::board::{CachedFilter, Edit, Freedom, Id, Object, Record, Style};
use poncelet_core::command::print::describe;
use poncelet_core::command::print::describe::Digits;
use poncelet_core::i18n::tr;
use poncelet_ops::{Given, Number, Value};

use crate::ui::widgets::style::{GAP, PADDING, TOUCH, color};
use crate::ui::widgets::{Float, Icon, Tile, glyph, style};
use crate::ui::{UiContext, widgets};

const WIDTH: f32 = 320.0;
const ROW: f32 = 52.0;

#[derive(Default)]
pub(crate) struct ObjectList {
    pub is_open: bool,
    /// The rows, as of this structure of the figure.
    rows: CachedFilter,
}

enum Choice {
    Select(Id),
    Restyle(Id, Style),
    NewNumber,
    Close,
}

impl ObjectList {
    /// Takes the right side of `space`, and returns the rest.
    pub fn show(&mut self, surface: &mut UiContext<'_>, space: Rect) -> Rect {
        if !self.is_open {
            return space;
        }
        let (egui, theme, objects) = (surface.egui, surface.theme, surface.objects());
        let rows = self.rows.of(objects, |object| object.name().is_some());
        let float =
            Float { name: "objects", pivot: Align2::RIGHT_TOP, at: space.right_top() + vec2(-GAP, GAP) };
        let (rect, choice) = float.card(egui, &theme, |ui| {
            ui.set_width(WIDTH.min(widgets::widest(egui)));
            ui.spacing_mut().item_spacing.y = 0.0;
            let mut choice = header(ui, surface);
            let height =
                (space.height() - 2.0 * (GAP + PADDING) - 60.0).max(ROW).min(rows.len() as f32 * ROW);
            // Only the rows in sight are laid out, however long the list.
            ScrollArea::vertical().max_height(height).min_scrolled_height(height).show_rows(
                ui,
                ROW,
                rows.len(),
                |ui, seen| {
                    for object in rows[seen].iter().filter_map(|&id| objects.get(id)) {
                        choice = row(ui, surface, object).or(choice.take());
                    }
                },
            );
            choice
        });
        match choice {
            Some(Choice::Select(id)) => surface.select(id),
            Some(Choice::Restyle(id, style)) => {
                let outcome = surface.board().apply(Edit::Restyle(id, style));
                surface.report(outcome);
            }
            Some(Choice::NewNumber) => {
                let outcome = surface.board().add(Record::free(Given::Number(Number::plain(3.0.into()))));

                surface.report(outcome);
            }
            Some(Choice::Close) => self.is_open = false,
            None => {}
        }
        space.with_max_x(rect.left())
    }
}

fn header(ui: &mut Ui, surface: &UiContext<'_>) -> Option<Choice> {
    let tiles = vec![
        Tile::new(glyph::PLUS, "Number", Choice::NewNumber)
            .tip("A free number, for a radius or a coefficient"),
        Tile::new(glyph::X, "Close", Choice::Close),
    ];
    let line = |ui: &mut Ui| {
        ui.add_sized(vec2(ui.available_width() - 144.0, 60.0), |ui: &mut Ui| {
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.add_space(12.0);
                ui.label(RichText::new(tr!("Objects")).font(style::strong(19.0)));
                ui.allocate_space(ui.available_size());
            })
            .response
        });
        widgets::tiles(ui, &surface.theme, WIDTH, tiles)
    };
    ui.horizontal(line).inner
}

fn row(ui: &mut Ui, surface: &UiContext<'_>, object: Object<'_>) -> Option<Choice> {
    let (theme, objects, style) = (&surface.theme, surface.objects(), object.style());
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW));
    let (eye, text) = rect.split_left_right_at_x(rect.left() + TOUCH);
    let id = ui.layer_id().id.with(("row", object.name()));
    let statement = format!("{} = {}", objects.title(object.id), describe::summary(objects, object));
    let name = objects.title(object.id);
    let switch = if style.is_hidden { tr!("Show {name}", name) } else { tr!("Hide {name}", name) };
    let eye_response = widgets::button(ui, theme, eye, id.with("eye"), &switch, false);
    let response =
        widgets::button(ui, theme, text, id, &statement, surface.bench().chosen.contains(&object.id));
    let (icon, ink) = if style.is_hidden {
        (glyph::EYE_OFF, theme.quiet)
    } else {
        (glyph::EYE, style.color.unwrap_or(theme.ink))
    };
    Icon::Glyph(icon).paint(ui.painter(), eye.center(), color(ink), color(ink));
    let detail = match object.dependency().freedom() {
        Freedom::Free => tr!("free {noun}", noun = tr(object.kind().noun())),
        _ => describe::value(object.value(), Digits::Decimals(2)),
    };
    let detail = detail + &super::sliders::geometry_suffix(objects, object);
    let detail_ink = if matches!(object.value(), Value::Undefined(_)) { theme.warning } else { theme.quiet };

    widgets::two_lines(
        ui,
        text.shrink2(vec2(8.0, 0.0)),
        [(statement, color(theme.ink)), (detail, color(detail_ink))],
    );

    let restyled = eye_response
        .clicked()
        .then_some(Choice::Restyle(object.id, Style { is_hidden: !style.is_hidden, ..style.clone() }));
    restyled.or(response.clicked().then_some(Choice::Select(object.id)))
}
