//! The card of an operation that is waiting for operands. What cannot be tapped on the paper is
//! chosen or keyed in here.

use bevy_egui::egui;
use bevy_egui::egui::{Key, Modifiers, RichText, Ui, vec2};
use poncelet_core::board::Id;
use poncelet_core::command::print::describe;
use poncelet_core::i18n::tr;
use poncelet_core::view::{Theme, written_name};
use poncelet_ops::{Kind, Operation, table};

use crate::input::Tool;
use crate::ui::widgets::style::color;
use crate::ui::widgets::{Float, Icon, Tile, glyph, icons, style};
use crate::ui::{Request, UiContext, widgets};

const KEYS: [&str; 15] = ["1", "2", "3", "4", "5", "6", "7", "8", "9", "0", ".", "−", "/", "°", "Back"];
/// The newest so many objects that would fit are offered. The object list has the rest.
const MAX_NAMES: usize = 10;

enum Choice {
    Object(Id),
    Enter,
    Done,
    Cancel,
}

/// Returns its top, or `floor` if nothing is being asked.
pub(crate) fn show(surface: &mut UiContext<'_>, floor: f32, has_keypad: bool) -> f32 {
    let (egui, theme, bench) = (surface.egui, surface.theme, surface.bench());
    let Tool::Ask(operation) = bench.tool() else { return floor };
    let mut typed = bench.draft.clone();
    let accepts = bench.wanted().map_or(&[][..], |wanted| wanted.accepts);
    let is_keyed = accepts.first() == Some(&Kind::Number);
    let unseen = surface
        .objects()
        .off_paper()
        .filter(|object| accepts.contains(&object.kind()) && !object.kind().has_shape());
    let names = Vec::from_iter(unseen.filter_map(|object| Some((object.id, object.name()?))));
    let mut buttons = vec![Tile::new(glyph::X, "Cancel", Choice::Cancel)];
    if bench.has_enough() && !operation.needs_a_place() {
        buttons.insert(0, Tile::new(icons::DONE, "Done", Choice::Done));
    }
    let (rect, choice) = Float::above(egui, "asking", floor).card(egui, &theme, |ui| {
        ui.set_max_width(widgets::widest(egui).min(if is_keyed { 548.0 } else { 460.0 }));
        let mut choice = ui.horizontal(|ui| heading(ui, surface, operation, buttons)).inner;
        if !names.is_empty() {
            let newest = names[names.len().saturating_sub(MAX_NAMES)..].iter();
            let chips = |ui: &mut Ui| {
                newest.filter(|(_, name)| widgets::answer(ui, &theme, &written_name(name), false)).last()
            };
            choice = choice.or(ui.horizontal_wrapped(chips).inner.map(|&(id, _)| Choice::Object(id)));
        }
        choice.or(is_keyed.then(|| keypad(&mut typed, ui, &theme, bench.wants_words(), has_keypad)).flatten())
    });
    surface.bench_mut().draft = typed;
    match choice {
        Some(Choice::Object(id)) => surface.select(id),
        Some(Choice::Enter) => surface.with_bench(|bench, board| bench.enter_draft(board)),
        Some(Choice::Done) => surface.with_bench(|bench, board| bench.finish(board)),
        Some(Choice::Cancel) => surface.requests.push(Request::Take(Tool::Move)),

        None => return rect.top(),
    }
    egui.request_repaint();
    rect.top()
}

fn keypad(
    typed: &mut String,
    ui: &mut Ui,
    theme: &Theme,
    takes_words: bool,
    has_keypad: bool,
) -> Option<Choice> {
    let id = egui::Id::new("answer");
    if !takes_words {
        crate::ui::widgets::keypad::wait_for_a_tap(ui.ctx(), id);
    }
    if ui.memory(|memory| memory.focused().is_none()) {
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    let is_entered = has_focus && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
    let pressed = ui.horizontal(|ui| {
        widgets::field(ui, id, typed, if takes_words { "Words" } else { "A number" });
        widgets::tiles(ui, theme, 68.0, vec![Tile::new(glyph::CORNER_DOWN_LEFT, "Enter", Choice::Enter)])
    });
    if takes_words || has_keypad {
        return pressed.inner.or(is_entered.then_some(Choice::Enter));
    }
    let keys = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
        KEYS.into_iter().filter(|key| widgets::answer(ui, theme, key, false)).last()
    };
    if let Some(key) = ui.horizontal_wrapped(keys).inner {
        if key == "Back" {
            typed.pop().map_or((), drop)
        } else {
            *typed += key
        }
        // The cursor goes to the end again.
        egui::text_edit::TextEditState::default().store(ui.ctx(), id);
        ui.ctx().request_repaint();
    }
    pressed.inner.or(is_entered.then_some(Choice::Enter))
}

/// The statement, with the answers so far and the names of what is still to come.
fn heading(
    ui: &mut Ui,
    surface: &UiContext<'_>,
    operation: &Operation,
    buttons: Vec<Tile<Choice>>,
) -> Option<Choice> {
    let (theme, answers) = (&surface.theme, &surface.bench().answers);
    let to_come = operation
        .parameters
        .iter()
        .skip(answers.len())
        .map(|parameter| tr(parameter.label))
        .collect::<Vec<_>>();
    let operands = Vec::from_iter(
        answers.iter().map(|answer| answer.text.as_str()).chain(to_come.iter().map(String::as_str)),
    );
    let (_, corner) = ui.allocate_space(vec2(40.0, 60.0));
    let icon = if operation.name() == table::GEOMETRY { icons::ABSOLUTE } else { operation.icon };
    Icon::from(icon).paint(
        ui.painter(),
        corner.center() + vec2(4.0, 0.0),
        color(theme.ink),
        color(theme.accent),
    );
    let statement = RichText::new(describe::call(operation, &operands)).font(style::regular(17.0));
    let room = ui.available_width() - 68.0 * buttons.len() as f32 - 8.0;
    ui.add_sized(vec2(room.max(0.0), 60.0), egui::Label::new(statement).truncate());
    widgets::tiles(ui, theme, 140.0, buttons)
}
