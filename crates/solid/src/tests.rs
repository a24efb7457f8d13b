//! Exact tests of the solids, mostly on coarse grids where degenerate positions are the rule.

use std::collections::HashMap;

use dashu_int::IBig;
use dashu_ratio::RBig;
use fastrand::Rng;
use glam::{DVec2, DVec3};

use crate::BooleanOp::{Difference, Intersection, Union};
use crate::mesh::UnmatchedEdge;
use crate::vertex::{MAX_COORDINATE, Vertex, orientation};
use crate::volume::to_big_integer;
use crate::*;

fn grid_point(x: f64, y: f64, z: f64) -> GridPoint {
    GridPoint::nearest(DVec3::new(x, y, z)).unwrap()
}

fn cuboid([a, b]: [[i32; 3]; 2]) -> Polyhedron {
    let [a, b] = [a, b].map(|[x, y, z]| grid_point(x.into(), y.into(), z.into()));
    Polyhedron::cuboid(a, b).unwrap()
}

fn combine(a: &Polyhedron, operation: BooleanOp, b: &Polyhedron) -> Polyhedron {
    a.combine(operation, b, &SolidProgress::default()).unwrap()
}

/// Returns the surface, after asserting that it is closed and has no degenerate or flipped triangle.
fn checked_surface(solid: &Polyhedron) -> Surface {
    let surface = solid.surface(&SolidProgress::default()).unwrap();
    let mut balance = HashMap::new();
    for face in &surface.faces {
        let axis = face.normal.abs().max_position();
        for &[a, b, c] in &surface.triangles[face.triangles.clone()] {
            let [p, q, r] = [a, b, c].map(|k| &surface.vertices[k as usize]);
            assert_eq!(orientation(axis, p, q, r), face.normal[axis].total_cmp(&0.0));
            for (from, to) in [(a, b), (b, c), (c, a)] {
                *balance.entry((from.min(to), from.max(to))).or_insert(0) += if from < to { 1 } else { -1 };
            }
        }
    }
    assert!(balance.values().all(|&sum| sum == 0), "an edge has no opposite");
    surface
}

fn volume(solid: &Polyhedron) -> RBig {
    let surface = checked_surface(solid);
    let exact = surface.exact_volume();
    assert!((surface.volume() - exact.to_f64().value()).abs() <= 1e-15 * surface.volume());
    exact
}

fn fraction(numerator: i64, denominator: i64) -> RBig {
    RBig::from_parts_signed(numerator.into(), denominator.into())
}

/// Returns a point with one of a few values along each axis, so that nearly everything is coplanar with
/// something.
fn random_grid_point(rng: &mut Rng, values: &[i64]) -> GridPoint {
    GridPoint::new([(); 3].map(|()| values[rng.usize(..values.len())])).unwrap()
}

/// Returns a random box or convex hull, or a tree of Boolean operations on such, `depth` levels deep.
fn random_solid(rng: &mut Rng, values: &[i64], depth: u32) -> Polyhedron {
    if depth > 0 {
        let operation = [Union, Union, Difference][rng.usize(..3)];
        return combine(
            &random_solid(rng, values, depth - 1),
            operation,
            &random_solid(rng, values, depth - 1),
        );
    }
    let points: Vec<_> = (0..rng.usize(4..8)).map(|_| random_grid_point(rng, values)).collect();
    if rng.bool() { Polyhedron::cuboid(points[0], points[1]) } else { Polyhedron::convex_hull(&points) }
        .unwrap()
}

const SMALL: &[i64] = &[-2000, -1000, 0, 1000, 2000];
const EXTREME: &[i64] =
    &[-MAX_COORDINATE, -MAX_COORDINATE + 1, -MAX_COORDINATE + 2, 1, MAX_COORDINATE - 1, MAX_COORDINATE];

