//! What a file is, by its content first and by its name second.

use std::sync::Arc;

use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_ops::{Bitmap, Mesh};

use crate::geogebra::Worksheet;
use crate::settings::playlist;
use crate::{document, files, mesh_import};

pub(crate) const OPENABLE: &str =
    "give a document (.ron), a script (.pon), a program (.rhai) or a GeoGebra file (.ggb)";

#[derive(Clone, Debug)]
pub enum Content {
    Document(Arc<str>),
    Script(Arc<str>),
    Program(Arc<str>),
    GeoGebra(Arc<Worksheet>),
    Picture(Arc<Bitmap>),
    Mesh(Arc<Mesh>),
}

/// How files start that are not ours.
const STRANGERS: &[(&[u8], &str)] = &[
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

pub(crate) fn seems(what: &str) -> Error {
    Error::new(ErrorKind::InvalidFile, tr!("the file seems to be {what}", what = tr(what)), OPENABLE)
}

/// `extension` is in lower case.
pub(crate) fn content(bytes: &[u8], extension: &str) -> Result<Content, Error> {
    let is_named_a_figure = matches!(extension, "ron" | "pon" | "rhai" | "ggb");
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
        return Ok(Content::GeoGebra(Worksheet::unzip(bytes)?.into()));
    }
    if Bitmap::is_one(bytes) && !is_named_a_figure {
        return Ok(Content::Picture(Bitmap::new(bytes)?.into()));
    }
    if let Some((_, what)) = STRANGERS.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(seems(what));
    }
    if matches!(extension, "stl" | "obj") || mesh_import::is_binary_stl(bytes) {
        return Ok(Content::Mesh(mesh_import::read(bytes)?.into()));
    }
    let text = files::decode(bytes).map_err(|error| match extension {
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
        "ron" if playlist::is_one(start) => return Err(seems("a playlist (run it with `poncelet kiosk`)")),
        _ if start.starts_with("UEsDB") => Content::GeoGebra(Worksheet::from_base64(start)?.into()),
        _ if start.starts_with('<') && opening.contains("<svg") => return Err(seems("an SVG picture")),
        _ if start.starts_with('<') && (opening.contains("<html") || opening.contains("<!doctype html")) => {
            return Err(seems("a web page"));
        }
        _ if start.starts_with('<') && opening.contains("<geogebra") => {
            Content::GeoGebra(Worksheet::bare(start).into())
        }
        _ if start.starts_with('<') => return Err(seems("XML of some other program")),
        _ if start.starts_with(['%', '\\']) => return Err(seems("a TeX file")),
        _ if start.starts_with('{') && extension != "rhai" => return Err(seems("JSON")),
        _ if mesh_import::is_text_stl(&opening) => Content::Mesh(mesh_import::read(bytes)?.into()),
        _ if document::is_one(start) => Content::Document(text.into()),
        "ggb" | "png" | "jpg" | "jpeg" if !start.contains(['=', '(']) => {
            let what = if start.is_empty() { "empty" } else { "plain text, or is cut short" };
            return Err(Error::new(
                ErrorKind::InvalidFile,
                tr!("the file is {what}, and no .{extension} file", what = tr(what), extension),
                "fetch it again",
            ));
        }
        "ron" if start.is_empty() || start.starts_with(['(', '/']) => Content::Document(text.into()),
        "rhai" => Content::Program(text.into()),
        _ => Content::Script(text.into()),
    })
}
