//! Running animations in real time.

use std::mem;

use bevy_ecs::prelude::{Mut, Resource, World};
use bevy_time::{Real, Time};
use poncelet_ops::Value;

use super::Animation;
use crate::board::{Board, Freedom, Id, Objects};

/// The most seconds that one frame advances. After a longer frame, or after sleep, the figure does not catch up.
pub const MAX_FRAME_SECONDS: f64 = 0.25;

/// The animations that are running.
#[derive(Resource, Default)]
pub struct Animator {
    running: Vec<Animation>,
    /// The structure revision and the key of the page in the last frame.
    structure_revision: u64,
    page_key: u64,
}

impl Animator {
    /// Returns whether to offer to animate an object. A free number has no end at which to turn
    /// round, so it qualifies only if it is an angle.
    pub fn can_animate(objects: Objects<'_>, id: Id) -> bool {
        let has_lap = objects.get(id).is_some_and(|object| {
            object.dependency().freedom() == Freedom::Sliding
                || matches!(object.value(), Value::Number(number) if number.is_angle)
        });
        has_lap && Animation::can_run(objects, id)
    }

    pub fn is_idle(&self) -> bool {
        self.running.is_empty()
    }

    pub fn is_animating(&self, id: Id) -> bool {
        self.running.iter().any(|animation| animation.id() == id)
    }

    /// Starts to animate an object, or stops if it is being animated.
    pub fn toggle(&mut self, board: &mut Board<'_>, id: Id) {
        match self.running.iter().position(|animation| animation.id() == id) {
            Some(index) => self.running.remove(index).stop(board),
            None => self.running.extend(Animation::start(board, id)),
        }
    }

    pub fn stop_all(&mut self, board: &mut Board<'_>) {
        for animation in self.running.drain(..) {
            animation.stop(board);
        }
    }

    fn advance(&mut self, board: &mut Board<'_>, seconds: f64) {
        let page_key = board.objects().pages().current_key();
        if mem::replace(&mut self.page_key, page_key) != page_key {
            self.stop_all(board);
        }
        let revision = board.objects().structure_revision();
        if mem::replace(&mut self.structure_revision, revision) != revision {
            self.restart_undo_step(board);
            let ids = self.running.iter().map(Animation::id);
            for deleted in Vec::from_iter(ids.filter(|&id| board.objects().get(id).is_none())) {
                self.toggle(board, deleted);
            }
        }
        for animation in &mut self.running {
            animation.advance(board, seconds);
        }
    }

    /// Completes the step of undo that the animations keep open, and opens another. What the user
    /// constructs during an animation can then be undone one object at a time.
    fn restart_undo_step(&self, board: &mut Board<'_>) {
        for _ in &self.running {
            board.end_undo_step();
        }
        for _ in &self.running {
            board.begin_undo_step();
        }
    }
}

/// The system that advances the running animations by the time of one frame.
pub fn advance_animations(world: &mut World) {
    let seconds = world.resource::<Time<Real>>().delta_secs_f64().min(MAX_FRAME_SECONDS);
    world.resource_scope(|world, mut animator: Mut<Animator>| {
        animator.advance(&mut Board::new(world), seconds)
    });
}
