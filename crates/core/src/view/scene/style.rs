//! Resolves the style of an object and the theme to the pen that it is drawn with.

use poncelet_ops::Kind;

use super::inputs::Scene;
use crate::board::{Dash, Freedom, Id, Object};
use crate::view::draw::Pen;
use crate::view::marks::{Ink, Pattern};
use crate::view::theme::HIGHLIGHT_COLOR;

// The default widths of strokes, in logical pixels.
pub(in crate::view) const LINE_WIDTH: f64 = 2.0;
const CURVE_WIDTH: f64 = 2.5;
pub(in crate::view) const MEASURE_WIDTH: f64 = 1.25;
/// How far a highlight extends beyond a stroke on each side, in logical pixels.
pub(in crate::view) const GLOW_WIDTH: f64 = 5.0;

impl<'a> Scene<'a> {
    /// Returns the pen of an object.
    pub(in crate::view) fn pen(&self, object: Object<'_>) -> Pen {
        let style = object.style();
        let freedom = object.dependency().freedom();
        let (default_color, default_width) = match object.kind() {
            Kind::Text => (self.theme.foreground, LINE_WIDTH),
            _ if freedom != Freedom::Determined => (self.theme.accent, LINE_WIDTH),
            Kind::Conic | Kind::Arc | Kind::Cubic | Kind::PointSet => (self.theme.curve, CURVE_WIDTH),
            Kind::Locus => (self.theme.warning, CURVE_WIDTH),
            Kind::Polygon | Kind::Tiling => (self.theme.curve, LINE_WIDTH),
            Kind::Number | Kind::Boolean => (self.theme.warning, MEASURE_WIDTH),
            _ => (self.theme.foreground, LINE_WIDTH),
        };
        let width =
            style.thickness.map_or(default_width, f64::from) * self.theme.stroke_scale * self.density();
        let color = style.color.map(|color| self.theme.legible(color));
        // A picture that cannot move is not picked, so that dragging it pans the view.
        let is_backdrop = object.kind() == Kind::Picture
            && (style.is_pinned || self.objects.parents(object).all(|parent| parent.name().is_none()));
        Pen {
            complex_ink: self.view.shows_complex.then(|| color.unwrap_or(self.theme.complex).into()),
            freedom,
            owner: (!is_backdrop).then_some(object.id),
            fill: style.fill,
            pattern: match style.dash {
                Dash::Solid => Pattern::Solid,
                Dash::Dashed => Pattern::Dashed,
                Dash::Dotted => Pattern::Dotted,
            },
            text_size: style.text_size,
            ..Pen::new(color.unwrap_or(default_color).into(), width)
        }
    }

    /// Returns a pen of the default width, for drawing something that is not an object.
    pub(in crate::view) fn default_pen(&self, ink: Ink) -> Pen {
        Pen {
            complex_ink: self.view.shows_complex.then_some(ink),
            ..Pen::new(ink, LINE_WIDTH * self.density())
        }
    }

    /// Returns the pen for the highlight behind an object.
    pub(in crate::view) fn glow_pen(&self, object: Object<'_>, ink: Ink) -> Pen {
        Pen {
            width: self.pen(object).width + 2.0 * GLOW_WIDTH * self.density(),
            is_glow: true,
            text_size: object.style().text_size,
            ..self.default_pen(ink)
        }
    }

    /// Returns each group of highlighted objects with the ink of its glow, in the order they are drawn.
    pub(in crate::view) fn highlights(&self) -> [(&'a [Id], Ink); 4] {
        let accent = Ink::from(self.theme.accent);
        [
            (&self.emphasis.selected, accent.faded(0.28)),
            (&self.emphasis.blockers, Ink::from(self.theme.warning).faded(0.3)),
            (&self.emphasis.hovered, accent.faded(0.16)),
            (&self.story.highlighted, Ink::from(HIGHLIGHT_COLOR).faded(0.55)),
        ]
    }
}
