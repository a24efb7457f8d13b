//! The open document: where it is saved, and the question before unsaved work is lost.

pub(crate) mod autosave;
pub(crate) mod file_dialog;
pub(crate) mod preferences;

use std::path::{Path, PathBuf};

use autosave::Autosave;
use bevy::prelude::{AppExit, World};
use bevy_egui::egui;
use file_dialog::{Browser, Purpose};
use poncelet_core::board::{Board, Objects, Stamp};
use poncelet_core::command::print::findings;
use poncelet_core::command::{Error, Reply};
use poncelet_core::i18n::tr;
use poncelet_io::document::drafts::Draft;
use poncelet_io::settings::home::{Home, Settings};
use poncelet_io::{Content, Source};
use preferences::Preferences;

use super::UiContext;
use super::panels::export_card::ExportCard;
use super::widgets::question::ask;
use crate::input::Tool;

pub(crate) const PROGRAM: &str = "Poncelet";

/// Something that puts the present figure away.
#[derive(Clone, Debug)]
pub(crate) enum Intent {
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
    /// What a file held and the figure does not.
    Report(String),
    /// Work that a crash has left, and what is in it.
    Recover(Draft, String),
}

#[derive(Default)]
pub(crate) struct Session {
    /// What was opened or last saved.
    path: Option<PathBuf>,
    /// Whether Save may write there. A script is never overwritten with a document.
    is_document: bool,
    /// The state that is on disk; none, for work that has been brought back.
    saved: Option<Stamp>,
    pub export: ExportCard,
    pub filming: Option<super::story::filming::Filming>,
    autosave: Autosave,
    /// Those that are yet to be offered.
    abandoned: Vec<Draft>,
    dialog: Option<Dialog>,
    /// What goes ahead once the figure is saved or given up.
    waiting: Option<Intent>,
    has_new_figure: bool,
    has_quit: bool,
}

impl Session {
    pub fn new(objects: Objects<'_>, home: Option<&Home>) -> Self {
        let abandoned = home.map(Draft::abandoned).unwrap_or_default();
        Self { saved: objects.stamp(), autosave: Autosave::new(home), abandoned, ..Self::default() }
    }

    pub fn keep_a_copy(&mut self, world: &mut World) {
        if self.has_unsaved_work(Objects::new(world)) && !self.has_quit {
            self.autosave.keep_up(world, self.path.as_deref().filter(|_| self.is_document));
        } else {
            self.autosave.discard();
        }
    }

    pub fn is_asking(&self) -> bool {
        self.dialog.is_some()
    }

