//! The name, the definition and the looks of the selection.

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
use crate::ui::widgets::style::{GAP, PADDING, TOUCH, color};
use crate::ui::widgets::{Float, Tile, glyph};
use crate::ui::{UiContext, widgets};

const WIDTH: f32 = 8.0 * TOUCH;
const HEADING: f32 = 96.0;
const STROKES: [(&str, Option<f32>); 4] =
    [("Usual stroke", None), ("Thin", Some(1.0)), ("Thick", Some(4.5)), ("Very thick", Some(8.0))];
const TEXT_SIZES: [(&str, Option<f32>); 4] =
    [("Small", Some(15.0)), ("Usual size", None), ("Large", Some(32.0)), ("Very large", Some(48.0))];
const FILLS: [(&str, f32); 4] =
    [("No fill", 0.0), ("Light fill", 0.13), ("Half fill", 0.45), ("Solid fill", 1.0)];

#[derive(Default)]
pub(crate) struct Inspector {
    pub is_open: bool,
    /// What is being typed. It counts once its field is left.
    draft: Option<(Id, Field, String)>,
    fault: Option<String>,
}

#[derive(Clone, Copy, Debug, Hash, PartialEq)]
enum Field {
    Name,
    Definition,
    Caption,
}

enum Choice {
    Color(Option<Rgb>),
    Stroke(Option<f32>),
    Fill(f32),
    Dash(Dash),
    Value(bool),
    TextSize(Option<f32>),
    Label(bool),
    FreeLabel,
    Close,
}

impl Field {
    fn id(self) -> egui::Id {
        egui::Id::new(("inspector", self))
    }

    fn present(self, surface: &UiContext<'_>, object: Object<'_>) -> String {
        match self {
            Self::Name => surface.objects().title(object.id),
            Self::Definition => describe::definition(surface.objects(), object, Digits::Decimals(4)),
            Self::Caption => object.style().caption.as_deref().unwrap_or_default().into(),
        }
    }
}

impl Inspector {
    /// Takes the right side of `space`, and returns the rest.
    pub fn show(&mut self, surface: &mut UiContext<'_>, space: Rect) -> Rect {
        self.is_open &= surface.bench().tool() == Tool::Move && !surface.bench().chosen.is_empty();
        let (egui, theme, is_open) = (surface.egui, surface.theme, self.is_open);
        if let Some((id, field, text)) = self
            .draft
            .take_if(|(_, field, _)| !is_open || !egui.memory(|memory| memory.has_focus(field.id())))
        {
            self.commit(surface, id, field, text.trim());
        }
        if !is_open {
            self.fault = None;
            return space;
        }
        let chosen =
            Vec::from_iter(surface.bench().chosen.iter().filter_map(|&id| surface.objects().get(id)));
        let float =
            Float { name: "inspector", pivot: Align2::RIGHT_TOP, at: space.right_top() + vec2(-GAP, GAP) };
        let (rect, choice) = float.card(egui, &theme, |ui| {
            ui.set_width(WIDTH);
            let height = (space.height() - 2.0 * (GAP + PADDING)).max(TOUCH);
            let list = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
            list.show(ui, |ui| self.rows(ui, surface, &chosen)).inner
        });
        let change = |style: Style| match choice {
            Some(Choice::Color(color)) => Style { color, ..style },
            Some(Choice::Stroke(thickness)) => Style { thickness, ..style },
            Some(Choice::Fill(fill)) => Style { fill: Some(fill), ..style },
            Some(Choice::Label(shows)) => Style { shows_label: Some(shows), ..style },
            Some(Choice::Dash(dash)) => Style { dash, ..style },
            Some(Choice::Value(shows)) => Style {
                shows_value: Some(shows),
                shows_label: shows.then_some(true).or(style.shows_label),
                ..style
            },
            Some(Choice::TextSize(text_size)) => Style { text_size, ..style },
            Some(Choice::FreeLabel) => Style { label_offset: None, ..style },
            Some(Choice::Close) | None => style,
        };
        if choice.is_some() {
            let chosen = surface.bench().chosen.clone();
            let outcome = surface.board().restyle_all(&chosen, change);
            surface.report(outcome);
            self.is_open = !matches!(choice, Some(Choice::Close));
            egui.request_repaint();
        }
        space.with_max_x(rect.left())
    }

