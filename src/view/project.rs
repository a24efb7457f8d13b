//! A figure as marks: what is drawn, in which order, and with which pen.

use bevy::prelude::Resource;

use super::hand::{Anchor, Hand, Pen};
use super::labels::{self, Request, written_name};
use super::marks::{DisplayList, Ink};
use super::{Canvas, Chart, Theme, Trails, grid};
use crate::board::{Dependency, Freedom, Id, Object, Objects};

use crate::ops::{Annotation, Kind, Notation, Value};

const LINE_WIDTH: f64 = 2.0;
const CURVE_WIDTH: f64 = 2.5;
const MEASURE_WIDTH: f64 = 1.25;

/// How much wider than a mark its highlight is, on each side.
const GLOW: f64 = 5.0;

/// What the user's hands add to the picture.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub(crate) struct Emphasis {
    pub selected: Vec<Id>,
    /// What is held, or would be taken by a press.
    pub touched: Vec<Id>,
    pub previews: Vec<Preview>,
}

/// What a tool or a button is about to make.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Preview {
    pub value: Value,
    pub freedom: Freedom,
    pub annotation: Option<Annotation>,
}

impl Preview {
    pub fn of(objects: Objects<'_>, made: &Dependency, value: Value) -> Self {
        Self { value, freedom: made.freedom(), annotation: annotation(objects, made) }
    }
}

fn annotation(objects: Objects<'_>, made: &Dependency) -> Option<Annotation> {
    objects.with_operands(made, made.operation.annotation?)
}

static NO_EMPHASIS: Emphasis = Emphasis { selected: Vec::new(), touched: Vec::new(), previews: Vec::new() };

/// A figure, and how it is to be shown.
pub(crate) struct Scene<'a> {
    pub objects: Objects<'a>,
    pub canvas: Canvas,
    pub theme: Theme,
    pub emphasis: &'a Emphasis,
    pub trails: Option<&'a Trails>,
    pub shows_labels: bool,
}

impl<'a> Scene<'a> {
    pub fn new(objects: Objects<'a>, canvas: Canvas, theme: Theme) -> Self {
        Self { objects, canvas, theme, emphasis: &NO_EMPHASIS, trails: None, shows_labels: true }
    }

    /// Replaces the marks in a list with those of this scene.
    pub fn project(&self, list: &mut DisplayList) {
        let (chart, density) = (Chart::new(self.objects.window(), self.canvas), self.canvas.density);
        list.clear(self.canvas.size, self.theme.paper);
        grid::draw(list, &chart, self.objects.sheet(), &self.theme, density);
        let mut hand = Hand::new(list, chart, density);

        self.draw_trails(&mut hand);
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
        for object in self.objects.all() {
            if !is_seen(&object) {
                self.draw_rim(&mut hand, object);
                continue;
            }
            let pen = self.pen(object);
            let anchor = self.draw(&mut hand, object, pen);
            if requests.len() < labels::MOST && self.wants_label(object) {
                requests.extend(anchor.and_then(|anchor| self.request(object, anchor, pen)));
            }
        }
        for Preview { value, freedom, annotation } in &self.emphasis.previews {
            hand.annotated(
                value,
                *annotation,
                Pen { freedom: *freedom, ..self.plain_pen(Ink::from(self.theme.accent).faded(0.6)) },
            );
        }
        labels::place(list, &requests, density);
    }

    fn plain_pen(&self, ink: Ink) -> Pen {
        Pen {
            ink,
            width: LINE_WIDTH * self.canvas.density,
            freedom: Freedom::Determined,
            owner: None,
            is_glow: false,
        }
    }

    /// The edge of a hyperbolic plane that is given by its curvature, and so is no object.
    fn draw_rim(&self, hand: &mut Hand<'_>, object: Object<'_>) {
        if let Value::Geometry(geometry) = object.value()
            && self.objects.kinds(object.dependency().operands()) == [Kind::Number]
            && let Some(rim) = geometry.absolute().ok().filter(|_| geometry.curvature() < 0.0)
        {
            hand.value(&rim.into(), self.plain_pen(self.theme.quiet.into()));
        }
    }

    fn draw_trails(&self, hand: &mut Hand<'_>) {
        for (id, value, opacity) in self.trails.iter().flat_map(|trails| trails.ghosts()) {
            if let Some(object) = self.objects.get(id).filter(|object| object.style().has_trail) {
                let pen = self.pen(object);
                hand.ghost(value, Pen { ink: pen.ink.faded(opacity), owner: None, ..pen });
            }
        }
    }

    fn pen(&self, object: Object<'_>) -> Pen {
        let (style, freedom) = (object.style(), object.dependency().freedom());
        let (color, width) = match object.kind() {
            Kind::Text => (self.theme.ink, LINE_WIDTH),
            _ if freedom != Freedom::Determined => (self.theme.accent, LINE_WIDTH),
            Kind::Conic | Kind::Arc | Kind::Cubic | Kind::Cloud => (self.theme.curve, CURVE_WIDTH),
            Kind::Locus => (self.theme.warning, CURVE_WIDTH),
            Kind::Polygon => (self.theme.curve, LINE_WIDTH),
            Kind::Number | Kind::Boolean => (self.theme.warning, MEASURE_WIDTH),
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
        hand.annotated(object.value(), annotation(self.objects, object.dependency()), pen)
    }

    fn wants_label(&self, object: Object<'_>) -> bool {
        let is_absolute = || object.dependants().any(|id| Some(id) == self.objects.sheet().geometry);
        let is_usual =
            object.kind().is_labelled() || (self.objects.sheet().geometry.is_some() && is_absolute());
        let is_asked_for = object.style().shows_label.unwrap_or(is_usual);
        self.shows_labels && (is_asked_for || self.emphasis.selected.contains(&object.id))
    }

    fn request(&self, object: Object<'_>, anchor: Anchor, pen: Pen) -> Option<Request> {
        let name = written_name(object.name()?);
        let text = match object.value() {
            Value::Number(number) => format!("{name} = {}", number.reading()),
            Value::Boolean(holds) => {
                let made = object.dependency();
                let operands =
                    made.operands().iter().map(|&id| Some(written_name(self.objects.get(id)?.name()?)));
                let question = match (operands.collect::<Option<Vec<_>>>(), made.operation.notation) {
                    (Some(names), Notation::Call) => format!("{}({})", made.operation.name, names.join(", ")),
                    (Some(names), Notation::Infix(_)) => names.join(" = "),
                    _ => name,
                };
                format!("{question}? {}", if *holds { "Yes" } else { "No" })
            }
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
