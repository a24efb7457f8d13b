//! Something to open: a document, a script, a program or a gallery piece.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::World;

use super::gallery::{self, Piece};
use super::home::Home;
use super::{document, files, program};
use crate::board::{Board, Macro, Macros};
use crate::lang::{self, Error, Listener, closest};

/// The text of a figure, read but not yet run.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// As the user named it.
    pub path: PathBuf,
    pub form: Form,
    pub(super) text: String,
    /// The macros that it may call without defining them.
    library: Vec<Arc<Macro>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Document,
    Script,
    Program,
}

impl Source {
    /// A file, or else the gallery piece of that name.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let name = path.to_string_lossy();
        if !files::exists(path) {
            if let Some(piece) = gallery::find(&name) {
                return Ok(piece.into());
            }
            if path.extension().is_none() && path.components().count() == 1 {
                let suggestion = match closest(&name, gallery::PIECES.iter().map(|piece| piece.name)) {
                    Some(known) => format!("did you mean {known}?"),
                    None => "`poncelet gallery` lists the pieces".into(),
                };
                return Err(Error::new("no such file or gallery piece", suggestion).in_file(name));
            }
        }
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if extension == "ggb" {
            let cause = format!("this version does not read .{extension} files");
            return Err(Error::new(cause, "give a document (.ron), a script (.pon) or a program (.rhai)")
                .in_file(name));
        }
        let text = files::read_text(path)?;
        let form = match extension.as_str() {
            _ if document::is_one(&text) => Form::Document,
            "ron" => Form::Document,
            "rhai" => Form::Program,
            _ => Form::Script,
        };
        Ok(Self { path: path.into(), form, text, library: Vec::new() })
    }

    pub fn with_library_of(self, home: Option<&Home>) -> Self {
        Self { library: home.map(|home| home.library().0).unwrap_or_default(), ..self }
    }

    /// Adds the figure to a board. An object whose name is taken is redefined.
    pub fn run(&self, board: &mut Board<'_>, listen: Listener<'_>) -> Result<(), Error> {
        if !self.library.is_empty() {
            board.kept::<Macros>().set_library(self.library.iter().cloned());
        }
        let outcome = match self.form {
            Form::Document => document::read(board, &self.text),
            Form::Script => lang::run_script(board, &self.text, listen),
            Form::Program => program::run(board, &self.text, listen),
        };
        outcome.map_err(|error| error.in_file(self.path.display()))
    }

    /// The figure in a world of its own, with nothing to undo.
    pub fn load(&self) -> Result<World, Error> {
        let mut world = Board::empty_world();
        let mut board = Board::new(&mut world);
        self.run(&mut board, &mut |_, _| ())?;
        board.settle();
        board.forget_history();
        Ok(world)
    }
}

impl From<&Piece> for Source {
    fn from(piece: &Piece) -> Self {
        Self { path: piece.name.into(), form: Form::Script, text: piece.script.into(), library: Vec::new() }
    }
}
