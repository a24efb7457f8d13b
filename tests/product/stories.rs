//! Stories in the window: playing, recording and filming them.

use std::fs::{self, File};
use std::process::Command;

use bevy::input::keyboard::{Key, KeyCode};
use bevy::input::touch::TouchPhase::{Ended, Moved, Started};
use glam::DVec2;
use poncelet::PonceletPlugin;
use tempfile::tempdir;

use crate::command_line::{assert_fails, run_in, stdout_of};
use crate::touch_screen::TouchScreen;
use crate::{assert_near, pixel, program};

const LESSON: &str = r##"A = (-6, 0)
B = (0, 5)
SetColor(A, "#ff00ff")
ShowLabel(A, false)
Step("First this.", Glide(A, (6, 0)), 2)
Step("Then that.", Glide(B, (0, 1)), 2)"##;

#[test]
fn a_story_is_played_paused_scrubbed_and_closed_by_touch() {
    let mut screen = TouchScreen::with_script(LESSON);
    screen.press(&["Play story"]);
    screen.wait(0.9);
    screen.press(&["Pause"]);
    let paused = screen.position("A").unwrap();
    assert!(screen.shows("First this.") && paused.x.abs() < 3.0, "{paused}");
    screen.wait(0.5);
    assert_near(screen.position("A"), paused);
    assert!(!screen.requests_redraw());
    // The middle of the slider is where the first step ends.
    screen.press_named("Time");
    assert_near(screen.position("A"), [6.0, 0.0]);
    screen.press(&["Play"]);
    screen.wait(2.2);
    assert!(screen.shows("Then that.") && screen.shows("2 of 2"));
    assert_near(screen.position("B"), [0.0, 1.0]);
    screen.press(&["Close"]);
    assert_near(screen.position("A"), [-6.0, 0.0]);
}

#[test]
fn a_clicker_turns_one_step_at_a_time_and_a_drag_may_interfere() {
    let mut screen = TouchScreen::with_script(LESSON);
    screen.key(KeyCode::PageDown, Key::PageDown);
    screen.wait(3.0);
    assert!(screen.shows("First this."));
    screen.key(KeyCode::PageDown, Key::PageDown);
    let grabbed = screen.position("B").unwrap();
    screen.touch(0, Started, pixel(grabbed));
    screen.touch(0, Moved, pixel([8.0, 5.0]));
    screen.wait(0.3);
    let held = screen.position("B").unwrap();
    screen.touch(0, Ended, pixel([8.0, 5.0]));
    screen.run_frames();
    let later = screen.position("B").unwrap();
    assert!(held.distance(DVec2::new(8.0, 5.0)) < 0.1 && later.distance(held) < 1.0, "{held} {later}");
    screen.wait(2.0);
    assert_near(screen.position("B"), [0.0, 1.0]);
    screen.key(KeyCode::PageUp, Key::PageUp);
    assert!(screen.shows("First this.") && screen.position("A").unwrap().x < -5.0);
    screen.key(KeyCode::Escape, Key::Escape);
    assert!(screen.shows("Play story"));
}

