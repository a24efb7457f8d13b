//! Which objects get a label, and what it says. `labels` finds room for it.

use glam::DVec2;
use poncelet_ops::{Kind, Reality};

use super::Scene;
use crate::board::{Id, Object};
use crate::i18n::tr;
use crate::view::draw::{Anchor, Pen};
use crate::view::labels::Request;
use crate::view::{Chart, DisplayList, captions, labels};

impl Scene<'_> {
    pub(super) fn wants_label(&self, object: Object<'_>, anchor: &Anchor, is_dual: bool) -> bool {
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

    pub(super) fn request(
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
            _ if object.kind() == Kind::Point
                && (!self.doubts_incidence || !self.staging.shares.is_empty()) =>
            {
                None
            }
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

    /// Below the text that has just been written: the geometry of the measures in it.
    pub(super) fn footnote(&self, list: &mut DisplayList, object: Object<'_>) {
        if let Some((text, note)) = list.texts.last().zip(captions::measured_in(self.objects, object)) {
            let (size, ink) = (labels::NOTE_SIZE * self.density(), text.ink);
            list.write(text.start + DVec2::Y * 1.4 * size, &note, size, ink, Some(object.id));
        }
    }
}
