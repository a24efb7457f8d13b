//! Calling GeoGebra's commands: through the table of overloads, or by code for the few that no row can
//! describe.

use poncelet_core::board::Id;
use poncelet_core::i18n::tr;
use poncelet_ops::{Kind, OpId, Value};

use super::builder::{Builder, ExpectedResult, GgbValue, LabelScope, TextPart, nouns};
use super::error::{StepResult, unsupported};
use super::overloads::Overload;
use super::syntax::GgbExpression;
use super::{overloads, syntax};

/// The commands that are supported by code in this file, whether or not they have rows in the table.
const CODED_COMMANDS: [&str; 14] = [
    "Intersect",
    "Polygon",
    "Vector",
    "If",
    "Text",
    "Name",
    "Sum",
    "Mean",
    "Element",
    "Barycenter",
    "InteriorAngles",
    "PointIn",
    "whole",
    "Segment",
];

impl Builder<'_, '_> {
    /// Evaluates a call of a command or a custom tool. Returns the results in the order of `expected`. There
    /// may be fewer than that, but there is at least one.
    pub fn command(
        &mut self,
        scope: &LabelScope<'_>,
        name: &str,
        arguments: &[GgbExpression],
        expected: &[ExpectedResult<'_>],
    ) -> StepResult<Vec<GgbValue>> {
        let tools = self.tools;
        // Only a row of the table may use Poncelet's operations directly, and only a file may use its tools.
        let is_in_table = scope.construction.is_none();
        let tool = tools.get(name).filter(|_| !is_in_table);
        let name = overloads::canonical_name(name);
        let operation = name.strip_prefix('@').filter(|_| is_in_table).and_then(overloads::operation);
        if let ("Name", [GgbExpression::Name(label)]) = (name, arguments) {
            return Ok(vec![GgbValue::Text([TextPart::Literal(label.clone())].into())]);
        }
        // The arguments of an unknown command may hold variables of its own.
        if tool.is_none()
            && operation.is_none()
            && !CODED_COMMANDS.contains(&name)
            && overloads::named(name).is_empty()
        {
            return unsupported(tr!("{name} is not supported", name));
        }
        if tool.is_none() && name == "Sum" && arguments.len() == 4 {
            return unsupported("a sum over a variable is not supported");
        }
        let values: Vec<_> =
            arguments.iter().map(|argument| self.evaluate(scope, argument)).collect::<StepResult<_>>()?;
        match (tool, operation) {
            (Some(tool), _) => self.use_tool(tool, values, expected),
            (_, Some(op)) => self.call_operation(op, &values, expected),
            _ => self.apply(name, &values, expected),
        }
    }

    /// Applies one of Poncelet's operations. A single list is spread into operands.
    fn call_operation(
        &mut self,
        op: OpId,
        values: &[GgbValue],
        expected: &[ExpectedResult<'_>],
    ) -> StepResult<Vec<GgbValue>> {
        let values = if let [GgbValue::List(items)] = values { items } else { values };
        let operands: Vec<_> = values.iter().map(|value| self.object(value)).collect::<StepResult<_>>()?;
        Ok(self.call_for(op, &operands, expected)?.into_iter().map(|id| self.wrap(id)).collect())
    }

    /// Applies a GeoGebra command to arguments that have been evaluated.
    pub fn apply(
        &mut self,
        name: &str,
        values: &[GgbValue],
        expected: &[ExpectedResult<'_>],
    ) -> StepResult<Vec<GgbValue>> {
        self.add_work(values.len())?;
        let has_signature = |builder: &mut Self, signature| builder.matches_signature(signature, values);
        let one = |id: Id| Ok(vec![GgbValue::Object(id)]);
        match (name, values) {
            ("Element", [GgbValue::List(items), index]) => {
                self.element(items, index).map(|value| vec![value])
            }
            ("Length", [GgbValue::List(items)]) => one(self.constant(items.len() as f64)?),
            ("Barycenter", [GgbValue::List(points), GgbValue::List(weights)])
                if points.len() == weights.len() =>
            {
                let products = points
                    .iter()
                    .zip(weights.iter())
                    .map(|(point, weight)| self.operate("*", &[weight.clone(), point.clone()]));
                let products: Vec<_> = products.collect::<StepResult<_>>()?;
                let sums = [self.reduce("+", &products)?, self.reduce("+", weights)?];
                Ok(vec![self.operate("/", &sums)?])
            }
            ("Sum", [GgbValue::List(items)]) => Ok(vec![self.reduce("+", items)?]),
            ("Min" | "Max", [GgbValue::List(items)]) => Ok(vec![self.reduce(name, items)?]),
            ("Mean", [GgbValue::List(items)]) => {
                let operands =
                    [self.reduce("+", items)?, GgbValue::Object(self.constant(items.len() as f64)?)];
                Ok(vec![self.operate("/", &operands)?])
            }
            ("Point", [GgbValue::List(components)]) if components.len() == 2 => {
                Ok(vec![self.operate(syntax::CARTESIAN, components)?])
            }
            (
                "Polygon" | "PolyLine" | "FitLineX" | "FitLineY" | "Conic" | "Area",
                [GgbValue::List(items)],
            ) if items.len() > 1 => self.apply(name, items, expected),
            ("whole", [only]) => one(self.object(only).and_then(|id| self.carrier(id))?),
            ("Text", [content, ..]) => Ok(vec![GgbValue::Text(self.text_parts(content)?.into())]),
            ("If", [_, _, ..]) => self.conditional(values).map(|value| vec![value]),
            ("Intersect", [first, second, rest @ ..]) if rest.len() < 2 => {
                self.intersections([first, second], rest.first(), expected)
            }
            ("Vector", [from, to]) if has_signature(self, "XX") => {
                let ends = [self.point(from)?, self.point(to)?];
                let arrow = self.call(OpId::Vector, &ends)?;
                let components = if self.value(arrow).is_real() {
                    arrow
                } else {
                    self.call(OpId::Minus, &[ends[1], ends[0]])?
                };
                Ok(vec![GgbValue::Vector { arrow: Some(arrow), components }])
            }
            ("Vector", [vector @ GgbValue::Vector { .. }]) => Ok(vec![vector.clone()]),
            ("Vector", [point]) if has_signature(self, "X") => {
                Ok(vec![GgbValue::Vector { arrow: None, components: self.point(point)? }])
            }
            ("Polygon", _) if has_signature(self, "PPP*") || has_signature(self, "PPN") => {
                self.polygon(values, expected)
            }
            ("Vertex" | "Angle" | "InnerAngle" | "InteriorAngles", [polygon]) if has_signature(self, "G") => {
                self.corners_or_angles(name, polygon)
            }
            ("Segment", [start, length]) if has_signature(self, "PN") => {
                let centre_and_radius = [self.point(start)?, self.number(length)?];
                let circle = self.call(OpId::Circle, &centre_and_radius)?;
                let end = self.call_for(OpId::Point, &[circle], expected.get(1..).unwrap_or_default())?[0];
                Ok([self.call(OpId::Segment, &[centre_and_radius[0], end])?, end]
                    .map(GgbValue::Object)
                    .into())
            }
            ("Angle" | "InnerAngle", [arm, vertex, size]) if has_signature(self, "PPN") => {
                let end = self.apply("Rotate", &[arm.clone(), size.clone(), vertex.clone()], &[])?.remove(0);
                Ok(vec![self.apply(name, &[arm.clone(), vertex.clone(), end.clone()], &[])?.remove(0), end])
            }
            ("PointIn", [_]) if let Some(position) = expected.first().and_then(ExpectedResult::position) => {
                self.remarks.push(tr!("it is free to leave its region"));
                one(self.free_point(position)?)
            }
            ("Vertex", [conic]) if expected.len() > 1 && has_signature(self, "C") => expected
                .chunks(1)
                .take(4)
                .map(|result| Ok(self.call_overload(name, std::slice::from_ref(conic), result)?.remove(0)))
                .collect(),
            _ => self.call_overload(name, values, expected),
        }
    }

    /// Returns whether the values match a signature, written as in [`overloads`].
    fn matches_signature(&self, signature: &str, values: &[GgbValue]) -> bool {
        let letters = signature.trim_end_matches('*').as_bytes();
        let has_room =
            values.len() == letters.len() || (values.len() > letters.len() && signature.ends_with('*'));
        has_room
            && values
                .iter()
                .enumerate()
                .all(|(k, value)| self.matches_letter(letters[k.min(letters.len() - 1)], value))
    }

    /// Returns whether a value matches one letter of a signature, written as in [`overloads`].
    pub fn matches_letter(&self, letter: u8, value: &GgbValue) -> bool {
        use Kind::*;
        let id = match *value {
            GgbValue::Object(id) | GgbValue::Unbounded(id) => id,
            GgbValue::Vector { .. } => return b"VXO".contains(&letter),
            GgbValue::Complex(_) | GgbValue::ComplexPoint(_) => return b"PXZO".contains(&letter),
            GgbValue::Text(_) | GgbValue::List(_) => return letter == b'O',
        };
        let letters: &[u8] = match self.kind(id) {
            Point => b"PX",
            Number | Boolean => b"NZB",
            Line | Ray => b"L",
            Segment => b"LSNZ",
            Conic => b"C",
            Arc => b"CANZ",
            Polygon => b"GNZ",
            _ => b"",
        };
        letter == b'O' || letters.contains(&letter)
    }

    /// Applies the first signature in the table that fits. If it has several rows, guesses between them.
    fn call_overload(
        &mut self,
        name: &str,
        values: &[GgbValue],
        expected: &[ExpectedResult<'_>],
    ) -> StepResult<Vec<GgbValue>> {
        let rows = overloads::named(name);
        let Some(first) = rows.iter().find(|overload| self.matches_signature(overload.signature, values))
        else {
            return unsupported(tr!(
                "{name} is not supported for {nouns}",
                name,
                nouns = nouns(values.iter().map(|value| self.noun(value)))
            ));
        };
        let candidates = Vec::from_iter(rows.iter().filter(|overload| overload.signature == first.signature));
        let Overload { signature, definition, remark, .. } = candidates[self.guess(candidates.len())];
        self.remarks.extend(remark.map(String::from));
        let letters = signature.trim_end_matches('*').as_bytes();
        let operand = |(k, value): (usize, &GgbValue)| {
            Ok(match letters[k.min(letters.len() - 1)] {
                b'N' | b'Z' => GgbValue::Object(self.number(value)?),
                b'B' => GgbValue::Object(self.condition(value)?),
                b'X' if name == "Translate"
                    && let &GgbValue::Vector { components, .. } = value =>
                {
                    self.wrap(components)
                }
                b'P' | b'X' => GgbValue::Object(self.point(value)?),
                _ => value.clone(),
            })
        };
        let operands: Vec<_> = values.iter().enumerate().map(operand).collect::<StepResult<_>>()?;
        let mut scope = LabelScope::default();
        scope.values.extend(('a'..='f').map(String::from).zip(operands.iter().cloned().map(Some)));
        scope.values.insert("all".into(), Some(GgbValue::List(operands.into())));
        let mut results = self.results(&scope, &syntax::parse(definition)?, expected)?;
        if let ([only], b"Z", [GgbValue::Object(id)]) = (values, letters, &results[..])
            && only.is_complex()
            && !["x", "y", "re", "im", "abs"].contains(&name)
        {
            results = vec![GgbValue::Complex(*id)];
        }
        Ok(results)
    }

    /// Folds a list with a binary operator or command.
    fn reduce(&mut self, name: &str, values: &[GgbValue]) -> StepResult<GgbValue> {
        let Some((first, rest)) = values.split_first() else { return unsupported("the list is empty") };
        rest.iter().try_fold(first.clone(), |sum, value| self.operate(name, &[sum, value.clone()]))
    }

    /// Returns an item of a list. The index counts from 1, and must be constant.
    fn element(&mut self, items: &[GgbValue], index: &GgbValue) -> StepResult<GgbValue> {
        let id = self.number(index)?;
        let is_constant = self.is_constant(id);
        match self.value(id) {
            Value::Number(number)
                if is_constant && let Some(value) = items.get((number.value.re as usize).wrapping_sub(1)) =>
            {
                Ok(value.clone())
            }
            _ => unsupported("lists are not supported"),
        }
    }

    /// Evaluates `If`. The arguments are pairs of a condition and a value, and perhaps a last value for all
    /// other cases.
    fn conditional(&mut self, values: &[GgbValue]) -> StepResult<GgbValue> {
        let (cases, rest) = values.as_chunks::<2>();
        let mut otherwise = rest.first().cloned();
        for [condition, value] in cases.iter().rev() {
            let are_all =
                |letter| [value].into_iter().chain(&otherwise).all(|case| self.matches_letter(letter, case));
            let have_coordinates = are_all(b'X');
            let are_vectors = are_all(b'V');
            let are_numbers = are_all(b'N')
                && [value].into_iter().chain(&otherwise).any(|case| self.kind_of(case) == Some(Kind::Number));
            let mut operands = vec![self.condition(condition)?];
            for case in [value].into_iter().chain(&otherwise) {
                operands.push(if have_coordinates {
                    self.point(case)
                } else if are_numbers {
                    self.number(case)
                } else {
                    self.object(case)
                }?);
            }
            let id = self.call(OpId::If, &operands)?;
            otherwise = Some(if are_vectors {
                GgbValue::Vector { arrow: None, components: id }
            } else {
                GgbValue::Object(id)
            });
        }
        otherwise.map_or_else(|| unsupported("If has no cases"), Ok)
    }

    /// Evaluates `Intersect`. `selector` is the number of the intersection, or a point near it.
    fn intersections(
        &mut self,
        curves: [&GgbValue; 2],
        selector: Option<&GgbValue>,
        expected: &[ExpectedResult<'_>],
    ) -> StepResult<Vec<GgbValue>> {
        let mut expected = expected.to_vec();
        if let Some(&GgbValue::Object(id)) = selector
            && let Value::Number(number) = self.value(id)
        {
            let root = (number.value.re.clamp(1.0, 99.0) as usize).saturating_sub(1);
            for result in &mut expected {
                result.root.get_or_insert(root);
            }
            if !self.is_constant(id) {
                self.remarks.push(tr!("it stays the same crossing, whatever its number becomes"));
            }
        }
        // Early versions of GeoGebra let intersections lie beyond the ends, and did not say so.
        let has_ends =
            |value: &&GgbValue| matches!(self.kind_of(value), Some(Kind::Segment | Kind::Ray | Kind::Arc));
        let is_unbounded = curves.iter().any(has_ends) && self.guess(2) == 1;
        let mut operand = |value: &GgbValue| match *value {
            GgbValue::Unbounded(id) => self.carrier(id),
            GgbValue::Object(id) if is_unbounded => self.carrier(id),
            _ => self.object(value),
        };
        let operands = [operand(curves[0])?, operand(curves[1])?];
        if operands.iter().all(|&id| self.kind(id) != Kind::Polygon) {
            return Ok(self
                .call_for(OpId::Intersect, &operands, &expected)?
                .into_iter()
                .map(GgbValue::Object)
                .collect());
        }
        self.remarks.push(tr!(
            "it stays on the edge of the polygon that it is on now, and does not go round corners"
        ));
        let each = |result: &[ExpectedResult<'_>]| {
            let position = result.first().and_then(ExpectedResult::position);
            let mut side = |id: Id| {
                let Value::Polygon(polygon) = self.value(id) else { return Ok(id) };
                let nearest = position.map(|position| polygon.nearest_side(position));
                let number = nearest.unwrap_or_else(|| self.guess(polygon.sides().len())) + 1;
                let number = self.constant(number as f64)?;
                self.call(OpId::Side, &[id, number])
            };
            let sides = [side(operands[0])?, side(operands[1])?];
            Ok(GgbValue::Object(self.call_for(OpId::Intersect, &sides, result)?[0]))
        };
        expected.chunks(1).chain(expected.is_empty().then_some(&[][..])).map(each).collect()
    }

    /// Makes a polygon with its sides and, if it is regular, its other corners.
    fn polygon(&mut self, values: &[GgbValue], expected: &[ExpectedResult<'_>]) -> StepResult<Vec<GgbValue>> {
        let is_regular = self.matches_letter(b'N', &values[2]);
        let operand = |value: &GgbValue| {
            if self.matches_letter(b'N', value) { self.number(value) } else { self.point(value) }
        };
        let operands: Vec<_> = values.iter().map(operand).collect::<StepResult<_>>()?;
        let polygon = self.call(OpId::Polygon, &operands)?;
        let mut results = vec![polygon];
        let mut sides = 0;
        // The first two corners of a regular polygon are its operands.
        let mut corners = 2;
        for result in expected.iter().skip(1) {
            let is_corner = result.output.type_name == "point";
            let count = if is_corner { &mut corners } else { &mut sides };
            *count += 1;
            results.push(if is_regular || is_corner || *count > operands.len() {
                let number = self.constant(*count as f64)?;
                self.call(if is_corner { OpId::Vertex } else { OpId::Side }, &[polygon, number])?
            } else {
                self.call(OpId::Segment, &[operands[*count - 1], operands[*count % operands.len()]])?
            });
        }
        Ok(results.into_iter().map(GgbValue::Object).collect())
    }

    /// Makes each corner of a polygon if `name` is `Vertex`, and otherwise the angle at each.
    fn corners_or_angles(&mut self, name: &str, polygon: &GgbValue) -> StepResult<Vec<GgbValue>> {
        let id = self.object(polygon)?;
        let Value::Polygon(shape) = self.value(id) else { return unsupported("its polygon has no value") };
        let count = shape.corners().len();
        let corner =
            |k: usize| self.constant(k as f64).and_then(|number| self.call(OpId::Vertex, &[id, number]));
        let mut corners: Vec<_> = (1..=count).map(corner).collect::<StepResult<_>>()?;
        if name != "Vertex" {
            let step = [1, count - 1][self.guess(2)];
            let arms =
                |k: usize| [corners[(k + step) % count], corners[k], corners[(k + count - step) % count]];
            let measure = if name == "InnerAngle" { OpId::InnerAngle } else { OpId::Angle };
            let mut angles =
                (0..count).map(|k| self.call(measure, &arms(k))).collect::<StepResult<Vec<_>>>()?;
            if name == "InteriorAngles" {
                // Once the polygon has been turned over, these are the outer ones, whose sum is the greater.
                let sum = angles[1..]
                    .iter()
                    .try_fold(angles[0], |sum, &angle| self.call(OpId::Add, &[sum, angle]))?;
                let half = self.constant(count as f64 * std::f64::consts::PI)?;
                let are_inner = self.call(OpId::Less, &[sum, half])?;
                let inner = |[from, vertex, to]: [Id; 3]| {
                    let first = self.call(OpId::If, &[are_inner, from, to])?;
                    let last = self.call(OpId::If, &[are_inner, to, from])?;
                    self.call(measure, &[first, vertex, last])
                };
                angles = (0..count).map(arms).map(inner).collect::<StepResult<_>>()?;
            }
            corners = angles;
        }
        Ok(corners.into_iter().map(GgbValue::Object).collect())
    }
}
