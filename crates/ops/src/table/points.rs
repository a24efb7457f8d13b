//! Operations that make points: intersections, midpoints, centres and foci.

use arrayvec::ArrayVec;
use poncelet_math::{Complex, Frame, Point, ProjectiveRange, Undefined, real};

use super::{CIRCLE, CONIC, CUBIC, LINE, POINT, SEGMENT, icons, number, parameter, point};
use crate::Formula::{One, Several};
use crate::IconStroke::{Bar, Dot, Oval, ResultFollows};
use crate::Relation::LiesOn;
use crate::motion::FastPath;
use crate::{Kind, Meaning, Needs, OpId, Operands, Operation, Parameter, Roots, Value};

const CURVE: Parameter = parameter("curve", &[Kind::Conic, Kind::Arc, Kind::Cubic]);
const KNOWN_POINT: Parameter = point("known point");

const INTERSECT: Operation = Operation {
    id: OpId::Intersect,
    parameters: &[LINE, CURVE],
    formula: Several(intersections),
    relations: &[LiesOn(0), LiesOn(1)],
    help: "The two points where a line meets a conic, or the three where it meets a cubic",
    example: "Intersect(m, c)",
    button_label: "Intersect",
    icon: &[Oval(12, 12, 8, 8), Bar(1, 12, 23, 12), ResultFollows, Dot(4, 12), Dot(20, 12)],
    ..Operation::BASE
};

const OTHER_POINT: Operation = Operation {
    id: OpId::OtherPoint,
    relations: &[LiesOn(0), LiesOn(1)],
    button_label: "Other point",
    icon: icons::OTHER_POINT,
    ..Operation::BASE
};

const MIDPOINT: Operation = Operation {
    id: OpId::Midpoint,
    parameters: &[POINT, POINT],
    formula: One(|x| Ok(x.geometry().midpoint(x.point(0)?, x.point(1)?)?.into())),
    needs: Needs::Affine,
    meaning: Some(Meaning::Midpoint),
    help: "The point half-way between two points; in a curved plane there is a second midpoint outside the segment",
    example: "Midpoint(A, B)",
    button_label: "Midpoint",
    icon: &[Bar(3, 19, 21, 5), Dot(3, 19), Dot(21, 5), ResultFollows, Dot(12, 12)],
    ..Operation::BASE
};

const SEGMENT_MIDPOINT: Operation = Operation {
    parameters: &[SEGMENT],
    formula: One(|x| x.ends(0).and_then(|[from, to]| Ok(x.geometry().midpoint(from, to)?.into()))),
    relations: &[LiesOn(0)],
    help: "The middle of a segment",
    example: "Midpoint(s)",
    ..MIDPOINT
};

