//! Polygons and polylines.
//!
//! A position on the outline is given in *laps*: 1 is once round a polygon, or to the end of a
//! polyline and back. Each side takes an equal fraction of a lap, whatever its length.

use glam::DVec2;
use poncelet_math::{Point, Undefined};
use smallvec::SmallVec;

/// A polygon with real, finite corners, or a polyline, which lacks the closing side.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    corners: SmallVec<[DVec2; 12]>,
    is_open: bool,
}

impl Polygon {
    /// Returns the corners, in order.
    #[inline]
    pub fn corners(&self) -> &[DVec2] {
        &self.corners
    }

    /// Returns whether this is a polyline.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// Makes a closed polygon. Fails if a corner is undefined, complex or at infinity.
    #[doc(hidden)]
    pub fn through(points: impl Iterator<Item = Result<Point, Undefined>>) -> Result<Self, Undefined> {
        let corners = points.map(|point| point?.position().ok_or(Undefined::UnrealCorner));
        Ok(Self { corners: corners.collect::<Result<_, _>>()?, is_open: false })
    }

    /// Returns a polyline with the same corners if `is_open`, and otherwise a closed polygon.
    pub(crate) fn open_if(self, is_open: bool) -> Self {
        Self { is_open: is_open && self.corners.len() > 1, ..self }
    }

    /// Returns the two ends of each side, in order.
    #[doc(hidden)]
    #[inline]
    pub fn sides(&self) -> impl ExactSizeIterator<Item = [DVec2; 2]> {
        let count = self.corners.len();
        (0..count - usize::from(self.is_open)).map(move |k| [self.corners[k], self.corners[(k + 1) % count]])
    }

    fn sides_per_lap(&self) -> f64 {
        (self.sides().len() * (1 + usize::from(self.is_open))) as f64
    }

    /// Returns the side that is reached after `laps`, and how far along it, from 0 to 1.
    pub(crate) fn side_at(&self, laps: f64) -> ([DVec2; 2], f64) {
        let laps = laps.rem_euclid(1.0);
        let along = if self.is_open { laps.min(1.0 - laps) } else { laps } * self.sides_per_lap();
        let side = (along as usize).min(self.sides().len() - 1);
        ([self.corners[side], self.corners[(side + 1) % self.corners.len()]], along - side as f64)
    }

    /// Returns the position on the outline that is reached after `laps`.
    pub(crate) fn position_at(&self, laps: f64) -> DVec2 {
        let ([from, to], fraction) = self.side_at(laps);
        from.lerp(to, fraction)
    }

    /// Returns the index of the side that is nearest a position.
    #[doc(hidden)]
    pub fn nearest_side(&self, position: DVec2) -> usize {
        ((self.nearest_parameter(position) * self.sides_per_lap()) as usize).min(self.sides().len() - 1)
    }

    /// Returns the parameter, in laps, of the point of the outline that is nearest a position.
    #[doc(hidden)]
    pub fn nearest_parameter(&self, position: DVec2) -> f64 {
        let feet = self.sides().enumerate().map(|(k, [from, to])| {
            let length_squared = from.distance_squared(to).max(f64::MIN_POSITIVE);
            let along = ((position - from).dot(to - from) / length_squared).clamp(0.0, 1.0);
            (from.lerp(to, along).distance(position), k as f64 + along)
        });
        feet.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, along)| along / self.sides_per_lap())
    }
}
