//! The components that define an object, and the [`Record`] that gathers them.

use std::collections::BTreeSet;

use bevy_ecs::prelude::Component;
use poncelet_ops::{Formula, Kind, ObjectState, OpId, Operation, Value};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::Style;

/// An object's identity. Unlike its entity it survives deletion and undo. Later objects have higher ids.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Id(pub(super) u64);

/// The present value of an object, up to date after [`Stage::Evaluate`](super::Stage::Evaluate).
#[derive(Component, Clone, Debug)]
pub struct Coordinates(pub(super) Value);

impl Coordinates {
    /// Returns the value.
    pub fn value(&self) -> &Value {
        &self.0
    }
}

/// The name of an object. Nested calls and constants make objects that have none.
#[derive(Component, Clone, Debug)]
pub struct ObjectName(pub(super) String);

impl ObjectName {
    /// Returns the name as it is written in a script.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// How an object is constructed: an operation and the objects that it reads.
#[derive(Component, Clone, Debug)]
pub struct Dependency {
    pub operation: &'static Operation,
    /// The operands, followed by the geometry that the object was constructed in. The geometry is
    /// left out if it is Euclidean or does not matter to the operation.
    pub parents: SmallVec<[Id; 3]>,
    pub(super) has_geometry: bool,
    /// The kind of the result.
    pub kind: Kind,
}

/// The objects that have this one as a parent.
#[derive(Component, Default)]
pub(super) struct Dependants(pub BTreeSet<Id>);

/// What an object's value depends on besides its parents: free coordinates, or a choice of root.
#[derive(Component)]
pub(super) struct CurrentState(pub ObjectState);

/// How far an object can move while its parents stay still.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freedom {
    /// It has no parents, and can go anywhere.
    Free,
    /// It can move within limits that its parents set, as a point on a circle does.
    Sliding,
    /// It moves only when its parents do.
    Determined,
}

impl Dependency {
    /// Returns the parents without the geometry.
    pub fn operands(&self) -> &[Id] {
        &self.parents[..self.parents.len() - usize::from(self.has_geometry)]
    }

    /// Returns the geometry that the operation measures in, or `None` if that is Euclidean or does not matter.
    pub fn geometry(&self) -> Option<Id> {
        self.parents.last().copied().filter(|_| self.has_geometry)
    }

    /// Returns whether the object is a condition that the solver keeps true.
    pub fn is_requirement(&self) -> bool {
        self.kind == Kind::Boolean && self.operation.id == OpId::Require
    }

    pub fn freedom(&self) -> Freedom {
        match self.operation.formula {
            Formula::Given => Freedom::Free,
            Formula::Sliding(_) | Formula::Following => Freedom::Sliding,
            Formula::One(_) | Formula::Several(_) | Formula::Swept { .. } => Freedom::Determined,
        }
    }
}

/// Everything about an object except its id and its value, which is computed from the rest.
#[derive(Clone, Debug)]
pub struct Record {
    pub name: Option<String>,
    pub dependency: Dependency,
    pub state: ObjectState,
    pub style: Style,
}
