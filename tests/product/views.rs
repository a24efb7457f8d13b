//! Several views, by touch. The expected screen positions are computed here from the formulas of the models.

use bevy::input::keyboard::{Key, KeyCode};
use glam::DVec2;
use poncelet::{PonceletPlugin, Value};

use crate::touch_screen::TouchScreen;
use crate::{assert_near, pixel};

/// The size in pixels of each of two views that share the screen above the toolbar.
const PANE: DVec2 = DVec2::new(640.0, 709.0);
/// Statements that make a unit 200 pixels long in both views.
const WINDOWS: &str = "Window(-1.6, -1, 1.6, 1, 1); Window(-1.6, -1, 1.6, 1, 2)";

/// Converts the coordinates of a view to a pixel. The left pane is 0.
fn in_pane(pane: u32, position: impl Into<DVec2>) -> DVec2 {
    PANE * DVec2::new(f64::from(pane) + 0.5, 0.5) + position.into() * DVec2::new(200.0, -200.0)
}

fn poincare(p: DVec2) -> DVec2 {
    p / (1.0 + (1.0 - p.length_squared()).sqrt())
}

fn half_plane(p: DVec2) -> DVec2 {
    DVec2::new(p.x, (1.0 - p.length_squared()).sqrt()) / (1.0 - p.y)
}

fn sphere(p: DVec2) -> DVec2 {
    p / (1.0 + p.length_squared()).sqrt()
}

/// Projects the plane tilted by 75°, seen from a distance of 1.5 half-heights of the pane.
fn tilted(p: DVec2) -> DVec2 {
    let (sine, cosine) = 75_f64.to_radians().sin_cos();
    DVec2::new(p.x, p.y * cosine) / (1.0 + p.y * sine / (1.5 * PANE.y / 400.0))
}

/// Returns the height of the line at infinity in the tilted view.
fn horizon() -> f64 {
    tilted(DVec2::Y * 1e12).y
}

