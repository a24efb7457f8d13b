//! The panel that edits the name, the definition and the style of the selection.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Rect, ScrollArea, Ui, vec2};
use poncelet_core::board::{Dash, Edit, Id, Object, Rgb, Style};
use poncelet_core::command;
use poncelet_core::command::Error;
use poncelet_core::command::print::describe;
use poncelet_core::command::print::describe::Digits;
use poncelet_core::i18n::tr;
use poncelet_ops::{Kind, Value};

use crate::input::Tool;
use crate::ui::context::UiContext;
use crate::ui::widgets;
use crate::ui::widgets::style::{GAP, PADDING, TOUCH, color, regular};
use crate::ui::widgets::{FloatingPanel, Tile, glyph};

const WIDTH: f32 = 8.0 * TOUCH;
const LABEL_WIDTH: f32 = 96.0;
const STROKES: [(&str, Option<f32>); 4] =
    [("Usual stroke", None), ("Thin", Some(1.0)), ("Thick", Some(4.5)), ("Very thick", Some(8.0))];
const TEXT_SIZES: [(&str, Option<f32>); 4] =
    [("Small", Some(15.0)), ("Usual size", None), ("Large", Some(32.0)), ("Very large", Some(48.0))];
const FILLS: [(&str, f32); 4] =
    [("No fill", 0.0), ("Light fill", 0.13), ("Half fill", 0.45), ("Solid fill", 1.0)];

/// The panel, with what is being typed into it.
#[derive(Default)]
pub(crate) struct Inspector {
    pub is_open: bool,
    /// What is being typed. It is applied when its field loses the focus.
    draft: Option<FieldDraft>,
    error: Option<String>,
}

/// The text in a field of one object, before it is applied.
struct FieldDraft {
    id: Id,
    field: Field,
    text: String,
}

#[derive(Clone, Copy, Debug, Hash, PartialEq)]
enum Field {
    Name,
    Definition,
    Caption,
}

enum InspectorAction {
    Color(Option<Rgb>),
    Stroke(Option<f32>),
    Fill(f32),
    Dash(Dash),
    Value(bool),
    TextSize(Option<f32>),
    Label(bool),
    ResetLabelOffset,
    Close,
}

impl Field {
    fn id(self) -> egui::Id {
        egui::Id::new(("inspector", self))
    }

    fn current_text(self, context: &UiContext<'_>, object: Object<'_>) -> String {
        match self {
            Self::Name => context.objects().display_name(object.id),
            Self::Definition => describe::definition(context.objects(), object, Digits::Decimals(4)),
            Self::Caption => object.style().caption.as_deref().unwrap_or_default().into(),
        }
    }
}

impl Inspector {
    /// Shows the panel at the right side of `space` if it is open. Returns the space that is left.
    pub fn show(&mut self, context: &mut UiContext<'_>, space: Rect) -> Rect {
        self.is_open &= context.tool() == Tool::Move && !context.selected().is_empty();
        let egui = context.egui;
        let theme = context.theme;
        let is_open = self.is_open;
        let is_left =
            |draft: &mut FieldDraft| !is_open || !egui.memory(|memory| memory.has_focus(draft.field.id()));
        if let Some(FieldDraft { id, field, text }) = self.draft.take_if(is_left) {
            self.commit(context, id, field, text.trim());
        }
        if !is_open {
            self.error = None;
            return space;
        }
        let selected = Vec::from_iter(context.selected().iter().filter_map(|&id| context.objects().get(id)));
        let panel = FloatingPanel {
            name: "inspector",
            pivot: Align2::RIGHT_TOP,
            at: space.right_top() + vec2(-GAP, GAP),
        };
        let (rect, action) = panel.card(egui, &theme, |ui| {
            ui.set_width(WIDTH);
            let height = (space.height() - 2.0 * (GAP + PADDING)).max(TOUCH);
            let list = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
            list.show(ui, |ui| self.rows(ui, context, &selected)).inner
        });
        let change = |style: Style| match action {
            Some(InspectorAction::Color(color)) => Style { color, ..style },
            Some(InspectorAction::Stroke(thickness)) => Style { thickness, ..style },
            Some(InspectorAction::Fill(fill)) => Style { fill: Some(fill), ..style },
            Some(InspectorAction::Label(shows)) => Style { shows_label: Some(shows), ..style },
            Some(InspectorAction::Dash(dash)) => Style { dash, ..style },
            Some(InspectorAction::Value(shows)) => Style {
                shows_value: Some(shows),
                shows_label: shows.then_some(true).or(style.shows_label),
                ..style
            },
            Some(InspectorAction::TextSize(text_size)) => Style { text_size, ..style },
            Some(InspectorAction::ResetLabelOffset) => Style { label_offset: None, ..style },
            Some(InspectorAction::Close) | None => style,
        };
        if action.is_some() {
            let selected = context.selected().to_vec();
            let outcome = context.board.restyle_all(&selected, change);
            context.report(outcome);
            self.is_open = !matches!(action, Some(InspectorAction::Close));
            egui.request_repaint();
        }
        space.with_max_x(rect.left())
    }