    fn has_unsaved_work(&self, objects: Objects<'_>) -> bool {
        self.saved.is_none() || objects.stamp() != self.saved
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
    pub fn adopt(&mut self, board: &mut Board<'_>, source: &Source, settings: &mut Settings) {
        board.clear();
        self.dialog = run_and_report(source, board, &mut |_| ());
        board.settle();
        board.forget_history();
        self.stored(
            board.objects(),
            Some(source.path.clone()),
            matches!(source.content, Content::Document(_)),
        );
        if poncelet_io::files::exists(&source.path) {
            settings.note_recent(&source.path);
        }
    }

    fn stored(&mut self, objects: Objects<'_>, path: Option<PathBuf>, is_document: bool) {
        (self.path, self.is_document) = (path, is_document);
        self.saved = objects.stamp().or(self.saved.take());
    }

    pub fn leave(&mut self, surface: &mut UiContext<'_>, intent: Intent) {
        if self.has_unsaved_work(surface.objects()) && !matches!(intent, Intent::Browse) {
            (self.dialog, self.waiting) = (Some(Dialog::Unsaved), Some(intent));
        } else {
            self.go_ahead(surface, intent);
        }
    }

    fn go_ahead(&mut self, surface: &mut UiContext<'_>, intent: Intent) {
        match intent {
            Intent::Browse => return self.browse(Purpose::Open),
            Intent::Quit => {
                self.has_quit = true;
                surface.world.write_message(AppExit::Success);
                return;
            }
            Intent::Open(source) => {
                surface.world.resource_scope(|world, mut own: bevy::prelude::Mut<Preferences>| {
                    self.adopt(&mut Board::new(world), &source, &mut own.settings)
                })
            }
            Intent::New => {
                surface.board().clear();
                self.stored(surface.objects(), None, false);
            }
        }
        surface.bench_mut().take_up(Tool::Move);
        self.has_new_figure = true;
    }

    pub fn save(&mut self, surface: &mut UiContext<'_>) {
        match self.path.clone().filter(|_| self.is_document) {
            Some(path) => self.write(surface, Purpose::Save, path),
            None => self.save_as(),
        }
    }

    pub fn save_as(&mut self) {
        self.browse(Purpose::Save);
    }

    pub fn open(&mut self, surface: &mut UiContext<'_>, path: &Path) {
        // Tried on a board of its own first, so that a fault in it costs nothing.
        let source = Source::read(path).map(|source| source.with_library_of(surface.home()));
        match source.and_then(|source| source.load().map(|_| source)) {
            Ok(source) if matches!(source.content, Content::Picture(_) | Content::Mesh(_)) => {
                self.add(surface, &source)
            }
            Ok(source) => self.leave(surface, Intent::Open(source)),
            Err(error) => self.dialog = Some(Dialog::Failure(error)),
        }
    }

    /// Reads the next draft that a crash has left, for the question about it.
    fn offer(&mut self) -> Option<Dialog> {
        let draft = self.abandoned.pop()?;
        Some(match draft.read().and_then(|(source, origin)| Ok((source.load()?, origin))) {
            Ok((figure, origin)) => {
                Dialog::Recover(draft, contents(Objects::new(&figure), origin.as_deref()))
            }
            Err(error) => Dialog::Failure(error),
        })
    }

    fn recover(&mut self, surface: &mut UiContext<'_>, draft: Draft) {
        match draft.read() {
            Ok((source, origin)) => {
                self.adopt(&mut surface.board(), &source, &mut Settings::default());
                (self.is_document, self.path, self.saved, self.has_new_figure) =
                    (origin.is_some(), origin, None, true);
                self.autosave.take_over(draft);
                // There is room for one figure. The others are offered at the next start.
                self.abandoned.clear();
            }
            Err(error) => self.dialog = Some(Dialog::Failure(error)),
        }
    }

    pub fn browse(&mut self, purpose: Purpose) {
        self.dialog = Some(Dialog::Browser(Browser::new(purpose, self.name()).into()));
    }

    fn chosen(&mut self, surface: &mut UiContext<'_>, purpose: Purpose, path: PathBuf) {
        let extension = match purpose {
            Purpose::Open => return self.open(surface, &path),
            Purpose::Run | Purpose::Picture | Purpose::Mesh => match Source::read(&path) {
                Ok(source) => return self.add(surface, &source),
                Err(error) => return self.dialog = Some(Dialog::Failure(error)),
            },
            Purpose::Save => "ron",
            Purpose::Export(format) => format.extension(),
        };
        let has_extension = path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension));
        let path = if has_extension { path } else { path.with_added_extension(extension) };
        if !has_extension && poncelet_io::files::exists(&path) {
            self.dialog = Some(Dialog::Replace(purpose, path));
        } else {
            self.write(surface, purpose, path);
        }
    }

    fn write(&mut self, surface: &mut UiContext<'_>, purpose: Purpose, path: PathBuf) {
        let outcome = match purpose {
            Purpose::Export(format) if format.is_film() => {
                match self.export.film(surface, format, path.clone()) {
                    Ok(filming) => return self.filming = Some(filming),
                    Err(error) => Err(error),
                }
            }
            Purpose::Export(format) => self.export.write(surface, format, &path),
            _ => poncelet_io::save(&mut surface.board(), &path).map(|()| Vec::new()),
        };
        let remarks = match outcome {
            Ok(remarks) => String::from_iter(remarks.iter().map(|remark| format!("; {remark}"))),
            Err(error) => return (self.dialog, self.waiting) = (Some(Dialog::Failure(error)), None),
        };
        surface.bench_mut().notice =
            Some(tr!("Saved {name}", name = path.file_name().unwrap_or_default().display()) + &remarks);
        if purpose == Purpose::Save {
            surface.change_settings(|settings| settings.note_recent(&path));
            self.stored(surface.objects(), Some(path), true);
            self.resume(surface);
        }
    }

    /// Adds what a file makes to the figure, as one step; or nothing.
    fn add(&mut self, surface: &mut UiContext<'_>, source: &Source) {
        let (mut board, mut said) = (surface.board(), None);
        // A script goes up to its first fault.
        if matches!(source.content, Content::Script(_))
            && let Err(error) = source.run(&mut Board::new(&mut board.copy()), &mut |_, _| ())
        {
            return self.dialog = Some(Dialog::Failure(error));
        }
        board.hold();
        self.dialog = run_and_report(source, &mut board, &mut |words| said = Some(words));
        board.release();
        let is_picture = matches!(source.content, Content::Picture(_));
        surface.bench_mut().notice =
            said.or(is_picture.then(|| tr!("Drag the picture, or its lower corners to size and turn it")));
        self.has_new_figure = true;
    }

    fn resume(&mut self, surface: &mut UiContext<'_>) {
        if let Some(intent) = self.waiting.take() {
            self.go_ahead(surface, intent);
        }
    }

    /// Shows the dialog that is open, and returns whether the figure has been replaced.
    pub fn show(&mut self, surface: &mut UiContext<'_>, keypad: Option<egui::Rect>) -> bool {
        let Some(mut dialog) = self.dialog.take().or_else(|| self.offer()) else {
            return std::mem::take(&mut self.has_new_figure);
        };
        match &mut dialog {
            Dialog::Browser(browser) => match browser.show(surface.egui, keypad) {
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
                &tr!("{name} is already there.", name = path.display()),
                &["Replace", "Cancel"],
            ) {
                Some(0) => self.write(surface, *purpose, path.clone()),
                Some(_) => self.waiting = None,
                None => self.dialog = Some(dialog),
            },
            Dialog::Recover(_, contents) => {
                match (
                    ask(
                        surface,
                        "Bring back your work?",
                        contents,
                        &["Bring it back", "Discard it", "Later"],
                    ),
                    dialog,
                ) {
                    (Some(0), Dialog::Recover(draft, _)) => self.recover(surface, draft),
                    (Some(1), Dialog::Recover(draft, _)) => draft.discard(),
                    (Some(_), _) => {}
                    (None, dialog) => self.dialog = Some(dialog),
                }
            }
            Dialog::Report(report) => {
                if ask(surface, "What differs from the file", report, &["OK"]).is_none() {
                    self.dialog = Some(dialog);
                }
            }
            Dialog::Failure(error) => {
                if ask(surface, "That did not work", &error.headline(), &["OK"]).is_none() {
                    self.dialog = Some(dialog);
                }
            }
        }
        std::mem::take(&mut self.has_new_figure)
    }
}

