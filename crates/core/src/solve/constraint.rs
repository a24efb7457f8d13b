//! What the figure is held to: requirements, pins, and the hands that drag it.

use glam::{DVec2, DVec3};
use poncelet_math::{Frame, Point};
use poncelet_ops::residual::Residuals;
use poncelet_ops::{ObjectState, Operands, Operation, Program, Value, residual};
use smallvec::SmallVec;

use crate::board::Id;

/// One demand on the figure. A requirement on many points is several.
#[derive(Clone, Debug)]
pub(super) struct Constraint {
    /// The requirement, or the object that is pinned or held.
    pub owner: Id,
    pub demand: Demand,
    /// The steps that it reads, and the knobs above them.
    pub slots: SmallVec<[u32; 4]>,
    pub knobs: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) enum Demand {
    /// With the geometry that it was made in.
    Condition(&'static Operation, Option<Id>),
    Pin(Box<Value>),
    Goal(Goal),
}

/// Where a hand wants an object.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Goal {
    /// A point at a place.
    At(DVec2),
    /// A line or a curve through a place.
    Through(DVec2),
    /// A line, or a point that may be at infinity, with these coordinates.
    Like(DVec3),
    /// Something that slides, or a number, at this reading.
    Reads(f64),
}

impl Constraint {
    pub fn goal(&self) -> Option<Goal> {
        if let Demand::Goal(goal) = self.demand { Some(goal) } else { None }
    }

    /// None while something that it reads is complex or has no value.
    pub fn misses(&self, program: &Program, frame: Frame) -> Option<Residuals> {
        let misses = match &self.demand {
            Demand::Condition(operation, _) => {
                operation.misfit?(Operands::new(program.values(), &self.slots), frame)
            }
            Demand::Pin(value) => residual::difference(program.value(self.slots[0] as usize), value, frame),
            Demand::Goal(goal) => goal.misses(program, self.slots[0] as usize, frame),
        };
        misses.filter(|misses| misses.iter().all(|miss| miss.is_finite()))
    }
}

/// The coordinates of a real point or line in a frame, of unit length.
fn direction(value: &Value, frame: Frame) -> Option<DVec3> {
    match value {
        Value::Point(point) => frame.real_point(*point),
        Value::Straight(straight) => frame.real_line(straight.line()),
        _ => None,
    }
}

fn reading(program: &Program, step: usize) -> Option<f64> {
    match (program.memory(step)?, program.value(step)) {
        (_, Value::Number(number)) => Some(number.value.re),
        (ObjectState::Ride(ride), _) => ride.number().ok(),
        _ => None,
    }
}

impl Goal {
    /// The coordinates of [`Self::Like`] as an element of the same kind as a value.
    fn element(coordinates: DVec3, like: &Value) -> Option<Value> {
        match like {
            Value::Point(_) => Point::new(coordinates.into()).ok().map(Value::from),
            _ => poncelet_math::Line::new(coordinates.into()).ok().map(Value::from),
        }
    }

    fn misses(self, program: &Program, step: usize, frame: Frame) -> Option<Residuals> {
        let value = program.value(step);
        Some(match self {
            Self::At(place) => Residuals::from_slice(&((value.position()? - place) / frame.unit).to_array()),
            Self::Through(place) => {
                Residuals::from_slice(&[residual::beside(Point::at(place).ok()?, value, frame)?])
            }
            Self::Like(coordinates) => {
                let target = direction(&Self::element(coordinates, value)?, frame)?;
                Residuals::from_slice(&Frame::turn_from(target, direction(value, frame)?).to_array())
            }
            Self::Reads(wanted) => Residuals::from_slice(&[reading(program, step)? - wanted]),
        })
    }

    /// The goal of the same sort that the object meets now, near one that it was given earlier.
    pub fn present(self, earlier: Self, program: &Program, step: usize) -> Option<Self> {
        let value = program.value(step);
        Some(match (self, earlier) {
            // The way between two parallels does not lead through infinity.
            (Self::Like(wanted), _)
                if let Value::Straight(straight) = value
                    && let Some((foot, way)) = straight.line().course()
                    && way.dot(wanted.truncate()).abs() < 1e-6 * wanted.truncate().length() =>
            {
                Self::Like(wanted.with_z(-wanted.truncate().dot(foot)))
            }
            (Self::At(_), _) => Self::At(value.position()?),
            (Self::Through(_), Self::Through(place)) | (Self::Through(place), _) => {
                Self::Through(match value {
                    Value::Straight(straight) => {
                        straight.ruler().map(|ruler| ruler.place(ruler.reading(place)))?
                    }
                    Value::Arc(arc) => arc.conic().principal()?.nearest(place)?,
                    _ => value.nearest(place)?,
                })
            }
            (Self::Like(wanted), _) => {
                let own = direction(value, Frame::WORLD)?;
                Self::Like(own * own.dot(wanted).signum() * wanted.length())
            }
            (Self::Reads(_), _) => Self::Reads(reading(program, step)?),
        })
    }

    /// A fraction of the way to another of the same sort.
    pub fn towards(self, end: Self, fraction: f64) -> Self {
        match (self, end) {
            _ if fraction >= 1.0 => end,
            (Self::At(from), Self::At(to)) => Self::At(from.lerp(to, fraction)),
            (Self::Through(from), Self::Through(to)) => Self::Through(from.lerp(to, fraction)),
            (Self::Like(from), Self::Like(to)) => Self::Like(from.lerp(to, fraction)),
            (Self::Reads(from), Self::Reads(to)) => Self::Reads(from + (to - from) * fraction),
            _ => end,
        }
    }

    /// How far the way is, in sizes of the figure. A reading has that size as `scale`.
    pub fn length(self, end: Self, like: &Value, frame: Frame, scale: f64) -> f64 {
        match (self, end) {
            (Self::At(from), Self::At(to)) | (Self::Through(from), Self::Through(to)) => {
                from.distance(to) / frame.unit
            }
            (Self::Like(from), Self::Like(to)) => {
                let [from, to] =
                    [from, to].map(|coordinates| direction(&Self::element(coordinates, like)?, frame));
                from.zip(to).map_or(1.0, |(from, to)| from.cross(to).length())
            }
            (Self::Reads(from), Self::Reads(to)) => (to - from).abs() / scale,
            _ => 0.0,
        }
    }
}
