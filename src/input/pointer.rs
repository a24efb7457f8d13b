//! One model for the mouse and for fingers. A contact belongs to a panel or to the paper from the
//! moment it lands until it lifts.

use bevy::input::ButtonState;
use bevy::input::mouse::MouseScrollUnit;
use bevy::input::touch::{TouchInput, TouchPhase};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowEvent};
use glam::DVec2;
use poncelet_core::view::Canvas;

/// The magnification for one notch of the wheel, and the pixels of a touchpad that count as one.
const ZOOM_PER_NOTCH: f64 = 1.2;
const PIXELS_PER_NOTCH: f64 = 60.0;
/// No contact comes with its size, so a palm is known as so many of them within so many pixels.
const PALM_CONTACTS: usize = 4;
const PALM_SPAN: f64 = 100.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pointer {
    Mouse,
    /// The middle or right button, which pans with any tool.
    MouseAside,
    Finger(u64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Phase {
    Down,
    /// Also for a mouse with no button down.
    Move,
    Up,
    /// The contact is over without having lifted, or the mouse has left.
    Cancel,
    /// It has turned out to be part of a palm, and what it did is to be taken back.
    Reject,
    Zoom(f64),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PointerEvent {
    pub pointer: Pointer,
    pub phase: Phase,
    /// On the canvas.
    pub pixel: DVec2,
}

/// Tells whether a panel lies over a pixel.
#[derive(Resource)]
pub(crate) struct PanelCover(pub Box<dyn Fn(DVec2) -> bool + Send + Sync>);

impl Default for PanelCover {
    fn default() -> Self {
        Self(Box::new(|_| false))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Paper,
    Panel,
    Palm,
}

/// This frame's events, in order, for those who take them.
#[derive(Resource, Default)]
pub(crate) struct Pointers {
    pub for_paper: Vec<PointerEvent>,
    pub for_panels: Vec<PointerEvent>,
    /// Whether a contact has landed or moved, since this was last reset.
    pub have_stirred: bool,
    contacts: HashMap<Pointer, Owner>,
    fingers: HashMap<u64, DVec2>,
    cursor: DVec2,
    /// Whether the last press was a finger's, so that there may be no keyboard.
    pub is_touched: bool,
}

impl Pointers {
    fn touch(&mut self, id: u64, phase: Phase, pixel: DVec2, density: f64, cover: &PanelCover) {
        let pointer = Pointer::Finger(id);
        if matches!(phase, Phase::Up | Phase::Cancel) {
            self.fingers.remove(&id)
        } else {
            self.fingers.insert(id, pixel)
        };
        let is_down = |id: u64| self.contacts.contains_key(&Pointer::Finger(id));
        let near = self.fingers.iter().filter(|&(&other, place)| {
            other != id && is_down(other) && place.distance(pixel) <= PALM_SPAN * density
        });
        let near = Vec::from_iter(near.map(|(&other, &place)| (Pointer::Finger(other), place)));
        let is_palm = near.len() + 1 >= PALM_CONTACTS
            || near.iter().any(|(other, _)| self.contacts[other] == Owner::Palm);
        if phase != Phase::Down || !is_palm {
            return self.route(PointerEvent { pointer, phase, pixel }, cover);
        }
        for (pointer, pixel) in near.into_iter().chain([(pointer, pixel)]) {
            self.route(PointerEvent { pointer, phase: Phase::Reject, pixel }, cover);
            self.contacts.insert(pointer, Owner::Palm);
        }
    }

    fn route(&mut self, event: PointerEvent, cover: &PanelCover) {
        let below = || if cover.0(event.pixel) { Owner::Panel } else { Owner::Paper };
        if event.phase == Phase::Down {
            self.is_touched = matches!(event.pointer, Pointer::Finger(_));
        }
        let owner = match event.phase {
            Phase::Down => Some(*self.contacts.entry(event.pointer).insert(below()).get()),
            Phase::Up | Phase::Cancel | Phase::Reject => self.contacts.remove(&event.pointer),
            Phase::Move => self.contacts.get(&event.pointer).copied(),
            Phase::Zoom(_) => Some(below()),
        };
        self.have_stirred |= owner.is_some();
        match owner {
            Some(Owner::Paper) => self.for_paper.push(event),
            Some(Owner::Panel) => self.for_panels.push(event),
            Some(Owner::Palm) => {}
            // On X11 the first finger moves the cursor too; that is no hovering.
            None if event.pointer != Pointer::Mouse || !self.contacts.is_empty() => {}
            None => {
                let is_over_paper = event.phase == Phase::Move && below() == Owner::Paper;
                self.for_paper.push(if is_over_paper {
                    event
                } else {
                    PointerEvent { phase: Phase::Cancel, ..event }
                });
                self.for_panels.push(event);
            }
        }
    }

    fn mouse(&mut self, event: &WindowEvent, density: f64, cover: &PanelCover) {
        let send = |pointers: &mut Self, pointer, phase| {
            pointers.route(PointerEvent { pointer, phase, pixel: pointers.cursor }, cover);
        };
        match event {
            WindowEvent::CursorMoved(moved) => {
                self.cursor = moved.position.as_dvec2() * density;
                send(self, Pointer::Mouse, Phase::Move);
                send(self, Pointer::MouseAside, Phase::Move);
            }
            WindowEvent::MouseButtonInput(input) => {
                let phase = if input.state == ButtonState::Pressed { Phase::Down } else { Phase::Up };
                match input.button {
                    MouseButton::Left => send(self, Pointer::Mouse, phase),
                    MouseButton::Middle | MouseButton::Right => send(self, Pointer::MouseAside, phase),
                    _ => {}
                }
            }
            WindowEvent::MouseWheel(wheel) => {
                let notch =
                    if wheel.unit == MouseScrollUnit::Line { 1.0 } else { PIXELS_PER_NOTCH * density };
                send(self, Pointer::Mouse, Phase::Zoom(ZOOM_PER_NOTCH.powf(f64::from(wheel.y) / notch)));
            }
            WindowEvent::PinchGesture(pinch) => {
                send(self, Pointer::Mouse, Phase::Zoom(f64::from(pinch.0).exp()))
            }
            // A drag goes on outside the window.
            WindowEvent::CursorLeft(_) if self.contacts.is_empty() => {
                send(self, Pointer::Mouse, Phase::Cancel)
            }
            WindowEvent::WindowFocused(focus) if !focus.focused => {
                for pointer in Vec::from_iter(self.contacts.keys().copied()) {
                    send(self, pointer, Phase::Cancel);
                }
            }
            _ => {}
        }
    }
}

/// How much larger than usual everything is drawn, for the back of the room.
#[derive(Resource)]
pub(crate) struct Magnification(pub f64);

impl Default for Magnification {
    fn default() -> Self {
        Self(1.0)
    }
}

pub(super) fn measure_canvas(
    window: Single<&Window, With<PrimaryWindow>>,
    size: Res<Magnification>,
    mut canvas: ResMut<Canvas>,
) {
    canvas.set_if_neq(Canvas {
        size: window.physical_size().max(UVec2::ONE),
        density: f64::from(window.scale_factor()) * size.0,
    });
}

pub(super) fn gather(
    mut window_events: MessageReader<WindowEvent>,
    mut touches: MessageReader<TouchInput>,
    canvas: Res<Canvas>,
    size: Res<Magnification>,
    cover: Res<PanelCover>,
    mut pointers: ResMut<Pointers>,
) {
    let scale = canvas.density / size.0;
    for event in window_events.read() {
        pointers.mouse(event, scale, &cover);
    }
    for touch in touches.read() {
        let phase = match touch.phase {
            TouchPhase::Started => Phase::Down,
            TouchPhase::Moved => Phase::Move,
            TouchPhase::Ended => Phase::Up,
            TouchPhase::Canceled => Phase::Cancel,
        };
        pointers.touch(touch.id, phase, touch.position.as_dvec2() * scale, scale, &cover);
    }
}
