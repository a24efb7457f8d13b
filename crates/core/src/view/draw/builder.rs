//! The state that all drawing methods share.

use glam::DVec2;
use poncelet_ops::Reality;

use super::pen::Pen;
use crate::view::arc_spline::Knot;
use crate::view::chart::Chart;
use crate::view::clip::Bounds;
use crate::view::display_list::DisplayList;
use crate::view::marks::{DotMark, DotShape};

/// The pixel beside which the label of a shape belongs.
pub(in crate::view) struct Anchor {
    pub pixel: DVec2,
    /// How far the shape extends round the pixel.
    pub radius: f64,
    /// The side that the label should be on; a longer vector is a stronger preference.
    pub preferred_direction: Option<DVec2>,
    /// Whether the shape is the value itself, or the real image of one that is not real.
    pub reality: Reality,
}

impl Anchor {
    pub fn new(pixel: DVec2, radius: f64) -> Self {
        Self { pixel, radius, preferred_direction: None, reality: Reality::Real }
    }
}

/// Adds marks to a display list, as seen through a chart. A method that draws a shape returns the anchor
/// for its label, or `None` if no suitable part of the shape is on the screen.
pub(in crate::view) struct MarkBuilder<'a> {
    pub list: &'a mut DisplayList,
    pub chart: Chart,
    pub(super) density: f64,
    /// The chain of arcs that is being built.
    pub(super) knots: Vec<Knot>,
    /// The clipped corners of the latest fill.
    pub(super) outline: Vec<DVec2>,
}

impl<'a> MarkBuilder<'a> {
    pub fn new(list: &'a mut DisplayList, chart: Chart) -> Self {
        let density = list.pane.canvas.density;
        Self { list, chart, density, knots: Vec::new(), outline: Vec::new() }
    }

    /// Returns the bounds of the view, grown by `margin` pixels.
    pub(super) fn screen(&self, margin: f64) -> Bounds {
        Bounds::screen(self.chart.viewport.size, margin)
    }

    /// Draws a dot at a pixel.
    pub fn dot(&mut self, centre: DVec2, radius: f64, shape: DotShape, pen: Pen) -> Option<Anchor> {
        if !self.screen(radius).contains(centre) {
            return None;
        }
        self.list.dots.push(DotMark { centre, radius, shape, ink: pen.ink, owner: pen.owner });
        Some(Anchor::new(centre, radius.min(11.0 * self.density)))
    }

    /// Returns an anchor at the upper right one of some pixels of a curve, away from the edges of the view.
    pub(super) fn curve_anchor(&self, pixels: impl Iterator<Item = DVec2>, pen: Pen) -> Option<Anchor> {
        let inner = self.screen(-(self.chart.viewport.size.min_element() * 0.1));
        let upper_right =
            pixels.filter(|&pixel| inner.contains(pixel)).max_by(|a, b| (a.x - a.y).total_cmp(&(b.x - b.y)));
        Some(Anchor::new(upper_right?, pen.width / 2.0))
    }
}
