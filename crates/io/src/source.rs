//! Opening a document, a script, a program, a GeoGebra file, a picture, a mesh or a gallery piece.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy_ecs::prelude::World;
use glam::DVec3;
use poncelet_core::board::{Board, Macro, Macros, Record, Refusal};
use poncelet_core::command;
use poncelet_core::command::{Error, ErrorKind, Listener, Reply};
use poncelet_core::i18n::tr;
use poncelet_core::view::fitting;
use poncelet_ops::{Bitmap, Given, Mesh, ObjectState, OpId, table};

use crate::file_type::FileContent;
use crate::gallery::GalleryPiece;
use crate::settings::home::Home;
use crate::settings::playlist::Playlist;
use crate::{document, file_type, files, gallery, mesh_import, script};

/// A figure that has been read but not yet run.
#[derive(Clone, Debug)]
pub struct Source {
    /// The path or the name of the gallery piece, as the user gave it.
    pub path: PathBuf,
    pub content: FileContent,
    /// The macros that the figure may call without defining them.
    library: Vec<Arc<Macro>>,
}

impl Source {
    /// Reads the file at `path`, or else the gallery piece of that name.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let name = path.to_string_lossy();
        if !files::exists(path) {
            if let Some(piece) = gallery::find(&name) {
                return Ok(piece.into());
            }
            if path.extension().is_none() && path.components().count() == 1 {
                let suggestion = match gallery::closest_name(&name) {
                    Some(known) => tr!("did you mean {known}?", known),
                    None => "`poncelet gallery` lists the pieces".into(),
                };
                return Err(Error::new(
                    ErrorKind::Io(io::ErrorKind::NotFound),
                    "no such file or gallery piece",
                    suggestion,
                )
                .in_file(name));
            }
        }
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let content =
            file_type::recognise(&files::read(path)?, &extension).map_err(|error| error.in_file(name))?;
        Ok(Self::new(path, content))
    }

    pub(crate) fn new(path: &Path, content: FileContent) -> Self {
        Self { path: path.into(), content, library: Vec::new() }
    }

    /// Lets the figure call the macros in the user's library. Those that cannot be read are left out.
    pub fn with_library_of(self, home: Option<&Home>) -> Self {
        Self { library: home.map(|home| home.library().0).unwrap_or_default(), ..self }
    }

    /// Adds the figure to a board. An object whose name is taken is redefined.
    pub fn run(&self, board: &mut Board<'_>, listen: Listener<'_>) -> Result<(), Error> {
        if !self.library.is_empty() {
            board.resource_or_default::<Macros>().set_library(self.library.iter().cloned());
        }
        let mesh_reader = mesh_import::reader(self.path.parent().unwrap_or(Path::new("")));
        let previous_reader = std::mem::replace(&mut *board.resource_or_default(), mesh_reader);
        let outcome = match &self.content {
            FileContent::Mesh(mesh) => add_mesh(board, mesh),
            FileContent::Document(text) => document::read(board, text),
            FileContent::Script(text) => command::run_script(board, text, listen),
            FileContent::Program(text) => script::run(board, text, listen),
            FileContent::GeoGebra(worksheet) => worksheet.add_to(board).map(|report| {
                for note in report {
                    listen(board, Reply::Note(note));
                }
            }),
            FileContent::Picture(bitmap) => add_picture(board, bitmap),
        };
        *board.resource_or_default() = previous_reader;
        outcome.map_err(|error| error.in_file(self.path.display()))
    }

    /// Builds the figure in a new world, evaluated and with nothing to undo.
    pub fn load(&self) -> Result<World, Error> {
        Ok(self.load_with_report()?.0)
    }

    /// Builds the figure as [`Self::load`] does. Also returns a line on each thing in the file that the
    /// figure lacks.
    pub fn load_with_report(&self) -> Result<(World, Vec<String>), Error> {
        let mut report = Vec::new();
        let mut world = Board::empty_world();
        let mut board = Board::new(&mut world);
        self.run(&mut board, &mut |_, reply| {
            if let Reply::Note(note) = reply {
                report.push(note)
            }
        })?;
        board.evaluate();
        board.forget_history();
        Ok((world, report))
    }
}

impl Playlist {
    /// Reads the piece with this index. A file is read anew each time, so that it can be corrected while the
    /// exhibit runs.
    pub fn source(&self, index: usize) -> Result<Source, Error> {
        let name = &self.pieces[index];
        let file = self.folder.as_ref().map(|folder| files::resolve_within(folder, name));
        let error = match (file, gallery::find(name)) {
            (Some(Ok(path)), _) => return Source::read(&path),
            (_, Some(piece)) => return Ok(piece.into()),
            (Some(Err(error)), None) => match gallery::closest_name(name) {
                Some(known) => error.with_suggestion(tr!("did you mean {known}?", known)),
                None => error,
            },
            (None, None) => Error::new(
                ErrorKind::Io(io::ErrorKind::NotFound),
                "no such gallery piece",
                "`poncelet gallery` lists the pieces",
            ),
        };
        Err(error.in_file(name))
    }
}

impl From<&GalleryPiece> for Source {
    fn from(piece: &GalleryPiece) -> Self {
        Self::new(piece.name.as_ref(), FileContent::Script(piece.script.into()))
    }
}

/// Adds a picture in the middle of the active view, with two free points at its lower corners.
fn add_picture(board: &mut Board<'_>, bitmap: &Arc<Bitmap>) -> Result<(), Error> {
    let objects = board.objects();
    let [min, max] =
        objects.views().all[objects.active_view().unwrap_or(0)].window.unwrap_or_default().corners();
    let half_size = bitmap.size().as_dvec2() * ((max - min) / bitmap.size().as_dvec2()).min_element() * 0.3;
    board.transaction(|board| {
        let mut operands = vec![board.define(Record::free(Given::Bitmap(bitmap.clone())))?];
        for corner in [-half_size, half_size.with_y(-half_size.y)] {
            operands.push(board.add(Record::free(Given::point_at(min.midpoint(max) + corner)))?);
        }
        let operation =
            table::overload(OpId::Picture, &board.objects().kinds(&operands)).ok_or(Refusal::Gone)?;
        board.add(Record::new(board.objects().dependency(operation, &operands), ObjectState::None))?;
        Ok(())
    })
}

/// Adds a mesh at the origin, and opens a solid view to show it.
fn add_mesh(board: &mut Board<'_>, mesh: &Arc<Mesh>) -> Result<(), Error> {
    board.transaction(|board| {
        let parts = [Given::Mesh(mesh.clone())].into_iter().chain(Given::space_point_at(DVec3::ZERO).ok());
        let operands: Vec<_> =
            parts.map(|part| board.define(Record::free(part))).collect::<Result<_, _>>()?;
        let operation =
            table::overload(OpId::Mesh, &board.objects().kinds(&operands)).ok_or(Refusal::Gone)?;
        board.add(Record::new(board.objects().dependency(operation, &operands), ObjectState::None))?;
        Ok(fitting::show_solid_view(board)?)
    })
}
