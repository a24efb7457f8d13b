//! Building and dragging with `TouchInput` messages alone.

use bevy::input::touch::TouchPhase::{Canceled, Ended, Moved, Started};
use bevy::window::WindowResolution;
use glam::DVec2;
use poncelet::{PonceletPlugin, Value};

use crate::touch_screen::TouchScreen;
use crate::{assert_near, drag_path, pixel};

#[test]
fn an_equilateral_triangle_is_built_and_stays_one() {
    let mut screen = TouchScreen::new(PonceletPlugin::default());
    screen.press(&["A blank sheet", "Circle"]);
    screen.drag(&[drag_path([-2.0, 0.0], [2.0, 0.0])]);
    screen.tap_points(&[[2.0, 0.0], [-2.0, 0.0]]);
    screen.press(&["Line", "Polygon"]);
    // The third tap is near where the circles cross.
    screen.tap_points(&[[-2.0, 0.0], [2.0, 0.0], [0.1, 3.4], [-2.0, 0.0]]);
    assert_eq!(screen.names(), "A B C c c1 t");
    assert_near(screen.position("C"), [0.0, 12_f64.sqrt()]);

    screen.press(&["Move"]);
    screen.drag(&[drag_path([2.0, 0.0], [-2.0, 6.0])]);
    let apex = DVec2::new(-2.0 - 27_f64.sqrt(), 3.0);
    assert_near(screen.position("C"), apex);
    let Value::Polygon(triangle) = screen.value("t") else { panic!("t is no polygon") };
    assert_near(triangle.corners().last().copied(), apex);

    screen.press(&["Undo"]);
    assert_near(screen.position("B"), [2.0, 0.0]);
    screen.press(&["Undo"]);
    assert_eq!(screen.names(), "A B C c c1");
    screen.press(&["Redo", "Redo"]);
    assert_near(screen.position("C"), apex);
}

#[test]
fn a_conic_gets_a_sliding_point_and_a_pole_from_the_selection() {
    let mut screen = TouchScreen::new(PonceletPlugin::blank());
    screen.press(&["Conic"]);
    screen.tap_points(&[[5.0, 0.0], [0.0, 5.0], [-5.0, 0.0], [0.0, -5.0], [-3.0, -4.0]]);
    screen.press(&["Point"]);
    screen.tap(pixel([3.12, 4.16]));
    assert_near(screen.position("F"), [3.0, 4.0]);
    screen.press(&["Line", "Free line"]);
    screen.drag(&[drag_path([-10.0, 6.0], [-10.0, 2.0])]);

    screen.press(&["Move"]);
    screen.drag(&[drag_path([3.0, 4.0], [8.0, 6.0])]);
    assert_near(screen.position("F"), [4.0, 3.0]);
    screen.tap_points(&[[-10.0, 8.0], [4.0, -3.0]]);
    screen.press(&["Pole"]);
    assert_near(screen.position("G"), [-2.5, 0.0]);
    screen.drag(&[drag_path([-10.0, 3.0], [-12.5, 4.0])]);
    assert_near(screen.position("G"), [-2.0, 0.0]);
}

#[test]
fn the_selection_measures_the_angle_that_was_pointed_at_and_deletes() {
    let mut screen = TouchScreen::with_script("A = (4, 4); B = (0, 0); C = (5, 0)");
    for ends in [[[4.0, 4.0], [5.0, 0.0]], [[5.0, 0.0], [4.0, 4.0]]] {
        screen.tap_points(&[ends[0], [0.0, 0.0], ends[1]]);
        screen.press(&["Angle"]);
    }
    assert!(["α", "β"].iter().all(|name| (screen.number(name).to_degrees() - 45.0).abs() < 1e-9));
    screen.tap(pixel([5.0, 0.0]));
    screen.press(&["Delete"]);
    assert_eq!(screen.names(), "A B");
}

