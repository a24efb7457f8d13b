//! The table of operations, one file for each group. A new construction is one entry in one group.

mod arithmetic;
mod curves;
mod literals;
mod measures;
mod points;
mod polarity;
mod straight;

use super::{Kind, Notation, Operation, Parameter};

pub(crate) use arithmetic::{NEGATION, POWER};
pub(crate) use literals::{HOMOGENEOUS_LINE, HOMOGENEOUS_POINT, PLACE, SAME, free};

/// The entries under their headings in the command reference.
pub(crate) static GROUPS: [(&str, &[Operation]); 7] = [
    ("Points", points::ENTRIES),
    ("Lines and polygons", straight::ENTRIES),
    ("Curves", curves::ENTRIES),
    ("Polarity", polarity::ENTRIES),
    ("Measures", measures::ENTRIES),
    ("Coordinates", literals::ENTRIES),
    ("Arithmetic", arithmetic::ENTRIES),
];

pub(crate) fn all() -> impl Iterator<Item = &'static Operation> {
    GROUPS.iter().flat_map(|(_, entries)| entries.iter())
}

/// The entries that are written as a name and brackets.
pub(crate) fn commands() -> impl Iterator<Item = &'static Operation> {
    all().filter(|operation| operation.notation == Notation::Call)
}

/// The entries with this name, in any letter case.
pub(crate) fn named(name: &str) -> impl Iterator<Item = &'static Operation> {
    all().filter(move |operation| operation.name.eq_ignore_ascii_case(name))
}

/// The entry with this name that takes operands of these kinds.
pub(crate) fn find(name: &str, kinds: &[Kind]) -> Option<&'static Operation> {
    named(name).find(|operation| operation.accepts(kinds))
}

const fn parameter(label: &'static str, accepts: &'static [Kind]) -> Parameter {
    Parameter { label, accepts }
}

const POINT: Parameter = parameter("point", &[Kind::Point]);
const CENTRE: Parameter = parameter("centre", &[Kind::Point]);
const LINE: Parameter = parameter("line", &[Kind::Line, Kind::Ray, Kind::Segment]);
const SEGMENT: Parameter = parameter("segment", &[Kind::Segment]);
const CONIC: Parameter = parameter("conic", &[Kind::Conic]);

const fn number(label: &'static str) -> Parameter {
    parameter(label, &[Kind::Number])
}
