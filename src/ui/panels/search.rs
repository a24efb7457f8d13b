//! The card that finds any operation or macro, by group or by a few typed letters.

use bevy_egui::egui;
use bevy_egui::egui::{Key, Modifiers, Rect, ScrollArea, Ui, vec2};
use poncelet_core::board::Edit;
use poncelet_core::command::SYNONYMS;
use poncelet_core::i18n::tr;
use poncelet_core::view::Theme;
use poncelet_ops::{Operation, table};

use super::macro_tools::{MacroTool, MacroTools};
use super::{keypad, macro_tools};
use crate::input::Callable;
use crate::ui::context::{Request, UiContext};
use crate::ui::widgets;
use crate::ui::widgets::style::{GAP, PADDING, color};
use crate::ui::widgets::{FloatingPanel, Icon, Tile, glyph};

const ROW_HEIGHT: f32 = 54.0;
/// The height of the list, in rows. The half row shows that there are more.
const MAX_ROWS: f32 = 7.5;

/// The card, with what has been typed or chosen in it.
#[derive(Default)]
pub(crate) struct SearchCard {
    pub is_open: bool,
    query: String,
    /// The index of the group of operations that is open.
    group: Option<usize>,
    has_had_focus: bool,
}

enum SearchAction {
    Group(Option<usize>),
    Ask(Callable),
    SetInLibrary(String, bool),
    DeleteMacro(String),
}

/// Returns the operations that mention every word of a query. Those whose names match come first.
fn matching(query: &str) -> Vec<&'static Operation> {
    let query = query.trim().to_lowercase();
    let rank = |operation: &&'static Operation| {
        let synonyms = SYNONYMS.iter().filter(|(_, name)| *name == operation.name()).map(|(word, _)| *word);
        let names = Vec::from_iter(
            [operation.button_label, operation.name()]
                .into_iter()
                .chain(synonyms)
                .map(str::to_lowercase)
                .chain([tr(operation.button_label).to_lowercase()]),
        );
        let signature = operation.signature().to_lowercase();
        let all = format!("{} {signature} {}", names.join(" "), tr(operation.help).to_lowercase());
        let tests = [
            signature == query || names[0] == query,
            names.iter().any(|name| name.starts_with(&query)) || signature.starts_with(&query),
            query.split_whitespace().all(|word| all.contains(word)),
        ];
        tests.iter().position(|&passes| passes)
    };
    let mut found =
        Vec::from_iter(table::documented().filter_map(|operation| Some((rank(&operation)?, operation))));
    found.sort_by_key(|&(rank, operation)| (rank, !tr(operation.help).to_lowercase().contains(&query)));
    found.into_iter().map(|(_, operation)| operation).collect()
}

impl SearchCard {
    /// Opens the card, with an empty query.
    pub fn open(&mut self) {
        *self = Self { is_open: true, ..Self::default() };
    }

    /// Shows the card above `floor`.
    pub fn show(&mut self, context: &mut UiContext<'_>, macro_tools: &mut MacroTools, floor: f32) {
        let egui = context.egui;
        let theme = context.theme;
        let id = egui::Id::new("search field");
        let mut macros = macro_tools.all(context.objects().macros());
        let query = self.query.trim().to_lowercase();
        macros.retain(|tool| {
            tool.signature.name.to_lowercase().contains(&query) && (self.group.is_none() || !query.is_empty())
        });
        keypad::open_only_on_tap(egui, id);
        let found = match self.group {
            _ if !self.query.trim().is_empty() => Some(matching(&self.query)),
            Some(k) => {
                Some(table::GROUPS[k].1.iter().filter(|operation| !operation.help.is_empty()).collect())
            }
            None => None,
        };
        // The tap that opened the card, or egui's first pass to size it, takes the focus away again.
        self.has_had_focus |= egui.memory(|memory| memory.has_focus(id));
        if !self.has_had_focus {
            egui.memory_mut(|memory| memory.request_focus(id));
        }
        let is_entered = egui.memory(|memory| memory.has_focus(id))
            && egui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
        let best_macro =
            macros.first().filter(|_| !query.is_empty()).map(|tool| Callable::Macro(tool.signature.clone()));
        let best = best_macro.or(found.iter().flatten().copied().next().map(Callable::Operation));
        let first = best.filter(|_| is_entered).map(SearchAction::Ask);
        let height = (floor - 2.0 * (GAP + PADDING) - 70.0).clamp(ROW_HEIGHT, MAX_ROWS * ROW_HEIGHT);
        let (_, action) = FloatingPanel::above(egui, "search", floor).card(egui, &theme, |ui| {
            ui.set_width(widgets::max_card_width(egui).min(706.0));
            ui.spacing_mut().item_spacing.y = 0.0;
            let back = ui.horizontal(|ui| {
                widgets::field(ui, id, &mut self.query, "Search, or choose a group");
                let tile = Tile::new(glyph::ARROW_LEFT, "Groups", SearchAction::Group(None))
                    .enabled(found.is_some());
                widgets::tiles(ui, &theme, 68.0, vec![tile])
            });
            let list = ScrollArea::vertical().id_salt((self.group, &self.query)).auto_shrink(false);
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
                    list.show(ui, |ui| macro_rows(ui, context, &macros).or(operation_rows(ui, &theme, found)))
                }
                None => list.show(ui, |ui| macro_rows(ui, context, &macros).or(group_rows(ui, &theme))),
            };
            back.inner.or(pressed.inner)
        });
        match action.or(first) {
            Some(SearchAction::Group(group)) => {
                self.group = group;
                self.query.clear();
            }
            Some(SearchAction::Ask(callable)) => context.requests.push(Request::Ask(callable)),
            Some(SearchAction::SetInLibrary(name, is_in_library)) => {
                let outcome = macro_tools::set_in_library(context, &name, is_in_library);
                self.is_open = outcome.is_ok();
                context.report(outcome.map_err(|error| error.headline()));
            }
            Some(SearchAction::DeleteMacro(name)) => context.board.apply_or_report(Edit::Macro(name, None)),
            None => return,
        }
        egui.request_repaint();
    }
}

