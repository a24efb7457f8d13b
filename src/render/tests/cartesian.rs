//! Lines, curves, areas and points in the Cartesian view.

use std::f64::consts::TAU;

use glam::{DVec2, UVec2};
use poncelet_core::testing::Random;

use super::{SIZE, UNIT, assert_drawn, draw, ink, pixels};

/// Returns the statement for the conic αu² + βv² + γu + δ = 0, where u and v run along axes rotated by an
/// angle about a centre, and the map from (u, v) to world coordinates.
fn rotated_conic(
    [alpha, beta, gamma, delta]: [f64; 4],
    centre: DVec2,
    angle: f64,
) -> (String, impl Fn(f64, f64) -> DVec2) {
    let (p, q) = (DVec2::from_angle(angle), DVec2::from_angle(angle).perp());
    let (u, v) = (-p.dot(centre), -q.dot(centre));
    let square = alpha * p * p + beta * q * q;
    let linear = (2.0 * alpha * u + gamma) * p + 2.0 * beta * v * q;
    let mixed = 2.0 * (alpha * p.x * p.y + beta * q.x * q.y);
    let constant = alpha * u * u + beta * v * v + gamma * u + delta;
    let statement =
        format!("k = Conic({}, {}, {constant}, {mixed}, {}, {})", square.x, square.y, linear.x, linear.y);
    (statement, move |u, v| centre + p * u + q * v)
}

/// The centres and angles at which each conic is tried.
const POSES: [(DVec2, f64); 3] =
    [(DVec2::ZERO, 0.0), (DVec2::new(1.3, -0.7), 0.4), (DVec2::new(-9.0, 4.0), TAU / 8.0)];

#[test]
fn ellipses_however_thin() {
    for (b, (centre, angle)) in
        [5.0, 0.3, 0.05, 1e-3, 1e-5].into_iter().flat_map(|b| POSES.map(|pose| (b, pose)))
    {
        let (script, position) = rotated_conic([1.0 / 144.0, 1.0 / (b * b), 0.0, -1.0], centre, angle);
        assert_drawn(&script, &[&|t| position(12.0 * (t * TAU / 2.0).cos(), b * (t * TAU / 2.0).sin())]);
    }
}

#[test]
fn a_thin_ellipse_through_five_points() {
    let position = |t: f64| {
        DVec2::new(2.0, 1.0) + DVec2::from_angle(0.5).rotate(DVec2::new(10.0 * t.cos(), 0.002 * t.sin()))
    };
    let points = [0.2, 1.4, 2.7, 4.0, 5.3].map(|t| format!("({}, {})", position(t).x, position(t).y));
    assert_drawn(&format!("k = Conic({})", points.join(", ")), &[&|t| position(t * TAU / 2.0)]);
}

#[test]
fn both_branches_of_a_hyperbola_however_near_its_asymptotes() {
    let sizes = [(3.0, 2.0), (0.1, 0.1), (1e-3, 1e-3), (2.0, 0.02), (0.02, 2.0)];
    for ((a, b), (centre, angle)) in sizes.into_iter().flat_map(|size| POSES.map(|pose| (size, pose))) {
        let (script, position) = rotated_conic([1.0 / (a * a), -1.0 / (b * b), 0.0, -1.0], centre, angle);
        let branch = |side: f64, t: f64| position(side * a * (t * 11.5).cosh(), b * (t * 11.5).sinh());
        assert_drawn(&script, &[&|t| branch(1.0, t), &|t| branch(-1.0, t)]);
    }
}

#[test]
fn parabolas() {
    for (width, (centre, angle)) in
        [40.0, 2.0, 1e-3].into_iter().flat_map(|width| POSES.map(|pose| (width, pose)))
    {
        let (script, position) = rotated_conic([0.0, 1.0, -width, 0.0], centre, angle);
        assert_drawn(&script, &[&|t| position(40.0 * t * t, t * (40.0 * width).sqrt())]);
    }
}

#[test]
fn line_pairs_crossing_parallel_and_double() {
    for (centre, angle) in POSES {
        for slope in [1.0, 0.02] {
            let (script, position) = rotated_conic([slope * slope, -1.0, 0.0, 0.0], centre, angle);
            assert_drawn(
                &script,
                &[&|t| position(40.0 * t, 40.0 * t * slope), &|t| position(40.0 * t, -40.0 * t * slope)],
            );
        }
        for distance in [2.0, 0.06, 0.0] {
            let (script, position) = rotated_conic([0.0, 1.0, 0.0, -distance * distance], centre, angle);
            assert_drawn(&script, &[&|t| position(40.0 * t, distance), &|t| position(40.0 * t, -distance)]);
        }
    }
    assert_drawn(
        "k = Conic((1, 1), (2, 2), (4, 4), (3, 0), (3, 5))",
        &[&|t| DVec2::splat(20.0 * t), &|t| DVec2::new(3.0, 20.0 * t)],
    );
}

