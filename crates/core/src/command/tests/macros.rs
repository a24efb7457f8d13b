//! Defining, calling and recording macros.

use crate::command::print::{recording, script};
use crate::testing;
use crate::testing::{Random, assert_at, assert_holds, assert_number, figure, run};

#[test]
fn macros_call_each_other_and_what_they_make_stays_live() {
    let mut f = figure(
        "Macro Centroid(P, Q, R) = Dilate(Midpoint(Q, R), 2 / 3, P)
        Macro Euler(P, Q, R)
          c = Circle(P, Q, R)
          O = Center(c)
          Return O, Line(O, Centroid(P, Q, R))
        End
        A = (0, 0); B = (6, 0); C = (1, 3); O, l = euler(A, B, C); DeleteMacro(\"Euler\"); Drag(C, (0, 8))",
    );
    assert_at(&mut f, "O", [3.0, 4.0]);
    assert_holds(&mut f, &["IsOn(A, l)"]);
    assert_eq!(f.objects().listed().count(), 5);
}

#[test]
fn a_recorded_macro_takes_the_same_root_on_any_inputs() {
    let mut f =
        figure("A = (0, 0); B = (4, 0); c = Circle(A, B); C = Intersect(c, Circle(B, A)) near (2, -9)");
    let selected = ["A", "B", "C"].map(|name| f.objects().named(name).unwrap().id);
    let (inputs, results) = recording::inputs_and_results(f.objects(), &selected);
    let text = recording::record(f.objects(), "Apex", &inputs, &results).unwrap();
    assert!(recording::record(f.objects(), "Circle", &inputs, &results).is_err());
    run(&mut f, &text);
    for mut random in Random::trials(30) {
        let [p, q] = [random.position(), random.position()];
        let expected = p + glam::DVec2::from_angle(-60_f64.to_radians()).rotate(q - p);
        assert_at(&mut f, &format!("Apex(({}, {}), ({}, {}))", p.x, p.y, q.x, q.y), expected.into());
    }
}

#[test]
fn an_error_in_or_about_a_macro_says_why_and_changes_nothing() {
    for (statement, expected) in [
        ("Again(A)", "cannot call itself"),
        ("Double(A, A)", "takes 1 values, not 2"),
        ("Double(A)", "takes a number as x, not a point"),
        ("Stray(A)", "in the macro Stray: no Z is known there"),
        ("Macro Open(P)\nQ = P", "is not finished"),
        ("Macro Loud(P)\nPrint(P)\nReturn P\nEnd", "holds only definitions"),
    ] {
        let mut f = figure(
            "A = (0, 0); Z = A; Macro Again(P) = Again(P); Macro Double(x = 1) = 2 * x; Macro Stray(P) = Line(P, Z)",
        );
        let before = testing::state(&f);
        let message = f.run(statement).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
        assert_eq!(testing::state(&f), before);
        assert_number(&mut f, "Double(4)", 8.0);
    }
}

#[test]
fn near_chooses_among_the_results_of_a_macro() {
    let mut f = figure(
        "Macro Cut(c, d) = Intersect(c, d); Macro On(c) = Point(c); c = Circle((0, 0), 5); d = Circle((8, 0), 5)",
    );
    for side in [3.0, -3.0] {
        run(&mut f, &format!("P = Cut(c, d) near (4, {side})"));
        assert_at(&mut f, "P", [4.0, side]);
    }
    assert_at(&mut f, "On(c) near (0, 9)", [0.0, 5.0]);
}

#[test]
fn a_macro_hides_a_command_that_came_later() {
    let mut f = figure(
        "v = Volume(Cube((0, 0, 0), 2)); Macro Cube(x) = x^3; Macro Orbit(P) = Rotate(P, 90°, (0, 0)); A = Orbit((Cube(2), 0))",
    );
    assert_at(&mut f, "A", [0.0, 8.0]);
    assert_holds(&mut figure(&script::generate(f.objects())), &["v == Cube(2)"]);
}
