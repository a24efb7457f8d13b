//! What has changed, so that those who keep something for each object need not look at all of them.

use std::collections::BTreeSet;

use super::{Board, Id, Object, Objects};

/// With more changes than this, looking at everything is as quick.
const MOST: usize = 400;

/// The objects whose values or looks have changed; None stands for all.
#[derive(Default)]
pub(super) struct Journal(Option<BTreeSet<Id>>);

impl Journal {
    pub fn note(&mut self, ids: impl ExactSizeIterator<Item = Id>) {
        self.0.take_if(|known| ids.len().max(known.len()) > MOST);
        if let Some(known) = &mut self.0 {
            known.extend(ids);
        }
    }
}

impl Board<'_> {
    /// Since this was last asked, which only the display does. None if there were many.
    pub fn take_changes(&mut self) -> Option<BTreeSet<Id>> {
        self.index().journal.0.replace(BTreeSet::new())
    }
}

/// Those objects that pass a test of their definitions. New objects are only added to it.
#[derive(Default)]
pub struct CachedFilter {
    ids: Vec<Id>,
    /// The rework that it is of, and the last object that it has looked at.
    seen: Option<(u64, Option<Id>)>,
}

impl CachedFilter {
    /// Each after its parents.
    pub fn of(&mut self, objects: Objects<'_>, belongs: impl Fn(&Object<'_>) -> bool) -> &[Id] {
        match self.seen.replace((objects.rework(), objects.newest())) {
            Some((rework, last)) if rework == objects.rework() => {
                self.ids.extend(objects.newer_than(last).filter(belongs).map(|own| own.id))
            }
            _ => {
                self.ids =
                    objects.in_dependency_order().into_iter().filter(belongs).map(|own| own.id).collect()
            }
        }
        &self.ids
    }
}
