//! The pages of a document. The current one is on the board; each of the others is in a world of its own.

use std::sync::Arc;
use std::{fmt, mem};

use bevy_ecs::prelude::{Resource, World};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::history::History;
use super::{Board, Edit, Objects, Refusal, Replacement, Sheet};

/// The list of a document's pages.
#[derive(Resource)]
pub struct Pages {
    all: Vec<Page>,
    current: usize,
    /// The pages that can be restored, the last removed one last.
    removed: Vec<RemovedPage>,
    last_key: u64,
    /// The state of the document just after a page was last removed.
    stamp_after_removal: Option<DocumentStamp>,
}

#[derive(Default)]
struct Page {
    key: u64,
    /// `None` for the current page, whose contents and history are on the board.
    content: Option<PageContent>,
    history: History,
}

struct RemovedPage {
    index: usize,
    page: Page,
}

/// The objects, settings, views and ink of a page that is not on the board. Clones share them.
#[derive(Clone)]
pub struct PageContent(Arc<World>);

/// Identifies the state of a whole document: it is equal whenever undo and redo have led all the pages
/// back to the same state.
pub type DocumentStamp = Vec<PageStamp>;

/// Identifies a page and a state in its history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PageStamp {
    key: u64,
    state_id: u64,
}

impl Default for Pages {
    fn default() -> Self {
        Self::with_one_page(0)
    }
}

impl Pages {
    pub const MAX_COUNT: usize = 200;

    fn with_one_page(key: u64) -> Self {
        Self {
            all: vec![Page { key, ..Page::default() }],
            current: 0,
            removed: Vec::new(),
            last_key: key,
            stamp_after_removal: None,
        }
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Returns the index of the page that is on the board.
    pub fn current(&self) -> usize {
        self.current
    }

    /// Returns the key of the current page. No other page or document on this board has had that key.
    pub fn current_key(&self) -> u64 {
        self.all[self.current].key
    }

    /// Returns whether there is a removed page, and room to restore it.
    pub fn can_restore(&self) -> bool {
        !self.removed.is_empty() && self.count() < Self::MAX_COUNT
    }

    /// Returns a list that shares the contents of these pages, with nothing to undo or restore.
    pub(super) fn without_history(&self) -> Self {
        let copy =
            |page: &Page| Page { key: page.key, content: page.content.clone(), history: History::default() };
        Self {
            all: self.all.iter().map(copy).collect(),
            removed: Vec::new(),
            stamp_after_removal: None,
            ..*self
        }
    }

    pub(super) fn forget_histories(&mut self) {
        for page in &mut self.all {
            page.history = History::default();
        }
    }

    /// Returns a list of one page, whose key differs from that of every earlier page.
    pub(super) fn one_new_page(&self) -> Self {
        Self::with_one_page(self.last_key + 1)
    }

    /// Inserts a page before the one at `index`. The current page stays current.
    fn insert(&mut self, index: usize, page: Page) {
        self.current += usize::from(index <= self.current);
        self.all.insert(index, page);
    }
}

impl PageContent {
    fn objects(&self) -> Objects<'_> {
        Objects::new(&self.0)
    }

    /// Returns the replacements that turn a blank page into this one.
    fn replacements(&self) -> Vec<Replacement> {
        let page = self.objects();
        let objects = page.in_dependency_order().into_iter();
        objects
            .map(|object| Replacement::Object(object.id, Some(object.record().into())))
            .chain([
                Replacement::Sheet(page.sheet().clone().into()),
                Replacement::Views(page.views().clone().into()),
            ])
            .chain(page.ink().0.iter().map(|(&key, stroke)| Replacement::Ink(key, Some(stroke.clone()))))
            .collect()
    }
}

/// Takes the current page of a world that holds an evaluated figure.
impl From<World> for PageContent {
    fn from(world: World) -> Self {
        Self(Arc::new(world))
    }
}

impl fmt::Debug for PageContent {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "a page of {} objects", self.objects().count())
    }
}

impl Serialize for PageContent {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.replacements().serialize(serializer)
    }
}

/// Builds and evaluates the page, and fails if it is invalid.
impl<'de> Deserialize<'de> for PageContent {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let edit = Edit::Replace(Vec::deserialize(deserializer)?);
        let mut world = Board::empty_world();
        let mut board = Board::new(&mut world);
        board.apply_received(edit).map_err(D::Error::custom)?;
        board.evaluate();
        board.forget_history();
        Ok(world.into())
    }
}

impl<'w> Objects<'w> {
    /// Returns the figure of each page, with a key that stays with the page when pages are reordered.
    pub fn each_page(self) -> impl Iterator<Item = (u64, Self)> {
        let pages = self.pages().all.iter();
        pages.map(move |page| (page.key, page.content.as_ref().map_or(self, PageContent::objects)))
    }

    /// Returns whether the last action removed a page, in which case undo restores it.
    pub fn has_just_removed_page(self) -> bool {
        let pages = self.pages();
        pages.can_restore()
            && pages.stamp_after_removal.is_some()
            && pages.stamp_after_removal == self.stamp()
    }

