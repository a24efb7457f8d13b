//! What the unit tests share.

use glam::DVec2;
use poncelet_math::Complex;
pub use poncelet_math::testing::Random;
use poncelet_ops::Value;

use crate::Figure;

/// The figure that these statements make; `;` may stand for a new line.
#[track_caller]
pub fn figure(script: &str) -> Figure {
    let mut figure = Figure::new();
    run(&mut figure, script);
    figure
}

#[track_caller]
pub fn run(figure: &mut Figure, script: &str) -> Vec<Value> {
    figure.run(&script.replace(';', "\n")).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn value(figure: &mut Figure, expression: &str) -> Value {
    run(figure, &format!("Print({expression})")).remove(0)
}

#[track_caller]
pub fn assert_at(figure: &mut Figure, expression: &str, expected: [f64; 2]) {
    let value = value(figure, expression);
    let is_there = value.position().is_some_and(|place| place.distance(expected.into()) < 1e-9);
    assert!(is_there, "{expression} should be at {expected:?}, and is {value:?}");
}

#[track_caller]
pub fn assert_number(figure: &mut Figure, expression: &str, expected: impl Into<Complex>) {
    let (value, expected) = (value(figure, expression), expected.into());
    let is_right = matches!(value, Value::Number(number) if (number.value - expected).norm() < 1e-9);
    assert!(is_right, "{expression} should be {expected}, and is {value:?}");
}

#[track_caller]
pub fn assert_holds(figure: &mut Figure, conditions: &[&str]) {
    for condition in conditions {
        assert_eq!(value(figure, condition), Value::Boolean(true), "{condition}");
    }
}

/// A PNG of 40 by 20 pixels: red and green above, blue and clear below.
pub fn checkered() -> Vec<u8> {
    let colors = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [0; 4]];
    let pixels =
        image::RgbaImage::from_fn(40, 20, |x, y| image::Rgba(colors[(x / 20 + y / 10 * 2) as usize]));
    let mut bytes = std::io::Cursor::new(Vec::new());
    pixels.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

/// The text of an OBJ file: a globe of so many rings and twice as many meridians, with quadrilaterals for faces.
pub fn globe(radius: f64, rings: usize) -> String {
    let (around, mut text) = (2 * rings, String::new());
    let angle = |k: usize| DVec2::from_angle(k as f64 * std::f64::consts::PI / rings as f64);
    for (ring, k) in (0..=rings).flat_map(|ring| (0..around).map(move |k| (ring, k))) {
        let level = angle(k) * angle(ring).y * radius;
        text += &format!("v {} {} {}\n", level.x, level.y, angle(ring).x * radius);
    }
    for (ring, k) in (0..rings).flat_map(|ring| (0..around).map(move |k| (ring, k))) {
        let corner = |down: usize, on: usize| (ring + down) * around + (k + on) % around + 1;
        text += &format!("f {} {} {} {}\n", corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1));
    }
    text
}

/// Everything that a document stores of the present page, as text to compare.
pub fn state(figure: &Figure) -> String {
    let objects = figure.objects();
    let records = Vec::from_iter(objects.all().map(|object| {
        let parents = &object.dependency().parents;
        let operation = object.dependency().operation.signature();
        (object.name(), operation, parents, object.value(), object.memory(), object.style())
    }));
    let script = crate::command::print::script::of(objects);
    format!("{records:#?}\n{:#?}\n{:#?}\n{script}", objects.sheet(), objects.views())
}
