//! An object's memory as it is stored: which of its possible places it is at.

use glam::DVec2;
use poncelet_math::{Complex, Conic, Line, Point};
use poncelet_ops::{
    Follower, Formula, Given, Kind, Number, ObjectState, Operation, PathParameter, PathPosition, Root, Trace,
};

use super::format::{Choice, Definition};

pub(crate) fn write(memory: &ObjectState) -> Option<Choice> {
    Some(match memory {
        ObjectState::None => return None,
        ObjectState::Given(given) => Choice::Value(given.clone().into()),
        ObjectState::Wish { near, rank } => Choice::Wish { near: near.map(Into::into), rank: *rank },
        ObjectState::Ride(ride) => Choice::OnPath { put: ride.put.into(), reading: ride.reading },
        ObjectState::Trace(trace) => {
            Choice::Root(trace.own(), trace.roots().iter().map(write_root).collect())
        }
        ObjectState::Follower(follower) => Choice::OnLocus {
            put: follower.put.into(),
            driver: write(&follower.driver)?.into(),
            choices: follower.choices.iter().filter_map(write).collect(),
        },
    })
}

fn write_root(root: &Root) -> Definition {
    match root {
        Root::Point(point) => Given::Point(point.triple()).into(),
        Root::Line(line) => Given::Line(line.triple()).into(),
        Root::Number(number) => Given::Number(Number::plain(*number)).into(),
        Root::Conic(conic) => {
            let [[a, d, e], [_, b, f], [_, _, c]] = conic.matrix();
            Definition::Conic([a, b, c, d * 2.0, e * 2.0, f * 2.0].map(|entry| (entry.re, entry.im)))
        }
    }
}

/// None if the choice is not one that the operation can have.
pub(crate) fn read(operation: &Operation, choice: Option<&Choice>) -> Option<ObjectState> {
    let Some(choice) = choice else { return Some(operation.first_memory(None, 0)) };
    let kind = |root: &Root| match root {
        Root::Point(_) => Kind::Point,
        Root::Line(_) => Kind::Line,
        Root::Conic(_) => Kind::Conic,
        Root::Number(_) => Kind::Number,
    };
    memory(choice).filter(|memory| match (memory, operation.formula) {
        (ObjectState::Wish { .. }, _) => operation.has_choice(),
        (ObjectState::Trace(trace), Formula::Several(_)) => {
            trace.roots().iter().all(|root| Some(kind(root)) == operation.result)
        }
        (ObjectState::Ride(_), Formula::Sliding(_) | Formula::Following)
        | (ObjectState::Follower(_), Formula::Following) => true,
        _ => false,
    })
}

fn memory(choice: &Choice) -> Option<ObjectState> {
    let place = |place: [f64; 2]| Some(DVec2::from(place)).filter(|place| place.is_finite());
    Some(match choice {
        Choice::Value(number) => {
            ObjectState::Given(number.given().filter(|given| matches!(given, Given::Number(_)))?)
        }
        &Choice::Wish { near, rank } => {
            ObjectState::Wish { near: near.map_or(Some(None), |near| place(near).map(Some))?, rank }
        }
        &Choice::OnPath { put, reading } => ObjectState::Ride(PathPosition {
            put: place(put).filter(|_| reading.is_none_or(PathParameter::is_finite))?,
            reading,
        }),
        Choice::Root(own, all) => ObjectState::Trace(
            Trace::new(&all.iter().map(read_root).collect::<Option<Vec<_>>>()?, *own)?.into(),
        ),
        Choice::OnLocus { put, driver, choices } => {
            let choices = choices.iter().map(memory).collect::<Option<_>>()?;
            ObjectState::Follower(Follower { put: place(*put)?, driver: memory(driver)?, choices }.into())
        }
    })
}

fn read_root(definition: &Definition) -> Option<Root> {
    if let Definition::Conic(pairs) = definition {
        return Some(Root::Conic(
            Conic::from_coefficients(pairs.map(|(re, im)| Complex::new(re, im))).ok()?.into(),
        ));
    }
    match definition.given()? {
        Given::Point(coordinates) => Point::new(coordinates).ok().map(Root::Point),
        Given::Line(coordinates) => Line::new(coordinates).ok().map(Root::Line),
        Given::Number(number) => Some(Root::Number(number.value)),
        Given::Words(_) | Given::Bitmap(_) | Given::SpacePoint(_) | Given::Mesh(_) => None,
    }
}
