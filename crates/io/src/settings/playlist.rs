//! What an exhibit shows, and how it treats its visitors.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use serde::Deserialize;

use super::home::Colors;
use crate::{Source, document, files, gallery};

const FIGURES: [&str; 4] = ["ron", "pon", "rhai", "ggb"];
const SECONDS: RangeInclusive<f64> = 1.0..=3600.0;
const MAX_PIECES: usize = 1000;
const FORM: &str = "write (pieces: [\"pascal\", \"own.ron\"], pin: \"2468\")";

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Playlist {
    /// Files in or below its folder, or gallery pieces.
    pub pieces: Vec<String>,
    /// From a visitor's last touch to the countdown, and from then to the reset.
    pub idle_seconds: f64,
    pub countdown_seconds: f64,
    pub pin: Option<String>,
    /// The one that each visitor finds. Without it, the system's.
    pub language: Option<String>,
    pub colors: Colors,
    #[serde(skip)]
    pub folder: Option<PathBuf>,
}

pub(crate) fn is_one(text: &str) -> bool {
    !document::is_one(text)
        && text.contains("pieces")
        && document::options().from_str::<Playlist>(text).is_ok()
}

impl Default for Playlist {
    fn default() -> Self {
        let pieces = gallery::PIECES.iter().map(|piece| piece.name.into()).collect();
        Self {
            pieces,
            idle_seconds: 30.0,
            countdown_seconds: 10.0,
            pin: None,
            language: None,
            colors: Colors::Light,
            folder: None,
        }
    }
}

impl Playlist {
    /// A RON file, or a folder of figures in the order of their names.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let playlist = if path.is_dir() { Ok(Self::of_folder(path)) } else { Self::of_file(path) };
        playlist.and_then(Self::checked).map_err(|error| error.in_file(path.display()))
    }

    fn of_folder(folder: &Path) -> Self {
        let paths = FIGURES.iter().flat_map(|extension| files::list(folder, extension));
        let mut pieces = Vec::from_iter(
            paths
                .filter_map(|path| Some(path.file_name()?.to_str()?.to_string()))
                .filter(|name| !name.starts_with('.')),
        );
        pieces.sort_by_key(|name| name.to_lowercase());
        Self { pieces, folder: Some(folder.into()), ..Self::default() }
    }

    fn of_file(path: &Path) -> Result<Self, Error> {
        let text = files::read_text(path)?;
        if document::is_one(&text) {
            return Err(Error::new(
                ErrorKind::InvalidFile,
                "that is a figure, and no playlist",
                "name its folder, or list it in a playlist",
            ));
        }
        let lines = Vec::from_iter(poncelet_core::command::lines(&text));
        let playlist: Self = document::options()
            .from_str(&document::with_plain_signs(&lines.join("\n")))
            .map_err(|error| {
                let (line, column) = (error.span.start.line, error.span.start.col);
                let quoted = lines.get(line.saturating_sub(1)).copied().unwrap_or_default();
                Error::new(
                    ErrorKind::InvalidFile,
                    tr!("the playlist is damaged: {code}", code = error.code),
                    FORM,
                )
                .at(column.saturating_sub(1))
                .on_line(line, quoted)
            })?;
        Ok(Self { folder: Some(Path::new(".").join(path.parent().unwrap_or(path))), ..playlist })
    }

    pub fn checked(self) -> Result<Self, Error> {
        if self.pieces.is_empty() || self.pieces.len() > MAX_PIECES {
            return Err(Error::new(
                ErrorKind::InvalidFile,
                tr!("there must be from 1 to {limit} pieces", limit = MAX_PIECES),
                "give figures that end in .ron, .pon, .rhai or .ggb",
            ));
        }
        if ![self.idle_seconds, self.countdown_seconds].iter().all(|seconds| SECONDS.contains(seconds)) {
            return Err(Error::new(
                ErrorKind::InvalidFile,
                "idle_seconds or countdown_seconds is out of range",
                "use 1 to 3600",
            ));
        }
        if self.pin.as_ref().is_some_and(|pin| {
            !(4..=12).contains(&pin.len()) || !pin.bytes().all(|digit| digit.is_ascii_digit())
        }) {
            return Err(Error::new(ErrorKind::InvalidFile, "that is no PIN", "use 4 to 12 digits"));
        }
        Ok(self)
    }

    /// A file is read anew each time, so that one can be mended while the exhibit runs.
    pub fn source(&self, number: usize) -> Result<Source, Error> {
        let name = &self.pieces[number];
        let file = self.folder.as_ref().map(|folder| files::within(folder, name));
        match (file, gallery::find(name)) {
            (Some(Ok(path)), _) => Source::read(&path),
            (_, Some(piece)) => Ok(piece.into()),
            (Some(Err(error)), None) => Err(match poncelet_core::command::closest(
                name,
                gallery::PIECES.iter().map(|piece| piece.name),
            ) {
                Some(known) => error.suggesting(tr!("did you mean {known}?", known)),
                None => error,
            }
            .in_file(name)),
            (None, None) => Err(Error::new(
                ErrorKind::InvalidFile,
                "no such gallery piece",
                "`poncelet gallery` lists the pieces",
            )
            .in_file(name)),
        }
    }
}
