//! Measurements: distances, angles, areas and cross ratios.

use glam::DVec2;
use poncelet_math::{Extent, Frame, Geometry, Line, Point, ProjectiveRange, Undefined, as_real};

use super::{CIRCLE, CONIC, LINE, POINT, SEGMENT, icons, parameter, point};
use crate::Formula::One;
use crate::IconStroke::{Bar, Bezier, Dot, Oval, ResultFollows};
use crate::{Annotation, Kind, Meaning, Needs, Number, OpId, Operands, Operation, Value};

const MEASURE: Operation = Operation {
    result: Some(Kind::Number),
    needs: Needs::Metric,
    annotation: Some(amid_operands),
    ..Operation::BASE
};

const AREA: Operation = Operation {
    id: OpId::Area,
    button_label: "Area",
    icon: &[
        Bar(3, 4, 21, 4),
        Bar(21, 4, 21, 20),
        Bar(21, 20, 3, 20),
        Bar(3, 20, 3, 4),
        ResultFollows,
        Bar(6, 14, 13, 7),
        Bar(11, 17, 18, 10),
    ],
    ..MEASURE
};

const CROSS_RATIO: Operation =
    Operation { id: OpId::CrossRatio, needs: Needs::Nothing, button_label: "Cross ratio", ..MEASURE };

const DISTANCE: Operation = Operation {
    id: OpId::Distance,
    button_label: "Distance",
    icon: &[Dot(3, 18), Dot(21, 18), ResultFollows, Bar(3, 8, 21, 8), Bar(3, 4, 3, 12), Bar(21, 4, 21, 12)],
    ..MEASURE
};

const TO_CURVE: Operation = Operation {
    parameters: &[POINT, CONIC],
    formula: One(distance_to_curve),
    annotation: Some(|x| length_annotation([x.point(0).ok()?, nearest_point(x).ok()?])),
    meaning: Some(Meaning::Distance),
    example: "Distance(D, c)",
    help: "The distance from a point to the nearest real point of a conic",
    ..DISTANCE
};

