//! Union, intersection and difference of polyhedra.
//!
//! Each facet is subdivided until the other surface no longer passes through it. Each piece is then kept,
//! flipped or dropped, according to the winding numbers on its two sides.

use std::sync::Arc;

use rstar::{RTreeNode, RTreeObject};

use crate::facet::Facet;
use crate::plane::ExactPlane;
use crate::polyhedron::{IndexEntry, Polyhedron};
use crate::progress::SolidProgress;
use crate::subdivision::{CoplanarFacets, subdivide};
use crate::vertex::MAX_COORDINATE;
use crate::winding::Winding;
use crate::{MAX_FACETS, SolidError};

/// A Boolean operation on two solids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BooleanOp {
    Union,
    Intersection,
    /// The first solid without the second.
    Difference,
}

impl BooleanOp {
    /// Returns whether a point is in the result, given which operands it is in.
    fn contains(self, in_first: bool, in_second: bool) -> bool {
        match self {
            Self::Union => in_first || in_second,
            Self::Intersection => in_first && in_second,
            Self::Difference => in_first && !in_second,
        }
    }
}

/// What to do with a facet when the boundary of a result is built.
#[derive(Clone, Copy, PartialEq)]
enum FacetAction {
    Keep,
    Flip,
    Drop,
}

impl FacetAction {
    /// Chooses the action from where the result is solid. A boundary facet has it behind, and not in front.
    fn new(is_solid_in_front: bool, is_solid_behind: bool) -> Self {
        match (is_solid_in_front, is_solid_behind) {
            (false, true) => Self::Keep,
            (true, false) => Self::Flip,
            _ => Self::Drop,
        }
    }
}

impl Polyhedron {
    /// Returns the result of a Boolean operation with this solid as the first operand.
    pub fn combine(
        &self,
        operation: BooleanOp,
        other: &Self,
        progress: &SolidProgress,
    ) -> Result<Self, SolidError> {
        progress.begin(self.facets.len() + other.facets.len());
        let mut builder = BoundaryBuilder { facets: Vec::new(), progress };
        builder.add_solid(self, other, |winding| {
            FacetAction::new(
                operation.contains(false, winding.front != 0),
                operation.contains(true, winding.back != 0),
            )
        })?;
        // Where the two have a face in common, the first one's facets already stand for both.
        builder.add_solid(other, self, |winding| match winding.first_coplanar {
            Some(_) => FacetAction::Drop,
            None => FacetAction::new(
                operation.contains(winding.front != 0, false),
                operation.contains(winding.back != 0, true),
            ),
        })?;
        Self::new(builder.facets)
    }

    /// Returns the part of the solid that is behind a plane.
    pub fn cut(&self, plane: &ExactPlane, progress: &SolidProgress) -> Result<Self, SolidError> {
        let Some(bounds) = self.bounds() else { return Ok(Self::default()) };
        let corners = [
            bounds.lower().map(|x| (x as i64 - 2).max(-MAX_COORDINATE)),
            bounds.upper().map(|x| (x as i64 + 2).min(MAX_COORDINATE)),
        ];
        self.combine(BooleanOp::Intersection, &Self::convex(corners, &[*plane])?, progress)
    }

    /// Returns the solid where the winding number of a closed surface is not zero. The surface may intersect
    /// itself, or be inside out.
    pub(super) fn enclosed_by(facets: Vec<Arc<Facet>>, progress: &SolidProgress) -> Result<Self, SolidError> {
        progress.begin(facets.len());
        let surface = Self::new(facets)?;
        let mut builder = BoundaryBuilder { facets: Vec::new(), progress };
        for (index, facet) in surface.facets.iter().enumerate() {
            builder.add_facet(facet, &surface, CoplanarFacets::CutAlongEdges, |winding| {
                match winding.first_coplanar {
                    Some(first) if first < index => FacetAction::Drop,
                    _ => FacetAction::new(winding.front != 0, winding.back != 0),
                }
            })?;
        }
        Self::new(builder.facets)
    }
}

/// Collects the boundary of a result.
struct BoundaryBuilder<'a> {
    facets: Vec<Arc<Facet>>,
    progress: &'a SolidProgress,
}

impl BoundaryBuilder<'_> {
    /// Adds the facets of `solid`, as `classify` decides from the winding numbers of `other` around them.
    fn add_solid(
        &mut self,
        solid: &Polyhedron,
        other: &Polyhedron,
        classify: impl Fn(Winding) -> FacetAction,
    ) -> Result<(), SolidError> {
        let mut nodes: Vec<_> = solid.index.root().children().iter().collect();
        let mut leaves = Vec::new();
        while let Some(node) = nodes.pop() {
            match node {
                RTreeNode::Leaf(entry) => {
                    self.add_facet(&solid.facets[entry.data], other, CoplanarFacets::Ignore, &classify)?
                }
                RTreeNode::Parent(parent) if other.facets_near(node.envelope()).next().is_some() => {
                    nodes.extend(parent.children())
                }
                // A box that the other's boundary keeps clear of is all inside it or all outside.
                RTreeNode::Parent(_) => {
                    leaves.clear();
                    collect_leaves(node, &mut leaves);
                    let Some(&first) = leaves.first() else { continue };
                    let action = classify(other.winding(&solid.facets[first]));
                    for &index in &leaves {
                        self.apply(&solid.facets[index], action);
                    }
                    self.progress.advance(leaves.len())?;
                }
            }
        }
        Ok(())
    }

    /// Subdivides one facet by `other` and adds its pieces. It stays whole if they are all classified alike.
    fn add_facet(
        &mut self,
        facet: &Arc<Facet>,
        other: &Polyhedron,
        coplanar: CoplanarFacets,
        classify: impl Fn(Winding) -> FacetAction,
    ) -> Result<(), SolidError> {
        let pieces = subdivide(facet, other, coplanar, self.progress)?;
        let actions: Vec<_> = pieces.iter().map(|piece| classify(other.winding(piece))).collect();
        match actions.first() {
            None => self.apply(facet, classify(other.winding(facet))),
            Some(&first) if actions.iter().all(|&action| action == first) => self.apply(facet, first),
            Some(_) => {
                for (piece, action) in pieces.into_iter().zip(actions) {
                    self.apply(&Arc::new(piece), action);
                }
            }
        }
        if self.facets.len() > MAX_FACETS {
            return Err(SolidError::TooManyFacets);
        }
        self.progress.advance(1)
    }

    fn apply(&mut self, facet: &Arc<Facet>, action: FacetAction) {
        match action {
            FacetAction::Keep => self.facets.push(facet.clone()),
            FacetAction::Flip => self.facets.push(Arc::new(facet.flipped())),
            FacetAction::Drop => {}
        }
    }
}

/// Appends the indices of the facets below a node of the R-tree.
fn collect_leaves(node: &RTreeNode<IndexEntry>, indices: &mut Vec<usize>) {
    match node {
        RTreeNode::Leaf(entry) => indices.push(entry.data),
        RTreeNode::Parent(parent) => {
            for child in parent.children() {
                collect_leaves(child, indices);
            }
        }
    }
}
