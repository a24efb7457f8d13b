//! Numbers and angles.

use poncelet_math::Complex;

/// A complex number. An angle is stored in radians and shown in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    #[doc(hidden)]
    pub value: Complex,
    #[doc(hidden)]
    pub is_angle: bool,
}

impl Number {
    /// Returns the number itself, in radians if it is an angle.
    #[inline]
    pub fn value(self) -> Complex {
        self.value
    }

    /// Makes a number that is not an angle.
    #[doc(hidden)]
    #[inline]
    pub fn scalar(value: Complex) -> Self {
        Self { value, is_angle: false }
    }

    /// Makes an angle from radians.
    #[doc(hidden)]
    #[inline]
    pub fn angle(value: Complex) -> Self {
        Self { value, is_angle: true }
    }

    /// Formats the number for a label, with few enough digits to be read aloud.
    #[doc(hidden)]
    pub fn display_text(self) -> String {
        let digits = |value: f64| match value.abs() {
            _ if self.is_angle => format!("{:.1}", value.abs().to_degrees()),
            size if size < 1e-12 || (0.1..1e6).contains(&size) => format!("{size:.2}"),
            size @ 1e-3..0.1 => format!("{size:.4}"),
            size => format!("{size:.2e}"),
        };
        let Complex { re, im } = self.value;
        let sign = if re <= -1e-12 { "−" } else { "" };
        let unit = if self.is_angle { "°" } else { "" };
        if im.abs() > 1e-9 * re.abs().max(1e-3) {
            let operator = if im < 0.0 { "−" } else { "+" };
            format!("{sign}{}{unit} {operator} {}i{unit}", digits(re), digits(im))
        } else {
            format!("{sign}{}{unit}", digits(re))
        }
    }
}
