//! Bringing values up to date: what has changed, and the plan that propagates it.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;

use bevy_ecs::prelude::Resource;
use poncelet_math::Undefined;
use poncelet_ops::{ObjectState, Value};

use super::object::CurrentState;
use super::plan::{EvaluationPlan, SingularApproaches};
use super::{Board, Coordinates, Id};

/// The changes that have not been evaluated yet, and what is cached from the last evaluation.
#[derive(Resource, Default)]
pub(super) struct Evaluator {
    /// The objects whose definition or state was replaced.
    stale: BTreeSet<Id>,
    /// The objects that are to move simultaneously, with the states that they move to.
    moves: BTreeMap<Id, ObjectState>,
    plan: Option<EvaluationPlan>,
    approaches: SingularApproaches,
}

impl Evaluator {
    /// Returns whether a move of this object can be evaluated together with what is pending.
    pub fn can_add_move(&self, id: Id) -> bool {
        self.stale.is_empty() && !self.moves.contains_key(&id)
    }

    pub fn add_move(&mut self, id: Id, end: ObjectState) {
        self.moves.insert(id, end);
    }

    fn is_up_to_date(&self) -> bool {
        self.stale.is_empty() && self.moves.is_empty()
    }
}

impl Board<'_> {
    /// Evaluates everything that depends on a pending change, and nothing else.
    pub fn evaluate(&mut self) {
        while !self.world.resource::<Evaluator>().is_up_to_date() {
            self.run_plan();
            self.finish_solids_unless_async();
        }
    }

    /// Schedules an object and all that depends on it for evaluation.
    pub(super) fn mark_stale(&mut self, id: Id) {
        self.world.resource_mut::<Evaluator>().stale.insert(id);
    }

    fn run_plan(&mut self) {
        let Evaluator { stale, moves, plan, mut approaches } =
            mem::take(&mut *self.world.resource_mut::<Evaluator>());
        let objects = self.objects();
        // One plan serves all the pointers of a gesture, whichever of them moved this time.
        let dragged = &objects.history().moved;
        let sources: BTreeSet<Id> = stale.iter().chain(moves.keys()).chain(dragged).copied().collect();
        let mut plan = plan
            .filter(|plan| plan.is_valid_for(objects, &sources))
            .unwrap_or_else(|| EvaluationPlan::compile(self.world, sources));
        let waiting = plan.run(self.world, &stale, &moves, &mut approaches);
        self.note_waiting(waiting);
        self.index().changed.extend(plan.evaluated());
        *self.world.resource_mut::<Evaluator>() =
            Evaluator { plan: Some(plan), approaches, ..Evaluator::default() };
        self.index().revisions.any += 1;
    }

    /// Evaluates an object that has no dependants yet, which needs no plan.
    pub(super) fn evaluate_new(&mut self, id: Id) {
        let objects = self.objects();
        let Some(object) = objects.get(id) else { return };
        let entity = object.entity.id();
        let mut state = object.state().clone();
        let value = objects.evaluate(object.dependency(), &mut state);
        let is_waiting = value == Value::Undefined(Undefined::Pending);
        self.world.entity_mut(entity).insert((Coordinates(value), CurrentState(state)));
        self.world.resource_mut::<Evaluator>().stale.remove(&id);
        if is_waiting {
            self.note_waiting([entity]);
            self.finish_solids_unless_async();
            self.evaluate();
        }
    }
}
