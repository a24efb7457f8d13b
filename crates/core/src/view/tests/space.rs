//! The solid view, against rays cast into the figure.

use glam::{DVec2, DVec3};

use super::{project_into, projected, words};
use crate::testing::{Random, figure};
use crate::view::{DisplayList, Pattern};

/// How far towards the eye a ray leaves a box, and across which axis.
fn exit([min, max]: [DVec3; 2], through: DVec3, way: DVec3) -> Option<(f64, usize)> {
    let [a, b] = [min, max].map(|end| (end - through) / way);
    (a.min(b).max_element() < a.max(b).min_element())
        .then(|| (a.max(b).min_element(), a.max(b).min_position()))
}

fn is_within(corners: &[DVec2], pixel: DVec2) -> bool {
    let turns =
        || corners.iter().zip(corners.iter().cycle().skip(1)).map(|(a, b)| (b - a).perp_dot(pixel - a));
    turns().all(|turn| turn >= 0.0) || turns().all(|turn| turn <= 0.0)
}

#[test]
fn each_pixel_shows_the_nearest_of_solids_that_pass_through_each_other() {
    let (mut covered, mut edges) = (0, [0; 2]);
    for mut random in Random::trials(25) {
        let mut corner = || DVec3::from(std::array::from_fn(|_| (random.real() * 1e3).round() / 1e3));
        let boxes = [(); 4].map(|()| [corner(), corner()]);
        let statements =
            boxes.map(|[a, b]| format!("Box(({}, {}, {}), ({}, {}, {}))", a.x, a.y, a.z, b.x, b.y, b.z));
        let f = figure(&format!(
            "{}; View(Solid); Window(-9, -9, 9, 9); Orbit({}, {})",
            statements.join(";"),
            random.real(),
            random.real() / 4.0
        ));
        let (mut list, ids) =
            (DisplayList::default(), Vec::from_iter(f.objects().listed().map(|(_, own)| own.id)));
        project_into(&mut list, &f);
        let eye = list.chart(f.objects(), &f.objects().views().all[0]).eye().unwrap();
        let nearest = |pixel| {
            let exits = (0..4).filter_map(|k| {
                Some((exit(boxes[k], eye.place(pixel, DVec3::ZERO), eye.orbit.unseen(DVec3::Z))?, k))
            });
            exits.max_by(|a, b| a.0.0.total_cmp(&b.0.0)).map(|((_, axis), k)| (ids[k], axis))
        };
        let mut shades = std::collections::HashMap::new();
        for _ in 0..600 {
            let pixel = DVec2::new(640.0, 360.0) + random.place() * 50.0;
            let top = list.fills.iter().rfind(|fill| is_within(&list.corners[fill.corners.clone()], pixel));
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
        // An unbroken stroke parts two faces, and a dashed one does not.
        for stroke in list.strokes.iter().filter(|stroke| stroke.ends[0].distance(stroke.ends[1]) > 4.0) {
            let (middle, aside) = (
                stroke.ends[0].midpoint(stroke.ends[1]),
                (stroke.ends[1] - stroke.ends[0]).normalize().perp(),
            );
            let faces = [-0.01, 0.01].map(|step| nearest(middle + aside * step));
            let is_seen = stroke.pattern == Pattern::Solid;
            assert_eq!(faces[0] != faces[1], is_seen, "{statements:?} at {middle}");
            edges[usize::from(is_seen)] += 1;
        }
    }
    assert!(covered > 2000 && edges[0] > 300 && edges[1] > 300, "{covered} {edges:?}");
}

#[test]
fn a_union_shows_its_true_edges_alone_and_its_operands_let_it_through() {
    let script = "A = Box((0, 0, 0), (2, 2, 2)); B = Box((1, 0, 0), (4, 2, 2)); U = Union(A, B); v = Volume(Cut(U, Plane((1, 0, 0), (0, 1, 0), (0, 0, 1)))); w = Volume(U); View(Solid)";
    let list = projected(&format!("{script}; Hide(A, B)"));
    let count = |pattern| list.strokes.iter().filter(|stroke| stroke.pattern == pattern).count();
    assert_eq!((count(Pattern::Solid), count(Pattern::Dashes)), (9, 3));
    assert!(words(&list).contains(&"w = 16"), "{:?}", words(&list));

    let list =
        projected("A = Cube((0, 0, 0), 2); B = Cube((1, 1, 1), 2); C = Intersection(A, B); View(Solid)");
    let opaque = std::collections::BTreeSet::from_iter(
        list.fills.iter().filter(|fill| fill.ink.opacity == 1.0).map(|fill| fill.owner),
    );
    assert!(opaque.len() == 1 && list.fills.iter().any(|fill| (0.05..0.5).contains(&fill.ink.opacity)));
}
