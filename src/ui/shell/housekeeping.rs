//! The systems that begin and end a frame: settings, autosave, the window title, and when to draw next.
//!
//! The language is set for one thread, so a system that sets it or makes text takes a [`NonSendMarker`],
//! which keeps it on the main thread. A `Board` and `Objects` each need the whole world, so a system that
//! only reads the figure is piped into one that declares what it writes.

use std::time::Duration;

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, RequestRedraw};
use bevy_egui::EguiContext;
use poncelet_core::animation::Animator;
use poncelet_core::board::{Board, Objects};
use poncelet_core::i18n::tr;
use poncelet_core::view::{Display, PreviewFigure, Theme, Trails};
use poncelet_io::jobs::solids::SolidJobs;
use poncelet_io::settings::home::ColorScheme;

use super::state::Panels;
use crate::input::{ActiveGestures, InputSettings, Magnification, Notice, take_refusal_as_notice};
use crate::render::BoardCamera;
use crate::ui::context::{Preferences, WakeTimer, WindowState};
use crate::ui::kiosk::Kiosk;
use crate::ui::session::{AUTOSAVE_POLL, PROGRAM};
use crate::ui::story::player::StoryPlayer;

/// The time between frames while a solid is computed. Drawing without a pause would slow that work down.
const SOLID_JOB_POLL: Duration = Duration::from_millis(60);

/// Puts the user's settings into effect.
pub(super) fn apply_settings(
    _main_thread: NonSendMarker,
    preferences: Res<Preferences>,
    window: Query<&Window, With<PrimaryWindow>>,
    mut egui: Query<&mut EguiContext, With<BoardCamera>>,
    mut magnification: ResMut<Magnification>,
    mut input: ResMut<InputSettings>,
    mut theme: ResMut<Theme>,
) {
    preferences.apply_language();
    let settings = &preferences.settings;
    let factors = WindowState::of(window.single().ok()).magnifications();
    let factor = factors[settings.size_step.min(factors.len() - 1)];
    magnification.0 = factor.into();
    if let Ok(mut egui) = egui.single_mut() {
        egui.get_mut().set_zoom_factor(factor);
    }
    input.declines_offers = settings.declines_offers;
    input.mouse_is_finger = settings.always_keypad;
    theme.set_if_neq(match settings.colors {
        ColorScheme::Light => Theme::LIGHT,
        ColorScheme::Dark => Theme::DARK,
        ColorScheme::Contrast => Theme::HIGH_CONTRAST,
    });
}

/// Shows the refusal of an edit that had no caller to return it to.
pub(super) fn show_refusal(world: &mut World) {
    if take_refusal_as_notice(world) {
        world.write_message(RequestRedraw);
    }
}

/// Returns whether anything may be stored. An exhibit stores nothing, and a story has moved the figure.
pub(super) fn may_save(kiosk: Option<Res<Kiosk>>, story: Res<StoryPlayer>) -> bool {
    kiosk.is_none() && story.playback.is_none()
}

/// Keeps a draft of unsaved work.
pub(super) fn autosave(world: &mut World) {
    let now = world.resource::<Time<Real>>().elapsed_secs_f64();
    let is_input_idle = world.resource::<ActiveGestures>().is_idle();
    let status = world.resource_scope(|world, mut panels: Mut<Panels>| {
        panels.session.update_draft(&mut Board::new(world), now, is_input_idle)
    });
    if let Some(error) = status.new_error {
        let text = tr!("Your work is not being saved by itself. {fault}", fault = error.headline());
        world.resource_mut::<Notice>().show(text);
        world.write_message(RequestRedraw);
    }
    if status.is_pending {
        world.resource_mut::<WakeTimer>().wake_within(AUTOSAVE_POLL);
    }
}

/// Writes the user's settings when they have changed.
pub(super) fn save_settings(
    _main_thread: NonSendMarker,
    mut preferences: ResMut<Preferences>,
    mut notice: ResMut<Notice>,
) {
    if let Err(error) = preferences.save_if_changed() {
        notice.show(error.headline());
    }
}

/// Returns the title that the window should have.
pub(super) fn window_title(world: &World, panels: Res<Panels>) -> String {
    panels.session.window_title(Objects::new(world))
}

/// Sets the title of the window, unless a host app has given it one of its own.
pub(super) fn set_window_title(In(title): In<String>, mut windows: Query<&mut Window, With<PrimaryWindow>>) {
    for mut window in &mut windows {
        if window.title != title && window.title.ends_with(PROGRAM) {
            window.title.clone_from(&title);
        }
    }
}

/// Returns whether something is moving, or a panel has changed what should be on the screen.
pub(super) fn needs_redraw(
    world: &World,
    player: Res<Animator>,
    story: Res<StoryPlayer>,
    trails: Res<Trails>,
    preview: Res<PreviewFigure>,
    gestures: Res<ActiveGestures>,
) -> bool {
    !player.is_idle()
        || story.is_moving()
        || trails.are_fading()
        || preview.is_moving()
        || gestures.needs_frames()
        || Display::is_stale(world)
}

/// Asks for another frame if one is needed. Otherwise the app sleeps until there is input.
pub(super) fn schedule_next_frame(
    In(needs_redraw): In<bool>,
    solid_jobs: Res<SolidJobs>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut wake_timer: ResMut<WakeTimer>,
) {
    if needs_redraw {
        redraw.write(RequestRedraw);
    } else if solid_jobs.progress().is_some() {
        wake_timer.wake_within(SOLID_JOB_POLL);
    }
}
