//! Stand-ins for the modules that draw, in a build without the feature `window`. Each only returns an error.

use poncelet_core::command::{Error, ErrorKind};

fn cannot_draw() -> Error {
    Error::new(
        ErrorKind::Unsupported,
        "this build cannot draw",
        "build Poncelet with its default feature `window`",
    )
}

pub(super) mod graphics {
    use std::path::Path;

    use poncelet_core::command::Error;
    use poncelet_core::view::Scene;
    use poncelet_io::export::Background;

    type Painter = fn(&[Scene<'_>]) -> Result<image::RgbaImage, Error>;

    pub fn open_board(_: Option<&Path>, _: Option<glam::UVec2>) -> Result<(), Error> {
        Err(super::cannot_draw())
    }

    pub fn painter(_: Background) -> Result<Painter, Error> {
        Err(super::cannot_draw())
    }
}

pub(super) mod kiosk {
    use poncelet_core::command::Error;
    use poncelet_io::settings::playlist::Playlist;

    use crate::cli::arguments::KioskArguments;

    pub(in crate::cli) fn run(_: &KioskArguments, _: Playlist) -> Result<(), Error> {
        Err(super::cannot_draw())
    }
}

pub(super) mod bench {
    use std::path::Path;

    use poncelet_core::command::Error;

    use crate::cli::output::StandardOutput;

    pub(in crate::cli) fn run(_: &Path, _: bool, _: &mut StandardOutput) -> Result<(), Error> {
        Err(super::cannot_draw())
    }
}
