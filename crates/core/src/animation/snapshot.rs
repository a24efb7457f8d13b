//! Where everything in a figure is, to come back to.

use poncelet_ops::ObjectState;

use crate::board::{Board, Edit, Id, Objects, Views};

#[derive(Clone)]
pub struct Snapshot {
    memories: Vec<(Id, ObjectState)>,
    pub views: Views,
}

impl Snapshot {
    pub fn of(objects: Objects<'_>) -> Self {
        let memories = objects
            .all()
            .filter(|own| *own.memory() != ObjectState::None)
            .map(|own| (own.id, own.memory().clone()));
        Self { memories: memories.collect(), views: objects.views().clone() }
    }

    /// Takes in the objects that have been made since, as they are now.
    pub fn extend(&mut self, objects: Objects<'_>) {
        let newest = self.memories.last().map(|(id, _)| *id);
        self.memories.extend(Self::of(objects).memories.into_iter().filter(|(id, _)| Some(*id) > newest));
    }

    pub fn memories(&self) -> &[(Id, ObjectState)] {
        &self.memories
    }

    /// What has been redefined since stays as it is.
    pub fn restore_figure(&self, board: &mut Board<'_>) {
        let objects = board.settled();
        let has_moved = |(id, memory): &&(Id, ObjectState)| {
            objects
                .get(*id)
                .is_some_and(|own| own.memory() != memory && own.memory().is_of_one_sort_with(memory))
        };
        let moved = Vec::from_iter(self.memories.iter().filter(has_moved).cloned());
        board.apply(Edit::JumpAll(moved)).ok();
        board.settle();
    }

    pub fn restore(&self, board: &mut Board<'_>) {
        board.off_the_record(|board| self.restore_figure(board));
        board.look_through(self.views.clone());
    }
}
