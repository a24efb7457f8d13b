//! Projects a scene to a display list: decides what is drawn, and in which order.
//!
//! Each file adds methods to `Scene`, and calls only those of the files before it: `labels`, `objects`,
//! `highlights`, `passes`, `incremental`.

mod highlights;
mod incremental;
mod labels;
mod objects;
mod passes;
