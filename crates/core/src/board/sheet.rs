//! The settings of a page, and the window that a view shows.

use std::sync::Arc;

use bevy_ecs::prelude::Resource;
use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::validate::ensure;
use super::{Id, Refusal, StoryStep};
use crate::i18n::tr;

/// What belongs to a page as a whole: its title, its background, its geometry and its story.
#[derive(Resource, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    pub title: String,
    pub description: String,
    pub shows_grid: bool,
    pub shows_axes: bool,
    /// Whether points snap to the grid as they are placed or dragged.
    pub snaps_to_grid: bool,
    /// The geometry in which scripts construct new objects. It is Euclidean if this is `None` or deleted.
    pub geometry: Option<Id>,
    /// The steps are shared, so that a step of undo does not copy the whole story.
    pub story: Vec<Arc<StoryStep>>,
}

impl Sheet {
    /// Checks that the story is within its limits.
    pub(super) fn validate(&self) -> Result<(), Refusal> {
        ensure(self.story.len() <= StoryStep::MAX_COUNT)?;
        self.story.iter().try_for_each(|step| step.validate())
    }
}

/// The rectangle, in world coordinates, that a view must show. The view shows more if its shape differs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "[f64; 4]", try_from = "[f64; 4]")]
pub struct Window {
    min: DVec2,
    max: DVec2,
}

impl Window {
    /// No side is shorter than this fraction of the coordinates, which leaves a few digits for each pixel.
    const MIN_RELATIVE_SIDE: f64 = 1e-11;
    /// No side is longer than this, or shorter than its reciprocal.
    const MAX_SIDE: f64 = 1e15;

    /// Returns the window with these corners, or `None` if it is empty, too small or too large.
    pub fn new(min: DVec2, max: DVec2) -> Option<Self> {
        let size = max - min;
        let max_coordinate = min.abs().max(max.abs()).max_element();
        let min_side = (max_coordinate * Self::MIN_RELATIVE_SIDE).max(Self::MAX_SIDE.recip());
        let fits = |side: f64| (min_side..=Self::MAX_SIDE).contains(&side);
        (fits(size.x) && fits(size.y)).then_some(Self { min, max })
    }

    /// Returns a hint that tells the user what [`Self::new`] accepts.
    pub fn limits_hint() -> String {
        tr!(
            "give xmin, ymin, xmax, ymax, with sides from {narrowest} to {widest} and at least {finest} of the coordinates",
            narrowest = format!("{:e}", Self::MAX_SIDE.recip()),
            widest = format!("{:e}", Self::MAX_SIDE),
            finest = format!("{:e}", Self::MIN_RELATIVE_SIDE)
        )
    }

    /// Returns the lower left and upper right corners.
    pub fn corners(self) -> [DVec2; 2] {
        [self.min, self.max]
    }
}

impl Default for Window {
    fn default() -> Self {
        Self { min: DVec2::new(-16.0, -9.0), max: DVec2::new(16.0, 9.0) }
    }
}

/// Gives the stored form: xmin, ymin, xmax, ymax.
impl From<Window> for [f64; 4] {
    fn from(Window { min, max }: Window) -> Self {
        [min.x, min.y, max.x, max.y]
    }
}

/// Reads the stored form. The error is a message for the user.
impl TryFrom<[f64; 4]> for Window {
    type Error = &'static str;

    fn try_from([left, bottom, right, top]: [f64; 4]) -> Result<Self, Self::Error> {
        Self::new(DVec2::new(left, bottom), DVec2::new(right, top))
            .ok_or("the window is empty or out of range")
    }
}
