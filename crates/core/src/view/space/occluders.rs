//! Hidden-surface and hidden-line removal. Hidden parts are clipped away here rather than by a depth
//! buffer, so that print and the web get the same picture as the GPU.
//!
//! Each point here is a pixel as x and y, and as z how many pixels it lies towards the viewer.

use std::ops::Range;

use glam::{DVec2, DVec3, DVec4};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use smallvec::SmallVec;

/// What is less than this many pixels from a plane counts as lying in it.
const COPLANAR_TOLERANCE: f64 = 1e-4;
/// The depth bias, in pixels, that keeps an edge in front of its own faces.
const EDGE_BIAS: f64 = 0.03;
/// A polygon is not clipped for a hidden part of fewer square pixels than this.
const MIN_HIDDEN_AREA: f64 = 0.02;

/// The corners of a convex polygon.
pub(super) type ConvexPolygon = SmallVec<[DVec3; 6]>;

/// A part of a segment that is either wholly visible or wholly hidden.
pub(super) struct SegmentPart {
    pub ends: [DVec2; 2],
    pub is_hidden: bool,
}

/// An opaque triangle, as the prism behind it. It hides what is on the positive side of all four planes.
struct Occluder {
    sides: [DVec4; 3],
    face: DVec4,
    /// Of two coplanar faces, the one with the higher priority is seen.
    priority: i32,
}

/// All the opaque triangles of a view, with a spatial index.
pub(super) struct Occluders {
    all: Vec<Occluder>,
    index: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

fn envelope(points: &[DVec3]) -> AABB<[f64; 2]> {
    let pixels = points.iter().map(|point| point.truncate());
    let (min, max) =
        pixels.fold((DVec2::MAX, DVec2::MIN), |(min, max), pixel| (min.min(pixel), max.max(pixel)));
    AABB::from_corners(min.into(), max.into())
}

/// Returns the area of a polygon on the screen, in square pixels.
pub(super) fn screen_area(polygon: &[DVec3]) -> f64 {
    let fan = polygon
        .array_windows()
        .map(|[a, b]| (a - polygon[0]).truncate().perp_dot((b - polygon[0]).truncate()));
    fan.sum::<f64>().abs() / 2.0
}

/// Returns the part of a convex polygon that is on the positive side of a plane.
fn clip(polygon: &[DVec3], plane: DVec4) -> ConvexPolygon {
    let mut clipped = ConvexPolygon::new();
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let [start, end] = [from, to].map(|point| plane.dot(point.extend(1.0)));
        if start > 0.0 {
            clipped.push(from);
        }
        if (start > 0.0) != (end > 0.0) {
            clipped.push(from.lerp(to, start / (start - end)));
        }
    }
    clipped
}

impl Occluder {
    fn new([a, b, c]: [DVec3; 3], priority: i32) -> Self {
        let normal = (b - a).cross(c - a).normalize_or_zero();
        let plane = |normal: DVec3, through: DVec3| normal.extend(-normal.dot(through));
        let side = |from: DVec3, to: DVec3| {
            plane(((to - from).truncate().perp().normalize_or_zero() * normal.z.signum()).extend(0.0), from)
        };
        let face = plane(-normal * normal.z.signum(), a);
        Self { sides: [side(a, b), side(b, c), side(c, a)], face, priority }
    }

    /// Returns the four planes, with the face shifted so that it hides a coplanar polygon only if that has
    /// a lower priority.
    fn planes_against(&self, priority: i32) -> [DVec4; 4] {
        let [a, b, c] = self.sides;
        let bias = if self.priority > priority { -COPLANAR_TOLERANCE } else { COPLANAR_TOLERANCE };
        [self.face - DVec4::W * bias, a, b, c]
    }

    fn hides_part_of(&self, polygon: &ConvexPolygon, priority: i32) -> bool {
        let planes = self.planes_against(priority);
        planes.iter().all(|plane| polygon.iter().any(|point| plane.dot(point.extend(1.0)) > 0.0))
            && screen_area(&planes.iter().fold(polygon.clone(), |rest, &plane| clip(&rest, plane)))
                > MIN_HIDDEN_AREA
    }

    /// Returns the part of a segment that is hidden, as fractions of its length, or `None` if no part is.
    fn hidden_span(&self, ends: [DVec3; 2]) -> Option<Range<f64>> {
        let mut span = 0.0..1.0_f64;
        let [a, b, c] = self.sides.map(|side| (side, COPLANAR_TOLERANCE));
        for (plane, bias) in [a, b, c, (self.face, -EDGE_BIAS)] {
            match ends.map(|end| plane.dot(end.extend(1.0)) + bias) {
                [start, end] if start <= 0.0 && end <= 0.0 => return None,
                [start, end] if start < 0.0 => span.start = span.start.max(start / (start - end)),
                [start, end] if end < 0.0 => span.end = span.end.min(start / (start - end)),
                _ => {}
            }
        }
        (!span.is_empty()).then_some(span)
    }

