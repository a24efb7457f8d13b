//! Predicting whether two approaching roots will pass through each other.

use super::TraceStep;

/// A gap must change by this fraction before the change can be told from rounding.
const MIN_CHANGE: f64 = 0.01;

/// An extrapolation of the gap between a root and its nearest neighbour.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct CollisionForecast {
    /// The change of the gap so far, while it is still too small to extrapolate from.
    pending: Option<GapChange>,
    collision: Option<Collision>,
    /// Whether the gap closes quadratically, and so will open again on the same side.
    rebounds: bool,
}

/// The factor by which a gap has grown since some time.
#[derive(Clone, Copy, Debug)]
struct GapChange {
    since: f64,
    growth: f64,
}

/// The time at which a gap reaches zero, by linear extrapolation.
#[derive(Clone, Copy, Debug)]
struct Collision {
    time: f64,
    predicted_at: f64,
}

impl CollisionForecast {
    pub fn are_approaching(&self) -> bool {
        self.collision.is_some()
    }

    /// Returns whether the roots are predicted to have passed through each other by this time.
    pub fn have_passed(&self, time: f64) -> bool {
        !self.rebounds && self.collision.is_some_and(|collision| collision.time <= time)
    }

    /// Records a safe step, over which the gap grew by the factor `growth`.
    pub fn observe(&mut self, step: TraceStep, growth: f64) {
        if step.length() <= 0.0 {
            return;
        }
        let earlier = self.pending.unwrap_or(GapChange { since: step.from, growth: 1.0 });
        let since = earlier.since;
        let growth = earlier.growth * growth;
        if (growth - 1.0).abs() < MIN_CHANGE {
            self.pending = Some(GapChange { since, growth });
            self.collision.take_if(|collision| collision.time < step.to);
            return;
        }
        let collision = (growth < 1.0).then(|| Collision {
            time: since + (step.to - since) / (1.0 - growth),
            predicted_at: since.midpoint(step.to),
        });
        // For a gap that closes as the nth power of time, the predicted collision recedes at the rate 1 - 1/n.
        let rate = collision
            .zip(self.collision)
            .map(|(new, old)| (new.time - old.time) / (new.predicted_at - old.predicted_at));
        let rebounds = rate.is_some_and(|rate| (0.4..0.6).contains(&rate));
        *self = Self { pending: None, collision, rebounds };
    }
}
