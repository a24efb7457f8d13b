//! Euclidean constructions, checked against values that are known from elsewhere.

use std::f64::consts::{FRAC_PI_2, PI};

use poncelet_math::Undefined;
use poncelet_ops::Value;

use crate::testing::{assert_at, assert_holds, assert_number, figure, run, value};

#[test]
fn measures_have_their_schoolbook_values() {
    let mut f = figure("A = (1, 1); B = (6, 1); C = (1, 13); s = Segment(A, B)");
    assert_number(&mut f, "Distance(B, C)", 13.0);
    assert_number(&mut f, "Distance(A, Line(B, C))", 60.0 / 13.0);
    assert_number(&mut f, "Distance((9, 5), s)", 5.0);
    assert_number(&mut f, "Distance(C, Circle(A, B))", 7.0);
    assert_number(&mut f, "Distance(s)", 5.0);
    assert_number(&mut f, "Angle(B, A, C)", FRAC_PI_2);
    assert_number(&mut f, "Angle(C, A, B)", 3.0 * FRAC_PI_2);
    assert_number(&mut f, "Angle(s, Line(B, A))", PI);
    assert_number(&mut f, "Angle(s, Line(C, s))", 0.0);
    assert_number(&mut f, "Angle(s, PerpendicularLine(C, s))", FRAC_PI_2);
    assert_at(&mut f, "Center(Circle(A, B, C))", [3.5, 7.0]);
}

#[test]
fn directions_do_not_depend_on_the_scale_of_coordinates() {
    for origin in ["(0 : 0 : -1)", "(0 : 0 : 2i)", "Intersect([0 : 1 : 0], [1 : 0 : 0])"] {
        let mut f = figure(&format!("O = {origin}; l = Line(O, (1, 0))"));
        assert_number(&mut f, "Angle((1, 0), O, (0, 1))", FRAC_PI_2);
        assert_number(&mut f, "Angle(l, Line((0, 0), (0, 1)))", FRAC_PI_2);
        assert_number(&mut f, "Angle(Line(O, l), PerpendicularLine(O, l))", FRAC_PI_2);
        assert_at(&mut f, "Midpoint(O, (4, 2))", [2.0, 1.0]);
    }
}

#[test]
fn complex_and_infinite_points_are_ordinary() {
    let mut f =
        figure("P, Q = Intersect([0 : 1 : -13], Circle((0, 0), 5)); X = Intersect([1 : 2 : 0], [1 : 2 : 7])");
    assert_at(&mut f, "Midpoint(P, Q)", [0.0, 13.0]);
    assert_at(&mut f, "Intersect(Line(P, Q), [1 : 0 : -2])", [2.0, 13.0]);
    assert_number(&mut f, "Distance(P, Q)^2", -576.0);
    assert_at(&mut f, "Intersect(Line((0, 1), X), [0 : 1 : 0])", [2.0, 0.0]);
    assert_eq!(value(&mut f, "Distance(X, (0, 0))"), Value::Undefined(Undefined::AtInfinity));
}

#[test]
fn an_undefined_object_heals_with_its_dependants() {
    let mut f = figure(
        "A = (1, 1); B = (3, 1); l = Line(A, B); P = Point(l) near (5, 1); Q = Intersect(l, Circle(A, 1)) near (0, 1)",
    );
    run(&mut f, "Drag(B, (1, 1))");
    assert_eq!(f.value("P"), Some(&Value::Undefined(Undefined::SamePoint)));
    run(&mut f, "Drag(B, (4, 1))");
    assert_at(&mut f, "P", [7.0, 1.0]);
    assert_at(&mut f, "Q", [0.0, 1.0]);
}

#[test]
fn segments_and_rays_end() {
    let mut f =
        figure("A = (0, 0); B = (2, 0); s = Segment(A, B); r = Ray(A, B); P = Point(s); Q = Point(r)");
    assert_eq!(value(&mut f, "Intersect(s, [1 : 0 : -3])"), Value::Undefined(Undefined::BeyondEnd));
    assert_eq!(value(&mut f, "Intersect(r, [1 : 0 : 3])"), Value::Undefined(Undefined::BeyondEnd));
    assert_at(&mut f, "Intersect(r, [1 : 0 : -3])", [3.0, 0.0]);
    assert_at(&mut f, "Intersect(s, [1 : 0 : -2])", [2.0, 0.0]);
    assert_at(&mut f, "Intersect(r, Circle(A, 1))", [1.0, 0.0]);
    run(&mut f, "Drag(P, (9, 9)); Drag(Q, (-9, 9))");
    assert_at(&mut f, "P", [2.0, 0.0]);
    assert_at(&mut f, "Q", [0.0, 0.0]);
}

