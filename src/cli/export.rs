//! The subcommand that writes a figure in another format.

use std::io::{IsTerminal, Write};

use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::view::{Canvas, Scene, Theme, fitting};
use poncelet_io::export;
use poncelet_io::export::{Background, Film};

use super::arguments::{ExportArguments, ViewSelection};
use super::graphics;
use super::open::open_figure;
use super::output::remark;

pub(super) fn run(
    ExportArguments { file, out: (out, format), size, view, transparent, fit }: &ExportArguments,
) -> Result<(), Error> {
    let mut figure = open_figure(file)?;
    if *fit {
        fitting::fit_all(&mut figure.board());
    }
    if format.is_film() {
        let film = Film { format: *format, canvas: Canvas::for_image(*size), theme: Theme::default() };
        let mut paint = graphics::painter(Background::Opaque)?;
        let outcome = film.write(&mut figure.board(), out, &mut paint, &mut show_progress);
        show_progress(1.0);
        return outcome.map_err(|error| error.in_file(out.display()));
    }
    let scene = Scene::new(figure.objects(), Canvas::for_image(*size), Theme::default());
    let views = &figure.objects().views().all;
    let no_such_view = |k: usize| {
        let cause = format!("there is no view {}; the figure has {}", k + 1, views.len());
        Error::new(ErrorKind::InvalidArgument, cause, "leave out --view, or open more with View(…)")
            .in_file(file.display())
    };
    let scenes = match *view {
        ViewSelection::One(k) => vec![Scene { view: views.get(k).ok_or_else(|| no_such_view(k))?, ..scene }],
        ViewSelection::All => scene.side_by_side(),
    };
    let backdrop = if *transparent { Background::Transparent } else { Background::Opaque };
    for text in export::write(out, *format, &scenes, backdrop, || graphics::painter(backdrop)?(&scenes))? {
        remark(text);
    }
    Ok(())
}

/// Shows a progress bar on a terminal, and erases it at the end. Returns `true`, which tells the film to go on.
fn show_progress(fraction: f32) -> bool {
    const WIDTH: usize = 40;
    let bar =
        format!("[{:WIDTH$}] {:3.0}%", "#".repeat((fraction * WIDTH as f32) as usize), fraction * 100.0);
    if std::io::stderr().is_terminal() {
        write!(std::io::stderr(), "{}\r", if fraction < 1.0 { bar } else { " ".repeat(bar.len()) }).ok();
    }
    true
}
