//! Recognises which shape a rough stroke was meant to be. All lengths are in pixels.

use std::f64::consts::{PI, TAU};

use glam::DVec2;
use nalgebra::{SMatrix, SVector};

/// A stroke is resampled to this many evenly spaced points.
const SAMPLES: usize = 96;
const MAX_DOT_SIZE: f64 = 16.0;
const MAX_CORNERS: usize = 6;
/// The greatest root-mean-square distance of a stroke from its closed shape, as a fraction of its size.
const MAX_RESIDUAL: f64 = 0.075;
/// By how much each further parameter of a shape must lower that residual.
const PARAMETER_PENALTY: f64 = 0.0025;
/// An ellipse whose axes have a greater ratio than this was meant as a circle.
const CIRCLE_AXIS_RATIO: f64 = 0.8;

/// The ideal shape of a stroke.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum SketchedShape {
    Dot(DVec2),
    Line([DVec2; 2]),
    /// A circle, by its centre and radius.
    Circle(DVec2, f64),
    /// An ellipse, by its centre and its two semi-axes.
    Ellipse(DVec2, [DVec2; 2]),
    Polygon(Vec<DVec2>),
}

fn length(path: &[DVec2]) -> f64 {
    path.array_windows().map(|[from, to]| from.distance(*to)).sum()
}

fn mean(points: &[DVec2]) -> DVec2 {
    points.iter().sum::<DVec2>() / points.len() as f64
}

/// Returns [`SAMPLES`] points that are evenly spaced along a path.
fn resampled(path: &[DVec2]) -> Vec<DVec2> {
    let spacing = length(path) / (SAMPLES - 1) as f64;
    let mut next_at = 0.0;
    let mut points = Vec::new();
    for [from, to] in path.array_windows().filter(|[from, to]| from != to) {
        let step = from.distance(*to);
        while next_at <= step && points.len() < SAMPLES - 1 {
            points.push(from.lerp(*to, next_at / step));
            next_at += spacing;
        }
        next_at -= step;
    }
    points.extend(path.last());
    points
}

/// The line that fits some points best, by total least squares.
#[derive(Clone, Copy)]
struct LineFit {
    centroid: DVec2,
    direction: DVec2,
    /// The sum of the squared distances of the points from the line.
    squared_error: f64,
}

fn fit_line(points: &[DVec2]) -> LineFit {
    let centroid = mean(points);
    let mut squares = DVec2::ZERO;
    let mut mixed = 0.0;
    for offset in points.iter().map(|point| *point - centroid) {
        squares += offset * offset;
        mixed += offset.x * offset.y;
    }
    let stretch = DVec2::new(squares.x - squares.y, 2.0 * mixed);
    LineFit {
        centroid,
        direction: DVec2::from_angle(stretch.to_angle() / 2.0),
        squared_error: (squares.element_sum() - stretch.length()).max(0.0) / 2.0,
    }
}

/// Returns the shape that a stroke resembles, or `None` for a scribble.
pub(super) fn recognise(stroke: &[DVec2], density: f64) -> Option<SketchedShape> {
    let centroid = mean(stroke);
    if stroke.iter().all(|pixel| pixel.distance(centroid) <= MAX_DOT_SIZE * density / 1.5) {
        return Some(SketchedShape::Dot(centroid)).filter(|_| !stroke.is_empty());
    }
    let points = resampled(stroke);
    as_line(&points).or_else(|| as_closed_shape(&points))
}

/// Returns the segment that a stroke follows, or `None` unless it is narrow and does not double back.
fn as_line(points: &[DVec2]) -> Option<SketchedShape> {
    let LineFit { centroid, direction, .. } = fit_line(points);
    let ends =
        [points.first()?, points.last()?].map(|end| centroid + direction * direction.dot(*end - centroid));
    let chord = ends[0].distance(ends[1]);
    let coarse = Vec::from_iter(points.iter().step_by(5).copied());
    let is_narrow = points.iter().all(|point| direction.perp_dot(*point - centroid).abs() <= 0.065 * chord);
    (is_narrow && length(&coarse) <= 1.15 * chord).then_some(SketchedShape::Line(ends))
}

