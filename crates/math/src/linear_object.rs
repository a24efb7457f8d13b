use std::ops::RangeInclusive;

use glam::DVec2;

use crate::{Line, Map, Point, Triple, Undefined, ZERO, tolerance};

/// How much of its line a [`LinearObject`] takes up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Line,
    Ray,
    Segment,
    Vector,
    /// All but the segment between its ends, as when a map has taken a segment through infinity.
    Outside,
}

/// A line, a ray, a segment or a vector.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LinearObject {
    line: Line,
    /// The points it was drawn from and towards, which also carry whatever rides on it.
    ends: Option<[Point; 2]>,
    extent: Extent,
}

/// A scale along a real [`LinearObject`]: the number t stands for `start + t * step`.
#[derive(Clone, Debug)]
pub struct Ruler {
    pub start: DVec2,
    pub step: DVec2,
    /// The part that is taken up; or left out, for [`Extent::Outside`].
    pub span: RangeInclusive<f64>,
    is_outside: bool,
}

impl LinearObject {
    /// The whole line that carries it.
    pub fn line(&self) -> Line {
        self.line
    }

    #[doc(hidden)]
    pub fn through(from: Point, to: Point, extent: Extent) -> Result<Self, Undefined> {
        Ok(Self { line: from.join(to)?, ends: Some([from, to]), extent })
    }

    /// Becomes what [`Self::through`] gives, unless the places are all but one.
    #[inline(always)]
    #[doc(hidden)]
    pub fn join_plainly(&mut self, p: DVec2, q: DVec2, extent: Extent) -> Option<()> {
        let (normal, near) =
            ((q - p).perp(), if p.abs().element_sum() <= q.abs().element_sum() { p } else { q });
        (normal.abs().element_sum() > 2.0 * tolerance::SAME * near.abs().element_sum().max(1.0)).then(|| {
            self.line = Line::plain(normal.extend(-normal.dot(near)));
            (self.ends, self.extent) = (Some([Point::placed(p), Point::placed(q)]), extent);
        })
    }

    /// The oriented `line`, drawn from its point `from` in the direction of `directed`.
    #[doc(hidden)]
    pub fn from_point(from: Point, line: Line, directed: Line) -> Self {
        let Triple { x: a, y: b, .. } = directed.triple();
        let towards = Point::new(Triple::new(b, -a, ZERO)).ok();
        Self { line, ends: from.affine().and(towards).map(|to| [from, to]), extent: Extent::Line }
    }

    /// Its image under a collineation.
    #[doc(hidden)]
    pub fn mapped(&self, map: &Map) -> Result<Self, Undefined> {
        let line = Line::new(map.of_line(self.line))?;
        let Some([from, to]) = self.ends else { return Ok(line.into()) };
        let (from, mut to) = (from.upright().triple(), to.upright().triple());
        if self.extent == Extent::Ray && from.z != ZERO {
            to = to - from * to.z;
        }
        let (from, to) = (map.of_point(from), map.of_point(to));
        // With one common factor, the signs still tell which way the stretch between them runs.
        let factor = if from.z == ZERO { to.z } else { from.z }.conj();
        let [from, to] =
            [from, to].map(|end| if factor == ZERO { end } else { end * (factor / factor.norm()) });
        let extent = match (self.extent, to.z.re < 0.0) {
            (Extent::Line, _) => Extent::Line,
            (Extent::Ray, _) if to.z == ZERO => Extent::Ray,
            (Extent::Vector, false) => Extent::Vector,
            (Extent::Outside, true) | (Extent::Ray | Extent::Segment, false) => Extent::Segment,
            _ => Extent::Outside,
        };
        Ok(Self { line, ends: Some([Point::new(from)?, Point::new(to)?]), extent })
    }

    #[doc(hidden)]
    pub fn extent(&self) -> Extent {
        self.extent
    }

    #[doc(hidden)]
    pub fn ends(&self) -> Option<[Point; 2]> {
        self.ends
    }

    /// The line as it points on the paper. [`Self::line`] turns continuously instead, and so
    /// points backwards once one of its ends has passed through infinity.
    #[doc(hidden)]
    pub fn directed(&self) -> Line {
        let joined = self.ends.and_then(|[from, to]| from.upright().join(to.upright()).ok());
        joined.unwrap_or(self.line)
    }

    /// None if there is nothing of it on the real paper.
    #[doc(hidden)]
    pub fn ruler(&self) -> Option<Ruler> {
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
            (Some((start, step, first, last)), _) => (start, step, first..=last),
            (None, Extent::Line) => {
                let (start, step) = self.line.course()?;
                (start, step, before..=after)
            }
            (None, _) => return None,
        };
        Some(Ruler { start, step, span, is_outside: self.extent == Extent::Outside })
    }

    /// Whether a point of the carrying line is within the ends.
    #[doc(hidden)]
    pub fn reaches(&self, point: Point) -> bool {
        if self.extent == Extent::Line {
            return true;
        }
        let Some(ruler) = self.ruler() else { return false };
        let Some(place) = point.position() else {
            let is_endless = ruler.is_outside || !(ruler.span.end() - ruler.span.start()).is_finite();
            return point.heading().is_some() && is_endless;
        };
        let reading = ruler.reading(place);
        (reading - ruler.clamp(reading)).abs() <= tolerance::HIT
    }
}

impl From<Line> for LinearObject {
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
        match reading {
            0.0..=1.0 if self.is_outside => reading.round(),
            _ if self.is_outside => reading,
            _ => reading.clamp(*self.span.start(), *self.span.end()),
        }
    }

    /// The one or two stretches that are taken up.
    pub fn stretches(&self) -> impl Iterator<Item = RangeInclusive<f64>> + use<> {
        let outside = [f64::NEG_INFINITY..=0.0, 1.0..=f64::INFINITY].map(Some);
        (if self.is_outside { outside } else { [Some(self.span.clone()), None] }).into_iter().flatten()
    }

    pub fn nearest(&self, place: DVec2) -> DVec2 {
        self.place(self.clamp(self.reading(place)))
    }
}
