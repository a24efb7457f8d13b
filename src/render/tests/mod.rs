//! The GPU's pixels against curves computed from their parametric forms.

mod complex;
mod flat;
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

fn draw(script: &str) -> Raster {
    static OFFSCREEN: LazyLock<Mutex<Offscreen>> =
        LazyLock::new(|| Offscreen::new(Gpu::open().unwrap()).into());
    let (figure, black) = (figure(script), Rgb::hex(0));
    let theme = Theme {
        paper: Rgb::hex(0xffffff),
        ink: black,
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

/// From 0 for paper to 1 for ink.
fn ink(picture: &Raster, x: u32, y: u32) -> f64 {
    let green = picture.pixels[(x, y)][1];
    1.0 - f64::from(green) / 255.0
}

fn pixels() -> impl Iterator<Item = (u32, u32)> {
    (0..SIZE.y).flat_map(|y| (0..SIZE.x).map(move |x| (x, y)))
}

/// For each pixel near a curve, its distance from it. Each branch takes -1..1 to a place, in units
/// from the middle of the picture; or to NaN, where it has a gap.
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
                let known = &mut field[(y * SIZE.x + x) as usize];
                *known = known.min(from.lerp(to, along).distance(centre));
            }
        }
    }
    field
}

/// For each pixel, how much ink the object k adds to the rest of the picture.
fn ink_of_k(script: &str) -> impl Iterator<Item = ((u32, u32), f64)> + use<> {
    let [with, without] = [format!("SetLineThickness(k, {WIDTH}); ShowLabel(k, false)"), "Hide(k)".into()]
        .map(|last| draw(&format!("{script}; {last}")));
    pixels().map(move |(x, y)| ((x, y), 1.0 - (1.0 - ink(&with, x, y)) / (1.0 - ink(&without, x, y))))
}

/// How much of a pixel an even stroke covers, so far from its middle.
fn coverage(gap: f64, width: f64) -> f64 {
    (width / 2.0 + 0.5 - gap).clamp(0.0, 1.0)
}

/// Every pixel has the ink that an even stroke along the curve gives it, to a quarter of a pixel's
/// width; and none at all further out. The object is called k.
#[track_caller]
fn assert_drawn(script: &str, branches: &[&dyn Fn(f64) -> DVec2]) {
    assert_inked(script, branches, WIDTH, |gap| coverage(gap, WIDTH));
}

#[track_caller]
fn assert_inked(script: &str, branches: &[&dyn Fn(f64) -> DVec2], width: f64, profile: impl Fn(f64) -> f64) {
    let field = distances(branches);
    assert!(field.iter().any(|&gap| gap < 1.0), "{script}: the curve is out of sight");
    for (((x, y), found), gap) in ink_of_k(script).zip(field) {
        let allowed = if gap > width / 2.0 + 0.75 { 0.0 } else { 0.25 };
        assert!(
            (found - profile(gap)).abs() <= allowed,
            "{script}: pixel ({x}, {y}), {gap:.2} from the curve, has ink {found:.2}"
        );
    }
}
