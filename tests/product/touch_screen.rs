//! The whole board in an app with no event loop. Tests send it the messages that a touch screen
//! would, and find buttons by the words on them.

use bevy::input::ButtonState;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::touch::{TouchInput, TouchPhase};
use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy::window::{PrimaryWindow, RequestRedraw, WindowEvent, WindowResolution};
use bevy::winit::WinitPlugin;
use bevy_egui::egui::accesskit::{Node, NodeId, Role};
use bevy_egui::{EguiContext, egui};
use glam::DVec2;
use poncelet::{Coordinates, ObjectName, PonceletPlugin, Script, Value};

use crate::{SIZE, pixel};

/// The simulated duration of a frame, which makes the tests independent of the speed of the machine.
const FRAME: std::time::Duration = std::time::Duration::from_millis(25);

/// The running app, with a simulated touch screen and keyboard. Positions are in logical pixels.
pub struct TouchScreen {
    pub app: App,
    pub window: Entity,
    pub has_quit: bool,
    egui: egui::Context,
}

/// An egui plugin that records what the panels showed in the last frame.
#[derive(Default)]
struct UiRecorder {
    /// Each text with its bounds, from the back to the front.
    texts: Vec<(String, egui::Rect)>,
    controls: Vec<Control>,
}

/// A button, a slider or a text field, as a screen reader sees it.
#[derive(Clone, Debug)]
pub struct Control {
    pub name: String,
    pub rect: egui::Rect,
    pub id: NodeId,
    pub has_focus: bool,
}

impl egui::Plugin for UiRecorder {
    fn debug_name(&self) -> &'static str {
        "ui recorder"
    }

    fn output_hook(&mut self, _: &egui::Context, output: &mut egui::FullOutput) {
        let texts = output.shapes.iter().filter_map(|clipped| match &clipped.shape {
            egui::Shape::Text(text) => Some((text.galley.text().into(), text.visual_bounding_rect())),
            _ => None,
        });
        self.texts = texts.collect();
        let Some(tree) = &output.platform_output.accesskit_update else { return };
        let control = |(id, node): &(NodeId, Node)| {
            let bounds = node
                .bounds()
                .filter(|_| matches!(node.role(), Role::Button | Role::Slider | Role::TextInput))?;
            let [min, max] =
                [(bounds.x0, bounds.y0), (bounds.x1, bounds.y1)].map(|(x, y)| egui::pos2(x as f32, y as f32));
            let name = node.label().unwrap_or_default().into();
            Some(Control { name, rect: egui::Rect { min, max }, id: *id, has_focus: tree.focus == *id })
        };
        self.controls = tree.nodes.iter().filter_map(control).collect();
    }
}

impl TouchScreen {
    pub fn new(board: PonceletPlugin) -> Self {
        Self::with_window(board, WindowResolution::from(SIZE.as_uvec2()))
    }

    pub fn with_window(board: PonceletPlugin, resolution: WindowResolution) -> Self {
        let primary_window = Some(Window { title: "Poncelet".into(), resolution, ..default() });
        let plugins = DefaultPlugins
            .set(WindowPlugin { primary_window, close_when_requested: false, ..default() })
            .disable::<WinitPlugin>()
            .disable::<LogPlugin>();
        let mut app = App::new();
        app.add_plugins((plugins, board)).insert_resource(TimeUpdateStrategy::ManualDuration(FRAME));
        app.finish();
        app.cleanup();
        app.update();
        let world = app.world_mut();
        let window = world.query_filtered::<Entity, With<PrimaryWindow>>().single(world).unwrap();
        let egui = world.query::<&mut EguiContext>().single_mut(world).unwrap().get_mut().clone();
        egui.add_plugin(UiRecorder::default());
        let mut screen = Self { app, window, has_quit: false, egui };
        screen.run_frames();
        screen
    }

    /// Starts with a blank sheet and runs a script, in which `;` may stand for a new line.
    pub fn with_script(script: &str) -> Self {
        let mut screen = Self::new(PonceletPlugin::blank());
        screen.run(script);
        screen
    }

    /// Runs a script, in which `;` may stand for a new line.
    pub fn run(&mut self, script: &str) {
        self.app.world_mut().write_message(Script::new(script.replace(';', "\n")));
        self.run_frames();
    }

    fn frame(&mut self) {
        self.app.update();
        self.has_quit |= self.app.should_exit().is_some();
    }

    /// Runs enough frames for panels to open or close.
    pub fn run_frames(&mut self) {
        for _ in 0..3 {
            self.frame();
        }
    }

    /// Runs frames for this much simulated time.
    pub fn wait(&mut self, seconds: f64) {
        for _ in 0..(seconds / FRAME.as_secs_f64()) as usize {
            self.frame();
        }
    }

    /// Sends a touch event, without running a frame.
    pub fn send(&mut self, id: u64, phase: TouchPhase, pixel: DVec2) {
        let touch = TouchInput { id, phase, position: pixel.as_vec2(), window: self.window, force: None };
        self.app.world_mut().write_message(touch);
    }

    /// Sends a touch event, and runs one frame.
    pub fn touch(&mut self, id: u64, phase: TouchPhase, pixel: DVec2) {
        self.send(id, phase, pixel);
        self.frame();
    }

    pub fn tap(&mut self, pixel: DVec2) {
        self.touch(0, TouchPhase::Started, pixel);
        self.touch(0, TouchPhase::Ended, pixel);
        self.run_frames();
    }

    /// Taps each point in turn. They are in world coordinates of the default view.
    pub fn tap_points(&mut self, points: &[[f64; 2]]) {
        for &point in points {
            self.tap(pixel(point));
        }
    }

