//! The actions: statements that do something other than define an object.
//!
//! To add one, give it an `ActionId`, and write its entry in the file of its group.

mod action;
mod arguments;
mod edits;
mod general;
pub mod reasoning;
pub(super) mod registry;
mod space;
pub mod story;
mod style;
mod views;
mod whiteboard;
