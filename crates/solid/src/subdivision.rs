//! Cuts a facet into pieces that a given surface does not pass through.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::SolidError;
use crate::facet::Facet;
use crate::numbers::{GridCoordinate, other_axes};
use crate::plane::ExactPlane;
use crate::polyhedron::Polyhedron;
use crate::progress::SolidProgress;
use crate::vertex::Vertex;

/// With more cuts than this, bisecting the facet first keeps the work near linear.
const MAX_CUTS_WITHOUT_BISECTION: usize = 12;

/// A segment in the facet's plane along which it must be cut.
struct Cut {
    /// A second plane through the segment.
    plane: ExactPlane,
    ends: [Vertex; 2],
}

/// How to treat facets of the surface that are coplanar with the one being cut.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CoplanarFacets {
    /// Ignore them. On the boundary of a solid, facets of other planes begin wherever an overlap ends.
    Ignore,
    /// Cut along their edges, as an arbitrary closed surface requires.
    CutAlongEdges,
}

/// Returns the pieces of a facet, or an empty list if the surface does not pass through it.
pub(super) fn subdivide(
    facet: &Facet,
    surface: &Polyhedron,
    coplanar: CoplanarFacets,
    progress: &SolidProgress,
) -> Result<Vec<Facet>, SolidError> {
    let cuts = find_cuts(facet, surface, coplanar);
    let crossing = cuts_crossing(facet, &cuts.iter().collect::<Vec<_>>());
    let mut pieces = Vec::new();
    let mut stack = if crossing.is_empty() { Vec::new() } else { vec![(facet.clone(), crossing)] };
    while let Some((piece, cuts)) = stack.pop() {
        progress.advance(0)?;
        let Some(middle) = cuts.get(cuts.len() / 2) else {
            pieces.push(piece);
            continue;
        };
        stack.extend(bisect(&piece, &cuts).unwrap_or_else(|| split_piece(&piece, &middle.plane, &cuts)));
    }
    Ok(pieces)
}

/// Returns the segments in which nearby facets of the surface meet the facet's plane.
fn find_cuts(facet: &Facet, surface: &Polyhedron, coplanar: CoplanarFacets) -> Vec<Cut> {
    let mut cuts = Vec::new();
    for (_, other) in surface.facets_near(facet.bounds()) {
        if facet.straddles(&other.plane) {
            let ends = other.section(&facet.plane, &other.sides(&facet.plane));
            cuts.extend(ends.map(|ends| Cut { plane: other.plane, ends }));
        } else if coplanar == CoplanarFacets::CutAlongEdges
            && [facet.plane, -facet.plane].contains(&other.plane)
        {
            let edge =
                |k| Cut { plane: *other.edge_plane(k), ends: [k, k + 1].map(|k| other.vertex(k).clone()) };
            cuts.extend((0..other.corners.len()).map(edge));
        }
    }
    cuts
}

/// Returns the cuts that pass through the inside of a piece: those that neither their own line nor an edge
/// separates from it.
fn cuts_crossing<'a>(piece: &Facet, cuts: &[&'a Cut]) -> Vec<&'a Cut> {
    if cuts.is_empty() {
        return Vec::new();
    }
    let edge_planes: SmallVec<[Arc<ExactPlane>; 8]> =
        (0..piece.corners.len()).map(|k| piece.edge_plane(k)).collect();
    let crosses = |cut: &&Cut| {
        edge_planes.iter().all(|edge_plane| cut.ends.iter().any(|end| edge_plane.side(end).is_lt()))
            && piece.straddles(&cut.plane)
    };
    cuts.iter().copied().filter(crosses).collect()
}

/// Pieces of a facet, each with the cuts that still cross it.
type Parts<'a> = Vec<(Facet, Vec<&'a Cut>)>;

/// Splits a piece by a plane, and distributes the remaining cuts to the parts.
fn split_piece<'a>(piece: &Facet, plane: &ExactPlane, cuts: &[&'a Cut]) -> Parts<'a> {
    let others: Vec<_> = cuts.iter().copied().filter(|cut| cut.plane != *plane).collect();
    let with_cuts = |part: Facet| {
        let cuts = cuts_crossing(&part, &others);
        (part, cuts)
    };
    piece.split(plane).into_iter().flatten().map(with_cuts).collect()
}

/// How the midpoints of some cuts are distributed along an axis, in steps.
struct AxisSpread {
    axis: usize,
    width: f64,
    median: f64,
}

/// Splits a piece perpendicular to an axis. Returns `None` if there are few cuts, or if that would not
/// divide them evenly.
fn bisect<'a>(piece: &Facet, cuts: &[&'a Cut]) -> Option<Parts<'a>> {
    if cuts.len() <= MAX_CUTS_WITHOUT_BISECTION {
        return None;
    }
    let spread = |axis: usize| {
        let middle = |cut: &&Cut| cut.ends[0].approx[axis].midpoint(cut.ends[1].approx[axis]);
        let mut middles: Vec<_> = cuts.iter().map(middle).collect();
        middles.sort_unstable_by(f64::total_cmp);
        AxisSpread {
            axis,
            width: middles[middles.len() - 1] - middles[0],
            median: middles[middles.len() / 2],
        }
    };
    let [a, b] = other_axes(piece.plane.dominant_axis()).map(spread);
    let AxisSpread { axis, median, .. } = if a.width > b.width { a } else { b };
    let parts =
        split_piece(piece, &ExactPlane::perpendicular_to_axis(axis, median.round() as GridCoordinate), cuts);
    (parts.len() == 2 && parts.iter().all(|(_, remaining)| remaining.len() * 4 <= cuts.len() * 3))
        .then_some(parts)
}
