//! Operations that make conics.

use arrayvec::ArrayVec;
use poncelet_math::{Conic, Frame, ONE, Undefined};

use super::{CONIC, LINE, POINT, icons, line, number, parameter, point};
use crate::Formula::{One, Several};
use crate::IconStroke::{Bar, Bezier, Dot, Oval, ResultFollows};
use crate::Relation::{Fits, PassesThrough, Touches};
use crate::{Kind, Needs, OpId, Operands, Operation, Parameter, Roots, Value};

const CONIC_RESULT: Operation = Operation {
    id: OpId::Conic,
    result: Some(Kind::Conic),
    button_label: "Conic",
    icon: icons::CONIC,
    ..Operation::BASE
};

const FOCUS: Parameter = point("focus");
const FOCAL: Operation = Operation {
    parameters: &[FOCUS, FOCUS, POINT],
    needs: Needs::Metric,
    relations: &[PassesThrough(2)],
    ..CONIC_RESULT
};
const PARABOLA: Operation = Operation {
    id: OpId::Parabola,
    parameters: &[FOCUS, line("directrix")],
    formula: One(|x| Ok(x.geometry().conic_with_directrix(x.point(0)?, x.line(1)?, ONE)?.into())),
    needs: Needs::Metric,
    help: "The parabola with a given focus and directrix",
    example: "Parabola(C, l)",
    button_label: "Parabola",
    icon: &[Dot(12, 10), Bar(2, 22, 22, 22), ResultFollows, Bezier(3, 2, 9, 21, 15, 21, 21, 2)],
    ..CONIC_RESULT
};

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        parameters: &[POINT; 5],
        formula: One(|x| Ok(Conic::through(x.each(Operands::point)?)?.into())),
        relations: &[
            PassesThrough(0),
            PassesThrough(1),
            PassesThrough(2),
            PassesThrough(3),
            PassesThrough(4),
        ],
        help: "The conic through five points",
        example: "Conic(A, B, C, D, P)",
        icon: &[
            Dot(1, 12),
            Dot(8, 5),
            Dot(20, 7),
            Dot(20, 17),
            Dot(9, 19),
            ResultFollows,
            Oval(12, 12, 11, 7),
        ],
        ..CONIC_RESULT
    },
    Operation {
        parameters: &[parameter(
            "point or line",
            &[Kind::Line, Kind::Ray, Kind::Segment, Kind::Vector, Kind::Point],
        ); 5],
        formula: Several(from_points_and_tangents),
        relations: &[Fits(0), Fits(1), Fits(2), Fits(3), Fits(4)],
        help: "The one, two or four conics that pass through the given points and touch the given lines; give five objects in all",
        example: "Conic(D, P, (3, 1), l, m)",
        icon: &[
            Dot(2, 12),
            Dot(22, 12),
            Bar(2, 5, 22, 5),
            Bar(2, 19, 22, 19),
            ResultFollows,
            Oval(12, 12, 10, 7),
        ],
        ..CONIC_RESULT
    },
    Operation {
        parameters: &[number("a"), number("b"), number("c"), number("d"), number("e"), number("f")],
        formula: One(|x| Ok(Conic::from_coefficients(x.each(Operands::complex)?)?.into())),
        help: "The conic ax² + by² + c + dxy + ex + fy = 0",
        example: "Conic(1, r, -9, 0, 0, 0)",
        ..CONIC_RESULT
    },
    Operation {
        id: OpId::Ellipse,
        formula: One(|x| {
            Ok(x.geometry().conic_with_foci(x.each(Operands::point)?, x.point(2)?, true)?.into())
        }),
        help: "The ellipse with two foci through a point",
        example: "Ellipse(A, B, C)",
        button_label: "Ellipse",
        icon: &[Dot(6, 12), Dot(18, 12), ResultFollows, Oval(12, 12, 11, 7)],
        ..FOCAL
    },
    Operation {
        id: OpId::Hyperbola,
        formula: One(|x| {
            Ok(x.geometry().conic_with_foci(x.each(Operands::point)?, x.point(2)?, false)?.into())
        }),
        help: "The hyperbola with two foci through a point",
        example: "Hyperbola(A, B, C)",
        button_label: "Hyperbola",
        icon: &[
            Dot(3, 12),
            Dot(21, 12),
            ResultFollows,
            Bezier(2, 2, 11, 11, 11, 13, 2, 22),
            Bezier(22, 2, 13, 11, 13, 13, 22, 22),
        ],
        ..FOCAL
    },
    Operation {
        id: OpId::Ellipse,
        parameters: &[FOCUS, FOCUS, number("semi-axis")],
        formula: One(with_semi_axis),
        relations: &[],
        help: "The conic with two foci and a given semi-major axis; an ellipse if the axis is longer than the distance between the foci",
        example: "Ellipse(A, B, 3)",
        button_label: "",
        icon: &[Dot(6, 12), Dot(18, 12), Bar(12, 12, 23, 12), ResultFollows, Oval(12, 12, 11, 7)],
        ..FOCAL
    },
    PARABOLA,
    Operation {
        id: OpId::Conic,
        parameters: &[FOCUS, line("directrix"), number("eccentricity")],
        formula: One(|x| {
            Ok(x.geometry().conic_with_directrix(x.point(0)?, x.line(1)?, x.complex(2)?)?.into())
        }),
        help: "The conic with a given focus, directrix and eccentricity",
        example: "Conic(C, l, 0.5)",
        button_label: "Conic",
        ..PARABOLA
    },
    Operation {
        id: OpId::TouchingConic,
        parameters: &[CONIC, point("contact"), POINT, POINT, POINT],
        formula: One(|x| Ok(x.conic(0)?.tangent_at(x.point(1)?, x.each(|x, k| x.point(k + 2))?)?.into())),
        relations: &[Touches(0), PassesThrough(1), PassesThrough(2), PassesThrough(3), PassesThrough(4)],
        help: "The conic that touches another at one of its points, and passes through three more",
        example: "TouchingConic(c, B, A, C, E)",
        button_label: "Touching conic",
        icon: &[Oval(12, 12, 10, 10), Dot(22, 12), ResultFollows, Oval(15, 12, 7, 4)],
        ..CONIC_RESULT
    },
    Operation {
        id: OpId::LinePair,
        parameters: &[LINE, LINE],
        formula: One(|x| Ok(Conic::line_pair(x.line(0)?, x.line(1)?)?.into())),
        help: "Two lines as one degenerate conic",
        example: "LinePair(l, n)",
        button_label: "Line pair",
        icon: icons::CROSS,
        ..CONIC_RESULT
    },
    Operation {
        id: OpId::PointPair,
        parameters: &[POINT, POINT],
        formula: One(|x| Ok(Conic::point_pair(x.point(0)?, x.point(1)?)?.into())),
        relations: &[PassesThrough(0), PassesThrough(1)],
        help: "Two points as one degenerate conic, whose tangents are the lines through either point",
        example: "PointPair(A, C)",
        button_label: "Point pair",
        icon: &[ResultFollows, Oval(12, 12, 8, 1), Dot(4, 12), Dot(20, 12)],
        ..CONIC_RESULT
    },
];

