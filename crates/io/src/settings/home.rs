//! The user's data folder, which holds their settings and their library of macros between runs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use poncelet_core::board::{Board, Macro};
use poncelet_core::command;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use serde::{Deserialize, Serialize};

use crate::{document, encoding, files};

const MAX_RECENT: usize = 8;

/// The folder of the user's data. It is created when something is first saved there.
#[derive(Clone, Debug)]
pub struct Home(pub PathBuf);

/// The user's preferences. Missing and unknown fields are accepted, so that all releases can share the file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub colors: ColorScheme,
    /// How many steps larger than normal the interface is drawn.
    #[serde(rename = "size")]
    pub size_step: usize,
    /// The edge of the window that the toolbar is on.
    #[serde(rename = "bar")]
    pub toolbar_side: ToolbarSide,
    /// A language code such as `de`, or `None` for the language of the system.
    pub language: Option<String>,
    /// Whether the user has switched off the suggestions that the board makes unasked.
    pub declines_offers: bool,
    /// Whether to show the on-screen keypad for a mouse too. Some touch boards report touches as mouse
    /// clicks.
    pub always_keypad: bool,
    /// Whether the hints for beginners no longer need to be shown.
    pub knows_first_steps: bool,
    /// The files that were opened or saved most recently, newest first.
    pub recent: Vec<PathBuf>,
}

/// The colour scheme of the window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Colors")]
pub enum ColorScheme {
    #[default]
    Light,
    Dark,
    Contrast,
}

/// An edge of the window that the toolbar can be on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Side")]
pub enum ToolbarSide {
    Left,
    #[default]
    Bottom,
    Right,
}

impl Settings {
    /// Puts a file at the front of the recent files.
    pub fn add_recent(&mut self, path: &Path) {
        // RON has no way to write a name that is not Unicode.
        let Some(path) = std::path::absolute(path).ok().filter(|path| path.to_str().is_some()) else {
            return;
        };
        self.recent.retain(|earlier| *earlier != path);
        self.recent.insert(0, path);
        self.recent.truncate(MAX_RECENT);
    }
}

impl Home {
    /// Returns the folder in `PONCELET_HOME`, or else the system's data folder for Poncelet. Returns `None`
    /// if the user has no home directory.
    pub fn locate() -> Option<Self> {
        let named = std::env::var_os("PONCELET_HOME").filter(|name| !name.is_empty()).map(PathBuf::from);
        named
            .or_else(|| Some(directories::ProjectDirs::from("", "", "Poncelet")?.data_local_dir().into()))
            .map(Self)
    }

    /// Reads the settings. Returns the defaults if none have been saved.
    pub fn settings(&self) -> Result<Settings, Error> {
        let path = self.0.join("settings.ron");
        if !files::exists(&path) {
            return Ok(Settings::default());
        }
        let text = Vec::from_iter(command::lines(&encoding::read_text(&path)?)).join("\n");
        ron::from_str(&document::normalise_punctuation(&text)).map_err(|error| {
            Error::new(
                ErrorKind::InvalidFile,
                tr!("the settings are damaged: {code}", code = error.code),
                "choose them again in the menu",
            )
            .on_line(error.span.start.line, "")
            .in_file(path.display())
        })
    }

    /// Writes the settings.
    pub fn save_settings(&self, settings: &Settings) -> Result<(), Error> {
        let text = ron::ser::to_string_pretty(settings, Default::default()).map_err(|error| {
            Error::new(
                ErrorKind::InvalidArgument,
                tr!("the settings cannot be written: {error}", error),
                "choose others",
            )
        })?;
        files::make_folder(&self.0)?;
        files::write(&self.0.join("settings.ron"), text.as_bytes())
    }

    /// Reads each file of the macro library. Every macro has its own, so that an error in one affects no
    /// other.
    fn macro_files(&self) -> impl Iterator<Item = (PathBuf, Result<Arc<Macro>, Error>)> {
        let read = |path: &Path| {
            let mut world = Board::empty_world();
            let mut board = Board::new(&mut world);
            command::define_macro(&mut board, &encoding::read_text(path)?)
                .map_err(|error| error.in_file(path.display()))
        };
        files::list(&self.0.join("macros"), "pon").into_iter().map(move |path| (path.clone(), read(&path)))
    }

    /// Returns the macros that can be read, and the errors of the rest.
    pub fn library(&self) -> (Vec<Arc<Macro>>, Vec<Error>) {
        let mut macros = Vec::new();
        let mut errors = Vec::new();
        for (_, outcome) in self.macro_files() {
            match outcome {
                Ok(definition) => macros.push(definition),
                Err(error) => errors.push(error),
            }
        }
        (macros, errors)
    }

    fn paths_of_macro(&self, name: &str) -> Vec<PathBuf> {
        let has_name = |definition: &Arc<Macro>| definition.name.to_lowercase() == name.to_lowercase();
        self.macro_files()
            .filter(|(_, read)| read.as_ref().is_ok_and(has_name))
            .map(|(path, _)| path)
            .collect()
    }

    /// Saves a macro in the library, in place of any with the same name.
    pub fn save_macro(&self, definition: &Macro) -> Result<(), Error> {
        let folder = self.0.join("macros");
        files::make_folder(&folder)?;
        let numbered = (2..).map(|k| format!("{}-{k}.pon", definition.name));
        let mut names =
            [format!("{}.pon", definition.name)].into_iter().chain(numbered).map(|name| folder.join(name));
        let path =
            self.paths_of_macro(&definition.name).pop().or_else(|| names.find(|path| !files::exists(path)));
        path.map_or(Ok(()), |path| files::write(&path, format!("{}\n", definition.text).as_bytes()))
    }

    /// Deletes the macro with this name, in any letter case, from the library.
    pub fn delete_macro(&self, name: &str) -> Result<(), Error> {
        self.paths_of_macro(name).iter().try_for_each(|path| files::remove(path))
    }
}
