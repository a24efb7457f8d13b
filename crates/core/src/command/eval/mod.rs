pub mod build;
pub mod explain;
pub mod macros;
pub mod meshes;
