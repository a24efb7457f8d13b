//! A virtual X11 desktop with a real mouse and keyboard: Xvfb and xdotool.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use glam::DVec2;
use tempfile::{TempDir, tempdir};

use crate::{SIZE, program};

const MISSING_TOOLS: &str = "these tests need Xvfb and xdotool; `scripts/test` installs them";

/// A child process that is ended when this is dropped, even if the test panics.
pub struct ChildGuard(pub Child);

impl Drop for ChildGuard {
    fn drop(&mut self) {
        // SIGTERM, unlike the SIGKILL of `Child::kill`, lets Xvfb remove its socket.
        if matches!(self.0.try_wait(), Ok(None)) {
            Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).status().ok();
            self.0.wait().ok();
        }
    }
}

/// A running X server of its own, whose screen is as large as the window.
pub struct Desktop {
    display: String,
    _server: ChildGuard,
    /// Where the server keeps its screen as a file.
    folder: TempDir,
}

impl Desktop {
    pub fn start() -> Self {
        let folder = tempdir().unwrap();
        let mut xvfb = Command::new("Xvfb");
        xvfb.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0"])
            .arg(format!("{}x{}x24", SIZE.x, SIZE.y))
            .arg("-fbdir")
            .arg(folder.path());
        let mut server =
            ChildGuard(xvfb.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect(MISSING_TOOLS));
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next();
        Self {
            display: format!(":{}", number.expect("Xvfb did not start").unwrap()),
            _server: server,
            folder,
        }
    }

    /// Returns a command that runs the program on this desktop.
    pub fn program(&self) -> Command {
        let mut command = program();
        command.env("DISPLAY", &self.display).env("WINIT_X11_SCALE_FACTOR", "1");
        command
    }

    /// Opens a file in a window that fills the screen and has the keyboard.
    pub fn open(&self, file: &Path, backend: &str) -> ChildGuard {
        self.show(self.program().env("WGPU_BACKEND", backend).arg(file))
    }

    /// Starts the program, waits for its window, and gives that the screen and the keyboard.
    pub fn show(&self, program: &mut Command) -> ChildGuard {
        let board = ChildGuard(program.args(["--size", &format!("{}x{}", SIZE.x, SIZE.y)]).spawn().unwrap());
        let find = || self.xdotool("search --onlyvisible --class poncelet");
        wait_until("the window opens", || !find().is_empty());
        self.xdotool(&format!("windowmove {0} 0 0 windowfocus --sync {0}", find()));
        board
    }

    /// Runs a chain of commands, and returns what they print.
    pub fn xdotool(&self, commands: &str) -> String {
        let output = Command::new("xdotool").env("DISPLAY", &self.display).args(commands.split(' ')).output();
        String::from_utf8_lossy(&output.expect(MISSING_TOOLS).stdout).trim().into()
    }

    pub fn move_mouse(&self, pixel: DVec2) {
        self.xdotool(&format!("mousemove {} {}", pixel.x.round(), pixel.y.round()));
    }

    pub fn drag(&self, from: DVec2, to: DVec2) {
        self.move_mouse(from);
        self.xdotool("mousedown 1");
        for step in 1..=4 {
            self.move_mouse(from.lerp(to, f64::from(step) / 4.0));
        }
        self.xdotool("mouseup 1");
    }

    /// Returns the red, green and blue of a pixel on the screen.
    pub fn color(&self, pixel: DVec2) -> [u8; 3] {
        // An XWD file: a header of big-endian words, a colour table, then rows of BGRX.
        let dump = fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let word = |index: usize| u32::from_be_bytes(dump.as_chunks().0[index]) as usize;
        let header_size = word(0);
        let bytes_per_row = word(12);
        let color_count = word(19);
        let offset = header_size + 12 * color_count + pixel.y as usize * bytes_per_row + pixel.x as usize * 4;
        [dump[offset + 2], dump[offset + 1], dump[offset]]
    }
}

/// Polls a condition until it holds. The generous time limit only ends a test that would hang.
#[track_caller]
pub fn wait_until(what: &str, mut has_happened: impl FnMut() -> bool) {
    let start = Instant::now();
    while !has_happened() {
        assert!(start.elapsed() < Duration::from_secs(120), "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(50));
    }
}
