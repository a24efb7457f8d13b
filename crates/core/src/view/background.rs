//! Draws what lies behind the figure in a view with a projection: the boundary of its model, the horizon
//! and the grid.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use poncelet_math::{Geometry, Line, ModelProjection, PlaneModel, RationalBezier};

use super::chart::Chart;
use super::clip::Bounds;
use super::draw::{MarkBuilder, Pen, clip_homogeneous_polygon};
use super::grid::AXIS_TEXT_SIZE;
use super::grid_spacing::{GridSpacing, format_number};
use super::marks::{Globe, Ink};
use super::theme::Theme;
use crate::board::Sheet;
use crate::i18n::tr;
use crate::text::typeface;

/// The grid extends this many squares from the middle of the view.
const GRID_RADIUS: i64 = 36;

/// Draws the whole background of the builder's chart, whose projection is `projection`.
pub(super) fn draw(builder: &mut MarkBuilder<'_>, projection: ModelProjection, sheet: &Sheet, theme: &Theme) {
    let viewport = builder.chart.viewport;
    let density = builder.list.pane.canvas.density;
    let outside_ink = Ink::from(theme.grid).faded(0.5);
    let screen = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|corner| corner * viewport.size);
    let fill_half_plane = |builder: &mut MarkBuilder<'_>, line: DVec3, ink: Ink| {
        let corners =
            clip_homogeneous_polygon(&screen.map(|pixel| viewport.to_world(pixel).extend(1.0)), line);
        builder.fill(corners.into_iter().map(|corner| viewport.to_pixel(corner.truncate())), ink, None);
    };
    // The boundary of a hyperbolic model, in model coordinates. It is drawn last, over the grid.
    let boundary = match projection.model {
        PlaneModel::Flat => {
            fill_half_plane(
                builder,
                -projection.matrix.inverse().row(2),
                Ink::from(theme.accent).faded(0.07),
            );
            None
        }
        PlaneModel::Disc { .. } => {
            // The outline runs one way round the screen and the other way round the disc, which leaves
            // a hole.
            let disc =
                (0..=360).map(|step| viewport.to_pixel(DVec2::from_angle(TAU * f64::from(step) / 360.0)));
            builder.fill(
                screen.into_iter().chain([screen[0]]).chain(disc).chain([screen[0]]),
                outside_ink,
                None,
            );
            Some(unit_circle())
        }
        PlaneModel::HalfPlane => {
            fill_half_plane(builder, DVec3::NEG_Y, outside_ink);
            Some(coordinate_axis(DVec3::NEG_X, DVec3::X).into())
        }
        PlaneModel::Sphere => {
            let ink = theme.shadow.into();
            builder.list.globe =
                Some(Globe { centre: viewport.to_pixel(DVec2::ZERO), radius: viewport.scale, ink });
            MarkBuilder::new(builder.list, Chart::flat(viewport))
                .beziers(&unit_circle(), Pen::new(ink, 1.5 * density));
            None
        }
    };
    if sheet.shows_grid || sheet.shows_axes {
        draw_grid(builder, projection, sheet, theme);
    }
    if !projection.model.is_hyperbolic() {
        draw_horizon(builder, theme);
    }
    if let Some(boundary) = boundary {
        let pen = Pen::new(theme.muted.into(), 1.5 * density * theme.stroke_scale);
        MarkBuilder::new(builder.list, Chart::flat(viewport)).beziers(&boundary, pen);
    }
}

fn unit_circle() -> Vec<RationalBezier> {
    Geometry::with_curvature(-1.0).absolute().map(|circle| circle.to_beziers()).unwrap_or_default()
}

/// Returns the whole line from one point at infinity through the origin to the opposite one.
fn coordinate_axis(from: DVec3, to: DVec3) -> [RationalBezier; 2] {
    [RationalBezier::segment(from, DVec3::Z), RationalBezier::segment(DVec3::Z, to)]
}

