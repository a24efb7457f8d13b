//! Evaluating and moving a part of a figure. Drags, animations and loci all run a [`Program`].

mod single_step;

use std::sync::Arc;

use poncelet_math::Undefined;

use super::layout::Subprogram;
use super::step_control::StepControl;
use super::{ObjectState, ProgramLayout, StepReport, TraceStep};
use crate::{Formula, Operands, Operation, Value};

/// The limit on the work of one move, counted in evaluations of a simple formula.
const MAX_WORK: usize = 400_000;

/// The limit on the number of steps in one move.
const MAX_STEPS: usize = 4000;

/// The longest step, as a fraction of a move. It makes at least one step end inside the move, at a time
/// that is unlikely to be special for a symmetric figure.
const MAX_STEP_LENGTH: f64 = 0.618;

/// The limit on the cost of a locus or a constructed map. Each level of nesting doubles the cost.
const MAX_MECHANISM_COST: usize = 1_000_000;

/// A [`ProgramLayout`] together with the current value and state of each object in it.
///
/// Objects are identified by their *slot*, their index in the buffer of values. The *active* slots are those
/// that depend on what is being moved. Of these, the *watched* ones are evaluated at every step of a move,
/// and the others only at its end.
#[derive(Clone, Debug)]
pub struct Program {
    layout: Arc<ProgramLayout>,
    values: Vec<Value>,
    states: Vec<ObjectState>,
    /// The states as they were before the step that is being tried.
    previous_states: Vec<ObjectState>,
    /// The active slots, in topological order.
    active: Vec<u32>,
    /// One flag for each slot.
    is_watched: Vec<bool>,
    /// How many of the active slots the last step reached before it ended or gave up.
    reached: usize,
    /// For each state, how far its roots have lately drifted for each unit of a move's length. NaN if that
    /// is not known.
    root_speeds: Vec<f64>,
}

/// The movement of one free or sliding object from one state to another.
pub struct Movement {
    pub slot: usize,
    pub start: ObjectState,
    pub end: ObjectState,
}

/// A copy of the construction that leads from a driver to an output, which can be run apart from the board.
#[derive(Clone, Debug, PartialEq)]
pub struct Mechanism {
    pub program: Program,
    /// The slot of the object that is moved.
    pub driver: usize,
    /// The slot of the object that follows it.
    pub output: usize,
    /// The estimated cost of computing one output, in evaluations of a simple formula.
    pub(crate) cost: usize,
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values && self.states == other.states
    }
}

impl Program {
    /// Makes a program from one value for each slot. All states are empty, and no slot is active.
    pub fn new(layout: Arc<ProgramLayout>, values: Vec<Value>) -> Self {
        let states = vec![ObjectState::None; layout.state_count];
        Self {
            layout,
            is_watched: vec![false; values.len()],
            values,
            previous_states: states.clone(),
            states,
            active: Vec::new(),
            reached: 0,
            root_speeds: Vec::new(),
        }
    }

    #[inline]
    pub fn value(&self, slot: usize) -> &Value {
        &self.values[slot]
    }

