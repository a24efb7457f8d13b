//! The constraint solver: it drags objects, meets requirements, and finds what always holds in a figure.
//!
//! A `problem` is a copy of the part of the figure that matters, with its `variable`s (free and sliding
//! objects) and its `constraint`s (requirements, pins and drag targets). A `plan` orders the variables so
//! that most have a `closed_form`, as the intersection of two `loci`. The rest are solved numerically as a
//! `system`. On top of these, `grab` drags, `require` meets a new requirement, and `sample` and `discover`
//! test facts in random figures. `docs/methods/solver.md` describes the method.

mod closed_form;
mod constrained_drag;
mod constraint;
pub mod discover;
mod free_motion;
mod freedoms;
mod grab;
mod known;
mod linear;
mod loci;
mod non_degeneracy;
mod plan;
mod polish;
mod pose;
mod problem;
mod require;
mod sample;
mod scope;
mod space_grab;
mod system;
mod term;
mod variable;

#[cfg(test)]
mod tests;

pub use free_motion::{next_root, state_at_infinity};
pub use freedoms::{degrees_of_freedom, placements};
pub use grab::Grab;
pub use pose::Pose;
pub use problem::condition_of;
pub use require::{Conflict, PinnedValues, RequireOutcome, require, restore_requirements};
pub use sample::{VERIFY_FIGURES, Verdict, always_coincident_point, fails_nearby, verify};
pub use space_grab::SpaceGrab;
pub use term::{Placement, Term};
