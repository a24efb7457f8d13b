//! Freehand strokes. They are no objects: nothing can be made from them.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy_ecs::prelude::Resource;
use glam::DVec2;

use super::Rgb;

/// One stroke of a pen or a highlighter.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scribble {
    /// It lies on the window of this view: it pans and zooms with that, but no map bends it.
    pub view: usize,
    pub places: Vec<DVec2>,
    pub color: Option<Rgb>,
    pub is_highlight: bool,
}

/// By keys that rise in the order of writing.
#[derive(Resource, Clone, Default)]
pub struct Inking(pub(super) BTreeMap<u64, Arc<Scribble>>);

impl Inking {
    pub fn all(&self) -> impl Iterator<Item = (u64, &Scribble)> {
        self.0.iter().map(|(key, scribble)| (*key, &**scribble))
    }
}
