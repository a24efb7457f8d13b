//! A figure as marks: what is drawn, in which order, and with which pen.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use bevy::prelude::Resource;
use glam::DVec2;

use super::Pattern;
use super::hand::{Anchor, Hand, Pen};
use super::labels::{self, Request, written_name};
use super::marks::{DisplayList, Ink, Stroke};
use super::patching::Still;
use super::signs::{self, Proposal, Sign};
use super::staging::{self, Staging};
use super::{
    Canvas, Chart, Pane, Standbys, Streak, Theme, Trails, captions, graph, grid, ink, navigate, scenery,
    space, typeface,
};
use crate::board::{Dash, Dependency, Freedom, Id, Object, Objects, Scribble, View, ViewKind};
use crate::ops::{Annotation, Kind, Reality, Value};

const LINE_WIDTH: f64 = 2.0;
const CURVE_WIDTH: f64 = 2.5;
const MEASURE_WIDTH: f64 = 1.25;

/// How much wider than a mark its highlight is, on each side.
const GLOW: f64 = 5.0;
/// How much ink shows through from the far side of a sphere.
const FAR_SIDE: f32 = 0.2;

/// From so many objects on, what keeps still is not drawn anew, unless so many others have changed.
const LARGE: usize = 500;
const MOST_LIVELY: usize = 400;

