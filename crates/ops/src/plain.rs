//! The values that need no geometry of their own.

use std::sync::Arc;

use glam::DVec2;
use poncelet_math::{Complex, Point, Undefined};
use smallvec::SmallVec;

/// A complex number. An angle is in radians, and is shown in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    #[doc(hidden)]
    pub value: Complex,
    #[doc(hidden)]
    pub is_angle: bool,
}

/// A polygon with real, finite corners; or a polyline, which lacks the last side.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    corners: SmallVec<[DVec2; 12]>,
    is_open: bool,
}

/// Many real points, such as the attractor of an iterated function system.
#[derive(Clone, Debug, PartialEq)]
pub struct PointSet(pub(super) Arc<[DVec2]>);

/// Words, with the present values of any objects among them.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub(crate) words: Arc<str>,
    /// The left end of its baseline. A mere quotation has none.
    #[doc(hidden)]
    pub place: Option<DVec2>,
}

impl Number {
    /// The number itself.
    pub fn value(self) -> Complex {
        self.value
    }

    #[doc(hidden)]
    pub fn plain(value: Complex) -> Self {
        Self { value, is_angle: false }
    }

    #[doc(hidden)]
    pub fn angle(value: Complex) -> Self {
        Self { value, is_angle: true }
    }

    /// To the digits that a class would read out.
    #[doc(hidden)]
    pub fn reading(self) -> String {
        let digits = |value: f64| match value.abs() {
            _ if self.is_angle => format!("{:.1}", value.abs().to_degrees()),
            size if size < 1e-12 || (0.1..1e6).contains(&size) => format!("{size:.2}"),
            size @ 1e-3..0.1 => format!("{size:.4}"),
            size => format!("{size:.2e}"),
        };
        let Complex { re, im } = self.value;
        let (sign, unit) = (if re <= -1e-12 { "−" } else { "" }, if self.is_angle { "°" } else { "" });
        match im.abs() > 1e-9 * re.abs().max(1e-3) {
            false => format!("{sign}{}{unit}", digits(re)),
            true => format!(
                "{sign}{}{unit} {} {}i{unit}",
                digits(re),
                if im < 0.0 { "−" } else { "+" },
                digits(im)
            ),
        }
    }
}

impl Polygon {
    /// The corners, in order.
    pub fn corners(&self) -> &[DVec2] {
        &self.corners
    }

    /// Whether it is a polyline.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    #[doc(hidden)]
    pub fn through(points: impl Iterator<Item = Result<Point, Undefined>>) -> Result<Self, Undefined> {
        let corners = points.map(|point| point?.position().ok_or(Undefined::UnrealCorner));
        Ok(Self { corners: corners.collect::<Result<_, _>>()?, is_open: false })
    }

    pub(super) fn open_if(self, is_open: bool) -> Self {
        Self { is_open: is_open && self.corners.len() > 1, ..self }
    }

    #[doc(hidden)]
    pub fn sides(&self) -> impl ExactSizeIterator<Item = [DVec2; 2]> {
        let count = self.corners.len();
        (0..count - usize::from(self.is_open)).map(move |k| [self.corners[k], self.corners[(k + 1) % count]])
    }

    /// How many sides a lap takes. That of a polyline goes there and back.
    fn lap(&self) -> f64 {
        (self.sides().len() * (1 + usize::from(self.is_open))) as f64
    }

    /// The side that so many laps end on, and the share of it that is behind them.
    pub(super) fn side_at(&self, laps: f64) -> ([DVec2; 2], f64) {
        let (laps, count) = (laps.rem_euclid(1.0), self.corners.len());
        let along = if self.is_open { laps.min(1.0 - laps) } else { laps } * self.lap();
        let side = (along as usize).min(self.sides().len() - 1);
        ([self.corners[side], self.corners[(side + 1) % count]], along - side as f64)
    }

    /// The place after so many laps, in which each side has an equal share.
    pub(super) fn place(&self, laps: f64) -> DVec2 {
        let ([from, to], share) = self.side_at(laps);
        from.lerp(to, share)
    }

    #[doc(hidden)]
    pub fn side_nearest(&self, place: DVec2) -> usize {
        ((self.nearest(place) * self.lap()) as usize).min(self.sides().len() - 1)
    }

    /// The laps to the point of its outline that is nearest a place.
    #[doc(hidden)]
    pub fn nearest(&self, place: DVec2) -> f64 {
        let feet = self.sides().enumerate().map(|(k, [from, to])| {
            let along = ((place - from).dot(to - from) / from.distance_squared(to).max(f64::MIN_POSITIVE))
                .clamp(0.0, 1.0);
            (from.lerp(to, along).distance(place), k as f64 + along)
        });
        feet.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, along)| along / self.lap())
    }
}

impl PointSet {
    /// The points, in no order.
    pub fn places(&self) -> &[DVec2] {
        &self.0
    }
}

impl Text {
    /// What it reads.
    pub fn as_str(&self) -> &str {
        &self.words
    }
}
