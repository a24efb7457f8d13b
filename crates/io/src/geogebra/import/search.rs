//! Searching for the roots and overloads with which a step gives the values stored in the file.

use poncelet_core::board::Id;
use poncelet_core::command::Error;
use poncelet_core::i18n::tr;
use poncelet_ops::{Bitmap, Given, OpId, Value};

use super::Import;
use crate::geogebra::builder::{ExpectedResult, GgbValue, Guess, Guesses};
use crate::geogebra::elements;
use crate::geogebra::error::{StepError, StepResult, unsupported};
use crate::geogebra::steps::{StepDefinition, StepOutput, XmlStep};

/// The limit on the alternative guesses for one step.
const MAX_TRIES_PER_STEP: usize = 300;
/// The limit on the alternative guesses for one construction.
const MAX_TRIES_IN_ALL: usize = 20_000;

/// The outcome of building a step with one set of guesses.
struct Attempt {
    results: Vec<GgbValue>,
    /// How many of the results disagree with the file.
    mismatches: usize,
}

impl Import<'_, '_> {
    /// Returns whether a result agrees with the value stored for it. Without a stored value, anything agrees.
    pub(super) fn agrees(
        &mut self,
        ExpectedResult { output, stored, .. }: &ExpectedResult<'_>,
        value: &GgbValue,
    ) -> StepResult<bool> {
        if stored.value().is_none() || output.label.is_empty() {
            return Ok(true);
        }
        let id = if matches!(value, GgbValue::Vector { .. }) {
            self.builder.point(value)
        } else {
            self.builder.object(value)
        };
        let Ok(id) = id else { return self.builder.check_work_limit().map(|()| false) };
        let value = self.builder.value(id);
        Ok(match value {
            // An inner angle may be stored as it would be the other way round.
            Value::Number(angle) if output.element.is_some_and(elements::is_inner_angle) => {
                stored.agrees_with(&value)
                    || stored.agrees_with(&poncelet_ops::Number { value: -angle.value, ..angle }.into())
            }
            Value::Number(number) if output.type_name == "boolean" => {
                stored.agrees_with(&Value::Boolean(number.value.re > 0.0))
            }
            Value::Undefined(_)
                if !matches!(
                    output.type_name.as_str(),
                    "point" | "line" | "conic" | "numeric" | "vector"
                ) =>
            {
                true
            }
            _ => stored.agrees_with(&value),
        })
    }

    /// Builds a step with the given guesses, and compares its results with the file.
    fn attempt(
        &mut self,
        step: &XmlStep<'_>,
        expected: &[ExpectedResult<'_>],
        answers: &[Guess],
    ) -> StepResult<Attempt> {
        self.builder.guesses = Guesses { answers: answers.into(), answer_counts: Vec::new() };
        self.builder.made.clear();
        self.builder.remarks.clear();
        let values = match (&step.definition, expected) {
            (StepDefinition::Free, [only]) if only.output.type_name == "image" => {
                vec![GgbValue::Object(self.bitmap(only.output)?)]
            }
            (StepDefinition::Free, [only])
                if self.is_example
                    && matches!(only.output.type_name.as_str(), "segment" | "ray")
                    && let Some(Value::Straight(line)) = only.stored.value()
                    && let Some((foot, direction)) = line.line().foot_and_direction() =>
            {
                let ends = [self.builder.free_point(foot)?, self.builder.free_point(foot + 3.0 * direction)?];
                let op = if only.output.type_name == "segment" { OpId::Segment } else { OpId::Ray };
                vec![GgbValue::Object(self.builder.call(op, &ends)?)]
            }
            (StepDefinition::Command(name, inputs), _)
                if name == "Corner"
                    && let Some(corner) = self.corner(inputs) =>
            {
                self.builder.remarks.push(tr!("it stays where the corner of the view was"));
                vec![GgbValue::Object(self.builder.free_point(corner)?)]
            }
            _ => self.builder.step(&self.scope, step, expected)?,
        };
        let mut mismatches = 0;
        for (result, value) in expected.iter().zip(&values) {
            mismatches += usize::from(!self.agrees(result, value)?);
        }
        Ok(Attempt { results: values, mismatches })
    }

    /// Evaluates `Corner` for the first graphics view. Returns `None` if the inputs mean something else.
    fn corner(&self, inputs: &[String]) -> Option<glam::DVec2> {
        let numbers: Vec<usize> = inputs.iter().map(|input| input.parse().ok()).collect::<Option<_>>()?;
        if let [number] | [1, number] = numbers[..] { self.graphics_view.corner(number) } else { None }
    }

    /// Builds a step with the best guesses that can be found. Changes one or two answers at a time, for as
    /// long as that makes more results agree with the file.
    pub(super) fn best_guess(
        &mut self,
        step: &XmlStep<'_>,
        expected: &[ExpectedResult<'_>],
    ) -> StepResult<Vec<GgbValue>> {
        let start = self.builder.board.savepoint();
        let last_try = (self.tries + MAX_TRIES_PER_STEP).min(MAX_TRIES_IN_ALL);
        let mut answers = Vec::new();
        loop {
            let Attempt { results, mismatches } = self.attempt(step, expected, &answers)?;
            let questions = self.builder.guesses.answer_counts.iter().enumerate().take(60);
            let singles = Vec::from_iter(questions.flat_map(|(question, &count)| {
                (1..count.min(12)).map(move |answer| Guess { question, answer })
            }));
            if mismatches == 0 || singles.is_empty() || self.tries >= last_try {
                return Ok(results);
            }
            let pairs = singles.iter().flat_map(|&first| {
                singles
                    .iter()
                    .filter(move |second| second.question > first.question)
                    .map(move |&second| vec![first, second])
            });
            let mut better = None;
            for change in singles.iter().map(|&single| vec![single]).chain(pairs).take(last_try - self.tries)
            {
                let changed = [&answers[..], &change].concat();
                self.builder.board.roll_back_to(start);
                self.tries += 1;
                if self.attempt(step, expected, &changed).is_ok_and(|attempt| attempt.mismatches < mismatches)
                {
                    better = Some(changed);
                    break;
                }
            }
            self.builder.board.roll_back_to(start);
            match better {
                Some(changed) => answers = changed,
                None => return Ok(self.attempt(step, expected, &answers)?.results),
            }
        }
    }

    /// Returns the bitmap of an image element. Each file in the archive is read only once.
    fn bitmap(&mut self, output: &StepOutput<'_>) -> StepResult<Id> {
        let name =
            output.element.and_then(|element| element.child_attribute("file", "name")).unwrap_or_default();
        if let Some(&known) = self.bitmaps.get(&*name) {
            return Ok(known);
        }
        let bytes = self
            .archive
            .as_mut()
            .map(|archive| archive.read(&name))
            .transpose()
            .map_err(|error| StepError::Fatal(error.kind(), error.cause().into()))?;
        let id = match bytes.flatten().map(|bytes| Bitmap::new(&bytes)) {
            Some(Ok(bitmap)) => self.builder.given(Given::Bitmap(bitmap.into()))?,
            Some(Err(large @ poncelet_ops::BitmapError::TooLarge { .. })) => {
                return Err(StepError::limit(Error::from(large).cause().into()));
            }
            Some(Err(bad)) => return unsupported(Error::from(bad).cause()),
            None => return unsupported("its picture is not in the file"),
        };
        self.bitmaps.insert(name.into(), id);
        Ok(id)
    }
}
