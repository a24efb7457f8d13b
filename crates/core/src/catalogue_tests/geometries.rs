//! Measures in each geometry, checked against its laws of cosines and its isometries.

use std::f64::consts::{PI, TAU};

use poncelet_math::Undefined;
use poncelet_ops::Value;

use crate::Figure;
use crate::testing::{Random, assert_at, assert_holds, assert_number, figure, run, value};

/// The argument of `UseGeometry`, and the curvature that it gives. The conics are an ellipse round the figure, and one with no real points.
const GEOMETRIES: [(&str, f64); 8] = [
    ("Euclidean", 0.0),
    ("Hyperbolic", -1.0),
    ("Elliptic", 1.0),
    ("-0.3", -0.3),
    ("0", 0.0),
    ("0.6", 0.6),
    ("Conic(1, 2, -3, 0.5, 0.3, 0)", -1.0),
    ("Conic(1, 2, 3, 0.5, 0.3, 0)", 1.0),
];

fn number(figure: &mut Figure, expression: &str) -> f64 {
    match value(figure, expression) {
        Value::Number(number) if number.value.im.abs() < 1e-9 => number.value.re,
        other => panic!("{expression} is {other:?}"),
    }
}

/// Returns figures with random points A to E in each geometry, each with its curvature.
fn figures() -> impl Iterator<Item = (Figure, f64)> {
    Random::trials(80).zip(GEOMETRIES.into_iter().cycle()).map(|(mut random, (geometry, curvature))| {
        let points = ["A", "B", "C", "D", "E"]
            .map(|name| format!("{name} = ({}, {})", random.real() / 10.0, random.real() / 10.0));
        (figure(&format!("UseGeometry({geometry}); {}", points.join("; "))), curvature)
    })
}

#[test]
fn triangles_obey_the_law_of_cosines_and_the_angle_sum() {
    for (mut f, curvature) in figures() {
        let [a, b, c] = ["B, C", "C, A", "A, B"].map(|ends| number(&mut f, &format!("Distance({ends})")));
        let angles =
            ["B, A, C", "C, B, A", "A, C, B"].map(|corner| number(&mut f, &format!("Angle({corner})")));
        let [x, y, z] = [a, b, c].map(|side| side * curvature.abs().sqrt());
        let residual = match curvature {
            0.0 => b * b + c * c - 2.0 * b * c * angles[0].cos() - a * a,
            ..0.0 => y.cosh() * z.cosh() - y.sinh() * z.sinh() * angles[0].cos() - x.cosh(),
            _ => y.cos() * z.cos() + y.sin() * z.sin() * angles[0].cos() - x.cos(),
        };
        assert!(residual.abs() < 1e-10, "{residual} at curvature {curvature}");
        let excess = angles.iter().map(|angle| angle.min(TAU - angle)).sum::<f64>() - PI;
        assert_number(&mut f, &format!("Area(Polygon(A, B, C)) * {curvature}"), excess);
        let disc = match curvature {
            0.0 => PI * c * c,
            ..0.0 => TAU * (1.0 - z.cosh()) / curvature,
            _ => TAU * (1.0 - z.cos()) / curvature,
        };
        assert_number(&mut f, "Area(Circle(A, B))", disc);
    }
}

#[test]
fn isometries_keep_every_measure() {
    for (mut f, _) in figures() {
        for map in [
            "Rotation(50°, D)",
            "Reflection(D)",
            "Translation(D, E)",
            "Compose(Reflection(Line(D, E)), Reflection(Line(A, E)))",
        ] {
            run(&mut f, &format!("T = {map}; A' = Map(A, T); B' = Map(B, T); C' = Map(C, T)"));
            for measure in
                ["Distance(A, B)", "Distance(A, Line(B, C))", "Angle(A, B, C)", "Area(Polygon(A, B, C))"]
            {
                let primed = measure.replace("(A", "(A'").replace('B', "B'").replace('C', "C'");
                let [before, after] = [measure, &primed].map(|expression| number(&mut f, expression));
                // An image that has passed through infinity is seen from the other side.
                assert!((before - after).abs() < 1e-8, "{measure} under {map}: {before}, {after}");
            }
            assert_holds(
                &mut f,
                &["Map(Circle(A, B), T) == Circle(A', B')", "Map(Midpoint(A, B), T) == Midpoint(A', B')"],
            );
        }
        assert_number(&mut f, "Angle(A, D, Rotate(A, 50°, D))", 50_f64.to_radians());
        assert_holds(&mut f, &["Translate(D, Vector(D, E)) == E"]);
    }
}

