//! Keeps a draft of unsaved work. A frame only copies the figure, and a background job writes the copy.

use std::path::Path;
use std::time::Duration;

use poncelet_core::board::{Board, DocumentStamp, Objects};
use poncelet_core::command::{Error, ErrorKind};
use poncelet_io::drafts::Draft;
use poncelet_io::jobs::{Job, JobStatus};
use poncelet_io::settings::home::Home;

/// The seconds from a change to its draft, once nothing is being dragged.
const IDLE_DELAY: f64 = 1.0;
/// The seconds from a change to its draft, while something is being dragged.
const BUSY_DELAY: f64 = 3.0;
/// Copying more objects would be felt in a drag. A larger figure waits until that ends, and longer the larger it is.
const MAX_OBJECTS_DURING_DRAG: usize = 5000;
/// The seconds from a failure to the next attempt.
const RETRY_DELAY: f64 = 30.0;
/// The time between frames while a draft is pending: a little more than [`IDLE_DELAY`], so that one wait is enough.
pub(crate) const AUTOSAVE_POLL: Duration = Duration::from_millis(1050);

/// Writes drafts of the figure into the user's folder, from which work can be recovered after a crash.
#[derive(Default)]
pub(super) struct Autosave {
    home: Option<Home>,
    /// The draft on disk. The job has it while it runs.
    draft: Option<Draft>,
    job: Option<Job<WriteOutcome>>,
    /// The version of the document that was last copied.
    copied: Option<Version>,
    /// Since when the document has differed from that.
    changed_at: Option<f64>,
    /// When the last attempt failed, unless one has succeeded since.
    failed_at: Option<f64>,
}

/// What the app should do after [`Autosave::update`].
#[derive(Default)]
pub(crate) struct AutosaveStatus {
    /// Whether a draft is still to be written, so that the app must not sleep for long.
    pub is_pending: bool,
    /// The error to tell the user. Of several in a row, only the first is given.
    pub new_error: Option<Error>,
}

struct WriteOutcome {
    draft: Option<Draft>,
    result: Result<(), Error>,
}

/// Identifies a state of the document. There is no stamp in the middle of an undo step.
#[derive(PartialEq)]
struct Version {
    revision: u64,
    stamp: Option<DocumentStamp>,
}

impl Version {
    fn has_same_content(&self, other: &Self) -> bool {
        self == other || (self.stamp.is_some() && self.stamp == other.stamp)
    }
}

impl Autosave {
    /// Creates an autosave that writes into a folder. Without one it does nothing.
    pub fn new(home: Option<&Home>) -> Self {
        Self { home: home.cloned(), ..Self::default() }
    }

    /// Goes on writing to a draft that a crash has left.
    pub fn take_over(&mut self, draft: Draft) {
        self.discard();
        self.draft = Some(draft);
    }

    /// Deletes the draft, because the work has been saved or given up.
    pub fn discard(&mut self) {
        let written = self.job.take().and_then(Job::wait).and_then(|outcome| outcome.draft);
        if let Some(draft) = written.or(self.draft.take()) {
            draft.discard();
        }
        self.copied = None;
        self.changed_at = None;
        self.failed_at = None;
    }

    /// Starts to write a draft if one is due. `origin` is the file that the document belongs to.
    pub fn update(
        &mut self,
        board: &mut Board<'_>,
        origin: Option<&Path>,
        now: f64,
        is_input_idle: bool,
    ) -> AutosaveStatus {
        let Some(home) = self.home.clone() else { return AutosaveStatus::default() };
        let new_error = self.collect_job(now);
        let objects = board.objects();
        let version = Version { revision: objects.revision(), stamp: objects.stamp() };
        let is_copied = self.copied.as_ref().is_some_and(|copied| version.has_same_content(copied));
        let should_retry = self.failed_at.is_some_and(|then| now - then > RETRY_DELAY);
        if is_copied && !should_retry {
            self.changed_at = None;
        } else if now - *self.changed_at.get_or_insert(now) >= delay(objects.count(), is_input_idle)
            && self.job.is_none()
        {
            self.start_job(board, home, origin);
            self.copied = Some(version);
            self.changed_at = None;
            self.failed_at = self.failed_at.and(Some(now));
        }
        AutosaveStatus { is_pending: self.job.is_some() || self.changed_at.is_some(), new_error }
    }

    fn start_job(&mut self, board: &mut Board<'_>, home: Home, origin: Option<&Path>) {
        let copy = board.copy();
        let draft = self.draft.take();
        let origin = origin.map(Path::to_owned);
        self.job = Some(Job::start(move || match draft.map_or_else(|| Draft::new(&home), Ok) {
            Ok(draft) => WriteOutcome {
                result: draft.write(Objects::new(&copy), origin.as_deref()),
                draft: Some(draft),
            },
            Err(error) => WriteOutcome { draft: None, result: Err(error) },
        }));
    }

    /// Takes the outcome of a finished job. Returns its error, unless the attempt before it failed too.
    fn collect_job(&mut self, now: f64) -> Option<Error> {
        let outcome = match self.job.as_mut()?.progress() {
            JobStatus::Running => return None,
            JobStatus::Done(outcome) => outcome,
            JobStatus::Lost => {
                let error =
                    Error::new(ErrorKind::Interrupted, "no thread could be started", "close other programs");
                WriteOutcome { draft: None, result: Err(error) }
            }
        };
        self.job = None;
        self.draft = outcome.draft;
        let had_failed = self.failed_at.is_some();
        self.failed_at = outcome.result.is_err().then_some(now);
        outcome.result.err().filter(|_| !had_failed)
    }
}

/// Returns the seconds from a change to its draft.
fn delay(object_count: usize, is_input_idle: bool) -> f64 {
    match is_input_idle {
        true => IDLE_DELAY * (object_count as f64 / MAX_OBJECTS_DURING_DRAG as f64).max(1.0),
        false if object_count <= MAX_OBJECTS_DURING_DRAG => BUSY_DELAY,
        false => f64::INFINITY,
    }
}
