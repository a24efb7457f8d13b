//! Something to open: a document, a script or a gallery piece.

use std::path::{Path, PathBuf};

use bevy::prelude::World;

use super::gallery::{self, Piece};
use super::{document, files};
use crate::board::Board;
use crate::lang::{self, Error, Listener, closest};

/// The text of a figure, read but not yet run.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// As the user named it.
    pub path: PathBuf,
    pub is_document: bool,
    text: String,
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
        if matches!(extension.as_str(), "ggb" | "rhai") {
            let cause = format!("this version does not read .{extension} files");
            return Err(Error::new(cause, "give a document (.ron) or a script (.pon)").in_file(name));
        }
        let text = files::read_text(path)?;
        let is_document = document::is_one(&text) || extension == "ron";
        Ok(Self { path: path.into(), is_document, text })
    }

    /// Adds the figure to a board. An object whose name is taken is redefined.
    pub fn run(&self, board: &mut Board<'_>, listen: Listener<'_>) -> Result<(), Error> {
        let outcome = if self.is_document {
            document::read(board, &self.text)
        } else {
            lang::run_script(board, &self.text, listen)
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
        Self { path: piece.name.into(), is_document: false, text: piece.script.into() }
    }
}
