use poncelet_math::Undefined::DivisionByZero;
use poncelet_math::{Complex, Undefined, ZERO, as_real, modulus, polynomial, real, sqrt};

use super::{icons, number};
use crate::Formula::{One, Several};
use crate::Notation::{Call, Infix, Prefix};
use crate::{Kind, Number, OpId, Operands, Operation, Roots, Value};

/// How tightly a leading minus and a power bind: -2^2 is -4.
pub const NEGATION: u8 = 4;
pub const POWER: u8 = 5;

/// A number that is whole but for this fraction of itself counts as whole.
const ROUNDED: f64 = poncelet_math::tolerance::SAME;

const BINARY: Operation = Operation {
    parameters: &[number("a"), number("b")],
    result: Some(Kind::Number),
    icon: icons::SUM,
    ..Operation::BASE
};
const FUNCTION: Operation =
    Operation { parameters: &[number("x")], notation: Call, icon: icons::FUNCTION, ..BINARY };

macro_rules! function {
    ($id:ident, $name:literal, $unit:ident, $formula:expr, $help:literal) => {
        Operation {
            id: OpId::$id,
            formula: One(|x| Ok(Number::$unit($formula(x.number(0)?.value)).into())),
            help: $help,
            example: concat!($name, "(r)"),
            ..FUNCTION
        }
    };
}

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        id: OpId::Add,
        notation: Infix(2),
        formula: One(|x| combine(x, |a, b| Ok(a + b), |a, b| a || b)),
        help: "The sum",
        example: "r + 1",
        ..BINARY
    },
    Operation {
        id: OpId::Minus,
        notation: Infix(2),
        formula: One(|x| combine(x, |a, b| Ok(a - b), |a, b| a || b)),
        help: "The difference",
        example: "r - 1",
        ..BINARY
    },
    Operation {
        id: OpId::Multiply,
        notation: Infix(3),
        formula: One(|x| combine(x, |a, b| Ok(a * b), |a, b| a != b)),
        help: "The product",
        example: "2 * r",
        ..BINARY
    },
    Operation {
        id: OpId::Divide,
        notation: Infix(3),
        formula: One(|x| combine(x, quotient, |a, b| a && !b)),
        help: "The quotient",
        example: "r / 2",
        ..BINARY
    },
    Operation {
        id: OpId::Power,
        notation: Infix(POWER),
        formula: One(|x| combine(x, power, |_, _| false)),
        help: "The power",
        example: "r ^ 2",
        ..BINARY
    },
    Operation {
        id: OpId::Minus,
        notation: Prefix(NEGATION),
        formula: One(|x| x.number(0).map(|&n| Number { value: ZERO - n.value, ..n }.into())),
        help: "The negative",
        example: "-r",
        ..FUNCTION
    },
    function!(Sqrt, "sqrt", plain, sqrt, "The square root; imaginary for a negative number"),
    function!(Abs, "abs", plain, |z| real(modulus(z)), "The absolute value"),
    function!(Exp, "exp", plain, Complex::exp, "The exponential"),
    function!(Ln, "ln", plain, Complex::ln, "The natural logarithm"),
    function!(Sin, "sin", plain, Complex::sin, "The sine"),
    function!(Cos, "cos", plain, Complex::cos, "The cosine"),
    function!(Tan, "tan", plain, |z| on_reals(z, f64::tan, Complex::tan), "The tangent of an angle"),
    function!(Asin, "asin", angle, |z| on_reals(z, f64::asin, Complex::asin), "The angle with this sine"),
    function!(Acos, "acos", angle, |z| on_reals(z, f64::acos, Complex::acos), "The angle with this cosine"),
    function!(Atan, "atan", angle, |z| on_reals(z, f64::atan, Complex::atan), "The angle with this tangent"),
    function!(Sinh, "sinh", plain, Complex::sinh, "The hyperbolic sine"),
    function!(Cosh, "cosh", plain, Complex::cosh, "The hyperbolic cosine"),
    function!(Tanh, "tanh", plain, |z| on_reals(z, f64::tanh, Complex::tanh), "The hyperbolic tangent"),
    function!(
        Floor,
        "floor",
        plain,
        |z| each_part(z, |x| (x + ROUNDED * x.abs()).floor()),
        "The whole number at or below it"
    ),
    function!(
        Ceil,
        "ceil",
        plain,
        |z| each_part(z, |x| (x - ROUNDED * x.abs()).ceil()),
        "The whole number at or above it"
    ),
    function!(Round, "round", plain, |z| each_part(z, |x| (x + 0.5).floor()), "The nearest whole number"),
    function!(Sgn, "sgn", plain, |z| if z == ZERO { z } else { z / modulus(z) }, "The sign: -1, 0 or 1"),
    function!(Re, "re", plain, |z: Complex| real(z.re), "The real part"),
    function!(Im, "im", plain, |z: Complex| real(z.im), "The imaginary part"),
    Operation {
        id: OpId::Atan2,
        parameters: &[number("y"), number("x")],
        formula: One(|x| Ok(Number::angle(x.real(0)?.atan2(x.real(1)?).into()).into())),
        help: "The direction of (x, y), from -180° to 180°",
        example: "atan2(r, -1)",
        ..FUNCTION
    },
    Operation {
        id: OpId::Min,
        parameters: BINARY.parameters,
        formula: One(|x| x.value(usize::from(x.real(1)? < x.real(0)?)).cloned()),
        help: "The lesser of two real numbers",
        example: "min(r, 3)",
        ..FUNCTION
    },
    Operation {
        id: OpId::Max,
        parameters: BINARY.parameters,
        formula: One(|x| x.value(usize::from(x.real(1)? > x.real(0)?)).cloned()),
        help: "The greater of two real numbers",
        example: "max(r, 3)",
        ..FUNCTION
    },
    function!(
        Angle,
        "Angle",
        angle,
        |z| each_part(z, within_a_turn),
        "A number as an angle from 0° up to 360°"
    ),
    Operation {
        id: OpId::CubicRoot,
        parameters: &[number("a"), number("b"), number("c"), number("d")],
        formula: Several(|x| {
            let [a, b, c, d] = x.each(Operands::complex)?;
            let rising = [d, c, b, a];
            let degree = rising.iter().rposition(|&entry| entry != ZERO).ok_or(Undefined::AllZero)?;
            let roots = polynomial::roots(&rising[..=degree]).into_iter().filter(|root| root.is_finite());
            Ok(Roots::numbers(roots.map(|root| as_real(root).map_or(root, real))))
        }),
        help: "The solutions of ax³ + bx² + cx + d = 0",
        example: "CubicRoot(r, -3, 1.5, 5)",
        ..FUNCTION
    },
];

