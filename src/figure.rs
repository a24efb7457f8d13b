//! A figure with no window.

use std::path::Path;

use poncelet_core::command::Error;
use poncelet_ops::Value;

/// A figure of its own, driven by the command language. It needs no window, GPU or Bevy app.
pub struct Figure(poncelet_core::Figure);

impl Figure {
    /// Creates an empty figure.
    pub fn new() -> Self {
        Self(poncelet_io::new_figure())
    }

    /// Opens a document (`.ron`), a script (`.pon`), a program (`.rhai`), a GeoGebra file (`.ggb`), or the
    /// gallery piece of that name.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        poncelet_io::open_figure(path).map(Self)
    }

    /// Runs statements, one on each line, and returns all the values that they print. After an
    /// error, the lines before it stand and the faulty one has changed nothing.
    pub fn run(&mut self, script: &str) -> Result<Vec<Value>, Error> {
        self.0.run(script)
    }

    /// Returns the present value of the object with this name.
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.0.value(name)
    }

    /// Writes the figure as a document. If that fails, an existing file is left as it was.
    pub fn save(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        poncelet_io::save(&mut self.0.board(), path.as_ref())
    }
}

impl Default for Figure {
    fn default() -> Self {
        Self::new()
    }
}
