//! What a figure tells about itself, step by step.

use std::ops::RangeInclusive;

use glam::{DMat3, DVec3};

use super::{Id, View, ViewKind, Views, Window};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct StoryStep {
    pub caption: String,
    /// Without it, long enough to read the caption and to see what happens.
    pub seconds: Option<f64>,
    /// They all happen together. One whose object has been deleted does not count.
    pub cues: Vec<(Id, Cue)>,
    /// Where the camera goes, for each view. Empty if it stays.
    pub shots: Vec<Shot>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cue {
    /// It draws itself in. If this is the first thing to happen to it, it is hidden until then.
    Reveal,
    Conceal,
    Spotlight,
    /// Along its path, a lap in each step.
    Run,
    /// Round about where it is, and back.
    Wander,
    /// To a place; for a number, to the value x; for a solid or a plane, by a step.
    Glide(DVec3),
}

/// What a camera sets of a view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shot {
    pub kind: ViewKind,
    pub window: Option<Window>,
    pub posture: DMat3,
    pub tilt: f64,
    pub morph: f64,
}

impl StoryStep {
    pub const SECONDS: RangeInclusive<f64> = 0.5..=120.0;
    pub const MOST: usize = 1000;

    pub fn duration(&self) -> f64 {
        let motion = |(_, cue): &(Id, Cue)| match cue {
            Cue::Run | Cue::Wander => 8.0,
            Cue::Glide(_) => 4.0,
            Cue::Reveal | Cue::Conceal | Cue::Spotlight => 0.0,
        };
        let reading = (2.0 + self.caption.chars().count() as f64 / 18.0).ceil().min(15.0);
        let least = if self.shots.is_empty() { reading } else { reading.max(4.0) };
        self.seconds.unwrap_or_else(|| self.cues.iter().map(motion).fold(least, f64::max))
    }
}

impl Cue {
    /// As it is written in scripts.
    pub fn word(self) -> &'static str {
        match self {
            Self::Reveal => "Reveal",
            Self::Conceal => "Conceal",
            Self::Spotlight => "Spotlight",
            Self::Run => "Run",
            Self::Wander => "Wander",
            Self::Glide(_) => "Glide",
        }
    }
}

impl Shot {
    pub fn of(&View { kind, window, posture, tilt, morph, .. }: &View) -> Self {
        Self { kind, window, posture, tilt, morph }
    }
}

impl Views {
    pub fn shots(&self) -> Vec<Shot> {
        self.all.iter().map(Shot::of).collect()
    }

    /// A view that keeps its kind keeps what else it has.
    pub fn with_shots(&self, shots: &[Shot]) -> Self {
        let view = |(k, &Shot { kind, window, posture, tilt, morph }): (usize, &Shot)| {
            let alike = self.all.iter().find(|view| view.kind.curvature() == kind.curvature());
            let new = || View { absolute: alike.and_then(|view| view.absolute), ..View::new(kind) };
            let old = self.all.get(k).filter(|view| view.kind == kind).map_or_else(new, View::clone);
            View { window, posture, tilt, morph, ..old }
        };
        Self { all: shots.iter().enumerate().map(view).collect(), split: self.split }
    }
}
