//! Requirements, pins, suggested constraints and discoveries, by touch alone.

use bevy::input::touch::TouchPhase::Ended;
use glam::DVec2;

use crate::touch_screen::TouchScreen;
use crate::{assert_near, drag_path, pixel};

fn positions<const N: usize>(screen: &mut TouchScreen, names: [&str; N]) -> [DVec2; N] {
    names.map(|name| screen.position(name).unwrap())
}

#[test]
fn a_constructed_point_is_dragged_and_a_pin_decides_what_moves() {
    let mut screen = TouchScreen::with_script("A = (-4, 0); B = (4, 0); M = Midpoint(A, B)");
    screen.tap(pixel([4.0, 0.0]));
    screen.press(&["Pin"]);
    assert!(screen.shows("2 freedoms left"));
    screen.drag(&[drag_path([0.0, 0.0], [1.0, 2.0])]);
    assert_near(screen.position("M"), [1.0, 2.0]);
    assert_near(screen.position("A"), [-2.0, 4.0]);

    screen.drag_and_hold(drag_path([4.0, 0.0], [6.0, 0.0]));
    assert!(screen.shows("B is pinned"));
    screen.touch(0, Ended, pixel([6.0, 0.0]));
    assert_near(screen.position("B"), [4.0, 0.0]);
    screen.tap(pixel([4.0, 0.0]));
    screen.press(&["Unpin"]);
    screen.drag(&[drag_path([4.0, 0.0], [6.0, 0.0])]);
    assert_near(screen.position("B"), [6.0, 0.0]);
}

#[test]
fn a_requirement_is_made_holds_in_a_drag_and_is_removed_by_its_mark() {
    let mut screen = TouchScreen::with_script(
        "A = (-6, -2); B = (6, -2); C = (-6, 3); D = (6, 5); s = Segment(A, B); u = Segment(C, D); Pin(A, B)",
    );
    screen.tap_points(&[[3.0, -2.0], [3.0, 4.5]]);
    screen.press(&["Make parallel"]);
    assert!(screen.requests_redraw(), "the figure eases");
    screen.wait(0.6);
    assert!(!screen.requests_redraw() && screen.shows("3 freedoms left"));
    assert_near(screen.position("C"), [-6.0, 4.0]);
    screen.drag(&[drag_path([6.0, 4.0], [5.0, 6.0])]);
    assert_near(screen.position("C"), [-6.0, 6.0]);

    // The arrow on s.
    screen.tap(pixel([-6.0 + 0.36 * 12.0, -2.0]));
    screen.press(&["Remove"]);
    screen.drag(&[drag_path([5.0, 6.0], [5.0, 2.0])]);
    assert_near(screen.position("C"), [-6.0, 6.0]);
    assert_eq!(screen.names(), "A B C D s u");
}

#[test]
fn a_length_is_keyed_in_and_one_measure_is_dropped_on_another() {
    let mut screen = TouchScreen::with_script(
        "A = (-8, 0); B = (-2, 0); C = (2, 0); D = (9, 0); d = Distance(A, B); f = Distance(C, D); Pin(A, C)",
    );
    screen.drag(&[drag_path([5.5, 0.0], [-5.0, 0.0])]);
    screen.wait(0.6);
    assert!((screen.number("d") - 6.5).abs() < 1e-6 && (screen.number("f") - 6.5).abs() < 1e-6);
    screen.tap(pixel([-6.5, 0.0]));
    screen.press(&["Fix value", "4", "Enter"]);
    assert_near(screen.position("D"), [6.0, 0.0]);
    screen.wait(0.6);
    screen.tap(pixel([5.0, 0.0]));
    screen.press(&["Fix value", "5", "Enter"]);
    assert!(screen.shows("cannot be met"));
    assert_near(screen.position("D"), [6.0, 0.0]);
}

#[test]
fn an_offer_needs_a_pause_and_can_be_declined_or_switched_off() {
    let mut screen = TouchScreen::with_script("l = [0 : 1 : 0]; P = (0, 4)");
    screen.drag(&[drag_path([0.0, 4.0], [0.0, 0.1])]);
    screen.drag(&[drag_path([0.0, 0.1], [0.0, 4.0])]);
    screen.drag_and_hold(drag_path([0.0, 4.0], [2.0, 0.1]));
    assert!(screen.shows("Let go to attach it to l"));
    screen.touch(0, Ended, pixel([0.0, 4.0]));
    assert_eq!(screen.names(), "P l");

    screen.drag_and_hold(drag_path([0.0, 4.0], [2.0, 0.1]));
    screen.touch(0, Ended, pixel([2.0, 0.1]));
    assert_near(screen.position("P"), [2.0, 0.0]);

    screen.press(&["Undo"]);
    assert_near(screen.position("P"), [0.0, 4.0]);

    screen.press(&["Line", "Segment"]);
    screen.drag_and_hold(drag_path([-8.0, 2.0], [-8.1, 7.0]));
    assert!(screen.shows("perpendicular to l"));
    screen.touch(0, Ended, pixel([-8.1, 7.0]));
    let [from, to] = positions(&mut screen, ["A", "B"]);
    assert!((from.x + 8.0).abs() < 1e-9 && (to.x + 8.0).abs() < 1e-9);

    screen.press(&["Menu", "Offers", "Menu"]);
    screen.drag_and_hold(drag_path([4.0, 5.0], [10.0, 5.1]));
    assert!(!screen.shows("Let go"));
}

#[test]
fn the_card_tells_true_incidences_from_accidents_and_shows_a_counterexample_that_changes_nothing() {
    let mut screen =
        TouchScreen::with_script("A = (-6, 0); B = (6, 0); l = Line(A, B); M = Midpoint(A, B); P = (3, 0)");
    screen.tap(pixel([0.0, 0.0]));
    assert!(screen.shows("It stays on l."));
    screen.tap(pixel([-6.0, 0.0]));
    screen.tap(pixel([6.0, 0.0]));
    screen.press(&["Always?"]);
    assert!(screen.shows("held in 100 random figures"));
    screen.tap(pixel([-14.0, 8.0]));
    screen.tap(pixel([3.0, 0.0]));
    assert!(screen.shows("It only happens to lie on l."));
    screen.tap(pixel([-6.0, 0.0]));
    screen.tap(pixel([6.0, 0.0]));
    screen.press(&["Always?"]);
    screen.wait(0.6);
    assert!(screen.shows("Not always"));
    assert_near(screen.position("P"), [3.0, 0.0]);
}

#[test]
fn the_panel_discovers_and_explains() {
    let mut screen = TouchScreen::with_script(
        "A = (-9, -3); B = (-1, -3); C = (1, 3); D = (-7, 2); Polygon(A, B, C, D)
        Require(AreParallel(Line(A, B), Line(C, D))); Require(AreParallel(Line(A, D), Line(B, C)))",
    );
    screen.press(&["Discover"]);
    while screen.shows("Looking…") {
        screen.run_frames();
    }
    assert!(screen.shows("The lengths AB and CD are equal."));
    let before = positions(&mut screen, ["A", "D"]);
    screen.press(&["Explain", "Use it"]);
    assert_eq!(screen.names(), "A B C D t");
    assert_near(screen.position("D"), before[1]);
    screen.drag(&[drag_path(before[0], before[0] + DVec2::Y)]);
    assert!(screen.position("D").unwrap().distance(before[1] + DVec2::Y) < 1e-4);
}