#[test]
fn an_ellipse_has_its_centre_foci_axes_and_area() {
    let mut f = figure(
        "k = Map(Conic(9, 25, -225, 0, 0, 0), Compose(Translation((0, 0), (7, 2)), Rotation(90°, (0, 0))))",
    );
    run(&mut f, "F, G = Focus(k) near (7, 9); a, b = Axes(k)");
    assert_at(&mut f, "Center(k)", [7.0, 2.0]);
    assert_at(&mut f, "F", [7.0, 6.0]);
    assert_at(&mut f, "G", [7.0, -2.0]);
    assert_number(&mut f, "Area(k)", 15.0 * PI);
    assert_holds(&mut f, &["a == [1 : 0 : -7]", "b == [0 : 1 : -2]", "k == Ellipse(F, G, (10, 2))"]);
    assert_holds(
        &mut f,
        &["k == Conic(F, Polar(F, k), 0.8)", "Focus(Parabola((1, 2), [1 : 1 : 0])) == (1, 2)"],
    );
    assert_holds(&mut f, &["Asymptote(Conic(9, -16, -144, 0, 0, 0)) near (4, 3) == [3 : -4 : 0]"]);
    assert_holds(&mut f, &["Hyperbola((-5, 0), (5, 0), (4, 0)) == Conic(9, -16, -144, 0, 0, 0)"]);
}

#[test]
fn every_mix_of_five_points_and_tangents_finds_their_conic() {
    let mut f = figure("k = Conic(2, 5, -30, 1, -3, 4)");
    for (index, position) in ["(9, 1)", "(2, 9)", "(-9, 4)", "(-5, -9)", "(5, -8)"].iter().enumerate() {
        run(&mut f, &format!("P{index} = Point(k) near {position}; l{index} = Polar(P{index}, k)"));
    }
    run(&mut f, "X = Point(k) near (9, 9)");
    for mix in 0..32 {
        let operands =
            (0..5).map(|index| format!("{}{index}", if mix >> index & 1 == 1 { "l" } else { "P" }));
        assert_holds(&mut f, &[&format!("Conic({}) near X == k", Vec::from_iter(operands).join(", "))]);
    }
}

#[test]
fn the_rational_forms_agree_with_the_roots() {
    let mut f = figure(
        "A = (0, 0); B = (4, 0); C = (1, 3); D = (5, 2); k = Conic(A, B, C, D, (-1, 1)); h = Conic(A, B, C, D, (2, -2))",
    );
    assert_at(&mut f, "OtherPoint(k, h, A, B, C)", [5.0, 2.0]);
    assert_at(&mut f, "OtherPoint(k, h, A, D) near (0, 3)", [1.0, 3.0]);
    assert_at(&mut f, "OtherPoint(Line(B, C), k, B)", [1.0, 3.0]);
    assert_at(&mut f, "OtherPoint(Circle(A, C), Circle(B, C), C)", [1.0, -3.0]);
    run(&mut f, "a = Circle(A, 1); b = Circle(D, 2); s, t, u, v = Tangent(a, b)");
    assert_holds(&mut f, &["OtherTangent(a, b, s, t, u) == v", "IsTangent(v, a)", "IsTangent(b, v)"]);
}

#[test]
fn degenerate_conics_split_into_what_they_were_made_from() {
    let mut f = figure("l = [1 : 2 : 3]; m = [3 : -1 : 1]; k = PointPair((1, 1), (4, 5))");
    assert_holds(
        &mut f,
        &["SplitLines(LinePair(l, m)) near (-3, 0) == l", "SplitLines(LinePair(l, m)) near (0, 1) == m"],
    );
    assert_at(&mut f, "SplitPoints(k) near (9, 9)", [4.0, 5.0]);
    assert_holds(&mut f, &["Tangent((4, 0), k) near (4, 9) == [1 : 0 : -4]", "IsTangent([0 : 1 : -1], k)"]);
    assert_eq!(value(&mut f, "SplitLines(Circle((0, 0), 1))"), Value::Undefined(Undefined::NoPair));
}

