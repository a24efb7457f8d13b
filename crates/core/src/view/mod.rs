//! From objects to marks in pixels: for each view, the one display list that the GPU and picking both read.

mod captions;
mod chart;
mod clip;
mod draw;
pub mod fitting;
mod graph;
mod grid;
mod ink;
mod labels;
mod marks;
pub mod navigate;
mod nearby;
mod panes;
mod patching;
mod preview_figure;
mod project;
mod ribbon;
mod scenery;
mod signs;
mod space;
mod spline;
mod staging;
mod theme;
mod tiles;
mod trails;
mod viewport;

#[cfg(test)]
mod tests;

use bevy_app::prelude::*;
use bevy_ecs::prelude::*;
pub use captions::{geometry_name, is_all_euclidean, measured_in};
pub use chart::Chart;
pub use clip::Bounds;
pub use grid::nearest_crossing;
pub use ink::{HIGHLIGHT, Streak, smooth};
pub use labels::written_name;
pub use marks::{Curve, DisplayList, Dot, DotShape, Fill, Globe, ImageMark, Ink, Patchwork, Pattern, Stroke};
pub use panes::{Margins, Pane, Partition, panes};
pub use patching::{Still, Tally};
pub use preview_figure::PreviewFigure;
pub use project::{Emphasis, Preview, Scene};
pub use signs::Proposal;
pub use space::{LastFinishedMeshes, Orbit, SpaceCamera};
pub use staging::Staging;
pub use theme::Theme;
pub use tiles::HALF_TILE;
pub use trails::Trails;
pub use viewport::{Canvas, Viewport};

use crate::board::{Board, Objects, Stage, View};

/// Keeps the [`Display`] up to date with the figure.
pub struct ViewPlugin;

impl Plugin for ViewPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<Display>()
            .init_resource::<Canvas>()
            .init_resource::<Margins>()
            .init_resource::<Emphasis>()
            .init_resource::<Theme>()
            .init_resource::<Trails>()
            .init_resource::<PreviewFigure>()
            .init_resource::<LastFinishedMeshes>()
            .init_resource::<Staging>()
            .add_systems(
                Update,
                (trails::record, preview_figure::advance, project).chain().in_set(Stage::Project),
            );
    }
}

/// In a world with this, the display has no labels.
#[derive(Resource)]
pub struct Unlabelled;

/// What is on screen.
#[derive(Resource, Default)]
pub struct Display {
    /// One for each view.
    pub lists: Vec<DisplayList>,
    /// For each list, a number that no earlier one had, so that it is sent to the GPU once.
    pub editions: Vec<u64>,
    shown: Vec<Option<Inputs>>,
    lists_made: u64,
}

/// All that a display list depends on.
struct Inputs {
    counters: [u64; 4],
    view: View,
    pane: Pane,
    theme: Theme,
    emphasis: Emphasis,
    staging: Staging,
}

fn counters(world: &World) -> [u64; 4] {
    [
        Objects::new(world).revision(),
        world.resource::<Trails>().edition,
        world.resource::<PreviewFigure>().edition,
        world.resource::<LastFinishedMeshes>().edition,
    ]
}

/// Each view as it is to be shown now.
fn scenes(world: &World) -> impl Iterator<Item = Scene<'_>> {
    let (objects, canvas) = (Objects::new(world), *world.resource());
    let (emphasis, trails) = (world.resource(), Some(world.resource()));
    let first = Scene {
        emphasis,
        trails,
        standbys: Some(world.resource()),
        staging: world.resource(),
        shows_labels: !world.contains_resource::<Unlabelled>(),
        doubts_incidence: true,
        ..Scene::new(
            world.resource::<PreviewFigure>().objects().unwrap_or(objects),
            canvas,
            *world.resource(),
        )
    };
    let panes = panes(objects.views(), canvas, *world.resource());
    objects.views().all.iter().zip(panes).map(move |(view, pane)| Scene { view, pane, ..first })
}

impl Display {
    fn shows(&self, k: usize, scene: &Scene<'_>, counters: [u64; 4]) -> bool {
        self.shown.get(k).and_then(Option::as_ref).is_some_and(|shown| {
            (shown.counters, shown.pane, shown.theme) == (counters, scene.pane, scene.theme)
                && shown.view == *scene.view
                && shown.emphasis == *scene.emphasis
                && shown.staging == *scene.staging
        })
    }

    /// Whether something has changed since the lists were made.
    pub fn is_stale(world: &World) -> bool {
        let display = world.resource::<Self>();
        display.lists.len() != Objects::new(world).views().all.len()
            || scenes(world).enumerate().any(|(k, scene)| !display.shows(k, &scene, counters(world)))
    }

    /// The view that a pixel of the screen is in, or else is nearest.
    pub fn view_at(&self, pixel: glam::DVec2) -> Option<usize> {
        let gap = |&k: &usize| self.lists[k].pane.distance(pixel);
        (0..self.lists.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))
    }
}

fn project(world: &mut World) {
    let changes = Board::new(world).take_changes();
    world.resource_scope(|world, mut display: Mut<Display>| {
        let (count, counters) = (Objects::new(world).views().all.len(), counters(world));
        display.lists.resize_with(count, DisplayList::default);
        display.editions.resize(count, 0);
        display.shown.resize_with(count, || None);
        for (k, scene) in scenes(world).enumerate() {
            if !display.shows(k, &scene, counters) {
                display.lists_made += 1;
                let is_same_view = display.shown[k].as_ref().is_some_and(|shown| {
                    (shown.pane, shown.theme, shown.counters[2]) == (scene.pane, scene.theme, counters[2])
                        && shown.view == *scene.view
                        && shown.staging == *scene.staging
                });
                let edition = display.lists_made;
                scene.keep_up(&mut display.lists[k], changes.as_ref().filter(|_| is_same_view), edition);
                display.editions[k] = display.lists_made;
                let Scene { view, pane, theme, emphasis, staging, .. } = scene;
                display.shown[k] = Some(Inputs {
                    counters,
                    view: view.clone(),
                    pane,
                    theme,
                    emphasis: emphasis.clone(),
                    staging: staging.clone(),
                });
            }
        }
    });
}
