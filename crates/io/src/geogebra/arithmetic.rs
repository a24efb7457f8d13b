//! Evaluating expressions: names, and arithmetic on numbers, points, vectors and texts.

use std::f64::consts::{E, PI};

use poncelet_core::board::Id;
use poncelet_core::i18n::tr;
use poncelet_math::{Complex, Triple};
use poncelet_ops::{Given, Kind, Number, OpId};

use super::builder::{Builder, ExpectedResult, GgbValue, LabelScope, TextPart};
use super::error::{StepError, StepResult, unsupported};
use super::syntax::{CARTESIAN, GgbExpression, PRODUCT};
use super::{overloads, syntax};

/// The limit on the parts of one text.
const MAX_TEXT_PARTS: usize = 1000;

/// Returns the operation for one of GeoGebra's arithmetic operators.
fn arithmetic_operation(sign: &str) -> Option<OpId> {
    Some(match sign {
        "+" => OpId::Add,
        "-" => OpId::Minus,
        "*" => OpId::Multiply,
        "/" => OpId::Divide,
        "^" => OpId::Power,
        _ => return None,
    })
}

impl LabelScope<'_> {
    /// Parses an expression. A text that is a label is one name, whatever characters it has.
    pub fn read(&self, text: &str) -> StepResult<GgbExpression> {
        let is_label = self.construction.is_some_and(|construction| construction.labels.contains(text));
        if is_label { Ok(GgbExpression::Name(text.into())) } else { syntax::parse(text) }
    }
}

impl Builder<'_, '_> {
    /// Evaluates an expression, and returns its first result.
    pub fn evaluate(&mut self, scope: &LabelScope<'_>, expression: &GgbExpression) -> StepResult<GgbValue> {
        Ok(self.results(scope, expression, &[])?.swap_remove(0))
    }

