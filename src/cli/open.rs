//! Opening the file that a subcommand is given.

use std::path::Path;

use poncelet_core::Figure;
use poncelet_core::command::Error;
use poncelet_io::Source;
use poncelet_io::settings::home::Home;

use super::output::remark;

/// Opens a file with the user's library of macros available, and prints any remarks about its import.
pub(super) fn open_figure(file: &Path) -> Result<Figure, Error> {
    let (world, report) = Source::read(file)?.with_library_of(Home::locate().as_ref()).load_with_report()?;
    for text in report {
        remark(text);
    }
    Ok(poncelet_io::figure_from_world(world))
}
