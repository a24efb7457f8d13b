//! Dragging in space. An object goes where the free points that place it go.

use std::collections::BTreeSet;

use glam::DVec3;
use poncelet_ops::{Given, Kind, ObjectState, Value};

use super::Grab;
use crate::board::{Board, Edit, Id, Object, Objects};

/// A hold on a point in space, a plane or a solid. All that happens until it is released is one step of undo.
#[must_use = "a grab keeps the step of undo open until it is released"]
pub struct SpaceGrab {
    id: Id,
    /// Each with where it was at first.
    handles: Vec<(Id, DVec3)>,
    /// The corners under a prism, which keep to the paper.
    feet: Vec<(Id, DVec3)>,
}

impl SpaceGrab {
    pub fn suits(objects: Objects<'_>, object: Object<'_>) -> bool {
        handles(objects, object).is_some()
    }

    /// None if it cannot move.
    pub fn new(board: &mut Board<'_>, id: Id) -> Option<Self> {
        let (objects, mut grab) = (board.settled(), Self { id, handles: Vec::new(), feet: Vec::new() });
        for handle in handles(objects, objects.get(id)?)? {
            match handle.value() {
                Value::SpacePoint(point) => grab.handles.push((handle.id, point.place())),
                value => grab.feet.push((handle.id, value.position()?.extend(0.0))),
            }
        }
        board.hold();
        Some(grab)
    }

    pub fn id(&self) -> Id {
        self.id
    }

    /// Whether it cannot leave the paper.
    pub fn is_grounded(&self) -> bool {
        !self.feet.is_empty()
    }

    /// To a step from where it was at first. At the end of the range it stays behind.
    pub fn shift(&self, board: &mut Board<'_>, step: DVec3) {
        let step = if self.is_grounded() { step.with_z(0.0) } else { step };
        // All go by the same step of the grid, so that the shape stays exactly as it is.
        let Ok(Given::SpacePoint(step)) = Given::in_space(step) else { return };
        let handles =
            self.handles.iter().map(|&(id, start)| Some((id, Given::in_space(start + step.place()).ok()?)));
        let feet =
            self.feet.iter().map(|&(id, start)| Some((id, Given::place((start + step.place()).truncate()))));
        let moves = handles.chain(feet).map(|own| own.map(|(id, given)| (id, ObjectState::Given(given))));
        // The only refusal is for an object that another hand has deleted meanwhile.
        moves.collect::<Option<_>>().and_then(|moves| board.apply(Edit::MoveAll(moves)).ok());
    }

    pub fn release(self, board: &mut Board<'_>) {
        board.release();
    }
}

/// The free points that carry an object along, if there are such and nothing holds them.
fn handles<'w>(objects: Objects<'w>, object: Object<'w>) -> Option<Vec<Object<'w>>> {
    let (mut found, mut seen, mut left) = (Vec::new(), BTreeSet::new(), vec![object]);
    while let Some(object) = left.pop() {
        let mut parents = Vec::from_iter(objects.parents(object).filter(|own| own.kind().has_shape()));
        let is_free = |own: &Object<'_>| matches!(own.memory(), ObjectState::Given(_));
        match (object.dependency().operation.name(), &parents[..]) {
            _ if object.style().is_pinned => return None,
            _ if is_free(&object) => found.push(object),
            // The step moves a copy and leaves its original. A normal is no place at all.
            ("Translate", [_, step]) if object.kind() == Kind::Solid && is_free(step) => {
                _ = parents.remove(0)
            }
            ("Translate" | "Plane", [_, _]) if object.kind().is_spatial() => _ = parents.pop(),
            (name, [_, ..]) if object.kind().is_spatial() || name == "Polygon" => {}
            _ => return None,
        }
        left.extend(parents.into_iter().filter(|parent| seen.insert(parent.id)));
    }
    let is_tied = || {
        let below = objects.downstream(found.iter().map(|handle| handle.id));
        below
            .iter()
            .any(|own| own.dependency().is_requirement() || (own.style().is_pinned && Grab::suits(*own)))
    };
    (objects.tied().next().is_none() || !is_tied()).then_some(found)
}
