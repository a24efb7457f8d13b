//! The data of a story: a sequence of captioned steps that reveal and move the figure.

use std::ops::RangeInclusive;

use glam::{DMat3, DVec3};
use serde::{Deserialize, Serialize};

use super::validate::ensure;
use super::{Id, Refusal, View, ViewKind, Views, Window};

/// How fast a caption is assumed to be read.
const CHARACTERS_PER_SECOND: f64 = 18.0;

/// One step of a story: a caption, and what happens while it is shown.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StoryStep {
    pub caption: String,
    /// The duration that the author has set, if any. See [`Self::duration`].
    pub seconds: Option<f64>,
    /// What happens to which object, all at the same time. A cue for a deleted object is ignored.
    pub cues: Vec<(Id, Cue)>,
    /// Where the camera of each view goes. It is empty if the cameras stay where they are.
    pub shots: Vec<CameraShot>,
}

/// What happens to an object during a step of a story.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cue {
    /// The object is drawn in gradually. If this is its first `Reveal` or `Conceal`, it is hidden until then.
    Reveal,
    /// The object disappears gradually.
    Conceal,
    /// The object is highlighted.
    Spotlight,
    /// The object makes one lap of its path.
    Run,
    /// The object moves round a small loop and returns.
    Wander,
    /// A point moves to this position, a number to the value x, and a solid or a plane by this vector.
    Glide(DVec3),
}

/// The camera of one view in a story. The fields are those of [`View`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CameraShot {
    pub kind: ViewKind,
    pub window: Option<Window>,
    pub posture: DMat3,
    pub tilt: f64,
    pub morph: f64,
}

impl StoryStep {
    pub const SECONDS_RANGE: RangeInclusive<f64> = 0.5..=120.0;
    /// The most steps that a story can have.
    pub const MAX_COUNT: usize = 1000;

    /// Returns the duration in seconds. Unless the author has set one, it is long enough to read the
    /// caption and to watch the motions.
    pub fn duration(&self) -> f64 {
        let motion_seconds = |(_, cue): &(Id, Cue)| match cue {
            Cue::Run | Cue::Wander => 8.0,
            Cue::Glide(_) => 4.0,
            Cue::Reveal | Cue::Conceal | Cue::Spotlight => 0.0,
        };
        let characters = self.caption.chars().count() as f64;
        let reading_seconds = (2.0 + characters / CHARACTERS_PER_SECOND).ceil().min(15.0);
        let min_seconds = if self.shots.is_empty() { reading_seconds } else { reading_seconds.max(4.0) };
        self.seconds.unwrap_or_else(|| self.cues.iter().map(motion_seconds).fold(min_seconds, f64::max))
    }

    /// Checks that every number is in its range.
    pub(super) fn validate(&self) -> Result<(), Refusal> {
        ensure(self.seconds.is_none_or(|seconds| Self::SECONDS_RANGE.contains(&seconds)))?;
        ensure(self.cues.iter().all(|(_, cue)| !matches!(cue, Cue::Glide(target) if !target.is_finite())))?;
        if self.shots.is_empty() { Ok(()) } else { Views::default().with_shots(&self.shots).validate() }
    }
}

impl Cue {
    /// Returns the cue's name in scripts.
    pub fn name(self) -> &'static str {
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

impl CameraShot {
    /// Returns the present camera of a view.
    pub fn of(&View { kind, window, posture, tilt, morph, .. }: &View) -> Self {
        Self { kind, window, posture, tilt, morph }
    }
}

impl Views {
    /// Returns the present camera of each view.
    pub fn shots(&self) -> Vec<CameraShot> {
        self.all.iter().map(CameraShot::of).collect()
    }

    /// Returns one view for each shot. A view whose kind stays the same keeps its other settings.
    pub fn with_shots(&self, shots: &[CameraShot]) -> Self {
        let view = |(index, &CameraShot { kind, window, posture, tilt, morph }): (usize, &CameraShot)| {
            let same_curvature = self.all.iter().find(|view| view.kind.curvature() == kind.curvature());
            let new = || View { absolute: same_curvature.and_then(|view| view.absolute), ..View::new(kind) };
            let old = self.all.get(index).filter(|view| view.kind == kind).map_or_else(new, View::clone);
            View { window, posture, tilt, morph, ..old }
        };
        Self { all: shots.iter().enumerate().map(view).collect(), split: self.split }
    }
}