#[test]
fn volumes_add_up_and_results_are_closed_on_coarse_grids() {
    for seed in 0..240 {
        let rng = &mut Rng::with_seed(seed);
        let values = [SMALL, &[0, 1, 2], EXTREME][seed as usize % 3];
        let [a, b] = [(); 2].map(|()| {
            let depth = rng.u32(..3);
            random_solid(rng, values, depth)
        });
        let [common, either, difference] =
            [Intersection, Union, Difference].map(|operation| volume(&combine(&a, operation, &b)));
        assert_eq!(either + &common, volume(&a) + volume(&b), "seed {seed}");
        assert_eq!(difference + common, volume(&a), "seed {seed}");
    }
}

#[test]
fn boxes_have_the_volume_of_their_unit_cells() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let mut cells = [false; 125];
        let mut solid = Polyhedron::default();
        for _ in 0..12 {
            let corners = [(); 2].map(|()| [(); 3].map(|()| rng.i32(0..=5)));
            let is_added = rng.u8(..3) > 0;
            solid = combine(&solid, if is_added { Union } else { Difference }, &cuboid(corners));
            for (n, cell) in (0..).zip(&mut cells) {
                let position = [n % 5, n / 5 % 5, n / 25];
                if (0..3).all(|k| (corners[0][k] <= position[k]) != (corners[1][k] <= position[k])) {
                    *cell = is_added;
                }
            }
            assert_eq!(volume(&solid), cells.iter().filter(|&&cell| cell).count().into(), "seed {seed}");
        }
    }
}

#[test]
fn a_solid_combines_with_itself_and_with_the_empty_solid() {
    let solid = random_solid(&mut Rng::with_seed(5), SMALL, 2);
    let whole = volume(&solid);
    let nothing = Polyhedron::default();
    assert!(whole > RBig::ZERO);
    for (other, multiples) in [(&solid, [1, 1, 0]), (&nothing, [1, 0, 1])] {
        for (operation, multiple) in [Union, Intersection, Difference].into_iter().zip(multiples) {
            assert_eq!(volume(&combine(&solid, operation, other)), &whole * IBig::from(multiple));
        }
    }
    assert_eq!(combine(&solid, Difference, &solid).facet_count(), 0);
}

#[test]
fn a_plane_cuts_a_solid_into_two_that_make_it_up() {
    for seed in 0..90 {
        let rng = &mut Rng::with_seed(seed);
        let values = [SMALL, EXTREME][seed as usize % 2];
        let solid = random_solid(rng, values, 1);
        let Some(plane) = ExactPlane::through([(); 3].map(|()| random_grid_point(rng, values))) else {
            continue;
        };
        let [back, front] =
            [plane, -plane].map(|plane| solid.cut(&plane, &SolidProgress::default()).unwrap());
        assert!(back.facets.iter().flat_map(|facet| facet.vertices()).all(|point| plane.side(point).is_le()));
        assert_eq!(volume(&back) + volume(&front), volume(&solid), "seed {seed}");
    }
    let corner =
        ExactPlane::through([grid_point(1., 0., 0.), grid_point(0., 1., 0.), grid_point(0., 0., 1.)])
            .unwrap();
    assert_eq!(
        volume(&cuboid([[0; 3], [1; 3]]).cut(&corner, &SolidProgress::default()).unwrap()),
        fraction(1, 6)
    );
}

