//! A figure that owns its world, for use without a window.

use bevy_ecs::prelude::World;
use poncelet_ops::Value;

use crate::board::{Board, Objects, bare_name, name_for};
use crate::command;
use crate::command::Error;

/// A standalone figure, driven by the command language. It needs no window, GPU or Bevy app.
pub struct Figure {
    world: World,
}

impl Figure {
    /// Returns an empty figure.
    pub fn new() -> Self {
        Self::from_world(Board::empty_world())
    }

    /// Wraps a world that already holds a figure.
    pub fn from_world(world: World) -> Self {
        Self { world }
    }

    /// Runs statements, one on each line, and returns all the values that they print. After an
    /// error, the lines before it have taken effect and the failing line has changed nothing.
    pub fn run(&mut self, script: &str) -> Result<Vec<Value>, Error> {
        let mut board = self.board();
        let mut printed = Vec::new();
        let outcome = command::run_script(&mut board, script, &mut |_, reply| {
            if let command::Reply::Printed(line) = reply {
                printed.extend(line.values)
            }
        });
        board.evaluate();
        outcome.map(|()| printed)
    }

    /// Returns the present value of the object with this name, which may be given with or without quotes.
    pub fn value(&self, name: &str) -> Option<&Value> {
        Some(self.objects().named(&name_for(bare_name(name)))?.value())
    }

    /// Returns mutable access to the figure.
    pub fn board(&mut self) -> Board<'_> {
        Board::new(&mut self.world)
    }

    /// Returns read-only access to the figure.
    pub fn objects(&self) -> Objects<'_> {
        Objects::new(&self.world)
    }
}

impl Default for Figure {
    fn default() -> Self {
        Self::new()
    }
}
