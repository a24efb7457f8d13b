//! The macros that a document carries, and those of the user's library. The language reads them.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy_ecs::prelude::Resource;

#[derive(Debug, PartialEq)]
pub struct Macro {
    pub name: String,
    /// Its whole definition, from the word `Macro` on.
    pub text: String,
}

/// By their names in lower case, since commands ignore that. All pages share them.
#[derive(Resource, Clone, Default)]
pub struct Macros {
    pub(super) own: BTreeMap<String, Arc<Macro>>,
    pub(super) library: BTreeMap<String, Arc<Macro>>,
}

impl Macros {
    pub fn own(&self) -> impl Iterator<Item = &Arc<Macro>> {
        self.own.values()
    }

    pub fn library(&self) -> impl Iterator<Item = &Arc<Macro>> {
        self.library.values()
    }

    /// One of the document hides one of the library.
    pub fn find(&self, name: &str) -> Option<&Arc<Macro>> {
        let key = name.to_lowercase();
        self.own.get(&key).or(self.library.get(&key))
    }

    pub fn all(&self) -> impl Iterator<Item = &Arc<Macro>> {
        self.own()
            .chain(self.library.iter().filter(|(key, _)| !self.own.contains_key(*key)).map(|(_, own)| own))
    }

    pub fn set_library(&mut self, all: impl IntoIterator<Item = Arc<Macro>>) {
        self.library = all.into_iter().map(|own| (own.name.to_lowercase(), own)).collect();
    }
}
