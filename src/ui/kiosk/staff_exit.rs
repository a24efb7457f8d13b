//! The way out of an exhibit for staff: a finger rests in the top left corner, and then enters the PIN.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, RichText, Sense, Vec2};
use poncelet_core::i18n::tr;
use poncelet_core::view::Theme;

use crate::ui::widgets;
use crate::ui::widgets::style::color;
use crate::ui::widgets::{FloatingPanel, style};

/// The side of the square in which the finger must rest.
const CORNER_SIZE: f32 = 72.0;
/// How long it must rest there.
const HOLD_SECONDS: f64 = 4.0;
/// How long the PIN pad waits for a key before it closes.
const TIMEOUT_SECONDS: f64 = 15.0;
/// The pad is locked for this long after each [`MAX_ATTEMPTS`] wrong PINs.
const LOCKOUT_SECONDS: f64 = 60.0;
const MAX_ATTEMPTS: usize = 3;
const BACKSPACE: char = '←';
const KEY_SIZE: f32 = 76.0;

/// The hidden corner and its PIN pad.
#[derive(Default)]
pub(super) struct StaffExit {
    /// For how many seconds the corner has been held.
    held: f64,
    /// What has been entered, while the pad is open.
    entry: Option<PinEntry>,
    wrong_attempts: usize,
    was_last_attempt_wrong: bool,
    /// For how many more seconds the pad is locked.
    locked_for: f64,
}

#[derive(Default)]
struct PinEntry {
    digits: String,
    /// The seconds since the last key.
    idle: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum PadButton {
    Leave,
    Stay,
}

impl StaffExit {
    /// Returns whether the corner is held or the pad is open, so that frames must come often.
    pub fn is_busy(&self) -> bool {
        self.held > 0.0 || self.entry.is_some()
    }

    /// Watches the corner and shows the pad, `seconds` after the last call. Returns whether the app should
    /// quit.
    pub fn show(&mut self, egui: &egui::Context, theme: &Theme, pin: Option<&str>, seconds: f64) -> bool {
        let area =
            egui::Area::new("door".into()).order(egui::Order::Foreground).fixed_pos(egui.content_rect().min);
        let corner = area.show(egui, |ui| ui.allocate_response(Vec2::splat(CORNER_SIZE), Sense::DRAG)).inner;
        self.locked_for = (self.locked_for - seconds).max(0.0);
        let is_held = corner.is_pointer_button_down_on() && corner.contains_pointer();
        self.held = if is_held { self.held + seconds.min(0.5) } else { 0.0 };
        if self.held >= HOLD_SECONDS {
            self.entry.get_or_insert_default();
        }
        let Some(PinEntry { mut digits, idle }) =
            self.entry.take().filter(|entry| entry.idle < TIMEOUT_SECONDS)
        else {
            self.was_last_attempt_wrong = false;
            return false;
        };
        let panel =
            FloatingPanel { name: "pin", pivot: Align2::CENTER_CENTER, at: egui.content_rect().center() };
        let display = match digits.len() {
            _ if self.locked_for > 0.0 => {
                tr!("Locked for {seconds} seconds", seconds = self.locked_for.ceil())
            }
            0 if self.was_last_attempt_wrong => tr!("Wrong PIN"),
            0 => tr!("PIN"),
            count => "•".repeat(count),
        };
        let (_, (digit, button)) = panel.card(egui, theme, |ui| show_pad(ui, theme, pin.map(|_| &*display)));
        match digit.filter(|_| self.locked_for == 0.0) {
            Some(BACKSPACE) => _ = digits.pop(),
            digit => digits.extend(digit.filter(|_| digits.len() < 12)),
        }
        match button.filter(|&button| button == PadButton::Stay || self.locked_for == 0.0) {
            Some(PadButton::Leave) if pin.is_none_or(|pin| pin == digits) => return true,
            Some(PadButton::Leave) => {
                self.wrong_attempts += 1;
                self.locked_for =
                    if self.wrong_attempts.is_multiple_of(MAX_ATTEMPTS) { LOCKOUT_SECONDS } else { 0.0 };
                self.entry = Some(Default::default());
                self.was_last_attempt_wrong = true;
            }
            Some(PadButton::Stay) => {}
            None => {
                self.entry =
                    Some(PinEntry { digits, idle: if digit.is_some() { 0.0 } else { idle + seconds } })
            }
        }
        false
    }
}

/// Shows the pad, with digit keys if there is a PIN to `display`. Returns the key and the button that were
/// pressed.
fn show_pad(ui: &mut egui::Ui, theme: &Theme, display: Option<&str>) -> (Option<char>, Option<PadButton>) {
    ui.set_width(3.0 * KEY_SIZE + 24.0);
    widgets::caption(ui, tr!("For staff"), theme.muted);
    let mut digit = None;
    if let Some(display) = display {
        ui.vertical_centered(|ui| ui.label(RichText::new(display).size(20.0)));
        let (_, keys) = ui.allocate_space(egui::vec2(3.0 * KEY_SIZE + 24.0, 4.0 * KEY_SIZE));
        for (k, key) in "123456789 0".chars().chain([BACKSPACE]).enumerate().filter(|(_, key)| *key != ' ') {
            let rect = egui::Rect::from_min_size(
                keys.min + egui::vec2(12.0 + KEY_SIZE * (k % 3) as f32, KEY_SIZE * (k / 3) as f32),
                Vec2::splat(KEY_SIZE),
            );
            if widgets::button(ui, theme, rect, ui.layer_id().id.with(key), &key.to_string(), false).clicked()
            {
                digit = digit.or(Some(key));
            }
            ui.painter().text(
                rect.center(),
                Align2::CENTER_CENTER,
                key,
                style::strong(28.0),
                color(theme.foreground),
            );
        }
    }
    let buttons = |ui: &mut egui::Ui| {
        let leave = widgets::text_button(ui, theme, &tr!("Leave"), true).then_some(PadButton::Leave);
        let stay = widgets::text_button(ui, theme, &tr!("Stay"), false).then_some(PadButton::Stay);
        stay.or(leave)
    };
    (digit, ui.horizontal(buttons).inner)
}
