//! Which shape a rough stroke was meant to be. All lengths are in pixels.

use std::f64::consts::{PI, TAU};

use glam::DVec2;
use nalgebra::{SMatrix, SVector};

/// A stroke is looked at as so many evenly spaced places.
const SAMPLES: usize = 96;
const LARGEST_DOT: f64 = 16.0;
const MAX_CORNERS: usize = 6;
/// As shares of a closed shape's size: the largest misfit, and what each of its numbers must gain.
const ROUGHEST: f64 = 0.075;
const PRICE: f64 = 0.0025;
/// Nobody draws an ellipse rounder than this on purpose.
const ROUND: f64 = 0.8;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    Dot(DVec2),
    Line([DVec2; 2]),
    Circle(DVec2, f64),
    /// Its centre and its two half axes.
    Ellipse(DVec2, [DVec2; 2]),
    Polygon(Vec<DVec2>),
}

fn length(path: &[DVec2]) -> f64 {
    path.array_windows().map(|[from, to]| from.distance(*to)).sum()
}

fn mean(places: &[DVec2]) -> DVec2 {
    places.iter().sum::<DVec2>() / places.len() as f64
}

fn evenly(path: &[DVec2]) -> Vec<DVec2> {
    let (spacing, mut due, mut places) = (length(path) / (SAMPLES - 1) as f64, 0.0, Vec::new());
    for [from, to] in path.array_windows().filter(|[from, to]| from != to) {
        let step = from.distance(*to);
        while due <= step && places.len() < SAMPLES - 1 {
            places.push(from.lerp(*to, due / step));
            due += spacing;
        }
        due -= step;
    }
    places.extend(path.last());
    places
}

/// The straight line nearest some places: a place on it, its direction, and the sum of squared misses.
fn straight(places: &[DVec2]) -> (DVec2, DVec2, f64) {
    let middle = mean(places);
    let (mut squares, mut mixed) = (DVec2::ZERO, 0.0);
    for offset in places.iter().map(|place| *place - middle) {
        (squares, mixed) = (squares + offset * offset, mixed + offset.x * offset.y);
    }
    let stretch = DVec2::new(squares.x - squares.y, 2.0 * mixed);
    (
        middle,
        DVec2::from_angle(stretch.to_angle() / 2.0),
        (squares.element_sum() - stretch.length()).max(0.0) / 2.0,
    )
}

/// None for a scribble.
pub(super) fn recognise(stroke: &[DVec2], density: f64) -> Option<Shape> {
    let middle = mean(stroke);
    if stroke.iter().all(|pixel| pixel.distance(middle) <= LARGEST_DOT * density / 1.5) {
        return Some(Shape::Dot(middle)).filter(|_| !stroke.is_empty());
    }
    let places = evenly(stroke);
    line(&places).or_else(|| closed(&places))
}

fn line(places: &[DVec2]) -> Option<Shape> {
    let (middle, way, _) = straight(places);
    let ends = [places.first()?, places.last()?].map(|end| middle + way * way.dot(*end - middle));
    let (chord, coarse) = (ends[0].distance(ends[1]), Vec::from_iter(places.iter().step_by(5).copied()));
    let is_narrow = places.iter().all(|place| way.perp_dot(*place - middle).abs() <= 0.065 * chord);
    (is_narrow && length(&coarse) <= 1.15 * chord).then_some(Shape::Line(ends))
}

fn closed(places: &[DVec2]) -> Option<Shape> {
    // What goes on past the start would count twice.
    let middle = mean(places);
    let turns =
        Vec::from_iter(places.array_windows().map(|[from, to]| (*from - middle).angle_to(*to - middle)));
    let (net, gross) = (turns.iter().sum::<f64>().abs(), turns.iter().map(|turn| turn.abs()).sum::<f64>());
    if !(1.55 * PI..1.35 * TAU).contains(&net) || gross > 1.1 * net {
        return None;
    }
    let within_a_lap = turns
        .iter()
        .scan(0.0, |sum, turn| Some(std::mem::replace(sum, *sum + turn)))
        .take_while(|sum: &f64| sum.abs() < TAU);
    let places = evenly(&places[..=within_a_lap.count()]);
    let size = (places.iter().map(|place| place.distance_squared(mean(&places))).sum::<f64>()
        / places.len() as f64)
        .sqrt();
    let polygons = polygons(&places).into_iter().map(|corners| (2 * corners.len(), Shape::Polygon(corners)));
    let scored =
        ellipse(&places).map(|shape| (5, shape)).into_iter().chain(polygons).map(|(numbers, shape)| {
            let misfit = (places.iter().map(|&place| shape.gap(place).powi(2)).sum::<f64>()
                / places.len() as f64)
                .sqrt()
                / size;
            (misfit + PRICE * numbers as f64, misfit, shape)
        });
    let (_, misfit, shape) = scored.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let shape = match shape {
        Shape::Ellipse(centre, axes)
            if axes[0].length().min(axes[1].length()) > ROUND * axes[0].length().max(axes[1].length()) =>
        {
            Shape::Circle(
                centre,
                places.iter().map(|place| place.distance(centre)).sum::<f64>() / places.len() as f64,
            )
        }
        shape => shape,
    };
    // A polygon of many sides can follow any blob, so it must do so more closely.
    let roughest =
        if let Shape::Polygon(corners) = &shape { ROUGHEST * 3.0 / corners.len() as f64 } else { ROUGHEST };
    (misfit <= roughest && places.first()?.distance(*places.last()?) <= 1.3 * size).then_some(shape)
}