/// What the user's hands add to the picture.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub(crate) struct Emphasis {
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
pub(crate) struct Scene<'a> {
    pub objects: Objects<'a>,
    pub view: &'a View,
    pub pane: Pane,
    pub theme: Theme,
    pub emphasis: &'a Emphasis,
    pub trails: Option<&'a Trails>,
    /// Without these, large solids are waited for.
    pub standbys: Option<&'a Standbys>,
    pub staging: &'a Staging,
    pub shows_labels: bool,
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

    /// The same for a list of this very view, in which only some objects have changed. None stands for all.
    pub(super) fn keep_up(&self, list: &mut DisplayList, changes: Option<&BTreeSet<Id>>, edition: u64) {
        let chart = list.chart(self.objects, self.view);
        let is_flat = self.objects.count() >= LARGE
            && chart.eye().is_none()
            && chart.far_side().is_none()
            && self.view.kind != ViewKind::Graph
            && self.view.map.is_none()
            && self.view.absolute.is_none();
        let Some(changes) = changes.filter(|_| is_flat) else {
            return self.project(list);
        };
        let is_geometry = |&id: &Id| self.objects.get(id).is_some_and(|own| own.kind() == Kind::Geometry);
        // What is selected has a label.
        let lively = changes.iter().chain(self.emphasis.selected.iter().take(MOST_LIVELY / 4)).copied();
        let still = match list.still.take() {
            Some(mut still)
                if still.lively.len() <= still.always_lively + MOST_LIVELY
                    && !changes.iter().any(is_geometry) =>
            {
                list.cut_back(still.end);
                lively.for_each(|id| list.enliven(&mut still, id));
                still
            }
            _ => {
                list.clear(self.pane, self.theme.paper);
                self.draw_still(list, lively.collect(), edition).into()
            }
        };
        self.fill(list, Some(still));
    }

    fn draw_still(&self, list: &mut DisplayList, changes: BTreeSet<Id>, edition: u64) -> Still {
        let mut hand = Hand::new(list, list.chart(self.objects, self.view));
        self.draw_ground(&mut hand);
        let mut still = Still::new(hand.list.tally(), edition, changes);
        for object in self.objects.all() {
            // These can change when they themselves do not, or have marks that cannot be blotted out.
            if object.style().condition.is_some() || object.kind() == Kind::Picture {
                still.always_lively += usize::from(still.lively.insert(object.id));
            } else if !still.lively.contains(&object.id) {
                self.draw_object(&mut hand, object, &mut still.requests, &still.is_all_euclidean);
                if std::mem::replace(&mut still.end, hand.list.tally()) != still.end {
                    still.ends.push((object.id, still.end.packed()));
                }
            }
        }
        still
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

    fn draw_ground(&self, hand: &mut Hand<'_>) {
        let chart = hand.chart;
        match chart.lens {
            _ if chart.eye().is_some() => {}
            Some(lens) => scenery::draw(hand, lens, self.objects.sheet(), &self.theme),
            None => grid::draw(hand.list, &chart.viewport, self.objects.sheet(), &self.theme, self.density()),
        }
    }

    fn draw_figure(&self, list: &mut DisplayList, still: Option<Box<Still>>) {
        let chart = list.chart(self.objects, self.view);
        let mut hand = Hand::new(list, chart);
        if still.is_none() {
            self.draw_ground(&mut hand);
        }
        if let Some(far_side) = chart.far_side() {
            let mut hand = Hand::new(hand.list, far_side);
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
        hand: &mut Hand<'_>,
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

    /// Without an owner, a sign is that of a proposal.
    fn draw_signs(&self, hand: &mut Hand<'_>, signs: &[(Option<Id>, Sign)]) {
        for (owner, sign) in signs {
            let rule = owner.and_then(|id| self.objects.get(id));
            let color = match rule {
                Some(rule) if *rule.value() != Value::Boolean(true) => self.theme.quiet,
                Some(rule) => rule.style().color.unwrap_or(self.theme.rule),
                None => self.theme.accent,
            };
            let pen = Pen {
                width: LINE_WIDTH * self.theme.weight * self.density(),
                ..self.plain_pen(color.into())
            };
            let lit =
                self.lights().into_iter().filter(|(ids, _)| owner.is_none_or(|id| ids.contains(&id))).take(1);
            for (_, ink) in lit {
                hand.sign(
                    sign,
                    Pen { ink, width: pen.width + 2.0 * GLOW * self.density(), is_glow: true, ..pen },
                );
            }
            hand.sign(sign, Pen { owner: *owner, ..pen });
        }
    }

    pub(super) fn lights(&self) -> [(&'a [Id], Ink); 4] {
        let (accent, Emphasis { selected, touched, restraints, .. }) =
            (Ink::from(self.theme.accent), self.emphasis);
        [
            (selected, accent.faded(0.28)),
            (restraints, Ink::from(self.theme.warning).faded(0.3)),
            (touched, accent.faded(0.16)),
            (&self.staging.lit, Ink::from(super::HIGHLIGHT).faded(0.55)),
        ]
    }

    /// Below the text that has just been written: the geometry of the measures in it.
    fn footnote(&self, list: &mut DisplayList, object: Object<'_>) {
        if let Some((text, note)) = list.texts.last().zip(captions::measured_in(self.objects, object)) {
            let (size, ink) = (labels::NOTE_SIZE * self.density(), text.ink);
            list.write(text.start + DVec2::Y * 1.4 * size, &note, size, ink, Some(object.id));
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

    fn seen(&self, ids: &'a [Id]) -> impl Iterator<Item = Object<'a>> {
        ids.iter().filter_map(|&id| self.objects.get(id)).filter(|object| self.is_seen(object))
    }

    fn plain_pen(&self, ink: Ink) -> Pen {
        Pen {
            unreal_ink: self.view.shows_complex.then_some(ink),
            ..Pen::plain(ink, LINE_WIDTH * self.density())
        }
    }

    fn glow(&self, object: Object<'_>, ink: Ink) -> Pen {
        Pen {
            width: self.pen(object).width + 2.0 * GLOW * self.density(),
            is_glow: true,
            text_size: object.style().text_size,
            ..self.plain_pen(ink)
        }
    }

    fn draw_glows(&self, hand: &mut Hand<'_>) {
        for (ids, ink) in self.lights() {
            for object in self.seen(ids) {
                self.draw(hand, object, self.glow(object, ink));
            }
        }
    }

    /// Beside a selected complex element: its conjugate, lit up if it is an object and else sketched in.
    fn draw_conjugates(&self, hand: &mut Hand<'_>) {
        let &[id] = &self.emphasis.selected[..] else { return };
        let Some(object) = self.objects.get(id).filter(|object| self.is_seen(object)) else { return };
        let Some(conjugate) = object.value().conjugate() else { return };
        let (ink, size) = (Ink::from(self.theme.complex), 14.0 * self.density());
        if let Some(twin) =
            self.objects.all().find(|other| self.is_seen(other) && other.value().is_same(&conjugate))
        {
            hand.value(&conjugate, self.glow(twin, ink.faded(0.18)));
        } else if let Some(anchor) = hand.value(&conjugate, self.plain_pen(ink.faded(0.45))) {
            let words = tr!("conjugate of {name}", name = written_name(&self.objects.title(id)));
            hand.list.write(
                anchor.pixel + DVec2::new(anchor.radius + size / 3.0, size),
                &words,
                size,
                ink,
                None,
            );
        }
    }

    /// The edge of a hyperbolic plane that is given by its curvature, and so is no object.
    fn draw_rim(&self, hand: &mut Hand<'_>, object: Object<'_>) {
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

    fn draw_trails(&self, hand: &mut Hand<'_>) {
        for (id, value, opacity) in self.trails.iter().flat_map(|trails| trails.ghosts()) {
            if let Some(object) = self
                .objects
                .get(id)
                .filter(|object| object.style().has_trail && !self.view.hidden.contains(&id))
            {
                hand.ghost(value, self.pen(object).faded(opacity));
            }
        }
    }

    pub(super) fn pen(&self, object: Object<'_>) -> Pen {
        let (style, freedom) = (object.style(), object.dependency().freedom());
        let (color, width) = match object.kind() {
            Kind::Text => (self.theme.ink, LINE_WIDTH),
            _ if freedom != Freedom::Determined => (self.theme.accent, LINE_WIDTH),
            Kind::Conic | Kind::Arc | Kind::Cubic | Kind::Cloud => (self.theme.curve, CURVE_WIDTH),
            Kind::Locus => (self.theme.warning, CURVE_WIDTH),
            Kind::Polygon | Kind::Tiling => (self.theme.curve, LINE_WIDTH),
            Kind::Number | Kind::Boolean => (self.theme.warning, MEASURE_WIDTH),
            _ => (self.theme.ink, LINE_WIDTH),
        };
        let width = style.thickness.map_or(width, f64::from) * self.theme.weight * self.density();
        let own = style.color.map(|color| self.theme.legible(color));
        // A picture that cannot move leaves the paper to be panned by.
        let is_backdrop = object.kind() == Kind::Picture
            && (style.is_pinned || self.objects.parents(object).all(|parent| parent.name().is_none()));
        Pen {
            unreal_ink: self.view.shows_complex.then(|| own.unwrap_or(self.theme.complex).into()),
            freedom,
            owner: (!is_backdrop).then_some(object.id),
            fill: style.fill,
            pattern: match style.dash {
                Dash::Solid => Pattern::Solid,
                Dash::Dashed => Pattern::Dashes,
                Dash::Dotted => Pattern::Beads,
            },
            text_size: style.text_size,
            ..Pen::plain(own.unwrap_or(color).into(), width)
        }
    }

    fn draw(&self, hand: &mut Hand<'_>, object: Object<'_>, pen: Pen) -> Option<Anchor> {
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

    fn wants_label(&self, object: Object<'_>, anchor: &Anchor, is_dual: bool) -> bool {
        let is_absolute = |geometry: Id| object.dependants().any(|id| id == geometry);
        let is_usual = object.kind().is_labelled()
            || (is_dual && object.kind() == Kind::Line)
            || anchor.reality == Reality::Pointless
            || self.objects.geometry_in(self.view).is_some_and(is_absolute);
        let style = object.style();
        let is_asked_for = style
            .shows_label
            .unwrap_or(is_usual || style.caption.is_some() || style.shows_value == Some(true));
        // A caption may name what a story lights up.
        let is_lit = || self.staging.lit.contains(&object.id) && !object.kind().is_spatial();
        self.shows_labels && (is_asked_for || self.emphasis.selected.contains(&object.id) || is_lit())
    }

    fn request(
        &self,
        object: Object<'_>,
        anchor: Anchor,
        pen: Pen,
        chart: &Chart,
        tells_geometry: bool,
    ) -> Option<Request> {
        let ink = match anchor.reality {
            Reality::Real
                if matches!(object.kind(), Kind::Point | Kind::SpacePoint)
                    && object.style().color.is_none() =>
            {
                self.theme.ink.into()
            }
            Reality::Real => pen.ink,
            _ => pen.unreal_ink?,
        };
        let note = match anchor.reality {
            Reality::Pointless => Some(tr!("no real points")),
            // In a story, things pass each other all the time.
            _ if object.kind() == Kind::Point && !self.staging.shares.is_empty() => None,
            _ if object.kind() == Kind::Point => {
                captions::near_miss(self.objects, object, chart, |path| self.is_seen(path))
            }
            _ => tells_geometry.then(|| captions::measured_in(self.objects, object)).flatten(),
        };
        let (label, clearance) =
            (captions::label(self.objects, object)?, anchor.radius + 3.0 * self.density());
        Some(Request {
            owner: object.id,
            label,
            note,
            anchor: anchor.pixel,
            clearance,
            leaning: anchor.leaning,
            offset: object
                .style()
                .label_offset
                .map(|offset| offset.as_dvec2() * DVec2::new(1.0, -1.0) * self.density()),
            ink,
        })
    }
}