fn operation_rows(ui: &mut Ui, theme: &Theme, operations: &[&'static Operation]) -> Option<SearchAction> {
    let pressed = operations.iter().filter(|operation| {
        row(ui, theme, 1.0, operation.icon.into(), [operation.signature(), tr(operation.help)])
    });
    pressed.last().map(|&operation| SearchAction::Ask(Callable::Operation(operation)))
}

fn macro_rows(ui: &mut Ui, context: &UiContext<'_>, tools: &[MacroTool]) -> Option<SearchAction> {
    let line = |ui: &mut Ui, &MacroTool { ref signature, is_in_document, is_in_library }: &MacroTool| {
        let name = signature.name.as_str();
        let fraction = 1.0 - 160.0 / ui.max_rect().width();
        let inputs =
            Vec::from_iter(signature.parameters.iter().map(|parameter| tr(parameter.label))).join(", ");
        let is_pressed = row(
            ui,
            &context.theme,
            fraction,
            signature.icon.clone().into(),
            [name.into(), tr!("Your macro, for: {inputs}", inputs)],
        );
        let tiles = vec![
            Tile::new(glyph::BOOKMARK, "Library", SearchAction::SetInLibrary(name.into(), !is_in_library))
                .on(is_in_library)
                .enabled(context.home().is_some())
                .tip("Have it in every document")
                .with_key((name, 0)),
            Tile::new(glyph::TRASH, "Delete", SearchAction::DeleteMacro(name.into()))
                .enabled(is_in_document)
                .tip("From this document; what it has made stays")
                .with_key((name, 1)),
        ];
        widgets::tiles(ui, &context.theme, 140.0, tiles)
            .or(is_pressed.then(|| SearchAction::Ask(Callable::Macro(signature.clone()))))
    };
    tools.iter().filter_map(|tool| ui.horizontal(|ui| line(ui, tool)).inner).last()
}

fn group_rows(ui: &mut Ui, theme: &Theme) -> Option<SearchAction> {
    let fraction = if ui.available_width() > 520.0 { 0.5 } else { 1.0 };
    let all = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let pressed = table::GROUPS.iter().enumerate().filter(|(_, (heading, entries))| {
            let mut names = Vec::from_iter(
                entries
                    .iter()
                    .filter(|operation| !operation.help.is_empty())
                    .map(|operation| operation.name()),
            );
            let mut seen = std::collections::HashSet::new();
            names.retain(|name| seen.insert(*name));
            row(ui, theme, fraction, entries[0].icon.into(), [tr(heading), names.join(", ")])
        });
        pressed.last().map(|(k, _)| SearchAction::Group(Some(k)))
    };
    ui.horizontal_wrapped(all).inner
}

/// Shows a row that takes a fraction of the width. Returns whether it was pressed.
fn row(ui: &mut Ui, theme: &Theme, fraction: f32, icon: Icon, [title, detail]: [String; 2]) -> bool {
    let (_, rect) = ui.allocate_space(vec2((ui.max_rect().width() * fraction).floor(), ROW_HEIGHT));
    let response = widgets::button(ui, theme, rect, ui.layer_id().id.with((&title, &detail)), &title, false);
    icon.paint(
        ui.painter(),
        rect.left_center() + vec2(28.0, 0.0),
        color(theme.foreground),
        color(theme.accent),
    );
    let text = Rect::from_min_max(rect.min + vec2(56.0, 0.0), rect.max - vec2(8.0, 0.0));
    widgets::two_lines(ui, text, [(title, color(theme.foreground)), (detail, color(theme.muted))]);
    response.clicked()
}
