//! Reading the figure.

use bevy_ecs::prelude::World;
use bevy_ecs::world::EntityRef;
use bevy_platform::collections::HashSet;
use poncelet_ops::{Kind, ObjectState, Operands, Value};

use super::history::History;
use super::object::{Dependants, StoredState};
use super::store::Index;
use super::{Coordinates, Dependency, Id, ObjectName, Record, Sheet, Style, Views, Window};
use crate::i18n::tr;

/// A read-only view of the figure in a world.
#[derive(Clone, Copy)]
pub struct Objects<'w> {
    world: &'w World,
    index: &'w Index,
}

/// A read-only view of one object.
#[derive(Clone, Copy)]
pub struct Object<'w> {
    pub id: Id,
    pub(super) entity: EntityRef<'w>,
}

impl<'w> Objects<'w> {
    pub fn new(world: &'w World) -> Self {
        Self { world, index: world.resource() }
    }

    pub fn get(self, id: Id) -> Option<Object<'w>> {
        Some(Object { id, entity: self.world.get_entity(*self.index.entities.get(&id)?).ok()? })
    }

    pub fn named(self, name: &str) -> Option<Object<'w>> {
        self.get(*self.index.names.get(name)?)
    }

    /// Every object, in the order of making.
    pub fn all(self) -> impl Iterator<Item = Object<'w>> {
        self.newer_than(None)
    }

    pub fn newer_than(self, id: Option<Id>) -> impl Iterator<Item = Object<'w>> {
        let entities = self.index.entities.range(id.map_or(Id(0), |id| Id(id.0 + 1))..);
        entities.filter_map(move |(&id, &entity)| {
            Some(Object { id, entity: self.world.get_entity(entity).ok()? })
        })
    }

    /// The objects that a user sees in a list, with their names.
    pub fn listed(self) -> impl Iterator<Item = (&'w str, Object<'w>)> {
        self.in_dependency_order().into_iter().filter_map(|object| Some((object.name()?, object)))
    }

    pub fn parents(self, object: Object<'w>) -> impl Iterator<Item = Object<'w>> {
        object.dependency().parents.iter().filter_map(move |&id| self.get(id))
    }

    pub fn parent_values(self, dependency: &Dependency) -> Vec<Value> {
        dependency.parents.iter().filter_map(|&id| Some(self.get(id)?.value().clone())).collect()
    }

    /// Calls `read` with the present values of the parents.
    pub fn with_operands<T>(self, made: &Dependency, read: impl FnOnce(Operands<'_>) -> T) -> T {
        Operands::with(&self.parent_values(made), read)
    }

    /// Whether it has a name, and neither its style nor its condition hides it.
    pub fn is_shown(self, object: Object<'_>) -> bool {
        let is_allowed = || self.condition_of(object).is_none_or(|own| *own.value() == Value::Boolean(true));
        object.name().is_some() && !object.style().is_hidden && is_allowed()
    }

    /// The one that it is shown under.
    pub fn condition_of(self, object: Object<'_>) -> Option<Object<'w>> {
        self.get(object.style().condition?).filter(|own| own.kind() == Kind::Boolean)
    }

    /// The name, or else what it is: for messages.
    pub fn title(self, id: Id) -> String {
        match self.get(id).map(|object| (object.name(), object.kind())) {
            Some((Some(name), _)) => name.into(),
            Some((None, kind)) => tr!("a nested {noun}", noun = tr(kind.noun())),
            None => tr!("an object that is gone"),
        }
    }

    /// The objects and all that depends on them, each after its parents.
    pub fn downstream(self, sources: impl IntoIterator<Item = Id>) -> Vec<Object<'w>> {
        let mut order = self.finishing_order(sources, |object| object.dependants().rev());
        order.reverse();
        order
    }

    /// Every object, each after its parents and otherwise in the order of making.
    pub fn in_dependency_order(self) -> Vec<Object<'w>> {
        self.upstream(self.index.entities.keys().copied())
    }

    /// The objects and all that they are made from, each after its parents.
    pub fn upstream(self, ends: impl IntoIterator<Item = Id>) -> Vec<Object<'w>> {
        self.finishing_order(ends, |object: Object<'w>| object.dependency().parents.iter().copied())
    }

    /// Whatever is made from now on has a higher identity.
    pub fn newest(self) -> Option<Id> {
        self.index.entities.keys().next_back().copied()
    }

    /// With those that have no name.
    pub fn count(self) -> usize {
        self.index.entities.len()
    }

    /// The requirements and the pinned objects, in the order of making.
    pub fn tied(self) -> impl Iterator<Item = Object<'w>> {
        self.index.tied.iter().filter_map(move |&id| self.get(id))
    }

    pub fn trailing(self) -> impl Iterator<Item = Object<'w>> {
        self.index.trailing.iter().filter_map(move |&id| self.get(id))
    }

    /// What lies in space, the geometries, and all else that has a name but no shape. Even a large figure has few.
    pub fn off_paper(self) -> impl Iterator<Item = Object<'w>> {
        self.index.off_paper.iter().filter_map(move |&id| self.get(id))
    }

    /// Depth-first, with a stack of its own so that no chain is too deep.
    fn finishing_order<Next: Iterator<Item = Id>>(
        self,
        starts: impl IntoIterator<Item = Id>,
        next: impl Fn(Object<'w>) -> Next,
    ) -> Vec<Object<'w>> {
        let (mut order, mut seen, mut path) = (Vec::new(), HashSet::new(), Vec::new());
        for start in starts {
            let mut entering = Some(start);
            loop {
                if let Some(object) = entering.filter(|&id| seen.insert(id)).and_then(|id| self.get(id)) {
                    path.push((object, next(object)));
                }
                let Some((object, neighbours)) = path.last_mut() else { break };
                entering = neighbours.next();
                if entering.is_none() {
                    order.push(*object);
                    path.pop();
                }
            }
        }
        order
    }

    pub fn sheet(self) -> &'w Sheet {
        self.world.resource()
    }

    /// No identity so far is as high as this.
    pub(super) fn made(self) -> u64 {
        self.index.made
    }

    pub fn ink(self) -> &'w super::Inking {
        self.world.resource()
    }

    pub fn macros(self) -> &'w super::Macros {
        self.world.resource()
    }

    pub fn pages(self) -> &'w super::Pages {
        self.world.resource()
    }

    pub fn views(self) -> &'w Views {
        self.world.resource()
    }

    /// The view that a hand was last in; None for a script.
    pub fn workplace(self) -> Option<usize> {
        self.index.workplace.map(|view| view.min(self.views().all.len() - 1))
    }

    /// That of the first view, or else the usual one.
    pub fn window(self) -> Window {
        self.views().all[0].window.unwrap_or_default()
    }

    /// Changes with every edit, but not with looking around.
    pub fn revision(self) -> u64 {
        self.index.revision
    }

    /// Changes whenever an object is added, removed or redefined.
    pub fn structure(self) -> u64 {
        self.index.structure
    }

    /// The same, but not for an object that is just new.
    pub(super) fn rework(self) -> u64 {
        self.index.rework
    }

    pub fn history(self) -> &'w History {
        self.world.resource()
    }
}

impl<'w> Object<'w> {
    fn component<T: bevy_ecs::prelude::Component>(self) -> &'w T {
        self.entity.get().expect("an object keeps the components it was spawned with")
    }

    pub fn name(self) -> Option<&'w str> {
        self.entity.get::<ObjectName>().map(ObjectName::as_str)
    }

    pub fn value(self) -> &'w Value {
        self.component::<Coordinates>().value()
    }

    pub fn dependency(self) -> &'w Dependency {
        self.component()
    }

    pub fn kind(self) -> Kind {
        self.dependency().kind
    }

    pub fn memory(self) -> &'w ObjectState {
        &self.component::<StoredState>().0
    }

    pub fn style(self) -> &'w Style {
        self.component()
    }

    pub fn dependants(self) -> impl DoubleEndedIterator<Item = Id> + 'w {
        self.component::<Dependants>().0.iter().copied()
    }

    pub fn record(self) -> Record {
        Record {
            name: self.name().map(String::from),
            dependency: self.dependency().clone(),
            memory: self.memory().clone(),
            style: self.style().clone(),
        }
    }
}
