//! Computing the meshes of large solids in the background.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy_ecs::prelude::{Mut, Resource, World};
use poncelet_core::board::{Board, Id, ViewKind};
use poncelet_core::view::{LastFinishedMeshes, StoryOverlay};
use poncelet_ops::Solid;
use poncelet_solid::SolidProgress;

use super::job::{Job, JobStatus};

/// How long a frame waits for a batch that it has just started. This spares medium solids a frame of lag.
const SAME_FRAME_WAIT: Duration = Duration::from_millis(12);
/// How long a batch may run although the figure has moved on. Its result is still a step of a live drag.
const OUTDATED_GRACE: Duration = Duration::from_millis(400);

/// Computes the pending solids of a board in the background, one batch at a time.
#[derive(Resource, Default)]
pub struct SolidJobs {
    batch: Option<SolidBatch>,
    /// The revision of the figure at which the user stopped the work.
    stopped_at: Option<u64>,
    /// When the current unbroken run of batches began.
    busy_since: Option<Instant>,
}

/// The solids that one job is computing. Dropping the batch cancels the job.
struct SolidBatch {
    solids: Vec<(Id, Solid)>,
    progress: Arc<SolidProgress>,
    job: Job<()>,
    started: Instant,
    /// The latest revision of the figure that was seen while the batch ran.
    revision: u64,
    /// The key under which the results go into [`LastFinishedMeshes`].
    mesh_key: [u64; 2],
}

impl SolidBatch {
    fn start(board: &Board<'_>, solids: Vec<(Id, Solid)>) -> Self {
        let started = Instant::now();
        let progress = Arc::new(SolidProgress::default());
        let job = Job::start_with_large_stack({
            let solids = solids.clone();
            let progress = progress.clone();
            move || {
                for (_, solid) in &solids {
                    // The solid stores its mesh, or the reason why it has none.
                    _ = solid.mesh_with_progress(&progress);
                }
            }
        });
        let objects = board.objects();
        let mesh_key = LastFinishedMeshes::key(objects);
        Self { solids, progress, job, started, revision: objects.revision(), mesh_key }
    }

    /// Returns whether the batch should go on, given the solids that are needed now.
    fn is_worth_finishing(&self, pending: &[(Id, Solid)]) -> bool {
        let is_needed = |solid: &Solid| pending.iter().any(|(_, needed)| needed.ptr_eq(solid));
        self.solids.iter().any(|(_, solid)| is_needed(solid))
            || (!pending.is_empty() && self.started.elapsed() < OUTDATED_GRACE)
    }
}

impl Drop for SolidBatch {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

impl SolidJobs {
    /// Returns how long the work has been going on, and the fraction of the current operation that is done.
    /// Returns `None` when nothing is being computed.
    pub fn progress(&self) -> Option<(Duration, f32)> {
        Some((self.busy_since?.elapsed(), self.batch.as_ref()?.progress.fraction()))
    }

    /// Returns whether the work has been halted by [`Self::stop`].
    pub fn is_stopped(&self) -> bool {
        self.stopped_at.is_some()
    }

    /// Cancels the current batch, and starts no other until the figure changes or [`Self::resume`] is called.
    pub fn stop(&mut self) {
        self.stopped_at = self.batch.take().map(|batch| batch.revision);
    }

    /// Lets the work start again after [`Self::stop`].
    pub fn resume(&mut self) {
        self.stopped_at = None;
    }

    fn update(&mut self, board: &mut Board<'_>) {
        self.collect_results(board, Duration::ZERO);
        let pending = pending_solids(board);
        let revision = board.objects().revision();
        self.stopped_at.take_if(|stopped_at| *stopped_at != revision);
        if let Some(batch) = &mut self.batch {
            batch.revision = revision;
            if batch.is_worth_finishing(&pending) {
                return;
            }
        }
        self.batch = None;
        if pending.is_empty() || self.is_stopped() {
            self.busy_since = None;
            return;
        }
        let batch = self.batch.insert(SolidBatch::start(board, pending));
        self.busy_since.get_or_insert(batch.started);
        self.collect_results(board, SAME_FRAME_WAIT);
    }

    /// Waits at most `timeout` for the batch, and evaluates whatever depends on the solids finished so far.
    fn collect_results(&mut self, board: &mut Board<'_>, timeout: Duration) {
        match self.batch.as_mut().map(|batch| batch.job.progress_within(timeout)) {
            Some(JobStatus::Done(())) => {
                if let Some(batch) = self.batch.take() {
                    board
                        .resource_or_default::<LastFinishedMeshes>()
                        .add(batch.mesh_key, batch.solids.clone());
                }
                self.busy_since = None;
            }
            Some(JobStatus::Lost) => self.stop(),
            Some(JobStatus::Running) | None => {}
        }
        board.resume_waiting_objects();
        board.evaluate();
    }
}

/// Returns the unfinished solids that are in view, or that another object is waiting for.
fn pending_solids(board: &Board<'_>) -> Vec<(Id, Solid)> {
    let objects = board.objects();
    let views = objects.views().all.iter().filter(|view| view.kind == ViewKind::Solid);
    let staged = board
        .get_resource::<StoryOverlay>()
        .into_iter()
        .flat_map(|staging| staging.reveal_fractions.keys())
        .filter_map(|&id| objects.get(id));
    let shown = views
        .flat_map(|view| objects.shown_in_space(view))
        .chain(staged)
        .filter_map(|object| Some((object.id, object.solid()?.clone())));
    shown.chain(board.awaited_solids()).filter(|(_, solid)| solid.is_pending()).collect()
}

/// The system that collects finished solids and starts work on pending ones. It runs once in each frame.
pub fn update_solid_jobs(world: &mut World) {
    world.resource_scope(|world, mut jobs: Mut<SolidJobs>| jobs.update(&mut Board::new(world)));
}

#[cfg(test)]
mod tests {
    use poncelet_core::testing::{figure, sphere_obj};

    use super::*;
    use crate::mesh_import;

    #[test]
    fn dropping_a_batch_cancels_its_solids() {
        let mut figure = figure("A = (0, 0)");
        let batch = SolidBatch::start(&figure.board(), Vec::new());
        let progress = batch.progress.clone();
        let balls =
            [2.0, 3.0].map(|radius| mesh_import::read(sphere_obj(radius, 8).as_bytes()).unwrap().solid);
        let union = Solid::union(balls).unwrap();
        drop(batch);
        assert!(union.mesh_with_progress(&progress).is_err());
        assert!(union.mesh().is_ok());
    }
}
