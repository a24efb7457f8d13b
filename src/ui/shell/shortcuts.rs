//! Keys that stand for buttons. They are read in order, since on a slow frame Ctrl can go down and
//! up again between two looks at it.

use bevy::input::keyboard::{Key, KeyboardFocusLost, KeyboardInput};
use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use bevy::window::WindowCloseRequested;
use bevy_egui::{EguiInput, egui};
use glam::DVec2;

use crate::input::Pointers;
use crate::render::BoardCamera;
use crate::ui::panels::toolbar;
use crate::ui::story::player::Wish;
use crate::ui::{Intent, Panels, Request};

#[derive(Resource, Default)]
pub(crate) struct Keyboard {
    held: HashSet<KeyCode>,
    /// Each with whether Ctrl or Shift was down.
    requests: Vec<(Request, bool)>,
    /// A press on the paper takes the keyboard away from the command bar.
    pub is_paper_pressed: bool,
    /// What the keys on the screen have typed, for the next frame.
    pub typed: Vec<egui::Event>,
}

pub(crate) fn gather(
    mut keys: MessageReader<KeyboardInput>,
    mut focus_losses: MessageReader<KeyboardFocusLost>,
    mut closings: MessageReader<WindowCloseRequested>,
    mut drops: MessageReader<bevy::window::FileDragAndDrop>,
    mut keyboard: ResMut<Keyboard>,
    mut pointers: ResMut<Pointers>,
    mut panels: Query<&mut EguiInput, With<BoardCamera>>,
) {
    for key in keys.read() {
        if key.state.is_pressed() {
            pointers.is_touched = false;
            keyboard.held.insert(key.key_code);
            let request = keyboard.meaning(key);
            // egui looks at Ctrl only once in a frame, and would type the letter of a quick shortcut.
            if let (Key::Character(letter), true) = (&key.logical_key, keyboard.is_command()) {
                panels.iter_mut().for_each(|mut input| {
                    input.0.events.retain(|event| *event != egui::Event::Text(letter.to_string()))
                });
            }
            keyboard.requests.extend(request);
        } else {
            keyboard.held.remove(&key.key_code);
        }
    }
    if focus_losses.read().count() > 0 {
        keyboard.held.clear();
    }
    keyboard.requests.extend(drops.read().filter_map(|drop| match drop {
        bevy::window::FileDragAndDrop::DroppedFile { path_buf, .. } => {
            Some((Request::Open(path_buf.clone()), true))
        }
        _ => None,
    }));
    keyboard.requests.extend(closings.read().map(|_| (Request::Leave(Intent::Quit), true)));
}

impl Keyboard {
    fn holds(&self, codes: &[KeyCode]) -> bool {
        codes.iter().any(|code| self.held.contains(code))
    }

    /// AltGr, which types letters, is reported as Ctrl and Alt.
    fn is_command(&self) -> bool {
        use KeyCode::*;
        self.holds(&[ControlLeft, ControlRight, SuperLeft, SuperRight]) && !self.holds(&[AltRight])
    }

    fn meaning(&self, key: &KeyboardInput) -> Option<(Request, bool)> {
        let (is_command, is_shifted) =
            (self.is_command(), self.holds(&[KeyCode::ShiftLeft, KeyCode::ShiftRight]));
        let letter = match (&key.logical_key, key.key_code) {
            (Key::Character(text), _) if text.is_ascii() => Some(text.to_lowercase()),
            // In another alphabet, the key in the same place.
            (Key::Character(_), code) => format!("{code:?}").strip_prefix("Key").map(str::to_lowercase),
            _ => None,
        };
        let request = match letter {
            Some(letter) if is_command => with_control(&letter, is_shifted)?,
            Some(letter) => match letter.as_str() {
                "+" | "=" => Request::Zoom(1.25),
                "-" => Request::Zoom(0.8),
                "0" => Request::Fit,
                _ => Request::Take(toolbar::tool_for_key(&letter)?),
            },
            None => match key.logical_key {
                Key::Escape => Request::Back,
                Key::Enter => Request::ToggleCommands,
                Key::Delete | Key::Backspace => Request::Delete,
                Key::ArrowLeft => Request::Nudge(DVec2::NEG_X),
                Key::ArrowRight => Request::Nudge(DVec2::X),
                Key::ArrowUp => Request::Nudge(DVec2::NEG_Y),
                Key::ArrowDown => Request::Nudge(DVec2::Y),
                Key::PageUp => Request::Turn(-1),
                Key::PageDown => Request::Turn(1),
                Key::F5 | Key::Space => Request::Story(Wish::Play),
                Key::F1 => Request::ShowFirstSteps,
                Key::F2 => Request::Inspect,
                Key::F3 => Request::ToggleStopwatch,
                Key::F10 => Request::Toggle(crate::ui::Popup::Menu),
                Key::F11 => Request::ToggleFullScreen,
                _ => return None,
            },
        };
        Some((request, is_command || is_shifted))
    }
}

fn with_control(letter: &str, is_shifted: bool) -> Option<Request> {
    Some(match (letter, is_shifted) {
        ("s", false) => Request::Save,
        ("s", true) => Request::SaveAs,
        ("z", false) => Request::Undo,
        ("z", true) | ("y", _) => Request::Redo,
        ("a", _) => Request::SelectAll,
        ("c", true) => Request::CopyPicture,
        ("c", false) => Request::Copy,
        ("e", _) => Request::Toggle(crate::ui::Popup::Export),
        ("v", _) => Request::Paste(None),
        ("f", _) => Request::ToggleSearch,
        ("l", _) => Request::ToggleObjects,
        ("o", _) => Request::Leave(Intent::Browse),
        ("n", _) => Request::Leave(Intent::New),
        ("q", _) => Request::Leave(Intent::Quit),
        _ => return None,
    })
}

/// The requests that are not meant for a text field or a dialog, and whether the paper was pressed.
pub(crate) fn take(world: &mut World, egui: &egui::Context, panels: &Panels) -> (Vec<Request>, bool) {
    let has_story = world.resource::<crate::ui::story::player::StoryPlayer>().telling.is_some()
        || !poncelet_core::board::Objects::new(world).sheet().story.is_empty();
    let mut keyboard = world.resource_mut::<Keyboard>();
    let is_paper_pressed = std::mem::take(&mut keyboard.is_paper_pressed);
    if is_paper_pressed {
        egui.memory_mut(egui::Memory::stop_text_input);
    }
    let (has_focus, is_typing) = (egui.egui_wants_keyboard_input(), egui.text_edit_focused());
    let applies = |(request, is_modified): &(Request, bool)| match request {
        Request::Leave(Intent::Quit) | Request::ToggleFullScreen => true,
        _ if panels.session.is_asking() => false,
        // Enter presses a button that has the focus, and a plain arrow goes on to the next.
        Request::ToggleCommands => !has_focus,
        Request::Story(_) => !has_focus && has_story,
        Request::Nudge(_) => !has_focus || (*is_modified && !is_typing),
        Request::Undo | Request::Redo => {
            !(is_typing && (panels.commands.has_text() || !panels.commands.is_open()))
        }
        Request::Delete
        | Request::Take(_)
        | Request::Zoom(_)
        | Request::Fit
        | Request::SelectAll
        | Request::Copy
        | Request::Paste(_) => !is_typing,
        _ => true,
    };
    (keyboard.requests.drain(..).filter(applies).map(|(request, _)| request).collect(), is_paper_pressed)
}

/// In an exhibit, no key, dropped file or closing of the window means anything.
pub(crate) fn ignore(world: &mut World) {
    world.resource_mut::<Keyboard>().requests.clear();
}
