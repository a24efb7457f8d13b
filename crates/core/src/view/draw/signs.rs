//! The marks of requirements and pins. They keep their size on the screen.

use glam::DVec2;
use poncelet_math::RationalBezier;

use super::{MarkBuilder, Pen};
use crate::text::typeface;
use crate::view::marks::DotShape;
use crate::view::signs::{Bearing, Sign};

/// More strokes than this cannot be counted at a glance, so one is numbered instead.
const MAX_STROKES: usize = 3;
const SPACING: f64 = 6.0;
const WORD_SIZE: f64 = 17.0;

impl MarkBuilder<'_> {
    pub fn guide(&mut self, sign: &Sign, pen: Pen) {
        match sign {
            Sign::Span(ends) => {
                self.bows(&[RationalBezier::straight(ends[0].extend(1.0), ends[1].extend(1.0))], pen)
            }
            Sign::Curve(conic) => self.value(&(*conic).into(), pen),
            _ => None,
        };
    }

    fn bearing(&self, [place, way]: Bearing) -> Option<[DVec2; 2]> {
        let pixel = self.chart.pixel_of_place(place).filter(|&pixel| self.screen(0.0).contains(pixel))?;
        Some([pixel, self.chart.shift(place, way.try_normalize()?)?.try_normalize()? * self.density])
    }

    /// It is picked as a whole, at the pixels that it adds to the list's signs.
    pub fn sign(&mut self, sign: &Sign, owned: Pen) -> Option<()> {
        let (pen, density) = (Pen { owner: None, ..owned }, self.density);
        let strokes = |count: usize| {
            let count = if count > MAX_STROKES { 1 } else { count };
            (0..count).map(move |k| (k as f64 - (count - 1) as f64 / 2.0) * SPACING)
        };
        let targets = match *sign {
            Sign::Span(_) | Sign::Curve(_) => return None,
            Sign::Ticks(bearing, count) | Sign::Arrows(bearing, count) => {
                let [pixel, way] = self.bearing(bearing)?;
                let sweep = if matches!(sign, Sign::Arrows(..)) { 3.5 } else { 0.0 };
                for along in strokes(count) {
                    let corner = |side: f64| {
                        pixel
                            + way * (along + sweep * (1.0 - 2.0 * side.abs()))
                            + way.perp() * side * (8.0 - sweep / 2.0)
                    };
                    self.polyline([-1.0, 0.0, 1.0].map(corner), pen);
                }
                vec![pixel]
            }
            Sign::Beads(bearing) => {
                let [pixel, way] = self.bearing(bearing)?;
                let beads = [-23.0, 23.0].map(|along| pixel + way * along);
                beads
                    .iter()
                    .for_each(|&bead| _ = self.mark(bead, 2.0 * density + pen.width, DotShape::Glow, pen));
                beads.into()
            }
            Sign::Square(vertex, arms) => {
                let ([pixel, first], [_, last]) =
                    (self.bearing([vertex, arms[0]])?, self.bearing([vertex, arms[1]])?);
                self.polyline([first, first + last, last].map(|way| pixel + way * 17.0), pen);
                vec![pixel + (first + last) * 17.0]
            }
            Sign::Arcs(vertex, arms, count) => {
                let ([pixel, first], [_, last]) =
                    (self.bearing([vertex, arms[0]])?, self.bearing([vertex, arms[1]])?);
                let heading = |part: f64| DVec2::from_angle(first.angle_to(last) * part).rotate(first);
                for out in strokes(count) {
                    self.polyline((0..=12).map(|k| pixel + heading(f64::from(k) / 12.0) * (44.0 + out)), pen);
                }
                vec![pixel + heading(0.5) * 44.0]
            }
            Sign::Ring(place) => {
                let [pixel, way] = self.bearing([place, DVec2::X])?;
                self.polyline(
                    (0..=24).map(|k| {
                        pixel + DVec2::from_angle(f64::from(k * 15).to_radians()).rotate(way) * 13.0
                    }),
                    pen,
                );
                vec![pixel]
            }
            Sign::Words(bearing, clearance, ref words) => {
                let [pixel, way] = self.bearing(bearing)?;
                let extent = DVec2::new(
                    typeface::width(words, WORD_SIZE * density),
                    -WORD_SIZE * density * typeface::CAP_HEIGHT,
                );
                let clearance = clearance + way.perp().abs().dot(extent.abs()) / (2.0 * density * density);
                let middle = pixel - way.perp() * clearance;
                if pen.is_glow {
                    self.mark(middle, extent.x / 2.0 + 8.0 * density, DotShape::Glow, pen);
                } else {
                    self.list.write(middle - extent / 2.0, words, WORD_SIZE * density, pen.ink, None);
                }
                vec![middle]
            }
        };
        if let Sign::Ticks(_, count) | Sign::Arrows(_, count) | Sign::Arcs(.., count) = *sign
            && count > MAX_STROKES
            && !pen.is_glow
        {
            self.list.write(
                targets[0] + DVec2::new(7.0, 17.0) * density,
                &count.to_string(),
                13.0 * density,
                pen.ink,
                None,
            );
        }
        self.list
            .signs
            .extend(owned.owner.iter().flat_map(|&id| targets.iter().map(move |&pixel| (pixel, id))));
        Some(())
    }

    /// A drawing pin, stuck in at a pixel.
    pub fn pin(&mut self, pixel: DVec2, pen: Pen) {
        let (lean, pen) = (DVec2::new(-0.5, -0.87) * self.density, Pen { owner: None, ..pen });
        self.polyline([pixel, pixel + lean * 24.0], Pen { width: 2.5 * self.density, ..pen });
        self.polyline(
            [-6.0, 6.0].map(|side| pixel + lean * 18.0 + lean.perp() * side),
            Pen { width: 3.5 * self.density, ..pen },
        );
        self.polyline(
            [20.0, 27.0].map(|along| pixel + lean * along),
            Pen { width: 7.0 * self.density, ..pen },
        );
        self.polyline(
            [-4.0, 4.0].map(|side| pixel + lean * 30.0 + lean.perp() * side),
            Pen { width: 4.0 * self.density, ..pen },
        );
    }
}
