//! A figure as marks: what is drawn, in which order, and with which pen.

mod highlights;
mod naming;
mod pens;
mod still;

use std::sync::OnceLock;

use bevy_ecs::prelude::Resource;
use glam::DVec2;
use poncelet_ops::{Annotation, Kind, Value};

use self::pens::MEASURE_WIDTH;
use super::draw::{Anchor, MarkBuilder, Pen};
use super::labels::Request;
use super::marks::{DisplayList, Ink, Stroke};
use super::patching::Still;
use super::signs::Proposal;
use super::staging::Staging;
use super::{
    Canvas, LastFinishedMeshes, Pane, Streak, Theme, Trails, captions, graph, grid, ink, labels, navigate,
    scenery, signs, space, staging,
};
use crate::board::{Dependency, Freedom, Id, Object, Objects, Scribble, View, ViewKind};
use crate::text::typeface;

/// How much ink shows through from the far side of a sphere.
const FAR_SIDE: f32 = 0.2;

/// What the user's hands add to the picture.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct Emphasis {
    pub selected: Vec<Id>,
    /// What is held, or would be taken by a press.
    pub touched: Vec<Id>,
    pub previews: Vec<Preview>,
    /// The pins and requirements that keep something from following a hand.
    pub restraints: Vec<Id>,
    pub proposals: Vec<Proposal>,
    /// An object whose label is being carried, and the pixel of the screen that it is at.
    pub carried: Option<(Id, DVec2)>,
    /// Ink that is still being written.
    pub wet: Vec<Scribble>,
    pub streaks: Vec<Streak>,
}

/// What a tool or a button is about to make.
#[derive(Clone, Debug, PartialEq)]
pub struct Preview {
    pub value: Value,
    pub freedom: Freedom,
    pub annotation: Option<Annotation>,
}

impl Preview {
    pub fn of(objects: Objects<'_>, made: &Dependency, value: Value) -> Self {
        Self { value, freedom: made.freedom(), annotation: annotation(objects, made) }
    }
}

pub(super) fn annotation(objects: Objects<'_>, made: &Dependency) -> Option<Annotation> {
    objects.with_operands(made, made.operation.annotation?)
}

static NO_EMPHASIS: Emphasis = Emphasis {
    selected: Vec::new(),
    touched: Vec::new(),
    previews: Vec::new(),
    restraints: Vec::new(),
    proposals: Vec::new(),
    carried: None,
    wet: Vec::new(),
    streaks: Vec::new(),
};

/// A figure, and how one of its views is to show it.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub objects: Objects<'a>,
    pub view: &'a View,
    pub pane: Pane,
    pub theme: Theme,
    pub emphasis: &'a Emphasis,
    pub trails: Option<&'a Trails>,
    /// Without these, large solids are waited for.
    pub standbys: Option<&'a LastFinishedMeshes>,
    pub staging: &'a Staging,
    pub shows_labels: bool,
    /// Whether a point that only looks incident says so. That is for the screen, not for print.
    pub doubts_incidence: bool,
}

impl<'a> Scene<'a> {
    /// The first view, on a whole canvas.
    pub fn new(objects: Objects<'a>, canvas: Canvas, theme: Theme) -> Self {
        let (view, pane) = (&objects.views().all[0], Pane::whole(canvas));
        Self {
            objects,
            view,
            pane,
            theme,
            emphasis: &NO_EMPHASIS,
            trails: None,
            standbys: None,
            staging: &staging::NO_STAGING,
            shows_labels: true,
            doubts_incidence: false,
        }
    }

    /// All the views, sharing its canvas.
    pub fn side_by_side(self) -> Vec<Self> {
        let (views, margins) = (self.objects.views(), super::Margins::default());
        let panes = super::panes(views, self.pane.canvas, margins);
        views.all.iter().zip(panes).map(|(view, pane)| Self { view, pane, ..self }).collect()
    }

    pub(super) fn density(&self) -> f64 {
        self.pane.canvas.density
    }

