//! The curves of a display list as ellipses and Bézier paths.

use glam::DVec2;
use kurbo::simplify::{SimplifyOptions, simplify_bezpath};
use kurbo::{BezPath, Shape as _};
use poncelet_core::view::{ConicMark, CubicMark, DisplayList, StrokeMark};
use poncelet_ops::{Locus, Value};

/// The greatest distance of a fitted path from the true curve, in pixels.
const ACCURACY: f64 = 0.12;
/// How near the ends of two pieces must be for them to be joined, in pixels.
const JOIN_TOLERANCE: f64 = 0.02;

/// An outline in pixels. Ellipses are kept as such, so that an exported file is easy to edit.
#[derive(Clone)]
pub(super) enum VectorShape {
    Path(BezPath),
    /// An ellipse, whose first radius makes the angle `rotation` with the x axis, in radians.
    Ellipse {
        centre: DVec2,
        radii: DVec2,
        rotation: f64,
    },
}

impl VectorShape {
    pub fn circle(centre: DVec2, radius: f64) -> Self {
        Self::Ellipse { centre, radii: DVec2::splat(radius), rotation: 0.0 }
    }

    pub fn polygon(corners: impl IntoIterator<Item = DVec2>) -> Self {
        let mut path = BezPath::new();
        for corner in corners {
            if path.elements().is_empty() { path.move_to(point(corner)) } else { path.line_to(point(corner)) }
        }
        path.close_path();
        Self::Path(path)
    }

    /// Returns the outline as a Bézier path.
    pub fn to_bezier_path(&self) -> BezPath {
        match *self {
            Self::Path(ref path) => path.clone(),
            Self::Ellipse { centre, radii, rotation } => {
                let mut path =
                    kurbo::Ellipse::new(point(centre), (radii.x, radii.y), rotation).to_path(0.005);
                path.close_path();
                path
            }
        }
    }
}

pub(super) fn point(pixel: DVec2) -> kurbo::Point {
    kurbo::Point::new(pixel.x, pixel.y)
}

/// A short piece of a curve.
#[derive(Clone, Copy)]
struct CurvePiece {
    from: DVec2,
    to: DVec2,
    /// The point halfway along, or `None` if the piece is straight.
    middle: Option<DVec2>,
}

/// Joins pieces into subpaths, and fits fewer Bézier curves to those that are smooth.
fn join_pieces(pieces: impl IntoIterator<Item = CurvePiece>) -> VectorShape {
    let pieces = Vec::from_iter(pieces);
    let mut whole = BezPath::new();
    for chain in pieces.chunk_by(|piece, next| piece.to.distance(next.from) <= JOIN_TOLERANCE) {
        let mut path = BezPath::new();
        path.move_to(point(chain[0].from));
        for &CurvePiece { from, to, middle } in chain {
            match middle {
                Some(middle) => path.quad_to(point(2.0 * middle - from.midpoint(to)), point(to)),
                None => path.line_to(point(to)),
            }
        }
        // A true polygon has few corners, or else sharp ones, which the fitting keeps.
        let is_curve = chain.len() > 8 || chain.iter().any(|piece| piece.middle.is_some());
        let fitted = is_curve
            .then(|| simplify_bezpath(&path, ACCURACY, &SimplifyOptions::default().angle_thresh(0.3)));
        let is_better = |fitted: &BezPath| {
            fitted.is_finite() && (2..=1 + chain.len() / 2).contains(&fitted.elements().len())
        };
        whole.extend(fitted.filter(is_better).unwrap_or(path));
    }
    VectorShape::Path(whole)
}

/// Returns a run of straight or slightly bent strokes as one path.
pub(super) fn from_strokes(strokes: &[StrokeMark]) -> VectorShape {
    join_pieces(strokes.iter().map(|&StrokeMark { ends: [from, to], sag, .. }| {
        let middle = (sag != 0.0).then(|| from.midpoint(to) + (to - from).normalize_or_zero().perp() * sag);
        CurvePiece { from, to, middle }
    }))
}

/// Returns a conic as an ellipse if it is one of moderate size, and otherwise as a path of its visible part.
pub(super) fn from_conic(
    list: &DisplayList,
    ConicMark { shape, quads: pieces, .. }: &ConicMark,
) -> VectorShape {
    let centre = shape.to_world(shape.centre());
    let screen = list.pane.canvas.size.as_dvec2();
    let radii = (-shape.with_origin(shape.centre()).constant / shape.quadratic).map(f64::sqrt);
    let extent = (centre - screen / 2.0).abs().max_element() + radii.max_element();
    if radii.is_finite()
        && radii.min_element() > 0.5
        && extent < (3.0 * screen.max_element()).min(8000.0)
        && !pieces.is_empty()
    {
        return VectorShape::Ellipse { centre, radii, rotation: shape.axes.x_axis.to_angle() };
    }
    join_pieces(list.ribbon_quads[pieces.clone()].iter().map(|piece| {
        let [from, to] = piece.chord;
        let chord_middle = from.midpoint(to);
        let middle = shape
            .nearest_point(chord_middle)
            .filter(|foot| (1e-3..1.0).contains(&foot.distance(chord_middle)));
        CurvePiece { from, to, middle }
    }))
}

/// Returns the visible part of a cubic as a path.
pub(super) fn from_cubic(CubicMark { cubic, viewport, width, .. }: &CubicMark) -> VectorShape {
    let paths = Locus::from_curve(&Value::Cubic(*cubic))
        .map(|locus| locus.sample(viewport.sample_region()))
        .unwrap_or_default();
    let screen = poncelet_core::view::Bounds::screen(viewport.size, 2.0 * width);
    join_pieces(paths.iter().flat_map(|path| path.array_windows()).filter_map(|pair: &[DVec2; 2]| {
        let [from, to] = pair.map(|position| viewport.to_pixel(position));
        let [from, to] = screen.clip_line(from, to - from, 0.0..=1.0)?;
        Some(CurvePiece { from, to, middle: None })
    }))
}
