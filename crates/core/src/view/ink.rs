//! Freehand marks: ink, and the passing traces of a laser pointer or a lasso.

use glam::DVec2;

use super::draw::{MarkBuilder, Pen};
use super::marks::Ink;
use super::{Chart, DisplayList, Scene};
use crate::board::{Rgb, Scribble};

const PEN_WIDTH: f64 = 3.0;
const HIGHLIGHT_WIDTH: f64 = 24.0;
pub const HIGHLIGHT: Rgb = Rgb::hex(0xf0c800);
const LASER: Rgb = Rgb::hex(0xff2038);
/// A stroke is drawn in pieces of about so many pixels.
const PIECE: f64 = 3.0;

/// Pixels of the screen that a hand has passed.
#[derive(Clone, Debug, PartialEq)]
pub enum Streak {
    /// With how fresh each is, from 1 to 0.
    Laser(Vec<(DVec2, f64)>),
    Lasso(Vec<DVec2>),
    /// With its radius.
    Eraser(DVec2, f64),
}

/// A curve through some pixels that has no kink, but where they turn sharply.
pub fn smooth(pixels: &[DVec2]) -> Vec<DVec2> {
    let tangent = |k: usize, along: DVec2| {
        let [before, after] =
            [pixels[k] - pixels[k.saturating_sub(1)], pixels[(k + 1).min(pixels.len() - 1)] - pixels[k]]
                .map(DVec2::normalize_or_zero);
        if before.dot(after) < -0.2 { along } else { (before + after).normalize_or_zero() * along.length() }
    };
    let pieces = pixels.array_windows().enumerate().flat_map(|(k, &[from, to])| {
        let (start, end, steps) = (
            tangent(k, to - from),
            tangent(k + 1, to - from),
            (from.distance(to) / PIECE).ceil().clamp(1.0, 32.0),
        );
        (1..=steps as usize).map(move |step| {
            let t = step as f64 / steps;
            from.lerp(to, t * t * (3.0 - 2.0 * t)) + (start * (1.0 - t) - end * t) * t * (1.0 - t)
        })
    });
    pixels.iter().take(1).copied().chain(pieces).collect()
}

pub(super) fn draw(scene: &Scene<'_>, list: &mut DisplayList) {
    let all = &scene.objects.views().all;
    let view = all
        .iter()
        .position(|view| std::ptr::eq(view, scene.view))
        .or_else(|| all.iter().position(|view| view == scene.view));
    let (viewport, density, theme) =
        (list.chart(scene.objects, scene.view).viewport, scene.density(), &scene.theme);
    let mut hand = MarkBuilder::new(list, Chart::flat(viewport));
    let scribbles = scene.objects.ink().all().map(|(_, scribble)| scribble).chain(&scene.emphasis.wet);
    for Scribble { places, color, is_highlight, .. } in
        scribbles.filter(|scribble| Some(scribble.view) == view)
    {
        let pen = match is_highlight {
            true => Pen::plain(Ink::from(color.unwrap_or(HIGHLIGHT)).faded(0.3), HIGHLIGHT_WIDTH * density),
            false => Pen::plain(color.unwrap_or(theme.ink).into(), PEN_WIDTH * theme.weight * density),
        };
        let pixels = Vec::from_iter(places.iter().map(|&place| viewport.pixel(place)));
        // A lone place is a dot.
        hand.polyline(if let [only] = pixels[..] { vec![only; 2] } else { smooth(&pixels) }, pen);
    }
    let (local, thin) =
        (|pixel: &DVec2| scene.pane.local(*pixel), Pen::plain(theme.accent.into(), 1.5 * density));
    for streak in &scene.emphasis.streaks {
        match streak {
            Streak::Laser(pixels) => {
                for [(from, _), (to, freshness)] in pixels.array_windows() {
                    hand.polyline([from, to].map(local), Pen::plain(LASER.into(), 9.0 * density * freshness));
                }
            }
            Streak::Lasso(pixels) => {
                hand.fill(pixels.iter().map(local), thin.ink.faded(0.08), None);
                hand.polyline(pixels.iter().map(local), thin);
            }
            Streak::Eraser(pixel, radius) => {
                hand.polyline(
                    (0..=36)
                        .map(|k| local(pixel) + DVec2::from_angle(f64::from(10 * k).to_radians()) * *radius),
                    thin,
                );
            }
        }
    }
}
