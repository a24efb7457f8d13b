//! The systems that keep the display up to date, in an app without a window.

use std::time::Duration;

use bevy_app::App;
use bevy_time::{Real, Time};
use glam::DVec2;

use super::CANVAS;
use crate::board::{Board, BoardPlugin, Objects};
use crate::command::run_script;
use crate::view::*;

/// Runs statements that are separated by semicolons or line breaks.
fn run(app: &mut App, script: &str) {
    run_script(&mut Board::new(app.world_mut()), &script.replace(';', "\n"), &mut |_, _| ()).unwrap();
}

/// Returns an app that has drawn one frame of a figure.
fn app_with(script: &str) -> App {
    let mut app = App::new();
    app.add_plugins((BoardPlugin, ViewPlugin)).insert_resource(CANVAS).init_resource::<Time<Real>>();
    run(&mut app, script);
    app.update();
    app
}

/// Runs a frame at a later time.
fn advance(app: &mut App, seconds: f64) {
    app.world_mut().resource_mut::<Time<Real>>().advance_by(Duration::from_secs_f64(seconds));
    app.update();
}

fn first_list(app: &App) -> &DisplayList {
    &app.world().resource::<Display>().lists[0]
}

#[test]
fn a_list_is_rebuilt_once_after_any_of_its_inputs_changes() {
    let changes: [fn(&mut App); 6] = [
        |app| run(app, "Drag(A, (1, 1))"),
        |app| app.world_mut().resource_mut::<Trails>().revision += 1,
        |app| app.world_mut().resource_mut::<PreviewFigure>().revision += 1,
        |app| app.world_mut().resource_mut::<LastFinishedMeshes>().revision += 1,
        |app| app.world_mut().insert_resource(Theme::DARK),
        |app| {
            app.world_mut()
                .resource_mut::<Emphasis>()
                .pointer_overlays
                .push(PointerOverlay::Lasso(Vec::new()))
        },
    ];
    let mut app = app_with("A = (0, 0)");
    let version = |app: &App| app.world().resource::<Display>().versions[0];
    for (index, change) in changes.into_iter().enumerate() {
        let before = version(&app);
        change(&mut app);
        assert!(Display::is_stale(app.world()), "change {index}");
        app.update();
        app.update();
        assert!(!Display::is_stale(app.world()), "change {index}");
        assert_eq!(version(&app), before + 1, "change {index}");
    }
}

#[test]
fn a_trail_is_recorded_in_each_frame_and_fades_with_the_clock() {
    let mut app = app_with("A = (0, 0); SetTrace(A, true)");
    run(&mut app, "Drag(A, (1, 0))");
    advance(&mut app, 1.0);
    let trail_dots = |app: &App| first_list(app).dots.iter().filter(|dot| dot.owner.is_none()).count();
    assert_eq!(trail_dots(&app), 2);
    advance(&mut app, 6.0);
    assert_eq!(trail_dots(&app), 0);
}

#[test]
fn a_preview_glides_to_the_figure_and_then_ends() {
    let mut app = app_with("A = (0, 0)");
    let point = Objects::new(app.world()).named("A").unwrap();
    let before = [(point.id, point.state().clone())];
    run(&mut app, "Drag(A, (4, 0))");
    PreviewFigure::animate_from(&mut Board::new(app.world_mut()), &before);
    for (seconds, x, is_moving) in [(0.0, 640.0, true), (0.225, 720.0, true), (1.0, 800.0, false)] {
        advance(&mut app, seconds);
        let centre = first_list(&app).dots[0].centre;
        assert!(centre.distance(DVec2::new(x, 360.0)) < 0.01, "{centre}");
        assert_eq!(app.world().resource::<PreviewFigure>().is_moving(), is_moving);
    }
}

#[test]
fn a_large_figure_finds_the_same_marks_with_a_static_layer_as_without() {
    let points = (0..600).map(|index| format!("P{index} = ({}, {})\n", index % 30 - 15, index / 30 - 10));
    let curves = "s = Segment(P310, P342); c = Circle(P315, 2.5); q = Cubic(1, 0, 0, 0, 0, 0, -1, -16, 0, 0)";
    let mut app = app_with(&(String::from_iter(points) + curves));
    for script in ["Drag(P0, (-3.5, 2.5))", "Drag(P1, (-3.5, 3.5))", "Drag(P345, (0.5, 0.5))"] {
        run(&mut app, script);
        app.update();
    }
    let cached = first_list(&app);
    assert!(cached.static_layer.as_ref().is_some_and(|layer| !layer.erased.is_empty()));
    let fresh = &Scene::project_all(&[Scene::new(Objects::new(app.world()), CANVAS, Theme::LIGHT)])[0];
    for (chord, owner) in fresh.chords().filter(|(_, owner)| owner.is_some()) {
        assert!(cached.chords_near(chord[0], 1.0).any(|found| found == (chord, owner)));
    }
    for dot in &fresh.dots {
        assert!(
            cached
                .dots_near(dot.centre, 1.0)
                .any(|found| (found.centre, found.owner) == (dot.centre, dot.owner))
        );
    }
    let owned_dots = |list: &DisplayList| list.dots.iter().filter(|dot| dot.owner.is_some()).count();
    assert_eq!(owned_dots(cached), owned_dots(fresh));
}