const ANGLE: Operation = Operation {
    id: OpId::Angle,
    button_label: "Angle",
    icon: &[Bar(3, 20, 22, 20), Bar(3, 20, 15, 3), ResultFollows, Bezier(15, 20, 15, 16, 13, 12, 10, 10)],
    ..MEASURE
};

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        parameters: &[POINT, POINT],
        formula: One(|x| distance(x.geometry(), x.each(Operands::point)?)),
        annotation: Some(|x| length_annotation(x.each(Operands::point).ok()?)),
        meaning: Some(Meaning::Distance),
        help: "The distance between two points",
        example: "Distance(A, D)",
        ..DISTANCE
    },
    Operation {
        parameters: &[SEGMENT],
        formula: One(|x| {
            x.ends(0).and_then(|[from, to]| Ok(Number::scalar(x.geometry().segment_length(from, to)?).into()))
        }),
        annotation: Some(|x| length_annotation(x.ends(0).ok()?)),
        meaning: Some(Meaning::Length),
        help: "The length of a segment",
        example: "Distance(s)",
        button_label: "Length",
        ..DISTANCE
    },
    Operation {
        parameters: &[POINT, LINE],
        help: "The distance from a point to a line, ray or segment",
        example: "Distance(C, l)",
        ..TO_CURVE
    },
    TO_CURVE,
    Operation {
        parameters: &[POINT, point("vertex"), POINT],
        formula: One(|x| angle(x.geometry(), arms(x)?)),
        annotation: Some(|x| angle_annotation(arms(x).ok()?)),
        meaning: Some(Meaning::AngleAtVertex),
        help: "The angle at a vertex, measured counter-clockwise from the first point to the last",
        example: "Angle(B, A, C)",
        ..ANGLE
    },
    Operation {
        parameters: &[LINE, LINE],
        formula: One(|x| angle(x.geometry(), directions(x)?)),
        annotation: Some(|x| angle_annotation(directions(x).ok()?)),
        meaning: Some(Meaning::AngleBetweenLines),
        help: "The angle measured counter-clockwise from the direction of one line to that of another",
        example: "Angle(l, m)",
        ..ANGLE
    },
    Operation {
        id: OpId::InnerAngle,
        parameters: &[POINT, point("vertex"), POINT],
        formula: One(|x| angle(x.geometry(), inner_order(x, arms(x)?))),
        annotation: Some(|x| angle_annotation(inner_order(x, arms(x).ok()?))),
        help: "The angle at a vertex that is at most 180°, whichever way it turns",
        example: "InnerAngle(C, A, B)",
        button_label: "",
        ..ANGLE
    },
    Operation {
        id: OpId::InnerAngle,
        parameters: &[LINE, LINE],
        formula: One(|x| angle(x.geometry(), inner_order(x, directions(x)?))),
        annotation: Some(|x| angle_annotation(inner_order(x, directions(x).ok()?))),
        help: "The angle between the directions of two lines that is at most 180°",
        example: "InnerAngle(m, l)",
        button_label: "",
        ..ANGLE
    },
    Operation {
        id: OpId::Radius,
        parameters: &[CIRCLE],
        formula: One(|x| Ok(Number::scalar(x.geometry().radius(x.conic(0)?)?).into())),
        help: "The radius of a circle",
        example: "Radius(c)",
        button_label: "Radius",
        icon: &[Oval(12, 12, 10, 10), ResultFollows, Bar(12, 12, 19, 5)],
        ..MEASURE
    },
    Operation {
        parameters: &[parameter("polygon", &[Kind::Polygon])],
        formula: One(|x| Ok(Number::scalar(x.geometry().polygon_area(x.polygon(0)?.corners())?).into())),
        help: "The area of a polygon; where it crosses itself, opposite loops cancel",
        example: "Area(t)",
        ..AREA
    },
    Operation {
        parameters: &[parameter("ellipse", &[Kind::Conic])],
        formula: One(|x| Ok(Number::scalar(x.geometry().ellipse_area(x.conic(0)?)?).into())),
        help: "The area of a circle or an ellipse",
        example: "Area(c)",
        ..AREA
    },
    Operation {
        parameters: &[parameter("sector", &[Kind::Arc])],
        formula: One(|x| {
            let Value::Arc(arc) = x.value(0)? else { return Err(Undefined::WrongKind) };
            let (ellipse, _, sweep) = arc.ellipse_and_angles()?;
            let twice_unit_area = if arc.apex().is_some() { sweep } else { sweep - sweep.sin() };
            Ok(Number::scalar((twice_unit_area.abs() * ellipse.radii.element_product() / 2.0).into()).into())
        }),
        needs: Needs::Nothing,
        help: "The Euclidean area of a sector, or between an arc and its chord",
        example: "Area(CircularSector(A, B, C))",
        ..AREA
    },
    Operation {
        parameters: &[POINT; 4],
        formula: One(|x| {
            let points: [Point; 4] = x.each(Operands::point)?;
            let local = points.map(|point| Frame::around(points).point_to_local(point));
            Ok(Number::scalar(ProjectiveRange::new(local, Undefined::NotCollinear)?.cross_ratio()?).into())
        }),
        lenient: Some(&Operation {
            formula: One(|x| {
                let points: [Point; 4] = x.each(Operands::point)?;
                Ok(Number::scalar(
                    ProjectiveRange::new_lenient(
                        points.map(|point| Frame::around(points).point_to_local(point)),
                    )?
                    .cross_ratio()?,
                )
                .into())
            }),
            ..CROSS_RATIO
        }),
        help: "For four points A, B, C, D on a line, (AC · BD) / (BC · AD)",
        example: "CrossRatio(A, B, (1, 0), (6, 0))",
        icon: icons::FOURTH_POINT,
        ..CROSS_RATIO
    },
    Operation {
        parameters: &[LINE; 4],
        formula: One(|x| {
            let lines: [Line; 4] = x.each(Operands::line)?;
            let local = lines.map(|line| Frame::around_pencil(&lines).line_to_local(line));
            Ok(Number::scalar(ProjectiveRange::new(local, Undefined::NotConcurrent)?.cross_ratio()?).into())
        }),
        lenient: Some(&Operation {
            formula: One(|x| {
                let lines: [Line; 4] = x.each(Operands::line)?;
                Ok(Number::scalar(
                    ProjectiveRange::new_lenient(
                        lines.map(|line| Frame::around_pencil(&lines).line_to_local(line)),
                    )?
                    .cross_ratio()?,
                )
                .into())
            }),
            ..CROSS_RATIO
        }),
        help: "The cross ratio of four lines through a point",
        example: "CrossRatio(l, m, Line(A, D), Line(A, E))",
        icon: icons::FOURTH_LINE,
        ..CROSS_RATIO
    },
];

