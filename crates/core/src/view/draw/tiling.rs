//! Draws the visible part of a regular tiling.

use glam::DVec2;
use poncelet_math::{PlaneModel, Tiling};

use super::builder::{Anchor, MarkBuilder};
use super::curved::polygon_sides;
use super::pen::Pen;

/// Tiles are drawn down to this many logical pixels across.
const MIN_TILE_SIZE: f64 = 2.5;
/// Tiles are filled down to this many logical pixels across.
const MIN_FILLED_SIZE: f64 = 7.0;
/// From this many logical pixels across, the sides of a tile have the pen's whole width.
const FULL_WIDTH_SIZE: f64 = 110.0;
/// The budget of sides for one flood fill.
const MAX_SIDES: usize = 40_000;

impl MarkBuilder<'_> {
    /// Draws a tiling by flood fill from the middle of the view. Flat tiles shrink to nothing at a horizon,
    /// so the part beyond it needs a seed of its own.
    pub(super) fn tiling(&mut self, tiling: &Tiling, pen: Pen) -> Option<Anchor> {
        let chart = self.chart;
        let size = chart.viewport.size;
        let middle = size / 2.0;
        let may_have_horizon = tiling.curvature() == 0.0
            && chart.projection.is_some_and(|projection| projection.model == PlaneModel::Flat);
        if !may_have_horizon {
            return self.flood_tiles(tiling, middle, &|_| true, pen);
        }
        let side = |pixel: DVec2| chart.unproject(pixel).z > 0.0;
        let corner_beyond = [DVec2::ZERO, size.with_x(0.0), size.with_y(0.0), size]
            .into_iter()
            .filter(|&corner| side(corner) != side(middle))
            .max_by(|a, b| chart.unproject(*a).z.abs().total_cmp(&chart.unproject(*b).z.abs()));
        let seed_beyond = corner_beyond
            .map(|corner| corner.with_x(middle.x))
            .filter(|&edge_middle| side(edge_middle) != side(middle))
            .or(corner_beyond);
        let mut anchor = None;
        for seed in seed_beyond.into_iter().chain([middle]) {
            anchor = self.flood_tiles(tiling, seed, &|pixel| side(pixel) == side(seed), pen).or(anchor);
        }
        anchor
    }

    /// Draws tiles outwards from the one at the pixel `seed`, as long as they are large enough, near the
    /// screen and at a pixel that `is_wanted` accepts.
    fn flood_tiles(
        &mut self,
        tiling: &Tiling,
        seed: DVec2,
        is_wanted: &dyn Fn(DVec2) -> bool,
        pen: Pen,
    ) -> Option<Anchor> {
        let chart = self.chart;
        let screen = self.screen(0.0);
        let [sides_per_tile, tiles_per_vertex] = tiling.symbol();
        // A sphere has few tiles, and their corners tell little of where they are.
        let is_spherical = tiling.curvature() > 0.0;
        let mut anchor = None;
        let mut is_seed = true;
        tiling.visit_tiles(chart.unproject(seed), MAX_SIDES / sides_per_tile as usize, |tile| {
            let pixels = tile.corners.iter().filter_map(|&corner| chart.project(corner));
            let (min, max) = pixels.fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(min, max), pixel| {
                (min.min(pixel), max.max(pixel))
            });
            // A sliver near a horizon or a boundary counts as small.
            let extent = (max - min).max(DVec2::ZERO);
            let size = extent.max_element().min(4.0 * extent.min_element()) / self.density;
            let margin = extent.max_element() / 2.0;
            let is_near = (min - margin).cmple(screen.max).all()
                && (max + margin).cmpge(screen.min).all()
                && is_wanted(min.midpoint(max));
            let is_drawn = is_seed || is_spherical || (is_near && size >= MIN_TILE_SIZE);
            is_seed = false;
            if !is_drawn {
                return false;
            }
            let size = if is_spherical { FULL_WIDTH_SIZE } else { size };
            let width_factor = (size / FULL_WIDTH_SIZE).min(1.0).sqrt();
            let ink = pen.ink.faded((size / (3.0 * MIN_TILE_SIZE)).min(1.0) as f32);
            let side_pen = Pen { width: pen.width * width_factor.max(0.25), ink, ..pen };
            for (side, _) in polygon_sides(tile.corners).zip(tile.is_new_side).filter(|(_, is_new)| **is_new)
            {
                self.beziers(&[side], side_pen);
            }
            // The fills form a chessboard where one is possible, and else ripples round the first tile.
            let shade = match tiles_per_vertex % 2 {
                0 => f64::from(!tile.is_odd) * 1.4,
                _ => 0.9 + 0.9 * (tile.distance * 2.0).cos(),
            };
            if size >= MIN_FILLED_SIZE && shade > 0.05 && !pen.is_glow {
                let tile_anchor = self.curved_interior(tile.corners, pen.faded(shade as f32));
                anchor = anchor.take().or(tile_anchor);
            }
            true
        });
        anchor
    }
}