/// Returns the conics through the points and tangent to the lines among five operands.
fn from_points_and_tangents(x: Operands<'_>) -> Result<Roots, Undefined> {
    let mut points = ArrayVec::<_, 5>::new();
    let mut lines = ArrayVec::<_, 5>::new();
    for k in 0..5 {
        match x.value(k)? {
            Value::Point(point) => points.push(*point),
            _ => lines.push(x.line(k)?),
        }
    }
    Ok(Roots::conics(
        Frame::around_elements(&points, &lines),
        Conic::through_and_tangent_to(&points, &lines)?,
    ))
}

/// Returns the ellipse or hyperbola with two foci and a given semi-major axis.
fn with_semi_axis(x: Operands<'_>) -> Result<Value, Undefined> {
    let geometry = x.geometry();
    let foci = x.each(Operands::point)?;
    let centre = geometry.midpoint(foci[0], foci[1])?;
    let length = x.complex(2)?;
    let circle = geometry.circle_with_radius(centre, length)?;
    let Ok(axis) = foci[0].join(foci[1]) else { return Ok(circle.into()) };
    let is_ellipse = length.norm() >= geometry.distance(centre, foci[0])?.norm();
    Ok(geometry.conic_with_foci(foci, circle.intersect_line(axis)?[0], is_ellipse)?.into())
}
