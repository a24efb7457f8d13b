//! An exhibit: pieces that play by themselves until a visitor takes over.

mod attendance;
mod signage;
mod staff_exit;

use std::collections::BTreeSet;
use std::time::Duration;

use attendance::Attendance;
use bevy::prelude::{AppExit, Real, Resource, Time};
use glam::UVec2;
use poncelet_core::animation::{Pace, Player, Snapshot};
use poncelet_core::board::{Freedom, Id, Objects, View, ViewKind};
use poncelet_core::command::print::narration;
use poncelet_core::i18n::tr;
use poncelet_core::view::{Display, DotShape, Margins, PreviewFigure, Staging, fitting};
use poncelet_io::settings::playlist::Playlist;
use poncelet_ops::Kind;
use signage::{Plan, Press};
use staff_exit::StaffExit;

use super::UiContext;
use super::panels::gallery_previews::Showcase;
use super::panels::sliders::Sliders;
use super::session::preferences;
use super::shell::{egui_bridge, wake_timer};
use crate::input::{ActiveGestures, Pointers, Tool};

/// In seconds: how long a piece stays when its story is over, and how soon pieces are tried again if all were broken.
const AFTERMATH: f64 = 4.0;
const RETRY: f64 = 30.0;

#[derive(Resource)]
pub(crate) struct Kiosk {
    playlist: Playlist,
    /// The piece that is on show, or was last asked for.
    pub number: usize,
    /// Whether that is still to be opened. It waits for a frame, so that whoever watches over the exhibit hears of it first.
    is_due: bool,
    broken: BTreeSet<usize>,
    attendance: Attendance,
    /// For how long nothing has played.
    stillness: f64,
    is_browsing: bool,
    /// Before hands took hold of the figure: how it was, and which of its handles were on the screen.
    grasp: Option<(Snapshot, BTreeSet<Id>)>,
    has_taken_back: bool,
    door: StaffExit,
    showcase: Showcase,
    sliders: Sliders,
}

impl Kiosk {
    pub(crate) fn new(playlist: Playlist, first: usize) -> Self {
        let (door, showcase, sliders, broken) = Default::default();
        let number = first % playlist.pieces.len();
        Self {
            playlist,
            number,
            is_due: true,
            broken,
            attendance: Attendance::Alone,
            stillness: 0.0,
            is_browsing: false,
            grasp: None,
            has_taken_back: false,
            door,
            showcase,
            sliders,
        }
    }

    pub(crate) fn show(&mut self, surface: &mut UiContext<'_>) {
        let (egui, plan) = (surface.egui, Plan::new(surface.egui.content_rect()));
        // egui may go through a frame twice.
        let seconds = if egui.current_pass_index() == 0 {
            surface.world.resource::<Time<Real>>().delta_secs_f64().min(2.0)
        } else {
            0.0
        };
        if egui.current_pass_index() == 0 {
            self.keep_up(surface, seconds);
        }
        let pixel = |corner: bevy_egui::egui::Pos2| {
            UVec2::from([corner.x, corner.y].map(|own| (own * egui.pixels_per_point()).round() as u32))
        };
        *surface.world.resource_mut() =
            Margins { frame: Some([plan.figure.min, plan.figure.max].map(pixel)), ..Margins::default() };

        let mut press = self.signs(surface, &plan);
        if self.is_browsing {
            let numbers = Vec::from_iter((0..self.playlist.pieces.len()).filter(|&number| {
                !self.broken.contains(&number) && !self.showcase.has_failed(&self.playlist.pieces[number])
            }));
            press = press.or(plan.catalogue(surface, &mut self.showcase, &self.playlist, &numbers));
        } else {
            self.sliders.show(surface, plan.figure);
        }
        self.sliders.let_go_if_lifted(surface);
        self.countdown().into_iter().for_each(|seconds| plan.countdown(surface, seconds));
        press.into_iter().for_each(|press| self.obey(surface, press));
        if self.door.show(egui, &surface.theme, self.playlist.pin.as_deref(), seconds) {
            surface.world.write_message(AppExit::Success);
        }
        // All that a slider's row can ask for is to play.
        for request in std::mem::take(&mut surface.requests) {
            if let super::Request::Play(id) = request {
                self.hand_over(surface);
                surface.with_player(|player, board| player.toggle(board, id));
            }
        }
        let mut bench = surface.bench_mut();
        bench.take_up(Tool::Move);
        bench.habits.is_exhibit = true;
        wake_timer::wake_within(
            surface.world,
            Duration::from_millis(if self.door.is_busy() { 100 } else { 250 }),
        );
    }

