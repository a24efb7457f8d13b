//! Documents, scripts, GeoGebra files and the gallery, on their way in and out.

pub mod document;
pub mod export;
mod figure;
mod file_type;
pub mod files;
pub mod gallery;
mod geogebra;
pub mod jobs;
pub mod mesh_import;
mod script;
pub mod settings;
mod source;
mod tex_symbols;

#[cfg(test)]
mod tests;

pub use document::{save, to_text};
pub use figure::{figure_of, new_figure, open_figure};
pub use file_type::Content;
pub use source::Source;
