//! The subcommands that only print text, and need no display or GPU.

use std::path::Path;

use poncelet_core::animation::{Playback, PlaybackMode};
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

use super::arguments::RunArguments;
use super::open::open_figure;
use super::output::{StandardOutput, remark};

/// Runs files and then statements on one board, and prints their results.
pub(super) fn run(run: &RunArguments, out: &mut StandardOutput) -> Result<(), Error> {
    let mut print = |board: &mut Board<'_>, reply: Reply| {
        for text in reply.remarks(board.objects()) {
            remark(text);
        }
        // With --json, standard output has one line for each `Print` and nothing else.
        let mut answer = |text: String| if run.json { remark(text) } else { out.line(text) };
        match reply {
            Reply::Verdict(verdict) => answer(findings::verdict(&verdict)),
            Reply::Answer(text) => answer(text),
            Reply::Printed(printed) if run.json => out.line(Json::from_iter(
                printed.entries().map(|(value, fraction)| json::value(value, fraction, printed.window)),
            )),
            Reply::Printed(printed) => out.line(printed.to_text(Digits::PRINTED)),
            _ => {}
        }
    };
    let mut figure = Figure::new();
    if let Some((macros, errors)) = Home::locate().map(|home| home.library()) {
        for error in &errors {
            remark(error.headline());
        }
        figure.board().resource_or_default::<Macros>().set_library(macros);
    }
    for file in &run.files {
        Source::read(file)?.run(&mut figure.board(), &mut print)?;
    }
    // The statements run as one script, so that the line number of an error is the number of its statement.
    command::run_script(&mut figure.board(), &run.statements.join("\n"), &mut print)
        .map_err(|error| error.in_file("-e"))?;
    run.save.as_ref().map_or(Ok(()), |path| poncelet_io::save(&mut figure.board(), path))
}

/// Prints a script that constructs the figure of a file without constraints.
pub(super) fn explain(file: &Path, out: &mut StandardOutput) -> Result<(), Error> {
    let figure = open_figure(file)?;
    let steps = explain::find_steps(figure.objects()).map_err(|error| error.in_file(file.display()))?;
    out.line(explain::script(figure.objects(), &steps));
    Ok(())
}

/// Prints the name, definition and value of each object in a file.
pub(super) fn list(file: &Path, as_json: bool, out: &mut StandardOutput) -> Result<(), Error> {
    let figure = open_figure(file)?;
    let objects = figure.objects();
    let mut current_geometry = None;
    for (name, object) in objects.listed() {
        let definition = describe::definition(objects, object, Digits::Exact);
        let geometry = objects.geometry_of(object);
        let absolute = |geometry| describe::geometry_argument(objects, geometry, Digits::Exact);
        if as_json {
            let value = json::value(object.value(), objects.exact_volume(object), objects.window());
            let mut line = json!({ "name": poncelet_core::board::bare_name(name), "definition": definition, "value": value });
            if let Some(geometry @ Some(_)) = geometry {
                line["geometry"] = absolute(geometry).into();
            }
            out.line(line);
            continue;
        }
        if let Some(geometry) = geometry
            && geometry != current_geometry
        {
            current_geometry = geometry;
            out.line(format_args!("UseGeometry({})", absolute(geometry)));
        }
        out.line(format_args!(
            "{name} = {definition}  # {}",
            describe::value_with_fraction(object.value(), objects.exact_volume(object), Digits::PRINTED)
        ));
    }
    Ok(())
}

/// Prints the name and title of each gallery piece.
pub(super) fn gallery(out: &mut StandardOutput) -> Result<(), Error> {
    for piece in gallery::PIECES.iter() {
        let world = Source::from(piece).load()?;
        out.line(format_args!("{:22}{}", piece.name, Objects::new(&world).sheet().title));
    }
    Ok(())
}

/// Opens each piece of a playlist and plays its story, printing its length and title. Fails if any has an error.
pub(super) fn check_playlist(playlist: &Playlist, out: &mut StandardOutput) -> Result<(), Error> {
    let (languages, mut errors) = languages::read(playlist.folder.as_deref());
    if let Some(code) = playlist
        .language
        .as_ref()
        .filter(|code| languages.iter().all(|language| !language.code.eq_ignore_ascii_case(code)))
    {
        errors.push(Error::new(
            ErrorKind::UnknownName,
            format!("there is no language {code}"),
            "add its Fluent files, or write \"en\" or \"de\"",
        ));
    }
    for (number, name) in playlist.pieces.iter().enumerate() {
        let mut world = match playlist.source(number).and_then(|source| source.load()) {
            Ok(world) => world,
            Err(error) => {
                errors.push(error);
                continue;
            }
        };
        let mut board = Board::new(&mut world);
        let steps = narration::story(board.objects());
        let seconds = Playback::new(&mut board, steps, PlaybackMode::Playing).map_or(0.0, |mut playback| {
            playback.advance(&mut board, playback.duration());
            playback.duration()
        });
        let title = Some(command::sanitize(&board.objects().sheet().title)).filter(|title| !title.is_empty());
        out.line(format_args!(
            "{name:22}{seconds:4.0} s  {}",
            title.as_deref().unwrap_or("(no title, so it goes by this name)")
        ));
    }
    for error in &errors {
        remark(error);
    }
    match errors.len() {
        0 => Ok(()),
        count => Err(Error::new(
            ErrorKind::InvalidFile,
            format!("faults in the playlist: {count}"),
            "the exhibit would leave out what has one",
        )),
    }
}
