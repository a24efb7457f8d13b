//! Operations that make lines, rays, segments and vectors.

use glam::DVec2;
use poncelet_math::{
    Complex, Extent, Frame, Geometry, Line, LinearObject, Point, ProjectiveRange, Undefined, real,
};

use super::{ANGLE, CONIC, LINE, POINT, SEGMENT, icons, number, parameter, point};
use crate::Formula::{One, Several};
use crate::IconStroke::{Bar, Bezier, Dot, Oval, ResultFollows};
use crate::Relation::{ParallelTo, PassesThrough, PerpendicularTo, Touches};
use crate::motion::FastPath;
use crate::{Kind, Meaning, Needs, OpId, Operands, Operation, Roots, Value};

/// A frame so large that lines differ in it only by their directions. A frame at their common point
/// would fly off as they turn parallel.
const DIRECTION_FRAME: Frame = Frame { unit: 1e5, ..Frame::WORLD };

const LINE_RESULT: Operation = Operation { result: Some(Kind::Line), ..Operation::BASE };
const METRIC_LINE: Operation = Operation { needs: Needs::Metric, ..LINE_RESULT };

const JOIN: Operation = Operation {
    id: OpId::Line,
    parameters: &[POINT, POINT],
    formula: One(|x| join(x, Extent::Line)),
    relations: &[PassesThrough(0), PassesThrough(1)],
    fast_path: Some(FastPath::Join(Extent::Line)),
    meaning: Some(Meaning::Join),
    help: "The line through two points",
    example: "Line(C, D)",
    button_label: "Line",
    icon: &[Dot(7, 16), Dot(17, 8), ResultFollows, Bar(1, 21, 23, 3)],
    ..LINE_RESULT
};

const BISECTOR: Operation = Operation {
    id: OpId::PerpendicularBisector,
    parameters: &[POINT, POINT],
    formula: One(|x| bisector(x.geometry(), x.each(Operands::point)?)),
    meaning: Some(Meaning::PerpendicularBisector),
    help: "The line of all points equally far from two points; a curved plane has two",
    example: "PerpendicularBisector(A, C)",
    button_label: "Bisector",
    icon: &[Bar(3, 12, 21, 12), Dot(3, 12), Dot(21, 12), ResultFollows, Bar(12, 2, 12, 22)],
    ..METRIC_LINE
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
    button_label: "Angle bisector",
    icon: &[Bar(3, 20, 22, 20), Bar(3, 20, 12, 2), ResultFollows, Bar(3, 20, 22, 8)],
    ..METRIC_LINE
};

const AT_ANGLE: Operation = Operation {
    id: OpId::LineAtAngle,
    parameters: &[POINT, LINE, ANGLE],
    formula: One(|x| {
        let [line, _] = lines_at_angle(x)?;
        Ok(LinearObject::from_point(x.point(0)?, line, line).into())
    }),
    relations: &[PassesThrough(0)],
    help: "The line through a point that makes an angle with a line",
    example: "LineAtAngle(C, l, 70°)",
    button_label: "At an angle",
    icon: icons::AT_ANGLE,
    ..METRIC_LINE
};

