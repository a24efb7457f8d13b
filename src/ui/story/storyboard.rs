//! The panel in which a story is recorded, and its steps are put in order and changed.

use std::sync::Arc;

use bevy_egui::egui::{Align2, Rect, ScrollArea, Ui, vec2};
use poncelet_core::animation::{Pace, Playback, Player, Recorder, place_of};
use poncelet_core::board::{Cue, Edit, Id, Objects, Sheet, StoryStep};
use poncelet_core::command::actions::story;
use poncelet_core::command::print::narration;
use poncelet_core::i18n::tr;
use poncelet_core::view::written_name;

use super::player::Wish;
use crate::ui::widgets::style::{GAP, PADDING, color};
use crate::ui::widgets::{Float, Tile, glyph, icons};
use crate::ui::{Request, UiContext, widgets};

const WIDTH: f32 = 356.0;
const CAPTION: &str = "step caption";
const ROW: f32 = 52.0;
/// The rest of the panel, while a step is open.
const CONTROLS: f32 = 330.0;

pub(crate) struct Storyboard {
    recorder: Recorder,
    page: u64,
    /// The step that is open.
    chosen: Option<usize>,
    /// Its caption, while that is being typed.
    draft: Option<String>,
}

enum Choice {
    Record,
    Construction,
    Play,
    Done,
    Open(Option<usize>),
    Change(StoryStep),
    /// By so many places.
    Move(isize),
    Delete,
}

type Steps = Vec<Arc<StoryStep>>;

impl Storyboard {
    /// With the figure as the story leaves it, ready for more.
    pub fn open(surface: &mut UiContext<'_>) -> Self {
        let recorder = Recorder::new(surface.board().settled());
        let mut storyboard =
            Self { recorder, page: surface.objects().pages().key(), chosen: None, draft: None };
        storyboard.stage(surface);
        storyboard
    }

    /// Puts the figure where the open step leaves it, or else the last.
    fn stage(&mut self, surface: &mut UiContext<'_>) {
        surface.with_player(Player::stop_all);
        let mut board = surface.board();
        board.off_the_record(|board| self.recorder.rewind(board));
        let steps = board.objects().sheet().story.clone();
        let count = self.chosen.map_or(steps.len(), |k| k + 1);
        if let Some(mut telling) = Playback::new(&mut board, steps, Pace::Paused) {
            telling.seek(&mut board, telling.start_of(count));
        }
        self.recorder.catch_up(board.objects());
    }

    /// The figure goes back to where its story begins.
    pub fn close(mut self, surface: &mut UiContext<'_>) {
        if self.page == surface.objects().pages().key() {
            self.keep_caption(surface);
            surface.with_player(Player::stop_all);
            surface.board().off_the_record(|board| self.recorder.rewind(board));
        }
    }

    /// Takes the right side of `space`, and returns the rest.
    pub fn show(&mut self, surface: &mut UiContext<'_>, space: Rect) -> Rect {
        let (egui, theme, steps) = (surface.egui, surface.theme, surface.objects().sheet().story.clone());
        self.chosen.take_if(|chosen| *chosen >= steps.len());
        let float =
            Float { name: "storyboard", pivot: Align2::RIGHT_TOP, at: space.right_top() + vec2(-GAP, GAP) };
        let (rect, choice) = float.card(egui, &theme, |ui| {
            ui.set_width(WIDTH.min(widgets::widest(egui)));
            ui.spacing_mut().item_spacing.y = 0.0;
            let header = vec![
                Tile::new(glyph::PLUS, "Record step", Choice::Record)
                    .enabled(steps.len() < StoryStep::MOST)
                    .tip("All that has happened since the last step"),
                Tile::new(glyph::LIST, "Construction", Choice::Construction)
                    .enabled(steps.is_empty())
                    .tip("Start with a step for each object"),
                Tile::new(icons::PLAY, "Play", Choice::Play).enabled(!steps.is_empty()).starting_group(),
                Tile::new(glyph::X, "Done", Choice::Done),
            ];
            let header = widgets::tiles(ui, &theme, WIDTH, header);
            let least = if self.chosen.is_some() { CONTROLS } else { ROW * steps.len() as f32 };
            let rest = |ui: &mut Ui| match self.chosen {
                Some(k) => self.details(ui, surface, &steps, k),
                None => list(ui, surface, &steps),
            };
            let height = (space.height() - 2.0 * (GAP + PADDING) - 60.0).max(ROW);
            header.or(ScrollArea::vertical()
                .max_height(height)
                .min_scrolled_height(least.min(height))
                .show(ui, rest)
                .inner)
        });
        if choice.is_some() || !egui.text_edit_focused() {
            self.keep_caption(surface);
        }
        choice.into_iter().for_each(|choice| self.carry_out(surface, choice));
        space.with_max_x(rect.left())
    }

