//! Every change to the figure, whoever makes it.

use std::mem::discriminant;
use std::sync::Arc;

use poncelet_ops::{Given, Kind, ObjectState, table};

use super::evaluate::Evaluator;
use super::object::StoredState;
use super::store::Part;
use super::{Board, Dependency, Freedom, Id, Macro, Object, Record, Scribble, Sheet, Style, View, Views};
use crate::i18n::tr;

pub const MAX_OBJECTS: usize = 1_000_000;
const MAX_BITMAPS: usize = 200;
const MAX_PIXELS: u64 = 300_000_000;

/// A change to the figure. It applies whole or not at all.
#[derive(Clone, Debug)]
pub enum Edit {
    /// Makes an object. If its name is taken, that object is redefined and keeps its style.
    Define(Record),
    /// Takes a free or sliding object along the direct way to a new place.
    Move(Id, ObjectState),
    /// The same for several at once.
    MoveAll(Vec<(Id, ObjectState)>),
    /// Puts an object, and any below it, straight into other states, with no way between.
    Jump(Id, Vec<(Id, ObjectState)>),
    /// The same for any objects.
    JumpAll(Vec<(Id, ObjectState)>),
    Restyle(Id, Style),
    Rename(Id, String),
    /// Removes an object and all that depends on it.
    Delete(Id),
    Sheet(Sheet),
    Views(Views),
    /// Puts a macro of this name into the document, or takes it out.
    Macro(String, Option<Arc<Macro>>),
}

/// Why an edit was not made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error("{}", tr!("{name} cannot be made from {via}: that would be a cycle", name, via))]
    Cycle { name: String, via: String },
    #[error("{}", tr!("{name} cannot become a {noun}, because {dependant} is made from it", name, noun = tr(kind.noun()), dependant))]
    KindInUse { name: String, kind: Kind, dependant: String },
    #[error("{}", tr!("{name} cannot become a {noun}, because view {view} looks through it", name, noun = tr(kind.noun()), view))]
    MapInUse { name: String, kind: Kind, view: usize },
    #[error("{}", tr!("\"{name}\" is no name", name = _0))]
    NoName(String),
    #[error("{}", tr!("another object is called {name}", name = _0))]
    NameTaken(String),
    #[error("only a conic, a line or a number gives a geometry")]
    NoAbsolute,
    #[error("{}", tr!("a page holds at most {limit} objects, with those that have no name", limit = MAX_OBJECTS))]
    TooManyObjects,
    #[error("{}", tr!("a page holds at most {limit} pictures, with {pixels} megapixels in all", limit = MAX_BITMAPS, pixels = MAX_PIXELS / 1_000_000))]
    TooManyPictures,
    #[error("the object is no longer there")]
    Gone,
}

impl Refusal {
    pub fn remedy(&self) -> String {
        match self {
            Self::Cycle { name, .. } => tr!("use a new name, or objects that do not depend on {name}", name),
            Self::KindInUse { dependant, .. } => {
                tr!("use a new name, or first delete {dependant}", dependant)
            }
            Self::MapInUse { .. } => tr!("use a new name, or first take the map out of that view"),
            Self::NoName(_) => tr!("use a letter, followed by letters, digits and primes"),
            Self::NameTaken(name) => tr!("choose another name, or first rename {name}", name),
            Self::NoAbsolute => {
                tr!("write Euclidean, Hyperbolic or Elliptic, or name a conic, a line or a number")
            }
            Self::TooManyObjects | Self::TooManyPictures => tr!("split the figure"),
            Self::Gone => tr!("make it again"),
        }
    }
}

