//! The board in a Bevy app of your own. One system drives a point, another reads the result, and
//! the user can drag the rest meanwhile.
//!
//! `cargo run --release --example plugin`

use bevy::prelude::*;
use poncelet::{Coordinates, ObjectName, PonceletPlugin, Script, Stage, Value};

const FIGURE: &str = r#"
    Title("The inscribed angle")
    Description("Space sends C round the circle. The angle at C is in the title bar too.")
    O = (0, 0.5)
    c = Circle(O, 6)
    A = Point(c) near (-5, -3)
    B = Point(c) near (5, -3)
    C = Point(c) near (0, 6)
    t = Polygon(A, B, C)
    γ = Angle(A, C, B)
"#;

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, PonceletPlugin::blank()))
        .add_systems(Startup, |mut scripts: MessageWriter<Script>| _ = scripts.write(Script::new(FIGURE)))
        .add_systems(Update, (step_on_space.before(Stage::Edit), report_angle.after(Stage::Evaluate)))
        .run()
}

fn step_on_space(keys: Res<ButtonInput<KeyCode>>, mut scripts: MessageWriter<Script>, mut turn: Local<f64>) {
    if keys.just_pressed(KeyCode::Space) {
        *turn += 0.3;
        scripts.write(Script::new(format!("Drag(C, ({}, {}))", 6.0 * turn.sin(), 6.0 * turn.cos())));
    }
}

fn report_angle(
    objects: Query<(&ObjectName, &Coordinates), Changed<Coordinates>>,
    mut window: Single<&mut Window>,
) {
    for (name, coordinates) in &objects {
        if let ("γ", Value::Number(angle)) = (name.as_str(), coordinates.value()) {
            window.title = format!("γ = {:.1}°", angle.value().re.to_degrees());
        }
    }
}
