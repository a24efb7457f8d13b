//! Recording a story from what a teacher does to the figure.

use std::collections::BTreeMap;

use glam::DVec3;

use super::motions::{can_move, position_of};
use super::{Animator, FigureSnapshot};
use crate::board::{Board, CameraShot, Cue, Freedom, Id, Object, Objects, StoryStep};

/// Turns the changes to a figure into the steps of a story.
pub struct StoryRecorder {
    /// Where the story begins: each object as it was first seen.
    start: FigureSnapshot,
    /// The named objects and the cameras as they were after the last step.
    observations: BTreeMap<Id, Observation>,
    shots: Vec<CameraShot>,
}

#[derive(Clone, Copy)]
struct Observation {
    is_shown: bool,
    /// `None` unless the object is free or sliding, and a story can move it.
    position: Option<DVec3>,
}

fn observe(objects: Objects<'_>) -> BTreeMap<Id, Observation> {
    let observation = |object: Object<'_>| {
        let is_movable = object.dependency().freedom() != Freedom::Determined && can_move(objects, object);
        Observation {
            is_shown: objects.is_shown(object),
            position: position_of(object).filter(|_| is_movable),
        }
    };
    objects.listed().map(|(_, object)| (object.id, observation(object))).collect()
}

impl StoryRecorder {
    /// Starts to record from the present state of the figure.
    pub fn new(objects: Objects<'_>) -> Self {
        Self {
            start: FigureSnapshot::of(objects),
            observations: observe(objects),
            shots: objects.views().shots(),
        }
    }

    /// Takes the present state as the start of the next step, so that the changes so far are not recorded.
    pub fn skip_changes(&mut self, objects: Objects<'_>) {
        self.start.extend(objects);
        self.observations = observe(objects);
        self.shots = objects.views().shots();
    }

    /// Returns a step with all that has appeared, disappeared or moved since the last one. Objects that
    /// are being animated run, the selected ones are spotlit, and the cameras go to where they are now.
    pub fn take_step(&mut self, objects: Objects<'_>, animator: &Animator, selected: &[Id]) -> StoryStep {
        let mut step = StoryStep::default();
        for (id, now) in observe(objects) {
            let before =
                self.observations.get(&id).copied().unwrap_or(Observation { is_shown: false, ..now });
            if now.is_shown != before.is_shown {
                step.cues.push((id, if now.is_shown { Cue::Reveal } else { Cue::Conceal }));
            }
            if animator.is_animating(id) {
                step.cues.push((id, Cue::Run));
            } else if let Some(position) = now.position
                && now.position != before.position
                // An object that slides on something that has moved comes along without a cue.
                && self.have_ancestors_stayed(objects, id)
            {
                step.cues.push((id, Cue::Glide(position)));
            }
        }
        step.cues.extend(selected.iter().map(|&id| (id, Cue::Spotlight)));
        if objects.views().shots() != self.shots {
            step.shots = objects.views().shots();
        }
        self.skip_changes(objects);
        step
    }

    fn have_ancestors_stayed(&self, objects: Objects<'_>, id: Id) -> bool {
        let has_stayed = |ancestor: &Object<'_>| {
            let before = self.observations.get(&ancestor.id).and_then(|observation| observation.position);
            before.is_none() || before == position_of(*ancestor)
        };
        objects.upstream([id]).iter().filter(|object| object.id != id).all(has_stayed)
    }

    /// Puts the figure and the views back to where the story begins.
    pub fn rewind(&mut self, board: &mut Board<'_>) {
        self.start.extend(board.evaluated());
        self.start.restore_states(board);
        board.navigate_views(self.start.views.clone());
    }
}
