//! The whole board as one Bevy plugin.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use poncelet_core::animation::Player;
use poncelet_core::board::{AsyncSolids, Board, BoardPlugin, Stage};
use poncelet_core::command::Error;
use poncelet_core::view::ViewPlugin;
use poncelet_core::{animation, command};
use poncelet_io::jobs::solids;
use poncelet_io::jobs::solids::SolidJobs;
use poncelet_io::settings::home::Home;
use poncelet_io::settings::playlist::Playlist;
use poncelet_io::{Source, mesh_import};

use crate::input::{Bench, Gestures, InputPlugin};
use crate::render::RenderPlugin;
use crate::ui::{Opening, UiPlugin};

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
        Self(UiPlugin { opening: Opening::BlankSheet, home: None })
    }

    /// Starts on a document (`.ron`), a script (`.pon`), a program (`.rhai`), a GeoGebra file (`.ggb`), or the
    /// gallery piece of that name.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::showing(Source::read(path.as_ref())?)
    }

    /// An exhibit that visitors cannot leave: of a playlist (RON) or a folder, or with `None`, of the gallery.
    /// `docs/kiosk.md` describes it. Making the window fill the screen is left to the app.
    pub fn kiosk(playlist: Option<&Path>) -> Result<Self, Error> {
        Ok(Self::exhibiting(playlist.map_or_else(|| Ok(Playlist::default()), Playlist::read)?, 0))
    }

    pub(crate) fn exhibiting(playlist: Playlist, first: usize) -> Self {
        Self(UiPlugin { opening: Opening::Exhibit(playlist, first), home: None })
    }

    pub(crate) fn showing(source: Source) -> Result<Self, Error> {
        source.load()?;
        Ok(Self(UiPlugin { opening: Opening::Figure(source), home: None }))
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
            .init_resource::<Player>()
            .init_resource::<SolidJobs>()
            .insert_resource(AsyncSolids)
            .insert_resource(mesh_import::reader(Path::new("")))
            .add_systems(Update, solids::work.in_set(Stage::Evaluate))
            .add_systems(Update, (run_scripts, animation::play).chain().in_set(Stage::Edit).before(Gestures));
    }
}

/// A message with statements to run on the board in [`Stage::Edit`]. A fault stops the script, and
/// is logged and shown above the tools.
#[derive(Message, Clone, Debug)]
pub struct Script(String);

impl Script {
    /// Statements of the command language, one on each line.
    pub fn new(text: impl Into<String>) -> Self {
        Self(text.into())
    }
}

fn run_scripts(world: &mut World) {
    for Script(text) in Vec::from_iter(world.resource_mut::<Messages<Script>>().drain()) {
        if let Err(error) = command::run_script(&mut Board::new(world), &text, &mut |_, _| ()) {
            error!("{error}");
            world.resource_mut::<Bench>().notice = Some(error.headline());
        }
    }
}