    fn commit(&mut self, surface: &mut UiContext<'_>, id: Id, field: Field, text: &str) {
        // The definition that is shown is rounded, and would move the object.
        if surface.objects().get(id).is_none_or(|object| field.present(surface, object) == text) {
            return;
        }
        let statement = format!("{} = {text}", surface.objects().title(id));
        let outcome = match field {
            Field::Name => {
                surface.board().apply(Edit::Rename(id, text.into())).map(drop).map_err(Error::from)
            }
            Field::Caption => {
                let caption = Some(text).filter(|text| !text.is_empty());
                let change = |style: Style| Style {
                    caption: caption.map(Into::into),
                    shows_label: caption.map(|_| true).or(style.shows_label),
                    ..style
                };
                surface.board().restyle_all(&[id], change).map_err(Error::from)
            }
            Field::Definition => command::run_statement(&mut surface.board(), &statement).map(drop),
        };
        surface.egui.request_repaint();
        self.fault = outcome.err().map(|error| command::print::findings::capitalised(&error.advice()));
        if self.fault.is_some() && self.is_open {
            self.draft = Some((id, field, text.into()));
            surface.egui.memory_mut(|memory| memory.request_focus(field.id()));
        } else {
            surface.bench_mut().notice = self.fault.take();
        }
    }

    fn field(&mut self, ui: &mut Ui, surface: &UiContext<'_>, object: Object<'_>, field: Field) {
        let typed = self.draft.as_ref().filter(|(id, own, _)| (*id, *own) == (object.id, field));
        let mut text = typed.map_or_else(|| field.present(surface, object), |(.., text)| text.clone());
        let word = match field {
            Field::Name => "Name",
            Field::Definition => "Definition",
            Field::Caption => "Caption",
        };
        let response = row(ui, word, |ui| {
            widgets::sized_field(ui, field.id(), &mut text, word, vec2(WIDTH - HEADING, TOUCH))
        });
        // A name is mostly replaced, and not amended.
        if field == Field::Name && response.clicked() && typed.is_none() {
            let mut state = egui::TextEdit::load_state(ui.ctx(), field.id()).unwrap_or_default();
            let [start, end] = [0, text.chars().count()].map(egui::text::CCursor::new);
            state.cursor.set_char_range(Some(egui::text::CCursorRange::two(start, end)));
            state.store(ui.ctx(), field.id());
        }
        if response.changed() {
            (self.draft, self.fault) = (Some((object.id, field, text)), None);
        }
        if response.lost_focus() {
            ui.ctx().request_repaint();
        }
    }

