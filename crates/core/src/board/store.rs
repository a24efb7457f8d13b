//! The only code that spawns, alters and despawns objects.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;
use std::sync::Arc;

use bevy_ecs::component::Mutable;
use bevy_ecs::prelude::{Component, Entity, Mut, Resource, World};
use bevy_platform::collections::HashMap;
use poncelet_math::Undefined;
use poncelet_ops::{Kind, ObjectState, Value};

use super::evaluate::Evaluator;
use super::journal::Journal;
use super::object::{Dependants, StoredState};
use super::{
    Board, Coordinates, Id, Inking, Macro, Macros, ObjectName, Objects, Record, Scribble, Sheet, Style, View,
    Views,
};

/// Finds objects by identity and by name.
#[derive(Resource, Default)]
pub(super) struct Index {
    pub entities: BTreeMap<Id, Entity>,
    pub names: HashMap<String, Id>,
    /// The requirements, and the objects that are pinned.
    pub tied: BTreeSet<Id>,
    pub made: u64,
    pub revision: u64,
    pub structure: u64,
    pub rework: u64,
    pub journal: Journal,
    /// The objects that leave a trail.
    pub trailing: BTreeSet<Id>,
    /// See [`super::Objects::off_paper`].
    pub off_paper: BTreeSet<Id>,
    /// The view that a hand was last in.
    pub workplace: Option<usize>,
}

/// One part of the figure's state. Exchanging it with the board's is both doing and undoing.
pub(super) enum Part {
    /// A whole object, or its absence.
    Object(Id, Option<Box<Record>>),
    Memory(Id, Box<ObjectState>),
    Style(Id, Style),
    Sheet(Box<Sheet>),
    Views(Box<Views>),
    Ink(u64, Option<Arc<Scribble>>),
    /// By its name in lower case.
    Macro(String, Option<Arc<Macro>>),
}

