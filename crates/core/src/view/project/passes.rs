//! The order in which the parts of a scene are drawn.

use std::sync::OnceLock;

use glam::DVec2;

use crate::board::ViewKind;
use crate::view::display_list::{DisplayList, LabelRequest, StaticLayer};
use crate::view::draw::{MarkBuilder, Pen};
use crate::view::label_layout::{MAX_LABELS, lay_out_labels};
use crate::view::marks::{Ink, StrokeMark};
use crate::view::panes::Borders;
use crate::view::scene::{MEASURE_WIDTH, Preview, Scene};
use crate::view::{background, graph, grid, ink, navigate, signs, space, subtitle};

/// The opacity of what shows through from the far side of a sphere.
const FAR_SIDE_OPACITY: f32 = 0.2;

impl Scene<'_> {
    /// Returns a new display list for each scene.
    pub fn project_all(scenes: &[Self]) -> Vec<DisplayList> {
        let mut lists = Vec::from_iter(scenes.iter().map(|_| DisplayList::default()));
        for (scene, list) in scenes.iter().zip(&mut lists) {
            scene.project(list);
        }
        lists
    }

    /// Replaces the marks in a list with those of this scene.
    pub fn project(&self, list: &mut DisplayList) {
        list.clear(self.pane, self.theme.background);
        self.draw_after(list, None);
    }

    /// Draws all that is not in the static layer. The list must hold only that layer's marks, or none.
    pub(super) fn draw_after(&self, list: &mut DisplayList, layer: Option<Box<StaticLayer>>) {
        list.default_window =
            navigate::default_window(self.view.kind, self.pane.canvas, self.pane.bottom_inset.into());
        if let Some(text) = &self.story.subtitle {
            return subtitle::draw(self, text, list);
        }
        if self.view.kind == ViewKind::Graph {
            graph::draw(self, list);
        } else {
            self.draw_figure(list, layer);
        }
        ink::draw(self, list);
        self.draw_borders(list);
    }

    /// Draws the grid, the axes and the outline of the model. A solid view draws its own grid later.
    pub(super) fn draw_background(&self, builder: &mut MarkBuilder<'_>) {
        let chart = builder.chart;
        let sheet = self.objects.sheet();
        match chart.projection {
            _ if chart.camera().is_some() => {}
            Some(projection) => background::draw(builder, projection, sheet, &self.theme),
            None => grid::draw(builder.list, &chart.viewport, sheet, &self.theme, self.density()),
        }
    }

    fn draw_figure(&self, list: &mut DisplayList, layer: Option<Box<StaticLayer>>) {
        let chart = list.chart(self.objects, self.view);
        let mut builder = MarkBuilder::new(list, chart);
        if layer.is_none() {
            self.draw_background(&mut builder);
        }
        if let Some(far_side) = chart.far_side() {
            let mut builder = MarkBuilder::new(builder.list, far_side);
            for object in self.objects.all().filter(|object| self.is_visible(object)) {
                self.draw_shape(&mut builder, object, self.pen(object).faded(FAR_SIDE_OPACITY));
            }
        }
        self.draw_trails(&mut builder);
        let signs = match chart.duality {
            None => signs::requirement_marks(self.objects, &self.emphasis.proposals, |object| {
                self.is_visible(object)
            }),
            Some(_) => Vec::new(),
        };
        let guide_pen = Pen {
            width: MEASURE_WIDTH * self.density(),
            complex_ink: None,
            ..self.default_pen(self.theme.guide.into())
        };
        for (_, sign) in &signs {
            builder.draw_requirement_guide(sign, guide_pen);
        }
        self.draw_glows(&mut builder);
        let mut requests = self.draw_plane_objects(&mut builder, layer.as_deref());
        self.draw_solids(&mut builder, &mut requests);
        self.draw_signs(&mut builder, &signs);
        self.draw_conjugate(&mut builder);
        self.draw_previews(&mut builder);
        list.static_layer = layer;
        lay_out_labels(list, &requests, self.density());
        self.draw_dragged_label(list);
    }

    /// Draws the objects that are not in the static layer, and returns the labels of all objects.
    fn draw_plane_objects(
        &self,
        builder: &mut MarkBuilder<'_>,
        layer: Option<&StaticLayer>,
    ) -> Vec<LabelRequest> {
        let mut requests = Vec::new();
        match layer {
            Some(layer) => {
                for object in layer.dynamic.iter().filter_map(|&id| self.objects.get(id)) {
                    self.draw_object(builder, object, &mut requests, &layer.is_all_euclidean);
                }
                requests.extend(layer.label_requests.iter().take(MAX_LABELS - requests.len()).cloned());
                requests.sort_by_key(|request| request.owner);
            }
            None => {
                let is_all_euclidean = OnceLock::new();
                for object in self.objects.all() {
                    self.draw_object(builder, object, &mut requests, &is_all_euclidean);
                }
            }
        }
        requests
    }

    /// In a solid view, draws the solids and planes, and adds their labels to `requests`.
    fn draw_solids(&self, builder: &mut MarkBuilder<'_>, requests: &mut Vec<LabelRequest>) {
        let chart = builder.chart;
        let Some(camera) = chart.camera() else { return };
        for (object, anchor) in space::draw(self, builder, &camera) {
            if requests.len() < MAX_LABELS && self.wants_label(object, &anchor, false) {
                requests.extend(self.label_request(object, anchor, self.pen(object), &chart, false));
            }
        }
    }

    fn draw_previews(&self, builder: &mut MarkBuilder<'_>) {
        for Preview { value, freedom, annotation } in &self.emphasis.previews {
            let pen = Pen { freedom: *freedom, ..self.default_pen(Ink::from(self.theme.accent).faded(0.6)) };
            builder.annotated_value(value, *annotation, pen);
        }
    }

    fn draw_borders(&self, list: &mut DisplayList) {
        let Borders { left, top, bottom } = self.pane.borders;
        let [right, down] = DVec2::AXES.map(|axis| axis * self.pane.canvas.size.as_dvec2());
        let ink = Ink::from(self.theme.muted).faded(0.45);
        for (is_drawn, ends) in
            [(left, [DVec2::ZERO, down]), (top, [DVec2::ZERO, right]), (bottom, [down, down + right])]
        {
            if is_drawn {
                list.strokes.push(StrokeMark::segment(ends, 3.0 * self.density(), ink));
            }
        }
    }
}