/// Returns the circle, ellipse or polygon that fits a stroke best, or `None` if none fits well.
fn as_closed_shape(points: &[DVec2]) -> Option<SketchedShape> {
    // The stroke must go about once round its centroid. What goes on past the start is cut off.
    let centroid = mean(points);
    let turns =
        Vec::from_iter(points.array_windows().map(|[from, to]| (*from - centroid).angle_to(*to - centroid)));
    let net = turns.iter().sum::<f64>().abs();
    let gross = turns.iter().map(|turn| turn.abs()).sum::<f64>();
    if !(1.55 * PI..1.35 * TAU).contains(&net) || gross > 1.1 * net {
        return None;
    }
    let within_a_lap = turns
        .iter()
        .scan(0.0, |sum, turn| Some(std::mem::replace(sum, *sum + turn)))
        .take_while(|sum: &f64| sum.abs() < TAU);
    let points = resampled(&points[..=within_a_lap.count()]);
    let size = (points.iter().map(|point| point.distance_squared(mean(&points))).sum::<f64>()
        / points.len() as f64)
        .sqrt();
    let polygons =
        fit_polygons(&points).into_iter().map(|corners| (2 * corners.len(), SketchedShape::Polygon(corners)));
    let candidates = fit_ellipse(&points).map(|shape| (5, shape)).into_iter().chain(polygons);
    let scored = candidates.map(|(parameters, shape)| {
        let squared_error: f64 = points.iter().map(|&point| shape.distance(point).powi(2)).sum();
        let residual = (squared_error / points.len() as f64).sqrt() / size;
        (residual + PARAMETER_PENALTY * parameters as f64, residual, shape)
    });
    let (_, residual, shape) = scored.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let shape = match shape {
        SketchedShape::Ellipse(centre, axes)
            if axes[0].length().min(axes[1].length())
                > CIRCLE_AXIS_RATIO * axes[0].length().max(axes[1].length()) =>
        {
            SketchedShape::Circle(
                centre,
                points.iter().map(|point| point.distance(centre)).sum::<f64>() / points.len() as f64,
            )
        }
        shape => shape,
    };
    // A polygon of many sides can follow any blob, so it must do so more closely.
    let max_residual = if let SketchedShape::Polygon(corners) = &shape {
        MAX_RESIDUAL * 3.0 / corners.len() as f64
    } else {
        MAX_RESIDUAL
    };
    (residual <= max_residual && points.first()?.distance(*points.last()?) <= 1.3 * size).then_some(shape)
}

/// Fits a conic by linear least squares. Returns `None` unless it is an ellipse.
fn fit_ellipse(points: &[DVec2]) -> Option<SketchedShape> {
    let centroid = mean(points);
    let scale = length(points) / TAU;
    let mut normal = SMatrix::<f64, 5, 5>::zeros();
    let mut right = SVector::<f64, 5>::zeros();
    for DVec2 { x, y } in points.iter().map(|point| (*point - centroid) / scale) {
        let row = SVector::from([x * x, x * y, y * y, x, y]);
        normal += row * row.transpose();
        right += row;
    }
    let [a, b, c, d, e]: [f64; 5] = normal.cholesky()?.solve(&right).into();
    let centre = DVec2::new(b * e - 2.0 * c * d, b * d - 2.0 * a * e) / (4.0 * a * c - b * b);
    let level = 1.0 - (d * centre.x + e * centre.y) / 2.0;
    let stretch = DVec2::new(a - c, b);
    let direction = DVec2::from_angle(stretch.to_angle() / 2.0);
    let radii = [1.0, -1.0].map(|sign| (2.0 * level / (a + c + sign * stretch.length())).sqrt() * scale);
    radii.iter().all(|radius| radius.is_finite()).then(|| {
        SketchedShape::Ellipse(centroid + centre * scale, [direction * radii[0], direction.perp() * radii[1]])
    })
}

