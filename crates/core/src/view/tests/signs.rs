//! The signs of requirements and pins, and the notes on near misses.

use glam::DVec2;

use super::{projected, texts};
use crate::testing::figure;
use crate::view::Scene;

/// Returns the pixel of a world position in the default window.
fn pixel(x: f64, y: f64) -> DVec2 {
    DVec2::new(640.0 + 40.0 * x, 360.0 - 40.0 * y)
}

#[test]
fn each_requirement_can_be_tapped_where_a_geometer_would_mark_it() {
    let square = "A = (0, 0); B = (4, 0); C = (4, 4); D = (0, 4); M = (2, 0); Hide(M)";
    for (condition, positions) in [
        ("Distance(A, B) == Distance(B, C)", vec![pixel(2.0, 0.0), pixel(4.0, 2.0)]),
        ("AreParallel(Line(A, B), Line(D, C))", vec![pixel(1.44, 0.0), pixel(1.44, 4.0)]),
        ("ArePerpendicular(Line(A, B), Line(B, C))", vec![pixel(4.0, 0.0) + DVec2::splat(-17.0)]),
        ("IsOn(M, Line(A, B))", vec![pixel(2.0, 0.0) - DVec2::X * 23.0, pixel(2.0, 0.0) + DVec2::X * 23.0]),
        ("IsTangent(Line(C, D), Circle(M, 4))", vec![pixel(2.0, 4.0)]),
        ("IsTangent(Circle(A, 1), Circle(B, 3))", vec![pixel(1.0, 0.0)]),
    ] {
        let list = projected(&format!("{square}; Require({condition})"));
        let is_marked = |position: &DVec2| list.signs.iter().any(|(sign, _)| sign.distance(*position) < 0.01);
        assert!(
            list.signs.len() == positions.len() && positions.iter().all(is_marked),
            "{condition}: {:?}",
            list.signs
        );
    }
    assert!(texts(&projected(&format!("{square}; Require(Distance(A, B) == 4)"))).contains(&"4.00"));
    assert!(!projected(&format!("{square}; Require(Area(Polygon(A, B, C)) + 1 == 9)")).signs.is_empty());
}

#[test]
fn lengths_of_two_classes_get_one_tick_and_two_and_a_pin_shows() {
    let rectangle = "A = (0, 0); B = (6, 0); C = (6, 4); D = (0, 4)";
    let list = projected(&format!(
        "{rectangle}; Require(Distance(A, B) == Distance(C, D)); Require(Distance(B, C) == Distance(D, A))"
    ));
    let ticks = |middle: DVec2| {
        list.strokes.iter().filter(|stroke| stroke.ends.iter().all(|end| end.distance(middle) < 12.0)).count()
    };
    assert!(ticks(pixel(3.0, 0.0)) > 0 && ticks(pixel(6.0, 2.0)) == 2 * ticks(pixel(3.0, 0.0)));
    assert!(
        projected(rectangle).strokes.is_empty()
            && !projected(&format!("{rectangle}; Pin(A)")).strokes.is_empty()
    );
}

#[test]
fn a_point_that_only_looks_incident_says_so() {
    for (point, has_note) in [("(1, 0.01)", true), ("Point(l) near (1, 0)", false), ("(1, 0.5)", false)] {
        let figure = figure(&format!("l = [0 : 1 : 0]; P = {point}"));
        let printed = Scene::new(figure.objects(), Default::default(), Default::default());
        let lists = Scene::project_all(&[Scene { notes_near_misses: true, ..printed }, printed]);
        assert_eq!([0, 1].map(|k| texts(&lists[k]).contains(&"not on l")), [has_note, false], "{point}");
    }
}
