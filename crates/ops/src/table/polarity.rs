//! Poles, polars and tangents.

use arrayvec::ArrayVec;
use poncelet_math::{Line, LinearObject, Undefined};

use super::{CONIC, CUBIC, LINE, POINT, icons, line};
use crate::Formula::{One, Several};
use crate::IconStroke::{Bar, Dot, Oval, ResultFollows};
use crate::Relation::{PassesThrough, Touches};
use crate::{Kind, OpId, Operands, Operation, Parameter, Roots};

const TANGENT: Operation =
    Operation { id: OpId::Tangent, result: Some(Kind::Line), button_label: "Tangents", ..Operation::BASE };
const COMMON_TANGENT: Operation =
    Operation { relations: &[Touches(0), Touches(1)], icon: icons::COMMON_TANGENTS, ..TANGENT };
const KNOWN_TANGENT: Parameter = line("known tangent");

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        id: OpId::Polar,
        parameters: &[POINT, CONIC],
        result: Some(Kind::Line),
        formula: One(|x| Ok(x.conic(1)?.polar(x.point(0)?)?.into())),
        help: "The polar line of a point",
        example: "Polar(D, c)",
        button_label: "Polar",
        icon: &[Oval(9, 12, 8, 8), Dot(22, 12), ResultFollows, Bar(14, 1, 14, 23)],
        ..Operation::BASE
    },
    Operation {
        id: OpId::Polar,
        parameters: &[LINE, CONIC],
        formula: One(|x| Ok(x.conic(1)?.pole(x.line(0)?)?.into())),
        help: "The pole of a line",
        example: "Polar(n, c)",
        button_label: "Pole",
        icon: &[Oval(9, 12, 8, 8), Bar(14, 1, 14, 23), ResultFollows, Dot(22, 12)],
        ..Operation::BASE
    },
    Operation {
        parameters: &[POINT, CONIC],
        formula: Several(|x| {
            let (from, conic) = (x.point(0)?, x.conic(1)?);
            Ok(Roots::lines(conic.frame(), conic.tangents_from(from)?, |_| Some(from)))
        }),
        relations: &[PassesThrough(0), Touches(1)],
        help: "The two tangents from a point to a conic",
        example: "Tangent(D, c)",
        icon: &[Oval(8, 12, 6, 6), Dot(22, 12), ResultFollows, Bar(22, 12, 3, 3), Bar(22, 12, 3, 21)],
        ..TANGENT
    },
    Operation {
        parameters: &[POINT, CUBIC],
        formula: One(|x| {
            let line = x.cubic(1)?.tangent_at(x.point(0)?)?;
            Ok(LinearObject::from_point(x.point(0)?, line, line).into())
        }),
        relations: &[PassesThrough(0)],
        help: "The tangent at a point of a cubic",
        example: "Tangent(B, q)",
        button_label: "Tangent",
        icon: icons::TANGENT,
        ..TANGENT
    },
    Operation {
        parameters: &[CONIC, CONIC],
        formula: Several(|x| tangent_roots(x, x.conic(0)?.common_tangents(x.conic(1)?)?)),
        help: "The four lines that touch two conics",
        example: "Tangent(c, Circle(D, r))",
        ..COMMON_TANGENT
    },
    Operation {
        id: OpId::OtherTangent,
        parameters: &[CONIC, CONIC, KNOWN_TANGENT, KNOWN_TANGENT],
        formula: Several(|x| tangent_roots(x, other_tangents(x)?)),
        help: "The other two lines that touch two conics",
        example: "OtherTangent(c, Circle((9, 0), 4), [0 : 1 : 4], [0 : 1 : -4])",
        button_label: "Other tangents",
        ..COMMON_TANGENT
    },
    Operation {
        id: OpId::OtherTangent,
        parameters: &[CONIC, CONIC, KNOWN_TANGENT, KNOWN_TANGENT, KNOWN_TANGENT],
        formula: One(|x| Ok(other_tangents(x)?[0].into())),
        help: "The fourth line that touches two conics",
        example: "OtherTangent(c, Circle((10, 0), 4), [0 : 1 : 4], [0 : 1 : -4], [4 : 3 : -20])",
        button_label: "Other tangent",
        ..COMMON_TANGENT
    },
];

/// Wraps common tangents of the first two operands as roots.
fn tangent_roots(x: Operands<'_>, lines: impl IntoIterator<Item = Line>) -> Result<Roots, Undefined> {
    let first = x.conic(0)?;
    Ok(Roots::lines(first.common_frame(x.conic(1)?), lines, |line| first.pole(line).ok()))
}

/// Returns the common tangents of two conics other than those that the remaining operands give.
fn other_tangents(x: Operands<'_>) -> Result<ArrayVec<Line, 2>, Undefined> {
    let known: ArrayVec<_, 3> = (2..x.count()).map(|k| x.line(k)).collect::<Result<_, _>>()?;
    x.conic(0)?.other_common_tangents(x.conic(1)?, &known)
}
