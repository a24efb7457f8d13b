//! The geometry with no window: two circles are pulled apart until they no longer meet. Their
//! common points turn complex, and the line through them stays real.
//!
//! `cargo run --example geometry --no-default-features`

use poncelet::{Error, Figure, Value};

fn main() -> Result<(), Error> {
    let mut figure = Figure::new();
    figure.run(
        "A = (0, 0)
         B = (4, 0)
         P, Q = Intersect(Circle(A, 5), Circle(B, 3)) near (4, 3)
         chord = Line(P, Q)
         X = Intersect(chord, Line(A, B))",
    )?;
    for distance in [4, 7, 10, 13] {
        figure.run(&format!("Drag(B, ({distance}, 0))"))?;
        let Some(Value::Point(point)) = figure.value("P") else { continue };
        let [x, y, z] = point.coordinates();
        let crossing = figure.value("X").and_then(Value::position).unwrap_or_default();
        println!("{distance:2} apart: P = ({:.2}, {:.2}); the chord is x = {:.2}", x / z, y / z, crossing.x);
    }
    Ok(())
}
