//! Solids, by touch.

use std::fs;

use glam::{DVec2, DVec3};
use poncelet::{PonceletPlugin, Value};
use tempfile::tempdir;

use crate::touch_screen::TouchScreen;
use crate::{pixel, program};

/// Statements that look along the y axis, so that x and z are seen as the default view shows x and y.
const FROM_THE_FRONT: &str = "View(Solid)\nOrbit(-90°, 0°)\nWindow(-16, -10, 16, 10)";

fn space_position(screen: &mut TouchScreen, name: &str) -> DVec3 {
    let Value::SpacePoint(point) = screen.value(name) else { panic!("{name} is no point in space") };
    point.position()
}

/// Waits for a number that depends on a solid, which may be computed in the background.
fn await_number(screen: &mut TouchScreen, name: &str) -> f64 {
    loop {
        if let Value::Number(number) = screen.value(name) {
            return number.value().re;
        }
        assert_eq!(screen.value(name), Value::Undefined(poncelet::Undefined::Pending));
        screen.run_frames();
    }
}

#[test]
fn the_tetrahedra_of_the_star_are_dragged_apart_and_undo_puts_them_back() {
    let mut screen = TouchScreen::new(PonceletPlugin::open("stella-octangula").unwrap());
    screen.run(FROM_THE_FRONT);
    assert_eq!(await_number(&mut screen, "volume"), 36.0);
    // Near this corner, the tetrahedron `up` is in front.
    screen.drag(&[[pixel([2.2, -1.6]), pixel([9.2, -1.6])]]);
    assert_eq!(await_number(&mut screen, "volume"), 0.0);
    screen.press(&["Undo"]);
    assert_eq!(await_number(&mut screen, "volume"), 36.0);
}

#[test]
fn a_corner_a_plane_and_an_operand_follow_the_finger_and_the_background_turns_the_view() {
    let script =
        "A = (4, 1, 4)\nS = Box((0, 0, 0), A)\nk = Plane((0, 0, 2), (0, 0, 1))\nR = Cut(S, k)\nv = Volume(R)";
    let mut screen = TouchScreen::with_script(&format!("{script}\n{FROM_THE_FRONT}"));
    screen.drag(&[[pixel([4.0, 4.0]), pixel([6.0, 4.0])]]);
    assert_eq!(
        (space_position(&mut screen, "A"), await_number(&mut screen, "v")),
        (DVec3::new(6.0, 1.0, 4.0), 12.0)
    );
    screen.drag(&[[pixel([-0.3, 2.0]), pixel([1.0, 3.0])]]);
    assert_eq!(await_number(&mut screen, "v"), 18.0);
    screen.drag(&[[pixel([3.0, 1.0]), pixel([3.0, 3.0])]]);
    assert_eq!(
        (space_position(&mut screen, "A"), await_number(&mut screen, "v")),
        (DVec3::new(6.0, 1.0, 6.0), 6.0)
    );

    // A quarter turn, after which a drag to the right runs along the y axis. The middle of the box stays put.
    let start = pixel([-12.0, 5.0]);
    screen.drag(&[[start, start - DVec2::X * std::f64::consts::FRAC_PI_2 * 200.0]]);
    screen.drag(&[[pixel([3.5, 6.0]), pixel([5.5, 6.0])]]);
    assert_eq!(space_position(&mut screen, "A"), DVec3::new(6.0, 3.0, 6.0));
    // Twice as large, about the corner.
    let corner = pixel([5.5, 6.0]);
    screen.drag(&[-1.0, 1.0].map(|side| [200.0, 400.0].map(|distance| corner + DVec2::X * side * distance)));
    screen.drag(&[[corner, corner + DVec2::X * 80.0]]);
    assert_eq!(space_position(&mut screen, "A"), DVec3::new(6.0, 4.0, 6.0));
}

#[test]
fn solids_are_made_combined_measured_and_exported_by_touch() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("lesson.pon"), "").unwrap();
    let mut screen = TouchScreen::new(PonceletPlugin::open(folder.path().join("lesson.pon")).unwrap());
    screen.press(&["Views", "Solid", "Cube", "Add a solid", "Cube"]);
    screen.run(&format!("Drag(A, (0, 0, 0))\nDrag(B, (4, 0, 0))\n{FROM_THE_FRONT}"));
    screen.tap(pixel([-1.2, 1.2]));
    screen.tap(pixel([5.2, 1.2]));
    screen.press(&["Difference"]);
    screen.tap(pixel([-1.2, 1.2]));
    screen.press(&["Volume"]);
    assert_eq!(await_number(&mut screen, "volume"), 4.0 * 5.0 * 5.0);

    screen.press(&["Menu", "Export", "STL", "Save"]);
    screen.press(&["Add a solid", "From a file", "lesson.stl", "Open"]);
    screen.run("again = Volume(solid3)");
    assert_eq!(await_number(&mut screen, "again"), 100.0);
}

#[test]
fn an_alternative_to_the_selection_does_not_repeat_its_kind() {
    let script = "S = Cube((0, 0, 0), 4)\nCube((0, 3, 0), 4)\nCube((0, -3, 0), 4)";
    let mut screen = TouchScreen::with_script(&format!("{script}\n{FROM_THE_FRONT}"));
    screen.tap(pixel([-1.2, 1.2]));
    assert!(screen.shows("Or did you mean") && screen.shows("solid S"));
    assert!(!screen.shows("solid solid"));
}

#[test]
fn long_work_shows_its_progress_and_can_be_stopped() {
    // Each layer crosses every other, so this would take minutes.
    let layer = |k: usize| format!("Prism(Rotate(t, {k}°, (0, 0)), {k})");
    let layers = Vec::from_iter((1..400).map(layer)).join(", ");
    let mut screen =
        TouchScreen::with_script(&format!("t = Polygon((9, 0), (9, 0.1), 600)\nHide(t)\n{FROM_THE_FRONT}"));
    screen.run(&format!("S = Union({layers})\nv = Volume(S)"));
    while !screen.shows("Working out the solid") {
        assert_eq!(screen.value("v"), Value::Undefined(poncelet::Undefined::Pending));
        screen.run_frames();
    }
    screen.press(&["Stop"]);
    assert!(screen.shows("not up to date") && !screen.requests_redraw());
    screen.run("S = Cube((0, 0, 0), 2)");
    assert!(await_number(&mut screen, "v") == 8.0 && !screen.shows("not up to date"));
}

#[test]
fn the_command_line_prints_fractions() {
    let pyramid = "Print(Volume(ConvexHull((0, 0, 0), (2, 0, 0), (0, 2, 0), (0, 0, 4))), (1, 2, 3))";
    let printed = |flags: &[&str]| {
        String::from_utf8(program().arg("run").args(flags).args(["-e", pyramid]).output().unwrap().stdout)
            .unwrap()
    };
    assert_eq!(printed(&[]), "8/3 (2.6666666667); (1, 2, 3)\n");
    assert_eq!(
        printed(&["--json"]),
        "[{\"number\":[2.6666666666666665,0.0],\"exact\":\"8/3\"},{\"place\":[1.0,2.0,3.0]}]\n"
    );
}
