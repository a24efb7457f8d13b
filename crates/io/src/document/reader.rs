//! Reading a document onto a board.

use std::ops::Range;

use glam::DVec2;
use poncelet_core::board::{Board, Edit, InkStroke, MAX_OBJECTS, Pages, Refusal, Rgb, Sheet, Views, Window};
use poncelet_core::command;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;

use super::format::{Document, InkEntry, ObjectEntry};
use super::objects::LoadedObjects;
use super::parse::{invalid_document, parse};
use super::views::read_view;

/// Adds a document's first page to the board's current page, and inserts its other pages after that.
/// On an error the board is unchanged.
pub(crate) fn read(board: &mut Board<'_>, text: &str) -> Result<(), Error> {
    // The RON parser counts only line feeds as ends of lines.
    let lines: Vec<_> = command::lines(text).collect();
    let mut document = parse(&lines)?;
    let later_pages = std::mem::take(&mut document.pages);
    if later_pages.iter().chain([&document]).any(|page| page.objects.len() > MAX_OBJECTS) {
        return Err(Refusal::TooManyObjects.into());
    }
    let is_nested = later_pages.iter().any(|page| !page.pages.is_empty() || !page.macros.is_empty());
    let page_count = later_pages.len() + board.objects().pages().count();
    if is_nested || document.page > later_pages.len() || page_count > Pages::MAX_COUNT {
        return Err(invalid_document(tr!(
            "there are more than {limit} pages, or the open one is missing, or a later one has pages or macros",
            limit = Pages::MAX_COUNT
        )));
    }
    let sources = PageSource::split(&lines, later_pages.len() + 1);
    let mut worlds = Vec::new();
    for (page, source) in later_pages.into_iter().zip(&sources[1..]) {
        let mut world = Board::empty_world();
        let mut page_board = Board::new(&mut world);
        read_page(&mut page_board, &page, source)?;
        page_board.evaluate();
        worlds.push(world);
    }
    read_page(board, &document, &sources[0])?;
    let first_index = board.objects().pages().current();
    for (index, world) in (first_index + 1..).zip(worlds) {
        board.apply(Edit::InsertPage(index, world.into()))?;
    }
    board.apply(Edit::TurnToPage(first_index + document.page))?;
    Ok(())
}

/// The lines that one page was parsed from. The parser keeps no positions, so an error that is found
/// later is located by searching these.
struct PageSource<'a> {
    /// The lines of the whole document.
    lines: &'a [&'a str],
    range: Range<usize>,
}

impl<'a> PageSource<'a> {
    /// Splits a document at its `version` lines. If they do not match the pages, each page gets all the lines.
    fn split(lines: &'a [&'a str], page_count: usize) -> Vec<Self> {
        let starts = (0..lines.len()).filter(|&index| lines[index].trim_start().starts_with("version"));
        let bounds = Vec::from_iter(starts.chain([lines.len()]));
        let range = |page: usize| {
            if bounds.len() == page_count + 1 { bounds[page]..bounds[page + 1] } else { 0..lines.len() }
        };
        (0..page_count).map(|page| Self { lines, range: range(page) }).collect()
    }

    /// Attaches to an error the page's last line that contains `needle`, ignoring spaces.
    fn locate(&self, error: Error, needle: &str) -> Error {
        let needle = needle.replace(' ', "");
        match self.range.clone().rfind(|&index| self.lines[index].replace(' ', "").contains(&needle)) {
            Some(index) => error.on_line(index + 1, self.lines[index]),
            None => error,
        }
    }

    fn locate_object(&self, error: Error, entry: &ObjectEntry) -> Error {
        self.locate(error, &format!("name:\"{}\"", entry.name))
    }
}

