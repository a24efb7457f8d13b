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

use crate::SIZE;

/// Time passes by frames, however slow the machine.
const FRAME: std::time::Duration = std::time::Duration::from_millis(25);

pub struct TouchScreen {
    pub app: App,
    pub window: Entity,
    pub has_quit: bool,
    egui: egui::Context,
}

/// The texts that the panels last showed, from the back to the front.
#[derive(Default)]
struct Words(Vec<(String, egui::Rect)>, Vec<Control>);

/// Something to press or to type in, as a screen reader is told of it.
#[derive(Clone, Debug)]
pub struct Control {
    pub name: String,
    pub rect: egui::Rect,
    pub id: NodeId,
    pub has_focus: bool,
}

impl egui::Plugin for Words {
    fn debug_name(&self) -> &'static str {
        "words"
    }

    fn output_hook(&mut self, _: &egui::Context, output: &mut egui::FullOutput) {
        let texts = output.shapes.iter().filter_map(|clipped| match &clipped.shape {
            egui::Shape::Text(text) => Some((text.galley.text().into(), text.visual_bounding_rect())),
            _ => None,
        });
        self.0 = texts.collect();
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
        self.1 = tree.nodes.iter().filter_map(control).collect();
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
        egui.add_plugin(Words::default());
        let mut screen = Self { app, window, has_quit: false, egui };
        screen.rest();
        screen
    }

    /// A blank sheet, then these statements; `;` may stand for a new line.
    pub fn showing(script: &str) -> Self {
        let mut screen = Self::new(PonceletPlugin::blank());
        screen.run(script);
        screen
    }

    pub fn run(&mut self, script: &str) {
        self.app.world_mut().write_message(Script::new(script.replace(';', "\n")));
        self.rest();
    }

    fn frame(&mut self) {
        self.app.update();
        self.has_quit |= self.app.should_exit().is_some();
    }

    /// Enough frames for the panels to open or close.
    pub fn rest(&mut self) {
        (0..3).for_each(|_| self.frame());
    }

    pub fn wait(&mut self, seconds: f64) {
        (0..(seconds / FRAME.as_secs_f64()) as usize).for_each(|_| self.frame());
    }

    /// Reports a finger, without running a frame.
    pub fn send(&mut self, id: u64, phase: TouchPhase, pixel: DVec2) {
        let touch = TouchInput { id, phase, position: pixel.as_vec2(), window: self.window, force: None };
        self.app.world_mut().write_message(touch);
    }

    pub fn touch(&mut self, id: u64, phase: TouchPhase, pixel: DVec2) {
        self.send(id, phase, pixel);
        self.frame();
    }

    pub fn tap(&mut self, pixel: DVec2) {
        self.touch(0, TouchPhase::Started, pixel);
        self.touch(0, TouchPhase::Ended, pixel);
        self.rest();
    }

    /// Fingers that land, move from one pixel to another together, and lift.
    pub fn sweep(&mut self, paths: &[[DVec2; 2]]) {
        let moves = (1..=4).map(|step| (TouchPhase::Moved, f64::from(step) / 4.0));
        for (phase, part) in
            [(TouchPhase::Started, 0.0)].into_iter().chain(moves).chain([(TouchPhase::Ended, 1.0)])
        {
            (0..).zip(paths).for_each(|(id, [from, to])| self.send(id, phase, from.lerp(*to, part)));
            self.frame();
        }
        self.rest();
    }

    pub fn words(&self) -> Vec<(String, egui::Rect)> {
        self.egui.plugin::<Words>().lock().0.clone()
    }

    /// Those of the panels, once a screen reader has asked for them.
    pub fn controls(&mut self) -> Vec<Control> {
        self.app.world().resource::<bevy::a11y::AccessibilityRequested>().set(true);
        self.rest();
        self.egui.plugin::<Words>().lock().1.clone()
    }

    /// For what has no word on it.
    #[track_caller]
    pub fn press_named(&mut self, name: &str) {
        let middle = self.controls().into_iter().find(|own| own.name == name).expect(name).rect.center();
        self.tap(DVec2::new(middle.x.into(), middle.y.into()) * self.magnification());
    }

    pub fn magnification(&self) -> f64 {
        self.egui.zoom_factor().into()
    }

    /// On the keys of the screen.
    #[track_caller]
    pub fn key_in(&mut self, text: &str) {
        for sign in text.chars() {
            if sign.is_uppercase() {
                self.press(&["Shift"]);
            }
            self.press_named(&if sign == ' ' { "Space".into() } else { sign.to_string() });
        }
    }

    /// One finger along a path.
    pub fn stroke(&mut self, pixels: &[DVec2]) {
        self.touch(0, TouchPhase::Started, pixels[0]);
        pixels[1..].iter().for_each(|&pixel| self.send(0, TouchPhase::Moved, pixel));
        self.touch(0, TouchPhase::Ended, pixels[pixels.len() - 1]);
        self.rest();
    }

    /// Pulls and then keeps still, without lifting.
    pub fn hold(&mut self, [from, to]: [DVec2; 2]) {
        self.touch(0, TouchPhase::Started, from);
        self.touch(0, TouchPhase::Moved, to);
        self.wait(0.7);
    }

    pub fn shows(&self, part: &str) -> bool {
        self.words().iter().any(|(text, _)| text.contains(part))
    }

    /// The middle of the foremost text that reads just so, apart from its icon.
    #[track_caller]
    pub fn find(&self, wanted: &str) -> DVec2 {
        let words = self.words();
        let is_wanted = |text: &str| {
            text == wanted || text.trim_start_matches(|sign: char| !sign.is_alphanumeric()) == wanted
        };
        let Some((_, rect)) = words.iter().rfind(|(text, _)| is_wanted(text)) else {
            panic!("no {wanted:?} among {:?}", Vec::from_iter(words.iter().map(|(text, _)| text)))
        };
        DVec2::new(rect.center().x.into(), rect.center().y.into()) * self.magnification()
    }

    /// Taps the buttons with these words, in turn.
    #[track_caller]
    pub fn press(&mut self, words: &[&str]) {
        for word in words {
            self.tap(self.find(word));
        }
    }

    pub fn key(&mut self, key_code: KeyCode, logical_key: Key) {
        for state in [ButtonState::Pressed, ButtonState::Released] {
            let text = if let Key::Character(text) = &logical_key { Some(text.clone()) } else { None };
            let logical_key = logical_key.clone();
            let input =
                KeyboardInput { key_code, logical_key, state, text, repeat: false, window: self.window };
            self.app.world_mut().write_message(input.clone());
            self.app.world_mut().write_message(WindowEvent::KeyboardInput(input));
        }
        self.rest();
    }

    pub fn type_text(&mut self, text: &str) {
        self.key(KeyCode::KeyA, Key::Character(text.into()));
    }

    /// Whether one more frame asks for another.
    pub fn is_restless(&mut self) -> bool {
        self.app.world_mut().resource_mut::<Messages<RequestRedraw>>().clear();
        self.frame();
        !self.app.world().resource::<Messages<RequestRedraw>>().is_empty()
    }

    pub fn title(&self) -> &str {
        &self.app.world().get::<Window>(self.window).unwrap().title
    }

    /// In alphabetical order, with spaces between.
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
