//! The storage of a figure: the only code that spawns, redefines and despawns the entities of objects.

use std::collections::BTreeMap;
use std::mem;
use std::sync::Arc;

use bevy_ecs::component::Mutable;
use bevy_ecs::prelude::{Component, Entity, Mut, Resource, World};
use bevy_platform::collections::HashMap;
use poncelet_math::Undefined;
use poncelet_ops::{ObjectState, Value};
use serde::{Deserialize, Serialize};

use super::changes::{ChangedObjects, Revisions};
use super::evaluate::Evaluator;
use super::object::{CurrentState, Dependants};
use super::{
    Board, Coordinates, Id, InkLayer, InkStroke, Macro, Macros, ObjectName, Objects, Record, Sheet, Style,
    Views, stored,
};

/// Finds objects by id and by name, and holds the board's counters.
#[derive(Resource, Default)]
pub(super) struct Index {
    pub entities: BTreeMap<Id, Entity>,
    pub names: HashMap<String, Id>,
    /// The lowest number that has not yet served as the id of an object or the key of a stroke.
    pub next_id: u64,
    pub revisions: Revisions,
    pub changed: ChangedObjects,
    /// The index of the view that a pointer was last in.
    pub active_view: Option<usize>,
}

/// New contents for one part of a page.
///
/// Swapping it with the board's contents makes the change, and leaves in the replacement what is
/// needed to undo it. Swapping it again undoes the change.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Replacement {
    /// A whole object, or its absence.
    Object(Id, Option<Box<Record>>),
    State(Id, #[serde(with = "stored::state")] Box<ObjectState>),
    Style(Id, Style),
    Sheet(Box<Sheet>),
    Views(Box<Views>),
    /// The stroke with this key, or its absence.
    Ink(u64, Option<Arc<InkStroke>>),
    /// The macro with this name in lower case, or its absence.
    Macro(String, Option<Arc<Macro>>),
}

