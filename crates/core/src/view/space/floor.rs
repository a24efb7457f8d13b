//! The grid and the axes of a solid view.

use glam::{DVec2, DVec3};

use super::SpaceCamera;
use super::occluders::Occluders;
use crate::view::draw::{MarkBuilder, Pen};
use crate::view::grid::{MIN_SPACING, Spacing, TEXT_SIZE, numeral};
use crate::view::{Ink, Scene};

/// The floor reaches this share of the view's height from its middle.
const REACH: f64 = 0.55;

/// An empty view has both, or there would be nothing to tell the directions by.
pub(super) fn draw(
    scene: &Scene<'_>,
    hand: &mut MarkBuilder<'_>,
    eye: &SpaceCamera,
    screens: &Occluders,
    is_empty: bool,
) {
    let (sheet, density, viewport) = (scene.objects.sheet(), scene.density(), eye.viewport);
    let spacing = Spacing::at_least(MIN_SPACING * density / viewport.scale);
    let step = spacing.times(1);
    let count = (REACH * viewport.size.min_element() / viewport.scale / step).ceil() as i64;
    let (reach, middle) =
        (count as f64 * step, (hand.list.pivot.truncate() / step).round().extend(0.0) * step);
    let line = |hand: &mut MarkBuilder<'_>, ends: [DVec3; 2], pen: Pen| {
        let parts = screens.parts(ends.map(|end| eye.pixel(end))).into_iter();
        parts.filter(|(_, is_hidden)| !is_hidden).for_each(|(ends, _)| hand.polyline(ends, pen));
    };
    let first = hand.list.strokes.len();
    if sheet.shows_grid || is_empty {
        let pen = Pen::plain(Ink::from(scene.theme.quiet).faded(0.2), density);
        for (k, [along, across]) in
            (-count..=count).flat_map(|k| [(k, [DVec3::X, DVec3::Y]), (k, [DVec3::Y, DVec3::X])])
        {
            line(hand, [-reach, reach].map(|end| middle + along * end + across * (k as f64 * step)), pen);
        }
    }
    if sheet.shows_axes || is_empty {
        let pen = Pen::plain(scene.theme.quiet.into(), 1.25 * density);
        for (axis, name) in DVec3::AXES.into_iter().zip(["x", "y", "z"]) {
            let [low, high] = if axis == DVec3::Z { [0, count * 2 / 3] } else { [-count, count] };
            let [low, high] = [low, high].map(|end| end + (middle.dot(axis) / step).round() as i64);
            line(hand, [low, high].map(|end| axis * spacing.times(end)), pen);
            let tip = eye.pixel(axis * spacing.times(high)).truncate();
            hand.mark(tip, 2.5 * density, crate::view::DotShape::Glow, pen).into_iter().for_each(|_| {
                let words = format!("{name} = {}", numeral(spacing.times(high)));
                hand.list.write(
                    tip + DVec2::new(7.0, -5.0) * density,
                    &words,
                    TEXT_SIZE * density,
                    pen.ink,
                    None,
                );
            });
        }
    }
    // They lie under the plane figure.
    hand.list.strokes.rotate_left(first);
}
