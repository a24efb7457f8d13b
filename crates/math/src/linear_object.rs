//! Lines, rays, segments and vectors, and the parametrisation of their real parts.

use std::ops::RangeInclusive;

use glam::DVec2;

use crate::{Line, Map, Point, Triple, Undefined, ZERO, tolerance};

/// The part of its line that a [`LinearObject`] covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Line,
    Ray,
    Segment,
    /// A segment that is drawn with an arrowhead.
    Vector,
    /// The whole line except the segment between the ends, as when a map has taken a segment through
    /// infinity.
    Outside,
}

/// A line, a ray, a segment or a vector.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LinearObject {
    line: Line,
    /// The points it was drawn from and towards. Points that slide on it are parametrised from these.
    ends: Option<[Point; 2]>,
    extent: Extent,
}

/// A parametrisation of a real [`LinearObject`]: the parameter t stands for `start + t * step`.
#[derive(Clone, Debug)]
pub struct LineParametrisation {
    pub start: DVec2,
    pub step: DVec2,
    /// The parameters that the object covers or, for [`Extent::Outside`], those that it leaves out.
    pub span: RangeInclusive<f64>,
    is_outside: bool,
}

impl LinearObject {
    /// Returns the whole line that it is part of.
    #[inline]
    pub fn line(&self) -> Line {
        self.line
    }

    /// Creates the object from one point to another. Fails if they coincide.
    #[doc(hidden)]
    #[inline]
    pub fn through(from: Point, to: Point, extent: Extent) -> Result<Self, Undefined> {
        Ok(Self { line: from.join(to)?, ends: Some([from, to]), extent })
    }

    /// Overwrites the object with what [`Self::through`] gives for two positions, as a fast path. Returns
    /// false, and changes nothing, if they nearly coincide.
    #[inline(always)]
    #[doc(hidden)]
    pub fn try_set_through(&mut self, p: DVec2, q: DVec2, extent: Extent) -> bool {
        let normal = (q - p).perp();
        let nearer = if p.abs().element_sum() <= q.abs().element_sum() { p } else { q };
        let are_distinct =
            normal.abs().element_sum() > 2.0 * tolerance::COINCIDENCE * nearer.abs().element_sum().max(1.0);
        if are_distinct {
            self.line = Line::from_real_unchecked(normal.extend(-normal.dot(nearer)));
            self.ends = Some([Point::from_position_unchecked(p), Point::from_position_unchecked(q)]);
            self.extent = extent;
        }
        are_distinct
    }

    /// Creates the whole `line`, parametrised from its point `from` in the direction of `directed`.
    #[doc(hidden)]
    pub fn from_point(from: Point, line: Line, directed: Line) -> Self {
        let Triple { x: a, y: b, .. } = directed.triple();
        let towards = Point::from_triple(Triple::new(b, -a, ZERO)).ok();
        Self { line, ends: from.affine().and(towards).map(|to| [from, to]), extent: Extent::Line }
    }

    /// Returns its image under a collineation.
    #[doc(hidden)]
    pub fn mapped(&self, map: &Map) -> Result<Self, Undefined> {
        let line = Line::from_triple(map.apply_to_line(self.line))?;
        let Some([from, to]) = self.ends else { return Ok(line.into()) };
        let from = from.dehomogenized().triple();
        let mut to = to.dehomogenized().triple();
        if self.extent == Extent::Ray && from.z != ZERO {
            to = to - from * to.z;
        }
        let (from, to) = (map.apply_to_point(from), map.apply_to_point(to));
        // With one common factor, the signs still tell whether the image passes through infinity.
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
        Ok(Self { line, ends: Some([Point::from_triple(from)?, Point::from_triple(to)?]), extent })
    }

    #[doc(hidden)]
    #[inline]
    pub fn extent(&self) -> Extent {
        self.extent
    }

    /// Returns the points it was drawn from and towards, or `None` if it was given only as a line.
    #[doc(hidden)]
    #[inline]
    pub fn ends(&self) -> Option<[Point; 2]> {
        self.ends
    }

