//! Saving the positions of a figure, to return to them later.

use poncelet_ops::ObjectState;

use crate::board::{Board, Edit, Id, Objects, Views};

/// The states of all the objects that have one, and the views.
#[derive(Clone)]
pub struct FigureSnapshot {
    /// Sorted by id.
    states: Vec<(Id, ObjectState)>,
    pub views: Views,
}

impl FigureSnapshot {
    /// Takes a snapshot of the figure.
    pub fn of(objects: Objects<'_>) -> Self {
        let states = objects
            .all()
            .filter(|object| *object.state() != ObjectState::None)
            .map(|object| (object.id, object.state().clone()));
        Self { states: states.collect(), views: objects.views().clone() }
    }

    /// Adds the present states of the objects that have been created since the snapshot was taken.
    pub fn extend(&mut self, objects: Objects<'_>) {
        let newest = self.states.last().map(|(id, _)| *id);
        self.states.extend(Self::of(objects).states.into_iter().filter(|(id, _)| Some(*id) > newest));
    }

    /// Returns the saved states, sorted by id.
    pub fn states(&self) -> &[(Id, ObjectState)] {
        &self.states
    }

    /// Restores the states of the objects. One that has been redefined as something else is left alone.
    pub(super) fn restore_states(&self, board: &mut Board<'_>) {
        let objects = board.evaluated();
        let has_moved = |(id, saved): &&(Id, ObjectState)| {
            let current = objects.get(*id).map(|object| object.state());
            current.is_some_and(|current| current != saved && current.is_compatible_with(saved))
        };
        let moved = Vec::from_iter(self.states.iter().filter(has_moved).cloned());
        board.apply_or_report(Edit::JumpAll(moved));
        board.evaluate();
    }

    /// Restores the states and the views, without making a step of undo.
    pub fn restore(&self, board: &mut Board<'_>) {
        board.without_undo(|board| self.restore_states(board));
        board.navigate_views(self.views.clone());
    }
}