    fn countdown(&self) -> Option<f64> {
        self.attendance.countdown([self.playlist.idle_seconds, self.playlist.countdown_seconds])
    }

    fn keep_up(&mut self, surface: &mut UiContext<'_>, seconds: f64) {
        if std::mem::take(&mut self.is_due) {
            self.open(surface);
        }
        let (has_stirred, is_held) = (
            std::mem::take(&mut surface.world.resource_mut::<Pointers>().have_stirred),
            !surface.world.resource::<ActiveGestures>().are_off(),
        );
        self.attendance.pass(seconds, has_stirred);
        if has_stirred && (is_held || self.sliders.are_held()) {
            self.hand_over(surface);
        }
        self.keep_in_sight(surface, is_held);
        let is_playing = surface.telling().is_some_and(|telling| !telling.is_over());
        self.stillness =
            if is_playing || self.attendance != Attendance::Alone { 0.0 } else { self.stillness + seconds };
        if self.countdown().is_some_and(|left| left <= 0.0) {
            self.attendance = Attendance::Alone;
            surface.change_settings(|settings| settings.language.clone_from(&self.playlist.language));
            self.ask_for(surface, self.number);
        } else if self.stillness >= if self.is_out_of_order() { RETRY } else { AFTERMATH } {
            self.obey(surface, Press::Turn(1));
        }
    }

    fn is_out_of_order(&self) -> bool {
        self.broken.len() == self.playlist.pieces.len()
    }

    /// The whole figure, wherever the story has got to.
    fn hand_over(&mut self, surface: &mut UiContext<'_>) {
        if surface.with_theatre(|theatre, _| theatre.telling.take()).is_some() {
            *surface.world.resource_mut() = Staging::default();
        }
    }

    /// If a drag has taken a handle off the screen, the figure glides back.
    fn keep_in_sight(&mut self, surface: &mut UiContext<'_>, is_held: bool) {
        if is_held {
            self.has_taken_back = false;
            self.grasp.get_or_insert_with(|| (Snapshot::of(surface.objects()), handles(surface)));
        } else if let Some((before, _)) =
            self.grasp.take().filter(|(_, seen)| !seen.is_subset(&handles(surface)))
        {
            let mut board = surface.board();
            let after = Snapshot::of(board.settled());
            before.restore(&mut board);
            let is_own = |(id, _): &&(Id, _)| {
                board.objects().get(*id).is_some_and(|own| own.dependency().freedom() != Freedom::Determined)
            };
            let moved = Vec::from_iter(after.memories().iter().filter(is_own).cloned());
            PreviewFigure::ease(&mut board, &moved);
            self.has_taken_back = true;
        }
        if !is_held && surface.world.resource::<Player>().is_idle() && !self.sliders.are_held() {
            surface.board().forget_history();
        }
    }

    fn obey(&mut self, surface: &mut UiContext<'_>, press: Press) {
        match press {
            Press::Browse => self.is_browsing = !self.is_browsing,
            Press::Piece(number) => self.ask_for(surface, number),
            Press::Turn(by) => self.ask_for(
                surface,
                (self.number as isize + by).rem_euclid(self.playlist.pieces.len() as isize) as usize,
            ),
            Press::Again => self.ask_for(surface, self.number),
            Press::Language(code) => {
                surface.change_settings(|settings| settings.language = Some(code));
                preferences::speak(surface.world);
                surface.with_theatre(|theatre, board| {
                    theatre
                        .telling
                        .iter_mut()
                        .for_each(|telling| telling.reword(narration::story(board.objects())))
                });
            }
        }
        surface.egui.request_repaint();
    }

    fn ask_for(&mut self, surface: &UiContext<'_>, number: usize) {
        (self.number, self.is_due, self.is_browsing, self.stillness) = (number, true, false, 0.0);
        surface.egui.request_repaint();
    }

