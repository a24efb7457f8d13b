//! The panels for building and exploring a figure, one to a file.
//!
//! A panel is shown with a `UiContext`. Its buttons carry actions of its own, which it applies after drawing;
//! what concerns other panels becomes a `Request`.

pub(crate) mod command_bar;
mod complex_note;
mod constraint_buttons;
pub(crate) mod context_menu;
pub(crate) mod discovery;
pub(crate) mod frame_time;
pub(crate) mod gallery;
pub(crate) mod gallery_previews;
pub(crate) mod geometry;
pub(crate) mod guidance;
pub(crate) mod inspector;
pub(crate) mod keypad;
pub(crate) mod macro_card;
pub(crate) mod macro_tools;
pub(crate) mod menu;
pub(crate) mod object_list;
pub(crate) mod operand_prompt;
pub(crate) mod pages;
pub(crate) mod search;
pub(crate) mod selection;
mod selection_placement;
pub(crate) mod sliders;
pub(crate) mod solids;
mod thumbnails;
pub(crate) mod toolbar;
pub(crate) mod view_card;
pub(crate) mod view_tabs;
