//! Importing equations in x and y of degree three at most, whose coefficients may be live.

use std::collections::BTreeMap;

use poncelet_core::board::Id;
use poncelet_ops::{OpId, Value};

use super::builder::{Builder, GgbValue, LabelScope};
use super::error::{StepResult, unsupported};
use super::syntax::{GgbExpression, PRODUCT};

/// A polynomial, as the object for each coefficient, keyed by the powers of x and y.
type Polynomial = BTreeMap<[u8; 2], Id>;

// The powers of x and y, in the order in which each operation takes its coefficients.
const LINE: &[[u8; 2]] = &[[1, 0], [0, 1], [0, 0]];
const CONIC: &[[u8; 2]] = &[[2, 0], [0, 2], [0, 0], [1, 1], [1, 0], [0, 1]];
const CUBIC: &[[u8; 2]] = &[[3, 0], [2, 1], [1, 2], [0, 3], [2, 0], [1, 1], [0, 2], [1, 0], [0, 1], [0, 0]];

fn unsupported_equation<T>() -> StepResult<T> {
    unsupported("only equations of lines, conics and cubics are supported")
}

impl Builder<'_, '_> {
    /// Makes the line, conic or cubic on which `left` equals `right`.
    pub fn equation(
        &mut self,
        scope: &LabelScope<'_>,
        left: &GgbExpression,
        right: &GgbExpression,
    ) -> StepResult<GgbValue> {
        let sides = [self.polynomial(scope, left)?, self.polynomial(scope, right)?];
        let whole = self.combine(OpId::Minus, sides)?;
        let (op, powers) = match whole.keys().map(|[x, y]| x + y).max() {
            Some(1) => (OpId::HomogeneousLine, LINE),
            Some(2) => (OpId::Conic, CONIC),
            Some(3) => (OpId::Cubic, CUBIC),
            _ => return unsupported_equation(),
        };
        let coefficient = |power| whole.get(power).copied().map_or_else(|| self.constant(0.0), Ok);
        let coefficients: Vec<_> = powers.iter().map(coefficient).collect::<StepResult<_>>()?;
        self.call(op, &coefficients).map(GgbValue::Object)
    }

    /// Expands an expression into a polynomial.
    fn polynomial(&mut self, scope: &LabelScope<'_>, expression: &GgbExpression) -> StepResult<Polynomial> {
        let has_variable = expression.mentions(&|name| matches!(name, "x" | "y"));
        let (sign, parts) = match expression {
            _ if !has_variable => {
                let value = self.evaluate(scope, expression)?;
                return Ok([([0, 0], self.number(&value)?)].into());
            }
            GgbExpression::Name(name) => {
                return Ok([(if name == "x" { [1, 0] } else { [0, 1] }, self.constant(1.0)?)].into());
            }
            GgbExpression::Call(sign, parts)
                if matches!(sign.as_str(), "+" | "-" | "*" | "/" | "^" | PRODUCT) =>
            {
                (sign.as_str(), parts)
            }
            _ => return unsupported_equation(),
        };
        let mut operands: Vec<_> =
            parts.iter().map(|part| self.polynomial(scope, part)).collect::<StepResult<_>>()?;
        let last = operands.pop().unwrap_or_default();
        // A negation has no first operand, which then counts as zero.
        let first = operands.pop().unwrap_or_default();
        let constant = last.get(&[0, 0]).copied().filter(|_| last.len() == 1);
        match (sign, constant) {
            ("+", _) => self.combine(OpId::Add, [first, last]),
            ("-", _) => self.combine(OpId::Minus, [first, last]),
            ("*" | PRODUCT, _) => self.product(&first, &last),
            ("/", Some(divisor)) => first
                .into_iter()
                .map(|(power, coefficient)| Ok((power, self.call(OpId::Divide, &[coefficient, divisor])?)))
                .collect(),
            ("^", Some(id))
                if !parts[1].mentions(&|_| true)
                    && let Value::Number(power) = self.value(id)
                    && [1.0, 2.0, 3.0].contains(&power.value.re) =>
            {
                (1..power.value.re as u8).try_fold(first.clone(), |whole, _| self.product(&whole, &first))
            }
            _ => unsupported_equation(),
        }
    }

    /// Adds or subtracts two polynomials, as `op` says.
    fn combine(&mut self, op: OpId, [mut sum, other]: [Polynomial; 2]) -> StepResult<Polynomial> {
        for (power, addend) in other {
            let coefficient = match sum.get(&power) {
                Some(&earlier) => self.call(op, &[earlier, addend])?,
                None if op == OpId::Minus => self.call(op, &[addend])?,
                None => addend,
            };
            sum.insert(power, coefficient);
        }
        Ok(sum)
    }

    fn product(&mut self, first: &Polynomial, second: &Polynomial) -> StepResult<Polynomial> {
        let mut sum = Polynomial::new();
        for ((&[a, b], &left), (&[c, d], &right)) in
            first.iter().flat_map(|left| second.iter().map(move |right| (left, right)))
        {
            if a + b + c + d > 3 {
                return unsupported_equation();
            }
            let term = [([a + c, b + d], self.call(OpId::Multiply, &[left, right])?)].into();
            sum = self.combine(OpId::Add, [sum, term])?;
        }
        Ok(sum)
    }
}