fn contents(objects: Objects<'_>, origin: Option<&Path>) -> String {
    let count = |count: usize, one: String, many: fn(usize) -> String| {
        (count > 0).then(|| if count == 1 { one } else { many(count) })
    };
    let sum = |of: fn(Objects<'_>) -> usize| objects.each_page().map(|(_, page)| of(page)).sum();
    let parts = [
        count(objects.pages().count(), tr!("1 page"), |count| tr!("{count} pages", count)),
        count(sum(|page| page.listed().count()), tr!("1 object"), |count| tr!("{count} objects", count)),
        count(sum(|page| page.ink().all().count()), tr!("1 stroke"), |count| tr!("{count} strokes", count)),
    ];
    let name = origin.and_then(Path::file_name).map_or(tr!("a figure"), |name| name.to_string_lossy().into());
    tr!(
        "Poncelet stopped before {name} was saved. It has {list}.",
        name,
        list = findings::listing(parts.into_iter().flatten().collect())
    )
}

/// Returns what there is to tell.
fn run_and_report(source: &Source, board: &mut Board<'_>, hear: &mut dyn FnMut(String)) -> Option<Dialog> {
    let mut notes = Vec::new();
    let outcome = source.run(board, &mut |_, reply| match reply {
        Reply::Answer(words) => hear(words),
        Reply::Note(note) => notes.push(note),
        _ => {}
    });
    outcome.err().map(Dialog::Failure).or((!notes.is_empty()).then(|| Dialog::Report(notes.join("\n"))))
}
