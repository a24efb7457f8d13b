//! Draws the solid view: solids and planes in space, with the plane figure on the ground plane z = 0.

mod bounds;
mod ground_grid;
mod occluders;
mod painter;
mod shading;

pub(super) use bounds::bounding_box;
pub(super) use painter::draw;
