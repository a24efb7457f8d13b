//! What stands on the real paper for a value that is not there itself.

use crate::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reality {
    Real,
    /// The real image of an element with complex coordinates.
    Complex,
    /// The counterpart of a conic that has no real point.
    Pointless,
}

impl Value {
    #[doc(hidden)]
    pub fn is_complex(&self) -> bool {
        match self {
            Self::Point(point) => point.is_complex(),
            Self::Straight(straight) => straight.is_complex(),
            Self::Conic(conic) => !conic.has_real_entries() && conic.principal().is_none(),
            Self::Cubic(cubic) => cubic.plane_curve().is_none(),
            _ => false,
        }
    }

    /// What is drawn in its place; None if that is the value itself.
    #[doc(hidden)]
    pub fn stand_in(&self) -> Option<(Self, Reality)> {
        let image = match self {
            Self::Conic(conic) if let Some(counterpart) = conic.real_counterpart() => {
                return Some((counterpart.into(), Reality::Pointless));
            }
            _ if !self.is_complex() => return None,
            Self::Point(point) => point.real_image().map(Self::from),
            Self::Straight(straight) => straight.real_image().map(Self::from),
            Self::Conic(conic) => conic.real_image().map(Self::from),
            Self::Cubic(cubic) => cubic.real_image().map(Self::Cubic),
            _ => return None,
        };
        let image = image.unwrap_or_else(Self::Undefined);
        Some(image.stand_in().unwrap_or((image, Reality::Complex)))
    }

    /// None unless it is complex.
    #[doc(hidden)]
    pub fn conjugate(&self) -> Option<Self> {
        match self {
            _ if !self.is_complex() => None,
            Self::Point(point) => point.conjugate().ok().map(Self::from),
            Self::Straight(straight) => straight.conjugate().ok().map(Self::from),
            Self::Conic(conic) => conic.conjugate().ok().map(Self::from),
            Self::Cubic(cubic) => Some(Self::Cubic(cubic.conjugate())),
            _ => None,
        }
    }
}
