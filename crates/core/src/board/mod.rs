//! The figure as Bevy entities: edits, undo, and the stage that keeps every value up to date.

mod clipboard;
mod create;
mod edit;
mod evaluate;
mod geometries;
mod history;
mod ink;
mod journal;
mod macros;
mod names;
mod object;
mod objects;
mod pages;
mod plan;
mod refusal_report;
mod sheet;
mod solids;
mod store;
mod story;
mod views;

#[cfg(test)]
mod tests;

use bevy_app::prelude::*;
use bevy_ecs::prelude::*;
pub use clipboard::ClipboardContent;
pub use edit::{Edit, MAX_OBJECTS, Refusal};
pub use history::Moment;
pub use ink::{Inking, Scribble};
pub use journal::CachedFilter;
pub use macros::{Macro, Macros};
pub use names::{NAME_QUOTE, bare_name, is_name, is_name_part, is_name_start, name_for, name_length};
pub use object::{Coordinates, Dash, Dependency, Freedom, Id, ObjectName, Record, Rgb, Style};
pub use objects::{Object, Objects};
pub use pages::{Pages, Stamp};
pub use sheet::{Sheet, Window};
pub use solids::AsyncSolids;
pub use story::{Cue, Shot, StoryStep};
pub use views::{View, ViewGeometry, ViewKind, Views};

/// The stages of a frame, in the order they run in `Update`. Rendering follows them.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Mouse and touch become pointer events.
    Input,
    /// Gestures and statements become edits.
    Edit,
    /// What depends on a change is evaluated, in topological order.
    Evaluate,
    /// Objects become marks to draw.
    Project,
}

/// Keeps the figure. It needs no window.
pub struct BoardPlugin;

impl Plugin for BoardPlugin {
    fn build(&self, app: &mut App) {
        Board::install(app.world_mut());
        app.configure_sets(Update, (Stage::Input, Stage::Edit, Stage::Evaluate, Stage::Project).chain())
            .add_systems(Update, evaluate.in_set(Stage::Evaluate));
    }
}

fn evaluate(world: &mut World) {
    Board::new(world).settle();
}

/// The one way to change the figure in a world.
pub struct Board<'w> {
    world: &'w mut World,
}

impl<'w> Board<'w> {
    /// Gives a world an empty figure.
    pub fn install(world: &mut World) {
        world.init_resource::<store::Index>();
        world.init_resource::<history::History>();
        world.init_resource::<evaluate::Evaluator>();
        world.init_resource::<Sheet>();
        world.init_resource::<Views>();
        world.init_resource::<Inking>();
        world.init_resource::<Macros>();
        world.init_resource::<Pages>();
    }

    /// A world of its own with an empty figure.
    pub fn empty_world() -> World {
        let mut world = World::new();
        Self::install(&mut world);
        world
    }

    pub fn new(world: &'w mut World) -> Self {
        Self { world }
    }

    /// The figure as it was last evaluated.
    pub fn objects(&self) -> Objects<'_> {
        Objects::new(self.world)
    }

    /// The figure with every edit so far taken into account.
    pub fn settled(&mut self) -> Objects<'_> {
        self.settle();
        self.objects()
    }
}
