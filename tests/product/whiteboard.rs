//! A lesson at the whiteboard, with `TouchInput` messages alone.

use std::f64::consts::TAU;

use bevy::input::touch::TouchPhase::Ended;
use glam::DVec2;
use poncelet::{PonceletPlugin, Value};

use crate::touch_screen::TouchScreen;
use crate::{assert_near, pixel};

const CORNERS: [[f64; 2]; 3] = [[-4.0, -1.0], [4.0, -1.0], [-3.0, 6.0]];

/// Returns the pixels of a wobbly, hand-drawn path through points in world coordinates.
fn rough_path(points: &[[f64; 2]]) -> Vec<DVec2> {
    let sides = points
        .array_windows()
        .flat_map(|&[from, to]| (0..20).map(move |k| pixel(from).lerp(pixel(to), f64::from(k) / 19.0)));
    sides.zip(0..).map(|(pixel, k)| pixel + DVec2::from_angle(f64::from(k) * 0.7) * 3.0).collect()
}

/// Returns the pixels of a wobbly circle that is not quite closed.
fn rough_circle(centre: [f64; 2], radius: f64) -> Vec<DVec2> {
    let pixel =
        |k: f64| pixel(centre) + DVec2::from_angle(k * TAU / 64.0) * (40.0 * radius + 4.0 * (0.4 * k).sin());
    (0..62).map(|k| pixel(k.into())).collect()
}

/// Evaluates a condition in the figure, and undoes the statement that did so.
#[track_caller]
fn holds(screen: &mut TouchScreen, condition: &str) -> bool {
    screen.run(&format!("check = {condition}"));
    let value = screen.value("check");
    screen.run("Undo()");
    value == Value::Boolean(true)
}

#[test]
fn a_triangle_and_its_circumcircle_take_three_gestures() {
    let mut screen = TouchScreen::new(PonceletPlugin::blank());
    screen.press(&["Sketch"]);
    screen.stroke(&rough_path(&[CORNERS[0], CORNERS[1], CORNERS[2], [-3.9, -0.5]]));
    screen.stroke(&rough_circle([0.0, 2.0], 5.0));
    assert_eq!(screen.names(), "A B C c t");
    screen.run("Drag(A, (1, 7)); Drag(C, (-6, 1))");
    assert!(
        holds(&mut screen, "c == Circle(A, B, C)") && holds(&mut screen, "Area(t) == Area(Polygon(A, B, C))")
    );
    screen.press(&["Undo", "Undo", "Undo"]);
    assert_eq!(screen.names(), "A B C t");
    screen.press(&["Undo"]);
    assert_eq!(screen.names(), "");
}

#[test]
fn a_sketch_turns_back_into_ink_which_the_eraser_takes_and_the_laser_leaves_nothing() {
    let mut screen = TouchScreen::new(PonceletPlugin::blank());
    screen.press(&["Sketch"]);
    screen.stroke(&rough_circle([0.0, 2.0], 3.0));
    assert_eq!(screen.names(), "A B c");
    screen.press(&["Keep as ink", "Eraser"]);
    assert!(screen.names().is_empty() && screen.title().starts_with('•'));
    screen.stroke(&rough_path(&[[2.0, 2.0], [4.0, 2.0]]));
    screen.press(&["Move"]);
    assert!(screen.shows("Choose a tool to start"));
    screen.press(&["Undo", "Menu", "Gallery", "Back to the figure"]);
    assert!(!screen.shows("Choose a tool to start"));
    screen.press(&["Undo", "Sketch", "Laser"]);
    screen.stroke(&rough_path(&CORNERS));
    assert!(screen.requests_redraw());
    screen.wait(1.5);
    assert!(!screen.requests_redraw() && screen.title() == "Poncelet");
}

