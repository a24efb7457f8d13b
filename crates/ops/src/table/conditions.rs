//! Conditions that can be tested, or required with `Require`.

use poncelet_math::{Frame, Range, Triple, Undefined, tolerance};

use super::measures::amid_operands;
use super::{CONIC, LINE, PATH, POINT, icons, parameter};
use crate::Formula::One;
use crate::IconStroke::{Bar, Makes};
use crate::Kind::*;
use crate::Notation::Infix;
use crate::residual::{ResidualFn, one};
use crate::{
    ConditionMark, Follower, Kind, Needs, OpId, Operands, Operation, Parameter, Predicate, Value, residual,
};

const CONDITION: Operation = Operation {
    result: Some(Kind::Boolean),
    annotation: Some(amid_operands),
    icon: icons::QUESTION,
    ..Operation::BASE
};

const ON_PATH_RESIDUAL: ResidualFn = |x, frame| residual::off_path(x.point(0).ok()?, x.value(1).ok()?, frame);

const TANGENCY: Operation = Operation {
    id: OpId::IsTangent,
    parameters: &[LINE, parameter("curve", &[Conic, Arc, Cubic])],
    formula: One(|x| touches(x.line(0)?, x.value(1)?)),
    misfit: Some(|x, frame| residual::off_contact(x.value(0).ok()?, x.value(1).ok()?, frame)),
    predicate: Some(Predicate::Tangent),
    mark: Some(ConditionMark::PointOfContact),
    help: "Whether a line touches a conic or a cubic",
    example: "IsTangent(n, c)",
    word: "Touching?",
    ..CONDITION
};

