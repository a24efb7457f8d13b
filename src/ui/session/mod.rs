//! The open document as a file: opening, saving, exporting, autosave, and the dialogs for those.

mod autosave;
mod document;
mod export_card;
mod file_dialog;
mod film_job;

pub(crate) use autosave::AUTOSAVE_POLL;
pub(crate) use document::{PROGRAM, Session};
pub(crate) use file_dialog::FilePurpose;
