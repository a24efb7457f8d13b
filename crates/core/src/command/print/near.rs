//! Finds the position to write after `near`, so that a definition picks the same result again.

use glam::DVec2;
use poncelet_ops::{Kind, ObjectState, Root, Value};

use crate::board::{Object, Objects};

/// How many positions along a line or a curve are compared.
const CANDIDATES: i32 = 12;

/// Returns a position that picks the current result of an object. For a number it is (re, im).
/// Returns `None` if no real, finite position does.
pub(crate) fn near_position(objects: Objects<'_>, object: Object<'_>) -> Option<DVec2> {
    match (object.state(), object.value()) {
        (ObjectState::InitialGuess { near, .. }, _) => *near,
        (ObjectState::Trace(trace), _) => position_picking_root(trace.roots(), trace.index()),
        (ObjectState::LocusPosition(follower), _) => Some(follower.position),
        (_, Value::Number(number)) => Some(DVec2::new(number.value.re, number.value.im)),
        (ObjectState::PathPosition(_), Value::Straight(line)) => {
            // Every line of a pencil passes through its centre, so step one unit away from that.
            let turns_about_point = objects.parents(object).next()?.kind() == Kind::Point;
            Some(line.parametrisation()?.position_at(f64::from(turns_about_point)))
        }
        (ObjectState::PathPosition(_), circle @ Value::Conic(conic)) => {
            circle.nearest_position(conic.frame().origin + DVec2::X)
        }
        (ObjectState::PathPosition(on_path), value) => value.position().or(Some(on_path.position)),
        (_, value) => value.position(),
    }
}

/// Returns a position on the root with the given index. On a line or a curve, it is chosen to be far
/// from the other roots.
pub(crate) fn position_picking_root(roots: &[Root], index: usize) -> Option<DVec2> {
    let curve = match &roots[index] {
        Root::Point(point) => return point.position(),
        Root::Number(number) => return Some(DVec2::new(number.re, number.im)),
        curve => curve.value(),
    };
    let centre = curve.central_position()?;
    let radius = curve.frame().map_or(1.0, |frame| frame.unit);
    let candidates = (0..CANDIDATES)
        .filter_map(|k| curve.nearest_position(centre + DVec2::from_angle(f64::from(k)) * radius));
    let clearance = |position: &DVec2| {
        let others = roots.iter().enumerate().filter(|&(other, _)| other != index);
        others.filter_map(|(_, root)| root.distance_to(*position)).fold(f64::INFINITY, f64::min)
    };
    candidates.max_by(|a, b| clearance(a).total_cmp(&clearance(b)))
}
