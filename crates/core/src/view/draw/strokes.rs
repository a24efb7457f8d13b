//! Chains of strokes, and fills, from pixels.

use glam::DVec2;

use super::{Anchor, MarkBuilder, Pen};
use crate::view::marks::{Fill, Ink, Pattern, Stroke};
use crate::view::spline::Knot;

/// From one bead to the next, in widths of a bead.
const BEAD_SPACING: f64 = 2.1;
/// Knots closer than so many pixels are one.
pub(super) const SAME_KNOT: f64 = 1e-3;

impl MarkBuilder<'_> {
    pub(super) fn stroke(&mut self, ends: [DVec2; 2], label_at: f64, pen: Pen) -> Anchor {
        self.list.strokes.push(Stroke {
            pattern: pen.pattern,
            owner: pen.owner,
            ..Stroke::plain(ends, pen.width, pen.ink)
        });
        Anchor::new(ends[0].lerp(ends[1], label_at), pen.width / 2.0)
    }

    pub fn polyline(&mut self, pixels: impl IntoIterator<Item = DVec2>, pen: Pen) {
        self.knots.extend(pixels.into_iter().map(Knot::from));
        self.draw_chain(pen);
    }

    /// Uses up the knots. The strokes meet without overlapping, and close up if the ends are the same.
    pub(super) fn draw_chain(&mut self, pen: Pen) {
        let mut knots = std::mem::take(&mut self.knots);
        let had_length = knots.len() > 1;
        knots.dedup_by(|a, b| a.pixel.distance(b.pixel) < SAME_KNOT);
        let (last, screen) = (knots.len().saturating_sub(1), self.screen(2.0 * pen.width));
        if had_length && last == 0 && screen.contains(knots[0].pixel) {
            self.stroke([knots[0].pixel; 2], 0.0, pen);
        }
        let is_closed = last > 2 && knots[0].pixel.distance(knots[last].pixel) < SAME_KNOT;
        let step = |side: usize| knots[side + 1].pixel - knots[side].pixel;
        let joint = |k: usize| {
            let sides = if 0 < k && k < last { [k - 1, k] } else { is_closed.then_some([last - 1, 0])? };
            let [before, after] = sides.map(|side| step(side).normalize_or_zero());
            // At a sharp corner, the cut would run a long way down the two strokes.
            (screen.contains(knots[k].pixel) && before.dot(after) > -0.5)
                .then(|| (before + after).normalize())
        };
        // A whole number of beads, so that a closed string has no seam.
        let length: f64 =
            if pen.pattern.is_broken() { (0..last).map(|k| step(k).length()).sum() } else { 1.0 };
        let spacing = match pen.pattern {
            Pattern::Dashes => 3.0 * pen.width + 10.0 * self.density,
            _ => (BEAD_SPACING * pen.width).max(5.0 * self.density),
        };
        let (beads_per_pixel, mut gone) = ((length / spacing).ceil() / length, 0.0);
        for k in 0..last {
            let (from, Knot { pixel: to, sag }) = (knots[k].pixel, knots[k + 1]);
            if let Some(cut) = screen.cut(from, to - from, 0.0..=1.0) {
                let ends = [0, 1]
                    .map(|end| if screen.contains([from, to][end]) { [from, to][end] } else { cut[end] });
                // An arc that is cut short must stay on its circle.
                let along = ends.map(|end| end.distance(from) / from.distance(to));
                let aside = step(k).normalize().perp() * 4.0 * sag;
                self.list.strokes.push(Stroke {
                    ends: [0, 1].map(|end| ends[end] + aside * along[end] * (1.0 - along[end])),
                    sag: sag * (along[1] - along[0]).powi(2),
                    pattern: pen.pattern,
                    beads: (gone + DVec2::from(along) * from.distance(to)) * beads_per_pixel,
                    joints: [k, k + 1].map(|k| joint(k).unwrap_or_default()),
                    width: pen.width,
                    ink: pen.ink,
                    owner: pen.owner,
                });
            }
            gone += from.distance(to);
        }
        knots.clear();
        self.knots = knots;
    }

    /// Fills a polygon faintly with a pen's ink.
    pub(super) fn tint(&mut self, corners: impl IntoIterator<Item = DVec2>, pen: Pen) -> Option<Anchor> {
        self.fill(
            corners,
            pen.ink.faded(if pen.is_glow { 0.3 } else { pen.fill.unwrap_or(0.13) }),
            pen.owner,
        )?;
        Some(Anchor::new(self.outline.iter().sum::<DVec2>() / self.outline.len() as f64, 0.0))
    }

    /// None if nothing of it is on the screen.
    pub fn fill(
        &mut self,
        corners: impl IntoIterator<Item = DVec2>,
        ink: Ink,
        owner: Option<crate::board::Id>,
    ) -> Option<()> {
        self.outline.clear();
        self.outline.extend(corners);
        self.screen(1.0).cut_polygon(&mut self.outline);
        (self.outline.len() >= 3 && self.outline.iter().all(|corner| corner.is_finite())).then(|| {
            let first = self.list.corners.len();
            self.list.corners.extend(&self.outline);
            self.list.fills.push(Fill { corners: first..self.list.corners.len(), ink, owner });
        })
    }

    /// The head of a vector that ends at a pixel, and would span `step` if it were straight.
    pub(super) fn arrowhead(&mut self, tip: DVec2, step: DVec2, pen: Pen) {
        let back = -step.normalize_or_zero() * (14.0 * self.density).min(step.length() / 2.0);
        self.polyline(
            [-0.4, 0.0, 0.4].map(|side: f64| tip + back * f64::from(side != 0.0) + back.perp() * side),
            Pen { pattern: if pen.pattern.is_broken() { Pattern::Solid } else { pen.pattern }, ..pen },
        );
    }
}
