//! Evaluating steps, and the custom tools that are made of them. Where a figure uses a tool, the tool's steps
//! are inlined, so that the stored values can choose their roots. Each tool also becomes a macro, for further
//! use.

use bevy_platform::collections::HashMap;
use poncelet_core::i18n::tr;

use super::builder::{Builder, ExpectedResult, GgbValue, LabelScope};
use super::error::{StepError, StepResult, unsupported};
use super::steps::{StepDefinition, XmlConstruction, XmlStep};
use super::stored::StoredValue;
use super::{elements, syntax};

/// The limit on the depth to which tools may call each other.
const MAX_DEPTH: usize = 24;

/// A custom tool: an example construction, with the labels of its inputs and outputs.
pub(super) struct CustomTool<'a> {
    pub construction: &'a XmlConstruction<'a>,
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
    /// The index of the root that each label takes in the tool's example.
    pub roots: HashMap<String, usize>,
}

impl Builder<'_, '_> {
    /// Runs the steps of a tool on the arguments, and returns its outputs.
    pub fn use_tool(
        &mut self,
        tool: &CustomTool<'_>,
        arguments: Vec<GgbValue>,
        expected: &[ExpectedResult<'_>],
    ) -> StepResult<Vec<GgbValue>> {
        if arguments.len() != tool.inputs.len() || tool.outputs.is_empty() {
            return unsupported("its tool takes other inputs");
        }
        if self.depth >= MAX_DEPTH {
            return Err(StepError::limit(tr!(
                "its tools call each other more than {limit} deep",
                limit = MAX_DEPTH
            )));
        }
        self.add_work(tool.construction.steps.len() + tool.outputs.len())?;
        let values = tool.inputs.iter().cloned().zip(arguments.into_iter().map(Some)).collect();
        let mut scope = LabelScope { values, construction: Some(tool.construction) };
        let targets = HashMap::<_, _>::from_iter(tool.outputs.iter().zip(expected));
        let mut first_reason = None;
        for step in &tool.construction.steps {
            if step.labels().any(|label| scope.values.contains_key(label)) {
                continue;
            }
            let is_movable = matches!(&step.definition, StepDefinition::Free)
                || matches!(&step.definition, StepDefinition::Command(name, inputs) if name == "Point" && inputs.len() == 1);
            let step_expected = Vec::from_iter(step.outputs.iter().map(|output| {
                let example = output.element.filter(|_| is_movable).map(StoredValue::from_element);
                let stored = targets
                    .get(&output.label)
                    .map(|result| result.stored.clone())
                    .or(example)
                    .unwrap_or_default();
                ExpectedResult { output, stored, root: tool.roots.get(&output.label).copied() }
            }));
            self.depth += 1;
            let outcome = self.step(&scope, step, &step_expected);
            self.depth -= 1;
            let mut values = match outcome {
                Ok(values) => values.into_iter(),
                Err(StepError::Unsupported(reason)) => {
                    first_reason.get_or_insert(reason);
                    Vec::new().into_iter()
                }
                Err(error) => return Err(error),
            };
            scope.values.extend(step.outputs.iter().map(|output| (output.label.clone(), values.next())));
        }
        let results = tool
            .outputs
            .iter()
            .map(|label| scope.values.get(label).cloned().flatten())
            .collect::<Option<_>>();
        match results {
            Some(results) => Ok(results),
            None => unsupported(tr!(
                "in its tool, {trouble}",
                trouble = tr(first_reason.as_deref().unwrap_or("a result is missing"))
            )),
        }
    }

    /// Evaluates a step, and converts each result to the type that the file gives it. There may be fewer
    /// results than expected.
    pub fn step(
        &mut self,
        scope: &LabelScope<'_>,
        step: &XmlStep<'_>,
        expected: &[ExpectedResult<'_>],
    ) -> StepResult<Vec<GgbValue>> {
        let Some(first) = expected.first() else { return Ok(Vec::new()) };
        if let Some(reason) = elements::unsupported_reason(&first.output.type_name) {
            return unsupported(reason);
        }
        let values = match &step.definition {
            StepDefinition::Free => return Ok(vec![self.freeze(first.output, &first.stored)?]),
            StepDefinition::Expression(text)
                if text.trim() == first.output.label || !scope.values.contains_key(text.trim()) =>
            {
                self.results(scope, &syntax::parse(text)?, expected)?
            }
            StepDefinition::Expression(text) => self.results(scope, &scope.read(text.trim())?, expected)?,
            StepDefinition::Command(name, inputs) => {
                let name = if name == "Angle" && first.output.element.is_some_and(elements::is_inner_angle) {
                    "InnerAngle"
                } else {
                    name
                };
                // The further inputs of a text only say where and how it is shown.
                let is_text = matches!(name, "Text" | "LaTeX" | "FormulaText");
                let inputs = if is_text { &inputs[..inputs.len().min(1)] } else { inputs };
                let arguments: Vec<_> =
                    inputs.iter().map(|input| scope.read(input)).collect::<StepResult<_>>()?;
                self.command(scope, name, &arguments, expected)?
            }
        };
        values.into_iter().zip(expected).map(|(value, result)| self.coerce(result.output, value)).collect()
    }
}
