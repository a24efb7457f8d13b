//! Directed edges between indexed vertices, and the cancelling of opposite ones.

use foldhash::{HashMap, HashMapExt, HashSet};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::facet::Bounds;
use crate::numbers::other_axes;
use crate::vertex::{Vertex, orientation};

/// A directed edge, as the indices of its start and its end.
pub(super) type Edge = [u32; 2];

/// Gives distinct vertices consecutive indices, in the order in which they are first seen.
#[derive(Default)]
pub(super) struct VertexIndexer<'a> {
    pub vertices: Vec<Vertex>,
    indices: HashMap<&'a Vertex, u32>,
}

impl<'a> VertexIndexer<'a> {
    /// Returns the index of a vertex, adding it if it is new.
    pub fn index_of(&mut self, vertex: &'a Vertex) -> u32 {
        *self.indices.entry(vertex).or_insert_with(|| {
            self.vertices.push(vertex.clone());
            self.vertices.len() as u32 - 1
        })
    }
}

/// Returns the edges that remain when each has cancelled one opposite edge.
pub(super) fn unmatched(edges: impl Iterator<Item = Edge>) -> Vec<Edge> {
    // Each key packs the lower index, the higher index and, in the lowest bit, the direction.
    let mut sorted: Vec<_> = edges
        .filter(|[a, b]| a != b)
        .map(|[a, b]| u64::from(a.min(b)) << 32 | u64::from(a.max(b)) << 1 | u64::from(a > b))
        .collect();
    sorted.sort_unstable();
    let mut remaining = Vec::new();
    for run in sorted.chunk_by(|a, b| a >> 1 == b >> 1) {
        let (low, high) = ((run[0] >> 32) as u32, run[0] as u32 >> 1);
        let forwards = run.partition_point(|key| key & 1 == 0);
        let backwards = run.len() - forwards;
        let edge = if forwards > backwards { [low, high] } else { [high, low] };
        remaining.extend(std::iter::repeat_n(edge, forwards.abs_diff(backwards)));
    }
    remaining
}

/// Returns whether a point lies on the segment from `a` to `b`, and is not an end.
#[inline]
pub(super) fn is_between(a: &Vertex, vertex: &Vertex, b: &Vertex) -> bool {
    let axis = longest_axis(a, b);
    let order = a.compare(vertex, axis);
    order.is_ne()
        && order == vertex.compare(b, axis)
        && other_axes(axis).iter().all(|&k| orientation(k, a, vertex, b).is_eq())
}

/// Returns the axis along which two vertices differ most.
fn longest_axis(a: &Vertex, b: &Vertex) -> usize {
    let length = |k: usize| (a.approx[k] - b.approx[k]).abs();
    let longest = (0..3).max_by(|&j, &k| length(j).total_cmp(&length(k))).filter(|&k| length(k) > 0.0);
    longest.or_else(|| (0..3).find(|&k| a.compare(b, k).is_ne())).unwrap_or_default()
}

/// T-junctions: for an edge, with its lower index first, the ends of other edges that lie within it, in
/// order.
pub(super) struct Junctions(HashMap<Edge, Vec<u32>>);

impl Junctions {
    /// Finds the T-junctions among some edges.
    pub fn find(edges: &[Edge], vertices: &[Vertex]) -> Self {
        let vertex = |index: u32| &vertices[index as usize];
        let ends: HashSet<_> = edges.as_flattened().iter().copied().collect();
        let tree = RTree::bulk_load(
            ends.into_iter().map(|end| GeomWithData::new(vertex(end).approx, end)).collect(),
        );
        let mut junctions = HashMap::new();
        for &[a, b] in edges {
            let [a, b] = [a.min(b), a.max(b)];
            let candidates = tree
                .locate_in_envelope(Bounds::from_corners(vertex(a).approx, vertex(b).approx))
                .map(|end| end.data);
            let mut within: Vec<_> = candidates
                .filter(|&k| k != a && k != b && is_between(vertex(a), vertex(k), vertex(b)))
                .collect();
            if !within.is_empty() {
                let axis = longest_axis(vertex(a), vertex(b));
                within.sort_unstable_by(|&j, &k| vertex(j).compare(vertex(k), axis));
                if vertex(a).compare(vertex(b), axis).is_gt() {
                    within.reverse();
                }
                junctions.insert([a, b], within);
            }
        }
        Self(junctions)
    }

    /// Splits an edge at its junctions.
    pub fn split(&self, [a, b]: Edge) -> impl Iterator<Item = Edge> {
        let within = self.0.get(&[a.min(b), a.max(b)]).map_or(&[][..], Vec::as_slice);
        let vertex_at = move |k: usize| match k {
            0 => a,
            _ if k > within.len() => b,
            _ => within[if a < b { k - 1 } else { within.len() - k }],
        };
        (0..=within.len()).map(move |k| [vertex_at(k), vertex_at(k + 1)])
    }
}

/// Returns the edges that remain when opposite edges cancel, also where they overlap only in part.
pub(super) fn boundary(edges: impl Iterator<Item = Edge>, vertices: &[Vertex]) -> Vec<Edge> {
    let remaining = unmatched(edges);
    let junctions = Junctions::find(&remaining, vertices);
    unmatched(remaining.iter().flat_map(|&edge| junctions.split(edge)))
}
