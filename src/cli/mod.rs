//! The command line: its arguments, and one function for each subcommand.

mod arguments;
#[cfg(feature = "window")]
mod bench;
#[cfg(feature = "window")]
mod display;
mod export;
#[cfg(feature = "window")]
mod graphics;
#[cfg(feature = "window")]
mod kiosk;
#[cfg(not(feature = "window"))]
mod no_window;
mod open;
mod output;
mod text;

use std::process::ExitCode;

use arguments::{Arguments, Command, KioskArguments};
use clap::Parser;
#[cfg(not(feature = "window"))]
use no_window::{bench, graphics, kiosk};
use output::StandardOutput;
use poncelet_core::command::{Error, reference};
use poncelet_io::settings::playlist::Playlist;

/// Runs the program. The exit status is 0 for success, 1 for an error in the input or on the machine, and 2
/// for wrong arguments.
pub fn command_line() -> ExitCode {
    let Arguments { command, file, size } = Arguments::parse();
    let mut out = StandardOutput::default();
    let outcome = match command {
        None => graphics::open_board(file.as_deref(), size),
        Some(Command::Export(export)) => export::run(&export),
        Some(Command::Kiosk(kiosk)) => run_kiosk(&kiosk, &mut out),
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

fn run_kiosk(arguments: &KioskArguments, out: &mut StandardOutput) -> Result<(), Error> {
    let playlist = arguments.playlist.as_deref().map_or_else(|| Ok(Playlist::default()), Playlist::read)?;
    let playlist =
        Playlist { pin: arguments.pin.clone().or(playlist.pin.clone()), ..playlist }.validated()?;
    if arguments.check { text::check_playlist(&playlist, out) } else { kiosk::run(arguments, playlist) }
}
