//! Many contacts at once, including cases that users of other programs have reported as bugs.

use bevy::input::touch::TouchPhase::{Ended, Moved, Started};
use bevy::window::{WindowEvent, WindowFocused};
use glam::DVec2;

use crate::touch_screen::TouchScreen;
use crate::{assert_near, pixel};

#[test]
fn the_angle_that_is_pointed_at_is_measured() {
    let mut screen =
        TouchScreen::with_script("A = (6, 6); B = (0, 0); C = (7, 0); s = Segment(B, A); u = Segment(B, C)");
    screen.press(&["Measure"]);
    screen.tap_points(&[[1.4, 0.6], [-1.2, -0.6]]);
    assert_eq!(["α", "β"].map(|name| screen.number(name).to_degrees().round()), [45.0, 315.0]);
}

#[test]
fn a_palm_does_nothing_however_it_lifts_and_then_a_finger_works() {
    for (seed, tools) in
        (0..).zip([&["Move"][..], &["Point"], &["Circle"], &["Sketch", "Pen"], &["Sketch", "Eraser"]])
    {
        let mut screen = TouchScreen::with_script("A = (0, 0); Ink((-1, 0), (1, 0))");
        screen.press(tools);
        let mut palm = Vec::from_iter(
            (1..=8).map(|id| (id, pixel([0.0, 0.0]) + DVec2::from_angle(id as f64) * 5.0 * id as f64)),
        );
        for (id, pixel) in &mut palm {
            screen.touch(*id, Started, *pixel);
            pixel.x += 9.0;
            screen.touch(*id, Moved, *pixel);
        }
        fastrand::Rng::with_seed(seed).shuffle(&mut palm);
        for (id, pixel) in palm {
            screen.touch(id, Ended, pixel + 3.0);
        }
        assert_near(screen.position("A"), [0.0, 0.0]);
        screen.press(&["Point"]);
        screen.tap(pixel([5.0, 5.0]));
        assert_near(screen.position("B"), [5.0, 5.0]);
        // These undo the point, the ink and A, so the palm has added no undo step.
        screen.press(&["Undo"; 3]);
        assert_eq!(screen.names(), "", "{tools:?}");
    }
}

#[test]
fn nine_fingers_drag_nine_points_while_a_tenth_taps_a_panel() {
    let starts = Vec::from_iter(
        (0..9).map(|k| DVec2::new(f64::from(k % 5) * 4.0 - 14.0, f64::from(k / 5) * 5.0 - 3.0)),
    );
    let script = String::from_iter(
        starts.iter().zip(0..).map(|(start, k)| format!("P{k} = ({}, {});", start.x, start.y)),
    );
    let mut screen = TouchScreen::with_script(&script);
    for (phase, rise) in [(Started, 0.0), (Moved, 1.0), (Moved, 2.0), (Ended, 2.0)] {
        for (start, id) in starts.iter().zip(1..) {
            screen.send(id, phase, pixel(*start + DVec2::Y * rise));
        }
        screen.run_frames();
        if rise == 1.0 {
            screen.press(&["Objects"]);
            assert!(screen.shows("P0 = (-14, -2)"));
        }
    }
    for (start, k) in starts.iter().zip(0..) {
        assert_near(screen.position(&format!("P{k}")), *start + DVec2::Y * 2.0);
    }
}

#[test]
fn two_fingers_carry_and_turn_a_line_and_a_pin_on_it_holds() {
    let mut screen = TouchScreen::with_script("A = (-2, 0); B = (2, 0); l = Line(A, B)");
    let turn = [[pixel([-5.0, 0.0]), pixel([1.0, -3.0])], [pixel([5.0, 0.0]), pixel([1.0, 7.0])]];
    screen.drag(&turn);
    assert_near(screen.position("A"), [1.0, 0.0]);
    assert_near(screen.position("B"), [1.0, 4.0]);
    screen.press(&["Undo"]);
    assert_near(screen.position("B"), [2.0, 0.0]);
    screen.run("Pin(A)");
    screen.drag(&turn);
    assert_near(screen.position("A"), [-2.0, 0.0]);
    assert_near(screen.position("B"), [-2.0, 4.0]);
}

#[test]
fn a_lost_focus_or_a_turned_page_leaves_nothing_held() {
    let mut screen = TouchScreen::with_script("A = (0, 0); NewPage(); A = (0, 0)");
    screen.drag_and_hold([pixel([0.0, 0.0]), pixel([2.0, 2.0])]);
    let window = screen.window;
    screen
        .app
        .world_mut()
        .write_message(WindowEvent::WindowFocused(WindowFocused { window, focused: false }));
    screen.touch(0, Moved, pixel([5.0, 5.0]));
    assert_near(screen.position("A"), [2.0, 2.0]);
    screen.drag_and_hold([pixel([2.0, 2.0]), pixel([3.0, 3.0])]);
    screen.run("Page(1)");
    screen.touch(0, Moved, pixel([6.0, 6.0]));
    assert_near(screen.position("A"), [0.0, 0.0]);
    screen.run("Page(2); Undo()");
    assert_near(screen.position("A"), [2.0, 2.0]);
}
