//! An optional log of the edits that a board applies, from which another board can follow it.
//!
//! The log leaves out what a trial or a failed transaction has taken back. It gives every new object
//! and stroke its id, and records undo and redo by their effect.

use std::mem;

use bevy_ecs::prelude::Resource;

use super::{Board, Edit, Id, PageContent, Replacement};

/// The logged edits that have not been taken yet. The resource is absent while nobody listens.
#[derive(Resource, Default)]
struct EditLog {
    edits: Vec<Edit>,
    /// Increases whenever the edits so far can no longer be cancelled by dropping them from the log.
    epoch: u64,
}

/// A position in the edit log.
#[derive(Clone, Copy)]
pub(super) struct LogPosition {
    length: usize,
    epoch: u64,
}

impl Board<'_> {
    /// Starts to log the edits that are applied, for [`Self::take_edits`].
    pub fn start_edit_log(&mut self) {
        self.world.init_resource::<EditLog>();
    }

    /// Stops logging edits, and discards those that have not been taken.
    pub fn stop_edit_log(&mut self) {
        self.world.remove_resource::<EditLog>();
    }

    /// Removes and returns the logged edits, oldest first.
    ///
    /// Applied in order to a board with the same contents, they make the same changes there.
    pub fn take_edits(&mut self) -> Vec<Edit> {
        self.seal_edit_log();
        self.world.get_resource_mut::<EditLog>().map(|mut log| mem::take(&mut log.edits)).unwrap_or_default()
    }

    pub(super) fn is_logging_edits(&self) -> bool {
        self.world.contains_resource::<EditLog>()
    }

    /// Logs an edit that has just been applied, in a form that does not depend on this board's id
    /// counter or on its removed pages. `next_id` is the value that the counter had before the edit.
    pub(super) fn log_applied(&mut self, edit: Edit, next_id: Id) {
        if !edit.is_undoable() {
            self.seal_edit_log();
        }
        match edit {
            Edit::Define(record) if self.objects().get(next_id).is_some() => {
                self.log(Edit::Insert(next_id, record));
            }
            Edit::AddInk(stroke) => self.log(Edit::SetInk(vec![(next_id.0, Some(stroke))])),
            Edit::RestorePage => {
                let index = self.objects().pages().current();
                let content = PageContent::from(self.copy_page());
                self.log(Edit::InsertPage(index, content));
                self.log(Edit::TurnToPage(index));
            }
            edit => self.log(edit),
        }
    }

    /// Logs replacements that undo, redo or a roll-back is about to make.
    pub(super) fn log_replacements<'r>(&mut self, replacements: impl Iterator<Item = &'r Replacement>) {
        if self.is_logging_edits() {
            let replacements: Vec<_> = replacements.cloned().collect();
            if !replacements.is_empty() {
                self.seal_edit_log();
                self.log(Edit::Replace(replacements));
            }
        }
    }

    fn log(&mut self, edit: Edit) {
        if let Some(mut log) = self.world.get_resource_mut::<EditLog>() {
            log.edits.push(edit);
        }
    }

    /// Returns the end of the log, or `None` if there is no log.
    pub(super) fn log_position(&self) -> Option<LogPosition> {
        let log = self.world.get_resource::<EditLog>()?;
        Some(LogPosition { length: log.edits.len(), epoch: log.epoch })
    }

    /// Notes that something has happened which a roll-back would not reverse, or which the listener
    /// has already seen. From now on the log cannot be truncated to an earlier position.
    pub(super) fn seal_edit_log(&mut self) {
        if let Some(mut log) = self.world.get_resource_mut::<EditLog>() {
            log.epoch += 1;
        }
    }

    /// Drops the edits after a position, unless the log has been sealed since. Returns whether it did.
    pub(super) fn truncate_edit_log(&mut self, position: Option<LogPosition>) -> bool {
        let Some(position) = position else { return false };
        match self.world.get_resource_mut::<EditLog>() {
            Some(mut log) if log.epoch == position.epoch => {
                log.edits.truncate(position.length);
                true
            }
            _ => false,
        }
    }
}
