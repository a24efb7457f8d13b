//! The error for a file that is in a format which Poncelet does not open.

use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;

/// The suggestion that lists the formats which can be opened.
pub(crate) const OPENABLE_FORMATS: &str =
    "give a document (.ron), a script (.pon), a program (.rhai) or a GeoGebra file (.ggb)";

/// Returns the error for a file that seems to be `what`, such as "a PDF file".
pub(crate) fn seems_to_be(what: &str) -> Error {
    Error::new(ErrorKind::InvalidFile, tr!("the file seems to be {what}", what = tr(what)), OPENABLE_FORMATS)
}
