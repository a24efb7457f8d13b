//! Progress reports and cancellation for long operations.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use crate::SolidError;

/// The state that a long operation shares with another thread, which can read its progress and cancel it.
#[derive(Debug, Default)]
pub struct SolidProgress {
    done: AtomicUsize,
    total: AtomicUsize,
    is_cancelled: AtomicBool,
}

impl SolidProgress {
    /// Returns the completed fraction of the current operation, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        (self.done.load(Relaxed) as f32 / self.total.load(Relaxed).max(1) as f32).min(1.0)
    }

    /// Makes the operation stop soon with [`SolidError::Cancelled`].
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    /// Starts counting a new operation of `total` units of work.
    pub(super) fn begin(&self, total: usize) {
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
    }

    /// Records completed work. Fails if the operation has been cancelled.
    pub(super) fn advance(&self, amount: usize) -> Result<(), SolidError> {
        // Only the working thread writes this, so it needs no atomic addition.
        self.done.store(self.done.load(Relaxed) + amount, Relaxed);
        if self.is_cancelled.load(Relaxed) { Err(SolidError::Cancelled) } else { Ok(()) }
    }
}
