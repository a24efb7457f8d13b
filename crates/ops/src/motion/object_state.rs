//! What an object stores besides its operation and its parents.

use std::mem::discriminant;
use std::sync::Arc;

use glam::{DVec2, DVec3};
use poncelet_math::{Complex, Line, ONE, Point, Triple, Undefined};
use poncelet_solid::GridPoint;

use super::{PathPosition, Roots, Trace};
use crate::{LocusPosition, Mesh, Number, SpacePoint, Text, Value};

/// What an object's value depends on besides its parents.
#[derive(Debug, Default, PartialEq)]
pub enum ObjectState {
    /// The parents alone determine the value.
    #[default]
    None,
    /// The coordinates of a free object.
    Given(Given),
    /// Where the user wants the object, until it first has a value. Among several roots, `rank` 0 is the
    /// real one nearest `near`, `rank` 1 the next, and so on.
    InitialGuess { near: Option<DVec2>, rank: usize },
    /// Where a sliding object is on its path.
    PathPosition(PathPosition),
    /// Which of several roots the object is.
    Trace(Box<Trace>),
    /// Where a point is on a locus.
    LocusPosition(Box<LocusPosition>),
}

/// The value of a free object. Homogeneous coordinates keep the scale that they were given in.
#[derive(Clone, Debug, PartialEq)]
pub enum Given {
    Point(Triple),
    Line(Triple),
    Number(Number),
    Text(Arc<str>),
    Bitmap(Arc<crate::Bitmap>),
    SpacePoint(SpacePoint),
    Mesh(Arc<Mesh>),
}

impl Clone for ObjectState {
    #[inline]
    fn clone(&self) -> Self {
        match self {
            Self::None => Self::None,
            Self::Given(given) => Self::Given(given.clone()),
            &Self::InitialGuess { near, rank } => Self::InitialGuess { near, rank },
            Self::PathPosition(on_path) => Self::PathPosition(*on_path),
            Self::Trace(trace) => Self::Trace(trace.clone()),
            Self::LocusPosition(on_locus) => Self::LocusPosition(on_locus.clone()),
        }
    }

    /// Reuses the allocation of a trace, since each step copies every trace.
    #[inline]
    fn clone_from(&mut self, source: &Self) {
        match (self, source) {
            (Self::Trace(target), Self::Trace(trace)) => (**target).clone_from(trace),
            (target, _) => *target = source.clone(),
        }
    }
}

impl ObjectState {
    /// Returns the state a fraction of the way to `end`, or `end` itself if there is nothing in between.
    pub fn interpolate(&self, end: &Self, fraction: f64) -> Self {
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
            (Self::PathPosition(from), Self::PathPosition(to)) => {
                Self::PathPosition(from.interpolate(to, fraction))
            }
            (Self::LocusPosition(from), Self::LocusPosition(to)) => {
                Self::PathPosition(PathPosition::at(from.position.lerp(to.position, fraction)))
            }
            _ => end.clone(),
        }
    }

    /// Returns the length of the move to `end`, where 1 is about as far as a quick finger gets in one frame.
    /// Returns `None` for states between which no length can be measured.
    pub(super) fn move_length(&self, end: &Self, view_size: f64) -> Option<f64> {
        /// A move of length 1 takes a point across this fraction of the view.
        const VIEW_FRACTION: f64 = 0.05;
        /// A move of length 1 changes a number or a path parameter by this much.
        const PARAMETER_CHANGE: f64 = 0.2;
        match (self, end) {
            (Self::Given(Given::Point(from)), Self::Given(Given::Point(to))) if from.z == to.z => {
                Some((*to - *from).norm() / (from.z.norm() * VIEW_FRACTION * view_size))
                    .filter(|length| length.is_finite())
            }
            (Self::Given(Given::Number(from)), Self::Given(Given::Number(to))) => {
                Some((to.value - from.value).norm() / PARAMETER_CHANGE)
            }
            (Self::PathPosition(from), Self::PathPosition(to)) => {
                Some((to.number().ok()? - from.number().ok()?).abs() / PARAMETER_CHANGE)
            }
            _ => None,
        }
    }

    /// Returns whether both states have the same form, so that one object could have had both.
    pub fn is_compatible_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Given(a), Self::Given(b)) => discriminant(a) == discriminant(b),
            (Self::Trace(a), Self::Trace(b)) => {
                a.roots().iter().map(discriminant).eq(b.roots().iter().map(discriminant))
            }
            _ => discriminant(self) == discriminant(other),
        }
    }

    /// Forgets all recorded times, since a new move starts again at time 0.
    pub(super) fn begin_move(&mut self) {
        match self {
            Self::Trace(trace) => trace.begin_move(),
            Self::LocusPosition(on_locus) => {
                for state in &mut on_locus.root_states {
                    state.begin_move();
                }
            }
            _ => {}
        }
    }
}

impl Roots {
    /// Returns the state that selects the root with this index, or `None` if there is no such root.
    pub fn state_for(&self, index: usize) -> Option<ObjectState> {
        Some(ObjectState::Trace(Trace::new(&self.all, index)?.into()))
    }

    /// Returns the state that selects the root most like a value, or for `rank` 1 the next most like it, and
    /// so on. The most similar line gets the direction of the value. Returns `None` if there are too few roots.
    pub fn state_most_like(&self, value: &Value, rank: usize) -> Option<ObjectState> {
        let index = *self.indices_by_similarity(value).get(rank)?;
        let mut all = self.all.clone();
        if rank == 0 && self.is_opposite_to(value) {
            all[index].multiply_by(-ONE);
        }
        Some(ObjectState::Trace(Trace::new(&all, index)?.into()))
    }
}

impl Given {
    /// Makes the point with these Cartesian coordinates.
    #[inline]
    pub fn point_at(position: DVec2) -> Self {
        Self::Point(position.extend(1.0).into())
    }

    /// Makes the point of the grid in space that is nearest a position. Fails if that is out of range.
    pub fn space_point_at(position: DVec3) -> Result<Self, Undefined> {
        Ok(Self::SpacePoint(SpacePoint(
            GridPoint::nearest(position).map_err(crate::space::undefined_reason)?,
        )))
    }

    /// Returns the value of the free object. Fails for coordinates that are all zero or not finite.
    pub fn value(&self) -> Result<Value, Undefined> {
        match self {
            Self::Point(coordinates) => Point::from_triple(*coordinates).map(Value::from),
            Self::Line(coordinates) => Line::from_triple(*coordinates).map(Value::from),
            Self::Number(number) => Ok((*number).into()),
            Self::Text(text) => Ok(Value::Text(Text { content: text.clone(), position: None })),
            Self::SpacePoint(point) => Ok((*point).into()),
            Self::Mesh(mesh) => Ok(mesh.solid.clone().into()),
            Self::Bitmap(bitmap) => {
                Ok(Value::Picture(crate::Picture { bitmap: bitmap.clone(), corners: None }))
            }
        }
    }
}
