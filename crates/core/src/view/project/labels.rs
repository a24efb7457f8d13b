//! Decides which objects get a label, in which colour and with which note. `label_layout` finds room for it.

use glam::DVec2;
use poncelet_ops::{Kind, Reality};

use crate::board::{Id, Object};
use crate::i18n::tr;
use crate::text::typeface;
use crate::view::chart::Chart;
use crate::view::display_list::{DisplayList, LabelRequest};
use crate::view::draw::{Anchor, Pen};
use crate::view::label_layout::{LABEL_SIZE, NOTE_SIZE};
use crate::view::label_text::{Label, label_of, measure_geometry_names, near_miss_note};
use crate::view::scene::Scene;

impl Scene<'_> {
    /// Whether an object gets a label: by its kind, by its style, or because it is selected or highlighted.
    pub(super) fn wants_label(&self, object: Object<'_>, anchor: &Anchor, is_dual_view: bool) -> bool {
        let is_absolute_of = |geometry: Id| object.dependants().any(|id| id == geometry);
        let is_labelled_by_default = object.kind().is_labelled()
            || (is_dual_view && object.kind() == Kind::Line)
            || anchor.reality == Reality::NoRealPoints
            || self.objects.geometry_in(self.view).is_some_and(is_absolute_of);
        let style = object.style();
        let is_labelled = style
            .shows_label
            .unwrap_or(is_labelled_by_default || style.caption.is_some() || style.shows_value == Some(true));
        // The caption of a story may refer to a highlighted object by its name.
        let is_highlighted = || self.story.highlighted.contains(&object.id) && !object.kind().is_spatial();
        self.shows_labels && (is_labelled || self.emphasis.selected.contains(&object.id) || is_highlighted())
    }

    /// Returns the label of an object, or `None` if there is nothing to write. With `names_geometry`, a
    /// measure gets a note that names its geometry.
    pub(super) fn label_request(
        &self,
        object: Object<'_>,
        anchor: Anchor,
        pen: Pen,
        chart: &Chart,
        names_geometry: bool,
    ) -> Option<LabelRequest> {
        let style = object.style();
        let ink = match anchor.reality {
            Reality::Real
                if matches!(object.kind(), Kind::Point | Kind::SpacePoint) && style.color.is_none() =>
            {
                self.theme.foreground.into()
            }
            Reality::Real => pen.ink,
            _ => pen.complex_ink?,
        };
        let note = if anchor.reality == Reality::NoRealPoints {
            Some(tr!("no real points"))
        } else if object.kind() == Kind::Point {
            // In a story, things pass each other all the time.
            let is_checked = self.notes_near_misses && self.story.reveal_fractions.is_empty();
            is_checked
                .then(|| near_miss_note(self.objects, object, chart, |path| self.is_visible(path)))
                .flatten()
        } else {
            names_geometry.then(|| measure_geometry_names(self.objects, object)).flatten()
        };
        Some(LabelRequest {
            owner: object.id,
            label: label_of(self.objects, object)?,
            note,
            anchor: anchor.pixel,
            clearance: anchor.radius + 3.0 * self.density(),
            preferred_direction: anchor.preferred_direction,
            offset: style
                .label_offset
                .map(|offset| offset.as_dvec2() * DVec2::new(1.0, -1.0) * self.density()),
            ink,
        })
    }

    /// Below the text object that has just been drawn, names the geometry of the measures in it.
    pub(super) fn draw_geometry_note(&self, list: &mut DisplayList, object: Object<'_>) {
        if let Some((last_line, note)) = list.texts.last().zip(measure_geometry_names(self.objects, object)) {
            let size = NOTE_SIZE * self.density();
            list.add_text(
                last_line.start + DVec2::Y * 1.4 * size,
                &note,
                size,
                last_line.ink,
                Some(object.id),
            );
        }
    }

    /// Draws the label that is being dragged, centred on the pointer.
    pub(super) fn draw_dragged_label(&self, list: &mut DisplayList) {
        if let Some((id, pixel)) = self.emphasis.dragged_label
            && let Some(Label { text, .. }) =
                self.objects.get(id).and_then(|object| label_of(self.objects, object))
        {
            let offset = DVec2::new(-typeface::width(&text, LABEL_SIZE) / 2.0, 7.0) * self.density();
            let start = self.pane.to_local(pixel) + offset;
            list.add_text(start, &text, LABEL_SIZE * self.density(), self.theme.accent.into(), None);
        }
    }
}
