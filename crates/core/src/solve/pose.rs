//! A solution of the solver, in a form that can be applied to a board.

use poncelet_ops::{ObjectState, Value};

use crate::board::{Board, Edit, Id, Refusal};

/// New states for some free and sliding objects, and the choice of roots that goes with them.
#[derive(Clone, Debug, Default)]
pub struct Pose {
    pub moves: Vec<(Id, ObjectState)>,
    pub(super) roots: Vec<ChosenRoot>,
}

/// The result that the solver has for an object with several.
#[derive(Clone, Debug)]
pub(super) struct ChosenRoot {
    pub id: Id,
    pub value: Value,
    pub state: ObjectState,
}

impl Pose {
    /// Moves the board's objects into this pose. A refusal goes to [`Board::report`].
    pub fn apply_to(self, board: &mut Board<'_>) {
        if let Err(refusal) = self.try_apply(board) {
            board.report(refusal);
        }
    }

    fn try_apply(self, board: &mut Board<'_>) -> Result<(), Refusal> {
        if self.moves.is_empty() {
            return Ok(());
        }
        board.apply(Edit::MoveAll(self.moves))?;
        // The board traces its roots along the direct path, and may arrive at others than the solver did.
        for ChosenRoot { id, value, state } in self.roots {
            if board.evaluated().get(id).is_some_and(|object| !object.value().is_same(&value)) {
                board.apply(Edit::Jump(id, vec![(id, state)]))?;
            }
        }
        board.evaluate();
        Ok(())
    }
}
