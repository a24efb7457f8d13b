//! Where statements are typed, with completion and with faults shown in place.

use bevy_egui::egui;
use bevy_egui::egui::text::{CCursor, CCursorRange, LayoutJob};
use bevy_egui::egui::{Key, Modifiers, RichText, Sense, TextEdit, TextFormat, Ui, vec2};
use poncelet_core::command;
use poncelet_core::command::complete::Offer;
use poncelet_core::command::print::describe;
use poncelet_core::command::print::describe::Digits;
use poncelet_core::command::{Error, Reply, complete};
use poncelet_core::solve::{Fit, Verdict};
use poncelet_core::view::{PreviewFigure, Theme};

use crate::ui::widgets::style::{TOUCH, color};
use crate::ui::widgets::{Float, Tile, glyph, style};
use crate::ui::{UiContext, widgets};

const MAX_OFFERS: usize = 5;
const SHOWN: Digits = Digits::Decimals(4);

#[derive(Default)]
pub(crate) struct CommandBar {
    is_open: bool,
    text: String,
    /// Where the cursor is to go, in characters. It takes the keyboard too.
    jump: Option<usize>,
    /// What the last statement gave, until the text changes.
    outcome: Option<Result<String, Error>>,
    earlier: Vec<String>,
    /// How far back among those the arrow keys have gone.
    recalled: usize,
}

impl CommandBar {
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn has_text(&self) -> bool {
        !self.text.is_empty()
    }

    pub fn toggle(&mut self) {
        self.is_open ^= true;
        // What was left unfinished can be recalled.
        self.earlier.extend(Some(std::mem::take(&mut self.text)).filter(|text| !text.trim().is_empty()));
        (self.outcome, self.recalled) = (None, 0);
        self.jump = Some(self.text.chars().count());
    }

    /// Opens with a statement ready to be changed.
    fn open_with(&mut self, text: String) {
        (self.is_open, self.jump, self.outcome) = (true, Some(text.chars().count()), None);
        self.text = text;
    }

    /// Returns its top, or `floor` if it is closed.
    pub fn show(&mut self, surface: &mut UiContext<'_>, floor: f32) -> f32 {
        if !self.is_open {
            return floor;
        }
        let (egui, theme) = (surface.egui, surface.theme);
        let id = egui::Id::new("statement");
        let mut state = TextEdit::load_state(egui, id).unwrap_or_default();
        if let Some(column) = self.jump {
            state.cursor.set_char_range(Some(CCursorRange::one(CCursor::new(column))));
            state.clone().store(egui, id);
            egui.memory_mut(|memory| memory.request_focus(id));
        }
        let column = state.cursor.char_range().map_or(usize::MAX, |range| range.primary.index.into());
        let cursor = self.text.char_indices().nth(column).map_or(self.text.len(), |(byte, _)| byte);
        let (replaced, mut offers) = complete::offers(
            surface.objects(),
            &self.text[..cursor],
            (((floor - 150.0) / (TOUCH + 4.0)) as usize).clamp(1, MAX_OFFERS),
        );
        offers.retain(|_| self.outcome.is_none());

        let has_focus = egui.memory(|memory| memory.has_focus(id));
        let pressed = |key| has_focus && egui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let [enter, tab, up, down] = [Key::Enter, Key::Tab, Key::ArrowUp, Key::ArrowDown].map(pressed);
        let width = widgets::widest(egui).min(706.0);
        let (rect, (tapped, run)) = Float::above(egui, "commands", floor).card(egui, &theme, |ui| {
            ui.set_width(width);
            let tapped = offer_rows(ui, &theme, &offers);
            self.outcome_line(ui, &theme);
            (tapped, ui.horizontal(|ui| self.field(ui, &theme, id)).inner)
        });

        // The tap that opened the bar, or egui's first pass to size it, takes the focus away again.
        self.jump.take_if(|_| egui.memory(|memory| memory.has_focus(id)));
        let accepted = tapped.or(offers.first().filter(|_| tab)).filter(|offer| !offer.insertion.is_empty());
        if let Some(offer) = accepted.filter(|_| self.text.get(replaced.clone()).is_some()) {
            self.jump = Some(self.text[..replaced.start].chars().count() + offer.insertion.chars().count());
            self.text.replace_range(replaced, &offer.insertion);
        } else if enter || run {
            self.run(surface);
        } else if up || down {
            self.recalled = if up {
                (self.recalled + 1).min(self.earlier.len())
            } else {
                self.recalled.saturating_sub(1)
            };
            self.open_with(self.earlier.get(self.earlier.len() - self.recalled).cloned().unwrap_or_default());
        }
        if self.jump.is_some() {
            egui.request_repaint();
        }
        rect.top()
    }