    /// Returns the values of all slots, inputs included.
    #[inline]
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// Returns the operation that computes a slot.
    #[inline]
    pub fn operation(&self, slot: usize) -> &'static Operation {
        self.layout.instructions[slot].operation
    }

    /// Returns the values that a slot is computed from.
    #[inline]
    pub fn operands(&self, slot: usize) -> Operands<'_> {
        Operands::new(&self.values, self.layout.operands(slot))
    }

    /// Returns the slots that a slot is computed from, including that of its geometry.
    #[inline]
    pub fn parents(&self, slot: usize) -> &[u32] {
        self.layout.operands(slot)
    }

    /// Evaluates just these slots, in the order given, for a figure that has moved too little to need tracing.
    pub fn evaluate_perturbed(&mut self, slots: &[u32]) {
        for &slot in slots {
            self.evaluate_slot(slot as usize, TraceStep::PERTURBATION);
        }
    }

    /// Returns the state of a slot, or `None` if its operation has no state.
    #[inline]
    pub fn state(&self, slot: usize) -> Option<&ObjectState> {
        Some(&self.states[self.layout.instructions[slot].state_index? as usize])
    }

    /// Returns the state of a slot for changing, or `None` if its operation has no state.
    #[inline]
    pub fn state_mut(&mut self, slot: usize) -> Option<&mut ObjectState> {
        Some(&mut self.states[self.layout.instructions[slot].state_index? as usize])
    }

    /// Replaces the state of a slot. Does nothing if its operation has no state.
    #[inline]
    pub fn set_state(&mut self, slot: usize, state: ObjectState) {
        if let Some(stored) = self.state_mut(slot) {
            *stored = state;
        }
    }

    /// Copies in the states of the active slots, or with `all`, of every slot.
    pub fn load_states<'a>(&mut self, all: bool, state_of: impl Fn(usize) -> Option<&'a ObjectState>) {
        let count = if all { self.layout.instructions.len() } else { self.active.len() };
        for slot in (0..count).map(|k| if all { k } else { self.active[k] as usize }) {
            if let Some(index) = self.layout.instructions[slot].state_index
                && let Some(state) = state_of(slot)
            {
                self.states[index as usize].clone_from(state);
            }
        }
    }

    /// Returns the active slots, in topological order.
    #[inline]
    pub fn active(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        self.active.iter().map(|&slot| slot as usize)
    }

    /// Returns the active slots that choose among roots.
    pub fn traced(&self) -> impl Iterator<Item = usize> + Clone {
        self.active().filter(|&slot| self.operation(slot).formula.is_traced())
    }

    /// Makes exactly these slots and their descendants active.
    pub fn activate(&mut self, changed: impl IntoIterator<Item = usize>) {
        // The flags serve as scratch space here, and are set afresh below.
        let is_active = &mut self.is_watched;
        is_active.fill(false);
        for slot in changed {
            is_active[slot] = true;
        }
        self.active.clear();
        for slot in 0..self.layout.instructions.len() {
            is_active[slot] |= self.layout.operands(slot).iter().any(|&parent| is_active[parent as usize]);
            if is_active[slot] {
                self.active.push(slot as u32);
            }
        }
        self.root_speeds.clear();
        self.watch_roots();
    }

    /// Watches only the traced slots and their ancestors, since nothing else depends on the path of a move.
    fn watch_roots(&mut self) {
        self.is_watched.fill(false);
        for slot in self.active.iter().rev().map(|&slot| slot as usize) {
            if self.is_watched[slot] || self.layout.instructions[slot].operation.formula.is_traced() {
                self.is_watched[slot] = true;
                for &parent in self.layout.operands(slot) {
                    self.is_watched[parent as usize] = true;
                }
            }
        }
    }

    /// Makes each step evaluate all the active slots.
    pub(super) fn watch_all(&mut self) {
        self.is_watched.fill(true);
    }

    /// Estimates the cost of one step, in evaluations of a simple formula.
    pub(super) fn step_cost(&self) -> usize {
        let cost = |slot: usize| match self.state(slot) {
            Some(ObjectState::Trace(trace)) => 1 + trace.roots().len().pow(3) / 2,
            Some(ObjectState::LocusPosition(_)) => self.operands(slot).value(0).map_or(1, Value::cost),
            _ => 1 + self.operands(slot).all().map(Value::cost).sum::<usize>(),
        };
        self.active().filter(|&slot| self.is_watched[slot]).map(cost).sum()
    }

    /// Tells the active states that a new move starts at time 0.
    pub(super) fn begin_move(&mut self) {
        for &slot in &self.active {
            if let Some(index) = self.layout.instructions[slot as usize].state_index {
                self.states[index as usize].begin_move();
            }
        }
    }

    /// Evaluates each active slot once, with no means of rolling back.
    pub fn evaluate(&mut self, step: TraceStep) -> StepReport {
        let mut report = StepReport::default();
        for k in 0..self.active.len() {
            report = report.merge(self.evaluate_slot(self.active[k] as usize, step));
        }
        report
    }

    /// Evaluates the watched slots so that [`Self::roll_back`] can undo it. Unless the step is forced, it
    /// gives up at the first slot whose error ratio is above 1.
    pub(super) fn try_step(&mut self, step: TraceStep) -> StepReport {
        let mut report = StepReport::default();
        self.reached = 0;
        while self.reached < self.active.len() && (report.error_ratio <= 1.0 || step.is_forced) {
            let slot = self.active[self.reached] as usize;
            self.reached += 1;
            if self.is_watched[slot] {
                if let Some(index) = self.layout.instructions[slot].state_index {
                    self.previous_states[index as usize].clone_from(&self.states[index as usize]);
                }
                report = report.merge(self.evaluate_slot(slot, step));
            }
        }
        report
    }

    /// Restores the states from before the last [`Self::try_step`]. The values are stale until the next step.
    pub(super) fn roll_back(&mut self) {
        for &slot in self.active[..self.reached].iter().filter(|&&slot| self.is_watched[slot as usize]) {
            if let Some(index) = self.layout.instructions[slot as usize].state_index {
                std::mem::swap(&mut self.states[index as usize], &mut self.previous_states[index as usize]);
            }
        }
    }

    /// Returns the slots whose roots merged and turned complex in the last [`Self::try_step`].
    pub(super) fn slots_turned_complex(&self) -> Vec<usize> {
        let has_turned_complex = |&slot: &usize| {
            let index = self.layout.instructions[slot].state_index.unwrap_or_default() as usize;
            match (&self.states[index], &self.previous_states[index]) {
                (ObjectState::Trace(now), ObjectState::Trace(before)) => now.has_turned_complex(before),
                _ => false,
            }
        };
        self.traced().filter(has_turned_complex).collect()
    }

    /// Carries out some movements together, tracing every root on the way.
    ///
    /// If the move ends in a singular position, returns the fraction of the move at which the figure was last
    /// clear of it.
    pub fn advance(&mut self, movements: &[Movement]) -> Option<f64> {
        let mut control =
            StepControl::new(MAX_WORK.checked_div(self.step_cost()).unwrap_or(0).min(MAX_STEPS));
        let mut singular_since = None;
        self.begin_move();
        while control.time < 1.0 {
            let step = control.propose(1.0, MAX_STEP_LENGTH);
            for movement in movements {
                self.set_state(movement.slot, movement.start.interpolate(&movement.end, step.to));
            }
            let report = self.try_step(step);
            if control.accept(step, report.error_ratio) {
                singular_since = report.singular_since;
            } else {
                self.roll_back();
            }
        }
        for k in 0..self.active.len() {
            let slot = self.active[k] as usize;
            if !self.is_watched[slot] {
                self.evaluate_slot(slot, TraceStep::PERTURBATION);
            }
        }
        singular_since
    }

    fn evaluate_slot(&mut self, slot: usize, step: TraceStep) -> StepReport {
        let instruction = &self.layout.instructions[slot];
        if let (Formula::Swept { make, .. }, Some(subprogram)) =
            (instruction.operation.formula, &instruction.subprogram)
        {
            let subprogram = subprogram.as_ref().map_err(|reason| *reason);
            let value = subprogram.and_then(|subprogram| make(self.mechanism(subprogram)?));
            self.values[slot] = value.unwrap_or_else(Value::Undefined);
            return StepReport::default();
        }
        let mut no_state = ObjectState::None;
        let state = instruction.state_index.map_or(&mut no_state, |index| &mut self.states[index as usize]);
        let operands = Operands::new(&self.values, self.layout.operands(slot));
        let (value, report) = instruction.operation.evaluate(operands, state, step);
        self.values[slot] = value;
        report
    }

    /// Copies the current values and states of a subprogram into a mechanism.
    fn mechanism(&self, subprogram: &Subprogram) -> Result<Mechanism, Undefined> {
        let Subprogram { layout, outer_slots, driver, output } = subprogram;
        let values = outer_slots.iter().map(|&slot| self.values[slot as usize].clone());
        let mut program = Self::new(layout.clone(), values.collect());
        for (slot, &outer) in outer_slots[..layout.instructions.len()].iter().enumerate() {
            program.set_state(slot, self.state(outer as usize).cloned().unwrap_or_default());
        }
        Mechanism::new(program, *driver, *output)
    }
}

impl Mechanism {
    /// Activates the driver of a program. Fails if the program would be too costly to run.
    pub fn new(mut program: Program, driver: usize, output: usize) -> Result<Self, Undefined> {
        program.activate([driver]);
        program.begin_move();
        let cost = 2 * program.values.iter().map(|value| 1 + value.cost()).sum::<usize>();
        if cost > MAX_MECHANISM_COST {
            return Err(Undefined::NestedTooDeep);
        }
        Ok(Self { program, driver, output, cost })
    }
}
