//! New states for an object that moves by its own degrees of freedom, with no constraint involved.

use glam::DVec2;
use poncelet_math::{Complex, Line, ONE, Triple, Undefined, ZERO};
use poncelet_ops::{Given, Kind, Number, ObjectState, Operands, PathParameter, PathPosition, Value};

use crate::board::{Edit, Id, Object, Objects};

/// Returns the state that sends an object to infinity, or `None` if it is not free to go there.
pub fn state_at_infinity(objects: Objects<'_>, id: Id) -> Option<ObjectState> {
    let object = objects.get(id)?;
    Some(match object.state() {
        ObjectState::Given(Given::Point(point)) => {
            let direction =
                object.value().position().map_or(point.with_z_zero(), |position| position.extend(0.0).into());
            ObjectState::Given(Given::Point(direction.validated().unwrap_or(Triple::real(1.0, 0.0, 0.0))))
        }
        ObjectState::Given(Given::Line(line)) => ObjectState::Given(Given::Line(
            Triple { z: line.z, ..Triple::real(0.0, 0.0, 0.0) }
                .validated()
                .unwrap_or(Line::AT_INFINITY.triple()),
        )),
        ObjectState::PathPosition(on_path) if object.kind() == Kind::Point => {
            let on_path = PathPosition::new(on_path.position, PathParameter::AtInfinity);
            let path = objects.parents(object).next()?.value();
            (matches!(path, Value::Straight(_))
                && on_path.point(path).ok()?.direction_at_infinity().is_some())
            .then_some(ObjectState::PathPosition(on_path))?
        }
        _ => return None,
    })
}

/// Returns the edit that switches an object to the next of its several results, if there is another.
pub fn next_root(objects: Objects<'_>, id: Id) -> Option<Edit> {
    let ObjectState::Trace(trace) = objects.get(id)?.state() else { return None };
    Some(Edit::Jump(id, vec![(id, ObjectState::Trace(trace.next()?.into()))]))
}

/// Returns the states of some free points after `motion` has been applied to their positions.
pub(super) fn moved_points(
    objects: Objects<'_>,
    points: &[Id],
    motion: impl Fn(DVec2) -> DVec2,
) -> Vec<(Id, ObjectState)> {
    let moved = |point: Object<'_>| {
        Some((point.id, free_state_at(point.state(), motion(point.value().position()?), DVec2::ZERO)?))
    };
    points.iter().filter_map(|&id| objects.get(id)).filter_map(moved).collect()
}

/// Returns the state of a free object that has been moved to a position.
///
/// A line keeps its direction, and a number takes the x coordinate. A point gets the imaginary part
/// `imaginary`, and its real image is at the position. Other kinds give `None`.
pub(super) fn free_state_at(state: &ObjectState, position: DVec2, imaginary: DVec2) -> Option<ObjectState> {
    let ObjectState::Given(given) = state else { return None };
    Some(ObjectState::Given(match *given {
        Given::Line(Triple { x, y, .. }) if x.l1_norm() + y.l1_norm() > 0.0 => {
            Given::Line(Triple::new(x, y, -(x * position.x + y * position.y)).validated().ok()?)
        }
        // The line at infinity has no direction, and comes back horizontal.
        Given::Line(_) => Given::Line(Triple::real(0.0, 1.0, -position.y)),
        Given::Number(number) => Given::Number(Number { value: position.x.into(), ..number }),
        Given::Point(Triple { z, .. }) => {
            let [real, imaginary] =
                [(position - imaginary).extend(1.0), imaginary.extend(0.0)].map(Triple::from);
            // The phase of z is kept, or else the move would lead through infinity.
            Given::Point((real + imaginary * Complex::I) * if z == ZERO { ONE } else { z / z.norm() })
        }
        Given::Text(_) | Given::Bitmap(_) | Given::SpacePoint(_) | Given::Mesh(_) => return None,
    }))
}

/// Returns the state of a sliding object after the pointer has gone from one position to another.
///
/// An object on a closed path must count its laps, so it follows the pointer in short steps.
pub(super) fn slide(
    object: Object<'_>,
    operands: Operands<'_>,
    [from, to]: [DVec2; 2],
) -> Result<ObjectState, Undefined> {
    const MAX_STEP: f64 = 0.125;
    const MIN_STEP: f64 = 1e-9;
    let operation = object.dependency().operation;
    let angle_and_period = |state: &ObjectState| {
        if let ObjectState::PathPosition(on_path) = state { on_path.parameter?.angle() } else { None }
    };
    let mut state = object.state().clone();
    let mut done = 0.0;
    let mut step = MAX_STEP;
    for _ in 0..400 {
        let Some((before, period)) = angle_and_period(&state).filter(|_| done + step < 1.0) else { break };
        let trial = operation.slide_to(operands, &state, from.lerp(to, done + step))?;
        let is_too_far =
            angle_and_period(&trial).is_some_and(|(after, _)| (after - before).abs() > period / 8.0);
        if is_too_far && step > MIN_STEP {
            step /= 2.0;
        } else {
            state = trial;
            done += step;
            step = (2.0 * step).min(MAX_STEP).min((1.0 - done) * 0.999).max(MIN_STEP);
        }
    }
    operation.slide_to(operands, &state, to)
}
