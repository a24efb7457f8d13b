//! Texts and pictures. They stand at a place, and no lens bends them.

use glam::{DAffine2, DVec2};
use poncelet_ops::{Picture, Text};

use super::{Anchor, MarkBuilder, Pen};
use crate::text::typeface;
use crate::view::marks::ImageMark;

const TEXT_SIZE: f64 = 22.0;
/// From one line to the next, in sizes.
const LEADING: f64 = 1.3;

impl MarkBuilder<'_> {
    pub(super) fn text(&mut self, text: &Text, pen: Pen) -> Option<Anchor> {
        let first = self.chart.pixel_of_place(text.place?).filter(|_| !self.chart.is_far_side())?;
        let size = pen.text_size.map_or(TEXT_SIZE, f64::from) * self.density;
        for (row, line) in (0..60).zip(text.as_str().lines()) {
            let words = String::from_iter(
                line.chars().take(300).map(|letter| if letter.is_control() { ' ' } else { letter }),
            );
            let start = first + DVec2::Y * LEADING * size * f64::from(row);
            let extent = DVec2::new(typeface::width(&words, size), -size);
            if words.trim().is_empty() || !self.screen(extent.x + size).contains(start) {
                continue;
            }
            if pen.is_glow {
                let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(DVec2::from);
                let margin = DVec2::new(-0.3, 0.3) * size;
                self.tint(
                    corners.map(|corner| start + margin + corner * (extent - margin * DVec2::new(2.0, 1.0))),
                    pen,
                );
            } else {
                self.list.write(start, &words, size, pen.ink, pen.owner);
            }
        }
        None
    }

    /// Through a lens, and as a glow, only its outline is drawn.
    pub(super) fn picture(&mut self, picture: &Picture, pen: Pen) -> Option<Anchor> {
        let corners = picture.corners?;
        if pen.is_glow || self.chart.lens.is_some() {
            return self.curved_polygon(&corners, Pen { fill: None, ..pen });
        }
        let [lower_left, _, upper_right, upper_left] =
            corners.map(|corner| self.chart.viewport.pixel(corner));
        let frame = DAffine2::from_cols(upper_right - upper_left, lower_left - upper_left, upper_left);
        let opacity = pen.fill.unwrap_or(1.0) * pen.ink.opacity;
        let is_near = self.screen(frame.x_axis.length() + frame.y_axis.length()).contains(upper_left);
        if is_near && frame.inverse().is_finite() && self.list.placards.len() < 200 {
            self.list.placards.push(ImageMark {
                bitmap: picture.bitmap.clone(),
                frame,
                screen: self.chart.viewport.size,
                opacity,
                owner: pen.owner,
            });
        }
        self.screen(0.0).contains(upper_left).then(|| Anchor::new(upper_left, 0.0))
    }
}
