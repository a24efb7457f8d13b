//! Keys that stand for buttons. They are read in order, since on a slow frame Ctrl can go down and
//! up again between two looks at it.

use bevy::input::keyboard::{Key, KeyboardFocusLost, KeyboardInput};
use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use bevy::window::WindowCloseRequested;
use bevy_egui::egui;

use super::{Intent, Panels, Request};

#[derive(Resource, Default)]
pub(super) struct Keyboard {
    held: HashSet<KeyCode>,
    requests: Vec<Request>,
    /// A press on the paper takes the keyboard away from the command bar.
    pub is_paper_pressed: bool,
}

pub(super) fn gather(
    mut keys: MessageReader<KeyboardInput>,
    mut focus_losses: MessageReader<KeyboardFocusLost>,
    mut closings: MessageReader<WindowCloseRequested>,
    mut keyboard: ResMut<Keyboard>,
) {
    for key in keys.read() {
        if key.state.is_pressed() {
            keyboard.held.insert(key.key_code);
            let request = keyboard.meaning(key);
            keyboard.requests.extend(request);
        } else {
            keyboard.held.remove(&key.key_code);
        }
    }
    if focus_losses.read().count() > 0 {
        keyboard.held.clear();
    }
    keyboard.requests.extend(closings.read().map(|_| Request::Leave(Intent::Quit)));
}

impl Keyboard {
    fn meaning(&self, key: &KeyboardInput) -> Option<Request> {
        use KeyCode::*;
        let holds = |codes: &[KeyCode]| codes.iter().any(|code| self.held.contains(code));
        // AltGr, which types letters, is reported as Ctrl and Alt.
        let is_command = holds(&[ControlLeft, ControlRight, SuperLeft, SuperRight]) && !holds(&[AltRight]);
        let letter = match (&key.logical_key, key.key_code) {
            (Key::Escape, _) => return Some(Request::Back),
            (Key::Enter, _) => return Some(Request::ToggleCommands),
            (Key::Delete | Key::Backspace, _) => return Some(Request::Delete),
            _ if !is_command => return None,
            (Key::Character(text), _) if text.is_ascii() => text.to_lowercase(),
            // In another alphabet, the key in the same place.
            (_, code) => format!("{code:?}").strip_prefix("Key")?.to_lowercase(),
        };
        Some(match (letter.as_str(), holds(&[ShiftLeft, ShiftRight])) {
            ("s", false) => Request::Save,
            ("s", true) => Request::SaveAs,
            ("z", false) => Request::Undo,
            ("z", true) | ("y", _) => Request::Redo,
            ("f", _) => Request::ToggleSearch,
            ("o", _) => Request::Leave(Intent::Browse),
            ("n", _) => Request::Leave(Intent::New),
            ("q", _) => Request::Leave(Intent::Quit),
            _ => return None,
        })
    }
}

/// The requests that are not meant for a text field or a dialog, and whether the paper was pressed.
pub(super) fn take(world: &mut World, egui: &egui::Context, panels: &Panels) -> (Vec<Request>, bool) {
    let mut keyboard = world.resource_mut::<Keyboard>();
    let is_paper_pressed = std::mem::take(&mut keyboard.is_paper_pressed);
    if is_paper_pressed {
        egui.memory_mut(egui::Memory::stop_text_input);
    }
    let (is_typing, is_dialog_open) = (egui.egui_wants_keyboard_input(), panels.session.is_asking());
    let applies = |request: &Request| match request {
        Request::Leave(Intent::Quit) => true,
        _ if is_dialog_open => false,
        Request::Delete | Request::ToggleCommands => !is_typing,
        Request::Undo | Request::Redo => !(is_typing && panels.commands.has_text()),
        _ => true,
    };
    (keyboard.requests.drain(..).filter(applies).collect(), is_paper_pressed)
}
