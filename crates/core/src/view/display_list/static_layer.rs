//! The part of a large figure's display list that is cached from frame to frame.
//!
//! The marks of *static* objects come first in the list, and stay there. When an object changes, its marks
//! there are erased and it becomes *dynamic*: from then on it is drawn after them in every frame.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::OnceLock;

use super::counts::{MarkCounts, PackedCounts};
use super::label_request::LabelRequest;
use super::occupancy::OccupancyGrid;
use super::spatial_grid::SpatialGrid;
use crate::board::Id;

/// What is known about the cached marks at the start of a display list.
pub struct StaticLayer {
    /// The version of the display list in which the layer was drawn.
    pub version: u64,
    /// Where the marks of the layer end.
    pub end: MarkCounts,
    /// The marks that have been erased since it was drawn, oldest first.
    pub erased: Vec<Range<MarkCounts>>,
    /// Where the background ends and the marks of objects begin.
    objects_start: MarkCounts,
    /// Each object with marks in the layer, in increasing order, and where its marks end.
    object_ends: Vec<(Id, PackedCounts)>,
    /// The objects that are drawn after the layer.
    pub(in crate::view) dynamic: BTreeSet<Id>,
    /// How many of the dynamic objects can never be static.
    pub(in crate::view) always_dynamic_count: usize,
    /// The labels of the static objects, which are laid out again in every frame.
    pub(in crate::view) label_requests: Vec<LabelRequest>,
    /// The cached result of `label_text::is_all_euclidean`.
    pub(in crate::view) is_all_euclidean: OnceLock<bool>,
    pub(super) occupancy: OnceLock<OccupancyGrid>,
    pub(super) picking_index: OnceLock<PickingIndex>,
}

/// The spatial index of the marks in a static layer.
pub(super) struct PickingIndex {
    pub dots: SpatialGrid,
    /// The strokes, then the conics and then the cubics, numbered consecutively.
    pub chords: SpatialGrid,
}

impl StaticLayer {
    /// Returns a layer that holds only the background, which ends at `objects_start`.
    pub(in crate::view) fn new(objects_start: MarkCounts, version: u64, dynamic: BTreeSet<Id>) -> Self {
        Self {
            version,
            end: objects_start,
            erased: Vec::new(),
            objects_start,
            object_ends: Vec::new(),
            dynamic,
            always_dynamic_count: 0,
            label_requests: Vec::new(),
            is_all_euclidean: OnceLock::new(),
            occupancy: OnceLock::new(),
            picking_index: OnceLock::new(),
        }
    }

    /// Extends the layer to `end` with the marks of an object. Objects must come in increasing order.
    pub(in crate::view) fn push_object(&mut self, id: Id, end: MarkCounts) {
        if end != self.end {
            self.end = end;
            self.object_ends.push((id, end.into()));
        }
    }

    /// Returns the marks of an object, or `None` if it has none in the layer.
    pub(super) fn marks_of(&self, id: Id) -> Option<Range<MarkCounts>> {
        let index = self.object_ends.binary_search_by_key(&id, |(id, _)| *id).ok()?;
        let start =
            index.checked_sub(1).map_or(self.objects_start, |before| self.object_ends[before].1.into());
        Some(start..self.object_ends[index].1.into())
    }
}
