//! From an operation and its operands to objects, in the geometry that is in use.

use glam::DVec2;

use super::{Board, Dependency, Edit, Id, Object, Objects, Record, Refusal, Sheet, Style};
use crate::ops::{Given, Kind, Memory, Needs, Operation, Roots, table};

impl Record {
    pub fn free(given: Given) -> Self {
        let operation = table::free(&given);
        let kind = operation.kind_for(None);
        Self::new(
            Dependency { operation, parents: [].into_iter().collect(), has_geometry: false, kind },
            Memory::Given(given),
        )
    }

    /// Without a name or a style of its own.
    pub fn new(dependency: Dependency, memory: Memory) -> Self {
        Self { name: None, dependency, memory, style: Style::default() }
    }

    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }
}

impl Objects<'_> {
    /// What new objects are made in, unless that is Euclidean.
    pub fn geometry(self) -> Option<Id> {
        self.sheet().geometry.filter(|&id| self.get(id).is_some())
    }

    /// The geometry for a new definition of these names. What the absolute itself is made from
    /// cannot be measured against it, and keeps the geometry that it has.
    pub fn geometry_for<'a>(self, names: impl IntoIterator<Item = &'a str>) -> Option<Id> {
        let geometry = self.geometry()?;
        let mut redefined = names.into_iter().filter_map(|name| self.named(name));
        let above = redefined.find(|old| self.downstream([old.id]).iter().any(|below| below.id == geometry));
        above.map_or(Some(geometry), |old| old.dependency().geometry())
    }

    /// The geometry of an object's definition with all that is nested in it, if one matters.
    pub fn geometry_of(self, object: Object<'_>) -> Option<Option<Id>> {
        let made = object.dependency();
        let mut nested =
            made.operands().iter().filter_map(|&id| self.get(id)).filter(|part| part.name().is_none());
        let own = (made.operation.needs != Needs::Nothing).then(|| made.geometry());
        own.or_else(|| nested.find_map(|part| self.geometry_of(part)))
    }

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
            kind: operation.kind_for(operands.first().and_then(|&first| Some(self.get(first)?.kind()))),
        }
    }

    /// What there is to choose from, for an operation with several results that is defined now.
    pub fn roots(self, made: &Dependency) -> Option<Roots> {
        self.with_operands(made, |operands| made.operation.roots(operands)).ok()
    }

    /// A memory for each object to make, when no names say how many. A place asks for one.
    pub fn first_memories(self, made: &Dependency, near: Option<DVec2>) -> Vec<Memory> {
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

    /// Adds an object for each result of an operation, or for the one nearest a place.
    pub fn add_results(&mut self, made: &Dependency, near: Option<DVec2>) -> Result<Vec<Id>, Refusal> {
        let memories = self.settled().first_memories(made, near);
        let records = memories.into_iter().map(|memory| Record::new(made.clone(), memory));
        self.transaction(|board| records.map(|record| board.add(record)).collect())
    }

    /// Has what is made from now on measured against a conic, a line or a curvature; or else
    /// against the paper.
    pub fn use_geometry(&mut self, absolute: Option<Id>) -> Result<(), Refusal> {
        let objects = self.objects();
        let present = objects.geometry().and_then(|id| objects.get(id));
        if present.map(|geometry| geometry.dependency().parents[0]) == absolute {
            return Ok(());
        }
        let made = absolute.map(|absolute| {
            let operation = table::find(table::GEOMETRY, &objects.kinds(&[absolute]));
            Ok(objects.dependency_in(None, operation.ok_or(Refusal::NoAbsolute)?, &[absolute]))
        });
        self.transaction(|board| {
            let geometry = made.map(|made| board.define(Record::new(made?, Memory::None))).transpose()?;
            board.apply(Edit::Sheet(Sheet { geometry, ..board.objects().sheet().clone() })).map(drop)
        })
    }
}