    /// Returns the line, directed from the first end to the second as they appear on the screen.
    ///
    /// [`Self::line`] changes continuously instead, and so points backwards once an end has passed
    /// through infinity.
    #[doc(hidden)]
    pub fn directed_line(&self) -> Line {
        let joined = self.ends.and_then(|[from, to]| from.dehomogenized().join(to.dehomogenized()).ok());
        joined.unwrap_or(self.line)
    }

    /// Returns the parametrisation of its real, finite part, or `None` if it has no such part.
    #[doc(hidden)]
    pub fn parametrisation(&self) -> Option<LineParametrisation> {
        let is_outside = self.extent == Extent::Outside;
        let between_ends = self.ends.and_then(|[from, to]| {
            let (start, step, span) = match (from.position(), to.position()) {
                (Some(start), Some(end)) => (start, end - start, 0.0..=1.0),
                (Some(start), None) => (start, to.direction_at_infinity()?, 0.0..=f64::INFINITY),
                (None, Some(end)) => (end, -from.direction_at_infinity()?, f64::NEG_INFINITY..=0.0),
                (None, None) => return None,
            };
            Some(LineParametrisation { start, step, span, is_outside })
        });
        let whole_line = f64::NEG_INFINITY..=f64::INFINITY;
        match (between_ends, self.extent) {
            (Some(part), Extent::Line) => Some(LineParametrisation { span: whole_line, ..part }),
            (Some(part), Extent::Ray) => {
                Some(LineParametrisation { span: *part.span.start()..=f64::INFINITY, ..part })
            }
            (None, Extent::Line) => {
                let (start, step) = self.line.foot_and_direction()?;
                Some(LineParametrisation { start, step, span: whole_line, is_outside })
            }
            (part, _) => part,
        }
    }

    /// Returns whether a point, which must be on the whole line, is within the object's extent.
    #[doc(hidden)]
    pub fn covers(&self, point: Point) -> bool {
        if self.extent == Extent::Line {
            return true;
        }
        let Some(parametrisation) = self.parametrisation() else { return false };
        let Some(position) = point.position() else {
            let is_unbounded = parametrisation.is_outside
                || !(parametrisation.span.end() - parametrisation.span.start()).is_finite();
            return point.direction_at_infinity().is_some() && is_unbounded;
        };
        let t = parametrisation.parameter_at(position);
        (t - parametrisation.clamp(t)).abs() <= tolerance::TANGENCY
    }
}

impl From<Line> for LinearObject {
    #[inline]
    fn from(line: Line) -> Self {
        Self { line, ends: None, extent: Extent::Line }
    }
}

impl LineParametrisation {
    /// Returns the position at a parameter.
    #[inline]
    pub fn position_at(&self, t: f64) -> DVec2 {
        self.start + self.step * t
    }

    /// Returns the parameter at the foot of the perpendicular from a position.
    #[inline]
    pub fn parameter_at(&self, position: DVec2) -> f64 {
        (position - self.start).dot(self.step) / self.step.length_squared()
    }

    /// Returns the nearest parameter that the object covers.
    #[inline]
    pub fn clamp(&self, t: f64) -> f64 {
        match t {
            0.0..=1.0 if self.is_outside => t.round(),
            _ if self.is_outside => t,
            _ => t.clamp(*self.span.start(), *self.span.end()),
        }
    }

    /// Returns the one or two intervals of parameters that the object covers.
    pub fn intervals(&self) -> impl Iterator<Item = RangeInclusive<f64>> + use<> {
        let outside = [f64::NEG_INFINITY..=0.0, 1.0..=f64::INFINITY].map(Some);
        (if self.is_outside { outside } else { [Some(self.span.clone()), None] }).into_iter().flatten()
    }

    /// Returns the point of the object that is nearest a position.
    #[inline]
    pub fn nearest_point(&self, position: DVec2) -> DVec2 {
        self.position_at(self.clamp(self.parameter_at(position)))
    }
}
