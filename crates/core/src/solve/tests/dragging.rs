//! Dragging objects, with and without constraints.

use glam::{DVec2, DVec3};

use super::{assert_zero, positions};
use crate::board::{Edit, Refusal};
use crate::solve::{Grab, SpaceGrab};
use crate::testing::{Random, assert_at, assert_holds, figure, run};

const TRIANGLE: &str = "A = (0, 0); B = (6, 0); C = (2, 4)";

#[test]
fn any_constructed_point_reaches_the_pointer_by_moving_one_parent() {
    let definitions = [
        "Midpoint(A, B)",
        "Center(Circle(A, B, C))",
        "Intersect(Line(A, Midpoint(B, C)), Line(B, Midpoint(A, C)))",
        "Intersect(Circle(A, B), Circle(B, A)) near (3, 5)",
        "Reflect(C, Line(A, B))",
        "Rotate(C, 40°, A)",
    ];
    for (definition, mut random) in
        definitions.iter().flat_map(|definition| Random::trials(5).map(move |random| (definition, random)))
    {
        let mut figure = figure(&format!("{TRIANGLE}; P = {definition}"));
        let before = positions(&figure, ["A", "B", "C"]);
        let [start] = positions(&figure, ["P"]);
        let target = start + DVec2::new(random.rng.f64() - 0.5, random.rng.f64() - 0.5);
        run(&mut figure, &format!("Drag(P, ({}, {}))", target.x, target.y));
        assert_at(&mut figure, "P", target.into());
        let moved =
            before.iter().zip(positions(&figure, ["A", "B", "C"])).filter(|(old, new)| *old != new).count();
        assert!(moved == 1 || (moved == 2 && definition.starts_with("Center")), "{definition} moved {moved}");
        run(&mut figure, "Undo()");
        assert_eq!(positions(&figure, ["A", "B", "C"]), before);
    }
}

#[test]
fn constructed_lines_and_conics_come_to_the_pointer() {
    for (definition, from) in [
        ("Line(A, B)", "(3, 0)"),
        ("PerpendicularBisector(A, B)", "(3, 2)"),
        ("Circle(A, B, C)", "(6, 2)"),
        ("Line(C, Line(A, B))", "(5, 4)"),
    ] {
        let mut figure = figure(&format!("{TRIANGLE}; Pin(A); k = {definition}; Drag(k, {from}, (5, 3))"));
        assert_holds(&mut figure, &["IsOn((5, 3), k)"]);
        assert_at(&mut figure, "A", [0.0, 0.0]);
    }
}

#[test]
fn what_slides_leaves_its_parents_still_and_what_is_out_of_reach_comes_near() {
    let mut figure = figure(&format!("{TRIANGLE}; P = Point(Line(A, B)) near (1, 0); Drag(P, (4, 3))"));
    assert_eq!(positions(&figure, ["P", "A", "B"]), [(4.0, 0.0), (0.0, 0.0), (6.0, 0.0)].map(DVec2::from));
    run(&mut figure, "Pin(A); Require(Distance(A, C) == 5); Drag(C, (-12, 16))");
    assert_at(&mut figure, "C", [-3.0, 4.0]);
    run(&mut figure, "Drag(A, (1, 1)); M = Midpoint(A, B); Pin(M); Drag(B, (7, 1))");
    assert_at(&mut figure, "A", [0.0, 0.0]);
    assert_at(&mut figure, "B", [6.0, 0.0]);
    run(&mut figure, "Unpin(A); Drag(B, (6.5, 1))");
    assert_at(&mut figure, "A", [-0.5, -1.0]);
}

#[test]
fn a_point_at_a_distance_keeps_its_side_when_the_line_is_flicked() {
    let lines = ["l = [0 : 1 : 0]", "A = (-1, 0); B = (6, 0); l = Line(A, B)"];
    for (line, flick) in lines.iter().flat_map(|line| [5.0, -5.0, 50.0].map(|flick| (line, flick))) {
        let mut figure = figure(&format!("{line}; P = (2, 1); Require(Distance(P, l) == 1)"));
        run(
            &mut figure,
            &format!("Drag(l, (2, 0), (2, {flick})); F = Intersect(l, PerpendicularLine(P, l))"),
        );
        let [point, foot] = positions(&figure, ["P", "F"]);
        assert_zero(&[point.distance(foot) - 1.0]);
        assert_zero(&[point.distance(DVec2::new(2.0, flick + 1.0))]);
    }
}

