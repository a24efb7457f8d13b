//! A film that is being written, off the frame.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::time::Duration;

use poncelet_core::board::Board;
use poncelet_core::command::Error;
use poncelet_core::i18n::tr;
use poncelet_io::export::{Backdrop, Film};
use poncelet_io::jobs::{Job, JobStatus};

use crate::render::{Gpu, Offscreen};
use crate::ui::shell::wake_timer;
use crate::ui::{UiContext, widgets};

pub(crate) struct Filming {
    job: Job<Result<(), Error>>,
    path: PathBuf,
    gauge: Arc<Gauge>,
}

#[derive(Default)]
struct Gauge {
    /// The bits of the share that is done.
    share: AtomicU32,
    is_stopped: AtomicBool,
}

impl Filming {
    /// Of a copy of the figure, so that work can go on.
    pub fn start(surface: &mut UiContext<'_>, film: Film, gpu: Gpu, path: PathBuf) -> Self {
        let (mut copy, gauge) = (surface.board().copy(), Arc::new(Gauge::default()));
        let (shared, target) = (gauge.clone(), path.clone());
        let job = Job::start(move || {
            let mut offscreen = Offscreen::new(gpu);
            let mut report = |share: f32| {
                shared.share.store(share.to_bits(), Relaxed);
                !shared.is_stopped.load(Relaxed)
            };
            film.write(
                &mut Board::new(&mut copy),
                &target,
                &mut |scenes| Ok(offscreen.draw(scenes, Backdrop::Paper)?.pixels),
                &mut report,
            )
        });
        Self { job, path, gauge }
    }

    /// Returns its top; or None once it is over, and has said how that was.
    pub fn show(&mut self, surface: &mut UiContext<'_>, floor: f32) -> Option<f32> {
        surface.bench_mut().notice = Some(match self.job.progress() {
            JobStatus::Done(Ok(())) => {
                tr!("Saved {name}", name = self.path.file_name().unwrap_or_default().display())
            }
            JobStatus::Done(Err(error)) => {
                poncelet_core::command::print::findings::capitalised(&error.advice())
            }
            JobStatus::Lost => tr!("The film could not be made"),
            JobStatus::Running => {
                wake_timer::wake_within(surface.world, Duration::from_millis(200));
                let (share, float) = (
                    f32::from_bits(self.gauge.share.load(Relaxed)),
                    widgets::Float::above(surface.egui, "filming", floor),
                );
                let (top, is_pressed) = float.progress(
                    surface.egui,
                    &surface.theme,
                    &tr!("Making the film"),
                    Some(share),
                    &tr!("Stop"),
                );
                self.gauge.is_stopped.fetch_or(is_pressed, Relaxed);
                return Some(top);
            }
        });
        surface.egui.request_repaint();
        None
    }
}
