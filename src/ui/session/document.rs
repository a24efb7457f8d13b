//! The open document: where it is saved, and the questions before unsaved work is lost.

use std::path::{Path, PathBuf};

use bevy_egui::egui;
use poncelet_core::board::{Board, DocumentStamp, Objects};
use poncelet_core::command::print::findings;
use poncelet_core::command::{Error, Reply};
use poncelet_core::i18n::tr;
use poncelet_io::drafts::Draft;
use poncelet_io::settings::home::{Home, Settings};
use poncelet_io::{FileContent, Source};

use super::autosave::{Autosave, AutosaveStatus};
use super::export_card::ExportCard;
use super::file_dialog::{BrowserState, FileBrowser, FilePurpose};
use super::film_job::FilmJob;
use crate::input::Tool;
use crate::ui::context::{DocumentAction, UiContext};
use crate::ui::widgets::question;

/// The name of the program in the title of the window.
pub(crate) const PROGRAM: &str = "Poncelet";

/// A dialog that takes the place of the panels.
enum Dialog {
    Browser(Box<FileBrowser>),
    /// Asks whether to save before the document is left.
    Unsaved,
    /// Asks before overwriting a file whose name got its extension after the file dialog had checked it.
    Replace(FilePurpose, PathBuf),
    Failure(Error),
    /// Lists what a file held and the figure does not.
    Report(String),
    /// Offers the work that a crash has left, with a summary of it.
    Recover(Draft, String),
}

/// The file behind the open document, and the dialog that is open.
#[derive(Default)]
pub(crate) struct Session {
    /// The file that was opened or last saved.
    path: Option<PathBuf>,
    /// Whether Save may write there. A script is never overwritten with a document.
    is_document: bool,
    /// The state of the document that is on disk. Recovered work has none.
    saved: Option<DocumentStamp>,
    pub export: ExportCard,
    film_job: Option<FilmJob>,
    autosave: Autosave,
    /// The drafts from crashes that are yet to be offered.
    abandoned: Vec<Draft>,
    dialog: Option<Dialog>,
    /// What to do once the document has been saved or given up.
    pending_action: Option<DocumentAction>,
    has_new_figure: bool,
    has_quit: bool,
}

impl Session {
    /// Starts a session on a figure that needs no saving, and looks for drafts in the user's folder.
    pub fn new(objects: Objects<'_>, home: Option<&Home>) -> Self {
        let abandoned = home.map(Draft::abandoned).unwrap_or_default();
        Self { saved: objects.stamp(), autosave: Autosave::new(home), abandoned, ..Self::default() }
    }

    /// Keeps a draft while there is unsaved work, and deletes it once there is none.
    pub fn update_draft(&mut self, board: &mut Board<'_>, now: f64, is_input_idle: bool) -> AutosaveStatus {
        if self.has_unsaved_work(board.objects()) && !self.has_quit {
            self.autosave.update(board, self.path.as_deref().filter(|_| self.is_document), now, is_input_idle)
        } else {
            self.autosave.discard();
            AutosaveStatus::default()
        }
    }

    /// Shows the progress of a film that is being exported, if there is one. Returns the new floor.
    pub fn show_film_progress(&mut self, context: &mut UiContext<'_>, floor: f32) -> f32 {
        let top = self.film_job.as_mut().and_then(|job| job.show(context, floor));
        if top.is_none() {
            self.film_job = None;
        }
        top.unwrap_or(floor)
    }

    /// Returns whether a dialog is open.
    pub fn has_dialog(&self) -> bool {
        self.dialog.is_some()
    }

    fn has_unsaved_work(&self, objects: Objects<'_>) -> bool {
        self.saved.is_none() || objects.stamp() != self.saved
    }

    fn name(&self) -> &Path {
        self.path.as_deref().unwrap_or(Path::new("figure"))
    }

