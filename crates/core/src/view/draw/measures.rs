//! Draws a measure as the length or the angle that it spans.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::DVec2;
use poncelet_math::{Point, RationalBezier};
use poncelet_ops::{Annotation, Value};

use super::builder::{Anchor, MarkBuilder};
use super::pen::Pen;

/// The radius of the arc in an angle, in logical pixels.
const ANGLE_RADIUS: f64 = 34.0;
/// The side of the square in a right angle, in logical pixels.
const RIGHT_ANGLE_SIDE: f64 = 20.0;

impl MarkBuilder<'_> {
    /// Draws the annotation of a measure, or the value itself if there is no annotation.
    pub fn annotated_value(
        &mut self,
        value: &Value,
        annotation: Option<Annotation>,
        pen: Pen,
    ) -> Option<Anchor> {
        match (value, annotation) {
            (Value::Undefined(_), _) => None,
            (_, None) => self.value(value, pen),
            _ if self.chart.is_far_side() => None,
            (_, Some(annotation)) if self.chart.duality.is_some() => {
                self.anchor_at(self.dual_label_pixel(annotation)?)
            }
            (_, Some(Annotation::Length(from, to))) => {
                let first = self.list.strokes.len();
                self.beziers(&[RationalBezier::segment(from.extend(1.0), to.extend(1.0))], pen);
                self.midway_anchor(first, pen)
            }
            (Value::Number(number), Some(Annotation::Angle(vertex, arms))) => {
                self.angle(vertex, arms, number.value.re, pen)
            }
            (_, Some(Annotation::Beside(position) | Annotation::Angle(position, _))) => {
                self.anchor_at(self.chart.to_pixel(position)?)
            }
        }
    }

    fn anchor_at(&self, pixel: DVec2) -> Option<Anchor> {
        self.screen(0.0).contains(pixel).then(|| Anchor::new(pixel, 0.0))
    }

    /// Returns where a dual view labels a measure: a length where the duals of its ends cross, and an angle
    /// between the duals of its arms.
    fn dual_label_pixel(&self, annotation: Annotation) -> Option<DVec2> {
        let dual_of_line = |from: DVec2, to: DVec2| {
            self.chart.dot_pixel(
                &Point::from_position(from).ok()?.join(Point::from_position(to).ok()?).ok()?.into(),
            )
        };
        match annotation {
            Annotation::Length(from, to) => dual_of_line(from, to),
            Annotation::Angle(vertex, [first, last]) => {
                Some(dual_of_line(vertex, vertex + first)?.midpoint(dual_of_line(vertex, vertex + last)?))
            }
            Annotation::Beside(position) => {
                let middle = self.chart.to_world(self.chart.viewport.size / 2.0)?;
                let dual = self.chart.to_display_plane(&Point::from_position(position).ok()?.into())?;
                self.chart.to_pixel(dual.nearest_position(middle)?)
            }
        }
    }

    /// Draws an arc between two directions, or a square if `radians` is a right angle. In a curved plane
    /// a right angle need not look like one.
    fn angle(&mut self, vertex: DVec2, arms: [DVec2; 2], radians: f64, pen: Pen) -> Option<Anchor> {
        let on_screen = |arm: DVec2| self.chart.vector_to_pixels(vertex, arm)?.try_normalize();
        let centre = self.chart.to_pixel(vertex)?;
        let (first, last) = (on_screen(arms[0])?, on_screen(arms[1])?);
        // Pixels have the opposite orientation to the world, unless the view mirrors it.
        let orientation = first.perp_dot(on_screen(arms[0].perp())?).signum();
        let sweep = if radians == 0.0 { 0.0 } else { (first.angle_to(last) * orientation).rem_euclid(TAU) };
        let direction_at = |fraction: f64| DVec2::from_angle(sweep * orientation * fraction).rotate(first);
        let outline: Vec<_> = if (radians - FRAC_PI_2).abs() < 1e-7 {
            [first, first + last, last].map(|corner| centre + corner * RIGHT_ANGLE_SIDE * self.density).into()
        } else {
            let steps = (sweep * 4.0).ceil().max(1.0) * 2.0;
            (0..=steps as usize)
                .map(|step| centre + direction_at(step as f64 / steps) * ANGLE_RADIUS * self.density)
                .collect()
        };
        self.interior(outline.iter().copied().chain([centre]), pen)?;
        self.polyline(outline.iter().copied(), pen);
        Some(Anchor {
            preferred_direction: Some(direction_at(0.5) * 6.0),
            ..Anchor::new(outline[outline.len() / 2], 0.0)
        })
    }
}
