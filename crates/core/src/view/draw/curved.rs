//! Lines, curves and areas as a lens shows them: cut to the model, and followed with arcs.

use arrayvec::ArrayVec;
use glam::{DMat3, DVec2, DVec3};
use poncelet_math::{Arc, Extent, LinearObject, Model, ModelProjection, RationalBezier};
use poncelet_ops::Locus;

use super::strokes::SAME_KNOT;
use super::{Anchor, MarkBuilder, Pen};
use crate::view::spline::{Follower, Knot};

impl MarkBuilder<'_> {
    fn lens(&self) -> ModelProjection {
        self.chart.lens.unwrap_or(ModelProjection { matrix: DMat3::IDENTITY, model: Model::Flat })
    }

    /// Adds a bow in the model's coordinates to the chain. What strays beyond a hyperbolic model
    /// keeps to its rim.
    fn follow(&mut self, bow: RationalBezier, margin: f64) {
        let (chart, model, screen) = (self.chart, self.lens().model, self.screen(margin));
        let pixel = |v: DVec3| {
            let inside = if model.is_hyperbolic() { v.with_z(v.z.max(v.truncate().length())) } else { v };
            chart.pixel_of_spot(model.spot(inside))
        };
        if self.knots.is_empty() {
            self.knots.push(pixel(bow.0[0]).into());
        }
        let weight = if model == Model::Flat { |v: DVec3| v.z } else { DVec3::length };
        Follower { pixel, weight, screen, knots: &mut self.knots }.follow(bow);
    }

    /// Draws pieces of the seen plane, joining those that meet.
    pub fn bows(&mut self, bows: &[RationalBezier], pen: Pen) -> Option<Anchor> {
        let (ModelProjection { matrix, model }, first) = (self.lens(), self.list.strokes.len());
        let (walls, mut chains) = (self.chart.walls(model, 3.0 * pen.width), Vec::new());
        // Coordinates and their negatives are the same point, and only one of the two is in front.
        for (sign, bow) in [1.0, -1.0].into_iter().flat_map(|sign| bows.iter().map(move |bow| (sign, bow))) {
            let mut parts = ArrayVec::<RationalBezier, 12>::from_iter([bow.mapped(matrix * sign)]);
            for &wall in &walls {
                parts = parts.iter().flat_map(|part| part.above(wall)).take(12).collect();
            }
            if model.is_hyperbolic() {
                parts = parts.iter().flat_map(RationalBezier::within_rim).take(12).collect();
            }
            for part in parts {
                let start = self.chart.pixel_of_spot(model.spot(part.0[0]));
                if self.knots.last().is_some_and(|last| !meet(last.pixel, start)) {
                    chains.push(std::mem::take(&mut self.knots));
                }
                self.follow(part, 2.0 * pen.width);
            }
        }
        self.draw_joined(chains, pen);
        let along = |ends: [DVec2; 2]| [0.25, 0.5, 0.75].map(|part| ends[0].lerp(ends[1], part));
        let pixels = self.list.strokes[first..].iter().flat_map(|stroke| along(stroke.ends));
        // At a rim, lines crowd together.
        self.curve_anchor(pixels.filter(|&pixel| model.margin(self.chart.spot_at(pixel)) > 0.08), pen)
    }

    /// Draws the chain in hand and some earlier ones. A curve that began in the midst of a stretch
    /// is joined up there, or a faint one would show a darker speck.
    fn draw_joined(&mut self, mut chains: Vec<Vec<Knot>>, pen: Pen) {
        loop {
            let end = self.knots.last().map(|last| last.pixel);
            if let Some(next) =
                chains.iter().position(|chain| end.is_some_and(|end| meet(end, chain[0].pixel)))
            {
                self.knots.extend(&chains.remove(next)[1..]);
                continue;
            }
            self.draw_chain(pen);
            let Some(chain) = chains.pop() else { return };
            self.knots = chain;
        }
    }

    /// The middle of the strokes from this one on.
    pub(super) fn midway(&self, first: usize, pen: Pen) -> Option<Anchor> {
        let chords = || {
            self.list.strokes[first..]
                .iter()
                .map(|stroke| (stroke.ends, stroke.ends[0].distance(stroke.ends[1])))
        };
        let mut left = chords().map(|(_, length)| length).sum::<f64>() / 2.0;
        chords().find_map(|([from, to], length)| {
            left -= length;
            (left <= 0.0).then(|| Anchor::new(to.lerp(from, -left / length.max(SAME_KNOT)), pen.width / 2.0))
        })
    }

    pub(super) fn curved_straight(&mut self, straight: &LinearObject, pen: Pen) -> Option<Anchor> {
        let first = self.list.strokes.len();
        let far_out = self.bows(&straight.bows(), pen);
        let anchor = if matches!(straight.extent(), Extent::Segment | Extent::Vector) {
            self.midway(first, pen)
        } else {
            far_out
        };
        if let Some(ruler) = straight.ruler().filter(|_| straight.extent() == Extent::Vector)
            && let Some(tip) = self.chart.pixel_of_place(ruler.place(1.0))
            && let Some(step) = self.chart.shift(ruler.place(1.0), ruler.step)
        {
            self.arrowhead(tip, step, pen);
        }
        anchor
    }

    /// A sector has its radii, and is tinted like a polygon.
    pub(super) fn arc(&mut self, arc: &Arc, pen: Pen) -> Option<Anchor> {
        let (mut bows, apex) = (arc.bows().to_vec(), arc.apex().map(|apex| apex.extend(1.0)));
        if (apex.is_some() || pen.fill.is_some_and(|fill| fill > 0.0))
            && let Ok((ellipse, start, turn)) = arc.turns()
        {
            let rim = Vec::from_iter(
                (0..=180).map(|k| ellipse.place(start + turn * f64::from(k) / 180.0).extend(1.0)),
            );
            bows.extend(apex.into_iter().flat_map(|apex| {
                [RationalBezier::straight(rim[180], apex), RationalBezier::straight(apex, rim[0])]
            }));
            self.area(&Vec::from_iter(rim.into_iter().chain(apex)), pen);
        }
        self.bows(&bows, pen)
    }

    pub(super) fn curved_polygon(&mut self, corners: &[DVec2], pen: Pen) -> Option<Anchor> {
        let corners = Vec::from_iter(corners.iter().map(|corner| corner.extend(1.0)));
        self.bows(&Vec::from_iter(sides(&corners)), pen);
        self.area(&corners, pen)
    }

    /// Tints the positive mixtures of corners in the seen plane.
    pub(super) fn area(&mut self, corners: &[DVec3], pen: Pen) -> Option<Anchor> {
        let (ModelProjection { matrix, model }, mut anchor) = (self.lens(), None);
        for sign in [-1.0, 1.0] {
            let mut outline = Vec::from_iter(corners.iter().map(|&corner| matrix * corner * sign));
            for wall in self.chart.walls(model, 2.0) {
                outline = cut_at(&outline, wall);
            }
            sides(&outline).for_each(|side| self.follow(side, 2.0));
            let knots = std::mem::take(&mut self.knots);
            anchor = self.tint(knots.iter().map(|knot| knot.pixel), pen).or(anchor);
        }
        anchor
    }

    pub(super) fn locus(&mut self, locus: &Locus, pen: Pen) -> Option<Anchor> {
        let (chart, model, first) = (self.chart, self.lens().model, self.list.strokes.len());
        let margin = |spot: DVec2| if model.is_hyperbolic() { model.margin(spot) + 1e-9 } else { 1.0 };
        for path in locus.paths(chart.sight()).iter() {
            for &[from, to] in path.array_windows() {
                let (before, after) = (margin(from), margin(to));
                let on_rim = from.lerp(to, before / (before - after));
                if before.max(after) >= 0.0 {
                    let ends = [(from, before), (to, after)]
                        .map(|(end, margin)| if margin < 0.0 { on_rim } else { end });
                    self.knots.extend(ends.map(|end| Knot::from(chart.pixel_of_spot(end))));
                }
                if after < 0.0 {
                    self.draw_chain(pen);
                }
            }
            self.draw_chain(pen);
        }
        self.curve_anchor(self.list.strokes[first..].iter().map(|stroke| stroke.ends[0]), pen)
    }
}

fn meet(end: DVec2, start: DVec2) -> bool {
    end.distance(start) <= 10.0 * SAME_KNOT
}

pub(super) fn sides(corners: &[DVec3]) -> impl Iterator<Item = RationalBezier> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| RationalBezier::straight(from, to))
}

/// The part of a polygon on the positive side of a plane through the origin.
pub(in crate::view) fn cut_at(corners: &[DVec3], wall: DVec3) -> Vec<DVec3> {
    let kept = sides(corners).flat_map(|RationalBezier([from, _, to])| {
        let (before, after) = (wall.dot(from), wall.dot(to));
        let crossing = ((before >= 0.0) != (after >= 0.0)).then(|| from.lerp(to, before / (before - after)));
        (before >= 0.0).then_some(from).into_iter().chain(crossing)
    });
    kept.collect()
}
