//! Tests of reading and writing whole files, and the helpers that they share.

mod documents;
mod error_kinds;
mod fuzzing;
mod gallery_pieces;
mod meshes;
mod round_trips;
mod stories;
mod typed_files;

use poncelet_core::Figure;
use poncelet_core::command::Error;
use poncelet_ops::Value;

use crate::document;

// These documents were written by the first release. They must never change.
const VERSION_1: &str = include_str!("../../../../tests/formats/version-1.ron");
const VIEWS_1: &str = include_str!("../../../../tests/formats/version-1-views.ron");
const LESSON_1: &str = include_str!("../../../../tests/formats/version-1-lesson.ron");

/// Reads the text of a document into a new figure, and evaluates it.
fn read(text: &str) -> Result<Figure, Error> {
    let mut figure = Figure::new();
    document::read(&mut figure.board(), text)?;
    figure.board().evaluate();
    Ok(figure)
}

/// Returns the values of all named objects.
fn values(figure: &Figure) -> Vec<Value> {
    figure.objects().listed().map(|(_, object)| object.value().clone()).collect()
}
