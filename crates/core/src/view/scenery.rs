//! What lies behind the figure in a view with a lens: the edge of its model, the horizon, the grid.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use poncelet_math::{Geometry, Line, Model, ModelProjection, RationalBezier};

use super::draw::{MarkBuilder, Pen, cut_at};
use super::grid::Spacing;
use super::marks::{Globe, Ink};
use super::{Chart, Theme, grid};
use crate::board::Sheet;
use crate::i18n::tr;

/// The grid reaches so many squares from the middle of the view.
const SQUARES: i64 = 36;

pub(super) fn draw(hand: &mut MarkBuilder<'_>, lens: ModelProjection, sheet: &Sheet, theme: &Theme) {
    let (chart, density) = (hand.chart, hand.list.pane.canvas.density);
    let (viewport, beyond) = (chart.viewport, Ink::from(theme.grid).faded(0.5));
    let screen =
        [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|corner| DVec2::from(corner) * viewport.size);
    let shade_side = |hand: &mut MarkBuilder<'_>, wall: DVec3, ink: Ink| {
        let corners = cut_at(&screen.map(|pixel| viewport.place(pixel).extend(1.0)), wall);
        hand.fill(corners.into_iter().map(|corner| viewport.pixel(corner.truncate())), ink, None);
    };
    let rim_pen = Pen::plain(theme.quiet.into(), 1.5 * density * theme.weight);

    let rim = match lens.model {
        Model::Flat => {
            shade_side(hand, -lens.matrix.inverse().row(2), Ink::from(theme.accent).faded(0.07));
            None
        }
        Model::Disc { .. } => {
            // The screen one way round and the disc the other, which leaves a hole.
            let disc = (0..=360).map(|k| viewport.pixel(DVec2::from_angle(TAU * f64::from(k) / 360.0)));
            hand.fill(screen.into_iter().chain([screen[0]]).chain(disc).chain([screen[0]]), beyond, None);
            Geometry::with_curvature(-1.0).absolute().ok().map(|circle| circle.bows())
        }
        Model::HalfPlane => {
            shade_side(hand, DVec3::NEG_Y, beyond);
            Some(vec![
                RationalBezier::straight(DVec3::NEG_X, DVec3::Z),
                RationalBezier::straight(DVec3::Z, DVec3::X),
            ])
        }
        Model::Sphere => {
            let (centre, radius) = (viewport.pixel(DVec2::ZERO), viewport.scale);
            hand.list.globe = Some(Globe { centre, radius, ink: theme.shade.into() });
            let outline = Geometry::with_curvature(-1.0)
                .absolute()
                .ok()
                .map(|circle| circle.bows())
                .unwrap_or_default();
            MarkBuilder::new(hand.list, Chart::flat(viewport))
                .bows(&outline, Pen::plain(theme.shade.into(), 1.5 * density));
            None
        }
    };
    if sheet.shows_grid || sheet.shows_axes {
        draw_grid(hand, lens, sheet, theme);
    }
    if !lens.model.is_hyperbolic() {
        draw_horizon(hand, theme);
    }
    if let Some(rim) = rim {
        MarkBuilder::new(hand.list, Chart::flat(viewport)).bows(&rim, rim_pen);
    }
}

fn draw_horizon(hand: &mut MarkBuilder<'_>, theme: &Theme) {
    let (density, first) = (hand.list.pane.canvas.density, hand.list.strokes.len());
    hand.seen(
        &Line::AT_INFINITY.into(),
        Pen::plain(Ink::from(theme.quiet).faded(0.8), 1.25 * density * theme.weight),
    );
    let ends = hand.list.strokes[first..].iter().flat_map(|stroke| stroke.ends);
    let leftmost = ends.min_by(|a, b| a.x.total_cmp(&b.x)).filter(|_| hand.chart.far_side().is_none());
    if let Some(end) = leftmost.filter(|end| end.x < 0.0 && density >= 1.0) {
        let start = DVec2::new(16.0 * density, end.y - 8.0 * density);
        hand.list.write(
            start,
            &tr!("the line at infinity"),
            grid::TEXT_SIZE * density,
            theme.quiet.into(),
            None,
        );
    }
}

/// The squares of the paper, which fade where the view crowds them.
fn draw_grid(hand: &mut MarkBuilder<'_>, lens: ModelProjection, sheet: &Sheet, theme: &Theme) {
    let (chart, density) = (hand.chart, hand.list.pane.canvas.density);
    let middle =
        chart.place(chart.viewport.size / 2.0).filter(|place| place.length() < 1e15).unwrap_or_default();
    let spacing = Spacing::at_least(grid::MIN_SPACING * density / chart.scale_at(middle).clamp(1e-15, 1e15));
    let (step, centre) = (spacing.times(1), (middle / spacing.times(1)).round().as_i64vec2());
    // The paper behind the eye would fill the sky.
    let is_ahead = |place: DVec2| lens.model != Model::Flat || (lens.matrix * place.extend(1.0)).z > 0.0;
    for (k, across) in (0..2).flat_map(|k| (-SQUARES..=SQUARES).map(move |across| (k, across))) {
        let (way, count) = (DVec2::AXES[1 - k], centre[k] + across);
        let base = DVec2::AXES[k] * count as f64 * step;
        for along in (-SQUARES..SQUARES).step_by(2).filter(|_| sheet.shows_grid) {
            let ends = [0, 2].map(|more| base + way * (centre[1 - k] + along + more) as f64 * step);
            let room = || {
                let [next, onward] =
                    [DVec2::AXES[k], way].map(|axis| chart.shift(ends[0].midpoint(ends[1]), axis * step));
                Some(next?.perp_dot(onward?.try_normalize()?).abs() / density)
            };
            let inwards = (SQUARES - across.abs().max((along + 1).abs())) as f64 / 12.0;
            let opacity = inwards.min((room().unwrap_or(20.0) - 2.0) / 10.0).min(1.0);
            if opacity > 0.03 && ends.into_iter().any(is_ahead) {
                let pen = Pen::plain(Ink::from(theme.grid).faded(opacity as f32), density.max(1.0));
                hand.bows(&[RationalBezier::straight(ends[0].extend(1.0), ends[1].extend(1.0))], pen);
            }
        }
        if !sheet.shows_axes || count == 0 || !is_ahead(base) {
            continue;
        }
        let (text, size) = (grid::numeral(spacing.times(count)), grid::TEXT_SIZE * density);
        let needed = if k == 0 { crate::text::typeface::width(&text, size) + size } else { 1.5 * size };
        let has_room = chart.shift(base, DVec2::AXES[k] * step).is_some_and(|gap| gap.length() >= needed);
        let on_screen =
            |pixel: &DVec2| super::clip::Bounds::screen(chart.viewport.size, 0.0).contains(*pixel);
        if let Some(pixel) = chart.pixel_of_place(base).filter(on_screen).filter(|_| has_room) {
            hand.list.write(pixel + DVec2::new(0.3, 1.1) * size, &text, size, theme.quiet.into(), None);
        }
    }
    for axis in [DVec3::X, DVec3::Y].into_iter().filter(|_| sheet.shows_axes) {
        hand.bows(
            &[RationalBezier::straight(-axis, DVec3::Z), RationalBezier::straight(DVec3::Z, axis)],
            Pen::plain(theme.quiet.into(), density.max(1.0)),
        );
    }
}
