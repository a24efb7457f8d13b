//! Choosing the strides of a move. Time is counted in whole moves, or in laps of a driver.

/// The first stride only takes the speed of the roots.
const PROBE: f64 = 1e-7;

/// A stride this short is taken whatever comes of it, which carries it over a singular position.
const SHORTEST: f64 = 1.5e-11;

/// The strain that the next stride aims at, and how much longer than the last it may be.
const AIM: f64 = 0.6;
const GROWTH: f64 = 8.0;

/// One attempt to move on.
#[derive(Clone, Copy, Debug)]
pub struct TraceStep {
    pub from: f64,
    pub to: f64,
    /// It stands, whatever its strain.
    pub is_forced: bool,
    /// It is no part of a move: the object is new, or has been put somewhere else.
    pub is_jump: bool,
}

impl TraceStep {
    pub const JUMP: Self = Self { is_jump: true, ..Self::GLANCE };

    /// A look at the figure a hair away, in which no time passes.
    pub const GLANCE: Self = Self { from: -1.0, to: -1.0, is_forced: true, is_jump: false };

    pub fn length(self) -> f64 {
        self.to - self.from
    }
}

/// How a stride went.
#[derive(Clone, Copy, Debug, Default)]
pub struct Report {
    /// Above 1, a root may have been taken for another. It grows about as the stride does.
    pub strain: f64,
    /// When a root that is now in a singular position was last clear of it, if that was on this move.
    pub stuck_since: Option<f64>,
}

impl Report {
    pub fn and(self, other: Self) -> Self {
        let stuck_since = self.stuck_since.into_iter().chain(other.stuck_since).reduce(f64::min);
        Self { strain: self.strain.max(other.strain), stuck_since }
    }
}

#[derive(Clone, Debug)]
pub(super) struct StepControl {
    pub now: f64,
    stride: f64,
    /// Where the last stride that failed had ended.
    wall: f64,
    shortest: f64,
    /// As these run out, singular positions are crossed more coarsely.
    pub spare_strides: usize,
}

impl StepControl {
    pub fn new(spare_strides: usize) -> Self {
        Self { now: 0.0, stride: PROBE, wall: f64::INFINITY, shortest: SHORTEST, spare_strides }
    }

    pub fn propose(&self, end: f64, longest: f64) -> TraceStep {
        let affordable = (end - self.now) * (-(self.spare_strides as f64) / 4.0).exp2();
        let shortest = self.shortest.max(affordable);
        let wanted = self.stride.min(longest).min(self.wall - self.now);
        let to = if self.spare_strides == 0 { end } else { (self.now + wanted.max(shortest)).min(end) };
        TraceStep { from: self.now, to, is_forced: wanted.min(end - self.now) <= shortest, is_jump: false }
    }

    /// Returns whether the stride stands.
    pub fn judge(&mut self, stride: TraceStep, strain: f64) -> bool {
        self.spare_strides = self.spare_strides.saturating_sub(1);
        let is_safe = strain <= 1.0;
        if !(is_safe || stride.is_forced) {
            // With no speed known, a stride that ends as far past a touch as it began before it looks safe.
            (self.wall, self.stride) =
                (stride.to, stride.length() / if self.now == 0.0 { 1000.0 } else { 2.0 });
            return false;
        }
        let growth = if self.now == 0.0 && self.wall.is_infinite() { PROBE.recip() } else { GROWTH };
        self.stride = stride.length() * (AIM / strain).min(growth).max(0.5);
        // Where rounding drowns the motion, ever longer forced strides lead out of it. They grow slowly,
        // since beyond a touch, strides that doubled would be unsafe for ever.
        self.shortest = if is_safe { SHORTEST } else { 1.15 * self.shortest };
        self.now = stride.to;
        if self.wall - self.now < SHORTEST / 2.0 {
            self.forget_wall();
        }
        true
    }

    pub fn forget_wall(&mut self) {
        self.wall = f64::INFINITY;
    }
}
