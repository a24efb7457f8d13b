//! The display lists that are on the screen. Each is rebuilt only when one of its inputs has changed.

use bevy_ecs::prelude::*;
use glam::DVec2;

use super::display_list::DisplayList;
use super::mesh_cache::LastFinishedMeshes;
use super::panes::{Pane, panes};
use super::preview_figure::PreviewFigure;
use super::scene::{Emphasis, Scene, StoryOverlay};
use super::theme::Theme;
use super::trails::Trails;
use crate::board::{Board, Objects, View};

/// A marker resource. While it is in the world, the display has no labels.
#[derive(Resource)]
pub struct Unlabelled;

/// What is on the screen.
#[derive(Resource, Default)]
pub struct Display {
    /// The display list of each view.
    pub lists: Vec<DisplayList>,
    /// For each list, a number that no earlier list had, so that it is sent to the GPU only once.
    pub versions: Vec<u64>,
    /// What each list was built from, or `None` if it has not been built yet.
    inputs: Vec<Option<ListInputs>>,
    latest_version: u64,
}

/// The change counters of the inputs that are too large to copy and compare.
#[derive(Clone, Copy, PartialEq)]
struct DisplayRevisions {
    figure: u64,
    trails: u64,
    preview_figure: u64,
    finished_meshes: u64,
}

impl DisplayRevisions {
    fn current(world: &World) -> Self {
        Self {
            figure: Objects::new(world).revision(),
            trails: world.resource::<Trails>().revision,
            preview_figure: world.resource::<PreviewFigure>().revision,
            finished_meshes: world.resource::<LastFinishedMeshes>().revision,
        }
    }
}

/// Everything that a display list depends on.
struct ListInputs {
    revisions: DisplayRevisions,
    view: View,
    pane: Pane,
    theme: Theme,
    emphasis: Emphasis,
    story: StoryOverlay,
}

impl ListInputs {
    fn new(scene: &Scene<'_>, revisions: DisplayRevisions) -> Self {
        Self {
            revisions,
            view: scene.view.clone(),
            pane: scene.pane,
            theme: scene.theme,
            emphasis: scene.emphasis.clone(),
            story: scene.story.clone(),
        }
    }

    /// Whether the list shows the scene already.
    fn matches(&self, scene: &Scene<'_>, revisions: DisplayRevisions) -> bool {
        self.revisions == revisions
            && self.allows_incremental_update(scene, revisions)
            && self.emphasis == *scene.emphasis
    }

    /// Whether the objects that have not changed would get the same marks again.
    fn allows_incremental_update(&self, scene: &Scene<'_>, revisions: DisplayRevisions) -> bool {
        self.revisions.preview_figure == revisions.preview_figure
            && self.pane == scene.pane
            && self.theme == scene.theme
            && self.view == *scene.view
            && self.story == *scene.story
    }
}

/// Returns the scene that each view should show now.
fn current_scenes(world: &World) -> impl Iterator<Item = Scene<'_>> {
    let objects = Objects::new(world);
    let canvas = *world.resource();
    let shown_objects = world.resource::<PreviewFigure>().objects().unwrap_or(objects);
    let common = Scene {
        emphasis: world.resource(),
        trails: Some(world.resource()),
        finished_meshes: Some(world.resource()),
        story: world.resource(),
        shows_labels: !world.contains_resource::<Unlabelled>(),
        notes_near_misses: true,
        ..Scene::new(shown_objects, canvas, *world.resource())
    };
    let panes = panes(objects.views(), canvas, *world.resource());
    objects.views().all.iter().zip(panes).map(move |(view, pane)| Scene { view, pane, ..common })
}

impl Display {
    fn is_up_to_date(&self, index: usize, scene: &Scene<'_>, revisions: DisplayRevisions) -> bool {
        self.inputs.get(index).and_then(Option::as_ref).is_some_and(|inputs| inputs.matches(scene, revisions))
    }

    /// Whether anything has changed since the lists were built.
    pub fn is_stale(world: &World) -> bool {
        let display = world.resource::<Self>();
        let revisions = DisplayRevisions::current(world);
        display.lists.len() != Objects::new(world).views().all.len()
            || current_scenes(world)
                .enumerate()
                .any(|(index, scene)| !display.is_up_to_date(index, &scene, revisions))
    }

    /// Returns the index of the view that contains a pixel of the screen, or else of the nearest view.
    /// Returns `None` before the first frame.
    pub fn view_at(&self, pixel: DVec2) -> Option<usize> {
        let distance = |&index: &usize| self.lists[index].pane.distance(pixel);
        (0..self.lists.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }
}

/// Rebuilds the display lists that are stale.
///
/// This system is exclusive because it takes the board's journal of changes, and because it translates
/// labels, for which it must run on the thread that holds the language.
pub(super) fn update_display(world: &mut World) {
    let changes = Board::new(world).take_changed_objects();
    world.resource_scope(|world, mut display: Mut<Display>| {
        let view_count = Objects::new(world).views().all.len();
        let revisions = DisplayRevisions::current(world);
        display.lists.resize_with(view_count, DisplayList::default);
        display.versions.resize(view_count, 0);
        display.inputs.resize_with(view_count, || None);
        for (index, scene) in current_scenes(world).enumerate() {
            if display.is_up_to_date(index, &scene, revisions) {
                continue;
            }
            let is_incremental = display.inputs[index]
                .as_ref()
                .is_some_and(|inputs| inputs.allows_incremental_update(&scene, revisions));
            display.latest_version += 1;
            let version = display.latest_version;
            scene.update(&mut display.lists[index], changes.as_ref().filter(|_| is_incremental), version);
            display.versions[index] = version;
            display.inputs[index] = Some(ListInputs::new(&scene, revisions));
        }
    });
}
