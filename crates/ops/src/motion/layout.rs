//! A part of the graph, flattened to steps over a buffer of values.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use poncelet_math::Undefined;

use super::fast_path::FastPath;
use crate::{Formula, Operation};

/// Layouts lie within each other no deeper than this.
const DEEPEST: usize = 12;

/// Steps in topological order. Step k writes slot k; the slots after the last step are inputs.
#[derive(Debug, Default)]
pub struct Layout {
    pub(super) steps: Vec<Step>,
    /// The slots that the steps read, one run for each.
    operands: Vec<u32>,
    /// How many of the steps have a memory.
    pub(super) memories: usize,
    depth: usize,
}

#[derive(Debug)]
pub(super) struct Step {
    pub operation: &'static Operation,
    operands: Range<u32>,
    pub memory: Option<u32>,
    pub short_cut: Option<FastPath>,
    /// For a locus or a constructed map.
    pub inner: Option<Result<Box<Inner>, Undefined>>,
}

/// The steps from a driver to what it moves.
#[derive(Debug)]
pub(super) struct Inner {
    pub layout: Arc<Layout>,
    /// For each of its slots, the outer one.
    pub slots: Vec<u32>,
    pub driver: usize,
    pub output: usize,
}

impl Layout {
    /// The driver of a locus must have been pushed before it.
    pub fn push(&mut self, operation: &'static Operation, operands: impl IntoIterator<Item = u32>) {
        let first = self.operands.len() as u32;
        self.operands.extend(operands);
        let has_memory = !matches!(operation.formula, Formula::One(_) | Formula::Swept { .. });
        let memory = has_memory.then_some(self.memories as u32);
        self.memories += usize::from(has_memory);
        let inner = operation.formula.driver().map(|driver| {
            let own = &self.operands[first as usize..];
            self.between(own[driver] as usize, own[1 - driver] as usize)
        });
        self.depth = self.depth.max(inner.iter().flatten().map(|inner| inner.layout.depth + 1).sum());
        let short_cut = FastPath::of(operation, self.operands.len() - first as usize);
        self.steps.push(Step {
            operation,
            short_cut,
            operands: first..self.operands.len() as u32,
            memory,
            inner,
        });
    }

    #[inline]
    pub(super) fn operands(&self, step: usize) -> &[u32] {
        let Range { start, end } = self.steps[step].operands;
        &self.operands[start as usize..end as usize]
    }

    fn between(&self, driver: usize, output: usize) -> Result<Box<Inner>, Undefined> {
        if driver > output || output >= self.steps.len() {
            return Err(Undefined::NotDriven);
        }
        let reads =
            |set: &BTreeSet<u32>, step: usize| self.operands(step).iter().any(|slot| set.contains(slot));
        let mut driven = BTreeSet::from([driver as u32]);
        for step in driver + 1..=output {
            driven.extend(reads(&driven, step).then_some(step as u32));
        }
        let mut kept = BTreeSet::from([*driven.get(&(output as u32)).ok_or(Undefined::NotDriven)?]);
        for &step in driven.iter().rev() {
            if kept.contains(&step) {
                kept.extend(self.operands(step as usize).iter().filter(|slot| driven.contains(slot)));
            }
        }
        for step in kept.clone() {
            for nested in self.steps[step as usize].inner.iter().flatten() {
                if nested.layout.depth >= DEEPEST {
                    return Err(Undefined::NestedTooDeep);
                }
                kept.extend(&nested.slots[..nested.layout.steps.len()]);
            }
        }
        let read = kept.iter().flat_map(|&step| self.operands(step as usize)).copied();
        let inputs: BTreeSet<u32> = read.filter(|slot| !kept.contains(slot)).collect();
        let slots: Vec<u32> = kept.iter().chain(&inputs).copied().collect();
        let (steps, rest) = slots.split_at(kept.len());
        let inner_slot =
            |slot: u32| steps.binary_search(&slot).or(rest.binary_search(&slot).map(|k| k + steps.len()));
        let inner_slot = |slot: u32| inner_slot(slot).unwrap_or_default();
        let mut layout = Self::default();
        for &step in steps {
            let operands = self.operands(step as usize).iter().map(|&slot| inner_slot(slot) as u32);
            layout.push(self.steps[step as usize].operation, operands);
        }
        let [driver, output] = [driver, output].map(|slot| inner_slot(slot as u32));
        Ok(Box::new(Inner { layout: layout.into(), slots, driver, output }))
    }
}
