//! Painting icons.

use std::sync::Arc;

use bevy_egui::egui;
use bevy_egui::egui::epaint::CubicBezierShape;
use bevy_egui::egui::{Color32, Painter, Pos2, vec2};
use poncelet_ops::IconStroke;

use super::style;

const ICON_SIZE: f32 = 26.0;

/// The picture on a button.
#[derive(Clone)]
pub(crate) enum Icon {
    /// A character of the icon font.
    Glyph(char),
    /// Strokes on a grid of 24 by 24 units.
    Sketch(&'static [IconStroke]),
    /// Strokes that were traced while the program runs, for a macro.
    Traced(Arc<[IconStroke]>),
}

impl From<Arc<[IconStroke]>> for Icon {
    fn from(strokes: Arc<[IconStroke]>) -> Self {
        Self::Traced(strokes)
    }
}

impl From<char> for Icon {
    fn from(glyph: char) -> Self {
        Self::Glyph(glyph)
    }
}

impl From<&'static [IconStroke]> for Icon {
    fn from(strokes: &'static [IconStroke]) -> Self {
        Self::Sketch(strokes)
    }
}

impl Icon {
    /// Paints the icon. The strokes that show an operation's result have the `accent` colour.
    pub fn paint(&self, painter: &Painter, centre: Pos2, base: Color32, accent: Color32) {
        let strokes: &[IconStroke] = match self {
            &Self::Glyph(glyph) => {
                let galley = painter.layout_no_wrap(glyph.into(), style::regular(ICON_SIZE - 2.0), base);
                painter.galley(centre - galley.mesh_bounds.center().to_vec2(), galley, base);
                return;
            }
            Self::Sketch(strokes) => strokes,
            Self::Traced(strokes) => strokes,
        };
        let scaled = |x: i8, y: i8| vec2(x.into(), y.into()) * ICON_SIZE / 24.0;
        let at = |x, y| centre + scaled(x, y) - scaled(12, 12);
        // The dots are painted in a second pass, so that they lie on top.
        for draws_dots in [false, true] {
            let mut pen = egui::Stroke::new(1.6, base);
            for stroke in strokes {
                match *stroke {
                    IconStroke::ResultFollows => pen = egui::Stroke::new(2.2, accent),
                    IconStroke::Dot(x, y) if draws_dots => {
                        painter.circle_filled(at(x, y), pen.width * 1.8, pen.color);
                    }
                    IconStroke::Bar(x, y, to_x, to_y) if !draws_dots => {
                        painter.line_segment([at(x, y), at(to_x, to_y)], pen);
                    }
                    IconStroke::Oval(x, y, a, b) if !draws_dots => {
                        painter.add(egui::Shape::ellipse_stroke(at(x, y), scaled(a, b), pen));
                    }
                    IconStroke::Bezier(a, b, c, d, e, f, g, h) if !draws_dots => {
                        let points = [at(a, b), at(c, d), at(e, f), at(g, h)];
                        painter.add(CubicBezierShape::from_points_stroke(
                            points,
                            false,
                            Color32::TRANSPARENT,
                            pen,
                        ));
                    }
                    _ => {}
                }
            }
        }
    }
}
