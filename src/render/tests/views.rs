//! Lines, curves and areas in the hyperbolic, spherical, tilted and dual views.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DQuat, DVec2, DVec3, UVec2};

use super::{SIZE, UNIT, WIDTH, assert_drawn, coverage, distances, draw, ink, ink_of_k, pixels};

/// With this window, the unit circle has a radius of `RADIUS` of the tests' units.
const WINDOW: &str = "Window(-2, -1.125, 2, 1.125)";
const RADIUS: f64 = 8.0;

/// Maps the Klein disc to the Poincaré disc.
fn poincare(klein: DVec2) -> DVec2 {
    klein / (1.0 + (1.0 - klein.length_squared()).max(0.0).sqrt())
}

/// Returns the arc that meets the rim at right angles, at the angles `middle` ± `half`. It is given from
/// its point nearest the centre, so that it can be all but straight.
fn geodesic(middle: f64, half: f64) -> impl Fn(f64) -> DVec2 {
    move |t| {
        let radius = half.tan();
        let turn = t * (FRAC_PI_2 - half);
        let nearest = half.cos() / (1.0 + half.sin());
        DVec2::from_angle(middle)
            .rotate(DVec2::new(nearest + 2.0 * radius * (turn / 2.0).sin().powi(2), radius * turn.sin()))
    }
}

fn chord(middle: f64, half: f64) -> String {
    format!("k = [{} : {} : {}]", middle.cos(), middle.sin(), -half.cos())
}

#[test]
fn lines_of_the_disc_from_a_diameter_to_a_speck_at_the_rim() {
    for half in [FRAC_PI_2 - 1e-9, FRAC_PI_2 - 1e-4, FRAC_PI_2 - 0.03, 1.0, 0.3, 0.05, 0.01] {
        let arc = geodesic(0.7, half);
        assert_drawn(&format!("{}; View(Poincare); {WINDOW}", chord(0.7, half)), &[&|t| arc(t) * RADIUS]);
    }
}

#[test]
fn a_line_at_the_rim_under_a_zoom_of_a_thousand() {
    let arc = geodesic(0.0, 5e-4);
    let script = format!("{}; View(Poincare); Window(0.998, -0.001125, 1.002, 0.001125)", chord(0.0, 5e-4));
    assert_drawn(&script, &[&|t| (arc(t) - DVec2::X) * RADIUS * 1000.0]);
}

#[test]
fn a_segment_from_klein_to_poincare() {
    let (from, to) = (DVec2::new(-0.9, 0.3), DVec2::new(0.4, 0.85));
    for morph in [0.0, 0.4, 1.0] {
        let shown = |p: DVec2| p / (1.0 + morph * (1.0 - p.length_squared()).sqrt());
        let script =
            format!("k = Segment((-0.9, 0.3), (0.4, 0.85)); View(Poincare); Morph({morph}); {WINDOW}");
        assert_drawn(&script, &[&|t| shown(from.lerp(to, t.abs())) * RADIUS]);
    }
}

#[test]
fn circles_horocycles_and_equidistant_curves_are_circles_in_the_disc() {
    let disc = format!("View(Poincare); {WINDOW}");
    let round =
        |centre: DVec2, radius: f64| move |t: f64| (centre + DVec2::from_angle(t * PI) * radius) * RADIUS;
    // A point at the distance d from the centre is shown at tanh(d / 2).
    let (near, far) = (((0.8_f64.atanh() - 0.7) / 2.0).tanh(), ((0.8_f64.atanh() + 0.7) / 2.0).tanh());
    let script = format!("UseGeometry(Hyperbolic); k = Circle((0.8, 0), 0.7); {disc}");
    assert_drawn(&script, &[&round(DVec2::X * near.midpoint(far), (far - near) / 2.0)]);
    assert_drawn(&format!("k = Conic(1, 2, 0, 0, 0, -2); {disc}"), &[&round(DVec2::Y * 0.5, 0.5)]);
    // Both sides of the x axis, at the distance whose sinh is 1: arcs through (±1, 0) about (0, ∓1).
    let side = |sign: f64| {
        move |t: f64| (DVec2::from_angle(FRAC_PI_2 + t * PI / 4.0) * 2_f64.sqrt() - DVec2::Y) * sign * RADIUS
    };
    assert_drawn(&format!("k = Conic(1, 2, -1, 0, 0, 0); {disc}"), &[&side(1.0), &side(-1.0)]);
}

