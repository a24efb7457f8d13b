//! Free objects, and objects written as their coordinates.

use super::{number, parameter};
use crate::math::{Line, ONE, Point, Triple, Undefined};
use crate::ops::Formula::One;
use crate::ops::Notation::Bracketed;
use crate::ops::{Given, Kind, Operands, Operation};

pub(crate) const PLACE: &str = "(x, y)";
pub(crate) const HOMOGENEOUS_POINT: &str = "(x : y : z)";
pub(crate) const HOMOGENEOUS_LINE: &str = "[a : b : c]";
/// What `B = A` makes.
pub(crate) const SAME: &str = "=";

macro_rules! same {
    ($kind:ident) => {
        Operation {
            name: SAME,
            notation: Bracketed("", "", ""),
            parameters: &[parameter("object", &[Kind::$kind])],
            result: Kind::$kind,
            formula: One(|x| x.value(0).cloned()),
            ..Operation::BASE
        }
    };
}

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        name: PLACE,
        notation: Bracketed("(", ", ", ")"),
        parameters: &[number("x"), number("y")],
        formula: One(|x| Ok(Point::new(Triple::new(x.number(0)?.value, x.number(1)?.value, ONE))?.into())),
        help: "A point; a free one, unless a coordinate names an object",
        ..Operation::BASE
    },
    Operation {
        name: HOMOGENEOUS_POINT,
        notation: Bracketed("(", " : ", ")"),
        parameters: &[number("x"), number("y"), number("z")],
        formula: One(|x| Ok(Point::new(triple(x)?)?.into())),
        help: "The point (x/z, y/z); at infinity if z is 0",
        ..Operation::BASE
    },
    Operation {
        name: HOMOGENEOUS_LINE,
        notation: Bracketed("[", " : ", "]"),
        parameters: &[number("a"), number("b"), number("c")],
        result: Kind::Line,
        formula: One(|x| Ok(Line::new(triple(x)?)?.into())),
        help: "The line ax + by + c = 0",
        ..Operation::BASE
    },
    same!(Point),
    same!(Line),
    same!(Ray),
    same!(Segment),
    same!(Conic),
    same!(Polygon),
    same!(Number),
];

fn triple(operands: Operands<'_>) -> Result<Triple, Undefined> {
    Ok(operands.each(|x, k| Ok(x.number(k)?.value))?.into())
}

/// The operation of a free object. It has no parents and no name to be called by.
pub(crate) fn free(given: Given) -> &'static Operation {
    match given {
        Given::Point(_) => &Operation::BASE,
        Given::Line(_) => &Operation { result: Kind::Line, ..Operation::BASE },
        Given::Number(_) => &Operation { result: Kind::Number, ..Operation::BASE },
    }
}
