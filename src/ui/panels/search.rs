//! Every operation of the table, by group or by a few typed letters.

use bevy_egui::egui;
use bevy_egui::egui::{Key, Modifiers, Rect, ScrollArea, Ui, vec2};
use poncelet_core::board::Edit;
use poncelet_core::command::OTHER_WORDS;
use poncelet_core::i18n::tr;
use poncelet_core::view::Theme;
use poncelet_ops::{Operation, table};

use super::macro_tools;
use super::macro_tools::MacroTool;
use crate::ui::widgets::style::{GAP, PADDING, color};
use crate::ui::widgets::{Float, Icon, Tile, glyph, keypad};
use crate::ui::{Request, UiContext, widgets};

const ROW: f32 = 54.0;
/// Half a row shows that there are more.
const MAX_ROWS: f32 = 7.5;

#[derive(Default)]
pub(crate) struct Search {
    pub is_open: bool,
    typed: String,
    group: Option<usize>,
    has_had_focus: bool,
}

enum Choice {
    Group(Option<usize>),
    Operation(&'static Operation),
    Shelve(&'static str, bool),
    DeleteMacro(&'static str),
}

/// The operations that mention every word. Those that are called so come first.
fn matching(typed: &str) -> Vec<&'static Operation> {
    let typed = typed.trim().to_lowercase();
    let rank = |operation: &&'static Operation| {
        let synonyms =
            OTHER_WORDS.iter().filter(|(_, name)| *name == operation.name()).map(|(word, _)| *word);
        let names = Vec::from_iter(
            [operation.word, operation.name()]
                .into_iter()
                .chain(synonyms)
                .map(str::to_lowercase)
                .chain([tr(operation.word).to_lowercase()]),
        );
        let signature = operation.signature().to_lowercase();
        let all = format!("{} {signature} {}", names.join(" "), tr(operation.help).to_lowercase());
        let tests = [
            signature == typed || names[0] == typed,
            names.iter().any(|name| name.starts_with(&typed)) || signature.starts_with(&typed),
            typed.split_whitespace().all(|word| all.contains(word)),
        ];
        tests.iter().position(|&passes| passes)
    };
    let mut found =
        Vec::from_iter(table::documented().filter_map(|operation| Some((rank(&operation)?, operation))));
    found.sort_by_key(|&(rank, operation)| (rank, !tr(operation.help).to_lowercase().contains(&typed)));
    found.into_iter().map(|(_, operation)| operation).collect()
}

impl Search {
    pub fn open(&mut self) {
        *self = Self { is_open: true, ..Self::default() };
    }

