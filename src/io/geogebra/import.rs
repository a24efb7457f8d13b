//! Going through a construction: each step is made, checked against the file, and named.

use bevy::platform::collections::HashMap;

use super::archive::Archive;
use super::builder::{Builder, Guesses, Outcome, Scope, Term, Trouble, Wanted, unsupported};
use super::free::{self, Handle};
use super::looks::{self, Screen};
use super::report::Report;
use super::steps::{Construction, Output, Recipe, Step};
use super::stored::Stored;
use super::xml::{Node, REPAIR};
use crate::board::{Edit, Id, Style, name_for};
use crate::lang::Error;
use crate::ops::{Bitmap, Given, Kind, Value, table};

/// So many other guesses are tried for one step, and for one file.
const MOST_TRIES: usize = 300;
const MOST_TRIES_IN_ALL: usize = 20_000;
/// A nested object gets a name of its own, once writing it out would go so deep or take so many parts.
const DEEPEST: usize = 40;
const BULKIEST: usize = 400;

pub(super) struct Import<'a, 'w> {
    pub builder: Builder<'a, 'w>,
    pub scope: Scope<'a>,
    pub report: Report,
    /// The object that each label names.
    pub objects: HashMap<String, Id>,
    /// Whether it is a tool's example, in which a segment may be given by its line alone.
    pub is_example: bool,
    /// Whether no object has had to be fixed.
    pub is_live: bool,
    screen: &'a Screen,
    /// Its name within the archive.
    file: &'static str,
    archive: Option<Archive>,
    bitmaps: HashMap<String, Id>,
    /// The depth and the size of each nested object.
    bulks: HashMap<Id, [usize; 2]>,
    nested: Vec<Id>,
    tries: usize,
}

impl<'a, 'w> Import<'a, 'w> {
    pub fn new(
        builder: Builder<'a, 'w>,
        construction: &'a Construction<'a>,
        screen: &'a Screen,
        file: &'static str,
        archive: Option<Archive>,
    ) -> Self {
        let scope = Scope { construction: Some(construction), ..Scope::default() };
        let (report, objects, bitmaps, bulks) = Default::default();
        Self {
            builder,
            scope,
            report,
            objects,
            is_example: false,
            is_live: true,
            screen,
            file,
            archive,
            bitmaps,
            bulks,
            nested: Vec::new(),
            tries: 0,
        }
    }

    pub fn run(&mut self) -> Result<(), Error> {
        let Some(construction) = self.scope.construction else { return Ok(()) };
        // Steps whose anchors come later wait until they are needed, or to the end.
        let mut waiting = HashMap::<&str, &Step<'_>>::new();
        for step in &construction.steps {
            let (operands, anchors) =
                (if waiting.is_empty() { Vec::new() } else { step.operands() }, step.anchors());
            let needed = Vec::from_iter(operands.iter().filter_map(|label| waiting.remove(label.as_str())));
            needed.into_iter().try_for_each(|step| self.take(step))?;
            let is_later =
                |label: &String| construction.labels.contains(label) && !self.scope.terms.contains_key(label);
            match &step.outputs[..] {
                [only]
                    if anchors.iter().any(is_later)
                        && !step.operands().iter().any(is_later)
                        && !waiting.contains_key(only.label.as_str()) =>
                {
                    waiting.insert(&only.label, step);
                }
                _ => self.take(step)?,
            }
        }
        let mut rest = construction.steps.iter().filter(|step| {
            step.labels().any(|label| waiting.get(label).is_some_and(|own| std::ptr::eq(*own, *step)))
        });
        rest.try_for_each(|step| self.take(step))?;
        for (step, output) in
            construction.steps.iter().flat_map(|step| step.outputs.iter().map(move |output| (step, output)))
        {
            self.show_on_condition(output).map_err(|trouble| self.fault(step, trouble))?;
        }
        self.builder.board.remove_orphans(std::mem::take(&mut self.nested));
        Ok(())
    }

    fn fault(&self, step: &Step<'_>, trouble: Trouble) -> Error {
        let (Trouble::Refused(cause) | Trouble::Unsupported(cause)) = trouble;
        let label = step.labels().next().unwrap_or("a step");
        Error::new(format!("{}, line {}: {label}: {cause}", self.file, step.node.line()), REPAIR)
    }

