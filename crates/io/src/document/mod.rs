//! Saving a board as a RON document, and reading one back.

mod format;
mod objects;
mod parse;
mod reader;
mod views;
mod writer;

#[cfg(test)]
mod edit_tests;

pub(crate) use parse::{is_document, normalise_punctuation, ron_options};
pub(crate) use reader::read;
pub use writer::{save, to_text};
