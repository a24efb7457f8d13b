//! Maps of points that do not keep lines straight.

use std::sync::Arc;

use poncelet_math::{Inversion, Map, Point, Undefined};

use crate::{Given, Mechanism, ObjectState, Value, Way};

/// The heaviest composition, as [`NonlinearMap::weight`] counts.
const HEAVIEST: usize = 100_000;

/// A curved map: an inversion, a map given by a construction, or several maps in turn.
#[derive(Clone, Debug, PartialEq)]
pub struct NonlinearMap(Arc<[Stage]>);

#[derive(Clone, Debug, PartialEq)]
enum Stage {
    Linear(Map),
    Inversion(Box<Inversion>),
    Built(Mechanism),
}

impl From<Map> for NonlinearMap {
    fn from(map: Map) -> Self {
        Self([Stage::Linear(map)].into())
    }
}

#[doc(hidden)]
impl From<Inversion> for NonlinearMap {
    fn from(inversion: Inversion) -> Self {
        Self([Stage::Inversion(inversion.into())].into())
    }
}

impl NonlinearMap {
    /// Takes each place of a free point to where it puts the output.
    pub(super) fn built(mechanism: Mechanism) -> Result<Self, Undefined> {
        let is_free =
            matches!(mechanism.program.memory(mechanism.driver), Some(ObjectState::Given(Given::Point(_))));
        is_free.then(|| Self([Stage::Built(mechanism)].into())).ok_or(Undefined::NotFree)
    }

    /// About the work of mapping one point, in evaluations of a plain formula.
    pub(super) fn weight(&self) -> usize {
        self.0
            .iter()
            .map(|stage| if let Stage::Built(mechanism) = stage { mechanism.weight } else { 1 })
            .sum()
    }

    pub(super) fn after(&self, first: &Self) -> Result<Self, Undefined> {
        let is_light = self.weight() + first.weight() <= HEAVIEST;
        is_light
            .then(|| Self(first.0.iter().chain(self.0.iter()).cloned().collect()))
            .ok_or(Undefined::NestedTooDeep)
    }

    pub(super) fn inverse(&self) -> Result<Self, Undefined> {
        let inverse = |stage: &Stage| match stage {
            Stage::Linear(map) => map.inverse().map(Stage::Linear),
            Stage::Inversion(_) => Ok(stage.clone()),
            Stage::Built(_) => Err(Undefined::NoInverse),
        };
        self.0.iter().rev().map(inverse).collect::<Result<_, _>>().map(Self)
    }

    pub(super) fn of_point(&self, point: Point) -> Result<Point, Undefined> {
        self.0.iter().try_fold(point, |point, stage| match stage {
            Stage::Linear(map) => Point::new(map.of_point(point.triple())),
            Stage::Inversion(inversion) => inversion.of_point(point),
            Stage::Built(Mechanism { program, driver, output, .. }) => {
                // As if the free point were dragged straight there, so that roots are traced.
                let (mut program, end) =
                    (program.clone(), ObjectState::Given(Given::Point(point.upright().triple())));
                let start = program.memory(*driver).cloned().unwrap_or_default();
                program.travel(&[Way { step: *driver, start, end }]);
                match program.value(*output) {
                    Value::Point(image) => Ok(*image),
                    Value::Undefined(reason) => Err(*reason),
                    _ => Err(Undefined::WrongKind),
                }
            }
        })
    }
}
