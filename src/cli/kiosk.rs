//! Keeping an exhibit up. This process only watches; another one shows the pieces, and is started again if it fails.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::window::{MonitorSelection, WindowMode};
use poncelet_core::command::{Error, ErrorKind};
use poncelet_io::jobs::Job;
use poncelet_io::settings::playlist::Playlist;

use super::arguments::Kiosk as Arguments;
use super::graphics;
use super::text::aside;
use crate::PonceletPlugin;
use crate::ui::Kiosk;

/// The one that shows tells the number of its piece so often, and counts as hung after so long a silence.
const PULSE: Duration = Duration::from_secs(5);
const SILENCE: Duration = Duration::from_secs(90);
/// Before a new start; each failure that comes sooner than the longest doubles it.
const PAUSES: [Duration; 2] = [Duration::from_millis(500), Duration::from_secs(30)];

pub(super) fn run(arguments: &Arguments, playlist: Playlist) -> Result<(), Error> {
    match arguments.shown_from {
        Some(first) => show(playlist, first, arguments.size),
        None => watch(&playlist),
    }
}

fn watch(playlist: &Playlist) -> Result<(), Error> {
    if playlist.pin.is_none() {
        aside("There is no PIN, so anyone who rests a finger in the top left corner can leave. Set one with --pin.".into());
    }
    let (mut first, mut pause, mut has_shown) = (0, PAUSES[0], false);
    loop {
        let (started, mut child) = (Instant::now(), start(first)?);
        let last = listen(&mut child);
        child.kill().ok();
        let status = child.wait().map_err(unstartable)?;
        has_shown |= last.is_some();
        match status.code() {
            Some(0) => return Ok(()),
            // It has said why, and trying again would not help.
            Some(1) if !has_shown => {
                return Err(Error::new(
                    ErrorKind::InvalidArgument,
                    "the exhibit could not start",
                    "see the message above",
                ));
            }
            _ => {}
        }
        let piece = last
            .and_then(|number| playlist.pieces.get(number))
            .map(|name| format!(" at {name}"))
            .unwrap_or_default();
        aside(format!("The exhibit stopped{piece} ({status}), and starts again with the next piece"));
        first = last.unwrap_or(first) + 1;
        pause = if started.elapsed() < PAUSES[1] { (2 * pause).min(PAUSES[1]) } else { PAUSES[0] };
        std::thread::sleep(pause);
    }
}

fn unstartable(error: std::io::Error) -> Error {
    Error::new(
        ErrorKind::InvalidArgument,
        format!("the exhibit cannot be started: {error}"),
        "check that the program is still where it was",
    )
}

fn start(first: usize) -> Result<Child, Error> {
    let mut command = Command::new(std::env::current_exe().map_err(unstartable)?);
    command.args(["kiosk", "--shown-from", &first.to_string()]).args(std::env::args_os().skip(2));
    command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn().map_err(unstartable)
}

/// Until it ends or falls silent. Returns the piece that it named last.
fn listen(child: &mut Child) -> Option<usize> {
    let ((sender, pulses), output) = (channel(), child.stdout.take()?);
    Job::start(move || {
        BufReader::new(output).lines().map_while(Result::ok).try_for_each(|line| sender.send(line)).is_ok()
    });
    let mut last = None;
    loop {
        match pulses.recv_timeout(SILENCE) {
            Ok(line) => last = line.parse().ok().or(last),
            Err(RecvTimeoutError::Timeout) => return last,
            Err(RecvTimeoutError::Disconnected) => return child.wait().ok().and(last),
        }
    }
}

fn show(playlist: Playlist, first: usize, size: Option<UVec2>) -> Result<(), Error> {
    let mode = if size.is_some() {
        WindowMode::Windowed
    } else {
        WindowMode::BorderlessFullscreen(MonitorSelection::Primary)
    };
    let mut app = graphics::app(Window { mode, ..graphics::window(size) })?;
    // A desktop may refuse, or there may be none; X11 is then told directly.
    let _awake = keepawake::Builder::default()
        .display(true)
        .reason("An exhibit is running")
        .app_name("Poncelet")
        .create();
    app.add_plugins(PonceletPlugin::exhibiting(playlist, first)).add_systems(Last, pulse);
    if size.is_none() {
        app.add_systems(First, fill_screen);
    }
    graphics::run(app)
}

fn pulse(kiosk: Res<Kiosk>, mut last: Local<Option<(usize, Instant)>>) {
    if last.is_none_or(|(number, when)| number != kiosk.number || when.elapsed() >= PULSE) {
        *last = Some((kiosk.number, Instant::now()));
        put_off_screen_saver();
        // Whoever has ended the watcher means the exhibit.
        if writeln!(std::io::stdout(), "{}", kiosk.number).is_err() {
            std::process::exit(0);
        }
    }
}

/// With no window manager, nobody else does.
fn fill_screen(
    monitors: Query<&bevy::window::Monitor, Changed<bevy::window::Monitor>>,
    mut window: Single<&mut Window>,
) {
    if let Some(monitor) = monitors.iter().min_by_key(|monitor| monitor.physical_position.to_array()) {
        window.resolution.set_physical_resolution(monitor.physical_width, monitor.physical_height);
    }
}

#[cfg(target_os = "linux")]
fn put_off_screen_saver() {
    use x11rb::protocol::xproto::{ConnectionExt, ScreenSaver};
    if let Ok((connection, _)) = x11rb::connect(None) {
        connection.force_screen_saver(ScreenSaver::RESET).ok().and_then(|sent| sent.check().ok());
    }
}

#[cfg(not(target_os = "linux"))]
fn put_off_screen_saver() {}
