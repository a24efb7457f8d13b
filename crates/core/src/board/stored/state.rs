//! The stored form of an object's state. The module also serves `#[serde(with = …)]` for a state.

use std::borrow::Borrow;

use glam::DVec2;
use poncelet_math::{Complex, Conic, Line, Point};
use poncelet_ops::{
    Formula, Given, Kind, LocusPosition, Number, ObjectState, Operation, PathParameter, PathPosition, Root,
    Trace, table,
};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::StoredDefinition;

/// Which of its possible positions an object is at. It leaves out what the tracer has learnt from
/// recent motion.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename = "Choice", deny_unknown_fields)]
pub enum StoredState {
    /// The object's index among the roots of its operation, and all those roots.
    Root(usize, Vec<StoredDefinition>),
    /// A point on a path: where it last was, and its parameter along the path.
    OnPath {
        #[serde(rename = "put")]
        position: [f64; 2],
        #[serde(rename = "reading")]
        parameter: Option<PathParameter>,
    },
    /// A point on a locus: where it last was, and the states of the locus's driver and roots there.
    OnLocus {
        #[serde(rename = "put")]
        position: [f64; 2],
        driver: Box<StoredState>,
        choices: Vec<StoredState>,
    },
    /// A free value. In a document it occurs only as the driver of a locus, and is a number.
    Value(StoredDefinition),
    /// The object has had no value yet. It will take the root of this rank, counted from `near`.
    #[serde(rename = "Wish")]
    InitialGuess { near: Option<[f64; 2]>, rank: usize },
}

impl StoredState {
    /// Returns the stored form of a state, or `None` for [`ObjectState::None`].
    pub fn from_state(state: &ObjectState) -> Option<Self> {
        Some(match state {
            ObjectState::None => return None,
            ObjectState::Given(given) => Self::Value(given.into()),
            ObjectState::InitialGuess { near, rank } => {
                Self::InitialGuess { near: near.map(Into::into), rank: *rank }
            }
            ObjectState::PathPosition(on_path) => {
                Self::OnPath { position: on_path.position.into(), parameter: on_path.parameter }
            }
            ObjectState::Trace(trace) => {
                Self::Root(trace.index(), trace.roots().iter().map(store_root).collect())
            }
            ObjectState::LocusPosition(follower) => Self::OnLocus {
                position: follower.position.into(),
                driver: Self::from_state(&follower.driver)?.into(),
                choices: follower.root_states.iter().filter_map(Self::from_state).collect(),
            },
        })
    }

    /// Returns the state that is stored, or `None` if a number or an index in it is out of range.
    pub fn to_state(&self) -> Option<ObjectState> {
        let finite = |position: [f64; 2]| Some(DVec2::from(position)).filter(|position| position.is_finite());
        Some(match self {
            Self::Value(definition) => ObjectState::Given(definition.to_given().ok()?),
            &Self::InitialGuess { near: None, rank } => ObjectState::InitialGuess { near: None, rank },
            &Self::InitialGuess { near: Some(near), rank } => {
                ObjectState::InitialGuess { near: Some(finite(near)?), rank }
            }
            &Self::OnPath { position, parameter } => {
                if !parameter.is_none_or(PathParameter::is_finite) {
                    return None;
                }
                ObjectState::PathPosition(PathPosition { position: finite(position)?, parameter })
            }
            Self::Root(index, roots) => {
                let roots: Vec<_> = roots.iter().map(load_root).collect::<Option<_>>()?;
                ObjectState::Trace(Trace::new(&roots, *index)?.into())
            }
            Self::OnLocus { position, driver, choices } => {
                let follower = LocusPosition {
                    position: finite(*position)?,
                    driver: driver.to_state_in_locus()?,
                    root_states: choices.iter().map(Self::to_state_in_locus).collect::<Option<_>>()?,
                };
                ObjectState::LocusPosition(follower.into())
            }
        })
    }

