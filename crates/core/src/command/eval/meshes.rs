//! `Mesh("…")`. The language opens no file itself; it is handed a reader.

use std::sync::Arc;

use bevy_ecs::prelude::Resource;
use poncelet_ops::{Given, Mesh, table};

use super::build::Scope;
use crate::board::Board;
use crate::command::syntax::parser::{Call, Expression, Form};
use crate::command::{Error, ErrorKind};

type Read = dyn Fn(&str) -> Result<Mesh, Error> + Send + Sync;

/// From the name of a file to its mesh.
#[derive(Resource, Default)]
pub struct MeshReader(pub Option<Arc<Read>>);

/// The mesh that a call names or holds, if it is such a call.
pub(crate) fn named_in(
    board: &mut Board<'_>,
    scope: &Scope<'_>,
    call: &Call,
) -> Result<Option<Given>, Error> {
    let (true, Some(Expression { form: Form::Text(text), column, .. })) =
        (call.name.eq_ignore_ascii_case(table::MESH), call.arguments.first())
    else {
        return Ok(None);
    };
    let mesh = match (text.strip_prefix(Mesh::DATA), board.kept::<MeshReader>().0.clone()) {
        (Some(data), _) => Mesh::from_base64(data).ok_or_else(|| {
            Error::new(ErrorKind::InvalidArgument, "the mesh is damaged", "name its file instead")
        }),
        // A macro travels to other documents, and so to other folders.
        (None, Some(read)) if scope.locals.is_none() => read(text),
        (None, _) => Err(Error::new(
            ErrorKind::InvalidArgument,
            "no file can be read from here",
            "make the solid first, and hand it on by its name",
        )),
    };
    Ok(Some(Given::Mesh(mesh.map_err(|error| error.at(*column))?.into())))
}
