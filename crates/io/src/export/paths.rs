//! The curves of a display list as ellipses and Bézier paths.

use glam::DVec2;
use kurbo::simplify::{SimplifyOptions, simplify_bezpath};
use kurbo::{BezPath, Shape as _};
use poncelet_core::view::{Curve, DisplayList, Patchwork, Stroke};
use poncelet_ops::{Locus, Value};

/// In pixels: how true a fitted path is, and how near two ends must be to join.
const ACCURACY: f64 = 0.12;
const JOINED: f64 = 0.02;

#[derive(Clone)]
pub(super) enum Shape {
    Path(BezPath),
    /// `turn` takes the x axis to that of its first radius.
    Ellipse {
        centre: DVec2,
        radii: DVec2,
        turn: f64,
    },
}

impl Shape {
    pub fn circle(centre: DVec2, radius: f64) -> Self {
        Self::Ellipse { centre, radii: DVec2::splat(radius), turn: 0.0 }
    }

    pub fn polygon(corners: impl IntoIterator<Item = DVec2>) -> Self {
        let mut path = BezPath::new();
        for corner in corners {
            if path.elements().is_empty() { path.move_to(point(corner)) } else { path.line_to(point(corner)) }
        }
        path.close_path();
        Self::Path(path)
    }

    pub fn path(&self) -> BezPath {
        match *self {
            Self::Path(ref path) => path.clone(),
            Self::Ellipse { centre, radii, turn } => {
                let mut path = kurbo::Ellipse::new(point(centre), (radii.x, radii.y), turn).to_path(0.005);
                path.close_path();
                path
            }
        }
    }
}

pub(super) fn point(pixel: DVec2) -> kurbo::Point {
    kurbo::Point::new(pixel.x, pixel.y)
}

/// A short piece of a curve: its ends, and its middle unless it is straight.
type Piece = ([DVec2; 2], Option<DVec2>);

fn joined(pieces: impl IntoIterator<Item = Piece>) -> Shape {
    let (pieces, mut whole) = (Vec::from_iter(pieces), BezPath::new());
    for chain in pieces.chunk_by(|([_, end], _), ([start, _], _)| end.distance(*start) <= JOINED) {
        let mut path = BezPath::new();
        path.move_to(point(chain[0].0[0]));
        for &([from, to], middle) in chain {
            match middle {
                Some(middle) => path.quad_to(point(2.0 * middle - from.midpoint(to)), point(to)),
                None => path.line_to(point(to)),
            }
        }
        // A polygon's own corners are few, or else sharp.
        let is_curve = chain.len() > 8 || chain.iter().any(|(_, middle)| middle.is_some());
        let fitted = is_curve
            .then(|| simplify_bezpath(&path, ACCURACY, &SimplifyOptions::default().angle_thresh(0.3)));
        let is_better = |fitted: &BezPath| {
            fitted.is_finite() && (2..=1 + chain.len() / 2).contains(&fitted.elements().len())
        };
        whole.extend(fitted.filter(is_better).unwrap_or(path));
    }
    Shape::Path(whole)
}

pub(super) fn of_strokes(strokes: &[Stroke]) -> Shape {
    joined(strokes.iter().map(|&Stroke { ends: [from, to], sag, .. }| {
        ([from, to], (sag != 0.0).then(|| from.midpoint(to) + (to - from).normalize_or_zero().perp() * sag))
    }))
}

pub(super) fn of_conic(list: &DisplayList, Curve { shape, pieces, .. }: &Curve) -> Shape {
    let (centre, screen) = (shape.place(shape.centre()), list.pane.canvas.size.as_dvec2());
    let radii = (-shape.about(shape.centre()).constant / shape.square).map(f64::sqrt);
    let reach = (centre - screen / 2.0).abs().max_element() + radii.max_element();
    if radii.is_finite()
        && radii.min_element() > 0.5
        && reach < (3.0 * screen.max_element()).min(8000.0)
        && !pieces.is_empty()
    {
        return Shape::Ellipse { centre, radii, turn: shape.axes.x_axis.to_angle() };
    }
    joined(list.pieces[pieces.clone()].iter().map(|piece| {
        let middle = piece.chord[0].midpoint(piece.chord[1]);
        (piece.chord, shape.nearest(middle).filter(|foot| (1e-3..1.0).contains(&foot.distance(middle))))
    }))
}

pub(super) fn of_cubic(Patchwork { cubic, viewport, width, .. }: &Patchwork) -> Shape {
    let paths =
        Locus::along(&Value::Cubic(*cubic)).map(|locus| locus.paths(viewport.sight())).unwrap_or_default();
    let screen = poncelet_core::view::Bounds::screen(viewport.size, 2.0 * width);
    joined(paths.iter().flat_map(|path| path.array_windows()).filter_map(|pair: &[DVec2; 2]| {
        let [from, to] = pair.map(|place| viewport.pixel(place));
        Some((screen.cut(from, to - from, 0.0..=1.0)?, None))
    }))
}
