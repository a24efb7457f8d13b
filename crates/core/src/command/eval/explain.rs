//! The faults of meaning in a statement, each with a suggestion.

use poncelet_ops::table::PLACE;
use poncelet_ops::{Kind, Notation, table};

use crate::board::Objects;
use crate::command::actions::registry;
use crate::command::{Error, ErrorKind, closest};
use crate::i18n::tr;

/// What people call a command when they do not know its name.
pub const OTHER_WORDS: &[(&str, &str)] = &[
    ("Mirror", "Reflect"),
    ("Invert", "Reflect"),
    ("Centre", "Center"),
    ("Foci", "Focus"),
    ("Arc", "CircumcircularArc"),
    ("Bisector", "AngleBisector"),
    ("Homothety", "Dilate"),
    ("Enlarge", "Dilate"),
    ("Homography", "Projectivity"),
    ("Homology", "CentralCollineation"),
    ("Fractal", "IFS"),
    ("Trail", "SetTrace"),
    ("Trace", "SetTrace"),
    ("Parallel", "Line"),
    ("ParallelLine", "Line"),
    ("Join", "Line"),
    ("Meet", "Intersect"),
    ("Subtract", "Difference"),
    ("Slice", "Cut"),
    ("Pyramid", "ConvexHull"),
    ("Cuboid", "Box"),
    ("Pole", "Polar"),
    ("Triangle", "Polygon"),
    ("Length", "Distance"),
    ("Perpendicular", "PerpendicularLine"),
    ("Circumcircle", "Circle"),
    ("Move", "Drag"),
    ("Remove", "Delete"),
];

pub fn command_names() -> impl Iterator<Item = &'static str> {
    table::commands().map(|operation| operation.name()).chain(registry::all().map(|action| action.name))
}

pub(crate) fn no_command(name: &str) -> Error {
    if let Some(action) = registry::all().find(|action| action.name.eq_ignore_ascii_case(name)) {
        return Error::new(
            ErrorKind::InvalidArgument,
            tr!("{name} makes no object", name = action.name),
            "write it on a line of its own",
        );
    }
    let synonym =
        OTHER_WORDS.iter().find(|(word, _)| word.eq_ignore_ascii_case(name)).map(|(_, known)| *known);
    let suggestion = match synonym.or_else(|| closest(name, command_names())) {
        Some(known) => tr!("did you mean {known}?", known),
        None => "`poncelet commands` lists them all".into(),
    };
    Error::new(ErrorKind::InvalidArgument, tr!("no command {name}", name), suggestion)
}

pub(crate) fn no_object(objects: Objects<'_>, name: &str) -> Error {
    let suggestion = match closest(name, objects.all().filter_map(|object| object.name())) {
        Some(known) => tr!("did you mean {known}?", known),
        None => match command_names().find(|known| known.eq_ignore_ascii_case(name)) {
            Some(command) => tr!("a command needs round brackets, as in {command}(…)", command),
            None => tr!("make it first, as in {name} = (1, 2)", name),
        },
    };
    Error::new(ErrorKind::InvalidArgument, tr!("no object {name}", name), suggestion)
}

pub(crate) fn no_signature(name: &str, kinds: &[Kind]) -> Error {
    let entries: Vec<_> = table::named(name).collect();
    let mut given: Vec<_> = kinds.iter().take(8).map(|kind| tr(kind.noun())).collect();
    given.extend((kinds.len() > given.len()).then(|| "…".into()));
    let given = if given.is_empty() { tr!("nothing") } else { given.join(", ") };
    let signatures =
        entries.iter().map(|entry| entry.signature()).collect::<Vec<_>>().join(&format!(" {} ", tr!("or")));
    match entries.first().map(|entry| (entry.name(), entry.notation)) {
        Some((PLACE, _)) if kinds.len() > 2 => Error::new(
            ErrorKind::InvalidArgument,
            tr!("a point has two coordinates, or three in space, and not {count}", count = kinds.len()),
            "write decimals with a point, as in (1.5, 2), and homogeneous coordinates as (x : y : z)",
        ),
        Some(("Intersection", _)) if !kinds.contains(&Kind::Solid) => Error::new(
            ErrorKind::InvalidArgument,
            tr!("Intersection takes solids, and not ({given})", given),
            "did you mean Intersect?",
        ),
        Some((table::MESH, _)) => Error::new(
            ErrorKind::InvalidArgument,
            tr!("Mesh cannot take ({given})", given),
            "write Mesh(\"file.stl\"), or Mesh(\"file.obj\", (x, y, z))",
        ),
        Some((name, Notation::Call)) => Error::new(
            ErrorKind::InvalidArgument,
            tr!("{name} cannot take ({given})", name, given),
            tr!("write {signature}", signature = signatures),
        ),
        Some(("==", _)) => Error::new(
            ErrorKind::InvalidArgument,
            tr!("== cannot compare ({given})", given),
            "compare two numbers, points, lines, conics or maps",
        ),
        _ => Error::new(
            ErrorKind::InvalidArgument,
            tr!("{name} cannot take ({given})", name, given),
            tr!("write {signatures} with numbers", signatures),
        ),
    }
}
