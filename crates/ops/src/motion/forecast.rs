//! Whether two roots that close in on each other will pass.

use super::TraceStep;

/// A gap must change by this fraction before that is told from rounding.
const MEASURABLE: f64 = 0.01;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Forecast {
    /// When the gap was last measured, and the factor it has grown by since.
    measured: Option<(f64, f64)>,
    /// When they meet if they go on as they are, and the time that this was seen from.
    meeting: Option<[f64; 2]>,
    /// The gap closes as a square, and so will open on the same side.
    rebounds: bool,
}

impl Forecast {
    pub fn are_closing(&self) -> bool {
        self.meeting.is_some()
    }

    pub fn have_passed(&self, now: f64) -> bool {
        !self.rebounds && self.meeting.is_some_and(|[time, _]| time <= now)
    }

    /// Takes in a safe stride, over which the gap grew by a factor.
    pub fn observe(&mut self, stride: TraceStep, growth: f64) {
        if stride.length() <= 0.0 {
            return;
        }
        let (since, growth) =
            self.measured.map_or((stride.from, growth), |(since, earlier)| (since, earlier * growth));
        if (growth - 1.0).abs() < MEASURABLE {
            self.measured = Some((since, growth));
            self.meeting.take_if(|[time, _]| *time < stride.to);
            return;
        }
        let meeting =
            (growth < 1.0).then(|| [since + (stride.to - since) / (1.0 - growth), since.midpoint(stride.to)]);
        // For a gap that closes as a power n, the time of meeting recedes at 1 - 1/n.
        let receding = meeting.zip(self.meeting).map(|(new, old)| (new[0] - old[0]) / (new[1] - old[1]));
        *self = Self {
            measured: None,
            meeting,
            rebounds: receding.is_some_and(|rate| (0.4..0.6).contains(&rate)),
        };
    }
}
