//! Writes a film in the background, and shows how far that has got.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::time::Duration;

use poncelet_core::board::Board;
use poncelet_core::command::Error;
use poncelet_core::command::print::findings;
use poncelet_core::i18n::tr;
use poncelet_io::export::{Background, Film};
use poncelet_io::jobs::{Job, JobStatus};

use crate::render::{Gpu, Offscreen};
use crate::ui::context::UiContext;
use crate::ui::widgets::FloatingPanel;

/// The time between updates of the progress bar.
const POLL: Duration = Duration::from_millis(200);

/// A GIF or a video that is being written.
pub(super) struct FilmJob {
    job: Job<Result<(), Error>>,
    path: PathBuf,
    progress: Arc<FilmProgress>,
}

/// What the job and the panel share.
#[derive(Default)]
struct FilmProgress {
    /// The bits of the `f32` that says which fraction is done.
    fraction: AtomicU32,
    is_cancelled: AtomicBool,
}

impl FilmJob {
    /// Starts to film a copy of the figure, so that the user can go on working.
    pub fn start(board: &mut Board<'_>, film: Film, gpu: Gpu, path: PathBuf) -> Self {
        let mut copy = board.copy();
        let progress = Arc::new(FilmProgress::default());
        let shared = progress.clone();
        let target = path.clone();
        let job = Job::start(move || {
            let mut offscreen = Offscreen::new(gpu);
            let mut report = |fraction: f32| {
                shared.fraction.store(fraction.to_bits(), Relaxed);
                !shared.is_cancelled.load(Relaxed)
            };
            film.write(
                &mut Board::new(&mut copy),
                &target,
                &mut |scenes| Ok(offscreen.draw(scenes, Background::Opaque)?.pixels),
                &mut report,
            )
        });
        Self { job, path, progress }
    }

    /// Shows the progress bar and returns its top. Once the job has ended, shows a notice and returns `None`.
    pub fn show(&mut self, context: &mut UiContext<'_>, floor: f32) -> Option<f32> {
        let notice = match self.job.progress() {
            JobStatus::Running => return Some(self.show_progress(context, floor)),
            JobStatus::Done(Ok(())) => {
                tr!("Saved {name}", name = self.path.file_name().unwrap_or_default().display())
            }
            JobStatus::Done(Err(error)) => findings::as_sentence(&error.message()),
            JobStatus::Lost => tr!("The film could not be made"),
        };
        context.editor.notice.show(notice);
        context.egui.request_repaint();
        None
    }

    fn show_progress(&self, context: &mut UiContext<'_>, floor: f32) -> f32 {
        context.wake_timer.wake_within(POLL);
        let fraction = f32::from_bits(self.progress.fraction.load(Relaxed));
        let panel = FloatingPanel::above(context.egui, "filming", floor);
        let (top, is_pressed) = panel.progress(
            context.egui,
            &context.theme,
            &tr!("Making the film"),
            Some(fraction),
            &tr!("Stop"),
        );
        self.progress.is_cancelled.fetch_or(is_pressed, Relaxed);
        top
    }
}
