//! The bar where statements are typed, with completion, and with errors marked in the text.

use bevy_egui::egui;
use bevy_egui::egui::text::{CCursor, CCursorRange, LayoutJob};
use bevy_egui::egui::{Key, Modifiers, RichText, Sense, TextEdit, TextFormat, Ui, vec2};
use poncelet_core::command;
use poncelet_core::command::complete::Completion;
use poncelet_core::command::print::describe;
use poncelet_core::command::print::describe::Digits;
use poncelet_core::command::{Error, Reply, complete};
use poncelet_core::solve::{RequireOutcome, Verdict};
use poncelet_core::view::{PreviewFigure, Theme};

use crate::ui::context::UiContext;
use crate::ui::widgets;
use crate::ui::widgets::style::{TOUCH, color};
use crate::ui::widgets::{FloatingPanel, Tile, glyph, style};

const MAX_COMPLETIONS: usize = 5;
const DIGITS: Digits = Digits::Decimals(4);

/// The field for typing statements, with the statements that were typed before.
#[derive(Default)]
pub(crate) struct CommandBar {
    is_open: bool,
    text: String,
    /// Where the cursor is to go, in characters. Until it is there, the field also asks for the focus.
    pending_cursor: Option<usize>,
    /// The reply to the last statement, until the text changes.
    outcome: Option<Result<String, Error>>,
    history: Vec<String>,
    /// How far back in the history the arrow keys have gone.
    history_offset: usize,
}

impl CommandBar {
    /// Returns whether the bar is shown.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// Returns whether something has been typed.
    pub fn has_text(&self) -> bool {
        !self.text.is_empty()
    }

    /// Opens or closes the bar.
    pub fn toggle(&mut self) {
        self.is_open ^= true;
        // What was left unfinished can be recalled.
        self.move_text_to_history();
        self.outcome = None;
        self.history_offset = 0;
        self.pending_cursor = Some(0);
    }
    fn move_text_to_history(&mut self) {
        let text = std::mem::take(&mut self.text);
        if !text.trim().is_empty() {
            self.history.push(text);
        }
    }

    /// Opens the bar with a statement that is ready to be changed.
    fn open_with(&mut self, text: String) {
        self.is_open = true;
        self.pending_cursor = Some(text.chars().count());
        self.outcome = None;
        self.text = text;
    }

    /// Shows the bar if it is open. Returns the new floor.
    pub fn show(&mut self, context: &mut UiContext<'_>, floor: f32) -> f32 {
        if !self.is_open {
            return floor;
        }
        let egui = context.egui;
        let theme = context.theme;
        let id = egui::Id::new("statement");
        let mut state = TextEdit::load_state(egui, id).unwrap_or_default();
        if let Some(column) = self.pending_cursor {
            state.cursor.set_char_range(Some(CCursorRange::one(CCursor::new(column))));
            state.clone().store(egui, id);
            egui.memory_mut(|memory| memory.request_focus(id));
        }
        let column = state.cursor.char_range().map_or(usize::MAX, |range| range.primary.index.into());
        let cursor = self.text.char_indices().nth(column).map_or(self.text.len(), |(byte, _)| byte);
        let (replaced, mut completions) = complete::completions(
            context.objects(),
            &self.text[..cursor],
            (((floor - 150.0) / (TOUCH + 4.0)) as usize).clamp(1, MAX_COMPLETIONS),
        );
        completions.retain(|_| self.outcome.is_none());

        let has_focus = egui.memory(|memory| memory.has_focus(id));
        let pressed = |key| has_focus && egui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let [enter, tab, up, down] = [Key::Enter, Key::Tab, Key::ArrowUp, Key::ArrowDown].map(pressed);
        let width = widgets::max_card_width(egui).min(706.0);
        let (rect, (tapped, run)) = FloatingPanel::above(egui, "commands", floor).card(egui, &theme, |ui| {
            ui.set_width(width);
            let tapped = completion_rows(ui, &theme, &completions);
            self.outcome_line(ui, &theme);
            (tapped, ui.horizontal(|ui| self.field(ui, &theme, id)).inner)
        });

        // The tap that opened the bar, or egui's first pass to size it, takes the focus away again.
        self.pending_cursor.take_if(|_| egui.memory(|memory| memory.has_focus(id)));
        let accepted = tapped
            .or(completions.first().filter(|_| tab))
            .filter(|completion| !completion.insertion.is_empty());
        if let Some(completion) = accepted.filter(|_| self.text.get(replaced.clone()).is_some()) {
            self.pending_cursor =
                Some(self.text[..replaced.start].chars().count() + completion.insertion.chars().count());
            self.text.replace_range(replaced, &completion.insertion);
        } else if enter || run {
            self.run(context);
        } else if up || down {
            self.history_offset = if up {
                (self.history_offset + 1).min(self.history.len())
            } else {
                self.history_offset.saturating_sub(1)
            };
            self.open_with(
                self.history.get(self.history.len() - self.history_offset).cloned().unwrap_or_default(),
            );
        }
        if self.pending_cursor.is_some() {
            egui.request_repaint();
        }
        rect.top()
    }

