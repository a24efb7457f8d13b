//! The catalogue: one table of constructions, and what it takes to evaluate an entry.

mod icon;
mod memory;
mod operands;
mod operation;
mod ride;
pub(crate) mod table;
mod trace;
mod value;

#[cfg(test)]
mod tests;

pub(crate) use icon::Stroke;
pub(crate) use memory::{Given, Memory};
pub(crate) use operands::Operands;
pub(crate) use operation::{Annotation, Formula, Notation, Operation, Parameter, Relation};
pub(crate) use ride::{Reading, Ride};
pub(crate) use trace::{MOST as MOST_ROOTS, Root, Roots, Trace};
pub(crate) use value::Kind;
pub use value::{Number, Polygon, Value};