    /// A number is the only free value that can drive a locus.
    fn to_state_in_locus(&self) -> Option<ObjectState> {
        self.to_state().filter(|state| match state {
            ObjectState::Given(given) => matches!(given, Given::Number(_)),
            _ => true,
        })
    }
}

/// Returns whether an object that an operation constructs can have a state.
pub fn state_fits(operation: &Operation, state: &ObjectState) -> bool {
    let kind_of = |root: &Root| match root {
        Root::Point(_) => Kind::Point,
        Root::Line(_) => Kind::Line,
        Root::Conic(_) => Kind::Conic,
        Root::Number(_) => Kind::Number,
    };
    match (state, operation.formula) {
        (ObjectState::Given(given), Formula::Given) => table::free(given).result == operation.result,
        (_, Formula::Given) => false,
        (ObjectState::InitialGuess { .. }, _) => operation.has_choice(),
        (ObjectState::Trace(trace), Formula::Several(_)) => {
            trace.roots().iter().all(|root| Some(kind_of(root)) == operation.result)
        }
        (ObjectState::None, _)
        | (ObjectState::PathPosition(_), Formula::Sliding(_) | Formula::Following)
        | (ObjectState::LocusPosition(_), Formula::Following) => true,
        _ => false,
    }
}

fn store_root(root: &Root) -> StoredDefinition {
    let given = match root {
        Root::Point(point) => Given::Point(point.triple()),
        Root::Line(line) => Given::Line(line.triple()),
        Root::Number(number) => Given::Number(Number::scalar(*number)),
        Root::Conic(conic) => {
            let [[a, d, e], [_, b, f], [_, _, c]] = conic.matrix();
            let coefficients = [a, b, c, d * 2.0, e * 2.0, f * 2.0];
            return StoredDefinition::Conic(coefficients.map(|entry| (entry.re, entry.im)));
        }
    };
    StoredDefinition::from(&given)
}

fn load_root(definition: &StoredDefinition) -> Option<Root> {
    if let StoredDefinition::Conic(pairs) = definition {
        let conic = Conic::from_coefficients(pairs.map(|(re, im)| Complex::new(re, im))).ok()?;
        return Some(Root::Conic(conic.into()));
    }
    match definition.to_given().ok()? {
        Given::Point(coordinates) => Point::from_triple(coordinates).ok().map(Root::Point),
        Given::Line(coordinates) => Line::from_triple(coordinates).ok().map(Root::Line),
        Given::Number(number) => Some(Root::Number(number.value)),
        Given::Text(_) | Given::Bitmap(_) | Given::SpacePoint(_) | Given::Mesh(_) => None,
    }
}

/// Serialises a state, boxed or not, as an `Option<StoredState>`.
pub fn serialize<S: Serializer>(state: &impl Borrow<ObjectState>, serializer: S) -> Result<S::Ok, S::Error> {
    StoredState::from_state(state.borrow()).serialize(serializer)
}

/// Deserialises what [`serialize`] writes.
pub fn deserialize<'de, D: Deserializer<'de>, T: From<ObjectState>>(deserializer: D) -> Result<T, D::Error> {
    let state = match Option::<StoredState>::deserialize(deserializer)? {
        Some(stored) => stored.to_state().ok_or_else(|| D::Error::custom("the state is out of range"))?,
        None => ObjectState::None,
    };
    Ok(state.into())
}

/// Serves `#[serde(with = …)]` for a list of ids and states.
pub mod list {
    use poncelet_ops::ObjectState;
    use serde::{Deserialize, Deserializer, Serializer};

    use super::StoredState;
    use crate::board::Id;

    pub fn serialize<S: Serializer>(states: &[(Id, ObjectState)], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(states.iter().map(|(id, state)| (id, StoredState::from_state(state))))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Vec<(Id, ObjectState)>, D::Error> {
        #[derive(Deserialize)]
        struct Item(Id, #[serde(with = "super")] ObjectState);

        let items = Vec::<Item>::deserialize(deserializer)?;
        Ok(items.into_iter().map(|Item(id, state)| (id, state)).collect())
    }
}