#[test]
fn metric_constructions_measure_as_they_should() {
    for (mut f, _) in figures() {
        run(
            &mut f,
            "l = Line(A, B); e = Ellipse(A, B, C); h = Hyperbola(A, B, C); p = Parabola(C, l); c = Circle(A, B)",
        );
        run(
            &mut f,
            "X = Point(e) near D; Y = Point(h) near C; Z = Point(p) near Midpoint(C, A); W = Point(PerpendicularBisector(A, B)) near D",
        );
        run(
            &mut f,
            "V = Point(AngleBisector(B, A, C)) near D; m = LineAtAngle(C, l, 80°); G = Point(c) near D; F = Focus(e) near A",
        );
        assert_holds(
            &mut f,
            &[
                "Distance(X, A) + Distance(X, B) == Distance(C, A) + Distance(C, B)",
                "abs(Distance(Y, A) - Distance(Y, B)) == abs(Distance(C, A) - Distance(C, B))",
                "Distance(Z, C) == Distance(Z, l)",
                "Distance(W, A) == Distance(W, B)",
                "Distance(V, l) == Distance(V, Line(A, C))",
                "Angle(l, m) == 80°",
                "Distance(G, A) == Radius(c)",
                "Radius(Compass(A, B, D)) == Distance(A, B)",
                "Distance(C, c) == abs(Distance(C, A) - Radius(c))",
                "F == A",
                "Center(e) == Midpoint(A, B)",
                "Axes(e) == l",
                "Center(c) == A",
                "AreConcyclic(B, G, Reflect(B, A), Rotate(B, 1, A))",
                "Reflect(G, c) == G",
                "Reflect(Reflect(G, Circle(A, Midpoint(A, B))), Circle(A, Midpoint(A, B))) == G",
            ],
        );
    }
}

#[test]
fn a_figure_passes_through_the_euclidean_one_as_the_curvature_does() {
    let script = "A = (0.1, -0.5); B = (0.6, 0.4); C = (-0.5, 0.2); M = Midpoint(A, B); c = Circle(A, B, C); \
        P = Intersect(PerpendicularBisector(A, C), Circle(M, 0.6)) near (-1, -1); Q = Intersect(AngleBisector(B, A, C), c) near (0, 1); \
        O = Center(c); F = Focus(Ellipse(A, M, C)) near M; R = Rotate(P, 70°, O)";
    let mut flat = figure(script);
    let mut curved = figure(&format!("K = Slider(-1, 1) near -1; UseGeometry(K); {script}"));
    let positions = |f: &mut Figure| {
        ["M", "P", "Q", "O", "F", "R"]
            .map(|name| value(f, name).position().unwrap_or_else(|| panic!("{name}")))
    };
    let start = positions(&mut curved);
    let mut before = start;
    for step in -19..=20 {
        run(&mut curved, &format!("Drag(K, {step} / 20)"));
        let now = positions(&mut curved);
        assert!((0..6).all(|k| now[k].distance(before[k]) < 0.05), "at {step}: {before:?}, {now:?}");
        assert!(step != 0 || (0..6).all(|k| now[k].distance(positions(&mut flat)[k]) < 1e-9));
        before = now;
    }
    run(&mut curved, "Drag(K, -1)");
    assert!((0..6).all(|k| positions(&mut curved)[k].distance(start[k]) < 1e-9));
}

#[test]
fn affine_geometry_has_parallels_and_midpoints_but_no_measure() {
    let mut f =
        figure("h = [0 : 1 : -6]; UseGeometry(h); A = (0, 0); B = (0, 4); l = Line((3, 0), Line(A, B))");
    assert_at(&mut f, "Intersect(l, h)", [0.0, 6.0]);
    assert_holds(
        &mut f,
        &["Midpoint(A, B) == HarmonicConjugate(A, B, (0, 6))", "AreParallel(l, Line(A, B))"],
    );
    assert_holds(&mut f, &["Translate(A, Vector(A, Midpoint(A, B))) == Dilate(B, 0.5, A)"]);
    for measured in
        ["Distance(A, B)", "Circle(A, B)", "PerpendicularLine(A, l)", "AngleBisector(l, h)", "Circle(A)"]
    {
        assert_eq!(value(&mut f, measured), Value::Undefined(Undefined::Affine), "{measured}");
    }
    run(&mut f, "UseGeometry(Hyperbolic)");
    assert_eq!(value(&mut f, "Dilate((0.1, 0), 2, A)"), Value::Undefined(Undefined::Curved));
}

#[test]
fn an_object_keeps_its_geometry_and_the_absolute_can_be_redefined() {
    let mut f = figure(
        "O = (0, 0); P = (3, 0); c = Circle(O, 5); UseGeometry(c); d = Distance(O, P); UseGeometry(Euclidean); e = Distance(O, P)",
    );
    run(&mut f, "UseGeometry(c); c = Circle(O, 6)");
    assert_number(&mut f, "d", 0.5_f64.atanh());
    assert_number(&mut f, "e", 3.0);
    run(&mut f, "Delete(c)");
    assert_number(&mut f, "Distance(O, P)", 3.0);
    run(&mut f, "Undo()");
    assert_holds(&mut f, &["Distance(O, P) == d"]);
    assert!(f.run("UseGeometry(O)").unwrap_err().to_string().contains("only a conic, a line or a number"));
}

#[test]
fn large_circles_and_long_segments_measure_truly() {
    let mut f = figure("UseGeometry(Hyperbolic); A = (0.1, 0.2); c = Circle(A, 7)");
    assert_at(&mut f, "Center(c)", [0.1, 0.2]);
    assert!((number(&mut f, "Radius(c)") - 7.0).abs() < 1e-7);
    assert!((number(&mut f, "Area(c)") / (TAU * (7_f64.cosh() - 1.0)) - 1.0).abs() < 1e-3);
    run(&mut f, "UseGeometry(Elliptic)");
    assert_number(&mut f, "Distance(Segment((3, 0), (-3, 0)))", 2.0 * 3_f64.atan());
    assert_number(&mut f, "Distance((3, 0), (-3, 0))", PI - 2.0 * 3_f64.atan());
}