impl Board<'_> {
    /// Returns the object that was made or changed, if there is one.
    pub fn apply(&mut self, edit: Edit) -> Result<Option<Id>, Refusal> {
        self.transaction(|board| {
            match edit {
                Edit::Define(record) => return board.put_record(record).map(Some),
                Edit::Move(id, memory) => board.move_to(id, memory)?,
                Edit::MoveAll(moves) => board.move_all(moves)?,
                Edit::Jump(id, memories) => board.jump(&[id], memories)?,
                Edit::JumpAll(memories) => {
                    board.jump(&Vec::from_iter(memories.iter().map(|(id, _)| *id)), memories)?
                }
                Edit::Restyle(id, style) if *board.find(id)?.style() != style => {
                    board.change(Part::Style(id, style))
                }
                Edit::Rename(id, name) => board.rename(id, name)?,
                Edit::Macro(name, new)
                    if board.objects().macros().own.get(&name.to_lowercase()) != new.as_ref() =>
                {
                    board.change(Part::Macro(name.to_lowercase(), new))
                }
                Edit::Delete(id) => board.delete(id)?,
                Edit::Sheet(sheet) if *board.objects().sheet() != sheet => {
                    board.replace(Part::Sheet(sheet.into()))
                }
                Edit::Views(views) if *board.objects().views() != views => {
                    board.replace(Part::Views(views.into()))
                }
                Edit::Restyle(..) | Edit::Sheet(_) | Edit::Views(_) | Edit::Macro(..) => {}
            }
            Ok(None)
        })
    }

    /// [`Edit::Define`], which always gives an object.
    pub fn define(&mut self, record: Record) -> Result<Id, Refusal> {
        self.apply(Edit::Define(record))?.ok_or(Refusal::Gone)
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
            ids.iter().try_for_each(|&id| {
                board.apply(Edit::Restyle(id, change(board.find(id)?.style().clone()))).map(drop)
            })
        })
    }

    pub fn write(&mut self, scribble: Scribble) {
        let key = self.index().made;
        self.index().made += 1;
        self.hold();
        self.change(Part::Ink(key, Some(scribble.into())));
        self.release();
    }

    /// Removes the ink that `is_meant`, as one step.
    pub fn erase(&mut self, is_meant: impl Fn(&Scribble) -> bool) {
        self.rewrite(|scribble| (!is_meant(scribble)).then_some(scribble.view));
    }

    /// Gives each stroke of ink the view that `view_of` says, or removes it.
    fn rewrite(&mut self, view_of: impl Fn(&Scribble) -> Option<usize>) {
        let changed = self
            .objects()
            .ink()
            .all()
            .map(|(key, own)| (key, own, view_of(own)))
            .filter(|(_, own, view)| *view != Some(own.view));
        let parts = Vec::from_iter(changed.map(|(key, own, view)| {
            Part::Ink(key, view.map(|view| Scribble { view, ..own.clone() }.into()))
        }));
        self.hold();
        parts.into_iter().for_each(|part| self.change(part));
        self.release();
    }

    /// With the ink on it.
    pub fn close_view(&mut self, view: usize) -> Result<(), Refusal> {
        let mut views = self.objects().views().clone();
        views.all.remove(view);
        self.transaction(|board| {
            board.rewrite(|own| (own.view != view).then(|| own.view - usize::from(own.view > view)));
            board.apply(Edit::Views(views)).map(drop)
        })
    }

    fn rename(&mut self, id: Id, name: String) -> Result<(), Refusal> {
        match self.settled().named(&name).map(|other| other.id) {
            _ if !super::is_name(&name) => return Err(Refusal::NoName(name)),
            Some(other) if other != id => return Err(Refusal::NameTaken(name)),
            Some(_) => {}
            None => {
                let record = self.find(id)?.record().named(name);
                self.change(Part::Object(id, Some(record.into())));
            }
        }
        Ok(())
    }

    /// Changes one view as a step of undo.
    pub fn change_view(&mut self, view: usize, change: impl FnOnce(&mut View)) -> Result<(), Refusal> {
        let mut views = self.objects().views().clone();
        change(views.all.get_mut(view).ok_or(Refusal::Gone)?);
        self.apply(Edit::Views(views)).map(drop)
    }

    /// Changes the sheet or the views, and lets go of what only they had kept.
    fn replace(&mut self, part: Part) {
        let former = self.objects().supports().collect();
        self.change(part);
        self.remove_orphans(former);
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
        self.check_room(&record)?;
        let id = Id(self.index().made);
        self.index().made += 1;
        self.change(Part::Object(id, Some(record.into())));
        self.settle_new(id);
        Ok(id)
    }

    fn check_room(&self, record: &Record) -> Result<(), Refusal> {
        let pixels = |memory: &ObjectState| match memory {
            ObjectState::Given(Given::Bitmap(bitmap)) => Some(bitmap.size().as_u64vec2().element_product()),
            _ => None,
        };
        if let Some(own) = pixels(&record.memory) {
            let others = Vec::from_iter(self.objects().all().filter_map(|object| pixels(object.memory())));
            if others.len() >= MAX_BITMAPS || own + others.iter().sum::<u64>() > MAX_PIXELS {
                return Err(Refusal::TooManyPictures);
            }
        }
        (self.objects().count() < MAX_OBJECTS).then_some(()).ok_or(Refusal::TooManyObjects)
    }

    fn redefine(&mut self, id: Id, record: Record) -> Result<(), Refusal> {
        let (objects, old) = (self.objects(), self.find(id)?);
        let kind = record.dependency.kind;
        let is_free = |dependency: &Dependency| dependency.freedom() == Freedom::Free;
        if is_free(old.dependency()) && is_free(&record.dependency) && old.kind() == kind {
            return self.move_to(id, record.memory);
        }
        if let Some(via) =
            objects.downstream([id]).iter().find(|below| record.dependency.parents.contains(&below.id))
        {
            return Err(Refusal::Cycle { name: objects.title(id), via: objects.title(via.id) });
        }
        let (former_parents, has_new_kind) = (old.dependency().parents.clone(), old.kind() != kind);
        let record = Record { style: old.style().clone(), ..record };
        self.keep_memories_below([id]);
        self.change(Part::Object(id, Some(record.into())));
        if has_new_kind {
            let below: Vec<_> =
                self.objects().downstream([id]).iter().skip(1).map(|object| object.id).collect();
            below.into_iter().try_for_each(|dependant| self.rebind(dependant, id))?;
            let objects = self.objects();
            let is_map =
                |id| matches!(objects.kinds(&[id])[..], [] | [Kind::Collineation | Kind::Correlation]);
            if let Some(view) = objects.views().all.iter().position(|view| !view.map.is_none_or(is_map)) {
                return Err(Refusal::MapInUse { name: objects.title(id), kind, view: view + 1 });
            }
        }
        self.remove_orphans(former_parents.into_vec());
        Ok(())
    }

    /// After an object above it has changed its kind: picks the entry of the same name that fits.
    fn rebind(&mut self, id: Id, changed: Id) -> Result<(), Refusal> {
        let (objects, object) = (self.objects(), self.find(id)?);
        let old = object.dependency();
        let found = table::find(old.operation.name(), &objects.kinds(old.operands()));
        let Some(operation) = found.filter(|new| new.result == old.operation.result) else {
            let (name, dependant) = (objects.title(changed), objects.title(id));
            return Err(Refusal::KindInUse { name, kind: self.find(changed)?.kind(), dependant });
        };
        let dependency = objects.dependency_in(old.geometry(), operation, old.operands());
        if dependency.operation == old.operation && dependency.kind == old.kind {
            return Ok(());
        }
        let mut record = object.record();
        if discriminant(&dependency.operation.formula) != discriminant(&old.operation.formula) {
            record.memory = dependency.operation.first_memory(object.value().position(), 0);
        }
        self.change(Part::Object(id, Some(Record { dependency, ..record }.into())));
        Ok(())
    }

    fn jump(&mut self, sources: &[Id], memories: Vec<(Id, ObjectState)>) -> Result<(), Refusal> {
        self.begin_moving(sources)?;
        for (below, memory) in memories {
            if let Some(mut remembered) = self.component::<StoredState>(below) {
                remembered.0 = memory;
            }
        }
        sources.iter().for_each(|&id| self.world.resource_mut::<Evaluator>().mark(id));
        self.index().revision += 1;
        Ok(())
    }

    fn begin_moving(&mut self, ids: &[Id]) -> Result<(), Refusal> {
        self.settle();
        ids.iter().try_for_each(|&id| self.find(id).map(drop))?;
        let first_moved = Vec::from_iter(ids.iter().copied().filter(|&id| self.history().moved.insert(id)));
        self.keep_memories_below(first_moved);
        Ok(())
    }

    fn move_to(&mut self, id: Id, memory: ObjectState) -> Result<(), Refusal> {
        // Each leg of a path is traced on its own, so that no corner is cut.
        if !self.world.resource::<Evaluator>().can_add_move(id) {
            self.settle();
        }
        if *self.find(id)?.memory() == memory {
            return Ok(());
        }
        if self.history().moved.insert(id) {
            self.settle();
            self.keep_memories_below([id]);
        }
        self.world.resource_mut::<Evaluator>().add_move(id, memory);
        self.index().revision += 1;
        Ok(())
    }

    fn move_all(&mut self, moves: Vec<(Id, ObjectState)>) -> Result<(), Refusal> {
        self.begin_moving(&Vec::from_iter(moves.iter().map(|(id, _)| *id)))?;
        let mut evaluator = self.world.resource_mut::<Evaluator>();
        moves.into_iter().for_each(|(id, memory)| evaluator.add_move(id, memory));
        self.index().revision += 1;
        Ok(())
    }

    /// Undo restores the choice of roots, rather than tracing its way back.
    fn keep_memories_below(&mut self, ids: impl IntoIterator<Item = Id>) {
        let below =
            self.objects().downstream(ids).into_iter().filter(|object| *object.memory() != ObjectState::None);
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

    /// An object without a name lives only as long as something is made from it, or in it.
    pub fn remove_orphans(&mut self, mut suspects: Vec<Id>) {
        while let Some(id) = suspects.pop() {
            let Ok(object) = self.find(id) else { continue };
            let is_used =
                object.dependants().next().is_some() || self.objects().supports().any(|kept| kept == id);
            if object.name().is_none() && !is_used {
                suspects.extend(&object.dependency().parents);
                self.change(Part::Object(id, None));
            }
        }
    }
}
