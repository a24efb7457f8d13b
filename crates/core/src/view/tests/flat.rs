//! The marks of a Cartesian view that only pans and zooms.

use glam::DVec2;

use super::{CANVAS, project_into, projected};
use crate::board::{Edit, Style, Window};
use crate::testing::{figure, run};
use crate::view::*;

#[test]
fn a_ribbon_is_tight() {
    let list = projected("c = Circle((0, 0), 8)");
    let area = |[a, b, c, d]: [DVec2; 4]| (d - a).perp_dot(c - b).abs() / 2.0;
    let covered: f64 = list.ribbon_quads.iter().map(|quad| area(quad.corners)).sum();
    let length = std::f64::consts::TAU * 320.0;
    assert!(
        covered < 7.0 * length && list.ribbon_quads.len() <= 80,
        "{} pixels wide in {} quads",
        covered / length,
        list.ribbon_quads.len()
    );
}

#[test]
fn what_is_off_screen_hidden_nested_or_complex_and_switched_off_leaves_no_mark() {
    let list = projected(
        "ShowComplex(false); A = (99, 0); B = (i, 1); C = (1 : 1 : 0); D = Midpoint((0, 0), (1, 1)); Hide(D); l = [0 : 0 : 1]; m = [1 : i : 0]; \
         s = Segment(A, (0, 99)); c = Circle((0, 0), 99); k = Conic(1, 1, 1, 0, 0, 0); t = Polygon(A, (99, 1), (98, 0))",
    );
    assert_eq!(
        [list.dots.len(), list.strokes.len(), list.ribbon_quads.len(), list.fills.len(), list.texts.len()],
        [0; 5]
    );
}

#[test]
fn zooming_keeps_the_position_under_the_pointer_and_stops_at_the_limit() {
    let pointer = DVec2::new(900.0, 200.0);
    let mut window = Window::default();
    let position = Viewport::new(window, CANVAS).to_world(pointer);
    for _ in 0..10 {
        window = Viewport::new(window, CANVAS).panned_and_zoomed(pointer, pointer, 4.0);
    }
    assert!(Viewport::new(window, CANVAS).to_pixel(position).distance(pointer) < 1e-3);
    for zoom in [4.0, 0.25] {
        for _ in 0..200 {
            window = Viewport::new(window, CANVAS).panned_and_zoomed(pointer, pointer, zoom);
        }
        assert!((1e-13..1e14).contains(&Viewport::new(window, CANVAS).scale));
    }
}

#[test]
fn the_grid_and_its_numbers_survive_any_zoom() {
    for (centre, half) in [(0.0, 1.6e-6), (5.3, 1.6e-6), (0.0, 16.0), (-4000.0, 16.0), (0.0, 1.6e8)] {
        let (low, high) = (centre - half, centre + half);
        let figure = figure(&format!("ShowGrid(true); ShowAxes(true); Window({low}, {low}, {high}, {high})"));
        let viewport = Viewport::new(figure.objects().window(), CANVAS);
        let mut list = DisplayList::default();
        project_into(&mut list, &figure);
        assert!((15..120).contains(&list.strokes.len()) && list.texts.len() >= 10);
        for text in &list.texts {
            let number = list.text(text).replace('−', "-");
            let bounds = list.text_bounds(text);
            let pixel = viewport.to_pixel(DVec2::splat(number.parse().unwrap()));
            assert!(
                number.len() <= 10 && (bounds.min.midpoint(bounds.max) - pixel).abs().min_element() < 1.5,
                "{number}"
            );
        }
    }
}

#[test]
fn labels_avoid_lines_and_each_other() {
    let list = projected(
        "A = (0, 0); B = (0.7, 0.1); l = Line(A, (1, 1)); m = Line(A, (1, -2)); c = Circle((3, 0), B)",
    );
    let [a, b] = [0, 1].map(|k| list.text_bounds(&list.texts[k]));
    assert!(a.min.cmpgt(b.max).any() || b.min.cmpgt(a.max).any());
    for ([from, to], _) in list.chords() {
        assert!([a, b].iter().all(|bounds| bounds.clip_line(from, to - from, 0.0..=1.0).is_none()));
    }
}