    fn open(&mut self, surface: &mut UiContext<'_>) {
        surface.with_player(Player::stop_all);
        self.hand_over(surface);
        (self.grasp, self.has_taken_back) = (None, false);
        if surface.settings().language.is_none() {
            surface.change_settings(|settings| settings.language.clone_from(&self.playlist.language));
        }
        preferences::speak(surface.world);
        let mut board = surface.board();
        board.clear();
        match self.playlist.source(self.number).and_then(|source| source.run(&mut board, &mut |_, _| ())) {
            Ok(()) => {
                self.broken.remove(&self.number);
                if is_unframed(board.objects()) {
                    fitting::fit_all(&mut board);
                }
                self.showcase.try_again(&self.playlist.pieces[self.number]);
                surface.with_theatre(|theatre, board| {
                    theatre.open(board, false, Pace::Playing);
                    theatre.stage(board);
                });
            }
            Err(error) => {
                board.clear();
                if self.broken.insert(self.number) {
                    eprintln!("Skipped {}", error.headline());
                }
                if !self.is_out_of_order() {
                    self.obey(surface, Press::Turn(1));
                }
            }
        }
    }

    fn signs(&self, surface: &UiContext<'_>, plan: &Plan) -> Option<Press> {
        let (sheet, telling) =
            (surface.objects().sheet(), surface.telling().filter(|telling| !telling.is_over()));
        if self.is_out_of_order() {
            return plan.show(
                surface,
                [&tr!("Back soon"), &tr!("This exhibit has nothing to show at present."), ""],
                None,
            );
        }
        let caption = telling
            .map(|telling| &telling.step().caption)
            .filter(|own| !own.is_empty())
            .unwrap_or(&sheet.description);
        let hint = if self.is_browsing {
            tr!("Choose a piece")
        } else if self.has_taken_back && self.countdown().is_none() {
            tr!("That went out of sight, so it is back")
        } else {
            hint(surface.objects())
        };
        let progress = telling.map(|telling| (telling.time() / telling.length()) as f32);
        plan.show(
            surface,
            [&title(&sheet.title, &self.playlist.pieces[self.number]), &tr(caption), &hint],
            progress,
        )
    }
}

/// Whether nobody has said what is to be in view. A story may need the room that it was recorded in.
fn is_unframed(objects: Objects<'_>) -> bool {
    let is_plain =
        |view: &View| view.kind == ViewKind::Cartesian && view.window.is_none() && view.tilt == 0.0;
    objects.sheet().story.is_empty() && objects.views().all.iter().all(is_plain)
}

/// Without one of its own, a piece goes by the name of its file.
fn title(own: &str, name: &str) -> String {
    if own.is_empty() {
        std::path::Path::new(name).file_stem().unwrap_or_default().to_string_lossy().into()
    } else {
        tr(own)
    }
}

fn hint(objects: Objects<'_>) -> String {
    let has_handle = |kinds: &[Kind]| {
        objects.all().any(|own| {
            kinds.contains(&own.kind())
                && own.dependency().freedom() != Freedom::Determined
                && objects.is_shown(own)
                && !own.style().is_pinned
        })
    };
    match objects.views().all[0].kind {
        ViewKind::Solid => tr!("Drag a part, or turn the whole"),
        _ if has_handle(&[Kind::Point]) => tr!("Drag a point"),
        _ if has_handle(&[Kind::Number]) => tr!("Move a slider"),
        _ => tr!("Touch the figure"),
    }
}

/// The points on the screen that can be dragged by themselves.
fn handles(surface: &UiContext<'_>) -> BTreeSet<Id> {
    let lists = surface.world.resource::<Display>().lists.iter().take(1);
    let is_handle = |shape| matches!(shape, DotShape::Disc | DotShape::Diamond | DotShape::Star);
    let of = |list: &poncelet_core::view::DisplayList| {
        let is_inside = |pixel: glam::DVec2| {
            let layer = surface
                .egui
                .layer_id_at(egui_bridge::position(surface.egui, pixel + list.pane.corner.as_dvec2()));
            let is_under_sliders = layer.is_some_and(|layer| layer.id == super::panels::sliders::NAME.into());
            pixel.min_element() >= 0.0
                && pixel.cmple(list.pane.canvas.size.as_dvec2()).all()
                && !is_under_sliders
        };
        let dots = list
            .dots
            .iter()
            .filter(|dot| is_handle(dot.shape) && is_inside(dot.centre))
            .filter_map(|dot| dot.owner);
        Vec::from_iter(dots)
    };
    lists.flat_map(of).collect()
}
