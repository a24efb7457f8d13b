//! [`Edit`], the description of a change as data, and the one function that applies it.

use std::sync::Arc;

use glam::DVec2;
use poncelet_ops::ObjectState;
use serde::{Deserialize, Serialize};

use super::{
    Board, Id, InkStroke, Macro, PageContent, Record, Refusal, Replacement, Sheet, Style, View, Views, stored,
};

/// A change to the document. It is applied whole or not at all.
///
/// An edit that was deserialised must be applied with [`Board::apply_received`], which validates it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Edit {
    /// Creates an object with the next free id. If its name is taken, the object of that name is
    /// redefined instead, and keeps its style.
    Define(Record),
    /// Creates an object with the given id, so that it has the same id on every board.
    Insert(Id, Record),
    /// Moves a free or sliding object straight to a new state. The roots that depend on it are traced
    /// along the way.
    Move(Id, #[serde(with = "stored::state")] ObjectState),
    /// Moves several free or sliding objects simultaneously, as `Move` does one.
    MoveAll(#[serde(with = "stored::state::list")] Vec<(Id, ObjectState)>),
    /// Sets the states of an object and of objects that depend on it, without tracing.
    Jump(Id, #[serde(with = "stored::state::list")] Vec<(Id, ObjectState)>),
    /// Sets the states of any objects, without tracing.
    JumpAll(#[serde(with = "stored::state::list")] Vec<(Id, ObjectState)>),
    Restyle(Id, Style),
    Rename(Id, String),
    /// Removes an object and all that depends on it.
    Delete(Id),
    /// Removes those of these objects that have no name and no use, and then their parents likewise.
    RemoveOrphans(Vec<Id>),
    /// Replaces the settings and the story of the page.
    Sheet(Sheet),
    /// Replaces the views of the page.
    Views(Views),
    /// Stores a macro under this name in the document, or removes it.
    Macro(String, Option<Arc<Macro>>),
    /// Adds a stroke of ink under the next free key.
    AddInk(Arc<InkStroke>),
    /// Sets or removes the strokes of ink with these keys.
    SetInk(Vec<(u64, Option<Arc<InkStroke>>)>),
    /// Overwrites parts of the page, in order. This is how undo and redo appear in the edit log, so
    /// that the receiving board needs no history of its own.
    Replace(Vec<Replacement>),

    /// Replaces the view with this index after a pan, zoom or tilt. Like the two edits below it, this
    /// is navigation: it is not undone, and does not count as unsaved work.
    NavigateView(usize, View),
    /// Replaces all the views, as navigation.
    NavigateViews(Views),
    /// Moves the borders between the views, as navigation. See [`Views::split`].
    SetSplit(DVec2),

    /// Adds a blank page or a copy after the current page, and turns to it. Like the edits below it,
    /// this is not a step of undo, because each page has its own history.
    AddPage {
        is_copy: bool,
    },
    /// Inserts a page at an index, without turning to it.
    InsertPage(usize, PageContent),
    /// Makes the page with this index the current one.
    TurnToPage(usize),
    /// Exchanges the current page with the page at this index.
    MovePage(usize),
    /// Removes the current page and turns to a neighbour.
    RemovePage,
    /// Puts back the page that was last removed, and turns to it.
    RestorePage,
    /// Replaces the whole document by one blank page, with no macros and no history.
    Clear,
}

impl Edit {
    /// Returns whether undo, or the failure of a transaction, reverses this edit.
    pub(super) fn is_undoable(&self) -> bool {
        !matches!(
            self,
            Self::NavigateView(..)
                | Self::NavigateViews(_)
                | Self::SetSplit(_)
                | Self::AddPage { .. }
                | Self::InsertPage(..)
                | Self::TurnToPage(_)
                | Self::MovePage(_)
                | Self::RemovePage
                | Self::RestorePage
                | Self::Clear
        )
    }
}

impl Board<'_> {
    /// Applies an edit that this program has built. Returns the object that it created or redefined, if any.
    pub fn apply(&mut self, edit: Edit) -> Result<Option<Id>, Refusal> {
        if !self.is_logging_edits() {
            return self.transaction(|board| board.perform(edit));
        }
        let next_id = self.objects().next_id();
        let defined = self.transaction(|board| board.perform(edit.clone()))?;
        self.log_applied(edit, next_id);
        Ok(defined)
    }

    /// Does the work of [`Self::apply`]. Nothing that it calls may call `apply`, or the log would hold
    /// the change twice.
    fn perform(&mut self, edit: Edit) -> Result<Option<Id>, Refusal> {
        match edit {
            Edit::Define(record) => return self.create_or_redefine(record).map(Some),
            Edit::Insert(id, record) => return self.insert(id, record).map(Some),
            Edit::Move(id, state) => self.move_to(id, state)?,
            Edit::MoveAll(moves) => self.move_all(moves)?,
            Edit::Jump(id, states) => self.jump(&[id], states)?,
            Edit::JumpAll(states) => self.jump(&Vec::from_iter(states.iter().map(|(id, _)| *id)), states)?,
            Edit::Restyle(id, style) => {
                if *self.objects().find(id)?.style() != style {
                    self.replace(Replacement::Style(id, style));
                }
            }
            Edit::Rename(id, name) => self.rename(id, name)?,
            Edit::Delete(id) => self.delete(id)?,
            Edit::RemoveOrphans(candidates) => self.collect_orphans(candidates),
            Edit::Sheet(sheet) => {
                if *self.objects().sheet() != sheet {
                    self.replace_and_collect_orphans(Replacement::Sheet(sheet.into()));
                }
            }
            Edit::Views(views) => {
                if *self.objects().views() != views {
                    self.replace_and_collect_orphans(Replacement::Views(views.into()));
                }
            }
            Edit::Macro(name, definition) => {
                let key = name.to_lowercase();
                if self.objects().macros().document.get(&key) != definition.as_ref() {
                    self.replace(Replacement::Macro(key, definition));
                }
            }
            Edit::AddInk(stroke) => self.set_ink(vec![(self.objects().next_id().0, Some(stroke))]),
            Edit::SetInk(strokes) => self.set_ink(strokes),
            Edit::Replace(replacements) => self.replace_validated(replacements)?,
            Edit::NavigateView(index, view) => self.overwrite_view(index, view)?,
            Edit::NavigateViews(views) => self.overwrite_views(views),
            Edit::SetSplit(split) => self.world.resource_mut::<Views>().set_split(split),
            Edit::AddPage { is_copy } => self.open_new_page(is_copy)?,
            Edit::InsertPage(index, content) => self.insert_page(index, content)?,
            Edit::TurnToPage(index) => self.open_page(index)?,
            Edit::MovePage(index) => self.swap_current_page(index)?,
            Edit::RemovePage => self.remove_current_page()?,
            Edit::RestorePage => self.reopen_removed_page()?,
            Edit::Clear => self.clear_document(),
        }
        Ok(None)
    }

    /// Applies [`Edit::Define`], and returns the object that was created or redefined.
    pub fn define(&mut self, record: Record) -> Result<Id, Refusal> {
        self.apply(Edit::Define(record))?.ok_or(Refusal::Gone)
    }

    /// Deletes several objects as one step of undo, even if one of them depends on another.
    pub fn delete_all(&mut self, ids: &[Id]) -> Result<(), Refusal> {
        self.transaction(|board| {
            for &id in ids {
                match board.apply(Edit::Delete(id)) {
                    Ok(_) | Err(Refusal::Gone) => {}
                    Err(refusal) => return Err(refusal),
                }
            }
            Ok(())
        })
    }

    /// Changes the style of several objects as one step of undo.
    pub fn restyle_all(&mut self, ids: &[Id], change: impl Fn(Style) -> Style) -> Result<(), Refusal> {
        self.transaction(|board| {
            for &id in ids {
                let style = change(board.objects().find(id)?.style().clone());
                board.apply(Edit::Restyle(id, style))?;
            }
            Ok(())
        })
    }

    /// Applies [`Edit::RemoveOrphans`]. An unnamed object should live only while something uses it.
    pub fn remove_orphans(&mut self, mut candidates: Vec<Id>) {
        candidates.retain(|&id| self.objects().get(id).is_some());
        if !candidates.is_empty() {
            self.apply_or_report(Edit::RemoveOrphans(candidates));
        }
    }

    /// Applies [`Edit::Clear`].
    pub fn clear(&mut self) {
        self.apply_or_report(Edit::Clear);
    }
}
