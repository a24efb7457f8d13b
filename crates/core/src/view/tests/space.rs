//! The solid view, checked against rays that are cast into the figure.

use glam::{DVec2, DVec3};

use super::{project_into, projected, texts};
use crate::testing::{Random, figure};
use crate::view::{DisplayList, Pattern};

/// Returns the parameter at which a ray leaves a box, and the axis of the face that it leaves through.
fn ray_exit([min, max]: [DVec3; 2], through: DVec3, direction: DVec3) -> Option<(f64, usize)> {
    let [a, b] = [min, max].map(|end| (end - through) / direction);
    (a.min(b).max_element() < a.max(b).min_element())
        .then(|| (a.max(b).min_element(), a.max(b).min_position()))
}

fn is_in_convex_polygon(corners: &[DVec2], pixel: DVec2) -> bool {
    let turns =
        || corners.iter().zip(corners.iter().cycle().skip(1)).map(|(a, b)| (b - a).perp_dot(pixel - a));
    turns().all(|turn| turn >= 0.0) || turns().all(|turn| turn <= 0.0)
}

#[test]
fn each_pixel_shows_the_nearest_of_solids_that_pass_through_each_other() {
    let mut covered = 0;
    // The numbers of hidden and of visible edges.
    let mut edges = [0; 2];
    for mut random in Random::trials(25) {
        let mut corner = || DVec3::from(std::array::from_fn(|_| (random.real() * 1e3).round() / 1e3));
        let boxes = [(); 4].map(|()| [corner(), corner()]);
        let statements =
            boxes.map(|[a, b]| format!("Box(({}, {}, {}), ({}, {}, {}))", a.x, a.y, a.z, b.x, b.y, b.z));
        let figure = figure(&format!(
            "{}; View(Solid); Window(-9, -9, 9, 9); Orbit({}, {})",
            statements.join(";"),
            random.real(),
            random.real() / 4.0
        ));
        let ids = Vec::from_iter(figure.objects().listed().map(|(_, object)| object.id));
        let mut list = DisplayList::default();
        project_into(&mut list, &figure);
        let camera = list.chart(figure.objects(), &figure.objects().views().all[0]).camera().unwrap();
        let nearest = |pixel| {
            let exits = (0..4).filter_map(|k| {
                Some((
                    ray_exit(
                        boxes[k],
                        camera.unproject(pixel, DVec3::ZERO),
                        camera.orbit.to_world(DVec3::Z),
                    )?,
                    k,
                ))
            });
            exits.max_by(|a, b| a.0.0.total_cmp(&b.0.0)).map(|((_, axis), k)| (ids[k], axis))
        };
        let mut shades = std::collections::HashMap::new();
        for _ in 0..600 {
            let pixel = DVec2::new(640.0, 360.0) + random.position() * 50.0;
            let top = list
                .fills
                .iter()
                .rfind(|fill| is_in_convex_polygon(&list.corners[fill.corners.clone()], pixel));
            assert_eq!(
                top.and_then(|fill| fill.owner),
                nearest(pixel).map(|(id, _)| id),
                "{statements:?} at {pixel}"
            );
            if let Some((face, fill)) = nearest(pixel).zip(top) {
                assert_eq!(*shades.entry(face).or_insert(fill.ink), fill.ink);
                covered += 1;
            }
        }
        // A solid stroke separates two faces, and a dashed one does not.
        for stroke in list.strokes.iter().filter(|stroke| stroke.ends[0].distance(stroke.ends[1]) > 4.0) {
            let middle = stroke.ends[0].midpoint(stroke.ends[1]);
            let normal = (stroke.ends[1] - stroke.ends[0]).normalize().perp();
            let faces = [-0.01, 0.01].map(|step| nearest(middle + normal * step));
            let is_visible = stroke.pattern == Pattern::Solid;
            assert_eq!(faces[0] != faces[1], is_visible, "{statements:?} at {middle}");
            edges[usize::from(is_visible)] += 1;
        }
    }
    assert!(covered > 2000 && edges[0] > 300 && edges[1] > 300, "{covered} {edges:?}");
}

#[test]
fn a_union_shows_its_true_edges_alone_and_its_operands_let_it_through() {
    let script = "A = Box((0, 0, 0), (2, 2, 2)); B = Box((1, 0, 0), (4, 2, 2)); U = Union(A, B); v = Volume(Cut(U, Plane((1, 0, 0), (0, 1, 0), (0, 0, 1)))); w = Volume(U); View(Solid)";
    let list = projected(&format!("{script}; Hide(A, B)"));
    let count = |pattern| list.strokes.iter().filter(|stroke| stroke.pattern == pattern).count();
    assert_eq!((count(Pattern::Solid), count(Pattern::Dashed)), (9, 3));
    assert!(texts(&list).contains(&"w = 16"), "{:?}", texts(&list));

    let list =
        projected("A = Cube((0, 0, 0), 2); B = Cube((1, 1, 1), 2); C = Intersection(A, B); View(Solid)");
    let opaque = std::collections::BTreeSet::from_iter(
        list.fills.iter().filter(|fill| fill.ink.opacity == 1.0).map(|fill| fill.owner),
    );
    assert!(opaque.len() == 1 && list.fills.iter().any(|fill| (0.05..0.5).contains(&fill.ink.opacity)));
}
