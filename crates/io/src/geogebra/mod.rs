//! GeoGebra's files as live figures. Each step of a construction is made again with our own operations;
//! the values in the file only choose among roots, and check the result. `docs/geogebra.md` has the rules.

mod archive;
mod arithmetic;
mod builder;
mod commands;
mod equations;
mod forms;
mod free;
mod import;
mod latex;
mod looks;
mod report;
mod steps;
mod stored;
mod syntax;
mod tools;
mod worksheet;
mod xml;

#[cfg(test)]
pub(crate) mod tests;

pub use archive::Worksheet;
