//! Kiosk mode, as visitors and staff use it.

use std::fs::{self, File};
use std::process::Command;

use bevy::input::keyboard::{Key, KeyCode};
use bevy::input::touch::TouchPhase::{Ended, Started};
use bevy::window::{WindowCloseRequested, WindowResolution};
use glam::DVec2;
use poncelet::PonceletPlugin;
use tempfile::{TempDir, tempdir};

use crate::command_line::{assert_fails, run_in, stdout_of};
use crate::desktop::{Desktop, wait_until};
use crate::touch_screen::TouchScreen;
use crate::{SIZE, assert_near};

/// The pixel at the centre of the figure, which stands beside the text panel.
const CENTRE: DVec2 = DVec2::new(845.0, 400.0);

/// Writes a playlist of two pieces with a broken one between them. In the first, a unit is 40 pixels.
fn exhibit() -> TempDir {
    let folder = tempdir().unwrap();
    let files = [
        (
            "first.pon",
            "Title(\"First\")\nDescription(\"Your turn.\")\nA = (0, 0)\nB = (0, 5)\nWindow(-5, -10, 5, 10)
            SetColor(A, \"#ff00ff\")\nStep(\"Watch B.\", Glide(B, (5, 5)), 3)",
        ),
        ("broken.pon", "A = Midpiont(B, C)"),
        ("second.pon", "Title(\"Second\")\nZ = (1, 1)\nStep(\"Nothing much.\", 1)"),
        (
            "list.ron",
            r#"(pieces: ["first.pon", "broken.pon", "second.pon"], idle_seconds: 2, countdown_seconds: 2, pin: "2468")"#,
        ),
    ];
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn start_kiosk(folder: &TempDir) -> TouchScreen {
    TouchScreen::new(PonceletPlugin::kiosk(Some(&folder.path().join("list.ron"))).unwrap())
}

#[test]
fn it_plays_by_itself_and_skips_what_is_broken() {
    let folder = exhibit();
    let mut screen = start_kiosk(&folder);
    assert!(screen.shows("First") && screen.shows("Watch B.") && screen.shows("Drag a point"));
    screen.wait(3.5);
    assert_near(screen.position("B"), [5.0, 5.0]);
    screen.wait(4.0);
    assert_eq!(screen.names(), "Z");
    screen.wait(5.5);
    assert!(screen.shows("First"));
}

#[test]
fn a_touch_during_the_countdown_cancels_the_reset() {
    let folder = exhibit();
    let mut screen = start_kiosk(&folder);
    screen.drag(&[[CENTRE, CENTRE + DVec2::X * 80.0]]);
    let stopped = screen.position("B").unwrap();
    assert!(screen.shows("Your turn."));
    screen.wait(3.2);
    assert!(screen.shows("Starting again in 1"));
    screen.tap(CENTRE + DVec2::Y * 200.0);
    screen.wait(1.5);
    assert!(!screen.shows("Starting again"));
    assert_near(screen.position("A"), [2.0, 0.0]);
    assert_near(screen.position("B"), stopped);
    screen.wait(2.8);
    assert_near(screen.position("A"), [0.0, 0.0]);
    assert!(screen.shows("Watch B."));
}

#[test]
fn visitors_choose_start_again_and_change_language_in_both_orientations() {
    let folder = exhibit();
    for size in [(1280, 800), (1080, 1920)] {
        let plugin = PonceletPlugin::kiosk(Some(&folder.path().join("list.ron"))).unwrap();
        let mut screen = TouchScreen::with_window(plugin, WindowResolution::from(size));
        screen.wait(1.0);
        screen.press(&["Start again"]);
        assert!(screen.position("B").unwrap().x < 0.1);
        screen.press(&["All pieces"]);
        screen.wait(0.3);
        screen.press(&["Second", "Deutsch"]);
        assert!(screen.names() == "Z" && screen.shows("Ziehe einen Punkt") && screen.shows("English"));
        // The next visitor finds it as it was set up.
        screen.wait(4.5);
        assert!(screen.shows("Drag a point"));
    }
}

#[test]
fn visitors_cannot_delete_lose_the_figure_or_quit() {
    let folder = exhibit();
    let mut screen = start_kiosk(&folder);
    screen.tap(CENTRE);
    for (code, key) in
        [(KeyCode::Delete, Key::Delete), (KeyCode::Escape, Key::Escape), (KeyCode::F10, Key::F10)]
    {
        screen.key(code, key);
    }
    let window = screen.window;
    screen.app.world_mut().write_message(WindowCloseRequested { window });
    // Try to pan and to pinch the view, and then drag A behind the text panel.
    screen.drag(&[[CENTRE + 200.0, SIZE]]);
    screen.drag(
        &[-1.0, 1.0].map(|side| [300.0, 20.0].map(|distance| CENTRE + 100.0 + DVec2::X * side * distance)),
    );
    screen.drag(&[[CENTRE, DVec2::new(20.0, 400.0)]]);
    screen.wait(1.0);
    assert_near(screen.position("A"), [0.0, 0.0]);
    screen.drag(&[[CENTRE, CENTRE + DVec2::X * 80.0]]);
    assert_near(screen.position("A"), [2.0, 0.0]);
    assert!(screen.names() == "A B" && !screen.has_quit && !screen.shows("Save"));
}

#[test]
fn staff_leave_by_the_corner_and_their_pin() {
    let folder = exhibit();
    let mut screen = start_kiosk(&folder);
    for (seconds, opens) in [(2.0, false), (4.3, true)] {
        screen.touch(0, Started, DVec2::splat(20.0));
        screen.wait(seconds);
        screen.touch(0, Ended, DVec2::splat(20.0));
        assert_eq!(screen.shows("For staff"), opens);
    }
    screen.press(&["2", "4", "6", "9", "Leave"]);
    assert!(!screen.has_quit && screen.shows("Wrong PIN"));
    screen.press(&["2", "4", "6", "7", "←", "8", "Leave"]);
    assert!(screen.has_quit);
}

#[test]
fn a_playlist_is_checked_without_a_display() {
    let folder = exhibit();
    assert_fails(&run_in(folder.path(), &["kiosk", "list.ron", "--check"]), 1, &["broken.pon:1", "Midpoint"]);
    fs::write(folder.path().join("broken.pon"), "A = (0, 0)").unwrap();
    assert!(stdout_of(run_in(folder.path(), &["kiosk", "list.ron", "--check"])).contains("second.pon"));
    for (text, message) in [
        ("(pieces: [\"first.pon\"],\n idel_seconds: 3)", "bad.ron:2"),
        ("(pieces: [\"../first.pon\"])", "../first.pon"),
        ("(pin: \"12\")", "4 to 12 digits"),
        ("(idle_seconds: NaN)", "out of range"),
    ] {
        fs::write(folder.path().join("bad.ron"), text).unwrap();
        assert_fails(&run_in(folder.path(), &["kiosk", "bad.ron", "--check"]), 1, &[message]);
    }
}

#[test]
fn after_a_crash_it_starts_itself_again() {
    let folder = exhibit();
    let desktop = Desktop::start();
    let log = folder.path().join("log");
    let mut command = desktop.program();
    command.current_dir(folder.path()).args(["kiosk", "list.ron"]).stderr(File::create(&log).unwrap());
    let supervisor = desktop.show(&mut command);
    let is_shown = || desktop.color(CENTRE) == [255, 0, 255];
    wait_until("the first piece is shown", is_shown);
    let child = fs::read_to_string(format!("/proc/{0}/task/{0}/children", supervisor.0.id())).unwrap();
    assert!(Command::new("sh").args(["-c", &format!("kill -KILL {child}")]).status().unwrap().success());
    wait_until("the crash is logged", || fs::read_to_string(&log).unwrap().contains("starts again"));
    wait_until("the broken piece is logged", || fs::read_to_string(&log).unwrap().contains("Skipped"));
    wait_until("the first piece comes round again", is_shown);
}

#[test]
fn the_sentences_of_a_construction_follow_the_language() {
    let folder = exhibit();
    fs::write(folder.path().join("first.pon"), "A = (0, 0)\nB = (1, 1)").unwrap();
    fs::write(folder.path().join("list.ron"), r#"(pieces: ["first.pon"], language: "de")"#).unwrap();
    let mut screen = start_kiosk(&folder);
    assert!(screen.shows("Nimm die Punkte A und B."));
    screen.press(&["English"]);
    assert!(screen.shows("Take the points A and B."));
}

#[test]
fn a_playlist_among_figures_is_recognised_as_a_playlist() {
    let output = run_in(exhibit().path(), &["kiosk", ".", "--check"]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("seems to be a playlist"), "{output:?}");
}

#[test]
fn a_piece_with_no_window_is_brought_into_view() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("far.pon"), "A = (100, 100)").unwrap();
    let mut screen = TouchScreen::new(PonceletPlugin::kiosk(Some(folder.path())).unwrap());
    screen.wait(2.0);
    screen.drag(&[[CENTRE, CENTRE + DVec2::X * 100.0]]);
    assert!(screen.position("A").unwrap().x > 101.0);
}
