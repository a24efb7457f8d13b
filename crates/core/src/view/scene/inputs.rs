//! The scene, and which objects it shows.

use super::emphasis::{Emphasis, NO_EMPHASIS};
use super::story_overlay::{NO_STORY, StoryOverlay};
use crate::board::{Object, Objects, View};
use crate::view::mesh_cache::LastFinishedMeshes;
use crate::view::panes::{Margins, Pane, panes};
use crate::view::theme::Theme;
use crate::view::trails::Trails;
use crate::view::viewport::Canvas;

/// A figure and the way that one of its views is to show it. [`Self::project`] turns it into a display list.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub objects: Objects<'a>,
    pub view: &'a View,
    pub pane: Pane,
    pub theme: Theme,
    pub emphasis: &'a Emphasis,
    pub trails: Option<&'a Trails>,
    /// The meshes to draw for solids that are not finished. Without them, drawing waits for those solids.
    pub finished_meshes: Option<&'a LastFinishedMeshes>,
    pub story: &'a StoryOverlay,
    pub shows_labels: bool,
    /// Whether a point that only seems to be on a line gets a note. That is for the screen, not for print.
    pub notes_near_misses: bool,
}

impl<'a> Scene<'a> {
    /// Returns the scene of the first view on a whole canvas, with no feedback, trails or story.
    pub fn new(objects: Objects<'a>, canvas: Canvas, theme: Theme) -> Self {
        Self {
            objects,
            view: &objects.views().all[0],
            pane: Pane::whole(canvas),
            theme,
            emphasis: &NO_EMPHASIS,
            trails: None,
            finished_meshes: None,
            story: &NO_STORY,
            shows_labels: true,
            notes_near_misses: false,
        }
    }

    /// Returns a scene for each view of the figure. Together they fill this scene's canvas.
    pub fn side_by_side(self) -> Vec<Self> {
        let views = self.objects.views();
        let panes = panes(views, self.pane.canvas, Margins::default());
        views.all.iter().zip(panes).map(|(view, pane)| Self { view, pane, ..self }).collect()
    }

    pub(in crate::view) fn density(&self) -> f64 {
        self.pane.canvas.density
    }

    /// Whether the story, or else the object's style, shows the object, and this view does not hide it.
    pub(in crate::view) fn is_visible(&self, object: &Object<'_>) -> bool {
        let revealed = self.story.reveal_fractions.get(&object.id);
        revealed.map_or_else(|| self.objects.is_shown(*object), |&fraction| fraction > 0.0)
            && !self.view.hidden.contains(&object.id)
    }

    /// Returns how much of an object a story has drawn so far, from 0 to 1. Outside a story it is 1.
    pub(in crate::view) fn reveal_fraction(&self, object: Object<'_>) -> f32 {
        self.story.reveal_fractions.get(&object.id).copied().unwrap_or(1.0)
    }
}