    pub fn lists(scenes: &[Self]) -> Vec<DisplayList> {
        let mut lists = Vec::from_iter(scenes.iter().map(|_| DisplayList::default()));
        scenes.iter().zip(&mut lists).for_each(|(scene, list)| scene.project(list));
        lists
    }

    /// Replaces the marks in a list with those of this scene.
    pub fn project(&self, list: &mut DisplayList) {
        list.clear(self.pane, self.theme.paper);
        self.fill(list, None);
    }

    /// After the marks that keep still, if there are such.
    fn fill(&self, list: &mut DisplayList, still: Option<Box<Still>>) {
        list.natural_window =
            navigate::natural_window(self.view.kind, self.pane.canvas, self.pane.covered.into());
        if let Some(text) = &self.staging.subtitle {
            return staging::subtitle(self, text, list);
        }
        if self.view.kind == ViewKind::Graph {
            graph::draw(self, list);
        } else {
            self.draw_figure(list, still);
        }
        ink::draw(self, list);
        let [right, down] = DVec2::AXES.map(|axis| axis * self.pane.canvas.size.as_dvec2());
        let sides = [[DVec2::ZERO, down], [DVec2::ZERO, right], [down, down + right]];
        for (ends, _) in sides.into_iter().zip(self.pane.borders).filter(|(_, has_border)| *has_border) {
            list.strokes.push(Stroke::plain(
                ends,
                3.0 * self.density(),
                Ink::from(self.theme.quiet).faded(0.45),
            ));
        }
    }

    fn draw_ground(&self, hand: &mut MarkBuilder<'_>) {
        let chart = hand.chart;
        match chart.lens {
            _ if chart.eye().is_some() => {}
            Some(lens) => scenery::draw(hand, lens, self.objects.sheet(), &self.theme),
            None => grid::draw(hand.list, &chart.viewport, self.objects.sheet(), &self.theme, self.density()),
        }
    }

    fn draw_figure(&self, list: &mut DisplayList, still: Option<Box<Still>>) {
        let chart = list.chart(self.objects, self.view);
        let mut hand = MarkBuilder::new(list, chart);
        if still.is_none() {
            self.draw_ground(&mut hand);
        }
        if let Some(far_side) = chart.far_side() {
            let mut hand = MarkBuilder::new(hand.list, far_side);
            for object in self.objects.all().filter(|object| self.is_seen(object)) {
                self.draw(&mut hand, object, self.pen(object).faded(FAR_SIDE));
            }
        }
        self.draw_trails(&mut hand);
        let signs = match chart.duality {
            None => signs::all(self.objects, &self.emphasis.proposals, |object| self.is_seen(object)),
            Some(_) => Vec::new(),
        };
        let guide = Pen {
            width: MEASURE_WIDTH * self.density(),
            unreal_ink: None,
            ..self.plain_pen(self.theme.guide.into())
        };
        signs.iter().for_each(|(_, sign)| hand.guide(sign, guide));
        self.draw_glows(&mut hand);
        let (mut requests, unknown) = (Vec::new(), OnceLock::new());
        match &still {
            Some(still) => {
                for object in still.lively.iter().filter_map(|&id| self.objects.get(id)) {
                    self.draw_object(&mut hand, object, &mut requests, &still.is_all_euclidean);
                }
                requests.extend(still.requests.iter().take(labels::MOST - requests.len()).cloned());
                requests.sort_by_key(|request| request.owner);
            }
            None => self
                .objects
                .all()
                .for_each(|object| self.draw_object(&mut hand, object, &mut requests, &unknown)),
        }
        for (object, anchor) in chart.eye().map(|eye| space::draw(self, &mut hand, &eye)).unwrap_or_default()
        {
            if requests.len() < labels::MOST && self.wants_label(object, &anchor, false) {
                requests.extend(self.request(object, anchor, self.pen(object), &chart, false));
            }
        }
        self.draw_signs(&mut hand, &signs);
        self.draw_conjugates(&mut hand);
        for Preview { value, freedom, annotation } in &self.emphasis.previews {
            hand.annotated(
                value,
                *annotation,
                Pen { freedom: *freedom, ..self.plain_pen(Ink::from(self.theme.accent).faded(0.6)) },
            );
        }
        list.still = still;
        labels::place(list, &requests, self.density());
        if let Some((id, pixel)) = self.emphasis.carried
            && let Some(captions::Label { text: words, .. }) =
                self.objects.get(id).and_then(|own| captions::label(self.objects, own))
        {
            let start = self.pane.local(pixel)
                + DVec2::new(-typeface::width(&words, 20.0) / 2.0, 7.0) * self.density();
            list.write(start, &words, 20.0 * self.density(), self.theme.accent.into(), None);
        }
    }

