//! Objects that wait for a large solid to be computed, and queries about solids.

use std::collections::BTreeSet;

use bevy_ecs::prelude::{Entity, Resource};
use poncelet_math::Undefined;
use poncelet_ops::{Kind, OpId, Solid, Value};

use super::{Board, Id, Object, Objects, View};

/// The objects that have no value until a solid is finished. The resource is absent if there are none.
#[derive(Resource, Default)]
struct WaitingObjects(BTreeSet<Id>);

/// Tells the board not to block on unfinished solids. Whoever inserts this resource must compute them,
/// and then call [`Board::resume_waiting_objects`].
#[derive(Resource)]
pub struct AsyncSolids;

impl Board<'_> {
    pub(super) fn note_waiting(&mut self, entities: impl IntoIterator<Item = Entity>) {
        let ids =
            Vec::from_iter(entities.into_iter().filter_map(|entity| self.world.get::<Id>(entity).copied()));
        if !ids.is_empty() {
            self.resource_or_default::<WaitingObjects>().0.extend(ids);
        }
    }

    /// Finds the waiting objects among those that have been copied from another world with their values.
    pub(super) fn note_all_waiting(&mut self) {
        let waiting = self.objects().all().filter(is_waiting).map(|object| object.entity.id());
        self.note_waiting(Vec::from_iter(waiting));
    }

    /// Computes on this thread the solids that objects wait for, unless the world has [`AsyncSolids`].
    pub(super) fn finish_solids_unless_async(&mut self) {
        if self.world.contains_resource::<WaitingObjects>() && !self.world.contains_resource::<AsyncSolids>()
        {
            for (_, solid) in self.awaited_solids() {
                // The solid keeps the outcome, and a failure becomes the value of the waiting objects.
                _ = solid.mesh();
            }
            self.resume_waiting_objects();
        }
    }

    /// Returns the solids that other objects are waiting for.
    pub fn awaited_solids(&self) -> Vec<(Id, Solid)> {
        let Some(WaitingObjects(ids)) = self.world.get_resource() else { return Vec::new() };
        let objects = self.objects();
        let waiting = ids.iter().filter_map(|&id| objects.get(id)).filter(is_waiting);
        let parents = waiting.flat_map(|object| objects.parents(object));
        parents.filter_map(|parent| Some((parent.id, parent.solid()?.clone()))).collect()
    }

    /// Schedules for evaluation the waiting objects whose solids are now finished.
    pub fn resume_waiting_objects(&mut self) {
        let Some(WaitingObjects(mut ids)) = self.world.remove_resource() else { return };
        let objects = self.objects();
        let awaited_solid = |id: &Id| objects.parents(objects.get(*id).filter(is_waiting)?).next()?.solid();
        // An object that waits only for a number is evaluated when that number is.
        ids.retain(|id| awaited_solid(id).is_some());
        let is_ready = |id: &Id| awaited_solid(id).is_some_and(|solid| !solid.is_pending());
        for id in Vec::from_iter(ids.extract_if(.., is_ready)) {
            self.mark_stale(id);
        }
        if !ids.is_empty() {
            self.world.insert_resource(WaitingObjects(ids));
        }
    }
}

fn is_waiting(object: &Object<'_>) -> bool {
    matches!(object.value(), Value::Undefined(Undefined::Pending))
}

impl<'w> Object<'w> {
    /// Returns the object's value if that is a solid.
    pub fn solid(self) -> Option<&'w Solid> {
        if let Value::Solid(solid) = self.value() { Some(solid) } else { None }
    }
}

impl<'w> Objects<'w> {
    /// Returns the points in space, planes and solids that a view shows, or would show as a solid view.
    pub fn shown_in_space(self, view: &View) -> impl Iterator<Item = Object<'w>> {
        self.non_planar().filter(move |object| {
            object.kind().is_spatial() && self.is_shown(*object) && !view.hidden.contains(&object.id)
        })
    }

    /// Returns the solids that the given ones are combined or cut from, directly or indirectly.
    pub fn operand_solids(self, solids: impl IntoIterator<Item = Object<'w>>) -> BTreeSet<Id> {
        let mut found = BTreeSet::new();
        let mut stack = Vec::from_iter(solids);
        while let Some(solid) = stack.pop() {
            // A translated copy stands beside its original and does not consume it.
            if solid.dependency().operation.id != OpId::Translate {
                let parents = self.parents(solid);
                stack
                    .extend(parents.filter(|parent| parent.kind() == Kind::Solid && found.insert(parent.id)));
            }
        }
        found
    }

    /// Returns the solid that an object is the volume of, or `None` if the object is not a volume.
    pub fn measured_solid(self, mut object: Object<'w>) -> Option<Object<'w>> {
        while object.dependency().operation.id == OpId::Alias {
            object = self.parents(object).next()?;
        }
        self.parents(object).next().filter(|_| object.dependency().operation.id == OpId::Volume)
    }

    /// Returns a volume as a fraction in lowest terms, or `None` if the object is not the volume of a
    /// finished solid.
    pub fn exact_volume(self, object: Object<'w>) -> Option<&'w str> {
        Some(self.measured_solid(object)?.solid()?.try_mesh().ok()?.exact_volume())
    }
}