    /// Returns the stamp of the document's present state, or `None` in the middle of a step of undo.
    pub fn stamp(self) -> Option<DocumentStamp> {
        let stamp = |page: &Page| {
            let history = if page.content.is_some() { &page.history } else { self.history() };
            Some(PageStamp { key: page.key, state_id: history.state_id()? })
        };
        self.pages().all.iter().map(stamp).collect()
    }
}

/// These apply the edits for pages, for callers to whom a refusal is an ordinary answer.
impl Board<'_> {
    /// Applies [`Edit::AddPage`]. Returns false if the document has too many pages.
    pub fn add_page(&mut self, is_copy: bool) -> bool {
        self.apply(Edit::AddPage { is_copy }).is_ok()
    }

    /// Applies [`Edit::TurnToPage`]. Returns false if there is no such page.
    pub fn turn_to_page(&mut self, index: usize) -> bool {
        self.apply(Edit::TurnToPage(index)).is_ok()
    }

    /// Applies [`Edit::RemovePage`]. Returns false if the current page is the only one.
    pub fn remove_page(&mut self) -> bool {
        self.apply(Edit::RemovePage).is_ok()
    }

    /// Applies [`Edit::RestorePage`], if a page can be restored.
    pub fn restore_page(&mut self) {
        if self.objects().pages().can_restore() {
            self.apply_or_report(Edit::RestorePage);
        }
    }

    /// Applies [`Edit::MovePage`], if there is a page at the index.
    pub fn move_page(&mut self, index: usize) {
        if index < self.objects().pages().count() {
            self.apply_or_report(Edit::MovePage(index));
        }
    }
}

/// These carry out the edits for pages.
impl Board<'_> {
    pub(super) fn insert_page(&mut self, index: usize, content: PageContent) -> Result<(), Refusal> {
        let mut pages = self.resource_or_default::<Pages>();
        if pages.count() >= Pages::MAX_COUNT {
            return Err(Refusal::TooManyPages);
        }
        if index > pages.count() {
            return Err(Refusal::NoSuchPage(index));
        }
        pages.last_key += 1;
        let page = Page { key: pages.last_key, content: Some(content), history: History::default() };
        pages.insert(index, page);
        Ok(())
    }

    /// A blank page takes over the grid and the axes of the current one.
    pub(super) fn open_new_page(&mut self, is_copy: bool) -> Result<(), Refusal> {
        let mut world = if is_copy { self.copy_page() } else { Self::empty_world() };
        let current = self.objects().sheet();
        let mut sheet = world.resource_mut::<Sheet>();
        sheet.shows_grid = current.shows_grid;
        sheet.shows_axes = current.shows_axes;
        sheet.snaps_to_grid = current.snaps_to_grid;
        let index = self.objects().pages().current + 1;
        self.insert_page(index, world.into())?;
        self.open_page(index)
    }

    /// Moves the current page with its history into the list, and another page onto the board.
    pub(super) fn open_page(&mut self, index: usize) -> Result<(), Refusal> {
        let mut pages = self.resource_or_default::<Pages>();
        let page = pages.all.get_mut(index).ok_or(Refusal::NoSuchPage(index))?;
        let Some(content) = page.content.take() else { return Ok(()) };
        let mut history = mem::take(&mut page.history);
        let former_content = self.copy_page();
        self.history().swap_with(&mut history);
        self.clear_page();
        self.load_page(content.objects());
        let mut pages = self.resource_or_default::<Pages>();
        let former = mem::replace(&mut pages.current, index);
        pages.all[former].content = Some(former_content.into());
        pages.all[former].history = history;
        Ok(())
    }

    pub(super) fn remove_current_page(&mut self) -> Result<(), Refusal> {
        let pages = self.objects().pages();
        let index = pages.current;
        let neighbour = if index + 1 < pages.count() { Some(index + 1) } else { index.checked_sub(1) };
        self.open_page(neighbour.ok_or(Refusal::OnlyPage)?)?;
        let mut pages = self.resource_or_default::<Pages>();
        let page = pages.all.remove(index);
        let excess = pages.removed.len().saturating_sub(Pages::MAX_COUNT);
        pages.removed.drain(..excess);
        pages.removed.push(RemovedPage { index, page });
        pages.current -= usize::from(pages.current > index);
        self.resource_or_default::<Pages>().stamp_after_removal = self.objects().stamp();
        Ok(())
    }

    pub(super) fn reopen_removed_page(&mut self) -> Result<(), Refusal> {
        let mut pages = self.resource_or_default::<Pages>();
        if pages.count() >= Pages::MAX_COUNT {
            return Err(Refusal::TooManyPages);
        }
        let RemovedPage { index, page } = pages.removed.pop().ok_or(Refusal::Inconsistent)?;
        let index = index.min(pages.count());
        pages.insert(index, page);
        self.open_page(index)
    }

    pub(super) fn swap_current_page(&mut self, index: usize) -> Result<(), Refusal> {
        let mut pages = self.resource_or_default::<Pages>();
        if index >= pages.count() {
            return Err(Refusal::NoSuchPage(index));
        }
        let former = mem::replace(&mut pages.current, index);
        pages.all.swap(former, index);
        Ok(())
    }
}
