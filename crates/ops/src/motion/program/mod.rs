//! A layout with its values and memories: what drags, animations and loci all run.

mod single_step;

use std::sync::Arc;

use poncelet_math::Undefined;

use super::layout::Inner;
use super::step_control::StepControl;
use super::{DriverDomain, Layout, ObjectState, Report, TraceStep};
use crate::{Formula, Operands, Operation, Value};

/// One move does about this much work at most, counted in evaluations of a plain formula, and
/// takes at most so many strides.
const MAX_WORK: usize = 400_000;
const MAX_STRIDES: usize = 4000;

/// At least one stride ends inside a move, at a place that no symmetry of the figure knows of.
const LONGEST_STRIDE: f64 = 0.618;

/// The heaviest locus or constructed map; each level of nesting doubles the weight.
const HEAVIEST: usize = 1_000_000;

#[derive(Clone, Debug)]
pub struct Program {
    layout: Arc<Layout>,
    values: Vec<Value>,
    memories: Vec<ObjectState>,
    /// The memories as they were before the stride being tried.
    former: Vec<ObjectState>,
    /// The steps below what has changed, in order, and which of them each stride must evaluate.
    active: Vec<u32>,
    is_watched: Vec<bool>,
    /// How many of the active steps the last stride reached.
    reached: usize,
    /// For each memory: how fast its roots have lately drifted, for a move as long as a leap can be. NaN if that is not known.
    briskness: Vec<f64>,
}

/// A mover's way: its step, and its states at both ends.
pub struct Way {
    pub step: usize,
    pub start: ObjectState,
    pub end: ObjectState,
}

/// A copy of the steps from a driver to what it moves, to be run apart from the board.
#[derive(Clone, Debug, PartialEq)]
pub struct Mechanism {
    pub program: Program,
    pub driver: usize,
    pub output: usize,
    pub weight: usize,
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        (&self.values, &self.memories) == (&other.values, &other.memories)
    }
}

impl Program {
    /// Takes a value for each slot. The memories are blank.
    pub fn new(layout: Arc<Layout>, values: Vec<Value>) -> Self {
        let (memories, is_watched) = (vec![ObjectState::None; layout.memories], vec![false; values.len()]);
        Self {
            layout,
            values,
            former: memories.clone(),
            memories,
            active: Vec::new(),
            is_watched,
            reached: 0,
            briskness: Vec::new(),
        }
    }

    #[inline]
    pub fn value(&self, slot: usize) -> &Value {
        &self.values[slot]
    }

    pub fn values(&self) -> &[Value] {
        &self.values
    }

