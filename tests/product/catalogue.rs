//! Reaching the whole catalogue, the geometries and the motions by touch.

use bevy::input::keyboard::{Key, KeyCode};
use bevy::input::touch::TouchPhase::{Ended, Moved, Started};
use glam::DVec2;
use poncelet::{PonceletPlugin, Value};

use crate::desktop::wait_until;
use crate::touch_screen::TouchScreen;
use crate::{assert_near, pixel};

#[test]
fn the_search_finds_every_operation_of_the_reference_and_asks_for_its_operands() {
    let (operations, _) = include_str!("../../docs/commands.md").split_once("## Actions").unwrap();
    let signatures = Vec::from_iter(
        operations.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once('`')?.0)),
    );
    assert!(signatures.len() > 150);
    let mut screen = TouchScreen::new(PonceletPlugin::blank());
    let more = screen.find("More");
    let mut first_row = None;
    for signature in signatures {
        screen.tap(more);
        screen.type_text(signature);
        let row = screen.texts().into_iter().rfind(|(text, _)| text == signature).unwrap().1.center();
        assert_eq!(
            *first_row.get_or_insert(row.y as u32 / 54),
            row.y as u32 / 54,
            "{signature} is not first"
        );
        screen.tap(DVec2::new(row.x.into(), row.y.into()));
        assert!(
            screen.shows("Cancel") && (screen.shows("Tap the ") || screen.shows("Give the ")),
            "{signature}"
        );
        screen.press(&["Cancel"]);
    }
}

#[test]
fn a_rotation_is_made_with_no_keyboard() {
    let mut screen = TouchScreen::with_script("A = (6, 4)");
    screen.tap(pixel([6.0, 4.0]));
    screen.press(&["More", "Images", "Rotate(object, angle, centre)"]);
    assert!(screen.shows("Rotate(A, angle, centre)") && screen.shows("Give the angle"));
    screen.press(&["9", "5", "Back", "0", "Enter"]);
    screen.tap(pixel([3.0, 4.0]));
    assert_near(screen.position("C"), [3.0, 7.0]);
    screen.press(&["Undo"]);
    assert_eq!(screen.names(), "A");
}

#[test]
fn a_text_with_a_live_value_is_placed_and_dragged() {
    let mut screen = TouchScreen::with_script("r = Slider(0, 4) near 1; Hide(r)");
    screen.press(&["More"]);
    screen.type_text("text");
    screen.key(KeyCode::Enter, Key::Enter);
    screen.type_text("a \"r\" is ");
    screen.press(&["r"]);
    screen.tap(pixel([2.0, 6.0]));
    assert!(matches!(screen.value("o"), Value::Text(text) if text.as_str() == "a \"r\" is 1.00"));
    screen.drag(&[[pixel([2.5, 6.2]), pixel([-6.0, 3.2])]]);
    screen.tap(pixel([-6.0, 3.2]));
    assert!(screen.shows("o = Text("));
}

#[test]
fn a_finger_on_an_offer_shows_what_it_would_make_and_can_slide_off() {
    let mut screen = TouchScreen::with_script("A = (0, 0); B = (3, 4)");
    screen.tap_points(&[[0.0, 0.0], [3.0, 4.0]]);
    screen.touch(0, Started, screen.find("Distance"));
    screen.run_frames();
    assert!(screen.shows("Distance(A, B) = 5.00"));
    for phase in [Moved, Ended] {
        screen.touch(0, phase, pixel([-14.0, 8.0]));
    }
    screen.run_frames();
    assert!(screen.names() == "A B" && !screen.shows("5.00"));
}

#[test]
fn the_card_switches_roots_and_sends_a_point_to_infinity_and_back() {
    let mut screen =
        TouchScreen::with_script("A = (9, 0); P = Intersect(Line((0, 0), A), Circle((0, 0), 5)) near A");
    screen.tap(pixel([5.0, 0.0]));
    screen.press(&["Next result"]);
    assert_near(screen.position("P"), [-5.0, 0.0]);
    screen.press(&["Move"]);
    screen.tap(pixel([9.0, 0.0]));
    screen.press(&["To infinity"]);
    assert_eq!(screen.position("A"), None);
    screen.press(&["Bring back"]);
    assert_near(screen.position("A"), [9.0, 0.0]);
    assert_near(screen.position("P"), [-5.0, 0.0]);
}

#[test]
fn a_locus_is_offered_and_play_runs_along_it_as_one_step_of_undo() {
    let mut screen =
        TouchScreen::with_script("P = Point(Circle((0, 0), 6)) near (6, 0); M = Midpoint(P, (0, 0))");
    screen.tap_points(&[[6.0, 0.0], [3.0, 0.0]]);
    screen.press(&["Locus", "Point"]);
    screen.tap(pixel([0.0, 3.2]));
    assert_near(screen.position("A"), [0.0, 3.0]);
    screen.press(&["Move"]);
    screen.tap(pixel([6.0, 0.0]));
    screen.press(&["Trail", "Play"]);
    wait_until("P has gone some way", || screen.requests_redraw() && screen.position("M").unwrap().y > 1.0);
    screen.press(&["Stop", "Undo"]);
    assert_near(screen.position("P"), [6.0, 0.0]);
    assert_eq!(screen.names(), "A M P k");
}

#[test]
fn the_menu_chooses_a_geometry_and_its_slider_bends_the_figure() {
    let mut screen = TouchScreen::with_script("A = (0, 0); B = (0.6, 0)");
    screen.press(&["Menu", "Curvature", "Objects", "A = (0, 0)", "B = (0.6, 0)", "Distance"]);
    assert!((screen.number("d") - 0.6).abs() < 1e-9 && screen.shows("Geometry of curvature κ"));
    let handle = screen.find("κ") + DVec2::new(140.0, 8.0);
    for (shift, expected) in [(-140.0, 0.6_f64.atanh()), (600.0, 0.6_f64.atan())] {
        screen.drag(&[[handle, handle + DVec2::X * shift]]);
        assert!((screen.number("d") - expected).abs() < 1e-9);
    }
}

#[test]
fn a_tapped_line_is_put_at_infinity_and_a_circle_then_says_why_it_is_none() {
    let mut screen = TouchScreen::with_script("h = [0 : 1 : -6]");
    screen.press(&["Menu", "Absolute"]);
    screen.tap(pixel([5.0, 6.0]));
    assert!(screen.shows("Affine geometry, with h at infinity"));
    screen.press(&["Circle"]);
    screen.drag(&[[pixel([0.0, 0.0]), pixel([2.0, 0.0])]]);
    assert!(screen.shows("c has no value: affine geometry has no lengths or angles"));
}
