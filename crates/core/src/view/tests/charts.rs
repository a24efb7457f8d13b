//! The tilted, curved and dual views: their charts, panning, fitting and labels.

use std::f64::consts::TAU;

use glam::{DVec2, UVec2};
use poncelet_math::{Line, Point};
use poncelet_ops::Value;

use super::{CANVAS, project_into, projected, texts};
use crate::Figure;
use crate::board::{View, Views};
use crate::testing::{Random, assert_number, figure, run, value};
use crate::view::*;

const MAP: &str = "Projectivity((0, 0), (1, 0), (0, 1), (1, 1), (1, 0), (4, 1), (0, 8), (5, 4))";

/// Returns a script for each sort of view.
fn view_scripts() -> Vec<String> {
    let scripts = [
        "View(Cartesian)",
        "Tilt(75°)",
        "View(Poincare)",
        "View(Poincare); Morph(0.3); LookAt((0.5, -0.7))",
        "View(Poincare); Morph(0)",
        "UseGeometry(Conic(1, 3, -40, 1, 2, 0)); View(Poincare)",
        "UseGeometry(Conic(1, -3, -4, 0, 2, 0)); View(Poincare)",
        "View(HalfPlane); LookAt((-0.4, 0.3))",
        "View(Sphere); LookAt((3, 2))",
        "UseGeometry(0.04); View(Sphere)",
        "View(Dual); LookAt((2, 1))",
        "ViewMap(Polarity(Conic(1, 3, -40, 1, 2, 0))); Tilt(70°)",
    ];
    scripts
        .map(String::from)
        .into_iter()
        .chain([format!("ViewMap({MAP})"), format!("ViewMap({MAP}); Tilt(60°)")])
        .collect()
}

fn chart_of(figure: &Figure, view: &View) -> Chart {
    let window = view.window.unwrap_or(navigate::default_window(view.kind, CANVAS, 0.0));
    Chart::new(figure.objects(), view, window, CANVAS)
}

fn first_chart(figure: &Figure) -> Chart {
    chart_of(figure, &figure.objects().views().all[0])
}

/// Returns random pixels that are well within the plane that a chart shows.
fn interior_pixels(chart: Chart, count: u64) -> impl Iterator<Item = DVec2> {
    let all = Random::trials(20 * count)
        .map(|mut random| (random.position() / 10.0 + 0.5) * CANVAS.size.as_dvec2());
    let is_inside = move |pixel: &DVec2| {
        [[0, 20], [20, 0], [0, -20], [-20, 0]]
            .iter()
            .all(|&[x, y]| chart.shows_plane_at(*pixel + DVec2::new(x.into(), y.into())))
    };
    all.filter(is_inside).take(count as usize)
}

#[test]
fn every_chart_takes_a_pixel_to_an_element_and_back() {
    for script in view_scripts() {
        let chart = first_chart(&figure(&script));
        let mut count = 0;
        for pixel in interior_pixels(chart, 200) {
            let coordinates = (chart.inverse_duality() * chart.unproject(pixel)).into();
            let element = match chart.duality {
                Some(_) => Value::from(Line::from_triple(coordinates).unwrap()),
                None => Point::from_triple(coordinates).unwrap().into(),
            };
            assert!(chart.dot_pixel(&element).unwrap().distance(pixel) < 1e-6, "{script}: {pixel}");
            count += 1;
        }
        assert_eq!(count, 200, "{script}");
    }
}

#[test]
fn every_chart_takes_a_point_to_a_pixel_and_back() {
    for script in view_scripts().into_iter().filter(|script| !script.contains("-3, -4")) {
        let chart = first_chart(&figure(&script));
        for position in Random::trials(200).map(|mut random| random.position() / 7.2) {
            let back = chart.to_world(chart.to_pixel(position).unwrap()).unwrap();
            assert!(back.distance(position) < 1e-9, "{script}: {position} comes back as {back}");
        }
    }
}

#[test]
fn panning_keeps_the_grabbed_point_under_the_pointer() {
    for script in view_scripts() {
        let figure = figure(&script);
        let mut view = figure.objects().views().all[0].clone();
        let chart = first_chart(&figure);
        // Near a horizon the pointer grabs the ground further down.
        let path =
            Vec::from_iter(interior_pixels(chart, 30).filter(|pixel| view.tilt == 0.0 || pixel.y > 300.0));
        let grabbed = chart.unproject(path[0]);
        for &step in path.array_windows() {
            chart_of(&figure, &view).pan(&mut view, path[0], step, 1.0);
            assert!(chart_of(&figure, &view).project(grabbed).unwrap().distance(step[1]) < 1e-5, "{script}");
        }
    }
}