    /// Applies the text of a field. After an error the text stays in the field, which keeps the focus.
    fn commit(&mut self, context: &mut UiContext<'_>, id: Id, field: Field, text: &str) {
        // An unchanged definition is not applied: it is rounded, and would move the object.
        if context.objects().get(id).is_none_or(|object| field.current_text(context, object) == text) {
            return;
        }

        let outcome = match field {
            Field::Name => context.board.apply(Edit::Rename(id, text.into())).map(drop).map_err(Error::from),
            Field::Caption => {
                let caption = Some(text).filter(|text| !text.is_empty());
                let change = |style: Style| Style {
                    caption: caption.map(Into::into),
                    shows_label: caption.map(|_| true).or(style.shows_label),
                    ..style
                };
                context.board.restyle_all(&[id], change).map_err(Error::from)
            }
            Field::Definition => {
                let statement = format!("{} = {text}", context.objects().display_name(id));
                command::run_statement(&mut context.board, &statement).map(drop)
            }
        };
        context.egui.request_repaint();
        self.error = outcome.err().map(|error| command::print::findings::as_sentence(&error.message()));
        if self.error.is_some() && self.is_open {
            self.draft = Some(FieldDraft { id, field, text: text.into() });
            context.egui.memory_mut(|memory| memory.request_focus(field.id()));
        } else {
            context.editor.notice.set(self.error.take());
        }
    }

    fn field(&mut self, ui: &mut Ui, context: &UiContext<'_>, object: Object<'_>, field: Field) {
        let typed = self.draft.as_ref().filter(|draft| draft.id == object.id && draft.field == field);
        let mut text = typed.map_or_else(|| field.current_text(context, object), |draft| draft.text.clone());
        let label = match field {
            Field::Name => "Name",
            Field::Definition => "Definition",
            Field::Caption => "Caption",
        };
        let response = row(ui, label, |ui| {
            widgets::sized_field(ui, field.id(), &mut text, label, vec2(WIDTH - LABEL_WIDTH, TOUCH))
        });
        // A tap selects the whole name, since a name is usually replaced rather than amended.
        if field == Field::Name && response.clicked() && typed.is_none() {
            let mut state = egui::TextEdit::load_state(ui.ctx(), field.id()).unwrap_or_default();
            let [start, end] = [0, text.chars().count()].map(egui::text::CCursor::new);
            state.cursor.set_char_range(Some(egui::text::CCursorRange::two(start, end)));
            state.store(ui.ctx(), field.id());
        }
        if response.changed() {
            self.draft = Some(FieldDraft { id: object.id, field, text });
            self.error = None;
        }
        if response.lost_focus() {
            ui.ctx().request_repaint();
        }
    }