/// Places an annotation at the mean position of the operands.
pub(super) fn amid_operands(operands: Operands<'_>) -> Option<Annotation> {
    let positions = operands.all().filter_map(Value::central_position);
    let (sum, count) =
        positions.fold((DVec2::ZERO, 0.0), |(sum, count), position| (sum + position, count + 1.0));
    (count > 0.0).then(|| Annotation::Beside(sum / count))
}

fn distance(geometry: &Geometry, [from, to]: [Point; 2]) -> Result<Value, Undefined> {
    Ok(Number::scalar(geometry.distance(from, to)?).into())
}

fn distance_to_curve(operands: Operands<'_>) -> Result<Value, Undefined> {
    let geometry = operands.geometry();
    let point = operands.point(0)?;
    match operands.value(1)? {
        Value::Straight(straight) if straight.extent() == Extent::Line => {
            Ok(Number::scalar(geometry.distance_to_line(point, straight.line())?).into())
        }
        _ => distance(geometry, [point, nearest_point(operands)?]),
    }
}

/// Returns the real point of the second operand that is nearest to the first.
fn nearest_point(operands: Operands<'_>) -> Result<Point, Undefined> {
    let geometry = operands.geometry();
    let point = operands.point(0)?;
    let curve = operands.value(1)?;
    let (feet, ends) = match curve {
        Value::Straight(straight) => {
            let foot = geometry
                .perpendicular(point, straight.line())
                .and_then(|normal| normal.meet(straight.line()));
            (Vec::from_iter(foot), straight.ends())
        }
        _ => {
            let feet = geometry
                .normal_feet(operands.conic(1)?, point)
                .into_iter()
                .filter_map(|foot| Point::from_position(foot).ok());
            let ends = if let Value::Arc(arc) = curve {
                Some([arc.point_at(0.0)?, arc.point_at(1.0)?])
            } else {
                None
            };
            (feet.collect(), ends)
        }
    };
    let candidates = feet.into_iter().chain(ends.into_iter().flatten());
    let real = candidates.filter(|&foot| foot.position().is_some() && curve.is_within_ends(foot));
    let lengths = real.filter_map(|foot| Some((as_real(geometry.distance(point, foot).ok()?)?, foot)));
    lengths.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, foot)| foot).ok_or(Undefined::UnrealPath)
}

fn angle(geometry: &Geometry, [from, to]: [Line; 2]) -> Result<Value, Undefined> {
    Ok(Number::angle(geometry.angle(from, to)?).into())
}

/// Orders two directed lines so that the angle from the first to the second is at most 180°.
fn inner_order(x: Operands<'_>, [from, to]: [Line; 2]) -> [Line; 2] {
    let is_reflex = x.geometry().angle(from, to).is_ok_and(|angle| angle.re > std::f64::consts::PI);
    if is_reflex { [to, from] } else { [from, to] }
}

/// Returns the directed lines from the second operand through the first and the third.
fn arms(operands: Operands<'_>) -> Result<[Line; 2], Undefined> {
    let [from, vertex, to] = operands.each(Operands::point)?.map(Point::dehomogenized);
    Ok([vertex.join(from)?, vertex.join(to)?])
}

fn directions(operands: Operands<'_>) -> Result<[Line; 2], Undefined> {
    operands.each(|x, k| Ok(x.linear_object(k)?.directed_line()))
}

fn length_annotation([from, to]: [Point; 2]) -> Option<Annotation> {
    Some(Annotation::Length(from.position()?, to.position()?))
}

fn angle_annotation([from, to]: [Line; 2]) -> Option<Annotation> {
    Some(Annotation::Angle(
        from.meet(to).ok()?.position()?,
        [from.foot_and_direction()?.1, to.foot_and_direction()?.1],
    ))
}
