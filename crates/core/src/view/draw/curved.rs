//! Draws lines, curves and areas under any projection: clipped to the model, and approximated by arcs.

use arrayvec::ArrayVec;
use glam::{DMat3, DVec2, DVec3};
use poncelet_math::{Arc, Extent, LinearObject, ModelProjection, PlaneModel, RationalBezier};
use poncelet_ops::Locus;

use super::builder::{Anchor, MarkBuilder};
use super::pen::Pen;
use super::strokes::KNOT_TOLERANCE;
use crate::view::arc_spline::{ArcFitter, Knot};

/// Clipping leaves at most this many parts of one Bézier curve.
const MAX_PARTS: usize = 12;
/// The number of sides of the polygon that fills an arc.
const ARC_FILL_STEPS: u32 = 180;

impl MarkBuilder<'_> {
    fn projection(&self) -> ModelProjection {
        self.chart.projection.unwrap_or(ModelProjection { matrix: DMat3::IDENTITY, model: PlaneModel::Flat })
    }

    /// Adds a curve to the chain. The projection's matrix must have been applied to it. What strays outside
    /// a hyperbolic model is moved onto its boundary.
    fn extend_chain(&mut self, bezier: RationalBezier, margin: f64) {
        let chart = self.chart;
        let model = self.projection().model;
        let screen = self.screen(margin);
        let project = |point: DVec3| {
            let inside = if model.is_hyperbolic() {
                point.with_z(point.z.max(point.truncate().length()))
            } else {
                point
            };
            chart.model_to_pixel(model.project(inside))
        };
        if self.knots.is_empty() {
            self.knots.push(project(bezier.0[0]).into());
        }
        let weight = if model == PlaneModel::Flat { |point: DVec3| point.z } else { DVec3::length };
        ArcFitter { project, weight, screen, knots: &mut self.knots }.append(bezier);
    }

    /// Draws Bézier curves of the display plane, and joins those that meet.
    pub fn beziers(&mut self, beziers: &[RationalBezier], pen: Pen) -> Option<Anchor> {
        let ModelProjection { matrix, model } = self.projection();
        let first = self.list.strokes.len();
        let clip_planes = self.chart.clip_planes(model, 3.0 * pen.width);
        let mut chains = Vec::new();
        // Coordinates and their negatives are the same point, and only one of the two is in front.
        for sign in [1.0, -1.0] {
            for bezier in beziers {
                let mut parts =
                    ArrayVec::<RationalBezier, MAX_PARTS>::from_iter([bezier.mapped(matrix * sign)]);
                for &plane in &clip_planes {
                    parts = parts
                        .iter()
                        .flat_map(|part| part.clip_to_half_space(plane))
                        .take(MAX_PARTS)
                        .collect();
                }
                if model.is_hyperbolic() {
                    parts =
                        parts.iter().flat_map(RationalBezier::clip_to_unit_disc).take(MAX_PARTS).collect();
                }
                for part in parts {
                    let start = self.chart.model_to_pixel(model.project(part.0[0]));
                    if self.knots.last().is_some_and(|last| !ends_meet(last.pixel, start)) {
                        chains.push(std::mem::take(&mut self.knots));
                    }
                    self.extend_chain(part, 2.0 * pen.width);
                }
            }
        }
        self.flush_joined_chains(chains, pen);
        let quartiles = |ends: [DVec2; 2]| [0.25, 0.5, 0.75].map(|fraction| ends[0].lerp(ends[1], fraction));
        let pixels = self.list.strokes[first..].iter().flat_map(|stroke| quartiles(stroke.ends));
        // Labels keep away from the boundary of the model, where lines crowd together.
        self.curve_anchor(
            pixels.filter(|&pixel| model.distance_to_boundary(self.chart.pixel_to_model(pixel)) > 0.08),
            pen,
        )
    }

    /// Draws the current chain and some earlier ones, joining each to any that starts at its end. Otherwise
    /// a translucent curve would show a darker speck where the two overlap.
    fn flush_joined_chains(&mut self, mut chains: Vec<Vec<Knot>>, pen: Pen) {
        loop {
            let end = self.knots.last().map(|last| last.pixel);
            if let Some(next) =
                chains.iter().position(|chain| end.is_some_and(|end| ends_meet(end, chain[0].pixel)))
            {
                self.knots.extend(&chains.remove(next)[1..]);
                continue;
            }
            self.flush_chain(pen);
            let Some(chain) = chains.pop() else { return };
            self.knots = chain;
        }
    }

    /// Returns an anchor halfway along the strokes from index `first` on.
    pub(super) fn midway_anchor(&self, first: usize, pen: Pen) -> Option<Anchor> {
        let strokes = &self.list.strokes[first..];
        let mut remaining = strokes.iter().map(|stroke| stroke.chord_length()).sum::<f64>() / 2.0;
        for stroke in strokes {
            let length = stroke.chord_length();
            remaining -= length;
            if remaining <= 0.0 {
                let [from, to] = stroke.ends;
                return Some(Anchor::new(
                    to.lerp(from, -remaining / length.max(KNOT_TOLERANCE)),
                    pen.width / 2.0,
                ));
            }
        }
        None
    }

    /// Draws a line, a ray, a segment or a vector.
    pub(super) fn curved_line(&mut self, line: &LinearObject, pen: Pen) -> Option<Anchor> {
        let first = self.list.strokes.len();
        let far_out = self.beziers(&line.to_beziers(), pen);
        let is_bounded = matches!(line.extent(), Extent::Segment | Extent::Vector);
        let anchor = if is_bounded { self.midway_anchor(first, pen) } else { far_out };
        if let Some(parametric) = line.parametrisation().filter(|_| line.extent() == Extent::Vector)
            && let Some(tip) = self.chart.to_pixel(parametric.position_at(1.0))
            && let Some(step) = self.chart.vector_to_pixels(parametric.position_at(1.0), parametric.step)
        {
            self.arrowhead(tip, step, pen);
        }
        anchor
    }

    /// Draws an arc. A sector also gets its radii, and is filled like a polygon.
    pub(super) fn arc(&mut self, arc: &Arc, pen: Pen) -> Option<Anchor> {
        let mut beziers = arc.to_beziers().to_vec();
        let apex = arc.apex().map(|apex| apex.extend(1.0));
        if (apex.is_some() || pen.fill.is_some_and(|fill| fill > 0.0))
            && let Ok((ellipse, start, sweep)) = arc.ellipse_and_angles()
        {
            let angle = |step: u32| start + sweep * f64::from(step) / f64::from(ARC_FILL_STEPS);
            let rim =
                Vec::from_iter((0..=ARC_FILL_STEPS).map(|step| ellipse.position_at(angle(step)).extend(1.0)));
            if let Some(apex) = apex {
                let end = rim[ARC_FILL_STEPS as usize];
                beziers.extend([RationalBezier::segment(end, apex), RationalBezier::segment(apex, rim[0])]);
            }
            self.curved_interior(&Vec::from_iter(rim.into_iter().chain(apex)), pen);
        }
        self.beziers(&beziers, pen)
    }

    pub(super) fn curved_polygon(&mut self, corners: &[DVec2], pen: Pen) -> Option<Anchor> {
        let corners = Vec::from_iter(corners.iter().map(|corner| corner.extend(1.0)));
        self.beziers(&Vec::from_iter(polygon_sides(&corners)), pen);
        self.curved_interior(&corners, pen)
    }

    /// Fills a polygon of the display plane. Its sides are the positive combinations of its homogeneous
    /// corners.
    pub(super) fn curved_interior(&mut self, corners: &[DVec3], pen: Pen) -> Option<Anchor> {
        let ModelProjection { matrix, model } = self.projection();
        let mut anchor = None;
        for sign in [-1.0, 1.0] {
            let mut outline = Vec::from_iter(corners.iter().map(|&corner| matrix * corner * sign));
            for plane in self.chart.clip_planes(model, 2.0) {
                outline = clip_homogeneous_polygon(&outline, plane);
            }
            for side in polygon_sides(&outline) {
                self.extend_chain(side, 2.0);
            }
            let knots = std::mem::take(&mut self.knots);
            anchor = self.interior(knots.iter().map(|knot| knot.pixel), pen).or(anchor);
        }
        anchor
    }

    /// Draws a locus as polylines, cut off at the boundary of a hyperbolic model.
    pub(super) fn locus(&mut self, locus: &Locus, pen: Pen) -> Option<Anchor> {
        let chart = self.chart;
        let model = self.projection().model;
        let first = self.list.strokes.len();
        let margin = |position: DVec2| {
            if model.is_hyperbolic() { model.distance_to_boundary(position) + 1e-9 } else { 1.0 }
        };
        for path in locus.sample(chart.sample_region()).iter() {
            for &[from, to] in path.array_windows() {
                let (from_margin, to_margin) = (margin(from), margin(to));
                let on_boundary = from.lerp(to, from_margin / (from_margin - to_margin));
                if from_margin.max(to_margin) >= 0.0 {
                    let ends = [(from, from_margin), (to, to_margin)]
                        .map(|(end, margin)| if margin < 0.0 { on_boundary } else { end });
                    self.knots.extend(ends.map(|end| Knot::from(chart.model_to_pixel(end))));
                }
                if to_margin < 0.0 {
                    self.flush_chain(pen);
                }
            }
            self.flush_chain(pen);
        }
        self.curve_anchor(self.list.strokes[first..].iter().map(|stroke| stroke.ends[0]), pen)
    }
}

fn ends_meet(end: DVec2, start: DVec2) -> bool {
    end.distance(start) <= 10.0 * KNOT_TOLERANCE
}

/// Returns the sides of the closed polygon with these homogeneous corners.
pub(super) fn polygon_sides(corners: &[DVec3]) -> impl Iterator<Item = RationalBezier> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| RationalBezier::segment(from, to))
}

/// Returns the part of a polygon that is on the positive side of a plane through the origin.
pub(in crate::view) fn clip_homogeneous_polygon(corners: &[DVec3], plane: DVec3) -> Vec<DVec3> {
    let clipped = polygon_sides(corners).flat_map(|RationalBezier([from, _, to])| {
        let (before, after) = (plane.dot(from), plane.dot(to));
        let crossing = ((before >= 0.0) != (after >= 0.0)).then(|| from.lerp(to, before / (before - after)));
        (before >= 0.0).then_some(from).into_iter().chain(crossing)
    });
    clipped.collect()
}
