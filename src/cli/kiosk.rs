//! Keeping an exhibit running. The first process only supervises. It starts a child process that shows the
//! pieces and sends heartbeats through its standard output, and restarts the child if that fails or hangs.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::window::{MonitorSelection, WindowMode};
use poncelet_core::command::{Error, ErrorKind};
use poncelet_io::jobs::Job;
use poncelet_io::settings::playlist::Playlist;

use super::arguments::KioskArguments;
use super::graphics;
use super::output::remark;
use crate::PonceletPlugin;
use crate::ui::Kiosk;

/// The child prints the index of its current piece at least this often.
const HEARTBEAT_INTERVAL: Duration = Duration::from_secs(5);

/// The child counts as hung after this long without a heartbeat.
const HEARTBEAT_TIMEOUT: Duration = Duration::from_secs(90);

/// The delay before a restart. It doubles, up to the maximum, each time that a child fails sooner than that.
const MIN_RESTART_DELAY: Duration = Duration::from_millis(500);
const MAX_RESTART_DELAY: Duration = Duration::from_secs(30);

/// Runs this process as the supervisor, or as its child.
pub(super) fn run(arguments: &KioskArguments, playlist: Playlist) -> Result<(), Error> {
    match arguments.shown_from {
        Some(first) => show_exhibit(playlist, first, arguments.size),
        None => supervise(&playlist),
    }
}

fn supervise(playlist: &Playlist) -> Result<(), Error> {
    if playlist.pin.is_none() {
        remark(
            "There is no PIN, so anyone who rests a finger in the top left corner can leave. Set one with --pin.",
        );
    }
    let mut first = 0;
    let mut delay = MIN_RESTART_DELAY;
    let mut has_shown = false;
    loop {
        let started = Instant::now();
        let mut child = start_child(first)?;
        let last = wait_for_child(&mut child);
        // The child has usually ended already.
        child.kill().ok();
        let status = child.wait().map_err(start_error)?;
        has_shown |= last.is_some();
        match status.code() {
            Some(0) => return Ok(()),
            // The child has said why, and trying again would not help.
            Some(1) if !has_shown => {
                return Err(Error::new(
                    ErrorKind::Interrupted,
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
        remark(format!("The exhibit stopped{piece} ({status}), and starts again with the next piece"));
        first = last.unwrap_or(first) + 1;
        delay = if started.elapsed() < MAX_RESTART_DELAY {
            (2 * delay).min(MAX_RESTART_DELAY)
        } else {
            MIN_RESTART_DELAY
        };
        std::thread::sleep(delay);
    }
}

fn start_error(error: std::io::Error) -> Error {
    Error::new(
        ErrorKind::Io(error.kind()),
        format!("the exhibit cannot be started: {error}"),
        "check that the program is still where it was",
    )
}

fn start_child(first: usize) -> Result<Child, Error> {
    let mut command = Command::new(std::env::current_exe().map_err(start_error)?);
    command.args(["kiosk", "--shown-from", &first.to_string()]).args(std::env::args_os().skip(2));
    command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn().map_err(start_error)
}

/// Waits until the child ends or its heartbeats stop. Returns the index of the last piece that it reported.
fn wait_for_child(child: &mut Child) -> Option<usize> {
    let output = child.stdout.take()?;
    let (sender, heartbeats) = channel();
    Job::start(move || {
        BufReader::new(output).lines().map_while(Result::ok).try_for_each(|line| sender.send(line)).is_ok()
    });
    let mut last = None;
    loop {
        match heartbeats.recv_timeout(HEARTBEAT_TIMEOUT) {
            Ok(line) => last = line.parse().ok().or(last),
            Err(RecvTimeoutError::Timeout) => return last,
            Err(RecvTimeoutError::Disconnected) => return child.wait().ok().and(last),
        }
    }
}

fn show_exhibit(playlist: Playlist, first: usize, size: Option<UVec2>) -> Result<(), Error> {
    let mode = if size.is_some() {
        WindowMode::Windowed
    } else {
        WindowMode::BorderlessFullscreen(MonitorSelection::Primary)
    };
    let mut app = graphics::windowed_app(Window { mode, ..graphics::window(size) })?;
    // A desktop may refuse to stay awake, or there may be none. So each heartbeat also resets X11's screen saver.
    let _awake = keepawake::Builder::default()
        .display(true)
        .reason("An exhibit is running")
        .app_name("Poncelet")
        .create();
    app.add_plugins(PonceletPlugin::exhibiting(playlist, first)).add_systems(Last, send_heartbeat);
    if size.is_none() {
        app.add_systems(First, fill_screen);
    }
    graphics::run(app)
}

fn send_heartbeat(kiosk: Res<Kiosk>, mut last: Local<Option<(usize, Instant)>>) {
    if last.is_none_or(|(number, when)| number != kiosk.piece_index || when.elapsed() >= HEARTBEAT_INTERVAL) {
        *last = Some((kiosk.piece_index, Instant::now()));
        reset_screen_saver();
        // The pipe is closed when the supervisor has been ended, and then the exhibit ends too.
        if writeln!(std::io::stdout(), "{}", kiosk.piece_index).is_err() {
            std::process::exit(0);
        }
    }
}

/// Resizes the window to the first monitor. With no window manager, asking for full screen has no effect.
fn fill_screen(
    monitors: Query<&bevy::window::Monitor, Changed<bevy::window::Monitor>>,
    mut window: Single<&mut Window>,
) {
    if let Some(monitor) = monitors.iter().min_by_key(|monitor| monitor.physical_position.to_array()) {
        window.resolution.set_physical_resolution(monitor.physical_width, monitor.physical_height);
    }
}

#[cfg(target_os = "linux")]
fn reset_screen_saver() {
    use x11rb::protocol::xproto::{ConnectionExt, ScreenSaver};
    if let Ok((connection, _)) = x11rb::connect(None) {
        connection.force_screen_saver(ScreenSaver::RESET).ok().and_then(|sent| sent.check().ok());
    }
}

#[cfg(not(target_os = "linux"))]
fn reset_screen_saver() {}
