//! Polygons, polylines and their parts, and pictures.

use std::f64::consts::TAU;

use glam::DVec2;
use poncelet_math::{Extent, LinearObject, Point, Undefined};

use super::{POINT, number, parameter, point};
use crate::Formula::One;
use crate::IconStroke::{Bar, Dot, ResultFollows};
use crate::{Kind, Meaning, Needs, OpId, Operands, Operation, Parameter, Polygon, Value};

const POLYGON: Parameter = parameter("polygon", &[Kind::Polygon]);
const BITMAP: Parameter = parameter("bitmap", &[Kind::Bitmap]);
const POLYGON_RESULT: Operation = Operation {
    id: OpId::Polygon,
    result: Some(Kind::Polygon),
    icon: &[
        Dot(3, 20),
        Dot(21, 17),
        Dot(10, 4),
        ResultFollows,
        Bar(3, 20, 21, 17),
        Bar(21, 17, 10, 4),
        Bar(10, 4, 3, 20),
    ],
    ..Operation::BASE
};
const POLYGON_PART: Operation = Operation {
    icon: &[Bar(3, 20, 21, 17), Bar(21, 17, 10, 4), Bar(10, 4, 3, 20), ResultFollows, Dot(10, 4)],
    ..Operation::BASE
};
/// A picture has no help text, since a bitmap comes from a file and cannot be typed.
const PICTURE: Operation = Operation {
    id: OpId::Picture,
    parameters: &[BITMAP, point("lower left corner"), point("lower right corner")],
    result: Some(Kind::Picture),
    formula: One(|x| {
        let Value::Picture(picture) = x.value(0)? else { return Err(Undefined::WrongKind) };
        let corner = |k| x.point(k)?.position().ok_or(Undefined::UnrealCorner);
        let top = (x.count() > 3).then(|| corner(3)).transpose()?;
        Ok(Value::Picture(picture.with_corners([corner(1)?, corner(2)?], top)))
    }),
    ..Operation::BASE
};

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        parameters: &[POINT, POINT, POINT],
        repeats: true,
        formula: One(|x| Ok(through_operands(x)?.into())),
        meaning: Some(Meaning::Polygon),
        help: "The polygon with these corners",
        example: "Polygon(A, B, D, C)",
        button_label: "Polygon",
        ..POLYGON_RESULT
    },
    Operation {
        parameters: &[POINT, POINT, number("number of corners")],
        formula: One(regular_polygon),
        needs: Needs::Nothing,
        meaning: Some(Meaning::RegularPolygon),
        help: "The regular Euclidean polygon with two given neighbouring corners, in counter-clockwise order",
        example: "Polygon(A, B, 5)",
        ..POLYGON_RESULT
    },
    Operation {
        id: OpId::Polyline,
        parameters: &[POINT, POINT],
        repeats: true,
        formula: One(|x| Ok(through_operands(x)?.open_if(true).into())),
        help: "The segments from each point to the next",
        example: "Polyline(A, C, B, D)",
        icon: &[ResultFollows, Bar(2, 19, 9, 5), Bar(9, 5, 15, 19), Bar(15, 19, 22, 7)],
        ..POLYGON_RESULT
    },
    Operation {
        id: OpId::Vertex,
        parameters: &[
            parameter("shape", &[Kind::Polygon, Kind::Segment, Kind::Vector, Kind::Picture]),
            number("number of the corner"),
        ],
        formula: One(|x| {
            let corner = match x.value(0)? {
                Value::Straight(_) => return Ok(nth(x, x.ends(0)?.into_iter())?.into()),
                Value::Picture(picture) => nth(x, picture.corners.into_iter().flatten()),
                _ => nth(x, x.polygon(0)?.corners().iter()).copied(),
            };
            Ok(Point::from_position(corner?)?.into())
        }),
        help: "A corner of a polygon or a picture, or an end of a segment, counted from 1",
        example: "Vertex(t, 2)",
        ..POLYGON_PART
    },
    Operation {
        id: OpId::Side,
        parameters: &[POLYGON, number("number of the side")],
        result: Some(Kind::Segment),
        formula: One(|x| {
            let [from, to] = nth(x, x.polygon(0)?.sides())?;
            Ok(LinearObject::through(
                Point::from_position(from)?,
                Point::from_position(to)?,
                Extent::Segment,
            )?
            .into())
        }),
        help: "The side of a polygon from a corner to the next",
        example: "Side(t, 2)",
        icon: &[Bar(3, 20, 21, 17), Bar(10, 4, 3, 20), ResultFollows, Bar(21, 17, 10, 4)],
        ..POLYGON_PART
    },
    Operation {
        id: OpId::Centroid,
        parameters: &[POLYGON],
        formula: One(centroid),
        help: "The Euclidean centre of gravity of a polygon's area",
        example: "Centroid(t)",
        button_label: "Centroid",
        icon: &[Bar(3, 20, 21, 17), Bar(21, 17, 10, 4), Bar(10, 4, 3, 20), ResultFollows, Dot(11, 14)],
        ..POLYGON_PART
    },
    PICTURE,
    Operation {
        parameters: &[
            BITMAP,
            point("lower left corner"),
            point("lower right corner"),
            point("upper left corner"),
        ],
        ..PICTURE
    },
];

fn through_operands(x: Operands<'_>) -> Result<Polygon, Undefined> {
    Polygon::through((0..x.count()).map(|k| x.point(k)))
}

/// Returns the item whose number, counted from 1, is the second operand.
fn nth<T>(x: Operands<'_>, mut items: impl Iterator<Item = T>) -> Result<T, Undefined> {
    let index = (x.real(1)?.round() as usize).checked_sub(1);
    index.and_then(|index| items.nth(index)).ok_or(Undefined::NoSuchCorner)
}

fn regular_polygon(x: Operands<'_>) -> Result<Value, Undefined> {
    let count = Some(x.real(2)?.round())
        .filter(|count| (3.0..=1000.0).contains(count))
        .ok_or(Undefined::NoRegularPolygon)?;
    let [first, second] = x.each(|x, k| x.point(k)?.position().ok_or(Undefined::UnrealCorner))?;
    let step = |k: usize| DVec2::from_angle(TAU * k as f64 / count).rotate(second - first);
    let rest = (1..count as usize - 1).scan(second, |corner, k| {
        *corner += step(k);
        Some(*corner)
    });
    Ok(Polygon::through([first, second].into_iter().chain(rest).map(Point::from_position))?.into())
}

fn centroid(x: Operands<'_>) -> Result<Value, Undefined> {
    let corners = x.polygon(0)?.corners();
    let fan = corners.array_windows().map(|pair: &[DVec2; 2]| pair.map(|corner| corner - corners[0]));
    let (moment, area) = fan.fold((DVec2::ZERO, 0.0), |(moment, area), [a, b]| {
        (moment + (a + b) * a.perp_dot(b), area + a.perp_dot(b))
    });
    Ok(Point::from_position(corners[0] + moment / (3.0 * area))?.into())
}