impl Board<'_> {
    /// Puts a replacement into the figure, and leaves in it what was there before.
    pub(super) fn swap(&mut self, replacement: &mut Replacement) {
        self.index().revisions.any += 1;
        match replacement {
            Replacement::Object(id, record) => self.swap_object(*id, record),
            Replacement::State(id, state) => {
                if let Some(mut current) = self.component::<CurrentState>(*id) {
                    mem::swap(&mut current.0, state);
                }
                self.mark_stale(*id);
            }
            Replacement::Style(id, style) => {
                if let Some(mut current) = self.component::<Style>(*id) {
                    mem::swap(&mut *current, style);
                }
                self.note_object_changed(*id);
            }
            Replacement::Sheet(sheet) => {
                mem::swap(&mut *self.world.resource_mut::<Sheet>(), sheet);
                self.index().changed = ChangedObjects::default();
            }
            Replacement::Views(views) => mem::swap(&mut *self.world.resource_mut::<Views>(), views),
            Replacement::Ink(key, stroke) => {
                swap_entry(&mut self.world.resource_mut::<InkLayer>().0, *key, stroke);
            }
            Replacement::Macro(key, definition) => {
                swap_entry(&mut self.world.resource_mut::<Macros>().document, key.clone(), definition);
            }
        }
    }

    fn swap_object(&mut self, id: Id, record: &mut Option<Box<Record>>) {
        let before = self.objects().get(id).map(|object| Box::new(object.record()));
        if let Some(before) = &before {
            self.unlink(id, before);
        }
        match record.take() {
            Some(record) => self.spawn_or_overwrite(id, *record),
            None => self.despawn(id),
        }
        let mut index = self.index();
        let is_newest = before.is_none() && index.next_id == id.0 + 1;
        index.revisions.structure += 1;
        index.revisions.redefinition += u64::from(!is_newest);
        *record = before;
        self.note_object_changed(id);
    }

    fn note_object_changed(&mut self, id: Id) {
        self.index().changed.extend([id].into_iter());
        self.update_markers(id);
    }

    /// Makes sure that later ids and keys are higher than this one.
    pub(super) fn reserve_id(&mut self, id: u64) {
        let mut index = self.index();
        index.next_id = index.next_id.max(id + 1);
    }

    /// Copies the whole document into a new world, with the same ids and no history.
    pub fn copy(&mut self) -> World {
        let mut world = self.copy_page();
        world.insert_resource(self.objects().macros().clone());
        world.insert_resource(self.objects().pages().without_history());
        world
    }

    /// Copies the current page into a new world, with the same ids and no history.
    pub(super) fn copy_page(&mut self) -> World {
        let objects = self.evaluated();
        let mut world = Self::empty_world();
        Board::new(&mut world).load_page(objects);
        world.resource_mut::<Index>().active_view = objects.active_view();
        world
    }

    /// Fills an empty page with the contents of another. The values are copied, not evaluated again.
    pub(super) fn load_page(&mut self, source: Objects<'_>) {
        for object in source.in_dependency_order() {
            self.swap(&mut Replacement::Object(object.id, Some(object.record().into())));
            if let Some(mut coordinates) = self.component::<Coordinates>(object.id) {
                coordinates.0 = object.value().clone();
            }
        }
        self.note_all_waiting();
        self.world.insert_resource(Evaluator::default());
        self.world.insert_resource(source.sheet().clone());
        self.world.insert_resource(source.views().clone());
        self.world.insert_resource(source.ink().clone());
        let mut index = self.index();
        index.next_id = index.next_id.max(source.index.next_id);
    }

    /// Returns a resource that another module stores beside the figure, inserting its default if it is absent.
    pub fn resource_or_default<R: Resource + Component<Mutability = Mutable> + Default>(
        &mut self,
    ) -> Mut<'_, R> {
        self.world.get_resource_or_init()
    }

    /// Returns a resource that another module stores beside the figure, or `None` if it is absent.
    pub fn get_resource<R: Resource>(&self) -> Option<&R> {
        self.world.get_resource()
    }

    pub(super) fn clear_document(&mut self) {
        self.clear_page();
        self.forget_history();
        self.world.resource_mut::<Macros>().document.clear();
        self.world.insert_resource(self.objects().pages().one_new_page());
    }

    /// Empties the current page, with no record for undo.
    pub(super) fn clear_page(&mut self) {
        let old = mem::take(&mut *self.index());
        for entity in old.entities.into_values() {
            self.world.despawn(entity);
        }
        // The counters run on, so that nothing old is mistaken for something new.
        *self.index() = Index {
            next_id: old.next_id,
            revisions: old.revisions.all_increased(),
            active_view: old.active_view.and(Some(0)),
            ..Index::default()
        };
        *self.world.resource_mut::<Evaluator>() = Evaluator::default();
        *self.world.resource_mut::<Sheet>() = Sheet::default();
        *self.world.resource_mut::<Views>() = Views::default();
        *self.world.resource_mut::<InkLayer>() = InkLayer::default();
    }

    pub(super) fn index(&mut self) -> Mut<'_, Index> {
        self.world.resource_mut()
    }

    pub(super) fn component<T: Component<Mutability = Mutable>>(&mut self, id: Id) -> Option<Mut<'_, T>> {
        let entity = *self.world.resource::<Index>().entities.get(&id)?;
        self.world.get_mut(entity)
    }

    /// Removes an object from its parents' dependants and from the index of names.
    fn unlink(&mut self, id: Id, record: &Record) {
        for &parent in &record.dependency.parents {
            if let Some(mut dependants) = self.component::<Dependants>(parent) {
                dependants.0.remove(&id);
            }
        }
        if let Some(name) = &record.name {
            self.index().names.remove(name);
        }
    }

    fn spawn_or_overwrite(&mut self, id: Id, record: Record) {
        for &parent in &record.dependency.parents {
            if let Some(mut dependants) = self.component::<Dependants>(parent) {
                dependants.0.insert(id);
            }
        }
        let definition = (record.dependency, CurrentState(record.state), record.style);
        let entity = match self.world.resource::<Index>().entities.get(&id).copied() {
            Some(entity) => self.world.entity_mut(entity).insert(definition).id(),
            None => {
                let unevaluated = Coordinates(Value::Undefined(Undefined::AllZero));
                self.world.spawn((id, unevaluated, Dependants::default(), definition)).id()
            }
        };
        self.index().entities.insert(id, entity);
        if let Some(name) = record.name {
            self.index().names.insert(name.clone(), id);
            self.world.entity_mut(entity).insert(ObjectName(name));
        } else {
            self.world.entity_mut(entity).remove::<ObjectName>();
        }
        self.mark_stale(id);
    }

    fn despawn(&mut self, id: Id) {
        let entity = self.index().entities.remove(&id);
        if let Some(entity) = entity {
            self.world.despawn(entity);
        }
    }
}

/// Swaps `entry` with the map's entry for a key, where `None` stands for no entry.
fn swap_entry<K: Ord, V>(map: &mut BTreeMap<K, V>, key: K, entry: &mut Option<V>) {
    *entry = match entry.take() {
        Some(new) => map.insert(key, new),
        None => map.remove(&key),
    };
}
