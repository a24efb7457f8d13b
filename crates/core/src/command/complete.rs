//! What the command bar offers while a statement is being typed.

use std::ops::Range;

use poncelet_ops::table;

use super::actions::registry;
use crate::board::{Objects, is_name_part, is_name_start};
use crate::i18n::tr;

/// A command or an object that could come next.
#[derive(Clone, Debug, PartialEq)]
pub struct Offer {
    /// What goes in place of the word being typed; empty for a mere reminder of a signature.
    pub insertion: String,
    pub shown: String,
    pub help: String,
}

/// At most `most` offers for the text before the cursor, and the bytes of it that they replace.
pub fn offers(objects: Objects<'_>, typed: &str, most: usize) -> (Range<usize>, Vec<Offer>) {
    let word = last_word(typed);
    let replaced = typed.len() - word.len()..typed.len();
    let mut offers = Vec::new();
    let is_in_text = typed.matches('"').count() % 2 == 1;
    if word.starts_with(is_name_start) && objects.named(word).is_none() && !is_in_text {
        let start = word.to_lowercase();
        let commands = signatures().filter(|(name, ..)| name.to_lowercase().starts_with(&start));
        offers.extend(commands.map(|(name, shown, help)| Offer {
            insertion: format!("{name}("),
            shown,
            help: tr(help),
        }));
        let macros = objects.macros().all().filter(|known| known.name.to_lowercase().starts_with(&start));
        offers.extend(macros.map(|known| Offer {
            insertion: format!("{}(", known.name),
            shown: known.name.clone(),
            help: tr!("A macro"),
        }));
        let named = objects.all().filter_map(|object| Some((object.name()?, object.kind())));
        let names = named.filter(|(name, _)| name.starts_with(word)).take(most);
        offers.extend(names.map(|(name, kind)| Offer {
            insertion: name.into(),
            shown: name.into(),
            help: tr!("A {noun} of this figure", noun = tr(kind.noun())),
        }));
    }
    if offers.is_empty() {
        let open = open_call(typed).unwrap_or_default();
        let reminders = signatures().filter(|(name, ..)| name.eq_ignore_ascii_case(open));
        offers.extend(reminders.map(|(_, shown, help)| Offer {
            insertion: String::new(),
            shown,
            help: tr(help),
        }));
    }
    offers.truncate(most);
    (replaced, offers)
}

fn signatures() -> impl Iterator<Item = (&'static str, String, &'static str)> {
    let operations =
        table::commands().map(|operation| (operation.name(), operation.signature(), operation.help));
    operations.chain(registry::all().map(|action| (action.name, action.signature(), action.help)))
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_name_part).len()..]
}

/// The name of the innermost call that is still open.
fn open_call(typed: &str) -> Option<&str> {
    let mut open = Vec::new();
    for (at, letter) in typed.char_indices() {
        match letter {
            '(' => open.push(last_word(&typed[..at])),
            ')' => drop(open.pop()),
            _ => {}
        }
    }
    open.into_iter().rfind(|name| !name.is_empty())
}