#[test]
fn panning_a_curved_model_keeps_every_distance() {
    type Formula = fn(DVec2, DVec2) -> f64;
    let models: [(&str, Formula); 3] = [
        ("UseGeometry(Hyperbolic); View(Poincare)", |p, q| {
            (1.0 + 2.0 * p.distance_squared(q) / ((1.0 - p.length_squared()) * (1.0 - q.length_squared())))
                .acosh()
        }),
        ("UseGeometry(Hyperbolic); View(HalfPlane)", |p, q| {
            (1.0 + p.distance_squared(q) / (2.0 * p.y * q.y)).acosh()
        }),
        ("UseGeometry(Elliptic); View(Sphere)", |p, q| {
            let [p, q] = [p, q].map(|position| position.extend((1.0 - position.length_squared()).sqrt()));
            p.dot(q).abs().acos()
        }),
    ];
    for (script, formula) in models {
        let mut figure = figure(script);
        let mut view = figure.objects().views().all[0].clone();
        let path = Vec::from_iter(interior_pixels(first_chart(&figure), 12));
        for (&step, mut random) in path.array_windows().zip(Random::trials(11)) {
            chart_of(&figure, &view).pan(&mut view, path[0], step, 1.0);
            let chart = chart_of(&figure, &view);
            let [p, q] = [random.position() / 7.2, random.position() / 7.2];
            let [a, b] = [p, q].map(|position| chart.viewport.to_world(chart.to_pixel(position).unwrap()));
            assert_number(
                &mut figure,
                &format!("Distance(({}, {}), ({}, {}))", p.x, p.y, q.x, q.y),
                formula(a, b),
            );
            assert!(view.window.is_none());
        }
    }
}

#[test]
fn panning_stops_before_the_digits_run_out_and_finds_its_way_back() {
    let figure = figure("View(Poincare)");
    let mut view = figure.objects().views().all[0].clone();
    let stroke = [DVec2::new(600.0, 360.0), DVec2::new(700.0, 360.0)];
    for _ in 0..200 {
        chart_of(&figure, &view).pan(&mut view, stroke[0], stroke, 1.0);
    }
    let far = chart_of(&figure, &view);
    let pixel = DVec2::new(800.0, 200.0);
    assert!(far.to_pixel(far.to_world(pixel).unwrap()).unwrap().distance(pixel) < 1e-3);
    far.centre_on(&mut view, DVec2::ZERO).unwrap();
    let error = chart_of(&figure, &view).to_pixel(DVec2::ZERO).unwrap().distance(DVec2::new(640.0, 360.0));
    assert!(error < 1e-3, "{error}");
}

#[test]
fn the_poincare_models_show_angles_as_they_are_measured_against_any_absolute() {
    for absolute in ["Hyperbolic", "-0.3", "Conic(1, 3, -4, 1, 0.2, 0)"] {
        for kind in ["Poincare", "HalfPlane"] {
            let mut figure = figure(&format!("UseGeometry({absolute}); View({kind}); LookAt((0.3, 0.4))"));
            for mut random in Random::trials(10) {
                let [a, b, c] = [(); 3].map(|()| random.position() / 7.2);
                let [first, last] =
                    [a, c].map(|end| first_chart(&figure).vector_to_pixels(b, end - b).unwrap());
                let angle = format!("Angle(({}, {}), ({}, {}), ({}, {}))", a.x, a.y, b.x, b.y, c.x, c.y);
                let Value::Number(angle) = value(&mut figure, &angle) else { panic!() };
                assert!(
                    (last.angle_to(first).rem_euclid(TAU) - angle.value.re).abs() < 1e-4,
                    "{absolute} in {kind}"
                );
            }
        }
    }
}

#[test]
fn pascal_in_one_view_is_brianchon_in_the_dual() {
    let mut figure = Figure::new();
    figure.run(poncelet_assets::GALLERY.get_file("brianchon.pon").unwrap().contents_utf8().unwrap()).unwrap();
    let scenes = Scene::new(figure.objects(), CANVAS, Theme::LIGHT).side_by_side();
    let mut list = DisplayList::default();
    scenes[1].project(&mut list);
    let id = |name: &str| Some(figure.objects().named(name).unwrap().id);
    let dot = |name| list.dots.iter().find(|dot| dot.owner == id(name)).unwrap().centre;
    let distance = |name, pixel: DVec2| {
        let [from, to] = list.strokes.iter().find(|stroke| stroke.owner == id(name)).unwrap().ends;
        (to - from).normalize().perp_dot(pixel - from)
    };
    for (diagonal, corners) in [("P", ["ab", "de"]), ("Q", ["bc", "ef"]), ("R", ["cd", "fa"])] {
        assert!([corners[0], corners[1], "p"].iter().all(|name| distance(diagonal, dot(name)).abs() < 1e-6));
    }
    for side in ["A", "B", "C", "D", "E", "F"] {
        // A tangent comes up to the conic and stays on one side of it.
        let distances = Vec::from_iter(
            list.ribbon_quads.iter().flat_map(|piece| piece.chord).map(|end| distance(side, end)),
        );
        assert!(
            distances.iter().any(|distance| distance.abs() < 1.0)
                && (distances.iter().all(|&distance| distance > -1e-6)
                    || distances.iter().all(|&distance| distance < 1e-6)),
            "{side}: {distances:?}"
        );
    }
}

