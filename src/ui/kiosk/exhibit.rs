//! Runs the playlist of an exhibit, and hands each piece over to visitors and takes it back.

use std::collections::BTreeSet;
use std::time::Duration;

use bevy::prelude::Resource;
use bevy_egui::egui::Pos2;
use glam::{DVec2, UVec2};
use poncelet_core::animation::{FigureSnapshot, PlaybackMode};
use poncelet_core::board::{Freedom, Id, Objects, View, ViewKind};
use poncelet_core::command::print::narration;
use poncelet_core::i18n::tr;
use poncelet_core::view::{DotShape, Margins, PreviewFigure, fitting};
use poncelet_io::settings::playlist::Playlist;
use poncelet_ops::Kind;

use super::presence::Presence;
use super::signage::{KioskLayout, SignText, VisitorAction, piece_title};
use super::staff_exit::StaffExit;
use crate::input::Tool;
use crate::ui::context::{Request, UiContext};
use crate::ui::panels::gallery_previews::PiecePreviews;
use crate::ui::panels::sliders::{self, Sliders};
use crate::ui::story::player::StoryPlayer;
use crate::ui::widgets;

/// How long a piece stays on show after its story has ended.
const LINGER_SECONDS: f64 = 4.0;
/// How long the exhibit waits before it tries the pieces again, if all of them were broken.
const RETRY_SECONDS: f64 = 30.0;

/// The state of an exhibit. While this resource exists, it is shown in place of the editing panels.
#[derive(Resource)]
pub(crate) struct Kiosk {
    playlist: Playlist,
    /// The index of the piece that is on show, or was last asked for.
    pub piece_index: usize,
    /// Whether that piece is still to be opened. It waits a frame, so that the watchdog process hears of it first.
    is_pending: bool,
    /// The indices of the pieces that failed to open.
    broken: BTreeSet<usize>,
    presence: Presence,
    /// For how many seconds nothing has played, with no visitor there.
    still_seconds: f64,
    is_browsing: bool,
    before_drag: Option<BeforeDrag>,
    /// Whether the last drag was taken back, because it left a handle off the screen.
    has_reverted_drag: bool,
    staff_exit: StaffExit,
    previews: PiecePreviews,
    sliders: Sliders,
}

/// What has happened since the last frame.
#[derive(Clone, Copy)]
pub(crate) struct VisitorInput {
    /// The time that has passed.
    pub seconds: f64,
    /// Whether a contact has landed or moved.
    pub has_activity: bool,
    /// Whether a contact is down on the figure.
    pub is_holding_figure: bool,
}

/// The figure as it was before a visitor took hold of it.
struct BeforeDrag {
    snapshot: FigureSnapshot,
    visible_handles: BTreeSet<Id>,
}

impl Kiosk {
    /// Creates an exhibit that starts at the piece with the index `first`, counted round the playlist.
    pub fn new(playlist: Playlist, first: usize) -> Self {
        Self {
            piece_index: first % playlist.pieces.len(),
            playlist,
            is_pending: true,
            broken: BTreeSet::new(),
            presence: Presence::Unattended,
            still_seconds: 0.0,
            is_browsing: false,
            before_drag: None,
            has_reverted_drag: false,
            staff_exit: StaffExit::default(),
            previews: PiecePreviews::default(),
            sliders: Sliders::default(),
        }
    }

    /// Advances and shows the exhibit. `input` is `None` when egui goes through a frame a second time.
    pub fn show(
        &mut self,
        context: &mut UiContext<'_>,
        story: &mut StoryPlayer,
        input: Option<VisitorInput>,
    ) {
        let egui = context.egui;
        let layout = KioskLayout::new(egui.content_rect());
        if let Some(input) = input {
            self.advance(context, story, input);
        }
        let pixel = |corner: Pos2| {
            UVec2::from([corner.x, corner.y].map(|x| (x * egui.pixels_per_point()).round() as u32))
        };
        context.margins =
            Margins { frame: Some([layout.figure.min, layout.figure.max].map(pixel)), ..Margins::default() };

        let mut action = self.show_signs(context, story, &layout);
        if self.is_browsing {
            let works = |&index: &usize| {
                !self.broken.contains(&index) && !self.previews.has_failed(&self.playlist.pieces[index])
            };
            let indices = Vec::from_iter((0..self.playlist.pieces.len()).filter(works));
            action = action.or(layout.show_catalogue(context, &mut self.previews, &self.playlist, &indices));
        } else {
            self.sliders.show(context, layout.figure);
        }
        self.sliders.release_if_lifted(context);
        if let Some(seconds) = self.countdown() {
            layout.show_countdown(context, seconds);
        }
        if let Some(action) = action {
            self.apply(context, story, action);
        }
        let seconds = input.map_or(0.0, |input| input.seconds);
        if self.staff_exit.show(egui, &context.theme, self.playlist.pin.as_deref(), seconds) {
            context.window.should_exit = true;
        }
        // The only request that a slider's row makes is to play.
        for request in std::mem::take(&mut context.requests) {
            if let Request::Play(id) = request {
                give_control_to_visitor(context, story);
                context.player.toggle(&mut context.board, id);
            }
        }
        context.editor.set_tool(Tool::Move);
        context.editor.settings.is_exhibit = true;
        context.wake_timer.wake_within(Duration::from_millis(if self.staff_exit.is_busy() {
            100
        } else {
            250
        }));
    }

