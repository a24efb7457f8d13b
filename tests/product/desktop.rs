//! A virtual X11 desktop with a real mouse and keyboard: Xvfb and xdotool.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use glam::DVec2;
use tempfile::{TempDir, tempdir};

use crate::{SIZE, program};

const MISSING: &str = "these tests need Xvfb and xdotool; `scripts/test` installs them";

/// Ends its process when a test ends, however that happens.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        // Asked rather than killed, Xvfb takes its socket away with it.
        if matches!(self.0.try_wait(), Ok(None)) {
            Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).status().ok();
            self.0.wait().ok();
        }
    }
}

pub struct Desktop {
    display: String,
    _server: Running,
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
        let mut server = Running(xvfb.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect(MISSING));
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next();
        Self {
            display: format!(":{}", number.expect("Xvfb did not start").unwrap()),
            _server: server,
            folder,
        }
    }

    pub fn program(&self) -> Command {
        let mut command = program();
        command.env("DISPLAY", &self.display).env("WINIT_X11_SCALE_FACTOR", "1");
        command
    }

    /// Opens a file in a window that fills the screen and has the keyboard.
    pub fn open(&self, file: &Path, backend: &str) -> Running {
        self.show(self.program().env("WGPU_BACKEND", backend).arg(file))
    }

    pub fn show(&self, program: &mut Command) -> Running {
        let board = Running(program.args(["--size", &format!("{}x{}", SIZE.x, SIZE.y)]).spawn().unwrap());
        let find = || self.xdotool("search --onlyvisible --class poncelet");
        wait_until("the window opens", || !find().is_empty());
        self.xdotool(&format!("windowmove {0} 0 0 windowfocus --sync {0}", find()));
        board
    }

    /// Runs a chain of commands, and returns what they print.
    pub fn xdotool(&self, commands: &str) -> String {
        let output = Command::new("xdotool").env("DISPLAY", &self.display).args(commands.split(' ')).output();
        String::from_utf8_lossy(&output.expect(MISSING).stdout).trim().into()
    }

    pub fn move_mouse(&self, pixel: DVec2) {
        self.xdotool(&format!("mousemove {} {}", pixel.x.round(), pixel.y.round()));
    }

    pub fn drag(&self, from: DVec2, to: DVec2) {
        self.move_mouse(from);
        self.xdotool("mousedown 1");
        (1..=4).for_each(|step| self.move_mouse(from.lerp(to, f64::from(step) / 4.0)));
        self.xdotool("mouseup 1");
    }

    /// The colour on the screen.
    pub fn color(&self, pixel: DVec2) -> [u8; 3] {
        // An XWD file: a header of big-endian words, a colour table, then rows of BGRX.
        let dump = fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let word = |k: usize| u32::from_be_bytes(dump.as_chunks().0[k]) as usize;
        let (header, row, colors) = (word(0), word(12), word(19));
        let at = header + 12 * colors + pixel.y as usize * row + pixel.x as usize * 4;
        [dump[at + 2], dump[at + 1], dump[at]]
    }
}

/// The limit only ends a test that would hang.
#[track_caller]
pub fn wait_until(what: &str, mut has_happened: impl FnMut() -> bool) {
    let start = Instant::now();
    while !has_happened() {
        assert!(start.elapsed() < Duration::from_secs(120), "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(50));
    }
}
