//! Every panel at every size, as a screen reader and a keyboard find it.

use bevy::a11y::ActionRequest;
use bevy::input::keyboard::{Key, KeyCode};
use bevy::window::WindowResolution;
use bevy_egui::egui::{Rect, accesskit, pos2};
use poncelet::PonceletPlugin;

use crate::assert_near;
use crate::touch_screen::{Control, TouchScreen};

/// The names of the buttons that lead to each panel; `Esc` is the key.
const TOUR: &str = "Got it/Line/Sketch/Pen/Move/More/Points/Esc/Command/Esc/Discover/Views/Add a view/Esc/Pages/New page/Page 1/Menu/Export/Esc/\
    Objects/Hide M/t = Polygon(A, B, C)/Close/Macro/Cancel/Edit/Definition/Esc/Esc/More/Images/Reflect(object, mirror)/Cancel";

/// Visits every panel, and checks that its controls are named, large enough, in view and apart.
fn tour(size: [u32; 2], settings: &[&str]) {
    let mut screen = TouchScreen::with_window(PonceletPlugin::blank(), WindowResolution::from(size));
    screen.run("A = (-4, 0); B = (4, 0); C = (1, 5); t = Polygon(A, B, C); M = Midpoint(A, B); r = 2; Macro Twice(x = 1) = 2 * x");
    screen.press(&[&["Menu"], settings, &["First steps"]].concat());
    let corner = pos2(size[0] as f32, size[1] as f32) / screen.ui_scale() as f32;
    for step in TOUR.split('/') {
        let controls = screen.controls();
        // Rows of a list are all laid out, and cut off where it scrolls.
        let scrolls = controls.iter().any(|control| matches!(control.name.as_str(), "Groups" | "Tidy label"));
        for (index, control) in controls.iter().enumerate() {
            let case = format!("{size:?} {settings:?}, before {step}: {control:?}");
            assert!(!control.name.is_empty() && control.rect.size().min_elem() >= 47.9, "{case}");
            assert!(
                scrolls || Rect::from_min_max(pos2(0.0, 0.0), corner).contains_rect(control.rect),
                "{case}"
            );
            let other =
                controls[..index].iter().find(|other| other.rect.shrink(1.0).intersects(control.rect));
            assert!(scrolls || other.is_none(), "{case} lies on {other:?}");
        }
        if step == "Esc" { screen.key(KeyCode::Escape, Key::Escape) } else { screen.press_named(step) }
    }
}

#[test]
fn every_control_has_a_name_and_room_for_a_finger() {
    tour([1280, 720], &[]);
    tour([1280, 720], &["Bar left"]);
    tour([1080, 1920], &["Bar right", "Larger"]);
    tour([1920, 1080], &["Larger"; 2]);
}

#[test]
fn a_screen_reader_presses_buttons() {
    let mut screen = TouchScreen::with_script("A = (0, 0)");
    let target_node = screen.controls().into_iter().find(|control| control.name == "Undo").unwrap().id;
    screen.app.world_mut().write_message(ActionRequest(accesskit::ActionRequest {
        action: accesskit::Action::Click,
        target_tree: accesskit::TreeId::ROOT,
        target_node,
        data: None,
    }));
    screen.run_frames();
    assert_eq!(screen.names(), "");
}

#[test]
fn keys_alone_select_move_slide_and_turn_pages() {
    let mut screen = TouchScreen::with_script("r = Slider(0, 3) near 1; A = (0, 0); NewPage()");
    let tab_to = |screen: &mut TouchScreen, is_wanted: &dyn Fn(&Control) -> bool| {
        let mut tabs = (0..60).map(|_| {
            screen.key(KeyCode::Tab, Key::Tab);
            screen.controls().iter().any(|control| control.has_focus && is_wanted(control))
        });
        assert!(tabs.any(|has_arrived| has_arrived));
    };
    screen.key(KeyCode::PageUp, Key::PageUp);
    tab_to(&mut screen, &|control| control.name == "r" && control.rect.width() > 100.0);
    screen.key(KeyCode::ArrowRight, Key::ArrowRight);
    assert!((screen.number("r") - 1.1).abs() < 1e-9);
    for name in ["Objects", "A = (0, 0)", "Close"] {
        tab_to(&mut screen, &|control| control.name == name);
        screen.key(KeyCode::Enter, Key::Enter);
    }
    screen.key(KeyCode::ArrowUp, Key::ArrowUp);
    assert_near(screen.position("A"), [0.0, 0.25]);
    screen.type_text("c");
    assert!(screen.shows("Tap the centre"));
}
