//! Completion of the statement that is being typed in the command bar.

use std::ops::Range;

use poncelet_ops::table;

use super::actions::registry;
use crate::board::{Objects, is_name_part, is_name_start};
use crate::i18n::tr;

/// A command, a macro or an object that could be typed next.
#[derive(Clone, Debug, PartialEq)]
pub struct Completion {
    /// The text that replaces the word being typed. It is empty for a reminder of a signature.
    pub insertion: String,
    /// The name or signature that the list shows.
    pub label: String,
    /// A translated description.
    pub help: String,
}

/// Returns the byte range of `typed` that a completion replaces, and at most `max_count` completions.
///
/// `typed` is the text before the cursor. If nothing completes it, the result lists the signatures
/// of the command whose bracket is still open.
pub fn completions(objects: Objects<'_>, typed: &str, max_count: usize) -> (Range<usize>, Vec<Completion>) {
    let word = last_word(typed);
    let replaced = typed.len() - word.len()..typed.len();
    let mut completions = Vec::new();
    let is_in_text = typed.matches('"').count() % 2 == 1;
    if word.starts_with(is_name_start) && objects.named(word).is_none() && !is_in_text {
        let prefix = word.to_lowercase();
        let has_prefix = |name: &str| name.to_lowercase().starts_with(&prefix);
        for command in command_summaries().filter(|command| has_prefix(command.name)) {
            let insertion = format!("{}(", command.name);
            completions.push(Completion { insertion, label: command.signature, help: tr(command.help) });
        }
        for stored in objects.macros().all().filter(|stored| has_prefix(&stored.name)) {
            let insertion = format!("{}(", stored.name);
            completions.push(Completion { insertion, label: stored.name.clone(), help: tr!("A macro") });
        }
        let named = objects.all().filter_map(|object| Some((object.name()?, object.kind())));
        for (name, kind) in named.filter(|(name, _)| name.starts_with(word)).take(max_count) {
            let help = tr!("A {noun} of this figure", noun = tr(kind.noun()));
            completions.push(Completion { insertion: name.into(), label: name.into(), help });
        }
    }
    if completions.is_empty() {
        let open = open_call(typed).unwrap_or_default();
        for command in command_summaries().filter(|command| command.name.eq_ignore_ascii_case(open)) {
            let insertion = String::new();
            completions.push(Completion { insertion, label: command.signature, help: tr(command.help) });
        }
    }
    completions.truncate(max_count);
    (replaced, completions)
}

/// What completion shows of an operation or an action.
struct CommandSummary {
    name: &'static str,
    signature: String,
    help: &'static str,
}

fn command_summaries() -> impl Iterator<Item = CommandSummary> {
    let operations = table::commands().map(|operation| CommandSummary {
        name: operation.name(),
        signature: operation.signature(),
        help: operation.help,
    });
    let actions = registry::all().map(|action| CommandSummary {
        name: action.id.name(),
        signature: action.signature(),
        help: action.help,
    });
    operations.chain(actions)
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_name_part).len()..]
}

/// Returns the name of the innermost call whose bracket is still open.
fn open_call(typed: &str) -> Option<&str> {
    let mut open = Vec::new();
    for (offset, character) in typed.char_indices() {
        match character {
            '(' => open.push(last_word(&typed[..offset])),
            ')' => drop(open.pop()),
            _ => {}
        }
    }
    open.into_iter().rfind(|name| !name.is_empty())
}
