use glam::DVec2;
use poncelet_math::{Complex, Extent, Frame, Geometry, Line, LinearObject, Point, Range, Undefined, real};

use super::{ANGLE, CONIC, LINE, POINT, SEGMENT, icons, number, parameter, point};
use crate::Formula::{One, Several};
use crate::IconStroke::{Bar, Dot, Makes, Oval, Wave};
use crate::Relation::{ParallelTo, PassesThrough, PerpendicularTo, Touches};
use crate::{Kind, Needs, OpId, Operands, Operation, Roots, Value};

/// Where lines differ by their directions. A frame at their vertex would fly off as they turn parallel.
const FROM_AFAR: Frame = Frame { unit: 1e5, ..Frame::WORLD };

const STRAIGHT: Operation = Operation { result: Some(Kind::Line), ..Operation::BASE };
const MEASURED: Operation = Operation { needs: Needs::Measure, ..STRAIGHT };

const JOIN: Operation = Operation {
    id: OpId::Line,
    parameters: &[POINT, POINT],
    formula: One(|x| joined(x, Extent::Line)),
    relations: &[PassesThrough(0), PassesThrough(1)],
    help: "The line through two points",
    example: "Line(C, D)",
    word: "Line",
    icon: &[Dot(7, 16), Dot(17, 8), Makes, Bar(1, 21, 23, 3)],
    ..STRAIGHT
};

const BISECTOR: Operation = Operation {
    id: OpId::PerpendicularBisector,
    parameters: &[POINT, POINT],
    formula: One(|x| bisector(x.geometry(), x.each(Operands::point)?)),
    help: "The line of all points equally far from two points; a curved plane has two",
    example: "PerpendicularBisector(A, C)",
    word: "Bisector",
    icon: &[Bar(3, 12, 21, 12), Dot(3, 12), Dot(21, 12), Makes, Bar(12, 2, 12, 22)],
    ..MEASURED
};

const SEGMENT_BISECTOR: Operation = Operation {
    parameters: &[SEGMENT],
    formula: One(|x| bisector(x.geometry(), x.ends(0)?)),
    relations: &[PerpendicularTo(0)],
    help: "The perpendicular through the middle of a segment",
    example: "PerpendicularBisector(s)",
    ..BISECTOR
};

const ANGLE_BISECTOR: Operation = Operation {
    id: OpId::AngleBisector,
    word: "Angle bisector",
    icon: &[Bar(3, 20, 22, 20), Bar(3, 20, 12, 2), Makes, Bar(3, 20, 22, 8)],
    ..MEASURED
};

const AT_ANGLE: Operation = Operation {
    id: OpId::LineAtAngle,
    parameters: &[POINT, LINE, ANGLE],
    formula: One(|x| {
        let [line, _] = at_angle(x)?;
        Ok(LinearObject::from_point(x.point(0)?, line, line).into())
    }),
    relations: &[PassesThrough(0)],
    help: "The line through a point that makes an angle with a line",
    example: "LineAtAngle(C, l, 70°)",
    word: "At an angle",
    icon: icons::AT_ANGLE,
    ..MEASURED
};

