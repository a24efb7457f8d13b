//! Writes the story of a page as `Step(…)` statements.

use poncelet_ops::{Kind, Number, Value};

use super::values;
use super::values::{Digits, exact_list, quoted};
use crate::animation::{Animation, can_move};
use crate::board::{CameraShot, Cue, Object, Objects, StoryStep, View, Window};
use crate::command::syntax::vocabulary::ActionId;

/// Returns one statement for each step of the story.
pub fn statements(objects: Objects<'_>) -> Vec<String> {
    let initial_shots = objects.views().shots();
    let mut previous_shots = &initial_shots[..];
    let mut statements = Vec::new();
    for step in &objects.sheet().story {
        let mut arguments = vec![quoted(&step.caption)];
        arguments.extend(cue_calls(objects, step));
        if !step.shots.is_empty() {
            arguments.extend(camera_calls(previous_shots, &step.shots));
            previous_shots = &step.shots;
        }
        arguments.extend(step.seconds.map(|seconds| values::real(seconds, Digits::Exact)));
        statements.push(format!("{}({})", ActionId::Step, arguments.join(", ")));
    }
    statements
}

/// Tells whether a cue can apply to an object, which may have been redefined since it got the cue.
pub fn cue_applies(objects: Objects<'_>, object: Object<'_>, cue: Cue) -> bool {
    object.name().is_some()
        && match cue {
            Cue::Run => Animation::can_run(objects, object.id),
            Cue::Wander | Cue::Glide(_) => can_move(objects, object),
            Cue::Reveal | Cue::Conceal | Cue::Spotlight => true,
        }
}

/// Writes the cues of a step that still apply. Equal cues in a row share a call, except for `Glide`.
fn cue_calls(objects: Objects<'_>, step: &StoryStep) -> Vec<String> {
    let cues = step.cues.iter().filter_map(|&(id, cue)| Some((objects.get(id)?, cue)));
    let cues = Vec::from_iter(cues.filter(|&(object, cue)| cue_applies(objects, object, cue)));
    let groups = cues.chunk_by(|(_, a), (_, b)| a == b && !matches!(a, Cue::Glide(_)));
    let call = |group: &[(Object<'_>, Cue)]| {
        let (first, cue) = group[0];
        let names = group.iter().map(|(object, _)| objects.display_name(object.id));
        format!("{}({})", cue.name(), Vec::from_iter(names.chain(glide_target(first, cue))).join(", "))
    };
    groups.map(call).collect()
}

/// Writes where a `Glide` ends, as a number or a point. Returns `None` for any other cue.
fn glide_target(object: Object<'_>, cue: Cue) -> Option<String> {
    let Cue::Glide(target) = cue else { return None };
    if let &Value::Number(number) = object.value() {
        return Some(values::number(Number { value: target.x.into(), ..number }, Digits::Exact));
    }
    let dimension = if object.kind() == Kind::Point { 2 } else { 3 };
    Some(format!("({})", exact_list(&target.to_array()[..dimension])))
}

/// Writes the actions that take the views from the `previous` shots to the next ones.
fn camera_calls(previous: &[CameraShot], shots: &[CameraShot]) -> Vec<String> {
    let kinds = Vec::from_iter(shots.iter().map(|shot| shot.kind.name()));
    let mut calls = vec![format!("{}({})", ActionId::View, kinds.join(", "))];
    for (index, shot) in shots.iter().enumerate() {
        let number = index + 1;
        let old = previous.get(index).copied().filter(|old| old.kind == shot.kind);
        let old = old.unwrap_or(CameraShot::of(&View::new(shot.kind)));
        if let Some(window) = shot.window {
            calls.push(format!("{}({}, {number})", ActionId::Window, window_arguments(window)));
        }
        if shot.posture != old.posture {
            calls.push(format!(
                "{}({number}, {})",
                ActionId::Posture,
                exact_list(&shot.posture.to_cols_array())
            ));
        }
        if shot.tilt != old.tilt {
            calls.push(format!("{}({}, {number})", ActionId::Tilt, exact_list(&[shot.tilt])));
        }
        if shot.morph != old.morph {
            calls.push(format!("{}({}, {number})", ActionId::Morph, exact_list(&[shot.morph])));
        }
    }
    calls
}

/// Writes a window as `xmin, ymin, xmax, ymax`.
pub(super) fn window_arguments(window: Window) -> String {
    exact_list(window.corners().map(|corner| corner.to_array()).as_flattened())
}
