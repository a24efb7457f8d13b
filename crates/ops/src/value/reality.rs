//! The real objects that are drawn for complex ones.

use crate::Value;

/// How the object that is drawn relates to the value that it represents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reality {
    /// The value is real, and is drawn itself.
    Real,
    /// The real image of an element with complex coordinates.
    Complex,
    /// The counterpart of a conic that has no real point.
    NoRealPoints,
}

impl Value {
    /// Returns whether this is a point, line, conic or cubic whose coordinates are not real at any scale.
    #[doc(hidden)]
    #[inline]
    pub fn is_complex(&self) -> bool {
        match self {
            Self::Point(point) => point.is_complex(),
            Self::Straight(linear) => linear.is_complex(),
            Self::Conic(conic) => !conic.has_real_entries() && conic.principal_form().is_none(),
            Self::Cubic(cubic) => cubic.implicit_curve().is_none(),
            _ => false,
        }
    }

    /// Returns the real object to draw for this value, or `None` if the value itself can be drawn.
    #[doc(hidden)]
    pub fn real_representative(&self) -> Option<(Self, Reality)> {
        let image = match self {
            Self::Conic(conic) if let Some(counterpart) = conic.real_counterpart() => {
                return Some((counterpart.into(), Reality::NoRealPoints));
            }
            _ if !self.is_complex() => return None,
            Self::Point(point) => point.real_image().map(Self::from),
            Self::Straight(linear) => linear.real_image().map(Self::from),
            Self::Conic(conic) => conic.real_image().map(Self::from),
            Self::Cubic(cubic) => cubic.real_image().map(Self::Cubic),
            _ => return None,
        };
        let image = image.unwrap_or_else(Self::Undefined);
        Some(image.real_representative().unwrap_or((image, Reality::Complex)))
    }

    /// Returns the complex conjugate, or `None` if the value is not complex.
    #[doc(hidden)]
    pub fn conjugate(&self) -> Option<Self> {
        match self {
            _ if !self.is_complex() => None,
            Self::Point(point) => point.conjugate().ok().map(Self::from),
            Self::Straight(linear) => linear.conjugate().ok().map(Self::from),
            Self::Conic(conic) => conic.conjugate().ok().map(Self::from),
            Self::Cubic(cubic) => Some(Self::Cubic(cubic.conjugate())),
            _ => None,
        }
    }
}
