use std::f64::consts::PI;

use poncelet_math::{Complex, Undefined};
use poncelet_ops::Value;

use super::print::describe;
use super::print::describe::Digits;
use super::{Reply, complete, reference};
use crate::Figure;
use crate::testing::{Random, assert_at, assert_number, figure, run, value};

#[test]
fn arithmetic_binds_as_in_school() {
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
fn a_fault_gives_its_line_its_cause_and_a_suggestion() {
    let cases = [
        ("M = Midpiont(A, B)", "no command Midpiont; did you mean Midpoint?"),
        ("l = Parallel(A, B)", "did you mean Line?"),
        ("M = Midpoint(a, B)", "no object a; did you mean A?"),
        ("c = Circle(2)", "Circle cannot take (number); write Circle(centre, point) or"),
        ("M = Midpoint(A, B", "close the bracket with )"),
        ("r = 2,5", "write decimals with a point"),
        ("P = (1,5, 2)", "two coordinates or three"),
        ("P = (1, 5, 2, 5)", "or three in space, and not 4"),
        ("r = 1e999", "out of range"),
        ("P, Q = Midpoint(A, B)", "there are 2 names, but only one result"),
        ("P, Q, R = Intersect(Circle(A, B), Circle(B, A))", "at most 2 results"),
        ("P, P = Intersect(Line(A, B), Circle(B, A))", "P is named twice"),
        ("x = Delete(A)", "Delete makes no object"),
        ("Drag(A)", "write Drag(object, place, …)"),
        ("Drag(A, (i, 0))", "real, finite point"),
        ("SetColor(A, \"#12\")", "no colour \"#12\""),
        ("SetColor(A, \"red)", "the text is not closed"),
        ("Window(0, 0, 0, 1)", "the window is empty"),
        ("A", "write Print(A)"),
    ];
    for (statement, expected) in cases {
        let error = Figure::new().run(&format!("A = (0, 0)\r\n\r\nB = (1, 0)\r{statement}")).unwrap_err();
        assert_eq!(error.line(), Some(4), "{error}");
        assert!(error.to_string().contains(expected), "{error}");
    }
    let error = Figure::new().run("M = Midpoint(Qq, B)").unwrap_err().to_string();
    assert!(error.ends_with("\n    M = Midpoint(Qq, B)\n                 ^"), "{error}");
}

#[test]
fn deep_nesting_is_refused() {
    for text in [
        "(".repeat(100_000),
        "-".repeat(100_000),
        "1+".repeat(100_000) + "1",
        "2^".repeat(100_000),
        "sin(".repeat(100_000),
    ] {
        assert!(Figure::new().run(&text).unwrap_err().to_string().contains("nested more than 200 deep"));
    }
    let mut f = figure(&format!("r = 0; s = {}r{}", "sin(".repeat(190), ")".repeat(190)));
    assert_number(&mut f, "s", 0.0);
}

#[test]
fn any_jumble_of_words_runs_or_is_refused_whole() {
    let words = "A B c P Q = = , , ( ( ) ) [ ] : - ^ ° near 0 1 2.5 i \" \"red\" # Line Circle Point Intersect Tangent Drag Print Undo Delete";
    let words: Vec<_> = words.split(' ').collect();
    let (mut f, mut accepted) = (figure("A = (0, 0); B = (1, 0); c = Circle(A, B)"), 0);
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
fn definitions_rebuild_the_figure() {
    let original = figure(
        "r = -2; s = (1 - r)^2 / -r - (r - 1) * 2^r^2; w = 30° + acos(r / 4); z = 1 - 2i; A = (r, s); B = (1 : z : 0); \
         l = [2 : 3 : r]; c = Circle((1, 1), (-3)^2); P, Q = Intersect(l, c) near (9, 0); t, u = Tangent((20, 1), c) near (9, -9); \
         R = Point(c) near (0, 9); S = R; d = Distance(Intersect(l, c) near (-9, 0), R); Drag(R, (-4, -4))",
    );
    let objects = original.objects();
    let mut copy = Figure::new();
    for (name, object) in objects.listed() {
        run(&mut copy, &format!("{name} = {}", describe::definition(objects, object, Digits::Exact)));
        let [theirs, ours] = [copy.value(name).unwrap(), object.value()]
            .map(|value| describe::value(value, Digits::Decimals(8)));
        assert_eq!(theirs, ours, "{name}");
    }
}

#[test]
fn values_print_as_people_write_them() {
    let mut f = Figure::new();
    let cases = [
        ("0.1 + 0.2", "0.3"),
        ("asin(1 / 2)", "30°"),
        ("(4 : 2 : 2)", "(2, 1)"),
        ("(i, -2 - i)", "(1i, -2 - 1i)"),
        ("Intersect([0 : 1 : 0], [0 : 1 : 1])", "(1 : 0 : 0)"),
        ("Circle((0, 0), (2, 0), (0, 2))", "Circle((1, 1), 1.4142135624)"),
        ("Conic(2, 0, 0, 0, 0, -2)", "Conic(1, 0, 0, 0, 0, -1)"),
        ("Line((1, 1), (1, 1))", "undefined: the points coincide"),
    ];
    for (expression, expected) in cases {
        assert_eq!(describe::value(&value(&mut f, expression), Digits::PRINTED), expected);
    }
}

#[test]
fn completion_offers_commands_names_and_reminders() {
    let f = figure("Mitte = (0, 0)");
    let insertions = |typed| {
        Vec::from_iter(complete::offers(f.objects(), typed, 9).1.into_iter().map(|offer| offer.insertion))
    };
    assert_eq!(insertions("X = Mi"), ["Midpoint(", "Midpoint(", "min(", "Mitte"]);
    assert_eq!(complete::offers(f.objects(), "α = mi", 9).0, 5..7);
    assert_eq!(insertions("Polar(Mitte, Circle(Mitte, (1, 2)), "), ["", ""]);
    assert!(insertions("X = ").is_empty());
}

#[test]
fn the_reference_in_the_docs_is_current() {
    assert!(
        include_str!("../../../../docs/commands.md").lines().eq(reference::markdown().lines()),
        "run `poncelet commands > docs/commands.md`"
    );
}

#[test]
fn the_example_of_each_action_runs_and_changes_or_prints_something() {
    for action in super::actions::registry::all() {
        let mut f = figure(&format!(
            "NewPage(); {}; Ink((0, 0)); Macro Twice(x) = 2 * x; View(Cartesian, Poincare, Graph, Solid); HideIn(1, c); Pin(D); Hide(l); Hide(n); Undo()",
            poncelet_ops::table::SAMPLE
        ));
        let before = crate::testing::state(&f);
        let reply = super::run_statement(&mut f.board(), action.example).unwrap();
        let has_printed = matches!(reply, Reply::Printed(_) | Reply::Verdict(_) | Reply::Answer(_));
        f.board().settle();
        assert!(action.example.starts_with(action.name), "{}", action.example);
        assert!(has_printed || crate::testing::state(&f) != before, "{}", action.example);
    }
}

#[test]
fn the_definition_of_each_example_makes_it_again() {
    for operation in poncelet_ops::table::documented() {
        let mut f = figure(&format!(
            "{}; Y = {}; Drag(C, (1.2, 3.1))",
            poncelet_ops::table::SAMPLE,
            operation.example
        ));
        let definition = describe::definition(f.objects(), f.objects().named("Y").unwrap(), Digits::Exact);
        let [original, copy] = ["Y", &definition]
            .map(|expression| describe::value(&value(&mut f, expression), Digits::Decimals(5)));
        assert!(
            original == copy || value(&mut f, "Y").is_same(&value(&mut f, &definition)),
            "{definition}: {original}, {copy}"
        );
    }
}

fn kinds(figure: &crate::Figure) -> Vec<&'static str> {
    figure.objects().views().all.iter().map(|view| view.kind.word()).collect()
}

#[test]
fn view_names_all_the_views_and_is_one_step_of_undo() {
    let mut f =
        figure("Window(-2, -1, 2, 1); View(poincaré, HALFPLANE, Sphere); Morph(0.5); View(Poincare, Dual)");
    assert_eq!(kinds(&f), ["Poincare", "Dual"]);
    assert_eq!(
        (f.objects().views().all[0].morph, f.objects().window().corners()[1]),
        (0.5, [2.0, 1.0].into())
    );
    run(&mut f, "Undo()");
    assert_eq!(kinds(&f), ["Poincare", "HalfPlane", "Sphere"]);
    run(&mut f, "View(Cartesian)");
    assert_eq!(f.objects().all().count(), 0, "the views' geometries go with them");
}

#[test]
fn a_view_brings_its_geometry_for_the_hand_and_leaves_a_script_alone() {
    let mut f = figure("View(Cartesian, Poincare, Sphere)");
    let by_hand = |f: &mut crate::Figure, view| {
        f.board().work_in(view);
        let Value::Number(length) = super::operand(&mut f.board(), "Distance((0, 0), (0.6, 0))").unwrap().1
        else {
            panic!()
        };
        (length.value.re * 1e3).round()
    };
    assert_eq!([0, 1, 2].map(|view| by_hand(&mut f, view)), [600.0, 693.0, 540.0]);
    assert_number(&mut f, "Distance((0, 0), (0.6, 0))", 0.6);
    run(&mut f, "UseGeometry(Elliptic, 1); UseGeometry(Euclidean, 2)");
    assert_eq!([0, 1, 2].map(|view| by_hand(&mut f, view)), [540.0, 600.0, 540.0]);
    run(&mut f, "UseGeometry(Hyperbolic)");
    assert_eq!([0, 1, 2].map(|view| by_hand(&mut f, view)), [693.0; 3]);
}

#[test]
fn a_fault_about_views_says_what_to_do_and_changes_nothing() {
    for (statement, advice) in [
        ("View(Sphere, Poincar)", "did you mean Poincare?"),
        ("View(Klein)", "Morph(0)"),
        ("View(Dual, Dual, Dual, Dual, Dual)", "at most 4 views"),
        ("Tilt(70)", "with the sign °"),
        ("Tilt(70°, 2)", "view 1 is one"),
        ("PlaceNode(A, (0, 0))", "open one with View(Graph)"),
        ("HideIn(3, A)", "from 1 to 2"),
        ("HideIn(A, A)", "expected the number of a view"),
        ("ViewMap(Circle(A, 1))", "a conic cannot stand in front of a view"),
        ("LookAt(A, 2)", "view 2 does not show that place"),
        ("Split(0.05)", "0.15 to 0.85"),
    ] {
        let mut f = figure("A = (3, 0); View(Cartesian, Poincare)");
        let (before, message) = (crate::testing::state(&f), f.run(statement).unwrap_err().to_string());
        assert!(message.contains(advice), "{message}");
        assert_eq!(crate::testing::state(&f), before);
    }
}
