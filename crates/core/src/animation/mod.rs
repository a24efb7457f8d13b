//! Figures that move by themselves: animations of one driver, and stories.

mod driver;
mod motions;
mod playback;
mod player;
mod recorder;
mod snapshot;

#[cfg(test)]
mod tests;

pub use driver::Animation;
#[cfg(any(test, feature = "testing"))]
pub use motions::visible_area;
pub use motions::{can_move, position_of};
pub use playback::{Playback, PlaybackMode};
pub use player::{Animator, MAX_FRAME_SECONDS, advance_animations};
pub use recorder::StoryRecorder;
pub use snapshot::FigureSnapshot;
