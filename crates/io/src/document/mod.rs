//! A board as a RON document, and back.

pub mod drafts;
pub mod extras;
pub mod format;
pub mod state;
pub mod views;

use std::ops::Range;
use std::path::Path;

use bevy_platform::collections::HashMap;
use format::{Definition, Document, Entry, Header, VERSION, ViewEntry};
use glam::DVec2;
use poncelet_core::board::{
    Board, Edit, Id, MAX_OBJECTS, Object, Objects, Pages, Record, Refusal, Sheet, Style, Views, Window,
    is_name,
};
use poncelet_core::command;
use poncelet_core::command::{DEEPEST, Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_ops::{Bitmap, Given, Kind, Mesh, ObjectState, table};
use ron::extensions::Extensions;
use ron::ser::PrettyConfig;

use crate::files;

/// The most objects without a name that one definition may hold when it is written out.
const LARGEST_DEFINITION: usize = 100_000;

const REPAIR: &str = "correct the line, or open an earlier copy";

pub(crate) fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// Whether a text starts as a document does, whatever its file is called.
pub(crate) fn is_one(text: &str) -> bool {
    let lines = command::lines(text).filter(|line| !line.trim_start().starts_with("//"));
    let start: String = lines
        .flat_map(str::chars)
        .filter(|&letter| !letter.is_whitespace() && letter != '\u{feff}')
        .take(9)
        .collect();
    start == "(version:" || start == "(objects:"
}

pub fn save(board: &mut Board<'_>, path: &Path) -> Result<(), Error> {
    files::write(path, to_text(board.settled())?.as_bytes())
}

pub fn to_text(objects: Objects<'_>) -> Result<String, Error> {
    let mut pages = Vec::from_iter(objects.each_page().map(|(_, page)| document(page)));
    (pages[0].macros, pages[0].page) =
        (objects.macros().own().map(|known| known.text.clone()).collect(), objects.pages().current());
    // Each page is laid out by itself, so that it too has one object on a line.
    let texts = pages
        .iter()
        .map(|page| options().to_string_pretty(page, PrettyConfig::new().depth_limit(2).new_line("\n")));
    let texts = texts.collect::<Result<Vec<_>, _>>().map_err(|error| {
        Error::new(
            ErrorKind::InvalidFile,
            tr!("the figure cannot be written: {error}", error),
            "undo the last step",
        )
    })?;
    Ok(match &texts[1..] {
        [] => format!("{}\n", texts[0]),
        more => format!(
            "{}    pages: [{}],\n)\n",
            texts[0].trim_end_matches(')'),
            more.join(", ").replace('\n', "\n    ")
        ),
    })
}

fn document(objects: Objects<'_>) -> Document {
    let order = objects.in_dependency_order();
    let unnamed = order.iter().filter(|object| object.name().is_none());
    let numbers: HashMap<Id, usize> = unnamed.zip(1..).map(|(object, number)| (object.id, number)).collect();
    let name =
        |object: Object<'_>| object.name().map_or_else(|| format!("#{}", numbers[&object.id]), String::from);
    let name_of = |id: Id| objects.get(id).map(name);
    let entries = order.iter().map(|&object| {
        let (made, style) = (object.dependency(), object.style());
        let (is, choice) = match object.memory() {
            ObjectState::Given(given) => (given.clone().into(), None),
            memory => {
                let operands = made.operands().iter().copied().filter_map(name_of).collect();
                (Definition::Made(made.operation.name().into(), operands), state::write(memory))
            }
        };
        Entry {
            name: name(object),
            is,
            geometry: made.geometry().and_then(name_of),
            choice,
            hidden: style.is_hidden,
            color: style.color.map(|color| color.to_string()),
            thickness: style.thickness,
            label: style.shows_label,
            label_offset: style.label_offset.map(Into::into),
            fill: style.fill,
            trail: style.has_trail,
            pinned: style.is_pinned,
            caption: style.caption.as_deref().map(String::from),
            value: style.shows_value,
            dash: style.dash,
            text_size: style.text_size,
            shown_if: objects.condition_of(object).map(name),
        }
    });
    let (sheet, all) = (objects.sheet().clone(), objects.views());
    Document {
        version: VERSION,
        title: sheet.title,
        description: sheet.description,
        window: all.all[0].window.map(views::write_window),
        grid: sheet.shows_grid,
        axes: sheet.shows_axes,
        snap: sheet.snaps,
        geometry: objects.sheet_geometry().and_then(name_of),
        views: views::write(all, &name_of),
        split: (all.split != Views::default().split).then(|| all.split.to_array()),
        objects: entries.collect(),
        ink: extras::write_ink(objects),
        macros: Vec::new(),
        story: command::actions::story::lines(objects),
        page: 0,
        pages: Vec::new(),
    }
}

/// Adds a document's first page to a board's present one, and its other pages after that; whole or not at all.
pub(crate) fn read(board: &mut Board<'_>, text: &str) -> Result<(), Error> {
    // The RON reader counts only line feeds.
    let lines: Vec<_> = command::lines(text).collect();
    let mut document = parse(&lines)?;
    let (pages, open, first) =
        (std::mem::take(&mut document.pages), document.page, board.objects().pages().current());
    if pages.iter().chain([&document]).any(|page| page.objects.len() > MAX_OBJECTS) {
        return Err(Refusal::TooManyObjects.into());
    }
    let is_nested = pages.iter().any(|page| !page.pages.is_empty() || !page.macros.is_empty());
    if is_nested || open > pages.len() || pages.len() + board.objects().pages().count() > Pages::MOST {
        let cause = tr!(
            "there are more than {limit} pages, or the open one is missing, or a later one has pages or macros",
            limit = Pages::MOST
        );
        return Err(Error::new(ErrorKind::InvalidFile, cause, REPAIR));
    }
    let starts = Vec::from_iter(
        (0..lines.len()).filter(|&k| lines[k].trim_start().starts_with("version")).chain([lines.len()]),
    );
    let own_lines =
        |k: usize| if starts.len() == pages.len() + 2 { starts[k]..starts[k + 1] } else { 0..lines.len() };
    let ranges = Vec::from_iter((0..=pages.len()).map(own_lines));
    let mut worlds = Vec::new();
    for (page, range) in pages.into_iter().zip(&ranges[1..]) {
        let mut world = Board::empty_world();
        read_page(&mut Board::new(&mut world), page, &lines, range.clone())?;
        Board::new(&mut world).settle();
        worlds.push(world);
    }
    read_page(board, document, &lines, ranges[0].clone())?;
    (first + 1..).zip(worlds).for_each(|(at, world)| _ = board.insert_page(at, world));
    board.turn_to(first + open);
    Ok(())
}

fn read_page(
    board: &mut Board<'_>,
    document: Document,
    lines: &[&str],
    own_lines: Range<usize>,
) -> Result<(), Error> {
    let locate = |error: Error, marker: &str| {
        let squeezed = |line: &str| line.replace(' ', "");
        match own_lines.clone().rfind(|&k| squeezed(lines[k]).contains(&squeezed(marker))) {
            Some(index) => error.on_line(index + 1, lines[index]),
            None => error,
        }
    };
    let window = document.window.map(|edges| {
        let fault = || {
            locate(
                Error::new(ErrorKind::InvalidFile, "the window is empty or out of range", Window::limits()),
                "window:",
            )
        };
        views::read_window(edges).ok_or_else(fault)
    });
    let window = window.transpose()?;
    let split = document.split.map_or(Views::default().split, DVec2::from);
    if !split.to_array().iter().all(|share| Views::SHARES.contains(share)) {
        return Err(locate(
            Error::new(
                ErrorKind::InvalidFile,
                tr!("a share of the split is not within {shares}", shares = format!("{:?}", Views::SHARES)),
                REPAIR,
            ),
            "split:",
        ));
    }
    if document.views.len() > Views::MOST {
        return Err(locate(
            Error::new(
                ErrorKind::InvalidFile,
                tr!("there are more than {limit} views", limit = Views::MOST),
                REPAIR,
            ),
            "views:",
        ));
    }
    let Document { title, description, grid, axes, snap, .. } = document;
    board.transaction(|board| {
        let mut known = HashMap::new();
        for entry in &document.objects {
            let made = add(board, entry, &known)
                .map_err(|error| locate(error, &format!("name:\"{}\"", entry.name)))?;
            known.insert(entry.name.as_str(), made);
        }
        for (entry, name) in
            document.objects.iter().filter_map(|entry| Some((entry, entry.shown_if.as_deref()?)))
        {
            let condition = known
                .get(name)
                .filter(|known| known.kind == Kind::Boolean && is_name(name))
                .map(|known| known.id);
            let fault = || {
                Error::new(
                    ErrorKind::InvalidFile,
                    tr!("object {name}: there is no condition {other}", name = entry.name, other = name),
                    REPAIR,
                )
            };
            let condition =
                Some(condition.ok_or_else(|| locate(fault(), &format!("name:\"{}\"", entry.name)))?);
            board.restyle_all(&[known[entry.name.as_str()].id], |style| Style { condition, ..style })?;
        }
        let geometry = geometry(document.geometry.as_deref(), &known)
            .map_err(|cause| Error::new(ErrorKind::InvalidFile, cause, REPAIR))?;
        board.apply(Edit::Sheet(Sheet {
            title,
            description,
            shows_grid: grid,
            shows_axes: axes,
            snaps: snap,
            geometry,
            story: board.objects().sheet().story.clone(),
        }))?;
        let find = |name: &str| known.get(name).map(|known| (known.id, known.kind));
        let view = |(number, entry): (usize, &ViewEntry)| {
            let fault = |cause| {
                Error::new(
                    ErrorKind::InvalidFile,
                    tr!("view {number}: {cause}", number, cause = tr(cause)),
                    REPAIR,
                )
            };
            views::read(entry, &find)
                .map_err(|cause| locate(fault(cause), &format!("kind:\"{}\"", entry.kind)))
        };
        let mut all: Vec<_> = (1..).zip(&document.views).map(view).collect::<Result<_, _>>()?;
        if all.is_empty() {
            all = Views::default().all;
        }
        all[0].window = all[0].window.or(window);
        board.apply(Edit::Views(Views { all, split }))?;
        for (number, step) in (1..).zip(&document.story) {
            let fault = |error: Error| {
                Error::new(
                    ErrorKind::InvalidFile,
                    tr!("step {number}: {cause}", number, cause = tr(error.cause())),
                    REPAIR,
                )
            };
            command::actions::story::read(board, step).map_err(|error| locate(fault(error), "story:["))?;
        }
        extras::read_ink(board, &document.ink).map_err(|error| locate(error, "ink:["))?;
        extras::read_macros(board, &document.macros).map_err(|error| locate(error, "macros:["))
    })
}

fn parse(lines: &[&str]) -> Result<Document, Error> {
    let text = with_plain_signs(&lines.join("\n"));
    if text.trim().is_empty() {
        return Err(Error::new(ErrorKind::InvalidFile, "the document is empty", "open an earlier copy"));
    }
    let parsed = options().from_str::<Document>(&text);
    let version = parsed.as_ref().map(|document| document.version).ok().or_else(|| stated_version(&text));
    match version {
        Some(version) if version > VERSION => Err(Error::new(
            ErrorKind::InvalidFile,
            tr!(
                "the document has format version {version}, and this Poncelet reads up to version {other}",
                version,
                other = VERSION
            ),
            "open it with a newer Poncelet",
        )),
        Some(0) => Err(Error::new(ErrorKind::InvalidFile, "there is no format version 0", REPAIR)),
        _ => parsed.map_err(|error| {
            let (line, column) = (error.span.start.line, error.span.start.col);
            let quoted = lines.get(line.saturating_sub(1)).copied().unwrap_or_default();
            let cause = match error.code {
                ron::Error::ExceededRecursionLimit => {
                    tr!("the document is damaged: its brackets are nested too deep")
                }
                code => tr!("the document is damaged: {code}", code),
            };
            let would_do = |other: &str| {
                let mended = [&lines[..line - 1], &[other], &lines[line..]].concat().join("\n");
                options()
                    .from_str::<Document>(&with_plain_signs(&mended))
                    .err()
                    .is_none_or(|later| later.span.start.line > line)
            };
            let error = Error::new(ErrorKind::InvalidFile, cause, REPAIR)
                .at(column.saturating_sub(1))
                .on_line(line, quoted);
            if text.len() < 1 << 20 {
                command::syntax::commas::with_advice(error, quoted, would_do)
            } else {
                error
            }
        }),
    }
}

/// Outside its texts, RON takes none of the spaces, quotes and minus signs of a word processor.
pub(crate) fn with_plain_signs(text: &str) -> String {
    // Between plain quotes, curly ones are part of the text.
    let (mut opening, mut is_escaped, mut is_comment, mut previous) = (None, false, false, ' ');
    let plain = |letter: char| {
        let sign = if !letter.is_ascii() && letter.is_whitespace() { ' ' } else { command::plain(letter) };
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        is_comment = letter != '\n' && (is_comment || (opening.is_none() && [previous, letter] == ['/'; 2]));
        previous = letter;
        match opening {
            _ if is_comment => return letter,
            None => opening = (sign == '"').then_some(letter),
            Some(first) if !was_escaped && (letter == '"' || (first != '"' && sign == '"')) => opening = None,
            Some(_) => {
                is_escaped = letter == '\\' && !was_escaped;
                return if was_escaped { sign } else { letter };
            }
        }
        sign
    };
    text.chars().map(plain).collect()
}

/// The version of a document whose other fields may be unknown here. It is written first.
fn stated_version(text: &str) -> Option<u64> {
    let (first_field, _) = text.split_at(text.find("version")? + text[text.find("version")?..].find(',')?);
    options().from_str::<Header>(&format!("{first_field})")).ok().map(|header| header.version)
}

/// An object read earlier, and how much writing it out takes if it has no name.
struct Known {
    id: Id,
    kind: Kind,
    depth: usize,
    size: usize,
}

fn geometry(name: Option<&str>, known: &HashMap<&str, Known>) -> Result<Option<Id>, String> {
    let find = |name| known.get(name).filter(|known| known.kind == Kind::Geometry).map(|known| known.id);
    name.map(|name| find(name).ok_or_else(|| tr!("no geometry {name} comes before its use", name)))
        .transpose()
}

fn add(board: &mut Board<'_>, entry: &Entry, known: &HashMap<&str, Known>) -> Result<Known, Error> {
    let name = entry.name.as_str();
    let fault = |cause: String| {
        Error::new(ErrorKind::InvalidFile, tr!("object {name}: {cause}", name, cause = tr(cause)), REPAIR)
    };
    let is_unnamed = name.starts_with('#');
    if !is_unnamed && !is_name(name) {
        return Err(fault(tr!("a name is a letter followed by letters, digits and primes")));
    }
    if known.contains_key(name) {
        return Err(fault(tr!("the name is used twice")));
    }
    let (mut depth, mut size) = (1, 1);
    let mut record = match &entry.is {
        Definition::Made(command, operands) => {
            let find = |operand: &String| {
                known.get(operand.as_str()).ok_or_else(|| {
                    fault(tr!(
                        "no object {operand} comes before it: it is missing, or they make a cycle",
                        operand
                    ))
                })
            };
            let parents: Vec<_> = operands.iter().map(find).collect::<Result<_, _>>()?;
            let kinds: Vec<_> = parents.iter().map(|parent| parent.kind).collect();
            let operation = table::find(command, &kinds)
                .ok_or_else(|| fault(tr!("no command {command} takes these operands", command)))?;
            depth += parents.iter().map(|parent| parent.depth).max().unwrap_or(0);
            size += parents.iter().map(|parent| parent.size).sum::<usize>();
            let operands: Vec<_> = parents.iter().map(|parent| parent.id).collect();
            let geometry = geometry(entry.geometry.as_deref(), known).map_err(fault)?;
            let made = board.objects().dependency_in(geometry, operation, &operands);
            let memory = state::read(made.operation, entry.choice.as_ref())
                .ok_or_else(|| fault(tr!("its choice does not fit {command}", command)))?;
            Record::new(made, memory)
        }
        Definition::Bitmap(data) => Record::free(Given::Bitmap(
            Bitmap::from_base64(data).map_err(|bad| fault(Error::from(bad).cause().into()))?.into(),
        )),
        Definition::Mesh(data) => Record::free(Given::Mesh(
            Mesh::from_base64(data).ok_or_else(|| fault(tr!("the mesh is damaged")))?.into(),
        )),
        free => Record::free(
            free.given()
                .ok_or_else(|| fault(tr!("a coordinate is not a finite number, or is out of range")))?,
        ),
    };
    if depth > DEEPEST || (is_unnamed && size > LARGEST_DEFINITION) {
        return Err(fault(tr!(
            "objects without a name are nested more than {limit} deep, or {largest_definition} in all",
            limit = DEEPEST,
            largest_definition = LARGEST_DEFINITION
        )));
    }
    let style = extras::read_style(entry).map_err(|error| {
        Error::new(ErrorKind::InvalidFile, tr!("object {name}: {error}", name, error), REPAIR)
    })?;
    if !is_unnamed
        && matches!(record.dependency.kind, Kind::Geometry | Kind::Words | Kind::Bitmap | Kind::Mesh)
    {
        return Err(fault(tr!(
            "a {noun} has no name but # and a number",
            noun = tr(record.dependency.kind.noun())
        )));
    }
    (record.name, record.style) = ((!is_unnamed).then(|| name.into()), style.clone());
    let kind = record.dependency.kind;
    let id = board.define(record)?;
    board.apply(Edit::Restyle(id, style))?;
    Ok(if is_unnamed { Known { id, kind, depth, size } } else { Known { id, kind, depth: 0, size: 0 } })
}
