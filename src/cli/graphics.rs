//! The subcommands that draw.

use std::num::NonZero;
use std::panic;
use std::panic::AssertUnwindSafe;
use std::path::Path;

use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::window::WindowResolution;
use bevy::winit::{UpdateMode, WinitSettings};
use image::RgbaImage;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::view::Scene;
use poncelet_io::Source;
use poncelet_io::export::Backdrop;
use poncelet_io::settings::home::Home;

use crate::PonceletPlugin;
use crate::render::{Gpu, Offscreen};

/// With no input, no frame is drawn for so long.
const NAP: std::time::Duration = std::time::Duration::from_secs(60);

pub(super) fn painter(
    backdrop: Backdrop,
) -> Result<impl FnMut(&[Scene<'_>]) -> Result<RgbaImage, Error>, Error> {
    let mut offscreen = Offscreen::new(Gpu::open()?);
    Ok(move |scenes: &[Scene<'_>]| Ok(offscreen.draw(scenes, backdrop)?.pixels))
}

pub(super) fn open_board(file: Option<&Path>, size: Option<UVec2>) -> Result<(), Error> {
    let home = Home::usual();
    let open = |file| PonceletPlugin::showing(Source::read(file)?.with_library_of(home.as_ref()));
    let mut board = file.map_or_else(|| Ok(PonceletPlugin::default()), open)?;
    if let Some(Home(folder)) = home {
        board = board.remembering_in(folder);
    }
    let mut app = app(window(size))?;
    app.add_plugins(board);
    run(app)
}

pub(super) fn window(size: Option<UVec2>) -> Window {
    Window {
        title: "Poncelet".into(),
        name: Some("poncelet".into()),
        resolution: size.map_or_else(|| WindowResolution::new(1280, 800), WindowResolution::from),
        // Each frame in the queue is a frame of lag under the finger.
        desired_maximum_frame_latency: NonZero::new(1),
        ..default()
    }
}

pub(super) fn app(window: Window) -> Result<App, Error> {
    let plugins = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
        .set(LogPlugin { level: Level::ERROR, ..default() })
        .add_after::<RenderPlugin>(Renderer)
        .disable::<RenderPlugin>();
    let mut app = App::new();
    quietly(|| {
        app.add_plugins(plugins).insert_resource(WinitSettings {
            focused_mode: UpdateMode::reactive(NAP),
            ..WinitSettings::desktop_app()
        });
    })?;
    Ok(app)
}

pub(super) fn run(mut app: App) -> Result<(), Error> {
    match app.run() {
        AppExit::Success => Ok(()),
        AppExit::Error(_) => Err(Gpu::missing("this one stopped drawing")),
    }
}

/// Bevy's renderer, on a GPU of our finding.
struct Renderer;

impl Plugin for Renderer {
    fn build(&self, app: &mut App) {
        // Nothing else keeps the plugins after this one from being built.
        let render_creation =
            Gpu::for_window(app.world().resource()).unwrap_or_else(|error| panic::panic_any(error));
        app.add_plugins(RenderPlugin { render_creation, ..default() });
    }
}

/// Bevy panics when it finds no display. This gives a message instead.
fn quietly(start: impl FnOnce()) -> Result<(), Error> {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(AssertUnwindSafe(start));
    panic::set_hook(usual_hook);
    outcome.map_err(|payload| payload.downcast::<Error>().map_or_else(|_| no_display(), |error| *error))
}

fn no_display() -> Error {
    let named = ["WAYLAND_DISPLAY", "DISPLAY"].into_iter().find_map(|name| {
        let value = std::env::var(name).ok().filter(|value| !value.is_empty())?;
        Some(format!("cannot open {name}={value}"))
    });
    Error::new(
        ErrorKind::Graphics,
        format!("Poncelet needs a display, and {}", named.as_deref().unwrap_or("none was found")),
        "start it from an X11 or Wayland desktop (on Debian or Ubuntu, install libxkbcommon-x11-0, libxcursor1, \
         libxi6 and libx11-xcb1 too), or use `poncelet run` or `poncelet export`, which need none",
    )
}
