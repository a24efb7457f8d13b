//! Draws the grid on the ground plane and the three axes of a solid view.

use glam::{DVec2, DVec3};

use super::occluders::Occluders;
use crate::view::draw::{MarkBuilder, Pen};
use crate::view::grid::AXIS_TEXT_SIZE;
use crate::view::grid_spacing::{GridSpacing, format_number};
use crate::view::marks::{DotShape, Ink};
use crate::view::scene::Scene;
use crate::view::space_camera::SpaceCamera;

/// How far the grid extends from its middle, as a fraction of the shorter side of the view.
const GRID_RADIUS: f64 = 0.55;

/// Draws the grid and the axes below all other strokes, as far as the sheet shows them. An empty view always
/// has both, or there would be nothing to tell the directions by.
pub(super) fn draw(
    scene: &Scene<'_>,
    builder: &mut MarkBuilder<'_>,
    camera: &SpaceCamera,
    occluders: &Occluders,
    is_empty: bool,
) {
    let sheet = scene.objects.sheet();
    let density = scene.density();
    let viewport = camera.viewport;
    let spacing = GridSpacing::for_scale(viewport.scale, density);
    let step = spacing.step();
    let count = (GRID_RADIUS * viewport.size.min_element() / viewport.scale / step).ceil() as i64;
    let radius = count as f64 * step;
    let middle = (builder.list.pivot.truncate() / step).round().extend(0.0) * step;
    let draw_visible_parts = |builder: &mut MarkBuilder<'_>, ends: [DVec3; 2], pen: Pen| {
        for part in occluders.split_segment(ends.map(|end| camera.project(end))) {
            if !part.is_hidden {
                builder.polyline(part.ends, pen);
            }
        }
    };
    let first = builder.list.strokes.len();
    if sheet.shows_grid || is_empty {
        let pen = Pen::new(Ink::from(scene.theme.muted).faded(0.2), density);
        for line in -count..=count {
            for [along, across] in [[DVec3::X, DVec3::Y], [DVec3::Y, DVec3::X]] {
                let ends = [-radius, radius].map(|end| middle + along * end + across * (line as f64 * step));
                draw_visible_parts(builder, ends, pen);
            }
        }
    }
    if sheet.shows_axes || is_empty {
        let pen = Pen::new(scene.theme.muted.into(), 1.25 * density);
        for (axis, name) in DVec3::AXES.into_iter().zip(["x", "y", "z"]) {
            let span = if axis == DVec3::Z { [0, count * 2 / 3] } else { [-count, count] };
            let [low, high] = span.map(|end| spacing.times(end + (middle.dot(axis) / step).round() as i64));
            draw_visible_parts(builder, [axis * low, axis * high], pen);
            let tip = camera.project(axis * high).truncate();
            let is_on_screen = builder.dot(tip, 2.5 * density, DotShape::Glow, pen).is_some();
            if is_on_screen {
                let text = format!("{name} = {}", format_number(high));
                let start = tip + DVec2::new(7.0, -5.0) * density;
                builder.list.add_text(start, &text, AXIS_TEXT_SIZE * density, pen.ink, None);
            }
        }
    }
    // Move the new strokes to the front of the list, so that they lie under the plane figure.
    builder.list.strokes.rotate_left(first);
}
