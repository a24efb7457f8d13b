//! How a playing story changes the look of a figure, without changing the figure.

use std::collections::BTreeMap;

use bevy_ecs::prelude::Resource;

use crate::board::Id;

/// The objects that a story is revealing or pointing out at this moment.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct StoryOverlay {
    /// How much of some objects has been drawn, from 0 to 1. This overrides whether their style hides them.
    pub reveal_fractions: BTreeMap<Id, f32>,
    pub highlighted: Vec<Id>,
    /// If this is set, the scene shows only this text: it is the strip below the views of a film.
    pub subtitle: Option<String>,
}

impl StoryOverlay {
    /// The fraction of a film's height that its subtitles take.
    pub const SUBTITLE_HEIGHT_FRACTION: f64 = 0.14;
}

pub(super) static NO_STORY: StoryOverlay =
    StoryOverlay { reveal_fractions: BTreeMap::new(), highlighted: Vec::new(), subtitle: None };
