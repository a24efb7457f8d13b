//! From the places that a tour visits to polylines, and how long the next stride may be.

use glam::DVec2;
use poncelet_math::ModelProjection;

use crate::TraceStep;

/// Out of sight, an edge may be off by this fraction of its distance from what is seen.
const SLACK: f64 = 0.02;

/// So many radii out, a place is far; at the square of this it is at infinity.
const FAR: f64 = 100.0;

/// The end of a stretch is found to within so many laps.
const EXACT_END: f64 = 1e-10;

/// The disc in which a curve is wanted, and how true it must be there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SampleRegion {
    pub centre: DVec2,
    pub radius: f64,
    pub tolerance: f64,
    /// With one, all places are spots of its model.
    pub lens: Option<ModelProjection>,
}

impl SampleRegion {
    /// Well beyond a figure of some size, and true to a fraction of that size.
    pub fn round(centre: DVec2, size: f64, fraction: f64) -> Self {
        Self { centre, radius: 30.0 * size, tolerance: fraction * size, lens: None }
    }

    /// How far outside an edge stays.
    fn clearance(&self, [from, to]: [DVec2; 2]) -> f64 {
        (foot([from, to], self.centre).distance(self.centre) - self.radius).max(0.0)
    }

    fn is_beyond(&self, place: DVec2, radii: f64) -> bool {
        place.distance(self.centre) > radii * self.radius
    }
}

/// The place on an edge that is nearest another.
pub(super) fn foot([from, to]: [DVec2; 2], place: DVec2) -> DVec2 {
    let along = (place - from).dot(to - from) / from.distance_squared(to).max(f64::MIN_POSITIVE);
    from.lerp(to, along.clamp(0.0, 1.0))
}

pub(super) struct PolylineSampler {
    pub sight: SampleRegion,
    paths: Vec<Vec<DVec2>>,
    /// The place last visited, and the last two vertices since the curve was last broken.
    last: Option<DVec2>,
    vertex: Option<DVec2>,
    earlier: Option<DVec2>,
    /// Whether the last path ends at the last vertex.
    is_down: bool,
}

impl PolylineSampler {
    pub fn new(sight: SampleRegion) -> Self {
        Self { sight, paths: Vec::new(), last: None, vertex: None, earlier: None, is_down: false }
    }

    /// Above 1 if an edge to this place might stray from the curve.
    pub fn strain(&self, place: Option<DVec2>, stride: TraceStep) -> f64 {
        let (from, to) = match (self.last, place) {
            (None, None) => return 0.0,
            (Some(from), Some(to)) => (from, to),
            (Some(only), None) | (None, Some(only)) => {
                let is_found = stride.length() <= EXACT_END || self.sight.is_beyond(only, FAR);
                return if is_found { 0.5 } else { 2.0 };
            }
        };
        let is_at_infinity = |a, b| self.sight.is_beyond(a, FAR * FAR) && self.sight.is_beyond(b, FAR);
        if is_at_infinity(from, to) || is_at_infinity(to, from) {
            return 0.5;
        }
        let from = self.vertex.unwrap_or(from);
        let allowed = self.sight.tolerance + SLACK * self.sight.clearance([from, to]);
        let length = from.distance(to);
        let Some(earlier) = self.earlier else { return length / (4.0 * allowed) };
        // A smooth curve strays an eighth as far; this much allows for a corner.
        let height = (from - earlier).angle_to(to - from).abs() * length;
        if height.is_nan() { 0.0 } else { (height / allowed).sqrt() }
    }

    /// Goes on to a place; with a break, if the curve may have jumped.
    pub fn visit(&mut self, place: Option<DVec2>, has_jumped: bool) {
        let is_at_infinity =
            |place: Option<DVec2>| place.is_some_and(|place| self.sight.is_beyond(place, FAR * FAR));
        if has_jumped || place.is_none() || is_at_infinity(place) || is_at_infinity(self.last) {
            self.lift();
        }
        self.last = place;
        // A crowd of places near a singular position would say nothing about the bend.
        if let Some(place) = place
            .filter(|&place| self.vertex.is_none_or(|vertex| vertex.distance(place) > self.sight.tolerance))
        {
            self.draw(place);
        }
    }

    fn draw(&mut self, to: DVec2) {
        self.earlier = self.vertex.replace(to);
        let Some(from) = self.earlier.filter(|&from| self.sight.clearance([from, to]) == 0.0) else {
            self.is_down = false;
            return;
        };
        match self.paths.last_mut() {
            Some(path) if self.is_down => path.push(to),
            _ => self.paths.push(vec![from, to]),
        }
        self.is_down = true;
    }

    pub fn lift(&mut self) {
        if let Some(last) = self.last.take().filter(|&last| self.vertex != Some(last)) {
            self.draw(last);
        }
        (self.vertex, self.earlier, self.is_down) = (None, None, false);
    }

    /// The polylines, with those joined that the tour's start had parted.
    pub fn finish(mut self) -> Vec<Vec<DVec2>> {
        self.lift();
        let mut paths: Vec<Vec<DVec2>> = Vec::new();
        let meets = |a: Option<&DVec2>, b: Option<&DVec2>| {
            a.zip(b).is_some_and(|(a, b)| a.distance(*b) <= self.sight.tolerance * 1e-3)
        };
        for mut path in self.paths {
            if meets(path.first(), paths.first().and_then(|first| first.first())) {
                path.reverse();
            }
            match paths.first_mut() {
                Some(first) if meets(path.last(), first.first()) => drop(first.splice(..1, path)),
                _ => paths.push(path),
            }
        }
        // A driver may go over the same stretch again, as when two of its places give one point.
        let mut distinct: Vec<Vec<DVec2>> = Vec::new();
        for path in paths {
            let mut samples = path
                .iter()
                .step_by(path.len().div_ceil(24))
                .filter(|&&place| !self.sight.is_beyond(place, 1.0));
            let is_drawn = |&place: &DVec2| {
                let mut edges = distinct.iter().take(16).flat_map(|known| known.array_windows());
                edges.any(|&edge| foot(edge, place).distance(place) <= self.sight.tolerance)
            };
            if samples.clone().count() < 8 || !samples.all(is_drawn) {
                distinct.push(path);
            }
        }
        distinct
    }
}
