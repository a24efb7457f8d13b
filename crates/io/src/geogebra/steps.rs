//! A construction as steps, each of which gives some labels their objects.

use bevy_platform::collections::{HashMap, HashSet};

use super::syntax;
use super::xml::Node;

pub(super) struct Construction<'a> {
    pub steps: Vec<Step<'a>>,
    pub labels: HashSet<String>,
    /// Cells of the computer algebra system, which may give labels that no step does.
    pub cells: usize,
}

pub(super) struct Step<'a> {
    pub node: &'a Node<'a>,
    pub recipe: Recipe,
    pub outputs: Vec<Output<'a>>,
}

pub(super) enum Recipe {
    Free,
    Expression(String),
    Command(String, Vec<String>),
}

pub(super) struct Output<'a> {
    /// Empty for a result that nobody kept.
    pub label: String,
    pub element: Option<&'a Node<'a>>,
    /// Its type, such as `point` or `conicpart`.
    pub sort: String,
}

impl<'a> Construction<'a> {
    pub fn read(node: &'a Node<'a>) -> Self {
        let label = |node: &Node<'_>| String::from(node.get("label").unwrap_or_default().trim());
        let elements =
            HashMap::<_, _>::from_iter(node.all("element").map(|element| (label(element), element)));
        let outputs = |node: &Node<'_>| {
            if node.name() == "command" { node.listed("output") } else { vec![label(node)] }
        };
        let made =
            HashSet::<_>::from_iter(node.all("command").chain(node.all("expression")).flat_map(outputs));
        let step = |node: &'a Node<'a>| {
            let recipe = match node.name() {
                "command" => {
                    Recipe::Command(node.get("name").unwrap_or_default().into(), node.listed("input"))
                }
                "expression" => Recipe::Expression(node.get("exp").unwrap_or_default().into()),
                "element" if !made.contains(&label(node)) => Recipe::Free,
                _ => return None,
            };
            let output = |label: String| {
                let element = elements.get(&label).copied().filter(|_| !label.is_empty());
                Output {
                    sort: element.unwrap_or(node).get("type").unwrap_or_default().to_lowercase(),
                    label,
                    element,
                }
            };
            Some(Step { node, recipe, outputs: outputs(node).into_iter().map(output).collect() })
        };
        let steps = Vec::from_iter(node.children.iter().filter_map(step));
        let labels = steps.iter().flat_map(Step::labels).map(String::from).collect();
        Self { steps, labels, cells: node.all("cascell").count() }
    }
}

impl Step<'_> {
    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.outputs.iter().map(|output| output.label.as_str()).filter(|label| !label.is_empty())
    }

    /// The names in its recipe.
    pub fn operands(&self) -> Vec<String> {
        match &self.recipe {
            Recipe::Free => Vec::new(),
            Recipe::Expression(text) => syntax::names(text).collect(),
            Recipe::Command(_, inputs) => inputs.iter().flat_map(|input| syntax::names(input)).collect(),
        }
    }

    /// The names that say where a text, a vector or a picture is, and how far a slider goes. Unlike
    /// operands, these may come later.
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