#[test]
fn a_linkage_goes_the_same_way_in_one_step_or_many_and_comes_back() {
    let linkage = "A = (0, 0); D = (4, 0); B = (0, 1); C = (4, 3); Pin(A, D); Require(Distance(A, B) == 1)
        Require(Distance(B, C) == sqrt(20)); Require(Distance(C, D) == 3); E = (1, 4); Require(Distance(E, B) == Distance(E, C))";
    let mut at_once = figure(linkage);
    let mut by_steps = figure(linkage);
    let start = positions(&at_once, ["C", "E"]);
    run(&mut at_once, "Drag(E, (2, 2.5), (-1, 6))");
    let steps = (1..=50).map(|k| DVec2::new(2.0, 2.5).lerp(DVec2::new(-1.0, 6.0), f64::from(k) / 50.0));
    let steps = Vec::from_iter(steps.map(|position| format!("({}, {})", position.x, position.y)));
    run(&mut by_steps, &format!("Drag(E, (2, 2.5), {})", steps.join(", ")));
    assert!(positions(&at_once, ["C"])[0].distance(positions(&by_steps, ["C"])[0]) < 1e-4);

    let mut figure = figure(linkage);
    let [initial] = positions(&figure, ["B"]);
    run(&mut figure, &format!("Drag(B, (-1, 0), (0, -1), (1, 0), ({}, {}))", initial.x, initial.y));
    assert!(start.iter().zip(positions(&figure, ["C", "E"])).all(|(old, new)| old.distance(new) < 1e-6));
}

#[test]
fn two_pointers_hold_two_constructed_points() {
    let mut figure = figure(&format!("{TRIANGLE}; M = Midpoint(A, B); N = Midpoint(B, C)"));
    let mut board = figure.board();
    let ids = ["M", "N"].map(|name| board.objects().named(name).unwrap().id);
    let [mut first, mut second] = ids.map(|id| Grab::new(&mut board, id, None));
    first.move_to(&mut board, DVec2::new(3.0, -1.0));
    second.move_to(&mut board, DVec2::new(5.0, 3.0));
    first.move_to(&mut board, DVec2::new(2.0, -1.0));
    first.release(&mut board);
    second.release(&mut board);
    assert_at(&mut figure, "M", [2.0, -1.0]);
    assert_at(&mut figure, "N", [5.0, 3.0]);
}

#[test]
fn a_refused_move_is_reported() {
    let mut figure = figure("P = (1, 2, 3)");
    let mut board = figure.board();
    let id = board.objects().named("P").unwrap().id;
    let grab = SpaceGrab::new(&mut board, id).unwrap();
    grab.move_to_offset(&mut board, DVec3::X);
    assert_eq!(board.take_refusal(), None);
    board.apply(Edit::Delete(id)).unwrap();
    grab.move_to_offset(&mut board, DVec3::Y);
    grab.release(&mut board);
    assert_eq!(board.take_refusal(), Some(Refusal::Gone));
}

#[test]
fn sliders_animations_and_redefinitions_keep_the_requirements() {
    let mut figure = figure(
        "r = Slider(1, 4) near 2; A = (0, 0); B = (2, 0); Pin(A); Require(Distance(A, B) == r); Drag(r, 3)",
    );
    assert_zero(&[positions(&figure, ["B"])[0].length() - 3.0]);
    run(&mut figure, "P = Point(Circle((0, 0), 4)) near (4, 0); Require(Distance(P, B) == 2)");
    let [start] = positions(&figure, ["P"]);
    run(&mut figure, "Animate(P, 2)");
    let [point, follower] = positions(&figure, ["P", "B"]);
    assert_zero(&[point.distance(start.perp()), point.distance(follower) - 2.0, follower.length() - 3.0]);
    run(&mut figure, "B = (3, 0)");
    assert_holds(&mut figure, &["rule1", "rule2", "B == (3, 0)"]);
    assert!(figure.run("B = (9, 0)").unwrap_err().to_string().contains("cannot be met"));
    assert_at(&mut figure, "B", [3.0, 0.0]);
}