/// `is_angle` tells from the operands whether the result is an angle.
fn combine(
    operands: Operands<'_>,
    formula: fn(Complex, Complex) -> Result<Complex, Undefined>,
    is_angle: fn(bool, bool) -> bool,
) -> Result<Value, Undefined> {
    let (a, b) = (operands.number(0)?, operands.number(1)?);
    Ok(Number { value: formula(a.value, b.value)?, is_angle: is_angle(a.is_angle, b.is_angle) }.into())
}

/// The real function where it has a value, since the complex one leaves imaginary rounding.
fn on_reals(z: Complex, exact: fn(f64) -> f64, general: fn(Complex) -> Complex) -> Complex {
    Some(exact(z.re)).filter(|y| z.im == 0.0 && !y.is_nan()).map_or_else(|| general(z), real)
}

fn quotient(a: Complex, b: Complex) -> Result<Complex, Undefined> {
    match b {
        ZERO => Err(DivisionByZero),
        _ if b.im == 0.0 => Ok(a / b.re),
        _ => Ok(a.fdiv(b)),
    }
}

fn power(base: Complex, exponent: Complex) -> Result<Complex, Undefined> {
    let is_whole = exponent.im == 0.0 && exponent.re.fract() == 0.0;
    match base {
        ZERO if exponent.re < 0.0 => Err(DivisionByZero),
        _ if base.im == 0.0 && exponent.im == 0.0 && (is_whole || base.re >= 0.0) => {
            Ok(real(base.re.powf(exponent.re)))
        }
        _ if is_whole && exponent.re.abs() <= 64.0 => Ok(base.powi(exponent.re as i32)),
        _ => Ok(base.powc(exponent)),
    }
}

fn each_part(z: Complex, function: fn(f64) -> f64) -> Complex {
    Complex::new(function(z.re), function(z.im))
}

/// A whole turn stays one, so that a slider can reach it.
fn within_a_turn(turn: f64) -> f64 {
    use std::f64::consts::TAU;
    if (turn - TAU).abs() <= ROUNDED { TAU } else { turn.rem_euclid(TAU) }
}
