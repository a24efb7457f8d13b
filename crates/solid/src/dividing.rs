//! Cuts a facet into pieces that a surface does not pass through.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::SolidError;
use crate::facet::Facet;
use crate::numbers::{Given, across};
use crate::plane::Plane;
use crate::point::Point;
use crate::polyhedron::Polyhedron;
use crate::progress::Progress;

/// With more seams than this, halving the facet first keeps the work near linear.
const FEW_SEAMS: usize = 12;

/// A segment in the facet's plane, and another plane through it.
struct Seam {
    knife: Plane,
    ends: [Point; 2],
}

/// What to do about facets in the same plane.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Overlaps {
    /// On a true boundary, the outline of an overlap is also where facets of other planes begin.
    Implied,
    Outlined,
}

/// The pieces, or none if the facet is not passed through.
pub(super) fn divide(
    facet: &Facet,
    surface: &Polyhedron,
    overlaps: Overlaps,
    progress: &Progress,
) -> Result<Vec<Facet>, SolidError> {
    let seams = seams(facet, surface, overlaps);
    let crossing = crossing(facet, &seams.iter().collect::<Vec<_>>());
    let mut pieces = Vec::new();
    let mut waiting = if crossing.is_empty() { Vec::new() } else { vec![(facet.clone(), crossing)] };
    while let Some((piece, seams)) = waiting.pop() {
        progress.advance(0)?;
        let Some(middle) = seams.get(seams.len() / 2) else {
            pieces.push(piece);
            continue;
        };
        waiting.extend(halve(&piece, &seams).unwrap_or_else(|| cut(&piece, &middle.knife, &seams)));
    }
    Ok(pieces)
}

fn seams(facet: &Facet, surface: &Polyhedron, overlaps: Overlaps) -> Vec<Seam> {
    let mut seams = Vec::new();
    for (_, other) in surface.near(facet.bounds()) {
        if facet.straddles(&other.plane) {
            let ends = other.section(&facet.plane, &other.sides(&facet.plane));
            seams.extend(ends.map(|ends| Seam { knife: other.plane, ends }));
        } else if overlaps == Overlaps::Outlined && [facet.plane, -facet.plane].contains(&other.plane) {
            let edge = |k| Seam { knife: *other.fence(k), ends: [k, k + 1].map(|k| other.point(k).clone()) };
            seams.extend((0..other.corners.len()).map(edge));
        }
    }
    seams
}

/// The seams that pass through the inside of a piece: those that neither their own line nor an edge separates from it.
fn crossing<'a>(piece: &Facet, seams: &[&'a Seam]) -> Vec<&'a Seam> {
    if seams.is_empty() {
        return Vec::new();
    }
    let fences: SmallVec<[Arc<Plane>; 8]> = (0..piece.corners.len()).map(|k| piece.fence(k)).collect();
    let crosses = |seam: &&Seam| {
        fences.iter().all(|fence| seam.ends.iter().any(|end| fence.side(end).is_lt()))
            && piece.straddles(&seam.knife)
    };
    seams.iter().copied().filter(crosses).collect()
}

type Parts<'a> = Vec<(Facet, Vec<&'a Seam>)>;

fn cut<'a>(piece: &Facet, knife: &Plane, seams: &[&'a Seam]) -> Parts<'a> {
    let others: Vec<_> = seams.iter().copied().filter(|seam| seam.knife != *knife).collect();
    let with_seams = |part: Facet| {
        let seams = crossing(&part, &others);
        (part, seams)
    };
    piece.split(knife).into_iter().flatten().map(with_seams).collect()
}

/// A cut square to an axis, if there are many seams and it shares them out well.
fn halve<'a>(piece: &Facet, seams: &[&'a Seam]) -> Option<Parts<'a>> {
    if seams.len() <= FEW_SEAMS {
        return None;
    }
    let median = |axis: usize| {
        let middle = |seam: &&Seam| seam.ends[0].near[axis].midpoint(seam.ends[1].near[axis]);
        let mut middles: Vec<_> = seams.iter().map(middle).collect();
        middles.sort_unstable_by(f64::total_cmp);
        (middles[middles.len() - 1] - middles[0], axis, middles[middles.len() / 2])
    };
    let [a, b] = across(piece.plane.axis()).map(median);
    let (_, axis, at) = if a.0 > b.0 { a } else { b };
    let parts = cut(piece, &Plane::square_to(axis, at.round() as Given), seams);
    (parts.len() == 2 && parts.iter().all(|(_, left)| left.len() * 4 <= seams.len() * 3)).then_some(parts)
}
