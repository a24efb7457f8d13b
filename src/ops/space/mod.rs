//! The values of space: points on the grid, planes and solids.

mod mesh;
mod skin;
mod solid;

use glam::DVec3;

pub(crate) use mesh::Mesh;
pub(crate) use skin::Skin;
pub(super) use solid::Recipe;
pub use solid::Solid;

use crate::math::Undefined;
use crate::solid::{Fault, GridPoint};

/// A point in space, on a grid of 0.001.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpacePoint(pub(crate) GridPoint);

/// A plane in space, with a front and a back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    pub(crate) exact: crate::solid::Plane,
    /// A place on it, amid what it was made from.
    pub(crate) anchor: DVec3,
}

impl SpacePoint {
    /// Its coordinates.
    pub fn place(self) -> DVec3 {
        self.0.place()
    }
}

impl Plane {
    /// The a, b, c and d of ax + by + cz + d = 0, where (a, b, c) is a unit step to its front.
    pub fn coefficients(&self) -> [f64; 4] {
        self.exact.normal().extend(self.exact.distance(DVec3::ZERO)).to_array()
    }
}

impl From<Fault> for Undefined {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::OutOfRange => Self::OutOfRange,
            Fault::TooManyFacets => Self::TooManyFaces,
            Fault::Cancelled => Self::Pending,
        }
    }
}