    /// Evaluates an expression, and returns all its results. There is at least one.
    pub fn results(
        &mut self,
        scope: &LabelScope<'_>,
        expression: &GgbExpression,
        expected: &[ExpectedResult<'_>],
    ) -> StepResult<Vec<GgbValue>> {
        self.add_work(1)?;
        let (name, parts) = match expression {
            GgbExpression::Number(number) => return Ok(vec![GgbValue::Object(self.constant(*number)?)]),
            GgbExpression::Text(text) => {
                return Ok(vec![GgbValue::Text([TextPart::Literal(text.clone())].into())]);
            }
            GgbExpression::Name(name) => return Ok(vec![self.look_up(scope, name)?]),
            GgbExpression::List(items) => {
                return Ok(vec![GgbValue::List(
                    items.iter().map(|item| self.evaluate(scope, item)).collect::<StepResult<_>>()?,
                )]);
            }
            GgbExpression::Call(name, parts) => (name.as_str(), &parts[..]),
        };
        let value = match (name, parts) {
            ("=", [left, right]) => self.equation(scope, left, right),
            ("+", [left, right]) => self.sum(scope, [left, right]),
            // Old versions read 1 / 2 a as 1 / (2 a).
            (PRODUCT, [GgbExpression::Call(sign, quotient), last])
                if sign == "/"
                    && quotient.len() == 2
                    && scope.construction.is_some()
                    && self.guess(2) == 1 =>
            {
                let divisor = GgbExpression::Call("*".into(), vec![quotient[1].clone(), last.clone()]);
                self.operate_on(scope, "/", &[quotient[0].clone(), divisor])
            }
            (PRODUCT, _) => self.operate_on(scope, "*", parts),
            ("-" | "*" | "/" | "^" | CARTESIAN, _) => self.operate_on(scope, name, parts),
            (_, [factor])
                if overloads::named(name).is_empty()
                    && scope.values.contains_key(name)
                    && !self.tools.contains_key(name) =>
            {
                self.operate_on(scope, "*", &[GgbExpression::Name(name.into()), factor.clone()])
            }
            _ => return self.command(scope, name, parts, expected),
        };
        Ok(vec![value?])
    }

    /// Returns the value of a label, or of one of GeoGebra's constants.
    fn look_up(&mut self, scope: &LabelScope<'_>, name: &str) -> StepResult<GgbValue> {
        if let Some(known) = scope.values.get(name).or_else(|| scope.values.get(&name.replace('$', ""))) {
            return known.clone().map_or_else(
                || unsupported(tr!("it is made from {name}, which could not be kept", name)),
                Ok,
            );
        }
        let cycle = || {
            StepError::invalid(tr!(
                "it is made from {name}, which is not made before it: they make a cycle",
                name
            ))
        };
        let is_defined_later =
            scope.construction.is_some_and(|construction| construction.labels.contains(name));
        let given = match name {
            "pi" | "π" => Given::Number(Number::scalar(PI.into())),
            "e" | "ℯ" => Given::Number(Number::scalar(E.into())),
            "°" | "deg" => Given::Number(Number::angle(1_f64.to_radians().into())),
            "rad" => Given::Number(Number::angle(1.0.into())),
            "i" | "ί" if !is_defined_later => {
                return Ok(GgbValue::Complex(self.given(Given::Number(Number::scalar(Complex::I)))?));
            }
            "xAxis" => Given::Line(Triple::real(0.0, 1.0, 0.0)),
            "yAxis" => Given::Line(Triple::real(-1.0, 0.0, 0.0)),
            "infinity" if !is_defined_later => Given::Line(Triple::real(0.0, 0.0, 1.0)),
            "true" | "false" => {
                let operands = [self.constant((name == "true").into())?, self.constant(0.0)?];
                return self.call(OpId::Greater, &operands).map(GgbValue::Object);
            }
            "?" | "NaN" | "∞" | "Infinity" => {
                let zero = self.constant(0.0)?;
                return self.call(OpId::Divide, &[zero, zero]).map(GgbValue::Object);
            }
            _ if is_defined_later => return Err(cycle()),
            "x" | "y" | "X" | "t" | "θ" | "λ" => return unsupported("functions are not supported"),
            "z" | "zAxis" | "xOyPlane" | "space" => return unsupported("3D is not supported"),
            _ if scope.construction.is_some_and(|construction| construction.algebra_cells > 0) => {
                return unsupported("computer algebra is not supported");
            }
            _ => return Err(StepError::invalid(tr!("it is made from {name}, which is missing", name))),
        };
        if is_defined_later {
            return Err(cycle());
        }
        self.given(given).map(GgbValue::Object)
    }

    fn operate_on(
        &mut self,
        scope: &LabelScope<'_>,
        sign: &str,
        parts: &[GgbExpression],
    ) -> StepResult<GgbValue> {
        let values: Vec<_> =
            parts.iter().map(|part| self.evaluate(scope, part)).collect::<StepResult<_>>()?;
        self.operate(sign, &values)
    }

    /// Adds two values, or joins them if either is a text. In a text, an unsupported part becomes a question
    /// mark.
    fn sum(&mut self, scope: &LabelScope<'_>, parts: [&GgbExpression; 2]) -> StepResult<GgbValue> {
        let values = parts.map(|part| self.evaluate(scope, part));
        let is_text = |value: &StepResult<GgbValue>| {
            value.as_ref().is_ok_and(|value| self.kind_of(value) == Some(Kind::Text))
        };
        if !values.iter().any(is_text) {
            let [left, right] = values;
            return self.operate("+", &[left?, right?]);
        }
        let mut text_parts = Vec::new();
        for value in values {
            match value.and_then(|value| self.text_parts(&value)) {
                Ok(more) => text_parts.extend(more),
                Err(StepError::Unsupported(reason)) => {
                    self.remarks
                        .push(tr!("a question mark stands for a part of it: {reason}", reason = tr(reason)));
                    text_parts.push(TextPart::Literal("?".into()));
                }
                Err(error) => return Err(error),
            }
        }
        if text_parts.len() > MAX_TEXT_PARTS {
            unsupported("the text has too many parts")
        } else {
            Ok(GgbValue::Text(text_parts.into()))
        }
    }

    /// Converts a value to the parts of a text.
    pub fn text_parts(&mut self, value: &GgbValue) -> StepResult<Vec<TextPart>> {
        let id = match value {
            GgbValue::Text(parts) => return Ok(parts.to_vec()),
            GgbValue::Complex(id) => *id,
            GgbValue::Object(id) if matches!(self.kind(*id), Kind::Boolean | Kind::Text) => *id,
            _ if self.matches_letter(b'X', value) => self.point(value)?,
            _ if self.matches_letter(b'N', value) => self.number(value)?,
            _ => {
                return unsupported(tr!("a {noun} cannot be written in a text", noun = tr(self.noun(value))));
            }
        };
        Ok(vec![TextPart::Value(id)])
    }

    /// Applies one of GeoGebra's operators, or a command with one result, to values.
    pub fn operate(&mut self, sign: &str, values: &[GgbValue]) -> StepResult<GgbValue> {
        let is_point_or_vector = |value: &GgbValue| self.matches_letter(b'X', value) && !value.is_complex();
        let has_coordinates = Vec::from_iter(values.iter().map(is_point_or_vector));
        let is_complex = values.iter().any(GgbValue::is_complex);
        match (sign, values) {
            (CARTESIAN, [x, y]) => {
                let coordinates = [self.number(x)?, self.number(y)?];
                return self.call(OpId::Coordinates, &coordinates).map(GgbValue::Object);
            }
            (CARTESIAN, _) => return unsupported("3D is not supported"),
            _ => {}
        }
        let Some(op) = arithmetic_operation(sign) else {
            return Ok(self.apply(sign, values, &[])?.swap_remove(0));
        };
        let operand = |(value, is_point_or_vector): (&GgbValue, &bool)| match *value {
            _ if *is_point_or_vector && is_complex => self.as_complex(value),
            GgbValue::Vector { components, .. } => Ok(components),
            _ => self.number(value),
        };
        let mut operands: Vec<_> =
            values.iter().zip(&has_coordinates).map(operand).collect::<StepResult<_>>()?;
        match (op, &has_coordinates[..]) {
            _ if is_complex => return self.call(op, &operands).map(GgbValue::Complex),
            (OpId::Multiply, [true, true]) => return self.call(OpId::Dot, &operands).map(GgbValue::Object),
            (OpId::Power, [true, false]) if self.value(operands[1]) == Number::scalar(2.0.into()).into() => {
                return self.call(OpId::Dot, &[operands[0]; 2]).map(GgbValue::Object);
            }
            (OpId::Multiply, [true, false]) => operands.reverse(),
            // A number is added to both coordinates.
            (OpId::Add | OpId::Minus, [first, second]) if first != second => {
                let number_index = usize::from(*first);
                operands[number_index] = self.call(OpId::Coordinates, &[operands[number_index]; 2])?;
            }
            _ => {}
        }
        let id = self.call(op, &operands)?;
        let is_vector = self.kind(id) == Kind::Point
            && values.iter().all(|value| self.kind_of(value) != Some(Kind::Point));
        Ok(if is_vector { GgbValue::Vector { arrow: None, components: id } } else { GgbValue::Object(id) })
    }

    /// Returns the number x + iy for a point or a vector.
    pub fn as_complex(&mut self, value: &GgbValue) -> StepResult<Id> {
        let point = self.point(value)?;
        let x = self.call(OpId::X, &[point])?;
        let y = self.call(OpId::Y, &[point])?;
        let unit = self.given(Given::Number(Number::scalar(Complex::I)))?;
        let imaginary = self.call(OpId::Multiply, &[y, unit])?;
        self.call(OpId::Add, &[x, imaginary])
    }
}
