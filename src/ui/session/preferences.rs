//! The user's settings: putting them into effect, and keeping them.

use std::path::Path;

use bevy::prelude::*;
use bevy::window::{MonitorSelection, PrimaryWindow, WindowMode};
use poncelet_core::board::{Board, Macros};
use poncelet_core::command::Error;
use poncelet_core::i18n;
use poncelet_core::i18n::Language;
use poncelet_core::view::Theme;
use poncelet_io::settings::home::{Colors, Home, Settings};
use poncelet_io::settings::languages;

use crate::input::{Bench, Magnification};
use crate::ui::shell::egui_bridge;

const SIZES: [f32; 4] = [1.0, 1.2, 1.5, 1.8];
/// The longer and the shorter side of a screen that needs no magnifying, and the least that the panels need.
const FULL_HD: Vec2 = Vec2::new(1920.0, 1080.0);
const MIN_ROOM: Vec2 = Vec2::new(1000.0, 600.0);
const NARROWEST: f32 = 720.0;

#[derive(Resource)]
pub(crate) struct Preferences {
    pub home: Option<Home>,
    pub settings: Settings,
    pub languages: Vec<Language>,
    /// Those of the system.
    wishes: Vec<String>,
    /// As they were read or last written.
    kept: Settings,
}

impl Preferences {
    /// Also gives the board the user's macros. The folder of an exhibit may have languages of its own.
    pub fn load(world: &mut World, home: Option<Home>, exhibit: Option<&Path>) -> Self {
        // With nowhere to note that they have been seen, the first steps would come every time.
        let read =
            home.as_ref().map_or(Ok(Settings { knows_first_steps: true, ..default() }), Home::settings);
        let fault = read.as_ref().err().cloned().or(home.as_ref().and_then(|home| read_library(world, home)));
        let (languages, mut faults) =
            languages::read(home.iter().map(|home| home.0.as_path()).chain(exhibit));
        world.resource_mut::<Bench>().notice = fault.or(faults.pop()).as_ref().map(Error::headline);
        let settings = read.unwrap_or_default();
        Self { home, kept: settings.clone(), settings, languages, wishes: languages::wishes().collect() }
    }

    pub fn language(&self) -> Option<&Language> {
        i18n::best(&self.languages, self.settings.language.iter().chain(&self.wishes).cloned())
    }
}

/// Returns the fault of a macro that could not be read.
pub(crate) fn read_library(world: &mut World, home: &Home) -> Option<Error> {
    let (macros, mut faults) = home.library();
    Board::new(world).kept::<Macros>().set_library(macros);
    faults.pop()
}

/// The magnifications that the window has room for. There is always one.
pub(crate) fn sizes(world: &mut World) -> Vec<f32> {
    let size =
        world.query_filtered::<&Window, With<PrimaryWindow>>().single(world).map_or(FULL_HD, Window::size);
    let sides = Vec2::new(size.max_element(), size.min_element());
    let most = (sides / MIN_ROOM).min_element().min(size.x / NARROWEST) + 1e-3;
    let least = (sides / FULL_HD).min_element().max(1.0);
    SIZES.iter().map(|step| step * least).take_while(|&factor| factor == least || factor <= most).collect()
}

pub(crate) fn speak(world: &World) {
    i18n::speak(world.resource::<Preferences>().language().cloned());
}

pub(crate) fn apply(world: &mut World) {
    speak(world);
    let sizes = sizes(world);
    let Settings { colors, size, declines_offers, always_keypad, .. } =
        world.resource::<Preferences>().settings;
    let factor = sizes[size.min(sizes.len() - 1)];
    world.resource_mut::<Magnification>().0 = factor.into();
    egui_bridge::context(world).inspect(|egui| egui.set_zoom_factor(factor));
    let habits = &mut world.resource_mut::<Bench>().habits;
    (habits.declines_offers, habits.mouse_is_finger) = (declines_offers, always_keypad);
    world.resource_mut::<Theme>().set_if_neq(match colors {
        Colors::Light => Theme::LIGHT,
        Colors::Dark => Theme::DARK,
        Colors::Contrast => Theme::HIGH_CONTRAST,
    });
}

pub(crate) fn keep(world: &mut World) {
    let Preferences { home, settings, kept, .. } = &mut *world.resource_mut();
    if settings != kept {
        kept.clone_from(settings);
        if let Some(Err(error)) = home.as_ref().map(|home| home.keep_settings(settings)) {
            world.resource_mut::<Bench>().notice = Some(error.headline());
        }
    }
}

pub(crate) fn is_full_screen(world: &mut World) -> bool {
    world
        .query_filtered::<&Window, With<PrimaryWindow>>()
        .iter(world)
        .any(|window| window.mode != WindowMode::Windowed)
}

pub(crate) fn toggle_full_screen(world: &mut World) {
    let mode = if is_full_screen(world) {
        WindowMode::Windowed
    } else {
        WindowMode::BorderlessFullscreen(MonitorSelection::Current)
    };
    world
        .query_filtered::<&mut Window, With<PrimaryWindow>>()
        .iter_mut(world)
        .for_each(|mut window| window.mode = mode);
}

/// A button for the language that comes after the present one, in that language; and its code.
pub(crate) fn next_language(world: &World) -> Option<(String, String)> {
    let preferences = world.resource::<Preferences>();
    let present = &preferences.language()?.code;
    let next = preferences.languages.iter().cycle().skip_while(|own| own.code != *present).nth(1)?;
    Some((next.own_name(), next.code.clone()))
}
