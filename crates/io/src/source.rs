//! Something to open: a document, a script, a program, a GeoGebra file, a picture, a mesh or a gallery piece.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy_ecs::prelude::World;
use glam::DVec3;
use poncelet_core::board::{Board, Macro, Macros, Record, Refusal};
use poncelet_core::command;
use poncelet_core::command::{Error, ErrorKind, Listener, Reply, closest};
use poncelet_core::i18n::tr;
use poncelet_core::view::fitting;
use poncelet_ops::{Bitmap, Given, Mesh, ObjectState, table};

use crate::file_type::Content;
use crate::gallery::Piece;
use crate::settings::home::Home;
use crate::{document, file_type, files, gallery, mesh_import, script};

/// A figure that has been read but not yet run.
#[derive(Clone, Debug)]
pub struct Source {
    /// As the user named it.
    pub path: PathBuf,
    pub content: Content,
    /// The macros that it may call without defining them.
    library: Vec<Arc<Macro>>,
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
                    Some(known) => tr!("did you mean {known}?", known),
                    None => "`poncelet gallery` lists the pieces".into(),
                };
                return Err(Error::new(ErrorKind::InvalidFile, "no such file or gallery piece", suggestion)
                    .in_file(name));
            }
        }
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let content =
            file_type::content(&files::read(path)?, &extension).map_err(|error| error.in_file(name))?;
        Ok(Self::of(path, content))
    }

    pub(crate) fn of(path: &Path, content: Content) -> Self {
        Self { path: path.into(), content, library: Vec::new() }
    }

    pub fn with_library_of(self, home: Option<&Home>) -> Self {
        Self { library: home.map(|home| home.library().0).unwrap_or_default(), ..self }
    }

    /// Adds the figure to a board. An object whose name is taken is redefined.
    pub fn run(&self, board: &mut Board<'_>, listen: Listener<'_>) -> Result<(), Error> {
        if !self.library.is_empty() {
            board.kept::<Macros>().set_library(self.library.iter().cloned());
        }
        let own = mesh_import::reader(self.path.parent().unwrap_or(Path::new("")));
        let usual = std::mem::replace(&mut *board.kept(), own);
        let outcome = match &self.content {
            Content::Mesh(mesh) => set_up_mesh(board, mesh),
            Content::Document(text) => document::read(board, text),
            Content::Script(text) => command::run_script(board, text, listen),
            Content::Program(text) => script::run(board, text, listen),
            Content::GeoGebra(worksheet) => worksheet
                .add_to(board)
                .map(|report| report.into_iter().for_each(|note| listen(board, Reply::Note(note)))),
            Content::Picture(bitmap) => lay_picture(board, bitmap),
        };
        *board.kept() = usual;
        outcome.map_err(|error| error.in_file(self.path.display()))
    }

    /// The figure in a world of its own, with nothing to undo.
    pub fn load(&self) -> Result<World, Error> {
        Ok(self.load_with_report()?.0)
    }

    /// With a line on each thing that the file holds and the figure does not.
    pub fn load_with_report(&self) -> Result<(World, Vec<String>), Error> {
        let mut report = Vec::new();
        let mut world = Board::empty_world();
        let mut board = Board::new(&mut world);
        self.run(&mut board, &mut |_, reply| {
            if let Reply::Note(note) = reply {
                report.push(note)
            }
        })?;
        board.settle();
        board.forget_history();
        Ok((world, report))
    }
}

impl From<&Piece> for Source {
    fn from(piece: &Piece) -> Self {
        Self::of(piece.name.as_ref(), Content::Script(piece.script.into()))
    }
}

/// In the middle of the view that a hand was last in, with two free points at its lower corners.
fn lay_picture(board: &mut Board<'_>, bitmap: &Arc<Bitmap>) -> Result<(), Error> {
    let objects = board.objects();
    let [min, max] =
        objects.views().all[objects.workplace().unwrap_or(0)].window.unwrap_or_default().corners();
    let half = bitmap.size().as_dvec2() * ((max - min) / bitmap.size().as_dvec2()).min_element() * 0.3;
    board.transaction(|board| {
        let mut operands = vec![board.define(Record::free(Given::Bitmap(bitmap.clone())))?];
        for corner in [-half, half.with_y(-half.y)] {
            operands.push(board.add(Record::free(Given::place(min.midpoint(max) + corner)))?);
        }
        let operation = table::find("Picture", &board.objects().kinds(&operands)).ok_or(Refusal::Gone)?;
        board.add(Record::new(board.objects().dependency(operation, &operands), ObjectState::None))?;
        Ok(())
    })
}

/// With a solid view to see it in.
fn set_up_mesh(board: &mut Board<'_>, mesh: &Arc<Mesh>) -> Result<(), Error> {
    board.transaction(|board| {
        let parts = [Given::Mesh(mesh.clone())].into_iter().chain(Given::in_space(DVec3::ZERO).ok());
        let operands: Vec<_> =
            parts.map(|part| board.define(Record::free(part))).collect::<Result<_, _>>()?;
        let operation = table::find(table::MESH, &board.objects().kinds(&operands)).ok_or(Refusal::Gone)?;
        board.add(Record::new(board.objects().dependency(operation, &operands), ObjectState::None))?;
        Ok(fitting::show_space(board)?)
    })
}