fn read_page(board: &mut Board<'_>, page: &Document, source: &PageSource<'_>) -> Result<(), Error> {
    let window = page.window.map(Window::try_from).transpose().map_err(|cause| {
        source.locate(Error::new(ErrorKind::InvalidFile, cause, Window::limits_hint()), "window:")
    })?;
    let split = page.split.map_or(Views::default().split, DVec2::from);
    if !Views::is_valid_split(split) {
        let cause =
            tr!("a share of the split is not within {shares}", shares = format!("{:?}", Views::SPLIT_RANGE));
        return Err(source.locate(invalid_document(cause), "split:"));
    }
    if page.views.len() > Views::MAX_COUNT {
        let cause = tr!("there are more than {limit} views", limit = Views::MAX_COUNT);
        return Err(source.locate(invalid_document(cause), "views:"));
    }
    board.transaction(|board| {
        let mut objects = LoadedObjects::default();
        for entry in &page.objects {
            objects.load(board, entry).map_err(|error| source.locate_object(error, entry))?;
        }
        for entry in &page.objects {
            objects.load_condition(board, entry).map_err(|error| source.locate_object(error, entry))?;
        }
        board.apply(Edit::Sheet(Sheet {
            title: page.title.clone(),
            description: page.description.clone(),
            shows_grid: page.grid,
            shows_axes: page.axes,
            snaps_to_grid: page.snap,
            geometry: objects.geometry(page.geometry.as_deref()).map_err(invalid_document)?,
            story: board.objects().sheet().story.clone(),
        }))?;
        let mut views = Views { split, ..read_views(page, &objects, source)? };
        views.all[0].window = views.all[0].window.or(window);
        board.apply(Edit::Views(views))?;
        read_story(board, &page.story).map_err(|error| source.locate(error, "story:["))?;
        read_ink(board, &page.ink).map_err(|error| source.locate(error, "ink:["))?;
        read_macros(board, &page.macros).map_err(|error| source.locate(error, "macros:["))
    })
}

/// Returns the page's views with the default split. A page that lists none has the default view.
fn read_views(page: &Document, objects: &LoadedObjects<'_>, source: &PageSource<'_>) -> Result<Views, Error> {
    let mut all = Vec::new();
    for (number, entry) in (1..).zip(&page.views) {
        all.push(read_view(entry, objects).map_err(|cause| {
            let error = invalid_document(tr!("view {number}: {cause}", number, cause = tr(cause)));
            source.locate(error, &format!("kind:\"{}\"", entry.kind))
        })?);
    }
    Ok(if all.is_empty() { Views::default() } else { Views { all, ..Views::default() } })
}

fn read_story(board: &mut Board<'_>, steps: &[String]) -> Result<(), Error> {
    for (number, step) in (1..).zip(steps) {
        command::actions::story::add_step_from_line(board, step).map_err(|error| {
            invalid_document(tr!("step {number}: {cause}", number, cause = tr(error.cause())))
        })?;
    }
    Ok(())
}

fn read_ink(board: &mut Board<'_>, entries: &[InkEntry]) -> Result<(), Error> {
    for (number, entry) in (1..).zip(entries) {
        let invalid = |cause: &str, remedy: String| {
            let cause = tr!("stroke {number} of the ink: {cause}", number, cause = tr(cause));
            Error::new(ErrorKind::InvalidFile, cause, remedy)
        };
        let color = entry.color.as_deref().map(str::parse).transpose();
        let stroke = InkStroke {
            view: entry.view,
            points: entry.points.iter().copied().map(DVec2::from).collect(),
            color: color.map_err(|()| invalid("no such colour", Rgb::syntax_hint()))?,
            is_highlight: entry.highlight,
        };
        stroke.validate().map_err(|cause| invalid(cause, tr!("correct or remove its line")))?;
        board.apply(Edit::AddInk(stroke.into()))?;
    }
    Ok(())
}

fn read_macros(board: &mut Board<'_>, texts: &[String]) -> Result<(), Error> {
    for (number, text) in (1..).zip(texts) {
        command::define_macro(board, text).map_err(|error| {
            let cause = tr!("macro {number}: {fault}", number, fault = error.headline());
            Error::new(ErrorKind::InvalidFile, cause, "or remove it")
        })?;
    }
    Ok(())
}
