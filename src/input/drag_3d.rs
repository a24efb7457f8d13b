//! From a pointer in a solid view to a step in space.

use glam::{DVec2, DVec3};
use poncelet_core::board::{Board, Id, Object, Objects};
use poncelet_core::solve::SpaceGrab;
use poncelet_ops::{Kind, Value};

use super::pick::Probe;

/// A plane whose normal looks shorter than this follows the pointer's height instead.
const FACE_ON: f64 = 0.3;

pub(super) struct Drag3d {
    grab: SpaceGrab,
    start: DVec2,
    way: Way,
}

enum Way {
    /// Parallel to the screen. A point has its place, by which it snaps.
    Across(Option<DVec3>),
    Along(DVec3),
}

impl Drag3d {
    /// None for what is not in space, or cannot move.
    pub fn new(board: &mut Board<'_>, id: Id, at: Probe<'_>) -> Option<Self> {
        let object = held(board.settled(), id, at)?;
        let (id, way) = match object.value() {
            Value::Plane(plane) => (object.id, Way::Along(plane.exact.normal())),
            Value::SpacePoint(point) => (object.id, Way::Across(Some(point.place()))),
            _ => (object.id, Way::Across(None)),
        };
        Some(Self { grab: SpaceGrab::new(board, id)?, start: at.pixel, way })
    }

    pub fn id(&self) -> Id {
        self.grab.id()
    }

    pub fn follow(&self, board: &mut Board<'_>, to: Probe<'_>) -> Option<()> {
        let (eye, snaps) = (to.chart.eye()?, board.objects().sheet().snaps);
        let tidy = |place: DVec3| eye.rounded(place, snaps, to.list.pane.canvas.density);
        let across = eye.place(to.pixel, DVec3::ZERO) - eye.place(self.start, DVec3::ZERO);
        let step = match self.way {
            _ if self.grab.is_grounded() => {
                tidy((to.chart.place(to.pixel)? - to.chart.place(self.start)?).extend(0.0))
            }
            Way::Across(Some(place)) if snaps => tidy(place + across) - place,
            Way::Across(_) => tidy(across),
            Way::Along(normal) => {
                let seen = Some(eye.orbit.seen(normal).truncate()).filter(|seen| seen.length() > FACE_ON);
                let seen = seen.unwrap_or(DVec2::Y);
                tidy(normal * eye.orbit.seen(across).truncate().dot(seen) / seen.length_squared())
            }
        };
        self.grab.shift(board, step);
        Some(())
    }

    pub fn release(self, board: &mut Board<'_>) {
        self.grab.release(board);
    }
}

/// A hand on a result takes the see-through operand that is under it, which is what changes the result.
/// If neither can move, it takes a plane.
fn held<'w>(objects: Objects<'w>, id: Id, at: Probe<'_>) -> Option<Object<'w>> {
    let object = objects.get(id).filter(|own| own.kind().is_spatial())?;
    let operands = objects.ingredients([object]);
    let is_operand = |own: &Id| operands.contains(own) || object.dependency().operands().contains(own);
    let under = at
        .areas()
        .rev()
        .filter(|own| object.kind() == Kind::Solid && is_operand(own))
        .filter_map(|own| objects.get(own));
    let planes = at.areas().rev().filter_map(|own| objects.get(own)).filter(|own| own.kind() == Kind::Plane);
    under.chain([object]).chain(planes).find(|&own| SpaceGrab::suits(objects, own))
}
