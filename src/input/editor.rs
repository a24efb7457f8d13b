//! Joint access to the input resources, for actions that change several of them.

use bevy::prelude::{Mut, World};
use poncelet_core::board::Id;

use super::notice::Notice;
use super::state::{InputSettings, Overlay, Selection, Tap, ToolState};
use super::tool::Tool;

/// The input resources, borrowed mutably. The work of the tools is done by its methods.
pub(crate) struct Editor<'a> {
    pub tools: &'a mut ToolState,
    pub selection: &'a mut Selection,
    pub notice: &'a mut Notice,
    pub overlay: &'a mut Overlay,
    pub settings: &'a mut InputSettings,
}

impl Editor<'_> {
    /// Takes the input resources out of the world while `run` runs, so that it can make a `Board` of the rest.
    pub fn scope<T>(world: &mut World, run: impl FnOnce(&mut World, Editor<'_>) -> T) -> T {
        world.resource_scope(|world, mut tools: Mut<ToolState>| {
            world.resource_scope(|world, mut selection: Mut<Selection>| {
                world.resource_scope(|world, mut notice: Mut<Notice>| {
                    world.resource_scope(|world, mut overlay: Mut<Overlay>| {
                        world.resource_scope(|world, mut settings: Mut<InputSettings>| {
                            let editor = Editor {
                                tools: &mut tools,
                                selection: &mut selection,
                                notice: &mut notice,
                                overlay: &mut overlay,
                                settings: &mut settings,
                            };
                            run(world, editor)
                        })
                    })
                })
            })
        })
    }

    /// Returns the active tool.
    pub fn tool(&self) -> Tool {
        self.tools.tool
    }

    /// Starts afresh with a tool: with no selection, notice or overlay.
    pub fn set_tool(&mut self, tool: Tool) {
        *self.tools = ToolState { tool, ..ToolState::default() };
        *self.selection = Selection::default();
        *self.overlay = Overlay::default();
        self.notice.clear();
    }

    /// Adds an object to the selection or removes it, after switching to [`Tool::Move`].
    pub fn toggle_selected(&mut self, id: Id, tap: Option<Tap>) {
        if self.tool() != Tool::Move {
            self.set_tool(Tool::Move);
        }
        if self.selection.ids.contains(&id) {
            self.selection.ids.retain(|&selected| selected != id);
        } else {
            self.selection.ids.push(id);
        }
        self.selection.last_tap = tap;
        self.selection.alternatives.clear();
    }
}