#[test]
fn circles_from_a_point_to_a_line() {
    for radius in [0.0, 0.04, 0.2, 6.0] {
        assert_drawn(
            &format!("k = Circle((4, 3), {radius})"),
            &[&|t| DVec2::new(4.0, 3.0) + DVec2::from_angle(t * TAU / 2.0) * radius],
        );
    }
    for offset in [0.0, 1e-13, 1e-7] {
        assert_drawn(
            &format!("k = Circle((0, 1), (2, 2 + {offset}), (4, 3))"),
            &[&|t| DVec2::new(20.0 * t, 1.0 + 10.0 * t)],
        );
    }
}

#[test]
fn conics_at_a_zoom_of_a_million() {
    const ZOOM: f64 = 1e6;
    let window = |at: DVec2| {
        format!(
            "Window({}, {}, {}, {})",
            at.x - 16.0 / ZOOM,
            at.y - 9.0 / ZOOM,
            at.x + 16.0 / ZOOM,
            at.y + 9.0 / ZOOM
        )
    };
    for centre in [DVec2::new(1.0, 2.0), DVec2::new(10_000.0, 20_000.0)] {
        for (radius, angle) in [(5.0, 0.9), (1.0 / 72.0, 4.0), (300.0, 0.0), (1e-5, 2.0)] {
            let on_circle = |turn: f64| DVec2::from_angle(turn) * radius;
            let script = format!(
                "k = Circle(({}, {}), {radius}); {}",
                centre.x,
                centre.y,
                window(centre + on_circle(angle))
            );
            let arc = (30.0 / ZOOM / radius).min(TAU / 2.0);
            assert_drawn(&script, &[&|t| (on_circle(angle + t * arc) - on_circle(angle)) * ZOOM]);
        }
    }
    let branch = |side: f64, t: f64| DVec2::new((t * 4.0).exp(), (-t * 4.0).exp()) * side;
    assert_drawn(
        &format!("k = Conic(0, 0, -1e-12, 1, 0, 0); {}", window(DVec2::ZERO)),
        &[&|t| branch(1.0, t), &|t| branch(-1.0, t)],
    );
}

#[test]
fn cubics_smooth_with_an_oval_a_node_or_a_cusp_and_as_three_lines() {
    let at = DVec2::new;
    assert_drawn(
        "k = Cubic(0.05, 0, 0, 0, 0, 0, 0, -1.5, -1, 0)",
        &[&|t| at(9.0 * t, 36.45 * t.powi(3) - 13.5 * t)],
    );
    // 9y² = x³ - 36x.
    let height = |x: f64, side: f64| at(x, ((x.powi(3) - 36.0 * x).max(0.0).sqrt() / 3.0).copysign(side));
    let oval = |t: f64| height(3.0 * (t * TAU / 2.0).cos() - 3.0, t);
    assert_drawn("k = Cubic(1, 0, 0, 0, 0, 0, -9, -36, 0, 0)", &[&oval, &|t| height(6.0 + 9.0 * t * t, t)]);
    assert_drawn(
        "k = Cubic(1, 0, 0, 0, 9, 0, -9, 0, 0, 0)",
        &[&|t| at(25.0 * t * t - 9.0, 5.0 * t * (25.0 * t * t - 9.0) / 3.0)],
    );
    assert_drawn(
        "k = Cubic(1, 0, 0, 0, 0, 0, -9, 0, 0, 0)",
        &[&|t| at(16.0 * t * t, 64.0 * t.powi(3) / 3.0)],
    );
    let lines: [&dyn Fn(f64) -> DVec2; 3] =
        [&|t| at(0.0, 20.0 * t), &|t| at(20.0 * t, 0.0), &|t| at(20.0 * t, 5.0 - 20.0 * t)];
    assert_drawn("k = Cubic(0, 1, 1, 0, 0, -5, 0, 0, 0, 0)", &lines);
}

#[test]
fn arcs_and_loci() {
    assert_drawn(
        "k = CircumcircularArc((5, 0), (-3, 4), (0, -5))",
        &[&|t| DVec2::from_angle((t + 1.0) * 3.0 * TAU / 8.0) * 5.0],
    );
    let limacon = |t: f64| DVec2::from_angle(t * TAU / 2.0) * (6.0 + 2.5 * (t * TAU / 2.0).cos());
    assert_drawn("w = 0°; k = Locus(Rotate((6 + 2.5 * cos(w), 0), w), w)", &[&limacon]);
}

