//! Recognising the format of a file, by its content first and by its extension second.

use std::sync::Arc;

use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_ops::{Bitmap, Mesh};

use crate::geogebra::Worksheet;
use crate::settings::playlist;
use crate::unsupported_file::seems_to_be;
use crate::{document, encoding, mesh_import};

/// The content of a file whose format has been recognised.
#[derive(Clone, Debug)]
pub enum FileContent {
    /// A RON document.
    Document(Arc<str>),
    /// Statements of the command language.
    Script(Arc<str>),
    /// A Rhai program.
    Program(Arc<str>),
    GeoGebra(Arc<Worksheet>),
    Picture(Arc<Bitmap>),
    Mesh(Arc<Mesh>),
}

/// The first bytes of formats that Poncelet does not open, each with its description for the error message.
const FOREIGN_SIGNATURES: &[(&[u8], &str)] = &[
    (b"%PDF", "a PDF file"),
    (b"\x89PNG", "a PNG picture (to open it, name it .png)"),
    (b"\xff\xd8\xff", "a JPEG picture (to open it, name it .jpg)"),
    (b"GIF8", "a GIF picture"),
    (b"RIFF", "a WebP picture, a sound or a film"),
    (b"II*\0", "a TIFF picture"),
    (b"MM\0*", "a TIFF picture"),
    (b"{\\rtf", "a word processor's RTF file (save it as plain text)"),
    (b"\xd0\xcf\x11\xe0", "an old Word or Excel file"),
    (b"\x1f\x8b", "a gzip archive (unpack it first)"),
    (b"7z\xbc\xaf", "a 7-Zip archive (unpack it first)"),
    (b"Rar!", "a RAR archive (unpack it first)"),
    (b"\x7fELF", "an executable program"),
];

/// Recognises the format of a file, and decodes it. `extension` must be in lower case. Text of no other
/// format is taken for a script.
pub(crate) fn recognise(bytes: &[u8], extension: &str) -> Result<FileContent, Error> {
    let has_figure_extension = matches!(extension, "ron" | "pon" | "rhai" | "ggb");
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
        return Ok(FileContent::GeoGebra(Worksheet::unzip(bytes)?.into()));
    }
    if Bitmap::is_png_or_jpeg(bytes) && !has_figure_extension {
        return Ok(FileContent::Picture(Bitmap::new(bytes)?.into()));
    }
    if let Some((_, what)) = FOREIGN_SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(seems_to_be(what));
    }
    if matches!(extension, "stl" | "obj") || mesh_import::is_binary_stl(bytes) {
        return Ok(FileContent::Mesh(mesh_import::read(bytes)?.into()));
    }
    let text = encoding::decode(bytes).map_err(|error| match extension {
        "ggb" => Error::new(
            ErrorKind::InvalidFile,
            "the file is damaged, or is no GeoGebra file: it is neither a zip archive nor text",
            "save it again from GeoGebra",
        ),
        _ => error,
    })?;
    let start = text.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}');
    let opening = start[..start.floor_char_boundary(4000)].to_lowercase();
    Ok(match extension {
        "ron" if playlist::is_playlist(start) => {
            return Err(seems_to_be("a playlist (run it with `poncelet kiosk`)"));
        }
        // This is the signature of a zip archive, in Base64.
        _ if start.starts_with("UEsDB") => FileContent::GeoGebra(Worksheet::from_base64(start)?.into()),
        _ if start.starts_with('<') && opening.contains("<svg") => return Err(seems_to_be("an SVG picture")),
        _ if start.starts_with('<') && (opening.contains("<html") || opening.contains("<!doctype html")) => {
            return Err(seems_to_be("a web page"));
        }
        _ if start.starts_with('<') && opening.contains("<geogebra") => {
            FileContent::GeoGebra(Worksheet::from_xml(start).into())
        }
        _ if start.starts_with('<') => return Err(seems_to_be("XML of some other program")),
        _ if start.starts_with(['%', '\\']) => return Err(seems_to_be("a TeX file")),
        _ if start.starts_with('{') && extension != "rhai" => return Err(seems_to_be("JSON")),
        _ if mesh_import::is_text_stl(&opening) => FileContent::Mesh(mesh_import::read(bytes)?.into()),
        _ if document::is_document(start) => FileContent::Document(text.into()),
        "ggb" | "png" | "jpg" | "jpeg" if !start.contains(['=', '(']) => {
            let what = if start.is_empty() { "empty" } else { "plain text, or is cut short" };
            return Err(Error::new(
                ErrorKind::InvalidFile,
                tr!("the file is {what}, and no .{extension} file", what = tr(what), extension),
                "fetch it again",
            ));
        }
        "ron" if start.is_empty() || start.starts_with(['(', '/']) => FileContent::Document(text.into()),
        "rhai" => FileContent::Program(text.into()),
        _ => FileContent::Script(text.into()),
    })
}
