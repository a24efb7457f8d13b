//! The feedback that interaction adds to the picture, none of which is part of the figure.

use bevy_ecs::prelude::Resource;
use glam::DVec2;
use poncelet_ops::{Annotation, Value};

use crate::board::{Dependency, Freedom, Id, InkStroke, Objects};
use crate::view::annotation::annotation;
use crate::view::signs::ProposedCondition;

/// The highlights, previews and other feedback of the user's current actions.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct Emphasis {
    pub selected: Vec<Id>,
    /// The objects that are being dragged, or that a press would take.
    pub hovered: Vec<Id>,
    pub previews: Vec<Preview>,
    /// The pins and requirements that keep a dragged object from following the pointer.
    pub blockers: Vec<Id>,
    /// The requirements that are on offer, whose signs are shown in advance.
    pub proposals: Vec<ProposedCondition>,
    /// An object whose label is being dragged, and the pixel of the screen that the label is at.
    pub dragged_label: Option<(Id, DVec2)>,
    /// Freehand strokes that are still being drawn.
    pub pending_ink: Vec<InkStroke>,
    pub pointer_overlays: Vec<PointerOverlay>,
}

pub(super) static NO_EMPHASIS: Emphasis = Emphasis {
    selected: Vec::new(),
    hovered: Vec::new(),
    previews: Vec::new(),
    blockers: Vec::new(),
    proposals: Vec::new(),
    dragged_label: None,
    pending_ink: Vec::new(),
    pointer_overlays: Vec::new(),
};

/// An object that a tool or a button is about to make.
#[derive(Clone, Debug, PartialEq)]
pub struct Preview {
    pub value: Value,
    pub freedom: Freedom,
    /// What it spans, if it is a measure.
    pub annotation: Option<Annotation>,
}

impl Preview {
    /// Returns the preview of an object with this definition and value.
    pub fn new(objects: Objects<'_>, dependency: &Dependency, value: Value) -> Self {
        Self { value, freedom: dependency.freedom(), annotation: annotation(objects, dependency) }
    }
}

/// A temporary mark that follows a pointer, in pixels of the screen.
#[derive(Clone, Debug, PartialEq)]
pub enum PointerOverlay {
    /// The path of a laser pointer. Each pixel has a strength, which fades from 1 to 0.
    Laser(Vec<(DVec2, f64)>),
    /// The outline of a lasso.
    Lasso(Vec<DVec2>),
    /// The centre and the radius of an eraser.
    Eraser(DVec2, f64),
}