    /// Returns the name of the file and of the program, after a dot if there is unsaved work.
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
        board.evaluate();
        board.forget_history();
        self.mark_saved(
            board.objects(),
            Some(source.path.clone()),
            matches!(source.content, FileContent::Document(_)),
        );
        if poncelet_io::files::exists(&source.path) {
            settings.add_recent(&source.path);
        }
    }

    fn mark_saved(&mut self, objects: Objects<'_>, path: Option<PathBuf>, is_document: bool) {
        self.path = path;
        self.is_document = is_document;
        self.saved = objects.stamp().or(self.saved.take());
    }

    /// Leaves the document, after asking whether to save any unsaved work.
    pub fn leave(&mut self, context: &mut UiContext<'_>, action: DocumentAction) {
        if self.has_unsaved_work(context.objects()) && !matches!(action, DocumentAction::Browse) {
            self.dialog = Some(Dialog::Unsaved);
            self.pending_action = Some(action);
        } else {
            self.perform(context, action);
        }
    }

    fn perform(&mut self, context: &mut UiContext<'_>, action: DocumentAction) {
        match action {
            DocumentAction::Browse => return self.browse(FilePurpose::Open),
            DocumentAction::Quit => {
                self.has_quit = true;
                context.window.should_exit = true;
                return;
            }
            DocumentAction::Open(source) => {
                self.adopt(&mut context.board, &source, &mut context.preferences.settings)
            }
            DocumentAction::New => {
                context.board.clear();
                self.mark_saved(context.objects(), None, false);
            }
        }
        context.editor.set_tool(Tool::Move);
        self.has_new_figure = true;
    }

    /// Saves the document, after asking for a path if it has none.
    pub fn save(&mut self, context: &mut UiContext<'_>) {
        match self.path.clone().filter(|_| self.is_document) {
            Some(path) => self.write(context, FilePurpose::Save, path),
            None => self.browse(FilePurpose::Save),
        }
    }

    /// Opens a file in place of the document. A picture or a mesh is added to the figure instead.
    pub fn open(&mut self, context: &mut UiContext<'_>, path: &Path) {
        // The file is tried on a separate board first, so that an error in it loses nothing.
        let source = Source::read(path).map(|source| source.with_library_of(context.home()));
        match source.and_then(|source| source.load().map(|_| source)) {
            Ok(source) if matches!(source.content, FileContent::Picture(_) | FileContent::Mesh(_)) => {
                self.add(context, &source)
            }
            Ok(source) => self.leave(context, DocumentAction::Open(source)),
            Err(error) => self.dialog = Some(Dialog::Failure(error)),
        }
    }

    /// Reads the next draft that a crash has left, and returns the dialog that offers it.
    fn next_recovery_dialog(&mut self) -> Option<Dialog> {
        let draft = self.abandoned.pop()?;
        Some(match draft.read().and_then(|(source, origin)| Ok((source.load()?, origin))) {
            Ok((figure, origin)) => {
                Dialog::Recover(draft, draft_summary(Objects::new(&figure), origin.as_deref()))
            }
            Err(error) => Dialog::Failure(error),
        })
    }

    fn recover(&mut self, context: &mut UiContext<'_>, draft: Draft) {
        match draft.read() {
            Ok((source, origin)) => {
                self.adopt(&mut context.board, &source, &mut Settings::default());
                self.is_document = origin.is_some();
                self.path = origin;
                self.saved = None;
                self.has_new_figure = true;
                self.autosave.take_over(draft);
                // There is room for one figure. The others are offered at the next start.
                self.abandoned.clear();
            }
            Err(error) => self.dialog = Some(Dialog::Failure(error)),
        }
    }

    /// Opens the file dialog.
    pub fn browse(&mut self, purpose: FilePurpose) {
        self.dialog = Some(Dialog::Browser(FileBrowser::new(purpose, self.name()).into()));
    }

    fn use_picked_path(&mut self, context: &mut UiContext<'_>, purpose: FilePurpose, path: PathBuf) {
        let extension = match purpose {
            FilePurpose::Open => return self.open(context, &path),
            FilePurpose::Run | FilePurpose::Picture | FilePurpose::Mesh => match Source::read(&path) {
                Ok(source) => return self.add(context, &source),
                Err(error) => return self.dialog = Some(Dialog::Failure(error)),
            },
            FilePurpose::Save => "ron",
            FilePurpose::Export(format) => format.extension(),
        };
        let has_extension = path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension));
        let path = if has_extension { path } else { path.with_added_extension(extension) };
        if !has_extension && poncelet_io::files::exists(&path) {
            self.dialog = Some(Dialog::Replace(purpose, path));
        } else {
            self.write(context, purpose, path);
        }
    }

    fn write(&mut self, context: &mut UiContext<'_>, purpose: FilePurpose, path: PathBuf) {
        let outcome = match purpose {
            FilePurpose::Export(format) if format.is_film() => {
                match self.export.start_film(context, format, path.clone()) {
                    Ok(job) => return self.film_job = Some(job),
                    Err(error) => Err(error),
                }
            }
            FilePurpose::Export(format) => self.export.write(context, format, &path),
            _ => poncelet_io::save(&mut context.board, &path).map(|()| Vec::new()),
        };
        let remarks = match outcome {
            Ok(remarks) => String::from_iter(remarks.iter().map(|remark| format!("; {remark}"))),
            Err(error) => {
                self.dialog = Some(Dialog::Failure(error));
                self.pending_action = None;
                return;
            }
        };
        context
            .editor
            .notice
            .show(tr!("Saved {name}", name = path.file_name().unwrap_or_default().display()) + &remarks);
        if purpose == FilePurpose::Save {
            context.change_settings(|settings| settings.add_recent(&path));
            self.mark_saved(context.objects(), Some(path), true);
            self.resume(context);
        }
    }

    /// Adds what a file makes to the figure, as one undo step. After an error nothing is added.
    fn add(&mut self, context: &mut UiContext<'_>, source: &Source) {
        let board = &mut context.board;
        let mut answer = None;
        // A script would keep its lines up to the first error, so it is tried on a copy.
        if matches!(source.content, FileContent::Script(_))
            && let Err(error) = source.run(&mut Board::new(&mut board.copy()), &mut |_, _| ())
        {
            return self.dialog = Some(Dialog::Failure(error));
        }
        board.begin_undo_step();
        self.dialog = run_and_report(source, board, &mut |text| answer = Some(text));
        board.end_undo_step();
        let is_picture = matches!(source.content, FileContent::Picture(_));
        context.editor.notice.set(
            answer.or(is_picture.then(|| tr!("Drag the picture, or its lower corners to size and turn it"))),
        );
        self.has_new_figure = true;
    }

    /// Carries out the action that was waiting for the document to be saved or given up.
    fn resume(&mut self, context: &mut UiContext<'_>) {
        if let Some(action) = self.pending_action.take() {
            self.perform(context, action);
        }
    }

    /// Shows the dialog that is open, if any. Returns whether the figure has been replaced or added to.
    pub fn show_dialog(&mut self, context: &mut UiContext<'_>, keypad: Option<egui::Rect>) -> bool {
        if let Some(dialog) = self.dialog.take().or_else(|| self.next_recovery_dialog()) {
            self.run_dialog(context, dialog, keypad);
        }
        std::mem::take(&mut self.has_new_figure)
    }

    /// Shows a dialog, and acts on its answer. Without one, the dialog stays open.
    fn run_dialog(&mut self, context: &mut UiContext<'_>, dialog: Dialog, keypad: Option<egui::Rect>) {
        let egui = context.egui;
        let theme = context.theme;
        let ask = |title, detail: &str, answers: &[&str]| question::ask(egui, &theme, title, detail, answers);
        match dialog {
            Dialog::Browser(mut browser) => match browser.show(egui, keypad) {
                BrowserState::Picked(path) => self.use_picked_path(context, browser.purpose, path),
                BrowserState::Cancelled => self.pending_action = None,
                BrowserState::Open => self.dialog = Some(Dialog::Browser(browser)),
            },
            Dialog::Unsaved => {
                let answers = ["Save", "Don’t save", "Cancel"];
                match ask("Save this figure first?", "Your changes will be lost if you don’t.", &answers) {
                    Some(0) => self.save(context),
                    Some(1) => self.resume(context),
                    Some(_) => self.pending_action = None,
                    None => self.dialog = Some(dialog),
                }
            }
            Dialog::Replace(purpose, path) => {
                let detail = tr!("{name} is already there.", name = path.display());
                match ask("Replace the file?", &detail, &["Replace", "Cancel"]) {
                    Some(0) => self.write(context, purpose, path),
                    Some(_) => self.pending_action = None,
                    None => self.dialog = Some(Dialog::Replace(purpose, path)),
                }
            }
            Dialog::Recover(draft, summary) => {
                match ask("Bring back your work?", &summary, &["Bring it back", "Discard it", "Later"]) {
                    Some(0) => self.recover(context, draft),
                    Some(1) => draft.discard(),
                    Some(_) => {}
                    None => self.dialog = Some(Dialog::Recover(draft, summary)),
                }
            }
            Dialog::Report(ref report) => {
                if ask("What differs from the file", report, &["OK"]).is_none() {
                    self.dialog = Some(dialog);
                }
            }
            Dialog::Failure(ref error) => {
                if ask("That did not work", &error.headline(), &["OK"]).is_none() {
                    self.dialog = Some(dialog);
                }
            }
        }
    }
}

/// Returns the sentences that tell which figure a draft is of, and how much is in it.
fn draft_summary(objects: Objects<'_>, origin: Option<&Path>) -> String {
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
        list = findings::join_with_and(parts.into_iter().flatten().collect())
    )
}

/// Runs a source on the board. Returns a dialog if that fails, or leaves something out.
fn run_and_report(
    source: &Source,
    board: &mut Board<'_>,
    on_answer: &mut dyn FnMut(String),
) -> Option<Dialog> {
    let mut notes = Vec::new();
    let outcome = source.run(board, &mut |_, reply| match reply {
        Reply::Answer(text) => on_answer(text),
        Reply::Note(note) => notes.push(note),
        _ => {}
    });
    outcome.err().map(Dialog::Failure).or((!notes.is_empty()).then(|| Dialog::Report(notes.join("\n"))))
}
