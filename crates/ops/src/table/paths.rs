//! Points that a number or another point puts on a path, and the length of a path.

use std::f64::consts::{PI, TAU};

use poncelet_math::{Complex, Ellipse, Extent, Geometry, Point, RationalBezier, Undefined};

use super::{PATH, POINT, icons, number, parameter};
use crate::Formula::One;
use crate::IconStroke::{Bar, Dot, Makes, Oval};
use crate::{Kind, Needs, Number, OpId, Operands, Operation, Value};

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
        formula: One(|x| along(x.value(0)?, x.real(1)?).map(Value::from)),
        help: "The point a share of the way, from 0 to 1, along a line, an ellipse, an arc or a polygon",
        example: "Point(s, 0.25)",
        icon: icons::ON_A_PATH,
        ..Operation::BASE
    },
    Operation {
        id: OpId::ClosestPoint,
        parameters: &[PATH, POINT],
        formula: One(|x| {
            let place = x.point(1)?.position().ok_or(Undefined::UnrealCorner)?;
            Ok(Point::at(x.value(0)?.nearest(place).ok_or(Undefined::UnrealPath)?)?.into())
        }),
        help: "The point of a path that is nearest another on the paper",
        example: "ClosestPoint(c, D)",
        icon: &[Bar(2, 19, 22, 19), Dot(12, 5), Makes, Dot(12, 19)],
        ..Operation::BASE
    },
    Operation {
        id: OpId::Perimeter,
        parameters: &[parameter("outline", &[Kind::Polygon, Kind::Conic, Kind::Arc])],
        result: Some(Kind::Number),
        formula: One(|x| Ok(Number::plain(perimeter(x)?).into())),
        needs: Needs::Measure,
        annotation: Some(super::measures::beside),
        help: "The length round a polygon or an ellipse, or along a polyline or an arc",
        example: "Perimeter(t)",
        icon: &[Makes, Oval(12, 12, 10, 10), Dot(22, 12)],
        ..Operation::BASE
    },
];

fn along(path: &Value, share: f64) -> Result<Point, Undefined> {
    let share = share.clamp(0.0, 1.0);
    Point::at(match path {
        Value::Straight(straight) => {
            straight.ruler().ok_or(Undefined::UnrealPath)?.place(match straight.extent() {
                Extent::Line => (2.0 * share - 1.0) / (1.0 - (2.0 * share - 1.0).abs()),
                Extent::Ray => share / (1.0 - share),
                _ => share,
            })
        }
        Value::Conic(conic) => Ellipse::of(conic)?.place(TAU * share - PI),
        Value::Arc(arc) => arc.turns().map(|(ellipse, start, turn)| ellipse.place(start + turn * share))?,
        Value::Polygon(polygon) => polygon.place(if polygon.is_open() { share / 2.0 } else { share }),
        _ => return Err(Undefined::WrongKind),
    })
}

fn perimeter(x: Operands<'_>) -> Result<Complex, Undefined> {
    let geometry = x.geometry();
    let (ellipse, start, turn) = match x.value(0)? {
        Value::Polygon(polygon) => {
            return polygon
                .sides()
                .map(|[from, to]| geometry.distance(Point::at(from)?, Point::at(to)?))
                .sum();
        }
        Value::Arc(arc) => match arc.turns() {
            Ok(turns) => turns,
            Err(_) => {
                return arc
                    .bows()
                    .iter()
                    .map(|bow: &RationalBezier| length(geometry, |t| Point::new(bow.at(t).into())))
                    .sum();
            }
        },
        _ => (Ellipse::of(x.conic(0)?)?, 0.0, TAU),
    };
    let eighth =
        |k: u8| length(geometry, |t| Point::at(ellipse.place(start + turn * (f64::from(k) + t) / 8.0)));
    (0..8).map(eighth).sum()
}

/// Of a smooth piece of a curve: the limit of the sums of its chords, by Romberg's method.
fn length(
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
