pub(crate) mod accessibility;
pub(crate) mod arrangement;
pub(crate) mod blending;
pub(crate) mod editing;
pub(crate) mod egui_bridge;
pub(crate) mod requests;
pub(crate) mod shortcuts;
pub(crate) mod wake_timer;
