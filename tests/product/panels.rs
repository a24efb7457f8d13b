//! The gallery, the command bar, the object list and the dialogs.

use std::fs;

use bevy::input::keyboard::{Key, KeyCode};
use bevy::window::WindowCloseRequested;
use glam::DVec2;
use poncelet::{Figure, PonceletPlugin};
use tempfile::{TempDir, tempdir};

use crate::desktop::wait_until;
use crate::touch_screen::TouchScreen;
use crate::{assert_near, pixel, position};

#[test]
fn a_gallery_card_opens_its_piece() {
    let mut screen = TouchScreen::new(PonceletPlugin::default());
    screen.press(&["Pascal’s theorem"]);
    assert_eq!(screen.value("P"), *Figure::open("pascal").unwrap().value("P").unwrap());
    assert_eq!(screen.title(), "pascal – Poncelet");
    screen.press(&["Menu", "Gallery", "A blank sheet"]);
    assert_eq!(screen.names(), "");
}

#[test]
fn the_command_bar_completes_and_keeps_a_wrong_statement_for_editing() {
    let mut screen = TouchScreen::with_script("A = (0, 0); B = (4, 2)");
    screen.press(&["Command"]);
    screen.type_text("M = Midp");
    screen.key(KeyCode::Tab, Key::Tab);
    screen.type_text("A, C");
    screen.key(KeyCode::Enter, Key::Enter);
    assert!(screen.shows("M = Midpoint(A, C") && screen.shows("close the bracket"), "{:?}", screen.texts());
    screen.key(KeyCode::Backspace, Key::Backspace);
    screen.type_text("B)");
    screen.press(&["Run"]);
    assert_near(screen.position("M"), [2.0, 1.0]);
    screen.key(KeyCode::ArrowUp, Key::ArrowUp);
    assert!(screen.shows("M = Midpoint(A, B)"));
}

#[test]
fn the_object_list_selects_what_cannot_be_seen_and_a_slider_moves_a_number() {
    let mut screen = TouchScreen::with_script("r = 2; P = (r, 1); Z = (100, 100)");
    screen.press(&["Objects", "Z = (100, 100)", "Delete"]);
    assert_eq!(screen.names(), "P r");
    let handle = screen.find("r") + DVec2::new(150.0, 8.0);
    screen.drag(&[[handle, handle + DVec2::new(600.0, 0.0)]]);
    assert_near(screen.position("P"), [10.0, 1.0]);
    screen.press(&["Undo"]);
    assert_near(screen.position("P"), [2.0, 1.0]);
}

/// Opens a script in a folder of its own, and drags its point A to (3, 3).
fn changed_script() -> (TouchScreen, TempDir) {
    let folder = tempdir().unwrap();
    let script = folder.path().join("lesson.pon");
    fs::write(&script, "A = (0, 0)").unwrap();
    let mut screen = TouchScreen::new(PonceletPlugin::open(script).unwrap());
    screen.drag(&[[pixel([0.0, 0.0]), pixel([3.0, 3.0])]]);
    assert_eq!(screen.title(), "• lesson.pon – Poncelet");
    (screen, folder)
}

#[test]
fn unsaved_work_is_asked_about_saved_and_opened_again() {
    let (mut screen, folder) = changed_script();
    screen.press(&["Menu", "New", "Cancel"]);
    assert_eq!(screen.names(), "A");
    // Cancelling the file dialog calls off the new sheet too.
    screen.press(&["Menu", "New", "Save", "Cancel"]);
    assert_eq!(screen.names(), "A");

    screen.press(&["Menu", "Save", "Save"]);
    assert_eq!(screen.title(), "lesson.ron – Poncelet");
    assert_near(position(&Figure::open(folder.path().join("lesson.ron")).unwrap(), "A"), [3.0, 3.0]);
    assert_eq!(fs::read_to_string(folder.path().join("lesson.pon")).unwrap(), "A = (0, 0)");

    screen.drag(&[[pixel([3.0, 3.0]), pixel([5.0, 5.0])]]);
    screen.press(&["Menu", "Open", "lesson.ron", "Open", "Don’t save"]);
    assert_near(screen.position("A"), [3.0, 3.0]);
}

#[test]
fn closing_the_window_waits_for_an_answer() {
    let (mut screen, folder) = changed_script();
    let window = screen.window;
    screen.app.world_mut().write_message(WindowCloseRequested { window });
    screen.run_frames();
    assert!(screen.shows("Save this figure first?") && !screen.has_quit);
    screen.press(&["Save", "Save"]);
    assert!(folder.path().join("lesson.ron").exists());
    assert!(screen.has_quit);
}

#[test]
fn a_file_that_cannot_be_opened_or_written_loses_no_work() {
    let (mut screen, folder) = changed_script();
    fs::write(folder.path().join("future.ron"), "(version: 99, pages: [])").unwrap();
    screen.press(&["Menu", "Open", "future.ron", "Open"]);
    assert!(screen.shows("format version 99"));
    screen.press(&["OK", "Menu", "Save", "Save"]);

    screen.drag(&[[pixel([3.0, 3.0]), pixel([5.0, 5.0])]]);
    folder.close().unwrap();
    screen.press(&["Menu", "New", "Save"]);
    assert!(screen.shows("cannot be written"));
    screen.press(&["OK"]);
    assert_near(screen.position("A"), [5.0, 5.0]);
    assert_eq!(screen.title(), "• lesson.ron – Poncelet");
}

#[test]
fn left_alone_the_board_stops_asking_for_frames() {
    let mut screen = TouchScreen::new(PonceletPlugin::default());
    for labels in [&[][..], &["Pascal’s theorem"], &["Objects", "Menu"]] {
        screen.press(labels);
        // Fading and the like may take a moment first.
        wait_until("the board is at rest", || !screen.requests_redraw());
    }
}

#[test]
fn the_frame_time_is_switched_on_in_the_menu() {
    let mut screen = TouchScreen::with_script("A = (0, 0)");
    assert!(!screen.shows("Frames in the last second"));
    screen.press(&["Menu", "Frame time"]);
    assert!(screen.shows("Frames in the last second"));
}

#[test]
fn adding_and_deleting_leaves_nothing_behind() {
    let mut screen = TouchScreen::with_script("A = (0, 0)");
    let mut sizes = (0..4).map(|_| {
        screen.run(&String::from_iter((0..5000).map(|k| format!("P{k} = Midpoint(A, ({k}, 1));"))));
        screen.run(&String::from_iter((0..5000).map(|k| format!("Delete(P{k});"))));
        let world = screen.app.world();
        (world.archetypes().len(), world.archetypes().iter().map(|archetype| archetype.len()).sum::<u32>())
    });
    let first = sizes.next();
    assert!(sizes.all(|later| Some(later) == first));
}

#[test]
fn taps_that_fall_within_one_slow_frame_each_press_their_own_key() {
    use bevy::input::touch::TouchPhase::{Ended, Started};
    let mut screen = TouchScreen::new(PonceletPlugin::blank());
    screen.press(&["Command"]);
    screen.run_frames();
    for key in ["q", "p", "q", "z"].map(|label| screen.find(label)) {
        screen.send(0, Started, key);
        screen.send(0, Ended, key);
    }
    screen.wait(0.3);
    assert!(screen.shows("qpqz"));
}

#[test]
fn one_tap_opens_a_folder() {
    let (mut screen, folder) = changed_script();
    fs::create_dir(folder.path().join("autumn")).unwrap();
    screen.press(&["Menu", "Save", "autumn"]);
    screen.run_frames();
    screen.press(&["Save"]);
    assert!(folder.path().join("autumn/lesson.ron").exists());
}
