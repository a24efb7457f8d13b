//! Playing a story: its caption, and the bar that takes the place of the tools.

use bevy::prelude::{Mut, Real, Time};
use bevy_egui::egui;
use bevy_egui::egui::{Align2, RichText, Ui, vec2};
use poncelet_core::animation::{LONGEST_FRAME, Pace, Playback, Player};
use poncelet_core::board::{Board, Moment};
use poncelet_core::command::print::narration;
use poncelet_core::i18n::tr;
use poncelet_core::view::{Margins, Staging};

use crate::input::{ActiveGestures, Tool};
use crate::ui::widgets::style::{GAP, color};
use crate::ui::widgets::{Float, Tile, glyph, icons, style};
use crate::ui::{Request, UiContext, widgets};

const WIDEST: f32 = 860.0;
/// The height that is kept free for it.
const CAPTION: f32 = 60.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Wish {
    /// Plays or pauses; the construction, if the figure has no story.
    Play,
    Replay,
    /// By so many steps.
    Skip(isize),
    Close,
    Edit,
}

/// The story that is being told, if any.
#[derive(bevy::prelude::Resource, Default)]
pub(crate) struct StoryPlayer {
    pub telling: Option<Playback>,
    /// The one that it is about.
    page: u64,
    began: Moment,
    /// The clock stands still for the first frame, which may have come after a long sleep.
    was_moving: bool,
}

impl StoryPlayer {
    /// The figure's own story, unless it has none or the construction is asked for.
    pub fn open(&mut self, board: &mut Board<'_>, is_replay: bool, pace: Pace) {
        self.close(board);
        let steps = if is_replay { narration::construction } else { narration::story }(board.settled());
        self.began = board.objects().history().now();
        (self.telling, self.page) = (Playback::new(board, steps, pace), board.objects().pages().key());
    }

    pub fn close(&mut self, board: &mut Board<'_>) {
        if let Some(telling) = self.telling.take().filter(|_| self.page == board.objects().pages().key()) {
            telling.close(board);
            board.forget_moves_since(self.began);
        }
        *board.kept() = Staging::default();
    }

    pub fn is_moving(&self) -> bool {
        self.telling.as_ref().is_some_and(|telling| telling.pace != Pace::Paused)
    }

    pub fn stage(&self, board: &mut Board<'_>) {
        if let Some(telling) = &self.telling {
            *board.kept() = telling.staging();
        }
    }
}

/// The story waits while a hand holds the figure.
pub(crate) fn advance(world: &mut bevy::prelude::World) {
    let (seconds, is_free) = (
        world.resource::<Time<Real>>().delta_secs_f64().min(LONGEST_FRAME),
        world.resource::<ActiveGestures>().are_off(),
    );
    world.resource_scope(|world, mut theatre: Mut<StoryPlayer>| {
        let (mut board, is_moving) = (Board::new(world), theatre.is_moving());
        if theatre.telling.is_some() && theatre.page != board.objects().pages().key() {
            theatre.close(&mut board);
        }
        if std::mem::replace(&mut theatre.was_moving, is_moving) && is_free {
            theatre.telling.iter_mut().for_each(|telling| telling.advance(&mut board, seconds));
        }
        theatre.stage(&mut board);
    });
}

impl UiContext<'_> {
    pub(crate) fn telling(&self) -> Option<&Playback> {
        self.world.resource::<StoryPlayer>().telling.as_ref()
    }

    pub(crate) fn with_theatre<T>(&mut self, act: impl FnOnce(&mut StoryPlayer, &mut Board<'_>) -> T) -> T {
        self.egui.request_repaint();
        self.world
            .resource_scope(|world, mut theatre: Mut<StoryPlayer>| act(&mut theatre, &mut Board::new(world)))
    }
}

pub(crate) fn grant(surface: &mut UiContext<'_>, wish: Wish) {
    surface.with_player(Player::stop_all);
    surface.bench_mut().take_up(Tool::Move);
    surface.with_theatre(|theatre, board| match (wish, &mut theatre.telling) {
        (Wish::Close | Wish::Edit, _) => theatre.close(board),
        (Wish::Replay, _) => theatre.open(board, true, Pace::Playing),
        (Wish::Play, None) => theatre.open(board, false, Pace::Playing),
        (Wish::Skip(_), None) => theatre.open(board, false, Pace::OneStep),
        (Wish::Play, Some(telling)) if telling.pace != Pace::Paused => telling.pace = Pace::Paused,
        (Wish::Play, Some(telling)) => {
            if telling.is_over() {
                telling.go_to(board, 0);
            }
            telling.pace = Pace::Playing;
        }
        // Whoever turns the steps by hand wants each to wait.
        (Wish::Skip(by), Some(telling)) => {
            telling.pace = Pace::OneStep;
            telling.go_to(board, telling.number().saturating_add_signed(by));
        }
    });
}

