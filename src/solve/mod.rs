//! Grab, move and release: the one way that fingers and scripts drag an object.

use glam::DVec2;

use crate::board::{Board, Edit, Freedom, Id, Objects};
use crate::math::{Triple, Undefined};
use crate::ops::{Given, Kind, Memory, Ride};

/// A hold on an object. All that happens until the last hold is released is one step of undo.
#[derive(Debug)]
#[must_use = "a grab keeps the step of undo open until it is released"]
pub(crate) struct Grab {
    id: Id,
    /// From the pointer to the object, so that it does not hop when it is grabbed off centre.
    offset: DVec2,
}

impl Grab {
    /// Whether a drag would move the object.
    pub fn can_move(objects: Objects<'_>, id: Id) -> bool {
        objects.get(id).is_some_and(|object| {
            let has_freedom = object.dependency().freedom() != Freedom::Determined;
            has_freedom && object.kind() != Kind::Number && object.name().is_some()
        })
    }

    /// Takes hold of an object at a place, or at the object itself.
    pub fn new(board: &mut Board<'_>, id: Id, pointer: Option<DVec2>) -> Self {
        board.hold();
        let value = board.settled().get(id).map(|object| object.value());
        let offset = value.zip(pointer).and_then(|(value, pointer)| {
            Some(value.position().or_else(|| value.nearest(pointer))? - pointer)
        });
        Self { id, offset: offset.unwrap_or_default() }
    }

    pub fn id(&self) -> Id {
        self.id
    }

    /// Follows the pointer in a straight line to a place. What cannot move stays.
    pub fn move_to(&self, board: &mut Board<'_>, pointer: DVec2) {
        let is_sliding = |objects: Objects<'_>| {
            objects.get(self.id).is_some_and(|object| object.dependency().freedom() == Freedom::Sliding)
        };
        if is_sliding(board.objects()) {
            // Its path may have a move of its own waiting.
            board.settle();
        }
        if let Ok(memory) = self.destination(board.objects(), pointer + self.offset) {
            // The only refusal is for an object that another hand has deleted meanwhile.
            board.apply(Edit::Move(self.id, memory)).ok();
        }
    }

    pub fn release(self, board: &mut Board<'_>) {
        board.release();
    }

    fn destination(&self, objects: Objects<'_>, place: DVec2) -> Result<Memory, Undefined> {
        let movable = objects.get(self.id).filter(|_| Self::can_move(objects, self.id) && place.is_finite());
        let object = movable.ok_or(Undefined::WrongKind)?;
        Ok(match object.memory() {
            Memory::Given(Given::Line(Triple { x, y, .. })) => {
                let line = Triple::new(*x, *y, -(x * place.x + y * place.y));
                Memory::Given(Given::Line(line.checked()?))
            }
            Memory::Given(_) => Memory::Given(Given::place(place)),
            memory => {
                let path = objects.parents(object).next().ok_or(Undefined::WrongKind)?;
                let before = if let Memory::Ride(ride) = memory { Some(*ride) } else { None };
                Memory::Ride(Ride::board(path.value(), Some(place), before)?)
            }
        })
    }
}
