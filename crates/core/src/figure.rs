//! A figure with no window.

use bevy_ecs::prelude::World;
use poncelet_ops::Value;

use crate::board::{Board, Objects};
use crate::command;
use crate::command::Error;

/// A figure of its own, driven by the command language. It needs no window, GPU or Bevy app.
pub struct Figure {
    world: World,
}

impl Figure {
    /// An empty sheet.
    pub fn new() -> Self {
        Self::of(Board::empty_world())
    }

    pub fn of(world: World) -> Self {
        Self { world }
    }

    /// Runs statements, one on each line, and returns all the values that they print. After a
    /// fault, the lines before it stand and the faulty one has changed nothing.
    pub fn run(&mut self, script: &str) -> Result<Vec<Value>, Error> {
        let (mut board, mut printed) = (self.board(), Vec::new());
        let outcome = command::run_script(&mut board, script, &mut |_, reply| {
            if let command::Reply::Printed(line) = reply {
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

    pub fn board(&mut self) -> Board<'_> {
        Board::new(&mut self.world)
    }

    pub fn objects(&self) -> Objects<'_> {
        Objects::new(&self.world)
    }
}

impl Default for Figure {
    fn default() -> Self {
        Self::new()
    }
}
