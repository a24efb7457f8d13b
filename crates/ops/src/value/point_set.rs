//! Large sets of points.

use std::sync::Arc;

use glam::DVec2;

/// A set of real points, such as the attractor of an iterated function system.
#[derive(Clone, Debug, PartialEq)]
pub struct PointSet(pub(crate) Arc<[DVec2]>);

impl PointSet {
    /// Returns the points, in no particular order.
    #[inline]
    pub fn positions(&self) -> &[DVec2] {
        &self.0
    }

    /// The former name of [`Self::positions`].
    #[deprecated(note = "renamed to `positions`")]
    pub fn places(&self) -> &[DVec2] {
        self.positions()
    }
}
