//! Moving the figure: drags, for fingers and scripts alike; requirements; and what always holds.
//! `docs/solver.md` gives the method.

mod closed_form;
mod constrained_drag;
mod constraint;
pub mod discover;
mod freedoms;
mod grab;
mod known;
mod loci;
mod non_degeneracy;
mod plan;
mod polish;
mod problem;
mod require;
mod sample;
mod space_grab;
mod system;
mod term;
mod variable;

#[cfg(test)]
mod tests;

pub use freedoms::{degrees_of_freedom, placements};
pub use grab::Grab;
use poncelet_math::{Line, Triple};
use poncelet_ops::{Given, Kind, ObjectState, PathParameter, PathPosition, Value};
pub use problem::{Pose, condition_of};
pub use require::{Conflict, Fit, Pins, require, uphold};
pub use sample::{FIGURES, Verdict, fails_nearby, twin_of, verify};
pub use space_grab::SpaceGrab;
pub use term::{Placement, Term};

use crate::board::{Edit, Id, Objects};

/// Where an object would be at infinity, if it is free to go there.
pub fn at_infinity(objects: Objects<'_>, id: Id) -> Option<ObjectState> {
    let object = objects.get(id)?;
    Some(match object.memory() {
        ObjectState::Given(Given::Point(point)) => {
            let way = object.value().position().map_or(point.with_z_zero(), |place| place.extend(0.0).into());
            ObjectState::Given(Given::Point(way.checked().unwrap_or(Triple::real(1.0, 0.0, 0.0))))
        }
        ObjectState::Given(Given::Line(line)) => ObjectState::Given(Given::Line(
            Triple { z: line.z, ..Triple::real(0.0, 0.0, 0.0) }
                .checked()
                .unwrap_or(Line::AT_INFINITY.triple()),
        )),
        ObjectState::Ride(ride) if object.kind() == Kind::Point => {
            let ride = PathPosition::new(ride.put, PathParameter::AtInfinity);
            let path = objects.parents(object).next()?.value();
            (matches!(path, Value::Straight(_)) && ride.point(path).ok()?.heading().is_some())
                .then_some(ObjectState::Ride(ride))?
        }
        _ => return None,
    })
}

/// The edit that makes an object the next of its several results, if there is another.
pub fn next_root(objects: Objects<'_>, id: Id) -> Option<Edit> {
    let ObjectState::Trace(trace) = objects.get(id)?.memory() else { return None };
    Some(Edit::Jump(id, vec![(id, ObjectState::Trace(trace.next()?.into()))]))
}
