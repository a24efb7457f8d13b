//! What every panel is given: [`UiContext`], the resources in it, and the [`Request`]s that a panel can make.

pub(crate) mod preferences;
mod request;
mod ui_context;
pub(crate) mod wake_timer;
mod window;

pub(crate) use preferences::Preferences;
pub(crate) use request::{DocumentAction, GeometryChoice, PageRequest, Popup, Request, StoryRequest};
pub(crate) use ui_context::UiContext;
pub(crate) use wake_timer::WakeTimer;
pub(crate) use window::WindowState;
