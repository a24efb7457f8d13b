//! A modal question in the middle of the window.

use bevy_egui::egui;
use bevy_egui::egui::RichText;
use poncelet_core::i18n::tr;
use poncelet_core::view::Theme;

use super::layout::max_card_width;
use super::style::color;
use super::{controls, style};

/// Shows a question, and returns the index of the answer once one is given. Escape gives the last answer,
/// and so does Enter if there is only one.
pub(crate) fn ask(
    egui: &egui::Context,
    theme: &Theme,
    question: &str,
    detail: &str,
    answers: &[&str],
) -> Option<usize> {
    let modal =
        egui::Modal::new("question".into()).frame(style::card(theme).inner_margin(24)).show(egui, |ui| {
            ui.set_width(
                (max_card_width(egui) - 40.0).clamp(100.0, if detail.len() > 400 { 640.0 } else { 440.0 }),
            );
            ui.heading(tr(question));
            ui.add_space(4.0);
            let height = (egui.content_rect().height() - 260.0).max(60.0);
            egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
                for line in detail.lines().take(300) {
                    ui.label(
                        RichText::new(String::from_iter(tr(line).chars().take(800)))
                            .color(color(theme.muted)),
                    );
                }
            });
            ui.add_space(18.0);
            ui.horizontal_wrapped(|ui| {
                (0..answers.len()).filter(|&k| controls::text_button(ui, theme, answers[k], k == 0)).last()
            })
            .inner
        });
    let is_confirmed = answers.len() == 1 && egui.input(|input| input.key_pressed(egui::Key::Enter));
    // A stray touch beside the dialog does not close it.
    let answer = modal.inner.or((is_confirmed || egui.input(|input| input.key_pressed(egui::Key::Escape)))
        .then_some(answers.len() - 1));
    answer.inspect(|_| egui.request_repaint())
}
