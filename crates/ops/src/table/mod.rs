//! The table of operations, one file for each group. A new construction is one entry in one group.
//!
//! In the formulas, `x` is the [`Operands`](crate::Operands). An entry that is written as `..OTHER` inherits
//! the hints of `OTHER` too; a test checks that the hints of every entry fit its signature.

mod arcs;
mod arithmetic;
mod conditions;
mod conics;
mod curves;
mod icons;
mod images;
mod lines;
mod literals;
mod loci;
mod logic;
mod maps;
mod measures;
mod paths;
mod points;
mod polarity;
mod polygons;
mod sliding;
mod solids;
mod vectors;

#[cfg(test)]
mod tests;

use std::sync::LazyLock;

pub use arithmetic::{NEGATION_PRECEDENCE, POWER_PRECEDENCE};
pub use literals::free;
pub(super) use sliding::POINT_ON_PATH;

use crate::{Kind, Notation, OpId, Operation, Parameter};

/// The entries under their headings in the command reference.
pub static GROUPS: [(&str, &[Operation]); 19] = [
    ("Points", points::ENTRIES),
    ("Lines", lines::ENTRIES),
    ("Polygons", polygons::ENTRIES),
    ("Circles and cubics", curves::ENTRIES),
    ("Arcs and sectors", arcs::ENTRIES),
    ("Conics", conics::ENTRIES),
    ("Polars and tangents", polarity::ENTRIES),
    ("Sliding objects, sliders and text", sliding::ENTRIES),
    ("Images", images::ENTRIES),
    ("Maps", maps::ENTRIES),
    ("Loci and tilings", loci::ENTRIES),
    ("Solids", solids::ENTRIES),
    ("Measures", measures::ENTRIES),
    ("Along a path", paths::ENTRIES),
    ("Conditions", conditions::ENTRIES),
    ("Logic", logic::ENTRIES),
    ("Coordinates", literals::ENTRIES),
    ("Arithmetic", arithmetic::ENTRIES),
    ("Vectors", vectors::ENTRIES),
];

/// The script of the figure that every entry's example is made on.
pub const SAMPLE_FIGURE: &str = "\
A = (0, 0)
B = (4, 0)
C = (1, 3)
D = (5, 2)
E = (-1, 1.5)
l = Line(A, B)
m = Line(A, C)
n = Line(B, D)
s = Segment(B, C)
v = Vector(A, C)
t = Polygon(A, B, C)
c = Circle(A, B)
k = Conic(A, B, C, D, E)
h = Conic(A, B, C, D, (2, -2))
q = Cubic(1, 0, 0, 0, 0, 0, -1, -16, 0, 0)
r = 2
P = Point(c) near (3, 3)
M = Midpoint(P, D)
g = Locus(M, P)
X = Intersect(m, c) near (1, 4)
T = Rotation(30°, C)
U = Polarity(c)
W = Inversion(c)
S = Box((0, 0, 0), (2, 2, 2))";

/// Returns every entry, in table order.
pub fn all() -> impl Iterator<Item = &'static Operation> {
    GROUPS.iter().flat_map(|(_, entries)| entries.iter())
}

/// Returns the entries that users can ask for.
pub fn documented() -> impl Iterator<Item = &'static Operation> {
    all().filter(|operation| !operation.help.is_empty())
}

/// Returns the documented entries that are written as a name and brackets.
pub fn commands() -> impl Iterator<Item = &'static Operation> {
    documented().filter(|operation| operation.notation == Notation::Call)
}

/// Returns the overloads of a command, in table order. This takes constant time.
pub fn overloads(id: OpId) -> impl Iterator<Item = &'static Operation> {
    static BY_ID: LazyLock<Vec<Vec<&'static Operation>>> = LazyLock::new(|| {
        let mut by_id = vec![Vec::new(); OpId::ALL.len()];
        for operation in all() {
            by_id[operation.id as usize].push(operation);
        }
        by_id
    });
    BY_ID[id as usize].iter().copied()
}

/// Returns the first overload of a command that takes operands of these kinds.
pub fn overload(id: OpId, kinds: &[Kind]) -> Option<&'static Operation> {
    overloads(id).find(|operation| operation.accepts(kinds))
}

/// Returns the entries with a name that a user typed or a file stored, in any letter case.
pub fn named(name: &str) -> impl Iterator<Item = &'static Operation> {
    OpId::from_name(name).into_iter().flat_map(overloads)
}

/// Returns the first entry with a typed or stored name that takes operands of these kinds.
pub fn find(name: &str, kinds: &[Kind]) -> Option<&'static Operation> {
    named(name).find(|operation| operation.accepts(kinds))
}

const fn parameter(label: &'static str, accepts: &'static [Kind]) -> Parameter {
    Parameter { label, accepts }
}

const fn point(label: &'static str) -> Parameter {
    parameter(label, &[Kind::Point])
}

const fn line(label: &'static str) -> Parameter {
    parameter(label, &[Kind::Line, Kind::Ray, Kind::Segment, Kind::Vector])
}

const fn number(label: &'static str) -> Parameter {
    parameter(label, &[Kind::Number])
}

const POINT: Parameter = point("point");
const CENTRE: Parameter = point("centre");
const LINE: Parameter = line("line");
const SEGMENT: Parameter = parameter("segment", &[Kind::Segment, Kind::Vector]);
const CONIC: Parameter = parameter("conic", &[Kind::Conic, Kind::Arc]);
const CIRCLE: Parameter = Parameter { label: "circle", ..CONIC };
const CUBIC: Parameter = parameter("cubic", &[Kind::Cubic]);
const ANGLE: Parameter = number("angle");
const PATH: Parameter = parameter(
    "path",
    &[Kind::Line, Kind::Ray, Kind::Segment, Kind::Vector, Kind::Conic, Kind::Arc, Kind::Cubic, Kind::Polygon],
);
