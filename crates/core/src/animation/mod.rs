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
pub use motions::area_in;
pub use motions::{can_move, place_of};
pub use playback::{Pace, Playback};
pub use player::{LONGEST_FRAME, Player, play};
pub use recorder::Recorder;
pub use snapshot::Snapshot;
