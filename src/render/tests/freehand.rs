use glam::{DVec2, UVec2};

use super::{SIZE, UNIT, WIDTH, distances, draw, ink, pixels};

fn stroke(command: &str, path: impl Fn(f64) -> DVec2) -> String {
    let places =
        (-8..=8).map(|k| path(f64::from(k) / 8.0)).map(|place| format!(", ({}, {})", place.x, place.y));
    format!("{command}(\"black\"{})", String::from_iter(places))
}

#[test]
fn ink_through_a_few_places_of_a_circle_is_round() {
    let arc = |t: f64| DVec2::from_angle(2.4 * t) * 6.0;
    let (picture, field) = (draw(&stroke("Ink", arc)), distances(&[&arc]));
    // Straight pieces would miss by 1.3 pixels. The end pieces have no neighbour to bend towards.
    for ((x, y), gap) in pixels().zip(field).filter(|((x, _), _)| *x > 270) {
        let expected = (WIDTH / 2.0 + 0.5 - gap).clamp(0.0, 1.0);
        assert!((ink(&picture, x, y) - expected).abs() < 0.3, "at {x}, {y}");
    }
}

#[test]
fn a_highlighter_is_as_light_at_its_joints_as_between_them() {
    let wave = |t: f64| DVec2::new(12.0 * t, 2.0 * (4.0 * t).sin());
    let (picture, field) = (draw(&stroke("Highlight", wave)), distances(&[&wave]));
    for ((x, y), _) in pixels().zip(field).filter(|(_, gap)| *gap < 5.0) {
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
