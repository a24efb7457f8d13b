//! What belongs to the whole figure.

use std::sync::Arc;

use bevy_ecs::prelude::Resource;
use glam::DVec2;

use super::{Id, StoryStep};
use crate::i18n::tr;

/// The paper that the figure is on.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    pub title: String,
    pub description: String,
    pub shows_grid: bool,
    pub shows_axes: bool,
    /// Whether points in the hand keep to the grid.
    pub snaps: bool,
    /// What a script makes new objects in; Euclidean, if it is none or has been deleted.
    pub geometry: Option<Id>,
    /// Shared, so that a step of undo does not copy all of it.
    pub story: Vec<Arc<StoryStep>>,
}

/// The least area that a view shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    min: DVec2,
    max: DVec2,
}

impl Window {
    /// No side is shorter than this fraction of its coordinates: a pixel needs a few digits left.
    const FINEST: f64 = 1e-11;
    /// No side is longer than this, or shorter than its reciprocal.
    const WIDEST: f64 = 1e15;

    /// None if the area is empty or past the limits.
    pub fn new(min: DVec2, max: DVec2) -> Option<Self> {
        let size = max - min;
        let least = (min.abs().max(max.abs()).max_element() * Self::FINEST).max(Self::WIDEST.recip());
        let fits = |side: f64| (least..=Self::WIDEST).contains(&side);
        (fits(size.x) && fits(size.y)).then_some(Self { min, max })
    }

    /// What [`Self::new`] asks for, in words.
    pub fn limits() -> String {
        tr!(
            "give xmin, ymin, xmax, ymax, with sides from {narrowest} to {widest} and at least {finest} of the coordinates",
            narrowest = format!("{:e}", Self::WIDEST.recip()),
            widest = format!("{:e}", Self::WIDEST),
            finest = format!("{:e}", Self::FINEST)
        )
    }

    pub fn corners(self) -> [DVec2; 2] {
        [self.min, self.max]
    }
}

impl Default for Window {
    fn default() -> Self {
        Self { min: DVec2::new(-16.0, -9.0), max: DVec2::new(16.0, 9.0) }
    }
}
