//! The serialised forms of objects, which documents and serialised edits share.
//!
//! [`StoredDefinition`] and [`StoredState`] are part of the document format, so their serialised
//! names and layout must not change.

mod definition;
mod record;
pub(super) mod state;

pub use definition::{DefinitionError, StoredDefinition};
pub use state::{StoredState, state_fits};
