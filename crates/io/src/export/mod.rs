//! A figure for print and the web. Every picture is made from the display lists that the GPU draws.

mod drawing;
mod film;
pub mod json;
mod meshes;
mod palette;
mod paths;
mod pdf;
mod svg;
mod tex_text;
mod tikz;

use std::path::Path;

use drawing::Drawing;
pub use film::Film;
use image::{DynamicImage, ImageFormat, RgbaImage};
use poncelet_core::board::ViewKind;
use poncelet_core::command;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_core::view::Scene;

use crate::files;

/// The longest side of a picture, in pixels. TeX can measure no more.
pub const LONGEST_SIDE: u32 = 16_000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Backdrop {
    #[default]
    Paper,
    Transparent,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Png,
    Svg,
    Pdf,
    Tikz,
    Script,
    Stl,
    Obj,
    Gif,
    Mp4,
}

impl Format {
    pub const ALL: [Self; 9] = [
        Self::Png,
        Self::Svg,
        Self::Pdf,
        Self::Tikz,
        Self::Script,
        Self::Stl,
        Self::Obj,
        Self::Gif,
        Self::Mp4,
    ];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Tikz => "tex",
            Self::Script => "pon",
            Self::Stl => "stl",
            Self::Obj => "obj",
            Self::Gif => "gif",
            Self::Mp4 => "mp4",
        }
    }

    /// Whether it is written by a [`Film`].
    pub fn is_film(self) -> bool {
        matches!(self, Self::Gif | Self::Mp4)
    }

    pub fn of(path: &Path) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|format| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(format.extension())))
    }
}

/// Writes the scenes, which are views of one figure. `paint` is asked for the pixels of a PNG.
/// Returns what the format could not hold.
pub fn write(
    path: &Path,
    format: Format,
    scenes: &[Scene<'_>],
    backdrop: Backdrop,
    paint: impl FnOnce() -> Result<RgbaImage, Error>,
) -> Result<Vec<String>, Error> {
    let (drawing, mut remarks) = (|| Drawing::new(scenes, backdrop), Vec::new());
    let bytes = match format {
        Format::Png => png(paint()?, backdrop),
        Format::Svg => Ok(svg::write(&drawing()).into_bytes()),
        Format::Pdf => pdf::write(&drawing()),
        Format::Tikz => Ok(tikz::write(&drawing(), &mut remarks).into_bytes()),
        Format::Script => Ok(command::print::script::of(scenes[0].objects).into_bytes()),
        Format::Gif | Format::Mp4 => Err(tr!("a film needs more than one picture")),
        Format::Stl | Format::Obj => {
            let scene = scenes.iter().find(|scene| scene.view.kind == ViewKind::Solid).unwrap_or(&scenes[0]);
            let write = if format == Format::Stl { meshes::stl } else { meshes::obj };
            meshes::solid_of(scene)?
                .finished()
                .map(|skin| write(skin, &mut remarks))
                .map_err(|reason| reason.to_string())
        }
    };
    if !matches!(format, Format::Script | Format::Stl | Format::Obj)
        && scenes[0].objects.views().all.iter().all(|view| view.kind != ViewKind::Solid)
        && scenes[0].objects.in_space(scenes[0].view).next().is_some()
    {
        remarks.push(tr!("solids are seen only in a solid view, which View(Solid) opens"));
    }
    let fault = |cause| {
        Error::new(
            ErrorKind::Unsupported,
            tr!("cannot be encoded: {cause}", cause = tr(cause)),
            "try another format",
        )
        .in_file(path.display())
    };
    files::write(path, &bytes.map_err(fault)?)?;
    Ok(remarks)
}

fn png(pixels: RgbaImage, backdrop: Backdrop) -> Result<Vec<u8>, String> {
    let (pixels, mut bytes) = (DynamicImage::from(pixels), std::io::Cursor::new(Vec::new()));
    let pixels = if backdrop == Backdrop::Paper { pixels.into_rgb8().into() } else { pixels };
    pixels.write_to(&mut bytes, ImageFormat::Png).map_err(|error| error.to_string())?;
    Ok(bytes.into_inner())
}

/// With at most so many decimals, and no exponent.
fn decimal(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    match text.trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".into(),
        short => short.into(),
    }
}
