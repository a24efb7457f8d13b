//! Adaptive sampling: collecting the positions of a sweep into polylines, and limiting its steps by their curvature.

use glam::DVec2;
use poncelet_math::ModelProjection;

use crate::TraceStep;

/// Outside the region, an edge may be off by this fraction of its distance from the region.
const OFFSCREEN_TOLERANCE: f64 = 0.02;

/// A position counts as far at this many radii from the centre, and as infinite at the square of this.
const FAR: f64 = 100.0;

/// The end of a real piece of the curve is found to within this many laps.
const END_TOLERANCE: f64 = 1e-10;

/// The disc in which a curve is wanted, and how accurate it must be there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SampleRegion {
    pub centre: DVec2,
    pub radius: f64,
    /// How far an edge may be from the curve.
    pub tolerance: f64,
    /// If there is one, all positions are in the coordinates of its model, such as the Poincaré disc.
    pub projection: Option<ModelProjection>,
}

impl SampleRegion {
    /// Returns a region that reaches well beyond a figure of this size, with a fraction of the size as tolerance.
    pub(crate) fn around(centre: DVec2, size: f64, fraction: f64) -> Self {
        Self { centre, radius: 30.0 * size, tolerance: fraction * size, projection: None }
    }

    /// Returns the distance from the region to an edge, which is 0 if the edge enters it.
    fn distance_outside(&self, [from, to]: [DVec2; 2]) -> f64 {
        (nearest_on_edge([from, to], self.centre).distance(self.centre) - self.radius).max(0.0)
    }

    fn is_farther_than(&self, position: DVec2, radii: f64) -> bool {
        position.distance(self.centre) > radii * self.radius
    }
}

/// Returns the point of an edge that is nearest a position.
pub(super) fn nearest_on_edge([from, to]: [DVec2; 2], position: DVec2) -> DVec2 {
    let along = (position - from).dot(to - from) / from.distance_squared(to).max(f64::MIN_POSITIVE);
    from.lerp(to, along.clamp(0.0, 1.0))
}

/// Collects the positions along a curve into polylines.
pub(super) struct PolylineSampler {
    pub region: SampleRegion,
    polylines: Vec<Vec<DVec2>>,
    /// The position that was last visited. It may have been too near the last vertex to become one.
    last: Option<DVec2>,
    /// The last vertex since the curve was last broken.
    vertex: Option<DVec2>,
    /// The vertex before that one.
    previous_vertex: Option<DVec2>,
    /// Whether the last polyline ends at the last vertex, so that the next edge extends it.
    is_extending: bool,
}

impl PolylineSampler {
    pub fn new(region: SampleRegion) -> Self {
        Self {
            region,
            polylines: Vec::new(),
            last: None,
            vertex: None,
            previous_vertex: None,
            is_extending: false,
        }
    }

    /// Returns the error ratio of an edge to this position, which is above 1 if it might stray from the curve.
    /// The position is `None` where the curve has no real point.
    pub fn error_ratio(&self, position: Option<DVec2>, step: TraceStep) -> f64 {
        let (from, to) = match (self.last, position) {
            (None, None) => return 0.0,
            (Some(from), Some(to)) => (from, to),
            (Some(only), None) | (None, Some(only)) => {
                let is_found = step.length() <= END_TOLERANCE || self.region.is_farther_than(only, FAR);
                return if is_found { 0.5 } else { 2.0 };
            }
        };
        let is_at_infinity =
            |a, b| self.region.is_farther_than(a, FAR * FAR) && self.region.is_farther_than(b, FAR);
        if is_at_infinity(from, to) || is_at_infinity(to, from) {
            return 0.5;
        }
        let from = self.vertex.unwrap_or(from);
        let allowed = self.region.tolerance + OFFSCREEN_TOLERANCE * self.region.distance_outside([from, to]);
        let length = from.distance(to);
        let Some(previous_vertex) = self.previous_vertex else { return length / (4.0 * allowed) };
        // A smooth curve strays an eighth as far; this much allows for a corner.
        let height = (from - previous_vertex).angle_to(to - from).abs() * length;
        if height.is_nan() { 0.0 } else { (height / allowed).sqrt() }
    }

    /// Continues the curve to a position, after a break if the curve may have jumped.
    pub fn visit(&mut self, position: Option<DVec2>, has_jumped: bool) {
        let is_at_infinity = |position: Option<DVec2>| {
            position.is_some_and(|position| self.region.is_farther_than(position, FAR * FAR))
        };
        if has_jumped || position.is_none() || is_at_infinity(position) || is_at_infinity(self.last) {
            self.end_polyline();
        }
        self.last = position;
        // Near a singular position the samples crowd together, and would say nothing about the curvature.
        if let Some(position) = position.filter(|&position| {
            self.vertex.is_none_or(|vertex| vertex.distance(position) > self.region.tolerance)
        }) {
            self.add_vertex(position);
        }
    }

    fn add_vertex(&mut self, to: DVec2) {
        self.previous_vertex = self.vertex.replace(to);
        let Some(from) = self.previous_vertex.filter(|&from| self.region.distance_outside([from, to]) == 0.0)
        else {
            self.is_extending = false;
            return;
        };
        match self.polylines.last_mut() {
            Some(polyline) if self.is_extending => polyline.push(to),
            _ => self.polylines.push(vec![from, to]),
        }
        self.is_extending = true;
    }

    /// Breaks the curve, so that the next position starts a new polyline.
    pub fn end_polyline(&mut self) {
        if let Some(last) = self.last.take().filter(|&last| self.vertex != Some(last)) {
            self.add_vertex(last);
        }
        self.vertex = None;
        self.previous_vertex = None;
        self.is_extending = false;
    }

    /// Returns the polylines, joined up and without duplicates.
    pub fn finish(mut self) -> Vec<Vec<DVec2>> {
        self.end_polyline();
        let polylines = std::mem::take(&mut self.polylines);
        self.without_duplicates(self.joined_at_start(polylines))
    }

    /// Joins the polylines that were separated only because the sweep started between them.
    fn joined_at_start(&self, pieces: Vec<Vec<DVec2>>) -> Vec<Vec<DVec2>> {
        let mut polylines: Vec<Vec<DVec2>> = Vec::new();
        let meets = |a: Option<&DVec2>, b: Option<&DVec2>| {
            a.zip(b).is_some_and(|(a, b)| a.distance(*b) <= self.region.tolerance * 1e-3)
        };
        for mut polyline in pieces {
            if meets(polyline.first(), polylines.first().and_then(|first| first.first())) {
                polyline.reverse();
            }
            match polylines.first_mut() {
                Some(first) if meets(polyline.last(), first.first()) => drop(first.splice(..1, polyline)),
                _ => polylines.push(polyline),
            }
        }
        polylines
    }

    /// Drops each polyline that runs along earlier ones, as happens when two positions of the driver give
    /// the same point.
    fn without_duplicates(&self, polylines: Vec<Vec<DVec2>>) -> Vec<Vec<DVec2>> {
        let mut distinct: Vec<Vec<DVec2>> = Vec::new();
        for polyline in polylines {
            let mut samples = polyline
                .iter()
                .step_by(polyline.len().div_ceil(24))
                .filter(|&&position| !self.region.is_farther_than(position, 1.0));
            let is_drawn = |&position: &DVec2| {
                let mut edges = distinct.iter().take(16).flat_map(|known| known.array_windows());
                edges.any(|&edge| nearest_on_edge(edge, position).distance(position) <= self.region.tolerance)
            };
            if samples.clone().count() < 8 || !samples.all(is_drawn) {
                distinct.push(polyline);
            }
        }
        distinct
    }
}
