pub(crate) mod filming;
pub(crate) mod player;
pub(crate) mod storyboard;
