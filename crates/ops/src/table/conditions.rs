//! Conditions that can be tested, or required with `Require`.

use poncelet_math::{Frame, ProjectiveRange, Triple, Undefined, tolerance};

use super::measures::amid_operands;
use super::{CONIC, LINE, PATH, POINT, icons, parameter};
use crate::Formula::One;
use crate::IconStroke::{Bar, ResultFollows};
use crate::Kind::*;
use crate::Notation::Infix;
use crate::residual::{ResidualFn, single_residual};
use crate::{
    ConditionMark, Kind, LocusPosition, Needs, OpId, Operands, Operation, Parameter, Predicate, Value,
    residual,
};

const CONDITION: Operation = Operation {
    result: Some(Kind::Boolean),
    annotation: Some(amid_operands),
    icon: icons::QUESTION,
    ..Operation::BASE
};

const ON_PATH_RESIDUAL: ResidualFn =
    |x, frame| residual::incidence(x.point(0).ok()?, x.value(1).ok()?, frame);

const TANGENCY: Operation = Operation {
    id: OpId::IsTangent,
    parameters: &[LINE, parameter("curve", &[Conic, Arc, Cubic])],
    formula: One(|x| touches(x.line(0)?, x.value(1)?)),
    residual: Some(|x, frame| residual::tangency(x.value(0).ok()?, x.value(1).ok()?, frame)),
    predicate: Some(Predicate::Tangent),
    mark: Some(ConditionMark::PointOfContact),
    help: "Whether a line touches a conic or a cubic",
    example: "IsTangent(n, c)",
    button_label: "Touching?",
    ..CONDITION
};

const fn equality(parameters: &'static [Parameter], example: &'static str, label: &'static str) -> Operation {
    Operation {
        id: OpId::Equal,
        notation: Infix(1),
        parameters,
        formula: One(|x| Ok(Value::Boolean(x.value(0)?.is_same(x.value(1)?)))),
        residual: Some(|x, frame| residual::difference(x.value(0).ok()?, x.value(1).ok()?, frame)),
        predicate: Some(Predicate::Equal),
        mark: Some(ConditionMark::Equality),
        help: "Whether two numbers or objects are equal; angles may differ by multiples of 360°",
        example,
        button_label: label,
        icon: &[ResultFollows, Bar(4, 9, 20, 9), Bar(4, 15, 20, 15)],
        ..CONDITION
    }
}

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        id: OpId::AreCollinear,
        parameters: &[POINT; 3],
        repeats: true,
        formula: One(|x| {
            are_dependent(x, Operands::point, |points| {
                points.map(|point| Frame::around(points).point_to_local(point))
            })
        }),
        residual: Some(|x, frame| {
            single_residual(frame.collinearity_residual(x.each(Operands::point).ok()?))
        }),
        predicate: Some(Predicate::Collinear),
        mark: Some(ConditionMark::CommonLine),
        help: "Whether the points lie on one line",
        example: "AreCollinear(P, M, D)",
        button_label: "Collinear?",
        ..CONDITION
    },
    Operation {
        id: OpId::AreConcurrent,
        parameters: &[LINE; 3],
        repeats: true,
        formula: One(|x| {
            are_dependent(x, Operands::line, |lines| {
                lines.map(|line| Frame::around_pencil(&lines).line_to_local(line))
            })
        }),
        residual: Some(|x, frame| single_residual(frame.concurrency_residual(x.each(Operands::line).ok()?))),
        predicate: Some(Predicate::Concurrent),
        mark: Some(ConditionMark::CommonPoint),
        help: "Whether the lines pass through one point, which may be at infinity",
        example: "AreConcurrent(l, n, s)",
        button_label: "Concurrent?",
        ..CONDITION
    },
    Operation {
        id: OpId::AreConcyclic,
        parameters: &[POINT; 4],
        repeats: true,
        formula: One(|x| {
            let [a, b, c] = x.each(Operands::point)?;
            (3..x.count())
                .try_fold(true, |all, k| Ok(x.geometry().are_concyclic([a, b, c, x.point(k)?]) && all))
                .map(Value::Boolean)
        }),
        needs: Needs::Metric,
        residual: Some(|x, frame| {
            let circle = x.geometry().circumcircle(x.each(Operands::point).ok()?, 0).ok()?;
            single_residual(frame.point_conic_residual(x.point(3).ok()?, &circle))
        }),
        predicate: Some(Predicate::Concyclic),
        mark: Some(ConditionMark::CommonCircle),
        help: "Whether the points lie on one circle",
        example: "AreConcyclic(A, B, C, D)",
        button_label: "Concyclic?",
        ..CONDITION
    },
    Operation {
        id: OpId::AreParallel,
        parameters: &[LINE, LINE],
        formula: One(|x| x.geometry().are_parallel(x.line(0)?, x.line(1)?).map(Value::Boolean)),
        needs: Needs::Affine,
        residual: Some(|x, frame| {
            single_residual(x.geometry().parallelism_residual(x.line(0).ok()?, x.line(1).ok()?, frame))
        }),
        predicate: Some(Predicate::Parallel),
        mark: Some(ConditionMark::ParallelArrows),
        help: "Whether two lines are parallel, that is, do not cross at any finite point",
        example: "AreParallel(m, n)",
        button_label: "Parallel?",
        ..CONDITION
    },
    Operation {
        id: OpId::ArePerpendicular,
        parameters: &[LINE, LINE],
        formula: One(|x| x.geometry().are_perpendicular(x.line(0)?, x.line(1)?).map(Value::Boolean)),
        needs: Needs::Metric,
        residual: Some(|x, _| single_residual(x.geometry().cosine_between(x.line(0).ok()?, x.line(1).ok()?))),
        predicate: Some(Predicate::Perpendicular),
        mark: Some(ConditionMark::RightAngle),
        help: "Whether two lines are at right angles",
        example: "ArePerpendicular(m, s)",
        button_label: "Perpendicular?",
        ..CONDITION
    },
    Operation {
        id: OpId::IsOn,
        parameters: &[POINT, PATH],
        formula: One(|x| Ok(Value::Boolean(is_on(x.point(0)?, x.value(1)?)))),
        residual: Some(ON_PATH_RESIDUAL),
        predicate: Some(Predicate::OnPath),
        mark: Some(ConditionMark::PointOnPath),
        help: "Whether a point lies on a line, a curve or the outline of a polygon",
        example: "IsOn(P, c)",
        button_label: "On it?",
        ..CONDITION
    },
    Operation {
        id: OpId::IsOn,
        parameters: &[POINT, parameter("locus", &[Locus])],
        formula: One(|x| {
            let position = x.point(0)?.position();
            let locus = x.locus(1)?;
            let distance = position.and_then(|position| {
                Some(LocusPosition::new(locus, Some(position)).ok()?.position.distance(position))
            });
            Ok(Value::Boolean(
                distance.is_some_and(|distance| {
                    distance <= 100.0 * tolerance::RELATION * locus.construction_size()
                }),
            ))
        }),
        residual: Some(ON_PATH_RESIDUAL),
        predicate: Some(Predicate::OnPath),
        mark: Some(ConditionMark::PointOnPath),
        help: "Whether a point lies on a locus",
        example: "IsOn(M, g)",
        ..CONDITION
    },
    TANGENCY,
    Operation {
        parameters: &[parameter("curve", &[Conic, Arc, Cubic]), LINE],
        formula: One(|x| touches(x.line(1)?, x.value(0)?)),
        example: "IsTangent(q, m)",
        button_label: "",
        ..TANGENCY
    },
    Operation {
        parameters: &[CONIC, CONIC],
        formula: One(|x| x.conic(0)?.is_tangent_to_conic(x.conic(1)?).map(Value::Boolean)),
        help: "Whether two conics touch",
        example: "IsTangent(c, k)",
        ..TANGENCY
    },
    equality(&[parameter("number", &[Number]); 2], "Distance(P, M) == Distance(M, D)", "Equal?"),
    equality(
        &[parameter(
            "object",
            &[Point, Line, Ray, Segment, Vector, Conic, Cubic, Collineation, Correlation, Boolean],
        ); 2],
        "Center(c) == A",
        "",
    ),
    // Only a statement or the solver may make this, since the figure must then be moved to meet it.
    Operation {
        id: OpId::Require,
        parameters: &[parameter("condition", &[Boolean])],
        formula: One(|x| x.value(0).cloned()),
        annotation: None,
        ..CONDITION
    },
];

