//! Undo and redo, and steps that apply whole or not at all.

use std::collections::{BTreeSet, VecDeque};
use std::mem;

use bevy_ecs::prelude::{Mut, Resource};

use super::store::Part;
use super::{Board, Id};

/// How many steps can be undone.
const DEPTH: usize = 10_000;

#[derive(Resource, Default)]
pub struct History {
    done: VecDeque<Step>,
    undone: Vec<Step>,
    /// What the step in progress has replaced so far.
    open: Vec<Part>,
    /// What it has moved. The state before is in `open`, so further moves need not be.
    pub(super) moved: BTreeSet<Id>,
    /// How many gestures and transactions keep the step open.
    holds: usize,
    serials: u64,
    /// The serial of the state that no undo goes back beyond.
    floor: u64,
}

#[derive(Clone, Copy)]
pub struct Progress(usize);

/// Tells the steps that were made before some moment from the later ones.
#[derive(Clone, Copy, Default)]
pub struct Moment(u64);

struct Step {
    serial: u64,
    parts: Vec<Part>,
}

impl History {
    pub fn can_undo(&self) -> bool {
        !self.done.is_empty() || !self.open.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn now(&self) -> Moment {
        Moment(self.serials)
    }

    /// The same whenever undo and redo have led to the same state; None in the middle of a step.
    pub fn state(&self) -> Option<u64> {
        self.open.is_empty().then(|| self.done.back().map_or(self.floor, |step| step.serial))
    }

    /// Changes places with that of another page. What keeps a step open stays.
    pub(super) fn exchange(&mut self, other: &mut Self) {
        self.close_step();
        mem::swap(self, other);
        self.holds = mem::take(&mut other.holds);
    }

    fn close_step(&mut self) {
        self.moved.clear();
        if self.open.is_empty() {
            return;
        }
        self.serials += 1;
        self.done.push_back(Step { serial: self.serials, parts: mem::take(&mut self.open) });
        self.undone.clear();
        if self.done.len() > DEPTH {
            self.floor = self.done.pop_front().map_or(self.floor, |step| step.serial);
        }
    }
}

impl Board<'_> {
    pub(super) fn history(&mut self) -> Mut<'_, History> {
        self.world.resource_mut()
    }

    /// Changes a part, and keeps what it replaced for undo.
    pub(super) fn change(&mut self, mut part: Part) {
        self.exchange(&mut part);
        self.keep(part);
    }

    /// Keeps a part's present state for undo.
    pub(super) fn keep(&mut self, part: Part) {
        self.history().open.push(part);
    }

    /// Joins all edits until the matching [`Self::release`] into one step of undo.
    pub fn hold(&mut self) {
        self.history().holds += 1;
    }

    pub fn release(&mut self) {
        let mut history = self.history();
        history.holds = history.holds.saturating_sub(1);
        if history.holds == 0 {
            history.close_step();
        }
    }

    /// Takes back the step in progress, unless more than one gesture keeps it open.
    pub fn abandon(&mut self) {
        if self.history().holds == 1 {
            self.roll_back(0);
        }
    }

    fn roll_back(&mut self, start: usize) {
        let mut parts = self.history().open.split_off(start);
        self.history().moved.clear();
        self.replay(parts.iter_mut().rev());
    }

    /// Within a transaction: how far it has got, for [`Self::go_back_to`].
    pub fn progress(&mut self) -> Progress {
        Progress(self.history().open.len())
    }

    pub fn go_back_to(&mut self, Progress(start): Progress) {
        self.roll_back(start);
    }

    /// Makes several edits as one step; if `edits` fails, none of them is left.
    pub fn transaction<T, E>(&mut self, edits: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        self.attempt(edits, Result::is_ok)
    }

    /// Makes edits to see what comes of them, and takes them back.
    pub fn trial<T>(&mut self, edits: impl FnOnce(&mut Self) -> T) -> T {
        self.attempt(edits, |_| false)
    }

    /// Makes edits that are neither undone nor in need of saving, as looking around is not.
    pub fn off_the_record<T>(&mut self, edits: impl FnOnce(&mut Self) -> T) -> T {
        self.hold();
        let (start, moved) = (self.history().open.len(), self.history().moved.clone());
        let outcome = edits(self);
        self.settle();
        self.history().open.truncate(start);
        self.history().moved = moved;
        self.release();
        outcome
    }

    fn attempt<T>(&mut self, edits: impl FnOnce(&mut Self) -> T, stands: fn(&T) -> bool) -> T {
        self.hold();
        let start = self.history().open.len();
        let outcome = edits(self);
        if !stands(&outcome) && self.history().open.len() > start {
            self.roll_back(start);
        }
        self.release();
        outcome
    }

    /// Returns whether there was a step to undo.
    pub fn undo(&mut self) -> bool {
        self.history().close_step();
        if self.objects().has_just_lost_a_page() {
            self.restore_page();
            return true;
        }
        let Some(mut step) = self.history().done.pop_back() else { return false };
        self.replay(step.parts.iter_mut().rev());
        self.history().undone.push(step);
        true
    }

    /// Returns whether there was a step to redo.
    pub fn redo(&mut self) -> bool {
        self.history().close_step();
        let Some(mut step) = self.history().undone.pop() else { return false };
        self.replay(step.parts.iter_mut());
        self.history().done.push_back(step);
        true
    }

    /// For when everything has been put back to where it was then. If more was done than moving, the steps stay.
    pub fn forget_moves_since(&mut self, Moment(serial): Moment) {
        let done = &mut self.history().done;
        let first = done.partition_point(|step| step.serial <= serial);
        if done.range(first..).flat_map(|step| &step.parts).all(|part| matches!(part, Part::Memory(..))) {
            done.truncate(first);
        }
    }

    /// Makes the present state the earliest one.
    pub fn forget_history(&mut self) {
        let mut history = self.history();
        let floor = history.serials + 1;
        *history = History { holds: history.holds, serials: floor, floor, ..History::default() };
        self.kept::<super::Pages>().forget_histories();
    }

    fn replay<'p>(&mut self, parts: impl Iterator<Item = &'p mut Part>) {
        // What goes out must be a settled state, since it may come back.
        self.settle();
        parts.for_each(|part| self.exchange(part));
    }
}
