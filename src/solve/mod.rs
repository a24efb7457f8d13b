//! Moving the figure: drags, for fingers and scripts alike; requirements; and what always holds.
//! `docs/solver.md` gives the method.

mod apart;
mod closed;
pub(crate) mod discover;
mod freedoms;
mod grab;
mod knob;
mod known;
mod loci;
mod plan;
mod polish;
mod require;
mod rig;
mod sample;
mod space_grab;
mod steering;
mod system;
mod term;
mod tie;

#[cfg(test)]
mod tests;

pub(crate) use freedoms::{degrees_of_freedom, placements};
pub(crate) use grab::Grab;
pub(crate) use require::{Conflict, Fit, Pins, require, uphold};
pub(crate) use rig::{Pose, condition_of};
pub(crate) use sample::{FIGURES, Verdict, fails_nearby, twin_of, verify};
pub(crate) use space_grab::SpaceGrab;
pub(crate) use term::{Placement, Term};

use crate::board::{Edit, Id, Objects};
use crate::math::{Line, Triple};
use crate::ops::{Given, Kind, Memory, Reading, Ride, Value};

/// Where an object would be at infinity, if it is free to go there.
pub(crate) fn at_infinity(objects: Objects<'_>, id: Id) -> Option<Memory> {
    let object = objects.get(id)?;
    Some(match object.memory() {
        Memory::Given(Given::Point(point)) => {
            let way = object.value().position().map_or(point.with_z_zero(), |place| place.extend(0.0).into());
            Memory::Given(Given::Point(way.checked().unwrap_or(Triple::real(1.0, 0.0, 0.0))))
        }
        Memory::Given(Given::Line(line)) => Memory::Given(Given::Line(
            Triple { z: line.z, ..Triple::real(0.0, 0.0, 0.0) }
                .checked()
                .unwrap_or(Line::AT_INFINITY.triple()),
        )),
        Memory::Ride(ride) if object.kind() == Kind::Point => {
            let ride = Ride::new(ride.put, Reading::AtInfinity);
            let path = objects.parents(object).next()?.value();
            (matches!(path, Value::Straight(_)) && ride.point(path).ok()?.heading().is_some())
                .then_some(Memory::Ride(ride))?
        }
        _ => return None,
    })
}

/// The edit that makes an object the next of its several results, if there is another.
pub(crate) fn next_root(objects: Objects<'_>, id: Id) -> Option<Edit> {
    let Memory::Trace(trace) = objects.get(id)?.memory() else { return None };
    Some(Edit::Jump(id, vec![(id, Memory::Trace(trace.next()?.into()))]))
}
