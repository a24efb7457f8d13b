//! The task pools that jobs run on.
//!
//! Jobs are blocking closures, and some run for minutes. Bevy's global pools may have a single thread each,
//! with a small stack, and an `App` that starts later must still be able to configure them. So jobs have
//! pools of their own, which are built on first use and kept until the process ends.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, PoisonError};

use bevy_tasks::{TaskPool, TaskPoolBuilder};
use poncelet_core::i18n;

/// The workers for ordinary jobs, such as autosave, discovery and films.
pub(super) static GENERAL: Workers = Workers::new("Poncelet job", 4, 32 << 20);

/// The workers for Rhai programs and exact solids. The stack is enough for the deepest data that a program
/// can build; only the part that is used takes memory.
pub(super) static LARGE_STACK: Workers = Workers::new("Poncelet large-stack job", 2, 256 << 20);

/// Threads of one stack size, on which a job never has to queue behind another.
///
/// One [`TaskPool`] is normally enough. A further one is added only if every thread is busy, so that no
/// number of long or blocked jobs can delay autosave.
pub(super) struct Workers {
    thread_name: &'static str,
    threads_per_pool: usize,
    /// The stack size of each thread, in bytes.
    stack_size: usize,
    pools: Mutex<Vec<Pool>>,
}

struct Pool {
    tasks: TaskPool,
    /// Each unfinished job holds a clone, so the reference count tells how many threads are busy.
    busy_token: Arc<()>,
}

impl Pool {
    fn has_idle_thread(&self) -> bool {
        Arc::strong_count(&self.busy_token) - 1 < self.tasks.thread_num()
    }
}

impl Workers {
    pub const fn new(thread_name: &'static str, threads_per_pool: usize, stack_size: usize) -> Self {
        Self { thread_name, threads_per_pool, stack_size, pools: Mutex::new(Vec::new()) }
    }

    /// Starts `work` in the caller's language, and returns the channel on which its result will arrive.
    /// The channel closes without a result if `work` panics, or if no thread can be started.
    pub fn spawn<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Receiver<T> {
        let (sender, receiver) = channel();
        let mut pools = self.pools.lock().unwrap_or_else(PoisonError::into_inner);
        if !pools.iter().any(Pool::has_idle_thread) {
            pools.extend(self.build_pool());
        }
        let Some(pool) = pools.iter().find(|pool| pool.has_idle_thread()) else { return receiver };
        let busy_token = pool.busy_token.clone();
        let language = i18n::current_language();
        let task = pool.tasks.spawn(async move {
            // The language is thread-local, and this thread still has that of its previous job.
            i18n::set_language(language);
            let outcome = catch_unwind(AssertUnwindSafe(work));
            // Released before the result is sent, so that the caller's next job can reuse this thread.
            drop(busy_token);
            if let Ok(result) = outcome {
                // Sending fails only if the job was dropped, and then nobody wants the result.
                sender.send(result).ok();
            }
        });
        task.detach();
        receiver
    }

    /// Returns `None` if the system refuses to start the threads, which Bevy reports by a panic.
    fn build_pool(&self) -> Option<Pool> {
        let builder = TaskPoolBuilder::new()
            .thread_name(self.thread_name.into())
            .num_threads(self.threads_per_pool)
            .stack_size(self.stack_size);
        let tasks = catch_unwind(AssertUnwindSafe(|| builder.build())).ok()?;
        Some(Pool { tasks, busy_token: Arc::default() })
    }
}
