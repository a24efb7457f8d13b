//! Work that must not hold up a frame. This is the only place that starts a thread.

pub mod solids;

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use poncelet_core::i18n;

/// Enough for the deepest data that a program can build. Only what is used takes memory.
const STACK: usize = 256 << 20;

pub struct Job<T>(Mutex<Receiver<T>>);

pub enum JobStatus<T> {
    Running,
    Done(T),
    /// No thread could be had, or it died.
    Lost,
}

impl<T: Send + 'static> Job<T> {
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let ((sender, receiver), language) = (channel(), i18n::spoken());
        // A failure drops the sender, which is how it is noticed.
        std::thread::Builder::new()
            .stack_size(STACK)
            .spawn(move || {
                i18n::speak(language);
                sender.send(work()).ok();
            })
            .ok();
        Self(receiver.into())
    }

    /// None if it was lost.
    pub fn wait(self) -> Option<T> {
        self.0.into_inner().ok()?.recv().ok()
    }

    pub fn progress(&mut self) -> JobStatus<T> {
        self.progress_within(Duration::ZERO)
    }

    pub fn progress_within(&mut self, patience: Duration) -> JobStatus<T> {
        match self.0.get_mut().map(|receiver| receiver.recv_timeout(patience)) {
            Ok(Ok(result)) => JobStatus::Done(result),
            Ok(Err(RecvTimeoutError::Timeout)) => JobStatus::Running,
            _ => JobStatus::Lost,
        }
    }
}