#[test]
fn a_point_is_attached_and_torn_off_and_each_is_undone() {
    let mut screen = TouchScreen::with_script("O = (0, 0); c = Circle(O, 4); P = (9, 0)");
    screen.drag_and_hold([pixel([9.0, 0.0]), pixel([0.0, 4.1])]);
    assert!(screen.shows("attach it to c"));
    screen.touch(0, Ended, pixel([0.0, 4.1]));
    screen.drag(&[[pixel([0.0, 0.0]), pixel([1.0, 0.0])]]);
    assert_near(screen.position("P"), [1.0, 4.0]);
    screen.drag_and_hold([pixel([1.0, 4.0]), pixel([1.0, 8.0])]);
    assert!(screen.shows("tear it off c"));
    screen.touch(0, Ended, pixel([1.0, 8.0]));
    assert_near(screen.position("P"), [1.0, 8.0]);
    screen.press(&["Undo"]);
    assert!(holds(&mut screen, "IsOn(P, c)"));
    screen.tap(pixel([1.0, 4.0]));
    screen.press(&["Tear off", "Move"]);
    screen.drag(&[[pixel([1.0, 0.0]), pixel([0.0, 0.0])]]);
    assert_near(screen.position("P"), [1.0, 4.0]);
    screen.press(&["Undo"; 4]);
    assert_near(screen.position("P"), [9.0, 0.0]);
}

#[test]
fn a_point_is_never_attached_to_what_is_made_from_it() {
    let mut screen =
        TouchScreen::with_script("A = (-4, 0); B = (4, 0); C = (0, 4); l = Line(Midpoint(A, C), B)");
    screen.drag_and_hold([pixel([0.0, 4.0]), pixel([0.0, 0.05])]);
    assert!(!screen.shows("attach"));
}

#[test]
fn a_macro_is_made_used_kept_in_the_library_and_undone() {
    let home = tempfile::tempdir().unwrap();
    let mut screen = TouchScreen::new(PonceletPlugin::blank().remembering_in(home.path()));
    screen.press(&["Got it"]);
    screen.run("A = (-10, 2); B = (-6, 2); c = Circle(A, B); C = Intersect(c, Circle(B, A)) near (-8, 9); P = (8, 6); Q = (8, 0)");
    screen.tap_points(&[[-10.0, 2.0], [-6.0, 2.0], [-8.0, 5.46]]);
    screen.press(&["Macro"]);
    screen.type_on_keypad("apex");
    screen.press(&["Make", "More", "Apex"]);
    assert!(screen.shows("Apex(point, point)"));
    screen.tap_points(&[[8.0, 6.0], [8.0, 0.0]]);
    assert_near(screen.position("D"), [8.0 + 27_f64.sqrt(), 3.0]);
    screen.press(&["More", "Library", "More", "Undo"]);
    assert_eq!(screen.names(), "A B C P Q c");

    let mut next = TouchScreen::new(PonceletPlugin::blank().remembering_in(home.path()));
    next.run("P = (0, 0); Q = (2, 0)");
    next.tap_points(&[[0.0, 0.0], [2.0, 0.0]]);
    next.press(&["Apex"]);
    assert_near(next.position("A"), [1.0, 3_f64.sqrt()]);
    let mut script = crate::program();
    script.env("PONCELET_HOME", home.path()).args(["run", "pascal", "-e", "Print(x(Apex((0, 0), (6, 0))))"]);
    assert_eq!(String::from_utf8(script.output().unwrap().stdout).unwrap(), "3\n");

    screen.press(&["More", "Library", "More", "Undo", "More"]);
    assert!(!screen.shows("Apex"));
}

#[test]
fn the_inspector_renames_redefines_and_restyles_with_the_keypad() {
    let mut screen = TouchScreen::with_script("A = (-4, 0); B = (-8, 4); M = Midpoint(A, B)");
    screen.tap(pixel([-4.0, 0.0]));
    screen.press(&["Edit"]);
    screen.press_named("Name");
    screen.type_on_keypad("B");
    screen.press(&["Enter"]);
    assert!(screen.shows("Another object is called B"));
    screen.type_on_keypad("1'");
    screen.press(&["Enter"]);
    assert_eq!(screen.names(), "B B1' M");
    screen.press_named("Definition");
    screen.press(&["Clear"]);
    screen.type_on_keypad("(-4,9");
    screen.press_named("Backspace");
    screen.type_on_keypad("8)");
    screen.press_named("red");
    assert_near(screen.position("M"), [-6.0, 6.0]);
    screen.press(&["Undo", "Undo"]);
    assert_near(screen.position("M"), [-6.0, 2.0]);
    screen.press(&["Undo"]);
    assert_eq!(screen.names(), "A B M");
}

#[test]
fn a_statement_is_keyed_in_on_the_screen() {
    let mut screen = TouchScreen::with_script("A = (0, 0); B = (4, 2)");
    screen.press(&["Command"]);
    screen.type_on_keypad("M=mid");
    screen.press(&["Midpoint(point, point)"]);
    screen.type_on_keypad("A, B)");
    screen.press(&["Enter"]);
    assert_near(screen.position("M"), [2.0, 1.0]);
    screen.press_named("Put the keypad away");
    screen.press(&["Undo"]);
    assert_eq!(screen.names(), "A B");
}

