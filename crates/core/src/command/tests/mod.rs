//! Tests of the command language.

mod actions;
mod errors;
mod language;
mod macros;
mod printing;
