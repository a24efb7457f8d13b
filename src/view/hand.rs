//! The marks that each kind of value leaves.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::DVec2;

use super::clip::Bounds;
use super::marks::{Curve, DisplayList, Dot, DotShape, Fill, Ink, Patchwork, Stroke};
use super::{Chart, ribbon, tiles};
use crate::board::{Freedom, Id};
use crate::math::{Conic, Cubic, Extent, Straight};
use crate::ops::{Annotation, Locus, Text, Value};

const ANGLE_RADIUS: f64 = 34.0;
const RIGHT_ANGLE_SIDE: f64 = 20.0;
const TEXT_SIZE: f64 = 22.0;

/// How one object is drawn.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub ink: Ink,
    pub width: f64,
    pub freedom: Freedom,
    pub owner: Option<Id>,
    pub is_glow: bool,
}

/// Where a mark's label belongs.
pub(super) struct Anchor {
    pub pixel: DVec2,
    pub radius: f64,
    pub leaning: Option<DVec2>,
}

impl Anchor {
    fn new(pixel: DVec2, radius: f64) -> Self {
        Self { pixel, radius, leaning: None }
    }
}

/// Adds marks to a list. Each method gives the anchor for a label, if the mark is on the screen.
pub(super) struct Hand<'a> {
    list: &'a mut DisplayList,
    chart: Chart,
    density: f64,
    /// The corners of the fill or the polyline being made.
    outline: Vec<DVec2>,
}

impl<'a> Hand<'a> {
    pub fn new(list: &'a mut DisplayList, chart: Chart, density: f64) -> Self {
        Self { list, chart, density, outline: Vec::new() }
    }

    fn screen(&self, margin: f64) -> Bounds {
        Bounds::screen(self.chart.size, margin)
    }

    pub fn value(&mut self, value: &Value, pen: Pen) -> Option<Anchor> {
        match value {
            Value::Point(point) => self.dot(self.chart.pixel(point.position()?), pen),
            Value::Straight(straight) => self.straight(straight, pen),
            Value::Conic(conic) => self.conic(conic, pen),
            Value::Cubic(cubic) => self.cubic(cubic, pen),
            Value::Arc(_) | Value::Locus(_) => self.locus(&Locus::along(value).ok()?, pen),
            Value::Polygon(polygon) => self.polygon(polygon.corners(), pen),
            Value::Cloud(cloud) => self.cloud(cloud.places(), pen),
            Value::Text(text) => self.text(text, pen),
            _ => None,
        }
    }

    /// A measure is drawn as what it spans.
    pub fn annotated(&mut self, value: &Value, annotation: Option<Annotation>, pen: Pen) -> Option<Anchor> {
        match (value, annotation) {
            (Value::Undefined(_), _) => None,
            (_, Some(Annotation::Length(from, to))) => {
                self.segment([from, to].map(|end| self.chart.pixel(end)), pen)
            }
            (Value::Number(number), Some(Annotation::Turn(vertex, arms))) => {
                self.angle(vertex, arms, number.value.re, pen)
            }
            (_, Some(Annotation::Beside(place))) => self.spot(place),
            _ => self.value(value, pen),
        }
    }

    /// Where an object once was.
    pub fn ghost(&mut self, value: &Value, pen: Pen) {
        match value.position() {
            Some(place) => self.mark(self.chart.pixel(place), 3.0 * self.density, DotShape::Glow, pen),
            None => self.value(value, Pen { ink: pen.ink.faded(0.3), width: pen.width / 2.0, ..pen }),
        };
    }

    fn spot(&self, place: DVec2) -> Option<Anchor> {
        Some(Anchor::new(self.chart.pixel(place), 0.0))
            .filter(|anchor| self.screen(0.0).contains(anchor.pixel))
    }

    fn dot(&mut self, centre: DVec2, pen: Pen) -> Option<Anchor> {
        let (shape, radius) = match pen.freedom {
            _ if pen.is_glow => (DotShape::Glow, 17.0),
            Freedom::Free => (DotShape::Disc, 8.5),
            Freedom::Sliding => (DotShape::Diamond, 10.5),
            Freedom::Determined => (DotShape::Ring, 6.5),
        };
        self.mark(centre, radius * self.density, shape, pen)
    }

    fn mark(&mut self, centre: DVec2, radius: f64, shape: DotShape, pen: Pen) -> Option<Anchor> {
        self.screen(radius).contains(centre).then(|| {
            self.list.dots.push(Dot { centre, radius, shape, ink: pen.ink, owner: pen.owner });
            Anchor::new(centre, radius)
        })
    }

