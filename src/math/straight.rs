use std::ops::RangeInclusive;

use glam::DVec2;

use super::{Line, Point, Triple, Undefined, tolerance};

/// How much of its line a [`Straight`] takes up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    Line,
    Ray,
    Segment,
}

/// A line, a ray or a segment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Straight {
    line: Line,
    /// The points it was drawn from and towards, which also carry whatever rides on it.
    ends: Option<[Point; 2]>,
    extent: Extent,
}

/// A scale along a real [`Straight`]: the number t stands for `start + t * step`.
#[derive(Clone, Debug)]
pub(crate) struct Ruler {
    pub start: DVec2,
    pub step: DVec2,
    /// The part that is taken up.
    pub span: RangeInclusive<f64>,
}

impl Straight {
    /// The whole line that carries it.
    pub fn line(&self) -> Line {
        self.line
    }

    pub(crate) fn through(from: Point, to: Point, extent: Extent) -> Result<Self, Undefined> {
        Ok(Self { line: from.join(to)?, ends: Some([from, to]), extent })
    }

    /// The oriented `line`, drawn from its point `from` in the direction of `directed`.
    pub(crate) fn from_point(from: Point, line: Line, directed: Line) -> Self {
        let Triple { x: a, y: b, .. } = directed.triple();
        let towards = Point::new(Triple::new(b, -a, super::ZERO)).ok();
        Self { line, ends: from.affine().and(towards).map(|to| [from, to]), extent: Extent::Line }
    }

    pub(crate) fn extent(&self) -> Extent {
        self.extent
    }

    pub(crate) fn ends(&self) -> Option<[Point; 2]> {
        self.ends
    }

    /// The line as it points on the paper. [`Self::line`] turns continuously instead, and so
    /// points backwards once one of its ends has passed through infinity.
    pub(crate) fn directed(&self) -> Line {
        let joined = self.ends.and_then(|[from, to]| from.upright().join(to.upright()).ok());
        joined.unwrap_or(self.line)
    }

    /// None if there is nothing of it on the real paper.
    pub(crate) fn ruler(&self) -> Option<Ruler> {
        let (before, after) = (f64::NEG_INFINITY, f64::INFINITY);
        let by_ends = self.ends.and_then(|[from, to]| match (from.position(), to.position()) {
            (Some(start), Some(end)) => Some((start, end - start, 0.0, 1.0)),
            (Some(start), None) => Some((start, to.heading()?, 0.0, after)),
            (None, Some(end)) => Some((end, -from.heading()?, before, 0.0)),
            (None, None) => None,
        });
        let (start, step, span) = match (by_ends, self.extent) {
            (Some((start, step, ..)), Extent::Line) => (start, step, before..=after),
            (Some((start, step, first, _)), Extent::Ray) => (start, step, first..=after),
            (Some((start, step, first, last)), Extent::Segment) => (start, step, first..=last),
            (None, Extent::Line) => {
                let (start, step) = self.line.course()?;
                (start, step, before..=after)
            }
            (None, _) => return None,
        };
        Some(Ruler { start, step, span })
    }

    /// Whether a point of the carrying line is within the ends.
    pub(crate) fn reaches(&self, point: Point) -> bool {
        if self.extent == Extent::Line {
            return true;
        }
        let Some(ruler) = self.ruler() else { return false };
        let Some(place) = point.position() else {
            return point.heading().is_some() && !(ruler.span.end() - ruler.span.start()).is_finite();
        };
        let reading = ruler.reading(place);
        (reading - ruler.clamp(reading)).abs() <= tolerance::HIT
    }
}

impl From<Line> for Straight {
    fn from(line: Line) -> Self {
        Self { line, ends: None, extent: Extent::Line }
    }
}

impl Ruler {
    pub fn place(&self, reading: f64) -> DVec2 {
        self.start + self.step * reading
    }

    /// The reading at the foot of the perpendicular from a place.
    pub fn reading(&self, place: DVec2) -> f64 {
        (place - self.start).dot(self.step) / self.step.length_squared()
    }

    pub fn clamp(&self, reading: f64) -> f64 {
        reading.clamp(*self.span.start(), *self.span.end())
    }

    pub fn nearest(&self, place: DVec2) -> DVec2 {
        self.place(self.clamp(self.reading(place)))
    }
}
