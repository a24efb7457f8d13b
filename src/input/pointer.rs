//! One model for the mouse and for fingers. A contact belongs either to a panel or to the figure, from the
//! moment it lands until it lifts.

use bevy::input::ButtonState;
use bevy::input::mouse::MouseScrollUnit;
use bevy::input::touch::{TouchInput, TouchPhase};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowEvent};
use glam::DVec2;
use poncelet_core::view::Canvas;

/// The zoom factor for one notch of the mouse wheel.
const ZOOM_PER_NOTCH: f64 = 1.2;
/// How far a touchpad must scroll to count as one notch.
const PIXELS_PER_NOTCH: f64 = 60.0;
/// Contacts come without a size, so a palm is recognised as this many of them within [`PALM_SPAN`] pixels.
const PALM_CONTACTS: usize = 4;
const PALM_SPAN: f64 = 100.0;

/// A finger, or a button of the mouse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pointer {
    Mouse,
    /// The middle or right button, which pans with any tool.
    SecondaryButton,
    Finger(u64),
}

/// What has happened to a pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Phase {
    Down,
    /// It has moved. This is also sent for a mouse with no button down.
    Move,
    Up,
    /// The contact is over without having lifted, or the mouse has left.
    Cancel,
    /// The contact has turned out to be part of a palm, so what it did must be taken back.
    Reject,
    /// The wheel or a touchpad has zoomed by this factor.
    Zoom(f64),
}

/// One event of a pointer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PointerEvent {
    pub pointer: Pointer,
    pub phase: Phase,
    /// The physical pixel of the window.
    pub pixel: DVec2,
}

/// A function that tells whether a panel lies over a pixel.
#[derive(Resource)]
pub(crate) struct PanelCover(pub Box<dyn Fn(DVec2) -> bool + Send + Sync>);

impl Default for PanelCover {
    fn default() -> Self {
        Self(Box::new(|_| false))
    }
}

/// What the events of a contact go to. Those of a palm go nowhere.
#[derive(Clone, Copy, PartialEq)]
enum ContactOwner {
    Figure,
    Panel,
    Palm,
}

/// The pointers that are down, and this frame's events in order, sorted by who takes them.
#[derive(Resource, Default)]
pub(crate) struct Pointers {
    pub for_figure: Vec<PointerEvent>,
    pub for_panels: Vec<PointerEvent>,
    /// Whether a contact has landed or moved since this was last reset.
    pub has_activity: bool,
    contacts: HashMap<Pointer, ContactOwner>,
    fingers: HashMap<u64, DVec2>,
    cursor: DVec2,
    /// Whether the last press was a finger's, so that there may be no keyboard.
    pub prefers_touch: bool,
}

impl Pointers {
    fn handle_touch(&mut self, id: u64, phase: Phase, pixel: DVec2, density: f64, cover: &PanelCover) {
        let pointer = Pointer::Finger(id);
        if matches!(phase, Phase::Up | Phase::Cancel) {
            self.fingers.remove(&id);
        } else {
            self.fingers.insert(id, pixel);
        }
        let is_down = |id: u64| self.contacts.contains_key(&Pointer::Finger(id));
        let near = self.fingers.iter().filter(|&(&other, other_pixel)| {
            other != id && is_down(other) && other_pixel.distance(pixel) <= PALM_SPAN * density
        });
        let near = Vec::from_iter(near.map(|(&other, &other_pixel)| (Pointer::Finger(other), other_pixel)));
        let is_palm = near.len() + 1 >= PALM_CONTACTS
            || near.iter().any(|(other, _)| self.contacts[other] == ContactOwner::Palm);
        if phase != Phase::Down || !is_palm {
            return self.route(PointerEvent { pointer, phase, pixel }, cover);
        }
        for (pointer, pixel) in near.into_iter().chain([(pointer, pixel)]) {
            self.route(PointerEvent { pointer, phase: Phase::Reject, pixel }, cover);
            self.contacts.insert(pointer, ContactOwner::Palm);
        }
    }

