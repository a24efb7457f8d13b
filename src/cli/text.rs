//! The subcommands that print.

use std::io::Write;
use std::path::Path;

use poncelet_core::animation::{Pace, Playback};
use poncelet_core::board::{Board, Macros, Objects};
use poncelet_core::command::print::describe::Digits;
use poncelet_core::command::print::{describe, findings, narration};
use poncelet_core::command::{Error, ErrorKind, Reply, explain};
use poncelet_core::{Figure, command};
use poncelet_io::export::json;
use poncelet_io::settings::home::Home;
use poncelet_io::settings::languages;
use poncelet_io::settings::playlist::Playlist;
use poncelet_io::{Source, gallery};
use serde_json::{Value as Json, json};

use super::Output;
use super::arguments::Run;

pub(super) fn run(run: &Run, out: &mut Output) -> Result<(), Error> {
    let mut print = |board: &mut Board<'_>, reply: Reply| {
        reply.remarks(board.objects()).into_iter().for_each(aside);
        // With --json, each line of the results is one `Print`.
        let mut answer = |text: String| if run.json { aside(text) } else { out.line(text) };
        match reply {
            Reply::Verdict(verdict) => answer(findings::verdict(&verdict)),
            Reply::Answer(text) => answer(text),
            Reply::Printed(printed) if run.json => out.line(Json::from_iter(
                printed.each().map(|(value, fraction)| json::value(value, fraction, printed.window)),
            )),
            Reply::Printed(printed) => out.line(printed.words(Digits::PRINTED)),
            _ => {}
        }
    };
    let mut figure = Figure::new();
    if let Some((macros, faults)) = Home::usual().map(|home| home.library()) {
        faults.iter().for_each(|fault| aside(fault.headline()));
        figure.board().kept::<Macros>().set_library(macros);
    }
    for file in &run.files {
        Source::read(file)?.run(&mut figure.board(), &mut print)?;
    }
    // As one script, so that the line of a fault is the number of its statement.
    command::run_script(&mut figure.board(), &run.statements.join("\n"), &mut print)
        .map_err(|error| error.in_file("-e"))?;
    run.save.as_ref().map_or(Ok(()), |path| poncelet_io::save(&mut figure.board(), path))
}

/// A remark is no result, and it is no fault if nobody reads it.
pub(super) fn aside(text: String) {
    writeln!(std::io::stderr(), "{text}").ok();
}

pub(super) fn explain(file: &Path, out: &mut Output) -> Result<(), Error> {
    let figure = super::open(file)?;
    let steps = explain::construction(figure.objects()).map_err(|error| error.in_file(file.display()))?;
    out.line(explain::script(figure.objects(), &steps));
    Ok(())
}

pub(super) fn list(file: &Path, as_json: bool, out: &mut Output) -> Result<(), Error> {
    let figure = super::open(file)?;
    let objects = figure.objects();
    let mut in_use = None;
    for (name, object) in objects.listed() {
        let (definition, geometry) =
            (describe::definition(objects, object, Digits::Exact), objects.geometry_of(object));
        let absolute = |geometry| describe::absolute(objects, geometry, Digits::Exact);
        if as_json {
            let value = json::value(object.value(), objects.exact(object), objects.window());
            let mut line = json!({ "name": poncelet_core::board::bare_name(name), "definition": definition, "value": value });
            if let Some(geometry @ Some(_)) = geometry {
                line["geometry"] = absolute(geometry).into();
            }
            out.line(line);
            continue;
        }
        if let Some(geometry) =
            geometry.filter(|&geometry| std::mem::replace(&mut in_use, geometry) != geometry)
        {
            out.line(format_args!("UseGeometry({})", absolute(geometry)));
        }
        out.line(format_args!(
            "{name} = {definition}  # {}",
            describe::exact(object.value(), objects.exact(object), Digits::PRINTED)
        ));
    }
    Ok(())
}

pub(super) fn gallery(out: &mut Output) -> Result<(), Error> {
    for piece in gallery::PIECES.iter() {
        let world = Source::from(piece).load()?;
        out.line(format_args!("{:22}{}", piece.name, Objects::new(&world).sheet().title));
    }
    Ok(())
}

/// Opens each piece of a playlist, and plays its story.
pub(super) fn check(playlist: &Playlist, out: &mut Output) -> Result<(), Error> {
    let (languages, mut faults) = languages::read(playlist.folder.as_deref());
    if let Some(code) = playlist
        .language
        .as_ref()
        .filter(|code| languages.iter().all(|own| !own.code.eq_ignore_ascii_case(code)))
    {
        faults.push(Error::new(
            ErrorKind::InvalidArgument,
            format!("there is no language {code}"),
            "add its Fluent files, or write \"en\" or \"de\"",
        ));
    }
    for (number, name) in playlist.pieces.iter().enumerate() {
        let mut world = match playlist.source(number).and_then(|source| source.load()) {
            Ok(world) => world,
            Err(error) => {
                faults.push(error);
                continue;
            }
        };
        let mut board = Board::new(&mut world);
        let steps = narration::story(board.objects());
        let seconds = Playback::new(&mut board, steps, Pace::Playing).map_or(0.0, |mut telling| {
            telling.advance(&mut board, telling.length());
            telling.length()
        });
        let title = Some(command::tamed(&board.objects().sheet().title)).filter(|own| !own.is_empty());
        out.line(format_args!(
            "{name:22}{seconds:4.0} s  {}",
            title.as_deref().unwrap_or("(no title, so it goes by this name)")
        ));
    }
    faults.iter().for_each(|fault| aside(fault.to_string()));
    match faults.len() {
        0 => Ok(()),
        count => Err(Error::new(
            ErrorKind::InvalidArgument,
            format!("faults in the playlist: {count}"),
            "the exhibit would leave out what has one",
        )),
    }
}
