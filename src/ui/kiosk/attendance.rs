//! Whether somebody is there, as far as touches and the clock can tell.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Attendance {
    /// The piece plays by itself.
    Alone,
    /// For so many seconds, nobody has done anything.
    Visited { idle: f64 },
}

impl Attendance {
    /// A finger that keeps still is no sign of life: it may be a fly, or a fault of the screen.
    pub fn pass(&mut self, seconds: f64, has_stirred: bool) {
        match self {
            _ if has_stirred => *self = Self::Visited { idle: 0.0 },
            Self::Visited { idle } => *idle += seconds,
            Self::Alone => {}
        }
    }

    /// The seconds to the reset, once the countdown has begun.
    pub fn countdown(self, [patience, countdown]: [f64; 2]) -> Option<f64> {
        let Self::Visited { idle } = self else { return None };
        (idle >= patience).then_some(patience + countdown - idle)
    }
}
