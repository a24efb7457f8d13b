//! The panels: the toolbar and all that opens from it, drawn with egui.
//!
//! The groups are layers. Each imports only from those before it in this list:
//!
//! 1. `widgets`: buttons, cards and styles.
//! 2. `context`: what a panel may read and change, and the requests that it can make.
//! 3. `panels`, `story`, `session` and `kiosk`: the panels themselves.
//! 4. `shell`: the Bevy systems, which arrange the panels and carry out their requests.

mod context;
mod kiosk;
mod panels;
mod session;
mod shell;
mod story;
mod widgets;

pub(crate) use kiosk::Kiosk;
pub(crate) use shell::{StartScreen, UiPlugin};
