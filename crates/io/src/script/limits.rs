//! The limits on a program's time, memory and output.

use std::time::Duration;

use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;

pub(super) const MAX_DURATION: Duration = Duration::from_secs(20);
/// The limit on the objects that one program adds to the board.
pub(super) const MAX_OBJECTS: usize = 100_000;
pub(super) const MAX_REQUESTS: usize = 300_000;
/// The limit on the operations of Rhai's interpreter.
pub(super) const MAX_STEPS: u64 = 20_000_000;
pub(super) const MAX_CALL_DEPTH: usize = 200;
pub(super) const MAX_TEXT_LENGTH: usize = 100_000;
pub(super) const MAX_LIST_LENGTH: usize = 100_000;
/// The limit on the growth of the process's resident memory while a program runs.
pub(super) const MAX_MEGABYTES: usize = 1000;

/// Returns the error for a program that went past a limit, such as "20 seconds".
pub(super) fn past_limit(what: impl std::fmt::Display) -> Error {
    Error::new(
        ErrorKind::LimitExceeded,
        tr!("the program went past its limit of {what}", what = tr(what)),
        "look for a loop with no end, or make the work smaller",
    )
}

/// Returns the error for a program that ran longer than [`MAX_DURATION`].
pub(super) fn out_of_time() -> Error {
    past_limit(tr!("{limit} seconds", limit = MAX_DURATION.as_secs()))
}
