//! Drawing the marks of requirements and pins. They keep their size on the screen.

use glam::DVec2;
use poncelet_math::RationalBezier;

use super::{MarkBuilder, Pen};
use crate::text::typeface;
use crate::view::marks::DotShape;
use crate::view::signs::{OrientedPoint, RequirementMark};

/// More strokes than this cannot be counted at a glance, so a single one is numbered instead.
const MAX_STROKES: usize = 3;
/// These sizes are in logical pixels.
const STROKE_SPACING: f64 = 6.0;
const TEXT_SIZE: f64 = 17.0;
const RIGHT_ANGLE_SIDE: f64 = 17.0;
const ARC_RADIUS: f64 = 44.0;

/// Returns the offsets of a group of strokes from its middle.
fn stroke_offsets(count: usize) -> impl Iterator<Item = f64> {
    let count = if count > MAX_STROKES { 1 } else { count };
    (0..count).map(move |k| (k as f64 - (count - 1) as f64 / 2.0) * STROKE_SPACING)
}

impl MarkBuilder<'_> {
    /// Draws a mark if it is a faint guide. Guides go under the figure, and the other marks over it.
    pub fn draw_requirement_guide(&mut self, mark: &RequirementMark, pen: Pen) {
        match mark {
            RequirementMark::GuideSegment([from, to]) => {
                self.beziers(&[RationalBezier::segment(from.extend(1.0), to.extend(1.0))], pen);
            }
            RequirementMark::GuideConic(conic) => {
                self.value(&(*conic).into(), pen);
            }
            _ => {}
        }
    }

    /// Draws a mark unless it is a guide, and records the pixels at which it picks the pen's owner.
    pub fn draw_requirement_mark(&mut self, mark: &RequirementMark, pen: Pen) {
        // A mark is picked as a whole, so its strokes have no owner.
        let Some(pick_pixels) = self.draw_mark_strokes(mark, Pen { owner: None, ..pen }) else { return };
        if let RequirementMark::Ticks(_, count)
        | RequirementMark::Arrows(_, count)
        | RequirementMark::AngleArcs { count, .. } = *mark
            && count > MAX_STROKES
            && !pen.is_glow
        {
            let corner = pick_pixels[0] + DVec2::new(7.0, 17.0) * self.density;
            self.list.add_text(corner, &count.to_string(), 13.0 * self.density, pen.ink, None);
        }
        if let Some(owner) = pen.owner {
            self.list.signs.extend(pick_pixels.into_iter().map(|pixel| (pixel, owner)));
        }
    }

    /// Returns a point's pixel, and its direction on the screen with the length of one logical pixel.
    /// Returns `None` if it is off the screen.
    fn oriented_pixel(&self, OrientedPoint { position, direction }: OrientedPoint) -> Option<(DVec2, DVec2)> {
        let pixel = self.chart.to_pixel(position).filter(|&pixel| self.screen(0.0).contains(pixel))?;
        Some((
            pixel,
            self.chart.vector_to_pixels(position, direction.try_normalize()?)?.try_normalize()?
                * self.density,
        ))
    }

    /// Does what [`Self::oriented_pixel`] does for the vertex and both arms of an angle.
    fn angle_pixels(&self, vertex: DVec2, arms: [DVec2; 2]) -> Option<(DVec2, [DVec2; 2])> {
        let (pixel, first) = self.oriented_pixel(OrientedPoint::new(vertex, arms[0]))?;
        let (_, last) = self.oriented_pixel(OrientedPoint::new(vertex, arms[1]))?;
        Some((pixel, [first, last]))
    }

    /// Draws a mark, and returns the pixels at which it can be picked. Returns `None` if nothing is drawn.
    fn draw_mark_strokes(&mut self, mark: &RequirementMark, pen: Pen) -> Option<Vec<DVec2>> {
        let density = self.density;
        Some(match *mark {
            RequirementMark::GuideSegment(_) | RequirementMark::GuideConic(_) => return None,
            RequirementMark::Ticks(anchor, count) | RequirementMark::Arrows(anchor, count) => {
                let (pixel, direction) = self.oriented_pixel(anchor)?;
                // An arrowhead is a tick that is bent in the middle.
                let bend = if matches!(mark, RequirementMark::Arrows(..)) { 3.5 } else { 0.0 };
                for offset in stroke_offsets(count) {
                    let corner = |side: f64| {
                        pixel
                            + direction * (offset + bend * (1.0 - 2.0 * side.abs()))
                            + direction.perp() * side * (8.0 - bend / 2.0)
                    };
                    self.polyline([-1.0, 0.0, 1.0].map(corner), pen);
                }
                vec![pixel]
            }
            RequirementMark::Beads(anchor) => {
                let (pixel, direction) = self.oriented_pixel(anchor)?;
                let beads = [-23.0, 23.0].map(|offset| pixel + direction * offset);
                for bead in beads {
                    self.dot(bead, 2.0 * density + pen.width, DotShape::Glow, pen);
                }
                beads.into()
            }
            RequirementMark::RightAngle { vertex, arms } => {
                let (pixel, [first, last]) = self.angle_pixels(vertex, arms)?;
                let corners =
                    [first, first + last, last].map(|direction| pixel + direction * RIGHT_ANGLE_SIDE);
                self.polyline(corners, pen);
                vec![corners[1]]
            }
            RequirementMark::AngleArcs { vertex, arms, count } => {
                let (pixel, [first, last]) = self.angle_pixels(vertex, arms)?;
                let direction =
                    |fraction: f64| DVec2::from_angle(first.angle_to(last) * fraction).rotate(first);
                for offset in stroke_offsets(count) {
                    let radius = ARC_RADIUS + offset;
                    self.polyline((0..=12).map(|k| pixel + direction(f64::from(k) / 12.0) * radius), pen);
                }
                vec![pixel + direction(0.5) * ARC_RADIUS]
            }
            RequirementMark::Ring(position) => {
                let (pixel, start) = self.oriented_pixel(OrientedPoint::new(position, DVec2::X))?;
                let direction =
                    |degrees: i32| DVec2::from_angle(f64::from(degrees).to_radians()).rotate(start);
                self.polyline((0..=24).map(|k| pixel + direction(k * 15) * 13.0), pen);
                vec![pixel]
            }
            RequirementMark::Label { anchor, clearance, ref text } => {
                let (pixel, direction) = self.oriented_pixel(anchor)?;
                let size = TEXT_SIZE * density;
                let extent = DVec2::new(typeface::width(text, size), -size * typeface::CAP_HEIGHT);
                let offset = clearance + direction.perp().abs().dot(extent.abs()) / (2.0 * density * density);
                let centre = pixel - direction.perp() * offset;
                if pen.is_glow {
                    self.dot(centre, extent.x / 2.0 + 8.0 * density, DotShape::Glow, pen);
                } else {
                    self.list.add_text(centre - extent / 2.0, text, size, pen.ink, None);
                }
                vec![centre]
            }
        })
    }

    /// Draws a drawing pin with its point at a pixel.
    pub fn draw_pin(&mut self, pixel: DVec2, pen: Pen) {
        let axis = DVec2::new(-0.5, -0.87) * self.density;
        let along = |distance: f64| pixel + axis * distance;
        let across = |distance: f64, half_width: f64| {
            [-half_width, half_width].map(|side| along(distance) + axis.perp() * side)
        };
        let needle = ([pixel, along(24.0)], 2.5);
        let collar = (across(18.0, 6.0), 3.5);
        let body = ([along(20.0), along(27.0)], 7.0);
        let cap = (across(30.0, 4.0), 4.0);
        for (ends, width) in [needle, collar, body, cap] {
            self.polyline(ends, Pen { owner: None, width: width * self.density, ..pen });
        }
    }
}
