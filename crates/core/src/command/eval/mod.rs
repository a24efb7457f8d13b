//! From expressions to objects on the board.
//!
//! `build` is the way in. It has `resolve` walk an expression, which yields a `Resolved` value: a
//! constant, an existing object, or the recipe for a new one.

pub(super) mod build;
pub(super) mod diagnostics;
mod macro_checks;
pub mod macros;
pub(super) mod meshes;
pub(super) mod requirements;
mod resolve;
mod resolved;
mod scope;
