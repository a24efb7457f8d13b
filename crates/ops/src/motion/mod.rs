//! Continuous motion.
//!
//! An operation such as the intersection of a line and a conic has several results, called *roots*. An
//! object must stay the same root while the figure moves. So whatever moves a figure (a drag, a slider, an
//! animation, a locus) advances a [`Program`] by numerical continuation: in steps so short that each new
//! root can be matched with an old one.
//!
//! Each step reports an *error ratio*, which is 1 at the limit of what is safe. A step with a larger ratio
//! is rolled back and tried again shorter, as in an adaptive ODE solver.

mod driver_domain;
mod driver_sweep;
mod fast_path;
mod forecast;
mod layout;
mod matching;
mod object_state;
mod operand_orientation;
mod path_position;
mod program;
mod random_projection;
mod roots;
mod step_control;
mod trace;

pub use driver_domain::DriverDomain;
pub use driver_sweep::{DriverSweep, SweepEvent};
pub use fast_path::FastPath;
pub use layout::ProgramLayout;
pub use object_state::{Given, ObjectState};
pub use path_position::{PathParameter, PathPosition, SlidingFormula};
pub use program::{Mechanism, Movement, Program};
pub use roots::{MAX_ROOTS, Root, Roots};
pub use step_control::{StepReport, TraceStep};
pub use trace::Trace;
