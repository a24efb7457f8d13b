//! The polyhedron, and the spatial index of its facets.

use std::array::from_fn;
use std::sync::Arc;

use glam::DVec3;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RStarInsertionStrategy, RTree, RTreeParams};

use crate::facet::{Bounds, Facet};
use crate::numbers::GridCoordinate;
use crate::plane::ExactPlane;
use crate::vertex::{GridPoint, MAX_COORDINATE, STEPS_PER_UNIT};
use crate::{MAX_FACETS, SolidError};

/// The bounding box of a facet, with its index.
pub(super) type IndexEntry = GeomWithData<Rectangle<[f64; 3]>, usize>;

/// The node sizes of the R-tree.
#[derive(Debug)]
pub(super) struct IndexParams;

impl RTreeParams for IndexParams {
    const MIN_SIZE: usize = 3;
    const MAX_SIZE: usize = 8;
    const REINSERTION_COUNT: usize = 2;
    type DefaultInsertionStrategy = RStarInsertionStrategy;
}

/// A closed solid, as the facets of its boundary. It may be empty, hollow, or in several parts.
#[derive(Debug, Default)]
pub struct Polyhedron {
    /// The result of an operation shares the facets that were not cut with its operands.
    pub(super) facets: Vec<Arc<Facet>>,
    pub(super) index: RTree<IndexEntry, IndexParams>,
}

impl Polyhedron {
    /// Builds the index of the facets. Fails if there are more than [`MAX_FACETS`].
    pub(super) fn new(facets: Vec<Arc<Facet>>) -> Result<Self, SolidError> {
        if facets.len() > MAX_FACETS {
            return Err(SolidError::TooManyFacets);
        }
        let entries = facets.iter().enumerate().map(|(k, facet)| IndexEntry::new(facet.bounds().into(), k));
        Ok(Self { index: RTree::bulk_load_with_params(entries.collect()), facets })
    }

    pub fn facet_count(&self) -> usize {
        self.facets.len()
    }

    /// Returns the minimum and maximum corner of the bounding box, in units, or `None` if the solid is empty.
    pub fn bounding_box(&self) -> Option<[DVec3; 2]> {
        self.bounds()
            .map(|bounds| [bounds.lower(), bounds.upper()].map(|corner| DVec3::from(corner) / STEPS_PER_UNIT))
    }

    /// Returns the bounding box in steps, or `None` if the solid is empty.
    pub(super) fn bounds(&self) -> Option<Bounds> {
        (!self.facets.is_empty()).then(|| self.index.root().envelope())
    }

    /// Returns the facets whose bounding boxes meet `bounds`, with their indices.
    pub(super) fn facets_near(&self, bounds: Bounds) -> impl Iterator<Item = (usize, &Facet)> {
        self.index
            .locate_in_envelope_intersecting(bounds)
            .map(|entry| (entry.data, &*self.facets[entry.data]))
    }

    /// Returns the solid translated by the vector from one point to another. Fails if it would leave the
    /// range.
    pub fn translated(&self, from: GridPoint, to: GridPoint) -> Result<Self, SolidError> {
        let offset: [GridCoordinate; 3] = from_fn(|k| to.steps()[k] - from.steps()[k]);
        let walls = (0..3).flat_map(|k| {
            [
                ExactPlane::perpendicular_to_axis(k, MAX_COORDINATE - offset[k]),
                -ExactPlane::perpendicular_to_axis(k, -MAX_COORDINATE - offset[k]),
            ]
        });
        for wall in walls {
            if self.facets.iter().flat_map(|facet| facet.vertices()).any(|vertex| wall.side(vertex).is_gt()) {
                return Err(SolidError::OutOfRange);
            }
        }
        Self::new(self.facets.iter().map(|facet| Arc::new(facet.translated(offset))).collect())
    }
}