    fn run(&mut self, context: &mut UiContext<'_>) {
        let board = &mut context.board;
        let reply = command::run_statement(board, &self.text);
        match &reply {
            Ok(Reply::Required(_, RequireOutcome::Moved(before))) => {
                PreviewFigure::animate_from(board, before)
            }
            Ok(Reply::Verdict(Verdict::Fails(pose))) => {
                PreviewFigure::show_counterexample(board, pose.clone())
            }
            _ => {}
        }
        let objects = board.evaluated();
        let remarks = reply
            .iter()
            .flat_map(|reply| reply.remarks(objects))
            .map(|remark| format!("  ({remark})"))
            .collect::<String>();
        self.outcome = match reply {
            Ok(Reply::Nothing | Reply::Note(_)) => None,
            Ok(Reply::Answer(text)) => Some(Ok(text.replace('\n', " "))),
            Ok(Reply::Verdict(verdict)) => Some(Ok(command::print::findings::verdict(&verdict))),
            Ok(Reply::Required(id, _)) => {
                Some(Ok(command::actions::reasoning::list_constraints(objects, &[id])))
            }
            Ok(Reply::Printed(printed)) => Some(Ok(printed.to_text(DIGITS))),
            Ok(Reply::Made(ids)) => {
                let made = ids.iter().filter_map(|&id| {
                    Some(format!(
                        "{} = {}",
                        objects.display_name(id),
                        describe::value(objects.get(id)?.value(), DIGITS)
                    ))
                });
                Some(Ok(Vec::from_iter(made).join(";  ")))
            }
            Err(error) => Some(Err(error)),
        };
        if let Some(Ok(text)) = &mut self.outcome {
            *text += &remarks;
        }
        if !matches!(self.outcome, Some(Err(_))) {
            self.move_text_to_history();
            self.history_offset = 0;
        }
        self.pending_cursor = Some(self.text.chars().count());
    }

    fn outcome_line(&self, ui: &mut Ui, theme: &Theme) {
        let (text, ink) = match &self.outcome {
            None => return,
            Some(Ok(result)) => (result.clone(), theme.muted),
            Some(Err(error)) => (format!("{}  {}", glyph::TRIANGLE_ALERT, error.message()), theme.warning),
        };
        let text = RichText::new(String::from_iter(text.chars().take(400))).color(color(ink));
        egui::Frame::new().inner_margin(vec2(12.0, 6.0)).show(ui, |ui| ui.add(egui::Label::new(text).wrap()));
    }

    /// Shows the text field and the Run button. Returns whether that was pressed.
    fn field(&mut self, ui: &mut Ui, theme: &Theme, id: egui::Id) -> bool {
        let error = self.outcome.as_ref().and_then(|outcome| outcome.as_ref().err()?.column());
        let mut layout = |ui: &Ui, text: &dyn egui::TextBuffer, _| {
            ui.painter().layout_job(with_error_marked(text.as_str(), error, theme))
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

/// Lays out a statement, with the word or symbol at a column underlined.
fn with_error_marked(text: &str, column: Option<usize>, theme: &Theme) -> LayoutJob {
    let normal = TextFormat::simple(style::regular(19.0), color(theme.foreground));
    let underlined = TextFormat {
        color: color(theme.warning),
        underline: (2.0, color(theme.warning)).into(),
        ..normal.clone()
    };
    // An error at the end of the line marks the last character.
    let start = column
        .and_then(|column| text.char_indices().take(column + 1).last())
        .map_or(text.len(), |(byte, _)| byte);
    let (before, rest) = text.split_at(start);
    let word = rest.len() - rest.trim_start_matches(poncelet_core::board::is_name_part).len();
    let (wrong, after) = rest.split_at(word.max(rest.chars().next().map_or(0, char::len_utf8)));
    let mut job = LayoutJob::default();
    for (part, format) in [(before, normal.clone()), (wrong, underlined), (after, normal)] {
        job.append(part, 0.0, format);
    }
    job
}

/// Shows the completions, and returns the one that was tapped.
fn completion_rows<'a>(ui: &mut Ui, theme: &Theme, completions: &'a [Completion]) -> Option<&'a Completion> {
    let mut tapped = None;
    for (k, completion) in completions.iter().enumerate() {
        let can_insert = !completion.insertion.is_empty();
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), TOUCH), Sense::CLICK);
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::WidgetType::Button, can_insert, &completion.label)
        });
        if can_insert {
            widgets::highlight(ui, theme, &response, k == 0);
        }
        let lines = [
            (completion.label.clone(), color(theme.foreground)),
            (completion.help.clone(), color(theme.muted)),
        ];
        widgets::two_lines(ui, rect.shrink2(vec2(12.0, 0.0)), lines);
        if can_insert && k == 0 {
            ui.painter().text(
                rect.right_center() - vec2(14.0, 0.0),
                egui::Align2::RIGHT_CENTER,
                "Tab",
                style::regular(13.0),
                color(theme.muted),
            );
        }
        tapped = tapped.or(response.clicked().then_some(completion));
    }
    tapped
}
