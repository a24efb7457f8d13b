//! A filtered list of objects that is cheap to keep up to date.

use super::{Id, Object, Objects};

/// Caches which objects pass a test of their definition. While objects are only being added, it
/// tests just the new ones.
#[derive(Default)]
pub struct CachedFilter {
    ids: Vec<Id>,
    /// The redefinition revision that `ids` is valid for, or `None` before the first use.
    revision: Option<u64>,
    newest_tested: Option<Id>,
}

impl CachedFilter {
    /// Returns the objects that pass the test, each after its parents. The test must be the same in every call.
    pub fn matching(&mut self, objects: Objects<'_>, test: impl Fn(&Object<'_>) -> bool) -> &[Id] {
        let revision = Some(objects.index.revisions.redefinition);
        if self.revision == revision {
            self.ids.extend(objects.newer_than(self.newest_tested).filter(test).map(|object| object.id));
        } else {
            self.ids =
                objects.in_dependency_order().into_iter().filter(test).map(|object| object.id).collect();
        }
        self.revision = revision;
        self.newest_tested = objects.newest();
        &self.ids
    }
}
