//! The gallery as an exhibit, under random hands. `docs/kiosk.md` tells how to run it at length.

use std::process::Command;

use bevy::input::touch::TouchPhase::{Canceled, Ended, Moved, Started};
use glam::DVec2;
use poncelet::PonceletPlugin;

use crate::SIZE;
use crate::command_line::{call, results};
use crate::touch_screen::TouchScreen;

/// Holds the number of touches and of changes of piece, with a comma between.
const LENGTH: &str = "PONCELET_SOAK";
const SHORT: &str = "2400,120";

#[test]
fn random_hands_neither_break_an_exhibit_nor_make_it_grow() {
    // In a process of its own, or the other tests' memory would count.
    let Ok(length) = std::env::var(LENGTH) else {
        let alone =
            Command::new(std::env::current_exe().unwrap()).env(LENGTH, SHORT).arg("soak::").output().unwrap();
        let said = String::from_utf8_lossy(&alone.stdout);
        return assert!(alone.status.success() && said.contains("1 passed"), "{said}");
    };
    let [touches, changes] = [0, 1].map(|k| length.split(',').nth(k).unwrap().parse::<usize>().unwrap());
    let round = results(call(".".as_ref(), &["gallery"])).lines().count();
    let folder = tempfile::tempdir().unwrap();
    let playlist = folder.path().join("list.ron");
    std::fs::write(&playlist, r#"(pin: "73519046", idle_seconds: 2, countdown_seconds: 1)"#).unwrap();
    let mut screen = TouchScreen::new(PonceletPlugin::kiosk(Some(&playlist)).unwrap());
    let (next, mut rng) = (screen.find("Next piece"), fastrand::Rng::with_seed(9));
    let title = |screen: &TouchScreen| {
        screen.words().into_iter().max_by(|a, b| heading(a).total_cmp(&heading(b))).unwrap().0
    };
    let memory = || memory_stats::memory_stats().unwrap().physical_mem as f64 / 1e6;

    // Visitors see every piece and its picture in the first round, in each language.
    for _ in 0..2 {
        screen.press_named(if screen.shows("Deutsch") { "All pieces" } else { "Übersicht" });
        for _ in 0..round / 4 {
            screen.sweep(&[[DVec2::new(800.0, 700.0), DVec2::new(800.0, 400.0)]]);
        }
        for _ in 0..round {
            screen.tap(next);
        }
        screen.press(&[if screen.shows("Deutsch") { "Deutsch" } else { "English" }]);
    }
    let mut after_a_round = 0.0;
    for change in 1..=changes {
        maul(&mut screen, &mut rng, touches.div_ceil(changes));
        let before = title(&screen);
        screen.tap(next);
        assert!(title(&screen) != before && !screen.names().is_empty(), "stuck at {before}");
        assert!(
            !screen.has_quit && !screen.shows("Save") && !screen.shows("Speichern"),
            "a way out of {before}"
        );
        after_a_round = if change == round { memory() } else { after_a_round };
    }
    screen.wait(3.5);
    assert!(screen.is_restless(), "it does not play again by itself");
    let at_last = memory();
    println!(
        "{touches} touches, {changes} changes: {after_a_round:.0} MB after a round, {at_last:.0} MB at the end"
    );
    assert!(at_last <= 1.05 * after_a_round);
}

/// Greatest for the title, which is the topmost text beside the figure.
fn heading((_, rect): &(String, bevy_egui::egui::Rect)) -> f32 {
    if rect.left() < 100.0 { -rect.top() } else { f32::MIN }
}

/// Up to five fingers land anywhere, and tap, drag or rest, until so many have come and gone.
fn maul(screen: &mut TouchScreen, rng: &mut fastrand::Rng, mut touches: usize) {
    let mut fingers = [None; 5];
    while touches > 0 || fingers.iter().any(Option::is_some) {
        let hand = if touches > 0 { rng.usize(1..=5) } else { 5 };
        for (id, finger) in (1..).zip(&mut fingers).take(hand) {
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
    screen.rest();
}
