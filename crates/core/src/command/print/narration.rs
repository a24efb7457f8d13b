//! Any construction as a story, with a sentence for each step.

use std::sync::Arc;

use poncelet_ops::Kind;

use super::{describe, findings};
use crate::board::{Cue, Freedom, Object, Objects, StoryStep};
use crate::i18n::tr;
use crate::view::written_name;

/// So many free points in a row are taken in one step.
const MAX_POINTS: usize = 6;

/// The figure's own, or else that of its construction.
pub fn story(objects: Objects<'_>) -> Vec<Arc<StoryStep>> {
    Some(objects.sheet().story.clone()).filter(|own| !own.is_empty()).unwrap_or_else(|| construction(objects))
}

/// The objects that are shown, in the order of their making.
pub fn construction(objects: Objects<'_>) -> Vec<Arc<StoryStep>> {
    let is_told =
        |own: &Object<'_>| objects.is_shown(*own) && !matches!(own.kind(), Kind::Text | Kind::Picture);
    let shown = Vec::from_iter(objects.listed().map(|(_, own)| own).filter(is_told));
    let is_free = |own: &Object<'_>| {
        matches!(own.kind(), Kind::Point | Kind::SpacePoint) && own.dependency().freedom() == Freedom::Free
    };
    let step = |group: &[Object<'_>]| {
        let names = findings::listing(group.iter().map(|own| written_name(&objects.title(own.id))).collect());
        let caption = match group {
            [only] if is_free(only) => tr!("Take a point {names}.", names),
            [only] => sentence(objects, *only, &names),
            _ => tr!("Take the points {names}.", names),
        };
        let parents = group
            .iter()
            .flat_map(|&own| objects.parents(own).chain((!is_free(&own)).then_some(own)))
            .filter(is_told)
            .map(|own| (own.id, Cue::Spotlight));
        Arc::new(StoryStep {
            caption,
            cues: group.iter().map(|own| (own.id, Cue::Reveal)).chain(parents).collect(),
            ..StoryStep::default()
        })
    };
    let groups = shown.chunk_by(|a, b| is_free(a) && is_free(b)).flat_map(|group| group.chunks(MAX_POINTS));
    groups.take(StoryStep::MOST).map(step).collect()
}

fn sentence(objects: Objects<'_>, object: Object<'_>, name: &str) -> String {
    use Kind::*;
    let (made, mention) = (object.dependency(), |own: Object<'_>| {
        own.name().map_or_else(|| describe::summary(objects, own), written_name)
    });
    let words =
        Vec::from_iter(made.operands().iter().filter_map(|&id| objects.get(id)).take(12).map(mention));
    let [a, b, c] = [0, 1, 2].map(|k| words.get(k).map_or("", String::as_str));
    let all = findings::listing(words.clone());
    match (made.operation.name(), &objects.kinds(made.operands())[..]) {
        _ if made.is_requirement() => tr!("Ask that {a} holds.", a),
        ("Point", [_]) => tr!("Put a point {name} on {a}.", name, a),
        ("Slider", _) => tr!("{name} is a number with a slider.", name),
        ("Intersect", _) => tr!("{a} and {b} meet in {name}.", name, a, b),
        ("OtherPoint", [_, _, _]) if objects.kinds(made.operands())[0] != Cubic => {
            tr!("{a} and {b} meet again in {name}.", name, a, b)
        }
        ("Line", [Point, Point]) => tr!("Draw the line {name} through {a} and {b}.", name, a, b),
        ("Line", [Point, _]) => tr!("Draw {name} through {a}, parallel to {b}.", name, a, b),
        ("Segment", _) => tr!("Join {a} and {b}.", a, b),
        ("Ray", _) => tr!("Draw the ray {name} from {a} through {b}.", name, a, b),
        ("PerpendicularLine", _) => tr!("Draw {name} through {a}, at a right angle to {b}.", name, a, b),
        ("PerpendicularBisector", _) => tr!("{name} is the perpendicular bisector of {all}.", name, all),
        ("AngleBisector", [Point, ..]) => tr!("{name} halves the angle at {b}.", name, b),
        ("AngleBisector", _) => tr!("{name} halves the angle between {a} and {b}.", name, a, b),
        ("Midpoint", _) => tr!("{name} is the midpoint of {all}.", name, all),
        ("Center", _) => tr!("{name} is the centre of {a}.", name, a),
        ("Focus", _) => tr!("{name} is a focus of {a}.", name, a),
        ("Circle", [Point, Point]) => tr!("Draw the circle {name} about {a} through {b}.", name, a, b),
        ("Circle", [Point, _]) => tr!("Draw the circle {name} about {a} with the radius {b}.", name, a, b),
        ("Circle", [_, _, _]) => tr!("Draw the circle {name} through {all}.", name, all),
        ("Conic", [Point, Point, Point, Point, Point]) => {
            tr!("One conic, {name}, passes through {all}.", name, all)
        }
        ("Polygon", [.., Point]) => tr!("Join {all} to a polygon.", all),
        ("Tangent", [Point, _]) => tr!("{name} passes through {a} and touches {b}.", name, a, b),
        ("Polar", [Point, _]) => tr!("{name} is the polar of {a} in {b}.", name, a, b),
        ("Polar", _) => tr!("{name} is the pole of {a} in {b}.", name, a, b),
        ("Reflect", _) => tr!("Reflect {a} in {b} to get {name}.", name, a, b),
        ("Rotate", [_, _, _]) => tr!("Turn {a} by {b} about {c} to get {name}.", name, a, b, c),
        ("Locus", _) => tr!("As {b} moves, {a} draws the curve {name}.", name, a, b),
        ("Distance", [_, _]) => tr!("Measure the distance from {a} to {b}.", a, b),
        ("Angle" | "InnerAngle", [Point, ..]) => tr!("Measure the angle at {b}.", b),
        (_, []) => tr!("Take a free {noun}, {name}.", name, noun = tr(object.kind().noun())),
        _ => format!(
            "{name} = {}. {}.",
            String::from_iter(describe::summary(objects, object).chars().take(80)),
            tr(made.operation.help).split(';').next().unwrap_or_default()
        )
        .replace(". .", "."),
    }
}
