//! The card that names a new macro.

use bevy_egui::egui;
use bevy_egui::egui::{Key, Modifiers};
use poncelet_core::board::Id;
use poncelet_core::command;
use poncelet_core::command::print::{findings, recording};
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_core::view::display_name;

use crate::ui::context::UiContext;
use crate::ui::widgets;
use crate::ui::widgets::{FloatingPanel, Tile, glyph, icons};

/// The card that makes a macro of the selection.
#[derive(Default)]
pub(crate) struct MacroCard {
    name: String,
    error: Option<String>,
    has_had_focus: bool,
}

impl MacroCard {
    /// Shows the card, and returns whether it stays open.
    pub fn show(&mut self, context: &mut UiContext<'_>, floor: f32) -> bool {
        let egui = context.egui;
        let theme = context.theme;
        let objects = context.objects();
        let id = egui::Id::new("macro name");
        let (inputs, results) = recording::inputs_and_results(objects, context.selected());
        let names = |ids: &[Id]| {
            findings::join_with_and(
                ids.iter().take(12).map(|&id| display_name(&objects.display_name(id))).collect(),
            )
        };
        self.has_had_focus |= egui.memory(|memory| memory.has_focus(id));
        if !self.has_had_focus {
            egui.memory_mut(|memory| memory.request_focus(id));
            egui.request_repaint();
        }
        let is_entered = egui.memory(|memory| memory.has_focus(id))
            && egui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
        let (_, pressed) = FloatingPanel::above(egui, "macro", floor).card(egui, &theme, |ui| {
            ui.set_width(widgets::max_card_width(egui).min(520.0));
            widgets::caption(
                ui,
                tr!(
                    "A new tool that takes {names}, and makes {results}",
                    names = names(&inputs),
                    results = names(&results)
                ),
                theme.foreground,
            );
            if let Some(error) = &self.error {
                widgets::caption(ui, error, theme.warning);
            }
            let line = |ui: &mut egui::Ui| {
                widgets::sized_field(
                    ui,
                    id,
                    &mut self.name,
                    "Its name",
                    egui::vec2(ui.available_width() - 144.0, 60.0),
                );
                widgets::tiles(
                    ui,
                    &theme,
                    136.0,
                    vec![Tile::new(icons::DONE, "Make", true), Tile::new(glyph::X, "Cancel", false)],
                )
            };
            ui.horizontal(line).inner
        });
        let Some(is_confirmed) = pressed.or(is_entered.then_some(true)) else { return true };
        egui.request_repaint();
        // A name of several words is taken as one.
        let name = String::from_iter(
            self.name
                .split_whitespace()
                .map(|word| findings::as_sentence(word).trim_end_matches('.').to_string()),
        );
        let outcome = if is_confirmed { record_macro(context, &name, &inputs, &results) } else { Ok(()) };
        self.error = outcome.err().map(|error| findings::as_sentence(&error.message()));
        self.error.is_some()
    }
}

fn record_macro(context: &mut UiContext<'_>, name: &str, inputs: &[Id], results: &[Id]) -> Result<(), Error> {
    if context.objects().macros().find(name).is_some() {
        return Err(Error::new(
            ErrorKind::Refused,
            tr!("there is a macro {name} already", name),
            "choose another name, or delete it under More",
        ));
    }
    let text = recording::record(context.objects(), name, inputs, results)?;
    command::define_macro(&mut context.board, &text)?;
    context.editor.selection.ids.clear();
    context.editor.notice.show(tr!("{name} is now under More, and beside any selection that it fits.", name));
    Ok(())
}
