//! The on-screen keypad. It types into whichever field has the focus, as a keyboard would.

use bevy_egui::egui;
use bevy_egui::egui::{Align2, Event, Key, Modifiers, Rect, Sense, SurrenderFocusOn, Ui, vec2};
use poncelet_core::i18n::tr;

use crate::ui::context::UiContext;
use crate::ui::widgets;
use crate::ui::widgets::style::{ROUNDING, TOUCH, color, tint};
use crate::ui::widgets::{FloatingPanel, glyph, style};

const NAME: &str = "keypad";
const COLUMNS: f32 = 13.0;
const MAX_KEY_WIDTH: f32 = 58.0;
const SPACING: f32 = 4.0;

/// The rows of characters in each layer: first letters, then Greek and symbols.
const LAYERS: [[&str; 4]; 2] = [
    ["1234567890()", "qwertyuiop=,.", "asdfghjkl'-", "zxcvbnm"],
    ["1234567890()", "+-*/^°:[]\"=,.", "αβγδθλμπφψω", "_!?äöüé"],
];

#[derive(Clone, Copy, PartialEq)]
enum PadKey {
    Character(char),
    Key(Key),
    Shift,
    Layer,
    Clear,
    Hide,
}

/// The state of the on-screen keypad.
#[derive(Default)]
pub(crate) struct Keypad {
    /// Where the keypad was in the last frame.
    rect: Option<Rect>,
    /// The field that was tapped last.
    tapped: Option<egui::Id>,
    /// The field for which the user has hidden the keypad.
    declined: Option<egui::Id>,
    is_shifted: bool,
    layer: usize,
}

/// Keeps the keypad closed for a field that takes the focus by itself, until that is tapped. Call this in
/// every pass.
pub(crate) fn open_only_on_tap(egui: &egui::Context, field: egui::Id) {
    let pass = egui.cumulative_pass_nr();
    egui.data_mut(|data| data.insert_temp(field.with(NAME), pass));
}

impl Keypad {
    /// Shows the keypad if a field needs it, and returns where it is. What is typed is added to `events`.
    pub fn show(&mut self, context: &UiContext<'_>, events: &mut Vec<Event>) -> Option<Rect> {
        let egui = context.egui;
        let theme = context.theme;
        let is_pressed =
            self.rect.zip(egui.pointer_interact_pos()).is_some_and(|(rect, finger)| rect.contains(finger));
        let focus_rule = if is_pressed { SurrenderFocusOn::Never } else { SurrenderFocusOn::Clicks };
        egui.options_mut(|options| options.input_options.surrender_focus_on = focus_rule);
        let was_shown = self.rect.take().is_some();
        let field = self.target_field(context, was_shown)?;
        let width =
            ((widgets::max_card_width(egui) + SPACING) / COLUMNS - SPACING).min(MAX_KEY_WIDTH).floor();
        let panel = FloatingPanel::above(egui, NAME, egui.content_rect().bottom());
        let (rect, pad_key) = panel.foreground_card(egui, &theme, |ui| {
            ui.spacing_mut().item_spacing = vec2(SPACING, SPACING);
            let row = |row: Vec<PadKey>| {
                ui.horizontal(|ui| {
                    row.into_iter().filter(|&pad_key| self.show_key(ui, context, pad_key, width)).last()
                })
                .inner
            };
            self.rows().map(row).into_iter().flatten().last()
        });
        self.rect = Some(rect);
        if let Some(pad_key) = pad_key {
            self.press_key(pad_key, field, events);
            egui.request_repaint();
        }
        self.rect
    }

    /// Returns the field that the keypad is needed for, if any.
    fn target_field(&mut self, context: &UiContext<'_>, was_shown: bool) -> Option<egui::Id> {
        let egui = context.egui;
        let focused = egui.memory(egui::Memory::focused);
        let clicked = egui.interaction_snapshot(|snapshot| snapshot.clicked);
        let is_field = |id: &egui::Id| egui::TextEdit::load_state(egui, *id).is_some();
        if let Some(field) = clicked.filter(is_field) {
            self.tapped = Some(field);
            self.declined = None;
        } else {
            self.tapped = self.tapped.filter(|_| self.tapped == focused);
            self.declined = self.declined.filter(|_| self.declined == focused);
        }
        let field = focused.filter(is_field).filter(|&id| self.declined != Some(id))?;
        let marked_in_pass = egui.data(|data| data.get_temp::<u64>(field.with(NAME)));
        let waits = marked_in_pass.is_some_and(|pass| pass + 1 >= egui.cumulative_pass_nr())
            && self.tapped != Some(field);
        let is_needed = context.prefers_touch || context.settings().always_keypad;
        // Nothing may move away under a finger that has just landed.
        let may_appear = was_shown || !egui.input(|input| input.pointer.any_down());
        (is_needed && !waits && may_appear).then_some(field)
    }

