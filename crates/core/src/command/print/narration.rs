//! Tells any construction as a story, with a sentence for each step.

use std::sync::Arc;

use poncelet_ops::{Kind, OpId};

use super::{describe, findings};
use crate::board::{Cue, Freedom, Object, Objects, StoryStep};
use crate::i18n::tr;
use crate::view::display_name;

/// How many free points in a row are introduced in one step.
const MAX_POINTS_PER_STEP: usize = 6;
/// How many operands a sentence names.
const MAX_OPERANDS: usize = 12;
/// How many characters of a definition a sentence quotes.
const MAX_DEFINITION_CHARS: usize = 80;

/// Returns the story of the page. If it has none, returns one that replays its construction.
pub fn story(objects: Objects<'_>) -> Vec<Arc<StoryStep>> {
    let written = &objects.sheet().story;
    if written.is_empty() { construction_story(objects) } else { written.clone() }
}

/// Returns a story that reveals the visible objects in the order in which they were made.
pub fn construction_story(objects: Objects<'_>) -> Vec<Arc<StoryStep>> {
    let listed = objects.listed().map(|(_, object)| object);
    let narrated = Vec::from_iter(listed.filter(|&object| is_narrated(objects, object)));
    narrated
        .chunk_by(|&a, &b| is_free_point(a) && is_free_point(b))
        .flat_map(|group| group.chunks(MAX_POINTS_PER_STEP))
        .take(StoryStep::MAX_COUNT)
        .map(|group| Arc::new(step(objects, group)))
        .collect()
}

fn is_narrated(objects: Objects<'_>, object: Object<'_>) -> bool {
    objects.is_shown(object) && !matches!(object.kind(), Kind::Text | Kind::Picture)
}

fn is_free_point(object: Object<'_>) -> bool {
    matches!(object.kind(), Kind::Point | Kind::SpacePoint) && object.dependency().freedom() == Freedom::Free
}

/// Returns the step that introduces one object, or several free points.
fn step(objects: Objects<'_>, group: &[Object<'_>]) -> StoryStep {
    let names = findings::join_with_and(
        group.iter().map(|object| display_name(&objects.display_name(object.id))).collect(),
    );
    let caption = match *group {
        [only] if is_free_point(only) => tr!("Take a point {names}.", names),
        [only] => sentence(objects, only, &names),
        _ => tr!("Take the points {names}.", names),
    };
    let reveals = group.iter().map(|object| (object.id, Cue::Reveal));
    let spotlights = group
        .iter()
        .flat_map(|&object| objects.parents(object).chain((!is_free_point(object)).then_some(object)))
        .filter(|&object| is_narrated(objects, object))
        .map(|object| (object.id, Cue::Spotlight));
    StoryStep { caption, cues: reveals.chain(spotlights).collect(), ..StoryStep::default() }
}

/// Says how an object is made. An operation with no sentence of its own gets its definition and its help.
fn sentence(objects: Objects<'_>, object: Object<'_>, name: &str) -> String {
    use Kind::*;
    let dependency = object.dependency();
    let mention = |operand: Object<'_>| {
        operand.name().map_or_else(|| describe::summary(objects, operand), display_name)
    };
    let operands = dependency.operands().iter().filter_map(|&id| objects.get(id));
    let mentions = Vec::from_iter(operands.take(MAX_OPERANDS).map(mention));
    let [a, b, c] = [0, 1, 2].map(|index| mentions.get(index).map_or("", String::as_str));
    let all = findings::join_with_and(mentions.clone());
    let kinds = objects.kinds(dependency.operands());
    match (dependency.operation.id, &kinds[..]) {
        _ if dependency.is_requirement() => tr!("Ask that {a} holds.", a),
        (OpId::Point, [_]) => tr!("Put a point {name} on {a}.", name, a),
        (OpId::Slider, _) => tr!("{name} is a number with a slider.", name),
        (OpId::Intersect, _) => tr!("{a} and {b} meet in {name}.", name, a, b),
        (OpId::OtherPoint, [_, _, _]) if kinds[0] != Cubic => {
            tr!("{a} and {b} meet again in {name}.", name, a, b)
        }
        (OpId::Line, [Point, Point]) => tr!("Draw the line {name} through {a} and {b}.", name, a, b),
        (OpId::Line, [Point, _]) => tr!("Draw {name} through {a}, parallel to {b}.", name, a, b),
        (OpId::Segment, _) => tr!("Join {a} and {b}.", a, b),
        (OpId::Ray, _) => tr!("Draw the ray {name} from {a} through {b}.", name, a, b),
        (OpId::PerpendicularLine, _) => tr!("Draw {name} through {a}, at a right angle to {b}.", name, a, b),
        (OpId::PerpendicularBisector, _) => tr!("{name} is the perpendicular bisector of {all}.", name, all),
        (OpId::AngleBisector, [Point, ..]) => tr!("{name} halves the angle at {b}.", name, b),
        (OpId::AngleBisector, _) => tr!("{name} halves the angle between {a} and {b}.", name, a, b),
        (OpId::Midpoint, _) => tr!("{name} is the midpoint of {all}.", name, all),
        (OpId::Center, _) => tr!("{name} is the centre of {a}.", name, a),
        (OpId::Focus, _) => tr!("{name} is a focus of {a}.", name, a),
        (OpId::Circle, [Point, Point]) => tr!("Draw the circle {name} about {a} through {b}.", name, a, b),
        (OpId::Circle, [Point, _]) => {
            tr!("Draw the circle {name} about {a} with the radius {b}.", name, a, b)
        }
        (OpId::Circle, [_, _, _]) => tr!("Draw the circle {name} through {all}.", name, all),
        (OpId::Conic, [Point, Point, Point, Point, Point]) => {
            tr!("One conic, {name}, passes through {all}.", name, all)
        }
        (OpId::Polygon, [.., Point]) => tr!("Join {all} to a polygon.", all),
        (OpId::Tangent, [Point, _]) => tr!("{name} passes through {a} and touches {b}.", name, a, b),
        (OpId::Polar, [Point, _]) => tr!("{name} is the polar of {a} in {b}.", name, a, b),
        (OpId::Polar, _) => tr!("{name} is the pole of {a} in {b}.", name, a, b),
        (OpId::Reflect, _) => tr!("Reflect {a} in {b} to get {name}.", name, a, b),
        (OpId::Rotate, [_, _, _]) => tr!("Turn {a} by {b} about {c} to get {name}.", name, a, b, c),
        (OpId::Locus, _) => tr!("As {b} moves, {a} draws the curve {name}.", name, a, b),
        (OpId::Distance, [_, _]) => tr!("Measure the distance from {a} to {b}.", a, b),
        (OpId::Angle | OpId::InnerAngle, [Point, ..]) => tr!("Measure the angle at {b}.", b),
        (_, []) => tr!("Take a free {noun}, {name}.", name, noun = tr(object.kind().noun())),
        _ => {
            let definition =
                String::from_iter(describe::summary(objects, object).chars().take(MAX_DEFINITION_CHARS));
            let help = tr(dependency.operation.help);
            let first_clause = help.split(';').next().unwrap_or_default();
            format!("{name} = {definition}. {first_clause}.").replace(". .", ".")
        }
    }
}
