//! The whole board as one Bevy plugin.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use poncelet_core::animation::Animator;
use poncelet_core::board::{AsyncSolids, Board, BoardPlugin, Stage};
use poncelet_core::command::Error;
use poncelet_core::view::ViewPlugin;
use poncelet_core::{animation, command};
use poncelet_io::jobs::solids;
use poncelet_io::jobs::solids::SolidJobs;
use poncelet_io::settings::home::Home;
use poncelet_io::settings::playlist::Playlist;
use poncelet_io::{Source, mesh_import};

use crate::input::{Gestures, InputPlugin, Notice};
use crate::render::RenderPlugin;
use crate::ui::{StartScreen, UiPlugin};

/// The board, with its tools and panels, in the primary window. Add it after `DefaultPlugins`.
///
/// It brings a camera of its own, with order -1, which holds the primary egui context. By default
/// it starts on the gallery. For the question before unsaved work is lost, set
/// `WindowPlugin::close_when_requested` to false.
#[derive(Clone, Debug, Default)]
pub struct PonceletPlugin(UiPlugin);

impl PonceletPlugin {
    /// Starts on an empty sheet.
    pub fn blank() -> Self {
        Self(UiPlugin { start: StartScreen::BlankSheet, home: None })
    }

    /// Starts on a document (`.ron`), a script (`.pon`), a program (`.rhai`), a GeoGebra file (`.ggb`), or the
    /// gallery piece of that name.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::showing(Source::read(path.as_ref())?)
    }

    /// Starts an exhibit that visitors cannot leave: of a playlist (RON) or a folder, or with `None`, of the
    /// gallery. `docs/kiosk.md` describes it. Making the window fill the screen is left to the app.
    pub fn kiosk(playlist: Option<&Path>) -> Result<Self, Error> {
        Ok(Self::exhibiting(playlist.map_or_else(|| Ok(Playlist::default()), Playlist::read)?, 0))
    }

    /// Creates an exhibit that starts at the piece with the index `first`.
    pub(crate) fn exhibiting(playlist: Playlist, first: usize) -> Self {
        Self(UiPlugin { start: StartScreen::Exhibit(playlist, first), home: None })
    }

    /// Starts on a source, after checking that it loads.
    pub(crate) fn showing(source: Source) -> Result<Self, Error> {
        source.load()?;
        Ok(Self(UiPlugin { start: StartScreen::Figure(source), home: None }))
    }

    /// Keeps the user's settings, library of macros and unsaved work in a folder. Without this,
    /// the board writes nothing that it is not asked to save.
    #[must_use]
    pub fn remembering_in(self, folder: impl Into<PathBuf>) -> Self {
        Self(UiPlugin { home: Some(Home(folder.into())), ..self.0 })
    }
}

impl Plugin for PonceletPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins((BoardPlugin, ViewPlugin, RenderPlugin, InputPlugin, self.0.clone()))
            .add_message::<Script>()
            .init_resource::<Animator>()
            .init_resource::<SolidJobs>()
            .insert_resource(AsyncSolids)
            .insert_resource(mesh_import::reader(Path::new("")))
            // Finished solids are collected first, so that evaluation takes them into account.
            .add_systems(Update, solids::update_solid_jobs.after(Stage::Edit).before(Stage::Evaluate))
            .add_systems(
                Update,
                (run_scripts, animation::advance_animations).chain().in_set(Stage::Edit).before(Gestures),
            );
    }
}

/// A message with statements to run on the board in [`Stage::Edit`]. An error stops the script, and
/// is logged and shown above the tools.
#[derive(Message, Clone, Debug)]
pub struct Script(String);

impl Script {
    /// Creates a message from statements of the command language, one on each line.
    pub fn new(text: impl Into<String>) -> Self {
        Self(text.into())
    }
}

/// The system that runs each [`Script`] message.
fn run_scripts(world: &mut World) {
    for Script(text) in Vec::from_iter(world.resource_mut::<Messages<Script>>().drain()) {
        if let Err(error) = command::run_script(&mut Board::new(world), &text, &mut |_, _| ()) {
            error!("{error}");
            world.resource_mut::<Notice>().show(error.headline());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use bevy::ecs::schedule::{InternedScheduleLabel, SystemKey};
    use bevy::log::LogPlugin;
    use bevy::render::settings::WgpuSettings;
    use bevy::winit::WinitPlugin;
    use bevy_egui::{EguiContext, EguiPlugin};
    use poncelet_core::board::Refusal;

    use super::*;

    /// Creates an app with neither an event loop nor a GPU.
    fn app_without_poncelet() -> App {
        let no_gpu = WgpuSettings { backends: None, ..default() };
        let renderer = bevy::render::RenderPlugin { render_creation: no_gpu.into(), ..default() };
        let mut app = App::new();
        app.add_plugins(DefaultPlugins.set(renderer).disable::<WinitPlugin>().disable::<LogPlugin>());
        app.add_plugins(EguiPlugin::default());
        app
    }

    fn systems(app: &App) -> HashSet<(InternedScheduleLabel, SystemKey)> {
        let schedules = app.world().resource::<Schedules>().iter().map(|(_, schedule)| schedule);
        let keys = |schedule: &Schedule| {
            Vec::from_iter(schedule.graph().systems.iter().map(|(key, ..)| (schedule.label(), key)))
        };
        schedules.flat_map(keys).collect()
    }

    /// Names a schedule once for each pair of Poncelet's systems in it that conflict and have no order.
    /// What `extend` adds counts as Poncelet's.
    fn ambiguities(extend: impl FnOnce(&mut App)) -> Vec<String> {
        let mut app = app_without_poncelet();
        let foreign = systems(&app);
        extend(app.add_plugins(PonceletPlugin::blank()));
        let ours = &systems(&app) - &foreign;
        let mut found = Vec::new();
        for label in HashSet::<_>::from_iter(ours.iter().map(|&(label, _)| label)) {
            app.world_mut().schedule_scope(label, |world, schedule| {
                schedule.initialize(world).unwrap();
                for &(first, second, _) in &schedule.graph().conflicting_systems().0 {
                    if ours.contains(&(label, first)) && ours.contains(&(label, second)) {
                        found.push(format!("{label:?}: {first:?} and {second:?}"));
                    }
                }
            });
        }
        found
    }

    #[test]
    fn a_reported_refusal_is_on_the_screen_in_the_next_frame() {
        let mut app = app_without_poncelet();
        app.add_plugins(PonceletPlugin::blank());
        app.finish();
        app.cleanup();
        app.update();
        Board::new(app.world_mut()).report(Refusal::Gone);
        app.update();
        assert_eq!(app.world().resource::<Notice>().text(), Some(&*Refusal::Gone.to_string()));
        app.update();
        let world = app.world_mut();
        let egui = world.query::<&mut EguiContext>().single_mut(world).unwrap().get_mut().clone();
        assert!(egui.memory(|memory| memory.area_rect("prompt")).is_some());
    }

    #[test]
    fn the_systems_that_share_data_have_an_order() {
        assert_eq!(ambiguities(|_| ()), Vec::<String>::new());
    }

    #[test]
    fn a_system_without_an_order_is_found() {
        let beside_evaluation =
            ambiguities(|app| _ = app.add_systems(Update, solids::update_solid_jobs.in_set(Stage::Evaluate)));
        assert_eq!(beside_evaluation.len(), 1, "{beside_evaluation:?}");
        let writes_the_notice = |mut notice: ResMut<Notice>| notice.clear();
        assert!(!ambiguities(|app| _ = app.add_systems(Last, writes_the_notice)).is_empty());
    }
}