#[test]
fn predicates_agree_with_big_integers_at_the_end_of_the_range() {
    let rng = &mut Rng::with_seed(1);
    let mut on_planes = 0;
    for _ in 0..30 {
        let solid = random_solid(rng, EXTREME, 2);
        let points: Vec<&Vertex> = solid.facets.iter().flat_map(|facet| facet.vertices()).collect();
        for _ in 0..points.len().min(100) {
            let [p, q, r] = [(); 3].map(|()| points[rng.usize(..points.len())]);
            let [a, b, c] = [p, q, r].map(|point| point.homogeneous().map(to_big_integer));
            let minor = |j: usize, k: usize| &b[j] * &c[k] - &b[k] * &c[j];
            let determinant = &a[0] * minor(1, 3) + &a[1] * minor(3, 0) + &a[3] * minor(0, 1);
            assert_eq!(orientation(2, p, q, r), determinant.cmp(&IBig::ZERO));

            let corners = [(); 3].map(|()| random_grid_point(rng, EXTREME));
            let Some(plane) = ExactPlane::through(corners) else { continue };
            let [o, u, v] = corners.map(|corner| corner.steps().map(IBig::from));
            let step = |x: &[IBig; 3], k: usize| &x[k % 3] - &o[k % 3];
            let height = (0..3).fold(IBig::ZERO, |sum, k| {
                sum + (&a[k] - &o[k] * &a[3])
                    * (step(&u, k + 1) * step(&v, k + 2) - step(&u, k + 2) * step(&v, k + 1))
            });
            assert_eq!(plane.side(p), height.cmp(&IBig::ZERO));
            on_planes += usize::from(height.is_zero());
        }
    }
    assert!(on_planes > 10);
}

#[test]
fn a_surface_has_only_true_corners_and_edges() {
    let bar = combine(&cuboid([[0; 3], [2; 3]]), Union, &cuboid([[1, 0, 0], [5, 2, 2]]));
    let ring = combine(&cuboid([[0; 3], [3; 3]]), Difference, &cuboid([[1, 1, -1], [2, 2, 4]]));
    for (solid, counts) in [(bar, (8, 12, 6)), (ring, (16, 24, 10))] {
        let surface = checked_surface(&solid);
        assert_eq!((surface.vertices.len(), surface.edges.len() / 2, surface.faces.len()), counts);
    }
}

#[test]
fn platonic_solids_have_their_faces_and_nearly_their_volumes() {
    let root = f64::sqrt;
    for (shape, faces, corners, expected) in [
        (Platonic::Tetrahedron, 4, 4..=4, root(2.0) / 12.0),
        (Platonic::Cube, 6, 8..=8, 1.0),
        (Platonic::Octahedron, 8, 6..=6, root(2.0) / 3.0),
        (Platonic::Dodecahedron, 12, 20..=20, (15.0 + 7.0 * root(5.0)) / 4.0),
        (Platonic::Icosahedron, 20, 12..=12, 5.0 * (3.0 + root(5.0)) / 12.0),
    ] {
        let surface =
            checked_surface(&Polyhedron::platonic(shape, grid_point(7.0, -3.5, 1.0), 10.0).unwrap());
        assert!(surface.faces.len() == faces && corners.contains(&surface.vertices.len()), "{shape:?}");
        assert!((surface.volume() / 1000.0 / expected - 1.0).abs() < 1e-3, "{shape:?}");
        for thousandths in 0..12 {
            checked_surface(
                &Polyhedron::platonic(shape, grid_point(0.0, 0.0, 0.0), f64::from(thousandths) / 1000.0)
                    .unwrap(),
            );
        }
    }
}

#[test]
fn a_prism_stands_on_any_polygon() {
    let prism = |corners: &[[f64; 2]], height| {
        let base: Vec<_> = corners.iter().copied().map(DVec2::from).collect();
        volume(&Polyhedron::prism(&base, height, &SolidProgress::default()).unwrap())
    };
    let arrow = [[0., 0.], [4., 0.], [4., 4.], [2., 1.], [0., 4.]];
    assert_eq!([prism(&arrow, 2.0), prism(&arrow, -2.0), prism(&arrow, 0.0)], [20, 20, 0].map(RBig::from));
    assert_eq!(prism(&[[0., 0.], [2., 2.], [2., 0.], [0., 2.]], 1.5), 3.into());
}

