//! Operations that make circles and cubics.

use poncelet_math::{Cubic, Cycle, Frame, Point, Undefined};

use super::{CENTRE, POINT, SEGMENT, icons, number, parameter};
use crate::Formula::{One, Several};
use crate::IconStroke::{Bar, Bezier, Dot, Oval, ResultFollows};
use crate::Relation::{CentredAt, Fits, PassesThrough};
use crate::motion::FastPath;
use crate::{Kind, Meaning, Needs, OpId, Operands, Operation, Parameter, Roots, Value};

const CIRCLE: Operation = Operation {
    id: OpId::Circle,
    result: Some(Kind::Conic),
    needs: Needs::Metric,
    button_label: "Circle",
    ..Operation::BASE
};

const COMPASS: Operation = Operation {
    button_label: "Compass",
    icon: &[
        Bar(12, 2, 5, 20),
        Bar(12, 2, 19, 20),
        Dot(12, 3),
        ResultFollows,
        Bezier(12, 23, 16, 23, 20, 21, 23, 16),
    ],
    ..CIRCLE
};

const CIRCUMCIRCLE: Operation = Operation {
    parameters: &[POINT; 3],
    formula: One(|x| Ok(x.geometry().circumcircle(x.each(Operands::point)?, 0)?.into())),
    relations: &[PassesThrough(0), PassesThrough(1), PassesThrough(2)],
    meaning: Some(Meaning::Circumcircle),
    help: "The circumcircle of three points; a line, if they are collinear. A curved plane has four",
    example: "Circle(A, B, C)",
    icon: &[Dot(19, 5), Dot(2, 11), Dot(16, 21), ResultFollows, Oval(12, 12, 10, 10)],
    ..CIRCLE
};

const CYCLE: Parameter =
    parameter("point, line or circle", &[Kind::Point, Kind::Line, Kind::Ray, Kind::Segment, Kind::Conic]);

