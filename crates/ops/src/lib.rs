//! The catalogue of constructions, and the machinery that evaluates them while a figure moves.
//!
//! - [`table`] has one [`Operation`] for each construction and signature. Its formula reads
//!   [`Operands`] and gives a [`Value`].
//! - An [`ObjectState`] holds what a value depends on besides its operands: the coordinates of a free
//!   object, a position on a path, or which of several results an object is.
//! - A [`Program`] evaluates a part of a figure, and moves it in steps so short that no result jumps.
//! - A [`Locus`] runs a small program of its own to sample a curve.
//! - [`residual`] measures by how much a condition fails, for the constraint solver.
//!
//! This crate is internal to Poncelet. Depend on `poncelet` instead.

mod icon;
mod image;
mod locus;
mod motion;
mod nonlinear_map;
mod op_id;
mod operands;
mod operation;
mod picture;
pub mod residual;
mod space;
pub mod table;
mod value;

pub use icon::IconStroke;
pub use image::under_projective_map as image_under;
pub use locus::{Locus, LocusPosition, SampleRegion};
pub use motion::{
    DriverDomain, DriverSweep, FastPath, Given, MAX_ROOTS, Mechanism, Movement, ObjectState, PathParameter,
    PathPosition, Program, ProgramLayout, Root, Roots, SlidingFormula, SweepEvent, Trace, TraceStep,
};
pub use nonlinear_map::NonlinearMap;
pub use op_id::OpId;
pub use operands::Operands;
pub use operation::{
    Annotation, ConditionMark, Formula, Meaning, Needs, Notation, Operation, Parameter, Predicate, Relation,
};
pub use picture::{Bitmap, BitmapError, Picture};
pub use space::{Mesh, Plane, Solid, SpacePoint, SurfaceMesh};
pub use value::{Kind, Number, PointSet, Polygon, Reality, Text, Value};
