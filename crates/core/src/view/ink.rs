//! Draws freehand ink, and the overlays of the laser pointer, the lasso and the eraser.

use glam::DVec2;

use super::chart::Chart;
use super::display_list::DisplayList;
use super::draw::{MarkBuilder, Pen};
use super::marks::Ink;
use super::scene::{PointerOverlay, Scene};
use super::theme::HIGHLIGHT_COLOR;
use crate::board::{InkStroke, Rgb};

// The widths of strokes, in logical pixels.
const PEN_WIDTH: f64 = 3.0;
const HIGHLIGHTER_WIDTH: f64 = 24.0;
const LASER_WIDTH: f64 = 9.0;
const LASER_COLOR: Rgb = Rgb::hex(0xff2038);
/// A smoothed stroke has segments of about this many pixels.
const SEGMENT_LENGTH: f64 = 3.0;

/// Interpolates pixels with a cubic Hermite spline, and returns it as a finer polyline. Sharp turns
/// stay corners.
pub fn smooth_polyline(pixels: &[DVec2]) -> Vec<DVec2> {
    let tangent = |index: usize, chord: DVec2| {
        let before = (pixels[index] - pixels[index.saturating_sub(1)]).normalize_or_zero();
        let after = (pixels[(index + 1).min(pixels.len() - 1)] - pixels[index]).normalize_or_zero();
        if before.dot(after) < -0.2 { chord } else { (before + after).normalize_or_zero() * chord.length() }
    };
    let samples = pixels.array_windows().enumerate().flat_map(|(index, &[from, to])| {
        let start_tangent = tangent(index, to - from);
        let end_tangent = tangent(index + 1, to - from);
        let steps = (from.distance(to) / SEGMENT_LENGTH).ceil().clamp(1.0, 32.0);
        (1..=steps as usize).map(move |step| {
            let t = step as f64 / steps;
            from.lerp(to, t * t * (3.0 - 2.0 * t))
                + (start_tangent * (1.0 - t) - end_tangent * t) * t * (1.0 - t)
        })
    });
    pixels.iter().take(1).copied().chain(samples).collect()
}

/// Draws the ink of the scene's view, and then the overlays of all pointers.
pub(super) fn draw(scene: &Scene<'_>, list: &mut DisplayList) {
    let viewport = list.chart(scene.objects, scene.view).viewport;
    let mut builder = MarkBuilder::new(list, Chart::flat(viewport));
    let views = &scene.objects.views().all;
    // The objects of a preview figure have only copies of the views.
    let view_index = views
        .iter()
        .position(|view| std::ptr::eq(view, scene.view))
        .or_else(|| views.iter().position(|view| view == scene.view));
    let scribbles =
        scene.objects.ink().all().map(|(_, scribble)| scribble).chain(&scene.emphasis.pending_ink);
    for scribble in scribbles.filter(|scribble| Some(scribble.view) == view_index) {
        draw_scribble(scene, &mut builder, scribble);
    }
    for overlay in &scene.emphasis.pointer_overlays {
        draw_overlay(scene, &mut builder, overlay);
    }
}

fn draw_scribble(scene: &Scene<'_>, builder: &mut MarkBuilder<'_>, scribble: &InkStroke) {
    let theme = &scene.theme;
    let pen = if scribble.is_highlight {
        Pen::new(
            Ink::from(scribble.color.unwrap_or(HIGHLIGHT_COLOR)).faded(0.3),
            HIGHLIGHTER_WIDTH * scene.density(),
        )
    } else {
        Pen::new(
            scribble.color.unwrap_or(theme.foreground).into(),
            PEN_WIDTH * theme.stroke_scale * scene.density(),
        )
    };
    let pixels =
        Vec::from_iter(scribble.points.iter().map(|&position| builder.chart.viewport.to_pixel(position)));
    match pixels[..] {
        // A single position is drawn as a dot.
        [only] => builder.polyline([only; 2], pen),
        _ => builder.polyline(smooth_polyline(&pixels), pen),
    }
}

fn draw_overlay(scene: &Scene<'_>, builder: &mut MarkBuilder<'_>, overlay: &PointerOverlay) {
    let to_local = |pixel: &DVec2| scene.pane.to_local(*pixel);
    let outline_pen = Pen::new(scene.theme.accent.into(), 1.5 * scene.density());
    match overlay {
        PointerOverlay::Laser(pixels) => {
            for [(from, _), (to, strength)] in pixels.array_windows() {
                let pen = Pen::new(LASER_COLOR.into(), LASER_WIDTH * scene.density() * strength);
                builder.polyline([from, to].map(to_local), pen);
            }
        }
        PointerOverlay::Lasso(pixels) => {
            builder.fill(pixels.iter().map(to_local), outline_pen.ink.faded(0.08), None);
            builder.polyline(pixels.iter().map(to_local), outline_pen);
        }
        PointerOverlay::Eraser(centre, radius) => {
            let directions = (0..=36).map(|step| DVec2::from_angle(f64::from(10 * step).to_radians()));
            builder.polyline(directions.map(|direction| to_local(centre) + direction * *radius), outline_pen);
        }
    }
}
