//! Projective geometry with typed values and no command language: a perspective map takes a circle to a
//! hyperbola, and keeps the pole, its polar and their harmonic cross ratio.
//!
//! `cargo run --example projective --no-default-features`

use poncelet::{Complex, Conic, Line, Map, Point, Undefined};

fn main() -> Result<(), Undefined> {
    let circle = Conic::circle(Point::ORIGIN, 2.0)?;
    let pole = Point::from_xy(4.0, 1.0)?;
    describe("circle", &circle, pole, Point::ORIGIN)?;

    // This map sends the line y = -1, which cuts the circle, to infinity.
    let rows = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 1.0, 1.0]];
    let map = Map::from_matrix(rows.map(|row| row.map(Complex::from)))?;
    let image = map.transform_conic(&circle)?;
    describe("image", &image, map.transform_point(pole)?, map.transform_point(Point::ORIGIN)?)
}

/// Prints the kind of a conic, and the cross ratio in which it and the polar divide a secant from `pole`.
fn describe(name: &str, conic: &Conic, pole: Point, towards: Point) -> Result<(), Undefined> {
    let secant = pole.join(towards)?;
    let [a, b] = conic.intersect_line(secant)?;
    let ratio = Point::cross_ratio([a, b, pole, conic.polar(pole)?.meet(secant)?])?;

    let [x, y, _] = conic.intersect_line(Line::AT_INFINITY)?[0].coordinates();
    let has_real_asymptotes = (x * y.conj()).im.abs() < 1e-9;
    let kind = if has_real_asymptotes { "a hyperbola" } else { "an ellipse" };
    println!("The {name} is {kind}, and the cross ratio is {:.3}.", ratio.re);
    Ok(())
}
