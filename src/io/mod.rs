//! Documents, scripts and the gallery, on their way in and out.

pub(crate) mod background;
mod choice;
mod document;
mod extras;
pub(crate) mod files;
mod format;
pub(crate) mod gallery;
pub(crate) mod json;
mod source;
mod views;

#[cfg(test)]
mod tests;

pub(crate) use document::save;
pub(crate) use document::to_text;
pub(crate) use source::Source;
