//! The handle to a closure that runs in the background.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

use super::workers::{GENERAL, LARGE_STACK, Workers};

/// A closure that runs on a task pool, in the language of the thread that started it.
///
/// Dropping a job discards its result, but cannot interrupt the closure. Work that should stop early must
/// watch a flag of its own, as [`SolidJobs`](super::solids::SolidJobs) does.
pub struct Job<T>(Mutex<Receiver<T>>);

/// The state of a [`Job`] at the moment when it is polled.
pub enum JobStatus<T> {
    Running,
    Done(T),
    /// There is no result: the job panicked, no thread could be started, or the result was already taken.
    Lost,
}

impl<T: Send + 'static> Job<T> {
    /// Starts `work` at once, however many other jobs are running.
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self::start_on(&GENERAL, work)
    }

    /// Starts `work` on a thread whose stack allows very deep recursion.
    pub(crate) fn start_with_large_stack(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self::start_on(&LARGE_STACK, work)
    }

    pub(super) fn start_on(workers: &Workers, work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self(Mutex::new(workers.spawn(work)))
    }

    /// Blocks until the job ends, and returns its result, or `None` if it is [lost](JobStatus::Lost).
    pub fn wait(self) -> Option<T> {
        self.0.into_inner().ok()?.recv().ok()
    }

    /// Polls the job without blocking.
    pub fn progress(&mut self) -> JobStatus<T> {
        self.progress_within(Duration::ZERO)
    }

    /// Polls the job, and waits at most `timeout` for it to end.
    pub fn progress_within(&mut self, timeout: Duration) -> JobStatus<T> {
        match self.0.get_mut().map(|receiver| receiver.recv_timeout(timeout)) {
            Ok(Ok(result)) => JobStatus::Done(result),
            Ok(Err(RecvTimeoutError::Timeout)) => JobStatus::Running,
            _ => JobStatus::Lost,
        }
    }
}
