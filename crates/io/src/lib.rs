//! Reading and writing figures: documents, scripts, Rhai programs, GeoGebra files, meshes and exports. The
//! user's settings, the gallery and background jobs are here too.
//!
//! Opening a file goes through [`Source`]: `files` reads the bytes, `file_type` recognises the format, and
//! that format's module adds the figure to a board.

pub mod document;
pub mod drafts;
mod encoding;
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
mod unsupported_file;

#[cfg(test)]
mod tests;

pub use document::{save, to_text};
pub use figure::{figure_from_world, new_figure, open_figure};
pub use file_type::FileContent;
pub use source::Source;
