//! Every change to the figure, whoever makes it.

use super::evaluate::Evaluator;
use super::store::Part;
use super::{Board, Dependency, Freedom, Id, Object, Record, Sheet, Style, Window};
use crate::ops::{Formula, Given, Kind, Memory, table};

/// A change to the figure. It applies whole or not at all.
#[derive(Clone, Debug)]
pub(crate) enum Edit {
    /// Makes an object. If its name is taken, that object is redefined and keeps its style.
    Define(Record),
    /// Takes a free or sliding object along the direct way to a new place.
    Move(Id, Memory),
    Restyle(Id, Style),
    /// Removes an object and all that depends on it.
    Delete(Id),
    Sheet(Sheet),
    Window(Window),
}

/// Why an edit was not made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("{name} cannot be made from {via}: that would be a cycle")]
    Cycle { name: String, via: String },
    #[error("{name} cannot become a {}, because {dependant} is made from it", .kind.noun())]
    KindInUse { name: String, kind: Kind, dependant: String },
    #[error("the object is no longer there")]
    Gone,
}

impl Refusal {
    pub fn remedy(&self) -> String {
        match self {
            Self::Cycle { name, .. } => format!("use a new name, or objects that do not depend on {name}"),
            Self::KindInUse { dependant, .. } => format!("use a new name, or first delete {dependant}"),
            Self::Gone => "make it again".into(),
        }
    }
}

