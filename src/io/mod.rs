//! Documents, scripts, GeoGebra files and the gallery, on their way in and out.

pub(crate) mod background;
mod choice;
mod document;
pub(crate) mod drafts;
pub(crate) mod export;
mod extras;
pub(crate) mod files;
mod format;
pub(crate) mod gallery;
mod geogebra;
pub(crate) mod home;
pub(crate) mod json;
pub(crate) mod languages;
pub(crate) mod meshes;
pub(crate) mod playlist;
mod program;
mod recognise;
mod source;
mod tex_signs;
mod views;
pub(crate) mod workshop;

#[cfg(test)]
mod tests;

pub(crate) use document::save;
#[cfg(test)]
pub(crate) use document::to_text;
pub(crate) use recognise::Content;
pub(crate) use source::Source;
