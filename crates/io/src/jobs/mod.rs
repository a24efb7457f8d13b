//! Background work that must not hold up a frame. It runs on task pools, with or without a Bevy `App`.

mod job;
pub mod solids;
mod workers;

#[cfg(test)]
mod tests;

pub use job::{Job, JobStatus};
