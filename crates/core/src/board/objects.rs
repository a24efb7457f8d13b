//! Read-only access to the figure.

use bevy_ecs::prelude::{Component, Entity, World};
use bevy_ecs::world::EntityRef;
use bevy_platform::collections::HashSet;
use poncelet_ops::{Kind, ObjectState, Operands, Value};

use super::history::History;
use super::object::{CurrentState, Dependants};
use super::store::Index;
use super::{
    Coordinates, Dependency, Id, InkLayer, Macros, ObjectName, Pages, Record, Refusal, Sheet, Style, Views,
    Window,
};
use crate::i18n::tr;

/// Read-only access to the figure in a world.
#[derive(Clone, Copy)]
pub struct Objects<'w> {
    pub(super) world: &'w World,
    pub(super) index: &'w Index,
}

/// Read-only access to one object.
#[derive(Clone, Copy)]
pub struct Object<'w> {
    pub id: Id,
    pub(super) entity: EntityRef<'w>,
}

impl<'w> Objects<'w> {
    /// Borrows the figure of a world. Panics unless [`Board::install`](super::Board::install) has been
    /// called on that world.
    pub fn new(world: &'w World) -> Self {
        Self { world, index: world.resource() }
    }

    /// Returns the object with this id, or `None` if it has been deleted.
    pub fn get(self, id: Id) -> Option<Object<'w>> {
        self.at_entity(id, *self.index.entities.get(&id)?)
    }

    /// Returns the object with this id, or refuses with [`Refusal::Gone`].
    pub fn find(self, id: Id) -> Result<Object<'w>, Refusal> {
        self.get(id).ok_or(Refusal::Gone)
    }

    pub(super) fn at_entity(self, id: Id, entity: Entity) -> Option<Object<'w>> {
        Some(Object { id, entity: self.world.get_entity(entity).ok()? })
    }

    /// Returns the object with this name.
    pub fn named(self, name: &str) -> Option<Object<'w>> {
        self.get(*self.index.names.get(name)?)
    }

    /// Returns every object, in order of creation.
    pub fn all(self) -> impl Iterator<Item = Object<'w>> {
        self.newer_than(None)
    }

    /// Returns the objects created after `id`, or all of them for `None`, in order of creation.
    pub fn newer_than(self, id: Option<Id>) -> impl Iterator<Item = Object<'w>> {
        let entities = self.index.entities.range(id.map_or(Id(0), |id| Id(id.0 + 1))..);
        entities.filter_map(move |(&id, &entity)| self.at_entity(id, entity))
    }

    /// Returns the named objects with their names, each after its parents, as the user sees them listed.
    pub fn listed(self) -> impl Iterator<Item = (&'w str, Object<'w>)> {
        self.in_dependency_order().into_iter().filter_map(|object| Some((object.name()?, object)))
    }

    /// Returns an object's operands, followed by its geometry if it has one.
    pub fn parents(self, object: Object<'w>) -> impl Iterator<Item = Object<'w>> {
        object.dependency().parents.iter().filter_map(move |&id| self.get(id))
    }

    pub fn parent_values(self, dependency: &Dependency) -> Vec<Value> {
        dependency.parents.iter().filter_map(|&id| Some(self.get(id)?.value().clone())).collect()
    }

    /// Calls `read` with the present values of the parents.
    pub fn with_operands<T>(self, dependency: &Dependency, read: impl FnOnce(Operands<'_>) -> T) -> T {
        Operands::with(&self.parent_values(dependency), read)
    }

    /// Returns whether an object has a name, and neither its style nor its condition hides it.
    pub fn is_shown(self, object: Object<'_>) -> bool {
        let holds = |condition: Object<'_>| *condition.value() == Value::Boolean(true);
        object.name().is_some() && !object.style().is_hidden && self.condition_of(object).is_none_or(holds)
    }

    /// Returns the condition that must hold for an object to be shown, if it has one that still exists.
    pub fn condition_of(self, object: Object<'_>) -> Option<Object<'w>> {
        self.get(object.style().condition?).filter(|condition| condition.kind() == Kind::Boolean)
    }

    /// Returns what a message calls an object: its name, or else a phrase such as "a nested point".
    pub fn display_name(self, id: Id) -> String {
        match self.get(id).map(|object| (object.name(), object.kind())) {
            Some((Some(name), _)) => name.into(),
            Some((None, kind)) => tr!("a nested {noun}", noun = tr(kind.noun())),
            None => tr!("an object that is gone"),
        }
    }

    /// Returns some objects and all that depends on them, each after its parents.
    pub fn downstream(self, sources: impl IntoIterator<Item = Id>) -> Vec<Object<'w>> {
        let mut order = self.post_order(sources, |object| object.dependants().rev());
        order.reverse();
        order
    }

    /// Returns every object, each after its parents and otherwise in order of creation.
    pub fn in_dependency_order(self) -> Vec<Object<'w>> {
        self.upstream(self.index.entities.keys().copied())
    }

    /// Returns some objects and all that they depend on, each after its parents.
    pub fn upstream(self, ends: impl IntoIterator<Item = Id>) -> Vec<Object<'w>> {
        self.post_order(ends, |object: Object<'w>| object.dependency().parents.iter().copied())
    }

    /// Searches the graph depth-first, with an explicit stack so that no chain is too deep.
    fn post_order<Neighbours: Iterator<Item = Id>>(
        self,
        starts: impl IntoIterator<Item = Id>,
        neighbours_of: impl Fn(Object<'w>) -> Neighbours,
    ) -> Vec<Object<'w>> {
        let mut order = Vec::new();
        let mut visited = HashSet::new();
        let mut stack = Vec::new();
        for start in starts {
            let mut next = Some(start);
            loop {
                if let Some(object) = next.filter(|&id| visited.insert(id)).and_then(|id| self.get(id)) {
                    stack.push((object, neighbours_of(object)));
                }
                let Some((object, neighbours)) = stack.last_mut() else { break };
                next = neighbours.next();
                if next.is_none() {
                    order.push(*object);
                    stack.pop();
                }
            }
        }
        order
    }

    /// Returns the highest id in the figure. Objects created from now on have higher ones.
    pub fn newest(self) -> Option<Id> {
        self.index.entities.keys().next_back().copied()
    }

    /// Returns the id that the next new object will get.
    pub(super) fn next_id(self) -> Id {
        Id(self.index.next_id)
    }

    /// Returns the number of objects, including those without a name.
    pub fn count(self) -> usize {
        self.index.entities.len()
    }

    pub fn sheet(self) -> &'w Sheet {
        self.world.resource()
    }

    pub fn ink(self) -> &'w InkLayer {
        self.world.resource()
    }

    pub fn macros(self) -> &'w Macros {
        self.world.resource()
    }

    pub fn pages(self) -> &'w Pages {
        self.world.resource()
    }

    pub fn views(self) -> &'w Views {
        self.world.resource()
    }

    pub fn history(self) -> &'w History {
        self.world.resource()
    }

    /// Returns the index of the view that a pointer was last in, or `None` while a script runs.
    pub fn active_view(self) -> Option<usize> {
        self.index.active_view.map(|view| view.min(self.views().all.len() - 1))
    }

    /// Returns the window of the first view, or the default window if that view has none.
    pub fn window(self) -> Window {
        self.views().all[0].window.unwrap_or_default()
    }
}

