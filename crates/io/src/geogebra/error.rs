//! The ways in which importing one step can fail.

use poncelet_core::board::Refusal;
use poncelet_core::command::{Error, ErrorKind};
use poncelet_core::i18n::tr;

/// The suggestion for any file that is refused.
pub(super) const REPAIR: &str = "save it again from GeoGebra, or fetch it again";

/// Why a step of the construction could not be imported. The text is the reason, for the user.
pub(super) enum StepError {
    /// Poncelet has no equivalent. The object is kept at its stored value, and the import goes on.
    Unsupported(String),
    /// The whole file is refused, with an error of this kind.
    Fatal(ErrorKind, String),
}

pub(super) type StepResult<T> = Result<T, StepError>;

/// Fails with [`StepError::Unsupported`], and translates the reason.
pub(super) fn unsupported<T>(reason: impl Into<String>) -> StepResult<T> {
    Err(StepError::Unsupported(tr(reason.into())))
}

impl StepError {
    /// Refuses a file that contradicts itself.
    pub fn invalid(cause: String) -> Self {
        Self::Fatal(ErrorKind::InvalidFile, cause)
    }

    /// Refuses a file that is past one of the limits.
    pub fn limit(cause: String) -> Self {
        Self::Fatal(ErrorKind::LimitExceeded, cause)
    }
}

impl From<Refusal> for StepError {
    fn from(refusal: Refusal) -> Self {
        let cause = refusal.to_string();
        Self::Fatal(Error::from(refusal).kind(), cause)
    }
}
