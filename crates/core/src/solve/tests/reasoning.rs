//! Discovering, verifying and explaining.

use super::positions;
use crate::command::print::findings;
use crate::command::{Reply, explain};
use crate::solve::discover::discover;
use crate::solve::{VERIFY_FIGURES, Verdict};
use crate::testing::{Random, assert_holds, assert_number, figure, run};
use crate::{Figure, command, testing};

const TRIANGLE: &str =
    "A = (-3, -1); B = (4, -2); C = (1, 4); a = Line(B, C); b = Line(C, A); c = Line(A, B)";

fn discovered(script: &str) -> Vec<String> {
    let figure = figure(script);
    discover(figure.objects())
        .all
        .iter()
        .map(|finding| findings::sentence(figure.objects(), finding))
        .collect()
}

fn foot(point: &str, line: &str) -> String {
    format!("Intersect({line}, PerpendicularLine({point}, {line}))")
}

#[test]
fn the_classical_lines_and_the_nine_point_circle_are_discovered() {
    let centres =
        "O = Center(Circle(A, B, C)); G = Intersect(Line(A, Midpoint(B, C)), Line(B, Midpoint(A, C)))";
    let orthocentre = "H = Intersect(PerpendicularLine(A, a), PerpendicularLine(B, b))";
    let feet = |from: [&str; 3]| {
        format!("D = {}; E = {}; F = {}", foot(from[0], "a"), foot(from[1], "b"), foot(from[2], "c"))
    };
    let midpoints = "K = Midpoint(B, C); L = Midpoint(C, A); M = Midpoint(A, B); P = Midpoint(A, H); Q = Midpoint(B, H); R = Midpoint(C, H)";
    let hexagon = "A = (0, 3); B = (3, 2); C = (4, -1); D = (1, -3); E = (-3, -1); F = Point(Conic(A, B, C, D, E)) near (-3, 2)
        X = Intersect(Line(A, E), Line(B, F)); Y = Intersect(Line(A, D), Line(C, F)); Z = Intersect(Line(B, D), Line(C, E))";
    assert_eq!(discovered(hexagon), ["X, Y and Z lie on one line."]);
    for (script, theorem) in [
        (format!("{TRIANGLE}; {centres}; {orthocentre}"), "O, G and H lie on one line."),
        (
            format!("{TRIANGLE}; P = Point(Circle(A, B, C)) near (4, 2); {}", feet(["P"; 3])),
            "D, E and F lie on one line.",
        ),
        (
            format!("{TRIANGLE}; {orthocentre}; {}; {midpoints}", feet(["A", "B", "C"])),
            "D, E, F, K, L, M, P, Q and R lie on one circle.",
        ),
    ] {
        let all = discovered(&script);
        assert!(
            all.first().is_some_and(|sentence| sentence == theorem),
            "{theorem} is not first among {all:#?}"
        );
    }
}

#[test]
fn nothing_is_discovered_in_a_random_figure_nor_in_an_accident_nor_in_what_was_built() {
    for mut random in Random::trials(10) {
        let points = Vec::from_iter((0..9).map(|k| format!("P{k} = ({}, {})", random.real(), random.real())))
            .join(";");
        assert_eq!(
            discovered(&format!(
                "{points}; l = Line(P0, P1); m = Line(P2, P3); X = Intersect(l, m); c = Circle(P4, P5, P6)"
            )),
            [""; 0]
        );
    }
    assert_eq!(
        discovered("A = (0, 0); B = (2, 0); C = (2, 2); D = (0, 2); E = (1, 1); Polygon(A, B, C, D)"),
        [""; 0]
    );
    assert_eq!(
        discovered(&format!(
            "{TRIANGLE}; M = Midpoint(A, B); p = Line(C, c); q = PerpendicularLine(A, a); P = Point(p)"
        )),
        [""; 0]
    );
}

fn verdict(figure: &mut Figure, condition: &str) -> Verdict {
    match command::run_statement(&mut figure.board(), &format!("Verify({condition})")) {
        Ok(Reply::Verdict(verdict)) => verdict,
        other => panic!("{other:?}"),
    }
}

