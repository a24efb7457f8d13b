use super::{CONIC, LINE, POINT, SEGMENT, parameter};
use crate::math::{Extent, Geometry, Line, Point, Undefined};
use crate::ops::Formula::One;
use crate::ops::Stroke::{Bar, Dot, Makes};
use crate::ops::{Annotation, Kind, Number, Operands, Operation, Value};

const DISTANCE: Operation = Operation {
    name: "Distance",
    result: Kind::Number,
    word: "Distance",
    icon: &[Dot(3, 18), Dot(21, 18), Makes, Bar(3, 8, 21, 8), Bar(3, 4, 3, 12), Bar(21, 4, 21, 12)],
    ..Operation::BASE
};

const TO_CURVE: Operation = Operation {
    parameters: &[POINT, CONIC],
    formula: One(distance_to_curve),
    annotation: Some(|x| {
        let place = x.point(0).ok()?.position()?;
        Some(Annotation::Length(place, x.value(1).ok()?.nearest(place)?))
    }),
    help: "The distance from a point to the nearest real point of a conic",
    ..DISTANCE
};

const ANGLE: Operation = Operation {
    name: "Angle",
    result: Kind::Number,
    word: "Angle",
    icon: &[
        Bar(3, 20, 22, 20),
        Bar(3, 20, 15, 3),
        Makes,
        Bar(15, 20, 14, 16),
        Bar(14, 16, 13, 13),
        Bar(13, 13, 10, 10),
    ],
    ..Operation::BASE
};

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        parameters: &[POINT, POINT],
        formula: One(|x| length(x.geometry(), x.each(Operands::point)?)),
        annotation: Some(|x| span(x.each(Operands::point).ok()?)),
        help: "The distance between two points",
        ..DISTANCE
    },
    Operation {
        parameters: &[SEGMENT],
        formula: One(|x| length(x.geometry(), x.straight(0)?.ends().ok_or(Undefined::WrongKind)?)),
        annotation: Some(|x| span(x.straight(0).ok()?.ends()?)),
        help: "The length of a segment",
        word: "Length",
        ..DISTANCE
    },
    Operation {
        parameters: &[POINT, LINE],
        help: "The distance from a point to a line, ray or segment",
        ..TO_CURVE
    },
    TO_CURVE,
    Operation {
        parameters: &[POINT, parameter("vertex", &[Kind::Point]), POINT],
        formula: One(|x| angle(x.geometry(), arms(x)?)),
        annotation: Some(|x| turn(arms(x).ok()?)),
        help: "The counter-clockwise turn at a vertex, from the first point to the last",
        ..ANGLE
    },
    Operation {
        parameters: &[LINE, LINE],
        formula: One(|x| angle(x.geometry(), directions(x)?)),
        annotation: Some(|x| turn(directions(x).ok()?)),
        help: "The counter-clockwise turn from the direction of one line to that of another",
        ..ANGLE
    },
];

fn length(geometry: &Geometry, [from, to]: [Point; 2]) -> Result<Value, Undefined> {
    Ok(Number::plain(geometry.distance(from, to)?).into())
}

fn distance_to_curve(operands: Operands<'_>) -> Result<Value, Undefined> {
    let (geometry, point) = (operands.geometry(), operands.point(0)?);
    match operands.value(1)? {
        Value::Straight(straight) if straight.extent() == Extent::Line => {
            Ok(Number::plain(geometry.distance_to_line(point, straight.line())?).into())
        }
        curve => {
            let nearest = point.position().and_then(|place| curve.nearest(place));
            length(geometry, [point, Point::at(nearest.ok_or(Undefined::UnrealPath)?)?])
        }
    }
}

fn angle(geometry: &Geometry, [from, to]: [Line; 2]) -> Result<Value, Undefined> {
    Ok(Number::angle(geometry.angle(from, to)?).into())
}

fn arms(operands: Operands<'_>) -> Result<[Line; 2], Undefined> {
    let [from, vertex, to] = operands.each(Operands::point)?.map(Point::upright);
    Ok([vertex.join(from)?, vertex.join(to)?])
}

fn directions(operands: Operands<'_>) -> Result<[Line; 2], Undefined> {
    operands.each(|x, k| Ok(x.straight(k)?.directed()))
}

fn span([from, to]: [Point; 2]) -> Option<Annotation> {
    Some(Annotation::Length(from.position()?, to.position()?))
}

fn turn([from, to]: [Line; 2]) -> Option<Annotation> {
    Some(Annotation::Turn(from.meet(to).ok()?.position()?, from.course()?.1))
}
