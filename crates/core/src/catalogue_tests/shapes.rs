//! Polygons, arcs, lengths and conditional values, checked against facts that their formulas do not use.

use std::f64::consts::PI;

use poncelet_math::Undefined;
use poncelet_ops::Value;

use crate::testing::{Random, assert_holds, assert_number, figure, run, value};

#[test]
fn shapes_on_random_points_keep_their_theorems() {
    for mut random in Random::trials(30) {
        let points = ["A", "B", "C"].map(|name| format!("{name} = ({}, {})", random.real(), random.real()));
        let mut f = figure(&format!(
            "{}; t = Polygon(A, B, C); k = CircularArc(A, B, C); h = Polygon(A, B, 6)",
            points.join(";")
        ));
        assert_holds(
            &mut f,
            &[
                "Radius(Incircle(A, B, C)) == 2 * Area(t) / Perimeter(t)",
                "Centroid(t) == Intersect(Line(A, Midpoint(B, C)), Line(B, Midpoint(Side(t, 3))))",
                "Distance(Centroid(h), Vertex(h, 5)) == Distance(A, B)",
                "Angle(Vertex(h, 3), B, A) == 120°",
                "Perimeter(k) == Distance(A, B) * Angle(B, A, C)",
                "Area(Sector(k)) == Perimeter(k) * Distance(A, B) / 2",
                "IsOn(Point(k, 0.5), AngleBisector(B, A, C))",
                "InnerAngle(A, Point(Semicircle(A, B), 0.3), B) == 90°",
                "Perimeter(Polyline(A, B, C)) == Distance(A, B) + Distance(B, C)",
                "ArePerpendicular(Line(C, ClosestPoint(Line(A, B), C)), Line(A, B))",
                "IsOn((A + B + C) / 3, FitLine(A, B, C))",
                "Dot(B - A, C - A) == Distance(A, B) * Distance(A, C) * cos(Angle(B, A, C))",
                "Slope(Line(A, B)) == tan(Angle(A + (1, 0), A, B))",
            ],
        );
    }
}

#[test]
fn an_ellipse_is_as_long_as_the_series_of_gauss_and_kummer_says() {
    let terms = (0..20).scan(1.0, |binomial: &mut f64, n| {
        let term = binomial.powi(2) / 16_f64.powi(n);
        *binomial *= (0.5 - f64::from(n)) / f64::from(n + 1);
        Some(term)
    });
    assert_number(
        &mut figure("e = Ellipse((-4, 1), (4, 1), 5)"),
        "Perimeter(e)",
        8.0 * PI * terms.sum::<f64>(),
    );
}

#[test]
fn a_conditional_value_follows_its_condition() {
    let mut f = figure("r = 1; P = If(r > 2, (1, 1)); Q = If(Or(r < 0, IsDefined(P)), (2, 2), (3, 3))");
    assert_eq!(value(&mut f, "P"), Value::Undefined(Undefined::ConditionFails));
    assert_holds(&mut f, &["Q == (3, 3)", "0.1 + 0.2 <= 0.3"]);
    run(&mut f, "Drag(r, 3)");
    assert_holds(&mut f, &["P == (1, 1)", "Q == (2, 2)"]);
}
