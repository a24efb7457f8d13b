//! The card that names a new macro.

use bevy_egui::egui;
use bevy_egui::egui::{Key, Modifiers};
use poncelet_core::board::Id;
use poncelet_core::command;
use poncelet_core::command::print::{findings, recording};
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_core::view::written_name;

use crate::ui::widgets::{Float, Tile, glyph, icons};
use crate::ui::{UiContext, widgets};

#[derive(Default)]
pub(crate) struct MacroCard {
    name: String,
    fault: Option<String>,
    has_had_focus: bool,
}

impl MacroCard {
    /// Returns whether it stays open.
    pub fn show(&mut self, surface: &mut UiContext<'_>, floor: f32) -> bool {
        let (egui, theme, objects, id) =
            (surface.egui, surface.theme, surface.objects(), egui::Id::new("macro name"));
        let (inputs, results) = recording::split(objects, &surface.bench().chosen);
        let names = |ids: &[Id]| {
            findings::listing(ids.iter().take(12).map(|&id| written_name(&objects.title(id))).collect())
        };
        self.has_had_focus |= egui.memory(|memory| memory.has_focus(id));
        if !self.has_had_focus {
            egui.memory_mut(|memory| memory.request_focus(id));
            egui.request_repaint();
        }
        let is_entered = egui.memory(|memory| memory.has_focus(id))
            && egui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
        let (_, pressed) = Float::above(egui, "macro", floor).card(egui, &theme, |ui| {
            ui.set_width(widgets::widest(egui).min(520.0));
            widgets::caption(
                ui,
                tr!(
                    "A new tool that takes {names}, and makes {results}",
                    names = names(&inputs),
                    results = names(&results)
                ),
                theme.ink,
            );
            self.fault.iter().for_each(|fault| widgets::caption(ui, fault, theme.warning));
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
        let Some(makes) = pressed.or(is_entered.then_some(true)) else { return true };
        egui.request_repaint();
        // A name of several words is taken as one.
        let name = String::from_iter(
            self.name
                .split_whitespace()
                .map(|word| findings::capitalised(word).trim_end_matches('.').to_string()),
        );
        self.fault = makes
            .then(|| make(surface, &name, &inputs, &results).err())
            .flatten()
            .map(|error| findings::capitalised(&error.advice()));
        self.fault.is_some()
    }
}

fn make(surface: &mut UiContext<'_>, name: &str, inputs: &[Id], results: &[Id]) -> Result<(), Error> {
    if surface.objects().macros().find(name).is_some() {
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            tr!("there is a macro {name} already", name),
            "choose another name, or delete it under More",
        ));
    }
    let text = recording::record(surface.objects(), name, inputs, results)?;
    command::define_macro(&mut surface.board(), &text)?;
    surface.bench_mut().chosen.clear();
    surface.bench_mut().notice =
        Some(tr!("{name} is now under More, and beside any selection that it fits.", name));
    Ok(())
}
