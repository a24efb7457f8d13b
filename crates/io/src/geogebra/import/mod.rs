//! Going through a construction: each step is made, checked against the file, and named.

mod guessing;
mod keeping;

use bevy_platform::collections::HashMap;
use poncelet_core::board::Id;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;

use super::archive::Archive;
use super::builder::{Builder, Outcome, Scope, Trouble, Wanted, unsupported};
use super::looks::Screen;
use super::report::Report;
use super::steps::{Construction, Recipe, Step};
use super::stored::Stored;
use super::xml::REPAIR;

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
        Error::new(
            ErrorKind::InvalidFile,
            tr!(
                "{file}, line {line}: {label}: {cause}",
                file = self.file,
                line = step.node.line(),
                label,
                cause = tr(cause)
            ),
            REPAIR,
        )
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
                Err(Trouble::Refused(tr!("{label} is made twice", label)))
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
                (terms.into_iter(), tr!("it is one of several results, of which there are fewer here"))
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
                        self.builder.remarks.push(tr!("it comes out other than in the file"));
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
}