#[test]
fn conics_in_the_disc_whole_cut_by_the_rim_and_degenerate() {
    let disc = format!("View(Poincare); {WINDOW}");
    let ellipse = |t: f64| DVec2::new(0.3 + 0.65 * (t * PI).cos(), 0.2 + 0.4 * (t * PI).sin());
    let points = [0.1, 0.5, 0.9, -0.7, -0.3].map(|t| format!("({}, {})", ellipse(t).x, ellipse(t).y));
    assert_drawn(&format!("k = Conic({}); {disc}", points.join(", ")), &[&|t| poincare(ellipse(t)) * RADIUS]);

    // x² - y² = 0.28 leaves the disc at (±0.8, ±0.6).
    let branch = |side: f64| {
        move |t: f64| {
            poincare(DVec2::new(
                side * (0.28 + (0.6 * (t * FRAC_PI_2).sin()).powi(2)).sqrt(),
                0.6 * (t * FRAC_PI_2).sin(),
            )) * RADIUS
        }
    };
    assert_drawn(&format!("k = Conic(1, -1, -0.28, 0, 0, 0); {disc}"), &[&branch(1.0), &branch(-1.0)]);

    let (upright, level) = (geodesic(0.0, 0.5_f64.acos()), geodesic(FRAC_PI_2, 0.2_f64.acos()));
    assert_drawn(
        &format!("k = Conic(0, 0, 0.1, 1, -0.2, -0.5); {disc}"),
        &[&|t| upright(t) * RADIUS, &|t| level(t) * RADIUS],
    );
}

#[test]
fn loci_and_arcs_in_the_disc() {
    let disc = format!("View(Poincare); {WINDOW}");
    let limacon = |t: f64| DVec2::from_angle(t * PI) * (0.7 + 0.29 * (t * PI).cos());
    let script = format!("w = 0°; k = Locus(Rotate((0.7 + 0.29 * cos(w), 0), w), w); {disc}");
    assert_drawn(&script, &[&|t| poincare(limacon(t)) * RADIUS]);
    let arc = geodesic(FRAC_PI_2, 0.6_f64.acos());
    assert_drawn(
        &format!("w = Slider(-3, 3) near 0; k = Locus((w, 0.6), w); {disc}"),
        &[&|t| arc(t) * RADIUS],
    );
    let script = format!("k = CircumcircularArc((0.8, 0), (0, 0.8), (0, -0.8)); {disc}");
    assert_drawn(&script, &[&|t| DVec2::from_angle((t + 1.0) * 3.0 * TAU / 8.0) * 0.5 * RADIUS]);
}

/// Asserts that k tints evenly each pixel where `depth` is clearly positive, and none where it is clearly negative.
#[track_caller]
fn assert_filled(script: &str, depth: impl Fn(DVec2) -> f64) {
    let mut inside = 0;
    for ((x, y), found) in ink_of_k(&format!("{script}; {WINDOW}")) {
        let depth = depth(
            (UVec2::new(x, y).as_dvec2() + 0.5 - SIZE.as_dvec2() / 2.0) / DVec2::new(UNIT, -UNIT) / RADIUS,
        );
        inside += usize::from(depth > 0.02);
        let expected = if depth > 0.0 { 0.13 } else { 0.0 };
        assert!(
            depth.abs() < 0.02 || (found - expected).abs() < 0.012,
            "{script}: pixel ({x}, {y}) has ink {found:.2}"
        );
    }
    assert!(inside > 5000);
}

