//! Meeting requirements, and refusing those that cannot be met.

use glam::DVec2;

use super::{assert_zero, min_distance, positions, sine_at_first};
use crate::command::Reply;
use crate::solve::RequireOutcome;
use crate::testing::{Random, assert_at, assert_holds, assert_number, figure, run};
use crate::{command, testing};

const SKETCH: &str = "A = (-0.4, -0.2); B = (0.3, -0.25); C = (0.4, 0.2); D = (-0.2, 0.3); E = (0.05, 0.02)
    l = Line(A, B); m = Line(C, D); n = Line(E, B); c = Circle(E, C); k = Circle(A, 0.1)";

#[test]
fn every_condition_can_be_required_in_every_geometry_and_survives_a_drag() {
    let conditions = [
        "AreCollinear(A, E, C)",
        "AreConcurrent(Line(A, C), Line(B, D), PerpendicularLine(E, l))",
        "AreConcyclic(A, B, C, D)",
        "AreParallel(l, m)",
        "ArePerpendicular(l, n)",
        "IsOn(E, m)",
        "IsOn(D, c)",
        "IsOn(E, Segment(A, B))",
        "IsTangent(l, c)",
        "IsTangent(k, c)",
        "Distance(A, B) == Distance(C, D)",
        "Angle(B, A, D) == 60°",
        "Area(Polygon(A, B, C)) == 0.2",
        "Midpoint(A, C) == Midpoint(B, D)",
    ];
    for (geometry, condition) in ["Euclidean", "Hyperbolic", "Elliptic"]
        .iter()
        .flat_map(|geometry| conditions.map(|condition| (geometry, condition)))
    {
        let mut figure = figure(&format!("UseGeometry({geometry}); {SKETCH}"));
        let outcome = figure.run(&format!("Require({condition})"));
        // The elliptic plane has no parallels.
        if (*geometry, condition) == ("Elliptic", "AreParallel(l, m)") {
            assert!(outcome.unwrap_err().to_string().contains("cannot be met"));
            continue;
        }
        outcome.unwrap_or_else(|error| panic!("{geometry}: {error}"));
        let target = positions(&figure, ["C"])[0] + DVec2::new(-0.05, 0.04);
        run(&mut figure, &format!("Drag(C, ({}, {}))", target.x, target.y));
        assert_holds(&mut figure, &[condition]);
        assert!(positions(&figure, ["C"])[0].distance(target) < 1e-9, "{geometry}: {condition}");
        assert!(
            min_distance(&positions(&figure, ["A", "B", "C", "D", "E"])) > 0.02,
            "{geometry}: {condition}"
        );
    }
}

#[test]
fn the_figure_goes_to_the_nearest_one_that_meets_it() {
    let mut figure = figure("A = (0, 0); B = (4, 0); Require(Distance(A, B) == 2)");
    assert_zero(
        &positions(&figure, ["A", "B"])
            .into_iter()
            .zip([1.0, 3.0])
            .map(|(position, x)| position.distance(DVec2::X * x))
            .collect::<Vec<_>>(),
    );
    run(&mut figure, "Pin(A, B); C = (2.5, 3); Require(Distance(C, A) == Distance(C, B))");
    assert_zero(&[positions(&figure, ["C"])[0].distance(DVec2::new(2.0, 3.0))]);
}

#[test]
fn an_impossible_requirement_names_its_conflicts_and_changes_nothing() {
    let mut figure = figure(
        "A = (0, 0); B = (3, 0); C = (3, 4); D = (9, 9); short = Require(Distance(A, B) == 3)
        Require(Distance(B, C) == 4); other = Require(Distance(C, D) == 5)",
    );
    let before = testing::state(&figure);
    let message = figure.run("Require(Distance(A, C) == 8)").unwrap_err().message();
    assert!(
        ["cannot be met", "short", "rule1"].iter().all(|part| message.contains(part))
            && !message.contains("other"),
        "{message}"
    );
    assert_eq!(testing::state(&figure), before);
    run(&mut figure, "Delete(short); Require(Distance(A, C) == 8); Pin(A, D)");
    assert!(
        figure
            .run("Require(Distance(A, D) == 9)")
            .unwrap_err()
            .message()
            .contains("the pin on A and the pin on D")
    );
    for invalid in ["Require(A)", "z = Text(Require(A == B))", "v = Verify(A == B)", "Print(Require(A == B))"]
    {
        assert!(figure.run(invalid).is_err(), "{invalid}");
    }
}

