//! Arithmetic on coordinates. The results are points, since a vector of length zero is undefined.

use poncelet_math::{Complex, ONE, Point, Triple, Undefined, ZERO, real};

use super::{LINE, NEGATION_PRECEDENCE, icons, number, parameter};
use crate::Formula::One;
use crate::Notation::{Call, Infix, Prefix};
use crate::{Kind, Number, OpId, Operands, Operation, Parameter, Value};

const POINT_OR_VECTOR: Parameter = parameter("point or vector", &[Kind::Point, Kind::Vector]);
const VECTOR_ARITHMETIC: Operation =
    Operation { parameters: &[POINT_OR_VECTOR, POINT_OR_VECTOR], icon: icons::ARROW, ..Operation::BASE };

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        id: OpId::Add,
        notation: Infix(2),
        formula: One(|x| point_at(coordinates(x, 0)? + coordinates(x, 1)?)),
        help: "The sum of two points or vectors, as a point",
        example: "B + v",
        ..VECTOR_ARITHMETIC
    },
    Operation {
        id: OpId::Minus,
        notation: Infix(2),
        formula: One(|x| point_at(coordinates(x, 0)? - coordinates(x, 1)?)),
        help: "The difference of two points or vectors, as a point",
        example: "D - B",
        ..VECTOR_ARITHMETIC
    },
    Operation {
        id: OpId::Multiply,
        notation: Infix(3),
        parameters: &[number("factor"), POINT_OR_VECTOR],
        formula: One(|x| point_at(coordinates(x, 1)? * x.complex(0)?)),
        help: "A point or vector multiplied by a number, as a point",
        example: "r * v",
        ..VECTOR_ARITHMETIC
    },
    Operation {
        id: OpId::Divide,
        notation: Infix(3),
        parameters: &[POINT_OR_VECTOR, number("divisor")],
        formula: One(|x| match x.complex(1)? {
            ZERO => Err(Undefined::DivisionByZero),
            divisor => point_at(coordinates(x, 0)?.to_array().map(|entry| entry / divisor).into()),
        }),
        help: "A point or vector divided by a number, as a point",
        example: "(A + B + C) / 3",
        ..VECTOR_ARITHMETIC
    },
    Operation {
        id: OpId::Minus,
        notation: Prefix(NEGATION_PRECEDENCE),
        parameters: &[POINT_OR_VECTOR],
        formula: One(|x| point_at(coordinates(x, 0)? * real(-1.0))),
        help: "The negative of a point or vector, as a point",
        example: "-D",
        ..VECTOR_ARITHMETIC
    },
    Operation {
        id: OpId::Dot,
        notation: Call,
        result: Some(Kind::Number),
        formula: One(|x| Ok(Number::scalar(coordinates(x, 0)?.dot(coordinates(x, 1)?)).into())),
        help: "The scalar product",
        example: "Dot(v, D)",
        ..VECTOR_ARITHMETIC
    },
    Operation {
        id: OpId::Direction,
        parameters: &[LINE],
        formula: One(|x| {
            point_at(Triple::from(
                x.linear_object(0)?
                    .directed_line()
                    .foot_and_direction()
                    .ok_or(Undefined::NoDirection)?
                    .1
                    .extend(0.0),
            ))
        }),
        help: "The point one unit from the origin in the direction of a line",
        example: "Direction(m)",
        ..VECTOR_ARITHMETIC
    },
    Operation {
        id: OpId::Slope,
        parameters: &[LINE],
        result: Some(Kind::Number),
        formula: One(|x| match x.line(0)?.coordinates() {
            [_, ZERO, _] => Err(Undefined::DivisionByZero),
            [a, b, _] => Ok(Number::scalar(Complex::fdiv(ZERO - a, b)).into()),
        }),
        annotation: Some(super::measures::amid_operands),
        help: "How far a line rises for each unit to the right",
        example: "Slope(m)",
        ..VECTOR_ARITHMETIC
    },
];

/// Returns the Cartesian coordinates of operand `k`, a point or a vector, as a triple with z = 0.
fn coordinates(x: Operands<'_>, k: usize) -> Result<Triple, Undefined> {
    let [from, to] = x.point(k).map(|to| [Point::ORIGIN, to]).or_else(|_| x.ends(k))?;
    to.affine().zip(from.affine()).map(|(to, from)| to - from).ok_or(Undefined::AtInfinity)
}

fn point_at(coordinates: Triple) -> Result<Value, Undefined> {
    Ok(Point::from_triple(Triple { z: ONE, ..coordinates })?.into())
}