    fn rows(&self) -> [Vec<PadKey>; 4] {
        use PadKey::{Character, Hide, Layer, Shift};
        let cased = |character: char| Character(if self.is_shifted { shifted(character) } else { character });
        let [digits, upper, middle, lower] =
            LAYERS[self.layer].map(|row| Vec::from_iter(row.chars().map(cased)));
        let [erase, enter, left, right] =
            [Key::Backspace, Key::Enter, Key::ArrowLeft, Key::ArrowRight].map(PadKey::Key);
        [
            [digits, vec![erase]].concat(),
            upper,
            [vec![Shift], middle, vec![enter]].concat(),
            [vec![Layer], lower, vec![Character(' '), left, right, PadKey::Clear, Hide]].concat(),
        ]
    }

    /// Shows one key, and returns whether it was pressed.
    fn show_key(&self, ui: &mut Ui, context: &UiContext<'_>, pad_key: PadKey, width: f32) -> bool {
        let (face, name): (String, _) = match pad_key {
            PadKey::Character(' ') => ("Space".into(), None),
            PadKey::Character(character) => (character.into(), None),
            PadKey::Key(Key::Backspace) => (glyph::DELETE.into(), Some("Backspace")),
            PadKey::Key(Key::ArrowLeft) => (glyph::ARROW_LEFT.into(), Some("Left")),
            PadKey::Key(Key::ArrowRight) => (glyph::ARROW_RIGHT.into(), Some("Right")),
            PadKey::Key(_) => ("Enter".into(), None),
            PadKey::Shift => ("Shift".into(), None),
            PadKey::Clear => ("Clear".into(), None),
            PadKey::Layer => {
                (["α+", "abc"][self.layer].into(), Some(["Greek and signs", "Letters"][self.layer]))
            }
            PadKey::Hide => (glyph::KEYBOARD_OFF.into(), Some("Put the keypad away")),
        };
        let theme = &context.theme;
        let (id, rect) = ui.allocate_space(vec2(width, TOUCH));
        // A key is not focusable, so that the field keeps the focus.
        let response = ui.interact(rect, id, Sense::CLICK);
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::WidgetType::Button, true, tr(name.unwrap_or(&face)))
        });
        let (fill, ink) = match pad_key {
            _ if response.is_pointer_button_down_on() => (tint(theme, 0.4), theme.foreground),
            PadKey::Key(Key::Enter) => (color(theme.accent), theme.panel),
            PadKey::Shift if self.is_shifted => (color(theme.accent), theme.panel),
            PadKey::Character(_) => (tint(theme, 0.08), theme.foreground),
            _ => (tint(theme, 0.2), theme.foreground),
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

    fn press_key(&mut self, pad_key: PadKey, field: egui::Id, events: &mut Vec<Event>) {
        match pad_key {
            PadKey::Character(character) => {
                events.push(Event::Text(character.into()));
                self.is_shifted = false;
            }
            PadKey::Key(key) => events.extend(key_events(key, Modifiers::NONE)),
            PadKey::Clear => events.extend(
                [key_events(Key::A, Modifiers::COMMAND), key_events(Key::Backspace, Modifiers::NONE)]
                    .concat(),
            ),
            PadKey::Shift => self.is_shifted ^= true,
            PadKey::Layer => self.layer ^= 1,
            PadKey::Hide => self.declined = Some(field),
        }
    }
}

/// Returns the events for pressing and releasing a key.
pub(crate) fn key_events(key: Key, modifiers: Modifiers) -> [Event; 2] {
    [true, false].map(|pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers })
}

fn shifted(character: char) -> char {
    match character {
        '(' => '<',
        ')' => '>',
        '0' => 'ß',
        _ => character.to_uppercase().next().unwrap_or(character),
    }
}
