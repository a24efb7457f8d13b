//! Solids on the board.

use poncelet_math::Undefined;
use poncelet_ops::Value;

use crate::board::AsyncSolids;
use crate::command::Reply;
use crate::testing::{assert_at, assert_number, figure, run, value};
use crate::{Figure, command};

#[track_caller]
fn exact_volume(figure: &mut Figure, volume: &str) -> String {
    let Reply::Printed(printed) =
        command::run_statement(&mut figure.board(), &format!("Print({volume})")).unwrap()
    else {
        panic!()
    };
    printed.fractions[0].clone().unwrap()
}

#[test]
fn volumes_are_those_of_the_school_book() {
    let mut f = figure("S = Box((2, 2, 2), (0, 0, 0)); t = Polygon((0, 0), (4, 0), (4, 4), (2, 1), (0, 4))");
    for (solid, volume) in [
        ("ConvexHull((0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (7, -3, 2))", "8/3"),
        ("Cut(S, Plane((1, 0, 0), (0, 1, 0), (0, 0, 1)))", "1/6"),
        ("Cut(S, Plane((1, 0, 0), (0, 0, 1), (0, 1, 0)))", "47/6"),
        ("Cut(S, Plane((1, 1, 1), (3, -2, 7)))", "4/1"),
        ("Prism(t, -0.5)", "5/1"),
        ("Difference(S, Translate(S, (0.001, 0, 0)))", "1/250"),
        ("Union(S, Cube((2, 2, 2), 2), Cube((0, 0, 0), 2))", "22/1"),
        ("Intersection(S, Translate(S, (2, 0, 0)))", "0/1"),
    ] {
        assert_eq!(exact_volume(&mut f, &format!("Volume({solid})")), volume, "{solid}");
    }
    let root = 5_f64.sqrt();
    for (name, unit_volume, corners) in [
        ("Tetrahedron", 72_f64.sqrt().recip(), 4),
        ("Octahedron", 2_f64.sqrt() / 3.0, 6),
        ("Dodecahedron", (15.0 + 7.0 * root) / 4.0, 20),
        ("Icosahedron", (15.0 + 5.0 * root) / 12.0, 12),
    ] {
        let Value::Solid(solid) = value(&mut f, &format!("{name}((1, 2, 3), 100)")) else { panic!() };
        assert!((solid.volume().unwrap() / (unit_volume * 1e6) - 1.0).abs() < 1e-4, "{name}");
        assert_eq!(solid.try_mesh().unwrap().vertices.len(), corners, "{name}");
    }
}

#[test]
fn a_solid_follows_sliders_corners_and_the_plane_figure_and_undo_takes_it_back() {
    let mut f = figure(
        "h = Slider(0, 5) near 3; A = (0, 0); t = Polygon(A, (4, 0), (0, 4)); P = Prism(t, h); C = (1, 1, 9)
         B = Box((0, 0, 0), C); k = Plane((0, 0, 2), (0, 0, 1)); R = Cut(Difference(P, B), k); v = Volume(R)",
    );
    assert_eq!(exact_volume(&mut f, "v"), "14/1");
    for (step, volume) in [
        ("Drag(h, 1)", 7.0),
        ("Drag(C, (2, 1, 0.5))", 15.0),
        ("Drag(k, (0, 0, 0), (5, 5, 0.5))", 17.5),
        ("Drag(B, (0, 0, 0), (0, 0, 1))", 15.0),
        ("Drag(P, (0, 0, 0), (1, 0, 7))", 16.0),
        ("B = Box((0, 0, 0), (2, 2, 2))", 8.0),
    ] {
        run(&mut f, step);
        assert_number(&mut f, "v", volume);
        run(&mut f, "Undo()");
        assert_number(&mut f, "v", 14.0);
    }
    run(
        &mut f,
        "Pin(A); Drag(P, (0, 0, 0), (1, 0, 0)); T = Translate(B, (5, 0, 0)); Drag(T, (0, 0, 0), (-5, 0, 8))",
    );
    assert_at(&mut f, "A", [0.0, 0.0]);
    assert_number(&mut f, "Volume(Intersection(T, B))", 1.0);
}

#[test]
fn what_is_out_of_range_is_refused_and_what_is_moved_out_of_it_comes_back() {
    let mut f = figure(
        "r = 1; S = Box((0, 0, 0), (r, 1, 1)); v = Volume(S); Box((-1e9, -1e9, -1e9), (1e9, 1e9, 1e9))",
    );
    for statement in [
        "Box((0, 0, 0), (1000000000.001, 1, 1))",
        "A = (0, 0, -2e9)",
        "Union(S, Cube((1e9, 0, 0), 2))",
        "Translate(S, (1e9, 0, 0))",
        "Print(Volume(Prism(Polygon((0, 0), (1e10, 0), (0, 1)), 1)))",
        "w = Volume(Icosahedron((0, 0, 0), 1e300))",
    ] {
        let count = f.objects().count();
        assert!(f.run(statement).unwrap_err().to_string().contains("range"), "{statement}");
        assert_eq!(f.objects().count(), count);
    }
    run(&mut f, "Drag(r, 1e12)");
    assert_eq!(f.value("v"), Some(&Value::Undefined(Undefined::OutOfRange)));
    run(&mut f, "Drag(r, 1e9)");
    assert_eq!(exact_volume(&mut f, "v"), "1000000000/1");
}

#[test]
fn a_decimal_comma_makes_no_point_in_space() {
    assert!(Figure::new().run("A = (1,5, 2)").unwrap_err().to_string().contains("as in 1.5"));
    figure("A = (1,5,2); B = (1, 5, Distance((0,0),(3,4)))");
}

/// A solid with too many faces to be computed at once.
const LARGE: &str = "h = 1; P = Prism(Polygon((0, 0), (0.5, 0), 200), h); D = Difference(P, Box((-99, -99, 0.5), (99, 99, 9)))
    v = Volume(D); twice = 2 * v; ratio = twice / Volume(P)";

#[test]
fn a_large_solid_is_waited_for_unless_solids_are_computed_in_the_background() {
    let mut f = figure(LARGE);
    assert_number(&mut f, "ratio", 1.0);
    let mut world = f.board().copy();
    world.insert_resource(AsyncSolids);
    let mut f = Figure::from_world(world);
    run(&mut f, "Drag(h, 2)");
    assert_eq!(f.value("ratio"), Some(&Value::Undefined(Undefined::Pending)));
    for (_, solid) in f.board().awaited_solids().iter() {
        solid.volume().unwrap();
    }
    f.board().resume_waiting_objects();
    assert_number(&mut f, "ratio", 0.5);
}

#[test]
fn a_long_chain_of_unfinished_solids_needs_no_deep_stack() {
    let Value::Solid(large) = value(&mut figure(""), "Prism(Polygon((0, 0), (0.5, 0), 200), 1)") else {
        panic!()
    };
    let Value::Solid(empty) = value(&mut figure(""), "Cube((0, 0, 0), 0)") else { panic!() };
    let chain = || {
        poncelet_ops::Solid::union([large.clone()].into_iter().chain(vec![empty.clone(); 100_000])).unwrap()
    };
    drop(chain());
    let progress = poncelet_solid::SolidProgress::default();
    progress.cancel();
    assert_eq!(chain().mesh_with_progress(&progress).err(), Some(Undefined::Pending));
}
