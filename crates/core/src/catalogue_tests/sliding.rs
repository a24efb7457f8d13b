//! Objects that slide: points on paths, and lines and circles with one degree of freedom.

use std::f64::consts::TAU;

use glam::DVec2;
use poncelet_ops::table::SAMPLE_FIGURE;

use crate::testing::{assert_at, assert_holds, assert_number, figure, run, value};

#[test]
fn a_point_can_be_put_anywhere_on_any_conic() {
    let cases = [
        ("Circle((1, 1), 5)", [4.0, 5.0]),
        ("Conic((1, 1), (2, 0.5), (4, 0.25), (-1, -1), (0.5, 2))", [-2.0, -0.5]),
        ("Conic((1, 1), (2, 0.5), (4, 0.25), (-1, -1), (0.5, 2))", [1.0, 1.0]),
        ("Conic((1, 0), (2, 0), (3, 0), (0, 1), (0, 2))", [7.0, 0.0]),
        ("Conic((1, 0), (2, 0), (3, 0), (0, 1), (0, 2))", [0.0, -7.0]),
        ("Conic(1, 0, 0, 0, 0, -1)", [-3.0, 9.0]),
        ("Conic(0, 0, 0, 1, 0, 0)", [3.0, 0.0]),
        ("Circle((0, 0), (1, 1), (2, 2))", [5.0, 5.0]),
    ];
    for (conic, position @ [x, y]) in cases {
        let mut f =
            figure(&format!("k = {conic}; P = Point(k) near ({x}, {y}); Q = Point(k); Drag(Q, ({x}, {y}))"));
        assert_at(&mut f, "P", position);
        assert_at(&mut f, "Q", position);
    }
}

#[test]
fn a_point_on_a_conic_does_not_creep() {
    let mut f =
        figure("A = (5, 0); k = Conic(A, (0, 3), (-5, 0), (0, -3), (4, 1.8)); P = Point(k) near (-3, 2.4)");
    for _ in 0..1000 {
        run(&mut f, "Drag(A, (9, 4), (-1, 0.3), (5, 0))");
    }
    assert_at(&mut f, "P", [-3.0, 2.4]);
}

#[test]
fn whatever_slides_is_where_it_was_when_its_path_comes_back() {
    let mut f = figure(SAMPLE_FIGURE);
    run(
        &mut f,
        "e = Cubic(A, B, C, D, E, (2, -2), (3, 1), (-2, -1), (6, 5)); locus = Locus(Midpoint(P, C), P)",
    );
    let definitions = [
        "Point(m)",
        "Point(s)",
        "Point(Ray(B, C))",
        "Point(t)",
        "Point(k)",
        "Point(e)",
        "Point(locus)",
        "Point(CircumcircularArc(A, C, D))",
        "Point(Ellipse(A, C, D))",
        "Point(Hyperbola(A, C, D))",
        "Point(Parabola(C, n))",
        "Point(Reflect(k, n))",
        "Point(Map(k, U))",
        "Line(C)",
        "Tangent(k)",
        "LineAtAngle(m, 50°)",
        "Circle(C)",
    ];
    for definition in definitions {
        run(&mut f, &format!("Y = {definition} near (2, 3.5)"));
        let before = value(&mut f, "Y");
        run(&mut f, "Drag(C, (1.001, 3.001))");
        let nudged = value(&mut f, "Y");
        let [here, there] =
            [&before, &nudged].map(|value| value.position().or(value.nearest_position(DVec2::ZERO)).unwrap());
        assert!(here != there && here.distance(there) < 0.02, "{definition} went from {here} to {there}");
        run(&mut f, "Drag(C, (2, 5), (-3, 4), (1, 3))");
        assert!(value(&mut f, "Y").is_same(&before), "{definition}");
        run(&mut f, "Delete(Y)");
    }
}