    fn rows(&mut self, ui: &mut Ui, surface: &UiContext<'_>, chosen: &[Object<'_>]) -> Option<Choice> {
        let (theme, style) = (&surface.theme, chosen.first()?.style());
        if let [only] = *chosen {
            [Field::Name, Field::Definition, Field::Caption]
                .into_iter()
                .for_each(|field| self.field(ui, surface, only, field));
        } else {
            widgets::caption(ui, tr!("{count} objects", count = chosen.len()), theme.quiet);
        }
        self.fault.iter().for_each(|fault| widgets::caption(ui, fault, theme.warning));
        let ink = color(style.color.unwrap_or(theme.ink));
        let mut choice = widgets::swatches(ui, theme, style.color, theme.ink).map(Choice::Color);
        if chosen.iter().any(|own| {
            own.kind().has_shape() && !matches!(own.kind(), Kind::Point | Kind::Text | Kind::Picture)
        }) {
            let pressed = samples(ui, surface, "Stroke", STROKES, style.thickness, |painter, rect, width| {
                painter.line_segment([rect.left_center(), rect.right_center()], (width.unwrap_or(2.2), ink));
            });
            let dashes = samples(
                ui,
                surface,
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
            choice = choice.or(pressed.map(Choice::Stroke)).or(dashes.map(Choice::Dash));
        }
        if chosen.iter().any(|own| own.kind() == Kind::Text) {
            let pressed = samples(ui, surface, "Size", TEXT_SIZES, style.text_size, |painter, rect, size| {
                painter.text(
                    rect.center(),
                    Align2::CENTER_CENTER,
                    "A",
                    crate::ui::widgets::style::regular(size.unwrap_or(22.0).min(40.0)),
                    ink,
                );
            });
            choice = choice.or(pressed.map(Choice::TextSize));
        }
        if let Some(area) = chosen
            .iter()
            .find(|own| matches!(own.kind(), Kind::Polygon | Kind::Conic | Kind::Arc | Kind::Picture))
        {
            let usual = match area.value() {
                Value::Picture(_) => 1.0,
                Value::Polygon(_) => FILLS[1].1,
                Value::Arc(arc) if arc.apex().is_some() => FILLS[1].1,
                _ => 0.0,
            };
            let pressed = samples(
                ui,
                surface,
                "Fill",
                FILLS,
                area.style().fill.unwrap_or(usual),
                |painter, rect, fill| {
                    painter.rect(rect, 4.0, ink.gamma_multiply(fill), (1.5, ink), egui::StrokeKind::Inside);
                },
            );
            choice = choice.or(pressed.map(Choice::Fill));
        }
        let is_labelled =
            chosen.iter().all(|own| own.style().shows_label.unwrap_or(own.kind().is_labelled()));
        let has_value = chosen.iter().all(|own| own.style().shows_value.unwrap_or(!own.kind().has_shape()));
        let tiles = vec![
            Tile::new(glyph::TAG, "Label", Choice::Label(!is_labelled))
                .on(is_labelled)
                .tip("A label can be dragged"),
            Tile::new(glyph::RULER, "Value", Choice::Value(!has_value))
                .on(has_value)
                .tip("Its place, length or area, in its label"),
            Tile::new(glyph::SCAN, "Tidy label", Choice::FreeLabel)
                .enabled(chosen.iter().any(|own| own.style().label_offset.is_some()))
                .tip("Let it find its own place again"),
            Tile::new(glyph::X, "Close", Choice::Close).starting_group().tip("Esc"),
        ];
        choice.or(widgets::tiles(ui, theme, WIDTH, tiles))
    }
}

fn row<T>(ui: &mut Ui, heading: &str, content: impl FnOnce(&mut Ui) -> T) -> T {
    let line = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let (_, rect) = ui.allocate_space(vec2(HEADING, TOUCH));
        let (font, ink) = (crate::ui::widgets::style::regular(15.0), ui.visuals().weak_text_color());
        ui.painter().text(rect.left_center() + vec2(10.0, 0.0), Align2::LEFT_CENTER, tr(heading), font, ink);
        content(ui)
    };
    ui.horizontal(line).inner
}

/// A row of small pictures, each of one value. Gives the one that is pressed.
fn samples<T: Copy + PartialEq, const N: usize>(
    ui: &mut Ui,
    surface: &UiContext<'_>,
    heading: &str,
    values: [(&str, T); N],
    present: T,
    paint: impl Fn(&egui::Painter, Rect, T),
) -> Option<T> {
    row(ui, heading, |ui| {
        let pressed = values.into_iter().filter(|&(name, value)| {
            let (_, rect) = ui.allocate_space(vec2((WIDTH - HEADING) / N as f32, TOUCH));
            let response = widgets::button(
                ui,
                &surface.theme,
                rect,
                ui.layer_id().id.with(name),
                &tr(name),
                value == present,
            );
            paint(ui.painter(), rect.shrink2(vec2(16.0, 12.0)), value);
            response.on_hover_text(tr(name)).clicked()
        });
        pressed.last().map(|(_, value)| value)
    })
}
