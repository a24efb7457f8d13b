//! The marks that each kind of object leaves.

use bevy::prelude::Resource;
use glam::DVec2;

use super::clip::Bounds;
use super::labels::{self, Request, written_name};
use super::marks::{Curve, DisplayList, Dot, DotShape, Fill, Ink, Stroke};
use super::{Canvas, Chart, Theme, grid, ribbon};
use crate::board::{Freedom, Id, Object, Objects};
use crate::math::{Conic, Straight};
use crate::ops::{Annotation, Kind, Number, Operands, Value};

const LINE_WIDTH: f64 = 2.0;
const CURVE_WIDTH: f64 = 2.5;
const MEASURE_WIDTH: f64 = 1.25;
const ANGLE_RADIUS: f64 = 34.0;
/// How much wider than a mark its highlight is, on each side.
const GLOW: f64 = 5.0;

/// What the user's hands add to the picture.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub(crate) struct Emphasis {
    pub selected: Vec<Id>,
    /// What is held, or would be taken by a press.
    pub touched: Vec<Id>,
    /// What a tool is about to make.
    pub previews: Vec<(Value, Freedom)>,
}

static NO_EMPHASIS: Emphasis = Emphasis { selected: Vec::new(), touched: Vec::new(), previews: Vec::new() };

/// A figure, and how it is to be shown.
pub(crate) struct Scene<'a> {
    pub objects: Objects<'a>,
    pub canvas: Canvas,
    pub theme: Theme,
    pub emphasis: &'a Emphasis,
    pub shows_labels: bool,
}

/// How one object is drawn.
#[derive(Clone, Copy)]
struct Pen {
    ink: Ink,
    width: f64,
    freedom: Freedom,
    owner: Option<Id>,
    is_glow: bool,
}

impl<'a> Scene<'a> {
    pub fn new(objects: Objects<'a>, canvas: Canvas, theme: Theme) -> Self {
        Self { objects, canvas, theme, emphasis: &NO_EMPHASIS, shows_labels: true }
    }

    /// Replaces the marks in a list with those of this scene.
    pub fn project(&self, list: &mut DisplayList) {
        let (chart, density) = (Chart::new(self.objects.window(), self.canvas), self.canvas.density);
        list.clear(self.canvas.size, self.theme.paper);
        grid::draw(list, &chart, self.objects.sheet(), &self.theme, density);
        let mut hand = Hand { list, chart, density, outline: Vec::new() };
        let is_seen = |object: &Object<'_>| object.name().is_some() && !object.style().is_hidden;
        let emphasised = |ids: &'a [Id]| ids.iter().filter_map(|&id| self.objects.get(id)).filter(is_seen);
        for (ids, opacity) in [(&self.emphasis.selected, 0.28), (&self.emphasis.touched, 0.16)] {
            for object in emphasised(ids) {
                let pen = self.pen(object);
                let (ink, width) =
                    (Ink::from(self.theme.accent).faded(opacity), pen.width + 2.0 * GLOW * density);
                self.draw(&mut hand, object, Pen { ink, width, owner: None, is_glow: true, ..pen });
            }
        }
        let mut requests = Vec::new();
        for object in self.objects.all().filter(is_seen) {
            let pen = self.pen(object);
            let anchor = self.draw(&mut hand, object, pen);
            if requests.len() < labels::MOST && self.wants_label(object) {
                requests.extend(anchor.and_then(|anchor| self.request(object, anchor, pen)));
            }
        }
        for (value, freedom) in &self.emphasis.previews {
            let ink = Ink::from(self.theme.accent).faded(0.6);
            hand.value(
                value,
                Pen { ink, width: LINE_WIDTH * density, freedom: *freedom, owner: None, is_glow: false },
            );
        }
        labels::place(list, &requests, density);
    }

