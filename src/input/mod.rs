//! From mouse and fingers to edits: pointers, gestures, picking and tools.

mod asking;
mod contact;
mod drag_3d;
mod dragging;
mod dual_tools;
mod feedback;
mod gestures;
mod inking;
pub(crate) mod offers;
mod pick;
mod pointer;
mod recognition;
mod sketching;
mod snap_target;
mod tool_proposal;
mod tools;

#[cfg(test)]
mod recognition_tests;
#[cfg(test)]
mod tests;

use bevy::prelude::*;
pub(crate) use gestures::ActiveGestures;
pub(crate) use pointer::{Magnification, PanelCover, Phase, Pointer, PointerEvent, Pointers};
use poncelet_core::board::{Board, Stage};
pub(crate) use tools::{Bench, Tap, Tool};

pub(crate) struct InputPlugin;

impl Plugin for InputPlugin {
    fn build(&self, app: &mut App) {
        Board::new(app.world_mut()).work_in(0);
        app.init_resource::<Pointers>()
            .init_resource::<PanelCover>()
            .init_resource::<Bench>()
            .init_resource::<Magnification>()
            .init_resource::<ActiveGestures>()
            .add_systems(Update, (pointer::measure_canvas, pointer::gather).chain().in_set(Stage::Input))
            .add_systems(Update, gestures::perform.in_set(Gestures).in_set(Stage::Edit))
            .add_systems(Update, feedback::emphasise.after(Stage::Evaluate).before(Stage::Project));
    }
}

/// Where the pointers' edits are made.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Gestures;
