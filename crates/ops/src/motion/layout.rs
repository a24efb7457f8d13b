//! A part of the dependency graph, flattened to a list of instructions over a buffer of values.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use poncelet_math::Undefined;

use super::fast_path::FastPath;
use crate::{Formula, Operation};

/// The limit on how deeply loci and constructed maps may be nested.
const MAX_DEPTH: usize = 12;

/// The fixed part of a [`Program`](super::Program): its instructions, in topological order.
///
/// Instruction `k` writes slot `k` of the buffer, so a slot also identifies its instruction. The slots after
/// those of the instructions are inputs.
#[derive(Debug, Default)]
pub struct ProgramLayout {
    pub(super) instructions: Vec<Instruction>,
    /// The slots that the instructions read, as one run for each.
    operands: Vec<u32>,
    /// How many of the instructions have a state.
    pub(super) state_count: usize,
    /// How deeply subprograms are nested in it.
    depth: usize,
}

/// The computation of one object.
#[derive(Debug)]
pub(super) struct Instruction {
    pub operation: &'static Operation,
    operands: Range<u32>,
    /// Its index among the program's states, if it has a state.
    pub state_index: Option<u32>,
    pub fast_path: Option<FastPath>,
    /// Only a locus or a constructed map has one.
    pub subprogram: Option<Result<Box<Subprogram>, Undefined>>,
}

/// The instructions that lead from a driver to the object that it moves.
#[derive(Debug)]
pub(super) struct Subprogram {
    pub layout: Arc<ProgramLayout>,
    /// For each slot of the subprogram, the corresponding slot of the enclosing program.
    pub outer_slots: Vec<u32>,
    pub driver: usize,
    pub output: usize,
}

impl ProgramLayout {
    /// Appends an instruction that reads the given slots. The driver of a locus must be pushed before the locus.
    pub fn push(&mut self, operation: &'static Operation, operands: impl IntoIterator<Item = u32>) {
        let first = self.operands.len() as u32;
        self.operands.extend(operands);
        let has_state = !matches!(operation.formula, Formula::One(_) | Formula::Swept { .. });
        let state_index = has_state.then_some(self.state_count as u32);
        self.state_count += usize::from(has_state);
        let subprogram = operation.formula.driver().map(|driver| {
            let slots = &self.operands[first as usize..];
            self.subprogram(slots[driver] as usize, slots[1 - driver] as usize)
        });
        if let Some(Ok(subprogram)) = &subprogram {
            self.depth = self.depth.max(subprogram.layout.depth + 1);
        }
        let fast_path = FastPath::for_step(operation, self.operands.len() - first as usize);
        let operands = first..self.operands.len() as u32;
        self.instructions.push(Instruction { operation, operands, state_index, fast_path, subprogram });
    }

    /// Returns the slots that the instruction for `slot` reads.
    #[inline]
    pub(super) fn operands(&self, slot: usize) -> &[u32] {
        let Range { start, end } = self.instructions[slot].operands;
        &self.operands[start as usize..end as usize]
    }

    /// Copies the instructions between two slots into a layout of their own.
    fn subprogram(&self, driver: usize, output: usize) -> Result<Box<Subprogram>, Undefined> {
        let computed = self.slots_between(driver, output)?;
        let read = computed.iter().flat_map(|&slot| self.operands(slot as usize)).copied();
        let inputs: BTreeSet<u32> = read.filter(|slot| !computed.contains(slot)).collect();
        let outer_slots: Vec<u32> = computed.iter().chain(&inputs).copied().collect();
        let (computed, inputs) = outer_slots.split_at(computed.len());
        let inner_slot = |slot: u32| {
            let as_input = inputs.binary_search(&slot).map(|k| k + computed.len());
            computed.binary_search(&slot).or(as_input).unwrap_or_default()
        };
        let mut layout = Self::default();
        for &slot in computed {
            let operands = self.operands(slot as usize).iter().map(|&operand| inner_slot(operand) as u32);
            layout.push(self.instructions[slot as usize].operation, operands);
        }
        let [driver, output] = [driver, output].map(|slot| inner_slot(slot as u32));
        Ok(Box::new(Subprogram { layout: layout.into(), outer_slots, driver, output }))
    }

    /// Returns the slots that both depend on `driver` and lead to `output`, together with those that any
    /// subprograms among them compute.
    fn slots_between(&self, driver: usize, output: usize) -> Result<BTreeSet<u32>, Undefined> {
        if driver > output || output >= self.instructions.len() {
            return Err(Undefined::NotDriven);
        }
        let mut driven = BTreeSet::from([driver as u32]);
        for slot in driver + 1..=output {
            if self.operands(slot).iter().any(|operand| driven.contains(operand)) {
                driven.insert(slot as u32);
            }
        }
        let mut needed = BTreeSet::from([*driven.get(&(output as u32)).ok_or(Undefined::NotDriven)?]);
        for &slot in driven.iter().rev() {
            if needed.contains(&slot) {
                needed.extend(self.operands(slot as usize).iter().filter(|operand| driven.contains(operand)));
            }
        }
        for slot in needed.clone() {
            if let Some(Ok(nested)) = &self.instructions[slot as usize].subprogram {
                if nested.layout.depth >= MAX_DEPTH {
                    return Err(Undefined::NestedTooDeep);
                }
                needed.extend(&nested.outer_slots[..nested.layout.instructions.len()]);
            }
        }
        Ok(needed)
    }
}
