//! The user's settings, languages and library of macros.

use std::path::Path;

use bevy::prelude::{Resource, default};
use poncelet_core::board::{Board, Macros};
use poncelet_core::command::Error;
use poncelet_core::i18n;
use poncelet_core::i18n::Language;
use poncelet_io::settings::home::{Home, Settings};
use poncelet_io::settings::languages;

use crate::input::Notice;

/// The user's settings, with the folder that they are stored in and the languages to choose from.
#[derive(Resource)]
pub(crate) struct Preferences {
    pub home: Option<Home>,
    pub settings: Settings,
    languages: Vec<Language>,
    /// The codes of the languages that the operating system prefers.
    system_languages: Vec<String>,
    /// The settings as they were last read or written.
    stored: Settings,
}

impl Preferences {
    /// Reads the settings and languages, and gives the board the user's macros. An error becomes the notice.
    /// The folder of an exhibit may have languages of its own.
    pub fn load(
        board: &mut Board<'_>,
        notice: &mut Notice,
        home: Option<Home>,
        exhibit: Option<&Path>,
    ) -> Self {
        // With nowhere to record that they have been seen, the first steps would be shown every time.
        let settings =
            home.as_ref().map_or(Ok(Settings { knows_first_steps: true, ..default() }), Home::settings);
        let library_error = home.as_ref().and_then(|home| load_library(board, home));
        let (languages, mut language_errors) =
            languages::read(home.iter().map(|home| home.0.as_path()).chain(exhibit));
        let error = settings.as_ref().err().cloned().or(library_error).or(language_errors.pop());
        notice.set(error.as_ref().map(Error::headline));
        let settings = settings.unwrap_or_default();
        Self {
            home,
            stored: settings.clone(),
            settings,
            languages,
            system_languages: languages::preferred_locales().collect(),
        }
    }

    /// Writes the settings if they have changed. After an error they are not written until they change again.
    pub fn save_if_changed(&mut self) -> Result<(), Error> {
        if self.settings == self.stored {
            return Ok(());
        }
        self.stored.clone_from(&self.settings);
        self.home.as_ref().map_or(Ok(()), |home| home.save_settings(&self.settings))
    }

    /// Makes this thread translate texts into the chosen language.
    pub fn apply_language(&self) {
        i18n::set_language(self.language().cloned());
    }

    /// Returns the language that follows the present one, going round.
    pub fn next_language(&self) -> Option<&Language> {
        let current = &self.language()?.code;
        self.languages.iter().cycle().skip_while(|language| language.code != *current).nth(1)
    }

    fn language(&self) -> Option<&Language> {
        i18n::negotiate_language(
            &self.languages,
            self.settings.language.iter().chain(&self.system_languages).cloned(),
        )
    }
}

/// Gives the board all the macros of the user's library that can be read. Returns the error of one that
/// cannot.
pub(crate) fn load_library(board: &mut Board<'_>, home: &Home) -> Option<Error> {
    let (macros, mut errors) = home.library();
    board.resource_or_default::<Macros>().set_library(macros);
    errors.pop()
}
