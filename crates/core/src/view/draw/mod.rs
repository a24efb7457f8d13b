//! The marks that each kind of value leaves.

mod curved;
mod flat;
mod measures;
mod mosaic;
mod signs;
mod strokes;
mod words;

pub(super) use curved::cut_at;
use glam::DVec2;
use poncelet_math::{Conic, RationalBezier};
use poncelet_ops::{Locus, Reality, Value};

use super::Chart;
use super::clip::Bounds;
use super::marks::{DisplayList, Dot, DotShape, Ink, Pattern};
use super::spline::Knot;
use crate::board::{Freedom, Id};

/// How much wider than a plain stroke a pair of rails is, and a bead.
const RAILS: f64 = 2.6;
const BEADS: f64 = 1.9;

/// How one object is drawn.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub ink: Ink,
    /// For when the object is not real. Without one, it is then not drawn.
    pub unreal_ink: Option<Ink>,
    pub width: f64,
    pub pattern: Pattern,
    pub freedom: Freedom,
    pub owner: Option<Id>,
    pub is_glow: bool,
    /// Whether it is drawing itself in, for which a curve must be a chain of strokes.
    pub is_unfinished: bool,
    /// The opacity of an inside, if it is not the usual one.
    pub fill: Option<f32>,
    pub text_size: Option<f32>,
}

impl Pen {
    /// For what is no object.
    pub fn plain(ink: Ink, width: f64) -> Self {
        let (pattern, freedom) = (Pattern::Solid, Freedom::Determined);
        Self {
            ink,
            unreal_ink: Some(ink),
            width,
            pattern,
            freedom,
            owner: None,
            is_glow: false,
            is_unfinished: false,
            fill: None,
            text_size: None,
        }
    }

    /// Fainter, and not to be picked.
    pub fn faded(self, factor: f32) -> Self {
        let unreal_ink = self.unreal_ink.map(|ink| ink.faded(factor));
        Self { ink: self.ink.faded(factor), unreal_ink, owner: None, ..self }
    }

    fn for_stand_in(self, reality: Reality, density: f64) -> Option<Self> {
        let (pattern, factor) = match reality {
            _ if self.is_glow => (Pattern::Solid, 1.0),
            Reality::Pointless => (Pattern::Beads, BEADS),
            _ => (Pattern::Rails, RAILS),
        };
        // A thick stroke has room for its pattern already.
        let width = self.width + (factor - 1.0) * 2.0 * density;
        Some(Self { ink: self.unreal_ink?, pattern, width, ..self })
    }
}

/// Where a mark's label belongs.
pub(super) struct Anchor {
    pub pixel: DVec2,
    pub radius: f64,
    pub leaning: Option<DVec2>,
    pub reality: Reality,
}

impl Anchor {
    pub fn new(pixel: DVec2, radius: f64) -> Self {
        Self { pixel, radius, leaning: None, reality: Reality::Real }
    }
}

/// Adds marks to a list. Each method gives the anchor for a label, if the mark is on the screen.
pub(super) struct MarkBuilder<'a> {
    pub list: &'a mut DisplayList,
    pub chart: Chart,
    density: f64,
    /// The chain and the fill being made.
    knots: Vec<Knot>,
    outline: Vec<DVec2>,
}

impl<'a> MarkBuilder<'a> {
    pub fn new(list: &'a mut DisplayList, chart: Chart) -> Self {
        let density = list.pane.canvas.density;
        Self { list, chart, density, knots: Vec::new(), outline: Vec::new() }
    }

    fn screen(&self, margin: f64) -> Bounds {
        Bounds::screen(self.chart.viewport.size, margin)
    }

    pub fn value(&mut self, value: &Value, pen: Pen) -> Option<Anchor> {
        if self.chart.duality.is_none() {
            return self.seen(value, pen);
        }
        self.seen(&self.chart.seen(value)?, pen)
    }

    /// A value of the seen plane.
    pub fn seen(&mut self, value: &Value, pen: Pen) -> Option<Anchor> {
        let Some((image, reality)) = value.stand_in() else { return self.real(value, pen) };
        Some(Anchor { reality, ..self.real(&image, pen.for_stand_in(reality, self.density)?)? })
    }

