//! The configuration of a kiosk: which figures it shows, and when it resets for the next visitor.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use serde::Deserialize;

use super::home::ColorScheme;
use crate::{document, encoding, files, gallery};

const FIGURE_EXTENSIONS: [&str; 4] = ["ron", "pon", "rhai", "ggb"];
const SECONDS_RANGE: RangeInclusive<f64> = 1.0..=3600.0;
const MAX_PIECES: usize = 1000;
const SYNTAX_HINT: &str = "write (pieces: [\"pascal\", \"own.ron\"], pin: \"2468\")";

/// What a kiosk shows, and how it treats its visitors. The default is the whole gallery.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Playlist {
    /// The names of gallery pieces, or of files in or below [`Self::folder`].
    pub pieces: Vec<String>,
    /// The time from a visitor's last touch to the start of the countdown.
    pub idle_seconds: f64,
    /// The time from the start of the countdown to the reset.
    pub countdown_seconds: f64,
    /// The digits that staff must enter to leave the kiosk.
    pub pin: Option<String>,
    /// The code of the language that each visitor starts in, or `None` for that of the system.
    pub language: Option<String>,
    pub colors: ColorScheme,
    /// The folder that the playlist was read from. Without one, only gallery pieces can be shown.
    #[serde(skip)]
    pub folder: Option<PathBuf>,
}

/// Returns whether a text is a playlist, and not a document.
pub(crate) fn is_playlist(text: &str) -> bool {
    !document::is_document(text)
        && text.contains("pieces")
        && document::ron_options().from_str::<Playlist>(text).is_ok()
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
            colors: ColorScheme::Light,
            folder: None,
        }
    }
}

impl Playlist {
    /// Reads a RON playlist, or lists the figures of a folder in the order of their names.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let playlist = if path.is_dir() { Ok(Self::from_folder(path)) } else { Self::from_file(path) };
        playlist.and_then(Self::validated).map_err(|error| error.in_file(path.display()))
    }

    fn from_folder(folder: &Path) -> Self {
        let paths = FIGURE_EXTENSIONS.iter().flat_map(|extension| files::list(folder, extension));
        let mut pieces = Vec::from_iter(
            paths
                .filter_map(|path| Some(path.file_name()?.to_str()?.to_string()))
                .filter(|name| !name.starts_with('.')),
        );
        pieces.sort_by_key(|name| name.to_lowercase());
        Self { pieces, folder: Some(folder.into()), ..Self::default() }
    }

    fn from_file(path: &Path) -> Result<Self, Error> {
        let text = encoding::read_text(path)?;
        if document::is_document(&text) {
            return Err(Error::new(
                ErrorKind::InvalidFile,
                "that is a figure, and no playlist",
                "name its folder, or list it in a playlist",
            ));
        }
        let lines = Vec::from_iter(poncelet_core::command::lines(&text));
        let playlist: Self = document::ron_options()
            .from_str(&document::normalise_punctuation(&lines.join("\n")))
            .map_err(|error| {
                let ron::error::Position { line, col: column } = error.span.start;
                let quoted = lines.get(line.saturating_sub(1)).copied().unwrap_or_default();
                Error::new(
                    ErrorKind::InvalidFile,
                    tr!("the playlist is damaged: {code}", code = error.code),
                    SYNTAX_HINT,
                )
                .at_column(column.saturating_sub(1))
                .on_line(line, quoted)
            })?;
        Ok(Self { folder: Some(Path::new(".").join(path.parent().unwrap_or(path))), ..playlist })
    }

    /// Returns the playlist if its number of pieces, its times and its PIN are all within range.
    pub fn validated(self) -> Result<Self, Error> {
        if self.pieces.is_empty() || self.pieces.len() > MAX_PIECES {
            return Err(Error::new(
                if self.pieces.is_empty() { ErrorKind::InvalidArgument } else { ErrorKind::LimitExceeded },
                tr!("there must be from 1 to {limit} pieces", limit = MAX_PIECES),
                "give figures that end in .ron, .pon, .rhai or .ggb",
            ));
        }
        if ![self.idle_seconds, self.countdown_seconds].iter().all(|seconds| SECONDS_RANGE.contains(seconds))
        {
            return Err(Error::new(
                ErrorKind::InvalidArgument,
                "idle_seconds or countdown_seconds is out of range",
                "use 1 to 3600",
            ));
        }
        if self.pin.as_ref().is_some_and(|pin| {
            !(4..=12).contains(&pin.len()) || !pin.bytes().all(|digit| digit.is_ascii_digit())
        }) {
            return Err(Error::new(ErrorKind::InvalidArgument, "that is no PIN", "use 4 to 12 digits"));
        }
        Ok(self)
    }
}