    fn pen(&self, object: Object<'_>) -> Pen {
        let (style, freedom) = (object.style(), object.dependency().freedom());
        let (color, width) = match object.kind() {
            _ if freedom != Freedom::Determined => (self.theme.accent, LINE_WIDTH),
            Kind::Conic => (self.theme.curve, CURVE_WIDTH),
            Kind::Polygon => (self.theme.curve, LINE_WIDTH),
            Kind::Number => (self.theme.warning, MEASURE_WIDTH),
            _ => (self.theme.ink, LINE_WIDTH),
        };
        let width = style.thickness.map_or(width, f64::from) * self.theme.weight * self.canvas.density;
        Pen {
            ink: style.color.unwrap_or(color).into(),
            width,
            freedom,
            owner: Some(object.id),
            is_glow: false,
        }
    }

    fn draw(&self, hand: &mut Hand<'_>, object: Object<'_>, pen: Pen) -> Option<Anchor> {
        let Value::Number(number) = object.value() else { return hand.value(object.value(), pen) };
        let annotate = object.dependency().operation.annotation?;
        match Operands::with(&self.objects.parent_values(object.dependency()), annotate)? {
            Annotation::Length(from, to) => hand.segment([from, to].map(|end| hand.chart.pixel(end)), pen),
            Annotation::Turn(vertex, direction) => hand.angle(vertex, direction, number.value().re, pen),
        }
    }

    fn wants_label(&self, object: Object<'_>) -> bool {
        let is_asked_for = object.style().shows_label.unwrap_or(object.kind().is_labelled());
        self.shows_labels && (is_asked_for || self.emphasis.selected.contains(&object.id))
    }

    fn request(&self, object: Object<'_>, anchor: Anchor, pen: Pen) -> Option<Request> {
        let name = written_name(object.name()?);
        let text = match object.value() {
            Value::Number(number) => format!("{name} = {}", reading(*number)),
            _ => name,
        };
        let ink = if object.kind() == Kind::Point && object.style().color.is_none() {
            self.theme.ink.into()
        } else {
            pen.ink
        };
        let clearance = anchor.radius + 3.0 * self.canvas.density;
        Some(Request {
            owner: object.id,
            text,
            anchor: anchor.pixel,
            clearance,
            leaning: anchor.leaning,
            ink,
        })
    }
}

/// A measure to the digits that a class would read out.
fn reading(number: Number) -> String {
    match number.value().re {
        radians if number.is_angle => format!("{:.1}°", radians.to_degrees()),
        length if length == 0.0 || (0.1..1e6).contains(&length) => format!("{length:.2}"),
        length if (1e-3..0.1).contains(&length) => format!("{length:.4}"),
        length => format!("{length:.2e}"),
    }
}

/// Where a mark's label belongs.
struct Anchor {
    pixel: DVec2,
    radius: f64,
    leaning: Option<DVec2>,
}

impl Anchor {
    fn new(pixel: DVec2, radius: f64) -> Self {
        Self { pixel, radius, leaning: None }
    }
}

/// Adds marks to a list. Each method gives the anchor for a label, if the mark is on the screen.
struct Hand<'a> {
    list: &'a mut DisplayList,
    chart: Chart,
    density: f64,
    /// The corners of the fill being made.
    outline: Vec<DVec2>,
}