    pub fn operation(&self, step: usize) -> &'static Operation {
        self.layout.steps[step].operation
    }

    pub fn operands(&self, step: usize) -> Operands<'_> {
        Operands::new(&self.values, self.layout.operands(step))
    }

    /// The slots that a step reads, its geometry too.
    pub fn parents(&self, step: usize) -> &[u32] {
        self.layout.operands(step)
    }

    /// Evaluates just these steps, in the order given, for a figure that has moved only a little.
    pub fn glance(&mut self, steps: &[u32]) {
        steps.iter().for_each(|&step| _ = self.step(step as usize, TraceStep::GLANCE));
    }

    #[inline]
    pub fn memory(&self, step: usize) -> Option<&ObjectState> {
        Some(&self.memories[self.layout.steps[step].memory? as usize])
    }

    pub fn memory_mut(&mut self, step: usize) -> Option<&mut ObjectState> {
        Some(&mut self.memories[self.layout.steps[step].memory? as usize])
    }

    pub fn remember(&mut self, step: usize, memory: ObjectState) {
        if let Some(own) = self.memory_mut(step) {
            *own = memory;
        }
    }

    /// Copies in the memories of the active steps, or of all.
    pub fn load<'a>(&mut self, all: bool, memory: impl Fn(usize) -> Option<&'a ObjectState>) {
        let count = if all { self.layout.steps.len() } else { self.active.len() };
        for step in (0..count).map(|k| if all { k } else { self.active[k] as usize }) {
            if let Some(slot) = self.layout.steps[step].memory
                && let Some(memory) = memory(step)
            {
                self.memories[slot as usize].clone_from(memory);
            }
        }
    }

    pub fn active(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        self.active.iter().map(|&step| step as usize)
    }

    /// The active steps that choose among roots.
    pub fn traced(&self) -> impl Iterator<Item = usize> + Clone {
        self.active().filter(|&step| self.operation(step).formula.is_traced())
    }

    /// From now on, evaluates just these steps and what is below them.
    pub fn activate(&mut self, changed: impl IntoIterator<Item = usize>) {
        let (layout, marks) = (&self.layout, &mut self.is_watched);
        marks.fill(false);
        changed.into_iter().for_each(|step| marks[step] = true);
        self.active.clear();
        for step in 0..layout.steps.len() {
            marks[step] |= layout.operands(step).iter().any(|&slot| marks[slot as usize]);
            self.active.extend(marks[step].then_some(step as u32));
        }
        self.briskness.clear();
        self.watch_roots();
    }

    /// On the way, only the roots matter, and what they are made from.
    fn watch_roots(&mut self) {
        let (layout, marks) = (&self.layout, &mut self.is_watched);
        marks.fill(false);
        for step in self.active.iter().rev().map(|&step| step as usize) {
            if marks[step] || layout.steps[step].operation.formula.is_traced() {
                marks[step] = true;
                layout.operands(step).iter().for_each(|&slot| marks[slot as usize] = true);
            }
        }
    }

    /// Has each stride evaluate all the active steps.
    pub fn watch_all(&mut self) {
        self.is_watched.fill(true);
    }

    /// The work of one stride.
    pub fn work(&self) -> usize {
        let work = |step: usize| match self.memory(step) {
            Some(ObjectState::Trace(trace)) => 1 + trace.roots().len().pow(3) / 2,
            Some(ObjectState::Follower(_)) => self.operands(step).value(0).map_or(1, Value::weight),
            _ => 1 + self.operands(step).all().map(Value::weight).sum::<usize>(),
        };
        self.active().filter(|&step| self.is_watched[step]).map(work).sum()
    }

    /// Starts the clock again, for a new move.
    pub(super) fn begin(&mut self) {
        for &step in &self.active {
            self.layout.steps[step as usize]
                .memory
                .into_iter()
                .for_each(|slot| self.memories[slot as usize].begin());
        }
    }

    /// Evaluates the active steps once, where they stand.
    pub fn evaluate(&mut self, stride: TraceStep) -> Report {
        (0..self.active.len())
            .fold(Report::default(), |report, k| report.and(self.step(self.active[k] as usize, stride)))
    }

    /// Evaluates the watched steps so that it can be taken back. Gives up at the first that is strained.
    pub(super) fn attempt(&mut self, stride: TraceStep) -> Report {
        let mut report = Report::default();
        self.reached = 0;
        while self.reached < self.active.len() && (report.strain <= 1.0 || stride.is_forced) {
            let step = self.active[self.reached] as usize;
            self.reached += 1;
            if self.is_watched[step] {
                if let Some(slot) = self.layout.steps[step].memory {
                    self.former[slot as usize].clone_from(&self.memories[slot as usize]);
                }
                report = report.and(self.step(step, stride));
            }
        }
        report
    }

    /// Takes the last attempt back. The values are stale until the next.
    pub(super) fn retract(&mut self) {
        for &step in self.active[..self.reached].iter().filter(|&&step| self.is_watched[step as usize]) {
            if let Some(slot) = self.layout.steps[step as usize].memory {
                std::mem::swap(&mut self.memories[slot as usize], &mut self.former[slot as usize]);
            }
        }
    }

    /// The steps whose roots ran together and turned complex in the last attempt.
    pub(super) fn folded(&self) -> Vec<usize> {
        let has_folded = |&step: &usize| {
            let slot = self.layout.steps[step].memory.unwrap_or_default() as usize;
            matches!((&self.memories[slot], &self.former[slot]), (ObjectState::Trace(now), ObjectState::Trace(before)) if now.has_folded(before))
        };
        self.traced().filter(has_folded).collect()
    }

    /// Takes the movers along their ways. If they end in a singular position, returns the fraction
    /// of the way at which they were last clear of it.
    pub fn travel(&mut self, ways: &[Way]) -> Option<f64> {
        let (work, mut stuck_since) = (self.work(), None);
        let mut walk = StepControl::new(MAX_WORK.checked_div(work).unwrap_or(0).min(MAX_STRIDES));
        self.begin();
        while walk.now < 1.0 {
            let stride = walk.propose(1.0, LONGEST_STRIDE);
            for way in ways {
                self.remember(way.step, way.start.towards(&way.end, stride.to));
            }
            let report = self.attempt(stride);
            if walk.judge(stride, report.strain) { stuck_since = report.stuck_since } else { self.retract() }
        }
        for k in 0..self.active.len() {
            let step = self.active[k] as usize;
            if !self.is_watched[step] {
                self.step(step, TraceStep::GLANCE);
            }
        }
        stuck_since
    }

    fn step(&mut self, step: usize, stride: TraceStep) -> Report {
        let own = &self.layout.steps[step];
        if let (Formula::Swept { make, .. }, Some(inner)) = (own.operation.formula, &own.inner) {
            let value =
                inner.as_ref().map_err(|reason| *reason).and_then(|inner| make(self.mechanism(inner)?));
            self.values[step] = value.unwrap_or_else(Value::Undefined);
            return Report::default();
        }
        let mut blank = ObjectState::None;
        let memory = own.memory.map_or(&mut blank, |slot| &mut self.memories[slot as usize]);
        let (value, report) =
            own.operation.evaluate(Operands::new(&self.values, self.layout.operands(step)), memory, stride);
        self.values[step] = value;
        report
    }

    fn mechanism(&self, inner: &Inner) -> Result<Mechanism, Undefined> {
        let values = inner.slots.iter().map(|&slot| self.values[slot as usize].clone());
        let mut program = Self::new(inner.layout.clone(), values.collect());
        for (step, &outer) in inner.slots[..inner.layout.steps.len()].iter().enumerate() {
            program.remember(step, self.memory(outer as usize).cloned().unwrap_or_default());
        }
        Mechanism::new(program, inner.driver, inner.output)
    }
}

impl Mechanism {
    pub fn new(mut program: Program, driver: usize, output: usize) -> Result<Self, Undefined> {
        program.activate([driver]);
        program.begin();
        let weight = 2 * program.values.iter().map(|value| 1 + value.weight()).sum::<usize>();
        (weight <= HEAVIEST)
            .then_some(Self { program, driver, output, weight })
            .ok_or(Undefined::NestedTooDeep)
    }

    /// Where the driver can go from where it is.
    pub fn course(&self) -> Result<DriverDomain, Undefined> {
        DriverDomain::through(&self.program, self.driver)
    }
}
