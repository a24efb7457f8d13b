//! Storing macros in a document, and describing them for tools.
//!
//! A macro is a definition with parameters. Each call makes its objects anew, and they do not depend
//! on the macro afterwards.

use std::sync::Arc;

use poncelet_ops::Kind;

use super::build;
pub use super::macro_checks::OPERAND_KINDS;
use super::macro_checks::accepted_kinds;
use crate::board::{Board, Edit, Macro, Objects};
use crate::command::error::Error;
use crate::command::syntax::ast::ExprKind;
use crate::command::syntax::lines::lines;
use crate::command::syntax::macro_definition::MacroDefinition;

/// Stores a macro in the document, in place of any of the same name. `source` holds its lines.
pub(crate) fn define(
    board: &mut Board<'_>,
    definition: &MacroDefinition,
    source: &[&str],
) -> Result<Arc<Macro>, Error> {
    let name = definition.name.clone();
    let text = Vec::from_iter(source.iter().map(|line| line.trim_end())).join("\n").trim().into();
    let stored = Arc::new(Macro { name: name.clone(), text });
    board.apply(Edit::Macro(name, Some(stored.clone())))?;
    Ok(stored)
}

/// Returns the macro with this name, followed by all the macros that it calls, directly or not.
pub fn with_callees(objects: Objects<'_>, name: &str) -> Vec<Arc<Macro>> {
    let mut found = Vec::<Arc<Macro>>::new();
    let mut pending = vec![name.to_string()];
    while let Some(name) = pending.pop() {
        let Some(stored) = objects.macros().find(&name).filter(|stored| !found.contains(stored)) else {
            continue;
        };
        found.push(stored.clone());
        let Ok(MacroDefinition { body, results, .. }) = MacroDefinition::from_stored(stored) else {
            continue;
        };
        let mut expressions =
            Vec::from_iter(body.iter().map(|statement| &statement.expression).chain(&results));
        while let Some(expression) = expressions.pop() {
            if let ExprKind::Call(call) = &expression.kind {
                pending.push(call.name.clone());
                expressions.extend(call.arguments.iter().chain(call.near.as_deref()));
            }
        }
    }
    found
}

/// What a tool needs to know about a macro.
pub struct MacroOutline {
    /// The name of each parameter, and the kinds that it accepts. An empty list accepts any kind.
    pub parameters: Vec<(String, &'static [Kind])>,
    /// A script that calls the macro on its examples, if every parameter has one.
    pub example: Option<String>,
}

/// Describes a macro for a tool. Returns `None` if its text does not parse.
pub fn outline(stored: &Macro) -> Option<MacroOutline> {
    let definition = MacroDefinition::from_stored(stored).ok()?;
    let heading = Vec::from_iter(lines(&stored.text).next()?.chars());
    let mut world = Board::empty_world();
    let mut parameters = Vec::new();
    let mut script = Vec::new();
    for parameter in &definition.parameters {
        let example = parameter.example.as_ref();
        let kinds = match example.map(|example| build::kind_and_value(&mut Board::new(&mut world), example)) {
            Some(Ok((kind, _))) => accepted_kinds(kind),
            _ => &[],
        };
        parameters.push((parameter.name.clone(), kinds));
        // `P = (0, 0)` in the heading is also the statement that makes the example.
        script.push(String::from_iter(&heading[parameter.columns.clone()]));
    }
    let names = Vec::from_iter(definition.parameters.iter().map(|parameter| parameter.name.as_str()));
    script.push(format!("{}({})", stored.name, names.join(", ")));
    let has_all_examples = parameters.iter().all(|(_, kinds)| !kinds.is_empty());
    Some(MacroOutline { parameters, example: has_all_examples.then(|| script.join("\n")) })
}
