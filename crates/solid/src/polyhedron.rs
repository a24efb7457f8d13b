use std::array::from_fn;
use std::sync::Arc;

use glam::DVec3;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RStarInsertionStrategy, RTree, RTreeParams};

use crate::facet::{Bounds, Facet};
use crate::numbers::Given;
use crate::plane::Plane;
use crate::point::{GridPoint, RANGE, STEPS};
use crate::{MAX_FACETS, SolidError};

/// The box of a facet, and its number.
pub(super) type Entry = GeomWithData<Rectangle<[f64; 3]>, usize>;

#[derive(Debug)]
pub(super) struct Fanout;

impl RTreeParams for Fanout {
    const MIN_SIZE: usize = 3;
    const MAX_SIZE: usize = 8;
    const REINSERTION_COUNT: usize = 2;
    type DefaultInsertionStrategy = RStarInsertionStrategy;
}

/// A closed solid, as the facets of its boundary. It may be empty, hollow, or in several parts.
#[derive(Debug, Default)]
pub struct Polyhedron {
    /// A result shares with its operands those that were not cut.
    pub(super) facets: Vec<Arc<Facet>>,
    pub(super) index: RTree<Entry, Fanout>,
}

impl Polyhedron {
    pub(super) fn new(facets: Vec<Arc<Facet>>) -> Result<Self, SolidError> {
        if facets.len() > MAX_FACETS {
            return Err(SolidError::TooManyFacets);
        }
        let entries = facets.iter().enumerate().map(|(k, facet)| Entry::new(facet.bounds().into(), k));
        Ok(Self { index: RTree::bulk_load_with_params(entries.collect()), facets })
    }

    pub fn facet_count(&self) -> usize {
        self.facets.len()
    }

    /// The least and the greatest corner of its box, in units.
    pub fn extent(&self) -> Option<[DVec3; 2]> {
        self.bounds().map(|bounds| [bounds.lower(), bounds.upper()].map(|corner| DVec3::from(corner) / STEPS))
    }

    pub(super) fn bounds(&self) -> Option<Bounds> {
        (!self.facets.is_empty()).then(|| self.index.root().envelope())
    }

    /// The facets whose boxes meet this one, with their numbers.
    pub(super) fn near(&self, bounds: Bounds) -> impl Iterator<Item = (usize, &Facet)> {
        self.index
            .locate_in_envelope_intersecting(bounds)
            .map(|entry| (entry.data, &*self.facets[entry.data]))
    }

    /// Moved by the step from one place to another.
    pub fn translated(&self, from: GridPoint, to: GridPoint) -> Result<Self, SolidError> {
        let by: [Given; 3] = from_fn(|k| to.steps()[k] - from.steps()[k]);
        let walls =
            (0..3).flat_map(|k| [Plane::square_to(k, RANGE - by[k]), -Plane::square_to(k, -RANGE - by[k])]);
        for wall in walls {
            if self.facets.iter().flat_map(|facet| facet.points()).any(|point| wall.side(point).is_gt()) {
                return Err(SolidError::OutOfRange);
            }
        }
        Self::new(self.facets.iter().map(|facet| Arc::new(facet.moved(by))).collect())
    }
}