const CENTRE: Operation = Operation {
    id: OpId::Center,
    parameters: &[CONIC],
    formula: One(|x| Ok(x.geometry().centres(x.conic(0)?)?[0].into())),
    needs: Needs::Affine,
    meaning: Some(Meaning::Centre),
    help: "The centre of a conic; a curved plane has two more outside it",
    example: "Center(k)",
    button_label: "Centre",
    icon: &[Oval(12, 12, 10, 7), ResultFollows, Dot(12, 12)],
    ..Operation::BASE
};

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        parameters: &[LINE, LINE],
        formula: One(|x| {
            let (l, m) = (x.linear_object(0)?, x.linear_object(1)?);
            let point = l.line().meet(m.line())?;
            let is_within_ends = l.covers(point) && m.covers(point);
            is_within_ends.then_some(point.into()).ok_or(Undefined::BeyondEnd)
        }),
        meaning: Some(Meaning::Meet),
        help: "The point where two lines meet",
        example: "Intersect(m, n)",
        icon: &[Bar(2, 19, 22, 5), Bar(5, 3, 19, 21), ResultFollows, Dot(12, 12)],
        ..INTERSECT
    },
    Operation { fast_path: Some(FastPath::LineConicIntersection), ..INTERSECT },
    Operation {
        parameters: &[CURVE, LINE],
        fast_path: Some(FastPath::LineConicIntersection),
        example: "Intersect(q, m)",
        button_label: "",
        ..INTERSECT
    },
    Operation {
        parameters: &[CURVE, CURVE],
        help: "The common points of two curves: two for circles, four for conics, up to nine for cubics",
        example: "Intersect(c, k)",
        icon: &[Oval(8, 12, 7, 7), Oval(16, 12, 7, 7), ResultFollows, Dot(12, 6), Dot(12, 18)],
        ..INTERSECT
    },
    Operation {
        parameters: &[LINE, CONIC, KNOWN_POINT],
        formula: One(|x| within_ends(x, x.conic(1)?.other_intersection_with_line(x.line(0)?, x.point(2)?)?)),
        help: "The second point where a line meets a conic",
        example: "OtherPoint(n, c, B)",
        ..OTHER_POINT
    },
    Operation {
        parameters: &[CIRCLE, CIRCLE, KNOWN_POINT],
        formula: One(|x| within_ends(x, other_points(x)?[0])),
        help: "The second point where two Euclidean circles meet",
        example: "OtherPoint(c, Circle(D, B), B)",
        ..OTHER_POINT
    },
    Operation {
        parameters: &[CONIC, CONIC, KNOWN_POINT, KNOWN_POINT],
        formula: Several(|x| {
            let frame = x.conic(0)?.common_frame(x.conic(1)?);
            Ok(Roots::points(frame, other_points(x)?).restricted_to(x.value(0)?).restricted_to(x.value(1)?))
        }),
        help: "The other two points where two conics meet",
        example: "OtherPoint(k, h, A, B)",
        ..OTHER_POINT
    },
    Operation {
        parameters: &[CONIC, CONIC, KNOWN_POINT, KNOWN_POINT, KNOWN_POINT],
        formula: One(|x| within_ends(x, other_points(x)?[0])),
        help: "The fourth point where two conics meet",
        example: "OtherPoint(k, h, A, B, C)",
        ..OTHER_POINT
    },
    Operation {
        parameters: &[CUBIC, KNOWN_POINT, KNOWN_POINT],
        formula: One(|x| Ok(x.cubic(0)?.third_point(x.point(1)?, x.point(2)?)?.into())),
        relations: &[LiesOn(0)],
        help: "The third point of a cubic on the chord through two of its points",
        example: "OtherPoint(q, A, B)",
        button_label: "Third point",
        ..OTHER_POINT
    },
    Operation {
        non_euclidean: Some(&Operation {
            formula: Several(|x| midpoints(x, x.each(Operands::point)?)),
            ..MIDPOINT
        }),
        fast_path: Some(FastPath::Midpoint),
        ..MIDPOINT
    },
    Operation {
        non_euclidean: Some(&Operation {
            formula: Several(|x| midpoints(x, x.ends(0)?)),
            ..SEGMENT_MIDPOINT
        }),
        ..SEGMENT_MIDPOINT
    },
    Operation {
        non_euclidean: Some(&Operation {
            formula: Several(|x| {
                Ok(Roots::points(x.conic(0)?.frame(), x.geometry().centres(x.conic(0)?)?)
                    .with_default_count(1))
            }),
            ..CENTRE
        }),
        ..CENTRE
    },
    Operation {
        id: OpId::Focus,
        parameters: &[CONIC],
        formula: Several(|x| {
            Ok(Roots::points(x.conic(0)?.frame(), x.geometry().foci(x.conic(0)?)?).with_default_count(2))
        }),
        needs: Needs::Metric,
        help: "The foci of a conic, the two real ones first",
        example: "Focus(k)",
        button_label: "Foci",
        icon: &[Oval(12, 12, 11, 7), ResultFollows, Dot(6, 12), Dot(18, 12)],
        ..Operation::BASE
    },
    Operation {
        id: OpId::HarmonicConjugate,
        parameters: &[POINT; 3],
        formula: One(|x| fourth_point(x, real(-1.0))),
        lenient: Some(&Operation {
            formula: One(|x| {
                let points: [Point; 3] = x.each(Operands::point)?;
                let frame = Frame::around(points);
                let range = ProjectiveRange::new_lenient(points.map(|point| frame.point_to_local(point)))?;
                Ok(frame.point_to_world(range.fourth_with_cross_ratio(real(-1.0)).real_if_possible())?.into())
            }),
            ..Operation::BASE
        }),
        meaning: Some(Meaning::FourthCollinearPoint),
        help: "The harmonic conjugate of the third point with respect to the first two",
        example: "HarmonicConjugate(A, B, (1, 0))",
        button_label: "Harmonic",
        icon: icons::FOURTH_POINT,
        ..Operation::BASE
    },
    Operation {
        id: OpId::PointWithCrossRatio,
        parameters: &[POINT, POINT, POINT, number("ratio")],
        formula: One(|x| fourth_point(x, x.complex(3)?)),
        meaning: Some(Meaning::FourthCollinearPoint),
        help: "The point that forms a given cross ratio with three collinear points",
        example: "PointWithCrossRatio(A, B, (1, 0), r)",
        button_label: "Fourth point",
        icon: icons::FOURTH_POINT,
        ..Operation::BASE
    },
    Operation {
        id: OpId::SplitPoints,
        parameters: &[CONIC],
        formula: Several(|x| Ok(Roots::points(x.conic(0)?.frame(), x.conic(0)?.as_point_pair()?))),
        relations: &[LiesOn(0)],
        help: "The two points of a conic that is a point pair",
        example: "SplitPoints(PointPair(A, C))",
        button_label: "Its points",
        icon: &[Bar(2, 12, 22, 12), ResultFollows, Dot(5, 12), Dot(19, 12)],
        ..Operation::BASE
    },
];

