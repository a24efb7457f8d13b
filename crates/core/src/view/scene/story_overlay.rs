//! How a playing story changes the look of a figure, without changing the figure.

use std::collections::BTreeMap;

use bevy_ecs::prelude::Resource;

use crate::board::Id;

/// The objects that a story is revealing or pointing out at this moment.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
// rename: StoryOverlay
pub struct Staging {
    /// How much of some objects has been drawn, from 0 to 1. This overrides whether their style hides them.
    // rename: reveal_fractions
    pub shares: BTreeMap<Id, f32>,
    // rename: highlighted
    pub lit: Vec<Id>,
    /// If this is set, the scene shows only this text: it is the strip below the views of a film.
    pub subtitle: Option<String>,
}

impl Staging {
    /// The fraction of a film's height that its subtitles take.
    // rename: SUBTITLE_HEIGHT_FRACTION
    pub const STRIP: f64 = 0.14;
}

pub(super) static NO_STORY: Staging = Staging { shares: BTreeMap::new(), lit: Vec::new(), subtitle: None };
