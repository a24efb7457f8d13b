//! Turns values into marks. [`MarkBuilder`] does the work, and each file adds its methods for one sort
//! of shape.

mod builder;
mod curved;
mod flat;
mod measures;
mod pen;
mod signs;
mod strokes;
mod text_and_images;
mod tiling;
mod values;

pub(super) use builder::{Anchor, MarkBuilder};
pub(super) use curved::clip_homogeneous_polygon;
pub(super) use pen::Pen;