#[test]
fn circles_that_touch_do_not_cross_at_a_zoom_of_a_million() {
    let contact = DVec2::new(0.0, 0.5).lerp(DVec2::new(1.0 / 6.0, 1.0 / 72.0), 36.0 / 37.0);
    for shift in [0.0, 3e-7, 6e-7] {
        let [low, high] = [-1e-6, 1e-6].map(|side| contact + DVec2::new(16.0, 9.0) * side + shift);
        let window = format!("Window({}, {}, {}, {})", low.x, low.y, high.x, high.y);
        let [large, small] = ["(0, 1 / 2), 1 / 2", "(1 / 6, 1 / 72), 1 / 72"]
            .map(|circle| draw(&format!("Circle({circle}); {window}")));
        // Here they are less than a quarter of a pixel apart, all across the picture.
        assert!(pixels().all(|(x, y)| (ink(&large, x, y) - ink(&small, x, y)).abs() < 0.25));
        assert!(pixels().filter(|&(x, y)| ink(&large, x, y) > 0.9).count() > 600);
    }
}

#[test]
fn rectangular_hyperbolas_on_both_sides_of_their_line_pair() {
    for product in [0.01_f64, 1e-6, -1e-6] {
        let size = product.abs().sqrt();
        let branch = |side: f64, t: f64| {
            DVec2::new((t * 10.0).exp(), (-t * 10.0).exp() * product.signum()) * side * size
        };
        assert_drawn(
            &format!("k = Conic(0, 0, {}, 1, 0, 0)", -product),
            &[&|t| branch(1.0, t), &|t| branch(-1.0, t)],
        );
    }
    assert_drawn("k = Conic(0, 0, 0, 1, 0, 0)", &[&|t| DVec2::X * 20.0 * t, &|t| DVec2::Y * 20.0 * t]);
}

#[test]
fn random_ellipses() {
    for mut random in Random::trials(25) {
        let a = random.real().abs() + 3.0;
        let b = 10_f64.powf(random.real() * 0.3 - 0.5);
        let (script, position) =
            rotated_conic([1.0 / (a * a), 1.0 / (b * b), 0.0, -1.0], random.position(), random.real());
        assert_drawn(&script, &[&|t| position(a * (t * TAU / 2.0).cos(), b * (t * TAU / 2.0).sin())]);
    }
}

#[test]
fn lines_rays_and_segments() {
    let along = |t: f64| DVec2::new(-3.0, 1.0) + DVec2::new(7.0, 2.0) * t;
    assert_drawn("k = Segment((-3, 1), (4, 3))", &[&|t| along(t.abs())]);
    assert_drawn("k = Ray((-3, 1), (4, 3))", &[&|t| along(9.0 * t.abs())]);
    assert_drawn("k = Line((-3 + 7e9, 1 + 2e9), (4, 3))", &[&|t| along(9.0 * t)]);
}

#[test]
fn a_concave_polygon_is_filled_evenly_and_only_inside() {
    let picture = draw("t = Polygon((-8, -8), (1e9, -8), (1e9, 0), (0, 0), (0, 8), (-8, 8))");
    for (x, y) in pixels() {
        let position = (UVec2::new(x, y).as_dvec2() + 0.5 - SIZE.as_dvec2() / 2.0) / DVec2::new(UNIT, -UNIT);
        let depth = (position.x + 8.0).min(8.0 - position.y.abs()).min(-position.min_element());
        if depth.abs() > 0.15 {
            assert!(
                (ink(&picture, x, y) - if depth > 0.0 { 0.13 } else { 0.0 }).abs() < 0.01,
                "pixel ({x}, {y})"
            );
        }
    }
}

#[test]
fn points_differ_by_shape_and_carry_labels() {
    let script =
        "A = (-8, 0); l = [0 : 1 : 0]; Hide(l); B = Point(l) near (0, 0); C = Midpoint((8, 1), (8, -1))";
    let picture = draw(script);
    let is_inked = |x, y| ink(&picture, x, y) > 0.5;
    // The middle, and further out than a disc reaches.
    let look = |x| [is_inked(x, 180), is_inked(x + 7, 180)];
    assert_eq!([160, 320, 480].map(look), [[true, false], [true, true], [false, false]]);
    assert!(is_inked(484, 180));
    let (picture, bare) = (draw("A = (-8, 0)"), draw("A = (-8, 0); ShowLabel(A, false)"));
    let label: Vec<_> = pixels().filter(|&(x, y)| ink(&picture, x, y) - ink(&bare, x, y) > 0.5).collect();
    assert!(label.len() > 25 && label.iter().all(|&(x, y)| x.abs_diff(160) < 32 && y.abs_diff(180) < 32));
}

#[test]
fn draw_calls_do_not_grow_with_the_figure() {
    let cell = |k| {
        format!("P{k} = (sin({k}) * 9, cos(7 * {k}) * 7); Circle(P{k}, 1); Polygon(P{k}, (0, 0), (1, 0));")
            + if k % 100 == 0 { "Cubic(1, 0, 0, 0, 0, 0, -1, 0, 0, 9);" } else { "" }
    };
    let calls = [1, 2000].map(|count| draw(&String::from_iter((0..count).map(cell))).draw_calls);
    assert_eq!(calls, [6, 6]);
}
