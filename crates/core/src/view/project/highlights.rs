//! Draws what accompanies the objects: glows, the signs of requirements, conjugates and trails.

use glam::DVec2;
use poncelet_ops::Value;

use crate::board::Id;
use crate::i18n::tr;
use crate::view::draw::{MarkBuilder, Pen};
use crate::view::marks::Ink;
use crate::view::names::display_name;
use crate::view::scene::{GLOW_WIDTH, LINE_WIDTH, Scene};
use crate::view::signs::RequirementMark;

impl Scene<'_> {
    /// Draws the glow behind each highlighted object.
    pub(super) fn draw_glows(&self, builder: &mut MarkBuilder<'_>) {
        for (ids, ink) in self.highlights() {
            let objects = ids.iter().filter_map(|&id| self.objects.get(id));
            for object in objects.filter(|object| self.is_visible(object)) {
                self.draw_shape(builder, object, self.glow_pen(object, ink));
            }
        }
    }

    /// Draws signs, each with the requirement that owns it. A sign without an owner belongs to a proposal,
    /// and always glows.
    pub(super) fn draw_signs(&self, builder: &mut MarkBuilder<'_>, signs: &[(Option<Id>, RequirementMark)]) {
        for (owner, sign) in signs {
            let color = match owner.and_then(|id| self.objects.get(id)) {
                Some(requirement) if *requirement.value() != Value::Boolean(true) => self.theme.muted,
                Some(requirement) => requirement.style().color.unwrap_or(self.theme.requirement),
                None => self.theme.accent,
            };
            let pen = Pen {
                width: LINE_WIDTH * self.theme.stroke_scale * self.density(),
                ..self.default_pen(color.into())
            };
            let highlight =
                self.highlights().into_iter().find(|(ids, _)| owner.is_none_or(|id| ids.contains(&id)));
            if let Some((_, ink)) = highlight {
                let width = pen.width + 2.0 * GLOW_WIDTH * self.density();
                builder.draw_requirement_mark(sign, Pen { ink, width, is_glow: true, ..pen });
            }
            builder.draw_requirement_mark(sign, Pen { owner: *owner, ..pen });
        }
    }

    /// If one complex object is selected, shows its conjugate: with a glow if that is an object too, and
    /// else faintly and with a label.
    pub(super) fn draw_conjugate(&self, builder: &mut MarkBuilder<'_>) {
        let &[id] = &self.emphasis.selected[..] else { return };
        let Some(object) = self.objects.get(id).filter(|object| self.is_visible(object)) else { return };
        let Some(conjugate) = object.value().conjugate() else { return };
        let ink = Ink::from(self.theme.complex);
        if let Some(existing) =
            self.objects.all().find(|other| self.is_visible(other) && other.value().is_same(&conjugate))
        {
            builder.value(&conjugate, self.glow_pen(existing, ink.faded(0.18)));
        } else if let Some(anchor) = builder.value(&conjugate, self.default_pen(ink.faded(0.45))) {
            let text = tr!("conjugate of {name}", name = display_name(&self.objects.display_name(id)));
            let size = 14.0 * self.density();
            let start = anchor.pixel + DVec2::new(anchor.radius + size / 3.0, size);
            builder.list.add_text(start, &text, size, ink, None);
        }
    }

    pub(super) fn draw_trails(&self, builder: &mut MarkBuilder<'_>) {
        let Some(trails) = self.trails else { return };
        for (sample, opacity) in trails.samples() {
            if let Some(object) = self.objects.get(sample.id)
                && object.style().has_trail
                && !self.view.hidden.contains(&sample.id)
            {
                builder.trail_sample(&sample.value, self.pen(object).faded(opacity));
            }
        }
    }
}