    fn details(&mut self, ui: &mut Ui, surface: &UiContext<'_>, steps: &Steps, k: usize) -> Option<Choice> {
        let (theme, objects, step) = (&surface.theme, surface.objects(), &*steps[k]);
        widgets::caption(
            ui,
            format!("{}: {}", tr!("Step {number}", number = k + 1), summary(objects, step)),
            theme.quiet,
        );
        let (mut caption, size) =
            (self.draft.clone().unwrap_or_else(|| tr(&step.caption)), vec2(ui.available_width(), ROW));
        if widgets::sized_field(ui, CAPTION.into(), &mut caption, &tr!("What to say"), size).changed() {
            self.draft = Some(caption);
        }
        let lasting = |by: f64| {
            Choice::Change(StoryStep {
                seconds: Some((step.duration() + by).clamp(1.0, *StoryStep::SECONDS.end())),
                ..step.clone()
            })
        };
        let order = vec![
            Tile::new(glyph::LIST, "All steps", Choice::Open(None)),
            Tile::new(glyph::ARROW_LEFT, "Earlier", Choice::Move(-1)).enabled(k > 0),
            Tile::new(glyph::ARROW_RIGHT, "Later", Choice::Move(1)).enabled(k + 1 < steps.len()),
            Tile::new(glyph::TRASH, "Delete step", Choice::Delete),
        ];
        let shots = if step.shots.is_empty() { objects.views().shots() } else { Vec::new() };
        let timing = vec![
            Tile::new(icons::MINUS, "Shorter", lasting(-1.0)).enabled(step.duration() > 1.0),
            Tile::new(glyph::PLUS, "Longer", lasting(1.0)),
            Tile::new(glyph::SCAN, "This view", Choice::Change(StoryStep { shots, ..step.clone() }))
                .on(!step.shots.is_empty())
                .tip("Take the camera to what you see now"),
        ];
        let choice = widgets::tiles(ui, theme, WIDTH, order).or(widgets::tiles(ui, theme, WIDTH, timing));
        let chosen = &surface.bench().chosen;
        widgets::caption(
            ui,
            if chosen.is_empty() {
                tr!("Tap objects, then say what they do in this step")
            } else {
                tr!("In this step, the selection does this")
            },
            theme.quiet,
        );
        choice.or(widgets::tiles(ui, theme, WIDTH, cue_tiles(objects, step, chosen)))
    }

    fn keep_caption(&mut self, surface: &mut UiContext<'_>) {
        let mut steps = surface.objects().sheet().story.clone();
        if let Some((step, draft)) = self.chosen.and_then(|k| steps.get_mut(k)).zip(self.draft.take()) {
            Arc::make_mut(step).caption = draft;
            store(surface, steps);
        }
    }

