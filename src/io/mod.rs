//! Documents, scripts and the gallery, on their way in and out.

pub(crate) mod background;
mod choice;
mod document;
pub(crate) mod drafts;
mod extras;
pub(crate) mod files;
mod format;
pub(crate) mod gallery;
pub(crate) mod home;
pub(crate) mod json;
mod program;
mod source;
mod views;

#[cfg(test)]
mod tests;

pub(crate) use document::save;
#[cfg(test)]
pub(crate) use document::to_text;
pub(crate) use source::{Form, Source};