#[test]
fn verify_tells_a_theorem_from_an_accident_and_moves_nothing() {
    let mut figure = figure(
        "A = (-2, 0); B = (2, 0); C = (0, 2); M = Midpoint(A, B); Require(ArePerpendicular(Line(C, A), Line(C, B))); Pin(A, B, C)",
    );
    let before = testing::state(&figure);
    let thales = verdict(&mut figure, "Distance(M, C) == Distance(M, A)");
    assert_eq!(findings::verdict(&thales), format!("it held in {VERIFY_FIGURES} random figures"));
    assert!(matches!(verdict(&mut figure, "Distance(A, B) == Distance(A, C)"), Verdict::FailsHere));
    let Verdict::Fails(pose) = verdict(&mut figure, "Distance(C, A) == Distance(C, B)") else {
        panic!("it is an accident")
    };
    assert_eq!(testing::state(&figure), before);
    pose.apply_to(&mut figure.board());
    let [a, b, c] = positions(&figure, ["A", "B", "C"]);
    assert!((c - a).dot(c - b).abs() < 1e-8 && (c.distance(a) - c.distance(b)).abs() > 1e-3);
}

#[test]
fn a_point_that_always_coincides_says_so() {
    let mut figure = figure("A = (-2, 0); B = (2, 0); C = (0, 3); M = Midpoint(A, B)");
    let mut remarks =
        |line: &str| command::run_statement(&mut figure.board(), line).unwrap().remarks(figure.objects());
    assert_eq!(
        remarks("X = Intersect(Line(A, B), PerpendicularBisector(A, B))"),
        ["X always coincides with M"]
    );
    assert_eq!(remarks("Y = Intersect(Line(A, B), PerpendicularLine(C, Line(A, B)))"), [""; 0]);
}

#[test]
fn an_explanation_gives_the_same_figure_and_keeps_its_relations_in_a_drag() {
    let conditions = [
        "Distance(C, A) == Distance(C, B)",
        "AreCollinear(D, B, C)",
        "ArePerpendicular(Line(A, D), Line(B, C))",
        "AreConcyclic(A, B, C, E)",
        "Angle(Line(A, B), Line(A, E)) == Angle(Line(A, E), Line(A, C))",
        "IsTangent(l, Circle(A, B, C))",
        "IsOn(E, l)",
    ];
    let rules = conditions.map(|condition| format!("Require({condition})")).join(";");
    let mut declared = figure(&format!(
        "A = (-3, 0); B = (3, 0.2); C = (0.4, 5); D = (1.5, 2.5); E = (3, 3.4); l = [1 : 0.5 : -4.8]; {rules}"
    ));
    let steps = explain::find_steps(declared.objects()).unwrap();
    let script = explain::script(declared.objects(), &steps);
    assert!(!script.contains("Require"));
    let mut built = figure(&script);
    let names = ["A", "B", "C", "D", "E"];
    assert!(
        positions(&built, names).iter().zip(positions(&declared, names)).all(|(a, b)| a.distance(b) < 1e-8)
    );
    explain::adopt(&mut declared.board(), &steps).unwrap();
    for figure in [&mut built, &mut declared] {
        assert_eq!(figure.objects().constraints().count(), 0);
        run(figure, "Drag(A, (-4, 1))");
        assert_holds(figure, &conditions);
        assert_number(figure, "DegreesOfFreedom()", 5.0);
    }
}

#[test]
fn a_point_placed_by_a_fraction_on_a_nested_path_is_no_discovery() {
    let mut f = crate::testing::figure(
        "O = (0, 0); A = (4, 1); c = Circle(O, A); C = Point(Circle(O, A), 0.4); E = Point(Segment(A, C), 0.3); \
         B, D = Intersect(c, PerpendicularLine(E, Line(A, C))); F = Midpoint(A, B); cd = Line(C, D); ef = Line(E, F)",
    );
    let mut output = String::new();
    crate::command::run_script(&mut f.board(), "Discover()", &mut |_, reply| output += &format!("{reply:?}"))
        .unwrap();
    assert!(output.contains("perpendicular"), "{output}");
    assert!(["one line", "one circle", "OA"].iter().all(|built_in| !output.contains(built_in)), "{output}");
}
