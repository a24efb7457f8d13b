//! What the panels know of the window, and may change about it.

use bevy::prelude::*;
use bevy::window::{MonitorSelection, PrimaryWindow, WindowMode};

/// The factors by which the user can enlarge strokes, text and buttons.
const MAGNIFICATION_STEPS: [f32; 4] = [1.0, 1.2, 1.5, 1.8];
/// The longer and the shorter side of the largest window that needs no magnification.
const FULL_HD: Vec2 = Vec2::new(1920.0, 1080.0);
/// The longer and the shorter side of the smallest room that the panels fit into, and its smallest width.
const MIN_ROOM: Vec2 = Vec2::new(1000.0, 600.0);
const MIN_WIDTH: f32 = 720.0;

/// A copy of the state of the primary window.
#[derive(Clone, Copy)]
pub(crate) struct WindowState {
    /// The size in logical pixels.
    size: Vec2,
    pub is_full_screen: bool,
    /// Set this to quit the app.
    pub should_exit: bool,
}

impl WindowState {
    /// Copies the state of a window. An app without one counts as having a full HD window.
    pub fn of(window: Option<&Window>) -> Self {
        Self {
            size: window.map_or(FULL_HD, Window::size),
            is_full_screen: window.is_some_and(|window| window.mode != WindowMode::Windowed),
            should_exit: false,
        }
    }

    /// Returns the magnifications that the window has room for, in increasing order. There is at least one.
    pub fn magnifications(self) -> Vec<f32> {
        let sides = Vec2::new(self.size.max_element(), self.size.min_element());
        let max = (sides / MIN_ROOM).min_element().min(self.size.x / MIN_WIDTH) + 1e-3;
        let min = (sides / FULL_HD).min_element().max(1.0);
        MAGNIFICATION_STEPS
            .iter()
            .map(|step| step * min)
            .take_while(|&factor| factor == min || factor <= max)
            .collect()
    }

    /// Copies the state of the world's primary window.
    pub(super) fn read(world: &mut World) -> Self {
        Self::of(world.query_filtered::<&Window, With<PrimaryWindow>>().single(world).ok())
    }

    /// Applies what has changed since `before` to the primary window, and quits if that was asked for.
    pub(super) fn write_changes(self, before: Self, world: &mut World) {
        if self.is_full_screen != before.is_full_screen {
            for mut window in world.query_filtered::<&mut Window, With<PrimaryWindow>>().iter_mut(world) {
                window.mode = if self.is_full_screen {
                    WindowMode::BorderlessFullscreen(MonitorSelection::Current)
                } else {
                    WindowMode::Windowed
                };
            }
        }
        if self.should_exit {
            world.write_message(AppExit::Success);
        }
    }
}