    fn real(&mut self, value: &Value, pen: Pen) -> Option<Anchor> {
        let is_flat = self.chart.lens.is_none() && !pen.pattern.is_broken() && !pen.is_unfinished;
        match value {
            Value::Point(point) => self.dot(self.chart.pixel(point.real_coordinates()?)?, pen),
            Value::Straight(straight) if is_flat => self.flat_straight(straight, pen),
            Value::Straight(straight) => self.curved_straight(straight, pen),
            Value::Conic(conic) => {
                let ends = conic.flattened_ends().into_iter().flatten();
                for end in ends.filter_map(|end| self.chart.pixel_of_place(end)).collect::<Vec<_>>() {
                    self.mark(end, pen.width * 2.0, DotShape::Glow, Pen { owner: None, ..pen });
                }
                self.fill_ellipse(conic, pen);
                if is_flat { self.flat_conic(conic, pen) } else { self.bows(&conic.bows(), pen) }
            }
            Value::Cubic(cubic) if is_flat => self.flat_cubic(cubic, pen),
            Value::Cubic(_) | Value::Locus(_) => self.locus(&Locus::along(value).ok()?, pen),
            Value::Arc(arc) => self.arc(arc, pen),
            Value::Picture(picture) => self.picture(picture, pen),
            Value::Polygon(line) if line.is_open() => self.bows(
                &Vec::from_iter(
                    line.sides().map(|[from, to]| RationalBezier::straight(from.extend(1.0), to.extend(1.0))),
                ),
                pen,
            ),
            Value::Polygon(polygon) if is_flat => self.flat_polygon(polygon.corners(), pen),
            Value::Polygon(polygon) => self.curved_polygon(polygon.corners(), pen),
            Value::Tiling(tiling) => self.tiling(tiling, pen),
            Value::Cloud(cloud) => self.cloud(cloud.places(), pen),
            Value::Text(text) => self.text(text, pen),
            Value::SpacePoint(point) => self.dot(self.chart.eye()?.pixel(point.place()).truncate(), pen),
            // A preview or a trail. A solid that is on the board is drawn together with all the others.
            Value::Solid(solid) if pen.owner.is_none() && !pen.is_glow && !pen.is_unfinished => {
                let edges = super::space::edges(solid.skin().ok()?, &self.chart.eye()?);
                edges.into_iter().for_each(|edge| self.polyline(edge.map(glam::DVec3::truncate), pen));
                None
            }
            _ => None,
        }
    }

    fn fill_ellipse(&mut self, conic: &Conic, pen: Pen) -> Option<Anchor> {
        let shape = conic.principal().filter(|shape| {
            pen.fill.is_some_and(|fill| fill > 0.0) && shape.square.element_product() > 0.0
        })?;
        let radii = Some((-shape.value(shape.centre()) / shape.square).map(f64::sqrt))
            .filter(|radii| radii.is_finite())?;
        let steps = (2.5 * (radii.max_element() * self.chart.scale_at(shape.place(shape.centre()))).sqrt())
            .clamp(48.0, 500.0) as u32
            * 2;
        let rim = (0..steps).map(|k| {
            shape.place(
                shape.centre()
                    + DVec2::from_angle(std::f64::consts::TAU * f64::from(k) / f64::from(steps)) * radii,
            )
        });
        // Picking the inside would leave no paper to pan by.
        self.area(&Vec::from_iter(rim.map(|place| place.extend(1.0))), Pen { owner: None, ..pen })
    }

    /// Where an object once was.
    pub fn ghost(&mut self, value: &Value, pen: Pen) {
        match self.chart.pixel_of_dot(value) {
            Some(_) if value.is_complex() && pen.unreal_ink.is_none() => None,
            Some(pixel) => self.mark(pixel, 3.0 * self.density, DotShape::Glow, pen),
            None => self.value(value, Pen { width: pen.width / 2.0, ..pen.faded(0.3) }),
        };
    }

    fn dot(&mut self, centre: DVec2, pen: Pen) -> Option<Anchor> {
        let (shape, radius) = match (pen.pattern, pen.freedom) {
            _ if pen.is_glow => (DotShape::Glow, 17.0),
            (Pattern::Rails, Freedom::Free) => (DotShape::Star, 14.0),
            (Pattern::Rails, _) => (DotShape::HollowStar, 14.0),
            (_, Freedom::Free) => (DotShape::Disc, 8.5),
            (_, Freedom::Sliding) => (DotShape::Diamond, 10.5),
            (_, Freedom::Determined) => (DotShape::Ring, 6.5),
        };
        self.mark(
            centre,
            radius * self.density * if self.chart.is_far_side() { 0.75 } else { 1.0 },
            shape,
            pen,
        )
    }

    pub fn mark(&mut self, centre: DVec2, radius: f64, shape: DotShape, pen: Pen) -> Option<Anchor> {
        self.screen(radius).contains(centre).then(|| {
            self.list.dots.push(Dot { centre, radius, shape, ink: pen.ink, owner: pen.owner });
            Anchor::new(centre, radius.min(11.0 * self.density))
        })
    }

    fn cloud(&mut self, places: &[DVec2], pen: Pen) -> Option<Anchor> {
        let chart = self.chart;
        // Thousands of glows would add up to solid ink.
        let (places, pen) =
            if pen.is_glow { (&places[..places.len() / 10], pen.faded(0.4)) } else { (places, pen) };
        let specks = places
            .iter()
            .map(|&place| self.mark(chart.pixel_of_place(place)?, pen.width * 0.4, DotShape::Glow, pen));
        specks.flatten().max_by(|a, b| (a.pixel.x - a.pixel.y).total_cmp(&(b.pixel.x - b.pixel.y)))
    }

    /// The upper right one of some pixels of a curve, away from the edges.
    fn curve_anchor(&self, pixels: impl Iterator<Item = DVec2>, pen: Pen) -> Option<Anchor> {
        let inner = self.screen(-(self.chart.viewport.size.min_element() * 0.1));
        let upper_right =
            pixels.filter(|&pixel| inner.contains(pixel)).max_by(|a, b| (a.x - a.y).total_cmp(&(b.x - b.y)));
        Some(Anchor::new(upper_right?, pen.width / 2.0))
    }
}
