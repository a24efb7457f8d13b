//! The subcommand that writes a figure in another format.

use std::io::{IsTerminal, Write};

use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::view::{Canvas, Scene, Theme, fitting};
use poncelet_io::export;
use poncelet_io::export::{Backdrop, Film};

use super::arguments::{Export, Shown};
use super::{graphics, text};

pub(super) fn run(
    Export { file, out: (out, format), size, view, transparent, fit }: &Export,
) -> Result<(), Error> {
    let mut figure = super::open(file)?;
    if *fit {
        fitting::fit_all(&mut figure.board());
    }
    if format.is_film() {
        let film = Film { format: *format, canvas: Canvas::picture(*size), theme: Theme::default() };
        let mut paint = graphics::painter(Backdrop::Paper)?;
        let outcome = film.write(&mut figure.board(), out, &mut paint, &mut show_progress);
        show_progress(1.0);
        return outcome.map_err(|error| error.in_file(out.display()));
    }
    let scene = Scene::new(figure.objects(), Canvas::picture(*size), Theme::default());
    let views = &figure.objects().views().all;
    let absent = |k: usize| {
        let cause = format!("there is no view {}; the figure has {}", k + 1, views.len());
        Error::new(ErrorKind::Unsupported, cause, "leave out --view, or open more with View(…)")
            .in_file(file.display())
    };
    let scenes = match *view {
        Shown::One(k) => vec![Scene { view: views.get(k).ok_or_else(|| absent(k))?, ..scene }],
        Shown::All => scene.side_by_side(),
    };
    let backdrop = if *transparent { Backdrop::Transparent } else { Backdrop::Paper };
    export::write(out, *format, &scenes, backdrop, || graphics::painter(backdrop)?(&scenes))?
        .into_iter()
        .for_each(text::aside);
    Ok(())
}

/// On a terminal, a bar that goes away at the end.
fn show_progress(share: f32) -> bool {
    const WIDTH: usize = 40;
    let bar = format!("[{:WIDTH$}] {:3.0}%", "#".repeat((share * WIDTH as f32) as usize), share * 100.0);
    if std::io::stderr().is_terminal() {
        write!(std::io::stderr(), "{}\r", if share < 1.0 { bar } else { " ".repeat(bar.len()) }).ok();
    }
    true
}
