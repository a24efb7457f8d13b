//! Connects egui to the board's camera and pointers. Left to itself, bevy_egui would hand the first
//! finger to the panels wherever it landed.

use std::collections::VecDeque;

use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy_egui::{EguiContext, EguiGlobalSettings, EguiInput, PrimaryEguiContext, egui};

use super::shortcuts::Keyboard;
use crate::input::{PanelCover, Phase, Pointer, PointerEvent, Pointers};
use crate::render::BoardCamera;
use crate::ui::context::Preferences;
use crate::ui::widgets::{style, to_points};

/// Stops bevy_egui from reading the mouse and the fingers, and from making a context of its own.
pub(super) fn take_over_pointers(settings: &mut EguiGlobalSettings) {
    settings.auto_create_primary_context = false;
    let systems = &mut settings.input_system_settings;
    systems.run_write_window_pointer_moved_messages = false;
    systems.run_write_pointer_button_messages = false;
    systems.run_write_window_touch_messages_system = false;
}

/// The observer that gives the board's camera an egui context, and tells the input where the panels are.
pub(super) fn attach_to_camera(camera: On<Add, BoardCamera>, mut commands: Commands) {
    let mut context = EguiContext::default();
    let egui = context.get_mut().clone();
    style::install_fonts(&egui);
    commands.entity(camera.entity).insert((context, PrimaryEguiContext));
    commands.insert_resource(PanelCover(Box::new(move |pixel| {
        egui.layer_id_at(to_points(&egui, pixel)).is_some_and(|layer| layer.order != egui::Order::Background)
    })));
}

/// Returns the egui context of the board's camera, once that exists.
pub(super) fn egui_context(world: &mut World) -> Option<egui::Context> {
    let mut contexts = world.query_filtered::<&mut EguiContext, With<BoardCamera>>();
    Some(contexts.single_mut(world).ok()?.get_mut().clone())
}

/// The system that lets only changes of the modifier keys through, so that the app can sleep. bevy_egui
/// reports them in every frame, and egui answers any report by asking for another frame.
pub(super) fn drop_repeated_modifiers(
    mut input: Single<&mut EguiInput, With<BoardCamera>>,
    mut held: Local<egui::Modifiers>,
) {
    input.0.events.retain(|event| match event {
        egui::Event::ModifiersChanged(keys) => std::mem::replace(&mut *held, *keys) != *keys,
        _ => true,
    });
}

/// The system that passes the pointer events for panels to egui.
///
/// egui has one pointer, so the first contact on a panel controls it until that lifts. egui also puts all
/// that happens in a frame at the pointer's last position, so what comes after a tap waits for the next
/// frame.
pub(super) fn forward_pointers(
    panels: Single<(&mut EguiContext, &mut EguiInput), With<BoardCamera>>,
    mut pointers: ResMut<Pointers>,
    mut keyboard: ResMut<Keyboard>,
    preferences: Res<Preferences>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut controlling: Local<Option<Pointer>>,
    mut queue: Local<VecDeque<PointerEvent>>,
) {
    let (mut context, mut input) = panels.into_inner();
    input.0.events.append(&mut keyboard.keypad_events);
    keyboard.was_figure_pressed |= pointers.for_figure.iter().any(|event| event.phase == Phase::Down);
    queue.extend(pointers.for_panels.drain(..));
    while let Some(PointerEvent { pointer, phase, pixel }) = queue.pop_front() {
        if pointer == Pointer::SecondaryButton
            || controlling.is_some_and(|controlling| controlling != pointer)
        {
            continue;
        }
        let pos = to_points(context.get_mut(), pixel);
        let button = |pos, pressed| egui::Event::PointerButton {
            pos,
            button: egui::PointerButton::Primary,
            pressed,
            modifiers: default(),
        };
        let finger = match pointer {
            Pointer::Finger(id) => Some(id),
            // Some whiteboards report fingers as a mouse, and lists should scroll under those too.
            _ => (preferences.settings.always_keypad && (controlling.is_some() || phase == Phase::Down))
                .then_some(0),
        };
        let device_id = egui::TouchDeviceId(0);
        let touch =
            |phase| finger.map(|id| egui::Event::Touch { device_id, id: id.into(), phase, pos, force: None });
        let events = &mut input.0.events;
        match phase {
            Phase::Down => {
                *controlling = Some(pointer);
                events.extend(touch(egui::TouchPhase::Start));
                events.extend([egui::Event::PointerMoved(pos), button(pos, true)]);
            }
            Phase::Move => events
                .extend(touch(egui::TouchPhase::Move).into_iter().chain([egui::Event::PointerMoved(pos)])),
            Phase::Up if controlling.take().is_some() => {
                events.push(button(pos, false));
                events.extend(
                    touch(egui::TouchPhase::End).into_iter().flat_map(|end| [end, egui::Event::PointerGone]),
                );
                break;
            }
            Phase::Cancel | Phase::Reject => {
                // Moving far away and back makes egui see no click, so no button is pressed.
                if controlling.take().is_some() {
                    events.extend([egui::pos2(-1e4, -1e4), pos].map(egui::Event::PointerMoved));
                    events.push(button(pos, false));
                }
                events.extend(touch(egui::TouchPhase::Cancel).into_iter().chain([egui::Event::PointerGone]));
            }
            // bevy_egui passes the wheel on by itself.
            Phase::Up | Phase::Zoom(_) => {}
        }
    }
    if !queue.is_empty() {
        redraw.write(RequestRedraw);
    }
}
