//! Polyhedra in oriented projective 3-space, computed without rounding. `docs/solids.md` has the method.
//!
//! Corners that are given lie on a grid. A plane is always one through three places of the grid, and a new
//! corner is always where three such planes meet. No plane is ever made from new corners, so the numbers
//! keep their size however many operations follow one another.

mod boolean;
mod dividing;
mod edges;
mod facet;
mod hull;
mod mesh;
mod numbers;
mod plane;
mod point;
mod polyhedron;
mod progress;
mod shapes;
mod surface;
mod triangulate;
mod volume;
mod winding;

#[cfg(test)]
mod tests;

pub use boolean::Boolean;
pub use mesh::ClosedMesh;
pub use plane::Plane;
pub use point::GridPoint;
pub use polyhedron::Polyhedron;
pub use progress::Progress;
pub use shapes::Platonic;
pub use surface::Surface;

/// The most faces of a mesh, and the most pieces of face in a result.
pub const MAX_FACETS: usize = 2_000_000;

/// Why there is no solid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SolidError {
    OutOfRange,
    TooManyFacets,
    Cancelled,
}