#[test]
fn cubics_meet_in_the_points_that_they_were_made_to_share() {
    // Eight points of a grid force the ninth (Cayley and Bacharach).
    let eight = "(0, 0), (1, 0), (3, 0), (0, 2), (1, 2), (3, 2), (0, 3), (1, 3)";
    let mut f = figure(&format!("p = Cubic({eight}, (5, 7)); q = Cubic({eight}, (-2, 1))"));
    assert_at(&mut f, "Intersect(p, q) near (4, 4)", [3.0, 3.0]);
    assert_eq!(value(&mut f, &format!("Cubic({eight}, (3, 3))")), Value::Undefined(Undefined::ManyCubics));
    // On y² = x³ + 17.
    run(&mut f, "e = Cubic(1, 0, 0, 0, 0, 0, -1, 0, 0, 17); P = (-2, 3); Q = (2, 5)");
    assert_at(&mut f, "OtherPoint(e, P, Q)", [0.25, 4.125]);
    assert_at(&mut f, "OtherPoint(e, P, P)", [8.0, 23.0]);
    assert_at(&mut f, "Intersect(e, Line(P, Q)) near (0, 4)", [0.25, 4.125]);
    assert_at(&mut f, "Intersect(e, Circle((0, 0), Q)) near (2, -6)", [2.0, -5.0]);
    assert_holds(&mut f, &["Tangent(P, e) == Line(P, (8, 23))", "IsTangent(Tangent(P, e), e)"]);
    assert_number(&mut f, "CubicRoot(1, -6, 11, -6) near 2.2", 2.0);
}

#[test]
fn a_collineation_keeps_every_kind_of_object_together_with_its_points() {
    let mut f = figure(poncelet_ops::table::SAMPLE_FIGURE);
    run(
        &mut f,
        "F = Projectivity(A, B, C, D, (1, 1), (5, 0.5), (2, 4), (6, 3)); arc = CircumcircularArc(A, C, D); ray = Ray(C, D)",
    );
    for path in ["l", "s", "v", "ray", "t", "c", "k", "q", "arc", "g"] {
        run(&mut f, &format!("Y = Point({path}) near (3, 2.5)"));
        assert_holds(
            &mut f,
            &[&format!("IsOn(Map(Y, F), Map({path}, F))"), &format!("IsOn(Map(Y, W), Map({path}, W))")],
        );
        assert_eq!(
            value(&mut f, &format!("IsOn(Map((3.3, 2.9), F), Map({path}, F))")),
            Value::Boolean(false),
            "{path}"
        );
    }
    assert_holds(
        &mut f,
        &[
            "CrossRatio(A, B, (1, 0), (9, 0)) == CrossRatio(Map(A, F), Map(B, F), Map((1, 0), F), Map((9, 0), F))",
        ],
    );
    assert_holds(
        &mut f,
        &["IsTangent(Map(B, U), Map(k, U))", "Map(Map(D, U), U) == D", "IsOn(Map(n, U), Map(D, U))"],
    );
    assert_holds(&mut f, &["Map(Map(D, Compose(U, F)), Inverse(Compose(U, F))) == D"]);
}

#[test]
fn maps_move_points_where_they_should() {
    let mut f =
        figure("P = (3, 1); Z = (1, 1); square = Transformation(Z, (x(Z)^2 - y(Z)^2, 2 * x(Z) * y(Z)))");
    let cases = [
        ("Rotate(P, 90°, Z)", [1.0, 3.0]),
        ("Rotate(P, 90°)", [-1.0, 3.0]),
        ("Translate(P, Vector(Z, (2, 5)))", [4.0, 5.0]),
        ("Dilate(P, -2, Z)", [-3.0, 1.0]),
        ("Reflect(P, [1 : -1 : 0])", [1.0, 3.0]),
        ("Reflect(P, Circle(Z, 4))", [9.0, 1.0]),
        ("Map(P, square)", [8.0, 6.0]),
        ("Map(P, Compose(Translation((0, 0), (1, 0)), Rotation(180°, (0, 0))))", [-2.0, -1.0]),
        ("Map(P, Similarity((0, 0), (1, 0), (0, 0), (0, 2)))", [-2.0, 6.0]),
        ("Map(P, Affinity((0, 0), (1, 0), (0, 1), (1, 0), (2, 0), (2, 1)))", [5.0, 1.0]),
        ("Map(P, CentralCollineation((0, 0), [0 : 0 : 1], Z, (2, 2)))", [6.0, 2.0]),
        ("PointWithCrossRatio((0, 0), (4, 0), (1, 0), -1)", [-2.0, 0.0]),
    ];
    for (expression, position) in cases {
        assert_at(&mut f, expression, position);
    }
    assert_holds(&mut f, &["Reflect(Circle((3, 0), 1), Circle((0, 0), 4)) == Circle((6, 0), 2)"]);
}