#[test]
fn a_polygon_is_filled_up_to_its_curved_sides_and_the_rim() {
    // The side x = 0.6 is the circle of radius 4/3 about (5/3, 0); the far corners are beyond the rim.
    let polygon = "k = Polygon((0.6, 0), (0.6, 5), (-5, 5), (-5, 0))";
    assert_filled(&format!("{polygon}; View(Poincare)"), |p| {
        p.y.min(1.0 - p.length()).min(p.distance(DVec2::X * 5.0 / 3.0) - 4.0 / 3.0)
    });
    // There the x axis is the unit circle, and that side the circle of radius 4/3 about (5/3, 0) again.
    assert_filled(&format!("{polygon}; View(HalfPlane)"), |p| {
        p.y.min(p.length() - 1.0).min(p.distance(DVec2::X * 5.0 / 3.0) - 4.0 / 3.0)
    });
}

#[test]
fn lines_and_horocycles_of_the_half_plane() {
    let plane = "View(HalfPlane); Window(-4, -0.25, 4, 4.25)";
    let middle = DVec2::Y * 2.0;
    let shown = |p: DVec2| (p - middle) * 4.0;
    // The rim's point (x, y) is at x / (1 - y) on the axis.
    let semicircle = |t: f64| shown(DVec2::X + DVec2::from_angle((t + 1.0) * FRAC_PI_2) * 2.0);
    assert_drawn(&format!("k = Line((-1, 0), (0.6, 0.8)); {plane}"), &[&semicircle]);
    assert_drawn(
        &format!("k = Line((1, 0), (0, 1)); {plane}"),
        &[&|t| shown(DVec2::new(1.0, 5.0 * t.abs()))],
    );
    assert_drawn(&format!("k = Conic(1, 2, 0, 0, 0, -2); {plane}"), &[&|t| shown(DVec2::new(5.0 * t, 1.0))]);
}

/// Asserts that a closed curve on the unit sphere and its antipode are strong on the near side and faint on the far.
#[track_caller]
fn assert_on_sphere(script: &str, curve: impl Fn(f64) -> DVec3) {
    let half = |side: f64| {
        let seen = |t: f64| curve(t).normalize().truncate() * RADIUS * side * curve(t).z.signum();
        // The jumps across the sphere are cut out.
        distances(&[&|t| if curve(t).z.abs() < 1e-2 * curve(t).length() { DVec2::NAN } else { seen(t) }])
    };
    let (near, far) = (half(1.0), half(-1.0));
    assert!(near.iter().filter(|&&distance| distance < 1.0).count() > 400);
    for ((((x, y), found), near), far) in ink_of_k(&format!("{script}; {WINDOW}")).zip(near).zip(far) {
        let expected = 1.0 - (1.0 - coverage(near, WIDTH)) * (1.0 - 0.2 * coverage(far, WIDTH));
        let from_rim = (UVec2::new(x, y).as_dvec2() + 0.5).distance(SIZE.as_dvec2() / 2.0) - RADIUS * UNIT;
        let allowed = if near < 3.0 { 0.25 } else { 0.06 };
        assert!(
            from_rim.abs() < 3.0 || (found - expected).abs() <= allowed,
            "{script}: pixel ({x}, {y}) has ink {found:.2}"
        );
    }
}

#[test]
fn a_line_is_a_great_circle_and_a_hyperbola_a_closed_curve() {
    let (first, second) = (DVec3::new(0.0, 0.5, 1.0), DVec3::new(2.0, 1.0, 0.0));
    let line = |t: f64| first * (t * PI).cos() + second * (t * PI).sin();
    assert_on_sphere("k = Line((0, 0.5), (2, 1.5)); View(Sphere)", line);
    let turn = DQuat::from_rotation_arc(DVec3::new(3.0, -1.0, 1.0).normalize(), DVec3::Z);
    assert_on_sphere("k = Line((0, 0.5), (2, 1.5)); View(Sphere); LookAt((3, -1))", |t| turn * line(t));
    let hyperbola = |t: f64| DVec3::new(1.0, (t * PI).sin() / 2.0, (t * PI).cos());
    assert_on_sphere("k = Conic(1, -4, -1, 0, 0, 0); View(Sphere); LookAt((3, -1))", |t| turn * hyperbola(t));
}

#[test]
fn the_sphere_is_shaded_from_the_upper_left() {
    let picture = draw(&format!("View(Sphere); {WINDOW}"));
    let [lit, middle, shaded, beside] =
        [-70, 0, 100, 130].map(|step: i32| ink(&picture, (320 + step) as u32, (180 + step) as u32));
    assert!(lit < middle && middle + 0.05 < shaded && beside == 0.0);
}