    fn take(&mut self, step: &Step<'_>) -> Result<(), Error> {
        self.make(step).map_err(|trouble| self.fault(step, trouble))
    }

    fn make(&mut self, step: &Step<'_>) -> Outcome<()> {
        if let Some(label) = step.labels().find(|label| self.scope.terms.contains_key(*label)) {
            let is_repeated = matches!(step.recipe, Recipe::Free);
            return if is_repeated {
                Ok(())
            } else {
                Err(Trouble::Refused(format!("{label} is made twice")))
            };
        }
        let is_proof = matches!(&step.recipe, Recipe::Command(name, _) if name == "Prove");
        let wanted = Vec::from_iter(step.outputs.iter().map(|output| Wanted {
            output,
            stored: output.element.filter(|_| !is_proof).map(Stored::of).unwrap_or_default(),
            root: None,
        }));
        let (mut terms, reason) = match self.best_guess(step, &wanted) {
            Ok(terms) => {
                (terms.into_iter(), "it is one of several results, of which there are fewer here".into())
            }
            Err(Trouble::Unsupported(reason)) => (Vec::new().into_iter(), reason),
            Err(refusal) => return Err(refusal),
        };
        let shared_remarks = std::mem::take(&mut self.builder.remarks);
        for own in &wanted {
            let (term, label) = (terms.next(), &own.output.label);
            if label.is_empty() {
                continue;
            }
            let has_whole_value = matches!(
                own.output.sort.as_str(),
                "point" | "line" | "conic" | "vector" | "numeric" | "angle"
            );
            let kept = match term {
                Some(term) if self.agrees(own, &term)? || !has_whole_value => {
                    self.builder.remarks.clone_from(&shared_remarks);
                    if !self.agrees(own, &term)? {
                        self.builder.remarks.push("it comes out other than in the file".into());
                    }
                    self.keep(step, own.output, term)
                }
                Some(_) => unsupported("it comes out other than in the file"),
                None => unsupported(&reason),
            };
            let term = match kept {
                Ok(term) => Some(term),
                Err(Trouble::Unsupported(reason)) => self.keep_fixed(own, &reason)?,
                Err(refusal) => return Err(refusal),
            };
            self.builder.remarks.drain(..).for_each(|remark| self.report.note(label, &remark));
            self.scope.terms.insert(label.clone(), term);
        }
        self.tidy()
    }

