//! What opaque triangles hide. Hidden parts are cut away here and not by a depth buffer, so that
//! print and the web get the same picture as the GPU.
//!
//! A place is a pixel, and how many pixels it is towards the eye.

use std::ops::Range;

use glam::{DVec2, DVec3, DVec4};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use smallvec::SmallVec;

/// In pixels: what is less than this behind a face lies in it.
const FLUSH: f64 = 1e-4;
/// An edge wins against its own faces by this much.
const EDGE_LIFT: f64 = 0.03;
/// In square pixels. No cut is made for less.
const SLIVER: f64 = 0.02;

/// A convex polygon.
pub(super) type Piece = SmallVec<[DVec3; 6]>;

struct Screen {
    /// It hides what is on the positive side of all these: its three sides, and its plane.
    walls: [DVec4; 4],
    rank: i32,
}

pub(super) struct Occluders {
    all: Vec<Screen>,
    index: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

fn envelope(places: &[DVec3]) -> AABB<[f64; 2]> {
    let pixels = places.iter().map(|place| place.truncate());
    let (min, max) =
        pixels.fold((DVec2::MAX, DVec2::MIN), |(min, max), pixel| (min.min(pixel), max.max(pixel)));
    AABB::from_corners(min.into(), max.into())
}

pub(super) fn area(piece: &[DVec3]) -> f64 {
    let spokes =
        piece.array_windows().map(|[a, b]| (a - piece[0]).truncate().perp_dot((b - piece[0]).truncate()));
    spokes.sum::<f64>().abs() / 2.0
}

/// The part on the positive side.
fn clipped(piece: &[DVec3], wall: DVec4) -> Piece {
    let mut kept = Piece::new();
    for (&from, &to) in piece.iter().zip(piece.iter().cycle().skip(1)) {
        let [start, end] = [from, to].map(|place| wall.dot(place.extend(1.0)));
        kept.extend((start > 0.0).then_some(from));
        kept.extend(((start > 0.0) != (end > 0.0)).then(|| from.lerp(to, start / (start - end))));
    }
    kept
}

impl Screen {
    fn new([a, b, c]: [DVec3; 3], rank: i32) -> Self {
        let normal = (b - a).cross(c - a).normalize_or_zero();
        let wall = |normal: DVec3, through: DVec3| normal.extend(-normal.dot(through));
        let side = |from: DVec3, to: DVec3| {
            wall(((to - from).truncate().perp().normalize_or_zero() * normal.z.signum()).extend(0.0), from)
        };
        Self { walls: [side(a, b), side(b, c), side(c, a), wall(-normal * normal.z.signum(), a)], rank }
    }

    /// Of two faces in one plane, that of the higher rank is seen.
    fn walls_for(&self, rank: i32) -> [DVec4; 4] {
        let [a, b, c, plane] = self.walls;
        [plane - DVec4::W * if self.rank > rank { -FLUSH } else { FLUSH }, a, b, c]
    }

    fn hides_some(&self, piece: &Piece, rank: i32) -> bool {
        let walls = self.walls_for(rank);
        walls.iter().all(|wall| piece.iter().any(|place| wall.dot(place.extend(1.0)) > 0.0))
            && area(&walls.iter().fold(piece.clone(), |rest, &wall| clipped(&rest, wall))) > SLIVER
    }

    /// The shares of the way along a segment between which it hides that.
    fn shadow(&self, ends: [DVec3; 2]) -> Option<Range<f64>> {
        let mut span = 0.0..1.0_f64;
        for (wall, slack) in self.walls.iter().zip([FLUSH, FLUSH, FLUSH, -EDGE_LIFT]) {
            match ends.map(|end| wall.dot(end.extend(1.0)) + slack) {
                [start, end] if start <= 0.0 && end <= 0.0 => return None,
                [start, end] if start < 0.0 => span.start = span.start.max(start / (start - end)),
                [start, end] if end < 0.0 => span.end = span.end.min(start / (start - end)),
                _ => {}
            }
        }
        (!span.is_empty()).then_some(span)
    }
}

impl Occluders {
    /// They are numbered in this order.
    pub fn new(triangles: impl Iterator<Item = ([DVec3; 3], i32)>) -> Self {
        let (all, boxes) = triangles
            .enumerate()
            .map(|(k, (corners, rank))| {
                (Screen::new(corners, rank), GeomWithData::new(envelope(&corners).into(), k))
            })
            .unzip();
        Self { all, index: RTree::bulk_load(boxes) }
    }

    fn near(&self, places: &[DVec3]) -> impl Iterator<Item = usize> {
        self.index.locate_in_envelope_intersecting(envelope(places)).map(|entry| entry.data)
    }

    /// What the first so many screens leave of a polygon.
    pub fn uncovered(&self, polygon: Piece, rank: i32, count: usize) -> Vec<Piece> {
        let suspects = Vec::from_iter(self.near(&polygon).filter(|&k| k < count));
        let (mut left, mut seen) = (vec![(polygon, suspects)], Vec::new());
        while let Some((mut piece, mut suspects)) = left.pop() {
            suspects.retain(|&k| self.all[k].hides_some(&piece, rank));
            if suspects.is_empty() {
                seen.push(piece);
                continue;
            }
            // One from the middle of the index parts the others about evenly.
            for wall in self.all[suspects.remove(suspects.len() / 2)].walls_for(rank) {
                let outside = Some(clipped(&piece, -wall)).filter(|outside| area(outside) > 1e-6);
                left.extend(outside.map(|outside| (outside, suspects.clone())));
                piece = clipped(&piece, wall);
            }
        }
        seen
    }

    /// Where a triangle passes through the screens of lower ranks.
    pub fn seams(&self, corners: [DVec3; 3], rank: i32) -> Vec<[DVec3; 2]> {
        let seam = |screen: &Screen| {
            let [sides @ .., plane] = screen.walls;
            let height = |place: &DVec3| plane.dot(place.extend(1.0));
            let passes_through =
                [1.0, -1.0].iter().all(|sign| corners.iter().any(|corner| sign * height(corner) > FLUSH));
            let part = sides.iter().fold(clipped(&corners, plane), |rest, &wall| clipped(&rest, wall));
            let mut ends = part.into_iter().filter(|place| passes_through && height(place).abs() < FLUSH);
            Some([ends.next()?, ends.next_back()?])
        };
        self.near(&corners)
            .map(|k| &self.all[k])
            .filter(|screen| screen.rank < rank)
            .filter_map(seam)
            .collect()
    }

    /// A segment in parts, each with whether it is hidden.
    pub fn parts(&self, ends: [DVec3; 2]) -> Vec<([DVec2; 2], bool)> {
        let mut shadows = Vec::from_iter(self.near(&ends).filter_map(|k| self.all[k].shadow(ends)));
        shadows.sort_by(|a, b| a.start.total_cmp(&b.start));
        let [from, to] = ends.map(DVec3::truncate);
        let speck = (0.2 / from.distance(to)).min(0.25);
        shadows.dedup_by(|next, last| {
            let does_join = next.start <= last.end + speck;
            if does_join {
                last.end = last.end.max(next.end);
            }
            does_join
        });
        let borders =
            shadows.iter().filter(|own| own.end - own.start > speck).flat_map(|own| [own.start, own.end]);
        let borders = Vec::from_iter([0.0].into_iter().chain(borders).chain([1.0]));
        let spans = borders.array_windows().zip([false, true].into_iter().cycle());
        let spans = spans.filter(|([start, end], _)| end - start > speck);
        spans.map(|(span, is_hidden)| (span.map(|share| from.lerp(to, share)), is_hidden)).collect()
    }
}