fn ellipse(places: &[DVec2]) -> Option<Shape> {
    let (middle, scale) = (mean(places), length(places) / TAU);
    let (mut normal, mut right) = (SMatrix::<f64, 5, 5>::zeros(), SVector::<f64, 5>::zeros());
    for DVec2 { x, y } in places.iter().map(|place| (*place - middle) / scale) {
        let row = SVector::from([x * x, x * y, y * y, x, y]);
        (normal, right) = (normal + row * row.transpose(), right + row);
    }
    let [a, b, c, d, e]: [f64; 5] = normal.cholesky()?.solve(&right).into();
    let centre = DVec2::new(b * e - 2.0 * c * d, b * d - 2.0 * a * e) / (4.0 * a * c - b * b);
    let (level, stretch) = (1.0 - (d * centre.x + e * centre.y) / 2.0, DVec2::new(a - c, b));
    let (way, radii) = (
        DVec2::from_angle(stretch.to_angle() / 2.0),
        [1.0, -1.0].map(|sign| (2.0 * level / (a + c + sign * stretch.length())).sqrt() * scale),
    );
    radii
        .iter()
        .all(|radius| radius.is_finite())
        .then(|| Shape::Ellipse(middle + centre * scale, [way * radii[0], way.perp() * radii[1]]))
}

/// The best with each number of corners.
fn polygons(places: &[DVec2]) -> Vec<Vec<DVec2>> {
    // The place farthest out is taken for a corner, and the ring is cut there.
    let (mut ring, middle) = (Vec::from(places), mean(places));
    let farthest =
        (0..ring.len()).max_by(|&a, &b| ring[a].distance(middle).total_cmp(&ring[b].distance(middle)));
    ring.rotate_left(farthest.unwrap_or(0));
    let count = ring.len();
    let misses =
        Vec::from_iter((0..=count).map(|end| {
            Vec::from_iter((0..end.saturating_sub(4)).map(|start| straight(&ring[start..end]).2))
        }));
    // For each end, the least misses with so many sides, and the cuts that give them.
    let (mut best, mut found) = (vec![(f64::INFINITY, Vec::new()); count + 1], Vec::new());
    best[0] = (0.0, vec![0]);
    for sides in 1..=MAX_CORNERS {
        best = Vec::from_iter((0..=count).map(|end| {
            let ways = misses[end].iter().zip(&best).map(|(miss, (earlier, cuts))| (miss + earlier, cuts));
            ways.min_by(|a, b| a.0.total_cmp(&b.0))
                .map_or((f64::INFINITY, Vec::new()), |(sum, cuts)| (sum, [&cuts[..], &[end]].concat()))
        }));
        let lines =
            Vec::from_iter(best[count].1.array_windows().map(|&[start, end]| straight(&ring[start..end])));
        let corner = |k: usize| {
            let ((p, u, _), (q, v, _)) = (lines[(k + sides - 1) % sides], lines[k]);
            (u.perp_dot(v).abs() > 0.25).then(|| p + u * (q - p).perp_dot(v) / u.perp_dot(v))
        };
        if sides > 2 && lines.len() == sides {
            found.extend((0..sides).map(corner).collect::<Option<Vec<_>>>());
        }
    }
    found
}

pub(super) fn gap_to_path(path: impl IntoIterator<Item = DVec2>, pixel: DVec2) -> f64 {
    let (mut last, mut least) = (None, f64::INFINITY);
    for to in path {
        let from = last.replace(to).unwrap_or(to);
        let foot = from
            .lerp(to, ((pixel - from).dot(to - from) / from.distance_squared(to).max(1e-12)).clamp(0.0, 1.0));
        least = least.min(foot.distance(pixel));
    }
    least
}

impl Shape {
    /// From its outline.
    pub fn gap(&self, pixel: DVec2) -> f64 {
        match *self {
            Self::Dot(own) => own.distance(pixel),
            Self::Line(ends) => gap_to_path(ends, pixel),
            Self::Circle(centre, radius) => (centre.distance(pixel) - radius).abs(),
            Self::Ellipse(..) => gap_to_path((0..=64).map(|k| self.around(f64::from(k) / 64.0)), pixel),
            Self::Polygon(ref corners) => gap_to_path(corners.iter().chain(corners.first()).copied(), pixel),
        }
    }

    /// So many laps along a circle or an ellipse.
    pub fn around(&self, laps: f64) -> DVec2 {
        let way = DVec2::from_angle(laps * TAU);
        match *self {
            Self::Circle(centre, radius) => centre + way * radius,
            Self::Ellipse(centre, [first, second]) => centre + first * way.x + second * way.y,
            _ => DVec2::NAN,
        }
    }
}