#[test]
fn a_move_shows_in_its_own_frame_and_one_lifted_finger_ends_no_other_drag() {
    let mut screen = TouchScreen::with_script("A = (-4, 0); B = (4, 0); M = Midpoint(A, B)");
    screen.touch(1, Started, pixel([-4.0, 0.0]));
    screen.touch(2, Started, pixel([4.0, 0.0]));
    screen.send(1, Moved, pixel([-4.0, 2.0]));
    screen.touch(2, Moved, pixel([6.0, 4.0]));
    assert_near(screen.position("M"), [1.0, 3.0]);
    screen.touch(1, Ended, pixel([-4.0, 2.0]));
    // Across the bar of tools, and lifted on one of its buttons.
    let button = screen.find("Point");
    screen.touch(2, Moved, button);
    screen.touch(2, Ended, button);
    screen.run_frames();
    assert_near(screen.position("B").map(pixel).map(DVec2::round), button.round());
    screen.tap(pixel([8.0, 8.0]));
    assert_eq!(screen.names(), "A B M");
}

#[test]
fn one_finger_pans_and_two_zoom_about_their_middle() {
    let mut screen = TouchScreen::new(PonceletPlugin::blank());
    screen.drag(&[drag_path([0.0, 0.0], [3.0, 1.0])]);
    screen.press(&["Point"]);
    screen.tap(pixel([0.0, 0.0]));
    assert_near(screen.position("A"), [-3.0, -1.0]);
    // Two fingers also zoom while a tool is active, and make nothing.
    screen.drag(&[drag_path([3.0, 4.0], [1.0, 4.0]), drag_path([7.0, 4.0], [9.0, 4.0])]);
    screen.tap_points(&[[5.0, 4.0], [9.0, 0.0]]);
    assert_eq!(screen.names(), "A B C");
    assert_near(screen.position("B"), [2.0, 3.0]);
    assert_near(screen.position("C"), [4.0, 1.0]);
}

#[test]
fn a_cancelled_touch_makes_nothing_and_leaves_nothing_held() {
    let mut screen = TouchScreen::new(PonceletPlugin::blank());
    screen.press(&["Point"]);
    for pixel in [pixel([1.0, 1.0]), screen.find("Move")] {
        screen.touch(5, Started, pixel);
        screen.touch(5, Canceled, pixel);
    }
    screen.run_frames();
    assert_eq!(screen.names(), "");
    screen.tap(pixel([2.0, 2.0]));
    assert_near(screen.position("A"), [2.0, 2.0]);
}

#[test]
fn taps_count_on_a_machine_too_slow_to_see_them_land() {
    let mut screen = TouchScreen::new(PonceletPlugin::blank());
    for pixel in [screen.find("Point"), pixel([1.0, 2.0])] {
        screen.send(0, Started, pixel);
        screen.touch(0, Ended, pixel);
    }
    assert_near(screen.position("A"), [1.0, 2.0]);
}

#[test]
fn a_high_dpi_screen_is_touched_at_the_same_logical_positions() {
    let mut resolution = WindowResolution::new(2560, 1600);
    resolution.set_scale_factor(2.0);
    let mut screen = TouchScreen::with_window(PonceletPlugin::blank(), resolution);
    screen.press(&["Point"]);
    screen.tap(pixel([1.0, 2.0]));
    screen.drag(&[drag_path([1.0, 2.0], [-3.0, 5.0])]);
    assert_near(screen.position("A"), [-3.0, 5.0]);
}

#[test]
fn a_point_that_cannot_move_says_why() {
    let mut screen = TouchScreen::with_script("A = (-4, 0); B = (4, 0); M = Midpoint(A, B); Pin(A, B)");
    screen.touch(0, Started, pixel([0.0, 0.0]));
    screen.touch(0, Moved, pixel([0.0, 4.0]));
    screen.run_frames();
    assert_near(screen.position("M"), [0.0, 0.0]);
    assert!(screen.shows("M is held back by the pin on A and the pin on B"));
}
