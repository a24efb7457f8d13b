use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use crate::SolidError;

/// How far a long piece of work has come, for another thread to read; and that thread's way to stop it.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicUsize,
    total: AtomicUsize,
    is_cancelled: AtomicBool,
}

impl Progress {
    /// Of the operation at hand, from 0 to 1.
    pub fn share(&self) -> f32 {
        (self.done.load(Relaxed) as f32 / self.total.load(Relaxed).max(1) as f32).min(1.0)
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    pub(super) fn begin(&self, total: usize) {
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
    }

    pub(super) fn advance(&self, by: usize) -> Result<(), SolidError> {
        // Only the thread that works writes this.
        self.done.store(self.done.load(Relaxed) + by, Relaxed);
        if self.is_cancelled.load(Relaxed) { Err(SolidError::Cancelled) } else { Ok(()) }
    }
}