#[test]
fn the_panes_cover_the_screen_once() {
    for (count, size) in
        (1..=4).flat_map(|count| [UVec2::new(101, 60), UVec2::new(40, 91)].map(|size| (count, size)))
    {
        let views = Views { all: vec![Views::default().all.remove(0); count], split: DVec2::new(0.3, 0.6) };
        let panes = panes(&views, Canvas { size, density: 1.0 }, Margins::default());
        for pixel in (0..size.x).flat_map(|x| (0..size.y).map(move |y| UVec2::new(x, y).as_dvec2() + 0.5)) {
            assert_eq!(panes.iter().filter(|pane| pane.distance(pixel) == 0.0).count(), 1);
        }
    }
}

#[test]
fn a_measure_names_its_geometry_wherever_there_could_be_doubt() {
    let measure = "d = Distance((0, 0), (0.6, 0)); Window(-1, -1, 1, 1)";
    assert_eq!(texts(&projected(measure)), ["d = 0.60"]);
    assert_eq!(texts(&projected(&format!("{measure}; View(Poincare)"))), ["d = 0.60", "Euclidean"]);
    assert_eq!(texts(&projected(&format!("UseGeometry(Hyperbolic); {measure}"))), ["d = 0.69", "hyperbolic"]);
    assert_eq!(texts(&projected(&format!("UseGeometry(0.25); {measure}")))[1], "elliptic, curvature 0.25");
    let sum = format!("{measure}; Hide(d); UseGeometry(Elliptic); Text(d + Distance((0, 0), (1, 0)))");
    assert_eq!(texts(&projected(&sum)), ["1.39", "Euclidean and elliptic"]);
}

#[test]
fn a_selected_complex_element_shows_its_conjugate() {
    let figure = figure("P = (1 + 2i, 3i)");
    let emphasis =
        Emphasis { selected: vec![figure.objects().named("P").unwrap().id], ..Emphasis::default() };
    let mut list = DisplayList::default();
    Scene { emphasis: &emphasis, ..Scene::new(figure.objects(), CANVAS, Theme::LIGHT) }.project(&mut list);
    let stars = list.dots.iter().filter(|dot| dot.shape != DotShape::Glow).map(|dot| dot.centre.to_array());
    assert_eq!(Vec::from_iter(stars), [[760.0, 240.0], [600.0, 480.0]]);
    assert_eq!(texts(&list), ["conjugate of P", "P"]);
}

#[test]
fn a_tiling_fills_the_disc_wherever_it_has_been_panned() {
    let mut figure = figure("t = Tiling(7, 3); View(Poincare)");
    for position in ["(0, 0)", "(0.99, 0.1)", "(-0.6, 0.79999)"] {
        run(&mut figure, &format!("LookAt({position})"));
        let mut list = DisplayList::default();
        project_into(&mut list, &figure);
        let ends = Vec::from_iter(
            list.strokes.iter().filter(|stroke| stroke.owner.is_some()).map(|stroke| stroke.ends[0]),
        );
        for near_boundary in
            (0..60).map(|k| DVec2::new(640.0, 360.0) + DVec2::from_angle(f64::from(k)) * 328.0)
        {
            assert!(ends.iter().any(|end| end.distance(near_boundary) < 5.0), "{position}");
        }
    }
}

#[test]
fn no_figure_gives_any_view_a_mark_that_is_not_finite() {
    let extremes = "A = (1 : 0 : 0); B = (0, 1); C = (1e90, 1e-90); D = (0, 0); J = (1 : i : 0); l = [0 : 0 : 1]; m = [1 : i : 0]; \
        Segment(A, B); Ray(B, C); Vector(D, B); Line(B, A); Polygon(B, C, D); Circle(D, B); Circle(D, 0); Circle(B, 1e-9); \
        Circle(D, 1e40); Circle(D, i); Conic(0, 1, 0, 0, 0, 0); Conic(0, 1, 1, 0, 0, 0); Conic(0, 0, 1, 0, 0, 0); Conic(1, i, 0, 0, 0, 0); \
        Conic(0, 0, 0, 0, i, 1); Cubic(1, 0, 0, 0, 0, 0, -1, 0, 0, 0); CircumcircularArc(B, D, (0, -1)); Angle(A, B, D); \
        Distance(B, C); Tiling(3, 3); Tiling(4, 4); Tiling(24, 24); ShowGrid(true); ShowAxes(true)";
    let far = [
        "View(Poincare); Window(-1e-9, 0.999999999, 1e-9, 1.000000001)",
        "View(Sphere); Window(-1e9, -1e9, 1e9, 1e9)",
        "View(Graph)",
    ];
    for script in view_scripts().into_iter().chain(far.map(String::from)) {
        let list = projected(&format!("{extremes}; {script}"));
        let strokes = list
            .strokes
            .iter()
            .flat_map(|stroke| {
                [stroke.ends, stroke.joints, [stroke.pattern_phases, DVec2::splat(stroke.sag)]]
            })
            .flatten();
        let mut all = strokes
            .chain(list.dots.iter().map(|dot| dot.centre))
            .chain(list.corners.iter().copied())
            .chain(list.texts.iter().map(|text| text.start));
        assert!(
            all.all(|pixel| pixel.is_finite()) && list.strokes.len() < 200_000,
            "{script}: {} strokes",
            list.strokes.len()
        );
    }
}

