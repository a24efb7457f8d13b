//! A tiling, as far as it can be seen.

use glam::DVec2;
use poncelet_math::{Model, Tiling};

use super::curved::sides;
use super::{Anchor, MarkBuilder, Pen};

/// Tiles are drawn down to so many pixels across, and tinted down to so many.
const SMALLEST: f64 = 2.5;
const SMALLEST_TINTED: f64 = 7.0;
/// From so many pixels across, a tile has the pen's whole width.
const FULL_SIZE: f64 = 110.0;
/// The most sides for one view.
const MAX_SIDES: usize = 40_000;

impl MarkBuilder<'_> {
    /// Tiles shrink to nothing at a horizon, so each side of one has a seed of its own.
    pub(super) fn tiling(&mut self, tiling: &Tiling, pen: Pen) -> Option<Anchor> {
        let (chart, size) = (self.chart, self.chart.viewport.size);
        if !(tiling.curvature() == 0.0 && chart.lens.is_some_and(|lens| lens.model == Model::Flat)) {
            return self.tiles(tiling, size / 2.0, &|_| true, pen);
        }
        let side = |pixel: DVec2| chart.point(pixel).z > 0.0;
        let corners = [DVec2::ZERO, size.with_x(0.0), size.with_y(0.0), size].into_iter();
        let beyond = corners
            .filter(|&corner| side(corner) != side(size / 2.0))
            .max_by(|a, b| chart.point(*a).z.abs().total_cmp(&chart.point(*b).z.abs()));
        let seeds = beyond
            .map(|corner| corner.with_x(size.x / 2.0))
            .filter(|&top| side(top) != side(size / 2.0))
            .or(beyond)
            .into_iter()
            .chain([size / 2.0]);
        seeds.filter_map(|seed| self.tiles(tiling, seed, &|pixel| side(pixel) == side(seed), pen)).last()
    }

    fn tiles(
        &mut self,
        tiling: &Tiling,
        seed: DVec2,
        is_wanted: &dyn Fn(DVec2) -> bool,
        pen: Pen,
    ) -> Option<Anchor> {
        let (chart, screen, [count, meeting]) = (self.chart, self.screen(0.0), tiling.symbol());
        let (mut anchor, mut is_first) = (None, true);
        tiling.spread(chart.point(seed), MAX_SIDES / count as usize, |cell| {
            let pixels = cell.corners.iter().filter_map(|&corner| chart.pixel(corner));
            let (min, max) =
                pixels.fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(min, max), p| (min.min(p), max.max(p)));
            // A sliver near a horizon or a rim is as good as small.
            let across = (max - min).max(DVec2::ZERO);
            let size = (across.max_element()).min(4.0 * across.min_element()) / self.density;
            let slack = across.max_element() / 2.0;
            let is_near = (min - slack).cmple(screen.max).all()
                && (max + slack).cmpge(screen.min).all()
                && is_wanted(min.midpoint(max));
            // A sphere has few tiles, and its corners tell little of where they are.
            if !(std::mem::take(&mut is_first) || tiling.curvature() > 0.0 || (is_near && size >= SMALLEST)) {
                return false;
            }
            let size = if tiling.curvature() > 0.0 { FULL_SIZE } else { size };
            let strength = (size / FULL_SIZE).min(1.0).sqrt();
            let ink = pen.ink.faded((size / (3.0 * SMALLEST)).min(1.0) as f32);
            let side_pen = Pen { width: pen.width * strength.max(0.25), ink, ..pen };
            for (side, _) in sides(cell.corners).zip(cell.is_new_side).filter(|(_, is_new)| **is_new) {
                self.bows(&[side], side_pen);
            }
            // A chessboard where there can be one, and else ripples from the first tile.
            let shade = match meeting % 2 {
                0 => f64::from(!cell.is_odd) * 1.4,
                _ => 0.9 + 0.9 * (cell.remoteness * 2.0).cos(),
            };
            if size >= SMALLEST_TINTED && shade > 0.05 && !pen.is_glow {
                let spot = self.area(cell.corners, pen.faded(shade as f32));
                anchor = anchor.take().or(spot);
            }
            true
        });
        anchor
    }
}
