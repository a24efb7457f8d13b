//! Draws one object of the figure.

use std::sync::OnceLock;

use glam::DVec2;
use poncelet_ops::{Kind, Value};

use crate::board::Object;
use crate::view::annotation::annotation;
use crate::view::display_list::LabelRequest;
use crate::view::draw::{Anchor, MarkBuilder, Pen};
use crate::view::label_layout::MAX_LABELS;
use crate::view::label_text;
use crate::view::marks::StrokeMark;
use crate::view::scene::Scene;

/// While a story draws an object in, its label appears once this fraction of it has been drawn.
const LABEL_REVEAL_FRACTION: f32 = 0.6;

impl Scene<'_> {
    /// Draws an object with its pin, and adds its label to `requests`. `is_all_euclidean` caches the
    /// function of that name from one object to the next.
    pub(super) fn draw_object(
        &self,
        builder: &mut MarkBuilder<'_>,
        object: Object<'_>,
        requests: &mut Vec<LabelRequest>,
        is_all_euclidean: &OnceLock<bool>,
    ) {
        if !self.is_visible(&object) {
            return self.draw_implicit_absolute(builder, object);
        }
        let has_other_geometry =
            || !is_all_euclidean.get_or_init(|| label_text::is_all_euclidean(self.objects));
        let pen = self.pen(object);
        let chart = builder.chart;
        let texts_before = builder.list.texts.len();
        let anchor = self.draw_shape(builder, object, pen);
        if builder.list.texts.len() > texts_before && has_other_geometry() {
            self.draw_geometry_note(builder.list, object);
        }
        let Some(mut anchor) = anchor else { return };
        if object.style().is_pinned && object.kind().has_shape() {
            builder.draw_pin(anchor.pixel, self.default_pen(self.theme.warning.into()));
            anchor.preferred_direction = Some(DVec2::new(3.0, 5.0));
        }
        if requests.len() < MAX_LABELS && self.wants_label(object, &anchor, chart.duality.is_some()) {
            let names_geometry = !object.kind().has_shape() && has_other_geometry();
            requests.extend(self.label_request(object, anchor, pen, &chart, names_geometry));
        }
    }

    /// Draws the absolute of a hyperbolic geometry that is given by its curvature, since that conic is not
    /// an object itself. For any other object it draws nothing.
    fn draw_implicit_absolute(&self, builder: &mut MarkBuilder<'_>, object: Object<'_>) {
        if let Value::Geometry(geometry) = object.value()
            && self.objects.kinds(object.dependency().operands()) == [Kind::Number]
            && self.view.absolute != Some(object.id)
            && let Some(absolute) = geometry.absolute().ok().filter(|_| geometry.curvature() < 0.0)
        {
            let pen = Pen { width: 1.5 * self.density(), ..self.default_pen(self.theme.muted.into()) };
            builder.value(&absolute.into(), pen);
        }
    }

    /// Draws as much of an object's shape as a story has revealed, and returns the anchor for its label.
    pub(super) fn draw_shape(
        &self,
        builder: &mut MarkBuilder<'_>,
        object: Object<'_>,
        pen: Pen,
    ) -> Option<Anchor> {
        let fraction = self.reveal_fraction(object);
        let annotation = annotation(self.objects, object.dependency());
        if fraction >= 1.0 {
            return builder.annotated_value(object.value(), annotation, pen);
        }
        // Strokes grow at their full opacity, and all other marks fade in.
        let first = builder.list.strokes.len();
        let faded = Pen { is_partial: true, ..pen.faded(fraction) };
        let anchor = builder.annotated_value(object.value(), annotation, faded);
        for stroke in &mut builder.list.strokes[first..] {
            stroke.ink.opacity = (stroke.ink.opacity / fraction).min(1.0);
        }
        shorten_strokes(&mut builder.list.strokes, first, fraction);
        anchor.filter(|_| fraction > LABEL_REVEAL_FRACTION)
    }
}

/// Cuts the strokes from index `first` on down to a fraction of their total length.
fn shorten_strokes(strokes: &mut Vec<StrokeMark>, first: usize, fraction: f32) {
    let mut remaining =
        f64::from(fraction) * strokes[first..].iter().map(StrokeMark::chord_length).sum::<f64>();
    for index in first..strokes.len() {
        let stroke = &mut strokes[index];
        let kept_fraction = remaining / stroke.chord_length();
        remaining -= stroke.chord_length();
        if remaining < 0.0 {
            stroke.ends[1] = stroke.ends[0].lerp(stroke.ends[1], kept_fraction);
            stroke.sag = stroke.sag * kept_fraction * kept_fraction;
            stroke.joints[1] = DVec2::ZERO;
            stroke.pattern_phases.y =
                stroke.pattern_phases.x + (stroke.pattern_phases.y - stroke.pattern_phases.x) * kept_fraction;
            return strokes.truncate(index + 1);
        }
    }
}