    fn cloud(&mut self, places: &[DVec2], pen: Pen) -> Option<Anchor> {
        let chart = self.chart;
        // Thousands of glows would add up to solid ink.
        let (places, pen) = if pen.is_glow {
            (&places[..places.len() / 10], Pen { ink: pen.ink.faded(0.4), ..pen })
        } else {
            (places, pen)
        };
        let specks =
            places.iter().map(|&place| self.mark(chart.pixel(place), pen.width * 0.4, DotShape::Glow, pen));
        specks.flatten().max_by(|a, b| (a.pixel.x - a.pixel.y).total_cmp(&(b.pixel.x - b.pixel.y)))
    }

    fn text(&mut self, text: &Text, pen: Pen) -> Option<Anchor> {
        let (start, size) = (self.chart.pixel(text.place?), TEXT_SIZE * self.density);
        let words = String::from_iter(text.as_str().chars().take(300));
        let extent = DVec2::new(super::typeface::width(&words, size), -size);
        self.screen(extent.x + size).contains(start).then_some(())?;
        if pen.is_glow {
            let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(DVec2::from);
            let margin = DVec2::new(-0.3, 0.3) * size;
            self.fill(
                corners
                    .into_iter()
                    .map(|corner| start + margin + corner * (extent - margin * DVec2::new(2.0, 1.0))),
                pen,
            );
        } else {
            self.list.write(start, &words, size, pen.ink, pen.owner);
        }
        None
    }

    fn straight(&mut self, straight: &Straight, pen: Pen) -> Option<Anchor> {
        let (ruler, screen) = (straight.ruler()?, self.screen(pen.width));
        let (start, step) = (self.chart.pixel(ruler.start), self.chart.shift(ruler.step));
        if straight.extent() == Extent::Vector {
            let back = -step.normalize_or_zero() * (14.0 * self.density).min(step.length() / 2.0);
            self.polyline(
                [-0.4, 0.0, 0.4]
                    .map(|side: f64| start + step + back * f64::from(side != 0.0) + back.perp() * side),
                pen,
            );
        }
        let stretches = ruler.stretches().filter_map(|span| {
            let ends = screen.cut(start, step, span.clone())?;
            // Figures are busiest in the middle, so a whole line is named further out: towards the
            // upper right, where no panel is.
            let runs_up_right = (ends[1] - ends[0]).dot(DVec2::new(1.0, -1.0)) > 0.0;
            let far_out = if runs_up_right || span.start().is_finite() { 0.8 } else { 0.2 };
            Some(self.stroke(ends, [DVec2::ZERO; 2], if span.end().is_finite() { 0.5 } else { far_out }, pen))
        });
        stretches.last()
    }

    fn segment(&mut self, [from, to]: [DVec2; 2], pen: Pen) -> Option<Anchor> {
        Some(self.stroke(self.screen(pen.width).cut(from, to - from, 0.0..=1.0)?, [DVec2::ZERO; 2], 0.5, pen))
    }

    fn stroke(&mut self, ends: [DVec2; 2], joints: [DVec2; 2], label_at: f64, pen: Pen) -> Anchor {
        self.list.strokes.push(Stroke { ends, joints, width: pen.width, ink: pen.ink, owner: pen.owner });
        Anchor::new(ends[0].lerp(ends[1], label_at), pen.width / 2.0)
    }

    /// Its strokes meet without overlapping. It is closed if its ends are the same.
    fn polyline(&mut self, pixels: impl IntoIterator<Item = DVec2>, pen: Pen) {
        let mut corners = std::mem::take(&mut self.outline);
        corners.clear();
        corners.extend(pixels);
        corners.dedup_by(|a, b| a.distance(*b) < 1e-3);
        let (last, screen) = (corners.len().saturating_sub(1), self.screen(2.0 * pen.width));
        let is_closed = last > 2 && corners[0].distance(corners[last]) < 1e-3;
        let joint = |k: usize| {
            let sides = if 0 < k && k < last { [k - 1, k] } else { is_closed.then_some([last - 1, 0])? };
            let [before, after] = sides.map(|side| (corners[side + 1] - corners[side]).normalize_or_zero());
            // At a sharp corner, the cut would run a long way down the two strokes.
            (screen.contains(corners[k]) && before.dot(after) > -0.5).then(|| (before + after).normalize())
        };
        for k in 0..last {
            if let Some(cut) = screen.cut(corners[k], corners[k + 1] - corners[k], 0.0..=1.0) {
                let ends = [0, 1]
                    .map(|end| if screen.contains(corners[k + end]) { corners[k + end] } else { cut[end] });
                self.stroke(ends, [k, k + 1].map(|k| joint(k).unwrap_or_default()), 0.5, pen);
            }
        }
        self.outline = corners;
    }