    fn countdown(&self) -> Option<f64> {
        self.presence.countdown(self.playlist.idle_seconds, self.playlist.countdown_seconds)
    }

    fn advance(&mut self, context: &mut UiContext<'_>, story: &mut StoryPlayer, input: VisitorInput) {
        if std::mem::take(&mut self.is_pending) {
            self.open_piece(context, story);
        }
        self.presence.advance(input.seconds, input.has_activity);
        if input.has_activity && (input.is_holding_figure || self.sliders.is_held()) {
            give_control_to_visitor(context, story);
        }
        self.keep_handles_visible(context, input.is_holding_figure);
        let is_playing = story.playback.as_ref().is_some_and(|playback| !playback.is_over());
        let is_still = !is_playing && self.presence == Presence::Unattended;
        self.still_seconds = if is_still { self.still_seconds + input.seconds } else { 0.0 };
        if self.countdown().is_some_and(|left| left <= 0.0) {
            self.presence = Presence::Unattended;
            context.change_settings(|settings| settings.language.clone_from(&self.playlist.language));
            self.request_piece(context, self.piece_index);
        } else if self.still_seconds >= if self.is_out_of_order() { RETRY_SECONDS } else { LINGER_SECONDS } {
            self.request_next_piece(context);
        }
    }

    fn is_out_of_order(&self) -> bool {
        self.broken.len() == self.playlist.pieces.len()
    }

    /// If a drag has taken a handle off the screen, lets the figure glide back to where it was.
    fn keep_handles_visible(&mut self, context: &mut UiContext<'_>, is_held: bool) {
        if is_held {
            self.has_reverted_drag = false;
            self.before_drag.get_or_insert_with(|| BeforeDrag {
                snapshot: FigureSnapshot::of(context.objects()),
                visible_handles: visible_handles(context),
            });
            return;
        }
        if let Some(before) = self.before_drag.take()
            && !before.visible_handles.is_subset(&visible_handles(context))
        {
            let board = &mut context.board;
            let after = FigureSnapshot::of(board.evaluated());
            before.snapshot.restore(board);
            let is_movable = |(id, _): &&(Id, _)| {
                board
                    .objects()
                    .get(*id)
                    .is_some_and(|object| object.dependency().freedom() != Freedom::Determined)
            };
            let moved = Vec::from_iter(after.states().iter().filter(is_movable).cloned());
            PreviewFigure::animate_from(board, &moved);
            self.has_reverted_drag = true;
        }
        if context.player.is_idle() && !self.sliders.is_held() {
            context.board.forget_history();
        }
    }

    fn apply(&mut self, context: &mut UiContext<'_>, story: &mut StoryPlayer, action: VisitorAction) {
        match action {
            VisitorAction::ToggleCatalogue => self.is_browsing = !self.is_browsing,
            VisitorAction::Open(index) => self.request_piece(context, index),
            VisitorAction::Next => self.request_next_piece(context),
            VisitorAction::Restart => self.request_piece(context, self.piece_index),
            VisitorAction::SetLanguage(code) => {
                context.change_settings(|settings| settings.language = Some(code));
                context.preferences.apply_language();
                if let Some(playback) = &mut story.playback {
                    playback.replace_steps(narration::story(context.objects()));
                }
            }
        }
        context.egui.request_repaint();
    }

    fn request_next_piece(&mut self, context: &UiContext<'_>) {
        self.request_piece(context, (self.piece_index + 1) % self.playlist.pieces.len());
    }

    /// Has a piece opened in the next frame.
    fn request_piece(&mut self, context: &UiContext<'_>, index: usize) {
        self.piece_index = index;
        self.is_pending = true;
        self.is_browsing = false;
        self.still_seconds = 0.0;
        context.egui.request_repaint();
    }

