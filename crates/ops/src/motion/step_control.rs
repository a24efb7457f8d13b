//! Adaptive step-size control. Time is counted in whole moves, or in laps of a driver.

/// The length of the first step, which only measures the speed of the roots.
const FIRST_STEP: f64 = 1e-7;

/// A step this short is accepted whatever its error, which carries it over a singular position.
const MIN_STEP: f64 = 1.5e-11;

/// The error ratio that the next step aims at.
const TARGET_ERROR_RATIO: f64 = 0.6;

/// A step is at most this many times as long as the one before it.
const MAX_GROWTH: f64 = 8.0;

/// One step of the continuation: an attempt to advance the figure from one time to another.
#[derive(Clone, Copy, Debug)]
pub struct TraceStep {
    pub from: f64,
    pub to: f64,
    /// Whether the step will be accepted whatever its error ratio.
    pub is_forced: bool,
    /// Whether the step is no part of a move, because the object is new or has been put somewhere else.
    pub is_jump: bool,
}

impl TraceStep {
    /// An evaluation that does not continue any motion.
    pub const JUMP: Self = Self { is_jump: true, ..Self::PERTURBATION };

    /// An evaluation of the figure very near its current position, in which no time passes.
    pub(crate) const PERTURBATION: Self = Self { from: -1.0, to: -1.0, is_forced: true, is_jump: false };

    #[inline]
    pub fn length(self) -> f64 {
        self.to - self.from
    }
}

/// How safe a step was.
#[derive(Clone, Copy, Debug, Default)]
pub struct StepReport {
    /// Above 1, one root may have been mistaken for another. It is roughly proportional to the step's length.
    pub error_ratio: f64,
    /// If a root has entered a singular position on this move and is still in it, the last time at which
    /// it was clear of it.
    pub singular_since: Option<f64>,
}

impl StepReport {
    /// Combines the reports of two objects on the same step, keeping the worse of each figure.
    #[inline]
    pub(super) fn merge(self, other: Self) -> Self {
        let singular_since = self.singular_since.into_iter().chain(other.singular_since).reduce(f64::min);
        Self { error_ratio: self.error_ratio.max(other.error_ratio), singular_since }
    }
}

/// Proposes steps, and adapts their length to the error ratios that they give.
#[derive(Clone, Debug)]
pub(super) struct StepControl {
    /// The end of the last accepted step.
    pub time: f64,
    next_length: f64,
    /// The end of the last rejected step. No step goes beyond it until it has been reached.
    barrier: f64,
    min_length: f64,
    /// How many more steps may be tried. As they run out, singular positions are crossed more coarsely.
    pub steps_left: usize,
}

impl StepControl {
    pub fn new(steps_left: usize) -> Self {
        Self { time: 0.0, next_length: FIRST_STEP, barrier: f64::INFINITY, min_length: MIN_STEP, steps_left }
    }

    /// Returns the next step to try on the way to the time `end`.
    pub fn propose(&self, end: f64, max_length: f64) -> TraceStep {
        let affordable = (end - self.time) * (-(self.steps_left as f64) / 4.0).exp2();
        let min_length = self.min_length.max(affordable);
        let wanted = self.next_length.min(max_length).min(self.barrier - self.time);
        let to = if self.steps_left == 0 { end } else { (self.time + wanted.max(min_length)).min(end) };
        let is_forced = wanted.min(end - self.time) <= min_length;
        TraceStep { from: self.time, to, is_forced, is_jump: false }
    }

    /// Records the error ratio of a step that was tried, and returns whether the step is accepted.
    pub fn accept(&mut self, step: TraceStep, error_ratio: f64) -> bool {
        self.steps_left = self.steps_left.saturating_sub(1);
        let is_safe = error_ratio <= 1.0;
        if !(is_safe || step.is_forced) {
            self.barrier = step.to;
            // With no speed known, a step that ends as far past a tangency as it began before it looks safe.
            self.next_length = step.length() / if self.time == 0.0 { 1000.0 } else { 2.0 };
            return false;
        }
        let is_first = self.time == 0.0 && self.barrier.is_infinite();
        let max_growth = if is_first { FIRST_STEP.recip() } else { MAX_GROWTH };
        self.next_length = step.length() * (TARGET_ERROR_RATIO / error_ratio).min(max_growth).max(0.5);
        // Where rounding drowns the motion, ever longer forced steps lead out of it. They grow slowly,
        // since beyond a tangency, steps that doubled would be unsafe for ever.
        self.min_length = if is_safe { MIN_STEP } else { 1.15 * self.min_length };
        self.time = step.to;
        if self.barrier - self.time < MIN_STEP / 2.0 {
            self.clear_barrier();
        }
        true
    }

    pub fn clear_barrier(&mut self) {
        self.barrier = f64::INFINITY;
    }
}
