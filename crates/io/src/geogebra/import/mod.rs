//! Importing a construction: each step is built, checked against the file, and named.

mod naming;
mod search;

use bevy_platform::collections::HashMap;
use poncelet_core::board::Id;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;

use super::archive::Archive;
use super::builder::{Builder, ExpectedResult, LabelScope};
use super::error::{REPAIR, StepError, StepResult, unsupported};
use super::report::ImportReport;
use super::steps::{StepDefinition, XmlConstruction, XmlStep};
use super::stored::StoredValue;
use super::style::GraphicsView;

/// The size that a definition has when its unnamed operands are written out in full.
#[derive(Clone, Copy)]
struct DefinitionSize {
    depth: usize,
    objects: usize,
}

/// The state of importing one construction, which is a figure or the example of a tool.
pub(super) struct Import<'a, 'w> {
    pub builder: Builder<'a, 'w>,
    pub scope: LabelScope<'a>,
    pub report: ImportReport,
    /// The object that each label names.
    pub objects: HashMap<String, Id>,
    /// Whether this is a tool's example, in which a segment may be given by its line alone.
    pub is_example: bool,
    /// Whether every object so far is live, so that none had to be frozen at its stored value.
    pub is_live: bool,
    graphics_view: &'a GraphicsView,
    /// The name of the XML file in the archive, for error messages.
    file: &'static str,
    archive: Option<Archive>,
    /// The bitmap for each picture file that has been read.
    bitmaps: HashMap<String, Id>,
    /// The size of the definition of each object that has no name.
    definition_sizes: HashMap<Id, DefinitionSize>,
    /// The objects that have no name. Those that end up unused are removed.
    nested: Vec<Id>,
    /// The number of alternative guesses tried so far.
    tries: usize,
}

impl<'a, 'w> Import<'a, 'w> {
    pub fn new(
        builder: Builder<'a, 'w>,
        construction: &'a XmlConstruction<'a>,
        graphics_view: &'a GraphicsView,
        file: &'static str,
        archive: Option<Archive>,
    ) -> Self {
        let scope = LabelScope { construction: Some(construction), ..LabelScope::default() };
        Self {
            builder,
            scope,
            report: ImportReport::default(),
            objects: HashMap::new(),
            is_example: false,
            is_live: true,
            graphics_view,
            file,
            archive,
            bitmaps: HashMap::new(),
            definition_sizes: HashMap::new(),
            nested: Vec::new(),
            tries: 0,
        }
    }

    /// Imports all steps, and then the conditions under which objects are shown.
    pub fn run(&mut self) -> Result<(), Error> {
        let Some(construction) = self.scope.construction else { return Ok(()) };
        // Steps whose anchors come later wait until they are needed, or to the end.
        let mut waiting = HashMap::<&str, &XmlStep<'_>>::new();
        for step in &construction.steps {
            let operands = if waiting.is_empty() { Vec::new() } else { step.operands() };
            let anchors = step.anchors();
            let needed = Vec::from_iter(operands.iter().filter_map(|label| waiting.remove(label.as_str())));
            for step in needed {
                self.import_step(step)?;
            }
            let is_defined_later = |label: &String| {
                construction.labels.contains(label) && !self.scope.values.contains_key(label)
            };
            match &step.outputs[..] {
                [only]
                    if anchors.iter().any(is_defined_later)
                        && !step.operands().iter().any(is_defined_later)
                        && !waiting.contains_key(only.label.as_str()) =>
                {
                    waiting.insert(&only.label, step);
                }
                _ => self.import_step(step)?,
            }
        }
        for step in &construction.steps {
            if step.labels().any(|label| waiting.get(label).is_some_and(|other| std::ptr::eq(*other, step))) {
                self.import_step(step)?;
            }
        }
        for step in &construction.steps {
            for output in &step.outputs {
                self.show_on_condition(output).map_err(|error| self.locate_error(step, error))?;
            }
        }
        self.builder.board.remove_orphans(std::mem::take(&mut self.nested));
        Ok(())
    }

    /// Turns the error of a step into one that names the file, the line and the label.
    fn locate_error(&self, step: &XmlStep<'_>, error: StepError) -> Error {
        let (kind, cause) = match error {
            StepError::Fatal(kind, cause) => (kind, cause),
            StepError::Unsupported(cause) => (ErrorKind::Unsupported, cause),
        };
        let label = step.labels().next().unwrap_or("a step");
        Error::new(
            kind,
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

    fn import_step(&mut self, step: &XmlStep<'_>) -> Result<(), Error> {
        self.build_step(step).map_err(|error| self.locate_error(step, error))
    }

    /// Builds and names the results of a step. A result that is unsupported, or that disagrees with the file,
    /// is frozen at its stored value.
    fn build_step(&mut self, step: &XmlStep<'_>) -> StepResult<()> {
        if let Some(label) = step.labels().find(|label| self.scope.values.contains_key(*label)) {
            let is_repeated = matches!(step.definition, StepDefinition::Free);
            return if is_repeated {
                Ok(())
            } else {
                Err(StepError::invalid(tr!("{label} is made twice", label)))
            };
        }
        let is_proof = matches!(&step.definition, StepDefinition::Command(name, _) if name == "Prove");
        let expected = Vec::from_iter(step.outputs.iter().map(|output| ExpectedResult {
            output,
            stored: output.element.filter(|_| !is_proof).map(StoredValue::from_element).unwrap_or_default(),
            root: None,
        }));
        let (mut values, reason) = match self.best_guess(step, &expected) {
            Ok(values) => {
                (values.into_iter(), tr!("it is one of several results, of which there are fewer here"))
            }
            Err(StepError::Unsupported(reason)) => (Vec::new().into_iter(), reason),
            Err(error) => return Err(error),
        };
        let shared_remarks = std::mem::take(&mut self.builder.remarks);
        for result in &expected {
            let value = values.next();
            let label = &result.output.label;
            if label.is_empty() {
                continue;
            }
            let stores_whole_value = matches!(
                result.output.type_name.as_str(),
                "point" | "line" | "conic" | "vector" | "numeric" | "angle"
            );
            let kept = match value {
                Some(value) if self.agrees(result, &value)? || !stores_whole_value => {
                    self.builder.remarks.clone_from(&shared_remarks);
                    if !self.agrees(result, &value)? {
                        self.builder.remarks.push(tr!("it comes out other than in the file"));
                    }
                    self.keep_live(step, result.output, value)
                }
                Some(_) => unsupported("it comes out other than in the file"),
                None => unsupported(&reason),
            };
            let value = match kept {
                Ok(value) => Some(value),
                Err(StepError::Unsupported(reason)) => self.keep_frozen(result, &reason)?,
                Err(error) => return Err(error),
            };
            for remark in self.builder.remarks.drain(..) {
                self.report.note(label, &remark);
            }
            self.scope.values.insert(label.clone(), value);
        }
        self.name_large_definitions()
    }
}