impl Record {
    pub fn free(given: Given) -> Self {
        Self::new(
            Dependency { operation: table::free(given), parents: [].into_iter().collect() },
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

impl Board<'_> {
    /// Returns the object that was made or changed, if there is one.
    pub fn apply(&mut self, edit: Edit) -> Result<Option<Id>, Refusal> {
        self.transaction(|board| {
            match edit {
                Edit::Define(record) => return board.put_record(record).map(Some),
                Edit::Move(id, memory) => board.move_to(id, memory)?,
                Edit::Restyle(id, style) if board.find(id)?.style() != style => {
                    board.change(Part::Style(id, style))
                }
                Edit::Delete(id) => board.delete(id)?,
                Edit::Sheet(sheet) if *board.objects().sheet() != sheet => {
                    board.change(Part::Sheet(sheet.into()))
                }
                Edit::Window(window) => board.change(Part::Window(window.into())),
                Edit::Restyle(..) | Edit::Sheet(_) => {}
            }
            Ok(None)
        })
    }

    /// [`Edit::Define`], which always gives an object.
    pub fn define(&mut self, record: Record) -> Result<Id, Refusal> {
        self.apply(Edit::Define(record))?.ok_or(Refusal::Gone)
    }

    /// Defines an object under the next free name.
    pub fn add(&mut self, record: Record) -> Result<Id, Refusal> {
        let name = self.objects().fresh_name(record.dependency.operation);
        self.define(record.named(name))
    }

    /// Adds an object for each result of an operation.
    pub fn add_every_result(&mut self, dependency: &Dependency) -> Result<Vec<Id>, Refusal> {
        let memories: Vec<_> = match self.settled().roots(dependency) {
            Some(roots) => (0..roots.distinct()).map(|rank| Memory::Wish { near: None, rank }).collect(),
            None => vec![dependency.operation.first_memory(None, 0)],
        };
        let records = memories.into_iter().map(|memory| Record::new(dependency.clone(), memory));
        self.transaction(|board| records.map(|record| board.add(record)).collect())
    }

    /// Deletes several objects as one step, even if one is made from another.
    pub fn delete_all(&mut self, ids: &[Id]) -> Result<(), Refusal> {
        self.transaction(|board| {
            ids.iter().try_for_each(|&id| match board.apply(Edit::Delete(id)) {
                Err(Refusal::Gone) => Ok(()),
                outcome => outcome.map(drop),
            })
        })
    }

    /// Changes the style of several objects as one step.
    pub fn restyle_all(&mut self, ids: &[Id], change: impl Fn(Style) -> Style) -> Result<(), Refusal> {
        self.transaction(|board| {
            ids.iter()
                .try_for_each(|&id| board.apply(Edit::Restyle(id, change(board.find(id)?.style()))).map(drop))
        })
    }

    fn find(&self, id: Id) -> Result<Object<'_>, Refusal> {
        self.objects().get(id).ok_or(Refusal::Gone)
    }

    fn put_record(&mut self, record: Record) -> Result<Id, Refusal> {
        self.settle();
        record.dependency.parents.iter().try_for_each(|&parent| self.find(parent).map(drop))?;
        if let Some(id) = record.name.as_deref().and_then(|name| self.objects().named(name)).map(|old| old.id)
        {
            self.redefine(id, record)?;
            return Ok(id);
        }
        let id = Id(self.index().made);
        self.index().made += 1;
        self.change(Part::Object(id, Some(record.into())));
        self.settle_new(id);
        Ok(id)
    }

    fn redefine(&mut self, id: Id, record: Record) -> Result<(), Refusal> {
        let (objects, old) = (self.objects(), self.find(id)?);
        let kind = record.dependency.operation.result;
        let is_free = |dependency: &Dependency| dependency.freedom() == Freedom::Free;
        if is_free(old.dependency()) && is_free(&record.dependency) && old.kind() == kind {
            return self.move_to(id, record.memory);
        }
        if let Some(via) =
            objects.downstream([id]).iter().find(|below| record.dependency.parents.contains(&below.id))
        {
            return Err(Refusal::Cycle { name: objects.title(id), via: objects.title(via.id) });
        }
        let (former_parents, dependants) =
            (old.dependency().parents.clone(), Vec::from_iter(old.dependants()));
        let record = Record { style: old.style(), ..record };
        self.keep_memories_below(id);
        self.change(Part::Object(id, Some(record.into())));
        dependants.into_iter().try_for_each(|dependant| self.rebind(dependant, id))?;
        self.remove_orphans(former_parents.into_vec());
        Ok(())
    }

    /// After a parent has changed its kind: picks the entry of the same name that takes it.
    fn rebind(&mut self, id: Id, parent: Id) -> Result<(), Refusal> {
        let (objects, object) = (self.objects(), self.find(id)?);
        let kinds: Vec<_> = objects.parents(object).map(Object::kind).collect();
        let old = object.dependency().operation;
        if old.accepts(&kinds) {
            return Ok(());
        }
        let Some(operation) = table::find(old.name, &kinds).filter(|new| new.result == old.result) else {
            let (name, dependant) = (objects.title(parent), objects.title(id));
            return Err(Refusal::KindInUse { name, kind: self.find(parent)?.kind(), dependant });
        };
        let mut record = object.record();
        record.dependency.operation = operation;
        record.memory = match (operation.formula, record.memory) {
            (Formula::Several(_), trace @ Memory::Trace(_)) => trace,
            _ => operation.first_memory(object.value().position(), 0),
        };
        self.change(Part::Object(id, Some(record.into())));
        Ok(())
    }

    fn move_to(&mut self, id: Id, memory: Memory) -> Result<(), Refusal> {
        // Each leg of a path is traced on its own, so that no corner is cut.
        if !self.world.resource::<Evaluator>().can_add_move(id) {
            self.settle();
        }
        if *self.find(id)?.memory() == memory {
            return Ok(());
        }
        if self.history().moved.insert(id) {
            self.settle();
            self.keep_memories_below(id);
        }
        self.world.resource_mut::<Evaluator>().add_move(id, memory);
        self.index().revision += 1;
        Ok(())
    }

    /// Undo restores the choice of roots, rather than tracing its way back.
    fn keep_memories_below(&mut self, id: Id) {
        let below =
            self.objects().downstream([id]).into_iter().filter(|object| *object.memory() != Memory::None);
        let parts: Vec<_> =
            below.map(|object| Part::Memory(object.id, object.memory().clone().into())).collect();
        parts.into_iter().for_each(|part| self.keep(part));
    }

    fn delete(&mut self, id: Id) -> Result<(), Refusal> {
        self.settle();
        self.find(id)?;
        let doomed = self.objects().downstream([id]);
        let parents = doomed.iter().flat_map(|object| object.dependency().parents.iter().copied()).collect();
        let ids: Vec<_> = doomed.iter().rev().map(|object| object.id).collect();
        ids.into_iter().for_each(|id| self.change(Part::Object(id, None)));
        self.remove_orphans(parents);
        Ok(())
    }

    /// An object without a name lives only as long as something is made from it.
    fn remove_orphans(&mut self, mut suspects: Vec<Id>) {
        while let Some(id) = suspects.pop() {
            let Ok(object) = self.find(id) else { continue };
            if object.name().is_none() && object.dependants().next().is_none() {
                suspects.extend(&object.dependency().parents);
                self.change(Part::Object(id, None));
            }
        }
    }
}
