//! The system that shows the panels. It borrows from the world what they need.

use std::mem;

use bevy::prelude::{Mut, Real, Time, World};
use bevy_egui::egui;
use poncelet_core::view::Theme;
use poncelet_io::jobs::solids::SolidJobs;

use super::shortcuts::Keyboard;
use super::state::{PanelResources, Panels};
use super::{accessibility, egui_bridge};
use crate::input::{ActiveGestures, Pointers};
use crate::ui::context::UiContext;
use crate::ui::kiosk::{Kiosk, VisitorInput};
use crate::ui::panels::frame_time::Stopwatch;
use crate::ui::story::player::StoryPlayer;
use crate::ui::widgets::style;

/// The system that runs one egui pass. It is exclusive because panels edit the figure through a `Board`.
pub(super) fn show_panels(world: &mut World) {
    let Some(egui) = egui_bridge::egui_context(world) else { return };
    let theme = *world.resource::<Theme>();
    if world.resource_mut::<Panels>().styled_for.replace(theme) != Some(theme) {
        style::apply(&egui, &theme);
    }
    world.resource_scope(|world, mut story: Mut<StoryPlayer>| {
        if world.contains_resource::<Kiosk>() {
            show_kiosk(world, &egui, &mut story);
        } else {
            show_editor(world, &egui, &mut story);
            accessibility::outline_focused_widget(&egui, &theme);
        }
    });
}

fn show_kiosk(world: &mut World, egui: &egui::Context, story: &mut StoryPlayer) {
    world.resource_mut::<Keyboard>().discard_requests();
    // egui may go through a frame twice, but time passes only once.
    let input = (egui.current_pass_index() == 0).then(|| VisitorInput {
        seconds: world.resource::<Time<Real>>().delta_secs_f64().min(2.0),
        has_activity: mem::take(&mut world.resource_mut::<Pointers>().has_activity),
        is_holding_figure: !world.resource::<ActiveGestures>().is_idle(),
    });
    world.resource_scope(|world, mut kiosk: Mut<Kiosk>| {
        UiContext::scope(world, egui, |context| kiosk.show(context, story, input));
    });
}

fn show_editor(world: &mut World, egui: &egui::Context, story: &mut StoryPlayer) {
    world.resource_scope(|world, mut panels: Mut<Panels>| {
        world.resource_scope(|world, mut keyboard: Mut<Keyboard>| {
            world.resource_scope(|world, mut solid_jobs: Mut<SolidJobs>| {
                world.resource_scope(|world, stopwatch: Mut<Stopwatch>| {
                    UiContext::scope(world, egui, |context| {
                        panels.handle_input(context, &mut keyboard, story);
                        let resources = PanelResources {
                            story,
                            solid_jobs: &mut solid_jobs,
                            stopwatch: &stopwatch,
                            keypad_events: &mut keyboard.keypad_events,
                        };
                        panels.show(context, resources);
                        panels.handle_requests(context, story);
                    });
                });
            });
        });
    });
}

impl Panels {
    /// Acts on the shortcuts of this frame, and closes the cards if the figure was pressed.
    fn handle_input(
        &mut self,
        context: &mut UiContext<'_>,
        keyboard: &mut Keyboard,
        story: &mut StoryPlayer,
    ) {
        if mem::take(&mut keyboard.was_figure_pressed) {
            context.egui.memory_mut(egui::Memory::stop_text_input);
            self.popup = None;
            self.views.is_open = false;
            self.search.is_open = false;
        }
        let has_story = story.playback.is_some() || !context.objects().sheet().story.is_empty();
        context.requests = keyboard.take_requests(context.egui, self, has_story);
        self.handle_requests(context, story);
    }
}