#[test]
fn a_teacher_records_a_story_reorders_it_and_saves_it() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("lesson.pon"), "A = (-6, 0)\nB = (0, 5)").unwrap();
    let mut screen = TouchScreen::new(PonceletPlugin::open(folder.path().join("lesson.pon")).unwrap());
    screen.press(&["Menu", "Story"]);
    screen.drag(&[[pixel([-6.0, 0.0]), pixel([-2.0, 2.0])]]);
    screen.press(&["Record step"]);
    screen.type_on_keypad("go");
    screen.press(&["Enter", "Point"]);
    screen.tap(pixel([-8.0, -3.0]));
    screen.press(&["Record step", "Earlier"]);
    // The step that is open is now the first. After playing, the list is back, with the figure at the end.
    assert_near(screen.position("A"), [-6.0, 0.0]);
    screen.press(&["Play"]);
    screen.key(KeyCode::Escape, Key::Escape);
    assert_near(screen.position("A"), [-2.0, 2.0]);
    screen.press(&["Done"]);
    assert_near(screen.position("A"), [-6.0, 0.0]);
    screen.press(&["Menu", "Save", "Save"]);
    stdout_of(run_in(folder.path(), &["export", "lesson.ron", "again.pon"]));
    let script = fs::read_to_string(folder.path().join("again.pon")).unwrap();
    let steps = Vec::from_iter(script.lines().filter(|line| line.starts_with("Step")));
    assert_eq!(steps, [r#"Step("", Reveal(C))"#, r#"Step("go", Glide(A, (-2, 2)))"#]);
}

#[test]
fn any_construction_is_replayed_from_the_menu() {
    let mut screen = TouchScreen::with_script("A = (-6, 0); B = (0, 5); M = Midpoint(A, B)");
    screen.press(&["Menu", "Replay"]);
    assert!(screen.shows("Take the points A and B."));
    screen.press(&["Next"]);
    assert!(screen.shows("M is the midpoint of A and B."));
}

/// Decodes a film. Returns the mean column of the magenta pixels in each frame, and its length in seconds.
fn track_magenta(film: &std::path::Path) -> (Vec<f64>, f64) {
    const RATE: usize = 10;
    let options = format!("-v error -vf fps={RATE} -f rawvideo -pix_fmt rgb24 -");
    let decoded = Command::new("ffmpeg").arg("-i").arg(film).args(options.split(' ')).output();
    let bytes = decoded.expect("this test needs ffmpeg; `scripts/test` installs it").stdout;
    let column = |frame: &[u8]| {
        let pixels = frame.as_chunks().0.iter().enumerate();
        let magenta_columns = Vec::from_iter(
            pixels.filter(|(_, [r, g, b])| *r > 200 && *g < 90 && *b > 200).map(|(index, _)| index % 320),
        );
        magenta_columns.iter().sum::<usize>() as f64 / magenta_columns.len() as f64
    };
    let columns = Vec::from_iter(bytes.chunks(320 * 240 * 3).map(column));
    let seconds = columns.len() as f64 / RATE as f64;
    (columns, seconds)
}

#[test]
fn films_show_the_story_in_its_own_time() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("lesson.pon"), format!("Window(-16, -6, 16, 6)\n{LESSON}")).unwrap();
    for name in ["film.gif", "film.mp4"] {
        let output = run_in(folder.path(), &["export", "lesson.pon", name, "--size", "320x240"]);
        assert!(output.status.success(), "{output:?}");
        let (columns, seconds) = track_magenta(&folder.path().join(name));
        // A unit is 10 pixels, and the last picture may linger.
        for (frame, expected, tolerance) in [(0, 100.0, 2.0), (10, 160.0, 8.0), (25, 220.0, 2.0)] {
            assert!((columns[frame] - expected).abs() < tolerance, "{name}: {columns:?}");
        }
        assert!((3.9..6.5).contains(&seconds), "{name}: {seconds}");
    }
    let mut without_ffmpeg = program();
    without_ffmpeg.current_dir(folder.path()).env("PATH", "").args(["export", "lesson.pon", "other.mp4"]);
    assert_fails(&without_ffmpeg.output().unwrap(), 1, &["ffmpeg", "GIF"]);
    assert!(!folder.path().join("other.mp4").exists());
}

#[test]
fn a_film_is_made_from_the_menu_with_a_progress_bar() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("lesson.pon"), LESSON).unwrap();
    let mut screen = TouchScreen::new(PonceletPlugin::open(folder.path().join("lesson.pon")).unwrap());
    screen.press(&["Menu", "Export", "Fewer pixels", "GIF", "Save"]);
    assert!(screen.shows("Making the film"));
    while screen.shows("Making the film") {
        screen.run_frames();
    }
    screen.run_frames();
    assert!(screen.shows("Saved lesson.gif"));
    let mut film =
        gif::DecodeOptions::new().read_info(File::open(folder.path().join("lesson.gif")).unwrap()).unwrap();
    assert!(std::iter::from_fn(|| film.read_next_frame().unwrap().map(drop)).count() > 20);
}

#[test]
fn step_by_step_it_waits_and_a_drag_on_the_way_is_no_unsaved_work() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("lesson.pon"), LESSON).unwrap();
    let mut screen = TouchScreen::new(PonceletPlugin::open(folder.path().join("lesson.pon")).unwrap());
    let title = screen.title().to_owned();
    screen.press(&["Step by step"]);
    screen.wait(3.0);
    assert!(screen.shows("First this."));
    screen.drag(&[[pixel([0.0, 5.0]), pixel([2.0, 4.0])]]);
    assert_near(screen.position("B"), [2.0, 4.0]);
    screen.press(&["Close"]);
    assert_near(screen.position("B"), [0.0, 5.0]);
    assert_eq!(screen.title(), title);
}