const CUBIC: Operation = Operation {
    id: OpId::Cubic,
    result: Some(Kind::Cubic),
    button_label: "Cubic",
    icon: icons::CUBIC,
    ..Operation::BASE
};

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        parameters: &[CENTRE, POINT],
        formula: One(|x| Ok(x.geometry().circle_through(x.point(0)?, x.point(1)?)?.into())),
        relations: &[CentredAt(0), PassesThrough(1)],
        fast_path: Some(FastPath::Circle),
        meaning: Some(Meaning::CircleThroughPoint),
        help: "The circle about a centre through a point",
        example: "Circle(C, D)",
        icon: &[Dot(12, 12), Dot(19, 5), ResultFollows, Oval(12, 12, 10, 10)],
        ..CIRCLE
    },
    Operation {
        parameters: &[CENTRE, number("radius")],
        formula: One(|x| Ok(x.geometry().circle_with_radius(x.point(0)?, x.complex(1)?)?.into())),
        relations: &[CentredAt(0)],
        fast_path: Some(FastPath::Circle),
        meaning: Some(Meaning::CircleWithRadius),
        help: "The circle about a centre with a radius",
        example: "Circle(C, r)",
        icon: &[Dot(12, 12), Bar(12, 12, 22, 12), ResultFollows, Oval(12, 12, 10, 10)],
        ..CIRCLE
    },
    Operation {
        parameters: &[CENTRE, SEGMENT],
        formula: One(|x| Ok(x.geometry().compass(x.point(0)?, x.ends(1)?)?.into())),
        relations: &[CentredAt(0)],
        meaning: Some(Meaning::CircleWithRadius),
        help: "The circle about a centre with the length of a segment as its radius",
        example: "Circle(D, s)",
        ..COMPASS
    },
    Operation {
        id: OpId::Compass,
        parameters: &[POINT, POINT, CENTRE],
        formula: One(|x| Ok(x.geometry().compass(x.point(2)?, x.each(Operands::point)?)?.into())),
        relations: &[CentredAt(2)],
        meaning: Some(Meaning::Compass),
        help: "The circle about a centre whose radius is the distance between two points",
        example: "Compass(A, C, D)",
        ..COMPASS
    },
    Operation {
        non_euclidean: Some(&Operation { formula: Several(circumcircles), ..CIRCUMCIRCLE }),
        ..CIRCUMCIRCLE
    },
    Operation {
        id: OpId::TangentCircle,
        parameters: &[CYCLE; 3],
        formula: Several(|x| {
            let (frame, circles) = Cycle::tangent_circles(x.each(|x, k| match x.value(k)? {
                Value::Point(point) => Ok(Cycle::Point(*point)),
                Value::Straight(straight) => Ok(Cycle::Line(straight.line())),
                _ => x.conic(k).map(Cycle::Circle),
            })?)?;
            Ok(Roots::conics(frame, circles).with_default_count(1))
        }),
        needs: Needs::Nothing,
        relations: &[Fits(0), Fits(1), Fits(2)],
        meaning: Some(Meaning::TangentCircle),
        help: "Up to eight Euclidean circles determined by three objects: they touch each given line or circle and pass through each given point",
        example: "TangentCircle(l, m, D)",
        button_label: "Touching circle",
        icon: &[Bar(1, 22, 23, 22), Bar(1, 22, 12, 1), Bar(23, 22, 12, 1), ResultFollows, Oval(12, 15, 6, 6)],
        ..CIRCLE
    },
    Operation {
        id: OpId::Incircle,
        parameters: &[POINT; 3],
        formula: One(|x| {
            let geometry = x.geometry();
            let [a, b, c] = x.each(Operands::point)?.map(Point::dehomogenized);
            let bisector = |vertex: Point, from, to| {
                geometry
                    .angle_bisectors(vertex.join(from)?, vertex.join(to)?, Some(vertex))
                    .map(|both| both[0])
            };
            let centre = bisector(a, b, c)?.meet(bisector(b, c, a)?)?;
            let foot = geometry.perpendicular(centre, a.join(b)?)?.meet(a.join(b)?)?;
            Ok(geometry.circle_through(centre, foot)?.into())
        }),
        help: "The circle inside a triangle that touches its sides",
        example: "Incircle(A, B, C)",
        button_label: "",
        icon: &[Bar(1, 22, 23, 22), Bar(1, 22, 12, 1), Bar(23, 22, 12, 1), ResultFollows, Oval(12, 15, 6, 6)],
        ..CIRCLE
    },
    Operation {
        parameters: &[POINT; 9],
        formula: One(|x| Ok(Value::Cubic(Cubic::through(x.each(Operands::point)?)?))),
        relations: &[
            PassesThrough(0),
            PassesThrough(1),
            PassesThrough(2),
            PassesThrough(3),
            PassesThrough(4),
            PassesThrough(5),
            PassesThrough(6),
            PassesThrough(7),
            PassesThrough(8),
        ],
        help: "The cubic through nine points",
        example: "Cubic(A, B, C, D, E, P, M, (2, -2), (3, 1))",
        ..CUBIC
    },
    Operation {
        parameters: &[
            number("x³"),
            number("x²y"),
            number("xy²"),
            number("y³"),
            number("x²"),
            number("xy"),
            number("y²"),
            number("x"),
            number("y"),
            number("1"),
        ],
        formula: One(|x| Ok(Value::Cubic(Cubic::from_coefficients(x.each(Operands::complex)?)?))),
        help: "The cubic with these coefficients",
        example: "Cubic(1, 0, 0, 0, 0, 0, -1, -1, 0, r)",
        ..CUBIC
    },
];

/// Returns the circles through three points: one in a flat plane, and up to four in a curved one.
fn circumcircles(x: Operands<'_>) -> Result<Roots, Undefined> {
    let geometry = x.geometry();
    let points = x.each(Operands::point)?;
    let others = (1..4)
        .filter(|_| geometry.curvature() != 0.0)
        .filter_map(|flips| geometry.circumcircle(points, flips).ok());
    Ok(Roots::conics(Frame::around(points), [geometry.circumcircle(points, 0)?].into_iter().chain(others))
        .with_stable_order())
}
