//! Solids as values. A small solid is computed at once. A large one keeps its recipe until the result is
//! asked for, on any thread, so that evaluating a figure never takes long.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use glam::{DVec2, DVec3};
use poncelet_math::Undefined;
use poncelet_solid::{BooleanOp, ClosedMesh, ExactPlane, GridPoint, Polyhedron, SolidError, SolidProgress};

use super::SurfaceMesh;

/// A solid made from at most this many facets is computed at once, which takes a few milliseconds.
const MAX_EAGER_FACETS: usize = 500;

/// A closed polyhedron with exact corners. It may be empty, hollow, or in several parts.
#[derive(Clone)]
pub struct Solid(Arc<LazySolid>);

/// The three forms of a solid, each computed from the one before.
struct LazySolid {
    /// Dropped once there is a polyhedron, so that a result does not keep its operands alive.
    recipe: Mutex<Option<SolidRecipe>>,
    polyhedron: OnceLock<Result<Polyhedron, SolidError>>,
    mesh: OnceLock<SurfaceMesh>,
}

/// An operation that gives a solid, with its operands.
#[derive(Clone)]
pub(crate) enum SolidRecipe {
    Hull(Vec<GridPoint>),
    /// The corners of the base, and the height.
    Prism(Vec<DVec2>, f64),
    Mesh(Arc<ClosedMesh>),
    Combination(BooleanOp, [Solid; 2]),
    Cut(Solid, Box<ExactPlane>),
    Translation(Solid, GridPoint),
}

impl SolidRecipe {
    fn operands(&self) -> &[Solid] {
        match self {
            Self::Combination(_, both) => both,
            Self::Cut(solid, _) | Self::Translation(solid, _) => std::slice::from_ref(solid),
            Self::Hull(_) | Self::Prism(..) | Self::Mesh(_) => &[],
        }
    }

    fn is_cheap(&self) -> bool {
        let new_facets = match self {
            Self::Hull(points) => 2 * points.len(),
            Self::Prism(base, _) => 4 * base.len(),
            Self::Mesh(mesh) => mesh.triangle_count(),
            _ => 0,
        };
        let facets: Option<usize> = self.operands().iter().map(Solid::facet_count).sum();
        facets.is_some_and(|facets| new_facets + facets <= MAX_EAGER_FACETS)
    }

    fn compute(&self, progress: &SolidProgress) -> Result<Polyhedron, SolidError> {
        match self {
            Self::Hull(points) => Polyhedron::convex_hull(points),
            Self::Prism(base, height) => Polyhedron::prism(base, *height, progress),
            Self::Mesh(mesh) => mesh.to_polyhedron(progress),
            Self::Combination(operation, [first, second]) => {
                first.polyhedron(progress)?.combine(*operation, second.polyhedron(progress)?, progress)
            }
            Self::Cut(solid, plane) => solid.polyhedron(progress)?.cut(plane, progress),
            Self::Translation(solid, offset) => {
                solid.polyhedron(progress)?.translated(GridPoint::ORIGIN, *offset)
            }
        }
    }
}

impl Solid {
    /// Returns the rounded volume, or the reason why there is none. For a large solid this may take seconds.
    pub fn volume(&self) -> Result<f64, Undefined> {
        Ok(self.mesh()?.volume)
    }

    /// Like [`Self::lazy`], but fails at once if the solid is small and cannot be computed.
    pub(crate) fn new(recipe: SolidRecipe) -> Result<Self, Undefined> {
        let solid = Self::lazy(recipe);
        match solid.0.polyhedron.get() {
            Some(&Err(error)) => Err(super::undefined_reason(error)),
            _ => Ok(solid),
        }
    }

    /// Makes a solid, and computes it now only if that is cheap. Any error shows when the solid is used.
    pub(super) fn lazy(recipe: SolidRecipe) -> Self {
        if recipe.is_cheap() {
            return Self::from_polyhedron(recipe.compute(&SolidProgress::default()));
        }
        Self(
            LazySolid { recipe: Some(recipe).into(), polyhedron: OnceLock::new(), mesh: OnceLock::new() }
                .into(),
        )
    }

    /// Wraps the result of a computation that has already been done.
    pub(crate) fn from_polyhedron(polyhedron: Result<Polyhedron, SolidError>) -> Self {
        Self(LazySolid { recipe: None.into(), polyhedron: polyhedron.into(), mesh: OnceLock::new() }.into())
    }

