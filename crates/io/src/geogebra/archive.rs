//! The zip archive. Nothing in it is ever written to a disk, so its paths are only names.

use std::io::{Cursor, Read};
use std::sync::Arc;

use base64::Engine;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use zip::ZipArchive;

use super::xml::REPAIR;
use crate::file_type::seems;
use crate::files;
use crate::files::LARGEST_MEGABYTES;

pub(super) const FIGURE: &str = "geogebra.xml";
pub(super) const TOOLS: &str = "geogebra_macro.xml";
const SCRIPT: &str = "geogebra_javascript.js";

#[derive(Debug, Default)]
pub struct Worksheet {
    /// A file of tools has none.
    pub(super) figure: Option<String>,
    pub(super) tools: Option<String>,
    pub(super) has_script: bool,
    /// How many more figures it holds, as the slides of a lesson do.
    pub(super) other_figures: usize,
    archive: Option<Archive>,
}

#[derive(Clone, Debug)]
pub(super) struct Archive {
    zip: ZipArchive<Cursor<Arc<[u8]>>>,
    /// That of the figure.
    folder: String,
    /// How many more bytes may be unpacked.
    allowance: u64,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(
        ErrorKind::InvalidFile,
        tr!("the zip archive is damaged or cut short: {cause}", cause = tr(cause)),
        REPAIR,
    )
}

impl Worksheet {
    pub fn unzip(bytes: &[u8]) -> Result<Self, Error> {
        let zip = ZipArchive::new(Cursor::new(Arc::from(bytes))).map_err(damaged)?;
        let names = Vec::from_iter(zip.file_names().flatten());
        let folders = |file| {
            names
                .iter()
                .filter_map(move |name| name.strip_suffix(file))
                .filter(|folder| folder.is_empty() || folder.ends_with('/'))
        };
        let Some(folder) = folders(FIGURE).min().or(folders(TOOLS).min()).map(String::from) else {
            let has = |part: &str| names.iter().any(|name| name.contains(part));
            return Err(seems(match () {
                () if has("word/") || has("content.xml") => {
                    "a word processor's document (save it as plain text)"
                }
                () if has("construction.cdy") => "a Cinderella figure",
                () if has(".ggb") => "a zip archive of GeoGebra files (unpack it first)",
                () => "a zip archive with no geogebra.xml in it",
            }));
        };
        let other_figures = folders(FIGURE).count().saturating_sub(1);
        let mut archive = Archive { zip, folder, allowance: LARGEST_MEGABYTES << 20 };
        let mut text = |name: &str| {
            let decode = |bytes: Vec<u8>| {
                files::decode(&bytes)
                    .map_err(|_| Error::new(ErrorKind::InvalidFile, tr!("{name} is not text", name), REPAIR))
            };
            archive.read(name)?.map(decode).transpose()
        };
        let (figure, tools) = (text(FIGURE)?, text(TOOLS)?);
        let is_empty = |script: &[u8]| {
            [&b""[..], b"functionggbOnInit(){}"]
                .iter()
                .any(|usual| script.iter().filter(|byte| !byte.is_ascii_whitespace()).eq(*usual))
        };
        let has_script = archive.read(SCRIPT)?.is_some_and(|script| !is_empty(&script));
        Ok(Self { figure, tools, has_script, other_figures, archive: Some(archive) })
    }

    pub fn from_base64(text: &str) -> Result<Self, Error> {
        let digits = Vec::from_iter(text.bytes().filter(|byte| !byte.is_ascii_whitespace() && *byte != b'='));
        Self::unzip(&base64::prelude::BASE64_STANDARD_NO_PAD.decode(digits).map_err(damaged)?)
    }

    pub fn bare(xml: &str) -> Self {
        Self { figure: Some(xml.into()), ..Self::default() }
    }

    pub(super) fn archive(&self) -> Option<Archive> {
        self.archive.clone()
    }
}

impl Archive {
    pub fn read(&mut self, name: &str) -> Result<Option<Vec<u8>>, Error> {
        let name = format!("{}{name}", self.folder);
        // Old files do not say how their names are encoded.
        let outline = |name: &str| String::from_iter(name.replace('\\', "/").chars().filter(char::is_ascii));
        let is_like = |own: &str| outline(own) == outline(&name);
        let index = self
            .zip
            .index_for_name(&name)
            .or_else(|| self.zip.file_names().take(1000).position(|own| own.is_ok_and(|own| is_like(&own))));
        let Some(index) = index else { return Ok(None) };
        let (entry, mut bytes) = (self.zip.by_index(index).map_err(damaged)?, Vec::new());
        // The size that an entry states may be a lie.
        let size = match entry.size() {
            size if size > self.allowance => size,
            _ => entry
                .take(self.allowance + 1)
                .read_to_end(&mut bytes)
                .map_err(|error| damaged(format_args!("{name}: {error}")))? as u64,
        };
        let too_large = || {
            Error::new(
                ErrorKind::InvalidFile,
                tr!(
                    "with {name}, the archive unpacks to more than the limit of {limit} MB",
                    name,
                    limit = LARGEST_MEGABYTES
                ),
                "split the figure",
            )
        };
        self.allowance = self.allowance.checked_sub(size).ok_or_else(too_large)?;
        Ok(Some(bytes))
    }
}
