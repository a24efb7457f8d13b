//! A figure with no window.

use std::path::Path;

use bevy::prelude::World;

use crate::board::{Board, Objects};
use crate::io::{self, Source};
use crate::lang::{self, Error};
use crate::ops::Value;

/// A figure of its own, driven by the command language. It needs no window, GPU or Bevy app.
pub struct Figure {
    world: World,
}

impl Figure {
    /// An empty sheet.
    pub fn new() -> Self {
        Self::of(Board::empty_world())
    }

    /// Opens a document (`.ron`), a script (`.pon`), a program (`.rhai`), a GeoGebra file (`.ggb`), or the
    /// gallery piece of that name.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Source::read(path.as_ref())?.load().map(Self::of)
    }

    pub(crate) fn of(mut world: World) -> Self {
        world.insert_resource(io::meshes::reader(Path::new("")));
        Self { world }
    }

    /// Runs statements, one on each line, and returns all the values that they print. After a
    /// fault, the lines before it stand and the faulty one has changed nothing.
    pub fn run(&mut self, script: &str) -> Result<Vec<Value>, Error> {
        let (mut board, mut printed) = (self.board(), Vec::new());
        let outcome = lang::run_script(&mut board, script, &mut |_, reply| {
            if let lang::Reply::Printed(line) = reply {
                printed.extend(line.values)
            }
        });
        board.settle();
        outcome.map(|()| printed)
    }

    /// The present value of the object with this name.
    pub fn value(&self, name: &str) -> Option<&Value> {
        Some(self.objects().named(&crate::board::name_for(crate::board::bare_name(name)))?.value())
    }

    /// Writes the figure as a document. If that fails, an existing file is left as it was.
    pub fn save(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        io::save(&mut self.board(), path.as_ref())
    }

    pub(crate) fn board(&mut self) -> Board<'_> {
        Board::new(&mut self.world)
    }

    pub(crate) fn objects(&self) -> Objects<'_> {
        Objects::new(&self.world)
    }
}

impl Default for Figure {
    fn default() -> Self {
        Self::new()
    }
}
