//! Marker components, by which a query finds a few special objects without visiting the rest.
//!
//! The board derives the markers from each object's definition and style. They are stored as sparse
//! sets, so that adding or removing one does not move the object's other components.

use std::sync::{Mutex, PoisonError};

use bevy_ecs::prelude::*;
use bevy_ecs::query::QueryFilter;
use poncelet_ops::Kind;

use super::{Board, Id, Object, Objects};

/// Marks an object whose style forbids moving it.
#[derive(Component, Default)]
#[component(storage = "SparseSet")]
pub struct Pinned;

/// Marks a condition that the solver keeps true.
#[derive(Component, Default)]
#[component(storage = "SparseSet")]
pub struct Requirement;

/// Marks an object that leaves a trail as it moves.
#[derive(Component, Default)]
#[component(storage = "SparseSet")]
pub struct HasTrail;

/// Marks an object in space, a geometry, or a named object that has no shape in the plane.
#[derive(Component, Default)]
#[component(storage = "SparseSet")]
pub struct NonPlanar;

/// The state of a query, kept between uses. [`Objects`] has only a shared borrow of the world, and
/// the state must be updated whenever a new archetype appears; hence the mutex.
struct CachedQuery<F: QueryFilter>(Mutex<QueryState<(&'static Id, Entity), F>>);

impl<F: QueryFilter> CachedQuery<F> {
    fn new(world: &mut World) -> Self {
        Self(Mutex::new(world.query_filtered()))
    }

    fn is_empty(&self, world: &World) -> bool {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).iter(world).next().is_none()
    }

    /// Returns the matches in order of creation, so that no result depends on the order of archetypes.
    fn sorted(&self, world: &World) -> Vec<(Id, Entity)> {
        let mut query = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut matches: Vec<_> = query.iter(world).map(|(&id, entity)| (id, entity)).collect();
        // The stable sort takes linear time on the few long runs that the archetypes give.
        matches.sort_by_key(|&(id, _)| id);
        matches
    }
}

#[derive(Resource)]
pub(super) struct MarkerQueries {
    constraints: CachedQuery<Or<(With<Pinned>, With<Requirement>)>>,
    trails: CachedQuery<With<HasTrail>>,
    non_planar: CachedQuery<With<NonPlanar>>,
}

impl FromWorld for MarkerQueries {
    fn from_world(world: &mut World) -> Self {
        Self {
            constraints: CachedQuery::new(world),
            trails: CachedQuery::new(world),
            non_planar: CachedQuery::new(world),
        }
    }
}

impl<'w> Objects<'w> {
    /// Returns the requirements and the pinned objects, in order of creation.
    pub fn constraints(self) -> impl Iterator<Item = Object<'w>> {
        self.at_entities(self.marker_queries().constraints.sorted(self.world))
    }

    /// Returns whether the figure has a requirement or a pinned object, in constant time.
    pub fn has_constraints(self) -> bool {
        !self.marker_queries().constraints.is_empty(self.world)
    }

    /// Returns the objects that leave a trail, in order of creation.
    pub fn with_trails(self) -> impl Iterator<Item = Object<'w>> {
        self.at_entities(self.marker_queries().trails.sorted(self.world))
    }

    /// Returns the [`NonPlanar`] objects, in order of creation. Even a large figure has few.
    pub fn non_planar(self) -> impl Iterator<Item = Object<'w>> {
        self.at_entities(self.marker_queries().non_planar.sorted(self.world))
    }

    fn marker_queries(self) -> &'w MarkerQueries {
        self.world.resource()
    }

    fn at_entities(self, entities: Vec<(Id, Entity)>) -> impl Iterator<Item = Object<'w>> {
        entities.into_iter().filter_map(move |(id, entity)| self.at_entity(id, entity))
    }
}

impl Board<'_> {
    /// Gives an object the markers that its present definition and style call for.
    pub(super) fn update_markers(&mut self, id: Id) {
        let Some(object) = self.objects().get(id) else { return };
        let kind = object.kind();
        let is_pinned = object.style().is_pinned;
        let is_requirement = object.dependency().is_requirement();
        let has_trail = object.style().has_trail;
        let is_non_planar =
            kind.is_spatial() || kind == Kind::Geometry || (!kind.has_shape() && object.name().is_some());
        let entity = object.entity.id();
        let mut entity = self.world.entity_mut(entity);
        set_marker::<Pinned>(&mut entity, is_pinned);
        set_marker::<Requirement>(&mut entity, is_requirement);
        set_marker::<HasTrail>(&mut entity, has_trail);
        set_marker::<NonPlanar>(&mut entity, is_non_planar);
    }
}

fn set_marker<M: Component + Default>(entity: &mut EntityWorldMut<'_>, is_wanted: bool) {
    match (entity.contains::<M>(), is_wanted) {
        (false, true) => _ = entity.insert(M::default()),
        (true, false) => _ = entity.remove::<M>(),
        _ => {}
    }
}
