//! Tracing: objects with several roots must move continuously, and in the same way at any speed.

use glam::DVec2;
use poncelet_math::Complex;
use poncelet_ops::{ObjectState, Value};

use crate::Figure;
use crate::board::Object;
use crate::testing::{Random, assert_at, assert_holds, assert_number, figure, run, value};

const GEOMETRIES: [&str; 4] = ["Euclidean", "-0.005", "0.01", "Conic(1, 2, -400, 0.5, 3, 0)"];

/// Statements in which P stands for any point, l for any line and k for any conic.
const TEMPLATES: [&str; 22] = [
    "l = Line(P, P)",
    "l = Line(P, P)",
    "k = Conic(P, P, P, l, l)",
    "l = Axes(k)",
    "l = PerpendicularLine(P, l)",
    "l = AngleBisector(l, l)",
    "l = Tangent(P, k)",
    "l = Polar(P, k)",
    "l = Tangent(k, k)",
    "k = Circle(P, P)",
    "k = Circle(P, P)",
    "k = Circle(P, P, P)",
    "k = Conic(P, P, P, P, P)",
    "k = Conic(P, P, P, P, l)",
    "P = Intersect(l, k)",
    "P = Intersect(l, k)",
    "P = Intersect(k, k)",
    "P = Intersect(l, l)",
    "P = Midpoint(P, P)",
    "P = Focus(k)",
    "P = Point(k)",
    "P = Point(l)",
];

/// The trials that still fail, on common tangents and on foci. `docs/methods/motion.md` states this limit.
const KNOWN_FAILURES: [u64; 2] = [35, 147];

fn literal(position: DVec2) -> String {
    format!("({}, {})", position.x, position.y)
}

/// Returns a script with five free points, and ten random objects on them that all have real values at first.
fn construction(random: &mut Random, geometry: &str) -> String {
    let mut script = format!("UseGeometry({geometry})");
    for k in 0..5 {
        script += &format!("; P{k} = {}", literal(random.position()));
    }
    let mut trial = figure(&script);
    // The numbers of points, lines and conics so far.
    let mut counts = [5, 0, 0];
    while counts.iter().sum::<usize>() < 15 {
        let template = random.rng.choice(TEMPLATES).unwrap();
        let kind_index = |letter: &str| ["P", "l", "k"].iter().position(|known| *known == letter).unwrap();
        let (command, letters) = template[4..template.len() - 1].split_once('(').unwrap();
        let operands = Vec::from_iter(
            letters
                .split(", ")
                .map(|letter| format!("{letter}{}", random.rng.usize(..counts[kind_index(letter)].max(1)))),
        );
        let name = format!("{}{}", &template[..1], counts[kind_index(&template[..1])]);
        let call = format!("{command}({}) near {}", operands.join(", "), literal(random.position()));
        let are_distinct = (0..operands.len()).all(|k| !operands[..k].contains(&operands[k]));
        // A template is refused if there is no line or conic for it yet.
        let candidate = match trial.run(&format!("Print({call})")) {
            Ok(mut values) if are_distinct => values.remove(0),
            _ => continue,
        };
        if candidate.is_real() && values(&trial).iter().all(|known| !is_close(known, &candidate)) {
            run(&mut trial, &format!("{name} = {call}"));
            if is_special(trial.objects().named(&name).unwrap()) {
                run(&mut trial, "Undo()");
                continue;
            }
            script += &format!("; {name} = {call}");
            counts[kind_index(&template[..1])] += 1;
        }
    }
    script
}

/// Returns whether an object is a degenerate conic or has a double root, as it then would wherever the figure moved.
fn is_special(object: Object<'_>) -> bool {
    let roots = if let ObjectState::Trace(trace) = object.state() { trace.roots() } else { &[] };
    let is_double = (0..roots.len()).any(|i| (0..i).any(|j| is_close(&roots[i].value(), &roots[j].value())));
    is_double || matches!(object.value(), Value::Conic(conic) if conic.is_degenerate())
}

fn values(figure: &Figure) -> Vec<Value> {
    figure.objects().listed().map(|(_, object)| object.value().clone()).collect()
}

/// Returns whether two values are far closer than two roots would be, with room for the rounding of a double root.
fn is_close(a: &Value, b: &Value) -> bool {
    let entries = |value: &Value| match value {
        Value::Point(point) => point.coordinates().to_vec(),
        Value::Straight(linear) => linear.line().coordinates().to_vec(),
        Value::Conic(conic) => conic.matrix().as_flattened().to_vec(),
        _ => Vec::new(),
    };
    let (u, v) = (entries(a), entries(b));
    let dot =
        |u: &[Complex], v: &[Complex]| u.iter().zip(v).map(|(x, y)| x.conj() * y).sum::<Complex>().norm();
    std::mem::discriminant(a) == std::mem::discriminant(b)
        && dot(&u, &v).powi(2) >= (1.0 - 1e-10) * dot(&u, &u) * dot(&v, &v)
}

