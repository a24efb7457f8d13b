//! The part of the graph below the movers, flattened to steps over a buffer of values.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use bevy::platform::collections::HashMap;
use bevy::prelude::{Entity, World};

use super::object::Remembered;
use super::{Coordinates, Id, Objects};
use crate::ops::{Formula, Memory, Operands, Operation, Value};

/// A move is never cut finer than this fraction of itself.
const SHORTEST_STRIDE: f64 = 1.0 / 1024.0;

/// One move evaluates at most about this many objects, and passes over the plan at most
/// [`MOST_PASSES`] times; the rest of the way is then taken in one stride.
const MOST_EVALUATIONS: usize = 50_000;
const MOST_PASSES: usize = 128;

pub(super) struct Plan {
    structure: u64,
    /// The objects that may set it off, with their steps.
    sources: BTreeMap<Id, usize>,
    /// In topological order. Step k writes slot k.
    steps: Vec<Step>,
    /// The slots that the steps read, one run for each.
    operands: Vec<u32>,
    /// The steps' slots, then those of parents that are not below a source. Only one plan exists
    /// at a time and nothing else evaluates, so these stay true for as long as it serves.
    values: Vec<Value>,
    /// For each step with a memory: as of the last accepted stride, and as of the one being tried.
    accepted: Vec<Memory>,
    tried: Vec<Memory>,
    /// Which slots the present run changes.
    is_active: Vec<bool>,
}

struct Step {
    entity: Entity,
    operation: &'static Operation,
    operands: Range<u32>,
    memory: Option<u32>,
}

/// A mover's way: its memory slot, and the states at both ends.
struct Way<'m> {
    slot: usize,
    start: Memory,
    end: &'m Memory,
}

impl Plan {
    pub fn compile(objects: Objects<'_>, sources: BTreeSet<Id>) -> Self {
        let order = objects.downstream(sources.iter().copied());
        let mut slots: HashMap<Id, u32> =
            order.iter().zip(0..).map(|(object, slot)| (object.id, slot)).collect();
        let mut values: Vec<_> = order.iter().map(|object| object.value().clone()).collect();
        let (mut operands, mut memories) = (Vec::new(), 0..);
        let mut steps = Vec::with_capacity(order.len());
        for &object in &order {
            let first = operands.len() as u32;
            for parent in objects.parents(object) {
                operands.push(*slots.entry(parent.id).or_insert_with(|| {
                    values.push(parent.value().clone());
                    values.len() as u32 - 1
                }));
            }
            let operation = object.dependency().operation;
            let memory = if matches!(operation.formula, Formula::One(_)) { None } else { memories.next() };
            steps.push(Step {
                entity: object.entity.id(),
                operation,
                operands: first..operands.len() as u32,
                memory,
            });
        }
        let blank = vec![Memory::None; memories.start as usize];
        Self {
            structure: objects.structure(),
            sources: sources.into_iter().filter_map(|id| Some((id, *slots.get(&id)? as usize))).collect(),
            steps,
            operands,
            is_active: vec![false; values.len()],
            values,
            accepted: blank.clone(),
            tried: blank,
        }
    }

    pub fn serves(&self, objects: Objects<'_>, sources: &BTreeSet<Id>) -> bool {
        self.structure == objects.structure() && self.sources.keys().eq(sources)
    }

    /// Evaluates what is below the `stale` objects and the `moves`, and writes it back once.
    pub fn run(&mut self, world: &mut World, stale: &BTreeSet<Id>, moves: &BTreeMap<Id, Memory>) {
        let active = self.activate(world, stale.iter().chain(moves.keys()));
        let ways: Vec<_> = moves
            .iter()
            .filter_map(|(id, end)| {
                let slot = self.steps[*self.sources.get(id)?].memory? as usize;
                Some(Way { slot, start: self.accepted[slot].clone(), end })
            })
            .collect();
        self.travel(&ways, (MOST_EVALUATIONS / active.max(1)).min(MOST_PASSES));
        self.write_back(world);
    }

    /// Marks the steps below the changed objects, loads their memories, and counts them.
    fn activate<'i>(&mut self, world: &World, changed: impl Iterator<Item = &'i Id>) -> usize {
        self.is_active.fill(false);
        for step in changed.filter_map(|id| self.sources.get(id)) {
            self.is_active[*step] = true;
        }
        let mut count = 0;
        for (k, step) in self.steps.iter().enumerate() {
            let operands = &self.operands[step.operands.start as usize..step.operands.end as usize];
            self.is_active[k] |= operands.iter().any(|&slot| self.is_active[slot as usize]);
            if !self.is_active[k] {
                continue;
            }
            count += 1;
            if let (Some(slot), Some(remembered)) = (step.memory, world.get::<Remembered>(step.entity)) {
                self.accepted[slot as usize].clone_from(&remembered.0);
            }
        }
        count
    }

    /// Takes the movers to their ends, in strides short enough for every root to be recognised.
    fn travel(&mut self, ways: &[Way<'_>], mut spare_passes: usize) {
        let (mut done, mut stride) = (0.0, 1.0_f64);
        while done < 1.0 {
            let is_last_chance = spare_passes == 0 || ways.is_empty();
            let next = if is_last_chance { 1.0 } else { (done + stride).min(1.0) };
            for way in ways {
                self.accepted[way.slot] = way.start.towards(way.end, next);
            }
            let may_retry = !is_last_chance && next - done > SHORTEST_STRIDE;
            spare_passes = spare_passes.saturating_sub(1);
            if self.pass(may_retry) {
                std::mem::swap(&mut self.accepted, &mut self.tried);
                (done, stride) = (next, 2.0 * (next - done));
            } else {
                stride = (next - done) / 2.0;
            }
        }
    }

    /// Evaluates the active steps once. Gives up, if it may, at the first doubtful root.
    fn pass(&mut self, may_retry: bool) -> bool {
        let mut no_memory = Memory::None;
        for (k, step) in self.steps.iter().enumerate().filter(|&(k, _)| self.is_active[k]) {
            let memory = match step.memory.map(|slot| slot as usize) {
                Some(slot) => {
                    self.tried[slot].clone_from(&self.accepted[slot]);
                    &mut self.tried[slot]
                }
                None => &mut no_memory,
            };
            let slots = &self.operands[step.operands.start as usize..step.operands.end as usize];
            let outcome = step.operation.evaluate(Operands::new(&self.values, slots), memory);
            if outcome.is_doubtful && may_retry {
                return false;
            }
            self.values[k] = outcome.value;
        }
        true
    }

    fn write_back(&self, world: &mut World) {
        for (k, step) in self.steps.iter().enumerate().filter(|&(k, _)| self.is_active[k]) {
            let Ok(mut entity) = world.get_entity_mut(step.entity) else { continue };
            if let Some(mut coordinates) = entity.get_mut::<Coordinates>() {
                coordinates.0.clone_from(&self.values[k]);
            }
            if let (Some(slot), Some(mut remembered)) = (step.memory, entity.get_mut::<Remembered>()) {
                remembered.0.clone_from(&self.accepted[slot as usize]);
            }
        }
    }
}
