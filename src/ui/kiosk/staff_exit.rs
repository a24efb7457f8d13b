//! The way out for staff: a finger rests in the top left corner, and then gives the PIN.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, RichText, Sense, Vec2};
use poncelet_core::i18n::tr;
use poncelet_core::view::Theme;

use crate::ui::widgets;
use crate::ui::widgets::style::color;
use crate::ui::widgets::{Float, style};

const CORNER: f32 = 72.0;
/// In seconds: how long the finger rests, how long the pad waits for a key, and how long it stays shut after guesses.
const HOLD: f64 = 4.0;
const PATIENCE: f64 = 15.0;
const LOCKOUT: f64 = 60.0;
const TRIES: usize = 3;
const BACK: char = '←';
const KEY: f32 = 76.0;

#[derive(Default)]
pub(super) struct StaffExit {
    held: f64,
    /// The digits so far, and the seconds since the last.
    pad: Option<(String, f64)>,
    misses: usize,
    has_missed: bool,
    shut_for: f64,
}

impl StaffExit {
    /// Whether it must be looked at again soon.
    pub fn is_busy(&self) -> bool {
        self.held > 0.0 || self.pad.is_some()
    }

    /// Returns whether it has been opened.
    pub fn show(&mut self, egui: &egui::Context, theme: &Theme, pin: Option<&str>, seconds: f64) -> bool {
        let area =
            egui::Area::new("door".into()).order(egui::Order::Foreground).fixed_pos(egui.content_rect().min);
        let corner = area.show(egui, |ui| ui.allocate_response(Vec2::splat(CORNER), Sense::DRAG)).inner;
        self.shut_for = (self.shut_for - seconds).max(0.0);
        let is_held = corner.is_pointer_button_down_on() && corner.contains_pointer();
        self.held = if is_held { self.held + seconds.min(0.5) } else { 0.0 };
        if self.held >= HOLD {
            self.pad.get_or_insert_default();
        }
        let Some((mut digits, waited)) = self.pad.take().filter(|(_, waited)| *waited < PATIENCE) else {
            self.has_missed = false;
            return false;
        };
        let float = Float { name: "pin", pivot: Align2::CENTER_CENTER, at: egui.content_rect().center() };
        let display = match digits.len() {
            _ if self.shut_for > 0.0 => tr!("Locked for {seconds} seconds", seconds = self.shut_for.ceil()),
            0 if self.has_missed => tr!("Wrong PIN"),
            0 => tr!("PIN"),
            count => "•".repeat(count),
        };
        let (_, (digit, answer)) = float.card(egui, theme, |ui| pad(ui, theme, pin.map(|_| &*display)));
        match digit.filter(|_| self.shut_for == 0.0) {
            Some(BACK) => _ = digits.pop(),
            digit => digits.extend(digit.filter(|_| digits.len() < 12)),
        }
        match answer.filter(|&leaves| !leaves || self.shut_for == 0.0) {
            Some(true) if pin.is_none_or(|pin| pin == digits) => return true,
            Some(true) => {
                self.misses += 1;
                self.shut_for = if self.misses.is_multiple_of(TRIES) { LOCKOUT } else { 0.0 };
                (self.pad, self.has_missed) = (Some(Default::default()), true);
            }
            Some(false) => {}
            None => self.pad = Some((digits, if digit.is_some() { 0.0 } else { waited + seconds })),
        }
        false
    }
}

/// The digit that is pressed; and whether to leave or to stay, if that is.
fn pad(ui: &mut egui::Ui, theme: &Theme, display: Option<&str>) -> (Option<char>, Option<bool>) {
    ui.set_width(3.0 * KEY + 24.0);
    widgets::caption(ui, tr!("For staff"), theme.quiet);
    let mut digit = None;
    if let Some(display) = display {
        ui.vertical_centered(|ui| ui.label(RichText::new(display).size(20.0)));
        let (_, keys) = ui.allocate_space(egui::vec2(3.0 * KEY + 24.0, 4.0 * KEY));
        for (k, key) in "123456789 0".chars().chain([BACK]).enumerate().filter(|(_, key)| *key != ' ') {
            let rect = egui::Rect::from_min_size(
                keys.min + egui::vec2(12.0 + KEY * (k % 3) as f32, KEY * (k / 3) as f32),
                Vec2::splat(KEY),
            );
            digit = digit.or(widgets::button(
                ui,
                theme,
                rect,
                ui.layer_id().id.with(key),
                &key.to_string(),
                false,
            )
            .clicked()
            .then_some(key));
            ui.painter().text(
                rect.center(),
                Align2::CENTER_CENTER,
                key,
                style::strong(28.0),
                color(theme.ink),
            );
        }
    }
    let answers = |ui: &mut egui::Ui| {
        [(tr!("Leave"), true), (tr!("Stay"), false)]
            .into_iter()
            .filter(|(word, leaves)| widgets::answer(ui, theme, word, *leaves))
            .last()
    };
    (digit, ui.horizontal(answers).inner.map(|(_, leaves)| leaves))
}
