//! Arithmetic and elementary functions of complex numbers.

use poncelet_math::Undefined::DivisionByZero;
use poncelet_math::{Complex, Undefined, ZERO, as_real, modulus, polynomial, real, sqrt};

use super::{icons, number};
use crate::Formula::{One, Several};
use crate::Notation::{Call, Infix, Prefix};
use crate::{Kind, Number, OpId, Operands, Operation, Roots, Value};

/// The precedence of a leading minus. It is below that of a power, so -2^2 is -4.
pub const NEGATION_PRECEDENCE: u8 = 4;
/// The precedence of a power.
pub const POWER_PRECEDENCE: u8 = 5;

/// A number within this relative distance of a whole number counts as whole.
const WHOLE_TOLERANCE: f64 = poncelet_math::tolerance::COINCIDENCE;

const BINARY: Operation = Operation {
    parameters: &[number("a"), number("b")],
    result: Some(Kind::Number),
    icon: icons::SUM,
    ..Operation::BASE
};
const FUNCTION: Operation =
    Operation { parameters: &[number("x")], notation: Call, icon: icons::FUNCTION, ..BINARY };

/// Makes the entry for a function of one number. `$wrap` builds the [`Number`] from the result.
macro_rules! function {
    ($id:ident, $name:literal, $wrap:path, $formula:expr, $help:literal) => {
        Operation {
            id: OpId::$id,
            formula: One(|x| Ok($wrap($formula(x.number(0)?.value)).into())),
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
        notation: Infix(POWER_PRECEDENCE),
        formula: One(|x| combine(x, power, |_, _| false)),
        help: "The power",
        example: "r ^ 2",
        ..BINARY
    },
    Operation {
        id: OpId::Minus,
        notation: Prefix(NEGATION_PRECEDENCE),
        formula: One(|x| x.number(0).map(|&n| Number { value: ZERO - n.value, ..n }.into())),
        help: "The negative",
        example: "-r",
        ..FUNCTION
    },
    function!(Sqrt, "sqrt", Number::scalar, sqrt, "The square root; imaginary for a negative number"),
    function!(Abs, "abs", Number::scalar, |z| real(modulus(z)), "The absolute value"),
    function!(Exp, "exp", Number::scalar, Complex::exp, "The exponential"),
    function!(Ln, "ln", Number::scalar, Complex::ln, "The natural logarithm"),
    function!(Sin, "sin", Number::scalar, Complex::sin, "The sine"),
    function!(Cos, "cos", Number::scalar, Complex::cos, "The cosine"),
    function!(
        Tan,
        "tan",
        Number::scalar,
        |z| prefer_real(z, f64::tan, Complex::tan),
        "The tangent of an angle"
    ),
    function!(
        Asin,
        "asin",
        Number::angle,
        |z| prefer_real(z, f64::asin, Complex::asin),
        "The angle with this sine"
    ),
    function!(
        Acos,
        "acos",
        Number::angle,
        |z| prefer_real(z, f64::acos, Complex::acos),
        "The angle with this cosine"
    ),
    function!(
        Atan,
        "atan",
        Number::angle,
        |z| prefer_real(z, f64::atan, Complex::atan),
        "The angle with this tangent"
    ),
    function!(Sinh, "sinh", Number::scalar, Complex::sinh, "The hyperbolic sine"),
    function!(Cosh, "cosh", Number::scalar, Complex::cosh, "The hyperbolic cosine"),
    function!(
        Tanh,
        "tanh",
        Number::scalar,
        |z| prefer_real(z, f64::tanh, Complex::tanh),
        "The hyperbolic tangent"
    ),
    function!(
        Floor,
        "floor",
        Number::scalar,
        |z| each_part(z, |x| (x + WHOLE_TOLERANCE * x.abs()).floor()),
        "A number rounded down to an integer"
    ),
    function!(
        Ceil,
        "ceil",
        Number::scalar,
        |z| each_part(z, |x| (x - WHOLE_TOLERANCE * x.abs()).ceil()),
        "A number rounded up to an integer"
    ),
    function!(
        Round,
        "round",
        Number::scalar,
        |z| each_part(z, |x| (x + 0.5).floor()),
        "The nearest whole number"
    ),
    function!(
        Sgn,
        "sgn",
        Number::scalar,
        |z| if z == ZERO { z } else { z / modulus(z) },
        "The sign: -1, 0 or 1"
    ),
    function!(Re, "re", Number::scalar, |z: Complex| real(z.re), "The real part"),
    function!(Im, "im", Number::scalar, |z: Complex| real(z.im), "The imaginary part"),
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
        Number::angle,
        |z| each_part(z, normalize_angle),
        "A number as an angle from 0° up to 360°"
    ),
    Operation {
        id: OpId::CubicRoot,
        parameters: &[number("a"), number("b"), number("c"), number("d")],
        formula: Several(|x| {
            let [a, b, c, d] = x.each(Operands::complex)?;
            let coefficients = [d, c, b, a];
            let degree = coefficients.iter().rposition(|&entry| entry != ZERO).ok_or(Undefined::AllZero)?;
            let roots =
                polynomial::roots(&coefficients[..=degree]).into_iter().filter(|root| root.is_finite());
            Ok(Roots::numbers(roots.map(|root| as_real(root).map_or(root, real))))
        }),
        help: "The solutions of ax³ + bx² + cx + d = 0",
        example: "CubicRoot(r, -3, 1.5, 5)",
        ..FUNCTION
    },
];

/// Applies a binary formula. `is_angle` tells from the operands whether the result is an angle.
fn combine(
    operands: Operands<'_>,
    formula: fn(Complex, Complex) -> Result<Complex, Undefined>,
    is_angle: fn(bool, bool) -> bool,
) -> Result<Value, Undefined> {
    let (a, b) = (operands.number(0)?, operands.number(1)?);
    Ok(Number { value: formula(a.value, b.value)?, is_angle: is_angle(a.is_angle, b.is_angle) }.into())
}

/// Uses the real function where it has a value, since the complex one leaves imaginary rounding errors.
fn prefer_real(z: Complex, on_reals: fn(f64) -> f64, on_complex: fn(Complex) -> Complex) -> Complex {
    Some(on_reals(z.re)).filter(|y| z.im == 0.0 && !y.is_nan()).map_or_else(|| on_complex(z), real)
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

/// Applies a function to the real and the imaginary part separately.
fn each_part(z: Complex, function: fn(f64) -> f64) -> Complex {
    Complex::new(function(z.re), function(z.im))
}

/// Reduces an angle to the range from 0 to 2π. A full turn is kept, so that a slider can reach it.
fn normalize_angle(angle: f64) -> f64 {
    use std::f64::consts::TAU;
    if (angle - TAU).abs() <= WHOLE_TOLERANCE { TAU } else { angle.rem_euclid(TAU) }
}
