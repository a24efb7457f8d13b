//! Dragging in a solid view: turns the movement of a pointer into a translation in space.

use glam::{DVec2, DVec3};
use poncelet_core::board::{Board, Id, Object, Objects};
use poncelet_core::solve::SpaceGrab;
use poncelet_ops::{Kind, Value};

use super::pick::Probe;

/// A plane whose unit normal is shorter than this on the screen follows the pointer's height instead.
const MIN_PROJECTED_NORMAL: f64 = 0.3;

/// The drag of a point, a plane or a solid in space.
pub(super) struct Drag3d {
    grab: SpaceGrab,
    /// The pixel of the view where the drag began.
    start: DVec2,
    direction: DragDirection,
}

enum DragDirection {
    /// Parallel to the screen. For a point this holds its initial position, by which it snaps to the grid.
    AcrossScreen(Option<DVec3>),
    AlongNormal(DVec3),
}

impl Drag3d {
    /// Starts a drag. Returns `None` for an object that is not in space, or cannot move.
    pub fn new(board: &mut Board<'_>, id: Id, probe: Probe<'_>) -> Option<Self> {
        let object = object_to_drag(board.evaluated(), id, probe)?;
        let (id, direction) = match object.value() {
            Value::Plane(plane) => (object.id, DragDirection::AlongNormal(plane.exact.normal())),
            Value::SpacePoint(point) => (object.id, DragDirection::AcrossScreen(Some(point.position()))),
            _ => (object.id, DragDirection::AcrossScreen(None)),
        };
        Some(Self { grab: SpaceGrab::new(board, id)?, start: probe.pixel, direction })
    }

    /// Returns the object that is being dragged.
    pub fn id(&self) -> Id {
        self.grab.id()
    }

    /// Moves the object so that it follows the pointer to a probe.
    pub fn follow(&self, board: &mut Board<'_>, to: Probe<'_>) {
        if let Some(translation) = self.translation(to, board.objects().sheet().snaps_to_grid) {
            self.grab.move_to_offset(board, translation);
        }
    }

    /// Returns the translation since the start of the drag, or `None` if the view cannot tell it.
    fn translation(&self, to: Probe<'_>, snaps: bool) -> Option<DVec3> {
        let camera = to.chart.camera()?;
        let rounded = |position: DVec3| camera.rounded(position, snaps, to.density());
        let across = camera.unproject(to.pixel, DVec3::ZERO) - camera.unproject(self.start, DVec3::ZERO);
        Some(match self.direction {
            _ if self.grab.is_grounded() => {
                rounded((to.chart.to_world(to.pixel)? - to.chart.to_world(self.start)?).extend(0.0))
            }
            DragDirection::AcrossScreen(Some(position)) if snaps => rounded(position + across) - position,
            DragDirection::AcrossScreen(_) => rounded(across),
            DragDirection::AlongNormal(normal) => {
                let projected = camera.orbit.to_camera(normal).truncate();
                let axis = if projected.length() > MIN_PROJECTED_NORMAL { projected } else { DVec2::Y };
                rounded(normal * camera.orbit.to_camera(across).truncate().dot(axis) / axis.length_squared())
            }
        })
    }

    /// Ends the drag.
    pub fn release(self, board: &mut Board<'_>) {
        self.grab.release(board);
    }
}

/// Returns what a press on an object drags. On the result of a Boolean operation that is the transparent
/// operand under the pointer. If neither can move, it is a plane under the pointer.
fn object_to_drag<'w>(objects: Objects<'w>, id: Id, probe: Probe<'_>) -> Option<Object<'w>> {
    let object = objects.get(id).filter(|object| object.kind().is_spatial())?;
    let ingredients = objects.operand_solids([object]);
    let is_operand = |id: &Id| ingredients.contains(id) || object.dependency().operands().contains(id);
    let under_pointer = || probe.areas().rev().filter_map(|id| objects.get(id));
    let operands = under_pointer().filter(|other| object.kind() == Kind::Solid && is_operand(&other.id));
    let planes = under_pointer().filter(|other| other.kind() == Kind::Plane);
    operands.chain([object]).chain(planes).find(|&candidate| SpaceGrab::can_grab(objects, candidate))
}
