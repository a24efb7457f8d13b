//! Round numbers for grid lines and the ticks of axes.

/// The smallest distance between grid lines, in pixels at density 1.
pub(super) const MIN_GRID_PIXELS: f64 = 38.0;

/// A spacing of 1, 2 or 5 times a power of ten, in world units.
#[derive(Clone, Copy)]
pub(super) struct GridSpacing {
    digit: i64,
    exponent: i32,
}

impl GridSpacing {
    /// Returns the smallest spacing that is not below `min`.
    pub fn at_least(min: f64) -> Self {
        let exponent = min.log10().floor() as i32;
        let candidates = [1, 2, 5].map(|digit| Self { digit, exponent });
        candidates
            .into_iter()
            .find(|spacing| spacing.step() >= min)
            .unwrap_or(Self { digit: 1, exponent: exponent + 1 })
    }

    /// Returns the spacing of the grid in a view with `scale` pixels per world unit.
    pub fn for_scale(scale: f64, density: f64) -> Self {
        Self::at_least(MIN_GRID_PIXELS * density / scale)
    }

    pub fn step(self) -> f64 {
        self.times(1)
    }

    /// Returns a multiple of the spacing. It is parsed from decimal digits, so that three tenths prints
    /// as 0.3.
    pub fn times(self, count: i64) -> f64 {
        format!("{}e{}", count * self.digit, self.exponent).parse().unwrap_or(0.0)
    }

    /// Returns the multiples between two values in either order, each as its count and its value.
    pub fn multiples_between(self, from: f64, to: f64) -> impl Iterator<Item = (i64, f64)> {
        let step = self.step();
        ((from.min(to) / step).ceil() as i64..=(from.max(to) / step).floor() as i64)
            .map(move |count| (count, self.times(count)))
    }
}

/// Formats a round number with a true minus sign, and with an exponent if it is very large or very small.
pub(super) fn format_number(value: f64) -> String {
    let is_moderate = value == 0.0 || (1e-4..1e7).contains(&value.abs());
    if is_moderate { value.to_string() } else { format!("{value:e}") }.replace('-', "−")
}
