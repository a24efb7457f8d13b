//! The input of drawing: a figure, one of its views, and everything else that affects how it looks.

mod emphasis;
mod inputs;
mod story_overlay;
mod style;

pub use emphasis::{Emphasis, PointerOverlay, Preview};
pub use inputs::Scene;
pub use story_overlay::StoryOverlay;
pub(super) use style::{GLOW_WIDTH, LINE_WIDTH, MEASURE_WIDTH};
