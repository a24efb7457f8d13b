//! Maps of points that do not keep lines straight.

use std::sync::Arc;

use poncelet_math::{Inversion, Map, Point, Undefined};

use crate::{Given, Mechanism, Movement, ObjectState, Value};

/// The limit on the [`NonlinearMap::cost`] of a composition.
const MAX_COST: usize = 100_000;

/// A map that need not be projective: an inversion, a map defined by a construction, or a composition of maps.
#[derive(Clone, Debug, PartialEq)]
pub struct NonlinearMap(Arc<[Factor]>);

/// One map of a composition. The factors are applied in the order in which they are stored.
#[derive(Clone, Debug, PartialEq)]
enum Factor {
    Projective(Map),
    Inversion(Box<Inversion>),
    Constructed(Mechanism),
}

impl From<Map> for NonlinearMap {
    fn from(map: Map) -> Self {
        Self([Factor::Projective(map)].into())
    }
}

#[doc(hidden)]
impl From<Inversion> for NonlinearMap {
    fn from(inversion: Inversion) -> Self {
        Self([Factor::Inversion(inversion.into())].into())
    }
}

impl NonlinearMap {
    /// Makes the map that takes each position of a mechanism's driver, which must be a free point, to the
    /// resulting position of its output.
    pub(crate) fn from_mechanism(mechanism: Mechanism) -> Result<Self, Undefined> {
        let is_free =
            matches!(mechanism.program.state(mechanism.driver), Some(ObjectState::Given(Given::Point(_))));
        is_free.then(|| Self([Factor::Constructed(mechanism)].into())).ok_or(Undefined::NotFree)
    }

    /// Estimates the cost of mapping one point, in evaluations of a simple formula.
    pub(crate) fn cost(&self) -> usize {
        let cost =
            |factor: &Factor| if let Factor::Constructed(mechanism) = factor { mechanism.cost } else { 1 };
        self.0.iter().map(cost).sum()
    }

    /// Returns the composition that applies `first` and then `self`. Fails if that would be too costly.
    pub(crate) fn after(&self, first: &Self) -> Result<Self, Undefined> {
        if self.cost() + first.cost() > MAX_COST {
            return Err(Undefined::NestedTooDeep);
        }
        Ok(Self(first.0.iter().chain(self.0.iter()).cloned().collect()))
    }

    /// Returns the inverse. A map defined by a construction has none.
    pub(crate) fn inverse(&self) -> Result<Self, Undefined> {
        let inverse = |factor: &Factor| match factor {
            Factor::Projective(map) => map.inverse().map(Factor::Projective),
            Factor::Inversion(_) => Ok(factor.clone()),
            Factor::Constructed(_) => Err(Undefined::NoInverse),
        };
        self.0.iter().rev().map(inverse).collect::<Result<_, _>>().map(Self)
    }

    /// Returns the image of a point.
    pub(crate) fn map_point(&self, point: Point) -> Result<Point, Undefined> {
        self.0.iter().try_fold(point, |point, factor| match factor {
            Factor::Projective(map) => Point::from_triple(map.apply_to_point(point.triple())),
            Factor::Inversion(inversion) => inversion.invert_point(point),
            Factor::Constructed(Mechanism { program, driver, output, .. }) => {
                // The free point is dragged straight to its new position, so that roots are traced.
                let mut program = program.clone();
                let start = program.state(*driver).cloned().unwrap_or_default();
                let end = ObjectState::Given(Given::Point(point.dehomogenized().triple()));
                program.advance(&[Movement { slot: *driver, start, end }]);
                match program.value(*output) {
                    Value::Point(image) => Ok(*image),
                    Value::Undefined(reason) => Err(*reason),
                    _ => Err(Undefined::WrongKind),
                }
            }
        })
    }
}
