//! Triangulates a face by one sweep, after Hertel and Mehlhorn. It may have holes, and touch itself at corners.

use std::cmp::Ordering;

use crate::edges::Edge;
use crate::numbers::across;
use crate::plane::Plane;
use crate::point::{Point, turn};

/// The border of what is done, between two edges of the outline that the sweep is crossing.
struct Front {
    /// From the start of the lower edge to that of the upper one.
    chain: Vec<u32>,
    /// Where in the chain the point that was swept last is.
    newest: usize,
    /// Where the lower and the upper edge end.
    ends: [u32; 2],
}

/// A chain from or to the present point, and the end of the one edge that it has so far.
type HalfFront = (Vec<u32>, u32);

struct Sweep<'a> {
    points: &'a [Point],
    axis: usize,
    sense: Ordering,
    triangles: &'a mut Vec<[u32; 3]>,
}

/// Adds triangles that use every point of the outline, and no other. None of them is flat.
pub(super) fn triangulate(outline: &[Edge], plane: &Plane, points: &[Point], triangles: &mut Vec<[u32; 3]>) {
    if let [[a, b], _, _] = *outline {
        triangles.extend(outline.iter().find(|edge| edge[0] == b).map(|edge| [a, b, edge[1]]));
        return;
    }
    let axis = plane.axis();
    let mut sweep = Sweep { points, axis, sense: plane.sense(axis), triangles };
    // Each edge from its earlier end, with whether the face is above it.
    let mut edges: Vec<_> = outline
        .iter()
        .map(|&[a, b]| if sweep.order(a, b).is_lt() { (a, b, true) } else { (b, a, false) })
        .collect();
    edges.sort_unstable_by(|e, f| sweep.order(e.0, f.0).then_with(|| sweep.turn(e.0, f.1, e.1)));
    let mut corners: Vec<_> = outline.iter().map(|edge| edge[0]).collect();
    corners.sort_unstable_by(|&a, &b| sweep.order(a, b));
    corners.dedup();

    let mut fronts: Vec<Front> = Vec::new();
    let mut edges = edges.into_iter().peekable();
    for corner in corners {
        let first = fronts.partition_point(|front| {
            sweep.turn(front.chain[front.chain.len() - 1], front.ends[1], corner).is_gt()
        });
        let count = fronts[first..]
            .iter()
            .take_while(|front| sweep.turn(front.chain[0], front.ends[0], corner).is_ge())
            .count();
        let [mut lower, mut upper] = [None, None];
        for front in fronts.drain(first..first + count) {
            let [below, above] = sweep.advance(front, corner);
            (lower, upper) = (lower.or(below), above);
        }
        let mut opened = Vec::new();
        while let Some((_, end, is_floor)) = edges.next_if(|edge| edge.0 == corner) {
            if is_floor {
                lower = Some((vec![corner], end));
            } else if let Some((chain, floor)) = lower.take() {
                opened.push(Front { newest: chain.len() - 1, chain, ends: [floor, end] });
            }
        }
        if let Some(((mut chain, floor), (rest, roof))) = lower.zip(upper) {
            let newest = chain.len() - 1;
            chain.extend(&rest[1..]);
            opened.push(Front { chain, newest, ends: [floor, roof] });
        }
        fronts.splice(first..first, opened);
    }
}

impl Sweep<'_> {
    fn order(&self, a: u32, b: u32) -> Ordering {
        let [u, v] = across(self.axis);
        let (a, b) = (&self.points[a as usize], &self.points[b as usize]);
        a.compare(b, u).then_with(|| a.compare(b, v))
    }

    /// `Greater` for counter-clockwise as seen from outside.
    fn turn(&self, a: u32, b: u32, c: u32) -> Ordering {
        if b == c {
            return Ordering::Equal;
        }
        let [a, b, c] = [a, b, c].map(|number| &self.points[number as usize]);
        let turn = turn(self.axis, a, b, c);
        if self.sense.is_gt() { turn } else { turn.reverse() }
    }

    /// Joins a corner to all of a chain that it sees, and gives what remains below it and above.
    fn advance(&mut self, front: Front, corner: u32) -> [Option<HalfFront>; 2] {
        let Front { mut chain, newest, ends } = front;
        let mut cut_off = |a: u32, b: u32| {
            let is_seen = self.turn(a, corner, b).is_gt();
            self.triangles.extend(is_seen.then_some([a, corner, b]));
            is_seen
        };
        let (mut low, mut high) = (newest, newest);
        while low > 0 && cut_off(chain[low - 1], chain[low]) {
            low -= 1;
        }
        while high + 1 < chain.len() && cut_off(chain[high], chain[high + 1]) {
            high += 1;
        }
        let above = (ends[1] != corner).then(|| ([&[corner], &chain[high..]].concat(), ends[1]));
        chain.truncate(low + 1);
        chain.push(corner);
        [(ends[0] != corner).then_some((chain, ends[0])), above]
    }
}
