//! The first argument of `Mesh("…")`. The language opens no file itself; it is given a reader.

use std::sync::Arc;

use bevy_ecs::prelude::Resource;
use poncelet_ops::Mesh;

use crate::board::Board;
use crate::command::error::{Error, ErrorKind};

type ReadMesh = dyn Fn(&str) -> Result<Mesh, Error> + Send + Sync;

/// The function that reads a mesh from the file with a given name. Without one, no file can be read.
#[derive(Resource, Default)]
pub struct MeshReader(pub Option<Arc<ReadMesh>>);

/// Returns the mesh that `source` holds in Base64, or else the one in the file that it names.
pub(super) fn load(board: &mut Board<'_>, source: &str, may_read_files: bool) -> Result<Mesh, Error> {
    match (source.strip_prefix(Mesh::DATA_PREFIX), board.resource_or_default::<MeshReader>().0.clone()) {
        (Some(data), _) => Mesh::from_base64(data).ok_or_else(|| {
            Error::new(ErrorKind::InvalidFile, "the mesh is damaged", "name its file instead")
        }),
        (None, Some(read)) if may_read_files => read(source),
        (None, _) => Err(Error::new(
            ErrorKind::Unsupported,
            "no file can be read from here",
            "make the solid first, and hand it on by its name",
        )),
    }
}
