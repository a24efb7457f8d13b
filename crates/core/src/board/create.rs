//! Helpers that turn an operation and its operands into new objects, in the geometry that is in use.

use glam::DVec2;
use poncelet_ops::{Given, Kind, Needs, ObjectState, Operation, Roots, table};
use smallvec::SmallVec;

use super::{Board, Dependency, Edit, Id, Objects, Record, Refusal, Style};

impl Record {
    /// Returns the record of an unnamed free object with this value.
    pub fn free(given: Given) -> Self {
        let operation = table::free(&given);
        let kind = operation.result_kind(None);
        let dependency = Dependency { operation, parents: SmallVec::new(), has_geometry: false, kind };
        Self::new(dependency, ObjectState::Given(given))
    }

    /// Returns the record of an unnamed object with the default style.
    pub fn new(dependency: Dependency, state: ObjectState) -> Self {
        Self { name: None, dependency, state, style: Style::default() }
    }

    /// Returns the record with a name.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }
}

impl Objects<'_> {
    /// Returns the kinds of some objects, leaving out those that have been deleted.
    pub fn kinds(self, ids: &[Id]) -> Vec<Kind> {
        ids.iter().filter_map(|&id| Some(self.get(id)?.kind())).collect()
    }

    /// Returns the dependency of a new object in the geometry that is in use.
    pub fn dependency(self, operation: &'static Operation, operands: &[Id]) -> Dependency {
        self.dependency_in(self.geometry(), operation, operands)
    }

    /// Returns the dependency of a new object in a given geometry, where `None` is Euclidean.
    pub fn dependency_in(
        self,
        geometry: Option<Id>,
        operation: &'static Operation,
        operands: &[Id],
    ) -> Dependency {
        let geometry = geometry.filter(|_| operation.needs != Needs::Nothing);
        let operand_kind =
            operands.get(operation.result_kind_operand()).and_then(|&id| Some(self.get(id)?.kind()));
        Dependency {
            operation: geometry.and(operation.non_euclidean).unwrap_or(operation),
            parents: operands.iter().copied().chain(geometry).collect(),
            has_geometry: geometry.is_some(),
            kind: operation.result_kind(operand_kind),
        }
    }

    /// Returns the present results of an operation that has several, or `None` if they are undefined
    /// or it has only one.
    pub fn roots(self, dependency: &Dependency) -> Option<Roots> {
        self.with_operands(dependency, |operands| dependency.operation.roots(operands)).ok()
    }

    /// Returns an initial state for each object to create, when the user has not said how many: one
    /// for each usual result, or only the one nearest `near` if that is given.
    pub fn initial_states(self, dependency: &Dependency, near: Option<DVec2>) -> Vec<ObjectState> {
        let count = match near {
            Some(_) => 1,
            None => self.roots(dependency).map_or(1, |roots| roots.default_count().max(1)),
        };
        (0..count).map(|rank| dependency.operation.initial_state(near, rank)).collect()
    }
}

impl Board<'_> {
    /// Defines an object under the next free name.
    pub fn add(&mut self, record: Record) -> Result<Id, Refusal> {
        let name = self.objects().fresh_name(&record.dependency);
        self.define(record.named(name))
    }

    /// Names and hides a nested object, so that it survives when nothing depends on it. Does nothing
    /// to an object that has a name.
    pub fn name_and_hide(&mut self, id: Id) -> Result<(), Refusal> {
        let object = self.objects().find(id)?;
        if object.name().is_none() {
            self.apply(Edit::Rename(id, self.objects().fresh_name(object.dependency())))?;
            self.apply(Edit::Restyle(id, Style { is_hidden: true, ..Style::default() }))?;
        }
        Ok(())
    }

    /// Adds an object for each result of an operation, or only for the result nearest `near`.
    pub fn add_results(&mut self, dependency: &Dependency, near: Option<DVec2>) -> Result<Vec<Id>, Refusal> {
        let states = self.evaluated().initial_states(dependency, near);
        let records = states.into_iter().map(|state| Record::new(dependency.clone(), state));
        self.transaction(|board| records.map(|record| board.add(record)).collect())
    }
}
