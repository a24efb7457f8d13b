use std::mem::discriminant;
use std::sync::Arc;

use glam::{DVec2, DVec3};
use poncelet_math::{Complex, Line, Point, Triple, Undefined};
use poncelet_solid::GridPoint;

use super::{PathPosition, Trace};
use crate::{Follower, Mesh, Number, SpacePoint, Text, Value};

/// What an object's value depends on besides its parents.
#[derive(Debug, Default, PartialEq)]
pub enum ObjectState {
    #[default]
    None,
    Given(Given),
    /// Where the user wants it, until it first has a value. Among several results, `rank` counts
    /// from the nearest, or else from the real ones.
    Wish {
        near: Option<DVec2>,
        rank: usize,
    },
    Ride(PathPosition),
    Trace(Box<Trace>),
    Follower(Box<Follower>),
}

/// The coordinates of a free object, at the scale they were given in.
#[derive(Clone, Debug, PartialEq)]
pub enum Given {
    Point(Triple),
    Line(Triple),
    Number(Number),
    Words(Arc<str>),
    Bitmap(Arc<crate::Bitmap>),
    SpacePoint(SpacePoint),
    Mesh(Arc<Mesh>),
}

impl Clone for ObjectState {
    fn clone(&self) -> Self {
        match self {
            Self::None => Self::None,
            Self::Given(given) => Self::Given(given.clone()),
            &Self::Wish { near, rank } => Self::Wish { near, rank },
            Self::Ride(ride) => Self::Ride(*ride),
            Self::Trace(trace) => Self::Trace(trace.clone()),
            Self::Follower(follower) => Self::Follower(follower.clone()),
        }
    }

    /// Uses its box again, since each stride copies every trace.
    #[inline]
    fn clone_from(&mut self, source: &Self) {
        match (self, source) {
            (Self::Trace(own), Self::Trace(trace)) => (**own).clone_from(trace),
            (own, _) => *own = source.clone(),
        }
    }
}

impl ObjectState {
    /// The state a fraction of the way to `end`; `end` itself where there is no way between.
    pub fn towards(&self, end: &Self, fraction: f64) -> Self {
        let mix = |from: &Triple, to: &Triple| *from + (*to - *from) * Complex::from(fraction);
        match (self, end) {
            _ if fraction >= 1.0 => end.clone(),
            (Self::Given(from), Self::Given(to)) => Self::Given(match (from, to) {
                (Given::Point(from), Given::Point(to)) => Given::Point(mix(from, to)),
                (Given::Line(from), Given::Line(to)) => Given::Line(mix(from, to)),
                (Given::Number(from), Given::Number(to)) => {
                    Given::Number(Number { value: from.value + (to.value - from.value) * fraction, ..*to })
                }
                (_, to) => to.clone(),
            }),
            (Self::Ride(from), Self::Ride(to)) => Self::Ride(from.towards(to, fraction)),
            (Self::Follower(from), Self::Follower(to)) => {
                Self::Ride(PathPosition::at(from.put.lerp(to.put, fraction)))
            }
            _ => end.clone(),
        }
    }

    /// The way to another state, where 1 is about as far as a quick finger gets in a frame. None if there is no telling.
    pub(super) fn share_of_a_leap(&self, end: &Self, view: f64) -> Option<f64> {
        const OF_THE_VIEW: f64 = 0.05;
        const OF_A_READING: f64 = 0.2;
        match (self, end) {
            (Self::Given(Given::Point(from)), Self::Given(Given::Point(to))) if from.z == to.z => {
                Some((*to - *from).norm() / (from.z.norm() * OF_THE_VIEW * view))
                    .filter(|share| share.is_finite())
            }
            (Self::Given(Given::Number(from)), Self::Given(Given::Number(to))) => {
                Some((to.value - from.value).norm() / OF_A_READING)
            }
            (Self::Ride(from), Self::Ride(to)) => {
                Some((to.number().ok()? - from.number().ok()?).abs() / OF_A_READING)
            }
            _ => None,
        }
    }

    /// Whether one object could have had both.
    pub fn is_of_one_sort_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Given(own), Self::Given(other)) => discriminant(own) == discriminant(other),
            (Self::Trace(own), Self::Trace(other)) => {
                own.roots().iter().map(discriminant).eq(other.roots().iter().map(discriminant))
            }
            _ => discriminant(self) == discriminant(other),
        }
    }

    /// Starts the clock again, for a new move.
    pub(super) fn begin(&mut self) {
        match self {
            Self::Trace(trace) => trace.begin(),
            Self::Follower(follower) => follower.choices.iter_mut().for_each(Self::begin),
            _ => {}
        }
    }
}

impl Given {
    pub fn place(place: DVec2) -> Self {
        Self::Point(place.extend(1.0).into())
    }

    /// On the nearest point of the grid.
    pub fn in_space(place: DVec3) -> Result<Self, Undefined> {
        Ok(Self::SpacePoint(SpacePoint(GridPoint::nearest(place).map_err(crate::space::undefined_by)?)))
    }

    pub fn value(&self) -> Result<Value, Undefined> {
        match self {
            Self::Point(coordinates) => Point::new(*coordinates).map(Value::from),
            Self::Line(coordinates) => Line::new(*coordinates).map(Value::from),
            Self::Number(number) => Ok((*number).into()),
            Self::Words(words) => Ok(Value::Text(Text { words: words.clone(), place: None })),
            Self::SpacePoint(point) => Ok((*point).into()),
            Self::Mesh(mesh) => Ok(mesh.solid.clone().into()),
            Self::Bitmap(bitmap) => {
                Ok(Value::Picture(crate::Picture { bitmap: bitmap.clone(), corners: None }))
            }
        }
    }
}
