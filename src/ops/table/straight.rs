use super::{LINE, POINT, SEGMENT};
use crate::math::{Extent, Geometry, Line, Point, Straight, Undefined};
use crate::ops::Formula::One;
use crate::ops::Relation::{ParallelTo, PassesThrough, PerpendicularTo};
use crate::ops::Stroke::{Bar, Dot, Makes};
use crate::ops::{Kind, Operands, Operation, Polygon, Value};

const JOIN: Operation = Operation {
    name: "Line",
    parameters: &[POINT, POINT],
    result: Kind::Line,
    formula: One(|x| joined(x, Extent::Line)),
    relations: &[PassesThrough(0), PassesThrough(1)],
    help: "The line through two points",
    word: "Line",
    icon: &[Dot(7, 16), Dot(17, 8), Makes, Bar(1, 21, 23, 3)],
    ..Operation::BASE
};

const BISECTOR: Operation = Operation {
    name: "PerpendicularBisector",
    parameters: &[POINT, POINT],
    result: Kind::Line,
    formula: One(|x| bisector(x.geometry(), x.each(Operands::point)?)),
    help: "The line of all points equally far from two points",
    word: "Bisector",
    icon: &[Bar(3, 12, 21, 12), Dot(3, 12), Dot(21, 12), Makes, Bar(12, 2, 12, 22)],
    ..Operation::BASE
};

pub(super) const ENTRIES: &[Operation] = &[
    JOIN,
    Operation {
        name: "Segment",
        result: Kind::Segment,
        formula: One(|x| joined(x, Extent::Segment)),
        help: "The segment between two points",
        word: "Segment",
        icon: &[Dot(4, 19), Dot(20, 5), Makes, Bar(4, 19, 20, 5)],
        ..JOIN
    },
    Operation {
        name: "Ray",
        result: Kind::Ray,
        formula: One(|x| joined(x, Extent::Ray)),
        help: "The ray from one point through another",
        word: "Ray",
        icon: &[Dot(4, 19), Dot(13, 11), Makes, Bar(4, 19, 23, 2)],
        ..JOIN
    },
    Operation {
        name: "Line",
        parameters: &[POINT, LINE],
        result: Kind::Line,
        formula: One(|x| turned(x.geometry(), Geometry::parallel, x.point(0)?, x.straight(1)?)),
        relations: &[PassesThrough(0), ParallelTo(1)],
        help: "The parallel to a line through a point",
        word: "Parallel",
        icon: &[Bar(2, 22, 22, 13), Dot(12, 8), Makes, Bar(2, 12, 22, 3)],
        ..Operation::BASE
    },
    Operation {
        name: "PerpendicularLine",
        parameters: &[POINT, LINE],
        result: Kind::Line,
        formula: One(|x| turned(x.geometry(), Geometry::perpendicular, x.point(0)?, x.straight(1)?)),
        relations: &[PassesThrough(0), PerpendicularTo(1)],
        help: "The perpendicular to a line through a point",
        word: "Perpendicular",
        icon: &[Bar(2, 18, 22, 18), Dot(12, 7), Makes, Bar(12, 1, 12, 23)],
        ..Operation::BASE
    },
    BISECTOR,
    Operation {
        parameters: &[SEGMENT],
        formula: One(|x| bisector(x.geometry(), x.straight(0)?.ends().ok_or(Undefined::WrongKind)?)),
        relations: &[PerpendicularTo(0)],
        help: "The perpendicular through the middle of a segment",
        ..BISECTOR
    },
    Operation {
        name: "Polygon",
        parameters: &[POINT, POINT, POINT],
        repeats: true,
        result: Kind::Polygon,
        formula: One(|x| {
            let corners = (0..x.count()).map(|k| x.point(k)?.position().ok_or(Undefined::UnrealCorner));
            Ok(Value::Polygon(Polygon(corners.collect::<Result<_, _>>()?)))
        }),
        help: "The polygon with these corners",
        word: "Polygon",
        icon: &[
            Dot(3, 20),
            Dot(21, 17),
            Dot(10, 4),
            Makes,
            Bar(3, 20, 21, 17),
            Bar(21, 17, 10, 4),
            Bar(10, 4, 3, 20),
        ],
        ..Operation::BASE
    },
];

fn joined(operands: Operands<'_>, extent: Extent) -> Result<Value, Undefined> {
    Ok(Straight::through(operands.point(0)?, operands.point(1)?, extent)?.into())
}

/// A line through a point, at some turn from a base line.
fn turned(
    geometry: &Geometry,
    turn: fn(&Geometry, Point, Line) -> Result<Line, Undefined>,
    point: Point,
    base: &Straight,
) -> Result<Value, Undefined> {
    let directed = turn(geometry, point.upright(), base.directed())?;
    Ok(Straight::from_point(point, turn(geometry, point, base.line())?, directed).into())
}

fn bisector(geometry: &Geometry, [from, to]: [Point; 2]) -> Result<Value, Undefined> {
    let base = Straight::through(from, to, Extent::Line)?;
    turned(geometry, Geometry::perpendicular, geometry.midpoint(from, to)?, &base)
}