    fn agrees(&mut self, Wanted { output, stored, .. }: &Wanted<'_>, term: &Term) -> Outcome<bool> {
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
                    || stored.admits(&crate::ops::Number { value: -angle.value, ..angle }.into())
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
                self.builder.remarks.push("it stays where the corner of the view was".into());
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
    fn best_guess(&mut self, step: &Step<'_>, wanted: &[Wanted<'_>]) -> Outcome<Vec<Term>> {
        let (start, mut answers, last_try) =
            (self.builder.board.progress(), Vec::new(), (self.tries + MOST_TRIES).min(MOST_TRIES_IN_ALL));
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
            Some(Err(large @ crate::ops::BadBitmap::TooLarge(_))) => {
                return Err(Trouble::Refused(large.to_string()));
            }
            Some(Err(bad)) => return unsupported(bad.to_string()),
            None => return unsupported("its picture is not in the file"),
        };
        self.bitmaps.insert(name.into(), id);
        Ok(id)
    }

    /// Gives a result its place, its name and its looks. Returns what its label stands for from now on.
    fn keep(&mut self, step: &Step<'_>, output: &Output<'_>, mut term: Term) -> Outcome<Term> {
        let (builder, scope, element) = (&mut self.builder, &self.scope, output.element);
        let (mut handles, inputs) =
            (Vec::new(), if let Recipe::Command(_, inputs) = &step.recipe { &inputs[..] } else { &[] });
        let command = if let Recipe::Command(name, _) = &step.recipe { name.as_str() } else { "" };
        match (term.clone(), element) {
            (Term::List(_), _) => {
                builder
                    .remarks
                    .push("lists are not supported; its members serve what is made from it".into());
                return Ok(term);
            }
            (Term::Vector { arrow, pair }, _) if arrow.is_none_or(|arrow| !builder.made.contains(&arrow)) => {
                let handle;
                (term, handle) = builder.arrow(scope, element, pair, self.screen)?;
                handles.extend(handle);
            }
            (words, _) if output.sort == "text" || matches!(words, Term::Words(_)) => {
                let at = inputs
                    .get(1)
                    .map(String::as_str)
                    .filter(|at| command == "Text" && !matches!(*at, "true" | "false"));
                term = Term::Object(builder.text(scope, element, &words, at, self.screen)?);
            }
            (Term::Object(id), Some(element)) if builder.kind(id) == Kind::Bitmap => {
                let picture;
                (picture, handles) = builder.picture(scope, element, id, self.screen)?;
                term = Term::Object(picture);
            }
            (Term::Object(id), Some(element)) if builder.is_constant(id) => {
                term = Term::Object(builder.slider(scope, element, id)?)
            }
            _ => {}
        }
        let id = builder.object(&term)?;
        let is_free = builder.is_constant(id);
        let operation = builder.board.objects().get(id).map(|own| own.dependency().operation);
        let is_drawn = match builder.kind(id) {
            Kind::Number => operation.is_some_and(|own| {
                own.name == "Slider"
                    || (own.annotation.is_some() && (output.sort == "angle" || own.name == "Slope"))
            }),
            kind => kind != Kind::Boolean,
        };
        let mut style = looks::style(output, is_drawn, self.screen, &mut self.report);
        let can_move = is_free || operation.is_some_and(|own| own.can_drive() && own.name != "Slider");
        style.is_pinned = can_move
            && (command == "Corner" || element.and_then(|own| own.flag("fixed", "val")) == Some(true));
        // Its sides are objects of their own, unless their number can change.
        if command == "Polygon"
            && output.sort == "polygon"
            && step.labels().count() > 1
            && (operation.is_some_and(|own| own.repeats)
                || inputs.iter().any(|input| input.parse::<u32>().is_ok()))
        {
            style.thickness = Some(0.0);
        }
        for (k, Handle { id, is_shown }) in (1..).zip(handles) {
            let looks = Style {
                is_hidden: !is_shown || style.is_hidden,
                shows_label: Some(false),
                color: style.color,
                ..Style::default()
            };
            self.christen(id, &self.unused(&format!("{}{k}", output.label)), looks)?;
        }
        let id = self.christen(id, &output.label, style)?;
        self.objects.insert(output.label.clone(), id);
        if self.builder.kind(id) == Kind::Locus
            && let Value::Undefined(reason) = self.builder.value(id)
        {
            self.builder.remarks.push(format!("it has no value: {reason}"));
        }
        Ok(match term {
            Term::Vector { pair, .. } => Term::Vector { arrow: Some(id), pair },
            Term::Unbounded(_) => Term::Unbounded(id),
            _ if element
                .and_then(|own| own.of("coordStyle", "style"))
                .is_some_and(|style| style == "complex")
                && self.builder.kind(id) == Kind::Point =>
            {
                Term::ComplexPoint(id)
            }
            _ => Term::Object(id),
        })
    }

    fn keep_fixed(
        &mut self,
        Wanted { output, stored, .. }: &Wanted<'_>,
        reason: &str,
    ) -> Outcome<Option<Term>> {
        self.builder.remarks.clear();
        self.is_live = false;
        let fixed = self.builder.fixed(output, stored).and_then(|term| match term {
            Term::Vector { pair, .. } => {
                let start = output.element.filter(|own| own.child("startPoint").is_some());
                Ok(self.builder.arrow(&self.scope, start, pair, self.screen)?.0)
            }
            term => Ok(term),
        });
        let term = match fixed {
            Ok(term) => term,
            Err(Trouble::Unsupported(_)) => {
                self.report.note(&output.label, &format!("left out; {reason}"));
                return Ok(None);
            }
            Err(refusal) => return Err(refusal),
        };
        let is_carrier = matches!(output.sort.as_str(), "segment" | "ray" | "conicpart" | "circlepart");
        let id = self.builder.object(&term)?;
        let is_drawn = !is_carrier && self.builder.kind(id).has_shape();
        let style = Style {
            is_pinned: self.builder.is_constant(id),
            ..looks::style(output, is_drawn, self.screen, &mut self.report)
        };
        let id = self.christen(id, &output.label, style)?;
        self.objects.insert(output.label.clone(), id);
        let fate =
            if is_carrier { "only its whole line or conic is kept, fixed and hidden" } else { "kept fixed" };
        self.report.note(&output.label, &format!("{fate}; {reason}"));
        Ok(Some(term))
    }

    /// A name that neither the board nor the file has.
    fn unused(&self, stem: &str) -> String {
        let is_taken = |name: &String| {
            self.scope.construction.is_some_and(|own| own.labels.contains(name))
                || self.builder.board.objects().named(&name_for(name)).is_some()
        };
        let numbered = (self.builder.board.objects().count()..).map(|k| format!("{stem}_{k}"));
        [stem.into(), format!("{stem}'")]
            .into_iter()
            .chain(numbered)
            .find(|name| !is_taken(name))
            .unwrap_or_default()
    }

    /// Returns the object with the name: another, if this one has a name already.
    fn christen(&mut self, id: Id, label: &str, style: Style) -> Outcome<Id> {
        let objects = self.builder.board.objects();
        let name = if objects.named(&name_for(label)).is_some() { self.unused(label) } else { label.into() };
        let id = if objects.get(id).is_some_and(|own| own.name().is_some()) {
            self.builder.make(table::SAME, &[id], Default::default())?
        } else {
            id
        };
        if name != label {
            self.report.note(label, &format!("that name was taken, so it is {name}"));
        }
        self.builder.board.apply(Edit::Rename(id, name_for(&name)))?;
        self.builder.board.apply(Edit::Restyle(id, style))?;
        Ok(id)
    }

    /// Names what would be too bulky to write out within a definition.
    fn tidy(&mut self) -> Outcome<()> {
        for id in std::mem::take(&mut self.builder.made) {
            let Some(object) = self.builder.board.objects().get(id).filter(|own| own.name().is_none()) else {
                self.bulks.remove(&id);
                continue;
            };
            let parts = object.dependency().parents.iter().filter_map(|parent| self.bulks.get(parent));
            let [depth, size] =
                parts.fold([1, 1], |[depth, size], own| [depth.max(own[0] + 1), size + own[1]]);
            if depth > DEEPEST || size > BULKIEST {
                self.christen(id, &self.unused("part"), Style { is_hidden: true, ..Style::default() })?;
            } else {
                self.bulks.insert(id, [depth, size]);
                self.nested.push(id);
            }
        }
        Ok(())
    }

    fn show_on_condition(&mut self, output: &Output<'_>) -> Outcome<()> {
        let text = output.element.and_then(|own: &Node<'_>| own.of("condition", "showObject"));
        let (Some(text), Some(&id)) = (text, self.objects.get(&output.label)) else { return Ok(()) };
        let key = format!("\0{text}");
        if !self.objects.contains_key(&key) {
            let term = self
                .scope
                .read(text.trim())
                .and_then(|expression| self.builder.evaluate(&self.scope, &expression));
            match term
                .and_then(|term| self.builder.condition(&term))
                .ok()
                .filter(|&own| self.builder.kind(own) == Kind::Boolean)
            {
                Some(own) => {
                    let is_named =
                        self.builder.board.objects().get(own).is_some_and(|own| own.name().is_some());
                    let own = if is_named {
                        own
                    } else {
                        self.christen(
                            own,
                            &self.unused("shown"),
                            Style { is_hidden: true, ..Style::default() },
                        )?
                    };
                    self.objects.insert(key.clone(), own);
                }
                None => self
                    .report
                    .note(&output.label, &format!("its condition to be shown, {text}, is not supported")),
            }
            self.builder.spend(0)?;
        }
        let condition = self.objects.get(&key).copied();
        self.builder.board.restyle_all(&[id], |style| Style { condition, ..style })?;
        self.tidy()
    }
}
