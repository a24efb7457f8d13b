//! From mouse and fingers to edits: pointers, gestures, picking and tools.

mod asking;
mod contact;
mod dragging;
mod dual_tools;
mod feedback;
mod gestures;
mod hauling;
mod inking;
pub(crate) mod offers;
mod pick;
mod pointer;
mod readings;
mod recognition;
mod sketching;
mod spot;
mod tools;

#[cfg(test)]
mod recognition_tests;
#[cfg(test)]
mod tests;

use bevy::prelude::*;

pub(crate) use gestures::Hands;
pub(crate) use pointer::{Magnification, PanelCover, Phase, Pointer, PointerEvent, Pointers};
pub(crate) use tools::{Bench, Tap, Tool};

use crate::board::{Board, Stage};

pub(crate) struct InputPlugin;

impl Plugin for InputPlugin {
    fn build(&self, app: &mut App) {
        Board::new(app.world_mut()).work_in(0);
        app.init_resource::<Pointers>()
            .init_resource::<PanelCover>()
            .init_resource::<Bench>()
            .init_resource::<Magnification>()
            .init_resource::<Hands>()
            .add_systems(Update, (pointer::measure_canvas, pointer::gather).chain().in_set(Stage::Input))
            .add_systems(Update, gestures::perform.in_set(Gestures).in_set(Stage::Edit))
            .add_systems(Update, feedback::emphasise.after(Stage::Evaluate).before(Stage::Project));
    }
}

/// Where the pointers' edits are made.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Gestures;
