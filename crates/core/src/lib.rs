//! The board, its solver, its views and its command language: all that needs neither a file nor a window.
//!
//! Each module uses only those before it: [`i18n`], [`board`], [`solve`], [`text`], [`view`],
//! [`animation`], [`command`].

pub mod animation;
pub mod board;
pub mod command;
mod figure;
pub mod i18n;
pub mod solve;
pub mod text;
pub mod view;

#[cfg(test)]
mod catalogue_tests;
#[cfg(any(test, feature = "testing"))]
pub mod testing;

pub use figure::Figure;
