//! Finds the length, angle or position at which a measure is drawn.

use poncelet_ops::Annotation;

use crate::board::{Dependency, Objects};

/// Returns what a measure spans with its current operands, or `None` if it has nothing to draw.
pub(super) fn annotation(objects: Objects<'_>, dependency: &Dependency) -> Option<Annotation> {
    objects.with_operands(dependency, dependency.operation.annotation?)
}
