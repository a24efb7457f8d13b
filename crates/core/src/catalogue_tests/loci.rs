//! Loci and envelopes, checked against the equations and the parametric forms of known curves.

use std::f64::consts::{SQRT_2, TAU};

use glam::DVec2;
use poncelet_math::Undefined;
use poncelet_ops::Value;

use crate::Figure;
use crate::testing::{assert_holds, figure, run, value};

const TOLERANCE: f64 = 1e-3;
const RADIUS: f64 = 12.0;

fn distance_to_edge(position: DVec2, [from, to]: [DVec2; 2]) -> f64 {
    from.lerp(to, ((position - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0))
        .distance(position)
}

/// Asserts that the locus `k` is the whole of a curve within `RADIUS`, and nothing else. The curve is given both by
/// its equation and by a parametrisation over 0..2π. Returns the number of polylines.
#[track_caller]
fn assert_traces(f: &mut Figure, equation: impl Fn(DVec2) -> f64, curve: impl Fn(f64) -> DVec2) -> usize {
    let Value::Locus(locus) = value(f, "k") else { panic!("k is {:?}", value(f, "k")) };
    let polylines = locus.polylines(DVec2::ZERO, RADIUS, TOLERANCE);
    let edges = Vec::from_iter(polylines.iter().flat_map(|polyline| polyline.array_windows::<2>().copied()));
    let distance_estimate = |position: DVec2| {
        let gradient = [DVec2::X, DVec2::Y].map(|direction| {
            let rise = |step: f64| (equation(position + direction * step) - equation(position)).abs();
            rise(1e-3).max(rise(-1e-3)) / 1e-3
        });
        equation(position).abs() / DVec2::from(gradient).length().max(1e-3)
    };
    for &[from, to] in edges.iter().filter(|[from, to]| from.length().max(to.length()) < RADIUS) {
        assert!(
            distance_estimate(from) < 1e-5 && distance_estimate(from.midpoint(to)) < 1.2 * TOLERANCE,
            "the edge from {from} to {to} is off"
        );
    }
    for position in (0..300)
        .map(|k| curve((f64::from(k) + 0.3) / 300.0 * TAU))
        .filter(|position| position.length() < RADIUS)
    {
        assert!(
            edges.iter().any(|&edge| distance_to_edge(position, edge) < 1.2 * TOLERANCE),
            "{position} is missed"
        );
    }
    assert!(edges.len() < 3000, "{} edges", edges.len());
    polylines.len()
}

#[test]
fn watts_linkage_draws_the_whole_lemniscate() {
    let mut f = figure(&format!(
        "A = Point(Circle((-1, 0), {SQRT_2})) near (0.3, 0.5); B = Intersect(Circle(A, 2), Circle((1, 0), {SQRT_2})) near (1, -1.4); k = Locus(Midpoint(A, B), A)"
    ));
    let lemniscate = |t: f64| DVec2::new(1.0, t.sin()) * SQRT_2 * t.cos() / (1.0 + t.sin().powi(2));
    assert_eq!(
        assert_traces(&mut f, |p| p.length_squared().powi(2) - 2.0 * (p.x * p.x - p.y * p.y), lemniscate),
        1
    );
}

#[test]
fn a_ladder_draws_a_whole_ellipse_and_envelops_an_astroid() {
    let mut f = figure(
        "r = 4; Y = Point([1 : 0 : 0]) near (0, 2); X = Intersect(Circle(Y, r), [0 : 1 : 0]) near (3, 0); k = Locus(Dilate(X, 0.75, Y), Y)",
    );
    for length in [4.0, 8.0] {
        run(&mut f, &format!("Drag(r, {length})"));
        let half = DVec2::new(0.75, 0.25) * length;
        assert_eq!(
            assert_traces(&mut f, |p| (p / half).length_squared() - 1.0, |t| DVec2::from_angle(t) * half),
            1
        );
    }
    run(&mut f, "k = Envelope(Line(X, Y), Y)");
    assert_traces(
        &mut f,
        |p| p.abs().min_element() - (4.0 - p.abs().max_element().powf(2.0 / 3.0)).max(0.0).powf(1.5),
        |t| DVec2::from_angle(t).map(|x| 8.0 * x.powi(3)),
    );
}

#[test]
fn a_locus_is_broken_at_infinity() {
    for script in [
        "t = 2; k = Locus((t, 1 / t), t)",
        "P = Point(Circle((0, 0), 1)); k = Locus((y(P) / x(P), x(P) / y(P)), P)",
        "l = Line((0, 0)); k = Locus((x(Intersect(l, [0 : 1 : -1])), y(Intersect(l, [1 : 0 : -1]))), l)",
    ] {
        let branches = assert_traces(
            &mut figure(script),
            |p| p.x * p.y - 1.0,
            |t| DVec2::new((t / 2.0).tan(), 1.0 / (t / 2.0).tan()),
        );
        assert_eq!(branches, 2, "{script}");
    }
}

#[test]
fn a_locus_takes_as_many_laps_as_its_figure_needs() {
    let mut f = figure(
        "O = (0, 0); c = Circle(O, 3); P = Point(c); k = Locus(Intersect(AngleBisector((1, 0), O, P), c) near (3, 1), P)",
    );
    assert_eq!(assert_traces(&mut f, |p| p.length() - 3.0, |t| DVec2::from_angle(t) * 3.0), 1);
}

#[test]
fn folded_paper_envelops_a_parabola_and_a_conic_about_its_foci() {
    let mut f = figure("F = (0, 1); P = Point([0 : 1 : 1]); k = Envelope(PerpendicularBisector(F, P), P)");
    assert_eq!(
        assert_traces(&mut f, |p| p.y - p.x * p.x / 4.0, |t| DVec2::new(2.0 * t - 6.0, (t - 3.0).powi(2))),
        1
    );
    run(&mut f, "F = (4, 0); P = Point(Circle((-4, 0), 10))");
    let half = DVec2::new(5.0, 3.0);
    assert_eq!(
        assert_traces(&mut f, |p| (p / half).length_squared() - 1.0, |t| DVec2::from_angle(t) * half),
        1
    );
}

#[test]
fn drivers_with_ends_corners_and_curves_of_their_own() {
    let mut f = figure("w = Slider(0°, 180°); k = Locus((cos(w), sin(w)), w)");
    assert_eq!(assert_traces(&mut f, |p| p.length() - 1.0 - p.y.min(0.0), |t| DVec2::from_angle(t / 2.0)), 1);
    run(&mut f, "P = Point(Polygon((2, 0), (0, 2), (-2, 0), (0, -2))); k = Locus(Dilate(P, 2), P)");
    assert_traces(
        &mut f,
        |p| p.abs().element_sum() - 4.0,
        |t| DVec2::from_angle(t) * 4.0 / DVec2::from_angle(t).abs().element_sum(),
    );
    run(&mut f, "P = Point(Cubic(1, 0, 0, 0, 0, 0, -1, 0, 0, 1)); k = Locus(Reflect(P, [1 : 0 : 0]), P)");
    assert_traces(
        &mut f,
        |p| p.y * p.y + p.x.powi(3) - 1.0,
        |t| DVec2::new((1.0 - (2.0 * t - 6.0).powi(2)).cbrt(), 2.0 * t - 6.0),
    );
    run(&mut f, "c = Circle((0, 0)); k = Locus(Intersect(c, Line((0, 3), (1, 3))) near (1, 3), c)");
    assert_traces(&mut f, |p| p.y - 3.0, |t| DVec2::new(3.0 * t - 9.0, 3.0));
}

#[test]
fn a_point_on_a_locus_is_on_the_curve_and_drives_another() {
    let mut f = figure(
        "M = (2, 0); P = Point(Circle((0, 0), 4)); g = Locus(Midpoint(P, M), P); Q = Point(g) near (1, 9); k = Locus(Reflect(Q, (0, 0)), Q)",
    );
    run(&mut f, "Drag(M, (4, 0)); Drag(Q, (9, 9))");
    assert_holds(&mut f, &["Distance(Q, (2, 0)) == 2", "IsOn(Q, g)"]);
    assert_traces(
        &mut f,
        |p| p.distance([-2.0, 0.0].into()) - 2.0,
        |t| DVec2::from_angle(t) * 2.0 - DVec2::X * 2.0,
    );
}

#[test]
fn a_locus_says_what_is_wrong_with_its_driver() {
    let mut f = figure("A = (0, 0); P = Point(Circle(A, 1))");
    assert_eq!(value(&mut f, "Locus(P, A)"), Value::Undefined(Undefined::NoDriver));
    assert_eq!(value(&mut f, "Locus(A, P)"), Value::Undefined(Undefined::NotDriven));
}

#[test]
fn a_locus_goes_on_after_its_whole_construction_has_been_to_infinity() {
    let mut f = figure(
        "O = (0, 0); P = Point([1 : 0 : -1]) near (1, 2); k = Locus(Intersect(Line(O, P), Circle(P, 2)) near (2, 4), P)",
    );
    let conchoid = |t: f64| DVec2::from_angle(t) * (2.0 + 1.0 / t.cos());
    assert_eq!(
        assert_traces(&mut f, |p| (p.x - 1.0).powi(2) * p.length_squared() - 4.0 * p.x * p.x, conchoid),
        2
    );
    run(
        &mut f,
        "P = Point([1 : 0 : 0]) near (0, 1); k = Locus(Intersect(Line((-2, 0), P), Circle(P, O)) near (1, 1.5), P)",
    );
    let strophoid = |t: f64| DVec2::from_angle(t) * -2.0 * (2.0 * t).cos() / t.cos();
    assert_traces(&mut f, |p| p.y * p.y * (2.0 - p.x) - p.x * p.x * (2.0 + p.x), strophoid);
}
