//! Whether a visitor is there, as far as touches and the clock can tell.

/// Whether the exhibit has a visitor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Presence {
    /// The piece plays by itself.
    Unattended,
    /// A visitor has taken over, and has done nothing for this many seconds.
    Visited { idle: f64 },
}

impl Presence {
    /// Lets time pass. A contact that keeps still is no activity: it may be a fly, or a defect of the screen.
    pub fn advance(&mut self, seconds: f64, has_activity: bool) {
        match self {
            _ if has_activity => *self = Self::Visited { idle: 0.0 },
            Self::Visited { idle } => *idle += seconds,
            Self::Unattended => {}
        }
    }

    /// Returns the seconds until the piece starts again, once the visitor has been idle for `idle_seconds`.
    pub fn countdown(self, idle_seconds: f64, countdown_seconds: f64) -> Option<f64> {
        let Self::Visited { idle } = self else { return None };
        (idle >= idle_seconds).then_some(idle_seconds + countdown_seconds - idle)
    }
}