    fn rows(
        &mut self,
        ui: &mut Ui,
        context: &UiContext<'_>,
        selected: &[Object<'_>],
    ) -> Option<InspectorAction> {
        let theme = &context.theme;
        let style = selected.first()?.style();
        if let [only] = *selected {
            for field in [Field::Name, Field::Definition, Field::Caption] {
                self.field(ui, context, only, field);
            }
        } else {
            widgets::caption(ui, tr!("{count} objects", count = selected.len()), theme.muted);
        }
        if let Some(error) = &self.error {
            widgets::caption(ui, error, theme.warning);
        }
        let ink = color(style.color.unwrap_or(theme.foreground));
        let mut action =
            widgets::swatches(ui, theme, style.color, theme.foreground).map(InspectorAction::Color);
        if selected.iter().any(|object| {
            object.kind().has_shape() && !matches!(object.kind(), Kind::Point | Kind::Text | Kind::Picture)
        }) {
            let pressed =
                sample_row(ui, context, "Stroke", STROKES, style.thickness, |painter, rect, width| {
                    painter
                        .line_segment([rect.left_center(), rect.right_center()], (width.unwrap_or(2.2), ink));
                });
            let dashes = sample_row(
                ui,
                context,
                "Style",
                Dash::ALL.map(|(name, dash)| (if dash == Dash::Solid { "Unbroken" } else { name }, dash)),
                style.dash,
                |painter, rect, dash| {
                    let ends = [rect.left_center(), rect.right_center()];
                    painter.extend(match dash {
                        Dash::Solid => vec![egui::Shape::line_segment(ends, (2.2, ink))],
                        Dash::Dashed => egui::Shape::dashed_line(&ends, (2.2, ink), 9.0, 6.0),
                        Dash::Dotted => egui::Shape::dotted_line(&ends, ink, 7.0, 1.5),
                    });
                },
            );
            action = action.or(pressed.map(InspectorAction::Stroke)).or(dashes.map(InspectorAction::Dash));
        }
        if selected.iter().any(|object| object.kind() == Kind::Text) {
            let pressed =
                sample_row(ui, context, "Size", TEXT_SIZES, style.text_size, |painter, rect, size| {
                    painter.text(
                        rect.center(),
                        Align2::CENTER_CENTER,
                        "A",
                        regular(size.unwrap_or(22.0).min(40.0)),
                        ink,
                    );
                });
            action = action.or(pressed.map(InspectorAction::TextSize));
        }
        if let Some(area) = selected
            .iter()
            .find(|object| matches!(object.kind(), Kind::Polygon | Kind::Conic | Kind::Arc | Kind::Picture))
        {
            let default_fill = match area.value() {
                Value::Picture(_) => 1.0,
                Value::Polygon(_) => FILLS[1].1,
                Value::Arc(arc) if arc.apex().is_some() => FILLS[1].1,
                _ => 0.0,
            };
            let pressed = sample_row(
                ui,
                context,
                "Fill",
                FILLS,
                area.style().fill.unwrap_or(default_fill),
                |painter, rect, fill| {
                    painter.rect(rect, 4.0, ink.gamma_multiply(fill), (1.5, ink), egui::StrokeKind::Inside);
                },
            );
            action = action.or(pressed.map(InspectorAction::Fill));
        }
        let is_labelled =
            selected.iter().all(|object| object.style().shows_label.unwrap_or(object.kind().is_labelled()));
        let has_value =
            selected.iter().all(|object| object.style().shows_value.unwrap_or(!object.kind().has_shape()));
        let tiles = vec![
            Tile::new(glyph::TAG, "Label", InspectorAction::Label(!is_labelled))
                .on(is_labelled)
                .tip("A label can be dragged"),
            Tile::new(glyph::RULER, "Value", InspectorAction::Value(!has_value))
                .on(has_value)
                .tip("Its place, length or area, in its label"),
            Tile::new(glyph::SCAN, "Tidy label", InspectorAction::ResetLabelOffset)
                .enabled(selected.iter().any(|object| object.style().label_offset.is_some()))
                .tip("Let it find its own place again"),
            Tile::new(glyph::X, "Close", InspectorAction::Close).starting_group().tip("Esc"),
        ];
        action.or(widgets::tiles(ui, theme, WIDTH, tiles))
    }
}

fn row<T>(ui: &mut Ui, heading: &str, content: impl FnOnce(&mut Ui) -> T) -> T {
    let line = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let (_, rect) = ui.allocate_space(vec2(LABEL_WIDTH, TOUCH));
        let font = regular(15.0);
        let ink = ui.visuals().weak_text_color();
        ui.painter().text(rect.left_center() + vec2(10.0, 0.0), Align2::LEFT_CENTER, tr(heading), font, ink);
        content(ui)
    };
    ui.horizontal(line).inner
}

/// Shows a row of small pictures, each of one value. Returns the value that was pressed.
fn sample_row<T: Copy + PartialEq, const N: usize>(
    ui: &mut Ui,
    context: &UiContext<'_>,
    heading: &str,
    values: [(&str, T); N],
    current: T,
    paint: impl Fn(&egui::Painter, Rect, T),
) -> Option<T> {
    row(ui, heading, |ui| {
        let pressed = values.into_iter().filter(|&(name, value)| {
            let (_, rect) = ui.allocate_space(vec2((WIDTH - LABEL_WIDTH) / N as f32, TOUCH));
            let response = widgets::button(
                ui,
                &context.theme,
                rect,
                ui.layer_id().id.with(name),
                &tr(name),
                value == current,
            );
            paint(ui.painter(), rect.shrink2(vec2(16.0, 12.0)), value);
            response.on_hover_text(tr(name)).clicked()
        });
        pressed.last().map(|(_, value)| value)
    })
}
