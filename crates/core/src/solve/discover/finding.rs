//! What discovery reports.

use crate::board::Id;

/// What a [`Finding`] says about its members. The most interesting kinds come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FindingKind {
    Coincide,
    Collinear,
    Concurrent,
    Concyclic,
    Perpendicular,
    Parallel,
    EqualLengths,
    OnAConic,
}

/// A fact that held in every random figure, though the construction does not state it.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub kind: FindingKind,
    /// Each member is one object, or two points that stand for the line or the length between them.
    pub members: Vec<Vec<Id>>,
}

/// The findings in a figure, the most interesting first.
#[derive(Debug, Default)]
pub struct Findings {
    pub all: Vec<Finding>,
    /// Whether points, lines or findings were left out.
    pub is_partial: bool,
}