#[test]
fn a_lasso_selects_and_a_long_press_pastes() {
    let mut screen = TouchScreen::with_script("A = (-10, 2); B = (-6, 2); s = Segment(A, B); Z = (0, 8)");
    screen.press(&["Sketch", "Lasso"]);
    screen.stroke(&rough_circle([-8.0, 2.0], 3.0));
    screen.press(&["Copy"]);
    screen.drag_and_hold([pixel([5.0, -1.0]); 2]);
    screen.touch(0, Ended, pixel([5.0, -1.0]));
    screen.press(&["Paste"]);
    assert_eq!(screen.names(), "A B C D Z s u");
    assert_near(screen.position("C"), [3.0, -1.0]);
    screen.press(&["Undo"]);
    assert_eq!(screen.names(), "A B Z s");
}

#[test]
fn the_chooser_has_what_else_lay_under_the_finger() {
    let mut screen = TouchScreen::with_script("l = [0 : 1 : 0]; c = Circle((0, 5.1), 5)");
    screen.tap(pixel([0.0, -0.1]));
    screen.press(&["conic c", "Delete"]);
    assert_eq!(screen.names(), "l");
}

#[test]
fn a_tool_says_what_it_would_make_above_the_finger() {
    let mut screen = TouchScreen::with_script("P = (5, 0); c = Circle((0, 0), 3); l = [1 : 0 : 1]");
    screen.press(&["Point"]);
    let crossing = pixel([-1.0, -(8_f64.sqrt())]);
    screen.drag_and_hold([crossing; 2]);
    let hint = screen.texts().into_iter().find(|(text, _)| text.starts_with("The crossing of")).unwrap().1;
    assert!(f64::from(hint.bottom()) < crossing.y - 48.0);
    screen.touch(0, Ended, crossing);
    screen.press(&["Line"]);
    screen.drag_and_hold([pixel([5.0, 0.0]), pixel([1.9, 2.35])]);
    assert!(screen.shows("Tangent to c"));
    screen.touch(0, Ended, pixel([1.9, 2.35]));
    assert!(holds(&mut screen, "Polar(a, c) == (1.8, 2.4)"));
}

#[test]
fn each_page_has_its_own_figure_and_undo_and_a_removed_one_comes_back() {
    let mut screen = TouchScreen::with_script("A = (0, 4)");
    screen.press(&["Pages", "New page", "Point"]);
    screen.tap_points(&[[2.0, 2.0], [4.0, 2.0]]);
    screen.press(&["2 of 2", "Page 1"]);
    assert_near(screen.position("A"), [0.0, 4.0]);
    screen.press(&["Duplicate", "Remove", "Page 1", "Remove"]);
    assert_eq!(screen.names(), "A B");
    screen.press(&["Restore", "Restore"]);
    assert!(screen.shows("2 of 3"));
    screen.press(&["Remove", "Page 1", "Put later", "Page 1", "Undo"]);
    assert_near(screen.position("A"), [2.0, 2.0]);
    assert!(screen.names() == "A" && screen.shows("1 of 2"));
}

#[test]
fn points_snap_to_the_grid() {
    let mut screen = TouchScreen::new(PonceletPlugin::blank());
    screen.press(&["Menu", "Snap", "Point"]);
    screen.tap(pixel([2.2, 3.9]));
    assert_near(screen.position("A"), [2.0, 4.0]);
    screen.drag(&[[pixel([2.0, 4.0]), pixel([-3.8, 2.3])]]);
    assert_near(screen.position("A"), [-4.0, 2.0]);
}

#[test]
fn a_label_is_dragged_and_its_point_stays() {
    let mut screen = TouchScreen::with_script("A = (0, 0); SetLabelOffset(A, (60, 0))");
    screen.drag(&[[pixel([1.5, 0.0]), pixel([-3.0, 3.0])]]);
    assert_near(screen.position("A"), [0.0, 0.0]);
    screen.tap(pixel([1.5, 0.0]));
    assert!(!screen.shows("A = (0, 0)"));
    screen.tap(pixel([-3.0, 3.0]));
    assert!(screen.shows("A = (0, 0)"));
}
