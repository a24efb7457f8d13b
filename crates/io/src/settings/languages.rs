//! The languages that come with the program, and those that users add.

use std::path::Path;

use poncelet_core::command::{self, Error, ErrorKind};
use poncelet_core::i18n::{Language, Translations};

use crate::{encoding, files};

/// Returns the built-in languages, extended by the Fluent files in `languages/CODE/` under each folder. Also
/// returns the errors in those files.
pub fn read<'a>(folders: impl IntoIterator<Item = &'a Path>) -> (Vec<Language>, Vec<Error>) {
    let mut catalogue = Translations::built_in();
    let mut errors = Vec::new();
    for folder in folders.into_iter().flat_map(|folder| files::subfolders(&folder.join("languages"))) {
        let code = folder.file_name().unwrap_or_default().to_string_lossy();
        for path in files::list(&folder, "ftl") {
            let text = match encoding::read_text(&path) {
                Ok(text) => Vec::from_iter(command::lines(&text)).join("\n"),
                Err(error) => {
                    errors.push(error);
                    continue;
                }
            };
            if let Some((line, cause)) = catalogue.add(&code, text) {
                let error = Error::new(ErrorKind::InvalidFile, cause, "correct the line");
                errors.push(error.on_line(line, "").in_file(path.display()));
            }
        }
    }
    (catalogue.languages(), errors)
}

/// Returns the user's locales as the system lists them, most preferred first.
pub fn preferred_locales() -> impl Iterator<Item = String> {
    sys_locale::get_locales()
}
