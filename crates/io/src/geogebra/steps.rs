//! A GeoGebra construction as a list of steps, each of which defines some labels.

use bevy_platform::collections::{HashMap, HashSet};

use super::syntax;
use super::xml::XmlElement;

/// The content of a `<construction>` element.
pub(super) struct XmlConstruction<'a> {
    pub steps: Vec<XmlStep<'a>>,
    /// Every label that a step defines.
    pub labels: HashSet<String>,
    /// The number of computer algebra cells. They may define labels that no step does.
    pub algebra_cells: usize,
}

/// One free object, expression or command, with its results.
pub(super) struct XmlStep<'a> {
    pub node: &'a XmlElement<'a>,
    pub definition: StepDefinition,
    pub outputs: Vec<StepOutput<'a>>,
}

/// How a step defines its results.
pub(super) enum StepDefinition {
    Free,
    Expression(String),
    /// The name of a GeoGebra command, and the text of each input.
    Command(String, Vec<String>),
}

/// One result of a step.
pub(super) struct StepOutput<'a> {
    /// The label, which is empty for a result that the author did not keep.
    pub label: String,
    /// The `<element>` that holds the stored value and the style.
    pub element: Option<&'a XmlElement<'a>>,
    /// GeoGebra's type in lower case, such as `point` or `conicpart`.
    pub type_name: String,
}

impl<'a> XmlConstruction<'a> {
    pub fn read(node: &'a XmlElement<'a>) -> Self {
        let label = |node: &XmlElement<'_>| String::from(node.get("label").unwrap_or_default().trim());
        let elements = HashMap::<_, _>::from_iter(
            node.children_named("element").map(|element| (label(element), element)),
        );
        let outputs = |node: &XmlElement<'_>| {
            if node.name() == "command" { node.numbered_attributes("output") } else { vec![label(node)] }
        };
        let dependent_labels = HashSet::<_>::from_iter(
            node.children_named("command").chain(node.children_named("expression")).flat_map(outputs),
        );
        let step = |node: &'a XmlElement<'a>| {
            let definition = match node.name() {
                "command" => StepDefinition::Command(
                    node.get("name").unwrap_or_default().into(),
                    node.numbered_attributes("input"),
                ),
                "expression" => StepDefinition::Expression(node.get("exp").unwrap_or_default().into()),
                "element" if !dependent_labels.contains(&label(node)) => StepDefinition::Free,
                _ => return None,
            };
            let output = |label: String| {
                let element = elements.get(&label).copied().filter(|_| !label.is_empty());
                StepOutput {
                    type_name: element.unwrap_or(node).get("type").unwrap_or_default().to_lowercase(),
                    label,
                    element,
                }
            };
            Some(XmlStep { node, definition, outputs: outputs(node).into_iter().map(output).collect() })
        };
        let steps = Vec::from_iter(node.children.iter().filter_map(step));
        let labels = steps.iter().flat_map(XmlStep::labels).map(String::from).collect();
        Self { steps, labels, algebra_cells: node.children_named("cascell").count() }
    }
}

impl XmlStep<'_> {
    /// Returns the labels that the step defines.
    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.outputs.iter().map(|output| output.label.as_str()).filter(|label| !label.is_empty())
    }

    /// Returns the names that the definition mentions.
    pub fn operands(&self) -> Vec<String> {
        match &self.definition {
            StepDefinition::Free => Vec::new(),
            StepDefinition::Expression(text) => syntax::names(text).collect(),
            StepDefinition::Command(_, inputs) => {
                inputs.iter().flat_map(|input| syntax::names(input)).collect()
            }
        }
    }

    /// Returns the names that position a text, a vector or a picture, or that bound a slider. Unlike
    /// operands, these may be defined later in the file.
    pub fn anchors(&self) -> Vec<String> {
        let children =
            self.outputs.iter().filter_map(|output| output.element).flat_map(|element| &element.children);
        let texts = children.flat_map(|child| match child.name() {
            "startPoint" => [child.get("exp"), None],
            "slider" => [child.get("min"), child.get("max")],
            _ => [None, None],
        });
        texts.flatten().flat_map(|text| Vec::from_iter(syntax::names(&text))).collect()
    }
}
