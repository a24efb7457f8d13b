//! Bringing values up to date: what has changed, and the plan that follows it through.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;

use bevy_ecs::prelude::Resource;
use poncelet_math::Undefined;
use poncelet_ops::{ObjectState, Value};

use super::history::History;
use super::object::StoredState;
use super::plan::{Approaches, Plan};
use super::{Board, Coordinates, Id};

#[derive(Resource, Default)]
pub(super) struct Evaluator {
    /// Objects whose definition or memory was replaced.
    stale: BTreeSet<Id>,
    /// Objects that are to travel to a new place, all at once.
    moves: BTreeMap<Id, ObjectState>,
    plan: Option<Plan>,
    approaches: Approaches,
}

impl Evaluator {
    pub fn mark(&mut self, id: Id) {
        self.stale.insert(id);
    }

    pub fn can_add_move(&self, id: Id) -> bool {
        self.stale.is_empty() && !self.moves.contains_key(&id)
    }

    pub fn add_move(&mut self, id: Id, end: ObjectState) {
        self.moves.insert(id, end);
    }

    fn is_settled(&self) -> bool {
        self.stale.is_empty() && self.moves.is_empty()
    }
}

impl Board<'_> {
    /// Evaluates everything that depends on a change, and nothing else.
    pub fn settle(&mut self) {
        while !self.world.resource::<Evaluator>().is_settled() {
            self.run_plan();
            self.wait_unless_helped();
        }
    }

    fn run_plan(&mut self) {
        let Evaluator { stale, moves, plan, mut approaches } =
            mem::take(&mut *self.world.resource_mut::<Evaluator>());
        // One plan serves all the fingers of a gesture, whichever of them moved this time.
        let held = self.world.resource::<History>().moved.iter();
        let sources: BTreeSet<Id> = stale.iter().chain(moves.keys()).chain(held).copied().collect();
        let objects = self.objects();
        let mut plan = plan
            .filter(|plan| plan.serves(objects, &sources))
            .unwrap_or_else(|| Plan::compile(self.world, sources));
        let pending = plan.run(self.world, &stale, &moves, &mut approaches);
        self.note_waiting(pending);
        self.index().journal.note(plan.changed());
        *self.world.resource_mut::<Evaluator>() =
            Evaluator { plan: Some(plan), approaches, ..Evaluator::default() };
        self.index().revision += 1;
    }

    /// Evaluates an object that nothing depends on yet, which needs no plan.
    pub(super) fn settle_new(&mut self, id: Id) {
        let objects = self.objects();
        let Some(object) = objects.get(id) else { return };
        let (entity, mut memory) = (object.entity.id(), object.memory().clone());
        let value = objects.evaluate(object.dependency(), &mut memory);
        let is_pending = value == Value::Undefined(Undefined::Pending);
        self.world.entity_mut(entity).insert((Coordinates(value), StoredState(memory)));
        self.world.resource_mut::<Evaluator>().stale.remove(&id);
        if is_pending {
            self.note_waiting([entity]);
            self.wait_unless_helped();
            self.settle();
        }
    }
}
