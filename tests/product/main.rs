//! Poncelet as its users meet it. These tests are one binary, so that Bevy is linked once.

mod catalogue;
mod command_line;
mod declaring;
mod desktop;
mod exchanging;
mod exports;
mod fingers;
mod hands;
mod keeping;
mod kiosk;
mod languages;
mod latency;
mod layout;
mod panels;
mod soak;
mod solids;
mod stories;
mod touch_screen;
mod views;
mod whiteboard;
mod window;

use std::process::Command;

use glam::DVec2;
use poncelet::Figure;

/// The program, with no display unless a test gives it one.
fn program() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_poncelet"));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    // Mesa complains on standard error without one, and looks for a Wayland desktop in it.
    command.env("XDG_RUNTIME_DIR", env!("CARGO_TARGET_TMPDIR"));
    // Never the user's own, nor one that another run has left work in.
    command.env("PONCELET_HOME", format!("{}/homes/{:x}", env!("CARGO_TARGET_TMPDIR"), fastrand::u64(..)));
    command
}

/// Leaves the program with no driver to draw with.
const NO_GPU: [(&str, &str); 3] =
    [("WGPU_BACKEND", "vulkan"), ("VK_ICD_FILENAMES", "none.json"), ("VK_DRIVER_FILES", "none.json")];

/// The size of the window in pixels. With the default view, a unit is 40 pixels.
const SIZE: DVec2 = DVec2::new(1280.0, 800.0);

/// Where a place is in the default view.
fn pixel(place: impl Into<DVec2>) -> DVec2 {
    SIZE / 2.0 + place.into() * DVec2::new(40.0, -40.0)
}

fn position(figure: &Figure, name: &str) -> Option<DVec2> {
    figure.value(name)?.position()
}

#[track_caller]
fn assert_near(found: Option<DVec2>, expected: impl Into<DVec2>) {
    let expected = expected.into();
    assert!(found.is_some_and(|found| found.distance(expected) < 1e-5), "{found:?} should be {expected}");
}
