//! Counters and a list of changed objects, by which a cache learns that it is out of date.

use std::collections::BTreeSet;

use super::{Board, Id, Objects};

/// With more changed objects than this, it is as quick to look at all of them.
const MAX_LISTED_CHANGES: usize = 400;

/// Counters that only ever increase. A cache stores the one that it depends on, and is stale when that differs.
#[derive(Clone, Copy, Default)]
pub(super) struct Revisions {
    /// Counts every edit and every evaluation, but not navigation.
    pub any: u64,
    /// Counts the objects that were added, removed or redefined.
    pub structure: u64,
    /// Counts the changes of structure other than the addition of a newest object.
    pub redefinition: u64,
}

impl Revisions {
    /// Returns the counters with each increased, which makes every cache stale.
    pub fn all_increased(self) -> Self {
        Self { any: self.any + 1, structure: self.structure + 1, redefinition: self.redefinition + 1 }
    }
}

/// The objects whose value or style has changed. `None`, the default, stands for all of them.
#[derive(Default)]
pub(super) struct ChangedObjects(Option<BTreeSet<Id>>);

impl ChangedObjects {
    pub fn extend(&mut self, ids: impl ExactSizeIterator<Item = Id>) {
        self.0.take_if(|listed| ids.len().max(listed.len()) > MAX_LISTED_CHANGES);
        if let Some(listed) = &mut self.0 {
            listed.extend(ids);
        }
    }
}

impl Objects<'_> {
    /// Returns a counter that increases with every edit and every evaluation, but not with navigation.
    pub fn revision(self) -> u64 {
        self.index.revisions.any
    }

    /// Returns a counter that increases whenever an object is added, removed or redefined.
    pub fn structure_revision(self) -> u64 {
        self.index.revisions.structure
    }
}

impl Board<'_> {
    /// Returns the objects whose value or style has changed since the last call, or `None` if there
    /// are too many to list. There can be only one caller, and that is the display.
    pub fn take_changed_objects(&mut self) -> Option<BTreeSet<Id>> {
        self.index().changed.0.replace(BTreeSet::new())
    }
}
