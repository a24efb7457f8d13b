//! Keys on the screen. They type into whichever field has the focus, as a keyboard would.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Event, Key, Modifiers, Rect, Sense, SurrenderFocusOn, Ui, vec2};
use poncelet_core::i18n::tr;

use super::style::{ROUNDING, TOUCH, color, tint};
use super::{Float, glyph, style};
use crate::input::Pointers;
use crate::ui::shell::shortcuts::Keyboard;
use crate::ui::{UiContext, widgets};

pub(crate) const NAME: &str = "keypad";
const COLUMNS: f32 = 13.0;
const WIDEST_KEY: f32 = 58.0;
const SPACING: f32 = 4.0;

/// Letters, and then Greek and signs.
const LAYERS: [[&str; 4]; 2] = [
    ["1234567890()", "qwertyuiop=,.", "asdfghjkl'-", "zxcvbnm"],
    ["1234567890()", "+-*/^°:[]\"=,.", "αβγδθλμπφψω", "_!?äöüé"],
];

#[derive(Clone, Copy, PartialEq)]
enum Stroke {
    Sign(char),
    Key(Key),
    Shift,
    Layer,
    Clear,
    Hide,
}

#[derive(Default)]
pub(crate) struct Keypad {
    /// Where it was in the last frame.
    rect: Option<Rect>,
    /// The field that was tapped last, and the one that it was put away from.
    tapped: Option<egui::Id>,
    declined: Option<egui::Id>,
    is_shifted: bool,
    layer: usize,
}

/// For a field that takes the focus by itself, but that a finger mostly has no need of.
pub(crate) fn wait_for_a_tap(egui: &egui::Context, field: egui::Id) {
    let pass = egui.cumulative_pass_nr();
    egui.data_mut(|data| data.insert_temp(field.with(NAME), pass));
}

impl Keypad {
    pub fn show(&mut self, surface: &mut UiContext<'_>) -> Option<Rect> {
        let (egui, theme) = (surface.egui, surface.theme);
        let is_pressed =
            self.rect.zip(egui.pointer_interact_pos()).is_some_and(|(rect, finger)| rect.contains(finger));
        let rule = if is_pressed { SurrenderFocusOn::Never } else { SurrenderFocusOn::Clicks };
        egui.options_mut(|options| options.input_options.surrender_focus_on = rule);
        let was_shown = self.rect.take().is_some();
        let field = self.field(surface, was_shown)?;
        let width = ((widgets::widest(egui) + SPACING) / COLUMNS - SPACING).min(WIDEST_KEY).floor();
        let float = Float::above(egui, NAME, egui.content_rect().bottom());
        let (rect, stroke) = float.card(egui, &theme, |ui| {
            ui.spacing_mut().item_spacing = vec2(SPACING, SPACING);
            let row = |row: Vec<Stroke>| {
                ui.horizontal(|ui| {
                    row.into_iter().filter(|&stroke| self.key(ui, surface, stroke, width)).last()
                })
                .inner
            };
            self.rows().map(row).into_iter().flatten().last()
        });
        self.rect = Some(rect);
        stroke.into_iter().for_each(|stroke| self.strike(surface, stroke, field));
        self.rect
    }

    /// The one that it is wanted for.
    fn field(&mut self, surface: &UiContext<'_>, was_shown: bool) -> Option<egui::Id> {
        let egui = surface.egui;
        let (focused, clicked) =
            (egui.memory(egui::Memory::focused), egui.interaction_snapshot(|seen| seen.clicked));
        let is_field = |id: &egui::Id| egui::TextEdit::load_state(egui, *id).is_some();
        if let Some(field) = clicked.filter(is_field) {
            (self.tapped, self.declined) = (Some(field), None);
        } else {
            (self.tapped, self.declined) = (
                self.tapped.filter(|_| self.tapped == focused),
                self.declined.filter(|_| self.declined == focused),
            );
        }
        let field = focused.filter(is_field).filter(|&id| self.declined != Some(id))?;
        let noted = egui.data(|data| data.get_temp::<u64>(field.with(NAME)));
        let waits =
            noted.is_some_and(|pass| pass + 1 >= egui.cumulative_pass_nr()) && self.tapped != Some(field);
        let is_needed = surface.world.resource::<Pointers>().is_touched || surface.settings().always_keypad;
        // Nothing may move away under a finger that has just landed.
        let is_calm = was_shown || !egui.input(|input| input.pointer.any_down());
        (is_needed && !waits && is_calm).then_some(field)
    }

