//! The fading marks that a moving object leaves behind.

use std::collections::VecDeque;

use bevy_ecs::prelude::*;
use bevy_time::{Real, Time};
use poncelet_ops::Value;

use crate::board::{Id, Objects};

const FADE_SECONDS: f64 = 5.0;

/// When the samples cost more than this in all, the oldest are dropped early.
const MAX_COST: usize = 1200;
/// The cost of a sample that takes many marks to draw, such as a locus. Any other sample costs 1.
const HEAVY_COST: usize = 100;

/// The recent values of the objects that leave a trail.
#[derive(Resource, Default)]
pub struct Trails {
    /// The samples of all objects, oldest first.
    samples: VecDeque<TrailSample>,
    /// Changes whenever the trails must be drawn again although the figure has not changed.
    pub(super) revision: u64,
    /// The time of the last update, in seconds.
    now: f64,
    /// The revision and the page of the figure at the last update.
    figure_revision: u64,
    page_key: u64,
}

/// The value that an object had at some time.
pub(super) struct TrailSample {
    pub id: Id,
    pub value: Value,
    time: f64,
}

impl TrailSample {
    fn cost(&self) -> usize {
        match self.value {
            Value::Locus(_) | Value::Cloud(_) | Value::Cubic(_) | Value::Tiling(_) => HEAVY_COST,
            _ => 1,
        }
    }
}

impl Trails {
    /// Whether any trail is still visible, so that more frames are needed.
    pub fn are_fading(&self) -> bool {
        !self.samples.is_empty()
    }

    /// Returns the samples with their opacities, oldest first.
    pub(super) fn samples(&self) -> impl Iterator<Item = (&TrailSample, f32)> {
        self.samples.iter().map(|sample| (sample, (1.0 - (self.now - sample.time) / FADE_SECONDS) as f32))
    }

    /// Samples the objects that have moved, and drops the samples that have faded. `now` is in seconds.
    pub(super) fn update(&mut self, objects: Objects<'_>, now: f64) {
        self.revision += u64::from(self.are_fading());
        self.now = now;
        if self.page_key != objects.pages().current_key() {
            self.page_key = objects.pages().current_key();
            self.samples.clear();
        }
        if self.figure_revision != objects.revision() {
            self.figure_revision = objects.revision();
            for object in objects.with_trails() {
                let latest = self.samples.iter().rfind(|sample| sample.id == object.id);
                if latest.is_none_or(|latest| latest.value != *object.value()) {
                    self.samples.push_back(TrailSample {
                        id: object.id,
                        value: object.value().clone(),
                        time: now,
                    });
                }
            }
        }
        let faded = self.samples.iter().take_while(|sample| now - sample.time >= FADE_SECONDS).count();
        let running_costs = self.samples.iter().rev().scan(0, |sum, sample| {
            *sum += sample.cost();
            Some(*sum)
        });
        let over_budget = running_costs.filter(|&sum| sum > MAX_COST).count();
        self.samples.drain(..faded.max(over_budget));
    }
}

/// Updates the [`Trails`] from the figure.
pub(super) fn record_trails(mut access: ParamSet<(&World, ResMut<Trails>)>, time: Option<Res<Time<Real>>>) {
    let now = time.map_or(0.0, |time| time.elapsed_secs_f64());
    // Reading the figure borrows the whole world, so the trails are moved out of it meanwhile.
    let mut trails = std::mem::take(&mut *access.p1());
    trails.update(Objects::new(access.p0()), now);
    *access.p1() = trails;
}
