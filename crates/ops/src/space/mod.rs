//! The values of space: points on the grid, planes and solids.

mod mesh;
mod solid;
mod surface_mesh;

use glam::DVec3;
pub use mesh::Mesh;
use poncelet_math::Undefined;
use poncelet_solid::{GridPoint, SolidError};
pub(super) use solid::Recipe;
pub use solid::Solid;
pub use surface_mesh::SurfaceMesh;

/// A point in space, on a grid of 0.001.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpacePoint(pub(crate) GridPoint);

/// A plane in space, with a front and a back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    #[doc(hidden)]
    pub exact: poncelet_solid::Plane,
    /// A place on it, amid what it was made from.
    #[doc(hidden)]
    pub anchor: DVec3,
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

/// Tells why a solid has no value, given why it could not be computed.
pub(crate) fn undefined_by(error: SolidError) -> Undefined {
    match error {
        SolidError::OutOfRange => Undefined::OutOfRange,
        SolidError::TooManyFacets => Undefined::TooManyFaces,
        SolidError::Cancelled => Undefined::Pending,
    }
}