pub(super) const ENTRIES: &[Operation] = &[
    JOIN,
    Operation {
        id: OpId::Segment,
        result: Some(Kind::Segment),
        formula: One(|x| joined(x, Extent::Segment)),
        help: "The segment between two points",
        example: "Segment(C, D)",
        word: "Segment",
        icon: &[Dot(4, 19), Dot(20, 5), Makes, Bar(4, 19, 20, 5)],
        ..JOIN
    },
    Operation {
        id: OpId::Ray,
        result: Some(Kind::Ray),
        formula: One(|x| joined(x, Extent::Ray)),
        help: "The ray from one point through another",
        example: "Ray(C, D)",
        word: "Ray",
        icon: &[Dot(4, 19), Dot(13, 11), Makes, Bar(4, 19, 23, 2)],
        ..JOIN
    },
    Operation {
        id: OpId::Vector,
        result: Some(Kind::Vector),
        formula: One(|x| joined(x, Extent::Vector)),
        help: "The arrow from one point to another",
        example: "Vector(C, D)",
        word: "Vector",
        icon: icons::ARROW,
        ..JOIN
    },
    Operation {
        id: OpId::Vector,
        parameters: &[POINT],
        result: Some(Kind::Vector),
        formula: One(|x| Ok(LinearObject::through(Point::ORIGIN, x.point(0)?, Extent::Vector)?.into())),
        relations: &[PassesThrough(0)],
        help: "The arrow from the origin to a point",
        example: "Vector(D)",
        icon: icons::ARROW,
        ..Operation::BASE
    },
    Operation {
        id: OpId::Line,
        parameters: &[POINT, LINE],
        formula: One(|x| turned(x.geometry(), Geometry::parallel, x.point(0)?, x.straight(1)?)),
        needs: Needs::Infinity,
        relations: &[PassesThrough(0), ParallelTo(1)],
        help: "The parallel to a line through a point; in a curved plane, they share a perpendicular there",
        example: "Line(C, l)",
        word: "Parallel",
        icon: &[Bar(2, 22, 22, 13), Dot(12, 8), Makes, Bar(2, 12, 22, 3)],
        ..STRAIGHT
    },
    Operation {
        id: OpId::PerpendicularLine,
        parameters: &[POINT, LINE],
        formula: One(|x| turned(x.geometry(), Geometry::perpendicular, x.point(0)?, x.straight(1)?)),
        relations: &[PassesThrough(0), PerpendicularTo(1)],
        help: "The perpendicular to a line through a point",
        example: "PerpendicularLine(C, l)",
        word: "Perpendicular",
        icon: &[Bar(2, 18, 22, 18), Dot(12, 7), Makes, Bar(12, 1, 12, 23)],
        ..MEASURED
    },
    Operation {
        general: Some(&Operation {
            formula: Several(|x| bisectors(x.geometry(), x.each(Operands::point)?)),
            ..BISECTOR
        }),
        ..BISECTOR
    },
    Operation {
        general: Some(&Operation {
            formula: Several(|x| bisectors(x.geometry(), x.ends(0)?)),
            ..SEGMENT_BISECTOR
        }),
        ..SEGMENT_BISECTOR
    },
    Operation {
        parameters: &[LINE, LINE],
        formula: Several(|x| {
            let (l, m) = (x.straight(0)?, x.straight(1)?);
            let vertex = l.line().meet(m.line()).ok().or(l.ends().map(|[from, _]| from));
            Ok(Roots::lines(FROM_AFAR, x.geometry().bisectors(l.directed(), m.directed(), vertex)?, |_| {
                vertex
            }))
        }),
        help: "The two lines that halve the angles between two lines",
        example: "AngleBisector(l, m)",
        ..ANGLE_BISECTOR
    },
    Operation {
        parameters: &[POINT, point("vertex"), POINT],
        formula: Several(|x| {
            let [from, vertex, to] = x.each(Operands::point)?.map(Point::upright);
            let lines = x.geometry().bisectors(vertex.join(from)?, vertex.join(to)?, Some(vertex))?;
            Ok(Roots::lines(FROM_AFAR, lines, |_| Some(vertex)).usually(1))
        }),
        relations: &[PassesThrough(1)],
        help: "The line that halves the angle at a vertex",
        example: "AngleBisector(B, A, C)",
        ..ANGLE_BISECTOR
    },
    Operation {
        general: Some(&Operation {
            formula: Several(|x| {
                let through = x.point(0)?;
                Ok(Roots::lines(Frame::around([through]), at_angle(x)?, |_| Some(through)).usually(1))
            }),
            ..AT_ANGLE
        }),
        ..AT_ANGLE
    },
    Operation {
        id: OpId::HarmonicConjugate,
        parameters: &[LINE; 3],
        formula: One(|x| fourth(x, real(-1.0))),
        help: "The fourth harmonic line to three through one point",
        example: "HarmonicConjugate(l, m, Line(A, D))",
        word: "Harmonic",
        icon: icons::FOURTH_LINE,
        ..STRAIGHT
    },
    Operation {
        id: OpId::LineWithCrossRatio,
        parameters: &[LINE, LINE, LINE, number("ratio")],
        formula: One(|x| fourth(x, x.complex(3)?)),
        help: "The fourth line through a point that has a given cross ratio with three",
        example: "LineWithCrossRatio(l, m, Line(A, D), r)",
        word: "Fourth line",
        icon: icons::FOURTH_LINE,
        ..STRAIGHT
    },
    Operation {
        id: OpId::Axes,
        parameters: &[CONIC],
        formula: Several(|x| {
            let conic = x.conic(0)?;
            let centre = x.geometry().centres(conic).ok().map(|centres| centres[0]);
            let on = |axis: Line| centre.filter(|&centre| axis.holds(centre));
            Ok(Roots::lines(conic.frame(), x.geometry().axes(conic)?, on).usually(2))
        }),
        help: "The axes of a conic, the one through its foci first",
        example: "Axes(k)",
        word: "Axes",
        icon: &[Oval(12, 12, 9, 6), Makes, Bar(1, 12, 23, 12), Bar(12, 2, 12, 22)],
        ..MEASURED
    },
    Operation {
        id: OpId::Asymptote,
        parameters: &[CONIC],
        formula: Several(|x| {
            let conic = x.conic(0)?;
            let centre = x.geometry().horizon().and_then(|horizon| conic.pole(horizon).ok());
            Ok(Roots::lines(conic.frame(), x.geometry().asymptotes(conic)?, |_| centre))
        }),
        needs: Needs::Infinity,
        relations: &[Touches(0)],
        help: "The tangents of a conic at infinity; complex for an ellipse",
        example: "Asymptote(Hyperbola(A, B, C))",
        word: "Asymptotes",
        icon: &[
            Wave(1, 5, 9, 12, 9, 12, 1, 19),
            Wave(23, 5, 15, 12, 15, 12, 23, 19),
            Makes,
            Bar(2, 2, 22, 22),
            Bar(2, 22, 22, 2),
        ],
        ..STRAIGHT
    },
    Operation {
        id: OpId::SplitLines,
        parameters: &[CONIC],
        formula: Several(|x| {
            let [l, m] = x.conic(0)?.lines()?;
            Ok(Roots::lines(x.conic(0)?.frame(), [l, m], |_| l.meet(m).ok()))
        }),
        help: "The two lines of a conic that is a line pair",
        example: "SplitLines(LinePair(l, n))",
        word: "Its lines",
        icon: icons::CROSS,
        ..STRAIGHT
    },
    Operation {
        id: OpId::Line,
        parameters: &[parameter("segment or ray", &[Kind::Segment, Kind::Vector, Kind::Ray])],
        formula: One(|x| {
            x.ends(0).and_then(|[from, to]| Ok(LinearObject::through(from, to, Extent::Line)?.into()))
        }),
        help: "The whole line that a segment or a ray is part of",
        example: "Line(s)",
        word: "Whole line",
        icon: JOIN.icon,
        ..STRAIGHT
    },
    Operation {
        id: OpId::FitLine,
        parameters: &[POINT, POINT],
        repeats: true,
        formula: One(|x| regression(x, 0)),
        help: "The line with the least sum of squares of its misses in y",
        example: "FitLine(A, B, C, D)",
        icon: &[Dot(4, 15), Dot(10, 17), Dot(14, 7), Dot(20, 9), Makes, Bar(1, 19, 23, 5)],
        ..STRAIGHT
    },
    Operation {
        id: OpId::FitLineX,
        parameters: &[POINT, POINT],
        repeats: true,
        formula: One(|x| regression(x, 1)),
        help: "The line with the least sum of squares of its misses in x",
        example: "FitLineX(A, B, C, D)",
        icon: &[Dot(9, 21), Dot(7, 14), Dot(17, 10), Dot(15, 3), Makes, Bar(5, 23, 19, 1)],
        ..STRAIGHT
    },
];

