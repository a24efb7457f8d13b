//! The place for `near` that picks an object's present result.

use glam::DVec2;
use poncelet_ops::{Kind, ObjectState, Root, Value};

use crate::board::{Object, Objects};

pub(crate) fn whereabouts(objects: Objects<'_>, object: Object<'_>) -> Option<DVec2> {
    match (object.memory(), object.value()) {
        (ObjectState::Wish { near, .. }, _) => *near,
        (ObjectState::Trace(trace), _) => clear_of_the_others(trace.roots(), trace.own()),
        (ObjectState::Follower(follower), _) => Some(follower.put),
        (_, Value::Number(number)) => Some(DVec2::new(number.value.re, number.value.im)),
        (ObjectState::Ride(_), Value::Straight(straight)) => {
            // Every line about a point passes through that point.
            let turns = objects.parents(object).next()?.kind() == Kind::Point;
            Some(straight.ruler()?.place(f64::from(turns)))
        }
        (ObjectState::Ride(_), circle @ Value::Conic(conic)) => {
            circle.nearest(conic.frame().origin + DVec2::X)
        }
        (ObjectState::Ride(ride), value) => value.position().or(Some(ride.put)),
        (_, value) => value.position(),
    }
}

pub(crate) fn clear_of_the_others(roots: &[Root], rank: usize) -> Option<DVec2> {
    let own = match &roots[rank] {
        Root::Point(point) => return point.position(),
        Root::Number(number) => return Some(DVec2::new(number.re, number.im)),
        curve => curve.value(),
    };
    let (middle, size) = (own.landmark()?, own.frame().map_or(1.0, |frame| frame.unit));
    let places = (0..12).filter_map(|k| own.nearest(middle + DVec2::from_angle(f64::from(k)) * size));
    let clearance = |place: &DVec2| {
        let others = roots.iter().enumerate().filter(|&(k, _)| k != rank);
        others.filter_map(|(_, root)| root.miss(*place)).fold(f64::INFINITY, f64::min)
    };
    places.max_by(|a, b| clearance(a).total_cmp(&clearance(b)))
}
