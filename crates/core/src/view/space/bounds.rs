//! The extent of what a solid view shows.

use glam::DVec3;
use poncelet_ops::{Given, Kind, ObjectState, Value};

use crate::board::{Object, Objects, View};

/// Returns the minimum and maximum corners of the solids and points in space that a view shows, as far as
/// they are known. Returns `None` if there are none.
pub(in crate::view) fn bounding_box(objects: Objects<'_>, view: &View) -> Option<[DVec3; 2]> {
    let mut boxes = Vec::new();
    for object in objects.shown_in_space(view) {
        let is_unknown =
            object.solid().is_some_and(|solid| solid.is_pending() && solid.bounding_box().is_none());
        if is_unknown {
            // A solid that is still being computed will be about where its operands are.
            let operands = objects.upstream([object.id]).into_iter();
            boxes.extend(operands.filter(|operand| operand.kind() != Kind::SpacePoint).filter_map(box_of));
        } else {
            boxes.extend(box_of(object));
        }
    }
    boxes.into_iter().reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

fn box_of(object: Object<'_>) -> Option<[DVec3; 2]> {
    match (object.value(), object.state()) {
        (_, ObjectState::Given(Given::Mesh(mesh))) => mesh.triangles.bounding_box(),
        (Value::Solid(solid), _) => solid.bounding_box(),
        (Value::SpacePoint(point), _) => Some([point.position(); 2]),
        _ => None,
    }
}
