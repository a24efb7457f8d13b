//! Figures whose scripts can read meshes from files.

use std::path::Path;

use bevy_ecs::world::World;
use poncelet_core::Figure;
use poncelet_core::board::Board;
use poncelet_core::command::Error;

use crate::{Source, mesh_import};

/// Creates an empty figure.
pub fn new_figure() -> Figure {
    figure_from_world(Board::empty_world())
}

/// Opens a file of any supported format, or the gallery piece of that name.
pub fn open_figure(path: impl AsRef<Path>) -> Result<Figure, Error> {
    Source::read(path.as_ref())?.load().map(figure_from_world)
}

/// Wraps a loaded board. Its later statements find meshes relative to the working directory.
pub fn figure_from_world(mut world: World) -> Figure {
    world.insert_resource(mesh_import::reader(Path::new("")));
    Figure::from_world(world)
}