#[test]
fn a_redundant_requirement_is_accepted_and_takes_no_freedom() {
    let mut figure = figure("A = (0, 0); B = (5, 0); C = (6, 3); D = (1, 4); P = Point(Line(A, B)); r = 2");
    assert_number(&mut figure, "DegreesOfFreedom()", 10.0);
    run(
        &mut figure,
        "Require(AreParallel(Line(A, B), Line(C, D))); Require(AreParallel(Line(A, D), Line(B, C)))",
    );
    let reply =
        command::run_statement(&mut figure.board(), "Require(Distance(A, B) == Distance(C, D))").unwrap();
    assert!(
        matches!(reply, Reply::Required(_, RequireOutcome::Implied))
            && reply.remarks(figure.objects())[0].contains("already true")
    );
    assert_number(&mut figure, "DegreesOfFreedom()", 8.0);
    run(&mut figure, "Pin(A)");
    assert_number(&mut figure, "DegreesOfFreedom()", 6.0);
}

/// Requires three of nine points on each of these lines, starting from an inexact sketch, and drags them.
fn require_configuration(sketch: [[f64; 2]; 9], lines: &str, random: &mut Random) {
    let names = ["P0", "P1", "P2", "P3", "P4", "P5", "P6", "P7", "P8"];
    let mut perturb = |x: f64| x + 0.3 * (random.rng.f64() - 0.5);
    let points =
        names.iter().zip(sketch).map(|(name, [x, y])| format!("{name} = ({}, {})", perturb(x), perturb(y)));
    let lines = Vec::from_iter(
        lines.split(' ').map(|line| [0, 1, 2].map(|k| usize::from(line.as_bytes()[k] - b'0'))),
    );
    let rules = lines.iter().map(|[a, b, c]| format!("Require(AreCollinear(P{a}, P{b}, P{c}))"));
    let mut figure = figure(&Vec::from_iter(points.chain(rules)).join(";"));
    for dragged in ["P0", "P4", "P8"] {
        let target = positions(&figure, [dragged])[0] + DVec2::new(0.4, -0.3);
        run(&mut figure, &format!("Drag({dragged}, ({}, {}))", target.x, target.y));
        assert_at(&mut figure, dragged, target.into());
        let all = positions(&figure, names);
        assert_zero(&Vec::from_iter(lines.iter().map(|line| sine_at_first(line.map(|k| all[k])))));
        let triples = (0..9).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [a, b, c])));
        assert_eq!(triples.filter(|triple| sine_at_first(triple.map(|k| all[k])).abs() < 1e-6).count(), 9);
        assert!(min_distance(&all) > 0.02);
    }
}

#[test]
fn all_three_nine_configurations_are_forced_and_dragged_and_the_fano_plane_is_refused() {
    let threefold_sketch = |radii: [(f64, f64); 3]| {
        std::array::from_fn(|k| {
            (DVec2::from_angle((radii[k % 3].1 + 120.0 * (k / 3) as f64).to_radians()) * radii[k % 3].0)
                .to_array()
        })
    };
    for mut random in Random::trials(3) {
        // The pairs of points that share no line form three triangles, a nonagon, or a triangle and a hexagon.
        require_configuration(
            threefold_sketch([(5.0, 90.0), (2.1, 164.0), (3.4, -32.0)]),
            "018 027 045 126 135 234 378 468 567",
            &mut random,
        );
        require_configuration(
            threefold_sketch([(5.0, 90.0), (1.4, -52.0), (2.7, 128.0)]),
            "014 023 068 158 167 248 257 347 356",
            &mut random,
        );
        require_configuration(
            threefold_sketch([(5.0, 90.0), (2.9, 60.0), (1.1, 161.0)]),
            "016 034 078 123 158 248 257 367 456",
            &mut random,
        );
    }
    let mut fano = figure(
        "A = (0, 0); B = (7, 1); C = (3, 6); D = (5, 3.5); E = (1.5, 3); F = (3.5, 0.5); G = (3.3, 2.3)",
    );
    let mut outcomes = ["ABF", "BCD", "CAE", "AGD", "BGE", "CGF", "DEF"].map(|line| {
        fano.run(&format!(
            "Require(AreCollinear({}))",
            Vec::from_iter(line.chars().map(String::from)).join(", ")
        ))
        .map(drop)
    });
    assert!(
        outcomes[..6].iter().all(Result::is_ok)
            && outcomes.last_mut().unwrap().as_ref().unwrap_err().message().contains("cannot be met")
    );
}

