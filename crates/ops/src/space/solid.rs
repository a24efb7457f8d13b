//! A solid as a value. A small one is worked out at once. A large one keeps its recipe until
//! someone asks, on any thread, so that evaluating a figure never takes long.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use glam::{DVec2, DVec3};
use poncelet_math::Undefined;
use poncelet_solid::{Boolean, ClosedMesh, GridPoint, Plane, Polyhedron, Progress, SolidError};

use super::SurfaceMesh;

/// Work on so many facets takes a few milliseconds.
const LIGHT: usize = 500;

/// A closed polyhedron with exact corners. It may be empty, hollow, or in several parts.
#[derive(Clone)]
pub struct Solid(Arc<Stages>);

struct Stages {
    /// Given up once there is a body, so that a result does not keep its operands.
    recipe: Mutex<Option<Recipe>>,
    body: OnceLock<Result<Polyhedron, SolidError>>,
    skin: OnceLock<SurfaceMesh>,
}

#[derive(Clone)]
pub(crate) enum Recipe {
    Hull(Vec<GridPoint>),
    Prism(Vec<DVec2>, f64),
    Mesh(Arc<ClosedMesh>),
    Combination(Boolean, [Solid; 2]),
    Cut(Solid, Box<Plane>),
    Translation(Solid, GridPoint),
}

impl Recipe {
    fn operands(&self) -> &[Solid] {
        match self {
            Self::Combination(_, both) => both,
            Self::Cut(solid, _) | Self::Translation(solid, _) => std::slice::from_ref(solid),
            Self::Hull(_) | Self::Prism(..) | Self::Mesh(_) => &[],
        }
    }

    fn is_light(&self) -> bool {
        let own = match self {
            Self::Hull(points) => 2 * points.len(),
            Self::Prism(base, _) => 4 * base.len(),
            Self::Mesh(mesh) => mesh.triangle_count(),
            _ => 0,
        };
        let facets: Option<usize> = self.operands().iter().map(Solid::facet_count).sum();
        facets.is_some_and(|facets| own + facets <= LIGHT)
    }

    fn follow(&self, progress: &Progress) -> Result<Polyhedron, SolidError> {
        match self {
            Self::Hull(points) => Polyhedron::hull(points),
            Self::Prism(base, height) => Polyhedron::prism(base, *height, progress),
            Self::Mesh(mesh) => mesh.solid(progress),
            Self::Combination(how, [first, second]) => {
                first.body(progress)?.combine(*how, second.body(progress)?, progress)
            }
            Self::Cut(solid, plane) => solid.body(progress)?.cut(plane, progress),
            Self::Translation(solid, step) => solid.body(progress)?.translated(GridPoint::ORIGIN, *step),
        }
    }
}

impl Solid {
    /// The volume, rounded; or why there is none. For a large solid this may take seconds.
    pub fn volume(&self) -> Result<f64, Undefined> {
        Ok(self.finished()?.volume)
    }

    pub(crate) fn new(recipe: Recipe) -> Result<Self, Undefined> {
        let solid = Self::lazy(recipe);
        solid
            .0
            .body
            .get()
            .and_then(|body| body.as_ref().err().copied())
            .map_or(Ok(solid), |fault| Err(super::undefined_by(fault)))
    }

    /// Any fault shows only when it is used.
    pub(super) fn lazy(recipe: Recipe) -> Self {
        if recipe.is_light() {
            return Self::of(recipe.follow(&Progress::default()));
        }
        Self(Stages { recipe: Some(recipe).into(), body: OnceLock::new(), skin: OnceLock::new() }.into())
    }

    pub(crate) fn of(body: Result<Polyhedron, SolidError>) -> Self {
        Self(Stages { recipe: None.into(), body: body.into(), skin: OnceLock::new() }.into())
    }

    /// `Pending`, if that would take long.
    #[doc(hidden)]
    pub fn skin(&self) -> Result<&SurfaceMesh, Undefined> {
        let is_quick =
            self.0.skin.get().is_some() || self.facet_count().is_some_and(|count| count <= 2 * LIGHT);
        if is_quick { self.finished() } else { Err(Undefined::Pending) }
    }

    #[doc(hidden)]
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    #[doc(hidden)]
    pub fn is_pending(&self) -> bool {
        self.skin().is_err_and(|reason| reason == Undefined::Pending)
    }

    /// However long that takes.
    #[doc(hidden)]
    pub fn finished(&self) -> Result<&SurfaceMesh, Undefined> {
        self.finish(&Progress::default())
    }

    /// `Pending` if it is cancelled. The operands that were finished by then stay so.
    #[doc(hidden)]
    pub fn finish(&self, progress: &Progress) -> Result<&SurfaceMesh, Undefined> {
        if let Some(skin) = self.0.skin.get() {
            return Ok(skin);
        }
        let skin = SurfaceMesh::new(
            self.body(progress).and_then(|body| body.surface(progress)).map_err(super::undefined_by)?,
        );
        Ok(self.0.skin.get_or_init(|| skin))
    }

    /// The least and the greatest corner of its box, if it has been worked out and is not empty.
    #[doc(hidden)]
    pub fn extent(&self) -> Option<[DVec3; 2]> {
        self.0.body.get()?.as_ref().ok()?.extent()
    }

    /// One solid of all that is in any of these.
    #[doc(hidden)]
    pub fn union(solids: impl IntoIterator<Item = Self>) -> Option<Self> {
        solids.into_iter().reduce(|a, b| Self::lazy(Recipe::Combination(Boolean::Union, [a, b])))
    }

    fn facet_count(&self) -> Option<usize> {
        Some(self.0.body.get()?.as_ref().map_or(0, Polyhedron::facet_count))
    }

    fn recipe(&self) -> MutexGuard<'_, Option<Recipe>> {
        self.0.recipe.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Operands first, and without recursion, since a chain may be very long.
    fn body(&self, progress: &Progress) -> Result<&Polyhedron, SolidError> {
        let mut waiting = vec![self.clone()];
        while let Some(solid) = waiting.pop() {
            let Some(recipe) = solid.recipe().clone() else { continue };
            if let Some(operand) = recipe.operands().iter().find(|operand| operand.0.body.get().is_none()) {
                waiting.extend([solid, operand.clone()]);
                continue;
            }
            match recipe.follow(progress) {
                Err(SolidError::Cancelled) => return Err(SolidError::Cancelled),
                body => _ = solid.0.body.set(body),
            }
            solid.recipe().take();
        }
        self.0.body.get().ok_or(SolidError::Cancelled)?.as_ref().map_err(|fault| *fault)
    }
}

/// Without recursion, too.
impl Drop for Stages {
    fn drop(&mut self) {
        let operands = |stages: &mut Self| {
            let recipe = stages.recipe.get_mut().ok().and_then(Option::take);
            recipe.map(|recipe| recipe.operands().to_vec()).unwrap_or_default()
        };
        let mut left = operands(self);
        while let Some(solid) = left.pop() {
            left.extend(Arc::into_inner(solid.0).into_iter().flat_map(|mut stages| operands(&mut stages)));
        }
    }
}

/// Large solids that were made apart count as different until both are finished.
impl PartialEq for Solid {
    fn eq(&self, other: &Self) -> bool {
        let is_alike = |(a, b): (&SurfaceMesh, &SurfaceMesh)| {
            a.places == b.places && a.surface.triangles == b.surface.triangles
        };
        self.is(other) || self.skin().ok().zip(other.skin().ok()).is_some_and(is_alike)
    }
}

impl std::fmt::Debug for Solid {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Solid within {:?}", self.extent())
    }
}
