//! Turns the input of mouse and fingers into edits of the figure.
//!
//! Within a frame, `pointer` routes raw events to the figure or to the panels, `gestures` follows each
//! contact and applies its edits, and `feedback` highlights and previews what the contacts are about to do.
//! `pick` finds what lies under a pointer. `state` and `notice` hold what the panels share with the tools.

mod contact;
mod drag_3d;
mod dragging;
mod dual_view;
mod editor;
mod feedback;
mod gestures;
mod notice;
pub(crate) mod offers;
mod operand_entry;
mod pick;
mod point_tools;
mod pointer;
mod recognition;
mod relation_offers;
mod snap_target;
mod state;
mod stroke_tools;
mod tool;
mod tool_proposal;

#[cfg(test)]
mod recognition_tests;
#[cfg(test)]
mod tests;

use bevy::prelude::*;
pub(crate) use editor::Editor;
pub(crate) use gestures::ActiveGestures;
pub(crate) use notice::{Notice, take_refusal_as_notice};
pub(crate) use pointer::{Magnification, PanelCover, Phase, Pointer, PointerEvent, Pointers};
use poncelet_core::board::{Board, Stage};
pub(crate) use state::{InputSettings, Overlay, Selection, Tap, ToolState};
pub(crate) use tool::{Callable, MacroSignature, Tool};

/// Adds the resources and systems that read mouse and touch input.
pub(crate) struct InputPlugin;

impl Plugin for InputPlugin {
    fn build(&self, app: &mut App) {
        Board::new(app.world_mut()).set_active_view(0);
        app.init_resource::<Pointers>()
            .init_resource::<PanelCover>()
            .init_resource::<ToolState>()
            .init_resource::<Selection>()
            .init_resource::<Notice>()
            .init_resource::<Overlay>()
            .init_resource::<InputSettings>()
            .init_resource::<Magnification>()
            .init_resource::<ActiveGestures>()
            .add_systems(Update, (pointer::measure_canvas, pointer::read_events).chain().in_set(Stage::Input))
            .add_systems(Update, gestures::apply_gestures.in_set(Gestures).in_set(Stage::Edit))
            .add_systems(Update, feedback::update_emphasis.after(Stage::Evaluate).before(Stage::Project));
    }
}

/// The system set, within [`Stage::Edit`], in which gestures edit the figure.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Gestures;