/// The statements that make the second view, and its projection from world to view coordinates.
type ViewCase = (&'static str, fn(DVec2) -> DVec2);

const VIEW_CASES: [ViewCase; 7] = [
    ("View(Cartesian, Cartesian)", |p| p),
    ("View(Cartesian, Cartesian); Tilt(75°, 2)", tilted),
    ("View(Cartesian, Cartesian); ViewMap(Rotation(90°, (0, 0)), 2)", DVec2::perp),
    ("View(Cartesian, Poincare)", poincare),
    ("View(Cartesian, Poincare); Morph(0.5)", |p| p / (1.0 + 0.5 * (1.0 - p.length_squared()).sqrt())),
    ("View(Cartesian, HalfPlane)", half_plane),
    ("View(Cartesian, Sphere)", sphere),
];

impl TouchScreen {
    /// Tells whether a tap on a pixel selects the object, and then clears the selection.
    fn selects_at(&mut self, name: &str, pixel: DVec2) -> bool {
        self.tap(pixel);
        let is_selected = self.texts().iter().any(|(text, _)| text.starts_with(&format!("{name} = ")));
        self.press(&["Move"]);
        is_selected
    }

    fn coordinates(&mut self, name: &str) -> [f64; 3] {
        match self.value(name) {
            Value::Point(point) => point.coordinates().map(|entry| entry.re),
            Value::Straight(linear) => linear.line().coordinates().map(|entry| entry.re),
            other => panic!("{name} is {other:?}"),
        }
    }
}

#[test]
fn a_point_dragged_in_any_view_is_under_the_finger_there_and_has_moved_in_the_other() {
    let start = DVec2::new(-0.5, 0.3);
    let end = DVec2::new(0.6, -0.6);
    let last = DVec2::new(0.1, -0.8);
    for (script, project) in VIEW_CASES {
        let mut screen = TouchScreen::with_script(&format!(
            "A = (-0.5, 0.3); M = Midpoint(A, (-0.9, 0)); {script}; {WINDOWS}"
        ));
        // A finger seldom lands on the very middle.
        let beside = DVec2::new(5.0, -3.0);
        screen.drag(&[[start, end].map(|position| in_pane(1, project(position)) + beside)]);
        assert_near(screen.position("A"), end);
        assert!(
            screen.selects_at("A", in_pane(1, project(end))) && screen.selects_at("A", in_pane(0, end)),
            "{script}"
        );
        assert!(
            screen.selects_at("M", in_pane(0, [-0.15, -0.3])) && !screen.selects_at("A", in_pane(0, start)),
            "{script}"
        );

        screen.drag(&[[in_pane(0, end), in_pane(0, last)]]);
        assert!(screen.selects_at("A", in_pane(1, project(last))), "{script}");
        screen.press(&["Undo", "Undo"]);
        assert_near(screen.position("A"), start);
    }
}

#[test]
fn in_the_dual_view_a_point_is_dragged_by_its_line_and_a_line_by_its_dot() {
    let mut screen =
        TouchScreen::with_script(&format!("A = (1, 0); l = [0.5 : 1 : 1]; View(Cartesian, Dual); {WINDOWS}"));
    // The point (a, 0) is the line x = -1/a.
    screen.drag(&[[in_pane(1, [-1.0, -0.7]), in_pane(1, [-0.8, -0.2])]]);
    assert_near(screen.position("A"), [1.25, 0.0]);
    assert!(
        screen.selects_at("A", in_pane(1, [-0.8, 0.9])) && screen.selects_at("A", in_pane(0, [1.25, 0.0]))
    );

    screen.drag(&[[in_pane(1, [0.5, 1.0]), in_pane(1, [1.0, -1.0])]]);
    let [a, b, c] = screen.coordinates("l");
    assert_near(Some(DVec2::new(a, b) / c), [1.0, -1.0]);
    assert!(
        screen.selects_at("l", in_pane(1, [1.0, -1.0])) && screen.selects_at("l", in_pane(0, [-0.5, 0.5]))
    );
}

#[test]
fn a_sliding_point_keeps_to_its_path_and_to_the_finger() {
    let (start, end) = (DVec2::new(0.8, 0.0), DVec2::new(0.0, -0.8));
    for (script, project) in VIEW_CASES {
        let mut screen = TouchScreen::with_script(&format!(
            "c = Circle((0, 0), 0.8); P = Point(c) near (1, 0); {script}; {WINDOWS}"
        ));
        screen.drag(&[[start, end].map(|position| in_pane(1, project(position)))]);
        let position = screen.position("P").unwrap();
        assert!(
            (position.length() - 0.8).abs() < 1e-9 && project(position).distance(project(end)) < 1.0 / 200.0,
            "{script}: {position}"
        );
    }
}

#[test]
fn the_meeting_point_of_parallels_is_dragged_along_the_horizon_off_it_and_across_it() {
    let figure = "P = (0 : 1 : 0); l = Line((-1, 0), P); m = Line((1, 0), P); View(Cartesian, Cartesian); Tilt(75°, 2)";
    let mut screen = TouchScreen::with_script(&format!("{figure}; {WINDOWS}"));
    let aside = tilted(DVec2::new(1e12, 4e12));
    screen.drag(&[[in_pane(1, [0.0, horizon()]), in_pane(1, aside) + DVec2::Y * 9.0]]);
    let [x, y, z] = screen.coordinates("P");
    let [a, b, _] = screen.coordinates("l");
    assert!(z == 0.0 && (x / y - 0.25).abs() < 1e-5 && (a * x + b * y).abs() < 1e-9, "({x} : {y} : {z})");

    let (ahead, behind) = (DVec2::new(0.5, 2.0), DVec2::new(1.0, -9.0));
    screen.drag(&[[in_pane(1, aside), in_pane(1, tilted(ahead))]]);
    assert_near(screen.position("P"), ahead);
    screen.drag(&[[in_pane(1, tilted(ahead)), in_pane(1, tilted(behind))]]);
    assert!(screen.position("P").unwrap().distance(behind) < 1e-4);
}

#[test]
fn the_point_tool_finds_where_parallels_meet() {
    let figure =
        "l = Line((-1, 0), (-1, 1)); m = Line((1, 0), (1, 1)); View(Cartesian, Cartesian); Tilt(75°, 2)";
    let mut screen = TouchScreen::with_script(&format!("{figure}; {WINDOWS}"));
    screen.press(&["Point"]);
    screen.tap(in_pane(1, [0.01, horizon()]));
    screen.press(&["Objects"]);
    assert!(screen.shows("A = Intersect(") && screen.coordinates("A")[2] == 0.0);
}

#[test]
fn tools_work_in_every_view_and_take_operands_from_several() {
    let positions = [DVec2::new(-0.6, -0.2), DVec2::new(0.3, 0.25), DVec2::new(0.5, -0.7)];
    for (script, project) in VIEW_CASES {
        let mut screen = TouchScreen::with_script(&format!("{script}; {WINDOWS}"));
        screen.press(&["Line"]);
        screen.tap(in_pane(0, positions[0]));
        screen.tap(in_pane(1, project(positions[1])));
        screen.press(&["Circle"]);
        screen.drag(&[[in_pane(0, positions[1]), in_pane(1, project(positions[2]))]]);
        screen.press(&["Point"]);
        screen.tap(in_pane(1, project(positions[0].midpoint(positions[1]))) + DVec2::Y * 3.0);
        assert_eq!(screen.names(), "A B C D a c", "{script}");
        for (name, position) in ["A", "B", "C"].into_iter().zip(positions) {
            assert!(screen.position(name).unwrap().distance(position) < 0.003, "{script}");
        }
        let [a, b, d] = ["A", "B", "D"].map(|name| screen.position(name).unwrap());
        assert!((b - a).perp_dot(d - a).abs() < 1e-9, "{script}");
    }
}

#[test]
fn in_the_dual_view_tools_make_what_they_seem_to() {
    let mut screen = TouchScreen::with_script(&format!("View(Cartesian, Dual); {WINDOWS}"));
    screen.press(&["Line"]);
    screen.drag(&[[in_pane(1, [1.0, 0.0]), in_pane(1, [0.0, 1.0])]]);
    assert_eq!(screen.names(), "A a b");
    assert_near(screen.position("A"), [-1.0, -1.0]);

    screen.press(&["Circle"]);
    screen.drag(&[[in_pane(1, [-0.5, -0.2]), in_pane(1, [-0.5, 0.4])]]);
    screen.press(&["Point"]);
    screen.tap(in_pane(1, [-1.1, -0.2]));
    screen.tap(in_pane(1, [0.5, 0.51]));
    screen.press(&["Move"]);
    assert!(screen.selects_at("k", in_pane(1, [0.1, -0.2])));
    screen.press(&["Objects"]);
    assert!(screen.shows("h = Tangent(k)") && screen.shows("l = Line(A)"));
    screen.press(&["Close", "Line"]);

    // A point from the first view, and one by its line in the second.
    screen.tap(in_pane(0, [1.0, 0.5]));
    screen.tap(in_pane(1, [0.8, 0.2]));
    screen.press(&["Objects"]);
    assert!(screen.shows("m = Line(B, A)"));
}

#[test]
fn a_new_view_brings_its_geometry_and_that_can_be_overridden() {
    let mut screen = TouchScreen::with_script("A = (0, 0); B = (0.6, 0)");
    screen.press(&["Views", "Add a view", "Poincaré"]);
    screen.run(WINDOWS);
    let measure_in = |screen: &mut TouchScreen, pane, end: f64| {
        screen.tap(in_pane(0, [0.0, 0.0]));
        screen.tap(in_pane(pane, [end, 0.0]));
        screen.press(&["Distance"]);
    };
    measure_in(&mut screen, 1, 1.0 / 3.0);
    measure_in(&mut screen, 0, 0.6);
    screen.press(&["hyperbolic", "Elliptic"]);
    measure_in(&mut screen, 1, 1.0 / 3.0);
    let lengths = ["d", "d1", "d2"].map(|name| (screen.number(name) * 1e3).round());
    assert_eq!(lengths, [693.0, 600.0, 540.0]);
    screen.press(&["Objects"]);
    assert!(
        ["0.693 (hyperbolic)", "0.6 (Euclidean)", "0.54 (elliptic)"].iter().all(|text| screen.shows(text))
    );
}

#[test]
fn each_view_pans_and_hides_by_itself_and_the_border_moves() {
    let mut screen =
        TouchScreen::with_script(&format!("A = (0, 0); B = (0.8, 0); View(Cartesian, Poincare); {WINDOWS}"));
    screen.drag(&[[in_pane(1, [-0.5, 0.0]), in_pane(1, [-0.8, 0.0])]]);
    // That is the Möbius map z ↦ (z - 1/2) / (1 - z/2).
    assert!(
        screen.selects_at("A", in_pane(1, [-0.5, 0.0])) && screen.selects_at("B", in_pane(1, [0.0, 0.0]))
    );
    assert!(screen.selects_at("A", in_pane(0, [0.0, 0.0])));

    screen.tap(in_pane(1, [0.0, 0.0]));
    screen.press(&["Hide here"]);
    assert!(
        !screen.selects_at("B", in_pane(1, [0.0, 0.0])) && screen.selects_at("B", in_pane(0, [0.8, 0.0]))
    );
    screen.press(&["hyperbolic", "Show all"]);
    assert!(screen.selects_at("B", in_pane(1, [0.0, 0.0])));

    screen.drag(&[[DVec2::new(640.0, 354.0), DVec2::new(400.0, 354.0)]]);
    assert!(screen.selects_at("A", DVec2::new(200.0, 354.0)));
    screen.press(&["hyperbolic", "Close view"]);
    assert!(screen.selects_at("B", DVec2::new(640.0 + 0.8 * 400.0, 400.0)));
}

#[test]
fn a_drag_on_the_background_turns_the_sphere() {
    let mut screen = TouchScreen::with_script(&format!("A = (0, 0); View(Cartesian, Sphere); {WINDOWS}"));
    // From 30° left of the middle to 15° right of it.
    screen.drag(&[[in_pane(1, [-0.5, 0.0]), in_pane(1, [15_f64.to_radians().sin(), 0.0])]]);
    assert!(screen.selects_at("A", in_pane(1, [0.5_f64.sqrt(), 0.0])));
    assert!(!screen.selects_at("A", in_pane(1, [-(0.5_f64.sqrt()), 0.0])), "its antipode is out of reach");
}

#[test]
fn three_fingers_tilt_the_sheet_and_the_slider_sets_it_upright() {
    let mut screen = TouchScreen::with_script("P = (0 : 1 : 0); A = (0, 5)");
    screen.drag(&[300.0, 400.0, 500.0].map(|x| [DVec2::new(x, 600.0), DVec2::new(x, 300.0)]));
    let row = 400.0 * (1.0 - 1.5 / (300.0 / 800.0 * 3.5_f64).tan());
    assert!(screen.selects_at("P", DVec2::new(640.0, row)));
    let [left, right] = ["upright", "tilted"].map(|word| screen.find(word) + DVec2::Y * 22.0);
    screen.drag(&[[right, left - DVec2::X * 60.0]]);
    assert!(screen.selects_at("A", pixel([0.0, 5.0])) && !screen.shows("tilted"));
}

#[test]
fn the_slider_morphs_the_disc_and_a_button_tiles_it() {
    let mut screen = TouchScreen::with_script(&format!("A = (0.8, 0); View(Cartesian, Poincare); {WINDOWS}"));
    let left = screen.find("Klein") + DVec2::Y * 22.0;
    screen.drag(&[[left + DVec2::X * 60.0, left - DVec2::X * 60.0]]);
    assert!(screen.selects_at("A", in_pane(1, [0.8, 0.0])));
    screen.press(&["hyperbolic", "Tiling", "7", "Enter", "3", "Enter"]);
    assert!(matches!(screen.value("t"), Value::Tiling(tiling) if tiling.symbol() == [7, 3]));
}

#[test]
fn complex_points_are_explained_built_upon_dragged_and_switched_off() {
    let mut screen =
        TouchScreen::with_script("P, Q = Intersect(Circle((-5, 0), 3), Circle((5, 0), 3)); Z = (-8 + i, 2i)");
    screen.tap(pixel([0.0, 4.0]));
    assert!(
        ["is a complex point", "= (0, 4i)", "Its conjugate is", "= (0, -4i)"]
            .iter()
            .all(|text| screen.shows(text))
    );
    screen.key(KeyCode::Escape, Key::Escape);
    screen.press(&["Line"]);
    screen.drag(&[[pixel([0.0, 4.0]), pixel([0.0, -4.0])]]);
    screen.press(&["Move"]);
    screen.tap(pixel([0.0, 1.0]));
    assert!(screen.shows("a = Line(") && !screen.shows("complex"));

    screen.press(&["Move"]);
    screen.drag(&[[pixel([-7.0, 2.0]), pixel([-4.0, 5.0])]]);
    let Value::Point(point) = screen.value("Z") else { panic!() };
    assert_eq!(point.coordinates().map(|entry| [entry.re, entry.im]), [[-5.0, 1.0], [3.0, 2.0], [1.0, 0.0]]);
    screen.press(&["Views", "Complex"]);
    assert!(!screen.selects_at("Z", pixel([-4.0, 5.0])));
}

#[test]
fn nodes_of_the_graph_select_answer_a_tool_and_can_be_rearranged() {
    let graph =
        "View(Cartesian, Graph); Window(-8, -8, 8, 8, 2); PlaceNode(A, (-4, 0)); PlaceNode(B, (4, 0))";
    let mut screen = TouchScreen::with_script(&format!("A = (0, 0); B = (6, 0); {graph}"));
    let node = |x: f64, y: f64| in_pane(1, [x / 5.0, y / 5.0]);
    screen.press(&["Circle"]);
    screen.tap(node(-4.0, 0.0));
    screen.tap(node(4.0, 0.0));
    screen.press(&["Move"]);
    assert_eq!(screen.names(), "A B c");
    screen.drag(&[[node(-4.0, 0.0), node(-2.0, -4.0)]]);
    assert!(screen.selects_at("A", node(-2.0, -4.0)) && !screen.selects_at("A", node(-4.0, 0.0)));
    assert_near(screen.position("A"), [0.0, 0.0]);
    screen.press(&["Undo"]);
    assert!(screen.selects_at("A", node(-4.0, 0.0)));
}

#[test]
fn a_disc_is_sized_to_hold_the_figure_that_is_there() {
    let mut screen = TouchScreen::new(PonceletPlugin::open("pascal").unwrap());
    screen.press(&["Views", "Poincaré"]);
    assert!(screen.shows("hyperbolic, curvature −0.01"));
    screen.press(&["Undo"]);
    assert!(!screen.shows("hyperbolic"));
}