#[test]
fn a_label_does_not_flicker_as_its_point_trembles() {
    let mut figure = figure("A = (0, 0); l = Line(A, (9, 5)); m = Line(A, (-3, 7))");
    let mut list = DisplayList::default();
    let mut offsets = Vec::new();
    for step in 0..200 {
        run(&mut figure, &format!("Drag(A, (0.2 * sin({step}), 0.2 * cos(3 * {step})))"));
        project_into(&mut list, &figure);
        offsets.push(list.texts[0].start - list.dots[0].centre);
    }
    assert!(offsets.windows(2).filter(|pair| pair[0].distance(pair[1]) > 1.0).count() <= 1);
}

#[test]
fn names_are_set_with_subscripts_and_primes_that_the_typeface_has() {
    assert_eq!(["A12'", "P_1", "a_b", "x2y", "α"].map(display_name), ["A₁₂′", "P₁", "a_b", "x2y", "α"]);
    assert!(
        crate::text::typeface::glyphs("₀₁₂₃₄₅₆₇₈₉′°−…’•›²αβγδθφψωЖé", 1.0).all(|(glyph, _)| glyph.0 != 0)
    );
}

#[test]
fn a_right_angle_gets_a_square_in_any_geometry_and_another_an_arc() {
    let sides = |script: &str| projected(&format!("{script}; Window(-1, -1, 1, 1)")).strokes.len();
    assert_eq!(sides("Angle((0.5, 0), (0, 0), (0, 0.5))"), 2);
    assert!(sides("Angle((0.5, 0), (0, 0), (0.01, 0.5))") > 8);
    assert_eq!(
        sides(
            "UseGeometry(Hyperbolic); l = Line((0, 0.5), (1, 0.5)); Hide(l); Angle(l, PerpendicularLine((0.6, 0.5), l))"
        ),
        2
    );
}

#[test]
fn a_trail_marks_where_an_object_was_and_fades() {
    let mut figure = figure("A = (0, 0); B = (0, 5); SetTrace(A, true)");
    let mut trails = Trails::default();
    for second in 0..4 {
        run(&mut figure, &format!("Drag(A, ({second}, 0)); Drag(B, ({second}, 5))"));
        trails.update(figure.objects(), second.into());
    }
    let trail_dots = |trails: &Trails| {
        let mut list = DisplayList::default();
        Scene { trails: Some(trails), ..Scene::new(figure.objects(), CANVAS, Theme::LIGHT) }
            .project(&mut list);
        Vec::from_iter(
            list.dots
                .iter()
                .filter(|dot| dot.owner.is_none())
                .map(|dot| (dot.centre.x, (dot.ink.opacity * 10.0).round())),
        )
    };
    assert_eq!(trail_dots(&trails), [(640.0, 4.0), (680.0, 6.0), (720.0, 8.0), (760.0, 10.0)]);
    trails.update(figure.objects(), 7.0);
    assert_eq!(trail_dots(&trails), [(760.0, 2.0)]);
    trails.update(figure.objects(), 9.0);
    assert!(!trails.are_fading());
}

#[test]
fn a_label_shows_the_measure_that_suits_its_shape_and_an_equation_has_one_equals_sign() {
    for (definition, label) in [
        ("Segment((0, 0), (3, 4))", "s = 5.00"),
        ("Polygon((0, 0), (3, 0), (3, 4))", "s = 6.00"),
        ("Polyline((0, 0), (3, 0), (3, 4))", "s = 7.00"),
    ] {
        let mut figure = figure(&format!("s = {definition}"));
        let object = figure.objects().named("s").unwrap();
        let edit = Edit::Restyle(object.id, Style { shows_value: Some(true), ..object.style().clone() });
        figure.board().apply(edit).unwrap();
        let object = figure.objects().named("s").unwrap();
        assert_eq!(label_text::label_of(figure.objects(), object).unwrap().text, label);
    }
    let figure = figure("a = 1; b = 2; t = a == b");
    let label = label_text::label_of(figure.objects(), figure.objects().named("t").unwrap());
    assert_eq!(label.unwrap().text, "a = b? No");
}
