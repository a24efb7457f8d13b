//! The command reference, generated from the tables of operations and actions.

use poncelet_ops::{Operation, Relation, table};

use super::actions::registry;
use super::syntax::vocabulary::CONSTANTS;

/// Returns the reference of all commands as Markdown. `docs/commands.md` holds this text.
pub fn markdown() -> String {
    let mut page = vec![
        "# Commands\n".to_string(),
        "`poncelet commands` prints this page. A command that takes a line also accepts a ray, a segment or a vector.".into(),
        "A command that takes a conic also accepts an arc and uses its whole conic, but points stay between the ends of the arc. `Area` and `==` do not accept an arc in place of a conic.".into(),
        format!("The constants are {}.", CONSTANTS.map(|(name, _)| format!("`{name}`")).join(", ")),
        format!("\nEach example runs on this figure:\n\n```\n{}\n```", table::SAMPLE_FIGURE),
    ];
    for (heading, entries) in table::GROUPS {
        let has_relations = entries.iter().any(|entry| !entry.relations.is_empty());
        let header = if has_relations {
            "| Write | To get | Example | The result always |\n| --- | --- | --- | --- |"
        } else {
            "| Write | To get | Example |\n| --- | --- | --- |"
        };
        page.push(format!("\n## {heading}\n\n{header}"));
        for entry in entries.iter().filter(|entry| !entry.help.is_empty()) {
            let relations = if has_relations { format!(" {} |", guarantees(entry)) } else { String::new() };
            page.push(format!(
                "| `{}` | {} | `{}` |{relations}",
                entry.signature(),
                entry.help,
                entry.example
            ));
        }
    }
    page.push("\n## Actions\n\nViews are numbered from 1. If you leave out `[view]`, the action uses the first suitable view.\nThe examples assume the views opened by `View(Cartesian, Poincare, Graph, Solid)`.\n\n| Write | What it does | Example |\n| --- | --- | --- |".into());
    page.extend(
        registry::all()
            .map(|action| format!("| `{}` | {} | `{}` |", action.signature(), action.help, action.example)),
    );
    page.join("\n") + "\n"
}

/// Lists what always holds between the result of an operation and its operands.
fn guarantees(operation: &Operation) -> String {
    let mut phrases: Vec<String> = Vec::new();
    for relation in operation.relations {
        let (verb, index) = match *relation {
            Relation::LiesOn(index) => ("lies on", index),
            Relation::PassesThrough(index) => ("passes through", index),
            Relation::Touches(index) => ("touches", index),
            Relation::Fits(index) => ("passes through or touches", index),
            Relation::ParallelTo(index) => ("is parallel to", index),
            Relation::PerpendicularTo(index) => ("is perpendicular to", index),
            Relation::CentredAt(index) => ("is centred at", index),
        };
        let label = operation.parameters[index].label;
        let is_one_of_several = operation.parameters.iter().filter(|other| other.label == label).count() > 1;
        phrases.push(format!("{verb} {} {label}", if is_one_of_several { "each" } else { "the" }));
    }
    phrases.dedup();
    phrases.join(", ")
}
