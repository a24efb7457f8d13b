//! Unpacking a GeoGebra file, which is a zip archive. Nothing in it is ever written to disk, so its paths are
//! only names.

use std::io::{Cursor, Read};
use std::sync::Arc;

use base64::Engine;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use zip::ZipArchive;

use super::error::REPAIR;
use crate::encoding;
use crate::files::MAX_MEGABYTES;
use crate::unsupported_file::seems_to_be;

pub(super) const FIGURE_FILE: &str = "geogebra.xml";
pub(super) const TOOLS_FILE: &str = "geogebra_macro.xml";
const SCRIPT_FILE: &str = "geogebra_javascript.js";

/// The XML of a GeoGebra file, unpacked but not yet parsed.
#[derive(Debug, Default)]
pub struct Worksheet {
    /// The XML of the figure, or `None` in a file that holds only tools.
    pub(super) figure: Option<String>,
    /// The XML of the custom tools, if there are any.
    pub(super) tools: Option<String>,
    /// Whether the file has JavaScript other than GeoGebra's empty default.
    pub(super) has_script: bool,
    /// How many further figures the file holds, such as the slides of a lesson.
    pub(super) other_figures: usize,
    archive: Option<Archive>,
}

/// An open zip archive, with a limit on how much may be unpacked from it.
#[derive(Clone, Debug)]
pub(super) struct Archive {
    zip: ZipArchive<Cursor<Arc<[u8]>>>,
    /// The folder of the figure within the archive. Names are relative to it.
    folder: String,
    /// How many more bytes may be unpacked.
    remaining_bytes: u64,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(
        ErrorKind::InvalidFile,
        tr!("the zip archive is damaged or cut short: {cause}", cause = tr(cause)),
        REPAIR,
    )
}

impl Worksheet {
    /// Reads the bytes of a `.ggb` file. If it holds several figures, takes the first by name.
    pub fn unzip(bytes: &[u8]) -> Result<Self, Error> {
        let zip = ZipArchive::new(Cursor::new(Arc::from(bytes))).map_err(damaged)?;
        let names = Vec::from_iter(zip.file_names().flatten());
        let folders = |file| {
            names
                .iter()
                .filter_map(move |name| name.strip_suffix(file))
                .filter(|folder| folder.is_empty() || folder.ends_with('/'))
        };
        let Some(folder) = folders(FIGURE_FILE).min().or(folders(TOOLS_FILE).min()).map(String::from) else {
            let has = |part: &str| names.iter().any(|name| name.contains(part));
            return Err(seems_to_be(match () {
                () if has("word/") || has("content.xml") => {
                    "a word processor's document (save it as plain text)"
                }
                () if has("construction.cdy") => "a Cinderella figure",
                () if has(".ggb") => "a zip archive of GeoGebra files (unpack it first)",
                () => "a zip archive with no geogebra.xml in it",
            }));
        };
        let other_figures = folders(FIGURE_FILE).count().saturating_sub(1);
        let mut archive = Archive { zip, folder, remaining_bytes: MAX_MEGABYTES << 20 };
        let mut text = |name: &str| {
            let decode = |bytes: Vec<u8>| {
                encoding::decode(&bytes)
                    .map_err(|_| Error::new(ErrorKind::InvalidFile, tr!("{name} is not text", name), REPAIR))
            };
            archive.read(name)?.map(decode).transpose()
        };
        let (figure, tools) = (text(FIGURE_FILE)?, text(TOOLS_FILE)?);
        let is_empty = |script: &[u8]| {
            [&b""[..], b"functionggbOnInit(){}"].iter().any(|default_script| {
                script.iter().filter(|byte| !byte.is_ascii_whitespace()).eq(*default_script)
            })
        };
        let has_script = archive.read(SCRIPT_FILE)?.is_some_and(|script| !is_empty(&script));
        Ok(Self { figure, tools, has_script, other_figures, archive: Some(archive) })
    }

    /// Reads an archive in Base64, as web pages embed it.
    pub fn from_base64(text: &str) -> Result<Self, Error> {
        let digits = Vec::from_iter(text.bytes().filter(|byte| !byte.is_ascii_whitespace() && *byte != b'='));
        Self::unzip(&base64::prelude::BASE64_STANDARD_NO_PAD.decode(digits).map_err(damaged)?)
    }

    /// Wraps the XML of a figure that comes without an archive.
    pub fn from_xml(xml: &str) -> Self {
        Self { figure: Some(xml.into()), ..Self::default() }
    }

    pub(super) fn archive(&self) -> Option<Archive> {
        self.archive.clone()
    }
}

impl Archive {
    /// Unpacks one entry. Returns `None` if there is none of that name.
    pub fn read(&mut self, name: &str) -> Result<Option<Vec<u8>>, Error> {
        let name = format!("{}{name}", self.folder);
        // Old files do not say how their names are encoded, so compare only the ASCII characters if need be.
        let ascii_part =
            |name: &str| String::from_iter(name.replace('\\', "/").chars().filter(char::is_ascii));
        let is_like = |entry_name: &str| ascii_part(entry_name) == ascii_part(&name);
        let index = self.zip.index_for_name(&name).or_else(|| {
            self.zip
                .file_names()
                .take(1000)
                .position(|entry_name| entry_name.is_ok_and(|entry_name| is_like(&entry_name)))
        });
        let Some(index) = index else { return Ok(None) };
        let entry = self.zip.by_index(index).map_err(damaged)?;
        let mut bytes = Vec::new();
        // The size that an entry states may be a lie.
        let size = match entry.size() {
            size if size > self.remaining_bytes => size,
            _ => entry
                .take(self.remaining_bytes + 1)
                .read_to_end(&mut bytes)
                .map_err(|error| damaged(format_args!("{name}: {error}")))? as u64,
        };
        let too_large = || {
            Error::new(
                ErrorKind::LimitExceeded,
                tr!(
                    "with {name}, the archive unpacks to more than the limit of {limit} MB",
                    name,
                    limit = MAX_MEGABYTES
                ),
                "split the figure",
            )
        };
        self.remaining_bytes = self.remaining_bytes.checked_sub(size).ok_or_else(too_large)?;
        Ok(Some(bytes))
    }
}