#[test]
fn the_attractor_of_three_halvings_is_sierpinskis_triangle() {
    let mut f = figure("k = IFS(Dilation(0.5, (0, 0)), Dilation(0.5, (1, 0)), Dilation(0.5, (0, 1)))");
    let Value::Cloud(points) = value(&mut f, "k") else { panic!("k is not a point set") };
    // In the 32 × 32 grid it takes just the 243 cells whose indices share no binary digit.
    let cells = points
        .positions()
        .iter()
        .map(|position| (position * 32.0 + 1e-9).as_uvec2().min([31, 31].into()).to_array());
    let mut counts = std::collections::BTreeMap::<_, usize>::new();
    for cell in cells {
        *counts.entry(cell).or_default() += 1;
    }
    assert!(counts.len() == 243 && counts.iter().all(|([x, y], count)| x & y == 0 && *count > 60));
}

#[test]
fn conditions_tell_true_from_nearly_true() {
    for (offset, expected) in [(0.0, true), (1e-5, false)] {
        let mut f = figure(&format!("d = {offset}; O = (0, 0); c = Circle(O, 5); l = [0 : 1 : -5]"));
        let conditions = [
            "AreCollinear(O, (1, 2), (3, 6 + d))",
            "AreConcurrent(l, [1 : 0 : -1], Line(O, (1 + d, 5)))",
            "AreConcurrent(l, [0 : 1 : 0], [d : 1 : 7])",
            "AreConcyclic((5, 0), (3, 4), (-4, 3), (0, d - 5))",
            "AreParallel(l, [d : 3 : 1])",
            "ArePerpendicular(l, [2 : d : 1])",
            "IsOn((3, 4 + d), c)",
            "IsOn((2 + d, 2 + d), Segment(O, (2, 2)))",
            "IsOn((1, d), Polygon(O, (2, 0), (0, 2)))",
            "IsTangent(l, Circle(O, 5 + d))",
            "IsTangent(c, Circle((3, 0), 2 + d))",
            "Angle((1, 0), O, (0, -1)) == -90° + d",
            "Distance(O, (3, 4)) == 5 + d",
        ];
        for condition in conditions {
            assert_eq!(value(&mut f, condition), Value::Boolean(expected), "{condition} with d = {offset}");
        }
    }
}

#[test]
fn sliders_stay_in_range_and_texts_follow_them() {
    let mut f = figure("r = Slider(1, 9, 2) near 4.2; w = Text(\"r² is \", r^2, \", \", r == 9)");
    let text = |f: &mut crate::Figure| {
        if let Value::Text(text) = value(f, "w") { text.as_str().into() } else { String::new() }
    };
    assert_eq!(text(&mut f), "r² is 25.00, false");
    run(&mut f, "Drag(r, 100)");
    assert_eq!(text(&mut f), "r² is 81.00, true");
}

#[test]
fn maps_keep_eight_digits_of_a_small_figure_far_from_the_origin() {
    let script = |x: f64, y: f64| {
        let corners =
            [(0.0, 0.0), (4.0, 0.0), (4.0, 3.0), (1.0, 5.0), (2.0, 1.0), (3.0, 0.0), (2.5, 2.0), (1.0, 4.0)];
        let [a, b, c, d, p, e, f, g] = corners.map(|(right, up)| format!("({}, {})", x + right, y + up));
        format!(
            "P = {p}; l = Line({b}, {d}); k = Circle({a}, 2); T = Projectivity({a}, {b}, {c}, {d}, {a}, {e}, {f}, {g})"
        )
    };
    let (mut near, mut far) = (figure(&script(0.0, 0.0)), figure(&script(1e4, 2e4)));
    for image in [
        "Map(P, Compose(T, T))",
        "Map(P, Inverse(T))",
        "Map(l, Compose(Polarity(k), T))",
        "Center(Map(k, T))",
    ] {
        let [here, there] = [&mut near, &mut far].map(|figure| value(figure, image).position().unwrap());
        assert!((there - here).distance([1e4, 2e4].into()) < 1e-9, "{image}");
    }
}
