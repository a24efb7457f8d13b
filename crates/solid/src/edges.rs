//! Directed edges between numbered points, and how they are made to match.

use foldhash::{HashMap, HashMapExt, HashSet};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::facet::Bounds;
use crate::numbers::across;
use crate::point::{Point, turn};

pub(super) type Edge = [u32; 2];

/// Distinct points, numbered as they come.
#[derive(Default)]
pub(super) struct Numbering<'a> {
    pub points: Vec<Point>,
    numbers: HashMap<&'a Point, u32>,
}

impl<'a> Numbering<'a> {
    pub fn number(&mut self, point: &'a Point) -> u32 {
        *self.numbers.entry(point).or_insert_with(|| {
            self.points.push(point.clone());
            self.points.len() as u32 - 1
        })
    }
}

/// What is left when each edge has cancelled one opposite.
pub(super) fn unmatched(edges: impl Iterator<Item = Edge>) -> Vec<Edge> {
    let mut sorted: Vec<_> = edges
        .filter(|[a, b]| a != b)
        .map(|[a, b]| u64::from(a.min(b)) << 32 | u64::from(a.max(b)) << 1 | u64::from(a > b))
        .collect();
    sorted.sort_unstable();
    let mut left = Vec::new();
    for run in sorted.chunk_by(|a, b| a >> 1 == b >> 1) {
        let (low, high) = ((run[0] >> 32) as u32, run[0] as u32 >> 1);
        let forwards = run.partition_point(|key| key & 1 == 0);
        let backwards = run.len() - forwards;
        let edge = if forwards > backwards { [low, high] } else { [high, low] };
        left.extend(std::iter::repeat_n(edge, forwards.abs_diff(backwards)));
    }
    left
}

/// Whether a point is on a segment, and is not an end.
pub(super) fn is_between(a: &Point, point: &Point, b: &Point) -> bool {
    let axis = longest_axis(a, b);
    let order = a.compare(point, axis);
    order.is_ne()
        && order == point.compare(b, axis)
        && across(axis).iter().all(|&k| turn(k, a, point, b).is_eq())
}

fn longest_axis(a: &Point, b: &Point) -> usize {
    let length = |k: usize| (a.near[k] - b.near[k]).abs();
    let longest = (0..3).max_by(|&j, &k| length(j).total_cmp(&length(k))).filter(|&k| length(k) > 0.0);
    longest.or_else(|| (0..3).find(|&k| a.compare(b, k).is_ne())).unwrap_or_default()
}

/// The ends of some edges that lie within others of them.
pub(super) struct Junctions(HashMap<Edge, Vec<u32>>);

impl Junctions {
    pub fn among(edges: &[Edge], points: &[Point]) -> Self {
        let point = |number: u32| &points[number as usize];
        let ends: HashSet<_> = edges.as_flattened().iter().copied().collect();
        let index =
            RTree::bulk_load(ends.into_iter().map(|end| GeomWithData::new(point(end).near, end)).collect());
        let mut junctions = HashMap::new();
        for &[a, b] in edges {
            let [a, b] = [a.min(b), a.max(b)];
            let near = index
                .locate_in_envelope(Bounds::from_corners(point(a).near, point(b).near))
                .map(|end| end.data);
            let mut within: Vec<_> =
                near.filter(|&k| k != a && k != b && is_between(point(a), point(k), point(b))).collect();
            if !within.is_empty() {
                let axis = longest_axis(point(a), point(b));
                within.sort_unstable_by(|&j, &k| point(j).compare(point(k), axis));
                if point(a).compare(point(b), axis).is_gt() {
                    within.reverse();
                }
                junctions.insert([a, b], within);
            }
        }
        Self(junctions)
    }

    /// An edge, in its parts from junction to junction.
    pub fn parts(&self, [a, b]: Edge) -> impl Iterator<Item = Edge> {
        let within = self.0.get(&[a.min(b), a.max(b)]).map_or(&[][..], Vec::as_slice);
        let stop = move |k: usize| match k {
            0 => a,
            _ if k > within.len() => b,
            _ => within[if a < b { k - 1 } else { within.len() - k }],
        };
        (0..=within.len()).map(move |k| [stop(k), stop(k + 1)])
    }
}

/// What is left when edges cancel also in part.
pub(super) fn boundary(edges: impl Iterator<Item = Edge>, points: &[Point]) -> Vec<Edge> {
    let left = unmatched(edges);
    let junctions = Junctions::among(&left, points);
    unmatched(left.iter().flat_map(|&edge| junctions.parts(edge)))
}