/// Tests whether points are collinear, or dually whether lines are concurrent.
///
/// Each operand is tested with the first two and with the two before it. `to_local` gives the coordinates
/// of three of them in a frame that suits them.
fn are_dependent<'a, T: Copy>(
    x: Operands<'a>,
    read: fn(Operands<'a>, usize) -> Result<T, Undefined>,
    to_local: fn([T; 3]) -> [Triple; 3],
) -> Result<Value, Undefined> {
    let mut holds = true;
    for indices in (2..x.count()).flat_map(|k| [[0, 1, k], [k - 2, k - 1, k]]) {
        let three = x.each(|x, k| read(x, indices[k]))?;
        holds &= ProjectiveRange::new(to_local(three), Undefined::NotCollinear).err()
            != Some(Undefined::NotCollinear);
    }
    Ok(Value::Boolean(holds))
}

fn is_on(point: poncelet_math::Point, path: &Value) -> bool {
    let is_on_carrier = match path {
        Value::Straight(straight) => straight.line().contains(point),
        Value::Conic(conic) => conic.contains(point),
        Value::Arc(arc) => arc.conic().contains(point),
        Value::Cubic(cubic) => cubic.contains(point),
        _ => {
            let foot = point.position().and_then(|position| {
                poncelet_math::Point::from_position(path.nearest_position(position)?).ok()
            });
            foot.is_some_and(|foot| Value::Point(foot).is_same(&point.into()))
        }
    };
    is_on_carrier && path.is_within_ends(point)
}

fn touches(line: poncelet_math::Line, curve: &Value) -> Result<Value, Undefined> {
    Ok(Value::Boolean(match curve {
        Value::Conic(conic) => conic.is_tangent_to_line(line),
        Value::Arc(arc) => arc.conic().is_tangent_to_line(line) && arc.covers(arc.conic().pole(line)?),
        Value::Cubic(cubic) => {
            let points = cubic.intersect_line(line)?;
            (0..3).any(|k| Value::Point(points[k]).is_same(&points[(k + 1) % 3].into()))
        }
        _ => return Err(Undefined::WrongKind),
    }))
}
