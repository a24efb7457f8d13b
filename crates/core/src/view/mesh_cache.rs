//! The meshes that stand in for solids while those are computed in the background.

use std::collections::BTreeMap;

use bevy_ecs::prelude::Resource;
use poncelet_ops::Solid;

use crate::board::{Id, Objects};

/// The last finished state of each large solid, which is drawn until its present state is finished.
#[derive(Resource, Default)]
pub struct LastFinishedMeshes {
    solids: BTreeMap<Id, Solid>,
    /// The [`Self::key`] of the figure that the solids belong to.
    figure_key: [u64; 2],
    /// Changes whenever solids are added.
    pub(super) revision: u64,
}

impl LastFinishedMeshes {
    /// Returns an opaque key that changes when the page is turned or an object is added, removed or
    /// redefined.
    pub fn key(objects: Objects<'_>) -> [u64; 2] {
        [objects.pages().current_key(), objects.structure_revision()]
    }

    /// Stores solids that were computed for the figure with this key, and forgets those of any other figure.
    pub fn add(&mut self, figure_key: [u64; 2], solids: Vec<(Id, Solid)>) {
        if self.figure_key != figure_key {
            self.figure_key = figure_key;
            self.solids.clear();
        }
        self.solids.extend(solids);
        self.revision += 1;
    }

    /// Returns the last finished state of an object of this figure, if one is stored.
    pub(super) fn get(&self, objects: Objects<'_>, id: Id) -> Option<&Solid> {
        self.solids.get(&id).filter(|_| self.figure_key == Self::key(objects))
    }
}