    fn carry_out(&mut self, surface: &mut UiContext<'_>, choice: Choice) {
        let (mut steps, k) = (surface.objects().sheet().story.clone(), self.chosen.unwrap_or_default());
        surface.egui.request_repaint();
        let goes_elsewhere = matches!(choice, Choice::Open(_) | Choice::Move(_) | Choice::Delete);
        match choice {
            Choice::Done => return surface.requests.push(Request::Story(Wish::Close)),
            Choice::Play => return surface.requests.push(Request::Story(Wish::Play)),
            Choice::Open(k) => self.chosen = k,
            Choice::Record => {
                let place = self.chosen.map_or(steps.len(), |k| k + 1);
                steps.insert(
                    place,
                    self.recorder
                        .take_step(surface.objects(), surface.world.resource(), &surface.bench().chosen)
                        .into(),
                );
                surface.with_player(Player::stop_all);
                surface.bench_mut().chosen.clear();
                self.chosen = Some(place);
                surface.egui.memory_mut(|memory| memory.request_focus(CAPTION.into()));
            }
            Choice::Construction => {
                steps = narration::construction(surface.objects());
                self.recorder.catch_up(surface.objects());
            }
            Choice::Change(step) => {
                steps[k] = StoryStep { caption: steps[k].caption.clone(), ..step }.into();
                self.recorder.catch_up(surface.objects());
            }
            Choice::Move(by) => {
                self.chosen = Some(k.saturating_add_signed(by));
                steps.swap(k, k.saturating_add_signed(by));
            }
            Choice::Delete => (_, self.chosen) = (steps.remove(k), None),
        }
        store(surface, steps);
        if goes_elsewhere {
            self.stage(surface);
        }
    }
}

fn store(surface: &mut UiContext<'_>, story: Steps) {
    let sheet = Sheet { story, ..surface.objects().sheet().clone() };
    surface.board().apply(Edit::Sheet(sheet)).ok();
}

fn list(ui: &mut Ui, surface: &UiContext<'_>, steps: &Steps) -> Option<Choice> {
    let theme = &surface.theme;
    if steps.is_empty() {
        widgets::caption(
            ui,
            tr!(
                "Draw, drag, hide, zoom or select something. Then tap Record step, and say what is to be seen."
            ),
            theme.quiet,
        );
    }
    let row = |(k, step): &(usize, &Arc<StoryStep>)| {
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW));
        let title = format!("{}. {}", k + 1, tr(&step.caption));
        let response = widgets::button(ui, theme, rect, ui.layer_id().id.with(("step", k)), &title, false);
        if ui.is_rect_visible(rect) {
            let lines = [(title, color(theme.ink)), (summary(surface.objects(), step), color(theme.quiet))];
            widgets::two_lines(ui, rect.shrink2(vec2(12.0, 0.0)), lines);
        }
        response.clicked()
    };
    steps.iter().enumerate().filter(row).last().map(|(k, _)| Choice::Open(Some(k)))
}

/// Such as "4 s; Reveal (A, B); Run (P)".
fn summary(objects: Objects<'_>, step: &StoryStep) -> String {
    let cues = step.cues.chunk_by(|a, b| a.1.word() == b.1.word()).take(6).filter_map(|run| {
        let names = Vec::from_iter(
            run.iter().filter_map(|&(id, _)| objects.get(id)?.name()).take(8).map(written_name),
        );
        (!names.is_empty()).then(|| format!("{} ({})", tr(run[0].1.word()), names.join(", ")))
    });
    let camera = (!step.shots.is_empty()).then(|| tr!("Camera"));
    Vec::from_iter([format!("{} s", step.duration())].into_iter().chain(cues).chain(camera)).join("; ")
}

/// Each gives the selection its cue, or takes that away.
fn cue_tiles(objects: Objects<'_>, step: &StoryStep, chosen: &[Id]) -> Vec<Tile<Choice>> {
    let tile = |icon: widgets::Icon, cue: Cue, tip| {
        let is_this = |&(id, own): &(Id, Cue)| own.word() == cue.word() && chosen.contains(&id);
        let suited =
            chosen.iter().filter_map(|&id| objects.get(id)).filter(|&own| story::suits(objects, own, cue));
        let cues = Vec::from_iter(suited.filter_map(|own| {
            Some((own.id, if let Cue::Glide(_) = cue { Cue::Glide(place_of(own)?) } else { cue }))
        }));
        let (is_on, mut changed) = (step.cues.iter().any(is_this), step.clone());
        changed.cues.retain(|own| !is_this(own));
        changed.cues.extend(cues.iter().filter(|_| !is_on));
        Tile::new(icon, cue.word(), Choice::Change(changed)).on(is_on).enabled(!cues.is_empty()).tip(tip)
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