    fn rows(&self) -> [Vec<Stroke>; 4] {
        use Stroke::{Hide, Layer, Shift, Sign};
        let cased = |sign: char| Sign(if self.is_shifted { shifted(sign) } else { sign });
        let [digits, upper, middle, lower] =
            LAYERS[self.layer].map(|row| Vec::from_iter(row.chars().map(cased)));
        let [erase, enter, left, right] =
            [Key::Backspace, Key::Enter, Key::ArrowLeft, Key::ArrowRight].map(Stroke::Key);
        [
            [digits, vec![erase]].concat(),
            upper,
            [vec![Shift], middle, vec![enter]].concat(),
            [vec![Layer], lower, vec![Sign(' '), left, right, Stroke::Clear, Hide]].concat(),
        ]
    }

    /// Returns whether it was pressed.
    fn key(&self, ui: &mut Ui, surface: &UiContext<'_>, stroke: Stroke, width: f32) -> bool {
        let (face, name): (String, _) = match stroke {
            Stroke::Sign(' ') => ("Space".into(), None),
            Stroke::Sign(sign) => (sign.into(), None),
            Stroke::Key(Key::Backspace) => (glyph::DELETE.into(), Some("Backspace")),
            Stroke::Key(Key::ArrowLeft) => (glyph::ARROW_LEFT.into(), Some("Left")),
            Stroke::Key(Key::ArrowRight) => (glyph::ARROW_RIGHT.into(), Some("Right")),
            Stroke::Key(_) => ("Enter".into(), None),
            Stroke::Shift => ("Shift".into(), None),
            Stroke::Clear => ("Clear".into(), None),
            Stroke::Layer => {
                (["α+", "abc"][self.layer].into(), Some(["Greek and signs", "Letters"][self.layer]))
            }
            Stroke::Hide => (glyph::KEYBOARD_OFF.into(), Some("Put the keypad away")),
        };
        let theme = &surface.theme;
        let (id, rect) = ui.allocate_space(vec2(width, TOUCH));
        // It must not take the focus from the field.
        let response = ui.interact(rect, id, Sense::CLICK);
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::WidgetType::Button, true, tr(name.unwrap_or(&face)))
        });
        let (fill, ink) = match stroke {
            _ if response.is_pointer_button_down_on() => (tint(theme, 0.4), theme.ink),
            Stroke::Key(Key::Enter) => (color(theme.accent), theme.panel),
            Stroke::Shift if self.is_shifted => (color(theme.accent), theme.panel),
            Stroke::Sign(_) => (tint(theme, 0.08), theme.ink),
            _ => (tint(theme, 0.2), theme.ink),
        };
        ui.painter().rect_filled(rect, ROUNDING - 3, fill);
        let font = style::regular(if face.chars().count() > 2 { 15.0 } else { 20.0 });
        ui.painter().text(
            rect.center(),
            Align2::CENTER_CENTER,
            if face.chars().count() > 2 { tr(face) } else { face },
            font,
            color(ink),
        );
        response.clicked()
    }

    fn strike(&mut self, surface: &mut UiContext<'_>, stroke: Stroke, field: egui::Id) {
        surface.egui.request_repaint();
        let typed = &mut surface.world.resource_mut::<Keyboard>().typed;
        match stroke {
            Stroke::Sign(sign) => {
                typed.push(Event::Text(sign.into()));
                self.is_shifted = false;
            }
            Stroke::Key(key) => typed.extend(press(key, Modifiers::NONE)),
            Stroke::Clear => typed
                .extend([press(Key::A, Modifiers::COMMAND), press(Key::Backspace, Modifiers::NONE)].concat()),
            Stroke::Shift => self.is_shifted ^= true,
            Stroke::Layer => self.layer ^= 1,
            Stroke::Hide => self.declined = Some(field),
        }
    }
}

pub(crate) fn press(key: Key, modifiers: Modifiers) -> [Event; 2] {
    [true, false].map(|pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers })
}

fn shifted(sign: char) -> char {
    match sign {
        '(' => '<',
        ')' => '>',
        '0' => 'ß',
        _ => sign.to_uppercase().next().unwrap_or(sign),
    }
}