#[test]
fn a_point_dragged_round_a_triangle_reaches_every_position() {
    let corners = [[0.0, 0.0], [6.0, 0.0], [1.0, 4.0]].map(DVec2::from);
    let mut f = figure("t = Polygon((0, 0), (6, 0), (1, 4)); P = Point(t) near (0, 0)");
    for step in 0..=60 {
        let position = corners[step / 20 % 3].lerp(corners[(step / 20 + 1) % 3], (step % 20) as f64 / 20.0);
        run(&mut f, &format!("Drag(P, ({}, {}))", position.x, position.y));
        assert_at(&mut f, "P", position.into());
    }
}

#[test]
fn a_point_turns_with_its_circle_and_counts_its_laps() {
    let mut f = figure(
        "O = (0, 0); c = Circle(O, 2); P = Point(c) near (2, 0); Q = Intersect(AngleBisector((1, 0), O, P), c) near (2, 0)",
    );
    for step in 1..=5 {
        let position = DVec2::from_angle(TAU * f64::from(step) / 5.0) * 3.0;
        run(&mut f, &format!("Drag(P, ({}, {}))", position.x, position.y));
    }
    assert_at(&mut f, "Q", [-2.0, 0.0]);
    run(&mut f, "Drag(O, (-5, 0))");
    assert_at(&mut f, "P", [-3.0, 0.0]);
}

#[test]
fn free_lines_tangents_and_circles_follow_the_pointer() {
    let mut f = figure(
        "M = (0, 0); l = Line(M) near (1, 0); c = Circle(M) near (2, 0); t = Tangent(c) near (0, 2); a = LineAtAngle([0 : 1 : 0], 45°) near (1, 0)",
    );
    run(
        &mut f,
        "Drag(l, (3, 0), (3, 3)); Drag(c, (2, 0), (3, 4)); Drag(t, (0, 5), (-3, 4)); Drag(a, (1, 0), (7, 1))",
    );
    assert_holds(&mut f, &["l == [1 : -1 : 0]", "t == [-3 : 4 : -25]", "a == [1 : -1 : -6]"]);
    run(&mut f, "Drag(M, (1, 0))");
    assert_holds(&mut f, &["l == [1 : -1 : -1]", "c == Circle(M, 5)", "t == [-3 : 4 : -22]"]);
}

#[test]
fn points_and_lines_go_to_infinity_and_come_back() {
    let mut f =
        figure("A = (3, 4); l = [1 : 0 : -2]; s = Line((0, 1), (1, 1)); P = Point(s); m = Line((1, 0), A)");
    run(&mut f, "SendToInfinity(A); SendToInfinity(l); SendToInfinity(P)");
    assert_holds(
        &mut f,
        &["A == (3 : 4 : 0)", "l == [0 : 0 : 1]", "P == (1 : 0 : 0)", "AreParallel(m, [4 : -3 : 0])"],
    );
    run(&mut f, "Drag(A, (1, 1)); Drag(l, (0, 3), (0, 5)); Drag(P, (4, 4))");
    assert_holds(&mut f, &["A == (1, 1)", "IsOn((0, 5), l)", "P == (4, 1)"]);
    assert!(f.run("SendToInfinity(m)").unwrap_err().to_string().contains("not free"));
}

#[test]
fn an_animation_turns_round_at_an_end_and_where_the_figure_cannot_follow() {
    let mut f = figure("r = Slider(0, 4) near 1; Animate(r, 5)");
    assert_number(&mut f, "r", 2.0);
    // A ladder, whose foot passes through the wall when its top can rise no further.
    run(
        &mut f,
        "Y = Point(Segment((0, -8), (0, 8))) near (0, 0); X = Intersect(Circle(Y, 5), [0 : 1 : 0]) near (5, 0); Animate(Y, 1.75)",
    );
    for (name, position) in [("Y", [0.0, 3.0]), ("X", [-4.0, 0.0])] {
        assert!(value(&mut f, name).position().unwrap().distance(position.into()) < 1e-6, "{name}");
    }
    run(&mut f, "Undo()");
    assert_at(&mut f, "X", [5.0, 0.0]);
}
