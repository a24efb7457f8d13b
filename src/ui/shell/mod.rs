//! The Bevy side of the panels: the plugin and its systems, the arrangement of the panels, and the handling of
//! keys and requests. This is the only group that knows all the panels.

mod accessibility;
mod arrangement;
mod blending;
mod editing;
mod egui_bridge;
mod housekeeping;
mod plugin;
mod request_handler;
mod shortcuts;
mod show;
mod state;

pub(crate) use plugin::{StartScreen, UiPlugin};
