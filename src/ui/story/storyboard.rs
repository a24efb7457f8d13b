//! The panel in which a story is recorded, and its steps are put in order and changed.

use std::sync::Arc;

use bevy_egui::egui::{Align2, Rect, ScrollArea, Ui, vec2};
use poncelet_core::animation::{Playback, PlaybackMode, StoryRecorder, position_of};
use poncelet_core::board::{Cue, Edit, Id, Objects, Sheet, StoryStep};
use poncelet_core::command::actions::story;
use poncelet_core::command::print::narration;
use poncelet_core::i18n::tr;
use poncelet_core::view::display_name;

use crate::ui::context::{Request, StoryRequest, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::style::{GAP, PADDING, color};
use crate::ui::widgets::{FloatingPanel, Tile, glyph, icons};

const WIDTH: f32 = 356.0;
const CAPTION_FIELD: &str = "step caption";
const ROW_HEIGHT: f32 = 52.0;
/// The height of the controls for the open step.
const DETAILS_HEIGHT: f32 = 330.0;

/// The panel that records and edits the story of one page.
pub(crate) struct Storyboard {
    recorder: StoryRecorder,
    /// The key of that page.
    page: u64,
    /// The index of the step that is open.
    open_step: Option<usize>,
    /// The caption of the open step, while it is being typed.
    draft: Option<String>,
}

enum StoryboardAction {
    Record,
    /// Starts the story with one step for each object.
    Construction,
    Play,
    Done,
    Open(Option<usize>),
    Change(StoryStep),
    /// Moves the open step by this many positions.
    Move(isize),
    Delete,
}

type Steps = Vec<Arc<StoryStep>>;

impl Storyboard {
    /// Opens the panel, and puts the figure where the story leaves it, ready for more steps.
    pub fn open(context: &mut UiContext<'_>) -> Self {
        let recorder = StoryRecorder::new(context.board.evaluated());
        let mut storyboard =
            Self { recorder, page: context.objects().pages().current_key(), open_step: None, draft: None };
        storyboard.seek_figure(context);
        storyboard
    }

    /// Puts the figure where the open step leaves it, or else the last step.
    fn seek_figure(&mut self, context: &mut UiContext<'_>) {
        context.stop_animations();
        let board = &mut context.board;
        board.without_undo(|board| self.recorder.rewind(board));
        let steps = board.objects().sheet().story.clone();
        let count = self.open_step.map_or(steps.len(), |k| k + 1);
        if let Some(mut playback) = Playback::new(board, steps, PlaybackMode::Paused) {
            playback.seek(board, playback.start_of(count));
        }
        self.recorder.skip_changes(board.objects());
    }

    /// Closes the panel, and puts the figure back to where its story begins.
    pub fn close(mut self, context: &mut UiContext<'_>) {
        if self.page == context.objects().pages().current_key() {
            self.commit_caption(context);
            context.stop_animations();
            context.board.without_undo(|board| self.recorder.rewind(board));
        }
    }

    /// Shows the panel at the right side of `space`, and returns the space that is left.
    pub fn show(&mut self, context: &mut UiContext<'_>, space: Rect) -> Rect {
        let egui = context.egui;
        let theme = context.theme;
        let steps = context.objects().sheet().story.clone();
        self.open_step.take_if(|open_step| *open_step >= steps.len());
        let panel = FloatingPanel {
            name: "storyboard",
            pivot: Align2::RIGHT_TOP,
            at: space.right_top() + vec2(-GAP, GAP),
        };
        let (rect, action) = panel.card(egui, &theme, |ui| {
            ui.set_width(WIDTH.min(widgets::max_card_width(egui)));
            ui.spacing_mut().item_spacing.y = 0.0;
            let header = vec![
                Tile::new(glyph::PLUS, "Record step", StoryboardAction::Record)
                    .enabled(steps.len() < StoryStep::MAX_COUNT)
                    .tip("All that has happened since the last step"),
                Tile::new(glyph::LIST, "Construction", StoryboardAction::Construction)
                    .enabled(steps.is_empty())
                    .tip("Start with a step for each object"),
                Tile::new(icons::PLAY, "Play", StoryboardAction::Play)
                    .enabled(!steps.is_empty())
                    .starting_group(),
                Tile::new(glyph::X, "Done", StoryboardAction::Done),
            ];
            let header = widgets::tiles(ui, &theme, WIDTH, header);
            let min_height =
                if self.open_step.is_some() { DETAILS_HEIGHT } else { ROW_HEIGHT * steps.len() as f32 };
            let body = |ui: &mut Ui| match self.open_step {
                Some(k) => self.details(ui, context, &steps, k),
                None => step_list(ui, context, &steps),
            };
            let height = (space.height() - 2.0 * (GAP + PADDING) - 60.0).max(ROW_HEIGHT);
            header.or(ScrollArea::vertical()
                .max_height(height)
                .min_scrolled_height(min_height.min(height))
                .show(ui, body)
                .inner)
        });
        if action.is_some() || !egui.text_edit_focused() {
            self.commit_caption(context);
        }
        if let Some(action) = action {
            self.apply(context, action);
        }
        space.with_max_x(rect.left())
    }

    fn details(
        &mut self,
        ui: &mut Ui,
        context: &UiContext<'_>,
        steps: &Steps,
        k: usize,
    ) -> Option<StoryboardAction> {
        let theme = &context.theme;
        let objects = context.objects();
        let step = &*steps[k];
        widgets::caption(
            ui,
            format!("{}: {}", tr!("Step {number}", number = k + 1), summary(objects, step)),
            theme.muted,
        );
        let mut caption = self.draft.clone().unwrap_or_else(|| tr(&step.caption));
        let size = vec2(ui.available_width(), ROW_HEIGHT);
        if widgets::sized_field(ui, CAPTION_FIELD.into(), &mut caption, &tr!("What to say"), size).changed() {
            self.draft = Some(caption);
        }
        let lengthened = |amount: f64| {
            StoryboardAction::Change(StoryStep {
                seconds: Some((step.duration() + amount).clamp(1.0, *StoryStep::SECONDS_RANGE.end())),
                ..step.clone()
            })
        };
        let order = vec![
            Tile::new(glyph::LIST, "All steps", StoryboardAction::Open(None)),
            Tile::new(glyph::ARROW_LEFT, "Earlier", StoryboardAction::Move(-1)).enabled(k > 0),
            Tile::new(glyph::ARROW_RIGHT, "Later", StoryboardAction::Move(1)).enabled(k + 1 < steps.len()),
            Tile::new(glyph::TRASH, "Delete step", StoryboardAction::Delete),
        ];
        let shots = if step.shots.is_empty() { objects.views().shots() } else { Vec::new() };
        let timing = vec![
            Tile::new(icons::MINUS, "Shorter", lengthened(-1.0)).enabled(step.duration() > 1.0),
            Tile::new(glyph::PLUS, "Longer", lengthened(1.0)),
            Tile::new(
                glyph::SCAN,
                "This view",
                StoryboardAction::Change(StoryStep { shots, ..step.clone() }),
            )
            .on(!step.shots.is_empty())
            .tip("Take the camera to what you see now"),
        ];
        let action = widgets::tiles(ui, theme, WIDTH, order).or(widgets::tiles(ui, theme, WIDTH, timing));
        let selected = context.selected();
        widgets::caption(
            ui,
            if selected.is_empty() {
                tr!("Tap objects, then say what they do in this step")
            } else {
                tr!("In this step, the selection does this")
            },
            theme.muted,
        );
        action.or(widgets::tiles(ui, theme, WIDTH, cue_tiles(objects, step, selected)))
    }

    fn commit_caption(&mut self, context: &mut UiContext<'_>) {
        let mut steps = context.objects().sheet().story.clone();
        if let Some((step, draft)) = self.open_step.and_then(|k| steps.get_mut(k)).zip(self.draft.take()) {
            Arc::make_mut(step).caption = draft;
            store_story(context, steps);
        }
    }

    fn apply(&mut self, context: &mut UiContext<'_>, action: StoryboardAction) {
        let mut steps = context.objects().sheet().story.clone();
        let k = self.open_step.unwrap_or_default();
        context.egui.request_repaint();
        let changes_step = matches!(
            action,
            StoryboardAction::Open(_) | StoryboardAction::Move(_) | StoryboardAction::Delete
        );
        match action {
            StoryboardAction::Done => return context.requests.push(Request::Story(StoryRequest::Close)),
            StoryboardAction::Play => return context.requests.push(Request::Story(StoryRequest::Play)),
            StoryboardAction::Open(k) => self.open_step = k,
            StoryboardAction::Record => {
                let index = self.open_step.map_or(steps.len(), |k| k + 1);
                steps.insert(
                    index,
                    self.recorder.take_step(context.objects(), context.player, context.selected()).into(),
                );
                context.stop_animations();
                context.editor.selection.ids.clear();
                self.open_step = Some(index);
                context.egui.memory_mut(|memory| memory.request_focus(CAPTION_FIELD.into()));
            }
            StoryboardAction::Construction => {
                steps = narration::construction_story(context.objects());
                self.recorder.skip_changes(context.objects());
            }
            StoryboardAction::Change(step) => {
                steps[k] = StoryStep { caption: steps[k].caption.clone(), ..step }.into();
                self.recorder.skip_changes(context.objects());
            }
            StoryboardAction::Move(amount) => {
                self.open_step = Some(k.saturating_add_signed(amount));
                steps.swap(k, k.saturating_add_signed(amount));
            }
            StoryboardAction::Delete => {
                steps.remove(k);
                self.open_step = None;
            }
        }
        store_story(context, steps);
        if changes_step {
            self.seek_figure(context);
        }
    }
}

fn store_story(context: &mut UiContext<'_>, story: Steps) {
    let sheet = Sheet { story, ..context.objects().sheet().clone() };
    context.board.apply_or_report(Edit::Sheet(sheet));
}

fn step_list(ui: &mut Ui, context: &UiContext<'_>, steps: &Steps) -> Option<StoryboardAction> {
    let theme = &context.theme;
    if steps.is_empty() {
        widgets::caption(
            ui,
            tr!(
                "Draw, drag, hide, zoom or select something. Then tap Record step, and say what is to be seen."
            ),
            theme.muted,
        );
    }
    let row = |(k, step): &(usize, &Arc<StoryStep>)| {
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
        let title = format!("{}. {}", k + 1, tr(&step.caption));
        let response = widgets::button(ui, theme, rect, ui.layer_id().id.with(("step", k)), &title, false);
        if ui.is_rect_visible(rect) {
            let lines =
                [(title, color(theme.foreground)), (summary(context.objects(), step), color(theme.muted))];
            widgets::two_lines(ui, rect.shrink2(vec2(12.0, 0.0)), lines);
        }
        response.clicked()
    };
    steps.iter().enumerate().filter(row).last().map(|(k, _)| StoryboardAction::Open(Some(k)))
}

/// Describes a step in one line, such as "4 s; Reveal (A, B); Run (P)".
fn summary(objects: Objects<'_>, step: &StoryStep) -> String {
    let cues = step.cues.chunk_by(|a, b| a.1.name() == b.1.name()).take(6).filter_map(|run| {
        let names = Vec::from_iter(
            run.iter().filter_map(|&(id, _)| objects.get(id)?.name()).take(8).map(display_name),
        );
        (!names.is_empty()).then(|| format!("{} ({})", tr(run[0].1.name()), names.join(", ")))
    });
    let camera = (!step.shots.is_empty()).then(|| tr!("Camera"));
    Vec::from_iter([format!("{} s", step.duration())].into_iter().chain(cues).chain(camera)).join("; ")
}

/// Returns a button for each cue, which gives that cue to the selection or takes it away.
fn cue_tiles(objects: Objects<'_>, step: &StoryStep, selected: &[Id]) -> Vec<Tile<StoryboardAction>> {
    let tile = |icon: widgets::Icon, cue: Cue, tip| {
        let is_this = |&(id, other): &(Id, Cue)| other.name() == cue.name() && selected.contains(&id);
        let suited = selected
            .iter()
            .filter_map(|&id| objects.get(id))
            .filter(|&object| story::cue_applies(objects, object, cue));
        let cues = Vec::from_iter(suited.filter_map(|object| {
            Some((object.id, if let Cue::Glide(_) = cue { Cue::Glide(position_of(object)?) } else { cue }))
        }));
        let is_on = step.cues.iter().any(is_this);
        let mut changed = step.clone();
        changed.cues.retain(|entry| !is_this(entry));
        changed.cues.extend(cues.iter().filter(|_| !is_on));
        Tile::new(icon, cue.name(), StoryboardAction::Change(changed))
            .on(is_on)
            .enabled(!cues.is_empty())
            .tip(tip)
    };
    vec![
        tile(glyph::EYE.into(), Cue::Reveal, "Draw itself in"),
        tile(glyph::EYE_OFF.into(), Cue::Conceal, "Go away"),
        tile(glyph::HIGHLIGHTER.into(), Cue::Spotlight, "Be lit up"),
        tile(icons::PLAY.into(), Cue::Run, "Run one lap of its path"),
        tile(icons::TRAIL.into(), Cue::Wander, "Wander about, and come back"),
        tile(glyph::CROSSHAIR.into(), Cue::Glide(Default::default()), "Glide to where it is now"),
    ]
}
