//! Covers a conic with a ribbon of thin quadrilaterals, in which the fragment shader draws the true curve.
//!
//! A conic's axes cut it into at most four arcs, along each of which one coordinate only rises and
//! the other only falls. Such an arc is never steeper than 45° to the falling diagonal, so slices
//! along the rising diagonal cover it edge to edge, however sharply it turns. No case is special: a
//! line pair, a double line and a single point all come out of the same steps.

use std::f64::consts::SQRT_2;
use std::ops::Range;

use arrayvec::ArrayVec;
use glam::{DMat2, DVec2};
use poncelet_math::PrincipalForm;

use super::clip::Bounds;
use super::marks::{Ink, Pattern};
use super::viewport::half_extents;
use crate::board::Id;

/// How far the middle of an arc may be from its chord, in steps of (1, 1). The rest of a convex
/// arc is then at most twice as far.
const MAX_SAG: f64 = 0.5;

/// An arc is halved at most this often, which is more than any screen needs.
const MAX_SUBDIVISIONS: u32 = 14;

/// The curve counts as near singular where it bends, or nears another branch, within this many stroke radii.
const SINGULAR_DISTANCE: f64 = 4.0;

/// A conic in a display list, with the ribbon that covers its visible part.
pub struct ConicMark {
    /// The equation in pixels.
    pub shape: PrincipalForm,
    /// A range of the display list's `ribbon_quads`.
    pub quads: Range<usize>,
    pub pattern: Pattern,
    pub width: f64,
    pub ink: Ink,
    pub owner: Option<Id>,
}

/// One quadrilateral of a ribbon.
#[derive(Clone, Copy, Debug)]
pub struct RibbonQuad {
    /// The corners in the order of a triangle strip: two across the start, then two across the end.
    pub corners: [DVec2; 4],
    /// The points of the curve at the start and at the end.
    pub chord: [DVec2; 2],
    /// For each axis of the conic, the side (-1 or 1) whose pixels this quad draws, or 0 for both sides.
    pub side: DVec2,
    /// Whether the first-order estimate of the distance to the curve is too poor here.
    pub is_near_singular: bool,
}

/// An interval along one axis of the conic, in which the equation is monotone.
#[derive(Clone, Copy)]
struct MonotoneInterval {
    from: f64,
    to: f64,
    /// One component of [`RibbonQuad::side`].
    side: f64,
}

/// Appends quads that cover each pixel of the screen within `radius` of the curve exactly once.
pub(super) fn cover(shape: &PrincipalForm, screen_size: DVec2, radius: f64, quads: &mut Vec<RibbonQuad>) {
    let middle = shape.to_local(screen_size / 2.0);
    let half_size = half_extents(shape.axes, screen_size / 2.0 + radius);
    let intervals = |axis: usize| -> ArrayVec<MonotoneInterval, 2> {
        let (from, to) = (middle[axis] - half_size[axis], middle[axis] + half_size[axis]);
        if shape.linear[axis] == 0.0 && shape.quadratic[axis] != 0.0 && from < 0.0 && 0.0 < to {
            [MonotoneInterval { from, to: 0.0, side: -1.0 }, MonotoneInterval { from: 0.0, to, side: 1.0 }]
                .into()
        } else {
            [MonotoneInterval { from, to, side: 0.0 }].into_iter().collect()
        }
    };
    for x in intervals(0) {
        for y in intervals(1) {
            let (from, to) = (DVec2::new(x.from, y.from), DVec2::new(x.to, y.to));
            // Mirror the conic so that its equation rises along both axes.
            let mirror = shape.half_gradient(from.midpoint(to)).signum();
            let rising = PrincipalForm {
                axes: shape.axes * DMat2::from_diagonal(mirror),
                linear: shape.linear * mirror,
                ..*shape
            };
            let (min, max) = ((from * mirror).min(to * mirror), (from * mirror).max(to * mirror));
            if let Some(ends) = ends_within(&rising, min, max) {
                let arc = MonotoneArc {
                    shape: rising,
                    ends,
                    bulge: sag(ends, arc_middle(&rising, ends)),
                    side: DVec2::new(x.side, y.side),
                    radius,
                    screen: Bounds::screen(screen_size, radius),
                };
                arc.subdivide(ends, MAX_SUBDIVISIONS, quads);
            }
        }
    }
}

