//! Compares the GPU's pixels with curves computed from their parametric forms.

mod cartesian;
mod complex;
mod freehand;
mod patching;
mod views;

use std::sync::{LazyLock, Mutex};

use glam::{DVec2, UVec2};
use poncelet_core::board::Rgb;
use poncelet_core::testing::figure;
use poncelet_core::view::{Canvas, Scene, Theme};

use super::Gpu;
use super::offscreen::{Offscreen, Raster};

/// With the default window, one unit is 20 pixels. One side is odd, so that an axis of symmetry
/// runs through the middles of pixels as well as between them.
const SIZE: UVec2 = UVec2::new(640, 361);
const UNIT: f64 = 20.0;
const WIDTH: f64 = 3.0;

/// Draws the figure of a script in black on white.
fn draw(script: &str) -> Raster {
    static OFFSCREEN: LazyLock<Mutex<Offscreen>> =
        LazyLock::new(|| Offscreen::new(Gpu::open().unwrap()).into());
    let figure = figure(script);
    let black = Rgb::hex(0);
    let theme = Theme {
        background: Rgb::hex(0xffffff),
        foreground: black,
        curve: black,
        accent: black,
        complex: black,
        warning: black,
        ..Theme::LIGHT
    };
    OFFSCREEN
        .lock()
        .unwrap()
        .draw(
            &Scene::new(figure.objects(), Canvas { size: SIZE, density: 1.0 }, theme).side_by_side(),
            Default::default(),
        )
        .unwrap()
}

/// Returns the darkness of a pixel, from 0 for white to 1 for black.
fn ink(picture: &Raster, x: u32, y: u32) -> f64 {
    let green = picture.pixels[(x, y)][1];
    1.0 - f64::from(green) / 255.0
}

fn pixels() -> impl Iterator<Item = (u32, u32)> {
    (0..SIZE.y).flat_map(|y| (0..SIZE.x).map(move |x| (x, y)))
}

/// Returns each pixel's distance from a curve, or infinity for pixels far from it. Each branch maps -1..1
/// to a position in units from the middle of the picture, or to NaN where it has a gap.
fn distances(branches: &[&dyn Fn(f64) -> DVec2]) -> Vec<f64> {
    const STEPS: i32 = 2000;
    let mut field = vec![f64::INFINITY; SIZE.element_product() as usize];
    for branch in branches {
        let pixel = |k: i32| {
            SIZE.as_dvec2() / 2.0 + branch(f64::from(k) / f64::from(STEPS)) * DVec2::new(UNIT, -UNIT)
        };
        for (from, to) in
            (-STEPS..STEPS).map(|k| (pixel(k), pixel(k + 1))).filter(|(from, to)| (from + to).is_finite())
        {
            let (first, last) = ((from.min(to) - 5.0).as_uvec2(), (from.max(to) + 5.0).as_uvec2().min(SIZE));
            for (x, y) in (first.y..last.y).flat_map(|y| (first.x..last.x).map(move |x| (x, y))) {
                let centre = UVec2::new(x, y).as_dvec2() + 0.5;
                let along =
                    ((centre - from).dot(to - from) / from.distance_squared(to).max(1e-30)).clamp(0.0, 1.0);
                let nearest = &mut field[(y * SIZE.x + x) as usize];
                *nearest = nearest.min(from.lerp(to, along).distance(centre));
            }
        }
    }
    field
}

/// Returns, for each pixel, how much darkness the object named k adds to the rest of the picture.
fn ink_of_k(script: &str) -> impl Iterator<Item = ((u32, u32), f64)> + use<> {
    let [with, without] = [format!("SetLineThickness(k, {WIDTH}); ShowLabel(k, false)"), "Hide(k)".into()]
        .map(|last| draw(&format!("{script}; {last}")));
    pixels().map(move |(x, y)| ((x, y), 1.0 - (1.0 - ink(&with, x, y)) / (1.0 - ink(&without, x, y))))
}

/// Returns the fraction of a pixel that a stroke covers, at a distance from its centre line.
fn coverage(distance: f64, width: f64) -> f64 {
    (width / 2.0 + 0.5 - distance).clamp(0.0, 1.0)
}

/// Asserts that the object named k is drawn as an even stroke along the branches, to within a quarter of a
/// pixel, and leaves all other pixels untouched.
#[track_caller]
fn assert_drawn(script: &str, branches: &[&dyn Fn(f64) -> DVec2]) {
    assert_inked(script, branches, WIDTH, |distance| coverage(distance, WIDTH));
}

/// Like [`assert_drawn`], for a stroke whose darkness at each distance is given by `profile`.
#[track_caller]
fn assert_inked(script: &str, branches: &[&dyn Fn(f64) -> DVec2], width: f64, profile: impl Fn(f64) -> f64) {
    let field = distances(branches);
    assert!(field.iter().any(|&distance| distance < 1.0), "{script}: the curve is out of sight");
    for (((x, y), found), distance) in ink_of_k(script).zip(field) {
        let allowed = if distance > width / 2.0 + 0.75 { 0.0 } else { 0.25 };
        assert!(
            (found - profile(distance)).abs() <= allowed,
            "{script}: pixel ({x}, {y}), {distance:.2} from the curve, has ink {found:.2}"
        );
    }
}
