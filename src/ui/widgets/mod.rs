//! The parts that panels are built from. They know egui and the theme, but neither the figure nor the tools.
//!
//! Tiles, captions, text buttons and fields translate their own labels.

mod controls;
mod floating;
pub(crate) mod glyph;
mod icon;
pub(crate) mod icons;
mod layout;
pub(crate) mod question;
mod slider;
pub(crate) mod style;
mod tile;

pub(crate) use controls::{
    button, caption, field, highlight, name_field, sized_field, swatches, text_button, two_lines,
};
pub(crate) use floating::{Dock, FloatingPanel};
pub(crate) use icon::Icon;
pub(crate) use layout::{max_card_width, panel_area, set_panel_area, to_points};
pub(crate) use slider::slider;
pub(crate) use tile::{Tile, grid, tiles, tiles_with_hover};
