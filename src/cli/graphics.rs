//! The subcommands that draw.

use std::num::NonZero;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::window::WindowResolution;
use bevy::winit::WinitSettings;

use crate::lang::Error;
use crate::render::{Gpu, Offscreen};
use crate::view::{Canvas, Scene, Theme};
use crate::{Figure, PonceletPlugin};

pub(super) fn export(file: &Path, out: &Path, size: UVec2) -> Result<(), Error> {
    let figure = Figure::open(file)?;
    let scene = Scene::new(figure.objects(), Canvas::picture(size), Theme::default());
    Offscreen::new(Gpu::open()?).draw(&scene)?.save_png(out)
}

pub(super) fn open_board(file: Option<&Path>, size: Option<UVec2>) -> Result<(), Error> {
    let board = file.map_or_else(|| Ok(PonceletPlugin::default()), PonceletPlugin::open)?;
    let window = Window {
        title: "Poncelet".into(),
        name: Some("poncelet".into()),
        resolution: size.map_or_else(|| WindowResolution::new(1280, 800), WindowResolution::from),
        // Each frame in the queue is a frame of lag under the finger.
        desired_maximum_frame_latency: NonZero::new(1),
        ..default()
    };
    let plugins = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
        .set(LogPlugin { level: Level::ERROR, ..default() });
    let mut app = App::new();
    quietly(|| _ = app.add_plugins(plugins)).map_err(|cause| {
        Gpu::open().err().filter(|_| cause.contains("GPU")).unwrap_or_else(|| no_display(&cause))
    })?;
    // Sleeps until there is input.
    match app.insert_resource(WinitSettings::desktop_app()).add_plugins(board).run() {
        AppExit::Success => Ok(()),
        AppExit::Error(_) => Err(Gpu::missing("this one stopped drawing")),
    }
}

/// Bevy panics when it finds no display or no GPU. This gives the message instead.
fn quietly(start: impl FnOnce()) -> Result<(), String> {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(AssertUnwindSafe(start));
    panic::set_hook(usual_hook);
    outcome.map_err(|payload| {
        let text =
            payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        text.unwrap_or_default().into()
    })
}

fn no_display(cause: &str) -> Error {
    let has_display = ["DISPLAY", "WAYLAND_DISPLAY"]
        .iter()
        .any(|name| std::env::var_os(name).is_some_and(|value| !value.is_empty()));
    let cause = if has_display || !cfg!(target_os = "linux") {
        cause
    } else {
        "neither DISPLAY nor WAYLAND_DISPLAY is set"
    };
    Error::new(
        format!("Poncelet needs a display, and cannot open one ({cause})"),
        "start it from an X11 or Wayland desktop (on Debian or Ubuntu, install libxkbcommon-x11-0, libxcursor1, libxi6 and \
         libx11-xcb1 too), or use `poncelet run` or `poncelet export`, which need none",
    )
}
