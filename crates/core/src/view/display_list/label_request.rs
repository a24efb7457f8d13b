//! A label whose position has not been chosen yet.

use glam::DVec2;

use crate::board::Id;
use crate::view::label_text::Label;
use crate::view::marks::Ink;

/// A label that is waiting to be laid out. All lengths are in pixels.
#[derive(Clone)]
pub(in crate::view) struct LabelRequest {
    pub owner: Id,
    pub label: Label,
    /// A few words in smaller type, below the label.
    pub note: Option<String>,
    /// The pixel that the label belongs beside.
    pub anchor: DVec2,
    /// The distance that the label keeps from the anchor.
    pub clearance: f64,
    /// The side that the label prefers; a longer vector is a stronger preference. Without one, it prefers
    /// to point away from the middle of the figure.
    pub preferred_direction: Option<DVec2>,
    /// The vector from the anchor to the middle of the label, if the user has placed it.
    pub offset: Option<DVec2>,
    pub ink: Ink,
}
