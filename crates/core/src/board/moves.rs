//! The edits that change the states of objects and leave their definitions alone.

use poncelet_ops::ObjectState;

use super::evaluate::Evaluator;
use super::object::CurrentState;
use super::{Board, Id, Refusal, Replacement};

impl Board<'_> {
    pub(super) fn move_to(&mut self, id: Id, state: ObjectState) -> Result<(), Refusal> {
        // Each leg of a path is traced on its own, so that no corner is cut.
        if !self.world.resource::<Evaluator>().can_add_move(id) {
            self.evaluate();
        }
        if *self.objects().find(id)?.state() == state {
            return Ok(());
        }
        if self.note_moved(id) {
            self.evaluate();
            self.save_downstream_states([id]);
        }
        self.world.resource_mut::<Evaluator>().add_move(id, state);
        self.index().revisions.any += 1;
        Ok(())
    }

    pub(super) fn move_all(&mut self, moves: Vec<(Id, ObjectState)>) -> Result<(), Refusal> {
        self.begin_moving(&Vec::from_iter(moves.iter().map(|(id, _)| *id)))?;
        let mut evaluator = self.world.resource_mut::<Evaluator>();
        for (id, state) in moves {
            evaluator.add_move(id, state);
        }
        self.index().revisions.any += 1;
        Ok(())
    }

    /// Overwrites states without tracing. Each must belong to a source or to an object that depends on one.
    pub(super) fn jump(&mut self, sources: &[Id], states: Vec<(Id, ObjectState)>) -> Result<(), Refusal> {
        self.begin_moving(sources)?;
        for (id, state) in states {
            if let Some(mut current) = self.component::<CurrentState>(id) {
                current.0 = state;
            }
        }
        for &id in sources {
            self.mark_stale(id);
        }
        self.index().revisions.any += 1;
        Ok(())
    }

    fn begin_moving(&mut self, ids: &[Id]) -> Result<(), Refusal> {
        self.evaluated().check_exist(ids)?;
        let first_moved = Vec::from_iter(ids.iter().copied().filter(|&id| self.note_moved(id)));
        self.save_downstream_states(first_moved);
        Ok(())
    }

    /// Notes that the open step of undo moves an object. Returns whether this is its first move in the step.
    fn note_moved(&mut self, id: Id) -> bool {
        let is_first = self.history().moved.insert(id);
        if !is_first {
            // Only the states before the first move are saved, so no roll-back reverses just this move.
            self.seal_edit_log();
        }
        is_first
    }

    /// Saves the states of some objects and of all that depends on them. Undo then restores the choice
    /// of roots exactly, instead of tracing its way back.
    pub(super) fn save_downstream_states(&mut self, ids: impl IntoIterator<Item = Id>) {
        let downstream = self.objects().downstream(ids).into_iter();
        let states: Vec<_> = downstream
            .filter(|object| *object.state() != ObjectState::None)
            .map(|object| Replacement::State(object.id, object.state().clone().into()))
            .collect();
        for state in states {
            self.save_for_undo(state);
        }
    }
}
