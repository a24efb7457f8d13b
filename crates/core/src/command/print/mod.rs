//! From a figure to text: statements of the language, and sentences for people. Nothing here
//! changes a figure.

pub mod describe;
pub mod findings;
pub mod narration;
pub(super) mod near;
pub(super) mod notation;
pub mod recording;
pub mod script;
pub(super) mod story;
pub(super) mod values;