    fn route(&mut self, event: PointerEvent, cover: &PanelCover) {
        let owner_here = || if cover.0(event.pixel) { ContactOwner::Panel } else { ContactOwner::Figure };
        if event.phase == Phase::Down {
            self.prefers_touch = matches!(event.pointer, Pointer::Finger(_));
        }
        let owner = match event.phase {
            Phase::Down => Some(*self.contacts.entry(event.pointer).insert(owner_here()).get()),
            Phase::Up | Phase::Cancel | Phase::Reject => self.contacts.remove(&event.pointer),
            Phase::Move => self.contacts.get(&event.pointer).copied(),
            Phase::Zoom(_) => Some(owner_here()),
        };
        self.has_activity |= owner.is_some();
        match owner {
            Some(ContactOwner::Figure) => self.for_figure.push(event),
            Some(ContactOwner::Panel) => self.for_panels.push(event),
            Some(ContactOwner::Palm) => {}
            // On X11 the first finger moves the cursor too; that is no hovering.
            None if event.pointer != Pointer::Mouse || !self.contacts.is_empty() => {}
            None => {
                let is_over_figure = event.phase == Phase::Move && owner_here() == ContactOwner::Figure;
                self.for_figure.push(if is_over_figure {
                    event
                } else {
                    PointerEvent { phase: Phase::Cancel, ..event }
                });
                self.for_panels.push(event);
            }
        }
    }

    fn handle_mouse(&mut self, event: &WindowEvent, density: f64, cover: &PanelCover) {
        let send = |pointers: &mut Self, pointer, phase| {
            pointers.route(PointerEvent { pointer, phase, pixel: pointers.cursor }, cover);
        };
        match event {
            WindowEvent::CursorMoved(moved) => {
                self.cursor = moved.position.as_dvec2() * density;
                send(self, Pointer::Mouse, Phase::Move);
                send(self, Pointer::SecondaryButton, Phase::Move);
            }
            WindowEvent::MouseButtonInput(input) => {
                let phase = if input.state == ButtonState::Pressed { Phase::Down } else { Phase::Up };
                match input.button {
                    MouseButton::Left => send(self, Pointer::Mouse, phase),
                    MouseButton::Middle | MouseButton::Right => send(self, Pointer::SecondaryButton, phase),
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

/// The factor by which everything is enlarged, so that it can be read from the back of a room.
#[derive(Resource)]
pub(crate) struct Magnification(pub f64);

impl Default for Magnification {
    fn default() -> Self {
        Self(1.0)
    }
}

/// The system that keeps the [`Canvas`] at the size and pixel density of the window.
pub(super) fn measure_canvas(
    window: Single<&Window, With<PrimaryWindow>>,
    magnification: Res<Magnification>,
    mut canvas: ResMut<Canvas>,
) {
    canvas.set_if_neq(Canvas {
        size: window.physical_size().max(UVec2::ONE),
        density: f64::from(window.scale_factor()) * magnification.0,
    });
}

/// The system that turns Bevy's mouse and touch messages into [`PointerEvent`]s.
pub(super) fn read_events(
    mut window_events: MessageReader<WindowEvent>,
    mut touches: MessageReader<TouchInput>,
    canvas: Res<Canvas>,
    magnification: Res<Magnification>,
    cover: Res<PanelCover>,
    mut pointers: ResMut<Pointers>,
) {
    let scale = canvas.density / magnification.0;
    for event in window_events.read() {
        pointers.handle_mouse(event, scale, &cover);
    }
    for touch in touches.read() {
        let phase = match touch.phase {
            TouchPhase::Started => Phase::Down,
            TouchPhase::Moved => Phase::Move,
            TouchPhase::Ended => Phase::Up,
            TouchPhase::Canceled => Phase::Cancel,
        };
        pointers.handle_touch(touch.id, phase, touch.position.as_dvec2() * scale, scale, &cover);
    }
}