#[test]
fn fitting_brings_every_kind_of_figure_into_sight() {
    for (script, positions) in [
        ("Conic(1/900, 1/400, -1, 0, 0, 0)", vec![(30.0, 0.0), (0.0, -20.0)]),
        ("A = (50 + 40i, 0); B = (40, 3i)", vec![(90.0, 0.0), (40.0, 3.0)]),
        (
            "r = Slider(0, 2 * pi); P = (30 * cos(r) + 50, 20 * sin(2 * r)); Locus(P, r)",
            vec![(20.0, 0.0), (71.2, -20.0)],
        ),
        (
            "UseGeometry(Hyperbolic); A = (0, 0.99); B = (0.9, 0.4); C = (0, -0.9); View(HalfPlane)",
            vec![(0.0, 0.99), (0.0, -0.9)],
        ),
    ] {
        let chart = first_chart(&figure(&format!("{script}; Fit()")));
        let is_on_screen =
            |pixel: DVec2| pixel.cmpgt(DVec2::ZERO).all() && pixel.cmplt(CANVAS.size.as_dvec2()).all();
        assert!(
            positions.into_iter().all(|position| chart.to_pixel(position.into()).is_some_and(is_on_screen)),
            "{script}"
        );
    }
    let chart = first_chart(&figure("A = (40, 30); B = (44, 31); View(Sphere); Fit()"));
    assert!(chart.to_pixel(DVec2::new(40.0, 30.0)).unwrap().distance(CANVAS.size.as_dvec2() / 2.0) < 20.0);
}

#[test]
fn a_flat_tiling_goes_on_above_the_horizon_at_every_tilt() {
    for tilt in [70, 73, 75, 80, 85] {
        let list = projected(&format!("Tiling(4, 4); Window(-4, -3, 4, 3); Tilt({tilt}°)"));
        assert!(
            list.strokes
                .iter()
                .any(|stroke| stroke.owner.is_some() && stroke.ends.iter().any(|end| end.y < 10.0)),
            "{tilt}"
        );
    }
}

#[test]
fn a_view_follows_its_curvature_and_keeps_its_map() {
    let mut curved = figure("View(Poincare); k = Slider(-1, 1) near 0; UseGeometry(k); Drag(k, -0.25)");
    assert!(first_chart(&curved).to_pixel(DVec2::X * 1.9).is_some());
    run(&mut curved, "View(Cartesian); T = Dilation(2, (0, 0)); ViewMap(T)");
    assert!(curved.run("T = (1, 1)").unwrap_err().message().contains("view 1 looks through it"));
}

#[test]
fn a_circle_about_a_point_of_the_absolute_is_a_horocycle() {
    // In Klein's model: 2x² - 2x + y² = 0.
    let mut figure = figure("UseGeometry(Hyperbolic); h = Circle((1, 0), (0, 0))");
    assert_eq!(value(&mut figure, "h == Conic(2, 1, 0, 0, -2, 0)"), Value::Boolean(true));
}

#[test]
fn the_complex_tangent_of_a_circle_passes_through_the_star_of_its_own_point() {
    let mut figure = figure("c = Circle((1, 2), 3); P, Q = Intersect([1 : 2 : -15], c); t = Tangent(P, c)");
    let [point, line] = ["P", "t"].map(|name| value(&mut figure, name).real_representative().unwrap().0);
    assert!(
        line.nearest_position(point.position().unwrap()).unwrap().distance(point.position().unwrap()) < 1e-9
    );
}

#[test]
fn centring_on_a_position_outside_the_model_is_refused_and_changes_nothing() {
    let figure = figure("View(Poincare)");
    let before = &figure.objects().views().all[0];
    let mut view = before.clone();
    assert_eq!(first_chart(&figure).centre_on(&mut view, DVec2::new(2.0, 0.0)), Err(navigate::OutOfView));
    assert_eq!(view, *before);
}
