//! Finding the reading of a step that gives the values in the file.

use poncelet_core::board::Id;
use poncelet_core::command::Error;
use poncelet_core::i18n::tr;
use poncelet_ops::{Bitmap, Given, Value};

use super::Import;
use crate::geogebra::builder::{Guesses, Outcome, Term, Trouble, Wanted, unsupported};
use crate::geogebra::free;
use crate::geogebra::steps::{Output, Recipe, Step};

/// So many other guesses are tried for one step, and for one file.
const MAX_TRIES: usize = 300;
const MAX_TRIES_IN_ALL: usize = 20_000;

impl Import<'_, '_> {
    pub(super) fn agrees(
        &mut self,
        Wanted { output, stored, .. }: &Wanted<'_>,
        term: &Term,
    ) -> Outcome<bool> {
        if stored.value().is_none() || output.label.is_empty() {
            return Ok(true);
        }
        let id = if matches!(term, Term::Vector { .. }) {
            self.builder.point(term)
        } else {
            self.builder.object(term)
        };
        let Ok(id) = id else { return self.builder.spend(0).map(|()| false) };
        let value = self.builder.value(id);
        Ok(match value {
            // An inner angle may be stored as it would be the other way round.
            Value::Number(angle) if output.element.is_some_and(free::is_inner) => {
                stored.admits(&value)
                    || stored.admits(&poncelet_ops::Number { value: -angle.value, ..angle }.into())
            }
            Value::Number(number) if output.sort == "boolean" => {
                stored.admits(&Value::Boolean(number.value.re > 0.0))
            }
            Value::Undefined(_)
                if !matches!(output.sort.as_str(), "point" | "line" | "conic" | "numeric" | "vector") =>
            {
                true
            }
            _ => stored.admits(&value),
        })
    }

    /// The results, and how many of them the file does not agree with.
    fn attempt(
        &mut self,
        step: &Step<'_>,
        wanted: &[Wanted<'_>],
        answers: &[(usize, usize)],
    ) -> Outcome<(Vec<Term>, usize)> {
        self.builder.guesses = Guesses { answers: answers.into(), questions: Vec::new() };
        self.builder.made.clear();
        self.builder.remarks.clear();
        let terms = match (&step.recipe, wanted) {
            (Recipe::Free, [only]) if only.output.sort == "image" => {
                vec![Term::Object(self.bitmap(only.output)?)]
            }
            (Recipe::Free, [only])
                if self.is_example
                    && matches!(only.output.sort.as_str(), "segment" | "ray")
                    && let Some(Value::Straight(line)) = only.stored.value()
                    && let Some((foot, way)) = line.line().course() =>
            {
                let ends = [self.builder.place(foot)?, self.builder.place(foot + 3.0 * way)?];
                vec![Term::Object(self.builder.call(&only.output.sort, &ends)?)]
            }
            (Recipe::Command(name, inputs), _)
                if name == "Corner"
                    && let Some(corner) = self.corner(inputs) =>
            {
                self.builder.remarks.push(tr!("it stays where the corner of the view was"));
                vec![Term::Object(self.builder.place(corner)?)]
            }
            _ => self.builder.step(&self.scope, step, wanted)?,
        };
        let mut misses = 0;
        for (own, term) in wanted.iter().zip(&terms) {
            misses += usize::from(!self.agrees(own, term)?);
        }
        Ok((terms, misses))
    }

    fn corner(&self, inputs: &[String]) -> Option<glam::DVec2> {
        let numbers: Vec<usize> = inputs.iter().map(|input| input.parse().ok()).collect::<Option<_>>()?;
        if let [number] | [1, number] = numbers[..] { self.screen.corner(number) } else { None }
    }

    /// Changes one answer or two at a time, for as long as that brings the results nearer the file's.
    pub(super) fn best_guess(&mut self, step: &Step<'_>, wanted: &[Wanted<'_>]) -> Outcome<Vec<Term>> {
        let (start, mut answers, last_try) =
            (self.builder.board.progress(), Vec::new(), (self.tries + MAX_TRIES).min(MAX_TRIES_IN_ALL));
        loop {
            let (terms, misses) = self.attempt(step, wanted, &answers)?;
            let questions = self.builder.guesses.questions.iter().enumerate().take(60);
            let singles = Vec::from_iter(
                questions.flat_map(|(k, &count)| (1..count.min(12)).map(move |answer| (k, answer))),
            );
            if misses == 0 || singles.is_empty() || self.tries >= last_try {
                return Ok(terms);
            }
            let pairs = singles.iter().flat_map(|&first| {
                singles
                    .iter()
                    .filter(move |second| second.0 > first.0)
                    .map(move |&second| vec![first, second])
            });
            let mut better = None;
            for change in singles.iter().map(|&single| vec![single]).chain(pairs).take(last_try - self.tries)
            {
                let changed = [&answers[..], &change].concat();
                self.builder.board.go_back_to(start);
                self.tries += 1;
                if self.attempt(step, wanted, &changed).is_ok_and(|(_, fewer)| fewer < misses) {
                    better = Some(changed);
                    break;
                }
            }
            self.builder.board.go_back_to(start);
            match better {
                Some(changed) => answers = changed,
                None => return Ok(self.attempt(step, wanted, &answers)?.0),
            }
        }
    }

    fn bitmap(&mut self, output: &Output<'_>) -> Outcome<Id> {
        let name = output.element.and_then(|own| own.of("file", "name")).unwrap_or_default();
        if let Some(&known) = self.bitmaps.get(&*name) {
            return Ok(known);
        }
        let bytes = self
            .archive
            .as_mut()
            .map(|archive| archive.read(&name))
            .transpose()
            .map_err(|error| Trouble::Refused(error.cause().into()))?;
        let id = match bytes.flatten().map(|bytes| Bitmap::new(&bytes)) {
            Some(Ok(bitmap)) => self.builder.given(Given::Bitmap(bitmap.into()))?,
            Some(Err(large @ poncelet_ops::BitmapError::TooLarge { .. })) => {
                return Err(Trouble::Refused(Error::from(large).cause().into()));
            }
            Some(Err(bad)) => return unsupported(Error::from(bad).cause()),
            None => return unsupported("its picture is not in the file"),
        };
        self.bitmaps.insert(name.into(), id);
        Ok(id)
    }
}
