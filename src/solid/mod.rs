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
pub(crate) mod tests;

pub(crate) use boolean::Boolean;
pub(crate) use mesh::ClosedMesh;
pub(crate) use plane::Plane;
pub(crate) use point::GridPoint;
pub(crate) use polyhedron::Polyhedron;
pub(crate) use progress::Progress;
pub(crate) use shapes::Platonic;
pub(crate) use surface::Surface;

/// The most faces of a mesh, and the most pieces of face in a result.
pub(crate) const MOST_FACETS: usize = 2_000_000;

/// Why there is no solid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    OutOfRange,
    TooManyFacets,
    Cancelled,
}