#[test]
fn a_translation_keeps_the_volume_and_the_range() {
    let solid = random_solid(&mut Rng::with_seed(8), SMALL, 2);
    let origin = grid_point(0.0, 0.0, 0.0);
    let moved = solid.translated(origin, grid_point(999_999_998.0, -0.001, 5.0)).unwrap();
    assert_eq!(volume(&moved), volume(&solid));
    let back = moved.translated(grid_point(999_999_998.0, -0.001, 5.0), origin).unwrap();
    assert_eq!(combine(&back, Difference, &solid).facet_count(), 0);
    assert_eq!(moved.translated(origin, grid_point(5.0, 0.0, 0.0)).err(), Some(SolidError::OutOfRange));
    for x in [1_000_000_000.001, -1e30, f64::NAN] {
        assert_eq!(GridPoint::nearest(DVec3::new(0.0, x, 0.0)), Err(SolidError::OutOfRange));
    }
}

fn triangles(solid: &Polyhedron) -> Vec<[GridPoint; 3]> {
    let surface = checked_surface(solid);
    let positions = surface.positions();
    surface
        .triangles
        .iter()
        .map(|corners| corners.map(|k| GridPoint::nearest(positions[k as usize]).unwrap()))
        .collect()
}

#[test]
fn a_mesh_encloses_all_points_of_nonzero_winding_number() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let [a, b] = [(); 2].map(|()| random_solid(rng, SMALL, 0));
        let mut mesh = [triangles(&a), triangles(&b)].concat();
        if rng.bool() {
            mesh.iter_mut().for_each(|corners| corners.reverse());
        }
        let solid = ClosedMesh::new(mesh).unwrap().to_polyhedron(&SolidProgress::default()).unwrap();
        assert_eq!(volume(&solid), volume(&combine(&a, Union, &b)), "seed {seed}");
    }
}

#[test]
fn an_open_or_inconsistent_mesh_is_refused_at_the_unmatched_edge() {
    let mut mesh = triangles(&cuboid([[0; 3], [1; 3]]));
    mesh[11].reverse();
    let is_on_last = |gap: &UnmatchedEdge| {
        gap.ends.iter().all(|&end| mesh[11].iter().any(|corner| corner.position() == end))
    };
    let inconsistent = ClosedMesh::new(mesh.clone()).unwrap_err();
    assert!(is_on_last(&inconsistent) && inconsistent.conflicting_triangle == Some(11));
    let open = ClosedMesh::new(mesh[..11].to_vec()).unwrap_err();
    assert!(is_on_last(&open) && open.conflicting_triangle.is_none());
}

/// Returns a polyhedral ball with about this many faces.
fn ball(centre: DVec3, radius: f64, faces: usize) -> Polyhedron {
    let count = faces / 2 + 2;
    let point = |k: usize| {
        let z = 1.0 - (2 * k + 1) as f64 / count as f64;
        let horizontal = DVec2::from_angle(k as f64 * 2.399_963_229_728_653) * (1.0 - z * z).sqrt();
        GridPoint::nearest(centre + horizontal.extend(z) * radius).unwrap()
    };
    Polyhedron::convex_hull(&(0..count).map(point).collect::<Vec<_>>()).unwrap()
}

#[test]
fn two_balls_overlap_in_a_lens_and_a_large_face_takes_many_cuts() {
    let [a, b] = [DVec3::ZERO, DVec3::X * 10.0].map(|centre| ball(centre, 10.0, 2000));
    let lens = checked_surface(&combine(&a, Intersection, &b)).volume();
    assert!((lens / (5000.0 / 12.0 * std::f64::consts::PI) - 1.0).abs() < 0.02);
    let slab = cuboid([[-20, -20, 1], [20, 20, 30]]);
    assert_eq!(
        volume(&combine(&slab, Difference, &a)) + volume(&combine(&slab, Intersection, &a)),
        volume(&slab)
    );
}

#[test]
fn cancelled_work_stops() {
    let progress = SolidProgress::default();
    progress.cancel();
    let cube = cuboid([[0; 3], [1; 3]]);
    assert_eq!(cube.combine(Union, &cube, &progress).err(), Some(SolidError::Cancelled));
}
