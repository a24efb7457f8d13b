//! Figures that move by themselves: animations and stories.

mod driver;
mod motions;
mod playback;
mod recorder;
mod snapshot;

#[cfg(test)]
mod tests;

use bevy_ecs::prelude::{Mut, Resource, World};
use bevy_time::{Real, Time};
pub use driver::Animation;
#[cfg(any(test, feature = "testing"))]
pub use motions::area_in;
pub use motions::{can_move, place_of};
pub use playback::{Pace, Playback};
use poncelet_ops::Value;
pub use recorder::Recorder;
pub use snapshot::Snapshot;

use crate::board::{Board, Freedom, Id, Objects};

/// After a longer frame, or after sleeping, the figure does not catch up.
pub const LONGEST_FRAME: f64 = 0.25;

/// The animations that run by the clock.
#[derive(Resource, Default)]
pub struct Player {
    running: Vec<Animation>,
    structure: u64,
    page: u64,
}

impl Player {
    /// A free number has no end to turn round at, so only an angle is worth watching.
    pub fn suits(objects: Objects<'_>, id: Id) -> bool {
        let has_lap = objects.get(id).is_some_and(|object| {
            object.dependency().freedom() == Freedom::Sliding
                || matches!(object.value(), Value::Number(number) if number.is_angle)
        });
        has_lap && Animation::can_run(objects, id)
    }

    pub fn is_idle(&self) -> bool {
        self.running.is_empty()
    }

    pub fn plays(&self, id: Id) -> bool {
        self.running.iter().any(|animation| animation.id() == id)
    }

    pub fn toggle(&mut self, board: &mut Board<'_>, id: Id) {
        match self.running.iter().position(|animation| animation.id() == id) {
            Some(k) => self.running.remove(k).stop(board),
            None => self.running.extend(Animation::start(board, id)),
        }
    }

    pub fn stop_all(&mut self, board: &mut Board<'_>) {
        self.running.drain(..).for_each(|animation| animation.stop(board));
    }

    fn advance(&mut self, board: &mut Board<'_>, seconds: f64) {
        if std::mem::replace(&mut self.page, board.objects().pages().key()) != self.page {
            self.stop_all(board);
        }
        // What is built meanwhile can be undone piece by piece.
        if std::mem::replace(&mut self.structure, board.objects().structure()) != board.objects().structure()
        {
            let ids = Vec::from_iter(self.running.iter().map(Animation::id));
            self.running.iter().for_each(|_| board.release());
            self.running.iter().for_each(|_| board.hold());
            let gone = Vec::from_iter(ids.into_iter().filter(|&id| board.objects().get(id).is_none()));
            gone.into_iter().for_each(|id| self.toggle(board, id));
        }
        self.running.iter_mut().for_each(|animation| animation.advance(board, seconds));
    }
}

pub fn play(world: &mut World) {
    let seconds = world.resource::<Time<Real>>().delta_secs_f64().min(LONGEST_FRAME);
    world.resource_scope(|world, mut player: Mut<Player>| player.advance(&mut Board::new(world), seconds));
}
