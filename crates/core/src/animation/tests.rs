//! Stories, played and recorded on a figure with no window.

use glam::DVec2;

use super::{Animator, Playback, PlaybackMode, StoryRecorder};
use crate::board::Edit;
use crate::command::actions::story;
use crate::command::print::narration;
use crate::testing::{assert_at, assert_holds, assert_number, figure, run};
use crate::view::{Canvas, Scene, Theme};
use crate::{Figure, testing};

const LESSON: &str = r#"O = (0, 0); A = (3, 0); c = Circle(O, A); P = Point(c) near (0, 3); s = Segment(O, P); r = Slider(0, 9) near 1
    Step("A circle.", Reveal(c, P), 2); Step("Round.", Run(P), Reveal(s), Spotlight(P), 4)
    Step("Away.", Glide(A, (5, 0)), Glide(r, 7), Window(-8, -4, 8, 4), Tilt(30°), 2); Step("About.", Wander(O), Conceal(s), 3)"#;

fn start_story(figure: &mut Figure) -> Playback {
    let steps = narration::story(figure.objects());
    Playback::new(&mut figure.board(), steps, PlaybackMode::Playing).unwrap()
}

fn position(figure: &Figure, name: &str) -> DVec2 {
    figure.value(name).unwrap().position().unwrap()
}

#[test]
fn playing_at_any_frame_rate_and_seeking_give_the_same_positions() {
    let at = |time: f64, frames: u32, is_scrubbed: bool| {
        let mut f = figure(LESSON);
        let mut playback = start_story(&mut f);
        if is_scrubbed {
            for time in [11.0, 3.0, time] {
                playback.seek(&mut f.board(), time);
            }
        } else {
            for _ in 0..frames {
                playback.advance(&mut f.board(), time / f64::from(frames));
            }
        }
        let window = f.objects().window().corners()[0];
        ["O", "A", "P"]
            .map(|name| position(&f, name))
            .into_iter()
            .chain([window, DVec2::X * f.objects().views().all[0].tilt])
    };
    for time in [3.0, 6.7, 9.1] {
        for other in [at(time, 3, false), at(time, 0, true)] {
            assert!(at(time, 500, false).zip(other).all(|(a, b)| a.distance(b) < 1e-6), "{time}");
        }
    }
    let mut f = figure(LESSON);
    start_story(&mut f).advance(&mut f.board(), 3.0);
    assert_at(&mut f, "P", [-3.0, 0.0]);
}

#[test]
fn a_story_continues_after_a_drag_and_restores_the_figure_when_closed() {
    let mut f = figure(LESSON);
    let before = testing::state(&f);
    let state_id = f.objects().history().state_id();
    let mut playback = start_story(&mut f);
    playback.advance(&mut f.board(), 6.5);
    assert_eq!(f.objects().history().state_id(), state_id);
    run(&mut f, "Drag(A, (2, 4))");
    playback.advance(&mut f.board(), 0.02);
    assert!((1e-4..0.1).contains(&position(&f, "A").distance([2.0, 4.0].into())));
    playback.advance(&mut f.board(), 99.0);
    assert_at(&mut f, "A", [5.0, 0.0]);
    assert_at(&mut f, "O", [0.0, 0.0]);
    assert_number(&mut f, "r", 7.0);
    assert!(playback.is_over() && playback.mode == PlaybackMode::Paused);
    playback.close(&mut f.board());
    assert_eq!(testing::state(&f), before);
}

#[test]
fn a_story_keeps_requirements() {
    let mut f = figure(r#"A = (0, 0); B = (3, 0); Require(Distance(A, B) == 3); Step("", Glide(A, (9, 9)))"#);
    start_story(&mut f).advance(&mut f.board(), 9.0);
    assert_holds(&mut f, &["Distance(A, B) == 3", "A == (9, 9)"]);
}

#[test]
fn a_circle_is_revealed_gradually_and_later_objects_stay_hidden() {
    let mut f = figure(LESSON);
    let mut playback = start_story(&mut f);
    playback.advance(&mut f.board(), 0.5);
    let staging = playback.staging();
    let canvas = Canvas { size: [1280, 720].into(), density: 1.0 };
    let list =
        Scene::project_all(&[Scene { story: &staging, ..Scene::new(f.objects(), canvas, Theme::LIGHT) }])
            .remove(0);
    let length: f64 = list.strokes.iter().map(|stroke| stroke.ends[0].distance(stroke.ends[1])).sum();
    assert!(
        list.conics.is_empty() && (length / (120.0 * std::f64::consts::PI) - 1.0).abs() < 0.01,
        "{length}"
    );
}

#[test]
fn a_story_drops_what_is_deleted_and_refuses_bad_steps() {
    let mut f = figure(LESSON);
    run(&mut f, "Delete(c)");
    assert_eq!(story::statements(f.objects())[1], r#"Step("Round.", 4)"#);
    for (step, cause) in [
        ("Run(O)", "no course"),
        ("Revael(O)", "did you mean Reveal"),
        ("0", "seconds"),
        ("Delete(O)", "no cue"),
    ] {
        assert!(f.run(&format!("Step(\"\", {step})")).unwrap_err().to_string().contains(cause), "{step}");
    }
}

#[test]
fn any_construction_is_narrated_in_sentences() {
    let f = figure(
        "A = (0, 0); B = (4, 0); h = Line(A, B); Hide(h); M = Midpoint(A, B); c = Circle(M, A); k = Parabola((0, 3), h)",
    );
    let captions =
        Vec::from_iter(narration::construction_story(f.objects()).iter().map(|step| step.caption.clone()));
    assert_eq!(
        captions[..3],
        ["Take the points A and B.", "M is the midpoint of A and B.", "Draw the circle c about M through A."]
    );
    assert!(captions.len() == 4 && captions[3].starts_with("k = Parabola((0, 3), h). "), "{captions:?}");
}

#[test]
fn what_is_recorded_plays_back() {
    let mut f = figure("A = (0, 0); B = (4, 0); P = Point(Segment(A, B)) near (1, 0)");
    let mut recorder = StoryRecorder::new(f.objects());
    let mut sheet = f.objects().sheet().clone();
    for change in [
        "C = (1, 3); t = Polygon(A, B, C)",
        "Drag(B, (8, 0)); Drag(C, (2, 2))",
        "Hide(t); Window(0, 0, 4, 4)",
    ] {
        run(&mut f, change);
        sheet.story.push(recorder.take_step(f.objects(), &Animator::default(), &[]).into());
    }
    f.board().apply(Edit::Sheet(sheet)).unwrap();
    recorder.rewind(&mut f.board());
    assert_at(&mut f, "C", [1.0, 3.0]);
    assert_eq!(
        story::statements(f.objects()),
        [
            r#"Step("", Reveal(C, t))"#,
            r#"Step("", Glide(B, (8, 0)), Glide(C, (2, 2)))"#,
            r#"Step("", Conceal(t), View(Cartesian), Window(0, 0, 4, 4, 1))"#
        ]
    );
}
