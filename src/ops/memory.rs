use glam::DVec2;

use super::{Number, Ride, Trace, Value};
use crate::math::{Complex, Line, Point, Triple, Undefined};

/// What an object's value depends on besides its parents.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Memory {
    #[default]
    None,
    Given(Given),
    /// Where the user wants it, until it first has a value. Among several results, `rank` counts
    /// from the nearest, or else from the real ones.
    Wish {
        near: Option<DVec2>,
        rank: usize,
    },
    Ride(Ride),
    Trace(Trace),
}

/// The coordinates of a free object, at the scale they were given in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Given {
    Point(Triple),
    Line(Triple),
    Number(Number),
}

impl Memory {
    /// The state a fraction of the way to `end`; `end` itself where there is no way between.
    pub fn towards(&self, end: &Self, fraction: f64) -> Self {
        let mix = |from: Triple, to: Triple| from + (to - from) * Complex::from(fraction);
        match (self, end) {
            _ if fraction >= 1.0 => end.clone(),
            (Self::Given(from), Self::Given(to)) => Self::Given(match (*from, *to) {
                (Given::Point(from), Given::Point(to)) => Given::Point(mix(from, to)),
                (Given::Line(from), Given::Line(to)) => Given::Line(mix(from, to)),
                (Given::Number(from), Given::Number(to)) => {
                    Given::Number(Number { value: from.value + (to.value - from.value) * fraction, ..to })
                }
                (_, to) => to,
            }),
            (Self::Ride(from), Self::Ride(to)) => Self::Ride(from.towards(*to, fraction)),
            _ => end.clone(),
        }
    }
}

impl Given {
    pub fn place(place: DVec2) -> Self {
        Self::Point(place.extend(1.0).into())
    }

    pub fn value(self) -> Result<Value, Undefined> {
        match self {
            Self::Point(coordinates) => Point::new(coordinates).map(Value::from),
            Self::Line(coordinates) => Line::new(coordinates).map(Value::from),
            Self::Number(number) => Ok(number.into()),
        }
    }
}
