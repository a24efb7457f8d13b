//! Finishing large solids off the frame.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy_ecs::prelude::{Mut, Resource, World};
use poncelet_core::board::{Board, Id, ViewKind};
use poncelet_core::view::{LastFinishedMeshes, Staging};
use poncelet_ops::Solid;
use poncelet_solid::Progress;

use super::Job;
use crate::jobs;

/// A frame waits this long for work that it has started, which spares middling solids a frame of lag.
const PATIENCE: Duration = Duration::from_millis(12);
/// Work that the figure has moved on from is worth finishing for so long: it is a step of a live drag.
const GRACE: Duration = Duration::from_millis(400);

#[derive(Resource, Default)]
pub struct SolidJobs {
    order: Option<Order>,
    /// The state of the figure at which the user said stop.
    stopped_at: Option<u64>,
    /// Since when it has been at work without a break.
    busy_since: Option<Instant>,
}

struct Order {
    solids: Vec<(Id, Solid)>,
    progress: Arc<Progress>,
    job: Job<()>,
    started: Instant,
    revision: u64,
    structure: [u64; 2],
}

impl Drop for Order {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

impl SolidJobs {
    /// For how long it has been at work, and the share of the present operation that is done.
    pub fn progress(&self) -> Option<(Duration, f32)> {
        Some((self.busy_since?.elapsed(), self.order.as_ref()?.progress.share()))
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped_at.is_some()
    }

    /// Until the figure changes, or until [`Self::go_on`].
    pub fn stop(&mut self) {
        self.stopped_at = self.order.take().map(|order| order.revision);
    }

    pub fn go_on(&mut self) {
        self.stopped_at = None;
    }

    fn keep_up(&mut self, board: &mut Board<'_>) {
        self.collect(board, Duration::ZERO);
        let (wanted, revision) = (wanted(board), board.objects().revision());
        self.stopped_at.take_if(|at| *at != revision);
        if let Some(order) = &mut self.order {
            order.revision = revision;
            let is_of_use = |(_, own): &(Id, Solid)| wanted.iter().any(|(_, solid)| solid.is(own));
            if order.solids.iter().any(is_of_use) || (!wanted.is_empty() && order.started.elapsed() < GRACE) {
                return;
            }
        }
        if wanted.is_empty() || self.is_stopped() {
            return (self.order, self.busy_since) = (None, None);
        }
        let (progress, started) = (Arc::new(Progress::default()), Instant::now());
        let (solids, shared) = (wanted.clone(), progress.clone());
        let job = Job::start(move || solids.iter().for_each(|(_, solid)| _ = solid.finish(&shared)));
        self.order = Some(Order {
            solids: wanted,
            progress,
            job,
            started,
            revision,
            structure: LastFinishedMeshes::key(board.objects()),
        });
        self.busy_since.get_or_insert(started);
        self.collect(board, PATIENCE);
    }

    fn collect(&mut self, board: &mut Board<'_>, patience: Duration) {
        match self.order.as_mut().map(|order| order.job.progress_within(patience)) {
            Some(jobs::JobStatus::Done(())) => {
                if let Some(order) = self.order.take() {
                    board.kept::<LastFinishedMeshes>().add(order.structure, order.solids.clone());
                }
                self.busy_since = None;
            }
            Some(jobs::JobStatus::Lost) => self.stop(),
            Some(jobs::JobStatus::Running) | None => {}
        }
        board.catch_up();
        board.settle();
    }
}

/// The unfinished solids that are in view, or that something is waiting for.
fn wanted(board: &Board<'_>) -> Vec<(Id, Solid)> {
    let objects = board.objects();
    let views = objects.views().all.iter().filter(|view| view.kind == ViewKind::Solid);
    let staged = board
        .peek::<Staging>()
        .into_iter()
        .flat_map(|own| own.shares.keys())
        .filter_map(|&id| objects.get(id));
    let shown = views
        .flat_map(|view| objects.in_space(view))
        .chain(staged)
        .filter_map(|own| Some((own.id, own.solid()?.clone())));
    shown.chain(board.awaited()).filter(|(_, solid)| solid.is_pending()).collect()
}

pub fn work(world: &mut World) {
    world.resource_scope(|world, mut workshop: Mut<SolidJobs>| workshop.keep_up(&mut Board::new(world)));
}
