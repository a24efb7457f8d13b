//! Motion that never jumps. Whatever moves a figure (a drag, a slider, an animation, a locus) walks
//! a [`Program`] in strides so short that every root is still recognised.

mod bearing;
mod driver_domain;
mod driver_sweep;
mod fast_path;
mod forecast;
mod layout;
mod object_state;
mod pairing;
mod path_position;
mod program;
mod roots;
mod step_control;
mod trace;

pub use driver_domain::DriverDomain;
pub use driver_sweep::{DriverSweep, Event};
pub use fast_path::FastPath;
pub use layout::Layout;
pub use object_state::{Given, ObjectState};
pub use path_position::{PathParameter, PathPosition, Slide};
pub use program::{Mechanism, Program, Way};
pub use roots::{MOST as MAX_ROOTS, Root, Roots};
pub use step_control::{Report, TraceStep};
pub use trace::Trace;