    fn run(&mut self, surface: &mut UiContext<'_>) {
        let mut board = surface.board();
        let reply = command::run_statement(&mut board, &self.text);
        match &reply {
            Ok(Reply::Required(_, Fit::Moved(before))) => PreviewFigure::ease(&mut board, before),
            Ok(Reply::Verdict(Verdict::Fails(pose))) => PreviewFigure::visit(&mut board, pose.clone()),
            _ => {}
        }
        let objects = board.settled();
        let remarks = reply
            .iter()
            .flat_map(|reply| reply.remarks(objects))
            .map(|remark| format!("  ({remark})"))
            .collect::<String>();
        self.outcome = match reply {
            Ok(Reply::Nothing | Reply::Note(_)) => None,
            Ok(Reply::Answer(text)) => Some(Ok(text.replace('\n', " "))),
            Ok(Reply::Verdict(verdict)) => Some(Ok(command::print::findings::verdict(&verdict))),
            Ok(Reply::Required(id, _)) => Some(Ok(command::actions::reasoning::ties(objects, &[id]))),
            Ok(Reply::Printed(printed)) => Some(Ok(printed.words(SHOWN))),
            Ok(Reply::Made(ids)) => {
                let made = ids.iter().filter_map(|&id| {
                    Some(format!(
                        "{} = {}",
                        objects.title(id),
                        describe::value(objects.get(id)?.value(), SHOWN)
                    ))
                });
                Some(Ok(Vec::from_iter(made).join(";  ")))
            }
            Err(error) => Some(Err(error)),
        };
        self.outcome.iter_mut().flatten().for_each(|text| *text += &remarks);
        if !matches!(self.outcome, Some(Err(_))) {
            self.earlier.extend(Some(std::mem::take(&mut self.text)).filter(|text| !text.trim().is_empty()));
            self.recalled = 0;
        }
        self.jump = Some(self.text.chars().count());
    }

    fn outcome_line(&self, ui: &mut Ui, theme: &Theme) {
        let (text, ink) = match &self.outcome {
            None => return,
            Some(Ok(result)) => (result.clone(), theme.quiet),
            Some(Err(error)) => (format!("{}  {}", glyph::TRIANGLE_ALERT, error.advice()), theme.warning),
        };
        let text = RichText::new(String::from_iter(text.chars().take(400))).color(color(ink));
        egui::Frame::new().inner_margin(vec2(12.0, 6.0)).show(ui, |ui| ui.add(egui::Label::new(text).wrap()));
    }

    /// Returns whether Run was pressed.
    fn field(&mut self, ui: &mut Ui, theme: &Theme, id: egui::Id) -> bool {
        let fault = self.outcome.as_ref().and_then(|outcome| outcome.as_ref().err()?.column());
        let mut layout = |ui: &Ui, text: &dyn egui::TextBuffer, _| {
            ui.painter().layout_job(marked(text.as_str(), fault, theme))
        };
        let field = TextEdit::singleline(&mut self.text)
            .id(id)
            .font(style::regular(19.0))
            .hint_text("M = Midpoint(A, B)")
            .margin(vec2(12.0, 4.0))
            .vertical_align(egui::Align::Center)
            .lock_focus(true)
            .layouter(&mut layout);
        if ui.add_sized(vec2((ui.available_width() - 76.0).max(TOUCH), 60.0), field).changed() {
            self.outcome = None;
            ui.ctx().request_repaint();
        }
        widgets::name_field(ui, id, "A statement");
        widgets::tiles(ui, theme, 68.0, vec![Tile::new(glyph::CORNER_DOWN_LEFT, "Run", ())]).is_some()
    }
}

/// The text, with the word or sign at a column underlined.
fn marked(text: &str, column: Option<usize>, theme: &Theme) -> LayoutJob {
    let plain = TextFormat::simple(style::regular(19.0), color(theme.ink));
    let faulty = TextFormat {
        color: color(theme.warning),
        underline: (2.0, color(theme.warning)).into(),
        ..plain.clone()
    };
    // A fault at the end of the line marks the last character.
    let start = column
        .and_then(|column| text.char_indices().take(column + 1).last())
        .map_or(text.len(), |(byte, _)| byte);
    let (before, rest) = text.split_at(start);
    let word = rest.len() - rest.trim_start_matches(poncelet_core::board::is_name_part).len();
    let (fault, after) = rest.split_at(word.max(rest.chars().next().map_or(0, char::len_utf8)));
    let mut job = LayoutJob::default();
    for (part, format) in [(before, plain.clone()), (fault, faulty), (after, plain)] {
        job.append(part, 0.0, format);
    }
    job
}

/// Returns the offer that was tapped.
fn offer_rows<'a>(ui: &mut Ui, theme: &Theme, offers: &'a [Offer]) -> Option<&'a Offer> {
    let mut tapped = None;
    for (k, offer) in offers.iter().enumerate() {
        let can_insert = !offer.insertion.is_empty();
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), TOUCH), Sense::CLICK);
        response
            .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, can_insert, &offer.shown));
        if can_insert {
            widgets::highlight(ui, theme, &response, k == 0);
        }
        let lines = [(offer.shown.clone(), color(theme.ink)), (offer.help.clone(), color(theme.quiet))];
        widgets::two_lines(ui, rect.shrink2(vec2(12.0, 0.0)), lines);
        if can_insert && k == 0 {
            ui.painter().text(
                rect.right_center() - vec2(14.0, 0.0),
                egui::Align2::RIGHT_CENTER,
                "Tab",
                style::regular(13.0),
                color(theme.quiet),
            );
        }
        tapped = tapped.or(response.clicked().then_some(offer));
    }
    tapped
}
