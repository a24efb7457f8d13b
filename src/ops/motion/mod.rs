//! Motion that never jumps. Whatever moves a figure (a drag, a slider, an animation, a locus) walks
//! a [`Program`] in strides so short that every root is still recognised.

mod bearing;
mod course;
mod forecast;
mod layout;
mod memory;
mod pairing;
mod program;
mod ride;
mod roots;
mod runner;
mod short_cut;
mod trace;
mod walk;

pub(crate) use course::Course;
pub(crate) use layout::Layout;
pub(crate) use memory::{Given, Memory};
pub(crate) use program::{Mechanism, Program, Way};
pub(crate) use ride::{Reading, Ride, Slide};
pub(crate) use roots::{MOST as MOST_ROOTS, Root, Roots};
pub(crate) use runner::{Event, Runner};
pub(crate) use trace::Trace;
pub(crate) use walk::{Report, Stride};
