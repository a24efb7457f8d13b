//! The fading marks that an object leaves where it has been.

use std::collections::VecDeque;

use bevy_ecs::prelude::{Mut, Resource, World};
use bevy_time::{Real, Time};
use poncelet_ops::Value;

use crate::board::{Id, Objects};

const FADE_SECONDS: f64 = 5.0;

/// Beyond this many marks, the oldest go early. A locus or a cloud costs as much as many.
const MOST: usize = 1200;
const COSTLY: usize = 100;

#[derive(Resource, Default)]
pub struct Trails {
    /// Oldest first.
    ghosts: VecDeque<Ghost>,
    /// Changes whenever they must be drawn again.
    pub(super) edition: u64,
    now: f64,
    revision: u64,
    page: u64,
}

struct Ghost {
    id: Id,
    value: Value,
    time: f64,
}

impl Trails {
    pub fn are_fading(&self) -> bool {
        !self.ghosts.is_empty()
    }

    /// Each with its object and its opacity.
    pub(super) fn ghosts(&self) -> impl Iterator<Item = (Id, &Value, f32)> {
        self.ghosts
            .iter()
            .map(|ghost| (ghost.id, &ghost.value, (1.0 - (self.now - ghost.time) / FADE_SECONDS) as f32))
    }

    pub(super) fn update(&mut self, objects: Objects<'_>, now: f64) {
        self.edition += u64::from(self.are_fading());
        self.now = now;
        if std::mem::replace(&mut self.page, objects.pages().key()) != self.page {
            self.ghosts.clear();
        }
        if std::mem::replace(&mut self.revision, objects.revision()) != objects.revision() {
            for object in objects.trailing() {
                if self
                    .ghosts
                    .iter()
                    .rfind(|ghost| ghost.id == object.id)
                    .is_none_or(|last| last.value != *object.value())
                {
                    self.ghosts.push_back(Ghost { id: object.id, value: object.value().clone(), time: now });
                }
            }
        }
        let old = self.ghosts.iter().take_while(|ghost| now - ghost.time >= FADE_SECONDS).count();
        let cost = |ghost: &Ghost| {
            if matches!(ghost.value, Value::Locus(_) | Value::Cloud(_) | Value::Cubic(_) | Value::Tiling(_)) {
                COSTLY
            } else {
                1
            }
        };
        let costs = self.ghosts.iter().rev().scan(0, |sum, ghost| {
            *sum += cost(ghost);
            Some(*sum)
        });
        let too_many = costs.filter(|&sum| sum > MOST).count();
        self.ghosts.drain(..old.max(too_many));
    }
}

pub(super) fn record(world: &mut World) {
    let now = world.get_resource::<Time<Real>>().map_or(0.0, Time::elapsed_secs_f64);
    world.resource_scope(|world, mut trails: Mut<Trails>| trails.update(Objects::new(world), now));
}
