//! Dragging in three dimensions. An object is translated by moving the free points that place it.

use std::collections::BTreeSet;

use glam::DVec3;
use poncelet_ops::{Given, Meaning, ObjectState, Value};

use super::grab::Grab;
use crate::board::{Board, Edit, Id, Object, Objects};

/// A hold on a point in space, a plane or a solid. Everything until it is released is one undo step.
#[must_use = "a grab keeps the step of undo open until it is released"]
pub struct SpaceGrab {
    id: Id,
    /// The free points in space that are moved, with their initial positions.
    space_points: Vec<(Id, DVec3)>,
    /// The free corners of a prism's base that are moved. They stay in the plane z = 0.
    ground_points: Vec<(Id, DVec3)>,
}

impl SpaceGrab {
    /// Returns whether an object is placed by free points that no pin or requirement holds.
    pub fn can_grab(objects: Objects<'_>, object: Object<'_>) -> bool {
        handles(objects, object).is_some()
    }

    /// Grabs an object. Returns `None` if it cannot be moved.
    pub fn new(board: &mut Board<'_>, id: Id) -> Option<Self> {
        let objects = board.evaluated();
        let mut grab = Self { id, space_points: Vec::new(), ground_points: Vec::new() };
        for handle in handles(objects, objects.get(id)?)? {
            match handle.value() {
                Value::SpacePoint(point) => grab.space_points.push((handle.id, point.position())),
                value => grab.ground_points.push((handle.id, value.position()?.extend(0.0))),
            }
        }
        board.begin_undo_step();
        Some(grab)
    }

    pub fn id(&self) -> Id {
        self.id
    }

    /// Returns whether the object stands on the plane z = 0, and so can only move horizontally.
    pub fn is_grounded(&self) -> bool {
        !self.ground_points.is_empty()
    }

    /// Moves the object to an offset from where it was grabbed. It stays behind if that would take it out of
    /// the range of the grid. If the board refuses the move, the refusal goes to [`Board::report`].
    pub fn move_to_offset(&self, board: &mut Board<'_>, offset: DVec3) {
        let offset = if self.is_grounded() { offset.with_z(0.0) } else { offset };
        // The offset is rounded to the grid once for all points, so that the shape stays exactly the same.
        let Ok(Given::SpacePoint(offset)) = Given::space_point_at(offset) else { return };
        let mut moves = Vec::new();
        for &(id, start) in &self.space_points {
            let Ok(given) = Given::space_point_at(start + offset.position()) else { return };
            moves.push((id, ObjectState::Given(given)));
        }
        for &(id, start) in &self.ground_points {
            moves.push((id, ObjectState::Given(Given::point_at((start + offset.position()).truncate()))));
        }
        board.apply_or_report(Edit::MoveAll(moves));
    }

    pub fn release(self, board: &mut Board<'_>) {
        board.end_undo_step();
    }
}

/// Returns the free points that translate an object, or `None` if there are none or something holds them.
fn handles<'w>(objects: Objects<'w>, object: Object<'w>) -> Option<Vec<Object<'w>>> {
    let is_free = |object: &Object<'_>| matches!(object.state(), ObjectState::Given(_));
    let mut handles = Vec::new();
    let mut seen = BTreeSet::new();
    let mut stack = vec![object];
    while let Some(object) = stack.pop() {
        if object.style().is_pinned {
            return None;
        }
        if is_free(&object) {
            handles.push(object);
            continue;
        }
        let parents = Vec::from_iter(objects.parents(object).filter(|parent| parent.kind().has_shape()));
        let moving = match (object.dependency().operation.meaning, &parents[..]) {
            // Changing the step moves the copy and leaves its original where it is.
            (Some(Meaning::SolidTranslation), [_, step]) if is_free(step) => &parents[1..],
            // A step or a normal is a vector, and does not move with the object.
            (Some(Meaning::SolidTranslation | Meaning::PlaneWithNormal), [_, _]) => &parents[..1],
            (Some(Meaning::Polygon | Meaning::RegularPolygon), [_, ..]) => &parents[..],
            (_, [_, ..]) if object.kind().is_spatial() => &parents[..],
            _ => return None,
        };
        stack.extend(moving.iter().filter(|parent| seen.insert(parent.id)));
    }
    let is_constrained = || {
        objects.downstream(handles.iter().map(|handle| handle.id)).iter().any(|object| {
            object.dependency().is_requirement() || (object.style().is_pinned && Grab::can_grab(*object))
        })
    };
    (!objects.has_constraints() || !is_constrained()).then_some(handles)
}
