//! The figure as Bevy entities: edits, undo, and the stage that keeps every value up to date.
//!
//! [`Objects`] reads a figure and [`Board`] changes it, by applying an [`Edit`]. An edit is data: it
//! can be logged ([`Board::start_edit_log`]), serialised, and applied to another board
//! ([`Board::apply_received`]).

mod cached_filter;
mod changes;
mod clipboard;
mod create;
mod define;
mod edit;
mod edit_log;
mod evaluate;
mod geometries;
mod history;
mod ink;
mod macros;
mod markers;
mod moves;
mod names;
mod object;
mod objects;
mod pages;
mod plan;
mod refusal;
mod sheet;
mod solids;
mod store;
pub mod stored;
mod story;
mod style;
mod validate;
mod views;

#[cfg(test)]
mod tests;

use bevy_app::prelude::*;
use bevy_ecs::prelude::*;
pub use cached_filter::CachedFilter;
pub use clipboard::ClipboardContent;
pub use define::MAX_OBJECTS;
pub use edit::Edit;
pub use history::HistoryMark;
pub use ink::{InkLayer, InkStroke};
pub use macros::{Macro, Macros};
pub use markers::{HasTrail, NonPlanar, Pinned, Requirement};
pub use names::{NAME_QUOTE, bare_name, is_name, is_name_part, is_name_start, name_for, name_length};
pub use object::{Coordinates, Dependency, Freedom, Id, ObjectName, Record};
pub use objects::{Object, Objects};
pub use pages::{DocumentStamp, PageContent, Pages};
pub use refusal::Refusal;
pub use sheet::{Sheet, Window};
pub use solids::AsyncSolids;
pub use store::Replacement;
pub use story::{CameraShot, Cue, StoryStep};
pub use style::{Dash, Rgb, Style};
pub use validate::{check_nameable, check_nesting};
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

/// Adds an empty figure to an app, and evaluates it in [`Stage::Evaluate`]. It needs no window.
pub struct BoardPlugin;

impl Plugin for BoardPlugin {
    fn build(&self, app: &mut App) {
        Board::install(app.world_mut());
        app.configure_sets(Update, (Stage::Input, Stage::Edit, Stage::Evaluate, Stage::Project).chain())
            .add_systems(Update, evaluate_figure.in_set(Stage::Evaluate));
    }
}

fn evaluate_figure(world: &mut World) {
    Board::new(world).evaluate();
}

/// Mutable access to the figure in a world. Every change to the figure goes through it.
pub struct Board<'w> {
    world: &'w mut World,
}

impl<'w> Board<'w> {
    /// Adds the resources of an empty figure to a world.
    pub fn install(world: &mut World) {
        world.init_resource::<store::Index>();
        world.init_resource::<markers::MarkerQueries>();
        world.init_resource::<history::History>();
        world.init_resource::<evaluate::Evaluator>();
        world.init_resource::<Sheet>();
        world.init_resource::<Views>();
        world.init_resource::<InkLayer>();
        world.init_resource::<Macros>();
        world.init_resource::<Pages>();
    }

    /// Returns a new world that holds an empty figure.
    pub fn empty_world() -> World {
        let mut world = World::new();
        Self::install(&mut world);
        world
    }

    /// Borrows the figure of a world on which [`Self::install`] has been called.
    pub fn new(world: &'w mut World) -> Self {
        Self { world }
    }

    /// Returns the figure as it was last evaluated.
    pub fn objects(&self) -> Objects<'_> {
        Objects::new(self.world)
    }

    /// Evaluates all pending changes and returns the figure.
    pub fn evaluated(&mut self) -> Objects<'_> {
        self.evaluate();
        self.objects()
    }
}
