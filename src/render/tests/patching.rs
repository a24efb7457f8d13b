//! Compares a large figure that is updated incrementally with the same figure drawn afresh.

use bevy::prelude::App;
use glam::DVec2;
use poncelet_core::board::{Board, BoardPlugin, Objects};
use poncelet_core::command;
use poncelet_core::testing::Random;
use poncelet_core::view::{Canvas, Display, DisplayList, Scene, Theme, Unlabelled, ViewPlugin};
use poncelet_io::export::Background;

use super::{Gpu, Offscreen, SIZE};

/// Returns the objects that have a mark near a pixel.
fn owners(list: &DisplayList, pixel: DVec2) -> std::collections::BTreeSet<poncelet_core::board::Id> {
    const RADIUS: f64 = 20.0;
    let is_near = |[a, b]: [DVec2; 2]| {
        a.lerp(b, ((pixel - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0)).distance(pixel) <= RADIUS
    };
    let dots =
        list.dots_near(pixel, RADIUS).filter(|dot| dot.centre.distance(pixel) <= RADIUS).map(|dot| dot.owner);
    let chords = list.chords_near(pixel, RADIUS).filter(|(chord, _)| is_near(*chord)).map(|(_, owner)| owner);
    dots.chain(chords).flatten().collect()
}

#[test]
fn patches_give_the_pixels_and_the_picks_of_a_fresh_drawing() {
    let canvas = Canvas { size: SIZE, density: 1.0 };
    let mut app = App::new();
    app.add_plugins((BoardPlugin, ViewPlugin)).insert_resource(canvas).insert_resource(Unlabelled);
    let mut incremental = Offscreen::new(Gpu::open().unwrap());
    let mut fresh = Offscreen::new(Gpu::open().unwrap());
    // Cells that do not overlap, so that the order of drawing does not matter.
    let cell = |k: usize| {
        let (x, y) = ((k % 12) as f64 * 2.6 - 14.5, (k / 12) as f64 * 2.6 - 7.5);
        let shape =
            ["Circle(P#, 0.7)", "Segment(P#, P# + (0.8, 0.6))", "Polygon(P#, P# + (1, 0), P# + (0, 1))"]
                [k % 3];
        format!("P# = ({x}, {y})\nu# = {shape}\nQ# = Midpoint(P#, P# + (0, 1))\nHide(Q#)\n")
            .replace('#', &k.to_string())
    };
    let start = String::from_iter((0..72).map(cell)) + "r = 1\nSetConditionToShowObject(u7, r > 0)";
    let mut patched = 0;
    let mut random = Random::trials(1).next().unwrap();
    for round in 0..80 {
        let k = random.rng.usize(8..72);
        let statement = match random.rng.u8(..9) {
            _ if round == 0 => start.clone(),
            0 | 1 => format!("Drag(P{k}, P{k} + ({}, 0.05))", random.real() / 50.0),
            2 => format!("SetColor(u{k}, \"red\")"),
            3 => format!("SetLineStyle(u{k}, Dashed)"),
            4 => format!("Delete(u{k})"),
            5 => "Undo()".into(),
            6 => format!("Drag(r, {})", random.real()),
            7 => format!("Text(\"a\") near ({}, 8.2)", f64::from(round) / 3.0 - 14.0),
            _ => format!("Hide(P{k})"),
        };
        // A random statement may name an object that has been deleted, but the figure itself must load.
        let outcome = command::run_script(&mut Board::new(app.world_mut()), &statement, &mut |_, _| ());
        assert!(round > 0 || outcome.is_ok(), "{outcome:?}");
        app.update();
        let display = app.world().resource::<Display>();
        incremental.prepare(display);
        let scenes = [Scene {
            shows_labels: false,
            ..Scene::new(Objects::new(app.world()), canvas, Theme::default())
        }];
        let [incremental_pixels, fresh_pixels] = [
            incremental.read_pixels(&display.lists, Background::Opaque),
            fresh.draw(&scenes, Background::Opaque),
        ]
        .map(|raster| raster.unwrap().pixels);
        let max_difference =
            incremental_pixels.iter().zip(fresh_pixels.iter()).map(|(a, b)| a.abs_diff(*b)).max();
        assert!(max_difference <= Some(2), "round {round}: {statement}: {max_difference:?}");
        let list = &Scene::project_all(&scenes)[0];
        for pixel in (0..30).map(|_| (random.position() / 10.0 + 0.5) * SIZE.as_dvec2()) {
            assert_eq!(owners(&display.lists[0], pixel), owners(list, pixel));
        }
        patched +=
            usize::from(display.lists[0].static_layer.as_ref().is_some_and(|still| !still.erased.is_empty()));
    }
    assert!(patched > 60, "{patched}");
}
