//! The colour and the width that each thing is drawn with.

use poncelet_ops::Kind;

use super::Scene;
use crate::board::{Dash, Freedom, Object};
use crate::view::draw::Pen;
use crate::view::{Ink, Pattern};

pub(super) const LINE_WIDTH: f64 = 2.0;
const CURVE_WIDTH: f64 = 2.5;
pub(super) const MEASURE_WIDTH: f64 = 1.25;
/// How much wider than a mark its highlight is, on each side.
pub(super) const GLOW: f64 = 5.0;

impl Scene<'_> {
    pub(in crate::view) fn pen(&self, object: Object<'_>) -> Pen {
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

    pub(super) fn plain_pen(&self, ink: Ink) -> Pen {
        Pen {
            unreal_ink: self.view.shows_complex.then_some(ink),
            ..Pen::plain(ink, LINE_WIDTH * self.density())
        }
    }

    pub(super) fn glow(&self, object: Object<'_>, ink: Ink) -> Pen {
        Pen {
            width: self.pen(object).width + 2.0 * GLOW * self.density(),
            is_glow: true,
            text_size: object.style().text_size,
            ..self.plain_pen(ink)
        }
    }
}
