//! Custom tools. Where the figure uses one, its steps are made in place, so that the stored values can
//! choose their roots. Each also becomes one of our macros, to be used again.

use bevy_platform::collections::HashMap;
use poncelet_core::i18n::tr;

use super::builder::{Builder, Outcome, Scope, Term, Trouble, Wanted, unsupported};
use super::steps::{Construction, Recipe};
use super::stored::Stored;

const DEEPEST: usize = 24;

pub(super) struct Tool<'a> {
    pub construction: &'a Construction<'a>,
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
    /// Which root each label is in the tool's own example.
    pub roots: HashMap<String, usize>,
}

impl Builder<'_, '_> {
    pub fn use_tool(
        &mut self,
        tool: &Tool<'_>,
        arguments: Vec<Term>,
        wanted: &[Wanted<'_>],
    ) -> Outcome<Vec<Term>> {
        if arguments.len() != tool.inputs.len() || tool.outputs.is_empty() {
            return unsupported("its tool takes other inputs");
        }
        if self.depth >= DEEPEST {
            return Err(Trouble::Refused(tr!(
                "its tools call each other more than {limit} deep",
                limit = DEEPEST
            )));
        }
        self.spend(tool.construction.steps.len() + tool.outputs.len())?;
        let terms = tool.inputs.iter().cloned().zip(arguments.into_iter().map(Some)).collect();
        let mut scope = Scope { terms, construction: Some(tool.construction) };
        let targets = HashMap::<_, _>::from_iter(tool.outputs.iter().zip(wanted));
        let mut first_trouble = None;
        for step in &tool.construction.steps {
            if step.labels().any(|label| scope.terms.contains_key(label)) {
                continue;
            }
            let slides = matches!(&step.recipe, Recipe::Free)
                || matches!(&step.recipe, Recipe::Command(name, inputs) if name == "Point" && inputs.len() == 1);
            let own_wanted = Vec::from_iter(step.outputs.iter().map(|output| {
                let example = output.element.filter(|_| slides).map(Stored::of);
                let stored =
                    targets.get(&output.label).map(|own| own.stored.clone()).or(example).unwrap_or_default();
                Wanted { output, stored, root: tool.roots.get(&output.label).copied() }
            }));
            self.depth += 1;
            let outcome = self.step(&scope, step, &own_wanted);
            self.depth -= 1;
            let mut terms = match outcome {
                Ok(terms) => terms.into_iter(),
                Err(Trouble::Unsupported(reason)) => {
                    first_trouble.get_or_insert(reason);
                    Vec::new().into_iter()
                }
                Err(refusal) => return Err(refusal),
            };
            scope.terms.extend(step.outputs.iter().map(|output| (output.label.clone(), terms.next())));
        }
        let results =
            tool.outputs.iter().map(|label| scope.terms.get(label).cloned().flatten()).collect::<Option<_>>();
        results.map_or_else(
            || {
                unsupported(tr!(
                    "in its tool, {trouble}",
                    trouble = tr(first_trouble.as_deref().unwrap_or("a result is missing"))
                ))
            },
            Ok,
        )
    }

    /// The results of a step, each of the sort that the file has it as. There may be too few.
    pub fn step(
        &mut self,
        scope: &Scope<'_>,
        step: &super::steps::Step<'_>,
        wanted: &[Wanted<'_>],
    ) -> Outcome<Vec<Term>> {
        let Some(first) = wanted.first() else { return Ok(Vec::new()) };
        if let Some(reason) = super::free::why_not(&first.output.sort) {
            return unsupported(reason);
        }
        let terms = match &step.recipe {
            Recipe::Free => return Ok(vec![self.fixed(first.output, &first.stored)?]),
            Recipe::Expression(text)
                if text.trim() == first.output.label || !scope.terms.contains_key(text.trim()) =>
            {
                self.results(scope, &super::syntax::parse(text)?, wanted)?
            }
            Recipe::Expression(text) => self.results(scope, &scope.read(text.trim())?, wanted)?,
            Recipe::Command(name, inputs) => {
                let name = if name == "Angle" && first.output.element.is_some_and(super::free::is_inner) {
                    "InnerAngle"
                } else {
                    name
                };
                // What follows the words of a text only says where and how they are shown.
                let inputs = &inputs[..if matches!(name, "Text" | "LaTeX" | "FormulaText") {
                    inputs.len().min(1)
                } else {
                    inputs.len()
                }];
                let arguments: Vec<_> =
                    inputs.iter().map(|input| scope.read(input)).collect::<Outcome<_>>()?;
                self.command(scope, name, &arguments, wanted)?
            }
        };
        terms.into_iter().zip(wanted).map(|(term, own)| self.conform(own.output, term)).collect()
    }
}
