//! Triangulates a face by one plane sweep, after Hertel and Mehlhorn. The face may have holes, and may touch
//! itself at vertices.

use std::cmp::Ordering;

use crate::edges::Edge;
use crate::numbers::other_axes;
use crate::plane::ExactPlane;
use crate::vertex::{Vertex, orientation};

/// The border of the triangulated region, between two edges of the outline that the sweep line crosses.
struct Front {
    /// The vertices from the start of the lower edge to the start of the upper one.
    chain: Vec<u32>,
    /// The index in `chain` of the vertex that was swept last.
    newest: usize,
    /// The vertices at which the lower and the upper edge end.
    ends: [u32; 2],
}

/// A front that starts or ends at the current vertex, and so far has only its lower or its upper edge.
struct HalfFront {
    chain: Vec<u32>,
    /// The vertex at which that edge ends.
    end: u32,
}

/// An edge of the outline, directed the way the sweep goes.
struct SweepEdge {
    start: u32,
    end: u32,
    /// Whether the face is above the edge.
    is_lower: bool,
}

/// The projection in which a face is swept, and the triangles found so far.
struct TriangulationSweep<'a> {
    vertices: &'a [Vertex],
    axis: usize,
    normal_sign: Ordering,
    triangles: &'a mut Vec<[u32; 3]>,
}

/// Appends triangles that use every vertex of the outline, and no other. None of them is degenerate.
pub(super) fn triangulate(
    outline: &[Edge],
    plane: &ExactPlane,
    vertices: &[Vertex],
    triangles: &mut Vec<[u32; 3]>,
) {
    if let [[a, b], _, _] = *outline {
        triangles.extend(outline.iter().find(|edge| edge[0] == b).map(|edge| [a, b, edge[1]]));
        return;
    }
    let axis = plane.dominant_axis();
    let mut sweep = TriangulationSweep { vertices, axis, normal_sign: plane.normal_sign(axis), triangles };
    let sweep_edge = |&[a, b]: &Edge| {
        let is_lower = sweep.order(a, b).is_lt();
        let (start, end) = if is_lower { (a, b) } else { (b, a) };
        SweepEdge { start, end, is_lower }
    };
    let mut edges: Vec<_> = outline.iter().map(sweep_edge).collect();
    edges.sort_unstable_by(|e, f| {
        sweep.order(e.start, f.start).then_with(|| sweep.orientation(e.start, f.end, e.end))
    });
    let mut corners: Vec<_> = outline.iter().map(|edge| edge[0]).collect();
    corners.sort_unstable_by(|&a, &b| sweep.order(a, b));
    corners.dedup();

    let mut fronts: Vec<Front> = Vec::new();
    let mut edges = edges.into_iter().peekable();
    for corner in corners {
        let first = fronts.partition_point(|front| {
            sweep.orientation(front.chain[front.chain.len() - 1], front.ends[1], corner).is_gt()
        });
        let count = fronts[first..]
            .iter()
            .take_while(|front| sweep.orientation(front.chain[0], front.ends[0], corner).is_ge())
            .count();
        let [mut lower, mut upper] = [None, None];
        for front in fronts.drain(first..first + count) {
            let [below, above] = sweep.advance(front, corner);
            lower = lower.or(below);
            upper = above;
        }
        let mut opened = Vec::new();
        while let Some(SweepEdge { end, is_lower, .. }) = edges.next_if(|edge| edge.start == corner) {
            if is_lower {
                lower = Some(HalfFront { chain: vec![corner], end });
            } else if let Some(HalfFront { chain, end: lower_end }) = lower.take() {
                opened.push(Front { newest: chain.len() - 1, chain, ends: [lower_end, end] });
            }
        }
        if let Some((lower, upper)) = lower.zip(upper) {
            let mut chain = lower.chain;
            let newest = chain.len() - 1;
            chain.extend(&upper.chain[1..]);
            opened.push(Front { chain, newest, ends: [lower.end, upper.end] });
        }
        fronts.splice(first..first, opened);
    }
}

impl TriangulationSweep<'_> {
    /// Compares two vertices in the order in which the sweep reaches them.
    fn order(&self, a: u32, b: u32) -> Ordering {
        let [u, v] = other_axes(self.axis);
        let (a, b) = (&self.vertices[a as usize], &self.vertices[b as usize]);
        a.compare(b, u).then_with(|| a.compare(b, v))
    }

    /// Returns `Greater` if three vertices run counter-clockwise as seen from outside.
    fn orientation(&self, a: u32, b: u32, c: u32) -> Ordering {
        if b == c {
            return Ordering::Equal;
        }
        let [a, b, c] = [a, b, c].map(|index| &self.vertices[index as usize]);
        let orientation = orientation(self.axis, a, b, c);
        if self.normal_sign.is_gt() { orientation } else { orientation.reverse() }
    }

    /// Joins a corner by triangles to the part of a front that it sees. Returns what remains of the front
    /// below the corner and above it; a side whose edge ends at the corner has nothing left.
    fn advance(&mut self, front: Front, corner: u32) -> [Option<HalfFront>; 2] {
        let Front { mut chain, newest, ends } = front;
        let mut cut_off = |a: u32, b: u32| {
            let is_visible = self.orientation(a, corner, b).is_gt();
            self.triangles.extend(is_visible.then_some([a, corner, b]));
            is_visible
        };
        let (mut low, mut high) = (newest, newest);
        while low > 0 && cut_off(chain[low - 1], chain[low]) {
            low -= 1;
        }
        while high + 1 < chain.len() && cut_off(chain[high], chain[high + 1]) {
            high += 1;
        }
        let above = (ends[1] != corner)
            .then(|| HalfFront { chain: [&[corner], &chain[high..]].concat(), end: ends[1] });
        chain.truncate(low + 1);
        chain.push(corner);
        [(ends[0] != corner).then_some(HalfFront { chain, end: ends[0] }), above]
    }
}