    /// The upper right one of some pixels of a curve, away from the edges.
    fn curve_anchor(&self, pixels: impl Iterator<Item = DVec2>, pen: Pen) -> Option<Anchor> {
        let inner = self.screen(-(self.chart.size.min_element() * 0.1));
        let upper_right =
            pixels.filter(|&pixel| inner.contains(pixel)).max_by(|a, b| (a.x - a.y).total_cmp(&(b.x - b.y)));
        Some(Anchor::new(upper_right?, pen.width / 2.0))
    }

    fn locus(&mut self, locus: &Locus, pen: Pen) -> Option<Anchor> {
        let (chart, paths) = (self.chart, locus.paths(self.chart.sight()));
        for path in paths.iter() {
            self.polyline(path.iter().map(|&place| chart.pixel(place)), pen);
        }
        self.curve_anchor(paths.iter().flatten().map(|&place| chart.pixel(place)), pen)
    }

    fn conic(&mut self, conic: &Conic, pen: Pen) -> Option<Anchor> {
        let (shape, first) = (self.chart.conic(&conic.principal()?, reach(pen)), self.list.pieces.len());
        ribbon::cover(&shape, self.chart.size, reach(pen), &mut self.list.pieces);
        let pieces = first..self.list.pieces.len();
        self.list.curves.push(Curve { shape, pieces, width: pen.width, ink: pen.ink, owner: pen.owner });
        for end in conic.flattened_ends().into_iter().flatten() {
            self.mark(self.chart.pixel(end), pen.width * 2.0, DotShape::Glow, Pen { owner: None, ..pen });
        }
        self.curve_anchor(
            self.list.pieces[first..].iter().map(|piece| piece.chord[0].midpoint(piece.chord[1])),
            pen,
        )
    }

    fn cubic(&mut self, cubic: &Cubic, pen: Pen) -> Option<Anchor> {
        let first = self.list.tiles.len();
        tiles::cover(cubic, &self.chart, reach(pen), &mut self.list.tiles);
        let tiles = first..self.list.tiles.len();
        self.list.patchworks.push(Patchwork { tiles, width: pen.width, ink: pen.ink, owner: pen.owner });
        self.curve_anchor(
            self.list.tiles[first..].iter().filter_map(|tile| tile.chord.map(|[a, b]| a.midpoint(b))),
            pen,
        )
    }

    fn polygon(&mut self, corners: &[DVec2], pen: Pen) -> Option<Anchor> {
        let chart = self.chart;
        self.polyline(corners.iter().chain(corners.first()).map(|&corner| chart.pixel(corner)), pen);
        self.fill(corners.iter().map(|&corner| chart.pixel(corner)), pen)
    }

    fn fill(&mut self, corners: impl Iterator<Item = DVec2>, pen: Pen) -> Option<Anchor> {
        self.outline.clear();
        self.outline.extend(corners);
        self.screen(1.0).cut_polygon(&mut self.outline);
        if self.outline.len() < 3 || !self.outline.iter().all(|corner| corner.is_finite()) {
            return None;
        }
        let first = self.list.corners.len();
        self.list.corners.extend(&self.outline);
        let ink = pen.ink.faded(if pen.is_glow { 0.3 } else { 0.13 });
        self.list.fills.push(Fill { corners: first..self.list.corners.len(), ink, owner: pen.owner });
        Some(Anchor::new(self.outline.iter().sum::<DVec2>() / self.outline.len() as f64, 0.0))
    }

    /// An arc between two directions; or a square, if the measure is a right angle. In a curved
    /// plane that need not look like one.
    fn angle(&mut self, vertex: DVec2, arms: [DVec2; 2], measure: f64, pen: Pen) -> Option<Anchor> {
        let (centre, [first, last]) =
            (self.chart.pixel(vertex), arms.map(|arm| self.chart.shift(arm).normalize()));
        let turn = if measure == 0.0 { 0.0 } else { last.angle_to(first).rem_euclid(TAU) };
        let heading = |fraction: f64| DVec2::from_angle(-turn * fraction).rotate(first);
        let rim: Vec<_> = if (measure - FRAC_PI_2).abs() < 1e-7 {
            [first, first + last, last].map(|way| centre + way * RIGHT_ANGLE_SIDE * self.density).into()
        } else {
            let steps = (turn * 4.0).ceil().max(1.0) * 2.0;
            (0..=steps as usize)
                .map(|step| centre + heading(step as f64 / steps) * ANGLE_RADIUS * self.density)
                .collect()
        };
        self.fill(rim.iter().copied().chain([centre]), pen)?;
        self.polyline(rim.iter().copied(), pen);
        Some(Anchor { pixel: rim[rim.len() / 2], radius: 0.0, leaning: Some(heading(0.5) * 6.0) })
    }
}

/// Half the stroke, and the pixel over which its edge fades.
fn reach(pen: Pen) -> f64 {
    pen.width / 2.0 + 0.6
}
