//! Times small edits in a large figure. A frame includes the labels and the panels, but not rendering.
//!
//!     cargo bench --bench editing -- SCRIPT...
//!
//! Each script should leave the area from -16 to 16 in view.

use std::error::Error;
use std::time::Instant;

use bevy::input::ButtonState;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::touch::{TouchInput, TouchPhase};
use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowEvent};
use bevy::winit::WinitPlugin;
use poncelet::{ObjectName, PonceletPlugin, Script};

const ROUNDS: usize = 41;
/// The pixel of the point H, which has ten dependants.
const HANDLE: Vec2 = Vec2::new(960.0, 540.0);

/// The whole board in an app with no event loop. Each input runs one frame.
struct EditingSession {
    app: App,
    window: Entity,
}

impl EditingSession {
    fn new(board: PonceletPlugin) -> Result<Self, Box<dyn Error>> {
        let primary_window = Some(Window { resolution: (1920, 1080).into(), ..default() });
        let plugins = DefaultPlugins.set(WindowPlugin { primary_window, ..default() });
        let mut app = App::new();
        app.add_plugins((plugins.disable::<WinitPlugin>().disable::<LogPlugin>(), board));
        app.finish();
        app.cleanup();
        app.update();
        let window = app.world_mut().query_filtered::<Entity, With<PrimaryWindow>>().single(app.world())?;
        Ok(Self { app, window })
    }

    fn run(&mut self, script: String) {
        self.app.world_mut().write_message(Script::new(script));
        self.app.update();
    }

    fn touch(&mut self, phase: TouchPhase, position: Vec2) {
        self.app.world_mut().write_message(TouchInput {
            id: 0,
            phase,
            position,
            window: self.window,
            force: None,
        });
        self.app.update();
    }

    fn key(&mut self, key_code: KeyCode, logical_key: Key, state: ButtonState) {
        let input =
            KeyboardInput { key_code, logical_key, state, text: None, repeat: false, window: self.window };
        self.app.world_mut().write_message(input.clone());
        self.app.world_mut().write_message(WindowEvent::KeyboardInput(input));
        self.app.update();
    }

    /// Runs `act` once for each round, and returns the median time in milliseconds.
    fn median_time(&mut self, mut act: impl FnMut(&mut Self, usize)) -> f64 {
        let mut times = Vec::from_iter((0..ROUNDS).map(|round| {
            let start = Instant::now();
            act(self, round);
            start.elapsed().as_secs_f64() * 1e3
        }));
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2]
    }

    /// Drags H away and back, and returns the median time of a frame in milliseconds.
    fn drag(&mut self) -> f64 {
        self.touch(TouchPhase::Started, HANDLE);
        let time =
            self.median_time(|session, round| session.touch(TouchPhase::Moved, HANDLE + 30.0 + round as f32));
        self.touch(TouchPhase::Moved, HANDLE);
        self.touch(TouchPhase::Ended, HANDLE);
        time
    }

    fn add_handle(&mut self) {
        let dependants = (0..10).map(|k| format!("H{k} = Rotate(H, {k}, (1, 1))\n"));
        self.run(String::from("H = (0, 0)\n") + &String::from_iter(dependants));
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    for script in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let mut session = EditingSession::new(PonceletPlugin::open(&script)?)?;
        session.add_handle();
        // Opens the list of objects.
        for state in [ButtonState::Pressed, ButtonState::Released] {
            session.key(KeyCode::ControlLeft, Key::Control, state);
            session.key(KeyCode::KeyL, Key::Character("l".into()), state);
        }
        let drag = session.drag();
        let pick = session.median_time(|session, round| {
            let pixel = Vec2::new(300.0 + 23.0 * round as f32, 400.0);
            session.touch(TouchPhase::Started, pixel);
            session.touch(TouchPhase::Canceled, pixel);
        }) / 2.0;
        let add = session.median_time(|session, round| session.run(format!("Midpoint(H, ({round}, 3))")));
        let count = session.app.world_mut().query::<&ObjectName>().iter(session.app.world()).count();
        println!(
            "{count} objects: a frame that drags takes {drag:.2} ms, picks {pick:.2} ms, adds {add:.2} ms"
        );
    }

    let mut session = EditingSession::new(PonceletPlugin::blank())?;
    session.add_handle();
    for round in 1..=10 {
        session
            .run(String::from_iter((0..5000).map(|k| format!("P{k} = ({}, {})\n", k % 30 - 15, k % 17 - 8))));
        session.run(String::from_iter((0..5000).map(|k| format!("Delete(P{k})\n"))));
        let megabytes = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem / 1_000_000);
        println!(
            "5,000 points added and deleted {round} times: {:.2} ms a frame, {megabytes} MB",
            session.drag()
        );
    }
    Ok(())
}
