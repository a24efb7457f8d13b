//! The values of three-dimensional space: points on a grid, planes and solids.

mod mesh;
mod solid;
mod surface_mesh;

use glam::DVec3;
pub use mesh::Mesh;
use poncelet_math::Undefined;
use poncelet_solid::{GridPoint, SolidError};
pub use solid::Solid;
pub(super) use solid::SolidRecipe;
pub use surface_mesh::SurfaceMesh;

/// A point in space, on a grid of 0.001.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpacePoint(pub(crate) GridPoint);

/// A plane in space, with a front and a back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    #[doc(hidden)]
    pub exact: poncelet_solid::ExactPlane,
    /// A position on the plane, among the objects that it was made from.
    #[doc(hidden)]
    pub anchor: DVec3,
}

impl SpacePoint {
    /// Returns the Cartesian coordinates.
    #[inline]
    pub fn position(self) -> DVec3 {
        self.0.position()
    }

    /// The former name of [`Self::position`].
    #[deprecated(note = "renamed to `position`")]
    pub fn place(self) -> DVec3 {
        self.position()
    }
}

impl Plane {
    /// Returns a, b, c and d of the equation ax + by + cz + d = 0, where (a, b, c) is the unit normal that
    /// points to the front.
    pub fn coefficients(&self) -> [f64; 4] {
        self.exact.normal().extend(self.exact.signed_distance(DVec3::ZERO)).to_array()
    }
}

/// Converts the failure to compute a solid into the reason why its object has no value.
pub(crate) fn undefined_reason(error: SolidError) -> Undefined {
    match error {
        SolidError::OutOfRange => Undefined::OutOfRange,
        SolidError::TooManyFacets => Undefined::TooManyFaces,
        SolidError::Cancelled => Undefined::Pending,
    }
}