/// For a figure that has a story.
pub(crate) fn invitation(surface: &mut UiContext<'_>, floor: f32) {
    let (egui, theme) = (surface.egui, surface.theme);
    if !surface.objects().sheet().story.is_empty() && surface.bench().tool() == Tool::Move {
        let at = egui::pos2(widgets::stage(egui).left() + GAP, floor - GAP * 0.75);
        let tiles = vec![
            Tile::new(icons::PLAY, "Play story", Request::Story(Wish::Play)).tip("F5"),
            Tile::new(glyph::ARROW_RIGHT, "Step by step", Request::Story(Wish::Skip(1))).tip("Page Down"),
        ];
        let (_, request) =
            Float { name: "invitation", pivot: Align2::LEFT_BOTTOM, at }
                .card(egui, &theme, |ui| widgets::tiles(ui, &theme, 300.0, tiles));
        surface.requests.extend(request);
    }
}

/// Returns its top.
pub(crate) fn bar(surface: &mut UiContext<'_>) -> Option<f32> {
    let (egui, theme, telling) = (surface.egui, surface.theme, surface.telling()?);
    let (width, is_paused) = (widgets::widest(egui).min(WIDEST), telling.pace == Pace::Paused);
    let controls = vec![
        Tile::new(glyph::ARROW_LEFT, "Back", Wish::Skip(-1)).tip("Page Up"),
        Tile::new(
            if is_paused { icons::PLAY } else { icons::PAUSE },
            if is_paused { "Play" } else { "Pause" },
            Wish::Play,
        )
        .told_apart_by("play")
        .tip("Space"),
        Tile::new(glyph::ARROW_RIGHT, "Next", Wish::Skip(1)).tip("Page Down").enabled(!telling.is_over()),
    ];
    let row = |ui: &mut Ui| {
        ui.set_width(width);
        let control = widgets::tiles(ui, &theme, width, controls);
        let (_, track) = ui.allocate_space(vec2((ui.available_width() - 170.0).max(60.0), 60.0));
        let time = widgets::slider(
            ui,
            &theme,
            track,
            (egui::Id::new("scrub"), &tr!("Time")),
            telling.time(),
            0.0..=telling.length(),
        );
        let count = tr!("{number} of {count}", number = telling.number() + 1, count = telling.steps().len());
        ui.add_sized(vec2(76.0, 60.0), egui::Label::new(RichText::new(count).color(color(theme.quiet))));
        (
            widgets::tiles(ui, &theme, 90.0, vec![Tile::new(glyph::X, "Close", Wish::Close).tip("Escape")])
                .or(control),
            time,
        )
    };
    let (rect, (wish, time)) =
        Float::above(egui, "story", egui.content_rect().bottom() - 4.0)
            .card(egui, &theme, |ui| ui.horizontal(row).inner);
    let caption = RichText::new(String::from_iter(tr(&telling.step().caption).chars().take(400)))
        .font(style::regular(26.0))
        .color(color(theme.ink));
    if !caption.is_empty() {
        Float::above(egui, "caption", rect.top()).note(egui, &theme, 1100.0, [caption]);
    }
    // An area that was chosen to be seen must not lie behind the caption.
    if surface.objects().views().all.iter().any(|view| view.window.is_some()) {
        let (size, floor) = (surface.canvas().size, (rect.top() - CAPTION).max(rect.top() / 2.0));
        let frame = [glam::UVec2::ZERO, size.with_y((floor * egui.pixels_per_point()) as u32)];
        surface.world.resource_mut::<Margins>().frame = Some(frame);
    }
    surface.requests.extend(wish.map(Request::Story));
    if let Some(time) = time {
        surface.with_theatre(|theatre, board| {
            theatre.telling.iter_mut().for_each(|telling| {
                telling.pace = Pace::Paused;
                telling.seek(board, time)
            })
        });
    }
    Some(rect.top())
}