impl Hand<'_> {
    fn screen(&self, margin: f64) -> Bounds {
        Bounds::screen(self.chart.size, margin)
    }

    fn value(&mut self, value: &Value, pen: Pen) -> Option<Anchor> {
        match value {
            Value::Point(point) => self.dot(self.chart.pixel(point.position()?), pen),
            Value::Straight(straight) => self.straight(straight, pen),
            Value::Conic(conic) => self.conic(conic, pen),
            Value::Polygon(polygon) => self.polygon(polygon.corners(), pen),
            Value::Number(_) | Value::Undefined(_) => None,
        }
    }

    fn dot(&mut self, centre: DVec2, pen: Pen) -> Option<Anchor> {
        let (shape, radius) = match pen.freedom {
            _ if pen.is_glow => (DotShape::Glow, 17.0),
            Freedom::Free => (DotShape::Disc, 8.5),
            Freedom::Sliding => (DotShape::Diamond, 10.5),
            Freedom::Determined => (DotShape::Ring, 6.5),
        };
        let radius = radius * self.density;
        self.screen(radius).contains(centre).then(|| {
            self.list.dots.push(Dot { centre, radius, shape, ink: pen.ink, owner: pen.owner });
            Anchor::new(centre, radius)
        })
    }

    fn straight(&mut self, straight: &Straight, pen: Pen) -> Option<Anchor> {
        let ruler = straight.ruler()?;
        let ends = self.screen(pen.width).cut(
            self.chart.pixel(ruler.start),
            self.chart.shift(ruler.step),
            ruler.span.clone(),
        )?;
        // Figures are busiest in the middle, so a whole line is named further out: towards the upper
        // right, where no panel is.
        let runs_up_right = (ends[1] - ends[0]).dot(DVec2::new(1.0, -1.0)) > 0.0;
        let far_out = if runs_up_right || ruler.span.start().is_finite() { 0.8 } else { 0.2 };
        self.stroke(ends, if ruler.span.end().is_finite() { 0.5 } else { far_out }, pen)
    }

    fn segment(&mut self, [from, to]: [DVec2; 2], pen: Pen) -> Option<Anchor> {
        self.stroke(self.screen(pen.width).cut(from, to - from, 0.0..=1.0)?, 0.5, pen)
    }

    fn stroke(&mut self, ends: [DVec2; 2], label_at: f64, pen: Pen) -> Option<Anchor> {
        self.list.strokes.push(Stroke { ends, width: pen.width, ink: pen.ink, owner: pen.owner });
        Some(Anchor::new(ends[0].lerp(ends[1], label_at), pen.width / 2.0))
    }

    fn conic(&mut self, conic: &Conic, pen: Pen) -> Option<Anchor> {
        // Half the stroke, and the pixel over which its edge fades.
        let reach = pen.width / 2.0 + 0.6;
        let (shape, first) = (self.chart.conic(&conic.principal()?, reach), self.list.pieces.len());
        ribbon::cover(&shape, self.chart.size, reach, &mut self.list.pieces);
        let pieces = first..self.list.pieces.len();
        let inner = self.screen(-(self.chart.size.min_element() * 0.1));
        let joints = self.list.pieces[first..].iter().map(|piece| piece.chord[0].midpoint(piece.chord[1]));
        let upper_right =
            joints.filter(|&joint| inner.contains(joint)).max_by(|a, b| (a.x - a.y).total_cmp(&(b.x - b.y)));
        self.list.curves.push(Curve { shape, pieces, width: pen.width, ink: pen.ink, owner: pen.owner });
        Some(Anchor::new(upper_right?, pen.width / 2.0))
    }

    fn polygon(&mut self, corners: &[DVec2], pen: Pen) -> Option<Anchor> {
        let chart = self.chart;
        for (k, &corner) in corners.iter().enumerate() {
            self.segment([corner, corners[(k + 1) % corners.len()]].map(|end| chart.pixel(end)), pen);
        }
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

    fn angle(&mut self, vertex: DVec2, direction: DVec2, turn: f64, pen: Pen) -> Option<Anchor> {
        let (centre, radius) = (self.chart.pixel(vertex), ANGLE_RADIUS * self.density);
        let first = self.chart.shift(direction).normalize();
        let heading = |fraction: f64| DVec2::from_angle(-turn * fraction).rotate(first);
        let steps = (turn * 8.0).ceil().max(1.0);
        let rim = |step: usize| centre + heading(step as f64 / steps) * radius;
        self.fill((0..=steps as usize).map(rim).chain([centre]), pen)?;
        for step in (0..steps as usize).filter(|_| !pen.is_glow) {
            self.segment([rim(step), rim(step + 1)], pen);
        }
        Some(Anchor { pixel: centre + heading(0.5) * radius, radius: 0.0, leaning: Some(heading(0.5) * 6.0) })
    }
}
