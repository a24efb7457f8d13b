//! Draws text objects and pictures. They stand at a position, and no projection bends them.

use glam::{DAffine2, DVec2};
use poncelet_ops::{Picture, Text};

use super::builder::{Anchor, MarkBuilder};
use super::pen::Pen;
use crate::text::typeface;
use crate::view::label_text::printable_line;
use crate::view::marks::ImageMark;

/// The default font size, in logical pixels.
const TEXT_SIZE: f64 = 22.0;
/// The distance from one baseline to the next, in font sizes.
const LINE_HEIGHT: f64 = 1.3;
const MAX_LINES: u32 = 60;
const MAX_IMAGES: usize = 200;

impl MarkBuilder<'_> {
    /// Draws a text object, or with a glow pen the boxes behind its lines.
    pub(super) fn text(&mut self, text: &Text, pen: Pen) {
        let origin = text.position.and_then(|position| self.chart.to_pixel(position));
        let Some(origin) = origin.filter(|_| !self.chart.is_far_side()) else { return };
        let size = pen.text_size.map_or(TEXT_SIZE, f64::from) * self.density;
        for (row, line) in (0..MAX_LINES).zip(text.as_str().lines()) {
            let line = printable_line(line);
            let start = origin + DVec2::Y * LINE_HEIGHT * size * f64::from(row);
            let extent = DVec2::new(typeface::width(&line, size), -size);
            if line.trim().is_empty() || !self.screen(extent.x + size).contains(start) {
                continue;
            }
            if pen.is_glow {
                let corners = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y];
                let margin = DVec2::new(-0.3, 0.3) * size;
                self.interior(
                    corners.map(|corner| start + margin + corner * (extent - margin * DVec2::new(2.0, 1.0))),
                    pen,
                );
            } else {
                self.list.add_text(start, &line, size, pen.ink, pen.owner);
            }
        }
    }

    /// Draws a picture. Under a projection, and with a glow pen, it is drawn as a polygon without its bitmap.
    pub(super) fn picture(&mut self, picture: &Picture, pen: Pen) -> Option<Anchor> {
        let corners = picture.corners?;
        if pen.is_glow || self.chart.projection.is_some() {
            return self.curved_polygon(&corners, Pen { fill: None, ..pen });
        }
        let [lower_left, _, upper_right, upper_left] =
            corners.map(|corner| self.chart.viewport.to_pixel(corner));
        let affine = DAffine2::from_cols(upper_right - upper_left, lower_left - upper_left, upper_left);
        let opacity = pen.fill.unwrap_or(1.0) * pen.ink.opacity;
        let is_near = self.screen(affine.x_axis.length() + affine.y_axis.length()).contains(upper_left);
        if is_near && affine.inverse().is_finite() && self.list.images.len() < MAX_IMAGES {
            self.list.images.push(ImageMark {
                bitmap: picture.bitmap.clone(),
                transform: affine,
                screen_size: self.chart.viewport.size,
                opacity,
                owner: pen.owner,
            });
        }
        self.screen(0.0).contains(upper_left).then(|| Anchor::new(upper_left, 0.0))
    }
}
