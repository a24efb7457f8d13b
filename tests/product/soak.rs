//! A soak test: the gallery in kiosk mode, under random touches. `docs/kiosk.md` tells how to run it at length.

use std::process::Command;

use bevy::input::touch::TouchPhase::{Canceled, Ended, Moved, Started};
use glam::DVec2;
use poncelet::PonceletPlugin;

use crate::SIZE;
use crate::command_line::{run_in, stdout_of};
use crate::touch_screen::TouchScreen;

/// The environment variable that holds the number of touches and of changes of piece, as `2400,120`.
const LENGTH_VARIABLE: &str = "PONCELET_SOAK";
const DEFAULT_LENGTH: &str = "2400,120";

#[test]
fn random_touches_neither_break_an_exhibit_nor_make_it_grow() {
    // Run in a process of its own, or the memory of the other tests would count.
    let Ok(length) = std::env::var(LENGTH_VARIABLE) else {
        let child = Command::new(std::env::current_exe().unwrap())
            .env(LENGTH_VARIABLE, DEFAULT_LENGTH)
            .arg("soak::")
            .output()
            .unwrap();
        let stdout = String::from_utf8_lossy(&child.stdout);
        return assert!(child.status.success() && stdout.contains("1 passed"), "{stdout}");
    };
    let [touches, changes] = [0, 1].map(|k| length.split(',').nth(k).unwrap().parse::<usize>().unwrap());
    let piece_count = stdout_of(run_in(".".as_ref(), &["gallery"])).lines().count();
    let folder = tempfile::tempdir().unwrap();
    let playlist = folder.path().join("list.ron");
    std::fs::write(&playlist, r#"(pin: "73519046", idle_seconds: 2, countdown_seconds: 1)"#).unwrap();
    let mut screen = TouchScreen::new(PonceletPlugin::kiosk(Some(&playlist)).unwrap());
    let next = screen.find("Next piece");
    let mut rng = fastrand::Rng::with_seed(9);
    let title = |screen: &TouchScreen| {
        screen.texts().into_iter().max_by(|a, b| title_score(a).total_cmp(&title_score(b))).unwrap().0
    };
    let megabytes = || memory_stats::memory_stats().unwrap().physical_mem as f64 / 1e6;

    // Visitors see every piece and its picture in the first round, in each language.
    for _ in 0..2 {
        screen.press_named(if screen.shows("Deutsch") { "All pieces" } else { "Übersicht" });
        for _ in 0..piece_count / 4 {
            screen.drag(&[[DVec2::new(800.0, 700.0), DVec2::new(800.0, 400.0)]]);
        }
        for _ in 0..piece_count {
            screen.tap(next);
        }
        screen.press(&[if screen.shows("Deutsch") { "Deutsch" } else { "English" }]);
    }
    let mut after_a_round = 0.0;
    for change in 1..=changes {
        touch_randomly(&mut screen, &mut rng, touches.div_ceil(changes));
        let before = title(&screen);
        screen.tap(next);
        assert!(title(&screen) != before && !screen.names().is_empty(), "stuck at {before}");
        assert!(
            !screen.has_quit && !screen.shows("Save") && !screen.shows("Speichern"),
            "a way out of {before}"
        );
        if change == piece_count {
            after_a_round = megabytes();
        }
    }
    screen.wait(3.5);
    assert!(screen.requests_redraw(), "it does not play again by itself");
    let at_end = megabytes();
    println!(
        "{touches} touches, {changes} changes: {after_a_round:.0} MB after a round, {at_end:.0} MB at the end"
    );
    assert!(at_end <= 1.05 * after_a_round);
}

/// Returns a score that is highest for the title, which is the topmost text beside the figure.
fn title_score((_, rect): &(String, bevy_egui::egui::Rect)) -> f32 {
    if rect.left() < 100.0 { -rect.top() } else { f32::MIN }
}

/// Sends the given number of random touches. Up to five fingers at a time tap, drag or rest.
fn touch_randomly(screen: &mut TouchScreen, rng: &mut fastrand::Rng, mut touches: usize) {
    let mut fingers = [None; 5];
    while touches > 0 || fingers.iter().any(Option::is_some) {
        let finger_count = if touches > 0 { rng.usize(1..=5) } else { 5 };
        for (id, finger) in (1..).zip(&mut fingers).take(finger_count) {
            let anywhere = DVec2::new(rng.f64(), rng.f64()) * SIZE;
            let (phase, pixel) = match (*finger, rng.u8(..20)) {
                (None, _) if touches == 0 => continue,
                (None, _) => (Started, anywhere),
                (Some(pixel), 0) => (Canceled, pixel),
                (Some(pixel), 1..10) => (Ended, pixel),
                (Some(pixel), _) => (Moved, DVec2::lerp(pixel, anywhere, rng.f64().powi(2))),
            };
            touches -= usize::from(phase == Started);
            *finger = matches!(phase, Started | Moved).then_some(pixel);
            screen.send(id, phase, pixel);
        }
        screen.wait(0.03);
    }
    screen.run_frames();
}
