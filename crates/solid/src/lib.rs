//! Polyhedra in oriented projective 3-space, computed without rounding. `docs/methods/solids.md` has the method.
//!
//! Input points lie on a grid, whose spacing is called a *step*. Every plane is spanned by grid points, and
//! every new vertex is the intersection of three such planes. No plane is ever made from new vertices, so the
//! integers keep their width however many operations follow one another.

mod boolean;
mod edges;
mod facet;
mod hull;
mod mesh;
mod numbers;
mod plane;
mod polyhedron;
mod progress;
mod shapes;
mod subdivision;
mod surface;
mod triangulate;
mod vertex;
mod volume;
mod winding;

#[cfg(test)]
mod tests;

pub use boolean::BooleanOp;
pub use mesh::ClosedMesh;
pub use plane::ExactPlane;
pub use polyhedron::Polyhedron;
pub use progress::SolidProgress;
pub use shapes::Platonic;
pub use surface::Surface;
pub use vertex::GridPoint;

/// The largest number of triangles in a mesh, and of facets in a polyhedron.
pub const MAX_FACETS: usize = 2_000_000;

/// The reason why an operation gave no solid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SolidError {
    /// A point lies outside the range of the grid, or is not finite.
    OutOfRange,
    /// The result would have more than [`MAX_FACETS`] facets.
    TooManyFacets,
    /// The operation was stopped by [`SolidProgress::cancel`].
    Cancelled,
}