impl Board<'_> {
    /// Puts a part in place, and leaves in it what was there before.
    pub(super) fn exchange(&mut self, part: &mut Part) {
        self.index().revision += 1;
        match part {
            Part::Object(id, record) => {
                let before = self.objects().get(*id).map(|object| Box::new(object.record()));
                if let Some(before) = &before {
                    self.unlink(*id, before);
                }
                match record.take() {
                    Some(record) => self.put(*id, *record),
                    None => self.despawn(*id),
                }
                self.index().structure += 1;
                let is_new = before.is_none() && self.objects().made() == id.0 + 1;
                self.index().rework += u64::from(!is_new);
                *record = before;
                self.enrol(*id);
            }
            Part::Memory(id, memory) => {
                if let Some(mut remembered) = self.component::<StoredState>(*id) {
                    mem::swap(&mut remembered.0, memory);
                }
                self.world.resource_mut::<Evaluator>().mark(*id);
            }
            Part::Style(id, style) => {
                if let Some(mut present) = self.component::<Style>(*id) {
                    mem::swap(&mut *present, style);
                }
                self.enrol(*id);
            }
            Part::Sheet(sheet) => {
                mem::swap(&mut *self.world.resource_mut::<Sheet>(), sheet);
                self.index().journal = Journal::default();
            }
            Part::Views(views) => mem::swap(&mut *self.world.resource_mut::<Views>(), views),
            Part::Ink(key, scribble) => {
                exchange_entry(&mut self.world.resource_mut::<Inking>().0, *key, scribble)
            }
            Part::Macro(key, known) => {
                exchange_entry(&mut self.world.resource_mut::<Macros>().own, key.clone(), known)
            }
        }
    }

    /// After its definition or its style has changed.
    fn enrol(&mut self, id: Id) {
        self.index().journal.note([id].into_iter());
        let sorts = self.objects().get(id).map(|own| {
            [
                own.style().is_pinned || own.dependency().is_requirement(),
                own.style().has_trail,
                own.kind().is_spatial()
                    || own.kind() == Kind::Geometry
                    || (!own.kind().has_shape() && own.name().is_some()),
            ]
        });
        let Index { tied, trailing, off_paper, .. } = &mut *self.index();
        for (set, belongs) in [tied, trailing, off_paper].into_iter().zip(sorts.unwrap_or_default()) {
            if belongs {
                set.insert(id)
            } else {
                set.remove(&id)
            };
        }
    }

    /// The document in a world of its own, with the same identities and no history.
    pub fn copy(&mut self) -> World {
        let mut world = self.copy_page();
        world.insert_resource(self.objects().macros().clone());
        world.insert_resource(self.objects().pages().share());
        world
    }

    pub(super) fn copy_page(&mut self) -> World {
        let (mut world, objects) = (Self::empty_world(), self.settled());
        Board::new(&mut world).take_in(objects);
        world.resource_mut::<Index>().workplace = objects.workplace();
        world
    }

    /// Fills an empty board with another's page.
    pub(super) fn take_in(&mut self, objects: Objects<'_>) {
        for object in objects.in_dependency_order() {
            self.exchange(&mut Part::Object(object.id, Some(object.record().into())));
            self.component::<Coordinates>(object.id)
                .into_iter()
                .for_each(|mut own| own.0 = object.value().clone());
        }
        self.resume_waiting();
        self.world.insert_resource(Evaluator::default());
        self.world.insert_resource(objects.sheet().clone());
        self.world.insert_resource(objects.views().clone());
        self.world.insert_resource(objects.ink().clone());
        self.index().made = self.index().made.max(objects.made());
    }

    /// What a module above this one keeps beside the figure.
    pub fn kept<R: Resource + Component<Mutability = Mutable> + Default>(&mut self) -> Mut<'_, R> {
        self.world.get_resource_or_init()
    }

    /// The same, if there is one.
    pub fn peek<R: Resource>(&self) -> Option<&R> {
        self.world.get_resource()
    }

    /// Pans, zooms or tilts a view. Looking around is no edit: it is not undone, and needs no saving.
    pub fn look(&mut self, view: usize, change: impl FnOnce(&mut View)) {
        self.world.resource_mut::<Views>().all.get_mut(view).map(change);
    }

    /// Changes all the views, as looking around.
    pub fn look_through(&mut self, views: Views) {
        let count = views.all.len();
        *self.world.resource_mut() = views;
        self.index().workplace.iter_mut().for_each(|view| *view = count.min(*view + 1) - 1);
    }

    /// Moves the borders between the views, which is looking around too.
    pub fn split_at(&mut self, split: glam::DVec2) {
        self.world.resource_mut::<Views>().split =
            split.map(|share| share.clamp(*Views::SHARES.start(), *Views::SHARES.end()));
    }

    /// Makes what [`Self::look`] changes from now on part of the open step of undo.
    pub fn keep_views(&mut self) {
        self.keep(Part::Views(self.objects().views().clone().into()));
    }

    /// Takes away all the pages, their histories and their macros.
    pub fn clear(&mut self) {
        self.wipe();
        self.forget_history();
        self.world.resource_mut::<Macros>().own.clear();
        self.world.insert_resource(self.objects().pages().fresh());
    }

    pub(super) fn wipe(&mut self) {
        let old = mem::take(&mut *self.index());
        for entity in old.entities.into_values() {
            self.world.despawn(entity);
        }
        // The counters run on, so that nothing old is mistaken for something new.
        let mut index = self.index();
        (index.made, index.revision, index.structure) = (old.made, old.revision + 1, old.structure + 1);
        (index.rework, index.workplace) = (old.rework + 1, old.workplace.and(Some(0)));
        *self.world.resource_mut::<Evaluator>() = Evaluator::default();
        *self.world.resource_mut::<Sheet>() = Sheet::default();
        *self.world.resource_mut::<Views>() = Views::default();
        *self.world.resource_mut::<Inking>() = Inking::default();
    }

    pub(super) fn index(&mut self) -> Mut<'_, Index> {
        self.world.resource_mut()
    }

    pub(super) fn component<T: Component<Mutability = Mutable>>(&mut self, id: Id) -> Option<Mut<'_, T>> {
        let entity = *self.world.resource::<Index>().entities.get(&id)?;
        self.world.get_mut(entity)
    }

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

    fn put(&mut self, id: Id, Record { name, dependency, memory, style }: Record) {
        for &parent in &dependency.parents {
            if let Some(mut dependants) = self.component::<Dependants>(parent) {
                dependants.0.insert(id);
            }
        }
        let definition = (dependency, StoredState(memory), style);
        let entity = match self.world.resource::<Index>().entities.get(&id).copied() {
            Some(entity) => self.world.entity_mut(entity).insert(definition).id(),
            None => {
                let unevaluated = Coordinates(Value::Undefined(Undefined::AllZero));
                self.world.spawn((id, unevaluated, Dependants::default(), definition)).id()
            }
        };
        self.index().entities.insert(id, entity);
        if let Some(name) = name {
            self.index().names.insert(name.clone(), id);
            self.world.entity_mut(entity).insert(ObjectName(name));
        } else {
            self.world.entity_mut(entity).remove::<ObjectName>();
        }
        self.world.resource_mut::<Evaluator>().mark(id);
    }

    fn despawn(&mut self, id: Id) {
        let entity = self.index().entities.remove(&id);
        if let Some(entity) = entity {
            self.world.despawn(entity);
        }
    }
}

fn exchange_entry<K: Ord, V>(map: &mut BTreeMap<K, V>, key: K, entry: &mut Option<V>) {
    *entry = match entry.take() {
        Some(new) => map.insert(key, new),
        None => map.remove(&key),
    };
}
