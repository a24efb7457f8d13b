//! Connects egui to the board's camera and pointers. Left to itself, bevy_egui would hand the first
//! finger to the panels wherever it landed.

use std::collections::VecDeque;

use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy_egui::{EguiContext, EguiGlobalSettings, EguiInput, PrimaryEguiContext, egui};

use super::shortcuts::Keyboard;
use crate::input::{PanelCover, Phase, Pointer, PointerEvent, Pointers};
use crate::render::BoardCamera;
use crate::ui::Preferences;
use crate::ui::widgets::style;

pub(crate) fn take_over_pointers(world: &mut World) {
    let mut settings = world.resource_mut::<EguiGlobalSettings>();
    settings.auto_create_primary_context = false;
    let systems = &mut settings.input_system_settings;
    systems.run_write_window_pointer_moved_messages = false;
    systems.run_write_pointer_button_messages = false;
    systems.run_write_window_touch_messages_system = false;
}

pub(crate) fn attach(camera: On<Add, BoardCamera>, mut commands: Commands) {
    let mut context = EguiContext::default();
    let egui = context.get_mut().clone();
    style::install_fonts(&egui);
    commands.entity(camera.entity).insert((context, PrimaryEguiContext));
    commands.insert_resource(PanelCover(Box::new(move |pixel| {
        egui.layer_id_at(position(&egui, pixel)).is_some_and(|layer| layer.order != egui::Order::Background)
    })));
}

pub(crate) fn context(world: &mut World) -> Option<egui::Context> {
    let mut contexts = world.query_filtered::<&mut EguiContext, With<BoardCamera>>();
    Some(contexts.single_mut(world).ok()?.get_mut().clone())
}

/// Where a pixel of the canvas is among the panels.
pub(crate) fn position(egui: &egui::Context, pixel: glam::DVec2) -> egui::Pos2 {
    egui::pos2(pixel.x as f32, pixel.y as f32) / egui.pixels_per_point()
}

/// bevy_egui reports the modifier keys in every frame, and egui answers any report by asking for
/// another frame. So that the app can sleep, only changes get through.
pub(crate) fn drop_repeats(
    mut input: Single<&mut EguiInput, With<BoardCamera>>,
    mut held: Local<egui::Modifiers>,
) {
    input.0.events.retain(|event| match event {
        egui::Event::ModifiersChanged(keys) => std::mem::replace(&mut *held, *keys) != *keys,
        _ => true,
    });
}

/// egui has one pointer, so the first contact on a panel drives them all until it lifts. It also puts all that
/// happens in a frame at the pointer's last place, so what comes after a tap waits for the next frame.
pub(crate) fn forward_pointers(
    panels: Single<(&mut EguiContext, &mut EguiInput), With<BoardCamera>>,
    mut pointers: ResMut<Pointers>,
    mut keyboard: ResMut<Keyboard>,
    preferences: Res<Preferences>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut driver: Local<Option<Pointer>>,
    mut waiting: Local<VecDeque<PointerEvent>>,
) {
    let (mut context, mut input) = panels.into_inner();
    input.0.events.append(&mut keyboard.typed);
    keyboard.is_paper_pressed |= pointers.for_paper.iter().any(|event| event.phase == Phase::Down);
    waiting.extend(pointers.for_panels.drain(..));
    while let Some(PointerEvent { pointer, phase, pixel }) = waiting.pop_front() {
        if pointer == Pointer::MouseAside || driver.is_some_and(|driver| driver != pointer) {
            continue;
        }
        let pos = position(context.get_mut(), pixel);
        let button = |pos, pressed| egui::Event::PointerButton {
            pos,
            button: egui::PointerButton::Primary,
            pressed,
            modifiers: default(),
        };
        let finger = match pointer {
            Pointer::Finger(id) => Some(id),
            // Such a board reports its fingers as a mouse, and lists are to scroll under them.
            _ => (preferences.settings.always_keypad && (driver.is_some() || phase == Phase::Down))
                .then_some(0),
        };
        let device_id = egui::TouchDeviceId(0);
        let touch =
            |phase| finger.map(|id| egui::Event::Touch { device_id, id: id.into(), phase, pos, force: None });
        let events = &mut input.0.events;
        match phase {
            Phase::Down => {
                *driver = Some(pointer);
                events.extend(touch(egui::TouchPhase::Start));
                events.extend([egui::Event::PointerMoved(pos), button(pos, true)]);
            }
            Phase::Move => events
                .extend(touch(egui::TouchPhase::Move).into_iter().chain([egui::Event::PointerMoved(pos)])),
            Phase::Up if driver.take().is_some() => {
                events.push(button(pos, false));
                events.extend(
                    touch(egui::TouchPhase::End).into_iter().flat_map(|end| [end, egui::Event::PointerGone]),
                );
                break;
            }
            Phase::Cancel | Phase::Reject => {
                // After an outing it is no tap, and presses no button.
                if driver.take().is_some() {
                    events.extend([egui::pos2(-1e4, -1e4), pos].map(egui::Event::PointerMoved));
                    events.push(button(pos, false));
                }
                events.extend(touch(egui::TouchPhase::Cancel).into_iter().chain([egui::Event::PointerGone]));
            }
            // bevy_egui passes the wheel on by itself.
            Phase::Up | Phase::Zoom(_) => {}
        }
    }
    if !waiting.is_empty() {
        redraw.write(RequestRedraw);
    }
}
