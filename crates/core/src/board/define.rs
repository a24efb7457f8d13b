//! The edits that change the dependency graph: creating, redefining, renaming and deleting objects.

use std::mem::discriminant;

use poncelet_ops::{Given, Kind, ObjectState, table};

use super::{Board, Dependency, Freedom, Id, Objects, Record, Refusal, Replacement, is_name};

/// The most objects that a page can hold, including those without a name.
pub const MAX_OBJECTS: usize = 1_000_000;
pub(super) const MAX_BITMAPS: usize = 200;
/// The most pixels in all the bitmaps of a page together.
pub(super) const MAX_PIXELS: u64 = 300_000_000;

impl Objects<'_> {
    /// Checks that the page has room for one more object like this.
    pub(super) fn check_capacity(self, record: &Record) -> Result<(), Refusal> {
        let pixel_count = |state: &ObjectState| match state {
            ObjectState::Given(Given::Bitmap(bitmap)) => Some(bitmap.size().as_u64vec2().element_product()),
            _ => None,
        };
        if let Some(pixels) = pixel_count(&record.state) {
            let others = Vec::from_iter(self.all().filter_map(|object| pixel_count(object.state())));
            if others.len() >= MAX_BITMAPS || pixels + others.iter().sum::<u64>() > MAX_PIXELS {
                return Err(Refusal::TooManyPictures);
            }
        }
        if self.count() < MAX_OBJECTS { Ok(()) } else { Err(Refusal::TooManyObjects) }
    }

    /// Checks that an object would not depend on itself if it were redefined in this way.
    pub(super) fn check_acyclic(self, id: Id, dependency: &Dependency) -> Result<(), Refusal> {
        match self.downstream([id]).iter().find(|object| dependency.parents.contains(&object.id)) {
            Some(via) => Err(Refusal::Cycle { name: self.display_name(id), via: self.display_name(via.id) }),
            None => Ok(()),
        }
    }

    /// Checks that a name is well formed and that no other object than `id` has it.
    pub(super) fn check_name(self, id: Id, name: &str) -> Result<(), Refusal> {
        if !is_name(name) {
            return Err(Refusal::InvalidName(name.into()));
        }
        match self.named(name) {
            Some(other) if other.id != id => Err(Refusal::NameTaken(name.into())),
            _ => Ok(()),
        }
    }

    /// Checks that all the ids belong to objects.
    pub(super) fn check_exist(self, ids: &[Id]) -> Result<(), Refusal> {
        ids.iter().try_for_each(|&id| self.find(id).map(drop))
    }
}

