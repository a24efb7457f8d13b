//! Lines and curves where the view is only a pan and a zoom, so that shaders can draw their equations.

use glam::DVec2;
use poncelet_math::{Conic, Cubic, Extent, LinearObject};

use super::{Anchor, MarkBuilder, Pen};
use crate::view::marks::{Curve, Patchwork};
use crate::view::{ribbon, tiles};

impl MarkBuilder<'_> {
    pub(super) fn flat_straight(&mut self, straight: &LinearObject, pen: Pen) -> Option<Anchor> {
        let (ruler, screen, viewport) = (straight.ruler()?, self.screen(pen.width), self.chart.viewport);
        let (start, step) = (viewport.pixel(ruler.start), viewport.shift(ruler.step));
        if straight.extent() == Extent::Vector {
            self.arrowhead(start + step, step, pen);
        }
        let stretches = ruler.stretches().filter_map(|span| {
            let ends = screen.cut(start, step, span.clone())?;
            // Figures are busiest in the middle, so a whole line is named further out: towards the
            // upper right, where no panel is.
            let runs_up_right = (ends[1] - ends[0]).dot(DVec2::new(1.0, -1.0)) > 0.0;
            let far_out = if runs_up_right || span.start().is_finite() { 0.8 } else { 0.2 };
            Some(self.stroke(ends, if span.end().is_finite() { 0.5 } else { far_out }, pen))
        });
        stretches.last()
    }

    pub(super) fn flat_conic(&mut self, conic: &Conic, pen: Pen) -> Option<Anchor> {
        let (viewport, first) = (self.chart.viewport, self.list.pieces.len());
        let shape = viewport.conic(&conic.principal()?, reach(pen));
        ribbon::cover(&shape, viewport.size, reach(pen), &mut self.list.pieces);
        let Pen { width, pattern, ink, owner, .. } = pen;
        self.list.curves.push(Curve {
            shape,
            pieces: first..self.list.pieces.len(),
            pattern,
            width,
            ink,
            owner,
        });
        self.curve_anchor(
            self.list.pieces[first..].iter().map(|piece| piece.chord[0].midpoint(piece.chord[1])),
            pen,
        )
    }

    pub(super) fn flat_cubic(&mut self, cubic: &Cubic, pen: Pen) -> Option<Anchor> {
        let (first, Pen { width, pattern, ink, owner, .. }) = (self.list.tiles.len(), pen);
        tiles::cover(cubic, &self.chart.viewport, reach(pen), &mut self.list.tiles);
        self.list.patchworks.push(Patchwork {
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
        self.polyline(corners.iter().chain(corners.first()).map(|&corner| viewport.pixel(corner)), pen);
        self.tint(corners.iter().map(|&corner| viewport.pixel(corner)), pen)
    }
}

/// Half the stroke, and the pixel over which its edge fades.
fn reach(pen: Pen) -> f64 {
    pen.width / 2.0 + 0.6
}
