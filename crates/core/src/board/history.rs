//! Undo and redo, and transactions that apply whole or not at all.

use std::collections::{BTreeSet, VecDeque};
use std::mem;

use bevy_ecs::prelude::{Mut, Resource};

use super::edit_log::LogPosition;
use super::{Board, Id, Pages, Replacement};

const MAX_UNDO_STEPS: usize = 10_000;

/// The steps of one page that can be undone and redone.
#[derive(Resource, Default)]
pub struct History {
    undo_stack: VecDeque<UndoStep>,
    redo_stack: Vec<UndoStep>,
    /// What the open step has replaced so far, oldest first.
    open_step: Vec<Replacement>,
    /// The objects that the open step has moved. Their earlier states are in `open_step`, so further
    /// moves need not save anything.
    pub(super) moved: BTreeSet<Id>,
    /// How many gestures and transactions keep the step open.
    open_count: usize,
    last_serial: u64,
    /// The serial number of the earliest state that undo can reach.
    earliest_serial: u64,
}

/// A point within the open step, to which [`Board::roll_back_to`] can return.
#[derive(Clone, Copy)]
pub struct Savepoint {
    replacement_count: usize,
    log_position: Option<LogPosition>,
}

/// A point in the history, which separates the steps made before it from those made after.
#[derive(Clone, Copy, Default)]
pub struct HistoryMark(u64);

struct UndoStep {
    serial: u64,
    replacements: Vec<Replacement>,
}

impl History {
    pub fn can_undo(&self) -> bool {
        !self.undo_stack.is_empty() || !self.open_step.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo_stack.is_empty()
    }

    /// Returns a mark that comes after all the steps completed so far.
    pub fn mark(&self) -> HistoryMark {
        HistoryMark(self.last_serial)
    }

    /// Returns a number that identifies the page's state: it is the same whenever undo and redo lead
    /// back to that state. Returns `None` in the middle of a step.
    pub fn state_id(&self) -> Option<u64> {
        let serial = self.undo_stack.back().map_or(self.earliest_serial, |step| step.serial);
        self.open_step.is_empty().then_some(serial)
    }

    /// Exchanges this history with another page's. Gestures and transactions in progress stay open.
    pub(super) fn swap_with(&mut self, other: &mut Self) {
        self.close_step();
        mem::swap(self, other);
        self.open_count = mem::take(&mut other.open_count);
    }

    fn close_step(&mut self) {
        self.moved.clear();
        if self.open_step.is_empty() {
            return;
        }
        self.last_serial += 1;
        let replacements = mem::take(&mut self.open_step);
        self.undo_stack.push_back(UndoStep { serial: self.last_serial, replacements });
        self.redo_stack.clear();
        if self.undo_stack.len() > MAX_UNDO_STEPS
            && let Some(oldest) = self.undo_stack.pop_front()
        {
            self.earliest_serial = oldest.serial;
        }
    }
}

