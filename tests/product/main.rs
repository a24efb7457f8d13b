//! End-to-end tests, which use Poncelet as its users do. They form one binary, so that Bevy is linked once.

mod catalogue;
mod command_line;
mod constraints;
mod desktop;
mod exports;
mod import_export;
mod kiosk;
mod languages;
mod latency;
mod layout;
mod multi_touch;
mod panels;
mod persistence;
mod soak;
mod solids;
mod stories;
mod touch;
mod touch_screen;
mod views;
mod whiteboard;
mod window;

use std::process::Command;

use glam::DVec2;
use poncelet::Figure;

/// Returns a command that runs the program, with no display unless a test gives it one.
fn program() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_poncelet"));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    // Mesa complains on standard error without one, and looks for a Wayland desktop in it.
    command.env("XDG_RUNTIME_DIR", env!("CARGO_TARGET_TMPDIR"));
    // Use a fresh home folder: never the user's own, nor one with the drafts of another run.
    command.env("PONCELET_HOME", format!("{}/homes/{:x}", env!("CARGO_TARGET_TMPDIR"), fastrand::u64(..)));
    command
}

/// Environment variables that leave the program with no graphics driver.
const NO_GPU: [(&str, &str); 3] =
    [("WGPU_BACKEND", "vulkan"), ("VK_ICD_FILENAMES", "none.json"), ("VK_DRIVER_FILES", "none.json")];

/// The size of the window in pixels. With the default view, a unit is 40 pixels.
const SIZE: DVec2 = DVec2::new(1280.0, 800.0);

/// Converts world coordinates to a pixel of the default view.
fn pixel(world: impl Into<DVec2>) -> DVec2 {
    SIZE / 2.0 + world.into() * DVec2::new(40.0, -40.0)
}

/// Converts the ends of a drag from world coordinates to pixels of the default view.
fn drag_path(from: impl Into<DVec2>, to: impl Into<DVec2>) -> [DVec2; 2] {
    [pixel(from), pixel(to)]
}

fn position(figure: &Figure, name: &str) -> Option<DVec2> {
    figure.value(name)?.position()
}

#[track_caller]
fn assert_near(found: Option<DVec2>, expected: impl Into<DVec2>) {
    let expected = expected.into();
    assert!(found.is_some_and(|found| found.distance(expected) < 1e-5), "{found:?} should be {expected}");
}
