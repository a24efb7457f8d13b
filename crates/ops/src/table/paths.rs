//! Points on a path that a number or another point determines, and the length of a path.

use std::f64::consts::{PI, TAU};

use poncelet_math::{Complex, Ellipse, Extent, Geometry, Point, RationalBezier, Undefined};

use super::{PATH, POINT, icons, number, parameter};
use crate::Formula::One;
use crate::IconStroke::{Bar, Dot, Oval, ResultFollows};
use crate::{Kind, Meaning, Needs, Number, OpId, Operands, Operation, Value};

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        id: OpId::Point,
        parameters: &[
            parameter(
                "path",
                &[Kind::Line, Kind::Ray, Kind::Segment, Kind::Vector, Kind::Conic, Kind::Arc, Kind::Polygon],
            ),
            number("share"),
        ],
        formula: One(|x| point_along(x.value(0)?, x.real(1)?).map(Value::from)),
        meaning: Some(Meaning::PointOnPath),
        help: "The point at a given fraction (0 to 1) of the way along a line, an ellipse, an arc or a polygon",
        example: "Point(s, 0.25)",
        icon: icons::ON_A_PATH,
        ..Operation::BASE
    },
    Operation {
        id: OpId::ClosestPoint,
        parameters: &[PATH, POINT],
        formula: One(|x| {
            let position = x.point(1)?.position().ok_or(Undefined::UnrealCorner)?;
            Ok(Point::from_position(x.value(0)?.nearest_position(position).ok_or(Undefined::UnrealPath)?)?
                .into())
        }),
        meaning: Some(Meaning::PointOnPath),
        help: "The point on a path that is closest to a given point, by Euclidean distance",
        example: "ClosestPoint(c, D)",
        icon: &[Bar(2, 19, 22, 19), Dot(12, 5), ResultFollows, Dot(12, 19)],
        ..Operation::BASE
    },
    Operation {
        id: OpId::Perimeter,
        parameters: &[parameter("outline", &[Kind::Polygon, Kind::Conic, Kind::Arc])],
        result: Some(Kind::Number),
        formula: One(|x| Ok(Number::scalar(perimeter(x)?).into())),
        needs: Needs::Metric,
        annotation: Some(super::measures::amid_operands),
        help: "The perimeter of a polygon or an ellipse, or the length of a polyline or an arc",
        example: "Perimeter(t)",
        icon: &[ResultFollows, Oval(12, 12, 10, 10), Dot(22, 12)],
        ..Operation::BASE
    },
];

/// Returns the point a fraction of the way along a path. An infinite line is compressed to fit 0 to 1.
fn point_along(path: &Value, fraction: f64) -> Result<Point, Undefined> {
    let fraction = fraction.clamp(0.0, 1.0);
    Point::from_position(match path {
        Value::Straight(straight) => {
            straight.parametrisation().ok_or(Undefined::UnrealPath)?.position_at(match straight.extent() {
                Extent::Line => (2.0 * fraction - 1.0) / (1.0 - (2.0 * fraction - 1.0).abs()),
                Extent::Ray => fraction / (1.0 - fraction),
                _ => fraction,
            })
        }
        Value::Conic(conic) => Ellipse::from_conic(conic)?.position_at(TAU * fraction - PI),
        Value::Arc(arc) => arc
            .ellipse_and_angles()
            .map(|(ellipse, start, sweep)| ellipse.position_at(start + sweep * fraction))?,
        Value::Polygon(polygon) => {
            polygon.position_at(if polygon.is_open() { fraction / 2.0 } else { fraction })
        }
        _ => return Err(Undefined::WrongKind),
    })
}

fn perimeter(x: Operands<'_>) -> Result<Complex, Undefined> {
    let geometry = x.geometry();
    let (ellipse, start, sweep) = match x.value(0)? {
        Value::Polygon(polygon) => {
            return polygon
                .sides()
                .map(|[from, to]| geometry.distance(Point::from_position(from)?, Point::from_position(to)?))
                .sum();
        }
        Value::Arc(arc) => match arc.ellipse_and_angles() {
            Ok(angles) => angles,
            Err(_) => {
                return arc
                    .to_beziers()
                    .iter()
                    .map(|piece: &RationalBezier| {
                        arc_length(geometry, |t| Point::from_triple(piece.point_at(t).into()))
                    })
                    .sum();
            }
        },
        _ => (Ellipse::from_conic(x.conic(0)?)?, 0.0, TAU),
    };
    let eighth = |k: u8| {
        arc_length(geometry, |t| {
            Point::from_position(ellipse.position_at(start + sweep * (f64::from(k) + t) / 8.0))
        })
    };
    (0..8).map(eighth).sum()
}

/// Returns the length of a smooth curve from t = 0 to 1, by Romberg extrapolation from sums of chords.
fn arc_length(
    geometry: &Geometry,
    point: impl Fn(f64) -> Result<Point, Undefined>,
) -> Result<Complex, Undefined> {
    let mut sums = [Complex::ZERO; 5];
    for (level, sum) in sums.iter_mut().enumerate() {
        let count = f64::from(2 << level);
        for k in (0..2 << level).map(f64::from) {
            *sum += geometry.distance(point(k / count)?, point((k + 1.0) / count)?)?;
        }
    }
    for order in 1..sums.len() {
        for k in 0..sums.len() - order {
            sums[k] = sums[k + 1] + (sums[k + 1] - sums[k]) / (4_f64.powi(order as i32) - 1.0);
        }
    }
    Ok(sums[0])
}
