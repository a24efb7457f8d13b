//! Importing GeoGebra files as live figures. Each step of a construction is rebuilt with Poncelet's
//! operations. The values stored in the file only choose among roots, and check the result.
//! `docs/reference/geogebra.md` has the rules.
//!
//! `archive` and `xml` unpack a file, and `steps` lists its construction. `import` goes through the steps.
//! For each, `syntax` parses the expressions, and the `Builder` makes the objects, mostly by the table in
//! `overloads`.

mod archive;
mod arithmetic;
mod builder;
mod commands;
mod elements;
mod equations;
mod error;
mod import;
mod latex;
mod overloads;
mod report;
mod steps;
mod stored;
mod style;
mod syntax;
mod tools;
mod worksheet;
mod xml;

#[cfg(test)]
pub(crate) mod tests;

pub use archive::Worksheet;
