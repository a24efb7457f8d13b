//! Covers a conic with thin quadrilaterals, for the fragment shader to draw the true curve in.
//!
//! A conic's axes cut it into at most four arcs, along each of which one coordinate only rises and
//! the other only falls. Such an arc is never steeper than 45° to the falling diagonal, so slices
//! along the rising diagonal cover it edge to edge, however sharply it turns. No case is special: a
//! line pair, a double line and a single point all come out of the same steps.

use arrayvec::ArrayVec;
use glam::{DMat2, DVec2};
use poncelet_math::Principal;

use super::clip::Bounds;
use super::viewport::half_extents;

/// How far the middle of an arc may be from its chord, in steps of (1, 1). The rest of a convex
/// arc is then at most twice as far.
const SAG: f64 = 0.5;

/// An arc is halved at most this often, which no screen needs.
const MAX_HALVINGS: u32 = 14;

/// Where the curve bends, or nears another branch, within this many reaches, it is cramped.
const ROOM: f64 = 4.0;

/// One slice of a ribbon.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// As a strip: two across its start, then two across its end.
    pub corners: [DVec2; 4],
    pub chord: [DVec2; 2],
    /// For each axis, the side of it (-1 or 1) whose pixels this piece draws, or 0 for both.
    pub side: DVec2,
    /// The quick estimate of the distance to the curve will not do here.
    pub is_cramped: bool,
}

/// Covers every pixel of the screen within `reach` of the curve, each once.
pub(super) fn cover(shape: &Principal, screen: DVec2, reach: f64, pieces: &mut Vec<Piece>) {
    let middle = shape.local(screen / 2.0);
    let half = half_extents(shape.axes, screen / 2.0 + reach);
    // Each is (from, to, side).
    let stretches = |k: usize| -> ArrayVec<(f64, f64, f64), 2> {
        let (from, to) = (middle[k] - half[k], middle[k] + half[k]);
        if shape.linear[k] == 0.0 && shape.square[k] != 0.0 && from < 0.0 && 0.0 < to {
            [(from, 0.0, -1.0), (0.0, to, 1.0)].into()
        } else {
            [(from, to, 0.0)].into_iter().collect()
        }
    };
    for x in stretches(0) {
        for y in stretches(1) {
            let (from, to) = (DVec2::new(x.0, y.0), DVec2::new(x.1, y.1));
            // Mirrored so that the equation rises along both axes.
            let mirror = shape.slope(from.midpoint(to)).signum();
            let rising = Principal {
                axes: shape.axes * DMat2::from_diagonal(mirror),
                linear: shape.linear * mirror,
                ..*shape
            };
            let (low, high) = ((from * mirror).min(to * mirror), (from * mirror).max(to * mirror));
            if let Some(ends) = ends_within(&rising, low, high) {
                let bulge = sag(ends, halfway(&rising, ends));
                let arc = Arc {
                    shape: rising,
                    ends,
                    bulge,
                    side: DVec2::new(x.2, y.2),
                    reach,
                    screen: Bounds::screen(screen, reach),
                };
                arc.slice(ends, MAX_HALVINGS, pieces);
            }
        }
    }
}

/// Where the curve enters and leaves a box in which the equation rises along both axes.
fn ends_within(shape: &Principal, low: DVec2, high: DVec2) -> Option<[DVec2; 2]> {
    if !(shape.value(low) <= 0.0 && 0.0 <= shape.value(high)) {
        return None;
    }
    let (upper_left, lower_right) = (DVec2::new(low.x, high.y), DVec2::new(high.x, low.y));
    Some([
        if shape.value(upper_left) >= 0.0 {
            crossing(shape, low, upper_left)
        } else {
            crossing(shape, upper_left, high)
        },
        if shape.value(lower_right) > 0.0 {
            crossing(shape, low, lower_right)
        } else {
            crossing(shape, lower_right, high)
        },
    ])
}

/// The zero of the equation on the way from a place below the curve to one above it.
fn crossing(shape: &Principal, below: DVec2, above: DVec2) -> DVec2 {
    let step = above - below;
    let (value, slope, bend) =
        (shape.value(below), shape.slope(below).dot(step), shape.square.dot(step * step));
    let divisor = slope + (slope * slope - bend * value).max(0.0).sqrt();
    below + step * if divisor > 0.0 { (-value / divisor).clamp(0.0, 1.0) } else { 0.0 }
}

/// The point of an arc on the other diagonal of the box that its ends span.
fn halfway(shape: &Principal, [start, end]: [DVec2; 2]) -> DVec2 {
    crossing(shape, start.min(end), start.max(end))
}

/// How many steps of (1, 1) a point is above a chord.
fn sag([start, end]: [DVec2; 2], point: DVec2) -> f64 {
    let run = (end - start).perp_dot(DVec2::ONE);
    if run > 0.0 { (end - start).perp_dot(point - start) / run } else { 0.0 }
}

struct Arc {
    shape: Principal,
    ends: [DVec2; 2],
    /// Its sign tells which side of its chords the arc is on.
    bulge: f64,
    side: DVec2,
    reach: f64,
    screen: Bounds,
}

impl Arc {
    fn slice(&self, [start, end]: [DVec2; 2], halvings: u32, pieces: &mut Vec<Piece>) {
        if self.screen.distance(self.shape.place(start.midpoint(end))) > start.distance(end) / 2.0 {
            return;
        }
        let middle = halfway(&self.shape, [start, end]);
        if halvings > 0 && sag([start, end], middle).abs() > SAG {
            self.slice([start, middle], halvings - 1, pieces);
            self.slice([middle, end], halvings - 1, pieces);
        } else {
            pieces.push(self.piece(start, end));
        }
    }

    fn piece(&self, start: DVec2, end: DVec2) -> Piece {
        // At the arc's ends the piece runs on, far enough for a round cap.
        let run = (end - start).perp_dot(DVec2::ONE);
        let onward = if run > 1e-6 { (end - start) / run } else { DVec2::new(0.5, -0.5) };
        let cap = onward * self.reach * std::f64::consts::SQRT_2;
        let first = if start == self.ends[0] { start - cap } else { start };
        let last = if end == self.ends[1] { end + cap } else { end };
        // The same for all pieces of an arc, so that neighbours share their corners exactly.
        let slack = (2.0 * SAG).copysign(self.bulge);
        let (below, above) = (self.reach - slack.min(0.0), self.reach + slack.max(0.0));
        let least_slope = self.shape.slope(start).abs().min(self.shape.slope(end).abs()).length();
        Piece {
            corners: [first - below, first + above, last - below, last + above]
                .map(|corner| self.shape.place(corner)),
            chord: [start, end].map(|point| self.shape.place(point)),
            side: self.side,
            is_cramped: least_slope < ROOM * self.reach * self.shape.square.abs().max_element(),
        }
    }
}
