//! Making a story from what a teacher does to the figure.

use std::collections::BTreeMap;

use glam::DVec3;

use super::motions::{can_move, place_of};
use super::{Player, Snapshot};
use crate::board::{Board, Cue, Freedom, Id, Objects, Shot, StoryStep};

pub struct Recorder {
    /// Where the story begins: each object as it was first seen.
    start: Snapshot,
    /// As of the last step: whether each named object was shown, and where it was.
    seen: BTreeMap<Id, (bool, Option<DVec3>)>,
    shots: Vec<Shot>,
}

fn survey(objects: Objects<'_>) -> BTreeMap<Id, (bool, Option<DVec3>)> {
    let is_handle = |own: &crate::board::Object<'_>| {
        own.dependency().freedom() != Freedom::Determined && can_move(objects, *own)
    };
    objects
        .listed()
        .map(|(_, own)| (own.id, (objects.is_shown(own), Some(own).filter(is_handle).and_then(place_of))))
        .collect()
}

impl Recorder {
    pub fn new(objects: Objects<'_>) -> Self {
        Self { start: Snapshot::of(objects), seen: survey(objects), shots: objects.views().shots() }
    }

    /// The figure has been put somewhere that is no news.
    pub fn catch_up(&mut self, objects: Objects<'_>) {
        self.start.extend(objects);
        (self.seen, self.shots) = (survey(objects), objects.views().shots());
    }

    /// All that has happened since the last one: what has appeared, gone, moved or is running, and where the camera is.
    pub fn take_step(&mut self, objects: Objects<'_>, player: &Player, selected: &[Id]) -> StoryStep {
        let mut step = StoryStep::default();
        for (id, (is_shown, place)) in survey(objects) {
            let (was_shown, before) = self.seen.get(&id).copied().unwrap_or((false, place));
            step.cues.extend(
                (is_shown != was_shown).then_some((id, if is_shown { Cue::Reveal } else { Cue::Conceal })),
            );
            step.cues.extend(match place {
                _ if player.plays(id) => Some((id, Cue::Run)),
                // What rides on something that has moved comes along by itself.
                Some(place) if Some(place) != before && self.has_moved(objects, id) => {
                    Some((id, Cue::Glide(place)))
                }
                _ => None,
            });
        }
        step.cues.extend(selected.iter().map(|&id| (id, Cue::Spotlight)));
        if objects.views().shots() != self.shots {
            step.shots = objects.views().shots();
        }
        self.catch_up(objects);
        step
    }

    fn has_moved(&self, objects: Objects<'_>, id: Id) -> bool {
        let is_still = |above: &crate::board::Object<'_>| {
            above.id == id
                || self
                    .seen
                    .get(&above.id)
                    .is_none_or(|(_, before)| before.is_none() || *before == place_of(*above))
        };
        objects.upstream([id]).iter().all(is_still)
    }

    /// Puts the figure back to where the story begins.
    pub fn rewind(&mut self, board: &mut Board<'_>) {
        self.start.extend(board.settled());
        self.start.restore_figure(board);
        board.look_through(self.start.views.clone());
    }
}