pub(super) const ENTRIES: &[Operation] = &[
    JOIN,
    Operation {
        id: OpId::Segment,
        result: Some(Kind::Segment),
        formula: One(|x| join(x, Extent::Segment)),
        fast_path: Some(FastPath::Join(Extent::Segment)),
        help: "The segment between two points",
        example: "Segment(C, D)",
        button_label: "Segment",
        icon: &[Dot(4, 19), Dot(20, 5), ResultFollows, Bar(4, 19, 20, 5)],
        ..JOIN
    },
    Operation {
        id: OpId::Ray,
        result: Some(Kind::Ray),
        formula: One(|x| join(x, Extent::Ray)),
        fast_path: Some(FastPath::Join(Extent::Ray)),
        help: "The ray from one point through another",
        example: "Ray(C, D)",
        button_label: "Ray",
        icon: &[Dot(4, 19), Dot(13, 11), ResultFollows, Bar(4, 19, 23, 2)],
        ..JOIN
    },
    Operation {
        id: OpId::Vector,
        result: Some(Kind::Vector),
        formula: One(|x| join(x, Extent::Vector)),
        fast_path: Some(FastPath::Join(Extent::Vector)),
        help: "The arrow from one point to another",
        example: "Vector(C, D)",
        button_label: "Vector",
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
        formula: One(|x| line_through(x.geometry(), Geometry::parallel, x.point(0)?, x.linear_object(1)?)),
        needs: Needs::Affine,
        relations: &[PassesThrough(0), ParallelTo(1)],
        help: "The parallel to a line through a point; in a curved plane, the two lines have a common perpendicular through that point",
        example: "Line(C, l)",
        button_label: "Parallel",
        icon: &[Bar(2, 22, 22, 13), Dot(12, 8), ResultFollows, Bar(2, 12, 22, 3)],
        ..LINE_RESULT
    },
    Operation {
        id: OpId::PerpendicularLine,
        parameters: &[POINT, LINE],
        formula: One(|x| {
            line_through(x.geometry(), Geometry::perpendicular, x.point(0)?, x.linear_object(1)?)
        }),
        relations: &[PassesThrough(0), PerpendicularTo(1)],
        help: "The perpendicular to a line through a point",
        example: "PerpendicularLine(C, l)",
        button_label: "Perpendicular",
        icon: &[Bar(2, 18, 22, 18), Dot(12, 7), ResultFollows, Bar(12, 1, 12, 23)],
        ..METRIC_LINE
    },
    Operation {
        non_euclidean: Some(&Operation {
            formula: Several(|x| bisectors(x.geometry(), x.each(Operands::point)?)),
            ..BISECTOR
        }),
        ..BISECTOR
    },
    Operation {
        non_euclidean: Some(&Operation {
            formula: Several(|x| bisectors(x.geometry(), x.ends(0)?)),
            ..SEGMENT_BISECTOR
        }),
        ..SEGMENT_BISECTOR
    },
    Operation {
        parameters: &[LINE, LINE],
        formula: Several(|x| {
            let (l, m) = (x.linear_object(0)?, x.linear_object(1)?);
            let vertex = l.line().meet(m.line()).ok().or(l.ends().map(|[from, _]| from));
            Ok(Roots::lines(
                DIRECTION_FRAME,
                x.geometry().angle_bisectors(l.directed_line(), m.directed_line(), vertex)?,
                |_| vertex,
            ))
        }),
        help: "The two lines that halve the angles between two lines",
        example: "AngleBisector(l, m)",
        ..ANGLE_BISECTOR
    },
    Operation {
        parameters: &[POINT, point("vertex"), POINT],
        formula: Several(|x| {
            let [from, vertex, to] = x.each(Operands::point)?.map(Point::dehomogenized);
            let lines = x.geometry().angle_bisectors(vertex.join(from)?, vertex.join(to)?, Some(vertex))?;
            Ok(Roots::lines(DIRECTION_FRAME, lines, |_| Some(vertex)).with_default_count(1))
        }),
        relations: &[PassesThrough(1)],
        help: "The line that halves the angle at a vertex",
        example: "AngleBisector(B, A, C)",
        ..ANGLE_BISECTOR
    },
    Operation {
        non_euclidean: Some(&Operation {
            formula: Several(|x| {
                let through = x.point(0)?;
                Ok(Roots::lines(Frame::around([through]), lines_at_angle(x)?, |_| Some(through))
                    .with_default_count(1))
            }),
            ..AT_ANGLE
        }),
        ..AT_ANGLE
    },
    Operation {
        id: OpId::HarmonicConjugate,
        parameters: &[LINE; 3],
        formula: One(|x| fourth_line(x, real(-1.0))),
        help: "The harmonic conjugate of the third line with respect to the first two; all three must meet in one point",
        example: "HarmonicConjugate(l, m, Line(A, D))",
        button_label: "Harmonic",
        icon: icons::FOURTH_LINE,
        ..LINE_RESULT
    },
    Operation {
        id: OpId::LineWithCrossRatio,
        parameters: &[LINE, LINE, LINE, number("ratio")],
        formula: One(|x| fourth_line(x, x.complex(3)?)),
        help: "The line that forms a given cross ratio with three concurrent lines",
        example: "LineWithCrossRatio(l, m, Line(A, D), r)",
        button_label: "Fourth line",
        icon: icons::FOURTH_LINE,
        ..LINE_RESULT
    },
    Operation {
        id: OpId::Axes,
        parameters: &[CONIC],
        formula: Several(|x| {
            let conic = x.conic(0)?;
            let centre = x.geometry().centres(conic).ok().map(|centres| centres[0]);
            let centre_on = |axis: Line| centre.filter(|&centre| axis.contains(centre));
            Ok(Roots::lines(conic.frame(), x.geometry().axes(conic)?, centre_on).with_default_count(2))
        }),
        help: "The axes of a conic, the one through its foci first",
        example: "Axes(k)",
        button_label: "Axes",
        icon: &[Oval(12, 12, 9, 6), ResultFollows, Bar(1, 12, 23, 12), Bar(12, 2, 12, 22)],
        ..METRIC_LINE
    },
    Operation {
        id: OpId::Asymptote,
        parameters: &[CONIC],
        formula: Several(|x| {
            let conic = x.conic(0)?;
            let centre = x.geometry().line_at_infinity().and_then(|horizon| conic.pole(horizon).ok());
            Ok(Roots::lines(conic.frame(), x.geometry().asymptotes(conic)?, |_| centre))
        }),
        needs: Needs::Affine,
        relations: &[Touches(0)],
        help: "The asymptotes of a conic; for an ellipse they are complex",
        example: "Asymptote(Hyperbola(A, B, C))",
        button_label: "Asymptotes",
        icon: &[
            Bezier(1, 5, 9, 12, 9, 12, 1, 19),
            Bezier(23, 5, 15, 12, 15, 12, 23, 19),
            ResultFollows,
            Bar(2, 2, 22, 22),
            Bar(2, 22, 22, 2),
        ],
        ..LINE_RESULT
    },
    Operation {
        id: OpId::SplitLines,
        parameters: &[CONIC],
        formula: Several(|x| {
            let [l, m] = x.conic(0)?.as_line_pair()?;
            Ok(Roots::lines(x.conic(0)?.frame(), [l, m], |_| l.meet(m).ok()))
        }),
        help: "The two lines of a conic that is a line pair",
        example: "SplitLines(LinePair(l, n))",
        button_label: "Its lines",
        icon: icons::CROSS,
        ..LINE_RESULT
    },
    Operation {
        id: OpId::Line,
        parameters: &[parameter("segment or ray", &[Kind::Segment, Kind::Vector, Kind::Ray])],
        formula: One(|x| {
            x.ends(0).and_then(|[from, to]| Ok(LinearObject::through(from, to, Extent::Line)?.into()))
        }),
        help: "The whole line that a segment or a ray is part of",
        example: "Line(s)",
        button_label: "Whole line",
        icon: JOIN.icon,
        ..LINE_RESULT
    },
    Operation {
        id: OpId::FitLine,
        parameters: &[POINT, POINT],
        repeats: true,
        formula: One(|x| regression(x, 0)),
        help: "The least-squares line of y on x, which minimises the squared vertical distances",
        example: "FitLine(A, B, C, D)",
        icon: &[Dot(4, 15), Dot(10, 17), Dot(14, 7), Dot(20, 9), ResultFollows, Bar(1, 19, 23, 5)],
        ..LINE_RESULT
    },
    Operation {
        id: OpId::FitLineX,
        parameters: &[POINT, POINT],
        repeats: true,
        formula: One(|x| regression(x, 1)),
        help: "The least-squares line of x on y, which minimises the squared horizontal distances",
        example: "FitLineX(A, B, C, D)",
        icon: &[Dot(9, 21), Dot(7, 14), Dot(17, 10), Dot(15, 3), ResultFollows, Bar(5, 23, 19, 1)],
        ..LINE_RESULT
    },
];

