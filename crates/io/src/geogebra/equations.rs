//! Equations in x and y of degree three at most, whose coefficients may be live.

use std::collections::BTreeMap;

use poncelet_core::board::Id;
use poncelet_ops::{Value, table};

use super::builder::{Builder, Outcome, Scope, Term, unsupported};
use super::syntax::{Expression, PRODUCT};

/// The coefficients, by the powers of x and y.
type Polynomial = BTreeMap<[u8; 2], Id>;

const LINE: &[[u8; 2]] = &[[1, 0], [0, 1], [0, 0]];
const CONIC: &[[u8; 2]] = &[[2, 0], [0, 2], [0, 0], [1, 1], [1, 0], [0, 1]];
const CUBIC: &[[u8; 2]] = &[[3, 0], [2, 1], [1, 2], [0, 3], [2, 0], [1, 1], [0, 2], [1, 0], [0, 1], [0, 0]];

fn too_high<T>() -> Outcome<T> {
    unsupported("only equations of lines, conics and cubics are supported")
}

impl Builder<'_, '_> {
    pub fn equation(&mut self, scope: &Scope<'_>, left: &Expression, right: &Expression) -> Outcome<Term> {
        let sides = [self.polynomial(scope, left)?, self.polynomial(scope, right)?];
        let whole = self.combine("-", sides)?;
        let (name, powers) = match whole.keys().map(|[x, y]| x + y).max() {
            Some(1) => (table::HOMOGENEOUS_LINE, LINE),
            Some(2) => ("Conic", CONIC),
            Some(3) => ("Cubic", CUBIC),
            _ => return too_high(),
        };
        let coefficient = |power| whole.get(power).copied().map_or_else(|| self.constant(0.0), Ok);
        let coefficients: Vec<_> = powers.iter().map(coefficient).collect::<Outcome<_>>()?;
        self.call(name, &coefficients).map(Term::Object)
    }

    fn polynomial(&mut self, scope: &Scope<'_>, expression: &Expression) -> Outcome<Polynomial> {
        let varies = |own: &Expression| own.mentions(&|name| matches!(name, "x" | "y"));
        let (sign, parts) = match expression {
            _ if !varies(expression) => {
                let term = self.evaluate(scope, expression)?;
                return Ok([([0, 0], self.number(&term)?)].into());
            }
            Expression::Name(name) => {
                return Ok([(if name == "x" { [1, 0] } else { [0, 1] }, self.constant(1.0)?)].into());
            }
            Expression::Call(sign, parts)
                if matches!(sign.as_str(), "+" | "-" | "*" | "/" | "^" | PRODUCT) =>
            {
                (sign.as_str(), parts)
            }
            _ => return too_high(),
        };
        let mut operands: Vec<_> =
            parts.iter().map(|part| self.polynomial(scope, part)).collect::<Outcome<_>>()?;
        let (last, first) = (operands.pop().unwrap_or_default(), operands.pop().unwrap_or_default());
        let constant = last.get(&[0, 0]).copied().filter(|_| last.len() == 1);
        match (sign, constant) {
            ("+" | "-", _) => self.combine(sign, [first, last]),
            ("*" | PRODUCT, _) => self.product(&first, &last),
            ("/", Some(divisor)) => {
                first.into_iter().map(|(power, own)| Ok((power, self.call("/", &[own, divisor])?))).collect()
            }
            ("^", Some(id))
                if !parts[1].mentions(&|_| true)
                    && let Value::Number(power) = self.value(id)
                    && [1.0, 2.0, 3.0].contains(&power.value.re) =>
            {
                (1..power.value.re as u8).try_fold(first.clone(), |whole, _| self.product(&whole, &first))
            }
            _ => too_high(),
        }
    }

    fn combine(&mut self, sign: &str, [mut sum, other]: [Polynomial; 2]) -> Outcome<Polynomial> {
        for (power, own) in other {
            let coefficient = match sum.get(&power) {
                Some(&earlier) => self.call(sign, &[earlier, own])?,
                None if sign == "-" => self.call(sign, &[own])?,
                None => own,
            };
            sum.insert(power, coefficient);
        }
        Ok(sum)
    }

    fn product(&mut self, first: &Polynomial, second: &Polynomial) -> Outcome<Polynomial> {
        let mut sum = Polynomial::new();
        for ((&[a, b], &left), (&[c, d], &right)) in
            first.iter().flat_map(|left| second.iter().map(move |right| (left, right)))
        {
            if a + b + c + d > 3 {
                return too_high();
            }
            let term = [([a + c, b + d], self.call("*", &[left, right])?)].into();
            sum = self.combine("+", [sum, term])?;
        }
        Ok(sum)
    }
}