fn first_difference(a: &[Value], b: &[Value]) -> Option<usize> {
    a.iter().zip(b).position(|(a, b)| !is_close(a, b))
}

#[test]
fn one_event_or_200_give_the_same_figure_and_going_back_restores_it() {
    let count = std::env::var("PONCELET_TRIALS").map_or(200, |n| n.parse().unwrap());
    let mut failures = Vec::new();
    for ((trial, mut random), geometry) in
        (0..).zip(Random::trials(count)).zip(GEOMETRIES.into_iter().cycle())
    {
        let script = construction(&mut random, geometry);
        let mut in_one_event = figure(&script);
        let mut in_many_events = figure(&script);
        let start = values(&in_many_events);
        let dragged = random.rng.usize(..5);
        let from = start[dragged].position().unwrap();
        let to = random.position();
        let steps = Vec::from_iter((1..=200).map(|step| literal(from.lerp(to, f64::from(step) / 200.0))));
        run(&mut in_one_event, &format!("Drag(P{dragged}, {})", literal(to)));
        run(&mut in_many_events, &format!("Drag(P{dragged}, {})", steps.join(", ")));
        let by_speed = first_difference(&values(&in_one_event), &values(&in_many_events));
        run(&mut in_one_event, &format!("Drag(P{dragged}, {})", literal(from)));
        let by_return = first_difference(&values(&in_one_event), &start);
        if by_speed.or(by_return).is_some() != KNOWN_FAILURES.contains(&trial) {
            failures.push(format!(
                "trial {trial}, objects {by_speed:?}, {by_return:?}: {script}; Drag(P{dragged}, {})",
                literal(to)
            ));
        }
    }
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures.join("\n"));
}

#[test]
fn roots_follow_their_predecessors_through_a_long_move() {
    let mut f =
        figure("c = Circle((0, 0), 5); B = (9, 0); l = Line((0, 0), B); P, Q = Intersect(l, c) near (5, 0)");
    run(&mut f, "Drag(B, (-9, 1), (-9, 0))");
    assert_at(&mut f, "P", [-5.0, 0.0]);
    assert_at(&mut f, "Q", [5.0, 0.0]);
}

#[test]
fn roots_stay_apart_after_touching_and_after_being_complex() {
    for path in ["(0, 5)", "(0, 9)", "(0, 5), (0, 9), (4, 7)"] {
        let mut f = figure("A = (0, 3); l = Line(A, [0 : 1 : 0]); c = Circle((0, 0), 5)");
        run(&mut f, "P = Intersect(l, c) near (4, 3); Q = Intersect(l, c) near (-4, 3)");
        run(&mut f, &format!("Drag(A, {path}); Drag(A, (0, 4))"));
        assert_at(&mut f, "P", [3.0, 4.0]);
        assert_at(&mut f, "Q", [-3.0, 4.0]);
    }
}

#[test]
fn the_results_of_one_statement_never_run_together() {
    let mut f = figure("M = (0, 0); k = Conic(1, 9, -9, 0, 0, 0); P, Q, R, S = Intersect(k, Circle(M, 2))");
    for mut random in Random::trials(100) {
        run(&mut f, &format!("Drag(M, ({}, {}))", random.real(), random.real()));
        let roots = ["P", "Q", "R", "S"].map(|name| f.value(name).cloned());
        let index_bit = |name| match f.objects().named(name).unwrap().state() {
            ObjectState::Trace(trace) => 1 << trace.index(),
            _ => 0,
        };
        assert_eq!(["P", "Q", "R", "S"].map(index_bit).iter().sum::<u8>(), 0b1111, "{roots:?}");
    }
}

#[test]
fn a_tiny_move_moves_each_root_only_slightly() {
    let mut f = figure("B = (3, 0.99); P, Q = Intersect(Line((-3, 1), B), Circle((0, 1), 2)) near (2, 1)");
    for step in 0..=20 {
        run(&mut f, &format!("Drag(B, (3, 0.99 + {step} / 1000))"));
        for (name, x) in [("P", 2.0), ("Q", -2.0)] {
            assert!(value(&mut f, name).position().unwrap().distance([x, 1.0].into()) < 0.01);
        }
    }
}