    /// Drags one finger along each path, all at the same time, from its first pixel to its second.
    pub fn drag(&mut self, paths: &[[DVec2; 2]]) {
        let moves = (1..=4).map(|step| (TouchPhase::Moved, f64::from(step) / 4.0));
        for (phase, fraction) in
            [(TouchPhase::Started, 0.0)].into_iter().chain(moves).chain([(TouchPhase::Ended, 1.0)])
        {
            for (id, [from, to]) in (0..).zip(paths) {
                self.send(id, phase, from.lerp(*to, fraction));
            }
            self.frame();
        }
        self.run_frames();
    }

    /// Returns the texts on the panels with their bounds, from the back to the front.
    pub fn texts(&self) -> Vec<(String, egui::Rect)> {
        self.egui.plugin::<UiRecorder>().lock().texts.clone()
    }

    /// Switches accessibility on, and returns the controls of the panels.
    pub fn controls(&mut self) -> Vec<Control> {
        self.app.world().resource::<bevy::a11y::AccessibilityRequested>().set(true);
        self.run_frames();
        self.egui.plugin::<UiRecorder>().lock().controls.clone()
    }

    /// Taps the control with this accessible name, which is the way to press one that shows no text.
    #[track_caller]
    pub fn press_named(&mut self, name: &str) {
        let middle =
            self.controls().into_iter().find(|control| control.name == name).expect(name).rect.center();
        self.tap(DVec2::new(middle.x.into(), middle.y.into()) * self.ui_scale());
    }

    pub fn ui_scale(&self) -> f64 {
        self.egui.zoom_factor().into()
    }

    /// Types a text on the on-screen keypad.
    #[track_caller]
    pub fn type_on_keypad(&mut self, text: &str) {
        for character in text.chars() {
            if character.is_uppercase() {
                self.press(&["Shift"]);
            }
            self.press_named(&if character == ' ' { "Space".into() } else { character.to_string() });
        }
    }

    /// Moves one finger through the pixels, and lifts it.
    pub fn stroke(&mut self, pixels: &[DVec2]) {
        self.touch(0, TouchPhase::Started, pixels[0]);
        for &pixel in &pixels[1..] {
            self.send(0, TouchPhase::Moved, pixel);
        }
        self.touch(0, TouchPhase::Ended, pixels[pixels.len() - 1]);
        self.run_frames();
    }

    /// Drags finger 0 and then keeps it still for a while, without lifting it.
    pub fn drag_and_hold(&mut self, [from, to]: [DVec2; 2]) {
        self.touch(0, TouchPhase::Started, from);
        self.touch(0, TouchPhase::Moved, to);
        self.wait(0.7);
    }

    /// Tells whether any text on the panels contains `part`.
    pub fn shows(&self, part: &str) -> bool {
        self.texts().iter().any(|(text, _)| text.contains(part))
    }

    /// Returns the centre of the foremost text that equals `wanted`, apart from a leading icon.
    #[track_caller]
    pub fn find(&self, wanted: &str) -> DVec2 {
        let texts = self.texts();
        let is_wanted = |text: &str| {
            text == wanted
                || text.trim_start_matches(|character: char| !character.is_alphanumeric()) == wanted
        };
        let Some((_, rect)) = texts.iter().rfind(|(text, _)| is_wanted(text)) else {
            panic!("no {wanted:?} among {:?}", Vec::from_iter(texts.iter().map(|(text, _)| text)))
        };
        DVec2::new(rect.center().x.into(), rect.center().y.into()) * self.ui_scale()
    }

    /// Taps the buttons with these labels, in turn.
    #[track_caller]
    pub fn press(&mut self, labels: &[&str]) {
        for label in labels {
            self.tap(self.find(label));
        }
    }

    /// Presses and releases a key of the keyboard.
    pub fn key(&mut self, key_code: KeyCode, logical_key: Key) {
        for state in [ButtonState::Pressed, ButtonState::Released] {
            let text = if let Key::Character(text) = &logical_key { Some(text.clone()) } else { None };
            let logical_key = logical_key.clone();
            let input =
                KeyboardInput { key_code, logical_key, state, text, repeat: false, window: self.window };
            self.app.world_mut().write_message(input.clone());
            self.app.world_mut().write_message(WindowEvent::KeyboardInput(input));
        }
        self.run_frames();
    }

    /// Types a text on the keyboard, as one key event.
    pub fn type_text(&mut self, text: &str) {
        self.key(KeyCode::KeyA, Key::Character(text.into()));
    }

    /// Runs one frame, and tells whether it asks for another.
    pub fn requests_redraw(&mut self) -> bool {
        self.app.world_mut().resource_mut::<Messages<RequestRedraw>>().clear();
        self.frame();
        !self.app.world().resource::<Messages<RequestRedraw>>().is_empty()
    }

    pub fn title(&self) -> &str {
        &self.app.world().get::<Window>(self.window).unwrap().title
    }

    /// Returns the names of all objects, sorted and separated by spaces.
    pub fn names(&mut self) -> String {
        let world = self.app.world_mut();
        let mut names = Vec::from_iter(world.query::<&ObjectName>().iter(world).map(ObjectName::as_str));
        names.sort_unstable();
        names.join(" ")
    }

    #[track_caller]
    pub fn value(&mut self, wanted: &str) -> Value {
        let world = self.app.world_mut();
        let found = world
            .query::<(&ObjectName, &Coordinates)>()
            .iter(world)
            .find(|(name, _)| name.as_str() == wanted);
        found.expect("no object has that name").1.value().clone()
    }

    #[track_caller]
    pub fn position(&mut self, name: &str) -> Option<DVec2> {
        self.value(name).position()
    }

    #[track_caller]
    pub fn number(&mut self, name: &str) -> f64 {
        let Value::Number(number) = self.value(name) else { panic!("{name} is no number") };
        number.value().re
    }
}
