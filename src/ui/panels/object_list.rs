//! The panel that lists every object, with its definition and its value.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Rect, RichText, ScrollArea, Ui, vec2};
use poncelet_core::board::{CachedFilter, Edit, Freedom, Id, Object, Record, Style};
use poncelet_core::command::print::describe;
use poncelet_core::command::print::describe::Digits;
use poncelet_core::i18n::tr;
use poncelet_ops::{Given, Number, Value};

use crate::ui::context::UiContext;
use crate::ui::widgets;
use crate::ui::widgets::style::{GAP, PADDING, TOUCH, color};
use crate::ui::widgets::{FloatingPanel, Icon, Tile, glyph, style};

const WIDTH: f32 = 320.0;
const ROW_HEIGHT: f32 = 52.0;

/// The list of objects.
#[derive(Default)]
pub(crate) struct ObjectList {
    pub is_open: bool,
    /// The objects that have names.
    rows: CachedFilter,
}

enum ObjectListAction {
    Select(Id),
    Restyle(Id, Style),
    NewNumber,
    Close,
}

impl ObjectList {
    /// Shows the panel at the right side of `space` if it is open. Returns the space that is left.
    pub fn show(&mut self, context: &mut UiContext<'_>, space: Rect) -> Rect {
        if !self.is_open {
            return space;
        }
        let egui = context.egui;
        let theme = context.theme;
        let objects = context.objects();
        let rows = self.rows.matching(objects, |object| object.name().is_some());
        let panel = FloatingPanel {
            name: "objects",
            pivot: Align2::RIGHT_TOP,
            at: space.right_top() + vec2(-GAP, GAP),
        };
        let (rect, action) = panel.card(egui, &theme, |ui| {
            ui.set_width(WIDTH.min(widgets::max_card_width(egui)));
            ui.spacing_mut().item_spacing.y = 0.0;
            let mut action = header(ui, context);
            let height = (space.height() - 2.0 * (GAP + PADDING) - 60.0)
                .max(ROW_HEIGHT)
                .min(rows.len() as f32 * ROW_HEIGHT);
            // Only the rows in sight are laid out, however long the list.
            ScrollArea::vertical().max_height(height).min_scrolled_height(height).show_rows(
                ui,
                ROW_HEIGHT,
                rows.len(),
                |ui, visible| {
                    for object in rows[visible].iter().filter_map(|&id| objects.get(id)) {
                        action = row(ui, context, object).or(action.take());
                    }
                },
            );
            action
        });
        match action {
            Some(ObjectListAction::Select(id)) => context.select(id),
            Some(ObjectListAction::Restyle(id, style)) => {
                let outcome = context.board.apply(Edit::Restyle(id, style));
                context.report(outcome);
            }
            Some(ObjectListAction::NewNumber) => {
                let outcome = context.board.add(Record::free(Given::Number(Number::scalar(3.0.into()))));

                context.report(outcome);
            }
            Some(ObjectListAction::Close) => self.is_open = false,
            None => {}
        }
        space.with_max_x(rect.left())
    }
}

fn header(ui: &mut Ui, context: &UiContext<'_>) -> Option<ObjectListAction> {
    let tiles = vec![
        Tile::new(glyph::PLUS, "Number", ObjectListAction::NewNumber)
            .tip("A free number, for a radius or a coefficient"),
        Tile::new(glyph::X, "Close", ObjectListAction::Close),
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
        widgets::tiles(ui, &context.theme, WIDTH, tiles)
    };
    ui.horizontal(line).inner
}

fn row(ui: &mut Ui, context: &UiContext<'_>, object: Object<'_>) -> Option<ObjectListAction> {
    let theme = &context.theme;
    let objects = context.objects();
    let style = object.style();
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
    let (eye, text) = rect.split_left_right_at_x(rect.left() + TOUCH);
    let id = ui.layer_id().id.with(("row", object.name()));
    let statement = format!("{} = {}", objects.display_name(object.id), describe::summary(objects, object));
    let name = objects.display_name(object.id);
    let eye_label = if style.is_hidden { tr!("Show {name}", name) } else { tr!("Hide {name}", name) };
    let eye_response = widgets::button(ui, theme, eye, id.with("eye"), &eye_label, false);
    let response = widgets::button(ui, theme, text, id, &statement, context.selected().contains(&object.id));
    let (icon, ink) = if style.is_hidden {
        (glyph::EYE_OFF, theme.muted)
    } else {
        (glyph::EYE, style.color.unwrap_or(theme.foreground))
    };
    Icon::Glyph(icon).paint(ui.painter(), eye.center(), color(ink), color(ink));
    let detail = match object.dependency().freedom() {
        Freedom::Free => tr!("free {noun}", noun = tr(object.kind().noun())),
        _ => describe::value(object.value(), Digits::Decimals(2)),
    };
    let detail = detail + &super::sliders::geometry_suffix(objects, object);
    let detail_ink = if matches!(object.value(), Value::Undefined(_)) { theme.warning } else { theme.muted };

    widgets::two_lines(
        ui,
        text.shrink2(vec2(8.0, 0.0)),
        [(statement, color(theme.foreground)), (detail, color(detail_ink))],
    );

    let restyled = eye_response.clicked().then_some(ObjectListAction::Restyle(
        object.id,
        Style { is_hidden: !style.is_hidden, ..style.clone() },
    ));
    restyled.or(response.clicked().then_some(ObjectListAction::Select(object.id)))
}
