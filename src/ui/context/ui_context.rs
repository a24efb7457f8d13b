//! A panel's access to the figure, the tools and the settings.

use bevy::prelude::{Mut, World};
use bevy_egui::egui;
use poncelet_core::animation::Animator;
use poncelet_core::board::{Board, Id, Objects, View};
use poncelet_core::command::Error;
use poncelet_core::view::{Canvas, Chart, Display, Margins, Theme};
use poncelet_io::settings::home::{Home, Settings};

use super::preferences::Preferences;
use super::request::Request;
use super::wake_timer::WakeTimer;
use super::window::WindowState;
use crate::input::{Editor, Pointers, Tool};
use crate::render::{Gpu, GpuError};

/// What any panel may draw with, read and change during one egui pass.
/// A resource that only a few panels need is passed to those as an argument.
pub(crate) struct UiContext<'a> {
    pub egui: &'a egui::Context,
    pub theme: Theme,
    pub board: Board<'a>,
    /// The tool, the selection and the notice.
    pub editor: Editor<'a>,
    /// The animations that are running.
    pub player: &'a mut Animator,
    pub preferences: &'a mut Preferences,
    pub wake_timer: &'a mut WakeTimer,
    /// The marks that are on the screen.
    pub display: &'a Display,
    pub canvas: Canvas,
    /// The room that the views leave to the panels.
    pub margins: Margins,
    pub window: WindowState,
    /// Whether the last press was a finger's, so that there may be no keyboard.
    pub prefers_touch: bool,
    /// What the panels have asked the shell to do.
    pub requests: Vec<Request>,
    gpu: Option<Gpu>,
}

impl UiContext<'_> {
    /// Runs `show` with a context that is borrowed from the world, and stores the margins and the window's state.
    pub fn scope(world: &mut World, egui: &egui::Context, show: impl FnOnce(&mut UiContext<'_>)) {
        let window_before = WindowState::read(world);
        let gpu = world
            .get_resource()
            .zip(world.get_resource())
            .map(|(device, queue)| Gpu::from_bevy(device, queue));
        let (margins, window) = Editor::scope(world, |world, editor| {
            world.resource_scope(|world, mut player: Mut<Animator>| {
                world.resource_scope(|world, mut preferences: Mut<Preferences>| {
                    world.resource_scope(|world, mut wake_timer: Mut<WakeTimer>| {
                        world.resource_scope(|world, display: Mut<Display>| {
                            let mut context = UiContext {
                                egui,
                                theme: *world.resource(),
                                canvas: *world.resource(),
                                margins: *world.resource(),
                                prefers_touch: world.resource::<Pointers>().prefers_touch,
                                board: Board::new(world),
                                editor,
                                player: &mut player,
                                preferences: &mut preferences,
                                wake_timer: &mut wake_timer,
                                display: &display,
                                window: window_before,
                                requests: Vec::new(),
                                gpu,
                            };
                            show(&mut context);
                            (context.margins, context.window)
                        })
                    })
                })
            })
        });
        *world.resource_mut() = margins;
        window.write_changes(window_before, world);
    }

    /// Returns the figure as it was last evaluated.
    pub fn objects(&self) -> Objects<'_> {
        self.board.objects()
    }

    /// Returns the active tool.
    pub fn tool(&self) -> Tool {
        self.editor.tool()
    }

    /// Returns the selected objects, in the order of selection.
    pub fn selected(&self) -> &[Id] {
        &self.editor.selection.ids
    }

    /// Takes an object that was pressed in a panel as the operand that is asked for, or else toggles its selection.
    pub fn select(&mut self, id: Id) {
        self.egui.request_repaint();
        match self.tool() {
            Tool::Ask => self.editor.enter_object(&mut self.board, id),
            _ => self.editor.toggle_selected(id, None),
        }
    }

    /// Shows the error of an outcome as the notice. A success removes the notice.
    pub fn report<T>(&mut self, outcome: Result<T, impl ToString>) {
        self.editor.notice.report(outcome);
    }

    /// Stops everything that is being played along its path.
    pub fn stop_animations(&mut self) {
        self.player.stop_all(&mut self.board);
    }

    /// Returns the user's settings.
    pub fn settings(&self) -> &Settings {
        &self.preferences.settings
    }

    /// Changes the user's settings. They take effect in the next frame.
    pub fn change_settings(&mut self, change: impl FnOnce(&mut Settings)) {
        change(&mut self.preferences.settings);
        self.egui.request_repaint();
    }

    /// Returns the folder for the user's settings, macros and drafts, if the app has one.
    pub fn home(&self) -> Option<&Home> {
        self.preferences.home.as_ref()
    }

    /// Returns the GPU of the window, for drawing offscreen.
    pub fn gpu(&self) -> Result<Gpu, Error> {
        self.gpu.clone().ok_or_else(|| GpuError::NoRenderer.into())
    }

    /// Returns the index of the view that was last pressed.
    pub fn active_view_index(&self) -> usize {
        self.objects().active_view().unwrap_or(0)
    }

    /// Returns the view that was last pressed.
    pub fn active_view(&self) -> &View {
        &self.objects().views().all[self.active_view_index()]
    }

    /// Returns the chart of the active view, or `None` if that has not been drawn yet.
    pub fn active_chart(&self) -> Option<Chart> {
        Some(self.display.lists.get(self.active_view_index())?.chart(self.objects(), self.active_view()))
    }
}