fn join(operands: Operands<'_>, extent: Extent) -> Result<Value, Undefined> {
    Ok(LinearObject::through(operands.point(0)?, operands.point(1)?, extent)?.into())
}

/// Returns the parallel or the perpendicular, as `construct` makes it, to a base line through a point.
fn line_through(
    geometry: &Geometry,
    construct: fn(&Geometry, Point, Line) -> Result<Line, Undefined>,
    point: Point,
    base: &LinearObject,
) -> Result<Value, Undefined> {
    let directed = construct(geometry, point.dehomogenized(), base.directed_line())?;
    Ok(LinearObject::from_point(point, construct(geometry, point, base.line())?, directed).into())
}

fn bisector(geometry: &Geometry, [from, to]: [Point; 2]) -> Result<Value, Undefined> {
    let base = LinearObject::through(from, to, Extent::Line)?;
    line_through(geometry, Geometry::perpendicular, geometry.midpoint(from, to)?, &base)
}

/// Returns the perpendicular bisectors of two points; a curved plane has two.
fn bisectors(geometry: &Geometry, [from, to]: [Point; 2]) -> Result<Roots, Undefined> {
    let base = from.dehomogenized().join(to.dehomogenized())?;
    let midpoints = geometry.midpoints(from, to)?;
    let lines = midpoints
        .into_iter()
        .filter_map(|midpoint| geometry.perpendicular(midpoint.dehomogenized(), base).ok());
    Ok(Roots::lines(Frame::around([from, to]), lines, |line| line.meet(base).ok()).with_stable_order())
}