/// Draws the line at infinity, and names it where it leaves the left edge of the view.
fn draw_horizon(builder: &mut MarkBuilder<'_>, theme: &Theme) {
    let density = builder.list.pane.canvas.density;
    let first = builder.list.strokes.len();
    let pen = Pen::new(Ink::from(theme.muted).faded(0.8), 1.25 * density * theme.stroke_scale);
    builder.display_plane_value(&Line::AT_INFINITY.into(), pen);
    let ends = builder.list.strokes[first..].iter().flat_map(|stroke| stroke.ends);
    let leftmost = ends.min_by(|a, b| a.x.total_cmp(&b.x)).filter(|_| builder.chart.far_side().is_none());
    if let Some(end) = leftmost.filter(|end| end.x < 0.0 && density >= 1.0) {
        let start = DVec2::new(16.0 * density, end.y - 8.0 * density);
        let text = tr!("the line at infinity");
        builder.list.add_text(start, &text, AXIS_TEXT_SIZE * density, theme.muted.into(), None);
    }
}

/// Draws the grid and the axes. The grid fades towards its edge, and where the projection crowds its lines.
fn draw_grid(builder: &mut MarkBuilder<'_>, projection: ModelProjection, sheet: &Sheet, theme: &Theme) {
    let chart = builder.chart;
    let density = builder.list.pane.canvas.density;
    let middle = chart
        .to_world(chart.viewport.size / 2.0)
        .filter(|position| position.length() < 1e15)
        .unwrap_or_default();
    let spacing = GridSpacing::for_scale(chart.scale_at(middle).clamp(1e-15, 1e15), density);
    let step = spacing.step();
    let middle_counts = (middle / step).round().as_i64vec2();
    // The part of the plane behind the viewer would fill the sky.
    let is_in_front = |position: DVec2| {
        projection.model != PlaneModel::Flat || (projection.matrix * position.extend(1.0)).z > 0.0
    };
    for (axis, across) in
        (0..2).flat_map(|axis| (-GRID_RADIUS..=GRID_RADIUS).map(move |across| (axis, across)))
    {
        // One grid line, which crosses `axis` at `base`.
        let (normal, direction) = (DVec2::AXES[axis], DVec2::AXES[1 - axis]);
        let count = middle_counts[axis] + across;
        let base = normal * count as f64 * step;
        for along in (-GRID_RADIUS..GRID_RADIUS).step_by(2).filter(|_| sheet.shows_grid) {
            let ends = [0, 2]
                .map(|offset| base + direction * (middle_counts[1 - axis] + along + offset) as f64 * step);
            let pixels_to_next_line = || {
                let [to_next, onward] = [normal, direction]
                    .map(|vector| chart.vector_to_pixels(ends[0].midpoint(ends[1]), vector * step));
                Some(to_next?.perp_dot(onward?.try_normalize()?).abs() / density)
            };
            let edge_fade = (GRID_RADIUS - across.abs().max((along + 1).abs())) as f64 / 12.0;
            let crowding_fade = (pixels_to_next_line().unwrap_or(20.0) - 2.0) / 10.0;
            let opacity = edge_fade.min(crowding_fade).min(1.0);
            if opacity > 0.03 && ends.into_iter().any(is_in_front) {
                let pen = Pen::new(Ink::from(theme.grid).faded(opacity as f32), density.max(1.0));
                builder.beziers(&[RationalBezier::segment(ends[0].extend(1.0), ends[1].extend(1.0))], pen);
            }
        }
        if !sheet.shows_axes || count == 0 || !is_in_front(base) {
            continue;
        }
        let text = format_number(spacing.times(count));
        let size = AXIS_TEXT_SIZE * density;
        let needed = if axis == 0 { typeface::width(&text, size) + size } else { 1.5 * size };
        let has_room = chart.vector_to_pixels(base, normal * step).is_some_and(|gap| gap.length() >= needed);
        if let Some(pixel) = chart.to_pixel(base)
            && has_room
            && Bounds::screen(chart.viewport.size, 0.0).contains(pixel)
        {
            builder.list.add_text(pixel + DVec2::new(0.3, 1.1) * size, &text, size, theme.muted.into(), None);
        }
    }
    if sheet.shows_axes {
        for direction in [DVec3::X, DVec3::Y] {
            builder.beziers(
                &coordinate_axis(-direction, direction),
                Pen::new(theme.muted.into(), density.max(1.0)),
            );
        }
    }
}
