//! The table of operations, one file for each group. A new construction is one entry in one group.

mod arcs;
mod arithmetic;
mod conditions;
mod conics;
mod curves;
mod icons;
mod images;
mod literals;
mod logic;
mod maps;
mod measures;
mod paths;
mod points;
mod polarity;
mod polygons;
mod sliding;
mod solids;
mod straight;
mod traces;
mod vectors;

use super::{Kind, Notation, Operation, Parameter};

pub(crate) use arithmetic::{NEGATION, POWER};
pub(crate) use conditions::REQUIRE;
pub(crate) use literals::{GEOMETRY, HOMOGENEOUS_LINE, HOMOGENEOUS_POINT, PLACE, SAME, free};
pub(super) use sliding::POINT_ON_PATH;
pub(crate) use solids::{MESH, PLACE_IN_SPACE, VOLUME};

/// The entries under their headings in the command reference.
pub(crate) static GROUPS: [(&str, &[Operation]); 19] = [
    ("Points", points::ENTRIES),
    ("Lines", straight::ENTRIES),
    ("Polygons", polygons::ENTRIES),
    ("Circles and cubics", curves::ENTRIES),
    ("Arcs and sectors", arcs::ENTRIES),
    ("Conics", conics::ENTRIES),
    ("Polars and tangents", polarity::ENTRIES),
    ("Sliding objects, sliders and text", sliding::ENTRIES),
    ("Images", images::ENTRIES),
    ("Maps", maps::ENTRIES),
    ("Loci and tilings", traces::ENTRIES),
    ("Solids", solids::ENTRIES),
    ("Measures", measures::ENTRIES),
    ("Along a path", paths::ENTRIES),
    ("Conditions", conditions::ENTRIES),
    ("Logic", logic::ENTRIES),
    ("Coordinates", literals::ENTRIES),
    ("Arithmetic", arithmetic::ENTRIES),
    ("Vectors", vectors::ENTRIES),
];

/// The figure that every example is made on.
pub(crate) const SAMPLE: &str = "\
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

pub(crate) fn all() -> impl Iterator<Item = &'static Operation> {
    GROUPS.iter().flat_map(|(_, entries)| entries.iter())
}

/// The entries that users can ask for.
pub(crate) fn documented() -> impl Iterator<Item = &'static Operation> {
    all().filter(|operation| !operation.help.is_empty())
}

/// The entries that are written as a name and brackets.
pub(crate) fn commands() -> impl Iterator<Item = &'static Operation> {
    documented().filter(|operation| operation.notation == Notation::Call)
}

/// The entries with this name, in any letter case.
pub(crate) fn named(name: &str) -> impl Iterator<Item = &'static Operation> {
    all().filter(move |operation| operation.name.eq_ignore_ascii_case(name))
}

/// The first entry with this name that takes operands of these kinds.
pub(crate) fn find(name: &str, kinds: &[Kind]) -> Option<&'static Operation> {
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