impl<'w> Object<'w> {
    fn component<T: Component>(self) -> &'w T {
        self.entity.get().expect("an object keeps the components it was spawned with")
    }

    /// Returns the name, or `None` for a nested object.
    pub fn name(self) -> Option<&'w str> {
        self.entity.get::<ObjectName>().map(ObjectName::as_str)
    }

    /// Returns the value as it was last evaluated.
    pub fn value(self) -> &'w Value {
        self.component::<Coordinates>().value()
    }

    pub fn dependency(self) -> &'w Dependency {
        self.component()
    }

    pub fn kind(self) -> Kind {
        self.dependency().kind
    }

    /// Returns what the value depends on besides the parents: free coordinates, or a choice of root.
    pub fn state(self) -> &'w ObjectState {
        &self.component::<CurrentState>().0
    }

    pub fn style(self) -> &'w Style {
        self.component()
    }

    /// Returns the objects that have this one as a parent, in order of creation.
    pub fn dependants(self) -> impl DoubleEndedIterator<Item = Id> + 'w {
        self.component::<Dependants>().0.iter().copied()
    }

    /// Returns a copy of everything that defines the object.
    pub fn record(self) -> Record {
        Record {
            name: self.name().map(String::from),
            dependency: self.dependency().clone(),
            state: self.state().clone(),
            style: self.style().clone(),
        }
    }
}
