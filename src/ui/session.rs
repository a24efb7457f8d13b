//! The open document: where it is saved, and the question before unsaved work is lost.

use std::path::{Path, PathBuf};

use bevy::prelude::AppExit;
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy_egui::egui::{self, RichText};

use super::file_dialog::{Browser, Purpose};
use super::style::{self, color};
use super::{Surface, widgets};
use crate::board::{Board, Objects};
use crate::input::Tool;
use crate::io::{self, Source};
use crate::lang::Error;
use crate::render::{Gpu, Offscreen};
use crate::view::Scene;

pub(super) const PROGRAM: &str = "Poncelet";

/// Something that puts the present figure away.
#[derive(Clone, Debug)]
pub(super) enum Intent {
    New,
    /// To choose a file, and open it.
    Browse,
    Open(Source),
    Quit,
}

enum Dialog {
    Browser(Box<Browser>),
    Unsaved,
    /// A name that got its extension after the file dialog had checked it.
    Replace(Purpose, PathBuf),
    Failure(Error),
}

#[derive(Default)]
pub(super) struct Session {
    /// What was opened or last saved.
    path: Option<PathBuf>,
    /// Whether Save may write there. A script is never overwritten with a document.
    is_document: bool,
    /// The state of the history that is on disk.
    saved: u64,
    dialog: Option<Dialog>,
    /// What goes ahead once the figure is saved or given up.
    waiting: Option<Intent>,
    has_new_figure: bool,
}

impl Session {
    pub fn is_asking(&self) -> bool {
        self.dialog.is_some()
    }

    fn has_unsaved_work(&self, objects: Objects<'_>) -> bool {
        objects.history().state() != Some(self.saved)
    }

    fn name(&self) -> &Path {
        self.path.as_deref().unwrap_or(Path::new("figure"))
    }

    pub fn window_title(&self, objects: Objects<'_>) -> String {
        let mark = if self.has_unsaved_work(objects) { "• " } else { "" };
        match self.path.as_deref().and_then(Path::file_name) {
            Some(name) => format!("{mark}{} – {PROGRAM}", name.display()),
            None => format!("{mark}{PROGRAM}"),
        }
    }

    /// Replaces the figure with one that is known to load.
    pub fn adopt(&mut self, board: &mut Board<'_>, source: &Source) {
        board.clear();
        self.dialog = source.run(board, &mut |_, _| ()).err().map(Dialog::Failure);
        board.settle();
        board.forget_history();
        self.stored(board.objects(), Some(source.path.clone()), source.is_document);
    }

    fn stored(&mut self, objects: Objects<'_>, path: Option<PathBuf>, is_document: bool) {
        (self.path, self.is_document) = (path, is_document);
        self.saved = objects.history().state().unwrap_or(self.saved);
    }

    pub fn leave(&mut self, surface: &mut Surface<'_>, intent: Intent) {
        if self.has_unsaved_work(surface.objects()) && !matches!(intent, Intent::Browse) {
            (self.dialog, self.waiting) = (Some(Dialog::Unsaved), Some(intent));
        } else {
            self.go_ahead(surface, intent);
        }
    }

    fn go_ahead(&mut self, surface: &mut Surface<'_>, intent: Intent) {
        match intent {
            Intent::Browse => return self.browse(Purpose::Open),
            Intent::Quit => {
                surface.world.write_message(AppExit::Success);
                return;
            }
            Intent::Open(source) => self.adopt(&mut surface.board(), &source),
            Intent::New => {
                surface.board().clear();
                self.stored(surface.objects(), None, false);
            }
        }
        surface.bench_mut().take_up(Tool::Move);
        self.has_new_figure = true;
    }

    pub fn save(&mut self, surface: &mut Surface<'_>) {
        match self.path.clone().filter(|_| self.is_document) {
            Some(path) => self.write(surface, Purpose::Save, path),
            None => self.save_as(),
        }
    }

    pub fn save_as(&mut self) {
        self.browse(Purpose::Save);
    }

    pub fn save_picture(&mut self) {
        self.browse(Purpose::Picture);
    }

    fn browse(&mut self, purpose: Purpose) {
        self.dialog = Some(Dialog::Browser(Browser::new(purpose, self.name()).into()));
    }

