use super::{icons, number};
use crate::math::Undefined::{self, DivisionByZero};
use crate::math::{Complex, ZERO, as_real, modulus, polynomial, real, sqrt};
use crate::ops::Formula::{One, Several};
use crate::ops::Notation::{Call, Infix, Prefix};
use crate::ops::{Kind, Number, Operands, Operation, Roots, Value};

/// How tightly a leading minus and a power bind: -2^2 is -4.
pub(crate) const NEGATION: u8 = 4;
pub(crate) const POWER: u8 = 5;

/// A number that is whole but for this fraction of itself counts as whole.
const ROUNDED: f64 = crate::math::tolerance::SAME;

const BINARY: Operation = Operation {
    parameters: &[number("a"), number("b")],
    result: Some(Kind::Number),
    icon: icons::SUM,
    ..Operation::BASE
};
const FUNCTION: Operation =
    Operation { parameters: &[number("x")], notation: Call, icon: icons::FUNCTION, ..BINARY };

macro_rules! function {
    ($name:literal, $unit:ident, $formula:expr, $help:literal) => {
        Operation {
            name: $name,
            formula: One(|x| Ok(Number::$unit($formula(x.number(0)?.value)).into())),
            help: $help,
            example: concat!($name, "(r)"),
            ..FUNCTION
        }
    };
}

pub(super) const ENTRIES: &[Operation] = &[
    Operation {
        name: "+",
        notation: Infix(2),
        formula: One(|x| combine(x, |a, b| Ok(a + b), |a, b| a || b)),
        help: "The sum",
        example: "r + 1",
        ..BINARY
    },
    Operation {
        name: "-",
        notation: Infix(2),
        formula: One(|x| combine(x, |a, b| Ok(a - b), |a, b| a || b)),
        help: "The difference",
        example: "r - 1",
        ..BINARY
    },
    Operation {
        name: "*",
        notation: Infix(3),
        formula: One(|x| combine(x, |a, b| Ok(a * b), |a, b| a != b)),
        help: "The product",
        example: "2 * r",
        ..BINARY
    },
    Operation {
        name: "/",
        notation: Infix(3),
        formula: One(|x| combine(x, quotient, |a, b| a && !b)),
        help: "The quotient",
        example: "r / 2",
        ..BINARY
    },
    Operation {
        name: "^",
        notation: Infix(POWER),
        formula: One(|x| combine(x, power, |_, _| false)),
        help: "The power",
        example: "r ^ 2",
        ..BINARY
    },
    Operation {
        name: "-",
        notation: Prefix(NEGATION),
        formula: One(|x| x.number(0).map(|&n| Number { value: ZERO - n.value, ..n }.into())),
        help: "The negative",
        example: "-r",
        ..FUNCTION
    },
    function!("sqrt", plain, sqrt, "The square root; imaginary for a negative number"),
    function!("abs", plain, |z| real(modulus(z)), "The absolute value"),
    function!("exp", plain, Complex::exp, "The exponential"),
    function!("ln", plain, Complex::ln, "The natural logarithm"),
    function!("sin", plain, Complex::sin, "The sine"),
    function!("cos", plain, Complex::cos, "The cosine"),
    function!("tan", plain, |z| on_reals(z, f64::tan, Complex::tan), "The tangent of an angle"),
    function!("asin", angle, |z| on_reals(z, f64::asin, Complex::asin), "The angle with this sine"),
    function!("acos", angle, |z| on_reals(z, f64::acos, Complex::acos), "The angle with this cosine"),
    function!("atan", angle, |z| on_reals(z, f64::atan, Complex::atan), "The angle with this tangent"),
    function!("sinh", plain, Complex::sinh, "The hyperbolic sine"),
    function!("cosh", plain, Complex::cosh, "The hyperbolic cosine"),
    function!("tanh", plain, |z| on_reals(z, f64::tanh, Complex::tanh), "The hyperbolic tangent"),
    function!(
        "floor",
        plain,
        |z| each_part(z, |x| (x + ROUNDED * x.abs()).floor()),
        "The whole number at or below it"
    ),
    function!(
        "ceil",
        plain,
        |z| each_part(z, |x| (x - ROUNDED * x.abs()).ceil()),
        "The whole number at or above it"
    ),
    function!("round", plain, |z| each_part(z, |x| (x + 0.5).floor()), "The nearest whole number"),
    function!("sgn", plain, |z| if z == ZERO { z } else { z / modulus(z) }, "The sign: -1, 0 or 1"),
    function!("re", plain, |z: Complex| real(z.re), "The real part"),
    function!("im", plain, |z: Complex| real(z.im), "The imaginary part"),
    Operation {
        name: "atan2",
        parameters: &[number("y"), number("x")],
        formula: One(|x| Ok(Number::angle(x.real(0)?.atan2(x.real(1)?).into()).into())),
        help: "The direction of (x, y), from -180° to 180°",
        example: "atan2(r, -1)",
        ..FUNCTION
    },
    Operation {
        name: "min",
        parameters: BINARY.parameters,
        formula: One(|x| x.value(usize::from(x.real(1)? < x.real(0)?)).cloned()),
        help: "The lesser of two real numbers",
        example: "min(r, 3)",
        ..FUNCTION
    },
    Operation {
        name: "max",
        parameters: BINARY.parameters,
        formula: One(|x| x.value(usize::from(x.real(1)? > x.real(0)?)).cloned()),
        help: "The greater of two real numbers",
        example: "max(r, 3)",
        ..FUNCTION
    },
    function!("Angle", angle, |z| each_part(z, within_a_turn), "A number as an angle from 0° up to 360°"),
    Operation {
        name: "CubicRoot",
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