    fn open_piece(&mut self, context: &mut UiContext<'_>, story: &mut StoryPlayer) {
        context.stop_animations();
        give_control_to_visitor(context, story);
        self.before_drag = None;
        self.has_reverted_drag = false;
        if context.settings().language.is_none() {
            context.change_settings(|settings| settings.language.clone_from(&self.playlist.language));
        }
        context.preferences.apply_language();
        let board = &mut context.board;
        board.clear();
        match self.playlist.source(self.piece_index).and_then(|source| source.run(board, &mut |_, _| ())) {
            Ok(()) => {
                self.broken.remove(&self.piece_index);
                if needs_fitting(board.objects()) {
                    fitting::fit_all(board);
                }
                self.previews.forget_failure(&self.playlist.pieces[self.piece_index]);
                story.open_story(board, PlaybackMode::Playing);
                story.update_staging(board);
            }
            Err(error) => {
                board.clear();
                if self.broken.insert(self.piece_index) {
                    eprintln!("Skipped {}", error.headline());
                }
                if !self.is_out_of_order() {
                    self.request_next_piece(context);
                }
            }
        }
    }

    fn show_signs(
        &self,
        context: &UiContext<'_>,
        story: &StoryPlayer,
        layout: &KioskLayout,
    ) -> Option<VisitorAction> {
        if self.is_out_of_order() {
            let text = SignText {
                title: tr!("Back soon"),
                caption: tr!("This exhibit has nothing to show at present."),
                hint: String::new(),
            };
            return layout.show_signs(context, &text, None);
        }
        let sheet = context.objects().sheet();
        let playback = story.playback.as_ref().filter(|playback| !playback.is_over());
        let caption = playback.map(|playback| &playback.step().caption).filter(|caption| !caption.is_empty());
        let hint = if self.is_browsing {
            tr!("Choose a piece")
        } else if self.has_reverted_drag && self.countdown().is_none() {
            tr!("That went out of sight, so it is back")
        } else {
            interaction_hint(context.objects())
        };
        let text = SignText {
            title: piece_title(&sheet.title, &self.playlist.pieces[self.piece_index]),
            caption: tr(caption.unwrap_or(&sheet.description)),
            hint,
        };
        layout.show_signs(
            context,
            &text,
            playback.map(|playback| (playback.time() / playback.duration()) as f32),
        )
    }
}

/// Stops the story where it has got to, and shows the visitor the whole figure.
fn give_control_to_visitor(context: &mut UiContext<'_>, story: &mut StoryPlayer) {
    story.abandon(&mut context.board);
    context.egui.request_repaint();
}

/// Returns whether nobody has said what is to be in view. A story may need the room that it was recorded in.
fn needs_fitting(objects: Objects<'_>) -> bool {
    let is_default =
        |view: &View| view.kind == ViewKind::Cartesian && view.window.is_none() && view.tilt == 0.0;
    objects.sheet().story.is_empty() && objects.views().all.iter().all(is_default)
}

/// Returns a phrase that tells a visitor what can be done with the figure.
fn interaction_hint(objects: Objects<'_>) -> String {
    let has_handle = |kind: Kind| {
        objects.all().any(|object| {
            object.kind() == kind
                && object.dependency().freedom() != Freedom::Determined
                && objects.is_shown(object)
                && !object.style().is_pinned
        })
    };
    match objects.views().all[0].kind {
        ViewKind::Solid => tr!("Drag a part, or turn the whole"),
        _ if has_handle(Kind::Point) => tr!("Drag a point"),
        _ if has_handle(Kind::Number) => tr!("Move a slider"),
        _ => tr!("Touch the figure"),
    }
}

/// Returns the free and sliding points that can be seen in the first view.
fn visible_handles(context: &UiContext<'_>) -> BTreeSet<Id> {
    let Some(list) = context.display.lists.first() else { return BTreeSet::new() };
    let is_handle = |shape| matches!(shape, DotShape::Disc | DotShape::Diamond | DotShape::Star);
    let is_visible = |pixel: DVec2| {
        let layer =
            context.egui.layer_id_at(widgets::to_points(context.egui, pixel + list.pane.corner.as_dvec2()));
        let is_under_sliders = layer.is_some_and(|layer| layer.id == sliders::NAME.into());
        pixel.min_element() >= 0.0 && pixel.cmple(list.pane.canvas.size.as_dvec2()).all() && !is_under_sliders
    };
    list.dots
        .iter()
        .filter(|dot| is_handle(dot.shape) && is_visible(dot.centre))
        .filter_map(|dot| dot.owner)
        .collect()
}
