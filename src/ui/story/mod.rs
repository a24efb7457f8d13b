//! Stories: the player that shows one step by step, and the storyboard in which one is recorded.

pub(crate) mod player;
pub(crate) mod storyboard;
