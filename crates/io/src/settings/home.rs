//! What stays from one run to the next: the user's settings, and their library of macros.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use poncelet_core::board::{Board, Macro};
use poncelet_core::command;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use serde::{Deserialize, Serialize};

use crate::{document, files};

const MAX_RECENT: usize = 8;

/// The folder that it is kept in. It is made when there is something to keep.
#[derive(Clone, Debug)]
pub struct Home(pub PathBuf);

/// A field that is missing or unknown does no harm, so that all releases can share the file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub colors: Colors,
    /// How many steps larger than usual everything is.
    pub size: usize,
    pub bar: Side,
    /// Such as `de`. Without it, the system's.
    pub language: Option<String>,
    pub declines_offers: bool,
    /// For a board whose touches come as those of a mouse.
    pub always_keypad: bool,
    pub knows_first_steps: bool,
    /// The newest first.
    pub recent: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Colors {
    #[default]
    Light,
    Dark,
    Contrast,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Side {
    Left,
    #[default]
    Bottom,
    Right,
}

impl Settings {
    pub fn note_recent(&mut self, path: &Path) {
        // RON has no way to write a name that is not Unicode.
        let Some(path) = std::path::absolute(path).ok().filter(|path| path.to_str().is_some()) else {
            return;
        };
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.recent.truncate(MAX_RECENT);
    }
}

impl Home {
    pub fn usual() -> Option<Self> {
        let named = std::env::var_os("PONCELET_HOME").filter(|name| !name.is_empty()).map(PathBuf::from);
        named
            .or_else(|| Some(directories::ProjectDirs::from("", "", "Poncelet")?.data_local_dir().into()))
            .map(Self)
    }

    pub fn settings(&self) -> Result<Settings, Error> {
        let path = self.0.join("settings.ron");
        if !files::exists(&path) {
            return Ok(Settings::default());
        }
        let text = Vec::from_iter(command::lines(&files::read_text(&path)?)).join("\n");
        ron::from_str(&document::with_plain_signs(&text)).map_err(|error| {
            Error::new(
                ErrorKind::InvalidFile,
                tr!("the settings are damaged: {code}", code = error.code),
                "choose them again in the menu",
            )
            .on_line(error.span.start.line, "")
            .in_file(path.display())
        })
    }

    pub fn keep_settings(&self, settings: &Settings) -> Result<(), Error> {
        let text = ron::ser::to_string_pretty(settings, Default::default()).map_err(|error| {
            Error::new(
                ErrorKind::InvalidFile,
                tr!("the settings cannot be written: {error}", error),
                "choose others",
            )
        })?;
        files::make_folder(&self.0)?;
        files::write(&self.0.join("settings.ron"), text.as_bytes())
    }

    /// Each macro has a file of its own, so that a fault in one costs no other.
    fn shelves(&self) -> impl Iterator<Item = (PathBuf, Result<Arc<Macro>, Error>)> {
        let read = |path: &Path| {
            let mut world = Board::empty_world();
            let mut board = Board::new(&mut world);
            command::define_macro(&mut board, &files::read_text(path)?)
                .map_err(|error| error.in_file(path.display()))
        };
        files::list(&self.0.join("macros"), "pon").into_iter().map(move |path| (path.clone(), read(&path)))
    }

    /// The macros that can be read, and the faults of the rest.
    pub fn library(&self) -> (Vec<Arc<Macro>>, Vec<Error>) {
        let (mut macros, mut faults) = (Vec::new(), Vec::new());
        self.shelves()
            .for_each(|(_, read)| read.map_or_else(|fault| faults.push(fault), |known| macros.push(known)));
        (macros, faults)
    }

    fn files_of(&self, name: &str) -> Vec<PathBuf> {
        let is_it = |known: &Arc<Macro>| known.name.to_lowercase() == name.to_lowercase();
        self.shelves().filter(|(_, read)| read.as_ref().is_ok_and(is_it)).map(|(path, _)| path).collect()
    }

    /// One of the same name is replaced.
    pub fn keep_macro(&self, known: &Macro) -> Result<(), Error> {
        let folder = self.0.join("macros");
        files::make_folder(&folder)?;
        let numbered = (2..).map(|k| format!("{}-{k}.pon", known.name));
        let mut names =
            [format!("{}.pon", known.name)].into_iter().chain(numbered).map(|name| folder.join(name));
        let path = self.files_of(&known.name).pop().or_else(|| names.find(|path| !files::exists(path)));
        path.map_or(Ok(()), |path| files::write(&path, format!("{}\n", known.text).as_bytes()))
    }

    pub fn forget_macro(&self, name: &str) -> Result<(), Error> {
        self.files_of(name).iter().try_for_each(|path| files::remove(path))
    }
}
