//! What persists between runs: drafts of unsaved work, settings and recent files.

use std::fs;
use std::path::{Path, PathBuf};

use poncelet::{Figure, PonceletPlugin};
use tempfile::tempdir;

use crate::desktop::{Desktop, wait_until};
use crate::touch_screen::TouchScreen;
use crate::{assert_near, pixel, position};

fn drafts(home: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(home.join("unsaved")).into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "ron")).collect()
}

fn has_draft_with_a_at(home: &Path, expected: [f64; 2]) -> bool {
    drafts(home)
        .iter()
        .filter_map(|path| position(&Figure::open(path).ok()?, "A"))
        .any(|found| found.distance(expected.into()) < 1e-5)
}

fn board_with_home(home: &Path) -> TouchScreen {
    TouchScreen::new(PonceletPlugin::blank().remembering_in(home))
}

#[test]
fn work_comes_back_after_the_process_is_killed_in_the_middle_of_a_drag() {
    let folder = tempdir().unwrap();
    let desktop = Desktop::start();
    let home = folder.path();
    let file = home.join("lesson.ron");
    let mut figure = Figure::new();
    figure.run("A = (-8, 5)\nSetColor(A, \"#ff00ff\")").unwrap();
    figure.save(&file).unwrap();
    let open = || desktop.show(desktop.program().env("PONCELET_HOME", home).arg(&file));
    let wait_for_a_at =
        |expected| wait_until("A is drawn", || desktop.color(pixel(expected)) == [255, 0, 255]);

    let mut board = open();
    wait_for_a_at([-8.0, 5.0]);
    desktop.move_mouse(pixel([-8.0, 5.0]));
    desktop.xdotool("mousedown 1");
    desktop.move_mouse(pixel([9.0, 6.0]));
    wait_until("it is saved with no further input", || has_draft_with_a_at(home, [9.0, 6.0]));
    board.0.kill().unwrap();
    board.0.wait().unwrap();
    desktop.xdotool("mouseup 1");

    // Find the button in a simulated board of the same size, which does not answer the question.
    let button = board_with_home(home).find("Bring it back");
    let _board = open();
    wait_until("the work is back", || {
        desktop.move_mouse(button);
        desktop.xdotool("click 1");
        desktop.color(pixel([9.0, 6.0])) == [255, 0, 255]
    });
    desktop.xdotool("key ctrl+s");
    wait_until("the draft has done its job", || drafts(home).is_empty());
    assert_near(position(&Figure::open(&file).unwrap(), "A"), [9.0, 6.0]);
}

#[test]
fn the_draft_of_a_large_figure_waits_until_the_finger_lifts() {
    let home = tempdir().unwrap();
    let mut screen = board_with_home(home.path());
    screen.run(&String::from_iter(
        (0..6000).map(|k| format!("P{k} = (100, {k});")).chain(["A = (1, 2)".into()]),
    ));
    screen.drag_and_hold([pixel([1.0, 2.0]), pixel([3.0, 4.0])]);
    screen.wait(5.0);
    assert!(drafts(home.path()).is_empty());
    screen.touch(0, bevy::input::touch::TouchPhase::Ended, pixel([3.0, 4.0]));
    wait_until("the thread has written", || has_draft_with_a_at(home.path(), [3.0, 4.0]));
}

#[test]
fn a_draft_is_begun_within_five_seconds_and_is_not_offered_while_its_board_is_running() {
    let home = tempdir().unwrap();
    let mut screen = board_with_home(home.path());
    screen.run("A = (1, 2)");
    screen.drag_and_hold([pixel([1.0, 2.0]), pixel([3.0, 4.0])]);
    screen.wait(3.0);
    wait_until("the thread has written", || has_draft_with_a_at(home.path(), [3.0, 4.0]));
    assert!(!board_with_home(home.path()).shows("Bring back"));
    screen.run_frames();
    drop(screen);

    // A child of another test may share the lock for a moment.
    wait_until("it is offered", || board_with_home(home.path()).shows("It has 1 page and 1 object."));
    let mut screen = board_with_home(home.path());
    screen.press(&["Bring it back"]);
    assert_near(screen.position("A"), [3.0, 4.0]);
    screen.press(&["Menu", "New", "Don’t save"]);
    assert!(drafts(home.path()).is_empty());
}

#[test]
fn a_home_that_cannot_be_written_is_reported() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("file"), "").unwrap();
    let mut screen = board_with_home(&folder.path().join("file/home"));
    screen.run("A = (1, 2)");
    wait_until("it is said", || {
        screen.run_frames();
        screen.shows("Your work is not being saved by itself")
    });
}

#[test]
fn settings_and_recent_files_are_there_at_the_next_start() {
    let home = tempdir().unwrap();
    let script = home.path().join("row.rhai");
    fs::write(&script, "for k in 0..3 { Point(k, 0); }").unwrap();
    let mut screen = TouchScreen::new(PonceletPlugin::open(&script).unwrap().remembering_in(home.path()));
    screen.press(&["Got it", "Menu", "Bar left", "Larger"]);
    let mut next = board_with_home(home.path());
    assert!(!next.shows("Got it") && next.find("Menu").x < 200.0 && next.ui_scale() > 1.1);
    next.press(&["Menu", "Recent", "row.rhai"]);
    assert_eq!(next.names(), "A B C");

    fs::write(home.path().join("settings.ron"), include_str!("../formats/settings-1.ron")).unwrap();
    let mut next = board_with_home(home.path());
    next.press(&["Menu", "Recent"]);
    assert!(next.find("Menu").x > 1000.0 && next.shows("lesson.ron"));
    fs::write(home.path().join("settings.ron"), "(\nbar: Top)").unwrap();
    assert!(board_with_home(home.path()).shows("settings.ron:2: the settings are damaged"));
}
