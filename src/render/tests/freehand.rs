//! Freehand ink, the highlighter and filled curves.

use glam::{DVec2, UVec2};

use super::{SIZE, UNIT, WIDTH, distances, draw, ink, pixels};

fn stroke(command: &str, path: impl Fn(f64) -> DVec2) -> String {
    let positions = (-8..=8)
        .map(|k| path(f64::from(k) / 8.0))
        .map(|position| format!(", ({}, {})", position.x, position.y));
    format!("{command}(\"black\"{})", String::from_iter(positions))
}

#[test]
fn ink_through_a_few_points_of_a_circle_is_round() {
    let arc = |t: f64| DVec2::from_angle(2.4 * t) * 6.0;
    let picture = draw(&stroke("Ink", arc));
    let field = distances(&[&arc]);
    // Straight pieces would miss by 1.3 pixels. The end pieces have no neighbour to bend towards.
    for ((x, y), distance) in pixels().zip(field).filter(|((x, _), _)| *x > 270) {
        let expected = (WIDTH / 2.0 + 0.5 - distance).clamp(0.0, 1.0);
        assert!((ink(&picture, x, y) - expected).abs() < 0.3, "at {x}, {y}");
    }
}

#[test]
fn a_highlighter_is_as_light_at_its_joints_as_between_them() {
    let wave = |t: f64| DVec2::new(12.0 * t, 2.0 * (4.0 * t).sin());
    let picture = draw(&stroke("Highlight", wave));
    let field = distances(&[&wave]);
    for ((x, y), _) in pixels().zip(field).filter(|(_, distance)| *distance < 5.0) {
        assert!((ink(&picture, x, y) - 0.3).abs() < 0.02, "at {x}, {y}");
    }
}

#[test]
fn a_filled_ellipse_is_tinted_inside_and_nowhere_else() {
    let picture = draw("k = Conic(1 / 100, 1 / 25, -1, 0, 0, 0); SetFilling(k, 0.5)");
    for (x, y) in pixels() {
        let radius =
            ((UVec2::new(x, y).as_dvec2() + 0.5 - SIZE.as_dvec2() / 2.0) / UNIT / DVec2::new(10.0, 5.0))
                .length();
        let expected = if radius < 1.0 { 0.5 } else { 0.0 };
        assert!((radius - 1.0).abs() < 0.03 || (ink(&picture, x, y) - expected).abs() < 0.01, "at {x}, {y}");
    }
}