    /// Returns the segment along which a triangle passes through this one, if it does.
    fn intersection(&self, corners: [DVec3; 3]) -> Option<[DVec3; 2]> {
        let height = |point: &DVec3| self.face.dot(point.extend(1.0));
        let straddles = [1.0, -1.0]
            .iter()
            .all(|sign| corners.iter().any(|corner| sign * height(corner) > COPLANAR_TOLERANCE));
        if !straddles {
            return None;
        }
        let hidden = self.sides.iter().fold(clip(&corners, self.face), |rest, &side| clip(&rest, side));
        let mut ends = hidden.into_iter().filter(|point| height(point).abs() < COPLANAR_TOLERANCE);
        Some([ends.next()?, ends.next_back()?])
    }
}

impl Occluders {
    /// Takes the corners and the priority of each triangle. The occluders are numbered in this order.
    pub fn new(triangles: impl Iterator<Item = ([DVec3; 3], i32)>) -> Self {
        let (all, boxes) = triangles
            .enumerate()
            .map(|(index, (corners, priority))| {
                (Occluder::new(corners, priority), GeomWithData::new(envelope(&corners).into(), index))
            })
            .unzip();
        Self { all, index: RTree::bulk_load(boxes) }
    }

    /// Returns the indices of the occluders whose boxes on the screen meet that of some points.
    fn near(&self, points: &[DVec3]) -> impl Iterator<Item = usize> {
        self.index.locate_in_envelope_intersecting(envelope(points)).map(|entry| entry.data)
    }

    /// Returns the parts of a polygon that the first `count` occluders leave visible.
    pub fn visible_polygons(
        &self,
        polygon: ConvexPolygon,
        priority: i32,
        count: usize,
    ) -> Vec<ConvexPolygon> {
        let candidates = Vec::from_iter(self.near(&polygon).filter(|&index| index < count));
        let mut stack = vec![(polygon, candidates)];
        let mut visible = Vec::new();
        while let Some((mut polygon, mut candidates)) = stack.pop() {
            candidates.retain(|&index| self.all[index].hides_part_of(&polygon, priority));
            if candidates.is_empty() {
                visible.push(polygon);
                continue;
            }
            // An occluder from the middle of the spatial index divides the others about evenly.
            for plane in self.all[candidates.remove(candidates.len() / 2)].planes_against(priority) {
                let outside = clip(&polygon, -plane);
                if screen_area(&outside) > 1e-6 {
                    stack.push((outside, candidates.clone()));
                }
                polygon = clip(&polygon, plane);
            }
        }
        visible
    }

    /// Returns the segments along which a triangle passes through occluders of a lower priority.
    pub fn intersections(&self, corners: [DVec3; 3], priority: i32) -> Vec<[DVec3; 2]> {
        self.near(&corners)
            .map(|index| &self.all[index])
            .filter(|occluder| occluder.priority < priority)
            .filter_map(|occluder| occluder.intersection(corners))
            .collect()
    }

    /// Splits a segment into visible and hidden parts, in order. Parts too short to see are left out.
    pub fn split_segment(&self, ends: [DVec3; 2]) -> Vec<SegmentPart> {
        let mut hidden =
            Vec::from_iter(self.near(&ends).filter_map(|index| self.all[index].hidden_span(ends)));
        hidden.sort_by(|a, b| a.start.total_cmp(&b.start));
        let [from, to] = ends.map(DVec3::truncate);
        let min_fraction = (0.2 / from.distance(to)).min(0.25);
        hidden.dedup_by(|next, last| {
            let touches = next.start <= last.end + min_fraction;
            if touches {
                last.end = last.end.max(next.end);
            }
            touches
        });
        let inner_cuts = hidden
            .iter()
            .filter(|span| span.end - span.start > min_fraction)
            .flat_map(|span| [span.start, span.end]);
        let cuts = Vec::from_iter([0.0].into_iter().chain(inner_cuts).chain([1.0]));
        cuts.array_windows()
            .zip([false, true].into_iter().cycle())
            .filter(|([start, end], _)| end - start > min_fraction)
            .map(|(span, is_hidden)| SegmentPart {
                ends: span.map(|fraction| from.lerp(to, fraction)),
                is_hidden,
            })
            .collect()
    }
}
