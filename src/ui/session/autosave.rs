//! Keeps a copy of unsaved work. A frame only copies the figure; another thread writes it out.

use std::path::Path;
use std::time::Duration;

use bevy::prelude::{Real, Time, World};
use poncelet_core::board::{Board, Objects, Stamp};
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;
use poncelet_io::document::drafts::Draft;
use poncelet_io::jobs::{Job, JobStatus};
use poncelet_io::settings::home::Home;

use crate::input::{ActiveGestures, Bench};
use crate::ui::shell::wake_timer;

/// Seconds from a change to its copy: once the hands are off, and at the latest.
const SOON: f64 = 1.0;
const LATEST: f64 = 3.0;
/// A copy of more objects would be felt under a finger. So it waits for the hands, and the larger, the longer.
const UNFELT: usize = 5000;
/// After a failure.
const AGAIN: f64 = 30.0;

type Written = (Option<Draft>, Result<(), Error>);

#[derive(Default)]
pub(crate) struct Autosave {
    home: Option<Home>,
    /// The job has it while it runs.
    draft: Option<Draft>,
    job: Option<Job<Written>>,
    /// What the last copy was of, and since when the figure has been another.
    copied: Option<(u64, Option<Stamp>)>,
    changed: Option<f64>,
    failed: Option<f64>,
}

impl Autosave {
    pub fn new(home: Option<&Home>) -> Self {
        Self { home: home.cloned(), ..Self::default() }
    }

    /// Goes on with a draft that a crash has left.
    pub fn take_over(&mut self, draft: Draft) {
        self.discard();
        self.draft = Some(draft);
    }

    /// For work that has been saved or given up.
    pub fn discard(&mut self) {
        let written = self.job.take().and_then(Job::wait).and_then(|(draft, _)| draft);
        written.or(self.draft.take()).into_iter().for_each(Draft::discard);
        (self.copied, self.changed, self.failed) = (None, None, None);
    }

    pub fn keep_up(&mut self, world: &mut World, origin: Option<&Path>) {
        let Some(home) = self.home.clone() else { return };
        let now = world.resource::<Time<Real>>().elapsed_secs_f64();
        self.collect(world, now);
        let state = Some((Objects::new(world).revision(), Objects::new(world).stamp()));
        let is_same = |known: &(u64, Option<Stamp>)| {
            state.as_ref().is_some_and(|own| own == known || (own.1.is_some() && own.1 == known.1))
        };
        if !self.copied.as_ref().is_some_and(is_same) || self.failed.is_some_and(|then| now - then > AGAIN) {
            let delay = delay(Objects::new(world).count(), world.resource::<ActiveGestures>().are_off());
            if now - *self.changed.get_or_insert(now) >= delay && self.job.is_none() {
                let (copy, draft, origin) =
                    (Board::new(world).copy(), self.draft.take(), origin.map(Path::to_owned));
                self.job = Some(Job::start(move || match draft.map_or_else(|| Draft::new(&home), Ok) {
                    Ok(draft) => {
                        let outcome = draft.write(Objects::new(&copy), origin.as_deref());
                        (Some(draft), outcome)
                    }
                    Err(error) => (None, Err(error)),
                }));
                (self.copied, self.changed, self.failed) = (state, None, self.failed.and(Some(now)));
            }
        } else {
            self.changed = None;
        }
        if self.job.is_some() || self.changed.is_some() {
            wake_timer::wake_within(world, Duration::from_secs_f64(SOON));
        }
    }

    fn collect(&mut self, world: &mut World, now: f64) {
        let outcome;
        (self.draft, outcome) = match self.job.as_mut().map(Job::progress) {
            None | Some(JobStatus::Running) => return,
            Some(JobStatus::Done(written)) => written,
            Some(JobStatus::Lost) => (
                None,
                Err(Error::new(
                    ErrorKind::InvalidArgument,
                    "no thread could be started",
                    "close other programs",
                )),
            ),
        };
        self.job = None;
        // It is said once, and not at every stroke.
        if let (Err(error), None) = (&outcome, self.failed) {
            world.resource_mut::<Bench>().notice =
                Some(tr!("Your work is not being saved by itself. {fault}", fault = error.headline()));
            world.write_message(bevy::window::RequestRedraw);
        }
        self.failed = outcome.is_err().then_some(now);
    }
}

fn delay(objects: usize, hands_are_off: bool) -> f64 {
    match hands_are_off {
        true => SOON * (objects as f64 / UNFELT as f64).max(1.0),
        false if objects <= UNFELT => LATEST,
        false => f64::INFINITY,
    }
}
