//! The whole board as one Bevy plugin.

use std::path::Path;

use bevy::prelude::*;

use crate::board::{Board, BoardPlugin, Stage};
use crate::input::{Bench, Gestures, InputPlugin};
use crate::io::Source;
use crate::lang::{self, Error};
use crate::render::RenderPlugin;
use crate::show::{self, Player};
use crate::ui::{Opening, UiPlugin};
use crate::view::ViewPlugin;

/// The board, with its tools and panels, in the primary window. Add it after `DefaultPlugins`.
///
/// It brings a camera of its own, with order -1, which holds the primary egui context. By default
/// it starts on the gallery. For the question before unsaved work is lost, set
/// `WindowPlugin::close_when_requested` to false.
#[derive(Clone, Debug, Default)]
pub struct PonceletPlugin(Opening);

impl PonceletPlugin {
    /// Starts on an empty sheet.
    pub fn blank() -> Self {
        Self(Opening::BlankSheet)
    }

    /// Starts on a document (`.ron`), a script (`.pon`), or the gallery piece of that name.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let source = Source::read(path.as_ref())?;
        source.load()?;
        Ok(Self(Opening::Figure(source)))
    }
}

impl Plugin for PonceletPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins((BoardPlugin, ViewPlugin, RenderPlugin, InputPlugin, UiPlugin(self.0.clone())))
            .add_message::<Script>()
            .init_resource::<Player>()
            .add_systems(Update, (run_scripts, show::play).chain().in_set(Stage::Edit).before(Gestures));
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
        if let Err(error) = lang::run_script(&mut Board::new(world), &text, &mut |_, _| ()) {
            error!("{error}");
            world.resource_mut::<Bench>().notice = Some(error.headline());
        }
    }
}