    /// Returns the surface mesh if it is ready or quick to compute, and `Undefined::Pending` otherwise.
    #[doc(hidden)]
    pub fn try_mesh(&self) -> Result<&SurfaceMesh, Undefined> {
        let is_quick = self.0.mesh.get().is_some()
            || self.facet_count().is_some_and(|count| count <= 2 * MAX_EAGER_FACETS);
        if is_quick { self.mesh() } else { Err(Undefined::Pending) }
    }

    /// Returns whether both are clones of the same solid, without comparing their shapes.
    #[doc(hidden)]
    #[inline]
    pub fn ptr_eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Returns whether getting the surface mesh would take long.
    #[doc(hidden)]
    pub fn is_pending(&self) -> bool {
        self.try_mesh().is_err_and(|reason| reason == Undefined::Pending)
    }

    /// Returns the surface mesh, however long it takes to compute.
    #[doc(hidden)]
    pub fn mesh(&self) -> Result<&SurfaceMesh, Undefined> {
        self.mesh_with_progress(&SolidProgress::default())
    }

    /// Computes the surface mesh, or returns `Undefined::Pending` if that is cancelled. The operands that
    /// were computed by then are kept.
    #[doc(hidden)]
    pub fn mesh_with_progress(&self, progress: &SolidProgress) -> Result<&SurfaceMesh, Undefined> {
        if let Some(mesh) = self.0.mesh.get() {
            return Ok(mesh);
        }
        let mesh = SurfaceMesh::new(
            self.polyhedron(progress)
                .and_then(|polyhedron| polyhedron.surface(progress))
                .map_err(super::undefined_reason)?,
        );
        Ok(self.0.mesh.get_or_init(|| mesh))
    }

    /// Returns the minimum and maximum corners, or `None` if the solid is empty or not yet computed.
    #[doc(hidden)]
    pub fn bounding_box(&self) -> Option<[DVec3; 2]> {
        self.0.polyhedron.get()?.as_ref().ok()?.bounding_box()
    }

    /// Returns the union of some solids, or `None` if there are none.
    #[doc(hidden)]
    pub fn union(solids: impl IntoIterator<Item = Self>) -> Option<Self> {
        solids.into_iter().reduce(|a, b| Self::lazy(SolidRecipe::Combination(BooleanOp::Union, [a, b])))
    }

    /// Returns `None` if the solid has not been computed yet.
    fn facet_count(&self) -> Option<usize> {
        Some(self.0.polyhedron.get()?.as_ref().map_or(0, Polyhedron::facet_count))
    }

    fn recipe(&self) -> MutexGuard<'_, Option<SolidRecipe>> {
        self.0.recipe.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Computes the polyhedron, operands first. It does not recurse, since a chain of operands may be very long.
    fn polyhedron(&self, progress: &SolidProgress) -> Result<&Polyhedron, SolidError> {
        let mut stack = vec![self.clone()];
        while let Some(solid) = stack.pop() {
            let Some(recipe) = solid.recipe().clone() else { continue };
            if let Some(operand) =
                recipe.operands().iter().find(|operand| operand.0.polyhedron.get().is_none())
            {
                stack.extend([solid, operand.clone()]);
                continue;
            }
            match recipe.compute(progress) {
                Err(SolidError::Cancelled) => return Err(SolidError::Cancelled),
                polyhedron => _ = solid.0.polyhedron.set(polyhedron),
            }
            solid.recipe().take();
        }
        self.0.polyhedron.get().ok_or(SolidError::Cancelled)?.as_ref().map_err(|error| *error)
    }
}

/// Drops a chain of operands without recursion, which could overflow the stack.
impl Drop for LazySolid {
    fn drop(&mut self) {
        let operands = |solid: &mut Self| {
            let recipe = solid.recipe.get_mut().ok().and_then(Option::take);
            recipe.map(|recipe| recipe.operands().to_vec()).unwrap_or_default()
        };
        let mut stack = operands(self);
        while let Some(solid) = stack.pop() {
            stack.extend(Arc::into_inner(solid.0).into_iter().flat_map(|mut solid| operands(&mut solid)));
        }
    }
}

/// Large solids that were made separately count as different until both are computed.
impl PartialEq for Solid {
    fn eq(&self, other: &Self) -> bool {
        let is_alike = |(a, b): (&SurfaceMesh, &SurfaceMesh)| {
            a.vertices == b.vertices && a.surface.triangles == b.surface.triangles
        };
        self.ptr_eq(other) || self.try_mesh().ok().zip(other.try_mesh().ok()).is_some_and(is_alike)
    }
}

impl std::fmt::Debug for Solid {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Solid within {:?}", self.bounding_box())
    }
}
