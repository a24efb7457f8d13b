//! The command line.

mod arguments;
#[cfg(feature = "window")]
mod bench;
mod export;
#[cfg(feature = "window")]
mod graphics;
#[cfg(feature = "window")]
mod kiosk;
mod text;

use std::io::Write;
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use poncelet_core::Figure;
use poncelet_core::command::{Error, ErrorKind, reference};
use poncelet_io::Source;
use poncelet_io::settings::home::Home;
use poncelet_io::settings::playlist::Playlist;

/// Runs the program. The status is 0 for success, 1 for a fault in the input or the machine, and 2
/// for a wrong call.
pub fn command_line() -> ExitCode {
    let Arguments { command, file, size } = Arguments::parse();
    let mut out = Output::default();
    let outcome = match command {
        None => graphics::open_board(file.as_deref(), size),
        Some(Command::Export(export)) => export::run(&export),
        Some(Command::Kiosk(kiosk)) => exhibit(&kiosk, &mut out),
        Some(Command::Run(run)) => text::run(&run, &mut out),
        Some(Command::List { json, file }) => text::list(&file, json, &mut out),
        Some(Command::Explain { file }) => text::explain(&file, &mut out),
        Some(Command::Bench { json, file }) => bench::run(&file, json, &mut out),
        Some(Command::Gallery) => text::gallery(&mut out),
        Some(Command::Commands) => {
            out.line(reference::markdown().trim_end());
            Ok(())
        }
    };
    match outcome.and(out.finish()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn exhibit(arguments: &arguments::Kiosk, out: &mut Output) -> Result<(), Error> {
    let playlist = arguments.playlist.as_deref().map_or_else(|| Ok(Playlist::default()), Playlist::read)?;
    let playlist = Playlist { pin: arguments.pin.clone().or(playlist.pin.clone()), ..playlist }.checked()?;
    if arguments.check { text::check(&playlist, out) } else { kiosk::run(arguments, playlist) }
}

/// With the user's library of macros at hand.
fn open(file: &std::path::Path) -> Result<Figure, Error> {
    let (world, report) = Source::read(file)?.with_library_of(Home::usual().as_ref()).load_with_report()?;
    report.into_iter().for_each(text::aside);
    Ok(poncelet_io::figure_of(world))
}

/// Standard output. A reader that has gone away, as `head` does, is no fault.
#[derive(Default)]
struct Output {
    failure: Option<std::io::Error>,
}

impl Output {
    fn line(&mut self, text: impl std::fmt::Display) {
        if self.failure.is_none() {
            self.failure = writeln!(std::io::stdout().lock(), "{text}").err();
        }
    }

    fn finish(self) -> Result<(), Error> {
        match self.failure.filter(|error| error.kind() != std::io::ErrorKind::BrokenPipe) {
            Some(error) => Err(Error::new(
                ErrorKind::InvalidArgument,
                format!("the results cannot be written: {error}"),
                "send them elsewhere",
            )),
            None => Ok(()),
        }
    }
}

#[cfg(not(feature = "window"))]
mod graphics {
    use std::path::Path;

    use super::Error;

    pub fn absent() -> Error {
        Error::new(
            crate::ErrorKind::InvalidArgument,
            "this build cannot draw",
            "build Poncelet with its default feature `window`",
        )
    }

    pub fn open_board(_: Option<&Path>, _: Option<glam::UVec2>) -> Result<(), Error> {
        Err(absent())
    }

    type Painter = fn(&[poncelet_core::view::Scene<'_>]) -> Result<image::RgbaImage, Error>;

    pub fn painter(_: poncelet_io::export::Backdrop) -> Result<Painter, Error> {
        Err(absent())
    }
}

#[cfg(not(feature = "window"))]
mod kiosk {
    pub fn run(_: &super::arguments::Kiosk, _: super::Playlist) -> Result<(), super::Error> {
        Err(super::graphics::absent())
    }
}

#[cfg(not(feature = "window"))]
mod bench {
    pub fn run(_: &std::path::Path, _: bool, _: &mut super::Output) -> Result<(), super::Error> {
        Err(super::graphics::absent())
    }
}
