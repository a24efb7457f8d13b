//! Keyboard shortcuts. Keys are read in order, since in a slow frame Ctrl can go down and up again.

use bevy::input::keyboard::{Key, KeyboardFocusLost, KeyboardInput};
use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use bevy::window::{FileDragAndDrop, WindowCloseRequested};
use bevy_egui::{EguiInput, egui};
use glam::DVec2;

use super::state::Panels;
use crate::input::Pointers;
use crate::render::BoardCamera;
use crate::ui::context::{DocumentAction, Popup, Request, StoryRequest};
use crate::ui::panels::toolbar;

/// The keys that are down, and the input that waits for the next egui pass.
#[derive(Resource, Default)]
pub(super) struct Keyboard {
    held: HashSet<KeyCode>,
    shortcuts: Vec<Shortcut>,
    /// Whether the figure has been pressed, which takes the keyboard focus away from a text field.
    pub was_figure_pressed: bool,
    /// What the on-screen keypad has typed, for the next frame.
    pub keypad_events: Vec<egui::Event>,
}

/// A request that came from a key, a dropped file or the window's close button.
struct Shortcut {
    request: Request,
    /// Whether Ctrl or Shift was down.
    has_modifier: bool,
}

/// The system that turns keys, dropped files and the closing of the window into requests.
pub(super) fn read_keys(
    mut keys: MessageReader<KeyboardInput>,
    mut focus_losses: MessageReader<KeyboardFocusLost>,
    mut closings: MessageReader<WindowCloseRequested>,
    mut drops: MessageReader<FileDragAndDrop>,
    mut keyboard: ResMut<Keyboard>,
    mut pointers: ResMut<Pointers>,
    mut panels: Query<&mut EguiInput, With<BoardCamera>>,
) {
    for key in keys.read() {
        if key.state.is_pressed() {
            pointers.prefers_touch = false;
            keyboard.held.insert(key.key_code);
            let shortcut = keyboard.shortcut_for(key);
            // egui looks at Ctrl only once in a frame, and would type the letter of a quick shortcut.
            if let (Key::Character(letter), true) = (&key.logical_key, keyboard.is_command()) {
                for mut input in &mut panels {
                    input.0.events.retain(|event| *event != egui::Event::Text(letter.to_string()));
                }
            }
            keyboard.shortcuts.extend(shortcut);
        } else {
            keyboard.held.remove(&key.key_code);
        }
    }
    if focus_losses.read().count() > 0 {
        keyboard.held.clear();
    }
    let opens = drops.read().filter_map(|drop| match drop {
        FileDragAndDrop::DroppedFile { path_buf, .. } => Some(Request::Open(path_buf.clone())),
        _ => None,
    });
    let quits = closings.read().map(|_| Request::Leave(DocumentAction::Quit));
    keyboard.shortcuts.extend(opens.chain(quits).map(|request| Shortcut { request, has_modifier: false }));
}

impl Keyboard {
    fn is_any_held(&self, codes: &[KeyCode]) -> bool {
        codes.iter().any(|code| self.held.contains(code))
    }

    /// Returns whether Ctrl or Cmd is down. AltGr, which types letters, is reported as Ctrl and Alt.
    fn is_command(&self) -> bool {
        use KeyCode::*;
        self.is_any_held(&[ControlLeft, ControlRight, SuperLeft, SuperRight])
            && !self.is_any_held(&[AltRight])
    }

    fn shortcut_for(&self, key: &KeyboardInput) -> Option<Shortcut> {
        let is_command = self.is_command();
        let is_shifted = self.is_any_held(&[KeyCode::ShiftLeft, KeyCode::ShiftRight]);
        let letter = match (&key.logical_key, key.key_code) {
            (Key::Character(text), _) if text.is_ascii() => Some(text.to_lowercase()),
            // In another alphabet, the key in the same position counts.
            (Key::Character(_), code) => format!("{code:?}").strip_prefix("Key").map(str::to_lowercase),
            _ => None,
        };
        let request = match letter {
            Some(letter) if is_command => request_with_control(&letter, is_shifted)?,
            Some(letter) => match letter.as_str() {
                "+" | "=" => Request::Zoom(1.25),
                "-" => Request::Zoom(0.8),
                "0" => Request::Fit,
                _ => Request::UseTool(toolbar::tool_for_key(&letter)?),
            },
            None => match key.logical_key {
                Key::Escape => Request::Back,
                Key::Enter => Request::ToggleCommands,
                Key::Delete | Key::Backspace => Request::Delete,
                Key::ArrowLeft => Request::Nudge(DVec2::NEG_X),
                Key::ArrowRight => Request::Nudge(DVec2::X),
                Key::ArrowUp => Request::Nudge(DVec2::NEG_Y),
                Key::ArrowDown => Request::Nudge(DVec2::Y),
                Key::PageUp => Request::Advance(-1),
                Key::PageDown => Request::Advance(1),
                Key::F5 | Key::Space => Request::Story(StoryRequest::Play),
                Key::F1 => Request::ShowFirstSteps,
                Key::F2 => Request::Inspect,
                Key::F3 => Request::ToggleFrameTime,
                Key::F10 => Request::Toggle(Popup::Menu),
                Key::F11 => Request::ToggleFullScreen,
                _ => return None,
            },
        };
        Some(Shortcut { request, has_modifier: is_command || is_shifted })
    }

    /// Takes this frame's requests, without those whose keys were meant for a text field or a dialog.
    pub fn take_requests(&mut self, egui: &egui::Context, panels: &Panels, has_story: bool) -> Vec<Request> {
        let has_focus = egui.egui_wants_keyboard_input();
        let is_typing = egui.text_edit_focused();
        let applies = |shortcut: &Shortcut| match shortcut.request {
            Request::Leave(DocumentAction::Quit) | Request::ToggleFullScreen => true,
            _ if panels.session.has_dialog() => false,
            // Enter presses a button that has the focus, and an arrow alone moves the focus on.
            Request::ToggleCommands => !has_focus,
            Request::Story(_) => !has_focus && has_story,
            Request::Nudge(_) => !has_focus || (shortcut.has_modifier && !is_typing),
            Request::Undo | Request::Redo => {
                !(is_typing && (panels.commands.has_text() || !panels.commands.is_open()))
            }
            Request::Delete
            | Request::UseTool(_)
            | Request::Zoom(_)
            | Request::Fit
            | Request::SelectAll
            | Request::Copy
            | Request::Paste(_) => !is_typing,
            _ => true,
        };
        self.shortcuts.drain(..).filter(applies).map(|shortcut| shortcut.request).collect()
    }

    /// Drops this frame's requests. In an exhibit no key, dropped file or closing of the window means anything.
    pub fn discard_requests(&mut self) {
        self.shortcuts.clear();
    }
}

fn request_with_control(letter: &str, is_shifted: bool) -> Option<Request> {
    Some(match (letter, is_shifted) {
        ("s", false) => Request::Save,
        ("s", true) => Request::SaveAs,
        ("z", false) => Request::Undo,
        ("z", true) | ("y", _) => Request::Redo,
        ("a", _) => Request::SelectAll,
        ("c", true) => Request::CopyPicture,
        ("c", false) => Request::Copy,
        ("e", _) => Request::Toggle(Popup::Export),
        ("v", _) => Request::Paste(None),
        ("f", _) => Request::ToggleSearch,
        ("l", _) => Request::ToggleObjects,
        ("o", _) => Request::Leave(DocumentAction::Browse),
        ("n", _) => Request::Leave(DocumentAction::New),
        ("q", _) => Request::Leave(DocumentAction::Quit),
        _ => return None,
    })
}
