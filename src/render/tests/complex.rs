//! The real images of complex elements.

use std::f64::consts::TAU;

use glam::{DVec2, UVec2};

use super::{SIZE, UNIT, WIDTH, assert_drawn, assert_inked, coverage, distances, ink_of_k};

/// Asserts that k is drawn as two parallel strokes with a pale core between them.
#[track_caller]
fn assert_double_stroke(script: &str, branches: &[&dyn Fn(f64) -> DVec2]) {
    let width = WIDTH + 3.2;
    assert_inked(script, branches, width, |distance| {
        coverage(distance, width) - 0.86 * coverage(distance, 0.42 * width)
    });
}

fn circle(centre: [f64; 2], radius: f64) -> impl Fn(f64) -> DVec2 {
    move |t| DVec2::from(centre) + DVec2::from_angle(t * TAU / 2.0) * radius
}

#[test]
fn a_complex_point_is_a_star_at_its_real_part_plus_its_imaginary_part() {
    for point in ["(3 + 2i, -1 - i)", "((3 + 2i) * (1 - 7i) : (-1 - i) * (1 - 7i) : 1 - 7i)"] {
        let centre = SIZE.as_dvec2() / 2.0 + DVec2::new(5.0, 2.0) * UNIT;
        let inked = ink_of_k(&format!("k = {point}")).filter(|(_, ink)| *ink > 0.5);
        let offsets = Vec::from_iter(inked.map(|((x, y), _)| UVec2::new(x, y).as_dvec2() + 0.5 - centre));
        assert!((offsets.iter().sum::<DVec2>() / offsets.len() as f64).length() < 0.1);
        let extent = |direction: DVec2| {
            offsets
                .iter()
                .filter(|p| p.perp_dot(direction).abs() < 0.8)
                .map(|p| p.dot(direction))
                .fold(0.0, f64::max)
        };
        for axis in (0..4).map(|k| f64::from(k) * TAU / 4.0) {
            let [tip, notch] = [axis, axis + TAU / 8.0].map(|angle| extent(DVec2::from_angle(angle)));
            assert!(tip > 11.0 && notch < 7.5, "{tip} and {notch}");
        }
    }
}

#[test]
fn a_complex_line_is_a_double_stroke_through_its_real_point() {
    // Its normal is (2i, -1), whose square is negative; so the image has the normal (2, -1).
    let line = |t: f64| DVec2::new(3.0, 1.0) + DVec2::new(1.0, 2.0) * 10.0 * t;
    assert_double_stroke("k = [2 : i : -6 - i]", &[&line]);
    assert_double_stroke("k = [2 * (3 + 4i) : i * (3 + 4i) : (-6 - i) * (3 + 4i)]", &[&line]);
    assert_double_stroke(
        "k = Segment((1, 1), (4 + 2i, 3 - i))",
        &[&|t| DVec2::ONE + DVec2::new(5.0, 1.0) * t.abs()],
    );
}

#[test]
fn a_complex_conic_or_cubic_is_a_double_stroke_through_its_real_points() {
    // x² + y² - 25 + 6i x = 0 has the real points (0, ±5).
    let image = circle([-3.0, 0.0], 34_f64.sqrt());
    assert_double_stroke("k = Conic(1, 1, -25, 0, 6i, 0)", &[&image]);
    assert_double_stroke("k = Conic(2 + i, 2 + i, -50 - 25i, 0, -6 + 12i, 0)", &[&image]);
    assert_double_stroke(
        "k = Cubic(0.05, 0, 0, 0, 0, 0, 0, -1.5i, -1, 0)",
        &[&|t| DVec2::new(9.0 * t, 36.45 * t.powi(3) - 13.5 * t)],
    );
}

#[test]
fn the_line_through_two_conjugate_points_is_drawn_as_a_real_one() {
    let script = "P, Q = Intersect(Circle((-3, 0), 2), Circle((5, 0), 2)); Hide(P, Q); k = Line(P, Q)";
    assert_drawn(script, &[&|t| DVec2::new(1.0, 20.0 * t)]);
}

#[test]
fn a_conic_with_no_real_point_is_dotted() {
    let field = distances(&[&circle([2.0, 1.0], 6.0)]);
    let mut along = Vec::new();
    for (((x, y), found), distance) in ink_of_k("k = Circle((2, 1), 6i)").zip(field) {
        assert!(found == 0.0 || distance < 3.2, "pixel ({x}, {y})");
        let offset = UVec2::new(x, y).as_dvec2() + 0.5 - SIZE.as_dvec2() / 2.0 - DVec2::new(2.0, -1.0) * UNIT;
        along.extend((distance < 0.6).then(|| (offset.to_angle(), found > 0.5)));
    }
    along.sort_by(|a, b| a.0.total_cmp(&b.0));
    let dots = along.windows(2).filter(|pair| !pair[0].1 && pair[1].1).count();
    assert!((73..=77).contains(&dots), "{dots} dots, at about 10 pixels each");
}

#[test]
fn a_switch_hides_all_that_is_not_real() {
    for object in ["(i, 1)", "[2 : i : 0]", "Conic(1, 1, -25, 0, 6i, 0)", "Circle((0, 0), 3i)"] {
        assert!(ink_of_k(&format!("k = {object}")).any(|(_, ink)| ink > 0.5));
        assert!(ink_of_k(&format!("k = {object}; ShowComplex(false)")).all(|(_, ink)| ink == 0.0));
    }
}

#[test]
fn a_dashed_circle_has_even_dashes_on_its_curve() {
    let field = distances(&[&circle([2.0, 1.0], 6.0)]);
    let mut along = Vec::new();
    for (((x, y), found), distance) in ink_of_k("k = Circle((2, 1), 6); SetLineStyle(k, Dashed)").zip(field) {
        assert!(found == 0.0 || distance < 2.6, "pixel ({x}, {y})");
        let offset = UVec2::new(x, y).as_dvec2() + 0.5 - SIZE.as_dvec2() / 2.0 - DVec2::new(2.0, -1.0) * UNIT;
        along.extend((distance < 0.6).then(|| (offset.to_angle(), found > 0.5)));
    }
    along.sort_by(|a, b| a.0.total_cmp(&b.0));
    let dashes = along.windows(2).filter(|pair| !pair[0].1 && pair[1].1).count();
    let fraction = along.iter().filter(|(_, is_inked)| *is_inked).count() as f64 / along.len() as f64;
    assert!(
        (38..=45).contains(&dashes) && (0.5..0.7).contains(&fraction),
        "{dashes} dashes cover {fraction}"
    );
}