const fn equality(parameters: &'static [Parameter], example: &'static str, label: &'static str) -> Operation {
    Operation {
        id: OpId::Equal,
        notation: Infix(1),
        parameters,
        formula: One(|x| Ok(Value::Boolean(x.value(0)?.is_same(x.value(1)?)))),
        misfit: Some(|x, frame| residual::difference(x.value(0).ok()?, x.value(1).ok()?, frame)),
        predicate: Some(Predicate::Equal),
        mark: Some(ConditionMark::Equality),
        help: "Whether the two are the same; angles may differ by whole turns",
        example,
        word: label,
        icon: &[Makes, Bar(4, 9, 20, 9), Bar(4, 15, 20, 15)],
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
                points.map(|point| Frame::around(points).point_in(point))
            })
        }),
        misfit: Some(|x, frame| one(frame.off_line(x.each(Operands::point).ok()?))),
        predicate: Some(Predicate::Collinear),
        mark: Some(ConditionMark::CommonLine),
        help: "Whether the points lie on one line",
        example: "AreCollinear(P, M, D)",
        word: "Collinear?",
        ..CONDITION
    },
    Operation {
        id: OpId::AreConcurrent,
        parameters: &[LINE; 3],
        repeats: true,
        formula: One(|x| {
            are_dependent(x, Operands::line, |lines| lines.map(|line| Frame::of_pencil(&lines).line_in(line)))
        }),
        misfit: Some(|x, frame| one(frame.off_point(x.each(Operands::line).ok()?))),
        predicate: Some(Predicate::Concurrent),
        mark: Some(ConditionMark::CommonPoint),
        help: "Whether the lines pass through one point, which may be at infinity",
        example: "AreConcurrent(l, n, s)",
        word: "Concurrent?",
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
        needs: Needs::Measure,
        misfit: Some(|x, frame| {
            let circle = x.geometry().circumcircle(x.each(Operands::point).ok()?, 0).ok()?;
            one(frame.beside_conic(x.point(3).ok()?, &circle))
        }),
        predicate: Some(Predicate::Concyclic),
        mark: Some(ConditionMark::CommonCircle),
        help: "Whether the points lie on one circle",
        example: "AreConcyclic(A, B, C, D)",
        word: "Concyclic?",
        ..CONDITION
    },
    Operation {
        id: OpId::AreParallel,
        parameters: &[LINE, LINE],
        formula: One(|x| x.geometry().are_parallel(x.line(0)?, x.line(1)?).map(Value::Boolean)),
        needs: Needs::Infinity,
        misfit: Some(|x, frame| one(x.geometry().off_parallel(x.line(0).ok()?, x.line(1).ok()?, frame))),
        predicate: Some(Predicate::Parallel),
        mark: Some(ConditionMark::ParallelArrows),
        help: "Whether two lines have no crossing short of infinity",
        example: "AreParallel(m, n)",
        word: "Parallel?",
        ..CONDITION
    },
    Operation {
        id: OpId::ArePerpendicular,
        parameters: &[LINE, LINE],
        formula: One(|x| x.geometry().are_perpendicular(x.line(0)?, x.line(1)?).map(Value::Boolean)),
        needs: Needs::Measure,
        misfit: Some(|x, _| one(x.geometry().cosine_between(x.line(0).ok()?, x.line(1).ok()?))),
        predicate: Some(Predicate::Perpendicular),
        mark: Some(ConditionMark::RightAngle),
        help: "Whether two lines are at right angles",
        example: "ArePerpendicular(m, s)",
        word: "Perpendicular?",
        ..CONDITION
    },
    Operation {
        id: OpId::IsOn,
        parameters: &[POINT, PATH],
        formula: One(|x| Ok(Value::Boolean(is_on(x.point(0)?, x.value(1)?)))),
        misfit: Some(ON_PATH_RESIDUAL),
        predicate: Some(Predicate::OnPath),
        mark: Some(ConditionMark::PointOnPath),
        help: "Whether a point lies on a line, a curve or the outline of a polygon",
        example: "IsOn(P, c)",
        word: "On it?",
        ..CONDITION
    },
    Operation {
        id: OpId::IsOn,
        parameters: &[POINT, parameter("locus", &[Locus])],
        formula: One(|x| {
            let position = x.point(0)?.position();
            let locus = x.locus(1)?;
            let distance = position
                .and_then(|position| Some(Follower::new(locus, Some(position)).ok()?.put.distance(position)));
            Ok(Value::Boolean(
                distance.is_some_and(|distance| distance <= 100.0 * tolerance::CLOSE * locus.extent()),
            ))
        }),
        misfit: Some(ON_PATH_RESIDUAL),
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
        word: "",
        ..TANGENCY
    },
    Operation {
        parameters: &[CONIC, CONIC],
        formula: One(|x| x.conic(0)?.touches_conic(x.conic(1)?).map(Value::Boolean)),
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
        holds &= Range::new(to_local(three), Undefined::NotCollinear).err() != Some(Undefined::NotCollinear);
    }
    Ok(Value::Boolean(holds))
}

fn is_on(point: poncelet_math::Point, path: &Value) -> bool {
    let is_on_carrier = match path {
        Value::Straight(straight) => straight.line().holds(point),
        Value::Conic(conic) => conic.holds(point),
        Value::Arc(arc) => arc.conic().holds(point),
        Value::Cubic(cubic) => cubic.holds(point),
        _ => {
            let foot =
                point.position().and_then(|position| poncelet_math::Point::at(path.nearest(position)?).ok());
            foot.is_some_and(|foot| Value::Point(foot).is_same(&point.into()))
        }
    };
    is_on_carrier && path.reaches(point)
}

fn touches(line: poncelet_math::Line, curve: &Value) -> Result<Value, Undefined> {
    Ok(Value::Boolean(match curve {
        Value::Conic(conic) => conic.touches(line),
        Value::Arc(arc) => arc.conic().touches(line) && arc.reaches(arc.conic().pole(line)?),
        Value::Cubic(cubic) => {
            let points = cubic.meet_line(line)?;
            (0..3).any(|k| Value::Point(points[k]).is_same(&points[(k + 1) % 3].into()))
        }
        _ => return Err(Undefined::WrongKind),
    }))
}