fn joined(operands: Operands<'_>, extent: Extent) -> Result<Value, Undefined> {
    Ok(LinearObject::through(operands.point(0)?, operands.point(1)?, extent)?.into())
}

/// A line through a point, at some turn from a base line.
fn turned(
    geometry: &Geometry,
    turn: fn(&Geometry, Point, Line) -> Result<Line, Undefined>,
    point: Point,
    base: &LinearObject,
) -> Result<Value, Undefined> {
    let directed = turn(geometry, point.upright(), base.directed())?;
    Ok(LinearObject::from_point(point, turn(geometry, point, base.line())?, directed).into())
}

fn bisector(geometry: &Geometry, [from, to]: [Point; 2]) -> Result<Value, Undefined> {
    let base = LinearObject::through(from, to, Extent::Line)?;
    turned(geometry, Geometry::perpendicular, geometry.midpoint(from, to)?, &base)
}

fn bisectors(geometry: &Geometry, [from, to]: [Point; 2]) -> Result<Roots, Undefined> {
    let (base, midpoints) = (from.upright().join(to.upright())?, geometry.midpoints(from, to)?);
    let lines =
        midpoints.into_iter().filter_map(|midpoint| geometry.perpendicular(midpoint.upright(), base).ok());
    Ok(Roots::lines(Frame::around([from, to]), lines, |line| line.meet(base).ok()).in_order())
}

fn at_angle(x: Operands<'_>) -> Result<[Line; 2], Undefined> {
    x.geometry().lines_at_angle(x.point(0)?, x.straight(1)?.directed(), x.complex(2)?)
}

fn fourth(x: Operands<'_>, ratio: Complex) -> Result<Value, Undefined> {
    let lines: [Line; 3] = x.each(Operands::line)?;
    let (vertex, frame) = (lines[0].meet(lines[1]), Frame::of_pencil(&lines));
    let range = Range::new(lines.map(|line| frame.line_in(line)), Undefined::NotConcurrent)?;
    let line = frame.line_out(range.fourth(ratio).plainest())?;
    Ok(vertex.map_or(line.into(), |vertex| LinearObject::from_point(vertex, line, line)).into())
}

/// Of the other coordinate on the one with this index.
fn regression(x: Operands<'_>, given: usize) -> Result<Value, Undefined> {
    let places = (0..x.count()).map(|k| x.point(k)?.position().ok_or(Undefined::UnrealCorner));
    let places: smallvec::SmallVec<[DVec2; 8]> = places.collect::<Result<_, _>>()?;
    let mean = places.iter().sum::<DVec2>() / places.len() as f64;
    let way: DVec2 = places.iter().map(|place| (place - mean) * (place - mean)[given]).sum();
    let ahead = mean + way.try_normalize().ok_or(Undefined::NoDirection)?;
    Ok(LinearObject::through(Point::at(mean)?, Point::at(ahead)?, Extent::Line)?.into())
}
