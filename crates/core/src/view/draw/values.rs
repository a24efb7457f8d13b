//! Chooses how each kind of value is drawn.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use poncelet_math::{Conic, RationalBezier};
use poncelet_ops::{Locus, Value};

use super::builder::{Anchor, MarkBuilder};
use super::pen::Pen;
use crate::board::Freedom;
use crate::view::marks::{DotShape, Pattern};
use crate::view::mesh_edges::feature_edges;

impl MarkBuilder<'_> {
    /// Draws a value of the figure, or in a dual view its dual.
    pub fn value(&mut self, value: &Value, pen: Pen) -> Option<Anchor> {
        if self.chart.duality.is_none() {
            return self.display_plane_value(value, pen);
        }
        self.display_plane_value(&self.chart.to_display_plane(value)?, pen)
    }

    /// Draws a value of the display plane. One that is not real is drawn as its real image.
    pub fn display_plane_value(&mut self, value: &Value, pen: Pen) -> Option<Anchor> {
        let Some((image, reality)) = value.real_representative() else { return self.real_value(value, pen) };
        Some(Anchor { reality, ..self.real_value(&image, pen.for_real_image(reality, self.density)?)? })
    }

    /// Draws a value that an object had earlier, as part of its trail.
    pub fn trail_sample(&mut self, value: &Value, pen: Pen) {
        match self.chart.dot_pixel(value) {
            Some(_) if value.is_complex() && pen.complex_ink.is_none() => {}
            Some(pixel) => {
                self.dot(pixel, 3.0 * self.density, DotShape::Glow, pen);
            }
            None => {
                self.value(value, Pen { width: pen.width / 2.0, ..pen.faded(0.3) });
            }
        }
    }

    fn real_value(&mut self, value: &Value, pen: Pen) -> Option<Anchor> {
        // Shaders can draw an equation only if it is undistorted, unbroken and complete.
        let is_flat = self.chart.projection.is_none() && !pen.pattern.has_gaps() && !pen.is_partial;
        match value {
            Value::Point(point) => self.point_symbol(self.chart.project(point.real_coordinates()?)?, pen),
            Value::Straight(line) if is_flat => self.flat_line(line, pen),
            Value::Straight(line) => self.curved_line(line, pen),
            Value::Conic(conic) => {
                for end in conic.real_point_pair().into_iter().flatten() {
                    if let Some(pixel) = self.chart.to_pixel(end) {
                        self.dot(pixel, pen.width * 2.0, DotShape::Glow, Pen { owner: None, ..pen });
                    }
                }
                self.fill_ellipse(conic, pen);
                if is_flat { self.flat_conic(conic, pen) } else { self.beziers(&conic.to_beziers(), pen) }
            }
            Value::Cubic(cubic) if is_flat => self.flat_cubic(cubic, pen),
            Value::Cubic(_) | Value::Locus(_) => self.locus(&Locus::from_curve(value).ok()?, pen),
            Value::Arc(arc) => self.arc(arc, pen),
            Value::Picture(picture) => self.picture(picture, pen),
            Value::Polygon(polyline) if polyline.is_open() => {
                let side = |[from, to]: [DVec2; 2]| RationalBezier::segment(from.extend(1.0), to.extend(1.0));
                self.beziers(&Vec::from_iter(polyline.sides().map(side)), pen)
            }
            Value::Polygon(polygon) if is_flat => self.flat_polygon(polygon.corners(), pen),
            Value::Polygon(polygon) => self.curved_polygon(polygon.corners(), pen),
            Value::Tiling(tiling) => self.tiling(tiling, pen),
            Value::Cloud(points) => self.point_set(points.positions(), pen),
            Value::Text(text) => {
                self.text(text, pen);
                None
            }
            Value::SpacePoint(point) => {
                self.point_symbol(self.chart.camera()?.project(point.position()).truncate(), pen)
            }
            // This is a preview or a trail. The solids of the figure are drawn together, by `space`.
            Value::Solid(solid) if pen.owner.is_none() && !pen.is_glow && !pen.is_partial => {
                for edge in feature_edges(solid.try_mesh().ok()?, &self.chart.camera()?) {
                    self.polyline(edge.map(DVec3::truncate), pen);
                }
                None
            }
            _ => None,
        }
    }

    /// Fills a conic if it is an ellipse and the pen has a fill.
    fn fill_ellipse(&mut self, conic: &Conic, pen: Pen) {
        let is_filled = pen.fill.is_some_and(|fill| fill > 0.0);
        let Some(shape) =
            conic.principal_form().filter(|shape| is_filled && shape.quadratic.element_product() > 0.0)
        else {
            return;
        };
        let centre = shape.centre();
        let radii = (-shape.value(centre) / shape.quadratic).map(f64::sqrt);
        if !radii.is_finite() {
            return;
        }
        let pixel_radius = radii.max_element() * self.chart.scale_at(shape.to_world(centre));
        let steps = (2.5 * pixel_radius.sqrt()).clamp(48.0, 500.0) as u32 * 2;
        let corners = (0..steps).map(|step| {
            let direction = DVec2::from_angle(TAU * f64::from(step) / f64::from(steps));
            shape.to_world(centre + direction * radii).extend(1.0)
        });
        // If the interior could be picked, there might be no background left to pan by.
        self.curved_interior(&Vec::from_iter(corners), Pen { owner: None, ..pen });
    }

    fn point_symbol(&mut self, centre: DVec2, pen: Pen) -> Option<Anchor> {
        let (shape, radius) = match (pen.pattern, pen.freedom) {
            _ if pen.is_glow => (DotShape::Glow, 17.0),
            (Pattern::Double, Freedom::Free) => (DotShape::Star, 14.0),
            (Pattern::Double, _) => (DotShape::HollowStar, 14.0),
            (_, Freedom::Free) => (DotShape::Disc, 8.5),
            (_, Freedom::Sliding) => (DotShape::Diamond, 10.5),
            (_, Freedom::Determined) => (DotShape::Ring, 6.5),
        };
        let shrink = if self.chart.is_far_side() { 0.75 } else { 1.0 };
        self.dot(centre, radius * self.density * shrink, shape, pen)
    }

    fn point_set(&mut self, positions: &[DVec2], pen: Pen) -> Option<Anchor> {
        let chart = self.chart;
        // Thousands of glows would add up to an opaque blot.
        let (positions, pen) =
            if pen.is_glow { (&positions[..positions.len() / 10], pen.faded(0.4)) } else { (positions, pen) };
        let mut upper_right: Option<Anchor> = None;
        let score = |anchor: &Anchor| anchor.pixel.x - anchor.pixel.y;
        for pixel in positions.iter().filter_map(|&position| chart.to_pixel(position)) {
            if let Some(anchor) = self.dot(pixel, pen.width * 0.4, DotShape::Glow, pen)
                && upper_right.as_ref().is_none_or(|best| score(best).total_cmp(&score(&anchor)).is_le())
            {
                upper_right = Some(anchor);
            }
        }
        upper_right
    }
}
