//! Arithmetic on coordinates. Its results are points, since a vector of no length has no value.

use poncelet_math::{Complex, ONE, Point, Triple, Undefined, ZERO, real};

use super::{LINE, NEGATION, icons, number, parameter};
use crate::Formula::One;
use crate::Notation::{Call, Infix, Prefix};
use crate::{Kind, Number, OpId, Operands, Operation, Parameter, Value};

const PAIR: Parameter = parameter("point or vector", &[Kind::Point, Kind::Vector]);
const PAIRS: Operation = Operation { parameters: &[PAIR, PAIR], icon: icons::ARROW, ..Operation::BASE };

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        id: OpId::Add,
        notation: Infix(2),
        formula: One(|x| point(pair(x, 0)? + pair(x, 1)?)),
        help: "The point with the sums of their coordinates",
        example: "B + v",
        ..PAIRS
    },
    Operation {
        id: OpId::Minus,
        notation: Infix(2),
        formula: One(|x| point(pair(x, 0)? - pair(x, 1)?)),
        help: "The point with the differences of their coordinates",
        example: "D - B",
        ..PAIRS
    },
    Operation {
        id: OpId::Multiply,
        notation: Infix(3),
        parameters: &[number("factor"), PAIR],
        formula: One(|x| point(pair(x, 1)? * x.complex(0)?)),
        help: "The point with a multiple of the coordinates",
        example: "r * v",
        ..PAIRS
    },
    Operation {
        id: OpId::Divide,
        notation: Infix(3),
        parameters: &[PAIR, number("divisor")],
        formula: One(|x| match x.complex(1)? {
            ZERO => Err(Undefined::DivisionByZero),
            divisor => point(pair(x, 0)?.to_array().map(|entry| entry / divisor).into()),
        }),
        help: "The point with a fraction of the coordinates",
        example: "(A + B + C) / 3",
        ..PAIRS
    },
    Operation {
        id: OpId::Minus,
        notation: Prefix(NEGATION),
        parameters: &[PAIR],
        formula: One(|x| point(pair(x, 0)? * real(-1.0))),
        help: "The point with the opposite coordinates",
        example: "-D",
        ..PAIRS
    },
    Operation {
        id: OpId::Dot,
        notation: Call,
        result: Some(Kind::Number),
        formula: One(|x| Ok(Number::plain(pair(x, 0)?.dot(pair(x, 1)?)).into())),
        help: "The scalar product",
        example: "Dot(v, D)",
        ..PAIRS
    },
    Operation {
        id: OpId::Direction,
        parameters: &[LINE],
        formula: One(|x| {
            point(Triple::from(
                x.straight(0)?.directed().course().ok_or(Undefined::NoDirection)?.1.extend(0.0),
            ))
        }),
        help: "The point one unit from the origin in the direction of a line",
        example: "Direction(m)",
        ..PAIRS
    },
    Operation {
        id: OpId::Slope,
        parameters: &[LINE],
        result: Some(Kind::Number),
        formula: One(|x| match x.line(0)?.coordinates() {
            [_, ZERO, _] => Err(Undefined::DivisionByZero),
            [a, b, _] => Ok(Number::plain(Complex::fdiv(ZERO - a, b)).into()),
        }),
        annotation: Some(super::measures::beside),
        help: "How far a line rises for each unit to the right",
        example: "Slope(m)",
        ..PAIRS
    },
];

/// With z = 0.
fn pair(x: Operands<'_>, k: usize) -> Result<Triple, Undefined> {
    let [from, to] = x.point(k).map(|to| [Point::ORIGIN, to]).or_else(|_| x.ends(k))?;
    to.affine().zip(from.affine()).map(|(to, from)| to - from).ok_or(Undefined::AtInfinity)
}

fn point(pair: Triple) -> Result<Value, Undefined> {
    Ok(Point::new(Triple { z: ONE, ..pair })?.into())
}
