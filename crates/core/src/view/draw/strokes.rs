//! Draws chains of strokes, and fills, that are given in pixels.

use glam::DVec2;

use super::builder::{Anchor, MarkBuilder};
use super::pen::Pen;
use crate::board::Id;
use crate::view::arc_spline::Knot;
use crate::view::marks::{FillMark, Ink, Pattern, StrokeMark};

/// The distance from one dot of a dotted line to the next, in widths of a dot.
const DOT_SPACING: f64 = 2.1;
/// Knots that are closer than this many pixels are merged.
pub(super) const KNOT_TOLERANCE: f64 = 1e-3;
/// The opacity of the interior of a polygon: by default, and as a highlight.
const FILL_OPACITY: f32 = 0.13;
const GLOW_FILL_OPACITY: f32 = 0.3;

impl MarkBuilder<'_> {
    /// Draws one straight stroke, which must have been clipped already.
    pub(super) fn segment(&mut self, ends: [DVec2; 2], pen: Pen) {
        self.list.strokes.push(StrokeMark {
            pattern: pen.pattern,
            owner: pen.owner,
            ..StrokeMark::segment(ends, pen.width, pen.ink)
        });
    }

    /// Draws straight strokes through some pixels, clipped to the screen.
    pub fn polyline(&mut self, pixels: impl IntoIterator<Item = DVec2>, pen: Pen) {
        self.knots.extend(pixels.into_iter().map(Knot::from));
        self.flush_chain(pen);
    }

    /// Draws the chain of knots that has been built, and empties it. The strokes meet without overlapping,
    /// and close up if the chain ends where it began.
    pub(super) fn flush_chain(&mut self, pen: Pen) {
        let mut knots = std::mem::take(&mut self.knots);
        let had_sides = knots.len() > 1;
        knots.dedup_by(|a, b| a.pixel.distance(b.pixel) < KNOT_TOLERANCE);
        let last = knots.len().saturating_sub(1);
        let screen = self.screen(2.0 * pen.width);
        if had_sides && last == 0 && screen.contains(knots[0].pixel) {
            self.segment([knots[0].pixel; 2], pen);
        }
        let is_closed = last > 2 && knots[0].pixel.distance(knots[last].pixel) < KNOT_TOLERANCE;
        let chord = |side: usize| knots[side + 1].pixel - knots[side].pixel;
        let joint = |knot: usize| {
            let sides = if 0 < knot && knot < last {
                [knot - 1, knot]
            } else {
                is_closed.then_some([last - 1, 0])?
            };
            let [before, after] = sides.map(|side| chord(side).normalize_or_zero());
            // At a sharp corner, the mitre would run a long way down the two strokes.
            (screen.contains(knots[knot].pixel) && before.dot(after) > -0.5)
                .then(|| (before + after).normalize())
        };
        // The pattern repeats a whole number of times, so that a closed chain has no seam.
        let length: f64 =
            if pen.pattern.has_gaps() { (0..last).map(|side| chord(side).length()).sum() } else { 1.0 };
        let period = match pen.pattern {
            Pattern::Dashed => 3.0 * pen.width + 10.0 * self.density,
            _ => (DOT_SPACING * pen.width).max(5.0 * self.density),
        };
        let periods_per_pixel = (length / period).ceil() / length;
        let mut travelled = 0.0;
        for side in 0..last {
            let from = knots[side].pixel;
            let Knot { pixel: to, sag } = knots[side + 1];
            if let Some(clipped) = screen.clip_line(from, to - from, 0.0..=1.0) {
                let ends = [(from, clipped[0]), (to, clipped[1])]
                    .map(|(exact, clipped)| if screen.contains(exact) { exact } else { clipped });
                // An arc that is clipped must stay on its circle.
                let fractions = ends.map(|end| end.distance(from) / from.distance(to));
                let bulge = chord(side).normalize().perp() * 4.0 * sag;
                self.list.strokes.push(StrokeMark {
                    ends: [0, 1].map(|end| ends[end] + bulge * fractions[end] * (1.0 - fractions[end])),
                    sag: sag * (fractions[1] - fractions[0]).powi(2),
                    pattern: pen.pattern,
                    pattern_phases: (travelled + DVec2::from(fractions) * from.distance(to))
                        * periods_per_pixel,
                    joints: [side, side + 1].map(|knot| joint(knot).unwrap_or_default()),
                    width: pen.width,
                    ink: pen.ink,
                    owner: pen.owner,
                });
            }
            travelled += from.distance(to);
        }
        knots.clear();
        self.knots = knots;
    }

    /// Fills a polygon with a translucent shade of the pen's ink. The anchor is in its middle.
    pub(super) fn interior(&mut self, corners: impl IntoIterator<Item = DVec2>, pen: Pen) -> Option<Anchor> {
        let opacity = if pen.is_glow { GLOW_FILL_OPACITY } else { pen.fill.unwrap_or(FILL_OPACITY) };
        let is_visible = self.fill(corners, pen.ink.faded(opacity), pen.owner);
        is_visible.then(|| Anchor::new(self.outline.iter().sum::<DVec2>() / self.outline.len() as f64, 0.0))
    }

    /// Fills a polygon, clipped to the screen. Returns whether any of it is on the screen.
    pub fn fill(&mut self, corners: impl IntoIterator<Item = DVec2>, ink: Ink, owner: Option<Id>) -> bool {
        self.outline.clear();
        self.outline.extend(corners);
        self.screen(1.0).clip_polygon(&mut self.outline);
        let is_visible = self.outline.len() >= 3 && self.outline.iter().all(|corner| corner.is_finite());
        if is_visible {
            let first = self.list.corners.len();
            self.list.corners.extend(&self.outline);
            self.list.fills.push(FillMark { corners: first..self.list.corners.len(), ink, owner });
        }
        is_visible
    }

    /// Draws the head of a vector that ends at `tip`, and would span `step` pixels if it were straight.
    pub(super) fn arrowhead(&mut self, tip: DVec2, step: DVec2, pen: Pen) {
        let back = -step.normalize_or_zero() * (14.0 * self.density).min(step.length() / 2.0);
        self.polyline(
            [-0.4, 0.0, 0.4].map(|side: f64| tip + back * f64::from(side != 0.0) + back.perp() * side),
            Pen { pattern: if pen.pattern.has_gaps() { Pattern::Solid } else { pen.pattern }, ..pen },
        );
    }
}
