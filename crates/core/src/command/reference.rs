//! The command reference, written from the tables.

use poncelet_ops::{Operation, Relation, table};

use super::actions::registry;
use super::eval::build::CONSTANTS;

/// All commands as Markdown; `docs/commands.md` is this text.
pub fn markdown() -> String {
    let mut page = vec![
        "# Commands\n".to_string(),
        "`poncelet commands` prints this page. Wherever a line is asked for, a ray, a segment or a vector will do;".into(),
        "wherever a conic is, an arc stands for its whole conic, though points stay between its ends. `Area` and `==` take no arc.".into(),
        format!("The constants are {}.", CONSTANTS.map(|(name, _)| format!("`{name}`")).join(", ")),
        format!("\nEach example runs on this figure:\n\n```\n{}\n```", table::SAMPLE),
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
    page.push("\n## Actions\n\nViews count from 1. Where `[view]` is left out, the first one that fits is meant.\nThe examples suppose `View(Cartesian, Poincare, Graph, Solid)`.\n\n| Write | What it does | Example |\n| --- | --- | --- |".into());
    page.extend(
        registry::all()
            .map(|action| format!("| `{}` | {} | `{}` |", action.signature(), action.help, action.example)),
    );
    page.join("\n") + "\n"
}

fn guarantees(operation: &Operation) -> String {
    let mut phrases: Vec<String> = Vec::new();
    for relation in operation.relations {
        let (verb, k) = match *relation {
            Relation::LiesOn(k) => ("lies on", k),
            Relation::PassesThrough(k) => ("passes through", k),
            Relation::Touches(k) => ("touches", k),
            Relation::Fits(k) => ("passes through or touches", k),
            Relation::ParallelTo(k) => ("is parallel to", k),
            Relation::PerpendicularTo(k) => ("is perpendicular to", k),
            Relation::CentredAt(k) => ("is centred at", k),
        };
        let label = operation.parameters[k].label;
        let is_one_of_several = operation.parameters.iter().filter(|other| other.label == label).count() > 1;
        phrases.push(format!("{verb} {} {label}", if is_one_of_several { "each" } else { "the" }));
    }
    phrases.dedup();
    phrases.join(", ")
}
