//! The pages of a document. One is on the board; each of the others waits in a world of its own.

use std::sync::Arc;

use bevy_ecs::prelude::{Resource, World};

use super::history::History;
use super::{Board, Objects};

#[derive(Resource)]
pub struct Pages {
    all: Vec<Page>,
    current: usize,
    /// Those that were removed, and where they were.
    binned: Vec<(usize, Page)>,
    keys: u64,
    /// The state that the last removal left.
    removed_at: Option<Stamp>,
}

#[derive(Default)]
struct Page {
    key: u64,
    /// None while it is on the board.
    parked: Option<Arc<World>>,
    history: History,
}

/// The same whenever undo and redo have led all the pages to the same state.
pub type Stamp = Vec<[u64; 2]>;

impl Default for Pages {
    fn default() -> Self {
        Self { all: vec![Page::default()], current: 0, binned: Vec::new(), keys: 0, removed_at: None }
    }
}

impl Pages {
    pub const MOST: usize = 200;

    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn current(&self) -> usize {
        self.current
    }

    /// That of the present page. No other page or document has had it.
    pub fn key(&self) -> u64 {
        self.all[self.current].key
    }

    pub fn can_restore(&self) -> bool {
        !self.binned.is_empty() && self.count() < Self::MOST
    }

    /// The same pages, with nothing to undo.
    pub(super) fn share(&self) -> Self {
        let page =
            |page: &Page| Page { key: page.key, parked: page.parked.clone(), history: History::default() };
        Self { all: self.all.iter().map(page).collect(), binned: Vec::new(), removed_at: None, ..*self }
    }

    pub(super) fn forget_histories(&mut self) {
        self.all.iter_mut().for_each(|page| page.history = History::default());
    }

    /// One blank page, which is not mistaken for any earlier one.
    pub(super) fn fresh(&self) -> Self {
        Self {
            all: vec![Page { key: self.keys + 1, ..Page::default() }],
            keys: self.keys + 1,
            ..Self::default()
        }
    }
}

impl<'w> Objects<'w> {
    /// The figure of each page, with a key that stays with the page.
    pub fn each_page(self) -> impl Iterator<Item = (u64, Self)> {
        self.pages().all.iter().map(move |page| (page.key, page.parked.as_deref().map_or(self, Objects::new)))
    }

    /// Whether the last thing done was to remove a page, so that Undo brings it back.
    pub fn has_just_lost_a_page(self) -> bool {
        self.pages().can_restore()
            && self.pages().removed_at.is_some()
            && self.pages().removed_at == self.stamp()
    }

    /// None in the middle of a step.
    pub fn stamp(self) -> Option<Stamp> {
        let history = |page: &'w Page| if page.parked.is_some() { &page.history } else { self.history() };
        self.pages().all.iter().map(|page| Some([page.key, history(page).state()?])).collect()
    }
}

impl Board<'_> {
    /// Puts a figure in as a page, without turning to it. Returns false if there are too many.
    pub fn insert_page(&mut self, at: usize, figure: World) -> bool {
        self.kept::<Pages>().keys += 1;
        let key = self.objects().pages().keys;
        self.put_page(at, Page { key, parked: Some(figure.into()), history: History::default() })
    }

    fn put_page(&mut self, at: usize, page: Page) -> bool {
        let mut pages = self.kept::<Pages>();
        let at = at.min(pages.count());
        let has_room = pages.count() < Pages::MOST;
        if has_room {
            pages.current += usize::from(at <= pages.current);
            pages.all.insert(at, page);
        }
        has_room
    }

    /// Adds a page after the present one, and turns to it: a copy, or a blank one on the same paper.
    pub fn add_page(&mut self, is_copy: bool) -> bool {
        let (mut figure, at) = (
            if is_copy { self.copy_page() } else { Self::empty_world() },
            self.objects().pages().current + 1,
        );
        let (own, mut sheet) = (self.objects().sheet(), figure.resource_mut::<super::Sheet>());
        (sheet.shows_grid, sheet.shows_axes, sheet.snaps) = (own.shows_grid, own.shows_axes, own.snaps);
        self.insert_page(at, figure) && self.turn_to(at)
    }

    /// Each page keeps its own steps of undo. Returns false if there is no such page.
    pub fn turn_to(&mut self, k: usize) -> bool {
        let Some(figure) = self.kept::<Pages>().all.get_mut(k).map(|page| page.parked.take()) else {
            return false;
        };
        let Some(figure) = figure else { return true };
        let (parked, mut history) =
            (self.copy_page(), std::mem::take(&mut self.kept::<Pages>().all[k].history));
        self.history().exchange(&mut history);
        self.wipe();
        self.take_in(Objects::new(&figure));
        let mut pages = self.kept::<Pages>();
        let left = std::mem::replace(&mut pages.current, k);
        (pages.all[left].parked, pages.all[left].history) = (Some(parked.into()), history);
        true
    }

    /// Takes the present page out, unless it is the only one. It can be restored.
    pub fn remove_page(&mut self) -> bool {
        let k = self.objects().pages().current;
        let has_left = self.turn_to(k + 1) || (k > 0 && self.turn_to(k - 1));
        if has_left {
            let mut pages = self.kept::<Pages>();
            let page = pages.all.remove(k);
            let oldest = pages.binned.len().saturating_sub(Pages::MOST);
            pages.binned.drain(..oldest);
            pages.binned.push((k, page));
            pages.current -= usize::from(pages.current > k);
            self.kept::<Pages>().removed_at = self.objects().stamp();
        }
        has_left
    }

    pub fn restore_page(&mut self) {
        if self.objects().pages().can_restore()
            && let Some((at, page)) = self.kept::<Pages>().binned.pop()
        {
            let at = at.min(self.objects().pages().count());
            _ = self.put_page(at, page) && self.turn_to(at);
        }
    }

    /// Exchanges the present page with another.
    pub fn move_page(&mut self, to: usize) {
        let mut pages = self.kept::<Pages>();
        if to < pages.count() {
            let from = std::mem::replace(&mut pages.current, to);
            pages.all.swap(from, to);
        }
    }
}
