//! The freedoms of a figure, as numbers that a solver can turn.

use std::f64::consts::PI;

use glam::DVec2;
use poncelet_math::{Complex, Frame, Line, Triple, as_real};
use poncelet_ops::{Formula, Given, Kind, Number, ObjectState, PathParameter, PathPosition, Program, Value};

use crate::board::{Freedom, Id, Object};

/// One free or sliding object.
#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub id: Id,
    pub step: usize,
    pub sort: Sort,
    /// Its one or two numbers.
    pub at: DVec2,
    /// How much of each moves it by about the size of the figure.
    pub scale: DVec2,
    /// Its own step and all that follow from it, in order; and the ties that read them.
    pub below: Vec<u32>,
    pub ties: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) enum Sort {
    /// Its place; and the z that its coordinates are written with.
    Point(Complex),
    /// The direction of its normal, and its distance from a place.
    Line(DVec2),
    /// The reading of a ride, between two ends.
    Reading(PathPosition, [f64; 2]),
    /// A place that it is nearest to, on a curve with no scale of its own. That is one freedom.
    Foot,
    Number(Number),
}

/// Whether an object has a freedom that a solver could turn.
pub(super) fn is_knob(object: Object<'_>) -> bool {
    let (made, value) = (object.dependency(), object.value());
    let is_fit = match (object.memory(), made.operation.formula) {
        (ObjectState::Given(Given::Point(_)), _) => value.position().is_some(),
        (ObjectState::Given(Given::Line(_)), _) => {
            matches!(value, Value::Straight(straight) if straight.line().course().is_some())
        }
        (ObjectState::Given(Given::Number(_)), _) => value.is_real(),
        // A slider with steps does not move smoothly.
        (ObjectState::Ride(ride), Formula::Sliding(_)) => {
            value.is_real()
                && ride.reading != Some(PathParameter::AtInfinity)
                && made.kind != Kind::Text
                && made.operands().len() < 3
        }
        _ => false,
    };
    // What is written in a definition is a constant, but a nested point on a path still slides.
    is_fit && (object.name().is_some() || made.freedom() == Freedom::Sliding)
}

impl Variable {
    /// A line turns about the middle of the frame.
    pub fn new(id: Id, step: usize, program: &mut Program, frame: Frame) -> Option<Self> {
        let size = DVec2::splat(frame.unit);
        let (sort, at, scale) = match (program.memory(step)?, program.value(step)) {
            (ObjectState::Given(Given::Point(point)), value) => {
                (Sort::Point(point.z / point.z.norm()), value.position()?, size)
            }
            (ObjectState::Given(Given::Line(_)), Value::Straight(straight)) => {
                (Sort::Line(frame.origin), line_numbers(straight.line(), frame.origin)?, size.with_x(2.0))
            }
            (ObjectState::Given(Given::Number(number)), _) => {
                let value = as_real(number.value)?;
                (
                    Sort::Number(*number),
                    DVec2::X * value,
                    DVec2::splat(if number.is_angle || value == 0.0 { 1.0 } else { value.abs() }),
                )
            }
            (ObjectState::Ride(ride), value) => match (ride.number(), program.operation(step).formula) {
                (Ok(reading), Formula::Sliding(slide)) => {
                    let range = (slide.range)(program.operands(step))
                        .filter(|_| matches!(ride.reading, Some(PathParameter::Ratio(_))));
                    let ends = range
                        .map_or([f64::NEG_INFINITY, f64::INFINITY], |range| [*range.start(), *range.end()]);
                    (Sort::Reading(*ride, ends), DVec2::X * reading.clamp(ends[0], ends[1]), DVec2::ONE)
                }
                _ => (Sort::Foot, value.position().unwrap_or(ride.put), size),
            },
            _ => return None,
        };
        let mut knob = Self { id, step, sort, at, scale, below: Vec::new(), ties: Vec::new() };
        if let Sort::Reading(_, [low, high]) = knob.sort {
            knob.scale.x = match program.operation(step).result {
                Some(Kind::Conic) => knob.at.x.max(1e-3 * frame.unit) * 2.0,
                Some(Kind::Number) => (high - low).max(f64::MIN_POSITIVE),
                _ => knob.reading_for(frame.unit, program).unwrap_or(1.0),
            };
        }
        Some(knob)
    }

    /// The change of reading that takes a point so far, at its present speed.
    fn reading_for(&self, length: f64, program: &Program) -> Option<f64> {
        let (Sort::Reading(ride, _), Formula::Sliding(slide)) =
            (&self.sort, program.operation(self.step).formula)
        else {
            return None;
        };
        let place = |reading: f64| {
            (slide.value)(program.operands(self.step), &with_reading(ride, reading)).ok()?.position()
        };
        Some(2e-4 * length / place(self.at.x + 1e-4)?.distance(place(self.at.x - 1e-4)?))
            .filter(|reading| reading.is_normal())
    }

    pub fn numbers(&self) -> usize {
        if matches!(self.sort, Sort::Reading(..) | Sort::Number(_)) { 1 } else { 2 }
    }

    pub fn freedoms(&self) -> usize {
        if matches!(self.sort, Sort::Foot) { 1 } else { self.numbers() }
    }

    /// The nearest numbers that it can have.
    pub fn within_ends(&self, at: DVec2) -> DVec2 {
        if let Sort::Reading(_, [low, high]) = self.sort { at.with_x(at.x.clamp(low, high)) } else { at }
    }

    pub fn memory(&self) -> ObjectState {
        match &self.sort {
            Sort::Point(z) => ObjectState::Given(Given::Point(Triple::from(self.at.extend(1.0)) * *z)),
            Sort::Line(about) => {
                let normal = DVec2::from_angle(self.at.x);
                ObjectState::Given(Given::Line(normal.extend(-normal.dot(*about) - self.at.y).into()))
            }
            Sort::Reading(ride, _) => ObjectState::Ride(with_reading(ride, self.at.x)),
            Sort::Foot => ObjectState::Ride(PathPosition::at(self.at)),
            Sort::Number(number) => {
                ObjectState::Given(Given::Number(Number { value: self.at.x.into(), ..*number }))
            }
        }
    }

    /// The numbers that make it this value, if it is a free point or line.
    pub fn numbers_of(&self, value: &Value) -> Option<DVec2> {
        match (&self.sort, value) {
            (Sort::Point(_), _) => value.position(),
            (Sort::Line(about), Value::Straight(straight)) => {
                let numbers = line_numbers(straight.line(), *about)?;
                let half_turns = ((self.at.x - numbers.x) / PI).round();
                Some(DVec2::new(
                    numbers.x + half_turns * PI,
                    if half_turns % 2.0 == 0.0 { numbers.y } else { -numbers.y },
                ))
            }
            _ => None,
        }
    }

    /// How far it is from other numbers, in sizes of the figure.
    pub fn distance(&self, other: DVec2) -> f64 {
        ((self.at - other) / self.scale).length()
    }
}

fn with_reading(ride: &PathPosition, reading: f64) -> PathPosition {
    PathPosition { reading: ride.reading.map(|own| own.with(reading)), ..*ride }
}

fn line_numbers(line: Line, about: DVec2) -> Option<DVec2> {
    let (foot, way) = line.course()?;
    Some(DVec2::new(way.perp().to_angle(), way.perp().dot(foot - about)))
}