impl Board<'_> {
    pub(super) fn history(&mut self) -> Mut<'_, History> {
        self.world.resource_mut()
    }

    /// Makes a replacement, and saves what it replaced for undo.
    pub(super) fn replace(&mut self, mut replacement: Replacement) {
        self.swap(&mut replacement);
        self.save_for_undo(replacement);
    }

    /// Adds the former contents of a part of the page to the open step.
    pub(super) fn save_for_undo(&mut self, former: Replacement) {
        self.history().open_step.push(former);
    }

    /// Joins all edits until the matching [`Self::end_undo_step`] into one step of undo. Calls can nest.
    pub fn begin_undo_step(&mut self) {
        self.history().open_count += 1;
    }

    /// Matches one [`Self::begin_undo_step`]. The last such call completes the step.
    pub fn end_undo_step(&mut self) {
        let mut history = self.history();
        history.open_count = history.open_count.saturating_sub(1);
        if history.open_count == 0 {
            history.close_step();
        }
    }

    /// Takes back all the edits of the open step, unless more than one gesture keeps it open.
    pub fn roll_back_open_step(&mut self) {
        if self.history().open_count == 1 {
            self.roll_back_to(Savepoint { replacement_count: 0, log_position: None });
        }
    }

    /// Returns the present point within a transaction, for [`Self::roll_back_to`].
    pub fn savepoint(&mut self) -> Savepoint {
        Savepoint { replacement_count: self.history().open_step.len(), log_position: self.log_position() }
    }

    /// Takes back the edits made since a savepoint of the same transaction.
    pub fn roll_back_to(&mut self, savepoint: Savepoint) {
        let mut replacements = self.history().open_step.split_off(savepoint.replacement_count);
        self.history().moved.clear();
        if !self.truncate_edit_log(savepoint.log_position) {
            self.log_replacements(replacements.iter().rev());
        }
        self.swap_all(replacements.iter_mut().rev());
    }

    /// Makes several edits as one step of undo. If `edits` fails, they are all taken back.
    pub fn transaction<T, E>(&mut self, edits: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        self.commit_if(edits, Result::is_ok)
    }

    /// Makes edits to see what comes of them, and then takes them back.
    pub fn trial<T>(&mut self, edits: impl FnOnce(&mut Self) -> T) -> T {
        self.commit_if(edits, |_| false)
    }

    /// Makes edits that cannot be undone and do not count as unsaved work, such as those of a story.
    pub fn without_undo<T>(&mut self, edits: impl FnOnce(&mut Self) -> T) -> T {
        self.begin_undo_step();
        let replacement_count = self.history().open_step.len();
        let moved = self.history().moved.clone();
        let outcome = edits(self);
        self.evaluate();
        self.history().open_step.truncate(replacement_count);
        self.history().moved = moved;
        self.seal_edit_log();
        self.end_undo_step();
        outcome
    }

    fn commit_if<T>(&mut self, edits: impl FnOnce(&mut Self) -> T, should_commit: fn(&T) -> bool) -> T {
        self.begin_undo_step();
        let start = self.savepoint();
        let outcome = edits(self);
        if !should_commit(&outcome) {
            if self.history().open_step.len() > start.replacement_count {
                self.roll_back_to(start);
            } else {
                self.truncate_edit_log(start.log_position);
            }
        }
        self.end_undo_step();
        outcome
    }

    /// Undoes the last step, or restores the page that has just been removed. Returns whether there
    /// was anything to undo.
    pub fn undo(&mut self) -> bool {
        self.history().close_step();
        if self.objects().has_just_removed_page() {
            self.restore_page();
            return true;
        }
        let Some(mut step) = self.history().undo_stack.pop_back() else { return false };
        self.log_replacements(step.replacements.iter().rev());
        self.swap_all(step.replacements.iter_mut().rev());
        self.history().redo_stack.push(step);
        true
    }

    /// Redoes the step that was last undone. Returns whether there was one.
    pub fn redo(&mut self) -> bool {
        self.history().close_step();
        let Some(mut step) = self.history().redo_stack.pop() else { return false };
        self.log_replacements(step.replacements.iter());
        self.swap_all(step.replacements.iter_mut());
        self.history().undo_stack.push_back(step);
        true
    }

    /// Drops the steps made since a mark, provided that all of them only moved objects. Call it after
    /// everything has been put back to where it was at the mark.
    pub fn forget_moves_since(&mut self, HistoryMark(serial): HistoryMark) {
        let steps = &mut self.history().undo_stack;
        let first = steps.partition_point(|step| step.serial <= serial);
        let is_move = |replacement: &Replacement| matches!(replacement, Replacement::State(..));
        if steps.range(first..).flat_map(|step| &step.replacements).all(is_move) {
            steps.truncate(first);
        }
    }

    /// Drops the history of every page, so that the present state is the earliest one.
    pub fn forget_history(&mut self) {
        self.seal_edit_log();
        let mut history = self.history();
        let serial = history.last_serial + 1;
        *history = History {
            open_count: history.open_count,
            last_serial: serial,
            earliest_serial: serial,
            ..History::default()
        };
        self.resource_or_default::<Pages>().forget_histories();
    }

    fn swap_all<'r>(&mut self, replacements: impl Iterator<Item = &'r mut Replacement>) {
        // The state that is swapped out must be fully evaluated, since redo may bring it back.
        self.evaluate();
        for replacement in replacements {
            self.swap(replacement);
        }
    }
}