/// Returns where the curve enters and leaves a box in which the equation rises along both axes.
fn ends_within(shape: &PrincipalForm, min: DVec2, max: DVec2) -> Option<[DVec2; 2]> {
    if !(shape.value(min) <= 0.0 && 0.0 <= shape.value(max)) {
        return None;
    }
    let (upper_left, lower_right) = (DVec2::new(min.x, max.y), DVec2::new(max.x, min.y));
    Some([
        if shape.value(upper_left) >= 0.0 {
            crossing(shape, min, upper_left)
        } else {
            crossing(shape, upper_left, max)
        },
        if shape.value(lower_right) > 0.0 {
            crossing(shape, min, lower_right)
        } else {
            crossing(shape, lower_right, max)
        },
    ])
}

/// Returns the zero of the equation on the segment from a point below the curve to one above it.
fn crossing(shape: &PrincipalForm, below: DVec2, above: DVec2) -> DVec2 {
    let step = above - below;
    let value = shape.value(below);
    let slope = shape.half_gradient(below).dot(step);
    let quadratic = shape.quadratic.dot(step * step);
    let divisor = slope + (slope * slope - quadratic * value).max(0.0).sqrt();
    below + step * if divisor > 0.0 { (-value / divisor).clamp(0.0, 1.0) } else { 0.0 }
}

/// Returns the point of an arc on the other diagonal of the box that its ends span.
fn arc_middle(shape: &PrincipalForm, [start, end]: [DVec2; 2]) -> DVec2 {
    crossing(shape, start.min(end), start.max(end))
}

/// Returns how many steps of (1, 1) a point is above a chord.
fn sag([start, end]: [DVec2; 2], point: DVec2) -> f64 {
    let run = (end - start).perp_dot(DVec2::ONE);
    if run > 0.0 { (end - start).perp_dot(point - start) / run } else { 0.0 }
}

/// An arc of a conic along which x rises and y falls, in the conic's own axes.
struct MonotoneArc {
    shape: PrincipalForm,
    ends: [DVec2; 2],
    /// The sag of the whole arc. Its sign tells which side of its chords the arc is on.
    bulge: f64,
    side: DVec2,
    radius: f64,
    screen: Bounds,
}

impl MonotoneArc {
    /// Halves a part of the arc until it is flat enough for one quad, and skips what is off the screen.
    fn subdivide(&self, [start, end]: [DVec2; 2], depth_left: u32, quads: &mut Vec<RibbonQuad>) {
        if self.screen.distance(self.shape.to_world(start.midpoint(end))) > start.distance(end) / 2.0 {
            return;
        }
        let middle = arc_middle(&self.shape, [start, end]);
        if depth_left > 0 && sag([start, end], middle).abs() > MAX_SAG {
            self.subdivide([start, middle], depth_left - 1, quads);
            self.subdivide([middle, end], depth_left - 1, quads);
        } else {
            quads.push(self.quad(start, end));
        }
    }

    fn quad(&self, start: DVec2, end: DVec2) -> RibbonQuad {
        // At the ends of the arc the quad runs on, far enough for a round cap.
        let run = (end - start).perp_dot(DVec2::ONE);
        let direction = if run > 1e-6 { (end - start) / run } else { DVec2::new(0.5, -0.5) };
        let cap = direction * self.radius * SQRT_2;
        let first = if start == self.ends[0] { start - cap } else { start };
        let last = if end == self.ends[1] { end + cap } else { end };
        // All quads of an arc have the same padding, so that neighbours share their corners exactly.
        let padding = (2.0 * MAX_SAG).copysign(self.bulge);
        let below = self.radius - padding.min(0.0);
        let above = self.radius + padding.max(0.0);
        let min_slope =
            self.shape.half_gradient(start).abs().min(self.shape.half_gradient(end).abs()).length();
        RibbonQuad {
            corners: [first - below, first + above, last - below, last + above]
                .map(|corner| self.shape.to_world(corner)),
            chord: [start, end].map(|point| self.shape.to_world(point)),
            side: self.side,
            is_near_singular: min_slope
                < SINGULAR_DISTANCE * self.radius * self.shape.quadratic.abs().max_element(),
        }
    }
}