    pub fn show(&mut self, surface: &mut UiContext<'_>, floor: f32) {
        let (egui, theme, id) = (surface.egui, surface.theme, egui::Id::new("search field"));
        let mut macros = macro_tools::all(surface);
        let typed = self.typed.trim().to_lowercase();
        macros.retain(|tool| {
            tool.operation.name().to_lowercase().contains(&typed)
                && (self.group.is_none() || !typed.is_empty())
        });
        keypad::wait_for_a_tap(egui, id);
        let found = match self.group {
            _ if !self.typed.trim().is_empty() => Some(matching(&self.typed)),
            Some(k) => Some(table::GROUPS[k].1.iter().filter(|entry| !entry.help.is_empty()).collect()),
            None => None,
        };
        // The tap that opened it, or egui's first pass to size it, takes the focus away again.
        self.has_had_focus |= egui.memory(|memory| memory.has_focus(id));
        if !self.has_had_focus {
            egui.memory_mut(|memory| memory.request_focus(id));
        }
        let is_entered = egui.memory(|memory| memory.has_focus(id))
            && egui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
        let best = macros
            .iter()
            .map(|tool| tool.operation)
            .filter(|_| !typed.is_empty())
            .chain(found.iter().flatten().copied())
            .next();
        let first = best.filter(|_| is_entered).map(Choice::Operation);
        let height = (floor - 2.0 * (GAP + PADDING) - 70.0).clamp(ROW, MAX_ROWS * ROW);
        let (_, choice) = Float::above(egui, "search", floor).card(egui, &theme, |ui| {
            ui.set_width(widgets::widest(egui).min(706.0));
            ui.spacing_mut().item_spacing.y = 0.0;
            let back = ui.horizontal(|ui| {
                widgets::field(ui, id, &mut self.typed, "Search, or choose a group");
                let tile =
                    Tile::new(glyph::ARROW_LEFT, "Groups", Choice::Group(None)).enabled(found.is_some());
                widgets::tiles(ui, &theme, 68.0, vec![tile])
            });
            let list = ScrollArea::vertical().id_salt((self.group, &self.typed)).auto_shrink(false);
            let list = list.max_height(height).min_scrolled_height(height);
            let pressed = match &found {
                Some(found) if found.is_empty() && macros.is_empty() => list.show(ui, |ui| {
                    row(
                        ui,
                        &theme,
                        1.0,
                        glyph::SEARCH.into(),
                        [tr!("Nothing of that name"), tr!("Try fewer letters")],
                    );
                    None
                }),
                Some(found) => {
                    list.show(ui, |ui| macro_rows(ui, surface, &macros).or(operations(ui, &theme, found)))
                }
                None => list.show(ui, |ui| macro_rows(ui, surface, &macros).or(groups(ui, &theme))),
            };
            back.inner.or(pressed.inner)
        });
        match choice.or(first) {
            Some(Choice::Group(group)) => (self.group, self.typed) = (group, String::new()),
            Some(Choice::Operation(operation)) => surface.requests.push(Request::Ask(operation)),
            Some(Choice::Shelve(name, is_kept)) => {
                let outcome = macro_tools::shelve(surface, name, is_kept);
                self.is_open = outcome.is_ok();
                surface.report(outcome.map_err(|error| error.headline()));
            }
            Some(Choice::DeleteMacro(name)) => _ = surface.board().apply(Edit::Macro(name.into(), None)),
            None => return,
        }
        egui.request_repaint();
    }
}

fn operations(ui: &mut Ui, theme: &Theme, operations: &[&'static Operation]) -> Option<Choice> {
    let pressed = operations
        .iter()
        .filter(|entry| row(ui, theme, 1.0, entry.icon.into(), [entry.signature(), tr(entry.help)]));
    pressed.last().map(|&operation| Choice::Operation(operation))
}

fn macro_rows(ui: &mut Ui, surface: &UiContext<'_>, tools: &[MacroTool]) -> Option<Choice> {
    let line = |ui: &mut Ui, &MacroTool { operation, is_in_document, is_in_library }: &MacroTool| {
        let (name, share) = (operation.name(), 1.0 - 160.0 / ui.max_rect().width());
        let inputs = Vec::from_iter(operation.parameters.iter().map(|own| tr(own.label))).join(", ");
        let is_taken = row(
            ui,
            &surface.theme,
            share,
            operation.icon.into(),
            [name.into(), tr!("Your macro, for: {inputs}", inputs)],
        );
        let tiles = vec![
            Tile::new(glyph::BOOKMARK, "Library", Choice::Shelve(name, !is_in_library))
                .on(is_in_library)
                .enabled(surface.home().is_some())
                .tip("Have it in every document")
                .told_apart_by((name, 0)),
            Tile::new(glyph::TRASH, "Delete", Choice::DeleteMacro(name))
                .enabled(is_in_document)
                .tip("From this document; what it has made stays")
                .told_apart_by((name, 1)),
        ];
        widgets::tiles(ui, &surface.theme, 140.0, tiles).or(is_taken.then_some(Choice::Operation(operation)))
    };
    tools.iter().filter_map(|tool| ui.horizontal(|ui| line(ui, tool)).inner).last()
}

fn groups(ui: &mut Ui, theme: &Theme) -> Option<Choice> {
    let share = if ui.available_width() > 520.0 { 0.5 } else { 1.0 };
    let all = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let pressed = table::GROUPS.iter().enumerate().filter(|(_, (heading, entries))| {
            let mut names = Vec::from_iter(
                entries.iter().filter(|entry| !entry.help.is_empty()).map(|entry| entry.name()),
            );
            let mut seen = std::collections::HashSet::new();
            names.retain(|name| seen.insert(*name));
            row(ui, theme, share, entries[0].icon.into(), [tr(heading), names.join(", ")])
        });
        pressed.last().map(|(k, _)| Choice::Group(Some(k)))
    };
    ui.horizontal_wrapped(all).inner
}

/// Takes a share of the width, and returns whether it was pressed.
fn row(ui: &mut Ui, theme: &Theme, share: f32, icon: Icon, [title, detail]: [String; 2]) -> bool {
    let (_, rect) = ui.allocate_space(vec2((ui.max_rect().width() * share).floor(), ROW));
    let response = widgets::button(ui, theme, rect, ui.layer_id().id.with((&title, &detail)), &title, false);
    icon.paint(ui.painter(), rect.left_center() + vec2(28.0, 0.0), color(theme.ink), color(theme.accent));
    let text = Rect::from_min_max(rect.min + vec2(56.0, 0.0), rect.max - vec2(8.0, 0.0));
    widgets::two_lines(ui, text, [(title, color(theme.ink)), (detail, color(theme.quiet))]);
    response.clicked()
}