/// Returns the corners of the best polygon with each number of sides, found by dynamic programming.
fn fit_polygons(points: &[DVec2]) -> Vec<Vec<DVec2>> {
    // The point farthest out is taken for a corner, and the ring is cut there.
    let mut ring = Vec::from(points);
    let centroid = mean(points);
    let farthest =
        (0..ring.len()).max_by(|&a, &b| ring[a].distance(centroid).total_cmp(&ring[b].distance(centroid)));
    ring.rotate_left(farthest.unwrap_or(0));
    let count = ring.len();
    let errors = Vec::from_iter((0..=count).map(|end| {
        Vec::from_iter((0..end.saturating_sub(4)).map(|start| fit_line(&ring[start..end]).squared_error))
    }));
    // For each end, the least squared error with this many sides, and the cuts that give them.
    let mut best = vec![(f64::INFINITY, Vec::new()); count + 1];
    let mut found = Vec::new();
    best[0] = (0.0, vec![0]);
    for sides in 1..=MAX_CORNERS {
        best = Vec::from_iter((0..=count).map(|end| {
            let options =
                errors[end].iter().zip(&best).map(|(error, (earlier, cuts))| (error + earlier, cuts));
            options
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .map_or((f64::INFINITY, Vec::new()), |(sum, cuts)| (sum, [&cuts[..], &[end]].concat()))
        }));
        let lines =
            Vec::from_iter(best[count].1.array_windows().map(|&[start, end]| fit_line(&ring[start..end])));
        let corner = |k: usize| {
            let LineFit { centroid: p, direction: u, .. } = lines[(k + sides - 1) % sides];
            let LineFit { centroid: q, direction: v, .. } = lines[k];
            (u.perp_dot(v).abs() > 0.25).then(|| p + u * (q - p).perp_dot(v) / u.perp_dot(v))
        };
        if sides > 2 && lines.len() == sides {
            found.extend((0..sides).map(corner).collect::<Option<Vec<_>>>());
        }
    }
    found
}

/// Returns the distance from a pixel to a polyline.
pub(super) fn distance_to_path(path: impl IntoIterator<Item = DVec2>, pixel: DVec2) -> f64 {
    let mut last = None;
    let mut nearest = f64::INFINITY;
    for to in path {
        let from = last.replace(to).unwrap_or(to);
        let foot = from
            .lerp(to, ((pixel - from).dot(to - from) / from.distance_squared(to).max(1e-12)).clamp(0.0, 1.0));
        nearest = nearest.min(foot.distance(pixel));
    }
    nearest
}

impl SketchedShape {
    /// Returns the distance from a pixel to the outline.
    pub fn distance(&self, pixel: DVec2) -> f64 {
        match *self {
            Self::Dot(dot) => dot.distance(pixel),
            Self::Line(ends) => distance_to_path(ends, pixel),
            Self::Circle(centre, radius) => (centre.distance(pixel) - radius).abs(),
            Self::Ellipse(..) => {
                distance_to_path((0..=64).map(|k| self.point_at(f64::from(k) / 64.0)), pixel)
            }
            Self::Polygon(ref corners) => {
                distance_to_path(corners.iter().chain(corners.first()).copied(), pixel)
            }
        }
    }

    /// Returns the point that lies this many turns along a circle or an ellipse, or NaN for another shape.
    pub fn point_at(&self, turns: f64) -> DVec2 {
        let direction = DVec2::from_angle(turns * TAU);
        match *self {
            Self::Circle(centre, radius) => centre + direction * radius,
            Self::Ellipse(centre, [first, second]) => centre + first * direction.x + second * direction.y,
            _ => DVec2::NAN,
        }
    }
}
