//! Draws lines and curves in a view that only pans and zooms, where shaders can draw their equations.

use glam::DVec2;
use poncelet_math::{Conic, Cubic, Extent, LinearObject};

use super::builder::{Anchor, MarkBuilder};
use super::pen::Pen;
use crate::view::ribbon::{self, ConicMark};
use crate::view::tiles::{self, CubicMark};

impl MarkBuilder<'_> {
    /// Draws a line, a ray, a segment or a vector.
    pub(super) fn flat_line(&mut self, line: &LinearObject, pen: Pen) -> Option<Anchor> {
        let parametric = line.parametrisation()?;
        let screen = self.screen(pen.width);
        let start = self.chart.viewport.to_pixel(parametric.start);
        let step = self.chart.viewport.vector_to_pixels(parametric.step);
        if line.extent() == Extent::Vector {
            self.arrowhead(start + step, step, pen);
        }
        let mut anchor = None;
        for span in parametric.intervals() {
            let Some(ends) = screen.clip_line(start, step, span.clone()) else { continue };
            // Figures are busiest in the middle, so a whole line is labelled further out: towards the
            // upper right, where no panel is.
            let runs_up_right = (ends[1] - ends[0]).dot(DVec2::new(1.0, -1.0)) > 0.0;
            let far_out = if runs_up_right || span.start().is_finite() { 0.8 } else { 0.2 };
            let label_fraction = if span.end().is_finite() { 0.5 } else { far_out };
            self.segment(ends, pen);
            anchor = Some(Anchor::new(ends[0].lerp(ends[1], label_fraction), pen.width / 2.0));
        }
        anchor
    }

    pub(super) fn flat_conic(&mut self, conic: &Conic, pen: Pen) -> Option<Anchor> {
        let viewport = self.chart.viewport;
        let first = self.list.ribbon_quads.len();
        let shape = viewport.conic_to_pixels(&conic.principal_form()?, cover_radius(pen));
        ribbon::cover(&shape, viewport.size, cover_radius(pen), &mut self.list.ribbon_quads);
        let Pen { width, pattern, ink, owner, .. } = pen;
        self.list.conics.push(ConicMark {
            shape,
            quads: first..self.list.ribbon_quads.len(),
            pattern,
            width,
            ink,
            owner,
        });
        self.curve_anchor(
            self.list.ribbon_quads[first..].iter().map(|quad| quad.chord[0].midpoint(quad.chord[1])),
            pen,
        )
    }

    pub(super) fn flat_cubic(&mut self, cubic: &Cubic, pen: Pen) -> Option<Anchor> {
        let first = self.list.tiles.len();
        tiles::cover(cubic, &self.chart.viewport, cover_radius(pen), &mut self.list.tiles);
        let Pen { width, pattern, ink, owner, .. } = pen;
        self.list.cubics.push(CubicMark {
            cubic: *cubic,
            viewport: self.chart.viewport,
            tiles: first..self.list.tiles.len(),
            pattern,
            width,
            ink,
            owner,
        });
        self.curve_anchor(
            self.list.tiles[first..].iter().filter_map(|tile| tile.chord.map(|[a, b]| a.midpoint(b))),
            pen,
        )
    }

    pub(super) fn flat_polygon(&mut self, corners: &[DVec2], pen: Pen) -> Option<Anchor> {
        let viewport = self.chart.viewport;
        self.polyline(corners.iter().chain(corners.first()).map(|&corner| viewport.to_pixel(corner)), pen);
        self.interior(corners.iter().map(|&corner| viewport.to_pixel(corner)), pen)
    }
}

/// Returns how far from a curve the pen colours pixels: half its width, and the antialiased edge.
fn cover_radius(pen: Pen) -> f64 {
    pen.width / 2.0 + 0.6
}