    fn draw_object(
        &self,
        hand: &mut MarkBuilder<'_>,
        object: Object<'_>,
        requests: &mut Vec<Request>,
        is_all_euclidean: &OnceLock<bool>,
    ) {
        if !self.is_seen(&object) {
            return self.draw_rim(hand, object);
        }
        let has_other_geometry =
            || !is_all_euclidean.get_or_init(|| captions::is_all_euclidean(self.objects));
        let (pen, chart) = (self.pen(object), hand.chart);
        let (texts_before, anchor) = (hand.list.texts.len(), self.draw(hand, object, pen));
        if hand.list.texts.len() > texts_before && has_other_geometry() {
            self.footnote(hand.list, object);
        }
        let Some(mut anchor) = anchor else { return };
        if object.style().is_pinned && object.kind().has_shape() {
            hand.pin(anchor.pixel, self.plain_pen(self.theme.warning.into()));
            anchor.leaning = Some(DVec2::new(3.0, 5.0));
        }
        if requests.len() < labels::MOST && self.wants_label(object, &anchor, chart.duality.is_some()) {
            let is_measure = !object.kind().has_shape() && has_other_geometry();
            requests.extend(self.request(object, anchor, pen, &chart, is_measure));
        }
    }

    pub(super) fn is_seen(&self, object: &Object<'_>) -> bool {
        let staged = self.staging.shares.get(&object.id);
        staged.map_or_else(|| self.objects.is_shown(*object), |&share| share > 0.0)
            && !self.view.hidden.contains(&object.id)
    }

    /// How much of it a story has drawn so far.
    pub(super) fn share(&self, object: Object<'_>) -> f32 {
        self.staging.shares.get(&object.id).copied().unwrap_or(1.0)
    }

    /// The edge of a hyperbolic plane that is given by its curvature, and so is no object.
    fn draw_rim(&self, hand: &mut MarkBuilder<'_>, object: Object<'_>) {
        if let Value::Geometry(geometry) = object.value()
            && self.objects.kinds(object.dependency().operands()) == [Kind::Number]
            && self.view.absolute != Some(object.id)
            && let Some(rim) = geometry.absolute().ok().filter(|_| geometry.curvature() < 0.0)
        {
            hand.value(
                &rim.into(),
                Pen { width: 1.5 * self.density(), ..self.plain_pen(self.theme.quiet.into()) },
            );
        }
    }

    fn draw(&self, hand: &mut MarkBuilder<'_>, object: Object<'_>, pen: Pen) -> Option<Anchor> {
        let (share, first) = (self.share(object), hand.list.strokes.len());
        if share >= 1.0 {
            return hand.annotated(object.value(), annotation(self.objects, object.dependency()), pen);
        }
        // Strokes grow, and all else fades in.
        let faded = Pen { is_unfinished: true, ..pen.faded(share) };
        let anchor = hand.annotated(object.value(), annotation(self.objects, object.dependency()), faded);
        hand.list.strokes[first..]
            .iter_mut()
            .for_each(|stroke| stroke.ink.opacity = (stroke.ink.opacity / share).min(1.0));
        staging::draw_in(hand.list, first, share);
        anchor.filter(|_| share > 0.6)
    }
}
