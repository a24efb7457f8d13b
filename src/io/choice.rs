//! An object's memory as it is stored: which of its possible places it is at.

use glam::DVec2;

use super::format::{Choice, Definition};
use crate::math::{Complex, Conic, Line, Point};
use crate::ops::{Follower, Formula, Given, Kind, Memory, Number, Operation, Reading, Ride, Root, Trace};

pub(super) fn write(memory: &Memory) -> Option<Choice> {
    Some(match memory {
        Memory::None => return None,
        Memory::Given(given) => Choice::Value(given.clone().into()),
        Memory::Wish { near, rank } => Choice::Wish { near: near.map(Into::into), rank: *rank },
        Memory::Ride(ride) => Choice::OnPath { put: ride.put.into(), reading: ride.reading },
        Memory::Trace(trace) => Choice::Root(trace.own(), trace.roots().iter().map(write_root).collect()),
        Memory::Follower(follower) => Choice::OnLocus {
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
pub(super) fn read(operation: &Operation, choice: Option<&Choice>) -> Option<Memory> {
    let Some(choice) = choice else { return Some(operation.first_memory(None, 0)) };
    let kind = |root: &Root| match root {
        Root::Point(_) => Kind::Point,
        Root::Line(_) => Kind::Line,
        Root::Conic(_) => Kind::Conic,
        Root::Number(_) => Kind::Number,
    };
    memory(choice).filter(|memory| match (memory, operation.formula) {
        (Memory::Wish { .. }, _) => operation.has_choice(),
        (Memory::Trace(trace), Formula::Several(_)) => {
            trace.roots().iter().all(|root| Some(kind(root)) == operation.result)
        }
        (Memory::Ride(_), Formula::Sliding(_) | Formula::Following)
        | (Memory::Follower(_), Formula::Following) => true,
        _ => false,
    })
}

fn memory(choice: &Choice) -> Option<Memory> {
    let place = |place: [f64; 2]| Some(DVec2::from(place)).filter(|place| place.is_finite());
    Some(match choice {
        Choice::Value(number) => {
            Memory::Given(number.given().filter(|given| matches!(given, Given::Number(_)))?)
        }
        &Choice::Wish { near, rank } => {
            Memory::Wish { near: near.map_or(Some(None), |near| place(near).map(Some))?, rank }
        }
        &Choice::OnPath { put, reading } => Memory::Ride(Ride {
            put: place(put).filter(|_| reading.is_none_or(Reading::is_finite))?,
            reading,
        }),
        Choice::Root(own, all) => {
            Memory::Trace(Trace::new(&all.iter().map(read_root).collect::<Option<Vec<_>>>()?, *own)?.into())
        }
        Choice::OnLocus { put, driver, choices } => {
            let choices = choices.iter().map(memory).collect::<Option<_>>()?;
            Memory::Follower(Follower { put: place(*put)?, driver: memory(driver)?, choices }.into())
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