fn lines_at_angle(x: Operands<'_>) -> Result<[Line; 2], Undefined> {
    x.geometry().lines_at_angle(x.point(0)?, x.linear_object(1)?.directed_line(), x.complex(2)?)
}

/// Returns the line that has a given cross ratio with the first three operands.
fn fourth_line(x: Operands<'_>, ratio: Complex) -> Result<Value, Undefined> {
    let lines: [Line; 3] = x.each(Operands::line)?;
    let vertex = lines[0].meet(lines[1]);
    let frame = Frame::around_pencil(&lines);
    let range = ProjectiveRange::new(lines.map(|line| frame.line_to_local(line)), Undefined::NotConcurrent)?;
    let line = frame.line_to_world(range.fourth_with_cross_ratio(ratio).real_if_possible())?;
    Ok(vertex.map_or(line.into(), |vertex| LinearObject::from_point(vertex, line, line)).into())
}

/// Returns the least-squares line through the operands. `independent_axis` is 0 for x and 1 for y.
fn regression(x: Operands<'_>, independent_axis: usize) -> Result<Value, Undefined> {
    let positions = (0..x.count()).map(|k| x.point(k)?.position().ok_or(Undefined::UnrealCorner));
    let positions: smallvec::SmallVec<[DVec2; 8]> = positions.collect::<Result<_, _>>()?;
    let mean = positions.iter().sum::<DVec2>() / positions.len() as f64;
    let direction: DVec2 =
        positions.iter().map(|position| (position - mean) * (position - mean)[independent_axis]).sum();
    let ahead = mean + direction.try_normalize().ok_or(Undefined::NoDirection)?;
    Ok(LinearObject::through(Point::from_position(mean)?, Point::from_position(ahead)?, Extent::Line)?.into())
}
