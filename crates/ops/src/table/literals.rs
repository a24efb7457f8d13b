//! Free objects, and objects written as their coordinates.

use poncelet_math::{Geometry, Line, ONE, Point, Triple, Undefined};

use super::{POINT, icons, number, parameter};
use crate::Formula::One;
use crate::Notation::Bracketed;
use crate::{Given, Kind, Meaning, Number, OpId, Operands, Operation, Value};

const COORDINATES: Operation = Operation { icon: icons::AXES, ..Operation::BASE };

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        id: OpId::Coordinates,
        notation: Bracketed("(", ", ", ")"),
        parameters: &[number("x"), number("y")],
        formula: One(|x| {
            Ok(Point::from_triple(Triple::new(x.number(0)?.value, x.number(1)?.value, ONE))?.into())
        }),
        help: "The point with these coordinates; it is free unless a coordinate depends on another object",
        example: "(r, r^2)",
        ..COORDINATES
    },
    Operation {
        id: OpId::HomogeneousPoint,
        notation: Bracketed("(", " : ", ")"),
        parameters: &[number("x"), number("y"), number("z")],
        formula: One(|x| Ok(Point::from_triple(triple(x)?)?.into())),
        help: "The point (x/z, y/z); at infinity if z is 0",
        example: "(1 : r : 0)",
        ..COORDINATES
    },
    Operation {
        id: OpId::HomogeneousLine,
        notation: Bracketed("[", " : ", "]"),
        parameters: &[number("a"), number("b"), number("c")],
        result: Some(Kind::Line),
        formula: One(|x| Ok(Line::from_triple(triple(x)?)?.into())),
        help: "The line ax + by + c = 0",
        example: "[1 : 0 : r]",
        ..COORDINATES
    },
    Operation {
        id: OpId::X,
        parameters: &[POINT],
        result: Some(Kind::Number),
        formula: One(|x| Ok(Number::scalar(x.point(0)?.affine().ok_or(Undefined::AtInfinity)?.x).into())),
        meaning: Some(Meaning::Coordinate),
        help: "The x coordinate of a point",
        example: "x(D)",
        ..COORDINATES
    },
    Operation {
        id: OpId::Y,
        parameters: &[POINT],
        result: Some(Kind::Number),
        formula: One(|x| Ok(Number::scalar(x.point(0)?.affine().ok_or(Undefined::AtInfinity)?.y).into())),
        meaning: Some(Meaning::Coordinate),
        help: "The y coordinate of a point",
        example: "y(D)",
        ..COORDINATES
    },
    // This is what `B = A` makes.
    Operation {
        id: OpId::Alias,
        notation: Bracketed("", "", ""),
        parameters: &[parameter(
            "object",
            &[
                Kind::Point,
                Kind::Line,
                Kind::Ray,
                Kind::Segment,
                Kind::Vector,
                Kind::Conic,
                Kind::Arc,
                Kind::Cubic,
                Kind::Polygon,
                Kind::Locus,
                Kind::PointSet,
                Kind::Tiling,
                Kind::Collineation,
                Kind::Correlation,
                Kind::NonlinearMap,
                Kind::Number,
                Kind::Boolean,
                Kind::Text,
                Kind::Picture,
                Kind::SpacePoint,
                Kind::Plane,
                Kind::Solid,
            ],
        )],
        result: None,
        formula: One(|x| x.value(0).cloned()),
        ..Operation::BASE
    },
    // This is what `UseGeometry` makes.
    Operation {
        id: OpId::Geometry,
        parameters: &[parameter(
            "conic, line or curvature",
            &[Kind::Conic, Kind::Line, Kind::Ray, Kind::Segment, Kind::Number],
        )],
        result: Some(Kind::Geometry),
        formula: One(|x| {
            Ok(Value::Geometry(match x.value(0)? {
                Value::Conic(absolute) => Geometry::with_absolute(absolute)?,
                Value::Straight(horizon) => Geometry::affine(horizon.line()),
                _ => Geometry::with_curvature(x.real(0)?),
            }))
        }),
        ..Operation::BASE
    },
];

fn triple(operands: Operands<'_>) -> Result<Triple, Undefined> {
    Ok(operands.each(Operands::complex)?.into())
}

/// Returns the operation of a free object with this value. It has no operands and no name.
pub fn free(given: &Given) -> &'static Operation {
    match given {
        Given::Point(_) => &Operation::BASE,
        Given::Line(_) => &Operation { result: Some(Kind::Line), ..Operation::BASE },
        Given::Text(_) => &Operation { result: Some(Kind::Quotation), ..Operation::BASE },
        Given::Bitmap(_) => &Operation { result: Some(Kind::Bitmap), ..Operation::BASE },
        Given::SpacePoint(_) => &Operation { result: Some(Kind::SpacePoint), ..Operation::BASE },
        Given::Mesh(_) => &Operation { result: Some(Kind::Mesh), ..Operation::BASE },
        Given::Number(_) => &Operation { result: Some(Kind::Number), ..Operation::BASE },
    }
}