    fn chosen(&mut self, surface: &mut Surface<'_>, purpose: Purpose, path: PathBuf) {
        if purpose == Purpose::Open {
            // Tried on a board of its own first, so that a fault in it costs nothing.
            return match Source::read(&path).and_then(|source| source.load().map(|_| source)) {
                Ok(source) => self.leave(surface, Intent::Open(source)),
                Err(error) => self.dialog = Some(Dialog::Failure(error)),
            };
        }
        let extension = if purpose == Purpose::Save { "ron" } else { "png" };
        let has_extension = path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension));
        let path = if has_extension { path } else { path.with_added_extension(extension) };
        if !has_extension && io::files::exists(&path) {
            self.dialog = Some(Dialog::Replace(purpose, path));
        } else {
            self.write(surface, purpose, path);
        }
    }

    fn write(&mut self, surface: &mut Surface<'_>, purpose: Purpose, path: PathBuf) {
        let outcome = if purpose == Purpose::Picture {
            write_picture(surface, &path)
        } else {
            io::save(&mut surface.board(), &path)
        };
        if let Err(error) = outcome {
            (self.dialog, self.waiting) = (Some(Dialog::Failure(error)), None);
            return;
        }
        surface.bench_mut().notice =
            Some(format!("Saved {}", path.file_name().unwrap_or_default().display()));
        if purpose == Purpose::Save {
            self.stored(surface.objects(), Some(path), true);
            self.resume(surface);
        }
    }

    fn resume(&mut self, surface: &mut Surface<'_>) {
        if let Some(intent) = self.waiting.take() {
            self.go_ahead(surface, intent);
        }
    }

    /// Shows the dialog that is open, and returns whether the figure has been replaced.
    pub fn show(&mut self, surface: &mut Surface<'_>) -> bool {
        let Some(mut dialog) = self.dialog.take() else { return std::mem::take(&mut self.has_new_figure) };
        match &mut dialog {
            Dialog::Browser(browser) => match browser.show(surface.egui) {
                Some(Some(path)) => self.chosen(surface, browser.purpose, path),
                Some(None) => self.waiting = None,
                None => self.dialog = Some(dialog),
            },
            Dialog::Unsaved => match ask(
                surface,
                "Save this figure first?",
                "Your changes will be lost if you don’t.",
                &["Save", "Don’t save", "Cancel"],
            ) {
                Some(0) => self.save(surface),
                Some(1) => self.resume(surface),
                Some(_) => self.waiting = None,
                None => self.dialog = Some(dialog),
            },
            Dialog::Replace(purpose, path) => match ask(
                surface,
                "Replace the file?",
                &format!("{} is already there.", path.display()),
                &["Replace", "Cancel"],
            ) {
                Some(0) => self.write(surface, *purpose, path.clone()),
                Some(_) => self.waiting = None,
                None => self.dialog = Some(dialog),
            },
            Dialog::Failure(error) => {
                if ask(surface, "That did not work", &error.headline(), &["OK"]).is_none() {
                    self.dialog = Some(dialog);
                }
            }
        }
        std::mem::take(&mut self.has_new_figure)
    }
}

fn write_picture(surface: &Surface<'_>, path: &Path) -> Result<(), Error> {
    let gpu = surface.world.get_resource::<RenderDevice>().zip(surface.world.get_resource::<RenderQueue>());
    let (device, queue) = gpu.ok_or_else(|| Gpu::missing("this app draws without one"))?;
    Offscreen::new(Gpu::of_bevy(device, queue))
        .draw(&Scene::new(surface.objects(), surface.canvas(), surface.theme).side_by_side())?
        .save_png(path)
}

/// A question in the middle of the window. Escape gives the last answer.
fn ask(surface: &Surface<'_>, question: &str, detail: &str, answers: &[&str]) -> Option<usize> {
    let (egui, theme) = (surface.egui, &surface.theme);
    let modal =
        egui::Modal::new("question".into()).frame(style::card(theme).inner_margin(24)).show(egui, |ui| {
            ui.set_width((widgets::widest(egui) - 40.0).clamp(100.0, 440.0));
            ui.heading(question);
            ui.add_space(4.0);
            ui.label(RichText::new(String::from_iter(detail.chars().take(800))).color(color(theme.quiet)));
            ui.add_space(18.0);
            ui.horizontal_wrapped(|ui| {
                (0..answers.len()).filter(|&k| widgets::answer(ui, theme, answers[k], k == 0)).last()
            })
            .inner
        });
    let answer = modal.inner.or(modal.should_close().then_some(answers.len() - 1));
    answer.inspect(|_| egui.request_repaint())
}
