//! The catalogue: one table of constructions, and what it takes to evaluate an entry as it moves.

mod icon;
mod image;
mod locus;
pub(crate) mod misfit;
mod motion;
mod operands;
mod operation;
mod picture;
mod plain;
mod reality;
mod space;
pub(crate) mod table;
mod value;
mod warp;

#[cfg(test)]
mod tests;

pub(crate) use icon::Stroke;
pub(crate) use image::linear as image_under;
pub use locus::Locus;
pub(crate) use locus::{Follower, Sight};
pub(crate) use motion::{
    Course, Event, Given, Layout, MOST_ROOTS, Mechanism, Memory, Program, Reading, Ride, Root, Roots, Runner,
    Slide, Stride, Trace, Way,
};
pub(crate) use operands::Operands;
pub(crate) use operation::{Annotation, Formula, Needs, Notation, Operation, Parameter, Relation};
pub use picture::Picture;
pub(crate) use picture::{BadBitmap, Bitmap};
pub use plain::{Cloud, Number, Polygon, Text};
pub(crate) use reality::Reality;
pub(crate) use space::{Mesh, Skin};
pub use space::{Plane, Solid, SpacePoint};
pub(crate) use value::Kind;
pub use value::Value;
pub use warp::Warp;