impl Board<'_> {
    pub(super) fn create_or_redefine(&mut self, record: Record) -> Result<Id, Refusal> {
        let objects = self.evaluated();
        objects.check_exist(&record.dependency.parents)?;
        match record.name.as_deref().and_then(|name| objects.named(name)).map(|old| old.id) {
            Some(id) => self.redefine(id, record).map(|()| id),
            None => self.create(self.objects().next_id(), record),
        }
    }

    pub(super) fn insert(&mut self, id: Id, record: Record) -> Result<Id, Refusal> {
        let objects = self.evaluated();
        objects.check_exist(&record.dependency.parents)?;
        if objects.get(id).is_some() {
            return Err(Refusal::Inconsistent);
        }
        if let Some(name) = &record.name {
            objects.check_name(id, name)?;
        }
        self.create(id, record)
    }

    fn create(&mut self, id: Id, record: Record) -> Result<Id, Refusal> {
        self.objects().check_capacity(&record)?;
        self.reserve_id(id.0);
        self.replace(Replacement::Object(id, Some(record.into())));
        self.evaluate_new(id);
        Ok(id)
    }

    fn redefine(&mut self, id: Id, record: Record) -> Result<(), Refusal> {
        let objects = self.objects();
        let old = objects.find(id)?;
        let kind = record.dependency.kind;
        let has_new_kind = old.kind() != kind;
        let is_free = |dependency: &Dependency| dependency.freedom() == Freedom::Free;
        if is_free(old.dependency()) && is_free(&record.dependency) && !has_new_kind {
            return self.move_to(id, record.state);
        }
        objects.check_acyclic(id, &record.dependency)?;
        let former_parents = old.dependency().parents.to_vec();
        let record = Record { style: old.style().clone(), ..record };
        self.save_downstream_states([id]);
        self.replace(Replacement::Object(id, Some(record.into())));
        if has_new_kind {
            let dependants: Vec<_> =
                self.objects().downstream([id]).iter().skip(1).map(|object| object.id).collect();
            for dependant in dependants {
                self.reselect_overload(dependant, id)?;
            }
            let objects = self.objects();
            let is_map_or_deleted =
                |id| matches!(objects.kinds(&[id])[..], [] | [Kind::Collineation | Kind::Correlation]);
            let views = &objects.views().all;
            if let Some(index) = views.iter().position(|view| !view.map.is_none_or(is_map_or_deleted)) {
                return Err(Refusal::MapInUse { name: objects.display_name(id), kind, view: index + 1 });
            }
        }
        self.collect_orphans(former_parents);
        Ok(())
    }

    /// Gives an object the overload of its operation that fits, after its ancestor `changed` has changed kind.
    fn reselect_overload(&mut self, id: Id, changed: Id) -> Result<(), Refusal> {
        let objects = self.objects();
        let object = objects.find(id)?;
        let old = object.dependency();
        let overload = table::overload(old.operation.id, &objects.kinds(old.operands()));
        let Some(operation) = overload.filter(|new| new.result == old.operation.result) else {
            return Err(Refusal::KindInUse {
                name: objects.display_name(changed),
                kind: objects.find(changed)?.kind(),
                dependant: objects.display_name(id),
            });
        };
        let dependency = objects.dependency_in(old.geometry(), operation, old.operands());
        if dependency.operation == old.operation && dependency.kind == old.kind {
            return Ok(());
        }
        let mut record = object.record();
        if discriminant(&dependency.operation.formula) != discriminant(&old.operation.formula) {
            record.state = dependency.operation.initial_state(object.value().position(), 0);
        }
        self.replace(Replacement::Object(id, Some(Record { dependency, ..record }.into())));
        Ok(())
    }

    pub(super) fn rename(&mut self, id: Id, name: String) -> Result<(), Refusal> {
        let objects = self.evaluated();
        objects.check_name(id, &name)?;
        let object = objects.find(id)?;
        if object.name() != Some(&name) {
            let record = object.record().named(name);
            self.replace(Replacement::Object(id, Some(record.into())));
        }
        Ok(())
    }

    pub(super) fn delete(&mut self, id: Id) -> Result<(), Refusal> {
        let objects = self.evaluated();
        objects.find(id)?;
        let deleted = objects.downstream([id]);
        let parents = deleted.iter().flat_map(|object| object.dependency().parents.iter().copied()).collect();
        let dependants_first: Vec<_> = deleted.iter().rev().map(|object| object.id).collect();
        for id in dependants_first {
            self.replace(Replacement::Object(id, None));
        }
        self.collect_orphans(parents);
        Ok(())
    }

    /// Replaces the sheet or the views, and removes the unnamed objects that only the old ones used.
    pub(super) fn replace_and_collect_orphans(&mut self, replacement: Replacement) {
        let formerly_used = self.objects().used_by_page().collect();
        self.replace(replacement);
        self.collect_orphans(formerly_used);
    }

    /// Removes each candidate that has no name and no use. Its parents then become candidates.
    pub(super) fn collect_orphans(&mut self, mut candidates: Vec<Id>) {
        while let Some(id) = candidates.pop() {
            let objects = self.objects();
            let Some(object) = objects.get(id) else { continue };
            let is_used =
                object.dependants().next().is_some() || objects.used_by_page().any(|used| used == id);
            if object.name().is_none() && !is_used {
                candidates.extend(&object.dependency().parents);
                self.replace(Replacement::Object(id, None));
            }
        }
    }
}
