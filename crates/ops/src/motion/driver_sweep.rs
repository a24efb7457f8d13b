//! Running a driver through its domain, for loci and animations.
//!
//! Where two roots meet and would turn complex, the figure cannot follow the driver any further. The driver
//! then turns round and the two roots take each other's place, as in a linkage at a dead point.

use super::step_control::StepControl;
use super::{DriverDomain, ObjectState, Program, TraceStep};

/// The longest step, in laps.
const MAX_STEP: f64 = 1.0 / 128.0;

/// A program whose driver is being moved through its domain, one step at a time.
#[derive(Clone)]
pub struct DriverSweep {
    pub program: Program,
    pub domain: DriverDomain,
    driver: usize,
    control: StepControl,
    /// Where the driver is in its domain.
    pub laps: f64,
    /// 1 or -1.
    direction: f64,
}

/// The outcome of trying one step of a [`DriverSweep`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SweepEvent {
    /// The step was too long, and nothing has changed. The next one will be shorter.
    Rejected,
    /// The driver has moved.
    Moved,
    /// The driver has turned round without moving.
    Turned,
    /// The driver is at an end of its domain.
    AtEnd,
}

impl DriverSweep {
    /// Starts a sweep at the driver's current state. Call [`Self::set_budget`] before the first step.
    pub fn new(mut program: Program, driver: usize, domain: DriverDomain) -> Self {
        program.activate([driver]);
        program.watch_all();
        program.begin_move();
        Self { program, domain, driver, control: StepControl::new(0), laps: 0.0, direction: 1.0 }
    }

    /// Limits the work from now on, counted in evaluations of a simple formula.
    pub fn set_budget(&mut self, work: usize) {
        self.control.steps_left = work / self.program.step_cost().max(1);
    }

    pub fn is_budget_spent(&self) -> bool {
        self.control.steps_left == 0
    }

    /// Returns whether enough of the budget is left for steps to be as short as they need to be.
    pub(crate) fn has_ample_budget(&self) -> bool {
        self.control.steps_left > 200
    }

    /// Returns how many laps the driver has travelled, counting both directions.
    pub fn laps_travelled(&self) -> f64 {
        self.control.time
    }

    /// Returns 1 if the driver is going forwards, and -1 if it is going backwards.
    pub fn direction(&self) -> f64 {
        self.direction
    }

    pub fn reverse(&mut self) {
        self.direction = -self.direction;
        self.control.clear_barrier();
        self.program.begin_move();
    }

    /// Tries one step of at most `max_laps`. The driver turns round rather than let a value in `real_slots`
    /// become complex. `extra_error` gets the new program and laps, and may raise the error ratio of the step.
    pub fn try_step(
        &mut self,
        max_laps: f64,
        real_slots: &[usize],
        extra_error: impl FnOnce(&Program, &DriverDomain, f64, TraceStep) -> f64,
    ) -> SweepEvent {
        let laps_to_end = self
            .domain
            .ends
            .map(|[first, last]| if self.direction > 0.0 { last - self.laps } else { self.laps - first });
        if laps_to_end.is_some_and(|laps| laps <= 1e-13) {
            return SweepEvent::AtEnd;
        }
        let end = self.control.time + max_laps.min(laps_to_end.unwrap_or(max_laps));
        let step = self.control.propose(end, MAX_STEP);
        let laps = self.laps + self.direction * step.length();
        self.program.set_state(self.driver, self.domain.state_at(laps));
        let mut error_ratio = self.program.try_step(step).error_ratio;
        let mut turned_complex = Vec::new();
        if error_ratio <= 1.0 || step.is_forced {
            if real_slots.iter().any(|&slot| !self.program.value(slot).is_real()) {
                turned_complex = self.program.slots_turned_complex();
            }
            if turned_complex.is_empty() {
                error_ratio = error_ratio.max(extra_error(&self.program, &self.domain, laps, step));
            }
        }
        if turned_complex.is_empty() && self.control.accept(step, error_ratio) {
            self.laps = laps;
            return SweepEvent::Moved;
        }
        self.program.roll_back();
        self.program.set_state(self.driver, self.domain.state_at(self.laps));
        if turned_complex.is_empty() {
            return SweepEvent::Rejected;
        }
        for slot in turned_complex {
            if let Some(ObjectState::Trace(trace)) = self.program.state_mut(slot) {
                trace.switch_to_neighbour();
            }
        }
        self.control.steps_left = self.control.steps_left.saturating_sub(1);
        self.reverse();
        SweepEvent::Turned
    }
}