#[test]
fn two_conics_that_touch_a_turning_line_each_change_smoothly() {
    let mut f =
        figure("w = 10°; l = [cos(w) : sin(w) : -2]; a, b = Conic((1, 1), (-1, 1), (-1, -1), (1, -1), l)");
    // Each is x² t + y² (1 - t) = 1, and t tells which.
    let shape = |f: &mut Figure, name| match value(f, name) {
        Value::Conic(conic) => -(conic.matrix()[0][0] / conic.matrix()[2][2]).re,
        other => panic!("{other:?}"),
    };
    let mut before = ["a", "b"].map(|name| shape(&mut f, name));
    for degrees in 11..=80 {
        run(&mut f, &format!("w = {degrees}°"));
        let now = ["a", "b"].map(|name| shape(&mut f, name));
        assert!(
            (0..2).all(|k| (now[k] - before[k]).abs() < 0.03) && (now[0] - now[1]).abs() > 0.3,
            "{degrees}°"
        );
        before = now;
    }
}

#[test]
fn a_circle_carried_past_an_equal_one_ends_the_same_at_any_speed() {
    for (offset, side) in [(0.001, -1.0), (-0.001, -1.0), (0.0, 1.0)] {
        for events in [1, 2, 100] {
            let mut f = figure(&format!(
                "M = (1.2, {offset}); P = Intersect(Circle((0, 0), 1), Circle(M, 1)) near (0.6, 0.8)"
            ));
            let positions =
                (1..=events).map(|k| format!("({}, {offset})", 1.2 - 2.4 * f64::from(k) / f64::from(events)));
            run(&mut f, &format!("Drag(M, {})", Vec::from_iter(positions).join(", ")));
            let position = value(&mut f, "P").position().unwrap();
            assert!(
                position.distance([-0.6, 0.8 * side].into()) < 0.01,
                "{position}: {offset} off centre in {events} events"
            );
        }
    }
}

#[test]
fn the_second_end_of_a_chord_passes_the_first_even_if_it_rests_there() {
    for path in ["(2, -2)", "(2, -1), (2, -2)", "(2, -1)); Drag(M, (2, -2)", "(2, -1), (2, 0), (2, -2)"] {
        let mut f = figure("R = (0, -1); M = (2, 0); P, Q = Intersect(Line(R, M), Circle((0, 0), R)) near R");
        run(&mut f, &format!("Drag(M, {path})"));
        assert_at(&mut f, "P", [0.0, -1.0]);
        assert_at(&mut f, "Q", [-0.8, -0.6]);
    }
}

#[test]
fn roots_pass_each_other_at_a_touch_and_bounce_if_it_is_missed() {
    // Folding a parallelogram flat, and nearly flat.
    for (rod, expected) in [(4.0, [4.6, -0.8]), (4.001, [3.88, 0.99])] {
        let mut f = figure(&format!(
            "A = Point(Circle((0, 0), 1)) near (0.6, 0.8); B = Intersect(Circle(A, {rod}), Circle((4, 0), 1)) near (4.6, 0.8)"
        ));
        run(&mut f, "Drag(A, (0.6, -0.8))");
        let position = value(&mut f, "B").position().unwrap();
        assert_eq!(position.y > 0.0, expected[1] > 0.0, "{position} with a rod of {rod}");
    }
}

#[test]
fn next_root_goes_through_all_results_and_the_choice_lasts() {
    let mut f = figure(
        "M = (0, 0); k = Conic(1, 9, -9, 0, 0, 0); c = Circle(M, 2); P = Intersect(k, c) near (2, 1); N = Midpoint(P, M)",
    );
    let mut quadrants = std::collections::BTreeSet::new();
    for _ in 0..4 {
        run(&mut f, "NextRoot(P)");
        quadrants.insert(value(&mut f, "N").position().unwrap().cmpgt(DVec2::ZERO).bitmask());
    }
    assert_eq!(quadrants.len(), 4);
    run(&mut f, "NextRoot(P)");
    let side = |f: &mut Figure| value(f, "P").position().unwrap().signum();
    let chosen = side(&mut f);
    for statement in
        ["Drag(M, (0.2, 0.1))", "c = Circle(M, 2.2)", "P = Intersect(c, k)", "Undo()", "Undo()", "Undo()"]
    {
        run(&mut f, statement);
        assert_eq!(side(&mut f), chosen, "{statement}");
    }
    run(&mut f, "Undo()");
    assert_eq!(side(&mut f), DVec2::ONE);
    assert!(f.run("NextRoot(N)").unwrap_err().to_string().contains("not one of several"));
}

#[test]
fn a_curved_planes_midpoint_stays_between_its_points() {
    let mut f = figure(
        "UseGeometry(Hyperbolic); A = (-0.5, 0); B = (0.5, 0); M = Midpoint(A, B); Drag(B, (0, 0.9), (-0.9, 0), (0.8, 0))",
    );
    assert_holds(&mut f, &["IsOn(M, Segment(A, B))", "Distance(A, M) == Distance(M, B)"]);
    run(&mut f, "NextRoot(M)");
    assert!(value(&mut f, "M").position().unwrap().length() > 1.0);
}

