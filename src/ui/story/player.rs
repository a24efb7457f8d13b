//! Playing a story: its state, its caption, and the bar that takes the place of the toolbar.

use std::sync::Arc;

use bevy::prelude::{Mut, Real, Resource, Time, World};
use bevy_egui::egui;
use bevy_egui::egui::{Align2, RichText, Ui, vec2};
use glam::UVec2;
use poncelet_core::animation::{MAX_FRAME_SECONDS, Playback, PlaybackMode};
use poncelet_core::board::{Board, HistoryMark, Objects, StoryStep};
use poncelet_core::command::print::narration;
use poncelet_core::i18n::tr;
use poncelet_core::view::{StoryOverlay, Theme};

use crate::input::{ActiveGestures, Tool};
use crate::ui::context::{Request, StoryRequest, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::style::{GAP, color};
use crate::ui::widgets::{FloatingPanel, Tile, glyph, icons, style};

const MAX_BAR_WIDTH: f32 = 860.0;
/// The height that is kept free for the caption.
const CAPTION_HEIGHT: f32 = 60.0;

/// Plays the story of the figure, or replays its construction.
#[derive(Resource, Default)]
pub(crate) struct StoryPlayer {
    /// The story that is open, whether it is playing or paused.
    pub playback: Option<Playback>,
    /// The key of the page that the story belongs to.
    page: u64,
    /// The moment in the undo history at which the story was opened.
    opened_at: HistoryMark,
    /// Whether it moved in the last frame. Its first frame takes no time, since that may follow a long sleep.
    was_moving: bool,
}

/// The system that advances the story, unless a pointer holds the figure.
pub(crate) fn advance(world: &mut World) {
    let seconds = world.resource::<Time<Real>>().delta_secs_f64().min(MAX_FRAME_SECONDS);
    let is_input_idle = world.resource::<ActiveGestures>().is_idle();
    world.resource_scope(|world, mut player: Mut<StoryPlayer>| {
        let board = &mut Board::new(world);
        let is_moving = player.is_moving();
        if player.playback.is_some() && player.page != board.objects().pages().current_key() {
            player.close(board);
        }
        let was_moving = std::mem::replace(&mut player.was_moving, is_moving);
        if was_moving
            && is_input_idle
            && let Some(playback) = &mut player.playback
        {
            playback.advance(board, seconds);
        }
        player.update_staging(board);
    });
}

impl StoryPlayer {
    /// Opens the figure's story, or its construction if it has none.
    pub fn open_story(&mut self, board: &mut Board<'_>, pace: PlaybackMode) {
        self.open(board, narration::story, pace);
    }

    fn open(
        &mut self,
        board: &mut Board<'_>,
        steps_of: impl FnOnce(Objects<'_>) -> Vec<Arc<StoryStep>>,
        pace: PlaybackMode,
    ) {
        self.close(board);
        let steps = steps_of(board.evaluated());
        self.opened_at = board.objects().history().mark();
        self.playback = Playback::new(board, steps, pace);
        self.page = board.objects().pages().current_key();
    }

    /// Closes the story, and puts the figure back as it was before.
    pub fn close(&mut self, board: &mut Board<'_>) {
        if let Some(playback) =
            self.playback.take().filter(|_| self.page == board.objects().pages().current_key())
        {
            playback.close(board);
            board.forget_moves_since(self.opened_at);
        }
        *board.resource_or_default() = StoryOverlay::default();
    }

    /// Closes the story, and leaves the figure where the story has moved it.
    pub fn abandon(&mut self, board: &mut Board<'_>) {
        if self.playback.take().is_some() {
            *board.resource_or_default() = StoryOverlay::default();
        }
    }

    /// Returns whether a story is open and not paused.
    pub fn is_moving(&self) -> bool {
        self.playback.as_ref().is_some_and(|playback| playback.mode != PlaybackMode::Paused)
    }

    /// Tells the views what the story hides and highlights at present.
    pub fn update_staging(&self, board: &mut Board<'_>) {
        if let Some(playback) = &self.playback {
            *board.resource_or_default() = playback.staging();
        }
    }

    /// Carries out a request. For [`StoryRequest::Edit`] that only closes the story.
    pub fn handle(&mut self, context: &mut UiContext<'_>, request: StoryRequest) {
        context.stop_animations();
        context.editor.set_tool(Tool::Move);
        let board = &mut context.board;
        match (request, &mut self.playback) {
            (StoryRequest::Close | StoryRequest::Edit, _) => self.close(board),
            (StoryRequest::Replay, _) => {
                self.open(board, narration::construction_story, PlaybackMode::Playing)
            }
            (StoryRequest::Play, None) => self.open_story(board, PlaybackMode::Playing),
            (StoryRequest::Skip(_), None) => self.open_story(board, PlaybackMode::OneStep),
            (StoryRequest::Play, Some(playback)) if playback.mode != PlaybackMode::Paused => {
                playback.mode = PlaybackMode::Paused
            }
            (StoryRequest::Play, Some(playback)) => {
                if playback.is_over() {
                    playback.go_to_step(board, 0);
                }
                playback.mode = PlaybackMode::Playing;
            }
            // Whoever turns the steps by hand wants each to wait.
            (StoryRequest::Skip(count), Some(playback)) => {
                playback.mode = PlaybackMode::OneStep;
                playback.go_to_step(board, playback.step_index().saturating_add_signed(count));
            }
        }
    }

    /// Shows the controls and the caption, and returns the top of the controls; or `None` if no story is open.
    pub fn show_bar(&mut self, context: &mut UiContext<'_>) -> Option<f32> {
        let playback = self.playback.as_mut()?;
        let egui = context.egui;
        let theme = context.theme;
        let (rect, input) = FloatingPanel::above(egui, "story", egui.content_rect().bottom() - 4.0).card(
            egui,
            &theme,
            |ui| ui.horizontal(|ui| controls(ui, &theme, playback)).inner,
        );
        let caption = RichText::new(String::from_iter(tr(&playback.step().caption).chars().take(400)))
            .font(style::regular(26.0))
            .color(color(theme.foreground));
        if !caption.is_empty() {
            FloatingPanel::above(egui, "caption", rect.top()).note(egui, &theme, 1100.0, [caption]);
        }
        // An area that was chosen to be seen must not lie behind the caption.
        if context.objects().views().all.iter().any(|view| view.window.is_some()) {
            let floor = (rect.top() - CAPTION_HEIGHT).max(rect.top() / 2.0);
            let size = context.canvas.size.with_y((floor * egui.pixels_per_point()) as u32);
            context.margins.frame = Some([UVec2::ZERO, size]);
        }
        context.requests.extend(input.request.map(Request::Story));
        if let Some(time) = input.seek_to {
            playback.mode = PlaybackMode::Paused;
            playback.seek(&mut context.board, time);
            egui.request_repaint();
        }
        Some(rect.top())
    }
}

/// What the user has done with the controls in this frame.
struct ControlInput {
    request: Option<StoryRequest>,
    /// The time that the slider has been dragged to, in seconds.
    seek_to: Option<f64>,
}

fn controls(ui: &mut Ui, theme: &Theme, playback: &Playback) -> ControlInput {
    let width = widgets::max_card_width(ui.ctx()).min(MAX_BAR_WIDTH);
    let (icon, label) =
        if playback.mode == PlaybackMode::Paused { (icons::PLAY, "Play") } else { (icons::PAUSE, "Pause") };
    let tiles = vec![
        Tile::new(glyph::ARROW_LEFT, "Back", StoryRequest::Skip(-1)).tip("Page Up"),
        Tile::new(icon, label, StoryRequest::Play).with_key("play").tip("Space"),
        Tile::new(glyph::ARROW_RIGHT, "Next", StoryRequest::Skip(1))
            .tip("Page Down")
            .enabled(!playback.is_over()),
    ];
    ui.set_width(width);
    let request = widgets::tiles(ui, theme, width, tiles);
    let (_, track) = ui.allocate_space(vec2((ui.available_width() - 170.0).max(60.0), 60.0));
    let seek_to = widgets::slider(
        ui,
        theme,
        track,
        egui::Id::new("scrub"),
        &tr!("Time"),
        playback.time(),
        0.0..=playback.duration(),
    );
    let count =
        tr!("{number} of {count}", number = playback.step_index() + 1, count = playback.steps().len());
    ui.add_sized(vec2(76.0, 60.0), egui::Label::new(RichText::new(count).color(color(theme.muted))));
    let close = Tile::new(glyph::X, "Close", StoryRequest::Close).tip("Escape");
    ControlInput { request: widgets::tiles(ui, theme, 90.0, vec![close]).or(request), seek_to }
}

/// Shows the buttons that start the story, if the figure has one.
pub(crate) fn show_start_buttons(context: &mut UiContext<'_>, floor: f32) {
    if context.objects().sheet().story.is_empty() || context.tool() != Tool::Move {
        return;
    }
    let egui = context.egui;
    let theme = context.theme;
    let tiles = vec![
        Tile::new(icons::PLAY, "Play story", StoryRequest::Play).tip("F5"),
        Tile::new(glyph::ARROW_RIGHT, "Step by step", StoryRequest::Skip(1)).tip("Page Down"),
    ];
    let at = egui::pos2(widgets::panel_area(egui).left() + GAP, floor - GAP * 0.75);
    let panel = FloatingPanel { name: "invitation", pivot: Align2::LEFT_BOTTOM, at };
    let (_, request) = panel.card(egui, &theme, |ui| widgets::tiles(ui, &theme, 300.0, tiles));
    context.requests.extend(request.map(Request::Story));
}
