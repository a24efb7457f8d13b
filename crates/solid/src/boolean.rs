use std::sync::Arc;

use rstar::{RTreeNode, RTreeObject};

use crate::dividing::{Overlaps, divide};
use crate::facet::Facet;
use crate::plane::Plane;
use crate::point::RANGE;
use crate::polyhedron::{Entry, Polyhedron};
use crate::progress::Progress;
use crate::winding::Winding;
use crate::{MAX_FACETS, SolidError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boolean {
    Union,
    Intersection,
    Difference,
}

impl Boolean {
    fn holds(self, in_first: bool, in_second: bool) -> bool {
        match self {
            Self::Union => in_first || in_second,
            Self::Intersection => in_first && in_second,
            Self::Difference => in_first && !in_second,
        }
    }
}

/// What becomes of a facet.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Kept,
    TurnedOver,
    Dropped,
}

impl Fate {
    fn new(is_solid_in_front: bool, is_solid_behind: bool) -> Self {
        match (is_solid_in_front, is_solid_behind) {
            (false, true) => Self::Kept,
            (true, false) => Self::TurnedOver,
            _ => Self::Dropped,
        }
    }
}

impl Polyhedron {
    pub fn combine(&self, how: Boolean, other: &Self, progress: &Progress) -> Result<Self, SolidError> {
        progress.begin(self.facets.len() + other.facets.len());
        let mut sieve = Sieve { kept: Vec::new(), progress };
        sieve.sift_solid(self, other, |at| {
            Fate::new(how.holds(false, at.front != 0), how.holds(true, at.back != 0))
        })?;
        // Where the two have a face in common, the first has spoken for both.
        sieve.sift_solid(other, self, |at| match at.first_contact {
            Some(_) => Fate::Dropped,
            None => Fate::new(how.holds(at.front != 0, false), how.holds(at.back != 0, true)),
        })?;
        Self::new(sieve.kept)
    }

    /// The part behind a plane.
    pub fn cut(&self, plane: &Plane, progress: &Progress) -> Result<Self, SolidError> {
        let Some(bounds) = self.bounds() else { return Ok(Self::default()) };
        let corners = [
            bounds.lower().map(|x| (x as i64 - 2).max(-RANGE)),
            bounds.upper().map(|x| (x as i64 + 2).min(RANGE)),
        ];
        self.combine(Boolean::Intersection, &Self::convex(corners, &[*plane])?, progress)
    }

    /// The solid that a closed surface winds round. The surface may pass through itself, or be inside out.
    pub(super) fn enclosed_by(facets: Vec<Arc<Facet>>, progress: &Progress) -> Result<Self, SolidError> {
        progress.begin(facets.len());
        let surface = Self::new(facets)?;
        let mut sieve = Sieve { kept: Vec::new(), progress };
        for (number, facet) in surface.facets.iter().enumerate() {
            sieve.sift_facet(facet, &surface, Overlaps::Outlined, |at| match at.first_contact {
                Some(first) if first < number => Fate::Dropped,
                _ => Fate::new(at.front != 0, at.back != 0),
            })?;
        }
        Self::new(sieve.kept)
    }
}

/// Collects the boundary of a result.
struct Sieve<'a> {
    kept: Vec<Arc<Facet>>,
    progress: &'a Progress,
}

impl Sieve<'_> {
    fn sift_solid(
        &mut self,
        solid: &Polyhedron,
        other: &Polyhedron,
        judge: impl Fn(Winding) -> Fate,
    ) -> Result<(), SolidError> {
        let mut nodes: Vec<_> = solid.index.root().children().iter().collect();
        let mut clear = Vec::new();
        while let Some(node) = nodes.pop() {
            match node {
                RTreeNode::Leaf(entry) => {
                    self.sift_facet(&solid.facets[entry.data], other, Overlaps::Implied, &judge)?
                }
                RTreeNode::Parent(parent) if other.near(node.envelope()).next().is_some() => {
                    nodes.extend(parent.children())
                }
                // A box that the other's boundary keeps clear of is all inside it or all outside.
                RTreeNode::Parent(_) => {
                    clear.clear();
                    gather(node, &mut clear);
                    let Some(&first) = clear.first() else { continue };
                    let fate = judge(other.winding(&solid.facets[first]));
                    clear.iter().for_each(|&number| self.take(&solid.facets[number], fate));
                    self.progress.advance(clear.len())?;
                }
            }
        }
        Ok(())
    }

    fn sift_facet(
        &mut self,
        facet: &Arc<Facet>,
        other: &Polyhedron,
        overlaps: Overlaps,
        judge: impl Fn(Winding) -> Fate,
    ) -> Result<(), SolidError> {
        let pieces = divide(facet, other, overlaps, self.progress)?;
        let fates: Vec<_> = pieces.iter().map(|piece| judge(other.winding(piece))).collect();
        match fates.first() {
            None => self.take(facet, judge(other.winding(facet))),
            Some(&first) if fates.iter().all(|&fate| fate == first) => self.take(facet, first),
            Some(_) => {
                pieces.into_iter().zip(fates).for_each(|(piece, fate)| self.take(&Arc::new(piece), fate))
            }
        }
        if self.kept.len() > MAX_FACETS {
            return Err(SolidError::TooManyFacets);
        }
        self.progress.advance(1)
    }

    fn take(&mut self, facet: &Arc<Facet>, fate: Fate) {
        match fate {
            Fate::Kept => self.kept.push(facet.clone()),
            Fate::TurnedOver => self.kept.push(Arc::new(facet.turned_over())),
            Fate::Dropped => {}
        }
    }
}

/// The numbers of the facets below a node of the index.
fn gather(node: &RTreeNode<Entry>, numbers: &mut Vec<usize>) {
    match node {
        RTreeNode::Leaf(entry) => numbers.push(entry.data),
        RTreeNode::Parent(parent) => parent.children().iter().for_each(|child| gather(child, numbers)),
    }
}
