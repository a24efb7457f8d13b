//! Writing a board as a document.

use std::io;
use std::path::Path;

use bevy_platform::collections::HashMap;
use poncelet_core::board::{Board, Id, InkStroke, Object, Objects, Views};
use poncelet_core::command;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use ron::ser::PrettyConfig;

use super::format::{Document, InkEntry, VERSION};
use super::objects::object_entry;
use super::parse::ron_options;
use super::views::view_entries;
use crate::files;

/// Evaluates a board and writes it to a file, with all its pages.
pub fn save(board: &mut Board<'_>, path: &Path) -> Result<(), Error> {
    files::write(path, to_text(board.evaluated())?.as_bytes())
}

/// Returns the text of the document for a figure, with all its pages.
pub fn to_text(objects: Objects<'_>) -> Result<String, Error> {
    let mut pages = Vec::from_iter(objects.each_page().map(|(_, page)| page_document(page)));
    pages[0].macros = objects.macros().in_document().map(|definition| definition.text.clone()).collect();
    pages[0].page = objects.pages().current();
    // Each page is laid out by itself, so that the later pages too have one object on each line.
    let texts = pages
        .iter()
        .map(|page| ron_options().to_string_pretty(page, PrettyConfig::new().depth_limit(2).new_line("\n")));
    let texts = texts.collect::<Result<Vec<_>, _>>().map_err(|error| {
        Error::new(
            ErrorKind::Io(io::ErrorKind::InvalidData),
            tr!("the figure cannot be written: {error}", error),
            "undo the last step",
        )
    })?;
    Ok(match &texts[1..] {
        [] => format!("{}\n", texts[0]),
        later_pages => format!(
            "{}    pages: [{}],\n)\n",
            texts[0].trim_end_matches(')'),
            later_pages.join(", ").replace('\n', "\n    ")
        ),
    })
}

/// Returns the stored form of one page, without the macros and the other pages.
fn page_document(objects: Objects<'_>) -> Document {
    let order = objects.in_dependency_order();
    let unnamed = order.iter().filter(|object| object.name().is_none());
    let numbers: HashMap<Id, usize> = unnamed.zip(1..).map(|(object, number)| (object.id, number)).collect();
    let stored_name =
        |object: Object<'_>| object.name().map_or_else(|| format!("#{}", numbers[&object.id]), String::from);
    let name_of = |id: Id| objects.get(id).map(stored_name);
    let sheet = objects.sheet();
    let views = objects.views();
    Document {
        version: VERSION,
        title: sheet.title.clone(),
        description: sheet.description.clone(),
        window: views.all[0].window.map(Into::into),
        grid: sheet.shows_grid,
        axes: sheet.shows_axes,
        snap: sheet.snaps_to_grid,
        geometry: objects.sheet_geometry().and_then(name_of),
        views: view_entries(views, &name_of),
        split: (views.split != Views::default().split).then(|| views.split.to_array()),
        objects: order.iter().map(|&object| object_entry(objects, object, &stored_name)).collect(),
        ink: objects.ink().all().map(|(_, stroke)| ink_entry(stroke)).collect(),
        macros: Vec::new(),
        story: command::actions::story::statements(objects),
        page: 0,
        pages: Vec::new(),
    }
}

fn ink_entry(stroke: &InkStroke) -> InkEntry {
    InkEntry {
        view: stroke.view,
        color: stroke.color.map(|color| color.to_string()),
        highlight: stroke.is_highlight,
        points: stroke.points.iter().map(|point| point.to_array()).collect(),
    }
}
