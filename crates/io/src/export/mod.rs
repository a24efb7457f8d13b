//! Exporting a figure for print, the web and 3D printing. Every picture is made from the display lists that
//! the GPU draws.

mod decimal;
mod drawing;
mod film;
mod format;
pub mod json;
mod meshes;
mod palette;
mod paths;
mod pdf;
mod svg;
mod tex_text;
mod tikz;

use std::path::Path;

use drawing::VectorDrawing;
pub use film::Film;
pub use format::{Background, Format, MAX_SIDE};
use image::{DynamicImage, ImageFormat, RgbaImage};
use poncelet_core::board::ViewKind;
use poncelet_core::command;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_core::view::Scene;

use crate::files;

/// Writes the scenes, which are views of one figure, to a file. There must be at least one. `render` is
/// called only for a PNG, to get its pixels. Returns warnings about what the format could not hold.
pub fn write(
    path: &Path,
    format: Format,
    scenes: &[Scene<'_>],
    backdrop: Background,
    render: impl FnOnce() -> Result<RgbaImage, Error>,
) -> Result<Vec<String>, Error> {
    let drawing = || VectorDrawing::new(scenes, backdrop);
    let mut warnings = Vec::new();
    let bytes = match format {
        Format::Png => encode_png(render()?, backdrop),
        Format::Svg => Ok(svg::write(&drawing()).into_bytes()),
        Format::Pdf => pdf::write(&drawing()),
        Format::Tikz => Ok(tikz::write(&drawing(), &mut warnings).into_bytes()),
        Format::Script => Ok(command::print::script::generate(scenes[0].objects).into_bytes()),
        Format::Gif | Format::Mp4 => Err(tr!("a film needs more than one picture")),
        Format::Stl | Format::Obj => {
            let scene = scenes.iter().find(|scene| scene.view.kind == ViewKind::Solid).unwrap_or(&scenes[0]);
            let write = if format == Format::Stl { meshes::stl } else { meshes::obj };
            meshes::shown_solid(scene)?
                .mesh()
                .map(|mesh| write(mesh, &mut warnings))
                .map_err(|reason| reason.to_string())
        }
    };
    if !matches!(format, Format::Script | Format::Stl | Format::Obj)
        && scenes[0].objects.views().all.iter().all(|view| view.kind != ViewKind::Solid)
        && scenes[0].objects.shown_in_space(scenes[0].view).next().is_some()
    {
        warnings.push(tr!("solids are seen only in a solid view, which View(Solid) opens"));
    }
    let encoding_error = |cause| {
        Error::new(
            ErrorKind::Unsupported,
            tr!("cannot be encoded: {cause}", cause = tr(cause)),
            "try another format",
        )
        .in_file(path.display())
    };
    files::write(path, &bytes.map_err(encoding_error)?)?;
    Ok(warnings)
}

fn encode_png(pixels: RgbaImage, backdrop: Background) -> Result<Vec<u8>, String> {
    let pixels = DynamicImage::from(pixels);
    let mut bytes = std::io::Cursor::new(Vec::new());
    let pixels = if backdrop == Background::Opaque { pixels.into_rgb8().into() } else { pixels };
    pixels.write_to(&mut bytes, ImageFormat::Png).map_err(|error| error.to_string())?;
    Ok(bytes.into_inner())
}