#[test]
fn the_problems_of_apollonius_are_solved_and_have_closed_forms() {
    let givens = ["IsOn(P{k}, c)", "IsTangent(l{k}, c)", "IsTangent(k{k}, c)"];
    for kinds in (0..27).map(|code| [code % 3, code / 3 % 3, code / 9]).filter(|kinds| kinds.is_sorted()) {
        let mut script = String::from("M = (0.2, -0.1); R = (0.5, 2); c = Circle(M, R)");
        let directions = [0.3, 2.2, 4.4].map(DVec2::from_angle);
        for (k, DVec2 { x, y }) in directions.into_iter().enumerate() {
            script += &format!(
                "; P{k} = ({}, {}); l{k} = [{x} : {y} : -2]; O{k} = ({}, {}); k{k} = Circle(O{k}, {}); Pin(P{k}, l{k}, O{k})",
                2.0 * x,
                2.0 * y,
                (3.0 + k as f64) * x,
                (3.0 + k as f64) * y,
                1 + k
            );
        }
        for (k, kind) in kinds.into_iter().enumerate() {
            script += &format!("; Require({})", givens[kind].replace("{k}", &k.to_string()));
        }
        let figure = figure(&script);
        let [centre, on_circle] = positions(&figure, ["M", "R"]);
        assert_zero(&[centre.length(), on_circle.length() - 2.0]);
        let steps = command::explain::find_steps(figure.objects())
            .unwrap_or_else(|error| panic!("{kinds:?}: {error}"));
        let placed = Vec::from_iter(
            steps
                .iter()
                .filter(|step| step.replaces_requirement)
                .map(|step| figure.objects().display_name(step.id)),
        );
        assert_eq!(placed, ["M", "R"], "{kinds:?}");
    }
}

#[test]
fn an_impossible_configuration_is_not_flattened_onto_one_line() {
    for (count, mut random) in
        [7, 8].into_iter().flat_map(|count| Random::trials(12).map(move |random| (count, random)))
    {
        let mut f = crate::Figure::new();
        for k in 0..count {
            run(&mut f, &format!("P{k} = ({}, {})", random.real(), random.real()));
        }
        let mut lines = (0..count)
            .map(|k| format!("Require(AreCollinear(P{k}, P{}, P{}))", (k + 1) % count, (k + 3) % count));
        assert!(lines.any(|line| f.run(&line).is_err()), "{}", testing::state(&f));
    }
}

#[test]
fn curves_that_are_to_be_one_may_share_their_points() {
    for condition in ["Circle(A, B) == Circle(C, D)", "Segment(A, B) == Segment(C, D)"] {
        let mut f = figure(&format!("A = (0, 0); B = (4, 0); C = (1, 1); D = (4, 2); Require({condition})"));
        assert_holds(&mut f, &[condition, "A == C"]);
    }
}

#[test]
fn a_tangent_stays_between_the_ends_of_its_arc() {
    let mut f = figure(
        "a = CircumcircularArc((4, 3), (0, 5), (-4, 3)); P = (-3, 5.2); Q = (3, 5.2); l = Line(P, Q); Require(IsTangent(l, a))",
    );
    for position in ["(9, 1)", "(6, -6)", "(3, 5)"] {
        run(&mut f, &format!("Drag(Q, {position})"));
        assert_holds(&mut f, &["IsTangent(l, a)"]);
    }
    assert_at(&mut f, "Q", [3.0, 5.0]);
}

#[test]
fn a_drag_towards_a_pole_can_be_taken_back() {
    let f = figure("A = (0, 0); B = (4, 0); C = (1, 3); Pin(A, B)
        H = Intersect(PerpendicularLine(C, Line(A, B)), PerpendicularLine(A, Line(B, C))); Drag(H, (1, -1)); Drag(H, (1, 1))");
    assert!(f.value("C").unwrap().position().unwrap().distance([1.0, 3.0].into()) < 1e-6);
}

#[test]
fn verify_looks_far_from_the_sketch() {
    let mut f = figure("A = (8, 0); B = (12, 1)");
    let reply = command::run_statement(&mut f.board(), "Verify(abs(x(B)) == x(B))").unwrap();
    assert!(matches!(reply, Reply::Verdict(verdict) if !verdict.holds()));
}
