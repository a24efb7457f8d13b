//! Errors for statements that parse but make no sense, each with a helpful suggestion.

use poncelet_ops::{Kind, Notation, OpId, table};

use crate::board::Objects;
use crate::command::error::Error;
use crate::command::spelling::closest_match;
use crate::command::syntax::vocabulary::{ActionId, SYNONYMS, command_names};
use crate::i18n::tr;

/// How many kinds of argument an error lists.
const MAX_LISTED_KINDS: usize = 8;

/// Returns the error for a call in an expression that names no operation or macro.
pub(crate) fn not_an_operation(name: &str) -> Error {
    if let Some(action) = ActionId::from_name(name) {
        return Error::syntax(tr!("{name} makes no object", name = action), "write it on a line of its own");
    }
    let synonym = SYNONYMS.iter().find(|(word, _)| word.eq_ignore_ascii_case(name)).map(|(_, known)| *known);
    let suggestion = match synonym.or_else(|| closest_match(name, command_names())) {
        Some(known) => tr!("did you mean {known}?", known),
        None => "`poncelet commands` lists them all".into(),
    };
    Error::unknown_name(tr!("no command {name}", name), suggestion)
}

/// Returns the error for a name that no object has.
pub(crate) fn unknown_object(objects: Objects<'_>, name: &str) -> Error {
    let suggestion = match closest_match(name, objects.all().filter_map(|object| object.name())) {
        Some(known) => tr!("did you mean {known}?", known),
        None => match command_names().find(|known| known.eq_ignore_ascii_case(name)) {
            Some(command) => tr!("a command needs round brackets, as in {command}(…)", command),
            None => tr!("make it first, as in {name} = (1, 2)", name),
        },
    };
    Error::unknown_name(tr!("no object {name}", name), suggestion)
}

/// Returns the error for arguments of kinds that no overload of an operation takes.
pub(super) fn no_overload(id: OpId, kinds: &[Kind]) -> Error {
    let mut nouns: Vec<_> = kinds.iter().take(MAX_LISTED_KINDS).map(|kind| tr(kind.noun())).collect();
    if kinds.len() > MAX_LISTED_KINDS {
        nouns.push("…".into());
    }
    let given = if nouns.is_empty() { tr!("nothing") } else { nouns.join(", ") };
    let signatures = Vec::from_iter(table::overloads(id).map(|overload| overload.signature()));
    let signatures = signatures.join(&format!(" {} ", tr!("or")));
    let is_call = table::overloads(id).next().is_some_and(|overload| overload.notation == Notation::Call);
    match id {
        OpId::Coordinates if kinds.len() > 2 => Error::invalid_argument(
            tr!("a point has two coordinates, or three in space, and not {count}", count = kinds.len()),
            "write decimals with a point, as in (1.5, 2), and homogeneous coordinates as (x : y : z)",
        ),
        OpId::Intersection if !kinds.contains(&Kind::Solid) => Error::invalid_argument(
            tr!("Intersection takes solids, and not ({given})", given),
            "did you mean Intersect?",
        ),
        OpId::Mesh => Error::invalid_argument(
            tr!("Mesh cannot take ({given})", given),
            "write Mesh(\"file.stl\"), or Mesh(\"file.obj\", (x, y, z))",
        ),
        OpId::Equal => Error::invalid_argument(
            tr!("== cannot compare ({given})", given),
            "compare two numbers, points, lines, conics or maps",
        ),
        _ => {
            let suggestion = if is_call {
                tr!("write {signature}", signature = signatures)
            } else {
                tr!("write {signatures} with numbers", signatures)
            };
            Error::invalid_argument(tr!("{name} cannot take ({given})", name = id.name(), given), suggestion)
        }
    }
}