#[test]
fn a_focus_goes_through_infinity_as_its_ellipse_turns_hyperbola() {
    for path in ["2", "1, 2"] {
        let mut f = figure(&format!(
            "e = 0.5; F, G = Focus(Conic((0, 0), [1 : 0 : 3], e)) near (0, 0); Drag(e, {path})"
        ));
        assert_at(&mut f, "F", [0.0, 0.0]);
        assert_at(&mut f, "G", [-8.0, 0.0]);
    }
}

#[test]
fn steps_are_short_again_after_a_sharp_touch() {
    let lines = "Line((4.4, 0.6), (4.3, -2.6)), Line((-2.5, -0.9), (2.4, -1.8))";
    let mut f = figure(&format!("A = (-2.5, 3.8); k = Conic(A, (3.8, 3.7), (-1.6, 4.7), {lines})"));
    let before = value(&mut f, "k");
    run(&mut f, "Drag(A, (4.1, 3.7)); Drag(A, (-2.5, 3.8))");
    assert!(value(&mut f, "k").is_same(&before));
}

#[test]
fn a_small_figure_carried_a_million_widths_keeps_its_roots() {
    let mut f = figure(
        "M = (0, 0); P = Intersect(Line(M, (5, -1)), Circle(M, 1e-5)) near (5, -1); Drag(M, (10, 0), (10, -1))",
    );
    assert_at(&mut f, "P", [10.0 - 1e-5, -1.0]);
}

#[test]
fn roots_that_graze_each_other_to_second_order_keep_their_sides() {
    // The roots are ±t², and then ±t.
    for (square, expected) in [("t^4", 0.25), ("t^2", -0.5)] {
        let mut f = figure(&format!(
            "t = 0.7; P = Intersect([0 : 1 : -({square})], Conic(1, 0, 0, 0, 0, -1)) near (1, 0); Drag(t, -0.5)"
        ));
        assert_at(&mut f, "P", [expected, expected * expected]);
    }
}

#[test]
fn two_touches_in_quick_succession_are_both_seen() {
    // The roots are ±(t - 0.3)(t - 0.4), and a step from between the two could end beyond the second.
    for end in 0..40 {
        let t = 0.5 + f64::from(end) / 40.0;
        let mut f = figure(
            "t = -0.5; P = Intersect([0 : 1 : -((t - 0.3) * (t - 0.4))^2], Conic(1, 0, 0, 0, 0, -1)) near (1, 0)",
        );
        run(&mut f, &format!("Drag(t, {t})"));
        assert_number(&mut f, "x(P)", (t - 0.3) * (t - 0.4));
    }
}

#[test]
fn a_large_figure_moved_in_single_steps_ends_where_a_fully_traced_one_does() {
    for (trial, mut random) in Random::trials(120).enumerate() {
        let script = construction(&mut random, GEOMETRIES[trial % GEOMETRIES.len()]);
        let dragged = random.rng.usize(..5);
        let padding =
            String::from_iter((0..100).map(|k| format!("; Z{k} = Translate(P{dragged}, ({k}, 1))")));
        let mut small = figure(&script);
        let mut large = figure(&(script.clone() + &padding));
        let mut position = values(&small)[dragged].position().unwrap();
        let mut direction = random.position().normalize();
        // The pointer wavers in speed and direction.
        let mut next = || {
            direction = DVec2::from_angle(random.real() / 10.0).rotate(direction);
            position += direction * random.real().abs() / 20.0;
            literal(position)
        };
        let drag = format!("Drag(P{dragged}, {})", Vec::from_iter((0..80).map(|_| next())).join(", "));
        run(&mut small, &drag);
        run(&mut large, &drag);
        assert_eq!(first_difference(&values(&small), &values(&large)), None, "{script}; {drag}");
    }
}

#[test]
fn roots_that_pass_each_other_between_two_like_positions_are_not_missed_by_a_single_step() {
    let padding = String::from_iter((0..100).map(|k| format!("; Z{k} = Translate(B, ({k}, 1))")));
    let mut f = figure(&format!(
        "A = (0, 0); B = (4, 0.9); X = Intersect(Line(A, B), Circle((0, 5), 5)) near (2, 0.5){padding}"
    ));
    run(&mut f, "Drag(B, (4, 0.7), (4, 0.5), (4, 0.3), (4, 0.1), (4, -0.1), (4, -0.3), (4, -4))");
    assert_at(&mut f, "X", [-5.0, 5.0]);
}
