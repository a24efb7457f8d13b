//! Saving the positions of a figure, to return to them later.

use poncelet_ops::ObjectState;

use crate::board::{Board, Edit, Id, Objects, Views};

/// The states of all the objects that have one, and the views.
#[derive(Clone)]
// rename: FigureSnapshot
pub struct Snapshot {
    /// Sorted by id.
    states: Vec<(Id, ObjectState)>,
    pub views: Views,
}

impl Snapshot {
    /// Takes a snapshot of the figure.
    pub fn of(objects: Objects<'_>) -> Self {
        let states = objects
            .all()
            .filter(|object| *object.memory() != ObjectState::None)
            .map(|object| (object.id, object.memory().clone()));
        Self { states: states.collect(), views: objects.views().clone() }
    }

    /// Adds the present states of the objects that have been created since the snapshot was taken.
    pub fn extend(&mut self, objects: Objects<'_>) {
        let newest = self.states.last().map(|(id, _)| *id);
        self.states.extend(Self::of(objects).states.into_iter().filter(|(id, _)| Some(*id) > newest));
    }

    /// Returns the saved states, sorted by id.
    // rename: states
    pub fn memories(&self) -> &[(Id, ObjectState)] {
        &self.states
    }

    /// Restores the states of the objects. One that has been redefined as something else is left alone.
    pub(super) fn restore_states(&self, board: &mut Board<'_>) {
        let objects = board.settled();
        let has_moved = |(id, saved): &&(Id, ObjectState)| {
            let current = objects.get(*id).map(|object| object.memory());
            current.is_some_and(|current| current != saved && current.is_of_one_sort_with(saved))
        };
        let moved = Vec::from_iter(self.states.iter().filter(has_moved).cloned());
        board.apply_or_report(Edit::JumpAll(moved));
        board.settle();
    }

    /// Restores the states and the views, without making a step of undo.
    pub fn restore(&self, board: &mut Board<'_>) {
        board.off_the_record(|board| self.restore_states(board));
        board.look_through(self.views.clone());
    }
}
