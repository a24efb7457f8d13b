//! Opening a window or a GPU for the subcommands that draw.

use std::num::NonZero;
use std::path::Path;
use std::time::Duration;

use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::window::WindowResolution;
use bevy::winit::{UpdateMode, WinitPlugin, WinitSettings};
use image::RgbaImage;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::view::Scene;
use poncelet_io::Source;
use poncelet_io::export::Background;
use poncelet_io::settings::home::Home;

use super::display::{NoDisplay, catch_missing_display};
use crate::PonceletPlugin;
use crate::render::{Gpu, GpuError, Offscreen};

/// The time between frames while there is no input.
const IDLE_FRAME_INTERVAL: Duration = Duration::from_secs(60);

/// Opens a GPU with no window, and returns a function that draws scenes on it.
pub(super) fn painter(
    backdrop: Background,
) -> Result<impl FnMut(&[Scene<'_>]) -> Result<RgbaImage, Error>, Error> {
    let mut offscreen = Offscreen::new(Gpu::open()?);
    Ok(move |scenes: &[Scene<'_>]| Ok(offscreen.draw(scenes, backdrop)?.pixels))
}

/// Shows a file, or else the gallery, in a window, and returns when that is closed.
pub(super) fn open_board(file: Option<&Path>, size: Option<UVec2>) -> Result<(), Error> {
    let home = Home::locate();
    let open = |file| PonceletPlugin::showing(Source::read(file)?.with_library_of(home.as_ref()));
    let mut board = file.map_or_else(|| Ok(PonceletPlugin::default()), open)?;
    if let Some(Home(folder)) = home {
        board = board.remembering_in(folder);
    }
    let mut app = windowed_app(window(size))?;
    app.add_plugins(board);
    run(app)
}

/// Returns the settings of the main window.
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

/// Builds an app with Bevy's default plugins and this window. Fails if there is no display or no usable GPU.
pub(super) fn windowed_app(window: Window) -> Result<App, Error> {
    let mut app = App::new();
    // The GPU is opened for a display, and the renderer is built on the GPU. Either step can fail, so the
    // plugins that lead up to the display are added ahead of the other default plugins.
    app.add_plugins((
        LogPlugin { level: Level::ERROR, ..default() },
        WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() },
    ));
    catch_missing_display(|| {
        app.add_plugins(WinitPlugin::default());
    })
    .map_err(|NoDisplay| no_display_error())?;
    let render_creation = Gpu::for_window(app.world().resource())?;
    app.add_plugins(
        DefaultPlugins
            .set(RenderPlugin { render_creation, ..default() })
            .disable::<LogPlugin>()
            .disable::<WindowPlugin>()
            .disable::<WinitPlugin>(),
    );
    app.insert_resource(WinitSettings {
        focused_mode: UpdateMode::reactive(IDLE_FRAME_INTERVAL),
        ..WinitSettings::desktop_app()
    });
    Ok(app)
}

/// Runs an app until its window is closed.
pub(super) fn run(mut app: App) -> Result<(), Error> {
    match app.run() {
        AppExit::Success => Ok(()),
        AppExit::Error(_) => Err(GpuError::RendererStopped.into()),
    }
}

fn no_display_error() -> Error {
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
