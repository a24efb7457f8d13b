//! The subcommand that writes a figure in another format.

use super::arguments::{Export, Shown};
use super::{graphics, text};
use crate::io::export::{self, Backdrop};
use crate::lang::Error;
use crate::view::{Canvas, Scene, Theme};

pub(super) fn run(
    Export { file, out: (out, format), size, view, transparent }: &Export,
) -> Result<(), Error> {
    let figure = super::open(file)?;
    let scene = Scene::new(figure.objects(), Canvas::picture(*size), Theme::default());
    let views = &figure.objects().views().all;
    let absent = |k: usize| {
        let cause = format!("there is no view {}; the figure has {}", k + 1, views.len());
        Error::new(cause, "leave out --view, or open more with View(…)").in_file(file.display())
    };
    let scenes = match *view {
        Shown::One(k) => vec![Scene { view: views.get(k).ok_or_else(|| absent(k))?, ..scene }],
        Shown::All => scene.side_by_side(),
    };
    let backdrop = if *transparent { Backdrop::Transparent } else { Backdrop::Paper };
    export::write(out, *format, &scenes, backdrop, || graphics::paint(&scenes, backdrop))?
        .into_iter()
        .for_each(text::aside);
    Ok(())
}