/// Projects a homogeneous point of a plane that leans back by 75°, as seen from one and a half half-heights away.
fn tilted(position: DVec3) -> DVec2 {
    let eye = 1.5 * f64::from(SIZE.y) / 2.0 / UNIT;
    let (sine, cosine) = 75_f64.to_radians().sin_cos();
    DVec2::new(position.x, position.y * cosine) / (position.z + position.y * sine / eye)
}

#[test]
fn parallels_meet_on_the_horizon_and_a_parabola_touches_it() {
    let vanishing = tilted(DVec3::new(1.0, 2.0, 0.0));
    assert_drawn("k = [0 : 0 : 1]; Tilt(75°)", &[&|t| DVec2::new(20.0 * t, vanishing.y)]);
    for offset in [-6.0, 0.0, 9.0] {
        let near = tilted(DVec3::new(offset, 0.0, 1.0));
        assert_drawn(
            &format!("k = Line(({offset}, 0), ({offset} + 1, 2)); Tilt(75°)"),
            &[&|t| vanishing.lerp(near, 9.0 * t)],
        );
    }
    assert_drawn("k = Ray((9, 0), (10, 2)); Tilt(75°)", &[&|t| vanishing.lerp(DVec2::X * 9.0, t.abs())]);
    let parabola = |t: f64| (t * FRAC_PI_2).sin_cos();
    let point = |(s, c): (f64, f64)| DVec3::new(8.0 * s * c, 8.0 * s * s - 4.0 * c * c, c * c);
    assert_drawn("k = Conic(1, 0, -32, 0, 0, -8); Tilt(75°)", &[&|t| tilted(point(parabola(t)))]);

    let picture = draw("Tilt(75°)");
    let row = (f64::from(SIZE.y) / 2.0 - vanishing.y * UNIT) as u32;
    let [sky, horizon, ground] = [row - 3, row, row + 3].map(|y| ink(&picture, 600, y));
    assert!(ground == 0.0 && sky > 0.02 && horizon > 0.25, "{sky} {horizon} {ground}");
}

#[test]
fn a_map_in_front_of_a_view_shows_the_images() {
    let map = "ViewMap(Projectivity((0, 0), (1, 0), (0, 1), (1, 1), (0, 0), (4, 0), (0, 8), (4, 4)))";
    // That is (x, y) ↦ (8x, 8y) / (1 + x).
    let image = |p: DVec2| 8.0 * p / (1.0 + p.x);
    assert_drawn(
        &format!("k = Circle((0.2, 0), 0.7); {map}"),
        &[&|t| image(DVec2::X * 0.2 + DVec2::from_angle(t * PI) * 0.7)],
    );
}

#[test]
fn the_dual_view_shows_a_point_as_a_line_and_a_conic_by_its_tangents() {
    let dual = "View(Dual); Window(-16, -9, 16, 9)";
    assert_drawn(&format!("k = (0.25, 0.5); {dual}"), &[&|t| DVec2::new(40.0 * t, -2.0 - 20.0 * t)]);
    assert_drawn(
        &format!("k = Conic(100, 25, -1, 0, 0, 0); {dual}"),
        &[&|t| DVec2::from_angle(t * PI) * DVec2::new(10.0, 5.0)],
    );
}

#[test]
fn each_view_keeps_to_its_own_pane() {
    let picture = draw(
        "k = [0 : 1 : 0]; c = Circle((0, 0), 10); View(Cartesian, Cartesian); HideIn(2, k); HideIn(1, c); Split(0.25)",
    );
    for (x, y) in pixels().filter(|&(x, _)| x.abs_diff(160) > 3) {
        let offset = UVec2::new(x, y).as_dvec2() + 0.5 - DVec2::new(400.0, 180.5);
        let distance = if x < 160 { offset.y.abs() } else { (offset.length() - 150.0).abs() };
        assert!(
            (ink(&picture, x, y) - coverage(distance, if x < 160 { 2.0 } else { 2.5 })).abs() < 0.25,
            "pixel ({x}, {y})"
        );
    }
}
