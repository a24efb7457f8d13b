//! The macros of a document and of the user's library, kept as text for the command language to parse.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy_ecs::prelude::Resource;
use serde::{Deserialize, Serialize};

/// A command that the user has defined.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Macro {
    pub name: String,
    /// The whole definition, starting with the word `Macro`.
    pub text: String,
}

/// The available macros, which all pages share. The keys are in lower case, since commands ignore case.
#[derive(Resource, Clone, Default)]
pub struct Macros {
    pub(super) document: BTreeMap<String, Arc<Macro>>,
    library: BTreeMap<String, Arc<Macro>>,
}

impl Macros {
    /// Returns the macros that are stored in the document.
    pub fn in_document(&self) -> impl Iterator<Item = &Arc<Macro>> {
        self.document.values()
    }

    /// Returns the macros of the user's library.
    pub fn library(&self) -> impl Iterator<Item = &Arc<Macro>> {
        self.library.values()
    }

    /// Looks up a macro in any letter case. A macro of the document shadows one of the library.
    pub fn find(&self, name: &str) -> Option<&Arc<Macro>> {
        let key = name.to_lowercase();
        self.document.get(&key).or(self.library.get(&key))
    }

    /// Returns the macros of the document, and then those of the library that they do not shadow.
    pub fn all(&self) -> impl Iterator<Item = &Arc<Macro>> {
        let unshadowed = self.library.iter().filter(|(key, _)| !self.document.contains_key(*key));
        self.in_document().chain(unshadowed.map(|(_, definition)| definition))
    }

    /// Replaces the library. This is not an edit, because the library is not part of the document.
    pub fn set_library(&mut self, macros: impl IntoIterator<Item = Arc<Macro>>) {
        self.library =
            macros.into_iter().map(|definition| (definition.name.to_lowercase(), definition)).collect();
    }
}
