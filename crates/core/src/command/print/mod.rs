pub mod construction;
pub mod describe;
pub mod findings;
pub mod narration;
pub mod near;
pub mod recording;
pub mod script;