/// Returns the common points of two curves, of which one may be a line.
fn intersections(x: Operands<'_>) -> Result<Roots, Undefined> {
    let degree = |k| {
        x.value(k).map(|curve| {
            1 + usize::from(curve.frame().is_some()) + usize::from(matches!(curve, Value::Cubic(_)))
        })
    };
    let (low, high) = if degree(0)? <= degree(1)? { (0, 1) } else { (1, 0) };
    let frame = [x.value(0)?, x.value(1)?].into_iter().filter_map(Value::frame).reduce(Frame::min_by_unit);
    let frame = frame.ok_or(Undefined::WrongKind)?;
    let roots = match (degree(low)?, degree(high)?) {
        (1, 2) => Roots::points(frame, x.conic(high)?.intersect_line(x.line(low)?)?),
        (1, _) => Roots::points(frame, x.cubic(high)?.intersect_line(x.line(low)?)?),
        (2, 2) => Roots::points(frame, x.conic(0)?.common_points(x.conic(1)?)?),
        (2, _) => Roots::points(frame, x.cubic(high)?.intersect_conic(x.conic(low)?)?),
        _ => Roots::points(frame, x.cubic(0)?.intersect_cubic(x.cubic(1)?)?),
    };
    Ok(roots.restricted_to(x.value(0)?).restricted_to(x.value(1)?))
}

/// Returns the point, unless it lies beyond the ends of either of the first two operands.
fn within_ends(x: Operands<'_>, point: Point) -> Result<Value, Undefined> {
    (x.value(0)?.is_within_ends(point) && x.value(1)?.is_within_ends(point))
        .then_some(point.into())
        .ok_or(Undefined::BeyondEnd)
}

/// Returns the common points of two conics other than those that the remaining operands give.
fn other_points(x: Operands<'_>) -> Result<ArrayVec<Point, 2>, Undefined> {
    let known: ArrayVec<_, 3> = (2..x.count()).map(|k| x.point(k)).collect::<Result<_, _>>()?;
    x.conic(0)?.other_common_points(x.conic(1)?, &known)
}

fn midpoints(x: Operands<'_>, ends: [Point; 2]) -> Result<Roots, Undefined> {
    Ok(Roots::points(Frame::around(ends), x.geometry().midpoints(ends[0], ends[1])?).with_stable_order())
}

/// Returns the point that has a given cross ratio with the first three operands.
fn fourth_point(x: Operands<'_>, ratio: Complex) -> Result<Value, Undefined> {
    let points: [Point; 3] = x.each(Operands::point)?;
    let frame = Frame::around(points);
    let range =
        ProjectiveRange::new(points.map(|point| frame.point_to_local(point)), Undefined::NotCollinear)?;
    Ok(frame.point_to_world(range.fourth_with_cross_ratio(ratio).real_if_possible())?.into())
}
