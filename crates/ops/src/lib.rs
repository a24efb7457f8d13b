//! The catalogue: one table of constructions, and what it takes to evaluate an entry as it moves.

mod icon;
mod image;
mod locus;
mod motion;
mod nonlinear_map;
mod op_id;
mod operands;
mod operation;
mod picture;
mod plain;
mod reality;
pub mod residual;
mod space;
pub mod table;
mod value;

pub use icon::IconStroke;
pub use image::linear as image_under;
pub use locus::{Follower, Locus, SampleRegion};
pub use motion::{
    DriverDomain, DriverSweep, Event, FastPath, Given, Layout, MAX_ROOTS, Mechanism, ObjectState,
    PathParameter, PathPosition, Program, Root, Roots, Slide, Trace, TraceStep, Way,
};
pub use nonlinear_map::NonlinearMap;
pub use op_id::OpId;
pub use operands::Operands;
pub use operation::{
    Annotation, ConditionMark, Formula, Meaning, Needs, Notation, Operation, Parameter, Predicate, Relation,
};
pub use picture::{Bitmap, BitmapError, Picture};
pub use plain::{Number, PointSet, Polygon, Text};
pub use reality::Reality;
pub use space::{Mesh, Plane, Solid, SpacePoint, SurfaceMesh};
pub use value::{Kind, Value};
