//! The languages that come with the program, and those that users add.

use std::path::Path;

use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::{Catalogue, Language};

use crate::files;

/// With the Fluent files in `languages/CODE/` of some folders, and the faults of those.
pub fn read<'a>(folders: impl IntoIterator<Item = &'a Path>) -> (Vec<Language>, Vec<Error>) {
    let (mut catalogue, mut faults) = (Catalogue::built_in(), Vec::new());
    for folder in folders.into_iter().flat_map(|folder| files::folders(&folder.join("languages"))) {
        let code = folder.file_name().unwrap_or_default().to_string_lossy();
        for path in files::list(&folder, "ftl") {
            let added = files::read_text(&path).map(|text| {
                catalogue.add(&code, Vec::from_iter(poncelet_core::command::lines(&text)).join("\n"))
            });
            let fault = |(line, cause)| {
                Error::new(ErrorKind::InvalidFile, cause, "correct the line")
                    .on_line(line, "")
                    .in_file(path.display())
            };
            faults.extend(added.map_or_else(Some, |found| found.map(fault)));
        }
    }
    (catalogue.languages(), faults)
}

/// The user's, the most liked first.
pub fn wishes() -> impl Iterator<Item = String> {
    sys_locale::get_locales()
}
