//! Helpers that the tests of several modules and crates share.

use glam::DVec2;
use poncelet_math::Complex;
pub use poncelet_math::testing::Random;
use poncelet_ops::Value;

use crate::Figure;
use crate::board::stored::StoredState;
use crate::board::{Object, Objects};

/// Returns the figure that a script builds. A `;` may stand for a new line.
#[track_caller]
pub fn figure(script: &str) -> Figure {
    let mut figure = Figure::new();
    run(&mut figure, script);
    figure
}

/// Runs a script, in which `;` may stand for a new line, and returns what it prints. Panics on an error.
#[track_caller]
pub fn run(figure: &mut Figure, script: &str) -> Vec<Value> {
    figure.run(&script.replace(';', "\n")).unwrap_or_else(|error| panic!("{error}"))
}

/// Returns the value of an expression.
#[track_caller]
pub fn value(figure: &mut Figure, expression: &str) -> Value {
    run(figure, &format!("Print({expression})")).remove(0)
}

/// Asserts that an expression is a point within 1e-9 of a position.
#[track_caller]
pub fn assert_at(figure: &mut Figure, expression: &str, expected: [f64; 2]) {
    let value = value(figure, expression);
    let is_there = value.position().is_some_and(|position| position.distance(expected.into()) < 1e-9);
    assert!(is_there, "{expression} should be at {expected:?}, and is {value:?}");
}

/// Asserts that an expression is a number within 1e-9 of the expected one.
#[track_caller]
pub fn assert_number(figure: &mut Figure, expression: &str, expected: impl Into<Complex>) {
    let value = value(figure, expression);
    let expected = expected.into();
    let is_right = matches!(value, Value::Number(number) if (number.value - expected).norm() < 1e-9);
    assert!(is_right, "{expression} should be {expected}, and is {value:?}");
}

/// Asserts that each condition is true.
#[track_caller]
pub fn assert_holds(figure: &mut Figure, conditions: &[&str]) {
    for condition in conditions {
        assert_eq!(value(figure, condition), Value::Boolean(true), "{condition}");
    }
}

/// Returns a PNG file of 40 by 20 pixels: red and green above, blue and transparent below.
pub fn checkered_png() -> Vec<u8> {
    let colors = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [0; 4]];
    let pixels =
        image::RgbaImage::from_fn(40, 20, |x, y| image::Rgba(colors[(x / 20 + y / 10 * 2) as usize]));
    let mut bytes = std::io::Cursor::new(Vec::new());
    pixels.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

/// Returns the text of an OBJ file: a sphere of quadrilaterals, with twice as many meridians as rings.
pub fn sphere_obj(radius: f64, rings: usize) -> String {
    let meridians = 2 * rings;
    let direction = |index: usize| DVec2::from_angle(index as f64 * std::f64::consts::PI / rings as f64);
    let mut text = String::new();
    for ring in 0..=rings {
        for meridian in 0..meridians {
            let xy = direction(meridian) * direction(ring).y * radius;
            text += &format!("v {} {} {}\n", xy.x, xy.y, direction(ring).x * radius);
        }
    }
    for ring in 0..rings {
        for meridian in 0..meridians {
            let vertex =
                |down: usize, east: usize| (ring + down) * meridians + (meridian + east) % meridians + 1;
            text += &format!("f {} {} {} {}\n", vertex(0, 0), vertex(1, 0), vertex(1, 1), vertex(0, 1));
        }
    }
    text
}

/// Returns everything that a document would store of a figure, as text to compare.
pub fn state(figure: &Figure) -> String {
    let objects = figure.objects();
    let pages: String = objects.each_page().map(|(_, page)| page_state(page)).collect();
    let macros = Vec::from_iter(objects.macros().in_document());
    format!("{pages}{macros:?}\ncurrent page: {}", objects.pages().current())
}

fn page_state(page: Objects<'_>) -> String {
    let line = |object: Object<'_>| {
        let dependency = object.dependency();
        let definition = (object.name(), dependency.operation.signature(), &dependency.parents);
        let state = StoredState::from_state(object.state());
        format!("{:?} {definition:?} {state:?} {:?}\n", object.id, object.style())
    };
    let objects: String = page.all().map(line).collect();
    let ink = Vec::from_iter(page.ink().all());
    format!("{objects}{:?}\n{:?}\n{ink:?}\n", page.sheet(), page.views())
}
