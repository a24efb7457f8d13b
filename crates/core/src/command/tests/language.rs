//! Parsing and evaluating statements.

use std::f64::consts::PI;

use poncelet_math::{Complex, Undefined};
use poncelet_ops::Value;

use crate::command::complete;
use crate::testing::{Random, assert_at, assert_number, figure, value};

#[test]
fn operators_have_their_usual_precedence() {
    let mut f = figure("r = 3");
    let cases = [
        ("1 + 2 * 3 - 4 / 8", 6.5),
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("2^-1", 0.5),
        ("10 - 4 - 3", 3.0),
        ("2pi", 2.0 * PI),
        ("2r^2", 18.0),
        ("1e-3 + .5", 0.501),
        ("sin(30°) + COS(60deg)", 1.0),
        ("(r + 87)°", PI / 2.0),
        ("i^2", -1.0),
        ("−3 × 2", -6.0),
    ];
    for (expression, expected) in cases {
        assert_number(&mut f, expression, expected);
    }
    assert_number(&mut f, "sqrt(-4) + 1", Complex::new(1.0, 2.0));
    assert_eq!(value(&mut f, "1 / (r - 3)"), Value::Undefined(Undefined::DivisionByZero));
}

#[test]
fn constants_fold_and_names_stay_live() {
    let mut f =
        figure("r = 2; A = (1 / 2, sqrt(4)); B = (r, r^2); pi = 3; r = 5; Drag(A, (7, 7)); Drag(B, (7, 7))");
    assert_at(&mut f, "A", [7.0, 7.0]);
    assert_at(&mut f, "B", [5.0, 25.0]);
    assert_number(&mut f, "pi", 3.0);
}

#[test]
fn commands_ignore_case_and_names_do_not() {
    let mut f = figure("a = (0, 0); A = (2, 0); A' = MIDPOINT(a, A) # a comment; setcolor(A', \"#F0F\")");
    assert_at(&mut f, "A'", [1.0, 0.0]);
    assert_eq!(f.objects().named("A'").unwrap().style().color.unwrap().to_string(), "#ff00ff");
}

#[test]
fn near_picks_among_lines_and_within_nested_calls() {
    let mut f = figure("c = Circle((0, 0), 3); t = Tangent((5, 0), c) near (2, -2)");
    assert_at(&mut f, "Polar(t, c)", [1.8, -2.4]);
    assert_at(&mut f, "Midpoint(Intersect([0 : 1 : 0], c) near (-9, 0), (1, 0))", [-1.0, 0.0]);
}

#[test]
fn a_random_sequence_of_tokens_runs_or_changes_nothing() {
    let words = "A B c P Q = = , , ( ( ) ) [ ] : - ^ ° near 0 1 2.5 i \" \"red\" # Line Circle Point Intersect Tangent Drag Print Undo Delete";
    let words: Vec<_> = words.split(' ').collect();
    let mut f = figure("A = (0, 0); B = (1, 0); c = Circle(A, B)");
    let mut accepted = 0;
    for Random { mut rng, .. } in Random::trials(20_000) {
        let line: Vec<_> = (0..rng.usize(1..9)).map(|_| *rng.choice(&words).unwrap()).collect();
        let count = f.objects().all().count();
        match f.run(&line.join(" ")) {
            Ok(_) => accepted += 1,
            Err(_) => assert_eq!(f.objects().all().count(), count),
        }
    }
    assert!(accepted > 100);
}

#[test]
fn completion_offers_commands_names_and_reminders() {
    let f = figure("Mitte = (0, 0)");
    let insertions = |typed| {
        Vec::from_iter(
            complete::completions(f.objects(), typed, 9).1.into_iter().map(|completion| completion.insertion),
        )
    };
    assert_eq!(insertions("X = Mi"), ["Midpoint(", "Midpoint(", "min(", "Mitte"]);
    assert_eq!(complete::completions(f.objects(), "α = mi", 9).0, 5..7);
    assert_eq!(insertions("Polar(Mitte, Circle(Mitte, (1, 2)), "), ["", ""]);
    assert!(insertions("X = ").is_empty());
}
