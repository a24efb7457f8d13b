//! Comparisons, Boolean operators and `If`.

use poncelet_math::{Undefined, tolerance};

use super::{icons, number, parameter};
use crate::Formula::One;
use crate::Kind::*;
use crate::Notation::Infix;
use crate::{OpId, Operands, Operation, Parameter, Value};

const CONDITION: Parameter = parameter("condition", &[Boolean]);
const OBJECT: Parameter = parameter(
    "object",
    &[Number, Point, Line, Ray, Segment, Vector, Conic, Arc, Cubic, Polygon, Boolean, Text, Picture],
);
const LOGIC: Operation = Operation { result: Some(Boolean), icon: icons::QUESTION, ..Operation::BASE };
const IF: Operation = Operation {
    id: OpId::If,
    parameters: &[CONDITION, OBJECT],
    result: None,
    formula: One(|x| match holds(x, 0)? {
        false if x.count() < 3 => Err(Undefined::ConditionFails),
        is_first => x.value(if is_first { 1 } else { 2 }).cloned(),
    }),
    help: "An object that has a value only while a condition holds",
    example: "If(r > 1, C)",
    ..LOGIC
};

macro_rules! comparison {
    ($id:ident, $sign:literal, $test:ident, $help:literal) => {
        Operation {
            id: OpId::$id,
            notation: Infix(1),
            parameters: &[number("a"), number("b")],
            formula: One(|x| Ok(Value::Boolean(compare(x)?.$test()))),
            help: $help,
            example: concat!("r ", $sign, " 3"),
            ..LOGIC
        }
    };
}

pub(super) const ENTRIES: &[Operation] = &[
    comparison!(Less, "<", is_lt, "Whether one real number is less than another"),
    comparison!(LessOrEqual, "<=", is_le, "Whether one real number is less than or equal to another"),
    comparison!(Greater, ">", is_gt, "Whether one real number is greater than another"),
    comparison!(GreaterOrEqual, ">=", is_ge, "Whether one real number is greater than or equal to another"),
    Operation {
        id: OpId::Not,
        parameters: &[CONDITION],
        formula: One(|x| Ok(Value::Boolean(!holds(x, 0)?))),
        help: "Whether a condition fails",
        example: "Not(IsOn(D, c))",
        ..LOGIC
    },
    Operation {
        id: OpId::And,
        parameters: &[CONDITION; 2],
        formula: One(|x| Ok(Value::Boolean(holds(x, 0)? && holds(x, 1)?))),
        help: "Whether both conditions hold",
        example: "And(r > 1, r < 3)",
        ..LOGIC
    },
    Operation {
        id: OpId::Or,
        parameters: &[CONDITION; 2],
        formula: One(|x| Ok(Value::Boolean(holds(x, 0)? || holds(x, 1)?))),
        help: "Whether at least one of two conditions holds",
        example: "Or(r < 1, r > 3)",
        ..LOGIC
    },
    Operation {
        id: OpId::IsDefined,
        parameters: &[OBJECT],
        formula: One(|x| Ok(Value::Boolean(x.value(0).is_ok_and(Value::is_real)))),
        help: "Whether an object has a real value",
        example: "IsDefined(X)",
        ..LOGIC
    },
    IF,
    Operation {
        parameters: &[CONDITION, OBJECT, Parameter { label: "other object", ..OBJECT }],
        help: "The first object while a condition holds, otherwise the second; both must be of the same kind",
        example: "If(r > 1, C, D)",
        ..IF
    },
];

fn holds(x: Operands<'_>, k: usize) -> Result<bool, Undefined> {
    Ok(*x.value(k)? == Value::Boolean(true))
}

/// Compares two real operands. Numbers that differ only by rounding count as equal.
fn compare(x: Operands<'_>) -> Result<std::cmp::Ordering, Undefined> {
    let [a, b] = x.each(Operands::real)?;
    let gap = a - b;
    Ok(if gap.abs() <= tolerance::COINCIDENCE * a.abs().max(b.abs()) { 0.0 } else { gap }.total_cmp(&0.0))
}
