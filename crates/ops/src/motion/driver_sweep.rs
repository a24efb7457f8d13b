//! Running a driver along its course, for loci and animations. Where the figure cannot follow it
//! any further, the driver turns round and the roots that have met take each other's place.

use super::step_control::StepControl;
use super::{DriverDomain, ObjectState, Program, TraceStep};

/// In laps.
const LONGEST_STRIDE: f64 = 1.0 / 128.0;

#[derive(Clone)]
pub struct DriverSweep {
    pub program: Program,
    pub course: DriverDomain,
    driver: usize,
    walk: StepControl,
    /// Where the driver is on its course.
    pub laps: f64,
    /// 1 or -1.
    direction: f64,
}

/// What came of one stride.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// It was too long, and nothing has changed.
    Retried,
    Moved,
    /// The driver has turned round where it was.
    Turned,
    /// The driver is at an end of its course.
    AtEnd,
}

impl DriverSweep {
    pub fn new(mut program: Program, driver: usize, course: DriverDomain) -> Self {
        program.activate([driver]);
        program.watch_all();
        program.begin();
        Self { program, course, driver, walk: StepControl::new(0), laps: 0.0, direction: 1.0 }
    }

    /// Allows so much work from now on, counted in evaluations of a plain formula.
    pub fn allow(&mut self, work: usize) {
        self.walk.spare_strides = work / self.program.work().max(1);
    }

    pub fn is_spent(&self) -> bool {
        self.walk.spare_strides == 0
    }

    /// Without them, it leaps to the end of each stride.
    pub fn has_strides_to_spare(&self) -> bool {
        self.walk.spare_strides > 200
    }

    /// How far the driver has gone, there and back.
    pub fn clock(&self) -> f64 {
        self.walk.now
    }

    pub fn direction(&self) -> f64 {
        self.direction
    }

    pub fn reverse(&mut self) {
        self.direction = -self.direction;
        self.walk.forget_wall();
        self.program.begin();
    }

    /// Tries a stride of at most `reach` laps. It turns round rather than let one of the `kept` slots
    /// become unreal. `judge` may add a strain of its own.
    pub fn stride(
        &mut self,
        reach: f64,
        kept: &[usize],
        judge: impl FnOnce(&Program, &DriverDomain, f64, TraceStep) -> f64,
    ) -> Event {
        let to_end = self
            .course
            .ends
            .map(|[first, last]| if self.direction > 0.0 { last - self.laps } else { self.laps - first });
        if to_end.is_some_and(|left| left <= 1e-13) {
            return Event::AtEnd;
        }
        let stride = self.walk.propose(self.walk.now + reach.min(to_end.unwrap_or(reach)), LONGEST_STRIDE);
        let laps = self.laps + self.direction * stride.length();
        self.program.remember(self.driver, self.course.memory(laps));
        let mut strain = self.program.attempt(stride).strain;
        let mut folded = Vec::new();
        if strain <= 1.0 || stride.is_forced {
            if kept.iter().any(|&slot| !self.program.value(slot).is_real()) {
                folded = self.program.folded();
            }
            if folded.is_empty() {
                strain = strain.max(judge(&self.program, &self.course, laps, stride));
            }
        }
        if folded.is_empty() && self.walk.judge(stride, strain) {
            self.laps = laps;
            return Event::Moved;
        }
        self.program.retract();
        self.program.remember(self.driver, self.course.memory(self.laps));
        if folded.is_empty() {
            return Event::Retried;
        }
        for step in folded {
            if let Some(ObjectState::Trace(trace)) = self.program.memory_mut(step) {
                trace.take_mate();
            }
        }
        self.walk.spare_strides = self.walk.spare_strides.saturating_sub(1);
        self.reverse();
        Event::Turned
    }
}
