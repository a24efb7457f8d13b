//! The resources that the gestures and the panels share: the tool, the selection and the input settings.

use bevy::prelude::Resource;
use glam::DVec2;
use poncelet_core::board::{ClipboardContent, Id, InkStroke, Rgb};
use poncelet_core::command::Construction;
use poncelet_core::view::Preview;
use poncelet_ops::Value;

use super::dual_view::Duality;
use super::tool::{Callable, Tool};

/// The active tool, and how far its work has got. Changing the tool resets all of it.
#[derive(Resource, Default)]
pub(crate) struct ToolState {
    pub(super) tool: Tool,
    /// The correlation of the view, if the tool has been given lines in a dual view.
    pub(super) duality: Option<Duality>,
    /// The world position of the last tap that gave the tool an operand.
    pub(super) last_position: Option<DVec2>,
    /// What [`Tool::Ask`] is collecting operands for.
    pub(super) callable: Option<Callable>,
    /// The operands that [`Tool::Ask`] has so far.
    pub operands: Vec<EnteredOperand>,
    /// The text of the operand that is being typed.
    pub draft: String,
    /// Whether the condition that is being entered will become a requirement.
    pub(super) makes_requirement: bool,
    pub(super) last_sketch: Option<RecognisedSketch>,
}

impl ToolState {
    /// Returns what operands are being asked for, or `None` unless the tool is [`Tool::Ask`].
    pub fn callable(&self) -> Option<&Callable> {
        self.callable.as_ref()
    }
}

/// An operand that has been given to [`Tool::Ask`].
pub(crate) struct EnteredOperand {
    /// The operand as the prompt shows it.
    pub text: String,
    pub(super) value: Value,
    pub(super) construction: Construction,
}

/// A stroke that has become an object, and can still be turned back into ink.
pub(super) struct RecognisedSketch {
    /// The state of the history right after it, or `None` if it had no undo step to itself.
    pub history_state: Option<u64>,
    pub scribble: InkStroke,
}

/// The selected objects. While a construction tool is active, these are the operands that it has so far.
#[derive(Resource, Default)]
pub(crate) struct Selection {
    /// The objects, in the order in which they were selected.
    pub ids: Vec<Id>,
    /// The tap that last changed the selection.
    pub last_tap: Option<Tap>,
    /// The other objects that the last tap may have meant.
    pub alternatives: Vec<Id>,
    /// Where a long press or a right click has opened the context menu.
    pub context_menu: Option<Tap>,
}

/// Where the screen was tapped.
#[derive(Clone, Copy)]
pub(crate) struct Tap {
    pub pixel: DVec2,
    /// The world position that was shown there. A dual view and a graph have none.
    pub position: Option<DVec2>,
}

/// What is drawn over the figure for the moment.
#[derive(Resource, Default)]
pub(crate) struct Overlay {
    /// What the button under the pointer would make.
    pub previews: Vec<Preview>,
    /// The objects that a panel highlights.
    pub highlighted: Vec<Id>,
    pub hints: Vec<PointerHint>,
}

/// A short text beside a pointer, which says what lifting it would do.
pub(crate) struct PointerHint {
    pub pixel: DVec2,
    pub text: String,
}

/// The settings for input, and what else outlasts a change of tool.
#[derive(Resource, Default)]
pub(crate) struct InputSettings {
    /// Whether no relation is offered when a pointer rests near one.
    pub declines_offers: bool,
    /// Whether the mouse counts as a finger, for a whiteboard that reports touches as a mouse.
    pub mouse_is_finger: bool,
    /// Whether input is limited to dragging and turning, so that a visitor cannot lose or change the figure.
    pub is_exhibit: bool,
    /// The colour of the pen, or `None` for the default.
    pub ink_color: Option<Rgb>,
    pub clipboard: ClipboardContent,
}
