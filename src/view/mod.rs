//! From objects to marks in pixels: the one display list that the GPU and picking both read.

mod chart;
mod clip;
mod grid;
mod hand;
mod labels;
mod marks;
mod project;
mod ribbon;
mod theme;
mod tiles;
mod trails;
pub(crate) mod typeface;

#[cfg(test)]
mod tests;

use bevy::prelude::*;

pub(crate) use chart::{Canvas, Chart, fitting_window};
pub(crate) use labels::written_name;
pub(crate) use marks::{DisplayList, DotShape, Ink};
pub(crate) use project::{Emphasis, Preview, Scene};
pub(crate) use theme::Theme;
pub(crate) use tiles::HALF_TILE;
pub(crate) use trails::Trails;

use crate::board::{Objects, Stage, Window};

/// Keeps [`View`] up to date with the figure.
pub(crate) struct ViewPlugin;

impl Plugin for ViewPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<View>()
            .init_resource::<Canvas>()
            .init_resource::<Emphasis>()
            .init_resource::<Theme>()
            .init_resource::<Trails>()
            .add_systems(Update, (trails::record, project).chain().in_set(Stage::Project));
    }
}

/// What is on screen.
#[derive(Resource, Default)]
pub(crate) struct View {
    pub list: DisplayList,
    /// Counts the display lists, so that an unchanged one is not sent to the GPU again.
    pub edition: u64,
    shown: Option<Inputs>,
}

/// All that a display list depends on.
#[derive(PartialEq)]
struct Inputs {
    revision: u64,
    window: Window,
    canvas: Canvas,
    theme: Theme,
    emphasis: Emphasis,
    trails: u64,
}

impl Inputs {
    fn of(world: &World) -> Self {
        let objects = Objects::new(world);
        Self {
            revision: objects.revision(),
            window: objects.window(),
            canvas: *world.resource(),
            theme: *world.resource(),
            emphasis: world.resource::<Emphasis>().clone(),
            trails: world.resource::<Trails>().edition,
        }
    }
}

impl View {
    /// Whether something has changed since the list was made.
    pub fn is_stale(world: &World) -> bool {
        world.resource::<Self>().shown != Some(Inputs::of(world))
    }
}

fn project(world: &mut World) {
    if !View::is_stale(world) {
        return;
    }
    world.resource_scope(|world, mut view: Mut<View>| {
        let inputs = Inputs::of(world);
        let scene = Scene {
            emphasis: &inputs.emphasis,
            trails: Some(world.resource()),
            ..Scene::new(Objects::new(world), inputs.canvas, inputs.theme)
        };
        scene.project(&mut view.list);
        view.edition += 1;
        view.shown = Some(inputs);
    });
}
