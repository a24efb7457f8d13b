//! The card of an operation that is waiting for operands. What cannot be tapped on the figure is chosen or
//! typed here.

use bevy_egui::egui;
use bevy_egui::egui::{Key, Modifiers, RichText, Ui, vec2};
use poncelet_core::board::Id;
use poncelet_core::i18n::tr;
use poncelet_core::view::{Theme, display_name};
use poncelet_ops::{Kind, OpId};

use super::keypad;
use crate::input::{Callable, Tool};
use crate::ui::context::{Request, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::style::color;
use crate::ui::widgets::{FloatingPanel, Icon, Tile, glyph, icons, style};

const KEYS: [&str; 15] = ["1", "2", "3", "4", "5", "6", "7", "8", "9", "0", ".", "−", "/", "°", "Back"];
/// This many of the newest objects that would fit are offered. The object list has the rest.
const MAX_NAMES: usize = 10;

enum PromptAction {
    Object(Id),
    Enter,
    Done,
    Cancel,
}

/// Shows the card while operands are being asked for. Returns the new floor.
pub(crate) fn show(context: &mut UiContext<'_>, floor: f32, has_keypad: bool) -> f32 {
    let egui = context.egui;
    let theme = context.theme;
    let Some(callable) = context.editor.tools.callable() else { return floor };
    let mut typed = context.editor.tools.draft.clone();
    let accepts = context.editor.tools.next_parameter().map_or(&[][..], |parameter| parameter.accepts);
    let is_typed = accepts.first() == Some(&Kind::Number);
    let unseen = context
        .objects()
        .non_planar()
        .filter(|object| accepts.contains(&object.kind()) && !object.kind().has_shape());
    let names = Vec::from_iter(unseen.filter_map(|object| Some((object.id, object.name()?))));
    let mut buttons = vec![Tile::new(glyph::X, "Cancel", PromptAction::Cancel)];
    if context.editor.tools.has_enough_operands() && !callable.needs_position() {
        buttons.insert(0, Tile::new(icons::DONE, "Done", PromptAction::Done));
    }
    let (rect, action) = FloatingPanel::above(egui, "asking", floor).card(egui, &theme, |ui| {
        ui.set_max_width(widgets::max_card_width(egui).min(if is_typed { 548.0 } else { 460.0 }));
        let mut action = ui.horizontal(|ui| heading(ui, context, callable, buttons)).inner;
        if !names.is_empty() {
            let newest = names[names.len().saturating_sub(MAX_NAMES)..].iter();
            let chips = |ui: &mut Ui| {
                newest.filter(|(_, name)| widgets::text_button(ui, &theme, &display_name(name), false)).last()
            };
            action = action.or(ui.horizontal_wrapped(chips).inner.map(|&(id, _)| PromptAction::Object(id)));
        }
        action.or(is_typed
            .then(|| number_entry(&mut typed, ui, &theme, context.editor.tools.wants_text(), has_keypad))
            .flatten())
    });
    context.editor.tools.draft = typed;
    match action {
        Some(PromptAction::Object(id)) => context.select(id),
        Some(PromptAction::Enter) => context.editor.enter_draft(&mut context.board),
        Some(PromptAction::Done) => context.editor.finish_asking(&mut context.board),
        Some(PromptAction::Cancel) => context.requests.push(Request::UseTool(Tool::Move)),

        None => return rect.top(),
    }
    egui.request_repaint();
    rect.top()
}

/// Shows the field for a typed operand, with digit keys unless it takes text or the keypad is open.
fn number_entry(
    typed: &mut String,
    ui: &mut Ui,
    theme: &Theme,
    takes_text: bool,
    has_keypad: bool,
) -> Option<PromptAction> {
    let id = egui::Id::new("answer");
    if !takes_text {
        keypad::open_only_on_tap(ui.ctx(), id);
    }
    if ui.memory(|memory| memory.focused().is_none()) {
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    let is_entered = has_focus && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
    let pressed = ui.horizontal(|ui| {
        widgets::field(ui, id, typed, if takes_text { "Words" } else { "A number" });
        widgets::tiles(
            ui,
            theme,
            68.0,
            vec![Tile::new(glyph::CORNER_DOWN_LEFT, "Enter", PromptAction::Enter)],
        )
    });
    if takes_text || has_keypad {
        return pressed.inner.or(is_entered.then_some(PromptAction::Enter));
    }
    let keys = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
        KEYS.into_iter().filter(|key| widgets::text_button(ui, theme, key, false)).last()
    };
    if let Some(key) = ui.horizontal_wrapped(keys).inner {
        if key == "Back" {
            typed.pop();
        } else {
            *typed += key;
        }
        // The cursor goes to the end again.
        egui::text_edit::TextEditState::default().store(ui.ctx(), id);
        ui.ctx().request_repaint();
    }
    pressed.inner.or(is_entered.then_some(PromptAction::Enter))
}

/// Shows the call, with the operands so far and the labels of those that are missing.
fn heading(
    ui: &mut Ui,
    context: &UiContext<'_>,
    callable: &Callable,
    buttons: Vec<Tile<PromptAction>>,
) -> Option<PromptAction> {
    let theme = &context.theme;
    let entered = &context.editor.tools.operands;
    let missing = callable
        .parameters()
        .iter()
        .skip(entered.len())
        .map(|parameter| tr(parameter.label))
        .collect::<Vec<_>>();
    let operands = Vec::from_iter(
        entered.iter().map(|operand| operand.text.as_str()).chain(missing.iter().map(String::as_str)),
    );
    let (_, corner) = ui.allocate_space(vec2(40.0, 60.0));
    let icon = match callable {
        Callable::Operation(operation) if operation.id == OpId::Geometry => Icon::from(icons::ABSOLUTE),
        Callable::Operation(operation) => operation.icon.into(),
        Callable::Macro(signature) => signature.icon.clone().into(),
    };
    icon.paint(ui.painter(), corner.center() + vec2(4.0, 0.0), color(theme.foreground), color(theme.accent));
    let statement = RichText::new(callable.call_text(&operands)).font(style::regular(17.0));
    let room = ui.available_width() - 68.0 * buttons.len() as f32 - 8.0;
    ui.add_sized(vec2(room.max(0.0), 60.0), egui::Label::new(statement).truncate());
    widgets::tiles(ui, theme, 140.0, buttons)
}
