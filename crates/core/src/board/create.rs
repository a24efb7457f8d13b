//! From an operation and its operands to objects, in the geometry that is in use.

use glam::DVec2;
use poncelet_ops::{Given, Kind, Needs, ObjectState, Operation, Roots, table};

use super::{Board, Dependency, Edit, Id, Objects, Record, Refusal, Style};

impl Record {
    pub fn free(given: Given) -> Self {
        let operation = table::free(&given);
        let kind = operation.kind_for(None);
        Self::new(
            Dependency { operation, parents: [].into_iter().collect(), has_geometry: false, kind },
            ObjectState::Given(given),
        )
    }

    /// Without a name or a style of its own.
    pub fn new(dependency: Dependency, memory: ObjectState) -> Self {
        Self { name: None, dependency, memory, style: Style::default() }
    }

    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }
}

impl Objects<'_> {
    pub fn kinds(self, ids: &[Id]) -> Vec<Kind> {
        ids.iter().filter_map(|&id| Some(self.get(id)?.kind())).collect()
    }

    pub fn dependency(self, operation: &'static Operation, operands: &[Id]) -> Dependency {
        self.dependency_in(self.geometry(), operation, operands)
    }

    pub fn dependency_in(
        self,
        geometry: Option<Id>,
        operation: &'static Operation,
        operands: &[Id],
    ) -> Dependency {
        let geometry = geometry.filter(|_| operation.needs != Needs::Nothing);
        Dependency {
            operation: geometry.and(operation.general).unwrap_or(operation),
            parents: operands.iter().copied().chain(geometry).collect(),
            has_geometry: geometry.is_some(),
            kind: operation
                .kind_for(operands.get(operation.model()).and_then(|&model| Some(self.get(model)?.kind()))),
        }
    }

    /// What there is to choose from, for an operation with several results that is defined now.
    pub fn roots(self, made: &Dependency) -> Option<Roots> {
        self.with_operands(made, |operands| made.operation.roots(operands)).ok()
    }

    /// A memory for each object to make, when no names say how many. A place asks for one.
    pub fn first_memories(self, made: &Dependency, near: Option<DVec2>) -> Vec<ObjectState> {
        let count =
            near.is_none().then(|| self.roots(made)).flatten().map_or(1, |roots| roots.wanted().max(1));
        (0..count).map(|rank| made.operation.first_memory(near, rank)).collect()
    }
}

impl Board<'_> {
    /// Defines an object under the next free name.
    pub fn add(&mut self, record: Record) -> Result<Id, Refusal> {
        let name = self.objects().fresh_name(&record.dependency);
        self.define(record.named(name))
    }

    /// Gives a nested object a name and hides it, so that it lasts though nothing is made from it.
    pub fn keep_hidden(&mut self, id: Id) -> Result<(), Refusal> {
        let object = self.objects().get(id).ok_or(Refusal::Gone)?;
        if object.name().is_none() {
            self.apply(Edit::Rename(id, self.objects().fresh_name(object.dependency())))?;
            self.apply(Edit::Restyle(id, Style { is_hidden: true, ..Style::default() }))?;
        }
        Ok(())
    }

    /// Adds an object for each result of an operation, or for the one nearest a place.
    pub fn add_results(&mut self, made: &Dependency, near: Option<DVec2>) -> Result<Vec<Id>, Refusal> {
        let memories = self.settled().first_memories(made, near);
        let records = memories.into_iter().map(|memory| Record::new(made.clone(), memory));
        self.transaction(|board| records.map(|record| board.add(record)).collect())
    }
}
