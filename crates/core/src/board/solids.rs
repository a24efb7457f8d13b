//! Large solids, which are worked out after the figure has been evaluated; and what they are to each other.

use std::collections::BTreeSet;

use bevy_ecs::prelude::{Entity, Resource};
use poncelet_math::Undefined;
use poncelet_ops::{Kind, Solid, Value, table};

use super::evaluate::Evaluator;
use super::{Board, Id, Object, Objects, View};

/// The objects that have no value until a solid is finished.
#[derive(Resource, Default)]
struct Waiting(BTreeSet<Id>);

/// In a world with this, someone else finishes solids and then calls [`Board::catch_up`].
#[derive(Resource)]
pub struct AsyncSolids;

impl Board<'_> {
    pub(super) fn note_waiting(&mut self, entities: impl IntoIterator<Item = Entity>) {
        let ids =
            Vec::from_iter(entities.into_iter().filter_map(|entity| self.world.get::<Id>(entity).copied()));
        if !ids.is_empty() {
            self.kept::<Waiting>().0.extend(ids);
        }
    }

    pub(super) fn wait_unless_helped(&mut self) {
        if self.world.contains_resource::<Waiting>() && !self.world.contains_resource::<AsyncSolids>() {
            self.awaited().iter().for_each(|(_, solid)| _ = solid.finished());
            self.catch_up();
        }
    }

    /// The solids that other objects wait for.
    pub fn awaited(&self) -> Vec<(Id, Solid)> {
        let (objects, waiting) = (self.objects(), self.world.get_resource::<Waiting>());
        let waiting = waiting.into_iter().flat_map(|own| &own.0).filter_map(|&id| objects.get(id));
        let parents = waiting.filter(|own| is_waiting(*own)).flat_map(|own| objects.parents(own));
        parents.filter_map(|parent| Some((parent.id, parent.solid()?.clone()))).collect()
    }

    /// Has those evaluated again whose solids are ready now.
    pub fn catch_up(&mut self) {
        let Some(Waiting(mut ids)) = self.world.remove_resource() else { return };
        let objects = self.objects();
        // What waits only for a number follows when that does.
        let solid =
            |id: &Id| objects.parents(objects.get(*id).filter(|own| is_waiting(*own))?).next()?.solid();
        ids.retain(|id| solid(id).is_some());
        let ready = Vec::from_iter(ids.extract_if(.., |id| solid(id).is_some_and(|own| !own.is_pending())));
        ready.into_iter().for_each(|id| self.world.resource_mut::<Evaluator>().mark(id));
        if !ids.is_empty() {
            self.world.insert_resource(Waiting(ids));
        }
    }

    /// After objects have come from another world with their values.
    pub(super) fn resume_waiting(&mut self) {
        let waiting =
            Vec::from_iter(self.objects().all().filter(|own| is_waiting(*own)).map(|own| own.entity.id()));
        self.note_waiting(waiting);
    }
}

fn is_waiting(object: Object<'_>) -> bool {
    matches!(object.value(), Value::Undefined(Undefined::Pending))
}

impl<'w> Object<'w> {
    pub fn solid(self) -> Option<&'w Solid> {
        if let Value::Solid(solid) = self.value() { Some(solid) } else { None }
    }
}

impl<'w> Objects<'w> {
    /// The points in space, planes and solids that a view shows, or would if it were a solid view.
    pub fn in_space(self, view: &View) -> impl Iterator<Item = Object<'w>> {
        self.off_paper().filter(move |own| {
            own.kind().is_spatial() && self.is_shown(*own) && !view.hidden.contains(&own.id)
        })
    }

    /// The solids that some are combined or cut from, at any remove.
    pub fn ingredients(self, solids: impl IntoIterator<Item = Object<'w>>) -> BTreeSet<Id> {
        let (mut found, mut left) = (BTreeSet::new(), Vec::from_iter(solids));
        while let Some(solid) = left.pop() {
            // A copy stands beside its original.
            if solid.dependency().operation.name() != "Translate" {
                left.extend(
                    self.parents(solid).filter(|own| own.kind() == Kind::Solid && found.insert(own.id)),
                );
            }
        }
        found
    }

    /// The solid that an object is the volume of.
    pub fn measured(self, mut object: Object<'w>) -> Option<Object<'w>> {
        while object.dependency().operation.name() == table::SAME {
            object = self.parents(object).next()?;
        }
        self.parents(object).next().filter(|_| object.dependency().operation.name() == table::VOLUME)
    }

    /// The value of a volume, as a fraction in lowest terms.
    pub fn exact(self, object: Object<'w>) -> Option<&'w str> {
        Some(self.measured(object)?.solid()?.skin().ok()?.exact_volume())
    }
}
