//! What is drawn beside the objects themselves: glows, signs, conjugates and trails.

use glam::DVec2;
use poncelet_ops::Value;

use super::pens::{GLOW, LINE_WIDTH};
use super::{Emphasis, Scene};
use crate::board::{Id, Object};
use crate::i18n::tr;
use crate::view::draw::{MarkBuilder, Pen};
use crate::view::signs::Sign;
use crate::view::{HIGHLIGHT, Ink, written_name};

impl<'a> Scene<'a> {
    pub(in crate::view) fn lights(&self) -> [(&'a [Id], Ink); 4] {
        let (accent, Emphasis { selected, touched, restraints, .. }) =
            (Ink::from(self.theme.accent), self.emphasis);
        [
            (selected, accent.faded(0.28)),
            (restraints, Ink::from(self.theme.warning).faded(0.3)),
            (touched, accent.faded(0.16)),
            (&self.staging.lit, Ink::from(HIGHLIGHT).faded(0.55)),
        ]
    }

    fn seen(&self, ids: &'a [Id]) -> impl Iterator<Item = Object<'a>> {
        ids.iter().filter_map(|&id| self.objects.get(id)).filter(|object| self.is_seen(object))
    }

    pub(super) fn draw_glows(&self, hand: &mut MarkBuilder<'_>) {
        for (ids, ink) in self.lights() {
            for object in self.seen(ids) {
                self.draw(hand, object, self.glow(object, ink));
            }
        }
    }

    /// Without an owner, a sign is that of a proposal.
    pub(super) fn draw_signs(&self, hand: &mut MarkBuilder<'_>, signs: &[(Option<Id>, Sign)]) {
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

    /// Beside a selected complex element: its conjugate, lit up if it is an object and else sketched in.
    pub(super) fn draw_conjugates(&self, hand: &mut MarkBuilder<'_>) {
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

    pub(super) fn draw_trails(&self, hand: &mut MarkBuilder<'_>) {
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
}
